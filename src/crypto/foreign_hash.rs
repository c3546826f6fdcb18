//! Password hashes that other systems made.

use aws_lc_rs::{
    cipher::{AES_256, EncryptingKey, EncryptionContext, UnboundCipherKey},
    digest, pbkdf2,
};
use data_encoding::{BASE64_NOPAD, HEXLOWER_PERMISSIVE};

use super::constant_time_eq;

const MAX_BCRYPT_COST: u32 = 16;
const MAX_MEMORY_KIB: u64 = 256 * 1024;
/// Memory times passes.
const MAX_WORK_KIB: u64 = 4 * MAX_MEMORY_KIB;
const MAX_PBKDF2_ROUNDS: u64 = 10_000_000;
const MAX_TEXT_BYTES: usize = 1024;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum HashError {
    #[error("is not bcrypt, Argon2, PBKDF2 or scrypt in a form that we know")]
    Unknown,
    #[error("has parameters that would exhaust the server")]
    TooCostly,
}

/// A hash whose parameters are within our limits.
pub struct ForeignHash(Scheme);

enum Scheme {
    Bcrypt { text: String, of_sha256: bool },
    Derived { function: Function, salt: Vec<u8>, expected: Vec<u8> },
}

enum Function {
    Argon2(argon2::Algorithm, argon2::Version, argon2::Params),
    Pbkdf2(pbkdf2::Algorithm, std::num::NonZeroU32),
    Scrypt(scrypt::Params),
    /// The hash is the project's signer key, encrypted under the scrypt of the password.
    FirebaseScrypt {
        params: scrypt::Params,
        signer_key: Vec<u8>,
    },
}

/// Reads standard, URL-safe and passlib's base64, with or without padding.
pub fn decode_base64(text: &str) -> Option<Vec<u8>> {
    let standard = text.trim().trim_end_matches('=').replace(['-', '.'], "+").replace('_', "/");
    BASE64_NOPAD.decode(standard.as_bytes()).ok()
}

impl ForeignHash {
    pub fn parse(text: &str) -> Result<Self, HashError> {
        let hash = Some(text)
            .filter(|text| text.len() <= MAX_TEXT_BYTES)
            .and_then(read)
            .ok_or(HashError::Unknown)?;
        if hash.is_affordable() { Ok(Self(hash)) } else { Err(HashError::TooCostly) }
    }

    /// As the source did: the password is not normalised, and bcrypt reads its first 72 bytes.
    pub fn matches(&self, password: &[u8]) -> bool {
        match &self.0 {
            Scheme::Bcrypt { text, of_sha256: false } => {
                bcrypt::verify(password, text).unwrap_or(false)
            }
            Scheme::Bcrypt { text, of_sha256: true } => bcrypt::verify(
                HEXLOWER_PERMISSIVE.encode(digest::digest(&digest::SHA256, password).as_ref()),
                text,
            )
            .unwrap_or(false),
            Scheme::Derived { function, salt, expected } => function
                .derive(password, salt, expected.len())
                .is_some_and(|derived| constant_time_eq(&derived, expected)),
        }
    }
}

fn read(text: &str) -> Option<Scheme> {
    let bcrypt = |text: &str, of_sha256| {
        let is_bcrypt = ["$2a$", "$2b$", "$2y$"].iter().any(|tag| text.starts_with(tag))
            && text.parse::<bcrypt::HashParts>().is_ok();
        is_bcrypt.then(|| Scheme::Bcrypt { text: text.to_owned(), of_sha256 })
    };
    let (function, salt, expected) = match text.split('$').collect::<Vec<_>>()[..] {
        ["", "2a" | "2b" | "2y", ..] => return bcrypt(text, false),
        // Django puts its hasher's name in front.
        ["bcrypt", ..] => return bcrypt(text.strip_prefix("bcrypt$")?, false),
        ["bcrypt_sha256", ..] => return bcrypt(text.strip_prefix("bcrypt_sha256$")?, true),
        [
            "" | "argon2",
            variant @ ("argon2i" | "argon2d" | "argon2id"),
            ref version @ ..,
            settings,
            salt,
            hash,
        ] => {
            let version = match version {
                ["v=19"] => argon2::Version::V0x13,
                [] | ["v=16"] => argon2::Version::V0x10,
                _ => return None,
            };
            // With associated data or a key, which we do not use, it could never match.
            if settings.contains("data=") || settings.contains("keyid=") {
                return None;
            }
            let params = argon2::Params::new(
                number(settings, "m")?,
                number(settings, "t")?,
                number(settings, "p")?,
                None,
            )
            .ok()?;
            (
                Function::Argon2(variant.parse().ok()?, version, params),
                decode_base64(salt).filter(|salt| salt.len() >= 8)?,
                decode_base64(hash)?,
            )
        }
        ["", name, settings, salt, hash] if name.starts_with("pbkdf2") => {
            let rounds = settings.parse().ok().or_else(|| number(settings, "i"))?;
            (
                pbkdf2_with(name.strip_prefix("pbkdf2-").unwrap_or("sha1"), rounds)?,
                decode_base64(salt)?,
                decode_base64(hash)?,
            )
        }
        [name, rounds, salt, hash] if name.starts_with("pbkdf2_") => (
            pbkdf2_with(name.strip_prefix("pbkdf2_")?, rounds.parse().ok()?)?,
            salt.into(),
            decode_base64(hash)?,
        ),
        ["", "scrypt", settings, salt, hash] => (
            Function::Scrypt(scrypt_params(settings, "ln")?),
            decode_base64(salt)?,
            decode_base64(hash)?,
        ),
        ["scrypt", n, salt, r, p, hash] => {
            (scrypt_with(n, r, p)?, salt.into(), decode_base64(hash)?)
        }
        ["", "fbscrypt", settings, salt, hash] => {
            let signer_key = decode_base64(setting(settings, "sk")?)?;
            let salt =
                [decode_base64(salt)?, decode_base64(setting(settings, "ss").unwrap_or_default())?]
                    .concat();
            (
                Function::FirebaseScrypt { params: scrypt_params(settings, "n")?, signer_key },
                salt,
                decode_base64(hash)?,
            )
        }
        // Werkzeug.
        [method, salt, hash] => {
            let function = match method.split(':').collect::<Vec<_>>()[..] {
                ["pbkdf2", name, rounds] => pbkdf2_with(name, rounds.parse().ok()?)?,
                ["scrypt", n, r, p] => scrypt_with(n, r, p)?,
                _ => return None,
            };
            (function, salt.into(), HEXLOWER_PERMISSIVE.decode(hash.as_bytes()).ok()?)
        }
        _ => return None,
    };
    // A very short hash would match wrong passwords.
    (16..=256).contains(&expected.len()).then_some(Scheme::Derived { function, salt, expected })
}

