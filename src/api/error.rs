//! The error envelope, and the code and status of every failure.

use poem::{
    IntoResponse, Response,
    http::{HeaderValue, StatusCode, header},
};
use poem_openapi::{
    ApiResponse, Object,
    registry::{MetaResponses, Registry},
    types::{ToJSON, Type},
};

use super::reply::{self, Meta};
use crate::{
    auth::Error,
    crypto::Secret,
    http::{self, Failure},
    json::BadField,
};

macro_rules! codes {
    ($($variant:ident = $status:literal $name:literal $meaning:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum ErrorCode {
            $($variant,)*
        }

        impl ErrorCode {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The status, the name on the wire, and the meaning.
            pub fn parts(self) -> (u16, &'static str, &'static str) {
                match self {
                    $(Self::$variant => ($status, $name, $meaning),)*
                }
            }
        }
    };
}

codes! {
    InvalidJson = 400 "invalid_json" "The body is not a JSON object sent as `application/json`.",
    ValidationError = 400 "validation_error" "A field, parameter or setting is missing or wrong; see `details.field`.",
    WeakPassword = 400 "weak_password" "The new password breaks a rule; the message says which.",
    EmailRequired = 400 "email_required" "The user has no email address.",
    AlreadyVerified = 400 "already_verified" "The address is verified already.",
    MfaNotEnabled = 400 "mfa_not_enabled" "The user does not have this factor, or has not started to enroll it.",
    Unauthorized = 401 "unauthorized" "The application key, application secret or operator token is missing or wrong.",
    InvalidCredentials = 401 "invalid_credentials" "The account is unknown or the password is wrong.",
    InvalidCode = 401 "invalid_code" "The code or the passkey's answer is wrong.",
    CodeAlreadyUsed = 401 "code_already_used" "The code was right but is spent.",
    InvalidChallenge = 401 "invalid_challenge" "The challenge is unknown, spent or expired; start again.",
    InvalidToken = 401 "invalid_token" "The token is missing, unknown, spent or revoked.",
    TokenExpired = 401 "token_expired" "The access token or the session has expired.",
    Forbidden = 403 "forbidden" "A setting or a rule forbids this; the message says which.",
    UserDisabled = 403 "user_disabled" "The user is disabled.",
    MfaSetupRequired = 403 "mfa_setup_required" "The application or the organization requires a second factor, which this session has not enrolled or passed.",
    EmailNotVerified = 403 "email_not_verified" "The application requires a verified address. A sign-in has mailed a link, if there is an account.",
    StepUpRequired = 403 "step_up_required" "The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.",
    PasswordChangeRequired = 403 "password_change_required" "Every factor passed, but the user must reset the password with `details.reset_token`.",
    NotFound = 404 "not_found" "There is no such route or thing.",
    UserNotFound = 404 "user_not_found" "The application has no such user.",
    MethodNotAllowed = 405 "method_not_allowed" "The route does not take this method.",
    EmailTaken = 409 "email_taken" "Another user has this address.",
    UsernameTaken = 409 "username_taken" "Another user has this username.",
    PhoneTaken = 409 "phone_taken" "Another user has this phone number.",
    AccountExists = 409 "account_exists" "An account has the identity's address, and linking them unasked is not safe. Its user signs in, then links it.",
    IdentityTaken = 409 "identity_taken" "Another user has linked this identity.",
    MfaAlreadyEnabled = 409 "mfa_already_enabled" "The user has this factor already.",
    PayloadTooLarge = 413 "payload_too_large" "The body is larger than 1 MiB.",
    RateLimitExceeded = 429 "rate_limit_exceeded" "Too many requests, failures, mails or text messages; wait `details.retry_after` seconds.",
    InternalError = 500 "internal_error" "A fault in the server; its log has the cause under the request id.",
    ConnectionFailed = 502 "connection_failed" "An outside provider, a directory or a DNS server is down, slow or set up wrongly; the message says how.",
    Unavailable = 503 "unavailable" "The server is overloaded or cannot reach its database; try again.",
}

/// The body of every failure.
#[derive(Object)]
struct ErrorResponse {
    error: ErrorBody,
    meta: Meta,
}

/// What went wrong.
#[derive(Object)]
#[oai(skip_serializing_if_is_none)]
struct ErrorBody {
    /// A stable name for programs to branch on. Later versions may add codes.
    code: String,
    /// The cause, for a developer to read. The wording may change.
    message: String,
    details: Option<ErrorDetails>,
}

/// Facts that some errors carry.
#[derive(Object, Default)]
#[oai(skip_serializing_if_is_none)]
struct ErrorDetails {
    /// The field, parameter or setting at fault.
    field: Option<String>,
    /// Seconds to wait before trying again.
    retry_after: Option<u64>,
    /// A token for `reset-password`.
    reset_token: Option<Secret>,
    /// With `forbidden`: a stable name for the rule or setting. Later versions may add names.
    reason: Option<String>,
    /// With the reason `connection_required`: the name of the connection to sign in through.
    connection: Option<String>,
}

pub struct ApiError {
    code: ErrorCode,
    message: String,
    details: Option<Box<ErrorDetails>>,
}

impl ApiError {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), details: None }
    }

    pub fn password_change_required(reset_token: Secret) -> Self {
        Self::new(ErrorCode::PasswordChangeRequired, "The user must choose a new password")
            .with(ErrorDetails { reset_token: Some(reset_token), ..Default::default() })
    }

    /// For routes where the new password is not in the field `password`.
    pub fn of_new_password(error: Error) -> Self {
        match error {
            Error::WeakPassword { .. } => Self::from(error).about("new_password"),
            other => other.into(),
        }
    }

    fn about(self, field: &str) -> Self {
        self.with(ErrorDetails { field: Some(field.to_owned()), ..Default::default() })
    }

    fn because(self, reason: &str) -> Self {
        self.with(ErrorDetails { reason: Some(reason.to_owned()), ..Default::default() })
    }

    fn retry_after(self, seconds: u64) -> Self {
        self.with(ErrorDetails { retry_after: Some(seconds), ..Default::default() })
    }

    fn with(self, details: ErrorDetails) -> Self {
        Self { details: Some(details.into()), ..self }
    }
}

