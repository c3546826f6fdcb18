//! Password hashes. These functions block: call them through [`super::HashPool`].

use argon2::{Argon2, Params, password_hash::PasswordHasher};
use aws_lc_rs::hmac;
use base64::{Engine, prelude::BASE64_STANDARD};
use unicode_normalization::UnicodeNormalization;

use super::{CryptoError, ForeignHash, HashError, Secret};

/// Precedes a bcrypt hash of the password's HMAC, used when bcrypt cannot hold the password whole.
const PREHASHED_TAG: &str = "$bcrypt-hmac-sha256";
/// Precedes a hash that another system made, which is checked by that system's rules.
const FOREIGN_TAG: &str = "$imported:";
/// bcrypt reads 72 bytes, of which one is a closing NUL.
const BCRYPT_CAPACITY: usize = 71;

/// How new hashes are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HashScheme {
    Bcrypt {
        cost: u32,
    },
    /// 19 MiB, 2 passes, 1 lane.
    Argon2id,
}

#[derive(Debug, PartialEq, Eq)]
pub enum PasswordCheck {
    Wrong,
    /// `rehashed` is set when the stored hash was not made by the current scheme.
    Right {
        rehashed: Option<String>,
    },
}

impl HashScheme {
    pub fn hash(self, password: &Secret) -> Result<String, CryptoError> {
        let password = normalized(password);
        let text = password.expose();
        match self {
            Self::Bcrypt { cost } if fits_bcrypt(text) => bcrypt::hash(text, cost).ok(),
            Self::Bcrypt { cost } => {
                bcrypt::hash(prehash(text), cost).ok().map(|hash| format!("{PREHASHED_TAG}{hash}"))
            }
            Self::Argon2id => {
                Argon2::default().hash_password(text.as_bytes()).ok().map(|hash| hash.to_string())
            }
        }
        .ok_or(CryptoError("hash a password"))
    }

    /// Without a stored hash this still costs one hash, so unknown accounts take as long.
    pub fn check(
        self,
        password: &Secret,
        stored: Option<&str>,
    ) -> Result<PasswordCheck, CryptoError> {
        let Some(stored) = stored else {
            return self.hash(password).map(|_| PasswordCheck::Wrong);
        };
        if !matches(password, stored) {
            // A quicker answer would give the account away.
            if check_stored_hash(stored).is_ok_and(|hash| hash.is_weak()) {
                self.hash(password)?;
            }
            return Ok(PasswordCheck::Wrong);
        }
        let rehashed = if self.made(stored) { None } else { Some(self.hash(password)?) };
        Ok(PasswordCheck::Right { rehashed })
    }

    pub(super) fn made(self, stored: &str) -> bool {
        let prefix = match self {
            Self::Bcrypt { cost } => format!("$2b${cost:02}$"),
            Self::Argon2id => format!(
                "$argon2id$v=19$m={},t={},p={}$",
                Params::DEFAULT_M_COST,
                Params::DEFAULT_T_COST,
                Params::DEFAULT_P_COST
            ),
        };
        stored.strip_prefix(PREHASHED_TAG).unwrap_or(stored).starts_with(&prefix)
    }
}

/// The stored form of another system's hash.
pub fn mark_foreign(hash: &str) -> String {
    format!("{FOREIGN_TAG}{hash}")
}

/// For a stored form that comes from a file.
pub fn check_stored_hash(stored: &str) -> Result<ForeignHash, HashError> {
    ForeignHash::parse(
        [FOREIGN_TAG, PREHASHED_TAG]
            .iter()
            .find_map(|tag| stored.strip_prefix(tag))
            .unwrap_or(stored),
    )
}

fn matches(password: &Secret, stored: &str) -> bool {
    if let Some(hash) = stored.strip_prefix(FOREIGN_TAG) {
        return ForeignHash::parse(hash).is_ok_and(|hash| hash.matches(password.expose()));
    }
    let password = normalized(password);
    let text = password.expose();
    if let Some(hash) = stored.strip_prefix(PREHASHED_TAG) {
        bcrypt::verify(prehash(text), hash).unwrap_or(false)
    } else if stored.starts_with("$2") {
        // Hash first, so that an overlong guess takes no less time.
        bcrypt::verify(text, stored).unwrap_or(false) && fits_bcrypt(text)
    } else {
        // An export can put anything here, so it is read by the parser that has the limits.
        ForeignHash::parse(stored).is_ok_and(|hash| hash.matches(text))
    }
}

/// NFKC, so that the same keys give the same password on every device.
fn normalized(password: &Secret) -> Secret {
    password.expose().nfkc().collect::<String>().into()
}

fn fits_bcrypt(text: &str) -> bool {
    text.len() <= BCRYPT_CAPACITY && !text.contains('\0')
}

/// The fixed HMAC key keeps plain SHA-256 hashes leaked elsewhere from being tried against ours.
fn prehash(text: &str) -> String {
    let key = hmac::Key::new(hmac::HMAC_SHA256, b"keyward bcrypt prehash");
    BASE64_STANDARD.encode(hmac::sign(&key, text.as_bytes()))
}