fn setting<'a>(settings: &'a str, name: &str) -> Option<&'a str> {
    let mut values =
        settings.split(',').filter_map(|pair| pair.strip_prefix(name)?.strip_prefix('='));
    values.next().filter(|_| values.next().is_none())
}

fn number(settings: &str, name: &str) -> Option<u32> {
    setting(settings, name)?.parse().ok()
}

fn pbkdf2_with(digest: &str, rounds: u32) -> Option<Function> {
    let algorithm = match digest {
        "sha1" => pbkdf2::PBKDF2_HMAC_SHA1,
        "sha256" => pbkdf2::PBKDF2_HMAC_SHA256,
        "sha512" => pbkdf2::PBKDF2_HMAC_SHA512,
        _ => return None,
    };
    Some(Function::Pbkdf2(algorithm, rounds.try_into().ok()?))
}

fn scrypt_params(settings: &str, exponent: &str) -> Option<scrypt::Params> {
    scrypt::Params::new(
        number(settings, exponent)?.try_into().ok()?,
        number(settings, "r")?,
        number(settings, "p")?,
    )
    .ok()
}

fn scrypt_with(n: &str, r: &str, p: &str) -> Option<Function> {
    let exponent = n.parse::<u64>().ok().filter(|n| n.is_power_of_two())?.ilog2();
    scrypt_params(&format!("ln={exponent},r={r},p={p}"), "ln").map(Function::Scrypt)
}

impl Scheme {
    fn is_affordable(&self) -> bool {
        let fits = |memory_kib: u64, passes: u32| {
            memory_kib <= MAX_MEMORY_KIB && memory_kib * u64::from(passes) <= MAX_WORK_KIB
        };
        match self {
            Self::Bcrypt { text, .. } => text
                .parse::<bcrypt::HashParts>()
                .is_ok_and(|parts| (4..=MAX_BCRYPT_COST).contains(&parts.get_cost())),
            Self::Derived { function: Function::Argon2(_, _, params), .. } => {
                fits(params.m_cost().into(), params.t_cost())
            }
            Self::Derived { function: Function::Pbkdf2(_, rounds), expected, .. } => {
                u64::from(rounds.get()) * expected.len().div_ceil(32) as u64 <= MAX_PBKDF2_ROUNDS
            }
            Self::Derived {
                function: Function::Scrypt(params) | Function::FirebaseScrypt { params, .. },
                ..
            } => {
                let blocks =
                    params.n().saturating_add(params.p().into()).saturating_mul(params.r().into());
                fits((blocks / 8).saturating_sub(64).max(1), params.p())
            }
        }
    }
}

impl Function {
    fn derive(&self, password: &[u8], salt: &[u8], length: usize) -> Option<Vec<u8>> {
        let mut output = vec![0; length];
        match self {
            Self::Argon2(variant, version, params) => {
                argon2::Argon2::new(*variant, *version, params.clone())
                    .hash_password_into(password, salt, &mut output)
                    .ok()?;
            }
            Self::Pbkdf2(algorithm, rounds) => {
                pbkdf2::derive(*algorithm, *rounds, salt, password, &mut output)
            }
            Self::Scrypt(params) => scrypt::scrypt(password, salt, params, &mut output).ok()?,
            Self::FirebaseScrypt { params, signer_key } => {
                let key = Self::Scrypt(*params).derive(password, salt, 32)?;
                output.clone_from(signer_key);
                let cipher =
                    EncryptingKey::ctr(UnboundCipherKey::new(&AES_256, &key).ok()?).ok()?;
                cipher
                    .less_safe_encrypt(&mut output, EncryptionContext::Iv128([0; 16].into()))
                    .ok()?;
            }
        }
        Some(output)
    }
}
