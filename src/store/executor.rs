//! Runs statements on either database, so that no query has to ask which it is.
//!
//! The futures here are boxed as `dyn`. Otherwise the drivers' state would be part of every future
//! above, and the compiler would spend minutes proving each of those `Send`.

use std::sync::Arc;

use futures_util::{
    FutureExt,
    future::{self, BoxFuture},
};
use sea_orm::{
    DbBackend, EntityTrait, QuerySelect, QueryTrait, Select, StatementBuilder, sea_query::Expr,
};

use super::{
    Error, Result, Table, postgres,
    row::{self, Decode},
    sqlite::{Readers, Snapshot, Turn},
    statement::Statement,
};

pub(super) enum Executor<'c> {
    PostgresPool(&'c postgres::Pool),
    PostgresTransaction(Box<postgres::Transaction>),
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
        match self {
            Self::PostgresPool(_) | Self::PostgresTransaction(_) => DbBackend::Postgres,
            _ => DbBackend::Sqlite,
        }
    }

    pub fn build(&self, query: &impl StatementBuilder) -> Statement {
        Statement::new(self.backend(), query)
    }

    pub fn rows<T: Send + 'static>(
        &self,
        statement: Statement,
        reach: Reach,
        decode: Decode<T>,
    ) -> BoxFuture<'_, Result<Vec<T>>> {
        match self {
            Self::PostgresPool(pool) => pool.rows(statement, decode).boxed(),
            Self::PostgresTransaction(transaction) => transaction.rows(statement, decode).boxed(),
            Self::SqliteReaders(readers) if reach == Reach::Lookup => {
                readers.look_up(statement, decode).boxed()
            }
            Self::SqliteReaders(readers) => readers.scan(statement, decode).boxed(),
            Self::SqliteSnapshot(snapshot) => snapshot.scan(statement, decode).boxed(),
            Self::SqliteWriter(turn) => turn.rows(statement, decode).boxed(),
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
    pub fn change(&self, statement: Statement) -> BoxFuture<'_, Result<u64>> {
        match self {
            Self::PostgresTransaction(transaction) => transaction.change(statement).boxed(),
            Self::SqliteWriter(turn) => turn.change(statement).boxed(),
            _ => future::err(Error::failed("a change outside a transaction")).boxed(),
        }
    }

    pub fn commit(self) -> BoxFuture<'static, Result<()>> {
        match self {
            Self::PostgresTransaction(transaction) => transaction.commit().boxed(),
            Self::SqliteWriter(turn) => turn.commit().boxed(),
            _ => future::err(Error::failed("a commit outside a transaction")).boxed(),
        }
    }
}
