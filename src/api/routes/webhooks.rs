use poem_openapi::{
    Enum, Object, OpenApi,
    param::{Path, Query},
};
use serde::Deserialize;
use uuid::Uuid;

use super::{Tag, applications::RotateSecretRequest};
use crate::{
    api::{
        body::Body,
        credentials::{Admin, Viewer},
        reply::{self, Answer, Created, List, Listing, Reply, Success},
        scalars::{AnyObject, Id},
    },
    auth::{Tenant, events::webhooks},
    clock::Timestamp,
    crypto::Secret,
};

/// A URL that is told of events, in the Standard Webhooks format.
#[derive(Object)]
struct Webhook {
    /// The webhook's id.
    id: Uuid,
    /// Where events are posted. A viewer sees only the scheme, host and port.
    url: String,
    /// The types of event that it gets; `*` is all.
    events: Vec<String>,
    /// Whether events are queued and sent.
    enabled: bool,
    /// Set if the server turned it off: `gone` after a 410, or `failing` after 5 days without a success.
    #[oai(nullable)]
    disabled_reason: Option<String>,
    /// After a rotation: until when the old secret signs too.
    #[oai(nullable)]
    previous_secret_expires_at: Option<Timestamp>,
    /// When it was created.
    created_at: Timestamp,
}

impl Webhook {
    fn of(tenant: &Tenant, row: webhooks::Webhook) -> Self {
        Self {
            previous_secret_expires_at: row.grace_ends_at(tenant.now()),
            id: row.id,
            events: row.event_names(),
            url: row.url,
            enabled: row.enabled,
            disabled_reason: row.disabled_reason,
            created_at: row.created_at,
        }
    }
}

/// A webhook with its new secret.
#[derive(Object)]
struct NewWebhook {
    #[oai(flatten)]
    webhook: Webhook,
    /// Verifies the signatures. It is shown only here.
    secret: Secret,
}

/// A webhook to create.
#[derive(Deserialize, Object)]
struct CreateWebhookRequest {
    /// An http or https URL at a public address.
    url: String,
    /// Types of event, or `*` for all, which is the default.
    events: Option<Vec<String>>,
}

/// What is left out stays as it is.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct UpdateWebhookRequest {
    /// An http or https URL at a public address.
    url: Option<String>,
    /// Types of event, or `*` for all.
    events: Option<Vec<String>>,
    /// Events that happen while this is false are never sent.
    enabled: Option<bool>,
}

/// `pending` until an attempt gets a 2xx answer or a 410, or the retries run out.
#[derive(Enum)]
#[oai(rename_all = "snake_case")]
enum DeliveryStatus {
    Pending,
    Delivered,
    Failed,
}

/// One event for one webhook.
#[derive(Object)]
struct Delivery {
    /// The `webhook-id` header, which is the same in every attempt.
    id: Uuid,
    /// The type of the event.
    event_type: String,
    status: DeliveryStatus,
    /// How often it was tried.
    attempts: i64,
    /// The HTTP status of the last answer.
    #[oai(nullable)]
    response_status: Option<i64>,
    /// Why the last attempt got no answer.
    #[oai(nullable)]
    error: Option<String>,
    /// The body that is posted.
    payload: AnyObject,
    /// When it was last tried.
    #[oai(nullable)]
    last_attempt_at: Option<Timestamp>,
    /// When it is tried next.
    #[oai(nullable)]
    next_attempt_at: Option<Timestamp>,
    /// When it was queued.
    created_at: Timestamp,
}

impl From<webhooks::Delivery> for Delivery {
    fn from(row: webhooks::Delivery) -> Self {
        Self {
            id: row.id,
            event_type: row.event_kind,
            status: match (row.delivered, row.next_attempt_at) {
                (true, _) => DeliveryStatus::Delivered,
                (false, Some(_)) => DeliveryStatus::Pending,
                (false, None) => DeliveryStatus::Failed,
            },
            attempts: row.attempts,
            response_status: row.last_status,
            error: row.last_error,
            payload: AnyObject::from_stored(&row.payload),
            last_attempt_at: row.last_attempt_at,
            next_attempt_at: row.next_attempt_at,
            created_at: row.created_at,
        }
    }
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::Webhooks")]
impl Routes {
    /// Create a webhook
    ///
    /// An application can have 10.
    ///
    /// Errors: forbidden
    #[oai(path = "/webhooks", method = "post", operation_id = "createWebhook")]
    async fn create(&self, auth: Admin, body: Body<CreateWebhookRequest>) -> Created<NewWebhook> {
        let events = body.0.events.unwrap_or_else(|| vec![webhooks::ALL_EVENTS.to_owned()]);
        let (webhook, secret) = webhooks::create(&auth.0, &body.0.url, &events).await?;
        Ok(Reply::new(NewWebhook { webhook: Webhook::of(&auth.0, webhook), secret }))
    }

