//! Runs sea-orm's migrations on a connection of ours.

use std::sync::Arc;

use futures_util::future::BoxFuture;
use sea_orm::{DbBackend, ProxyRow};

use super::{
    Target, cause_of,
    connection::{Connection, Query},
};
use crate::store::{
    Error, OpenError,
    row::{self, Cells, Row},
    schema::{self, Age, Migrating},
    statement::Statement,
};

/// Any number that no other program on the same database uses as an advisory lock.
const MIGRATION_LOCK: i64 = 0x6b65_7977_6172_6400;

/// One transaction under a lock, so that nodes starting together migrate once. It has no deadline,
/// since building an index takes as long as it takes.
async fn begin(target: &Target) -> Result<Arc<Connection>, OpenError> {
    let unreachable = |reason| OpenError::Unreachable {
        location: target.describe(),
        reason,
        flags: "--database-url",
    };
    let connection = target.connect().await.map_err(|refused| unreachable(refused.cause))?;
    let begin = format!(
        "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = 0; \
         SET LOCAL statement_timeout = 0; SELECT pg_advisory_xact_lock({MIGRATION_LOCK})"
    );
    let begun = connection.client.batch_execute(&begin).await;
    begun.map_err(|error| unreachable(cause_of(&error)))?;
    Ok(Arc::new(connection))
}

pub async fn migrate(target: &Target) -> Result<(), OpenError> {
    let connection = begin(target).await?;
    schema::bring_up_to_date(connection.clone()).await?;
    Ok(connection.client.batch_execute("COMMIT").await.map_err(Error::from)?)
}

pub async fn inspect(target: &Target) -> Result<Age, OpenError> {
    let connection = begin(target).await?;
    let age = schema::inspect(connection.clone()).await?;
    connection.client.batch_execute("ROLLBACK").await.map_err(Error::from)?;
    Ok(age)
}

impl Migrating for Connection {
    const BACKEND: DbBackend = DbBackend::Postgres;

    fn query(&self, statement: Statement) -> BoxFuture<'_, Result<Vec<ProxyRow>, Error>> {
        Box::pin(async move {
            let rows = self.rows(&Query::of(statement)?).await?;
            rows.iter().map(|row| row::by_name(&mut Cells::of(Row::Postgres(row)))).collect()
        })
    }

    fn execute(&self, statement: Statement) -> BoxFuture<'_, Result<u64, Error>> {
        Box::pin(async move { Ok(self.change(&Query::of(statement)?).await?) })
    }
}
