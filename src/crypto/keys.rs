//! Keyed hashes and authenticated encryption under one 256-bit key.

use aws_lc_rs::{
    aead::{AES_256_GCM_SIV, Aad, LessSafeKey, NONCE_LEN, Nonce, UnboundKey},
    hkdf, hmac,
};
use secrecy::zeroize::Zeroizing;
use serde::{Serialize, de::DeserializeOwned};
use subtle::ConstantTimeEq;

use super::{CryptoError, random};

pub type Digest = Vec<u8>;

/// First byte of every sealed value, so that the format can change.
const SEAL_FORMAT: u8 = 1;

pub struct DataKey {
    // GCM-SIV, since one key seals an unbounded number of rows under random nonces.
    cipher: LessSafeKey,
    mac: hmac::Key,
}

impl DataKey {
    pub fn derive(material: &[u8]) -> Result<Self, CryptoError> {
        let failed = |_| CryptoError("derive a key");
        let root = hkdf::Salt::new(hkdf::HKDF_SHA256, b"keyward").extract(material);
        let cipher: UnboundKey = root.expand(&[b"seal"], &AES_256_GCM_SIV).map_err(failed)?.into();
        let mac = root.expand(&[b"digest"], hmac::HMAC_SHA256).map_err(failed)?.into();
        Ok(Self { cipher: LessSafeKey::new(cipher), mac })
    }

    /// HMAC-SHA-256. `purpose` keeps a digest made for one use from passing for another.
    pub fn digest(&self, purpose: &str, value: &[u8]) -> Digest {
        hmac::sign(&self.mac, &label(purpose, value)).as_ref().to_vec()
    }

    /// Encrypts `plaintext` so that it opens only for the same `purpose` and `row`.
    pub fn seal(
        &self,
        purpose: &str,
        row: &[u8],
        plaintext: &[u8],
    ) -> Result<Vec<u8>, CryptoError> {
        let nonce = random::bytes::<NONCE_LEN>();
        let mut body = plaintext.to_vec();
        self.cipher
            .seal_in_place_append_tag(
                Nonce::assume_unique_for_key(nonce),
                Aad::from(label(purpose, row)),
                &mut body,
            )
            .map_err(|_| CryptoError("encrypt a value"))?;
        Ok([&[SEAL_FORMAT][..], &nonce, &body].concat())
    }

    pub fn open(
        &self,
        purpose: &str,
        row: &[u8],
        sealed: &[u8],
    ) -> Result<Zeroizing<Vec<u8>>, CryptoError> {
        let failed = || CryptoError("decrypt a stored value");
        let rest = sealed.strip_prefix(&[SEAL_FORMAT]).ok_or_else(failed)?;
        let (nonce, body) = rest.split_first_chunk::<NONCE_LEN>().ok_or_else(failed)?;
        let mut body = Zeroizing::new(body.to_vec());
        let nonce = Nonce::assume_unique_for_key(*nonce);
        let aad = Aad::from(label(purpose, row));
        let length = self.cipher.open_in_place(nonce, aad, &mut body).map_err(|_| failed())?.len();
        body.truncate(length);
        Ok(body)
    }

    pub fn seal_json(
        &self,
        purpose: &str,
        row: &[u8],
        value: &impl Serialize,
    ) -> Result<Vec<u8>, CryptoError> {
        let json = serde_json::to_vec(value).map_err(|_| CryptoError("encode a value"))?;
        self.seal(purpose, row, &Zeroizing::new(json))
    }

    pub fn open_json<T: DeserializeOwned>(
        &self,
        purpose: &str,
        row: &[u8],
        sealed: &[u8],
    ) -> Result<T, CryptoError> {
        serde_json::from_slice(&self.open(purpose, row, sealed)?)
            .map_err(|_| CryptoError("decode a stored value"))
    }
}

/// Purposes are constants without NUL, so the separator makes the pair unambiguous.
fn label(purpose: &str, value: &[u8]) -> Vec<u8> {
    [purpose.as_bytes(), &[0], value].concat()
}

pub fn constant_time_eq(left: &[u8], right: &[u8]) -> bool {
    left.ct_eq(right).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sealed_value_opens_only_with_its_key_purpose_and_row() {
        let key = DataKey::derive(b"one").unwrap();
        let sealed = key.seal("totp", b"row", b"text").unwrap();
        assert_eq!(*key.open("totp", b"row", &sealed).unwrap(), b"text");
        assert!(key.open("totp", b"other row", &sealed).is_err());
        assert!(key.open("mail", b"row", &sealed).is_err());
        assert!(DataKey::derive(b"two").unwrap().open("totp", b"row", &sealed).is_err());
        for length in 0..sealed.len() {
            assert!(key.open("totp", b"row", &sealed[..length]).is_err());
        }
    }
}
