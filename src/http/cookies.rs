//! Cookies, and the check that keeps other sites from using them.

use cookie::{Cookie, SameSite, time::Duration};
use poem::{
    Request, Response,
    http::{HeaderValue, header},
};

use crate::{auth::PublicUrl, crypto::Secret};

pub fn cookie(request: &Request, name: &str) -> Option<Secret> {
    let lines = request.headers().get_all(header::COOKIE).iter();
    // Another application's cookie that is not UTF-8 must not hide ours.
    let mut cookies = lines
        .flat_map(|line| Cookie::split_parse(String::from_utf8_lossy(line.as_bytes())).flatten());
    cookies
        .find(|cookie| cookie.name() == name && !cookie.value().is_empty())
        .map(|cookie| cookie.value().into())
}

/// A cookie that scripts cannot read and other sites' forms do not send.
pub struct CookieSpec {
    pub name: String,
    pub path: String,
    pub secure: bool,
}

impl CookieSpec {
    pub fn set(self, response: &mut Response, value: &Secret, seconds: i64) {
        let cookie = Cookie::build((self.name, value.expose()))
            .path(self.path)
            .http_only(true)
            .same_site(SameSite::Lax)
            .secure(self.secure)
            .max_age(Duration::seconds(seconds));
        if let Ok(line) = HeaderValue::try_from(cookie.to_string()) {
            response.headers_mut().append(header::SET_COOKIE, line);
        }
    }

    pub fn clear(self, response: &mut Response) {
        self.set(response, &"".into(), 0);
    }
}

/// Whether a browser says that a page of another origin caused this request. A sibling domain
/// counts as another, since SameSite does not stop it.
pub fn is_cross_site(request: &Request, public_url: &PublicUrl) -> bool {
    let is_ours = |origin: &str| {
        let host = origin.strip_prefix("https://").or_else(|| origin.strip_prefix("http://"));
        origin == public_url.origin() || (host.is_some() && host == super::header(request, "host"))
    };
    match super::header(request, "sec-fetch-site") {
        Some(site) => !matches!(site, "same-origin" | "none"),
        None => super::header(request, "origin").is_some_and(|origin| !is_ours(origin)),
    }
}
