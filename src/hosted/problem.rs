//! Refusals in the visitor's language.

use poem::http::StatusCode;

use super::{Shown, entry::outside::NO_REFERRAL, visit::Visit};
use crate::{
    auth::{Error, Refusal, Weakness, users::password_policy},
    http,
};

const FOR_SETUP: [&str; 6] =
    ["domain", "issuer", "client_id", "client_secret", "scopes", "group_roles"];

pub struct Problem {
    pub text: String,
    /// Empty if it is about the whole form.
    pub field: &'static str,
    pub status: StatusCode,
}

impl Problem {
    pub fn of(visit: &Visit, error: &Error) -> Self {
        let (text, field) = match error {
            Error::WeakPassword { weakness, .. } => (weak(visit, *weakness), "new_password"),
            Error::TooManyFailures { retry_after } => {
                (wait(visit, "problem-failures", *retry_after), "")
            }
            Error::RateLimited { retry_after, .. } => {
                (wait(visit, "problem-rate", *retry_after), "")
            }
            Error::UnderPressure { retry_after } => {
                (wait(visit, "problem-pressure", *retry_after), "")
            }
            // Whoever sets up a provider needs the cause, which is not translated.
            Error::Invalid { field, problem }
                if let Some(own) = FOR_SETUP.iter().find(|own| *own == field) =>
            {
                (format!("{} ({field} {problem})", visit.t("problem-value")), *own)
            }
            other => {
                let (key, field) = plain(other);
                (visit.t(key), field)
            }
        };
        error.log_own_fault();
        Self { text, field, status: http::status_of(error) }
    }
}

fn wait(visit: &Visit, reason: &str, seconds: u64) -> String {
    let how_long = match seconds {
        0..120 => visit.voice.say_count("wait-seconds", seconds.cast_signed()),
        _ => visit.voice.say_count("wait-minutes", seconds.div_ceil(60).cast_signed()),
    };
    visit.voice.join(&visit.t(reason), &how_long)
}

fn weak(visit: &Visit, weakness: Weakness) -> String {
    let shortest = visit.tenant.settings().password_min_length;
    match weakness {
        Weakness::TooShort => visit.voice.say_count("problem-password-short", shortest.into()),
        Weakness::TooLong => {
            visit.voice.say_count("problem-password-long", password_policy::MAX_LENGTH as i64)
        }
        Weakness::LacksCharacters => visit.password_rules(),
        Weakness::Unchanged => visit.t("problem-password-same"),
        Weakness::Common => visit.t("problem-password-common"),
        Weakness::Breached => visit.t("problem-password-breached"),
    }
}

/// The message, and the field that it is about.
fn plain(error: &Error) -> (&'static str, &'static str) {
    match error {
        Error::Invalid { field, .. } => match field.as_str() {
            "email" => ("problem-email", "email"),
            "phone_number" => ("problem-phone", "phone_number"),
            "name" | "credential_name" => ("problem-value", "name"),
            "given_name" => ("problem-value", "given_name"),
            "family_name" => ("problem-value", "family_name"),
            "username" => ("problem-value", "username"),
            "response" => ("problem-passkey", ""),
            "user_id" => ("problem-passkey-limit", ""),
            _ => ("problem-request", ""),
        },
        Error::InvalidCredentials => ("problem-credentials", ""),
        Error::InvalidCode => ("problem-code", "code"),
        Error::CodeAlreadyUsed => ("problem-code-used", "code"),
        Error::InvalidPasskey(_) => ("problem-passkey", ""),
        Error::UnknownPasskey => ("problem-passkey-unknown", ""),
        Error::InvalidChallenge | Error::InvalidToken | Error::NoPendingEnrollment => {
            ("problem-expired", "")
        }
        Error::EmailTaken => ("problem-email-taken", ""),
        Error::PhoneTaken => ("problem-phone-taken", ""),
        Error::Forbidden(Refusal::CountryNotListed | Refusal::NumberNotMobile) => {
            ("problem-phone-unreachable", "")
        }
        Error::UsernameTaken => ("problem-username-taken", "username"),
        Error::IdentityTaken => ("problem-identity-taken", ""),
        Error::AccountLinkedToAnother => ("problem-linked-to-another", ""),
        Error::AddressNotVouchedFor => ("problem-not-vouched", ""),
        Error::ConnectionFailed { .. } => ("problem-outside-down", ""),
        Error::LookupFailed(_) => ("problem-lookup", ""),
        Error::UserDisabled => ("problem-disabled", ""),
        Error::AlreadyVerified | Error::FactorAlreadyEnabled(_) => ("problem-already", ""),
        Error::NotFound(NO_REFERRAL) => ("problem-no-referral", "email"),
        Error::NotFound(_) | Error::UserNotFound => ("problem-gone", ""),
        Error::Forbidden(refusal) => (forbidden(*refusal), ""),
        Error::Busy | Error::Database(_) => ("problem-unavailable", ""),
        Error::Internal(_) => ("problem-internal", ""),
        _ => ("problem-not-offered", ""),
    }
}

