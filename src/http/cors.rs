//! The CORS headers that are the same for every API.

use poem::{
    Request, ResponseBuilder,
    http::{HeaderValue, header},
};

pub const EXPOSED_HEADERS: HeaderValue = HeaderValue::from_static(
    "Retry-After, WWW-Authenticate, X-Request-Id, X-RateLimit-Limit, X-RateLimit-Remaining, X-RateLimit-Reset",
);
/// A page that sends these holds a secret that it must not, and should find out at once.
const FOR_BACKENDS_ONLY: [&str; 3] = ["x-application-secret", "x-end-user-ip", "x-end-user-agent"];
const MAX_ASKED_HEADERS: usize = 64;

/// Allows the headers that the API reads, and whatever else is asked for: tracing libraries add
/// their own to every request.
pub fn allow(
    reply: ResponseBuilder,
    request: &Request,
    methods: &str,
    read: &str,
) -> ResponseBuilder {
    let asked = super::header(request, "access-control-request-headers").unwrap_or_default();
    let mut names: Vec<_> = read.split(", ").collect();
    for name in asked.split(',').take(MAX_ASKED_HEADERS).map(str::trim) {
        let is_token =
            !name.is_empty() && header::HeaderName::try_from(name).is_ok() && name != "*";
        let is_settled =
            names.iter().chain(&FOR_BACKENDS_ONLY).any(|other| other.eq_ignore_ascii_case(name));
        if is_token && !is_settled {
            names.push(name);
        }
    }
    reply
        .header(header::ACCESS_CONTROL_ALLOW_METHODS, methods)
        .header(header::ACCESS_CONTROL_ALLOW_HEADERS, names.join(", "))
        .header(header::ACCESS_CONTROL_MAX_AGE, "600")
}
