//! Connections, transactions and rows.
//!
//! Only this module holds a raw connection. Everything else gets a [`Reader`] or a
//! [`Transaction`], which confine each statement to one application.

mod connect;
mod deadline;
mod directory;
pub mod entities;
mod master_key;
mod methods;
mod page;
mod scope;
pub mod sqlite_file;

pub use connect::{Location, OpenError};
use deadline::InTime;
pub use directory::{ApplicationFilter, ApplicationRef};
pub use methods::{Method, Methods};
pub use page::{Page, PageRequest};
pub use scope::{Reader, TenantRow, Transaction, containing};
use sea_orm::{
    DatabaseConnection, DatabaseTransaction, DbBackend, DbErr, IsolationLevel,
    SqliteTransactionMode, TransactionOptions, TransactionTrait,
};
use uuid::Uuid;

#[derive(Clone)]
pub struct Store {
    /// On SQLite a single connection, so that writers queue here instead of failing on a lock.
    writer: DatabaseConnection,
    readers: DatabaseConnection,
}

impl Store {
    pub fn read(&self, application: Uuid) -> Reader<'_> {
        Reader::new(&self.readers, application)
    }

    /// A reader that sees one moment for as long as it lives, and blocks no writer.
    pub async fn snapshot(&self, application: Uuid) -> Result<Reader<'static>, DbErr> {
        let isolation = (self.readers.get_database_backend() == DbBackend::Postgres)
            .then_some(IsolationLevel::RepeatableRead);
        Ok(Reader::inside(
            self.readers.begin_with_config(isolation, None).in_time().await?,
            application,
        ))
    }

    pub async fn begin(&self, application: Uuid) -> Result<Transaction, DbErr> {
        Ok(Transaction::new(self.begin_unscoped().await?, application))
    }

    async fn begin_unscoped(&self) -> Result<DatabaseTransaction, DbErr> {
        // A deferred SQLite transaction fails at once when its first read turns into a write.
        let options = TransactionOptions {
            sqlite_transaction_mode: Some(SqliteTransactionMode::Immediate),
            ..Default::default()
        };
        self.writer.begin_with_options(options).in_time().await
    }

    /// Waits for connections in use. On SQLite this folds the write-ahead log into the main file.
    pub async fn close(&self) -> Result<(), DbErr> {
        self.readers.close_by_ref().await?;
        self.writer.close_by_ref().await
    }
}
