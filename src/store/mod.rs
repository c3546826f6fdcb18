//! Connections, transactions and rows.
//!
//! Only this module holds a raw connection. Everything else gets a [`Reader`] or a
//! [`Transaction`], which confine each statement to one application.

mod connect;
mod deadline;
mod directory;
pub mod entities;
mod error;
mod executor;
mod instance_values;
mod names;
mod outbox;
mod page;
mod postgres;
mod row;
mod schema;
mod scope;
mod sqlite;
mod statement;

use std::sync::Arc;

pub use connect::{Location, OpenError};
pub use directory::{ApplicationFilter, ApplicationRef};
pub use error::{Error, Result};
use futures_util::{FutureExt, TryFutureExt, future::BoxFuture};
pub use instance_values::Versions;
pub use names::Names;
pub use outbox::OutboxDepths;
pub use page::{Page, PageRequest};
pub use postgres::Capacity;
pub use row::{Table, TenantRow};
pub use schema::Age;
pub use scope::{Reader, Transaction, containing};
pub use sqlite::{file as sqlite_file, settled};
use uuid::Uuid;

use self::executor::Executor;

#[derive(Clone)]
pub struct Store(Database);

#[derive(Clone)]
enum Database {
    Postgres(postgres::Pool),
    Sqlite { writer: Arc<sqlite::Writer>, readers: Arc<sqlite::Readers> },
}

/// How much a transaction changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// What one request does to one account.
    FewRows,
    /// A batch of an import or a sweep.
    Bulk,
}

impl Store {
    pub fn read(&self, application: Uuid) -> Reader<'_> {
        Reader::new(self.read_unscoped(), application)
    }

    fn read_unscoped(&self) -> Executor<'_> {
        match &self.0 {
            Database::Postgres(pool) => Executor::PostgresPool(pool),
            Database::Sqlite { readers, .. } => Executor::SqliteReaders(readers),
        }
    }

    /// A reader that sees one moment for as long as it lives, and blocks no writer.
    pub async fn snapshot(&self, application: Uuid) -> Result<Reader<'static>> {
        let executor = match &self.0 {
            Database::Postgres(pool) => Executor::PostgresTransaction(pool.snapshot().await?),
            Database::Sqlite { readers, .. } => Executor::SqliteSnapshot(readers.snapshot()?),
        };
        Ok(Reader::new(executor, application))
    }

    pub async fn begin(&self, application: Uuid, extent: Extent) -> Result<Transaction> {
        Ok(Transaction::new(self.begin_unscoped(extent).await?, application))
    }

    fn begin_unscoped(&self, extent: Extent) -> BoxFuture<'_, Result<Executor<'static>>> {
        match &self.0 {
            Database::Postgres(pool) => pool.begin().map_ok(Executor::PostgresTransaction).boxed(),
            Database::Sqlite { writer, .. } => {
                writer.begin(extent).map_ok(Executor::SqliteWriter).boxed()
            }
        }
    }

    /// Fails unless a change could be stored now, as far as that can be told without making one.
    pub async fn ensure_writable(&self) -> Result<()> {
        match &self.0 {
            Database::Postgres(pool) => pool.ensure_writable().await,
            Database::Sqlite { .. } => Ok(()),
        }
    }

    /// On SQLite this waits for the writer, and folds the write-ahead log into the main file.
    pub async fn close(&self) -> Result<()> {
        match &self.0 {
            Database::Postgres(pool) => {
                pool.close();
                Ok(())
            }
            Database::Sqlite { writer, readers } => {
                readers.close();
                writer.close().await
            }
        }
    }
}
