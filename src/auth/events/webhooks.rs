//! Webhooks and their deliveries. `delivery` sends them.

use std::sync::Arc;

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, Select};
use serde_json::{Map, Value, json};
use url::Url;
use uuid::Uuid;

use super::audit::Event;
use crate::{
    auth::{
        Actor, Client, Error, Instance, Refusal, Result, Tenant,
        instance::{
            application::{Subscription, grace_period, secret_version},
            targets::{as_seen_in, ensure_public, target_url},
            tenant::Tx,
        },
    },
    crypto::Secret,
    delivery::{
        Queue,
        webhook::{Lapse, new_secret},
    },
    store::{
        ApplicationRef, Page, PageRequest,
        entities::{application, event, webhook, webhook_delivery},
    },
};

pub type Webhook = webhook::Model;
pub type Delivery = webhook_delivery::Model;

pub const ALL_EVENTS: &str = "*";
const MAX_PER_APPLICATION: u64 = 10;

impl Webhook {
    /// Changes with the secret, and tells nothing about it.
    pub fn secret_version(&self, tenant: &Tenant) -> String {
        secret_version(tenant.key(), &self.sealed_secret)
    }

    fn seen_in(self, tenant: &Tenant) -> Self {
        Self { url: as_seen_in(tenant, self.url), ..self }
    }
}

/// Queues `event` for every webhook that wants it.
pub(in crate::auth) async fn announce(
    tx: &Tx<'_>,
    event: &event::Model,
    details: &Value,
) -> Result<()> {
    let wants = |subscription: &&Subscription| {
        subscription.events.iter().any(|name| *name == event.kind || name == ALL_EVENTS)
    };
    for subscription in tx.tenant.application.subscriptions.iter().filter(wants) {
        let about = [
            ("event_id", json!(event.id)),
            ("user_id", json!(event.user_id)),
            ("actor", json!(event.actor)),
            ("ip_address", json!(event.ip_address)),
        ];
        let mut data: Map<_, _> =
            about.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
        data.extend(details.as_object().cloned().unwrap_or_default());
        enqueue(tx, subscription.webhook_id, &event.kind, data).await?;
    }
    Ok(())
}

async fn enqueue(
    tx: &Tx<'_>,
    webhook_id: Uuid,
    kind: &str,
    mut data: Map<String, Value>,
) -> Result<Delivery> {
    data.insert("application_id".into(), json!(tx.application_id()));
    let row = Delivery {
        application_id: tx.application_id(),
        id: tx.tenant.new_id(),
        webhook_id,
        event_kind: kind.to_owned(),
        payload: json!({ "type": kind, "timestamp": tx.now.to_rfc3339(), "data": data })
            .to_string(),
        delivered: false,
        attempts: 0,
        next_attempt_at: Some(tx.now),
        last_attempt_at: None,
        last_status: None,
        last_error: None,
        created_at: tx.now,
    };
    tx.insert(row.clone()).await?;
    tx.wake(Queue::Webhooks);
    Ok(row)
}

async fn checked_url(tenant: &Tenant, typed: &str) -> Result<String> {
    let url = target_url("url", typed)?;
    ensure_public(tenant, "url", &url).await?;
    Ok(url.into())
}

fn checked_events(names: &[String]) -> Result<String> {
    let known = || Event::ALL.iter().map(|event| event.name()).chain([ALL_EVENTS]);
    if let Some(index) = names.iter().position(|name| known().all(|known| known != name)) {
        return Err(Error::invalid(
            "events",
            format!("must hold event types or \"*\"; entry {} does not", index + 1),
        ));
    }
    if names.is_empty() {
        return Err(Error::invalid("events", "must name at least one event"));
    }
    Ok(known()
        .filter(|known| names.iter().any(|name| name == known))
        .collect::<Value>()
        .to_string())
}

