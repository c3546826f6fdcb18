//! Tries deliveries, and heeds what receivers answer.

use std::sync::Arc;

use chrono::{DateTime, TimeDelta};
use futures_util::future::BoxFuture;
use reqwest::{Method, StatusCode, header::RETRY_AFTER};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, sea_query::Expr};
use url::Url;
use uuid::Uuid;

use super::signing;
use crate::{
    clock::Timestamp,
    delivery::{
        Outbox, Queue, UNAVAILABLE,
        dispatcher::Channel,
        outbound::Answer,
        turns::{Job, Priority},
    },
    store::{
        self, Extent,
        entities::{
            webhook,
            webhook_delivery::{Column, Entity, Model},
        },
    },
};

/// Seconds to wait after the first failure, the second, and so on. Then we give up.
const RETRY_WAITS: [i64; 10] =
    [5, 15, 60, 300, 1800, 2 * 3600, 5 * 3600, 10 * 3600, 14 * 3600, 24 * 3600];
const LONGEST_RETRY_AFTER: TimeDelta = TimeDelta::days(1);
/// How long a receiver that is overloaded gets nothing at all, unless it says how long.
const USUAL_REST: TimeDelta = TimeDelta::seconds(5);
const LONGEST_REST: TimeDelta = TimeDelta::minutes(5);
const LONG_FAILURE: TimeDelta = TimeDelta::days(5);

/// Why a webhook is turned off without anyone asking.
#[derive(Clone, Copy)]
pub enum Lapse {
    Gone,
    Failing,
}

impl Lapse {
    pub fn name(self) -> &'static str {
        match self {
            Self::Gone => "gone",
            Self::Failing => "failing",
        }
    }
}

/// Takes an application and a webhook. The change is audited, which is the business of a layer above.
pub type TurnOff =
    Box<dyn Fn(Uuid, Uuid, Lapse) -> BoxFuture<'static, Result<(), String>> + Send + Sync>;

pub(in crate::delivery) struct WebhookChannel {
    outbox: Arc<Outbox>,
    turn_off: TurnOff,
}

/// In seconds or as a date.
fn retry_after(answer: &Answer, now: Timestamp) -> Option<TimeDelta> {
    let text = answer.headers.get(RETRY_AFTER)?.to_str().ok()?.trim();
    let wait = match text.parse::<u64>() {
        Ok(seconds) => TimeDelta::seconds(u32::try_from(seconds).unwrap_or(u32::MAX).into()),
        Err(_) => DateTime::parse_from_rfc2822(text).ok()?.to_utc() - now.to_datetime(),
    };
    Some(wait.clamp(TimeDelta::zero(), LONGEST_RETRY_AFTER))
}

/// Up to a fifth longer than the table says, so that what failed together does not return together.
fn wait_after(earlier_failures: i64) -> Option<TimeDelta> {
    let millis = RETRY_WAITS.get(usize::try_from(earlier_failures).ok()?)? * 1000;
    Some(TimeDelta::milliseconds(millis + rand::random_range(0..=millis / 5)))
}

impl WebhookChannel {
    pub fn new(outbox: Arc<Outbox>, turn_off: TurnOff) -> Self {
        Self { outbox, turn_off }
    }

    /// Whether deliveries have long been tried, and none arrived.
    async fn has_failed_for_long(&self, row: &Model) -> store::Result<bool> {
        let rows = self.outbox.store.read(row.application_id);
        let long_ago = self.outbox.clock.now() - LONG_FAILURE;
        let target = rows.get::<webhook::Entity>(webhook::Column::Id, row.webhook_id).await?;
        if target.and_then(|target| target.fresh_start_at).is_some_and(|start| start > long_ago) {
            return Ok(false);
        }
        let log = || Entity::find().filter(Column::WebhookId.eq(row.webhook_id)).limit(1);
        let arrived = log().filter(Column::Delivered.eq(true)).order_by_desc(Column::Id);
        let last_arrived = rows.all(arrived).await?.pop().map_or(Uuid::nil(), |last| last.id);
        let since = log().filter(Column::Id.gt(last_arrived)).order_by_asc(Column::Id);
        let first_failed = rows.all(since).await?.pop();
        if first_failed.is_none_or(|first| first.created_at > long_ago) {
            return Ok(false);
        }
        // An old one may have been sent again.
        let lately =
            log().filter(Column::Delivered.eq(true)).filter(Column::LastAttemptAt.gt(long_ago));
        Ok(rows.all(lately).await?.is_empty())
    }
}