impl From<Error> for ApiError {
    fn from(error: Error) -> Self {
        let with = |code| Self::new(code, error.to_string());
        match &error {
            Error::Invalid { field, .. } => with(ErrorCode::ValidationError).about(field),
            Error::PasskeysNotConfigured(setting) => {
                with(ErrorCode::ValidationError).about(setting)
            }
            Error::WeakPassword { .. } => with(ErrorCode::WeakPassword).about("password"),
            Error::EmailRequired => with(ErrorCode::EmailRequired),
            Error::AlreadyVerified => with(ErrorCode::AlreadyVerified),
            Error::FactorNotEnabled(_) | Error::NoPendingEnrollment => {
                with(ErrorCode::MfaNotEnabled)
            }
            Error::FactorAlreadyEnabled(_) => with(ErrorCode::MfaAlreadyEnabled),
            Error::Unauthorized(_) => with(ErrorCode::Unauthorized),
            Error::InvalidCredentials => with(ErrorCode::InvalidCredentials),
            Error::InvalidCode
            | Error::InvalidPasskey(_)
            | Error::UnknownPasskey
            | Error::CodeRefused => with(ErrorCode::InvalidCode),
            Error::CodeAlreadyUsed => with(ErrorCode::CodeAlreadyUsed),
            Error::InvalidChallenge | Error::InvalidState => with(ErrorCode::InvalidChallenge),
            Error::InvalidToken | Error::SessionEnded | Error::InvalidIdToken(_) => {
                with(ErrorCode::InvalidToken)
            }
            Error::TokenExpired => with(ErrorCode::TokenExpired),
            Error::Forbidden(refusal) => with(ErrorCode::Forbidden).because(refusal.code()),
            Error::FactorTurnedOff(_) => with(ErrorCode::Forbidden).because("factor_turned_off"),
            Error::ConnectionRequired { connection } => {
                with(ErrorCode::Forbidden).with(ErrorDetails {
                    reason: Some("connection_required".to_owned()),
                    connection: Some(connection.clone()),
                    ..Default::default()
                })
            }
            Error::OrganizationRequiresMfa { .. } => {
                with(ErrorCode::MfaSetupRequired).because("organization_requires_mfa")
            }
            Error::TakenInOrganization(field) => with(ErrorCode::ValidationError).about(field),
            Error::LookupFailed(_) => with(ErrorCode::ConnectionFailed),
            Error::UserDisabled => with(ErrorCode::UserDisabled),
            Error::SetupRequired | Error::SecondFactorRequired => with(ErrorCode::MfaSetupRequired),
            Error::EmailNotVerified | Error::AddressNotVouchedFor => {
                with(ErrorCode::EmailNotVerified)
            }
            Error::StepUpRequired => with(ErrorCode::StepUpRequired),
            Error::NotFound(_) => with(ErrorCode::NotFound),
            Error::UserNotFound => with(ErrorCode::UserNotFound),
            Error::EmailTaken => with(ErrorCode::EmailTaken).about("email"),
            Error::PhoneTaken => with(ErrorCode::PhoneTaken).about("phone_number"),
            Error::UsernameTaken => with(ErrorCode::UsernameTaken).about("username"),
            Error::TooManyFailures { retry_after }
            | Error::UnderPressure { retry_after }
            | Error::RateLimited { retry_after, .. } => {
                with(ErrorCode::RateLimitExceeded).retry_after(*retry_after)
            }
            Error::AccountExists { .. } | Error::AccountLinkedToAnother => {
                with(ErrorCode::AccountExists)
            }
            Error::IdentityTaken => with(ErrorCode::IdentityTaken),
            Error::ConnectionFailed { .. } => {
                error.log_own_fault();
                with(ErrorCode::ConnectionFailed)
            }
            Error::Busy => with(ErrorCode::Unavailable).retry_after(1),
            Error::Database(_) => {
                Self::new(ErrorCode::Unavailable, error.for_caller()).retry_after(1)
            }
            Error::Internal(_) => Self::new(ErrorCode::InternalError, error.for_caller()),
        }
    }
}

