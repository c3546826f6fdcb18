//! What the dashboard and the hosted pages have in common.

use poem::{
    Request, Response,
    http::{Method, StatusCode},
};

use super::{header, is_cross_site};
use crate::auth::{Error, PublicUrl};

/// `more_policy` holds the directives that differ between pages.
pub fn html(status: StatusCode, more_policy: &str, page: String) -> Response {
    let policy = format!(
        "default-src 'none'; script-src 'self'; img-src 'self' data:; connect-src 'self'; \
         base-uri 'none'; {more_policy}"
    );
    Response::builder()
        .status(status)
        .content_type("text/html; charset=utf-8")
        .header("content-security-policy", policy)
        // With none at all, browsers would not say where a form comes from.
        .header("referrer-policy", "same-origin")
        .body(page)
}

pub fn redirect(location: &str) -> Response {
    Response::builder().status(StatusCode::SEE_OTHER).header("location", location).finish()
}

/// Whether `path`, put after another, can only lead below that.
pub fn is_plain_path(path: &str) -> bool {
    path.starts_with('/')
        && !path.contains("//")
        && path.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '/' | '-'))
}

pub fn status_of(error: &Error) -> StatusCode {
    match error {
        Error::RateLimited { .. } | Error::TooManyFailures { .. } | Error::UnderPressure { .. } => {
            StatusCode::TOO_MANY_REQUESTS
        }
        Error::NotFound(_) | Error::UserNotFound => StatusCode::NOT_FOUND,
        Error::Forbidden(_)
        | Error::OrganizationRequiresMfa { .. }
        | Error::ConnectionRequired { .. } => StatusCode::FORBIDDEN,
        Error::Busy | Error::Database(_) => StatusCode::SERVICE_UNAVAILABLE,
        Error::ConnectionFailed { .. } | Error::LookupFailed(_) => StatusCode::BAD_GATEWAY,
        Error::Internal(_) => StatusCode::INTERNAL_SERVER_ERROR,
        _ => StatusCode::BAD_REQUEST,
    }
}

/// Why a form is not taken, whatever it holds.
pub enum BadOrigin {
    AnotherSite,
    /// Its page was opened over http, where the browser would drop a secure cookie.
    InTheClear,
}

impl BadOrigin {
    pub fn of(request: &Request, site: &PublicUrl) -> Option<Self> {
        if request.method() != Method::POST {
            return None;
        }
        if is_cross_site(request, site) {
            return Some(Self::AnotherSite);
        }
        // Most browsers keep a secure cookie from this machine even so, as through an SSH tunnel.
        let origin = header(request, "origin").and_then(|origin| origin.parse::<PublicUrl>().ok());
        let is_plain = origin.is_some_and(|url| !url.is_https() && !url.is_local());
        (site.is_https() && is_plain).then_some(Self::InTheClear)
    }
}
