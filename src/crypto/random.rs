//! Unguessable values, from a cryptographic generator seeded by the operating system.

use rand::{Rng, seq::IndexedRandom};

use super::Secret;

const ALPHANUMERIC: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

pub fn bytes<const N: usize>() -> [u8; N] {
    let mut bytes = [0; N];
    rand::rng().fill_bytes(&mut bytes);
    bytes
}

pub fn text(alphabet: &[u8], length: usize) -> String {
    let mut rng = rand::rng();
    (0..length).filter_map(|_| alphabet.choose(&mut rng)).map(|&byte| char::from(byte)).collect()
}

pub fn alphanumeric(length: usize) -> String {
    text(ALPHANUMERIC, length)
}

/// 256 random bits behind `prefix`. Letters and digits only, so mail programs and a double click
/// take the whole token.
pub fn token(prefix: &str) -> Secret {
    format!("{prefix}{}", alphanumeric(43)).into()
}

/// Six digits, to be mailed or texted.
pub fn code() -> Secret {
    text(b"0123456789", 6).into()
}
