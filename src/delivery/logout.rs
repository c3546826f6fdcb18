//! Posts logout tokens to the clients of sessions that have ended.

use std::sync::Arc;

use chrono::TimeDelta;
use futures_util::future::BoxFuture;
use reqwest::{
    Method, StatusCode,
    header::{CONTENT_TYPE, HeaderMap, HeaderValue},
};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
use url::Url;

use super::{
    Outbox, Queue,
    dispatcher::Channel,
    failure::Failure,
    turns::{Job, Priority},
};
use crate::{
    crypto::Secret,
    store::{
        self, Extent,
        entities::{
            client,
            logout::{Column, Entity, Model},
        },
    },
};

/// Seconds to wait after the first failure, the second, and so on. Then we give up.
const RETRY_WAITS: [i64; 7] = [5, 30, 120, 600, 3600, 4 * 3600, 12 * 3600];

/// Where to post, and a fresh token; `None` if the client wants none any more. Signing is the
/// business of a layer above.
pub type Prepare =
    Box<dyn Fn(Model) -> BoxFuture<'static, Result<Option<(Url, Secret)>, String>> + Send + Sync>;

pub(super) struct LogoutChannel {
    pub outbox: Arc<Outbox>,
    pub prepare: Prepare,
}

impl Channel for LogoutChannel {
    type Table = Entity;
    type Outcome = Result<(), Failure>;

    const QUEUE: Queue = Queue::Logouts;
    const ID: Column = Column::Id;
    const ATTEMPTS: Column = Column::Attempts;
    const NEXT_ATTEMPT_AT: Column = Column::NextAttemptAt;

    fn job(row: &Model) -> Job {
        Job {
            application: row.application_id,
            id: row.id,
            lane: row.client,
            priority: Priority::Ordinary,
            attempts: row.attempts,
        }
    }

    async fn due(&self, except_lanes: Vec<uuid::Uuid>, limit: u64) -> store::Result<Vec<Model>> {
        self.outbox.store.due_logouts(self.outbox.clock.now(), except_lanes, limit).await
    }

    async fn attempt(&self, row: &Model) -> Self::Outcome {
        let Some((url, token)) = (self.prepare)(row.clone()).await.map_err(Failure::for_now)?
        else {
            return Ok(());
        };
        let form = HeaderValue::from_static("application/x-www-form-urlencoded");
        let headers = HeaderMap::from_iter([(CONTENT_TYPE, form)]);
        let body = format!("logout_token={}", token.expose());
        let sent = self.outbox.outbound.send(Method::POST, url, headers, body).await;
        let status = sent.map_err(Failure::for_now)?.status;
        if status.is_success() {
            return Ok(());
        }
        let cause = format!("it answered with HTTP {}", status.as_u16());
        // With 400, the client has read the token and refused it.
        Err(Failure { cause, is_final: status == StatusCode::BAD_REQUEST })
    }

    async fn settle(&self, row: &Model, outcome: &Self::Outcome) -> store::Result<()> {
        let failure = outcome.as_ref().err();
        let tx = self.outbox.store.begin(row.application_id, Extent::FewRows).await?;
        let reason = Expr::value(failure.map(|failure| failure.cause.clone()));
        let note = client::Entity::update_many().col_expr(client::Column::LogoutFailure, reason);
        tx.update(note.filter(client::Column::Id.eq(row.client))).await?;

        let wait = usize::try_from(row.attempts).ok().and_then(|tried| RETRY_WAITS.get(tried));
        match wait.filter(|_| failure.is_some_and(|failure| !failure.is_final)) {
            Some(seconds) => {
                let then = Expr::value(self.outbox.clock.now() + TimeDelta::seconds(*seconds));
                let claimed = Self::while_claimed(&Self::job(row));
                tx.update(claimed.col_expr(Column::NextAttemptAt, then)).await?
            }
            None => tx.delete(Entity::delete_many().filter(Column::Id.eq(row.id))).await?,
        };
        tx.commit().await
    }
}
