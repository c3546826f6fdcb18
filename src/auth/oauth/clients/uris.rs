//! Which URIs a client may be sent back to.

use url::Url;

use crate::delivery::outbound;

const MAX_LENGTH: usize = 2000;
/// A browser would run or open these itself.
const REFUSED_SCHEMES: [&str; 8] =
    ["javascript", "data", "vbscript", "file", "blob", "ftp", "ws", "wss"];

pub fn is_loopback(uri: &str) -> bool {
    Url::parse(uri).is_ok_and(|url| outbound::is_loopback(&url))
}

/// For a person to see where they are sent: a web site's host, or else an app's scheme.
pub fn shown_host(uri: &str) -> String {
    let Ok(url) = Url::parse(uri) else { return String::new() };
    match (url.scheme(), url.host_str()) {
        ("http" | "https", Some(host)) => host.to_owned(),
        (scheme, _) => format!("{scheme}://"),
    }
}

/// A slip of the hand that a parser would let pass.
pub(in crate::auth::oauth) fn typo(uri: &str) -> Option<&'static str> {
    let lowered = uri.to_ascii_lowercase();
    let (scheme, rest) = lowered.split_once(':')?;
    let is_web = matches!(scheme, "http" | "https");
    let begins_another = |part: &str| {
        ["http://", "https://"].iter().any(|start| part.trim_start().starts_with(start))
    };
    // Without the slashes, a browser reads it as a path on the page's own host.
    if is_web && rest.chars().take_while(|c| *c == '/').count() != 2 {
        Some("needs two slashes after the scheme")
    } else if !is_web && scheme.chars().all(|c| "https".contains(c)) {
        Some("has a scheme that looks like a misspelling of https")
    } else if rest.ends_with([',', ';']) || rest.split([',', ';', ' ']).skip(1).any(begins_another)
    {
        Some("looks like a list; give each URI by itself")
    } else {
        None
    }
}

/// What is wrong with a URI to redirect to, if anything.
pub(super) fn flaw(uri: &str) -> Option<&'static str> {
    let is_plain = uri.chars().all(|c| c.is_ascii_graphic() && c != '\\');
    let Some(url) = Url::parse(uri).ok().filter(|url| !url.cannot_be_a_base()) else {
        return Some("is not an absolute URI such as https://app.example.com/callback");
    };
    if uri.len() > MAX_LENGTH {
        Some("is longer than 2000 characters")
    } else if let Some(typo) = typo(uri) {
        Some(typo)
    } else if !is_plain {
        Some("is not written as a URI; percent-encode spaces and letters beyond ASCII")
    } else if url.fragment().is_some() {
        Some("has a fragment")
    } else if !url.username().is_empty() || url.password().is_some() {
        Some("has a user or password")
    } else if uri.contains('*') {
        Some("has a wildcard, but URIs must match exactly")
    } else if REFUSED_SCHEMES.contains(&url.scheme()) {
        Some("has a scheme that is not allowed")
    } else if url.scheme() == "http" && !outbound::is_loopback(&url) {
        Some("must use https, since only localhost and loopback addresses may use http")
    } else {
        None
    }
}

/// The host, and what follows the port.
fn around_port(uri: &str) -> Option<(&str, &str)> {
    let rest = uri.strip_prefix("http://")?;
    let (authority, after) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
    let is_port = |text: &str| !text.starts_with('+') && text.parse::<u16>().is_ok();
    let host = authority.rsplit_once(':').filter(|(_, port)| is_port(port));
    Some((host.map_or(authority, |(host, _)| host), after))
}

/// Letter for letter. Only a native app, which listens on whatever port is free, may vary that;
/// a listed URI that uses http is on loopback.
pub(super) fn is_listed(listed: &[String], sent: &str, may_be_native: bool) -> bool {
    let portless = around_port(sent).filter(|_| may_be_native);
    listed.iter().any(|uri| uri == sent || (portless.is_some() && around_port(uri) == portless))
}
