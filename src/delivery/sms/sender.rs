//! The gateways: Twilio, and a signed webhook for any other.

use base64::{Engine, prelude::BASE64_STANDARD};
use reqwest::{
    Method, StatusCode,
    header::{AUTHORIZATION, HeaderMap, HeaderValue},
};
use serde::{Deserialize, Serialize};
use serde_json::json;
use url::{Url, form_urlencoded};

use crate::{
    clock::Timestamp,
    crypto::{CryptoError, DataKey},
    delivery::{failure::Failure, outbound::Outbound, webhook},
    store::entities::{sms_message::Model as Message, sms_sender},
};

pub const TWILIO_URL: &str = "https://api.twilio.com";
const PURPOSE: &str = "sms sender";
const MAX_ANSWER_BYTES: usize = 64 * 1024;

#[derive(Serialize, Deserialize)]
#[serde(tag = "provider", rename_all = "snake_case")]
pub enum Sender {
    Twilio {
        url: String,
        account_sid: String,
        auth_token: String,
        /// A number, a name, or the SID of a messaging service.
        from: String,
    },
    Webhook {
        url: String,
        secret: [u8; 32],
    },
}

impl Sender {
    pub fn seal(&self, key: &DataKey) -> Result<Vec<u8>, CryptoError> {
        key.seal_json(PURPOSE, &[], self)
    }

    pub fn open(key: &DataKey, row: &sms_sender::Model) -> Result<Self, CryptoError> {
        key.open_json(PURPOSE, &[], &row.sealed_settings)
    }

    /// Returns the gateway's answer.
    pub(super) async fn send(
        &self,
        outbound: &Outbound,
        message: &Message,
        words: &str,
        now: Timestamp,
    ) -> Result<String, Failure> {
        match self {
            Self::Twilio { url, account_sid, auth_token, from } => {
                let base = url.trim_end_matches('/');
                let url = format!("{base}/2010-04-01/Accounts/{account_sid}/Messages.json");
                let form = twilio_form(from, message, words, now);
                let login = BASE64_STANDARD.encode(format!("{account_sid}:{auth_token}"));
                post_to_twilio(outbound, &url, &login, form).await
            }
            Self::Webhook { url, secret } => {
                let url = Url::parse(url).map_err(Failure::for_good)?;
                let body = json!({
                    "to": message.recipient,
                    "text": words,
                    "kind": message.kind,
                    "application_id": message.application_id,
                    "expires_at": message.expires_at.to_rfc3339(),
                })
                .to_string();
                let headers = webhook::signed_with(&[secret], message.id, &body, now);
                let sent =
                    outbound.send(Method::POST, url, headers.map_err(Failure::for_good)?, body);
                let status = sent.await.map_err(Failure::for_now)?.status;
                judge(status, format!("HTTP {}", status.as_u16()))
            }
        }
    }
}

fn twilio_form(from: &str, message: &Message, words: &str, now: Timestamp) -> String {
    let is_service = from.starts_with("MG") && from.len() == 34;
    form_urlencoded::Serializer::new(String::new())
        .append_pair("To", &message.recipient)
        .append_pair(if is_service { "MessagingServiceSid" } else { "From" }, from)
        .append_pair("Body", words)
        // Twilio would otherwise go on trying for ten hours.
        .append_pair("ValidityPeriod", &now.seconds_until(message.expires_at).to_string())
        .finish()
}

async fn post_to_twilio(
    outbound: &Outbound,
    url: &str,
    login: &str,
    form: String,
) -> Result<String, Failure> {
    let url = Url::parse(url).map_err(Failure::for_good)?;
    let login = HeaderValue::try_from(format!("Basic {login}")).map_err(Failure::for_good)?;
    let headers = HeaderMap::from_iter([(AUTHORIZATION, login)]);
    let answered = outbound.call(url, headers, Some(form), MAX_ANSWER_BYTES).await;
    let (status, body) = answered.map_err(|failed| Failure::for_now(failed.reason))?;
    let body = crate::json::parse_object(&body).unwrap_or_default();
    let said = |name| body.get(name).and_then(|value| value.as_str());
    let answer = match (said("sid"), body.get("code"), said("message")) {
        (Some(sid), _, _) => format!("Twilio took it as {sid}"),
        (None, Some(code), Some(message)) => format!("Twilio error {code}: {message}"),
        _ => format!("HTTP {}", status.as_u16()),
    };
    judge(status, answer)
}

fn judge(status: StatusCode, answer: String) -> Result<String, Failure> {
    match status.as_u16() {
        200..300 => Ok(answer),
        408 | 429 | 500.. => Err(Failure::for_now(answer)),
        _ => Err(Failure::for_good(answer)),
    }
}
