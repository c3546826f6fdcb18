//! Claims the due messages of one channel and tries each in a task of its own, so that a slow one
//! holds up only its slot.

use std::{
    sync::{Arc, Mutex, MutexGuard},
    time::Duration,
};

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, UpdateMany, sea_query::Expr};
use tokio::{sync::Notify, task::JoinHandle};
use tokio_util::{sync::CancellationToken, task::TaskTracker};
use uuid::Uuid;

use super::{
    Outbox, Queue,
    turns::{Job, Slots, Turns},
};
use crate::{
    mutex::locked,
    store::{Extent, Result, TenantRow},
};

/// How often to look for retries and for what other processes queued.
const POLL: Duration = Duration::from_secs(1);
const BATCH: u64 = 64;
/// Beyond this many lanes with something due, those that have waited longest are served first.
const LANES_IN_VIEW: usize = 2000;
/// A claim is renewed while its attempt lasts. It runs out, and frees the message, if the node dies.
const CLAIM: TimeDelta = TimeDelta::seconds(30);
const RENEW_CLAIM_EVERY: Duration = Duration::from_secs(10);
/// An outcome that is not stored makes the message go out again, so a short outage is waited out.
const TRIES_TO_SETTLE: usize = 60;

type Column<C> = <<C as Channel>::Table as EntityTrait>::Column;
type Row<C> = <<C as Channel>::Table as EntityTrait>::Model;

/// One kind of message, whose queue is a table.
pub(super) trait Channel: Send + Sync + Sized + 'static {
    type Table: TenantRow<Model: Sync>;
    type Outcome: Send + Sync;

    const QUEUE: Queue;
    const ID: Column<Self>;
    const ATTEMPTS: Column<Self>;
    const NEXT_ATTEMPT_AT: Column<Self>;

    fn job(row: &Row<Self>) -> Job;

    /// By priority, and then the oldest first.
    fn due(
        &self,
        except_lanes: Vec<Uuid>,
        limit: u64,
    ) -> impl Future<Output = Result<Vec<Row<Self>>>> + Send;

    fn attempt(&self, row: &Row<Self>) -> impl Future<Output = Self::Outcome> + Send;

    /// Stores the outcome.
    fn settle(
        &self,
        row: &Row<Self>,
        outcome: &Self::Outcome,
    ) -> impl Future<Output = Result<()>> + Send;

    /// Changes the row only while this attempt's claim is the latest.
    fn while_claimed(job: &Job) -> UpdateMany<Self::Table> {
        let row = Self::Table::update_many().filter(Self::ID.eq(job.id));
        row.filter(Self::ATTEMPTS.eq(job.attempts + 1))
    }
}

pub(super) struct Dispatcher<C> {
    outbox: Arc<Outbox>,
    channel: C,
    turns: Mutex<Turns>,
    slot_freed: Notify,
    tasks: TaskTracker,
}

impl<C: Channel> Dispatcher<C> {
    pub fn new(outbox: Arc<Outbox>, channel: C, slots: Slots) -> Arc<Self> {
        let turns = Mutex::new(Turns::new(slots));
        Arc::new(Self {
            outbox,
            channel,
            turns,
            slot_freed: Notify::new(),
            tasks: TaskTracker::new(),
        })
    }

    fn turns(&self) -> MutexGuard<'_, Turns> {
        locked(&self.turns)
    }

    pub async fn run(self: &Arc<Self>, stop: &CancellationToken) {
        while !stop.is_cancelled() {
            let rung = self.outbox.bell(C::QUEUE).notified();
            match self.start_due().await {
                Ok(started) if !started.is_empty() => continue,
                Ok(_) => {}
                Err(error) => tracing::warn!(%error, "cannot read the outbox"),
            }
            tokio::select! {
                () = rung => {}
                () = self.slot_freed.notified() => {}
                () = tokio::time::sleep(POLL) => {}
                () = stop.cancelled() => {}
            }
        }
        self.tasks.close();
        self.tasks.wait().await;
    }

    /// Claims and starts the due messages for which there is a slot.
    pub async fn start_due(self: &Arc<Self>) -> Result<Vec<JoinHandle<()>>> {
        let mut started = Vec::new();
        if self.turns().is_full() {
            return Ok(started);
        }
        let mut waiting = self.first_of_each_lane().await?;
        self.turns().keep_only(waiting.iter().map(|(job, _)| *job));
        loop {
            let Some((job, row)) = self.turns().pick(&mut waiting) else { return Ok(started) };
            if self.claim(&job).await? {
                self.turns().start(job);
                started.push(self.tasks.spawn(self.clone().deliver(job, row)));
            }
        }
    }

    /// Each read leaves out the lanes seen so far, so that no backlog hides another lane.
    async fn first_of_each_lane(&self) -> Result<Vec<(Job, Row<C>)>> {
        let mut seen = self.turns().full_lanes();
        seen.extend(self.outbox.resting_lanes());
        let mut waiting = Vec::new();
        loop {
            let rows = self.channel.due(seen.clone(), BATCH).await?;
            let is_last = (rows.len() as u64) < BATCH;
            for row in rows {
                let job = C::job(&row);
                if !seen.contains(&job.lane) {
                    seen.push(job.lane);
                }
                waiting.push((job, row));
            }
            if is_last || seen.len() >= LANES_IN_VIEW {
                return Ok(waiting);
            }
        }
    }

    /// Conditional on the count of attempts, so that of several nodes one gets the message.
    async fn claim(&self, job: &Job) -> Result<bool> {
        let update = C::Table::update_many()
            .col_expr(C::ATTEMPTS, Expr::value(job.attempts + 1))
            .filter(C::ID.eq(job.id))
            .filter(C::ATTEMPTS.eq(job.attempts))
            // The row may have been read just before its last attempt was settled.
            .filter(C::NEXT_ATTEMPT_AT.lte(self.outbox.clock.now()));
        self.hold(job, update).await
    }

    async fn hold(&self, job: &Job, update: UpdateMany<C::Table>) -> Result<bool> {
        let until = Expr::value(self.outbox.clock.now() + CLAIM);
        let tx = self.outbox.store.begin(job.application, Extent::FewRows).await?;
        let changed = tx.update(update.col_expr(C::NEXT_ATTEMPT_AT, until)).await?;
        tx.commit().await?;
        Ok(changed == 1)
    }

    /// Never stops in the middle of a renewal, which could otherwise overtake the outcome.
    async fn keep_claim(&self, job: &Job, done: &CancellationToken) {
        while done.run_until_cancelled(tokio::time::sleep(RENEW_CLAIM_EVERY)).await.is_some() {
            if let Err(error) = self.hold(job, C::while_claimed(job)).await {
                tracing::warn!(message_id = %job.id, %error, "cannot renew a claim in the outbox");
            }
        }
    }

    async fn deliver(self: Arc<Self>, job: Job, row: Row<C>) {
        let done = CancellationToken::new();
        let attempt = async {
            let _done = done.drop_guard_ref();
            self.channel.attempt(&row).await
        };
        let (outcome, ()) = tokio::join!(attempt, self.keep_claim(&job, &done));
        self.settle(&job, &row, &outcome).await;
        self.turns().finish(&job);
        self.slot_freed.notify_one();
    }

    async fn settle(&self, job: &Job, row: &Row<C>, outcome: &C::Outcome) {
        for _ in 0..TRIES_TO_SETTLE {
            match self.channel.settle(row, outcome).await {
                Ok(()) => return,
                Err(error) => {
                    tracing::warn!(message_id = %job.id, %error, "cannot note an outcome")
                }
            }
            tokio::time::sleep(POLL).await;
        }
    }
}
