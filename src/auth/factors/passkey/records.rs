//! Passkeys on their way in or out.

use data_encoding::BASE64URL_NOPAD;
use uuid::Uuid;

use super::{MAX_NAME_LENGTH, MAX_PER_USER};
use crate::{
    auth::{
        Error, Passkey, Result, Tenant,
        factors::credential_json,
        instance::{settings::hostname, text::one_line},
    },
    clock::Timestamp,
    crypto::{cose, decode_base64},
    transfer::PasskeyRecord,
};

/// `held` are the passkeys that the user has so far.
pub fn from_record(
    tenant: &Tenant,
    user_id: Uuid,
    record: PasskeyRecord,
    held: &[Passkey],
) -> Result<Passkey> {
    let unusable = |problem| Error::invalid("a passkey", problem);
    let bytes =
        |text: &str, most| decode_base64(text).filter(|bytes| (1..=most).contains(&bytes.len()));
    let credential_id =
        bytes(&record.credential_id, 1023).ok_or_else(|| unusable("has no valid credential id"))?;
    let public_key = bytes(&record.public_key, 2048).filter(|key| cose::read(key).is_some());
    if held.len() >= MAX_PER_USER || held.iter().any(|key| key.credential_id == credential_id) {
        return Err(unusable("is there twice, or beyond the 20 that a user can have"));
    }
    let name = match record.name.trim() {
        "" => "Passkey".to_owned(),
        name if name.contains('\0') => one_line(name),
        name => name.to_owned(),
    };
    let transports =
        credential_json::plausible_transports(record.transports.iter().map(String::as_str));
    Ok(Passkey {
        application_id: tenant.application.id,
        id: tenant.new_id(),
        user_id,
        name: name.chars().take(MAX_NAME_LENGTH).collect(),
        credential_id,
        user_handle: bytes(&record.user_handle, 64)
            .ok_or_else(|| unusable("has no valid user handle"))?,
        rp_id: match record.rp_id {
            Some(id) => Some(hostname(&id).ok_or_else(|| unusable("has no valid rp_id"))?),
            None => None,
        },
        public_key: public_key
            .ok_or_else(|| unusable("has a key that is not a valid ES256, ES384 or RS256 one"))?,
        sign_count: record.sign_count.into(),
        transports: serde_json::Value::from(transports).to_string(),
        user_verified: record.user_verified,
        backed_up: record.backed_up,
        created_at: record.created_at.map_or_else(|| tenant.now(), Into::into),
        last_used_at: record.last_used_at.map(Into::into),
    })
}

pub fn to_record(key: Passkey) -> PasskeyRecord {
    PasskeyRecord {
        name: key.name,
        credential_id: BASE64URL_NOPAD.encode(&key.credential_id),
        user_handle: BASE64URL_NOPAD.encode(&key.user_handle),
        rp_id: key.rp_id,
        public_key: BASE64URL_NOPAD.encode(&key.public_key),
        sign_count: key.sign_count.try_into().unwrap_or(u32::MAX),
        transports: serde_json::from_str(&key.transports).unwrap_or_default(),
        user_verified: key.user_verified,
        backed_up: key.backed_up,
        created_at: Some(key.created_at.to_datetime()),
        last_used_at: key.last_used_at.map(Timestamp::to_datetime),
    }
}
