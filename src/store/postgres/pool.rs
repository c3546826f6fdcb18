//! The connections of a node. One that went silent or read-only is dropped, and the idle ones with
//! it, since they lead to the same server.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU64, Ordering},
    },
    time::Duration,
};

use deadpool::managed::{self, Metrics, Object, PoolError, QueueMode, RecycleError, RecycleResult};
use tokio::time::{Instant, timeout};
use tokio_postgres::error::SqlState;

use super::{
    connection::{Connection, Query, READ_ONLY},
    target::{Refused, Target},
};
use crate::store::{
    Error, Result,
    deadline::{DEADLINE, PATIENCE},
    row::{Cells, Decode, Row},
    statement::Statement,
};

/// Pinging only connections that sat idle finds a restarted server without a cost under load.
const TRUSTED_WHILE_IDLE: Duration = Duration::from_secs(1);
const PING_TIMEOUT: Duration = Duration::from_secs(2);
/// So that connections follow a name that moved, and the server gets its memory back.
const LIFETIME: Duration = Duration::from_secs(1800);
const RETRY_WHEN_FULL: Duration = Duration::from_millis(25);

/// Row locks only order changes if each statement sees what was committed before it. The time-outs
/// keep a stalled node from holding a user's row for long.
const BEGIN: &str = "BEGIN ISOLATION LEVEL READ COMMITTED; \
    SET LOCAL lock_timeout = '5s'; SET LOCAL idle_in_transaction_session_timeout = '10s'";
const BEGIN_SNAPSHOT: &str = "BEGIN ISOLATION LEVEL REPEATABLE READ; \
    SET LOCAL lock_timeout = '5s'; SET LOCAL idle_in_transaction_session_timeout = '30s'";

/// How many connections the role, the database and the server allow. -1 is no limit.
const LIMITS: &str = "SELECT LEAST(\
    (SELECT NULLIF(rolconnlimit, -1) FROM pg_roles WHERE rolname = session_user AND NOT rolsuper), \
    (SELECT NULLIF(datconnlimit, -1) FROM pg_database WHERE datname = current_database()), \
    current_setting('max_connections')::int - current_setting('superuser_reserved_connections')::int)";

struct Manager {
    target: Arc<Target>,
    /// Counts up whenever the connections made so far can no longer be trusted.
    generation: AtomicU64,
}

struct Pooled {
    connection: Connection,
    generation: u64,
    /// Set while a statement is unanswered, and so for good if we stopped waiting.
    is_waiting: AtomicBool,
}

impl managed::Manager for Manager {
    type Type = Pooled;
    type Error = Refused;

    async fn create(&self) -> std::result::Result<Pooled, Refused> {
        let generation = self.generation.load(Ordering::Relaxed);
        // In a task, so that the search for a server that works outlasts a request that gives up.
        let target = self.target.clone();
        let search = tokio::spawn(async move { target.connect().await });
        let connection = search.await.map_err(|error| error.to_string())??;
        Ok(Pooled { connection, generation, is_waiting: false.into() })
    }

    async fn recycle(&self, pooled: &mut Pooled, about: &Metrics) -> RecycleResult<Refused> {
        let client = &pooled.connection.client;
        let is_sound = pooled.generation == self.generation.load(Ordering::Relaxed)
            && !client.is_closed()
            && about.age() < LIFETIME;
        if is_sound && about.last_used() < TRUSTED_WHILE_IDLE {
            return Ok(());
        }
        if is_sound {
            match timeout(PING_TIMEOUT, client.batch_execute("SELECT")).await {
                Ok(Ok(())) => return Ok(()),
                Ok(Err(_)) => {}
                Err(_) => self.distrust(pooled),
            }
        }
        Err(RecycleError::message("unsound"))
    }
}

impl Manager {
    /// Gives up `pooled` and all that are as old. Newer ones may lead to another server.
    fn distrust(&self, pooled: &Pooled) {
        self.generation.fetch_max(pooled.generation + 1, Ordering::Relaxed);
    }
}

#[derive(Clone)]
pub struct Pool(managed::Pool<Manager>);

/// What `doctor` wants to know of a server.
pub struct Capacity {
    pub is_behind_pooler: bool,
    pub connections: i32,
}

impl Pool {
    pub fn new(target: Arc<Target>, connections: usize) -> Result<Self> {
        let manager = Manager { target, generation: AtomicU64::new(0) };
        let builder = managed::Pool::builder(manager).queue_mode(QueueMode::Lifo);
        Ok(Self(builder.max_size(connections).build().map_err(Error::failed)?))
    }

    async fn lease(&self) -> Result<Lease> {
        let deadline = Instant::now() + PATIENCE;
        let mut cause = "no connection came in time".to_owned();
        while let Ok(outcome) = tokio::time::timeout_at(deadline, self.0.get()).await {
            match outcome {
                Ok(pooled) => return Ok(Lease { pooled: Some(pooled), pool: self.clone() }),
                // One of ours will soon be free.
                Err(PoolError::Backend(refused)) if refused.is_full => cause = refused.cause,
                Err(PoolError::Backend(refused)) => return Err(Error::Failed(refused.cause)),
                Err(_) => return Err(Error::failed("it is closed")),
            }
            tokio::time::sleep(RETRY_WHEN_FULL).await;
        }
        Err(Error::Failed(cause))
    }

    pub async fn rows<T>(&self, statement: Statement, decode: Decode<T>) -> Result<Vec<T>> {
        self.lease().await?.rows(statement, decode).await
    }

