//! ES256 keys for access tokens.

use aws_lc_rs::signature::{ECDSA_P256_SHA256_FIXED_SIGNING, EcdsaKeyPair, KeyPair};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jsonwebtoken::{Algorithm, DecodingKey, EncodingKey, Header, Validation};
use secrecy::zeroize::Zeroizing;
use serde::{Serialize, de::DeserializeOwned};

use super::CryptoError;

pub struct SigningKey {
    pub id: String,
    /// The public point, in base64url as a JWK has it.
    pub x: String,
    pub y: String,
    header: Header,
    encoded_header: String,
    private: EncodingKey,
    public: DecodingKey,
    validation: Validation,
}

impl SigningKey {
    /// A new private key, as PKCS #8.
    pub fn generate() -> Result<Zeroizing<Vec<u8>>, CryptoError> {
        EcdsaKeyPair::generate(&ECDSA_P256_SHA256_FIXED_SIGNING)
            .and_then(|pair| pair.to_pkcs8v1())
            .map(|document| Zeroizing::new(document.as_ref().to_vec()))
            .map_err(|_| CryptoError("generate a signing key"))
    }

    pub fn from_pkcs8(id: String, pkcs8: &[u8]) -> Result<Self, CryptoError> {
        let failed = || CryptoError("load a signing key");
        let pair = EcdsaKeyPair::from_pkcs8(&ECDSA_P256_SHA256_FIXED_SIGNING, pkcs8)
            .map_err(|_| failed())?;
        let point = pair.public_key().as_ref();
        let coordinate = |range| point.get(range).map(|bytes| BASE64_URL_SAFE_NO_PAD.encode(bytes));
        let (x, y) = coordinate(1..33).zip(coordinate(33..65)).ok_or_else(failed)?;

        // The library would judge times by the system clock; the caller checks claims instead.
        let mut validation = Validation::new(Algorithm::ES256);
        validation.required_spec_claims.clear();
        validation.validate_exp = false;
        validation.validate_aud = false;

        let (private, public) = (EncodingKey::from_ec_der(pkcs8), DecodingKey::from_ec_der(point));
        let header = Header { kid: Some(id.clone()), ..Header::new(Algorithm::ES256) };
        let encoded_header =
            BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_vec(&header).map_err(|_| failed())?);
        Ok(Self { id, x, y, header, encoded_header, private, public, validation })
    }

    pub fn sign(&self, claims: &impl Serialize) -> Result<String, CryptoError> {
        jsonwebtoken::encode(&self.header, claims, &self.private)
            .map_err(|_| CryptoError("sign a token"))
    }

    /// The claims, if one of `keys` signed `token`.
    pub fn verify<'a, T: DeserializeOwned>(
        mut keys: impl Iterator<Item = &'a Self>,
        token: &str,
    ) -> Option<T> {
        // Matching our own header as text means that no JSON is parsed before the signature is checked.
        let (header, _) = token.split_once('.')?;
        let key = keys.find(|key| key.encoded_header == header)?;
        jsonwebtoken::decode(token, &key.public, &key.validation).ok().map(|data| data.claims)
    }
}
