//! RS256 and ES256 keys for the tokens of OAuth clients, whose headers name their type.

use aws_lc_rs::{
    encoding::AsDer,
    rand::SystemRandom,
    rsa::{self, KeySize},
    signature::{KeyPair, RSA_PKCS1_SHA256},
};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use poem_openapi::Enum;
use secrecy::zeroize::Zeroizing;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

use super::{
    CryptoError, SigningKey,
    verifier::{Signer, Verifier},
};

/// How a token is signed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Enum)]
#[serde(rename_all = "UPPERCASE")]
#[oai(rename = "SigningAlgorithm", rename_all = "UPPERCASE")]
pub enum Algorithm {
    Rs256,
    Es256,
}

impl Algorithm {
    pub const ALL: [Self; 2] = [Self::Rs256, Self::Es256];

    pub fn name(self) -> &'static str {
        match self {
            Self::Rs256 => "RS256",
            Self::Es256 => "ES256",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|algorithm| algorithm.name() == name)
    }

    /// A new private key, as PKCS #8. One for RSA can take a second.
    pub fn generate_key(self) -> Result<Zeroizing<Vec<u8>>, CryptoError> {
        match self {
            Self::Es256 => SigningKey::generate(),
            Self::Rs256 => rsa::KeyPair::generate(KeySize::Rsa2048)
                .and_then(|pair| pair.as_der())
                .map(|document| Zeroizing::new(document.as_ref().to_vec()))
                .map_err(|_| CryptoError("generate a signing key")),
        }
    }
}

enum Pair {
    Rsa(rsa::KeyPair),
    Ec(Box<SigningKey>),
}

pub struct ProviderKey {
    pub id: String,
    pub algorithm: Algorithm,
    pair: Pair,
}

impl ProviderKey {
    pub fn from_pkcs8(id: String, algorithm: Algorithm, pkcs8: &[u8]) -> Result<Self, CryptoError> {
        let pair = match algorithm {
            Algorithm::Es256 => Pair::Ec(SigningKey::from_pkcs8(id.clone(), pkcs8)?.into()),
            Algorithm::Rs256 => Pair::Rsa(
                rsa::KeyPair::from_pkcs8(pkcs8).map_err(|_| CryptoError("load a signing key"))?,
            ),
        };
        Ok(Self { id, algorithm, pair })
    }

    pub fn jwk(&self) -> Value {
        let public = match &self.pair {
            Pair::Ec(key) => return key.jwk(),
            Pair::Rsa(pair) => pair.public_key(),
        };
        json!({
            "kty": "RSA",
            "alg": self.algorithm,
            "use": "sig",
            "kid": self.id,
            "n": BASE64_URL_SAFE_NO_PAD.encode(public.modulus().big_endian_without_leading_zero()),
            "e": BASE64_URL_SAFE_NO_PAD.encode(public.exponent().big_endian_without_leading_zero()),
        })
    }

    fn header(&self, typ: &'static str) -> String {
        let (alg, kid) = (self.algorithm.name(), &self.id);
        BASE64_URL_SAFE_NO_PAD.encode(format!(r#"{{"typ":"{typ}","alg":"{alg}","kid":"{kid}"}}"#))
    }

    pub fn sign(&self, typ: &'static str, claims: &impl Serialize) -> Result<String, CryptoError> {
        let pair = match &self.pair {
            Pair::Ec(key) => return key.sign_under(&self.header(typ), claims),
            Pair::Rsa(pair) => pair,
        };
        let failed = || CryptoError("sign a token");
        let claims = serde_json::to_vec(claims).map_err(|_| failed())?;
        let message = format!("{}.{}", self.header(typ), BASE64_URL_SAFE_NO_PAD.encode(claims));
        let mut signature = vec![0; pair.public_modulus_len()];
        pair.sign(&RSA_PKCS1_SHA256, &SystemRandom::new(), message.as_bytes(), &mut signature)
            .map_err(|_| failed())?;
        Ok(format!("{message}.{}", BASE64_URL_SAFE_NO_PAD.encode(signature)))
    }

    /// The claims, if this key signed `token` as one of the type `typ`.
    pub fn verify<T: DeserializeOwned>(
        &self,
        verifier: &Verifier,
        typ: &'static str,
        token: &str,
    ) -> Option<T> {
        verifier.claims(self, &self.header(typ), token)
    }
}

impl Signer for ProviderKey {
    fn public_key(&self) -> (jsonwebtoken::Algorithm, &[u8]) {
        match &self.pair {
            Pair::Ec(key) => key.public_key(),
            Pair::Rsa(pair) => (jsonwebtoken::Algorithm::RS256, pair.public_key().as_ref()),
        }
    }
}