    pub async fn begin(&self) -> Result<Box<Transaction>> {
        self.begin_with(BEGIN).await
    }

    pub async fn snapshot(&self) -> Result<Box<Transaction>> {
        self.begin_with(BEGIN_SNAPSHOT).await
    }

    async fn begin_with(&self, sql: &str) -> Result<Box<Transaction>> {
        let lease = Some(self.lease().await?);
        let transaction = Box::new(Transaction { lease, has_failed: false.into() });
        transaction.lease()?.control(sql).await?;
        Ok(transaction)
    }

    /// A server can turn read-only under connections that are open.
    pub async fn ensure_writable(&self) -> Result<()> {
        let lease = self.lease().await?;
        let pooled = lease.pooled()?;
        let ask = pooled.connection.client.query_typed_one("SHOW transaction_read_only", &[]);
        if lease.watch(ask).await?.try_get::<_, &str>(0)? == "on" {
            self.0.manager().distrust(pooled);
            return Err(Error::failed(READ_ONLY));
        }
        Ok(())
    }

    pub async fn capacity(&self) -> Result<Capacity> {
        let lease = self.lease().await?;
        let connection = &lease.pooled()?.connection;
        let row = lease.watch(connection.client.query_typed_one(LIMITS, &[])).await?;
        Ok(Capacity { is_behind_pooler: connection.is_behind_pooler, connections: row.try_get(0)? })
    }

    pub fn close(&self) {
        self.0.close();
    }
}

struct Lease {
    /// Unset only while dropping.
    pooled: Option<Object<Manager>>,
    pool: Pool,
}

impl Lease {
    fn pooled(&self) -> Result<&Pooled> {
        self.pooled.as_deref().ok_or_else(|| Error::failed("the connection is gone"))
    }

    async fn watch<T>(
        &self,
        work: impl Future<Output = std::result::Result<T, tokio_postgres::Error>>,
    ) -> Result<T> {
        let pooled = self.pooled()?;
        let manager = self.pool.0.manager();
        pooled.is_waiting.store(true, Ordering::Relaxed);
        let Ok(outcome) = timeout(DEADLINE, work).await else {
            manager.distrust(pooled);
            return Err(Error::failed("it did not answer in time"));
        };
        pooled.is_waiting.store(false, Ordering::Relaxed);
        // The second is a statement that was prepared before another node changed its table.
        let code = outcome.as_ref().err().and_then(tokio_postgres::Error::code);
        if matches!(
            code,
            Some(&SqlState::READ_ONLY_SQL_TRANSACTION | &SqlState::FEATURE_NOT_SUPPORTED)
        ) {
            manager.distrust(pooled);
        }
        Ok(outcome?)
    }

    async fn control(&self, sql: &str) -> Result<()> {
        self.watch(self.pooled()?.connection.client.batch_execute(sql)).await
    }

    async fn rows<T>(&self, statement: Statement, decode: Decode<T>) -> Result<Vec<T>> {
        let query = Query::of(statement)?;
        let rows = self.watch(self.pooled()?.connection.rows(&query)).await?;
        rows.iter().map(|row| decode(&mut Cells::of(Row::Postgres(row)))).collect()
    }

    async fn change(&self, statement: Statement) -> Result<u64> {
        let query = Query::of(statement)?;
        self.watch(self.pooled()?.connection.change(&query)).await
    }

    fn is_waiting(&self) -> bool {
        self.pooled().is_ok_and(|pooled| pooled.is_waiting.load(Ordering::Relaxed))
    }

    /// Closes the connection, and frees its place in the pool.
    fn discard(&mut self) {
        let Some(pooled) = self.pooled.take().map(Object::take) else { return };
        if let Ok(runtime) = tokio::runtime::Handle::try_current() {
            runtime.spawn(pooled.connection.cancel_and_close());
        }
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        if self.is_waiting() {
            self.discard();
        }
    }
}

/// Rolls back when dropped.
pub struct Transaction {
    /// Unset once it is committed.
    lease: Option<Lease>,
    /// PostgreSQL answers COMMIT after a failed statement with a rollback, and no error.
    has_failed: AtomicBool,
}

impl Transaction {
    fn lease(&self) -> Result<&Lease> {
        self.lease.as_ref().ok_or_else(|| Error::failed("the transaction has ended"))
    }

    fn note<T>(&self, outcome: Result<T>) -> Result<T> {
        self.has_failed.fetch_or(outcome.is_err(), Ordering::Relaxed);
        outcome
    }

    pub async fn rows<T>(&self, statement: Statement, decode: Decode<T>) -> Result<Vec<T>> {
        self.note(self.lease()?.rows(statement, decode).await)
    }

    pub async fn change(&self, statement: Statement) -> Result<u64> {
        self.note(self.lease()?.change(statement).await)
    }

    pub async fn commit(mut self) -> Result<()> {
        if self.has_failed.load(Ordering::Relaxed) {
            return Err(Error::failed("a statement of the transaction failed"));
        }
        self.lease()?.control("COMMIT").await?;
        self.lease = None;
        Ok(())
    }
}

impl Drop for Transaction {
    fn drop(&mut self) {
        let Some(mut lease) = self.lease.take() else { return };
        match tokio::runtime::Handle::try_current() {
            Ok(runtime) if !lease.is_waiting() => {
                runtime.spawn(async move {
                    if lease.control("ROLLBACK").await.is_err() {
                        lease.discard();
                    }
                });
            }
            _ => lease.discard(),
        }
    }
}
