//! Opens a database and brings its schema up to date.

use std::{
    path::{Path, PathBuf},
    str::FromStr,
    time::Duration,
};

use migration::{Migrator, MigratorTrait};
use sea_orm::{ConnectionTrait, DbBackend, DbErr, SqlxPostgresConnector, SqlxSqliteConnector};
use sqlx::{
    ConnectOptions, Connection, Executor,
    postgres::{PgConnectOptions, PgPoolOptions},
    sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous},
};

use super::Store;
use crate::crypto::Secret;

/// How long a request waits for a connection or a lock before it is answered with 503.
const PATIENCE: Duration = Duration::from_secs(5);
const SQLITE_READERS: u32 = 4;
const POSTGRES_CONNECTIONS: u32 = 16;
/// Row locks only order changes if each statement sees what was committed before it. The time-outs
/// keep a stalled node from holding a user's row for long.
const POSTGRES_SESSION: &str = "SET default_transaction_isolation = 'read committed'; \
    SET lock_timeout = '5s'; SET idle_in_transaction_session_timeout = '30s'";
/// Any number that no other program on the same database uses as an advisory lock.
const MIGRATION_LOCK: i64 = 0x6b65_7977_6172_6400;

pub enum Location {
    Sqlite(PathBuf),
    Postgres(Box<PgConnectOptions>),
}

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error(
        "--database-url must look like postgres://USER:PASSWORD@HOST/DATABASE or sqlite://FILE"
    )]
    BadUrl,
    #[error("cannot open the database {location}: {reason}")]
    Unreachable { location: String, reason: String },
    #[error(
        "the database was written by a newer version of Keyward (it has the migration {0}); upgrade this binary"
    )]
    TooNew(String),
    #[error("cannot bring the database up to date: {0}")]
    Migration(#[from] DbErr),
}

impl Location {
    pub fn new(url: Option<&Secret>, data_dir: &Path) -> Result<Self, OpenError> {
        let Some(url) = url.map(Secret::expose) else {
            return Ok(Self::Sqlite(data_dir.join("keyward.db")));
        };
        match url.split_once(':') {
            Some(("postgres" | "postgresql", _)) => {
                PgConnectOptions::from_str(url).ok().map(|options| Self::Postgres(options.into()))
            }
            Some(("sqlite", _)) if !url.contains("memory") => SqliteConnectOptions::from_str(url)
                .ok()
                .map(|options| Self::Sqlite(options.get_filename().to_owned())),
            _ => None,
        }
        .ok_or(OpenError::BadUrl)
    }

    /// For messages: it leaves out the password.
    pub fn describe(&self) -> String {
        match self {
            Self::Sqlite(path) => path.display().to_string(),
            Self::Postgres(options) => format!(
                "postgres://{}:{}/{}",
                options.get_host(),
                options.get_port(),
                options.get_database().unwrap_or_default()
            ),
        }
    }
}

impl Store {
    pub async fn open(location: &Location) -> Result<Self, OpenError> {
        let connected = match location {
            Location::Sqlite(path) => connect_sqlite(path).await,
            Location::Postgres(options) => connect_postgres(options).await,
        };
        let store = connected.map_err(|error| OpenError::Unreachable {
            location: location.describe(),
            reason: match error {
                sqlx::Error::Io(cause) => cause.to_string(),
                sqlx::Error::Database(cause) => cause.message().to_owned(),
                other => other.to_string(),
            },
        })?;
        store.migrate().await?;
        Ok(store)
    }

    /// One transaction under a lock, so that nodes starting together migrate once.
    async fn migrate(&self) -> Result<(), OpenError> {
        let transaction = self.begin_unscoped().await?;
        if transaction.get_database_backend() == DbBackend::Postgres {
            let lock = format!(
                "SET LOCAL lock_timeout = 0; SET LOCAL client_min_messages = warning; \
                 SELECT pg_advisory_xact_lock({MIGRATION_LOCK})"
            );
            transaction.execute_unprepared(&lock).await?;
        }
        let known = Migrator::migrations();
        for applied in Migrator::get_migration_models(&transaction).await? {
            if !known.iter().any(|migration| migration.name() == applied.version) {
                return Err(OpenError::TooNew(applied.version));
            }
        }
        Migrator::up(&transaction, None).await?;
        Ok(transaction.commit().await?)
    }
}

async fn connect_sqlite(path: &Path) -> Result<Store, sqlx::Error> {
    let _creating = create_private_and_lock(path)?;
    let options = SqliteConnectOptions::new()
        .filename(path)
        .foreign_keys(true)
        .busy_timeout(PATIENCE)
        .disable_statement_logging();
    let pool = |size| {
        SqlitePoolOptions::new()
            .max_connections(size)
            .acquire_timeout(PATIENCE)
            .test_before_acquire(false)
            .idle_timeout(None)
            .max_lifetime(None)
    };
    let durable =
        options.clone().journal_mode(SqliteJournalMode::Wal).synchronous(SqliteSynchronous::Full);
    let writer = pool(1).connect_with(durable).await?;
    let readers = pool(SQLITE_READERS).connect_lazy_with(options.pragma("query_only", "on"));
    Ok(Store {
        writer: SqlxSqliteConnector::from_sqlx_sqlite_pool(writer),
        readers: SqlxSqliteConnector::from_sqlx_sqlite_pool(readers),
    })
}

/// Creates the database with mode 0600, which SQLite copies to its log files. The lock makes
/// processes switch to WAL one at a time, a step for which SQLite does not wait on its own.
fn create_private_and_lock(path: &Path) -> std::io::Result<std::fs::File> {
    let mut private = std::fs::File::options();
    private.append(true).create(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut private, 0o600);
    let lock = private.open(path.with_added_extension("lock"))?;
    lock.lock()?;
    // Closing any handle to an open database would drop this process's locks on it.
    if !path.exists() {
        private.open(path)?;
    }
    Ok(lock)
}

async fn connect_postgres(options: &PgConnectOptions) -> Result<Store, sqlx::Error> {
    let options = options.clone().application_name("keyward").disable_statement_logging();
    // A pool hides why it cannot connect behind a time-out, so ask once directly.
    let probe = tokio::time::timeout(PATIENCE, options.connect()).await;
    probe.map_err(|_| std::io::Error::from(std::io::ErrorKind::TimedOut))??.close().await?;

    let pool = PgPoolOptions::new()
        .max_connections(POSTGRES_CONNECTIONS)
        .acquire_timeout(PATIENCE)
        .test_before_acquire(false)
        .after_connect(|connection, _| {
            Box::pin(async move { connection.execute(POSTGRES_SESSION).await.map(drop) })
        })
        // Pinging only connections that sat idle finds a restarted server without a cost under load.
        .before_acquire(|connection, about| {
            Box::pin(async move {
                Ok(about.idle_for < Duration::from_secs(1) || connection.ping().await.is_ok())
            })
        })
        .connect_lazy_with(options);
    let connection = SqlxPostgresConnector::from_sqlx_postgres_pool(pool);
    Ok(Store { writer: connection.clone(), readers: connection })
}
