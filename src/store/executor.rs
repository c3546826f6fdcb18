//! Runs statements on either database, so that no query has to ask which it is.

use std::sync::Arc;

use sea_orm::{
    DatabaseExecutor, DbBackend, EntityTrait, QuerySelect, QueryTrait, Select, StatementBuilder,
    sea_query::Expr,
};

use super::{
    Error, Result, Table,
    deadline::InTime,
    postgres,
    row::{self, Decode},
    sqlite::{Readers, Snapshot, Turn},
    statement::Statement,
};

pub(super) enum Executor<'c> {
    Postgres(DatabaseExecutor<'c>),
    SqliteReaders(&'c Arc<Readers>),
    SqliteSnapshot(Snapshot),
    SqliteWriter(Turn),
}

/// How much a statement may have to read. SQLite runs a lookup on the caller's thread, since
/// handing it to another takes far longer than the lookup.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Lookup,
    Scan,
}

impl Executor<'_> {
    pub fn backend(&self) -> DbBackend {
        if matches!(self, Self::Postgres(_)) { DbBackend::Postgres } else { DbBackend::Sqlite }
    }

    pub fn build(&self, query: &impl StatementBuilder) -> Statement {
        Statement::new(self.backend(), query)
    }

    pub async fn rows<T: Send + 'static>(
        &self,
        statement: Statement,
        reach: Reach,
        decode: Decode<T>,
    ) -> Result<Vec<T>> {
        // Boxed, or the state of a network call would be part of every future that awaits this.
        match self {
            Self::Postgres(executor) => Box::pin(postgres::rows(executor, statement, decode)).await,
            Self::SqliteReaders(readers) if reach == Reach::Lookup => {
                readers.look_up(statement, decode).await
            }
            Self::SqliteReaders(readers) => Box::pin(readers.scan(statement, decode)).await,
            Self::SqliteSnapshot(snapshot) => Box::pin(snapshot.scan(statement, decode)).await,
            Self::SqliteWriter(turn) => turn.rows(statement, decode).await,
        }
    }

    /// For a query that an index answers.
    pub async fn one<E: Table>(&self, query: Select<E>) -> Result<Option<E::Model>> {
        let statement = self.build(&query.limit(1).into_query());
        Ok(self.rows(statement, Reach::Lookup, row::model::<E>).await?.pop())
    }

    pub async fn all<E: Table>(&self, query: Select<E>) -> Result<Vec<E::Model>> {
        self.rows(self.build(&query.into_query()), Reach::Scan, row::model::<E>).await
    }

    pub async fn count<E: EntityTrait>(&self, query: Select<E>) -> Result<u64> {
        let count = query.select_only().expr(Expr::cust("COUNT(*)"));
        let counts = self.rows(self.build(&count.into_query()), Reach::Scan, row::value::<i64>);
        Ok(counts.await?.pop().unwrap_or(0).unsigned_abs())
    }

    /// Returns the number of rows changed.
    pub async fn change(&self, statement: Statement) -> Result<u64> {
        match self {
            Self::Postgres(executor) => Box::pin(postgres::change(executor, statement)).await,
            Self::SqliteWriter(turn) => turn.change(statement).await,
            _ => Err(Error::failed("a change outside a transaction")),
        }
    }

    pub async fn commit(self) -> Result<()> {
        match self {
            Self::Postgres(DatabaseExecutor::OwnedTransaction(transaction)) => {
                Box::pin(transaction.commit().in_time()).await
            }
            Self::SqliteWriter(turn) => turn.commit().await,
            _ => Err(Error::failed("a commit outside a transaction")),
        }
    }
}
