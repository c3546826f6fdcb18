//! Secrets, and the headers that they sign.

use aws_lc_rs::hmac;
use base64::{Engine, prelude::BASE64_STANDARD};
use reqwest::header::{HeaderMap, HeaderName};
use uuid::Uuid;

use crate::{
    clock::Timestamp,
    crypto::{CryptoError, DataKey, Secret, random},
    store::entities::{webhook, webhook_delivery},
};

const PURPOSE: &str = "webhook secret";

/// The secret as the receiver gets it, and as we store it.
pub fn new_secret(key: &DataKey, webhook_id: Uuid) -> Result<(Secret, Vec<u8>), CryptoError> {
    let bytes = random::bytes::<32>();
    Ok((for_receiver(&bytes), key.seal(PURPOSE, webhook_id.as_bytes(), &bytes)?))
}

pub fn for_receiver(secret: &[u8]) -> Secret {
    format!("whsec_{}", BASE64_STANDARD.encode(secret)).into()
}

/// For a while after a rotation there are two signatures, and a receiver may know either secret.
pub(super) fn headers(
    key: &DataKey,
    webhook: &webhook::Model,
    delivery: &webhook_delivery::Model,
    now: Timestamp,
) -> Result<HeaderMap, CryptoError> {
    let previous = webhook.grace_ends_at(now).and(webhook.previous_sealed_secret.as_ref());
    let mut secrets = Vec::new();
    for sealed in [&webhook.sealed_secret].into_iter().chain(previous) {
        secrets.push(key.open(PURPOSE, webhook.id.as_bytes(), sealed)?);
    }
    signed_with(&secrets, delivery.id, &delivery.payload, now)
}

pub(in crate::delivery) fn signed_with(
    secrets: &[impl AsRef<[u8]>],
    id: Uuid,
    payload: &str,
    now: Timestamp,
) -> Result<HeaderMap, CryptoError> {
    let signed = format!("{id}.{}.{payload}", now.seconds());
    let mut signatures = Vec::new();
    for secret in secrets {
        let key = hmac::Key::new(hmac::HMAC_SHA256, secret.as_ref());
        let signature = hmac::sign(&key, signed.as_bytes());
        signatures.push(format!("v1,{}", BASE64_STANDARD.encode(signature)));
    }
    let headers = [
        ("content-type", "application/json".to_owned()),
        ("webhook-id", id.to_string()),
        ("webhook-timestamp", now.seconds().to_string()),
        ("webhook-signature", signatures.join(" ")),
    ];
    let headers = headers.into_iter().map(|(name, value)| {
        let value = value.try_into().map_err(|_| CryptoError("write a signature"))?;
        Ok((HeaderName::from_static(name), value))
    });
    headers.collect()
}
