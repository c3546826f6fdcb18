//! The ways in which a person can prove who they are. Each is declared here and nowhere else.

use std::{collections::HashSet, fmt, str::FromStr};

use poem_openapi::Enum;
use sea_orm::{DeriveValueType, sea_query::ValueTypeErr};
use serde::{Deserialize, Serialize};

/// A variant's name, in snake case, is what sessions, users and audit events store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    Password,
    /// A password that was set through a mailed link, and so far proves only the mailbox.
    MailedPassword,
    MagicLink,
    /// A mailed code in place of a password.
    EmailOtp,
    /// The same by SMS.
    PhoneOtp,
    /// Proves nothing: the user has no credential yet.
    Anonymous,
    /// Nor does this: someone who manages the application acts as the user.
    Impersonation,
    /// A sign-in at an outside provider, which its mailbox can usually recover.
    OutsideIdentity,
    Totp,
    EmailCode,
    SmsCode,
    /// A passkey or security key that was only touched.
    Passkey,
    /// A passkey that also checked a PIN or biometric.
    VerifiedPasskey,
    /// These two are the same, for a passkey that can be copied to other devices.
    SyncedPasskey,
    VerifiedSyncedPasskey,
    BackupCode,
    RememberedDevice,
    /// Whoever runs a command holds the master key, and so needs no other proof.
    CommandLine,
}

/// What a method shows. Two methods that show the same thing are one factor.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Proves {
    Knowledge,
    Mailbox,
    Phone,
    AuthenticatorApp,
    Key,
    KeyUnlocked,
    PrintedCodes,
    Device,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Begins a sign-in.
    First,
    /// Answers a challenge.
    Second(Answer),
    /// Spares the challenge, but is no sign that the person is there now.
    StandIn,
    /// Is enough alone.
    Overriding,
}

struct Declaration {
    /// RFC 8176 names where there is one.
    amr: &'static [&'static str],
    proves: &'static [Proves],
    role: Role,
}

impl Method {
    fn declaration(self) -> Declaration {
        use Proves::{
            AuthenticatorApp, Device, Key, KeyUnlocked, Knowledge, Mailbox, Phone, PrintedCodes,
        };
        let row = |amr, proves, role| Declaration { amr, proves, role };
        let second = |factor| Role::Second(Answer::Factor(factor));
        match self {
            Self::Password => row(&["pwd"], &[Knowledge], Role::First),
            Self::MailedPassword => row(&["pwd"], &[Mailbox], Role::First),
            Self::MagicLink | Self::EmailOtp => row(&["email"], &[Mailbox], Role::First),
            Self::PhoneOtp => row(&["sms"], &[Phone], Role::First),
            Self::Anonymous => row(&["anonymous"], &[], Role::First),
            Self::Impersonation => row(&["impersonation"], &[], Role::First),
            Self::OutsideIdentity => row(&["fed"], &[Mailbox], Role::First),
            Self::Totp => row(&["otp"], &[AuthenticatorApp], second(Factor::Totp)),
            Self::EmailCode => row(&["email"], &[Mailbox], second(Factor::Email)),
            Self::SmsCode => row(&["sms"], &[Phone], second(Factor::Sms)),
            Self::Passkey => row(&["hwk"], &[Key], second(Factor::Passkey)),
            Self::VerifiedPasskey => {
                row(&["hwk", "user"], &[Key, KeyUnlocked], second(Factor::Passkey))
            }
            // They keep `hwk`, which programs take to mean any passkey.
            Self::SyncedPasskey => row(&["hwk", "swk"], &[Key], second(Factor::Passkey)),
            Self::VerifiedSyncedPasskey => {
                row(&["hwk", "swk", "user"], &[Key, KeyUnlocked], second(Factor::Passkey))
            }
            Self::BackupCode => {
                row(&["backup_code"], &[PrintedCodes], Role::Second(Answer::BackupCode))
            }
            Self::RememberedDevice => row(&["device"], &[Device], Role::StandIn),
            Self::CommandLine => row(&[], &[], Role::Overriding),
        }
    }

    pub fn of_passkey(has_checked_user: bool, can_be_synced: bool) -> Self {
        match (has_checked_user, can_be_synced) {
            (false, false) => Self::Passkey,
            (true, false) => Self::VerifiedPasskey,
            (false, true) => Self::SyncedPasskey,
            (true, true) => Self::VerifiedSyncedPasskey,
        }
    }

