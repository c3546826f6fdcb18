//! Tries queued text messages, and notes what became of each.

use std::{
    io::{self, Write},
    path::PathBuf,
    sync::Arc,
};

use chrono::TimeDelta;
use sea_orm::{EntityTrait, sea_query::Expr};
use uuid::Uuid;

use super::{Sender, Text};
use crate::{
    crypto::DataKey,
    delivery::{
        Outbox, Queue, UNAVAILABLE,
        dispatcher::Channel,
        failure::{Failure, hide},
        mail::write_file,
        tidy,
        turns::{Job, Priority},
    },
    store::{
        self, Extent,
        entities::{
            mail_entry::State,
            sms_message::{Column, Entity, Model},
            sms_sender,
        },
    },
};

/// Seconds to wait after each failure. A try that got no answer may still be charged for, so
/// there are few.
const RETRY_WAITS: [i64; 3] = [3, 15, 60];

pub(in crate::delivery) struct SmsChannel {
    pub outbox: Arc<Outbox>,
    /// Where a demo puts the messages of applications without a sender.
    pub folder: Option<PathBuf>,
}

impl SmsChannel {
    async fn send(&self, key: &DataKey, row: &Model, text: &Text) -> Result<String, Failure> {
        let rows = self.outbox.store.read(row.application_id);
        let stored = rows.one(sms_sender::Entity::find()).await;
        let Some(stored) = stored.map_err(|_| Failure::for_now(UNAVAILABLE))? else {
            return self.write(row, text).await;
        };
        let sender = Sender::open(key, &stored).map_err(Failure::for_good)?;
        sender.send(&self.outbox.outbound, row, &text.words, self.outbox.clock.now()).await
    }

    async fn write(&self, row: &Model, text: &Text) -> Result<String, Failure> {
        let folder = self.folder.clone().ok_or_else(|| Failure::for_good("there is no sender"))?;
        let name = format!("{}.txt", row.id);
        let answer = format!("no sender is set, so it went only to sms/{name} in the data folder");
        let content = format!("To: {}\n\n{}\n", row.recipient, text.words);
        let written =
            tokio::task::spawn_blocking(move || write_file(&folder, &name, content.as_bytes()));
        written.await.map_err(Failure::for_now)?.map_err(Failure::for_now)?;
        writeln!(io::stdout(), "\nSMS to {}: {}\n", row.recipient, text.words).ok();
        Ok(answer)
    }

    async fn open_and_send(&self, row: &Model) -> Result<String, Failure> {
        let key = self.outbox.key_of(row.application_id).await.map_err(Failure::for_now)?;
        let sealed = row.sealed_text.as_deref().unwrap_or_default();
        let text = Text::open(&key, row.id, sealed).map_err(Failure::for_good)?;
        self.send(&key, row, &text).await.map_err(|Failure { cause, is_final }| Failure {
            cause: hide(&cause, text.code.as_deref().unwrap_or_default()),
            is_final: is_final || text.code.is_none(),
        })
    }
}

impl Channel for SmsChannel {
    type Table = Entity;
    /// `None` if it expired untried.
    type Outcome = Option<Result<String, Failure>>;

    const QUEUE: Queue = Queue::Sms;
    const ID: Column = Column::Id;
    const ATTEMPTS: Column = Column::Attempts;
    const NEXT_ATTEMPT_AT: Column = Column::NextAttemptAt;

    fn job(row: &Model) -> Job {
        Job {
            application: row.application_id,
            id: row.id,
            lane: row.application_id,
            priority: Priority::Code,
            attempts: row.attempts,
        }
    }

    async fn due(&self, except_lanes: Vec<Uuid>, limit: u64) -> store::Result<Vec<Model>> {
        self.outbox.store.due_sms(self.outbox.clock.now(), except_lanes, limit).await
    }

    async fn attempt(&self, row: &Model) -> Self::Outcome {
        if row.expires_at <= self.outbox.clock.now() {
            return None;
        }
        Some(self.open_and_send(row).await)
    }

    async fn settle(&self, row: &Model, outcome: &Self::Outcome) -> store::Result<()> {
        let wait = usize::try_from(row.attempts).ok().and_then(|tried| RETRY_WAITS.get(tried));
        let (state, answer) = match outcome {
            None => (State::Expired, row.answer.as_ref()),
            Some(Ok(answer)) => (State::Sent, Some(answer)),
            Some(Err(Failure { cause, is_final: false })) if wait.is_some() => {
                (State::Pending, Some(cause))
            }
            Some(Err(Failure { cause, .. })) => (State::Failed, Some(cause)),
        };
        let wait = wait.filter(|_| state == State::Pending);
        let again = wait.map(|seconds| self.outbox.clock.now() + TimeDelta::seconds(*seconds));
        let update = Self::while_claimed(&Self::job(row))
            .col_expr(Column::State, Expr::value(state.name()))
            .col_expr(Column::Answer, Expr::value(answer.map(|answer| tidy(answer))))
            .col_expr(Column::NextAttemptAt, Expr::value(again))
            .col_expr(Column::SealedText, Expr::value(again.and(row.sealed_text.clone())));
        let tx = self.outbox.store.begin(row.application_id, Extent::FewRows).await?;
        tx.update(update).await?;
        tx.commit().await
    }
}
