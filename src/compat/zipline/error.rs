//! Zipline's error bodies. Clients show `error` and branch on a few values of `code`.

use poem::{IntoResponse, Response, http::StatusCode};
use serde_json::{Map, Value, json};

use crate::{
    auth::{self, Error},
    http::{self, Failure},
    method::Factor,
};

pub type Answer = Result<Response, Refusal>;

pub struct Refusal {
    status: StatusCode,
    body: Box<Map<String, Value>>,
    retry_after: Option<u64>,
}

impl Refusal {
    pub fn plain(status: StatusCode, text: impl Into<String>) -> Self {
        Self { status, body: Box::default(), retry_after: None }
            .with("error", text.into())
            .with("statusCode", status.as_u16())
    }

    /// The code's thousands decide the status.
    pub fn coded(code: u16, text: &str) -> Self {
        let status = match code {
            2000..3000 => StatusCode::UNAUTHORIZED,
            9000 => StatusCode::INTERNAL_SERVER_ERROR,
            9002 => StatusCode::NOT_FOUND,
            _ => StatusCode::BAD_REQUEST,
        };
        Self::plain(status, format!("E{code}: {text}")).with("code", code)
    }

    pub fn invalid(field: &str, message: &str) -> Self {
        Self::coded(1000, message)
            .with("issues", json!([{ "instancePath": format!("/{field}"), "message": message }]))
    }

    pub fn not_found() -> Self {
        Self::coded(9002, "Not found")
    }

    /// For a failed WebAuthn ceremony; `code` is the one for a bad answer to it.
    pub fn of_ceremony(error: Error, code: u16, ceremony: &str) -> Self {
        match error {
            Error::InvalidChallenge => {
                Self::coded(1048, "Passkey registration timed out, try again later")
            }
            Error::UnknownPasskey => Self::coded(1052, "Could not verify passkey authentication"),
            Error::InvalidPasskey(_) | Error::Invalid { .. } => {
                Self::coded(code, &format!("Error verifying passkey {ceremony}"))
                    .with("message", error.to_string())
            }
            other => other.into(),
        }
    }

    fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.body.insert(name.to_owned(), value.into());
        self
    }

    fn after(self, seconds: u64) -> Self {
        Self { retry_after: Some(seconds), ..self }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match &error {
            Error::Invalid { field, .. } => Self::invalid(field, &error.to_string()),
            Error::WeakPassword { .. } => Self::invalid("password", &error.to_string()),
            Error::Forbidden(auth::Refusal::RegistrationOff) => {
                Self::coded(1037, "User registration is disabled")
            }
            Error::UsernameTaken => Self::coded(1039, "Username is taken"),
            Error::InvalidCredentials => Self::coded(1044, "Invalid username or password"),
            Error::InvalidCode
            | Error::CodeAlreadyUsed
            | Error::NoPendingEnrollment
            | Error::InvalidChallenge => Self::coded(1045, "Invalid code"),
            Error::FactorNotEnabled(_) => Self::coded(1053, "You don't have TOTP enabled"),
            Error::FactorTurnedOff(Factor::Totp) => Self::coded(1054, "TOTP is disabled"),
            Error::FactorAlreadyEnabled(_) => Self::coded(1069, "You already have TOTP enabled"),
            Error::InvalidToken | Error::SessionEnded | Error::TokenExpired => {
                Self::coded(2001, "Invalid token")
            }
            Error::FactorTurnedOff(_) | Error::PasskeysNotConfigured(_) | Error::NotFound(_) => {
                Self::not_found()
            }
            Error::TooManyFailures { retry_after }
            | Error::UnderPressure { retry_after }
            | Error::RateLimited { retry_after, .. } => {
                let unit = if *retry_after == 1 { "second" } else { "seconds" };
                Self::plain(
                    StatusCode::TOO_MANY_REQUESTS,
                    format!("Rate limit exceeded, retry in {retry_after} {unit}"),
                )
                .after(*retry_after)
            }
            Error::Busy | Error::Database(_) | Error::ConnectionFailed { .. } => {
                Self::plain(StatusCode::SERVICE_UNAVAILABLE, error.for_caller()).after(1)
            }
            Error::Internal(_) => Self::coded(9000, &error.for_caller()),
            Error::Forbidden(_)
            | Error::SecondFactorRequired
            | Error::EmailNotVerified
            | Error::AddressNotVouchedFor
            | Error::AccountExists { .. }
            | Error::AccountLinkedToAnother
            | Error::UserDisabled
            | Error::SetupRequired
            | Error::StepUpRequired => Self::plain(StatusCode::FORBIDDEN, error.to_string()),
            Error::EmailRequired
            | Error::AlreadyVerified
            | Error::Unauthorized(_)
            | Error::InvalidPasskey(_)
            | Error::UnknownPasskey
            | Error::UserNotFound
            | Error::CodeRefused
            | Error::InvalidIdToken(_)
            | Error::InvalidState
            | Error::IdentityTaken
            | Error::TakenInOrganization(_)
            | Error::OrganizationRequiresMfa { .. }
            | Error::ConnectionRequired { .. }
            | Error::LookupFailed(_)
            | Error::PhoneTaken
            | Error::EmailTaken => Self::plain(StatusCode::BAD_REQUEST, error.to_string()),
        }
    }
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::NoRoute | Failure::WrongMethod => {
                Self::plain(StatusCode::NOT_FOUND, "Not Found").with("message", failure.to_string())
            }
            Failure::NotStored => Self::plain(failure.status(), failure.to_string()).after(1),
            other => Self::plain(other.status(), other.to_string()),
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let mut response = http::json_response(self.status, &Value::Object(*self.body));
        if let Some(seconds) = self.retry_after {
            // Zipline gives the reset as seconds from now.
            for name in ["retry-after", "x-ratelimit-reset"] {
                response.headers_mut().insert(name, seconds.into());
            }
        }
        response
    }
}
