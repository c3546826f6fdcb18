//! The one connection that writes, and how several transactions share one durable commit.
//!
//! Transactions take turns. The first of a group begins SQLite's transaction, and each later one is
//! a savepoint inside it. When the first is done, the commit joins the queue behind whoever is
//! waiting by then. Everyone in the group then waits for that commit and gets its outcome.

use std::{
    path::Path,
    sync::{Arc, Mutex},
    time::Duration,
};

use rusqlite::ErrorCode;
use tokio::sync::{OwnedMutexGuard, oneshot};

use super::{closed, connection::Connection, off_thread, settlement};
use crate::{
    mutex::locked,
    store::{
        Error, Extent, Result,
        deadline::{InTime, PATIENCE},
        row::Decode,
        statement::Statement,
    },
};

/// Savepoints keep their undo log in the temporary store. With 16 MB of log between checkpoints, a
/// page that many transactions change is copied into the main file less often. A long reader makes
/// the log grow beyond that, and the limit shrinks it again afterwards.
const PRAGMAS: &str = "PRAGMA journal_mode = wal; PRAGMA synchronous = full; \
    PRAGMA foreign_keys = on; PRAGMA temp_store = memory; PRAGMA wal_autocheckpoint = 4000; \
    PRAGMA journal_size_limit = 25165824";
const RETRY_AFTER: Duration = Duration::from_millis(1);

/// Those who wait for SQLite's open transaction. Empty when only a turn has one open.
type Group = Vec<oneshot::Sender<Result<()>>>;

pub struct Writer {
    /// Only the holder of `group` uses it. Unset once closed.
    connection: Mutex<Option<Connection>>,
    /// Its lock is the queue, and is fair.
    group: Arc<tokio::sync::Mutex<Group>>,
}

impl Writer {
    pub fn open(path: &Path) -> Result<Arc<Self>> {
        let connection = Connection::open(path, Duration::ZERO, PRAGMAS)?;
        Ok(Arc::new(Self { connection: Some(connection).into(), group: Arc::default() }))
    }

    fn with_connection<T>(&self, work: impl FnOnce(&Connection) -> Result<T>) -> Result<T> {
        let connection = locked(&self.connection);
        work(connection.as_ref().ok_or_else(closed)?)
    }

    fn control(&self, sql: &str) -> Result<()> {
        self.with_connection(|connection| Ok(connection.control(sql)?))
    }

    /// A bulk transaction runs off the async threads, and lets the group before it commit first.
    pub async fn begin(self: &Arc<Self>, extent: Extent) -> Result<Turn> {
        let wait = async {
            let mut group = self.group.clone().lock_owned().await;
            if extent == Extent::Bulk {
                group = self.commit_now(group).await?;
            }
            match group.is_empty() {
                true => self.lock_file().await?,
                false => self.control("SAVEPOINT turn")?,
            }
            Ok(Turn {
                place: Arc::new(Place { writer: self.clone(), group, is_kept: false }),
                extent,
            })
        };
        let waited = tokio::time::timeout(PATIENCE, wait).await;
        waited.map_err(|_| Error::failed("the database is locked"))?
    }

    /// Waits for another process, such as an import, without holding a thread.
    async fn lock_file(&self) -> Result<()> {
        // A deferred transaction would fail at once when its first read turned into a write.
        let try_lock = |connection: &Connection| match connection.control("BEGIN IMMEDIATE") {
            Err(error) if error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy) => Ok(false),
            Err(error) => {
                // In case an earlier rollback failed.
                drop(connection.control("ROLLBACK"));
                Err(error.into())
            }
            Ok(()) => Ok(true),
        };
        while !self.with_connection(try_lock)? {
            tokio::time::sleep(RETRY_AFTER).await;
        }
        Ok(())
    }

    /// Blocks until the disk has it.
    fn commit(&self, group: &mut Group) {
        if group.is_empty() {
            return;
        }
        match self.control("COMMIT") {
            Ok(()) => tell(group, &Ok(())),
            Err(error) => self.abandon(group, error),
        }
    }

    async fn commit_now(
        self: &Arc<Self>,
        mut group: OwnedMutexGuard<Group>,
    ) -> Result<OwnedMutexGuard<Group>> {
        let writer = self.clone();
        off_thread(move || {
            writer.commit(&mut group);
            Ok(group)
        })
        .await
    }

    fn abandon(&self, group: &mut Group, cause: Error) {
        // This fails if SQLite has rolled back by itself.
        drop(self.control("ROLLBACK"));
        tell(group, &Err(cause));
    }

    pub async fn close(self: &Arc<Self>) -> Result<()> {
        let _group = self.commit_now(self.group.clone().lock_owned().await).await?;
        locked(&self.connection).take();
        Ok(())
    }
}

fn tell(group: &mut Group, outcome: &Result<()>) {
    group.drain(..).for_each(|member| drop(member.send(outcome.clone())));
}

/// One transaction. It sees the changes of its group before they are durable; see [`settlement`].
pub struct Turn {
    /// Shared with a statement on another thread, so that no rollback can overtake it.
    place: Arc<Place>,
    extent: Extent,
}

struct Place {
    writer: Arc<Writer>,
    group: OwnedMutexGuard<Group>,
    is_kept: bool,
}

impl Turn {
    pub async fn rows<T: Send + 'static>(
        &self,
        statement: Statement,
        decode: Decode<T>,
    ) -> Result<Vec<T>> {
        self.run(move |connection| connection.rows(&statement, decode)).await
    }

    pub async fn change(&self, statement: Statement) -> Result<u64> {
        self.run(move |connection| connection.change(&statement)).await
    }

    async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Connection) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let place = self.place.clone();
        let work = move || place.run(work);
        match self.extent {
            Extent::FewRows => work(),
            Extent::Bulk => Box::pin(off_thread(work).in_time()).await,
        }
    }

    pub async fn commit(self) -> Result<()> {
        let place = Arc::into_inner(self.place);
        let outcome = place.ok_or_else(|| Error::failed("a statement is still running"))?.keep()?;
        // A failure is also told to the request, whose reply is then like any other's in the group.
        let tell_request = |error: &Error| drop(settlement::listener().send(Err(error.clone())));
        settlement::wait_for(outcome).await.inspect_err(tell_request)
    }
}

impl Place {
    fn run<T>(&self, work: impl FnOnce(&Connection) -> Result<T>) -> Result<T> {
        // A full or failing disk makes SQLite roll everything back. What follows would commit alone.
        self.writer.with_connection(|connection| match connection.is_in_transaction() {
            true => work(connection),
            false => Err(Error::failed("the transaction was rolled back")),
        })
    }

    fn keep(mut self) -> Result<oneshot::Receiver<Result<()>>> {
        if self.group.is_empty() {
            let writer = self.writer.clone();
            self.run(|_| Ok(()))?;
            tokio::task::spawn_blocking(move || writer.commit(&mut writer.group.blocking_lock()));
        } else {
            self.writer.control("RELEASE turn")?;
        }
        let (member, outcome) = oneshot::channel();
        self.group.push(member);
        self.is_kept = true;
        Ok(outcome)
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        if self.is_kept {
            return;
        }
        let Self { writer, group, .. } = self;
        let is_first = group.is_empty();
        if !is_first {
            group.push(settlement::listener());
        }
        let undo_own =
            || writer.control("ROLLBACK TO turn").and_then(|()| writer.control("RELEASE turn"));
        if is_first || undo_own().is_err() {
            writer.abandon(group, Error::failed("a change that shared this commit broke it off"));
        }
    }
}