/// The log names only the host, since the rest of a URL often holds a token.
async fn finish(tx: Tx<'_>, event: Event, webhook: &Webhook) -> Result<()> {
    let tenant = tx.tenant;
    let host = Url::parse(&webhook.url).ok().and_then(|url| url.host_str().map(str::to_owned));
    let mut details = json!({ "webhook_id": webhook.id, "host": host });
    if let (Event::WebhookDisabled, Some(details)) = (event, details.as_object_mut()) {
        details.insert("reason".into(), json!(webhook.disabled_reason));
    }
    tx.record(event, None, details).await?;
    // An admin who changes or tests a webhook wants to see the effect.
    tenant.instance.outbox.end_rest(webhook.id);
    tx.commit().await?;
    tenant.instance.forget(&tenant.application);
    Ok(())
}

/// The secret is not shown again.
pub async fn create(tenant: &Tenant, url: &str, events: &[String]) -> Result<(Webhook, Secret)> {
    let url = checked_url(tenant, url).await?;
    let events = checked_events(events)?;
    let id = tenant.new_id();
    let (secret, sealed_secret) = new_secret(tenant.key(), id)?;
    let tx = tenant.begin().await?;
    tx.lock_for_change(application::Entity::find()).await?;
    if tx.count(webhook::Entity::find()).await? >= MAX_PER_APPLICATION {
        return Err(Refusal::TooManyWebhooks.into());
    }
    let row = Webhook {
        application_id: tx.application_id(),
        id,
        url,
        events,
        sealed_secret,
        enabled: true,
        created_at: tx.now,
        previous_sealed_secret: None,
        previous_secret_expires_at: None,
        disabled_reason: None,
        fresh_start_at: None,
    };
    tx.insert(row.clone()).await?;
    finish(tx, Event::WebhookCreated, &row).await?;
    Ok((row, secret))
}

pub async fn list(tenant: &Tenant, page: PageRequest) -> Result<Page<Webhook>> {
    let page = tenant.read().page(webhook::Entity::find(), webhook::Column::Id, page).await?;
    Ok(page.map(|webhook| webhook.seen_in(tenant)))
}

pub async fn get(tenant: &Tenant, id: Uuid) -> Result<Webhook> {
    let found = tenant.read().get::<webhook::Entity>(webhook::Column::Id, id).await?;
    Ok(found.ok_or(Error::NotFound("webhook"))?.seen_in(tenant))
}

async fn lock(tx: &Tx<'_>, id: Uuid) -> Result<Webhook> {
    tx.lock::<webhook::Entity>(webhook::Column::Id, id).await?.ok_or(Error::NotFound("webhook"))
}

pub async fn update(
    tenant: &Tenant,
    id: Uuid,
    url: Option<&str>,
    events: Option<&[String]>,
    enabled: Option<bool>,
) -> Result<Webhook> {
    let url = match url {
        Some(url) => Some(checked_url(tenant, url).await?),
        None => None,
    };
    let events = events.map(checked_events).transpose()?;
    let tx = tenant.begin().await?;
    let old = lock(&tx, id).await?;
    let is_turned_on = enabled == Some(true) && !old.enabled;
    let is_moved = url.as_ref().is_some_and(|url| *url != old.url);
    let row = Webhook {
        url: url.unwrap_or(old.url),
        events: events.unwrap_or(old.events),
        enabled: enabled.unwrap_or(old.enabled),
        disabled_reason: old.disabled_reason.filter(|_| enabled != Some(true)),
        fresh_start_at: if is_turned_on || is_moved { Some(tx.now) } else { old.fresh_start_at },
        ..old
    };
    tx.put(row.clone()).await?;
    finish(tx, Event::WebhookUpdated, &row).await?;
    Ok(row)
}

