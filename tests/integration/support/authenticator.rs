//! A software authenticator and the browser in front of it. Tests set what real ones vary in.

use aws_lc_rs::{
    digest::{SHA256, digest},
    rand::SystemRandom,
    signature::{ECDSA_P256_SHA256_ASN1_SIGNING, EcdsaKeyPair, KeyPair},
};
use data_encoding::BASE64URL_NOPAD;

use super::{Value, independent::base64url, json, merged, text};

pub const ORIGIN: &str = "https://app.example.com";

pub fn passkey_settings() -> Value {
    json!({ "webauthn_rp_id": "example.com", "webauthn_origins": [ORIGIN] })
}

pub struct Authenticator {
    pub origin: String,
    /// Added to the client data, as for a page in a frame.
    pub client_data: Value,
    pub is_touched: bool,
    pub verifies_user: bool,
    /// A synced passkey sets the backup flags and keeps its counter at 0.
    pub synced: bool,
    pub counter: u32,
    pub user_handle: Value,
    pub credential_id: Vec<u8>,
    key: EcdsaKeyPair,
}

impl Authenticator {
    pub fn new() -> Self {
        Self {
            origin: ORIGIN.to_owned(),
            client_data: json!({}),
            is_touched: true,
            verifies_user: true,
            synced: false,
            counter: 0,
            user_handle: Value::Null,
            credential_id: uuid::Uuid::new_v4().as_bytes().to_vec(),
            key: EcdsaKeyPair::generate(&ECDSA_P256_SHA256_ASN1_SIGNING).unwrap(),
        }
    }

    /// All that [`Self::restore`] needs to sign as this one would.
    pub fn save(&self) -> Value {
        let key = self.key.to_pkcs8v1().unwrap();
        json!([
            BASE64URL_NOPAD.encode(key.as_ref()),
            BASE64URL_NOPAD.encode(&self.credential_id),
            self.user_handle
        ])
    }

    pub fn restore(saved: &Value) -> Self {
        let bytes = |index: usize| base64url(&text(&saved[index]));
        let key = EcdsaKeyPair::from_pkcs8(&ECDSA_P256_SHA256_ASN1_SIGNING, &bytes(0)).unwrap();
        Self { key, credential_id: bytes(1), user_handle: saved[2].clone(), ..Self::new() }
    }

    pub fn without_pin() -> Self {
        Self { verifies_user: false, ..Self::new() }
    }

    /// The CBOR map {kty: EC2, alg: ES256, crv: P-256, x, y}.
    pub fn cose_key(&self) -> Vec<u8> {
        let point = self.key.public_key().as_ref();
        [
            &[0xa5, 1, 2, 3, 0x26, 0x20, 1, 0x21, 0x58, 32],
            &point[1..33],
            &[0x22, 0x58, 32],
            &point[33..],
        ]
        .concat()
    }

    pub fn create(&mut self, options: &Value) -> Value {
        self.user_handle = options["user"]["id"].clone();
        let id_length = u16::try_from(self.credential_id.len()).unwrap().to_be_bytes();
        let mut data = self.authenticator_data(&options["rp"]["id"], 0x40);
        data.extend([&[0; 16][..], &id_length, &self.credential_id, &self.cose_key()].concat());
        let cbor_head = b"\xa3\x63fmt\x64none\x67attStmt\xa0\x68authData\x58";
        let attestation = [&cbor_head[..], &[u8::try_from(data.len()).unwrap()], &data].concat();
        self.credential(json!({
            "clientDataJSON": BASE64URL_NOPAD.encode(&self.client_data("webauthn.create", options)),
            "attestationObject": BASE64URL_NOPAD.encode(&attestation),
            "transports": ["internal", "smoke-signal"],
        }))
    }

    pub fn get(&mut self, options: &Value) -> Value {
        self.counter += u32::from(!self.synced);
        let data = self.authenticator_data(&options["rpId"], 0);
        let client_data = self.client_data("webauthn.get", options);
        let signed = [&data, digest(&SHA256, &client_data).as_ref()].concat();
        self.credential(json!({
            "clientDataJSON": BASE64URL_NOPAD.encode(&client_data),
            "authenticatorData": BASE64URL_NOPAD.encode(&data),
            "signature": BASE64URL_NOPAD.encode(self.key.sign(&SystemRandom::new(), &signed).unwrap().as_ref()),
            "userHandle": self.user_handle,
        }))
    }

    fn authenticator_data(&self, rp_id: &Value, more_flags: u8) -> Vec<u8> {
        let flags = u8::from(self.is_touched)
            | more_flags
            | if self.verifies_user { 0x04 } else { 0 }
            | if self.synced { 0x18 } else { 0 };
        [digest(&SHA256, text(rp_id).as_bytes()).as_ref(), &[flags], &self.counter.to_be_bytes()]
            .concat()
    }

    fn client_data(&self, kind: &str, options: &Value) -> Vec<u8> {
        let data =
            json!({ "type": kind, "challenge": options["challenge"], "origin": self.origin });
        merged(data, self.client_data.clone()).to_string().into_bytes()
    }

    fn credential(&self, response: Value) -> Value {
        let id = BASE64URL_NOPAD.encode(&self.credential_id);
        json!({ "id": id, "rawId": id, "type": "public-key", "response": response, "clientExtensionResults": {} })
    }
}
