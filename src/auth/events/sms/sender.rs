//! Setting the gateway that takes an application's text messages.

use poem_openapi::Enum;
use sea_orm::EntityTrait;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{
    auth::{
        Error, Result, Tenant,
        events::audit::Event,
        instance::{
            phone,
            targets::{as_seen_in, ensure_public, target_url},
            text,
        },
    },
    crypto::{Secret, random},
    delivery::{
        outbound,
        sms::{Sender, TWILIO_URL},
        webhook,
    },
    store::entities::sms_sender::{Entity, Model},
};

const MAX_FIELD_LENGTH: usize = 200;

/// `twilio`, or a `webhook` of your own for any other gateway.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Enum)]
#[serde(rename_all = "snake_case")]
#[oai(rename = "SmsProvider", rename_all = "snake_case")]
pub enum Provider {
    Twilio,
    Webhook,
}

pub struct Wanted {
    pub provider: Provider,
    pub url: Option<String>,
    pub account_sid: Option<String>,
    pub auth_token: Option<Secret>,
    pub sender: Option<String>,
}

/// A sender without its secret.
#[derive(Serialize)]
pub struct Shown {
    pub provider: Provider,
    pub url: String,
    pub account_sid: Option<String>,
    pub sender: Option<String>,
}

impl Shown {
    fn of(tenant: &Tenant, sender: Sender) -> Self {
        let (provider, url, account_sid, sender) = match sender {
            Sender::Twilio { url, account_sid, from, .. } => {
                (Provider::Twilio, url, Some(account_sid), Some(from))
            }
            Sender::Webhook { url, .. } => (Provider::Webhook, url, None, None),
        };
        Self { provider, url: as_seen_in(tenant, url), account_sid, sender }
    }
}

pub async fn get(tenant: &Tenant) -> Result<Option<Shown>> {
    let row = tenant.read().one(Entity::find()).await?;
    let sender = row.map(|row| Sender::open(tenant.key(), &row)).transpose()?;
    Ok(sender.map(|sender| Shown::of(tenant, sender)))
}

/// Codes and the gateway's password go there, so it must be encrypted.
async fn checked_url(tenant: &Tenant, typed: &str) -> Result<String> {
    let url = target_url("url", typed)?;
    ensure_public(tenant, "url", &url).await?;
    let is_near = outbound::is_loopback(&url) || tenant.instance.outbox.outbound.trusts_tenants();
    if url.scheme() != "https" && !is_near {
        return Err(Error::invalid("url", "must be an https URL"));
    }
    Ok(url.into())
}

async fn checked(tenant: &Tenant, wanted: Wanted) -> Result<Sender> {
    let required = |field, typed: Option<&str>| {
        text::required_text(field, typed.unwrap_or_default(), MAX_FIELD_LENGTH)
    };
    if wanted.provider == Provider::Webhook {
        let url = checked_url(tenant, wanted.url.as_deref().unwrap_or_default()).await?;
        return Ok(Sender::Webhook { url, secret: random::bytes() });
    }
    let account_sid = required("account_sid", wanted.account_sid.as_deref())?;
    if !account_sid.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        return Err(Error::invalid(
            "account_sid",
            "must be letters and digits, as Twilio shows it",
        ));
    }
    let auth_token = required("auth_token", wanted.auth_token.as_ref().map(Secret::expose))?;
    let from = required("sender", wanted.sender.as_deref())?;
    let from = phone::dialled(&from).unwrap_or(from);
    let url = match wanted.url {
        Some(typed) => checked_url(tenant, &typed).await?,
        None => TWILIO_URL.to_owned(),
    };
    Ok(Sender::Twilio { url, account_sid, auth_token, from })
}

/// A webhook gets a new secret, which is not shown again.
pub async fn set(tenant: &Tenant, wanted: Wanted) -> Result<(Shown, Option<Secret>)> {
    let provider = wanted.provider;
    let sender = checked(tenant, wanted).await?;
    let secret = match &sender {
        Sender::Webhook { secret, .. } => Some(webhook::for_receiver(secret)),
        Sender::Twilio { .. } => None,
    };
    let tx = tenant.begin().await?;
    let sealed_settings = sender.seal(tenant.key())?;
    tx.put(Model { application_id: tx.application_id(), sealed_settings, updated_at: tx.now })
        .await?;
    tx.record(Event::SmsSenderSet, None, json!({ "provider": provider })).await?;
    tx.commit().await?;
    Ok((Shown::of(tenant, sender), secret))
}

pub async fn remove(tenant: &Tenant) -> Result<()> {
    let tx = tenant.begin().await?;
    if tx.delete(Entity::delete_many()).await? == 0 {
        return Err(Error::NotFound("SMS sender"));
    }
    tx.record(Event::SmsSenderRemoved, None, json!({})).await?;
    tx.commit().await
}
