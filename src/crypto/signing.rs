//! ES256 keys for access tokens.

use aws_lc_rs::{
    rand::SystemRandom,
    signature::{ECDSA_P256_SHA256_FIXED_SIGNING, EcdsaKeyPair, KeyPair},
};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jsonwebtoken::{Algorithm, Header};
use secrecy::zeroize::Zeroizing;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

use super::{
    CryptoError,
    verifier::{Signer, Verifier},
};

pub struct SigningKey {
    pub id: String,
    /// The public point, in base64url as a JWK has it.
    pub x: String,
    pub y: String,
    encoded_header: String,
    private: EcdsaKeyPair,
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

        let header = Header { kid: Some(id.clone()), ..Header::new(Algorithm::ES256) };
        let encoded_header =
            BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_vec(&header).map_err(|_| failed())?);
        Ok(Self { id, x, y, encoded_header, private: pair })
    }

    pub fn jwk(&self) -> Value {
        let Self { id, x, y, .. } = self;
        json!({ "kty": "EC", "crv": "P-256", "alg": "ES256", "use": "sig", "kid": id, "x": x, "y": y })
    }

    pub fn sign(&self, claims: &impl Serialize) -> Result<String, CryptoError> {
        self.sign_under(&self.encoded_header, claims)
    }

    /// The claims, if this key signed `token`.
    pub fn verify<T: DeserializeOwned>(&self, verifier: &Verifier, token: &str) -> Option<T> {
        verifier.claims(self, &self.encoded_header, token)
    }

    /// Not through the JWT library, which parses and checks the private key for every token.
    pub(super) fn sign_under(
        &self,
        encoded_header: &str,
        claims: &impl Serialize,
    ) -> Result<String, CryptoError> {
        let failed = || CryptoError("sign a token");
        let mut token = format!("{encoded_header}.");
        let claims = serde_json::to_vec(claims).map_err(|_| failed())?;
        BASE64_URL_SAFE_NO_PAD.encode_string(claims, &mut token);
        let signature =
            self.private.sign(&SystemRandom::new(), token.as_bytes()).map_err(|_| failed())?;
        token.push('.');
        BASE64_URL_SAFE_NO_PAD.encode_string(signature, &mut token);
        Ok(token)
    }
}

impl Signer for SigningKey {
    fn public_key(&self) -> (Algorithm, &[u8]) {
        (Algorithm::ES256, self.private.public_key().as_ref())
    }
}
