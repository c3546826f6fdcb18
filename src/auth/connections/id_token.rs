//! Checks a provider's ID token, from a code or from a native app.

use aws_lc_rs::digest::{SHA256, digest};
use chrono::TimeDelta;
use data_encoding::HEXLOWER;
use serde_json::{Map, Value};

use super::{
    Connection, Person, Provider, Vouched,
    endpoints::{Endpoints, MAX_REPLY_BYTES},
    microsoft,
};
use crate::{
    auth::{
        Error, Result, Tenant,
        instance::foreign_token::{ForeignToken, LEEWAY_SECONDS, NoKeys},
    },
    crypto::Secret,
};

const MAX_BYTES: usize = 32 * 1024;
/// A native app's token is remembered until it expires.
const LONGEST_LIFE: TimeDelta = TimeDelta::days(2);

pub(super) struct Expected<'a> {
    pub audiences: Vec<&'a str>,
    pub nonces: &'a [&'a str],
}

pub(super) fn is_issuer(connection: &Connection, issuer: &str, tenant_id: &str) -> bool {
    let has_usual = connection.settings.issuer.is_none();
    match connection.provider {
        Provider::Microsoft => issuer == microsoft::issuer_of(connection, tenant_id),
        Provider::Google if has_usual && issuer == "accounts.google.com" => true,
        Provider::Apple if has_usual && issuer == "https://account.apple.com" => true,
        _ => issuer == connection.issuer(),
    }
}

fn is_for(claims: &Map<String, Value>, audiences: &[&str]) -> bool {
    let is_ours = |name: &Value| name.as_str().is_some_and(|name| audiences.contains(&name));
    match claims.get("aud") {
        Some(Value::Array(several)) if several.len() > 1 => {
            several.iter().any(is_ours) && claims.get("azp").is_some_and(is_ours)
        }
        Some(Value::Array(one)) => one.iter().any(is_ours),
        other => other.is_some_and(is_ours),
    }
}

/// Returns it with the seconds for which it would still be taken.
pub(super) async fn verify<'t>(
    tenant: &Tenant,
    connection: &Connection,
    endpoints: &Endpoints,
    text: &'t str,
    expected: Expected<'_>,
) -> Result<(ForeignToken<'t>, f64)> {
    let refuse = |problem| Err(Error::InvalidIdToken(problem));
    let Some(token) = (text.len() <= MAX_BYTES).then(|| ForeignToken::read(text)).flatten() else {
        return refuse("is not a signed JWT");
    };
    if token.algorithm().is_none() {
        return refuse("is signed with an algorithm that is not supported");
    }
    let keys = endpoints.jwks.as_ref().ok_or_else(|| connection.failed("it has no keys"))?;
    match token.is_signed_by_key_at(tenant, keys, MAX_REPLY_BYTES).await {
        Ok(true) => {}
        Ok(false) => return refuse("is not signed by a key of the provider's"),
        Err(NoKeys::Limited(error)) => return Err(error),
        Err(NoKeys::Unfetched(failure)) => {
            return Err(connection.failed(format!("its keys: {}", failure.reason)));
        }
    }

    let text = |name| token.claims.get(name).and_then(Value::as_str).unwrap_or_default();
    let time = |name| token.claims.get(name).and_then(Value::as_f64);
    let now = tenant.now().seconds() as f64;
    let seconds_left = time("exp").unwrap_or_default() + LEEWAY_SECONDS - now;
    if !is_issuer(connection, text("iss"), text("tid")) {
        return refuse("is of another issuer");
    }
    if !is_for(&token.claims, &expected.audiences) {
        return refuse("is for another client");
    }
    if seconds_left <= 0.0 || time("nbf").is_some_and(|start| now + LEEWAY_SECONDS < start) {
        return refuse("has expired, or is not valid yet");
    }
    if !expected.nonces.contains(&text("nonce")) {
        return refuse("has another nonce, or none");
    }
    Ok((token, seconds_left))
}

/// What a native app got from its platform.
pub struct Presented<'a> {
    pub id_token: &'a Secret,
    /// The token has it as it is, or as its SHA-256 in hex.
    pub nonce: &'a str,
    /// Apple's `user`.
    pub unsigned_user: Option<&'a str>,
}

pub async fn of_native_app(
    tenant: &Tenant,
    connection: &Connection,
    presented: Presented<'_>,
) -> Result<Vouched> {
    tenant.admit()?;
    if !connection.provider.has_id_tokens() {
        return Err(Error::invalid("id_token", "cannot be used, since this provider issues none"));
    }
    if presented.nonce.is_empty() {
        return Err(Error::invalid("nonce", "must not be empty"));
    }
    let _turn = connection.turn(tenant).await?;
    let endpoints = Endpoints::of(tenant, connection).await?;
    let own = &connection.settings;
    let hashed = HEXLOWER.encode(digest(&SHA256, presented.nonce.as_bytes()).as_ref());
    let expected = Expected {
        audiences: own.client_id.iter().chain(&own.audiences).map(String::as_str).collect(),
        nonces: &[presented.nonce, &hashed],
    };
    let text = presented.id_token.expose().trim();
    let (token, seconds_left) = verify(tenant, connection, &endpoints, text, expected).await?;
    if seconds_left > LONGEST_LIFE.as_seconds_f64() {
        return Err(Error::InvalidIdToken("lasts longer than two days"));
    }
    let person = Person::described_by(connection, &token.claims)?.named_by(presented.unsigned_user);
    let life = TimeDelta::seconds(seconds_left.ceil() as i64);
    Ok(Vouched { person, single_use: Some((token.signed.to_owned(), life)), claims: token.claims })
}
