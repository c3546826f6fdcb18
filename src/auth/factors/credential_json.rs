//! A browser's answer as clients really send it, put into the one form that the library reads.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use serde::de::DeserializeOwned;
use serde_cbor_2::Value as Cbor;
use serde_json::Value;

use crate::{
    auth::{Error, Result},
    crypto::decode_base64,
};

const BINARY_FIELDS: [&str; 6] = [
    "/rawId",
    "/response/clientDataJSON",
    "/response/attestationObject",
    "/response/authenticatorData",
    "/response/signature",
    "/response/userHandle",
];
const MAX_TRANSPORTS: usize = 8;
const MAX_TRANSPORT_LENGTH: usize = 32;
/// In the authenticator data, after the hash of the RP ID.
const FLAGS_POSITION: usize = 32;
const USER_PRESENT: u8 = 1;

pub fn read<T: DeserializeOwned>(mut credential: Value) -> Result<T> {
    if let Some(fields) = credential.as_object_mut() {
        // Nothing is decided by these unsigned results, and clients give them many shapes.
        fields.retain(|name, _| !matches!(name.as_str(), "clientExtensionResults" | "extensions"));
        if let Some(Value::Object(response)) = fields.get_mut("response") {
            // Some front ends send an unencoded user handle, which arrives as `{}`.
            response.retain(|name, value| name != "userHandle" || value.is_string());
            response.shift_remove("transports");
        }
    }
    // Some password managers and native apps write base64 with padding, or in its other alphabet.
    for path in BINARY_FIELDS {
        if let Some(Value::String(text)) = credential.pointer_mut(path)
            && let Some(bytes) = decode_base64(text)
        {
            *text = BASE64_URL_SAFE_NO_PAD.encode(bytes);
        }
    }
    crate::json::read(credential).map_err(|bad| {
        let problem =
            format!("is not a WebAuthn credential in JSON: {} {}", bad.field, bad.problem);
        Error::invalid("response", problem)
    })
}

/// Where `toJSON` has them, or beside `response`, where some libraries do.
pub fn transports(credential: &Value) -> Vec<String> {
    let list = credential.pointer("/response/transports").or(credential.get("transports"));
    let names = list.and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str);
    plausible_transports(names)
}

/// The standard has names that we do not know kept too, since it keeps gaining new ones.
pub fn plausible_transports<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut kept = Vec::<String>::new();
    for name in names {
        let is_name = (1..=MAX_TRANSPORT_LENGTH).contains(&name.len())
            && name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-');
        if is_name && kept.len() < MAX_TRANSPORTS && !kept.iter().any(|known| known == name) {
            kept.push(name.to_owned());
        }
    }
    kept
}

/// In a conditional creation nobody touches the authenticator. The standard then skips the check of
/// user presence, and the library cannot. So we set the flag, and drop the attestation that signed
/// the old one: we ask for none, and a browser may drop it too.
pub fn as_if_present(attestation_object: &[u8]) -> Option<Vec<u8>> {
    let key = |name: &str| Cbor::Text(name.to_owned());
    let Cbor::Map(mut fields) = serde_cbor_2::from_slice(attestation_object).ok()? else {
        return None;
    };
    let Some(Cbor::Bytes(data)) = fields.get_mut(&key("authData")) else { return None };
    *data.get_mut(FLAGS_POSITION)? |= USER_PRESENT;
    fields.insert(key("fmt"), key("none"));
    fields.insert(key("attStmt"), Cbor::Map(Default::default()));
    serde_cbor_2::to_vec(&Cbor::Map(fields)).ok()
}
