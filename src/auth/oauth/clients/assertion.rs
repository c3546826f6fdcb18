//! A client that proves who it is by a signed JWT: `private_key_jwt` (RFC 7523).

use serde::Deserialize;
use serde_json::Value;
use url::Url;

use super::Client;
use crate::auth::{
    Tenant,
    instance::{
        foreign_token::{ForeignToken, LEEWAY_SECONDS, NoKeys, usable_keys},
        provider::LONGEST_ASSERTION,
    },
    oauth::{Code, Failure, Outcome, paths},
};

pub(super) const TYPE: &str = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
const MAX_JWKS_BYTES: usize = 32 * 1024;

#[derive(Deserialize)]
struct Claims {
    iss: String,
    sub: String,
    aud: Value,
    exp: f64,
    nbf: Option<f64>,
    jti: String,
}

fn refused(problem: &str) -> Failure {
    Code::InvalidClient.because(format!("The client_assertion {problem}"))
}

fn read(assertion: &str) -> Outcome<(ForeignToken<'_>, Claims)> {
    let incomplete =
        || refused("must be a signed JWT, and lack none of iss, sub, aud, exp and jti");
    let token = ForeignToken::read(assertion).ok_or_else(incomplete)?;
    let claims = Claims::deserialize(&token.claims).map_err(|_| incomplete())?;
    Ok((token, claims))
}

/// Whom it claims to be from, before anything is checked.
pub(super) fn subject(assertion: &str) -> Outcome<String> {
    let (_, claims) = read(assertion)?;
    Ok(claims.sub)
}

async fn is_signed_at(tenant: &Tenant, token: &ForeignToken<'_>, uri: &str) -> Outcome<bool> {
    let url = Url::parse(uri).map_err(|_| refused("cannot be checked"))?;
    match token.is_signed_by_key_at(tenant, &url, MAX_JWKS_BYTES).await {
        Ok(is_signed) => Ok(is_signed),
        Err(NoKeys::Limited(error)) => Err(error.into()),
        Err(NoKeys::Unfetched(failure)) => {
            let code =
                if failure.may_pass { Code::TemporarilyUnavailable } else { Code::InvalidClient };
            Err(code
                .because(format!("The client's jwks_uri cannot be fetched: {}", failure.reason)))
        }
    }
}

async fn verified_claims(tenant: &Tenant, client: &Client, assertion: &str) -> Outcome<Claims> {
    let (token, claims) = read(assertion)?;
    if token.algorithm().is_none() {
        return Err(refused("is signed with an algorithm that is not supported"));
    }
    let is_signed = match (&client.settings.jwks, &client.settings.jwks_uri) {
        (Some(jwks), _) => token.is_signed_by(&usable_keys(jwks)),
        (None, Some(uri)) => is_signed_at(tenant, &token, uri).await?,
        (None, None) => false,
    };
    if is_signed { Ok(claims) } else { Err(refused("is not signed by a key of this client's")) }
}

/// A list of several could have been made for another server, which could then use it here.
fn is_for_us(tenant: &Tenant, audience: &Value) -> bool {
    let only = match audience.as_array().map(Vec::as_slice) {
        Some([only]) => only,
        _ => audience,
    };
    let ours = ["", paths::TOKEN, paths::INTROSPECT, paths::REVOKE, paths::DEVICE_AUTHORIZATION];
    let path = only.as_str().and_then(|url| url.strip_prefix(&tenant.base_url()));
    path.is_some_and(|path| ours.contains(&path))
}

pub(super) async fn check(tenant: &Tenant, client: &Client, assertion: &str) -> Outcome<()> {
    // Or anyone could push others' spent assertions out of memory.
    if client.is_self_registered() {
        tenant.admit()?;
    }
    let claims = verified_claims(tenant, client, assertion).await?;
    let now = tenant.now().seconds() as f64;
    if claims.iss != client.client_id() || claims.sub != client.client_id() {
        return Err(refused("must have the client_id as its iss and sub"));
    }
    if !is_for_us(tenant, &claims.aud) {
        return Err(refused("must have the issuer, or this endpoint, as its only aud"));
    }
    if claims.exp + LEEWAY_SECONDS <= now
        || claims.nbf.is_some_and(|nbf| now + LEEWAY_SECONDS < nbf)
    {
        return Err(refused("has expired, or is not valid yet"));
    }
    if claims.exp > now + LONGEST_ASSERTION.as_secs_f64() {
        return Err(refused("must expire within an hour"));
    }
    // In memory, since client credentials must write nothing for each token.
    let name = format!("{} {}", client.id(), claims.jti);
    let digest = tenant.key().digest("client assertion", name.as_bytes());
    if !tenant.instance.provider.spent_assertions.entry(digest).or_insert(()).is_fresh() {
        return Err(refused("was used before"));
    }
    Ok(())
}
