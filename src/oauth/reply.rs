//! Errors in OAuth's shape.

use poem::{
    Response,
    http::{HeaderValue, StatusCode, header},
};
use serde_json::json;

use crate::{
    auth::{
        Error,
        oauth::{Code, Failure},
    },
    http,
};

fn error(status: StatusCode, code: Code, description: &str) -> Response {
    http::json_response(status, &json!({ "error": code.name(), "error_description": description }))
}

fn with_challenge(mut response: Response, challenge: String) -> Response {
    response.headers_mut().extend(
        HeaderValue::try_from(challenge).ok().map(|value| (header::WWW_AUTHENTICATE, value)),
    );
    response
}

fn code_for(status: StatusCode) -> Code {
    match status {
        StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE => {
            Code::TemporarilyUnavailable
        }
        StatusCode::INTERNAL_SERVER_ERROR => Code::ServerError,
        _ => Code::InvalidRequest,
    }
}

fn refusal(code: Code, description: &str) -> Response {
    let with = |status| error(status, code, description);
    let for_bearer =
        format!(r#"Bearer error="{}", error_description="{description}""#, code.name());
    match code {
        Code::InvalidClient => {
            with_challenge(with(StatusCode::UNAUTHORIZED), r#"Basic realm="Keyward""#.to_owned())
        }
        Code::InvalidToken => with_challenge(with(StatusCode::UNAUTHORIZED), for_bearer),
        Code::InsufficientScope => with_challenge(with(StatusCode::FORBIDDEN), for_bearer),
        Code::TemporarilyUnavailable => with(StatusCode::SERVICE_UNAVAILABLE),
        _ => with(StatusCode::BAD_REQUEST),
    }
}

pub fn failure(failure: Failure) -> Response {
    let cause = match failure {
        Failure::Refused(code, description) => return refusal(code, &description),
        Failure::Other(cause) => cause,
    };
    let status = http::status_of(&cause);
    let mut response = error(status, code_for(status), &cause.for_caller());
    if let Error::RateLimited { retry_after, .. } = cause {
        response.headers_mut().insert(header::RETRY_AFTER, retry_after.into());
    }
    response
}

pub fn outside_handler(failure: http::Failure) -> Response {
    error(failure.status(), code_for(failure.status()), &failure.to_string())
}

/// RFC 6750 names no error in the challenge where no token was sent.
pub fn no_token() -> Response {
    error(StatusCode::UNAUTHORIZED, Code::InvalidRequest, "The access token is missing")
}
