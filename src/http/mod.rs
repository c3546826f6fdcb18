//! What every front end needs from HTTP: who is calling, a bounded body, and failures that
//! happen before a handler runs.

mod body;
mod cookies;
mod exchange;
mod guard;
mod transfer;
mod upload;

pub use body::{body, form_fields, is_json};
pub use cookies::{CookieSpec, cookie, is_cross_site};
pub use exchange::{Exchange, TrustedProxies, describe_user_agent, request_id, user_agent};
pub use guard::{Failure, guarded};
use poem::{Request, Response, http::StatusCode};
use serde_json::Value;
pub use transfer::{Problems, export_download};
pub use upload::{Upload, is_upload};

use crate::crypto::Secret;

pub fn header<'a>(request: &'a Request, name: &str) -> Option<&'a str> {
    request.header(name).map(str::trim).filter(|value| !value.is_empty())
}

/// The token of an `Authorization: Bearer` header. The scheme's letter case does not matter.
pub fn bearer_token(request: &Request) -> Option<Secret> {
    let (scheme, token) = header(request, "authorization")?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| token.trim().into())
}

pub fn json_response(status: StatusCode, body: &Value) -> Response {
    let bytes = serde_json::to_vec(body).unwrap_or_default();
    Response::builder().status(status).content_type("application/json").body(bytes)
}
