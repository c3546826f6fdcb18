//! Brings a database's tables up to date, if they are ours.

use std::{fmt, sync::Arc};

use futures_util::future::BoxFuture;
use migration::{Migrator, MigratorTrait};
use sea_orm::{
    Database, DatabaseConnection, DbBackend, DbErr, ProxyDatabaseTrait, ProxyExecResult, ProxyRow,
};

use super::{Error, OpenError, statement::Statement};

/// A transaction that is open, and holds a lock against others who migrate.
pub(super) trait Migrating: Send + Sync + 'static {
    const BACKEND: DbBackend;

    fn query(&self, statement: Statement) -> BoxFuture<'_, Result<Vec<ProxyRow>, Error>>;

    fn execute(&self, statement: Statement) -> BoxFuture<'_, Result<u64, Error>>;
}

/// Lends it to sea-orm, whose own transactions then do nothing.
struct Driver<T>(Arc<T>);

impl<T: Migrating> fmt::Debug for Driver<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::BACKEND.fmt(f)
    }
}

#[async_trait::async_trait]
impl<T: Migrating> ProxyDatabaseTrait for Driver<T> {
    async fn query(&self, statement: sea_orm::Statement) -> Result<Vec<ProxyRow>, DbErr> {
        self.0.query(statement.into()).await.map_err(|error| DbErr::Custom(error.to_string()))
    }

    async fn execute(&self, statement: sea_orm::Statement) -> Result<ProxyExecResult, DbErr> {
        let changed = self.0.execute(statement.into()).await;
        Ok(ProxyExecResult::new(0, changed.map_err(|error| DbErr::Custom(error.to_string()))?))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Age {
    Empty,
    /// Of an earlier version.
    Earlier,
    Current,
}

async fn lend<T: Migrating>(transaction: Arc<T>) -> Result<DatabaseConnection, DbErr> {
    let driver: Box<dyn ProxyDatabaseTrait> = Box::new(Driver(transaction));
    Database::connect_proxy(T::BACKEND, Arc::new(driver)).await
}

async fn age(database: &DatabaseConnection) -> Result<Age, OpenError> {
    let known = Migrator::migrations();
    let applied = Migrator::get_migration_models(database).await?;
    let (ours, others): (Vec<_>, Vec<_>) = applied
        .into_iter()
        .map(|migration| migration.version)
        .partition(|name| known.iter().any(|migration| migration.name() == name));
    match others.into_iter().next() {
        Some(name) if !ours.is_empty() && is_named_like_ours(&name) => Err(OpenError::TooNew(name)),
        Some(name) => Err(OpenError::Foreign(format!("seaql_migrations lists {name}"))),
        None if ours.is_empty() => Ok(Age::Empty),
        None if ours.len() < known.len() => Ok(Age::Earlier),
        None => Ok(Age::Current),
    }
}

async fn migrate(database: &DatabaseConnection, age: Age) -> Result<(), OpenError> {
    match Migrator::up(database, None).await {
        Err(error) if age == Age::Empty && error.to_string().contains("already exists") => {
            Err(OpenError::Foreign(cause_of(&error)))
        }
        outcome => Ok(outcome?),
    }
}

pub(super) async fn bring_up_to_date<T: Migrating>(transaction: Arc<T>) -> Result<(), OpenError> {
    let database = lend(transaction).await?;
    migrate(&database, age(&database).await?).await
}

/// For a transaction that will be rolled back. An empty database is set up in it as a trial; an
/// earlier one is left alone, since its tables may be in use.
pub(super) async fn inspect<T: Migrating>(transaction: Arc<T>) -> Result<Age, OpenError> {
    let database = lend(transaction).await?;
    let age = age(&database).await?;
    if age == Age::Empty {
        migrate(&database, age).await?;
    }
    Ok(age)
}

/// Ours start with `m` and four digits. sea-orm's generator writes a date there.
fn is_named_like_ours(name: &str) -> bool {
    name.split_once('_').is_some_and(|(start, _)| start.len() == 5 && start.starts_with('m'))
}

pub(super) fn cause_of(error: &DbErr) -> String {
    match error {
        DbErr::Custom(cause) => cause.clone(),
        other => other.to_string(),
    }
}
