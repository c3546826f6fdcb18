//! Tries queued mail, and keeps the mail log.

use std::{sync::Arc, time::Duration};

use chrono::TimeDelta;
use moka::sync::Cache;
use sea_orm::{
    ColumnTrait, EntityTrait, QueryFilter, QueryTrait,
    sea_query::{Expr, ExprTrait},
};
use url::Host;
use uuid::Uuid;

use super::{Failure, Mail, MailTransport, OwnServer, Priority, relay::Relay};
use crate::{
    clock::Timestamp,
    crypto::DataKey,
    delivery::{Outbox, Queue, UNAVAILABLE, dispatcher::Channel, turns::Job},
    store::{
        self, Extent,
        entities::{
            mail_entry::{self, State},
            queued_mail::{Column, Entity, Model},
            smtp_server,
        },
    },
};

const LONGEST_RETRY_WAIT: TimeDelta = TimeDelta::minutes(5);
const RELAY_KEPT_IDLE: Duration = Duration::from_secs(120);

pub(in crate::delivery) struct MailChannel {
    outbox: Arc<Outbox>,
    route: Route,
}

enum Route {
    Transport(MailTransport),
    /// The relays are kept by their sealed settings, so that a change makes a new one.
    OwnServers {
        client_name: Host,
        relays: Cache<Vec<u8>, Arc<Relay>>,
    },
}

pub(in crate::delivery) struct Outcome {
    state: State,
    /// Unset if nothing was tried.
    answer: Option<String>,
}

impl MailChannel {
    pub fn by_transport(outbox: Arc<Outbox>, transport: MailTransport) -> Self {
        Self { outbox, route: Route::Transport(transport) }
    }

    pub fn by_own_servers(outbox: Arc<Outbox>, client_name: Host) -> Self {
        let relays = Cache::builder().time_to_idle(RELAY_KEPT_IDLE).build();
        Self { outbox, route: Route::OwnServers { client_name, relays } }
    }

    async fn send(&self, key: &DataKey, row: &Model, mail: &Mail) -> Result<String, Failure> {
        let (client_name, relays) = match &self.route {
            Route::Transport(transport) => {
                return transport.send(row.application_id, row.id, mail).await;
            }
            Route::OwnServers { client_name, relays } => (client_name, relays),
        };
        let rows = self.outbox.store.read(row.application_id);
        let stored = rows.one(smtp_server::Entity::find()).await;
        let stored = stored.map_err(|_| Failure::for_now(UNAVAILABLE))?;
        let stored = stored.ok_or_else(|| Failure::for_now("its SMTP server was just removed"))?;
        let OwnServer { server, from } = OwnServer::open(key, &stored).map_err(Failure::for_now)?;
        let relay = relays.get_with(stored.sealed_settings, || {
            Relay::new(server, client_name.clone(), self.outbox.outbound.clone())
        });
        relay.send(&mail.pack(row.id, &from)?).await
    }

    async fn open_and_send(&self, row: &Model) -> Result<String, Failure> {
        let key = self.outbox.key_of(row.application_id).await.map_err(Failure::for_now)?;
        let mail = Mail::from_row(&key, row).map_err(Failure::for_good)?;
        match self.send(&key, row, &mail).await {
            Ok(answer) => Ok(mail.without_secret(&answer)),
            Err(Failure { cause, is_final }) => Err(Failure {
                cause: mail.without_secret(&cause),
                is_final: is_final || mail.is_test,
            }),
        }
    }
}

impl Channel for MailChannel {
    type Table = Entity;
    type Outcome = Outcome;

    const QUEUE: Queue = Queue::Mail;
    const ID: Column = Column::Id;
    const ATTEMPTS: Column = Column::Attempts;
    const NEXT_ATTEMPT_AT: Column = Column::NextAttemptAt;

    fn job(row: &Model) -> Job {
        Job {
            application: row.application_id,
            id: row.id,
            lane: row.application_id,
            priority: Priority::from_stored(row.priority),
            attempts: row.attempts,
        }
    }

    async fn due(&self, except_lanes: Vec<Uuid>, limit: u64) -> store::Result<Vec<Model>> {
        let has_own_server = matches!(self.route, Route::OwnServers { .. });
        let now = self.outbox.clock.now();
        self.outbox.store.due_mail(now, has_own_server, except_lanes, limit).await
    }

    async fn attempt(&self, row: &Model) -> Outcome {
        let (mail, attempt) = (row.id, row.attempts + 1);
        if row.expires_at <= self.outbox.clock.now() {
            tracing::error!(%mail, attempts = row.attempts, "dropping a mail that expired unsent");
            return Outcome { state: State::Expired, answer: None };
        }
        let (state, answer) = match self.open_and_send(row).await {
            Ok(answer) => {
                tracing::debug!(%mail, "sent a mail");
                (State::Sent, answer)
            }
            Err(Failure { cause, is_final: true }) => {
                tracing::warn!(%mail, attempt, error = cause, "cannot send a mail; giving up");
                (State::Failed, cause)
            }
            Err(Failure { cause, is_final: false }) => {
                tracing::warn!(%mail, attempt, error = cause, "cannot send a mail; will retry");
                (State::Pending, cause)
            }
        };
        Outcome { state, answer: Some(answer) }
    }

    async fn settle(&self, row: &Model, outcome: &Outcome) -> store::Result<()> {
        let now = self.outbox.clock.now();
        let mut entry = mail_entry::Entity::update_many()
            .col_expr(mail_entry::Column::State, Expr::value(outcome.state.name()))
            .filter(mail_entry::Column::Id.eq(row.id))
            .filter(mail_entry::Column::State.eq(State::Pending.name()));
        if let Some(answer) = &outcome.answer {
            entry = entry
                .col_expr(mail_entry::Column::Answer, Expr::value(answer))
                .col_expr(mail_entry::Column::Attempts, Expr::value(row.attempts + 1))
                .col_expr(mail_entry::Column::LastAttemptAt, Expr::value(now));
        }
        let tx = self.outbox.store.begin(row.application_id, Extent::FewRows).await?;
        if outcome.state == State::Pending {
            let wait = TimeDelta::seconds(2 << row.attempts.clamp(0, 10));
            let wait = Ord::min(wait, LONGEST_RETRY_WAIT);
            let again = Expr::value(now + wait);
            tx.update(Self::while_claimed(&Self::job(row)).col_expr(Column::NextAttemptAt, again))
                .await?;
        } else {
            tx.delete(Entity::delete_many().filter(Column::Id.eq(row.id))).await?;
        }
        tx.update(entry).await?;
        tx.commit().await
    }
}

/// Ends the waits between tries, once their cause may be gone. A message whose latest attempt is not
/// in the log is under way, and is left alone.
pub async fn retry_now(tx: &store::Transaction, now: Timestamp) -> store::Result<()> {
    use mail_entry::Column as Logged;
    let same = |logged: Logged, queued: Column| logged.into_expr().equals(queued.as_column_ref());
    let settled = mail_entry::Entity::find()
        .filter(same(Logged::ApplicationId, Column::ApplicationId))
        .filter(same(Logged::Id, Column::Id))
        .filter(same(Logged::Attempts, Column::Attempts));
    let update = Entity::update_many()
        .col_expr(Column::NextAttemptAt, Expr::value(now))
        .filter(Column::NextAttemptAt.gt(now))
        .filter(Expr::exists(settled.into_query()));
    tx.update(update).await.map(drop)
}
