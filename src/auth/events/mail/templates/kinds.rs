//! The mails that can have a template, each with our own wording.

use poem_openapi::Enum;

use crate::{
    auth::events::mail::wording::{self, Letter, Purpose},
    language::Voice,
};

/// A mail whose wording an application can change. `code` is the second factor's.
#[derive(Clone, Copy, PartialEq, Eq, Enum)]
#[oai(rename = "MailTemplateType", rename_all = "snake_case")]
pub enum Kind {
    MagicLink,
    PasswordReset,
    EmailVerification,
    EmailChange,
    SignInCode,
    SignUpCode,
    Code,
    UserInvitation,
    OrganizationInvitation,
    NewDevice,
}

impl Kind {
    pub const ALL: [Self; 10] = [
        Self::MagicLink,
        Self::PasswordReset,
        Self::EmailVerification,
        Self::EmailChange,
        Self::SignInCode,
        Self::SignUpCode,
        Self::Code,
        Self::UserInvitation,
        Self::OrganizationInvitation,
        Self::NewDevice,
    ];

    /// As the mail log has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::MagicLink => "magic_link",
            Self::PasswordReset => "password_reset",
            Self::EmailVerification => "email_verification",
            Self::EmailChange => "email_change",
            Self::SignInCode => "sign_in_code",
            Self::SignUpCode => "sign_up_code",
            Self::Code => "code",
            Self::UserInvitation => "user_invitation",
            Self::OrganizationInvitation => "organization_invitation",
            Self::NewDevice => "new_device",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    /// Our letter, with what `value` gives for each variable.
    pub(super) fn letter(self, voice: &Voice, value: impl Fn(&str) -> String) -> Letter {
        let with = |purpose: Purpose, variable| purpose.letter(voice, value(variable).into());
        match self {
            Self::MagicLink => with(Purpose::MagicLink, "link"),
            Self::PasswordReset => with(Purpose::PasswordReset, "link"),
            Self::EmailVerification => with(Purpose::Verification, "link"),
            Self::EmailChange => with(Purpose::EmailChange, "link"),
            Self::SignInCode => with(Purpose::SignInCode, "code"),
            Self::SignUpCode => with(Purpose::SignUp, "code"),
            Self::Code => with(Purpose::Code, "code"),
            Self::UserInvitation => with(Purpose::Invitation, "link"),
            Self::OrganizationInvitation => {
                wording::joining(voice, &value("organization.name"), value("link").into())
            }
            Self::NewDevice => wording::new_device(voice, value("device"), value("ip_address")),
        }
    }
}
