//! PostgreSQL, through sea-orm's driver.

use std::time::Duration;

use sea_orm::{
    ConnectionTrait, DatabaseConnection, DatabaseExecutor, DbBackend, SqlxPostgresConnector,
};
use sqlx::{
    ConnectOptions, Connection, Executor,
    postgres::{PgConnectOptions, PgPoolOptions},
};

use super::{
    Result,
    deadline::{InTime, PATIENCE},
    row::{Cells, Decode, Row},
    statement::Statement,
};

const CONNECTIONS: u32 = 16;
/// Row locks only order changes if each statement sees what was committed before it. The time-outs
/// keep a stalled node from holding a user's row for long.
const SESSION: &str = "SET default_transaction_isolation = 'read committed'; \
    SET lock_timeout = '5s'; SET idle_in_transaction_session_timeout = '30s'";

pub async fn connect(options: &PgConnectOptions) -> Result<DatabaseConnection, sqlx::Error> {
    let options = options.clone().application_name("keyward").disable_statement_logging();
    // A pool hides why it cannot connect behind a time-out, so ask once directly.
    let probe = tokio::time::timeout(PATIENCE, options.connect()).await;
    probe.map_err(|_| std::io::Error::from(std::io::ErrorKind::TimedOut))??.close().await?;

    let pool = PgPoolOptions::new()
        .max_connections(CONNECTIONS)
        .acquire_timeout(PATIENCE)
        .test_before_acquire(false)
        .after_connect(|connection, _| {
            Box::pin(async move { connection.execute(SESSION).await.map(drop) })
        })
        // Pinging only connections that sat idle finds a restarted server without a cost under load.
        .before_acquire(|connection, about| {
            Box::pin(async move {
                Ok(about.idle_for < Duration::from_secs(1) || connection.ping().await.is_ok())
            })
        })
        .connect_lazy_with(options);
    Ok(SqlxPostgresConnector::from_sqlx_postgres_pool(pool))
}

pub async fn rows<T>(
    executor: &DatabaseExecutor<'_>,
    statement: Statement,
    decode: Decode<T>,
) -> Result<Vec<T>> {
    let rows = executor.query_all_raw(for_driver(statement)).in_time().await?;
    rows.iter().map(|row| decode(&mut Cells::of(Row::Postgres(row)))).collect()
}

pub async fn change(executor: &DatabaseExecutor<'_>, statement: Statement) -> Result<u64> {
    Ok(executor.execute_raw(for_driver(statement)).in_time().await?.rows_affected())
}

fn for_driver(statement: Statement) -> sea_orm::Statement {
    sea_orm::Statement::from_sql_and_values(DbBackend::Postgres, &*statement.sql, statement.values)
}
