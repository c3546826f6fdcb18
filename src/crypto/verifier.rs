//! Checks the signatures of our own tokens.

use aws_lc_rs::digest;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jsonwebtoken::{Algorithm, DecodingKey};
use moka::{policy::EvictionPolicy, sync::Cache};
use serde::de::DeserializeOwned;

const REMEMBERED_SIGNATURES: u64 = 50_000;

pub(super) trait Signer {
    /// A point for ES256, and DER for RS256.
    fn public_key(&self) -> (Algorithm, &[u8]);
}

/// Remembers good signatures by a hash of key and token. That a key signed a text stays true, so
/// nothing here can go stale: the caller checks the keys, claims and session.
pub struct Verifier(Cache<Vec<u8>, ()>);

impl Default for Verifier {
    fn default() -> Self {
        let cache = Cache::builder().max_capacity(REMEMBERED_SIGNATURES);
        Self(cache.eviction_policy(EvictionPolicy::lru()).build())
    }
}

impl Verifier {
    /// `None` unless `token` has exactly this header and `signer` signed it.
    pub(super) fn claims<T: DeserializeOwned>(
        &self,
        signer: &impl Signer,
        encoded_header: &str,
        token: &str,
    ) -> Option<T> {
        let (message, signature) = token.rsplit_once('.')?;
        // Matching our own header as text means that no JSON is parsed before the signature is checked.
        let claims = message.strip_prefix(encoded_header)?.strip_prefix('.')?;

        let (algorithm, public_key) = signer.public_key();
        let mut hash = digest::Context::new(&digest::SHA256);
        hash.update(public_key);
        hash.update(token.as_bytes());
        let hash = hash.finish();
        if self.0.get(hash.as_ref()).is_none() {
            let key = match algorithm {
                Algorithm::RS256 => DecodingKey::from_rsa_der(public_key),
                _ => DecodingKey::from_ec_der(public_key),
            };
            if !jsonwebtoken::crypto::verify(signature, message.as_bytes(), &key, algorithm).ok()? {
                return None;
            }
            self.0.insert(hash.as_ref().to_vec(), ());
        }
        serde_json::from_slice(&BASE64_URL_SAFE_NO_PAD.decode(claims).ok()?).ok()
    }
}
