//! URLs that a tenant sets for the server to call.

use url::Url;

use super::text;
use crate::auth::{Error, Rank, Result, Tenant};

const MAX_URL_LENGTH: usize = 2000;
pub(in crate::auth) const PRIVATE_TARGET: &str =
    "leads to a private address, which the server allows only with --allow-private-targets";

/// A URL that the server is to call.
pub(in crate::auth) fn target_url(field: &str, typed: &str) -> Result<Url> {
    let url = Url::parse(&text::required_text(field, typed, MAX_URL_LENGTH)?).ok();
    let url = url.filter(|url| {
        matches!(url.scheme(), "http" | "https")
            && url.username().is_empty()
            && url.password().is_none()
    });
    url.ok_or_else(|| {
        Error::invalid(field, "must be an http or https URL without a user or password")
    })
}

/// An early answer for whoever sets a target. The guard decides again at each connection.
pub(in crate::auth) async fn ensure_public(tenant: &Tenant, field: &str, url: &Url) -> Result<()> {
    if let Some(host) = url.host()
        && tenant.instance.outbox.outbound.refuses(&host.to_owned()).await
    {
        return Err(Error::invalid(field, PRIVATE_TARGET));
    }
    Ok(())
}

/// The rest of a target's URL often holds a token, so a viewer sees only its scheme, host and port.
pub(in crate::auth) fn as_seen_in(tenant: &Tenant, url: String) -> String {
    if tenant.actor.is_at_least(Rank::Admin) {
        return url;
    }
    Url::parse(&url).map(|url| url.origin().ascii_serialization()).unwrap_or_default()
}
