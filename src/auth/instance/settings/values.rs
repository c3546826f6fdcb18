//! Checks single settings, and puts them in canonical form.

use std::ops::RangeInclusive;

use url::Url;

use crate::{
    auth::{Error, Result},
    delivery::outbound::parse_host,
};

const MAX_LIST_LENGTH: usize = 100;
const MAX_URL_LENGTH: usize = 2000;
const ANDROID_ORIGIN_PREFIX: &str = "android:apk-key-hash:";

pub(super) fn within(field: &str, value: u32, range: RangeInclusive<u32>) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(Error::invalid(field, format!("must be from {} to {}", range.start(), range.end())))
}

pub(in crate::auth::instance) fn canonical_list(
    field: &str,
    list: &mut Vec<String>,
    expected: &str,
    canonical: impl Fn(&str) -> Option<String>,
) -> Result<()> {
    if list.len() > MAX_LIST_LENGTH {
        return Err(Error::invalid(field, format!("can have at most {MAX_LIST_LENGTH} entries")));
    }
    for (index, entry) in std::mem::take(list).into_iter().enumerate() {
        let entry = canonical(entry.trim()).filter(|entry| entry.len() <= MAX_URL_LENGTH);
        let problem = || format!("must hold {expected}; entry {} does not", index + 1);
        let entry = entry.ok_or_else(|| Error::invalid(field, problem()))?;
        if !list.contains(&entry) {
            list.push(entry);
        }
    }
    Ok(())
}

pub(in crate::auth::instance) fn domain(text: &str) -> Option<String> {
    match url::Host::parse(text.trim().trim_end_matches('.')).ok()? {
        url::Host::Domain(name) if name.len() <= 253 && !name.contains('*') => Some(name),
        _ => None,
    }
}

pub fn hostname(text: &str) -> Option<String> {
    let host = parse_host(text.trim_end_matches('.'))?.to_string();
    (!host.contains('*')).then_some(host)
}

/// As a browser writes it in `Origin`. App shells such as `capacitor://localhost` count too.
pub(super) fn origin(text: &str) -> Option<String> {
    let url = Url::parse(text).ok()?;
    let host = url.host_str().filter(|host| !host.contains('*'))?;
    let is_bare = matches!(url.path(), "" | "/")
        && url.username().is_empty()
        && url.query().or(url.fragment()).is_none();
    let port = url.port().map(|port| format!(":{port}")).unwrap_or_default();
    is_bare.then(|| format!("{}://{host}{port}", url.scheme()))
}

/// Any scheme that a browser would not run as code, so that mobile apps can use their own.
pub(super) fn redirect_uri(text: &str) -> Option<String> {
    let url = Url::parse(text).ok()?;
    let is_safe = !url.cannot_be_a_base()
        && !matches!(url.scheme(), "javascript" | "data" | "vbscript" | "file");
    is_safe.then(|| url.into())
}

pub(super) fn webauthn_origin(text: &str, rp_id: Option<&str>) -> Option<String> {
    if let Some(hash) = text.strip_prefix(ANDROID_ORIGIN_PREFIX) {
        let is_base64url = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
        return (!hash.is_empty() && hash.chars().all(is_base64url)).then(|| text.to_owned());
    }
    let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"))?;
    let host = url.domain()?;
    // Browsers take a related origin, which is one on another domain, only over https.
    origin(text).filter(|_| url.scheme() == "https" || rp_id.is_none_or(|id| is_under(host, id)))
}

pub(super) fn is_under(host: &str, domain: &str) -> bool {
    host.strip_suffix(domain).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
}

/// Letters, digits and hyphens, as certificates have them.
pub(super) fn is_plain_name(domain: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '-';
    domain.split('.').all(|label| !label.is_empty() && label.chars().all(is_plain))
}

pub(super) fn web_url(text: &str) -> Option<String> {
    let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"))?;
    Some(String::from(url)).filter(|url| url.len() <= MAX_URL_LENGTH)
}

pub(in crate::auth::instance) fn optional(
    field: &str,
    value: &mut Option<String>,
    expected: &str,
    canonical: impl Fn(&str) -> Option<String>,
) -> Result<()> {
    if let Some(text) = value {
        let problem = || Error::invalid(field, format!("must be {expected}"));
        *text = canonical(text.trim()).ok_or_else(problem)?;
    }
    Ok(())
}
