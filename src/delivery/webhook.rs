//! One signed request, in the Standard Webhooks format.

use std::{error::Error, time::Duration};

use aws_lc_rs::hmac;
use base64::{Engine, prelude::BASE64_STANDARD};
use url::Url;
use uuid::Uuid;

use super::target_guard::{self, PublicOnly};
use crate::{
    clock::Timestamp,
    crypto::{CryptoError, DataKey, Secret, random},
    store::entities::{webhook, webhook_delivery},
};

pub(super) const TIMEOUT: Duration = Duration::from_secs(15);
const PURPOSE: &str = "webhook secret";

/// The secret as the receiver gets it, and as we store it.
pub fn new_webhook_secret(
    key: &DataKey,
    webhook_id: Uuid,
) -> Result<(Secret, Vec<u8>), CryptoError> {
    let bytes = random::bytes::<32>();
    Ok((
        format!("whsec_{}", BASE64_STANDARD.encode(bytes)).into(),
        key.seal(PURPOSE, webhook_id.as_bytes(), &bytes)?,
    ))
}

pub(super) struct Sender {
    /// Built at first use, since loading root certificates is slow and most servers never need them.
    client: tokio::sync::OnceCell<reqwest::Client>,
    allow_private: bool,
}

impl Sender {
    pub fn new(allow_private: bool) -> Self {
        Self { client: tokio::sync::OnceCell::new(), allow_private }
    }

    /// A proxy or a redirect would lead past the guard.
    fn build_client(&self) -> reqwest::Result<reqwest::Client> {
        let builder = || {
            let builder = reqwest::Client::builder()
                .no_proxy()
                .redirect(reqwest::redirect::Policy::none())
                .timeout(TIMEOUT)
                .user_agent(concat!("Keyward/", env!("CARGO_PKG_VERSION")));
            if self.allow_private { builder } else { builder.dns_resolver(PublicOnly) }
        };
        // A system without root certificates can still reach plain HTTP receivers.
        builder().build().or_else(|_| builder().tls_certs_only([]).build())
    }

    /// The status of the answer, whose body is never read.
    pub async fn send(
        &self,
        key: &DataKey,
        webhook: &webhook::Model,
        delivery: &webhook_delivery::Model,
        now: Timestamp,
    ) -> Result<u16, String> {
        let url = Url::parse(&webhook.url).map_err(|error| error.to_string())?;
        if !self.allow_private && target_guard::is_private_literal(&url) {
            return Err(target_guard::REFUSAL.to_owned());
        }
        let secret = key
            .open(PURPOSE, webhook.id.as_bytes(), &webhook.sealed_secret)
            .map_err(|error| error.to_string())?;
        let signed = format!("{}.{}.{}", delivery.id, now.seconds(), delivery.payload);
        let signature = hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, &secret), signed.as_bytes());

        let client =
            self.client.get_or_try_init(async || self.build_client()).await.map_err(root_cause)?;
        let request = client
            .post(url)
            .header("content-type", "application/json")
            .header("webhook-id", delivery.id.to_string())
            .header("webhook-timestamp", now.seconds())
            .header("webhook-signature", format!("v1,{}", BASE64_STANDARD.encode(signature)))
            .body(delivery.payload.clone());
        Ok(request.send().await.map_err(root_cause)?.status().as_u16())
    }
}

/// The outer errors only repeat the URL, which may hold a token.
pub fn root_cause(error: reqwest::Error) -> String {
    if error.is_timeout() {
        return "no answer in time".to_owned();
    }
    let error = error.without_url();
    let causes = std::iter::successors(Some(&error as &dyn Error), |cause| (*cause).source());
    let text = causes.last().map(ToString::to_string).unwrap_or_default();
    text.chars().filter(|c| !c.is_control()).take(200).collect()
}
