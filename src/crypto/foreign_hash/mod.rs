//! Password hashes that other systems made.

mod derived;
mod legacy;

use aws_lc_rs::{digest, hmac};
use data_encoding::{BASE64, BASE64_NOPAD, HEXLOWER};

use self::{derived::Derived, legacy::Legacy};

const MAX_BCRYPT_COST: u32 = 16;
const MAX_TEXT_BYTES: usize = 1024;
/// What LDAP servers and Spring put before a hash that says its kind itself.
const LABELS: [&str; 4] = ["{crypt}", "{bcrypt}", "{argon2}", "{blf-crypt}"];

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum HashError {
    /// With what it looks like, in words that quote none of it.
    #[error("{0}")]
    Unknown(&'static str),
    #[error("has parameters that would exhaust the server")]
    TooCostly,
}

/// A hash whose parameters are within our limits.
pub struct ForeignHash {
    scheme: Scheme,
    framing: Framing,
}

enum Scheme {
    Bcrypt { text: String, of: Prehash },
    Derived(Derived),
    Legacy(Legacy),
}

enum Prehash {
    None,
    Django,
    WordPress,
}

/// What the source did to a password before hashing it. It is written
/// `$salted$before=…,after=…,encoding=…$` before the hash, with the salts in base64.
#[derive(Default)]
struct Framing {
    before: Vec<u8>,
    after: Vec<u8>,
    encoding: Encoding,
}

#[derive(Clone, Copy, Default)]
enum Encoding {
    #[default]
    Utf8,
    Utf16,
    Latin1,
}

/// Reads standard, URL-safe and passlib's base64, with or without padding.
pub fn decode_base64(text: &str) -> Option<Vec<u8>> {
    let standard = text.trim().trim_end_matches('=').replace(['-', '.'], "+").replace('_', "/");
    BASE64_NOPAD.decode(standard.as_bytes()).ok()
}

impl Framing {
    /// With the rest of the text.
    fn read(text: &str) -> Option<(Self, &str)> {
        let Some(rest) = text.strip_prefix("$salted$") else {
            return Some((Self::default(), text));
        };
        let (settings, rest) = rest.split_once('$')?;
        let salt = |name| decode_base64(derived::setting(settings, name).unwrap_or_default());
        let encoding = match derived::setting(settings, "encoding") {
            None | Some("utf8") => Encoding::Utf8,
            Some("utf16le" | "ucs2") => Encoding::Utf16,
            Some("latin1" | "binary" | "ascii") => Encoding::Latin1,
            Some(_) => return None,
        };
        Some((Self { before: salt("before")?, after: salt("after")?, encoding }, rest))
    }

    fn around(&self, password: &str) -> Vec<u8> {
        let units = password.encode_utf16().map(u16::to_le_bytes);
        let encoded: Vec<u8> = match self.encoding {
            Encoding::Utf8 => password.into(),
            Encoding::Utf16 => units.flatten().collect(),
            Encoding::Latin1 => units.map(|[low, _]| low).collect(),
        };
        [&self.before[..], &encoded, &self.after].concat()
    }
}

impl Scheme {
    fn read(text: &str) -> Option<Self> {
        let unlabelled = LABELS.iter().find_map(|label| {
            let (start, rest) = text.split_at_checked(label.len())?;
            start.eq_ignore_ascii_case(label).then_some(rest)
        });
        let text = unlabelled.unwrap_or(text);
        let prefixes = [
            ("bcrypt$", Prehash::None),
            ("bcrypt_sha256$", Prehash::Django),
            ("$wp", Prehash::WordPress),
            ("", Prehash::None),
        ];
        let bcrypt = prefixes.into_iter().find_map(|(prefix, of)| {
            let text = text.strip_prefix(prefix)?;
            let is_bcrypt = ["$2a$", "$2b$", "$2y$"].iter().any(|tag| text.starts_with(tag))
                && text.parse::<bcrypt::HashParts>().is_ok();
            is_bcrypt.then(|| Self::Bcrypt { text: text.to_owned(), of })
        });
        bcrypt
            .or_else(|| derived::read(text).map(Self::Derived))
            .or_else(|| legacy::read(text).map(Self::Legacy))
    }

    fn is_affordable(&self) -> bool {
        match self {
            Self::Bcrypt { text, .. } => text
                .parse::<bcrypt::HashParts>()
                .is_ok_and(|parts| (4..=MAX_BCRYPT_COST).contains(&parts.get_cost())),
            Self::Derived(hash) => hash.is_affordable(),
            Self::Legacy(hash) => hash.is_affordable(),
        }
    }

    fn matches(&self, password: &[u8]) -> bool {
        match self {
            Self::Bcrypt { text, of } => bcrypt::verify(of.apply(password), text).unwrap_or(false),
            Self::Derived(hash) => hash.matches(password),
            Self::Legacy(hash) => hash.matches(password),
        }
    }
}

impl Prehash {
    fn apply(&self, password: &[u8]) -> Vec<u8> {
        match self {
            Self::None => password.to_vec(),
            Self::Django => {
                HEXLOWER.encode(digest::digest(&digest::SHA256, password).as_ref()).into()
            }
            Self::WordPress => {
                let key = hmac::Key::new(hmac::HMAC_SHA384, b"wp-sha384");
                BASE64.encode(hmac::sign(&key, password).as_ref()).into()
            }
        }
    }
}

impl ForeignHash {
    pub fn parse(text: &str) -> Result<Self, HashError> {
        let read = |text| {
            let (framing, rest) = Framing::read(text)?;
            Some(Self { framing, scheme: Scheme::read(rest)? })
        };
        let hash = Some(text).filter(|text| text.len() <= MAX_TEXT_BYTES).and_then(read);
        let hash = hash.ok_or_else(|| HashError::Unknown(likeness(text)))?;
        if hash.scheme.is_affordable() { Ok(hash) } else { Err(HashError::TooCostly) }
    }

    /// Whether a copy of it would let someone try passwords much faster than one of ours.
    pub fn is_weak(&self) -> bool {
        match &self.scheme {
            Scheme::Bcrypt { .. } => false,
            Scheme::Derived(hash) => hash.is_weak(),
            Scheme::Legacy(_) => true,
        }
    }

    /// As the source did: most do not normalise the password, and bcrypt reads its first 72 bytes.
    pub fn matches(&self, password: &str) -> bool {
        let is_right = |password: &str| self.scheme.matches(&self.framing.around(password));
        // WordPress's forms hash a password with a backslash before each quote and backslash.
        let may_be_slashed = password.contains(['\\', '\'', '"'])
            && matches!(
                self.scheme,
                Scheme::Bcrypt { of: Prehash::WordPress, .. }
                    | Scheme::Legacy(Legacy::Phpass { .. })
            );
        let slashed = || password.replace('\\', "\\\\").replace('\'', "\\'").replace('"', "\\\"");
        is_right(password) || (may_be_slashed && is_right(&slashed()))
    }
}

fn likeness(text: &str) -> &'static str {
    const BY_PREFIX: [(&str, &str); 14] = [
        ("$y$", "is yescrypt, which is not supported"),
        ("$gy$", "is gost-yescrypt, which is not supported"),
        ("$7$", "is scrypt in the form of crypt(3), which is not supported"),
        ("$S$", "is Drupal 7's, which is not supported"),
        ("$sha1$", "is NetBSD's sha1crypt, which is not supported"),
        ("$md5", "is Sun's MD5 crypt, which is not supported"),
        ("{SASL}", "is only a pointer to a SASL service"),
        ("{PBKDF2", "is a directory's own form of PBKDF2, which is not supported"),
        ("$hmac-", "is an HMAC that is damaged, or not of SHA-1 or SHA-2"),
        ("$2", "is bcrypt, but damaged or of a version that is not supported"),
        ("$argon2", "is Argon2, but damaged or with parameters that are not supported"),
        ("pbkdf2", "is PBKDF2, but damaged or with parameters that are not supported"),
        ("$pbkdf2", "is PBKDF2, but damaged or with parameters that are not supported"),
        ("$scrypt", "is scrypt, but damaged or with parameters that are not supported"),
    ];
    if let Some((_, words)) = BY_PREFIX.iter().find(|(prefix, _)| text.starts_with(prefix)) {
        return words;
    }
    let is_hex = text.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_crypt_text =
        text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"./".contains(&byte));
    match text.len() {
        32 if is_hex => "looks like a bare MD5; if it has no salt, map its column to password_md5",
        40 if is_hex => {
            "looks like a bare SHA-1; if it has no salt, map its column to password_sha1"
        }
        64 if is_hex => {
            "looks like a bare SHA-256; if it has no salt, map its column to password_sha256"
        }
        128 if is_hex => {
            "looks like a bare SHA-512; if it has no salt, map its column to password_sha512"
        }
        13 if is_crypt_text => "looks like DES crypt, which is not supported",
        _ if text.starts_with(['$', '{']) || text.len() > 40 => {
            "is of a kind that we do not know, or damaged"
        }
        _ => "looks like no hash; if it is the password itself, map its column to password_plain",
    }
}
