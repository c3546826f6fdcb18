//! Thin wrappers around aws-lc, rustls, and the libraries for password hashes. No primitive is implemented here.

pub mod cose;
mod foreign_hash;
mod hash_pool;
mod hash_threads;
mod keys;
mod master_key;
mod password;
mod provider_key;
pub mod random;
mod secret;
mod signing;
pub mod tls;
mod verifier;

pub use foreign_hash::{ForeignHash, HashError, decode_base64};
pub use hash_pool::{HashPool, HashSlot};
pub use keys::{DataKey, Digest, constant_time_eq};
pub use master_key::{MasterKey, MasterKeyError};
pub use password::{HashScheme, PasswordCheck, check_stored_hash, mark_foreign};
pub use provider_key::{Algorithm, ProviderKey};
pub use secret::Secret;
pub use signing::SigningKey;
pub use verifier::Verifier;

/// Says which operation failed and never what it was working on.
#[derive(Debug, thiserror::Error)]
#[error("could not {0}")]
pub struct CryptoError(pub &'static str);