impl From<BadField> for ApiError {
    fn from(bad: BadField) -> Self {
        Error::from(bad).into()
    }
}

impl From<Failure> for ApiError {
    fn from(failure: Failure) -> Self {
        let with = |code| Self::new(code, failure.to_string());
        match failure {
            Failure::NoRoute => with(ErrorCode::NotFound),
            Failure::WrongMethod => with(ErrorCode::MethodNotAllowed),
            Failure::BodyTooLarge => with(ErrorCode::PayloadTooLarge),
            Failure::BodyIncomplete | Failure::BodyEncoded => with(ErrorCode::InvalidJson),
            Failure::Busy | Failure::NotStored => with(ErrorCode::Unavailable).retry_after(1),
            Failure::BadParameter(name) => with(ErrorCode::ValidationError).about(name),
            Failure::Crash => with(ErrorCode::InternalError),
        }
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let (status, code, _) = self.code.parts();
        let retry_after = self.details.as_ref().and_then(|details| details.retry_after);
        let error = ErrorBody {
            code: code.to_owned(),
            message: self.message,
            details: self.details.map(|details| *details),
        };
        let body = ErrorResponse { error, meta: Meta::new() }.to_json().unwrap_or_default();
        let mut response = http::json_response(
            StatusCode::from_u16(status).unwrap_or(StatusCode::BAD_REQUEST),
            &body,
        );
        if let Some(seconds) = retry_after {
            response.headers_mut().insert("retry-after", seconds.into());
        }
        if matches!(self.code, ErrorCode::InvalidToken | ErrorCode::TokenExpired) {
            let challenge =
                HeaderValue::from_static(r#"Bearer realm="Keyward", error="invalid_token""#);
            response.headers_mut().insert(header::WWW_AUTHENTICATE, challenge);
        }
        response
    }
}

impl From<ApiError> for poem::Error {
    fn from(error: ApiError) -> Self {
        Self::from_response(error.into_response())
    }
}

/// A `default` response, which `contract` replaces with the errors that the operation can give.
impl ApiResponse for ApiError {
    fn meta() -> MetaResponses {
        reply::documented(None, "ErrorResponse".into())
    }

    fn register(registry: &mut Registry) {
        <ErrorResponse as Type>::register(registry);
    }
}
