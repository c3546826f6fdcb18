use super::refusal::{BadCredential, Refusal};
use crate::{crypto::CryptoError, json::BadField, method::Factor, store};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation was refused. Messages name the cause and never quote what was sent.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{field} {problem}")]
    Invalid { field: String, problem: String },
    #[error("The password {problem}")]
    WeakPassword { problem: String, weakness: Weakness },
    #[error("The user has no email address")]
    EmailRequired,
    #[error("The email address is already verified")]
    AlreadyVerified,
    #[error("{} is not enabled for this user", .0.map_or("MFA", Factor::label))]
    FactorNotEnabled(Option<Factor>),
    #[error("No enrollment is pending for this user; start one first")]
    NoPendingEnrollment,
    #[error("{} is already enabled for this user", .0.label())]
    FactorAlreadyEnabled(Factor),
    #[error("{} is turned off by this application's mfa_methods", .0.label())]
    FactorTurnedOff(Factor),
    #[error("Passkeys need the application setting {0}")]
    PasskeysNotConfigured(&'static str),

    #[error("{0}")]
    Unauthorized(#[from] BadCredential),
    #[error("The email, username or password is wrong")]
    InvalidCredentials,
    #[error("The code is wrong or has expired")]
    InvalidCode,
    #[error("The code has already been used")]
    CodeAlreadyUsed,
    #[error("The passkey was refused: {0}")]
    InvalidPasskey(String),
    #[error("The passkey was refused: it is not registered for this sign-in")]
    UnknownPasskey,
    #[error("The provider refused the code; it is wrong, already used or expired")]
    CodeRefused,
    #[error("The ID token {0}")]
    InvalidIdToken(&'static str),
    #[error("The state is unknown, already used, expired, or was made for another caller")]
    InvalidState,
    #[error("The challenge is unknown, already used or expired")]
    InvalidChallenge,
    #[error("The token is unknown, already used or no longer valid")]
    InvalidToken,
    #[error("The session of this token has ended")]
    SessionEnded,
    #[error("The token has expired")]
    TokenExpired,

    #[error("{0}")]
    Forbidden(#[from] Refusal),
    #[error("The user is disabled")]
    UserDisabled,
    #[error("This session can only set up a second factor, which the application requires")]
    SetupRequired,
    #[error(
        "This application requires a second factor, which this session has not passed; step up or sign in again"
    )]
    SecondFactorRequired,
    #[error("The email address must be verified first; signing in mails a link to it")]
    EmailNotVerified,
    #[error(
        "This application requires a verified address, and the connection vouches for none; sign up another way, then link it"
    )]
    AddressNotVouchedFor,
    #[error(
        "This needs a recent authentication, with a second factor if the user has one; step up or sign in again"
    )]
    StepUpRequired,

    #[error("The organization requires a second factor, which this session has not passed")]
    OrganizationRequiresMfa { has_factor: bool },
    #[error("The user's organization requires a sign-in through its connection {connection}")]
    ConnectionRequired { connection: String },

    #[error("There is no such {0}")]
    NotFound(&'static str),
    #[error("There is no such user in this application")]
    UserNotFound,
    #[error("Another user has this email address")]
    EmailTaken,
    #[error("Another user has this username")]
    UsernameTaken,
    #[error("Another user has this phone number")]
    PhoneTaken,
    #[error("An account has this email address already; sign in to it, then link {connection}")]
    AccountExists { connection: String },
    #[error("The account with this email address has another identity there; unlink that first")]
    AccountLinkedToAnother,
    #[error("Another user has linked this identity")]
    IdentityTaken,
    #[error("Another one in this organization has this {0}")]
    TakenInOrganization(&'static str),

    #[error("Too many failed attempts; try again in {retry_after} seconds")]
    TooManyFailures { retry_after: u64 },
    #[error("Too many {what}; try again in {retry_after} seconds")]
    RateLimited { what: &'static str, retry_after: u64 },
    #[error("Too many requests without a proof of work; try again in {retry_after} seconds")]
    UnderPressure { retry_after: u64 },
    #[error("The server is busy checking passwords; try again shortly")]
    Busy,
    #[error("The connection {name} failed: {cause}")]
    ConnectionFailed { name: String, cause: String },

    #[error("The DNS lookup failed: {0}")]
    LookupFailed(String),

    #[error("database: {0}")]
    Database(#[from] store::Error),
    #[error("{0}")]
    Internal(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weakness {
    TooShort,
    TooLong,
    LacksCharacters,
    Common,
    Breached,
    /// It is the one that must be changed.
    Unchanged,
}

impl Error {
    pub fn invalid(field: impl Into<String>, problem: impl Into<String>) -> Self {
        Self::Invalid { field: field.into(), problem: problem.into() }
    }

    pub fn internal(cause: impl std::fmt::Display) -> Self {
        Self::Internal(cause.to_string())
    }

    /// The message to show. The cause of a fault of ours goes to the log instead.
    pub fn for_caller(&self) -> String {
        self.log_own_fault().map_or_else(|| self.to_string(), str::to_owned)
    }

    /// If the fault is on our side, logs its cause and returns what may be said of it.
    pub fn log_own_fault(&self) -> Option<&'static str> {
        let message = match self {
            Self::Database(_) => "The database is unavailable; try again shortly",
            Self::Internal(_) => "The server failed to handle this request",
            Self::ConnectionFailed { .. } => "The provider or directory failed; try again shortly",
            _ => return None,
        };
        tracing::error!(cause = %self, "{message}");
        Some(message)
    }
}

impl From<BadField> for Error {
    fn from(bad: BadField) -> Self {
        Self::invalid(bad.field, bad.problem)
    }
}

impl From<CryptoError> for Error {
    fn from(error: CryptoError) -> Self {
        Self::internal(error)
    }
}
