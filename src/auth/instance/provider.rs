//! What a node keeps in memory for OAuth, as a provider and as a client of others.

use std::{sync::Arc, time::Duration};

use jsonwebtoken::jwk::Jwk;
use moka::{policy::EvictionPolicy, sync::Cache};
use tokio::sync::Semaphore;
use url::Url;
use uuid::Uuid;

use crate::{
    clock::Timestamp,
    crypto::{Digest, ProviderKey},
};

/// A client's assertion may be good for an hour, and clocks differ.
pub(in crate::auth) const LONGEST_ASSERTION: Duration = Duration::from_secs(65 * 60);
const REMEMBERED_ASSERTIONS: u64 = 200_000;
const REMEMBERED_KEY_SETS: u64 = 1000;

pub(in crate::auth) struct HeldKey {
    pub key: ProviderKey,
    pub is_next: bool,
    /// When a rotated key is withdrawn.
    pub expires_at: Option<Timestamp>,
}

/// What the `jwks_uri` of a client or a connection answered.
#[derive(Clone)]
pub(in crate::auth) struct FetchedKeys {
    pub at: Timestamp,
    pub keys: Arc<Vec<Jwk>>,
}

/// What an issuer says of itself.
#[derive(Clone)]
pub(in crate::auth) struct Discovered {
    pub at: Timestamp,
    pub authorization_url: Option<Url>,
    pub token_url: Option<Url>,
    pub userinfo_url: Option<Url>,
    pub jwks_url: Option<Url>,
    pub takes_secret_in_header: bool,
}

pub(in crate::auth) struct ProviderMemory {
    /// Anyone can ask for the keys of an application that has none yet, and RSA takes long.
    pub key_making: Semaphore,
    pub spent_assertions: Cache<Digest, ()>,
    /// By application and URL.
    pub foreign_keys: Cache<(Uuid, String), FetchedKeys>,
    /// By connection and issuer.
    pub discovered: Cache<(Uuid, String), Discovered>,
}

impl Default for ProviderMemory {
    fn default() -> Self {
        let assertions = Cache::builder().eviction_policy(EvictionPolicy::lru());
        Self {
            key_making: Semaphore::new(1),
            spent_assertions: assertions
                .max_capacity(REMEMBERED_ASSERTIONS)
                .time_to_live(2 * LONGEST_ASSERTION)
                .build(),
            foreign_keys: Cache::new(REMEMBERED_KEY_SETS),
            discovered: Cache::new(REMEMBERED_KEY_SETS),
        }
    }
}
