//! Answers and errors as SCIM has them.

use poem::{
    Response,
    http::{HeaderValue, StatusCode, header},
};
use serde_json::{Value, json};

use crate::{
    auth::{Error, Refusal},
    http,
};

pub type Outcome<T> = Result<T, Failure>;

pub struct Failure {
    status: StatusCode,
    scim_type: Option<&'static str>,
    detail: String,
    retry_after: Option<u64>,
}

impl Failure {
    pub fn new(status: StatusCode, detail: impl Into<String>) -> Self {
        Self { status, scim_type: None, detail: detail.into(), retry_after: None }
    }

    /// A bad request, with one of the keywords of RFC 7644.
    pub fn bad(scim_type: &'static str, detail: impl Into<String>) -> Self {
        Self { scim_type: Some(scim_type), ..Self::new(StatusCode::BAD_REQUEST, detail) }
    }

    pub fn into_response(self) -> Response {
        let mut body = json!({
            "schemas": ["urn:ietf:params:scim:api:messages:2.0:Error"],
            "status": self.status.as_str(),
            "detail": self.detail,
        });
        if let Some((body, keyword)) = body.as_object_mut().zip(self.scim_type) {
            body.insert("scimType".to_owned(), keyword.into());
        }
        let mut response = with(self.status, &body);
        let headers = response.headers_mut();
        if self.status == StatusCode::UNAUTHORIZED {
            headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        if let Some(seconds) = self.retry_after {
            headers.insert(header::RETRY_AFTER, seconds.into());
        }
        response
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let detail = error.for_caller();
        match error {
            Error::InvalidToken => Self::new(StatusCode::UNAUTHORIZED, detail),
            Error::Invalid { .. } => Self::bad("invalidValue", detail),
            Error::TakenInOrganization(_) | Error::EmailTaken => {
                Self { status: StatusCode::CONFLICT, ..Self::bad("uniqueness", detail) }
            }
            // Providers take a 403 to mean that the token is no good, and stop altogether.
            Error::Forbidden(Refusal::OrganizationOwnersOnly) => Self::bad(
                "mutability",
                "This user is an owner of the organization, and this token was not made by one",
            ),
            Error::Forbidden(_) => Self::bad("mutability", detail),
            Error::RateLimited { retry_after, .. } => Self {
                retry_after: Some(retry_after),
                ..Self::new(StatusCode::TOO_MANY_REQUESTS, detail)
            },
            other => Self::new(http::status_of(&other), detail),
        }
    }
}

pub fn with(status: StatusCode, body: &Value) -> Response {
    http::json_response(status, body).set_content_type("application/scim+json")
}

pub fn ok(body: &Value) -> Outcome<Response> {
    Ok(with(StatusCode::OK, body))
}

pub fn no_content() -> Outcome<Response> {
    Ok(StatusCode::NO_CONTENT.into())
}

/// `start` counts from 1.
pub fn list(resources: Vec<Value>, start: u64, total: u64) -> Outcome<Response> {
    ok(&json!({
        "schemas": ["urn:ietf:params:scim:api:messages:2.0:ListResponse"],
        "totalResults": total,
        "startIndex": start,
        "itemsPerPage": resources.len(),
        "Resources": resources,
    }))
}
