//! A client that proves who it is by a signed JWT: `private_key_jwt` (RFC 7523).

use std::sync::Arc;

use chrono::TimeDelta;
use jsonwebtoken::{
    Algorithm, DecodingKey, Header, Validation,
    jwk::{AlgorithmParameters, Jwk, PublicKeyUse},
};
use serde::Deserialize;
use serde_json::Value;
use url::Url;

use super::Client;
use crate::auth::{
    Tenant,
    instance::provider::{FetchedKeys, LONGEST_ASSERTION},
    oauth::{Code, Failure, Outcome, paths},
};

pub(super) const TYPE: &str = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
pub const ALGORITHMS: [Algorithm; 9] = [
    Algorithm::RS256,
    Algorithm::RS384,
    Algorithm::RS512,
    Algorithm::PS256,
    Algorithm::PS384,
    Algorithm::PS512,
    Algorithm::ES256,
    Algorithm::ES384,
    Algorithm::EdDSA,
];

const MAX_KEYS: usize = 20;
const MAX_JWKS_BYTES: usize = 32 * 1024;
const KEYS_KEPT: TimeDelta = TimeDelta::minutes(10);
/// A key that is not in the copy may be new, but must not cause a fetch for every request.
const KEYS_KEPT_AT_LEAST: TimeDelta = TimeDelta::seconds(10);
const LEEWAY_SECONDS: f64 = 60.0;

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

/// Keys of other kinds and uses are passed over.
pub(super) fn usable_keys(jwks: &Value) -> Vec<Jwk> {
    let is_usable = |key: &Jwk| {
        let is_public = matches!(
            key.algorithm,
            AlgorithmParameters::RSA(_)
                | AlgorithmParameters::EllipticCurve(_)
                | AlgorithmParameters::OctetKeyPair(_)
        );
        let signs = matches!(key.common.public_key_use, None | Some(PublicKeyUse::Signature));
        is_public && signs && DecodingKey::from_jwk(key).is_ok()
    };
    let listed = jwks.get("keys").and_then(Value::as_array).into_iter().flatten();
    listed.filter_map(|key| Jwk::deserialize(key).ok()).filter(is_usable).take(MAX_KEYS).collect()
}

/// Whom it claims to be from, before anything is checked.
pub(super) fn subject(assertion: &str) -> Outcome<String> {
    let claims = jsonwebtoken::dangerous::insecure_decode::<Claims>(assertion);
    Ok(claims
        .map_err(|_| refused("must be a signed JWT, and lack none of iss, sub, aud, exp and jti"))?
        .claims
        .sub)
}

fn signed_by(keys: &[Jwk], header: &Header, assertion: &str) -> Option<Claims> {
    // The library would go by the system's clock.
    let mut only_signature = Validation::new(header.alg);
    only_signature.required_spec_claims.clear();
    only_signature.validate_exp = false;
    only_signature.validate_aud = false;
    let may_be_meant = |key: &&Jwk| match (&header.kid, &key.common.key_id) {
        (Some(named), Some(own)) => named == own,
        _ => true,
    };
    keys.iter().filter(may_be_meant).find_map(|key| {
        let key = DecodingKey::from_jwk(key).ok()?;
        Some(jsonwebtoken::decode(assertion, &key, &only_signature).ok()?.claims)
    })
}

async fn keys_at(tenant: &Tenant, uri: &str, max_age: TimeDelta) -> Outcome<Arc<Vec<Jwk>>> {
    let (kept, name) = (&tenant.instance.provider.client_keys, (tenant.application.id, uri.into()));
    if let Some(copy) = kept.get(&name).filter(|copy| tenant.now() < copy.at + max_age) {
        return Ok(copy.keys);
    }
    tenant.admit()?;
    let url = Url::parse(uri).map_err(|_| refused("cannot be checked"))?;
    let fetched = tenant.instance.outbox.outbound.fetch(url, MAX_JWKS_BYTES).await;
    let (_, body) = fetched.map_err(|failure| {
        let code =
            if failure.may_pass { Code::TemporarilyUnavailable } else { Code::InvalidClient };
        code.because(format!("The client's jwks_uri cannot be fetched: {}", failure.reason))
    })?;
    let keys = Arc::new(usable_keys(&serde_json::from_slice(&body).unwrap_or_default()));
    kept.insert(name, FetchedKeys { at: tenant.now(), keys: keys.clone() });
    Ok(keys)
}

async fn verified_claims(tenant: &Tenant, client: &Client, assertion: &str) -> Outcome<Claims> {
    let header = jsonwebtoken::decode_header(assertion).ok();
    let header = header.filter(|header| ALGORITHMS.contains(&header.alg));
    let header =
        header.ok_or_else(|| refused("is signed with an algorithm that is not supported"))?;
    // Or a missing claim would be reported as a wrong signature.
    subject(assertion)?;
    let mut claims = None;
    if let Some(jwks) = &client.settings.jwks {
        claims = signed_by(&usable_keys(jwks), &header, assertion);
    } else if let Some(uri) = &client.settings.jwks_uri {
        for max_age in [KEYS_KEPT, KEYS_KEPT_AT_LEAST] {
            if claims.is_none() {
                claims = signed_by(&keys_at(tenant, uri, max_age).await?, &header, assertion);
            }
        }
    }
    claims.ok_or_else(|| refused("is not signed by a key of this client's"))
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