fn forbidden(refusal: Refusal) -> &'static str {
    match refusal {
        Refusal::RegistrationOff => "problem-registration-off",
        Refusal::SameMailbox => "problem-same-mailbox",
        Refusal::SamePhone => "problem-same-phone",
        Refusal::NoSmsSender => "problem-no-sms",
        Refusal::PhoneStillNeeded => "problem-phone-needed",
        Refusal::PasswordNeedsName => "problem-address-first",
        Refusal::LastFactor => "problem-last-factor",
        Refusal::RemovalLocksOut | Refusal::MailedCodesLockOut | Refusal::SmsLocksOut => {
            "problem-locks-out"
        }
        Refusal::ResetLocksOut => "problem-reset-locks-out",
        Refusal::UnlinkLocksOut => "problem-unlink-locks-out",
        Refusal::PasswordInDirectory | Refusal::KeptByDirectory => "problem-directory",
        Refusal::AlreadyLinked => "problem-already",
        Refusal::NotAdmitted => "problem-not-admitted",
        Refusal::OrganizationAdminsOnly
        | Refusal::OrganizationOwnersOnly
        | Refusal::RoleAboveOwn => "problem-above-own",
        Refusal::LastOwner => "problem-last-owner",
        Refusal::AlreadyMember => "problem-already-member",
        Refusal::InviterLostRights => "problem-inviter",
        Refusal::DomainNotProven => "problem-record",
        Refusal::DomainTaken => "problem-domain-taken",
        Refusal::AddressKeptByOrganization => "problem-address-kept",
        Refusal::TooManyMemberships
        | Refusal::TooManyInvitations
        | Refusal::TooManyDomains
        | Refusal::TooManyScimTokens => "problem-too-many",
        Refusal::LastCodeKept => "problem-last-code",
        Refusal::NothingCanAnswer => "problem-no-answer",
        _ => "problem-not-offered",
    }
}

impl Visit {
    /// The response of an action that worked, or that needs another page first. Any other refusal
    /// is kept for the page to show, with what was typed.
    pub fn settle(&mut self, outcome: Shown) -> Option<poem::Response> {
        let error = match outcome {
            Ok(response) => return Some(response),
            Err(error) => error,
        };
        self.frame.problem = Some(Problem::of(self, &error));
        self.detour(&error)
    }

    pub fn complain(&mut self, key: &str, field: &'static str) {
        self.frame.problem =
            Some(Problem { text: self.t(key), field, status: StatusCode::BAD_REQUEST });
    }

    /// Like [`Self::settle`], for a form that asks for a secret of an account that is known.
    pub fn settle_as(
        &mut self,
        outcome: Shown,
        key_if_wrong: &str,
        field: &'static str,
    ) -> Option<poem::Response> {
        if let Err(Error::InvalidCredentials) = outcome {
            self.complain(key_if_wrong, field);
            return None;
        }
        self.settle(outcome)
    }

    pub fn password_rules(&self) -> String {
        let settings = self.tenant.settings();
        let length = self.voice.say_count("rule-length", settings.password_min_length.into());
        let classes = [
            (settings.password_require_uppercase, "rule-uppercase"),
            (settings.password_require_lowercase, "rule-lowercase"),
            (settings.password_require_numbers, "rule-number"),
            (settings.password_require_special, "rule-special"),
        ];
        let needed = classes.into_iter().filter(|(is_needed, _)| *is_needed);
        let needed: Vec<_> = needed.map(|(_, key)| self.t(key)).collect();
        if needed.is_empty() {
            return length;
        }
        let list = needed.join(&self.t("rule-separator"));
        self.voice.join(&length, &self.voice.say_text("rule-needs", &list))
    }
}
