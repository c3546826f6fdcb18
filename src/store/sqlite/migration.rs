//! Runs sea-orm's migrations as one turn of the writer, so that processes starting together migrate once.

use std::sync::Arc;

use futures_util::{FutureExt, future::BoxFuture};
use sea_orm::{DbBackend, ProxyRow};

use super::{Turn, Writer};
use crate::store::{
    Error, Extent, OpenError, row,
    schema::{self, Migrating},
    statement::Statement,
};

pub async fn migrate(writer: &Arc<Writer>) -> Result<(), OpenError> {
    // Not as a bulk transaction, whose statements have a deadline.
    let turn = Arc::new(writer.begin(Extent::FewRows).await?);
    schema::bring_up_to_date(turn.clone()).await?;
    let turn =
        Arc::into_inner(turn).ok_or_else(|| Error::failed("a migration is still running"))?;
    Ok(turn.commit().await?)
}

impl Migrating for Turn {
    const BACKEND: DbBackend = DbBackend::Sqlite;

    fn query(&self, statement: Statement) -> BoxFuture<'_, Result<Vec<ProxyRow>, Error>> {
        self.rows(statement, row::by_name).boxed()
    }

    fn execute(&self, statement: Statement) -> BoxFuture<'_, Result<u64, Error>> {
        self.change(statement).boxed()
    }
}
