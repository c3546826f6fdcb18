//! JWTs that others have signed, and the keys that they publish.

use std::sync::Arc;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use chrono::TimeDelta;
use jsonwebtoken::{
    Algorithm, DecodingKey,
    jwk::{AlgorithmParameters, Jwk, PublicKeyUse},
};
use serde::Deserialize;
use serde_json::{Map, Value};
use url::Url;

use super::provider::FetchedKeys;
use crate::{
    auth::{Error, Tenant},
    delivery::outbound::Unfetched,
    json,
};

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
/// Clocks differ.
pub(in crate::auth) const LEEWAY_SECONDS: f64 = 60.0;

const MAX_KEYS: usize = 20;
const KEYS_KEPT: TimeDelta = TimeDelta::minutes(10);
/// A key that is not in the copy may be new, but must not cause a fetch for every request.
const KEYS_KEPT_AT_LEAST: TimeDelta = TimeDelta::seconds(10);

/// Read, but not checked.
pub(in crate::auth) struct ForeignToken<'a> {
    pub header: Map<String, Value>,
    pub claims: Map<String, Value>,
    /// All but the signature, of which a token can have several that are valid.
    pub signed: &'a str,
    signature: &'a str,
}

/// Why a signature could not be judged.
pub(in crate::auth) enum NoKeys {
    Limited(Error),
    Unfetched(Unfetched),
}

impl<'a> ForeignToken<'a> {
    /// Not through the JWT library, whose parser lacks the guards of [`json::parse_object`].
    pub fn read(text: &'a str) -> Option<Self> {
        let object = |part| json::parse_object(&BASE64_URL_SAFE_NO_PAD.decode(part).ok()?).ok();
        let (signed, signature) = text.rsplit_once('.')?;
        let (header, claims) = signed.split_once('.')?;
        Some(Self { header: object(header)?, claims: object(claims)?, signed, signature })
    }

    /// `None` unless it is one that we take.
    pub fn algorithm(&self) -> Option<Algorithm> {
        let named = Algorithm::deserialize(self.header.get("alg")?).ok()?;
        (ALGORITHMS.contains(&named) && !self.header.contains_key("crit")).then_some(named)
    }

    pub fn is_signed_by(&self, keys: &[Jwk]) -> bool {
        let Some(algorithm) = self.algorithm() else {
            return false;
        };
        let named = self.header.get("kid").and_then(Value::as_str);
        let may_be_meant = |key: &&Jwk| match (named, &key.common.key_id) {
            (Some(named), Some(own)) => named == own,
            _ => true,
        };
        let has_signed = |key: DecodingKey| {
            jsonwebtoken::crypto::verify(self.signature, self.signed.as_bytes(), &key, algorithm)
                .unwrap_or(false)
        };
        keys.iter().filter(may_be_meant).flat_map(DecodingKey::from_jwk).any(has_signed)
    }

    pub async fn is_signed_by_key_at(
        &self,
        tenant: &Tenant,
        url: &Url,
        max_bytes: usize,
    ) -> Result<bool, NoKeys> {
        for max_age in [KEYS_KEPT, KEYS_KEPT_AT_LEAST] {
            if self.is_signed_by(&keys_at(tenant, url, max_bytes, max_age).await?) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Keys of other kinds and uses are passed over.
pub(in crate::auth) fn usable_keys(jwks: &Value) -> Vec<Jwk> {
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

pub(in crate::auth) async fn keys_at(
    tenant: &Tenant,
    url: &Url,
    max_bytes: usize,
    max_age: TimeDelta,
) -> Result<Arc<Vec<Jwk>>, NoKeys> {
    let kept = &tenant.instance.provider.foreign_keys;
    let name = (tenant.application.id, url.to_string());
    if let Some(copy) = kept.get(&name).filter(|copy| tenant.now() < copy.at + max_age) {
        return Ok(copy.keys);
    }
    tenant.admit().map_err(NoKeys::Limited)?;
    let fetched = tenant.instance.outbox.outbound.fetch(url.clone(), max_bytes).await;
    let (_, body) = fetched.map_err(NoKeys::Unfetched)?;
    let keys = Arc::new(usable_keys(&json::parse_object(&body).unwrap_or_default().into()));
    kept.insert(name, FetchedKeys { at: tenant.now(), keys: keys.clone() });
    Ok(keys)
}
