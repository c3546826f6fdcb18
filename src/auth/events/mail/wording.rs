//! Which messages make up each mail.

use chrono::TimeDelta;

use super::INVITATION_LIFETIME;
use crate::{
    auth::{User, instance::text::one_line},
    crypto::Secret,
    delivery::mail::Priority,
    language::Voice,
    method::Factor,
};

pub const TEST: &str = "test";

pub struct Letter {
    /// Its name in the mail log.
    pub kind: &'static str,
    pub priority: Priority,
    pub subject: String,
    pub lead: String,
    pub code: Option<Secret>,
    /// The words on the button, and where it leads.
    pub link: Option<(String, Secret)>,
    pub closing: String,
    /// Further values for a template, by name.
    pub facts: Vec<(&'static str, String)>,
}

impl Letter {
    fn plain(kind: &'static str, subject: String, lead: String, closing: String) -> Self {
        Self {
            kind,
            priority: Priority::Ordinary,
            subject,
            lead,
            code: None,
            link: None,
            closing,
            facts: Vec::new(),
        }
    }

    /// The code, or the token of the link.
    pub fn secret(&self) -> Option<&str> {
        let link = self.link.as_ref().map(|(_, link)| link.expose());
        let token = link.and_then(|link| link.rsplit_once("token=")).map(|(_, token)| token);
        token.or(self.code.as_ref().map(Secret::expose))
    }
}

/// A mail that carries a link or a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Code,
    SignUp,
    SignInCode,
    Invitation,
    PasswordReset,
    MagicLink,
    Verification,
    EmailChange,
}

impl Purpose {
    fn name(self) -> &'static str {
        match self {
            Self::Code => "code",
            Self::SignUp => "sign_up_code",
            Self::SignInCode => "sign_in_code",
            Self::Invitation => "user_invitation",
            Self::PasswordReset => "password_reset",
            Self::MagicLink => "magic_link",
            Self::Verification => "email_verification",
            Self::EmailChange => "email_change",
        }
    }

    /// Of its link or code. The mail is not worth sending after that.
    pub const fn lifetime(self) -> TimeDelta {
        match self {
            Self::Code => TimeDelta::minutes(5),
            Self::SignInCode => TimeDelta::minutes(10),
            Self::SignUp | Self::MagicLink => TimeDelta::minutes(15),
            Self::PasswordReset => TimeDelta::hours(2),
            Self::Verification | Self::EmailChange => TimeDelta::hours(24),
            Self::Invitation => INVITATION_LIFETIME,
        }
    }

    pub(super) fn letter(self, voice: &Voice, secret: Secret) -> Letter {
        let lifetime = self.lifetime();
        let (subject, lead, button) = match self {
            Self::Code => ("mail-code-subject", "mail-code", None),
            Self::SignUp => ("mail-signup-subject", "mail-signup", None),
            Self::SignInCode => ("mail-otp-subject", "mail-otp", None),
            Self::Invitation => {
                ("mail-welcome-subject", "mail-welcome", Some("mail-welcome-button"))
            }
            Self::PasswordReset => ("mail-reset-subject", "mail-reset", Some("mail-reset-button")),
            Self::MagicLink => ("mail-link-subject", "mail-link", Some("mail-link-button")),
            Self::Verification => {
                ("mail-verify-subject", "mail-verify", Some("mail-verify-button"))
            }
            Self::EmailChange => ("mail-change-subject", "mail-change", Some("mail-change-button")),
        };
        let lasts = match lifetime.num_hours() {
            0 => voice.say_count("mail-lasts-minutes", lifetime.num_minutes()),
            hours => voice.say_count("mail-lasts-hours", hours),
        };
        let otherwise = if self == Self::Code { "mail-never-share" } else { "mail-ignore" };
        let closing = match self {
            Self::Invitation => voice.say_count("mail-join-closing", lifetime.num_days()),
            _ => voice.join(&lasts, &voice.say(otherwise)),
        };

        let letter = Letter {
            facts: vec![("expires_in_minutes", lifetime.num_minutes().to_string())],
            ..Letter::plain(self.name(), voice.say(subject), voice.say(lead), closing)
        };
        match button {
            Some(button) => Letter { link: Some((voice.say(button), secret)), ..letter },
            None => Letter { code: Some(secret), priority: Priority::Code, ..letter },
        }
    }
}