/// The old secret signs beside the new one for `grace_seconds`; any before it stops now. With
/// `from_version`, a form that is sent twice does not rotate twice.
pub async fn rotate_secret(
    tenant: &Tenant,
    id: Uuid,
    grace_seconds: u32,
    from_version: Option<&str>,
) -> Result<(Webhook, Secret)> {
    let grace = grace_period(grace_seconds)?;
    let (secret, sealed_secret) = new_secret(tenant.key(), id)?;
    let tx = tenant.begin().await?;
    let old = lock(&tx, id).await?;
    if from_version.is_some_and(|version| version != old.secret_version(tenant)) {
        return Err(Refusal::SecretAlreadyReplaced.into());
    }
    let row = Webhook {
        sealed_secret,
        previous_sealed_secret: grace.map(|_| old.sealed_secret),
        previous_secret_expires_at: grace.map(|grace| tx.now + grace),
        ..old
    };
    tx.put(row.clone()).await?;
    finish(tx, Event::WebhookSecretRotated, &row).await?;
    Ok((row, secret))
}

/// For a receiver that is gone or has long been failing.
pub(in crate::auth) async fn turn_off(
    instance: Arc<Instance>,
    application: Uuid,
    id: Uuid,
    lapse: Lapse,
) -> Result<()> {
    let found = Tenant::public(&instance, ApplicationRef::Id(application), Client::default());
    let Some(tenant) = found.await? else { return Ok(()) };
    let tenant = Tenant { actor: Actor::Server, ..tenant };
    let tx = tenant.begin().await?;
    let old = tx.lock::<webhook::Entity>(webhook::Column::Id, id).await?;
    let Some(old) = old.filter(|old| old.enabled) else { return Ok(()) };
    let row = Webhook { enabled: false, disabled_reason: Some(lapse.name().to_owned()), ..old };
    tx.put(row.clone()).await?;
    finish(tx, Event::WebhookDisabled, &row).await
}

pub async fn delete(tenant: &Tenant, id: Uuid) -> Result<()> {
    let tx = tenant.begin_bulk().await?;
    let row = lock(&tx, id).await?;
    tx.delete(
        webhook_delivery::Entity::delete_many().filter(webhook_delivery::Column::WebhookId.eq(id)),
    )
    .await?;
    tx.delete(webhook::Entity::delete_many().filter(webhook::Column::Id.eq(id))).await?;
    finish(tx, Event::WebhookDeleted, &row).await
}

pub async fn send_test(tenant: &Tenant, id: Uuid) -> Result<Delivery> {
    tenant.admit()?;
    let tx = tenant.begin().await?;
    let webhook = lock(&tx, id).await?;
    let delivery = enqueue(&tx, id, "webhook.test", Map::new()).await?;
    finish(tx, Event::WebhookTested, &webhook).await?;
    Ok(delivery)
}

fn deliveries_to(webhook_id: Uuid) -> Select<webhook_delivery::Entity> {
    webhook_delivery::Entity::find().filter(webhook_delivery::Column::WebhookId.eq(webhook_id))
}

pub async fn deliveries(
    tenant: &Tenant,
    webhook: &Webhook,
    page: PageRequest,
) -> Result<Page<Delivery>> {
    Ok(tenant.read().page(deliveries_to(webhook.id), webhook_delivery::Column::Id, page).await?)
}

/// Sends a delivery again now, under the same id, whatever became of it before.
pub async fn retry(tenant: &Tenant, webhook_id: Uuid, delivery_id: Uuid) -> Result<Delivery> {
    tenant.admit()?;
    let tx = tenant.begin().await?;
    let webhook = lock(&tx, webhook_id).await?;
    let old =
        tx.lock::<webhook_delivery::Entity>(webhook_delivery::Column::Id, delivery_id).await?;
    let old = old.filter(|old| old.webhook_id == webhook_id);
    let row = Delivery {
        delivered: false,
        next_attempt_at: Some(tx.now),
        ..old.ok_or(Error::NotFound("delivery"))?
    };
    tx.put(row.clone()).await?;
    tx.wake(Queue::Webhooks);
    finish(tx, Event::DeliveryRetried, &webhook).await?;
    Ok(row)
}
