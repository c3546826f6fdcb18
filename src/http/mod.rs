//! What every front end needs from HTTP: who is calling, a bounded body, and failures that
//! happen before a handler runs.

mod audit_csv;
mod body;
mod cookies;
pub mod cors;
pub mod event_words;
mod exchange;
mod fields;
mod guard;
pub mod organization_forms;
mod page;
mod spreadsheet;
mod transfer;
mod upload;

pub use audit_csv::audit_download;
pub use body::{body, form_fields, is_json};
pub use cookies::{CookieSpec, cookie, is_cross_site};
pub use exchange::{Exchange, TrustedProxies, parse_address, request_id, user_agent};
pub use fields::Fields;
pub use guard::{Failure, guarded};
pub use page::{BadOrigin, html, is_plain_path, redirect, status_of};
use poem::{
    Request, Response,
    http::{StatusCode, uri::Authority},
};
use serde_json::Value;
pub use spreadsheet::Spreadsheet;
pub use transfer::{Problems, export_download};
pub use upload::{Upload, is_upload};

pub use crate::auth::describe_user_agent;
use crate::{auth::instance::settings, crypto::Secret};

pub fn header<'a>(request: &'a Request, name: &str) -> Option<&'a str> {
    request.header(name).map(str::trim).filter(|value| !value.is_empty())
}

/// Without its port, and spelt as settings store it.
pub fn host(request: &Request) -> Option<String> {
    settings::hostname(header(request, "host")?.parse::<Authority>().ok()?.host())
}

/// What follows `/apps/{slug}`.
pub fn after_slug(path: &str) -> Option<&str> {
    Some(path.strip_prefix("/apps/")?.trim_start_matches(|c| c != '/'))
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

/// Has the servers of an OpenAPI document lie below `public_path`. A tool that tries a route out
/// would otherwise send its keys to the root of the site.
pub fn prefix_servers(document: &mut Value, public_path: &str) {
    let servers = document.get_mut("servers").and_then(Value::as_array_mut).into_iter().flatten();
    for url in servers.filter_map(|server| server.get_mut("url")) {
        if !public_path.is_empty() {
            let own = url.as_str().unwrap_or_default().trim_end_matches('/');
            *url = format!("{public_path}{own}").into();
        }
    }
}
