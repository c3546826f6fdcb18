//! Hashes that are quick to guess at: plain digests, phpass and the older kinds of crypt(3).

use aws_lc_rs::{digest, hmac};
use data_encoding::{HEXLOWER_PERMISSIVE, Specification};
use md5::{Digest, Md5};
use sha_crypt::{PasswordVerifier, ShaCrypt};

use super::decode_base64;
use crate::crypto::constant_time_eq;

const CRYPT_ALPHABET: &str = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const MAX_ROUNDS: u32 = 1 << 20;
const USUAL_SHA_CRYPT_ROUNDS: u32 = 5000;

pub(super) enum Legacy {
    /// Of the password between `before` and `after`.
    Digest {
        function: Function,
        before: Vec<u8>,
        after: Vec<u8>,
        expected: Vec<u8>,
    },
    Hmac {
        key: Box<hmac::Key>,
        expected: Vec<u8>,
    },
    Phpass {
        rounds: u32,
        salt: Vec<u8>,
        expected: Vec<u8>,
    },
    Md5Crypt(String),
    ShaCrypt {
        text: String,
        rounds: u32,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Function {
    Md4,
    Md5,
    Sha(&'static digest::Algorithm),
}

impl Function {
    fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "md4" => Self::Md4,
            "md5" => Self::Md5,
            "sha" | "sha1" => Self::Sha(&digest::SHA1_FOR_LEGACY_USE_ONLY),
            "sha256" => Self::Sha(&digest::SHA256),
            "sha384" => Self::Sha(&digest::SHA384),
            "sha512" => Self::Sha(&digest::SHA512),
            _ => return None,
        })
    }

    fn length(self) -> usize {
        match self {
            Self::Md4 | Self::Md5 => 16,
            Self::Sha(algorithm) => algorithm.output_len(),
        }
    }

    fn of(self, bytes: &[u8]) -> Vec<u8> {
        match self {
            Self::Md4 => md4::Md4::digest(bytes).to_vec(),
            Self::Md5 => Md5::digest(bytes).to_vec(),
            Self::Sha(algorithm) => digest::digest(algorithm, bytes).as_ref().to_vec(),
        }
    }
}

fn is_crypt_text(text: &str, length: usize) -> bool {
    text.len() == length && text.chars().all(|c| CRYPT_ALPHABET.contains(c))
}

pub(super) fn read(text: &str) -> Option<Legacy> {
    if let Some((scheme, encoded)) = text.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
        return ldap(scheme, &decode_base64(encoded)?);
    }
    let is_salt = |salt: &str, most| salt.len() <= most && is_crypt_text(salt, salt.len());
    match text.split('$').collect::<Vec<_>>()[..] {
        ["", "P" | "H", rest] if is_crypt_text(rest, 31) => phpass(rest),
        ["", "1" | "apr1", salt, hash] if is_salt(salt, 8) && is_crypt_text(hash, 22) => {
            Some(Legacy::Md5Crypt(text.to_owned()))
        }
        ["", kind @ ("5" | "6"), ref rounds @ .., salt, hash]
            if is_salt(salt, 16) && is_crypt_text(hash, if kind == "5" { 43 } else { 86 }) =>
        {
            let rounds = match rounds {
                [] => USUAL_SHA_CRYPT_ROUNDS,
                [setting] => setting.strip_prefix("rounds=")?.parse().ok()?,
                _ => return None,
            };
            Some(Legacy::ShaCrypt { text: text.to_owned(), rounds })
        }
        ["", name, key, hash] if name.starts_with("hmac-") => keyed(name, key, hash),
        // Django's.
        [name @ ("md5" | "sha1"), salt, hash] => {
            let function = Function::named(name)?;
            let expected = HEXLOWER_PERMISSIVE.decode(hash.as_bytes()).ok()?;
            (expected.len() == function.length()).then(|| Legacy::Digest {
                function,
                before: salt.into(),
                after: Vec::new(),
                expected,
            })
        }
        _ => None,
    }
}

/// Such as `{SHA}` and `{SSHA}`, whose salt follows the digest.
fn ldap(scheme: &str, bytes: &[u8]) -> Option<Legacy> {
    let unsalted = Function::named(scheme);
    let function = unsalted.or_else(|| Function::named(scheme.strip_prefix(['S', 's'])?))?;
    let (expected, salt) = bytes.split_at_checked(function.length())?;
    (salt.is_empty() == unsalted.is_some()).then(|| Legacy::Digest {
        function,
        before: Vec::new(),
        after: salt.to_vec(),
        expected: expected.to_vec(),
    })
}

fn keyed(name: &str, key: &str, hash: &str) -> Option<Legacy> {
    let algorithm = match name {
        "hmac-sha1" => hmac::HMAC_SHA1_FOR_LEGACY_USE_ONLY,
        "hmac-sha224" => hmac::HMAC_SHA224,
        "hmac-sha256" => hmac::HMAC_SHA256,
        "hmac-sha384" => hmac::HMAC_SHA384,
        "hmac-sha512" => hmac::HMAC_SHA512,
        _ => return None,
    };
    let expected = decode_base64(hash)
        .filter(|hash| hash.len() == algorithm.digest_algorithm().output_len())?;
    Some(Legacy::Hmac { key: hmac::Key::new(algorithm, &decode_base64(key)?).into(), expected })
}

/// One character for the exponent of the rounds, 8 of salt, and the hash.
fn phpass(text: &str) -> Option<Legacy> {
    let (exponent, rest) = text.split_at_checked(1)?;
    let (salt, hash) = rest.split_at_checked(8)?;
    let rounds = 1_u32.checked_shl(CRYPT_ALPHABET.find(exponent)?.try_into().ok()?)?;
    let mut base64 = Specification::new();
    base64.symbols.push_str(CRYPT_ALPHABET);
    base64.bit_order = data_encoding::BitOrder::LeastSignificantFirst;
    let expected = base64.encoding().ok()?.decode(hash.as_bytes()).ok()?;
    Some(Legacy::Phpass { rounds, salt: salt.into(), expected })
}

impl Legacy {
    pub fn is_affordable(&self) -> bool {
        match self {
            Self::Phpass { rounds, .. } | Self::ShaCrypt { rounds, .. } => *rounds <= MAX_ROUNDS,
            Self::Digest { .. } | Self::Hmac { .. } | Self::Md5Crypt(_) => true,
        }
    }

    pub fn matches(&self, password: &[u8]) -> bool {
        match self {
            Self::Digest { function, before, after, expected } => {
                constant_time_eq(&function.of(&[before, password, after].concat()), expected)
            }
            Self::Hmac { key, expected } => hmac::verify(key, password, expected).is_ok(),
            Self::Phpass { rounds, salt, expected } => {
                let next = |before: &[u8]| {
                    Md5::new().chain_update(before).chain_update(password).finalize()
                };
                constant_time_eq(&(0..*rounds).fold(next(salt), |hash, _| next(&hash)), expected)
            }
            Self::Md5Crypt(text) if text.starts_with("$apr1$") => {
                crypt3_rs::crypt::apr1::verify(password, text)
            }
            Self::Md5Crypt(text) => crypt3_rs::crypt::md5::verify(password, text),
            Self::ShaCrypt { text, .. } => {
                ShaCrypt::default().verify_password(password, text.as_str()).is_ok()
            }
        }
    }
}
