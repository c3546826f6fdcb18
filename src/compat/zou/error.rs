//! Zou's error bodies. Clients tell failures apart by flags and, for expiry, by the exact text.

use poem::{IntoResponse, Response, http::StatusCode};
use serde_json::{Map, Value, json};

use crate::{
    auth::{Error, Weakness},
    http::{self, Failure},
    json::{self, BadField},
    method::Factor,
};

pub type Answer = Result<Response, Refusal>;

pub struct Refusal {
    status: StatusCode,
    body: Box<Map<String, Value>>,
    retry_after: Option<u64>,
}

impl Refusal {
    pub fn bare(status: StatusCode) -> Self {
        Self { status, body: Box::default(), retry_after: None }
    }

    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        let refusal = Self::bare(status).with("error", true).with("message", message.into());
        // gazu takes these two statuses from a login for success, unless the body says otherwise.
        match status {
            StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE => {
                refusal.with("login", false)
            }
            _ => refusal,
        }
    }

    pub fn bad_request(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    /// The shape of Zou's JWT library.
    pub fn of_token(status: StatusCode, message: &str) -> Self {
        Self::bare(status).with("msg", message)
    }

    pub fn wrong_otp(message: &str) -> Self {
        Self::bad_request(message).with("wrong_OTP", true)
    }

    pub fn of_field(message: &str, field: &str, problem: &str) -> Self {
        Self::bad_request(message)
            .with("data", json!({ "errors": [{ "field": field, "message": problem }] }))
    }

    /// For a route that checks a code; `message` is that route's text for a wrong one.
    pub fn of_proof(error: Error, message: &str) -> Self {
        if is_wrong_proof(&error) { Self::wrong_otp(message) } else { error.into() }
    }

    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.body.insert(name.to_owned(), value.into());
        self
    }

    fn after(self, seconds: u64) -> Self {
        Self { retry_after: Some(seconds), ..self }
    }
}

pub fn is_wrong_proof(error: &Error) -> bool {
    match error {
        Error::Invalid { field, .. } => field == "response",
        other => matches!(
            other,
            Error::InvalidCode
                | Error::CodeAlreadyUsed
                | Error::InvalidPasskey(_)
                | Error::UnknownPasskey
                | Error::InvalidChallenge
                | Error::NoPendingEnrollment
        ),
    }
}

fn name(factor: Factor) -> &'static str {
    match factor {
        Factor::Totp => "TOTP",
        Factor::Email => "OTP by email",
        Factor::Passkey => "FIDO",
        Factor::Sms => "OTP by SMS",
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let with_status = |status| Self::new(status, format!("{}.", error.for_caller()));
        match &error {
            Error::WeakPassword { weakness: Weakness::TooShort, .. } => {
                Self::bad_request("Password is too short.")
            }
            Error::FactorAlreadyEnabled(factor) => {
                Self::bad_request(format!("{} already enabled.", name(*factor)))
            }
            Error::FactorNotEnabled(Some(factor)) => {
                Self::bad_request(format!("{} not enabled.", name(*factor)))
            }
            Error::FactorNotEnabled(None) => {
                Self::bad_request("No two factor authentication enabled.")
            }
            Error::UserDisabled => Self::bad_request("User is unactive."),
            Error::UserNotFound => Self::new(StatusCode::NOT_FOUND, "User not found."),
            Error::SessionEnded => {
                Self::of_token(StatusCode::UNAUTHORIZED, "Token has been revoked")
            }
            Error::TokenExpired => Self::new(StatusCode::UNAUTHORIZED, "Signature has expired"),
            Error::StepUpRequired | Error::EmailNotVerified | Error::AddressNotVouchedFor => {
                with_status(StatusCode::FORBIDDEN)
            }
            Error::SetupRequired | Error::SecondFactorRequired => {
                with_status(StatusCode::FORBIDDEN).with("two_factor_authentication_required", true)
            }
            Error::TooManyFailures { retry_after } => {
                Self::bad_request("Too many failed login attempts.")
                    .with("too_many_failed_login_attemps", true)
                    .after(*retry_after)
            }
            Error::RateLimited { retry_after, .. } | Error::UnderPressure { retry_after } => {
                with_status(StatusCode::TOO_MANY_REQUESTS).after(*retry_after)
            }
            Error::Busy => with_status(StatusCode::SERVICE_UNAVAILABLE).after(1),
            // Not 503, for which gazu raises nothing.
            Error::Database(_) | Error::Internal(_) | Error::ConnectionFailed { .. } => {
                with_status(StatusCode::INTERNAL_SERVER_ERROR)
            }
            Error::Invalid { .. }
            | Error::WeakPassword { .. }
            | Error::EmailRequired
            | Error::AlreadyVerified
            | Error::NoPendingEnrollment
            | Error::FactorTurnedOff(_)
            | Error::PasskeysNotConfigured(_)
            | Error::Unauthorized(_)
            | Error::InvalidCredentials
            | Error::InvalidCode
            | Error::CodeAlreadyUsed
            | Error::InvalidPasskey(_)
            | Error::UnknownPasskey
            | Error::InvalidChallenge
            | Error::InvalidToken
            | Error::Forbidden(_)
            | Error::NotFound(_)
            | Error::CodeRefused
            | Error::InvalidIdToken(_)
            | Error::InvalidState
            | Error::AccountExists { .. }
            | Error::AccountLinkedToAnother
            | Error::IdentityTaken
            | Error::TakenInOrganization(_)
            | Error::OrganizationRequiresMfa { .. }
            | Error::ConnectionRequired { .. }
            | Error::LookupFailed(_)
            | Error::EmailTaken
            | Error::PhoneTaken
            | Error::UsernameTaken => with_status(StatusCode::BAD_REQUEST),
        }
    }
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::NotStored => {
                Self::new(StatusCode::INTERNAL_SERVER_ERROR, format!("{failure}."))
                    .with("login", false)
            }
            other => Self::new(other.status(), other.to_string()),
        }
    }
}

impl From<BadField> for Refusal {
    fn from(bad: BadField) -> Self {
        let problem = match bad.problem.as_str() {
            json::MISSING => "Field required".to_owned(),
            "must be a string" => "Input should be a valid string".to_owned(),
            other => format!("Input {other}"),
        };
        Self::of_field("Validation error.", &bad.field, &problem)
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let mut response = http::json_response(self.status, &Value::Object(*self.body));
        if let Some(seconds) = self.retry_after {
            response.headers_mut().insert("retry-after", seconds.into());
        }
        response
    }
}