    /// List the webhooks
    #[oai(path = "/webhooks", method = "get", operation_id = "listWebhooks")]
    async fn list(
        &self,
        auth: Viewer,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<Webhook> {
        let page = webhooks::list(&auth.0, reply::page(limit, cursor)?).await?;
        Ok(List(page.map(|row| Webhook::of(&auth.0, row))))
    }

    /// Read a webhook
    #[oai(path = "/webhooks/:id", method = "get", operation_id = "getWebhook")]
    async fn read(&self, auth: Viewer, id: Path<Id>) -> Answer<Webhook> {
        Ok(Reply::new(Webhook::of(&auth.0, webhooks::get(&auth.0, id.0.0).await?)))
    }

    /// Change a webhook
    ///
    /// Errors: forbidden
    #[oai(path = "/webhooks/:id", method = "patch", operation_id = "updateWebhook")]
    async fn update(
        &self,
        auth: Admin,
        id: Path<Id>,
        body: Body<UpdateWebhookRequest>,
    ) -> Answer<Webhook> {
        let UpdateWebhookRequest { url, events, enabled } = body.0;
        let row =
            webhooks::update(&auth.0, id.0.0, url.as_deref(), events.as_deref(), enabled).await?;
        Ok(Reply::new(Webhook::of(&auth.0, row)))
    }

    /// Replace a webhook's secret
    ///
    /// During the grace each request has two signatures, so the receiver may know either secret.
    ///
    /// Errors: forbidden
    #[oai(
        path = "/webhooks/:id/rotate-secret",
        method = "post",
        operation_id = "rotateWebhookSecret"
    )]
    async fn rotate_secret(
        &self,
        auth: Admin,
        id: Path<Id>,
        body: Body<RotateSecretRequest>,
    ) -> Answer<NewWebhook> {
        let (row, secret) =
            webhooks::rotate_secret(&auth.0, id.0.0, body.0.grace_seconds(), None).await?;
        Ok(Reply::new(NewWebhook { webhook: Webhook::of(&auth.0, row), secret }))
    }

    /// Delete a webhook
    ///
    /// Its deliveries go too, sent or not.
    ///
    /// Errors: forbidden
    #[oai(path = "/webhooks/:id", method = "delete", operation_id = "deleteWebhook")]
    async fn delete(&self, auth: Admin, id: Path<Id>) -> Answer<Success> {
        webhooks::delete(&auth.0, id.0.0).await?;
        reply::success()
    }

    /// Send a test event
    ///
    /// Queues an event of the type `webhook.test`.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(path = "/webhooks/:id/test", method = "post", operation_id = "testWebhook")]
    async fn test(&self, auth: Admin, id: Path<Id>) -> Answer<Delivery> {
        Ok(Reply::new(webhooks::send_test(&auth.0, id.0.0).await?))
    }

    /// Read a webhook's delivery log
    ///
    /// Newest first, for up to 30 days.
    #[oai(path = "/webhooks/:id/deliveries", method = "get", operation_id = "listDeliveries")]
    async fn deliveries(
        &self,
        auth: Viewer,
        id: Path<Id>,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<Delivery> {
        let webhook = webhooks::get(&auth.0, id.0.0).await?;
        Ok(List(
            webhooks::deliveries(&auth.0, &webhook, reply::page(limit, cursor)?)
                .await?
                .map(Into::into),
        ))
    }

    /// Send a delivery again now
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(
        path = "/webhooks/:id/deliveries/:delivery_id/retry",
        method = "post",
        operation_id = "retryDelivery"
    )]
    async fn retry(&self, auth: Admin, id: Path<Id>, delivery_id: Path<Id>) -> Answer<Delivery> {
        Ok(Reply::new(webhooks::retry(&auth.0, id.0.0, delivery_id.0.0).await?))
    }
}