/// A mail that reports a change.
pub enum Notice<'a> {
    /// To an operator. `link` is for choosing a password if they are new.
    Invited {
        to: &'a str,
        is_new: bool,
        link: Secret,
    },
    PasswordChanged,
    PasswordRemoved,
    /// These two go to the old address.
    EmailChangeRequested(NewAddress<'a>),
    EmailChanged(NewAddress<'a>),
    EmailRemoved,
    PhoneChanged,
    PhoneRemoved,
    /// By a reset or a magic link, since it may be a stranger's.
    PhoneDoubted,
    /// With what is known of it.
    NewDevice {
        browser: Option<&'static str>,
        system: Option<&'static str>,
        address: Option<String>,
    },
    TotpReplaced,
    FactorAdded(Factor),
    FactorRemoved(Factor),
    FactorsReset,
    /// These five have a connection's name as users see it.
    IdentityLinked(&'a str),
    DirectoryLinked(&'a str),
    IdentityUnlinked(&'a str),
    /// By a reset or a magic link, since it may have been a stranger's.
    IdentityDoubted(&'a str),
    /// In place of a reset link or a magic link.
    PasswordInDirectory(&'a str),
    BackupCodesReplaced,
    BackupCodeUsed {
        remaining: i64,
    },
}

/// An address is text that the user chose, so only a proven mailbox is told it.
pub struct NewAddress<'a>(Option<&'a str>);

impl<'a> NewAddress<'a> {
    pub fn told_to(user: &User, address: &'a str) -> Self {
        Self(user.email_verified.then_some(address))
    }

    fn within(&self, voice: &Voice, key: &str) -> String {
        voice.say_text(key, self.0.unwrap_or(&voice.say("mail-another-address")))
    }
}

impl Notice<'_> {
    fn name(&self) -> &'static str {
        match self {
            Self::Invited { .. } => "invitation",
            Self::PasswordChanged => "password_changed",
            Self::PasswordRemoved => "password_removed",
            Self::EmailChangeRequested(_) => "email_change_requested",
            Self::EmailChanged(_) => "email_changed",
            Self::EmailRemoved => "email_removed",
            Self::PhoneChanged => "phone_changed",
            Self::PhoneRemoved | Self::PhoneDoubted => "phone_removed",
            Self::NewDevice { .. } => "new_device",
            Self::TotpReplaced => "totp_replaced",
            Self::FactorAdded(_) => "factor_added",
            Self::FactorRemoved(_) => "factor_removed",
            Self::FactorsReset => "factors_reset",
            Self::IdentityLinked(_) | Self::DirectoryLinked(_) => "identity_linked",
            Self::IdentityUnlinked(_) | Self::IdentityDoubted(_) => "identity_unlinked",
            Self::PasswordInDirectory(_) => "password_in_directory",
            Self::BackupCodesReplaced => "backup_codes_replaced",
            Self::BackupCodeUsed { .. } => "backup_code_used",
        }
    }

    /// Notices that are easy to cause are counted apart, so that they cannot crowd out a warning.
    pub(super) fn budget(&self) -> &'static str {
        match self {
            Self::Invited { .. } => "Invitation",
            Self::EmailChangeRequested(_) => "Request",
            Self::PasswordInDirectory(_) => "Reset",
            Self::NewDevice { .. } => "Device",
            Self::PasswordChanged
            | Self::PasswordRemoved
            | Self::EmailChanged(_)
            | Self::EmailRemoved
            | Self::PhoneChanged
            | Self::PhoneRemoved
            | Self::PhoneDoubted
            | Self::TotpReplaced
            | Self::FactorAdded(_)
            | Self::FactorRemoved(_)
            | Self::FactorsReset
            | Self::IdentityLinked(_)
            | Self::DirectoryLinked(_)
            | Self::IdentityUnlinked(_)
            | Self::IdentityDoubted(_)
            | Self::BackupCodesReplaced
            | Self::BackupCodeUsed { .. } => "Notice",
        }
    }

    pub(super) fn letter(self, voice: &Voice) -> Letter {
        let kind = self.name();
        let say = |key| voice.say(key);
        let closing = say(match self {
            // No reset can be mailed to an address that the account has lost, or past a directory.
            Self::EmailChanged(_) | Self::EmailRemoved | Self::DirectoryLinked(_) => "mail-contact",
            // Nor would a new password shut out whoever has linked an identity.
            Self::IdentityLinked(_) => "mail-linked-unexpected",
            Self::PhoneChanged => "mail-phone-unexpected",

            Self::PasswordInDirectory(_) => "mail-ignore",
            _ => "mail-unexpected",
        });
        let (subject, lead) = match self {
            Self::Invited { to, is_new, link } => {
                return invitation(kind, voice, &one_line(to), is_new, link);
            }
            Self::NewDevice { browser, system, address } => {
                let device = match (browser, system) {
                    (Some(browser), Some(system)) => voice
                        .say_all("sessions-client", &[("browser", browser), ("system", system)]),
                    _ => browser.or(system).map_or_else(|| say("sessions-unknown"), str::to_owned),
                };
                return new_device(voice, device, address.unwrap_or_default());
            }
            Self::PhoneChanged => ("mail-phone-subject", say("mail-phone-changed")),
            Self::PhoneRemoved => ("mail-phone-subject", say("mail-phone-removed")),
            Self::PhoneDoubted => ("mail-phone-subject", say("mail-phone-doubted")),
            Self::PasswordChanged => ("mail-password-subject", say("mail-password")),
            Self::PasswordRemoved => {
                ("mail-password-removed-subject", say("mail-password-removed"))
            }
            Self::EmailChangeRequested(new) => {
                ("mail-move-subject", new.within(voice, "mail-move"))
            }
            Self::EmailChanged(new) => ("mail-moved-subject", new.within(voice, "mail-moved")),
            Self::EmailRemoved => ("mail-moved-subject", say("mail-address-removed")),
            Self::TotpReplaced => ("mail-totp-replaced-subject", say("mail-totp-replaced")),
            Self::FactorAdded(factor) => {
                let lead = match factor {
                    Factor::Totp => "mail-added-totp",
                    Factor::Email => "mail-added-email",
                    Factor::Passkey => "mail-added-passkey",
                    Factor::Sms => "mail-added-sms",
                };
                ("mail-added-subject", say(lead))
            }
            Self::FactorRemoved(factor) => {
                let lead = match factor {
                    Factor::Totp => "mail-removed-totp",
                    Factor::Email => "mail-removed-email",
                    Factor::Passkey => "mail-removed-passkey",
                    Factor::Sms => "mail-removed-sms",
                };
                ("mail-removed-subject", say(lead))
            }
            Self::FactorsReset => ("mail-factors-reset-subject", say("mail-factors-reset")),
            Self::IdentityLinked(name) => {
                ("mail-linked-subject", voice.say_text("mail-linked", name))
            }
            Self::IdentityUnlinked(name) => {
                ("mail-unlinked-subject", voice.say_text("mail-unlinked", name))
            }
            Self::DirectoryLinked(name) => {
                ("mail-linked-subject", voice.say_text("mail-linked-directory", name))
            }
            Self::IdentityDoubted(name) => {
                ("mail-unlinked-subject", voice.say_text("mail-unlinked-by-mail", name))
            }
            Self::PasswordInDirectory(name) => {
                ("mail-directory-subject", voice.say_text("mail-directory", name))
            }
            Self::BackupCodesReplaced => ("mail-codes-subject", say("mail-codes")),
            Self::BackupCodeUsed { remaining } => {
                ("mail-code-used-subject", voice.say_count("mail-code-used", remaining))
            }
        };
        let letter = Letter::plain(kind, say(subject), lead, closing);
        Letter { priority: Priority::Notice, ..letter }
    }
}

fn invitation(kind: &'static str, voice: &Voice, to: &str, is_new: bool, link: Secret) -> Letter {
    let (button, closing) = match is_new {
        true => ("mail-invited-new-button", "mail-invited-new"),
        false => ("mail-invited-known-button", "mail-invited-known"),
    };
    let subject = voice.say_text("mail-invited-subject", to);
    let lead = voice.say_text("mail-invited", to);
    let letter = Letter::plain(kind, subject, lead, voice.say(closing));
    Letter { link: Some((voice.say(button), link)), ..letter }
}

/// `address` is empty if it is not known.
pub(super) fn new_device(voice: &Voice, device: String, address: String) -> Letter {
    let whence = if address.is_empty() { device.clone() } else { format!("{device} ({address})") };
    let lead = voice.say_text("mail-device", &whence);
    let [subject, closing] =
        ["mail-device-subject", "mail-device-unexpected"].map(|key| voice.say(key));
    Letter {
        priority: Priority::Notice,
        facts: vec![("device", device), ("ip_address", address)],
        ..Letter::plain("new_device", subject, lead, closing)
    }
}

pub(super) fn joining(voice: &Voice, organization: &str, link: Secret) -> Letter {
    let subject = voice.say_text("mail-join-subject", organization);
    let lead = voice.say_text("mail-join", organization);
    let closing = voice.say_count("mail-join-closing", INVITATION_LIFETIME.num_days());
    let letter = Letter::plain("organization_invitation", subject, lead, closing);
    let facts = vec![
        ("organization.name", organization.to_owned()),
        ("expires_in_minutes", INVITATION_LIFETIME.num_minutes().to_string()),
    ];
    Letter { link: Some((voice.say("mail-join-button"), link)), facts, ..letter }
}

/// Someone waits for it as for the code that it replaces.
pub(super) fn account_exists(voice: &Voice, sign_in_page: Secret) -> Letter {
    let [subject, lead, closing] =
        ["mail-exists-subject", "mail-exists", "mail-ignore"].map(|key| voice.say(key));
    Letter {
        priority: Priority::Code,
        link: Some((voice.say("mail-link-button"), sign_in_page)),
        ..Letter::plain("account_exists", subject, lead, closing)
    }
}

pub(super) fn test(voice: &Voice) -> Letter {
    let [subject, lead, closing] =
        ["mail-test-subject", "mail-test", "mail-test-closing"].map(|key| voice.say(key));
    Letter::plain(TEST, subject, lead, closing)
}
