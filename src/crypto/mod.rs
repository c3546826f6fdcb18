//! Thin wrappers around aws-lc, bcrypt and Argon2. No primitive is implemented here.

mod hash_pool;
mod keys;
mod master_key;
mod password;
pub mod random;
mod secret;
mod signing;

pub use hash_pool::{HashPool, HashSlot};
pub use keys::{DataKey, Digest, constant_time_eq};
pub use master_key::{MasterKey, MasterKeyError};
pub use password::{HashScheme, PasswordCheck};
pub use secret::Secret;
pub use signing::SigningKey;

/// Says which operation failed and never what it was working on.
#[derive(Debug, thiserror::Error)]
#[error("could not {0}")]
pub struct CryptoError(pub &'static str);
