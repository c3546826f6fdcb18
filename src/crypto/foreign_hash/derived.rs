//! Hashes by Argon2, PBKDF2 and scrypt, in each system's spelling.

use aws_lc_rs::{
    cipher::{AES_256, EncryptingKey, EncryptionContext, UnboundCipherKey},
    pbkdf2,
};
use data_encoding::HEXLOWER_PERMISSIVE;
use unicode_normalization::UnicodeNormalization;

use super::decode_base64;
use crate::crypto::constant_time_eq;

const MAX_MEMORY_KIB: u64 = 256 * 1024;
/// Memory times passes.
const MAX_WORK_KIB: u64 = 4 * MAX_MEMORY_KIB;
const MAX_PBKDF2_ROUNDS: u64 = 10_000_000;
const STRONG_PBKDF2_ROUNDS: u32 = 100_000;

pub(super) struct Derived {
    function: Function,
    salt: Vec<u8>,
    expected: Vec<u8>,
}

enum Function {
    Argon2(argon2::Algorithm, argon2::Version, argon2::Params),
    Pbkdf2(pbkdf2::Algorithm, std::num::NonZeroU32),
    Scrypt(scrypt::Params),
    /// Of the password in NFKC.
    NormalizingScrypt(scrypt::Params),
    /// The hash is the project's signer key, encrypted under the scrypt of the password.
    FirebaseScrypt {
        params: scrypt::Params,
        signer_key: Vec<u8>,
    },
}

pub(super) fn read(text: &str) -> Option<Derived> {
    let (function, salt, expected) = match text.split('$').collect::<Vec<_>>()[..] {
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
        [whole] if whole.contains(':') => return better_auth(whole),
        [whole] => return asp_net(&decode_base64(whole)?),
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
    Derived::new(function, salt, expected)
}

/// The salt is the hex text itself.
fn better_auth(text: &str) -> Option<Derived> {
    let (salt, hash) =
        text.split_once(':').filter(|(salt, hash)| (salt.len(), hash.len()) == (32, 128))?;
    let function = Function::NormalizingScrypt(scrypt::Params::new(14, 16, 1).ok()?);
    Derived::new(function, salt.into(), HEXLOWER_PERMISSIVE.decode(hash.as_bytes()).ok()?)
}

/// ASP.NET Identity's versions 2 and 3, which the first byte tells apart.
fn asp_net(bytes: &[u8]) -> Option<Derived> {
    let (function, salt_length, rest) = match bytes {
        [0, rest @ ..] if rest.len() == 48 => (pbkdf2_with("sha1", 1000)?, 16, rest),
        [1, 0, 0, 0, digest, a, b, c, d, 0, 0, 0, salt_length, rest @ ..] => {
            let digest = ["sha1", "sha256", "sha512"].get(usize::from(*digest))?;
            (pbkdf2_with(digest, u32::from_be_bytes([*a, *b, *c, *d]))?, *salt_length, rest)
        }
        _ => return None,
    };
    let (salt, hash) = rest.split_at_checked(salt_length.into())?;
    Derived::new(function, salt.to_vec(), hash.to_vec())
}

pub(super) fn setting<'a>(settings: &'a str, name: &str) -> Option<&'a str> {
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

impl Derived {
    /// A very short hash would match wrong passwords.
    fn new(function: Function, salt: Vec<u8>, expected: Vec<u8>) -> Option<Self> {
        (16..=256).contains(&expected.len()).then_some(Self { function, salt, expected })
    }

    pub fn matches(&self, password: &[u8]) -> bool {
        let derived = self.function.derive(password, &self.salt, self.expected.len());
        derived.is_some_and(|derived| constant_time_eq(&derived, &self.expected))
    }

    pub fn is_weak(&self) -> bool {
        matches!(self.function, Function::Pbkdf2(_, rounds) if rounds.get() < STRONG_PBKDF2_ROUNDS)
    }

    pub fn is_affordable(&self) -> bool {
        let fits = |memory_kib: u64, passes: u32| {
            memory_kib <= MAX_MEMORY_KIB && memory_kib * u64::from(passes) <= MAX_WORK_KIB
        };
        match &self.function {
            Function::Argon2(_, _, params) => fits(params.m_cost().into(), params.t_cost()),
            Function::Pbkdf2(_, rounds) => {
                u64::from(rounds.get()) * self.expected.len().div_ceil(32) as u64
                    <= MAX_PBKDF2_ROUNDS
            }
            Function::Scrypt(params)
            | Function::NormalizingScrypt(params)
            | Function::FirebaseScrypt { params, .. } => {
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
            Self::NormalizingScrypt(params) => {
                let normalized: String = str::from_utf8(password).ok()?.nfkc().collect();
                return Self::Scrypt(*params).derive(normalized.as_bytes(), salt, length);
            }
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