impl Channel for WebhookChannel {
    type Table = Entity;
    type Outcome = Result<Answer, String>;

    const QUEUE: Queue = Queue::Webhooks;
    const ID: Column = Column::Id;
    const ATTEMPTS: Column = Column::Attempts;
    const NEXT_ATTEMPT_AT: Column = Column::NextAttemptAt;

    fn job(row: &Model) -> Job {
        Job {
            application: row.application_id,
            id: row.id,
            lane: row.webhook_id,
            priority: Priority::Ordinary,
            attempts: row.attempts,
        }
    }

    async fn due(&self, except_lanes: Vec<Uuid>, limit: u64) -> store::Result<Vec<Model>> {
        self.outbox.store.due_deliveries(self.outbox.clock.now(), except_lanes, limit).await
    }

    async fn attempt(&self, row: &Model) -> Self::Outcome {
        let rows = self.outbox.store.read(row.application_id);
        let target = rows.get::<webhook::Entity>(webhook::Column::Id, row.webhook_id).await;
        let target = target.map_err(|_| UNAVAILABLE)?.filter(|target| target.enabled);
        let target = target.ok_or("the webhook is turned off")?;
        let url = Url::parse(&target.url).map_err(|error| error.to_string())?;
        let key = self.outbox.key_of(row.application_id).await?;
        let headers = signing::headers(&key, &target, row, self.outbox.clock.now());
        let headers = headers.map_err(|error| error.to_string())?;
        self.outbox.outbound.send(Method::POST, url, headers, row.payload.clone()).await
    }

    async fn settle(&self, row: &Model, outcome: &Self::Outcome) -> store::Result<()> {
        let now = self.outbox.clock.now();
        let status = outcome.as_ref().ok().map(|answer| answer.status);
        let asked = outcome.as_ref().ok().and_then(|answer| retry_after(answer, now));
        let delivered = status.is_some_and(|status| status.is_success());
        let is_gone = status == Some(StatusCode::GONE);
        let wait = wait_after(row.attempts).filter(|_| !delivered && !is_gone);
        let next_attempt_at = wait.map(|wait| now + wait.max(asked.unwrap_or_default()));

        // Later attempts are an admin's own.
        let is_given_up = !delivered && usize::try_from(row.attempts) == Ok(RETRY_WAITS.len());
        if is_gone || (is_given_up && self.has_failed_for_long(row).await?) {
            let lapse = if is_gone { Lapse::Gone } else { Lapse::Failing };
            let turned_off = (self.turn_off)(row.application_id, row.webhook_id, lapse).await;
            turned_off.map_err(store::Error::Failed)?;
        }
        let update = Self::while_claimed(&Self::job(row))
            .col_expr(Column::Delivered, Expr::value(delivered))
            .col_expr(Column::NextAttemptAt, Expr::value(next_attempt_at))
            .col_expr(Column::LastAttemptAt, Expr::value(now))
            .col_expr(Column::LastStatus, Expr::value(status.map(|code| i64::from(code.as_u16()))))
            .col_expr(Column::LastError, Expr::value(outcome.as_ref().err().cloned()));
        let tx = self.outbox.store.begin(row.application_id, Extent::FewRows).await?;
        tx.update(update).await?;
        tx.commit().await?;

        let rest = match status.map(|status| status.as_u16()) {
            Some(429 | 502 | 504) => Some(asked.unwrap_or(USUAL_REST)),
            Some(503) => asked,
            _ => None,
        };
        if let Some(rest) = rest {
            self.outbox.resting().insert(row.webhook_id, now + rest.min(LONGEST_REST));
        }
        Ok(())
    }
}