    /// Audit events have one name for a passkey, whether or not it is synced.
    pub fn as_audited(self) -> Self {
        match self {
            Self::SyncedPasskey => Self::Passkey,
            Self::VerifiedSyncedPasskey => Self::VerifiedPasskey,
            other => other,
        }
    }

    /// Set if the method is a second factor.
    pub fn answer(self) -> Option<Answer> {
        match self.declaration().role {
            Role::Second(answer) => Some(answer),
            Role::First | Role::StandIn | Role::Overriding => None,
        }
    }
}

/// A second factor that a user can enroll: an authenticator app, mailed codes, a passkey, or codes by SMS where `mfa_methods` has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Enum)]
#[serde(rename_all = "snake_case")]
#[oai(rename_all = "snake_case")]
pub enum Factor {
    Totp,
    Email,
    Passkey,
    Sms,
}

impl Factor {
    pub const ALL: [Self; 4] = [Self::Totp, Self::Email, Self::Passkey, Self::Sms];
    /// An application must ask for any other, since its programs may not know it.
    pub const BY_DEFAULT: [Self; 3] = [Self::Totp, Self::Email, Self::Passkey];

    pub fn method(self) -> Method {
        match self {
            Self::Totp => Method::Totp,
            Self::Email => Method::EmailCode,
            Self::Passkey => Method::Passkey,
            Self::Sms => Method::SmsCode,
        }
    }

    /// For messages to developers.
    pub fn label(self) -> &'static str {
        match self {
            Self::Totp => "TOTP",
            Self::Email => "MFA by email",
            Self::Passkey => "MFA by passkey",
            Self::Sms => "MFA by SMS",
        }
    }
}

/// What can answer a challenge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Factor(Factor),
    BackupCode,
}

impl Answer {
    pub fn method(self) -> Method {
        match self {
            Self::Factor(factor) => factor.method(),
            Self::BackupCode => Method::BackupCode,
        }
    }
}

/// A set of methods in the order they were added, stored as a JSON array.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, DeriveValueType)]
#[sea_orm(value_type = "String")]
pub struct Methods(Vec<Method>);

impl Methods {
    pub fn of(method: Method) -> Self {
        Self(vec![method])
    }

    pub fn with(mut self, method: Method) -> Self {
        self.add(method);
        self
    }

    pub fn add(&mut self, method: Method) {
        if !self.has(method) {
            self.0.push(method);
        }
    }

    pub fn remove(&mut self, method: Method) {
        self.0.retain(|held| *held != method);
    }

    pub fn has(&self, method: Method) -> bool {
        self.0.contains(&method)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = Method> + '_ {
        self.0.iter().copied()
    }

    pub fn factors(&self) -> impl Iterator<Item = Factor> + '_ {
        self.iter().filter_map(|method| match method.answer()? {
            Answer::Factor(factor) => Some(factor),
            Answer::BackupCode => None,
        })
    }

    /// Whether these show two independent things. A password and a link are not enough, since
    /// the mailbox can set the password.
    pub fn are_two_factors(&self) -> bool {
        let mut shown: HashSet<Proves> = HashSet::new();
        let mut goes_beyond_first = false;
        for declared in self.iter().map(Method::declaration) {
            match declared.role {
                Role::Overriding => return true,
                Role::Second(_) | Role::StandIn => goes_beyond_first = true,
                Role::First => {}
            }
            shown.extend(declared.proves);
        }
        goes_beyond_first && shown.len() >= 2
    }

    pub fn are_completed_by(&self, method: Method) -> bool {
        self.clone().with(method).are_two_factors()
    }

    /// The `amr` claim.
    pub fn amr(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for name in self.iter().flat_map(|method| method.declaration().amr) {
            if !names.iter().any(|known| known == name) {
                names.push((*name).to_owned());
            }
        }
        if self.are_two_factors() {
            names.push(TWO_FACTORS.to_owned());
        }
        names
    }
}

/// In `amr`, beside the methods themselves.
pub const TWO_FACTORS: &str = "mfa";

impl FromIterator<Method> for Methods {
    fn from_iter<I: IntoIterator<Item = Method>>(methods: I) -> Self {
        methods.into_iter().fold(Self::default(), Self::with)
    }
}

impl fmt::Display for Methods {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

impl FromStr for Methods {
    type Err = ValueTypeErr;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        serde_json::from_str(text).map_err(|_| ValueTypeErr)
    }
}
