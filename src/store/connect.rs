//! Opens a database and brings its schema up to date.

use std::{
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use sea_orm::DbErr;

use super::{
    Age, Capacity, Database, Error, Extent, Store, postgres, schema,
    sqlite::{self, Readers, Writer},
};
use crate::crypto::Secret;

pub enum Location {
    Sqlite(PathBuf),
    Postgres(Arc<postgres::Target>),
}

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("--database-url {0}")]
    BadUrl(String),
    #[error("cannot open the database {location}: {reason}; check {flags}")]
    Unreachable { location: String, reason: String, flags: &'static str },
    #[error(
        "the database was written by a newer version of Keyward (it has the migration {0}); upgrade this binary"
    )]
    TooNew(String),
    #[error(
        "the database belongs to another program ({0}); name an empty database or schema in --database-url"
    )]
    Foreign(String),
    #[error("cannot bring the database of --database-url up to date: {}", schema::cause_of(.0))]
    Migration(#[from] DbErr),
    #[error("cannot prepare the database: {0}")]
    Prepare(#[from] Error),
}

impl Location {
    pub fn new(url: Option<&Secret>, data_dir: &Path) -> Result<Self, OpenError> {
        let Some(url) = url.map(Secret::expose) else {
            return Ok(Self::Sqlite(data_dir.join("keyward.db")));
        };
        let location = match (url.strip_prefix("sqlite:"), postgres::Target::read(url)) {
            (Some(rest), _) => sqlite_path(rest).map(Self::Sqlite),
            (None, Some(target)) => target.map(|target| Self::Postgres(target.into())),
            (None, None) => {
                Err("must look like postgres://USER:PASSWORD@HOST/DATABASE or sqlite://FILE".into())
            }
        };
        location.map_err(OpenError::BadUrl)
    }

    /// Changes nothing in the database.
    pub async fn inspect(&self) -> Result<Age, OpenError> {
        match self {
            Self::Postgres(target) => postgres::inspect(target).await,
            Self::Sqlite(path) => {
                let turn = open_writer(path)?.begin(Extent::FewRows).await?;
                schema::inspect(turn.into()).await
            }
        }
    }

    /// `None` for SQLite.
    pub async fn capacity(&self) -> Result<Option<Capacity>, Error> {
        let Self::Postgres(target) = self else { return Ok(None) };
        postgres::Pool::new(target.clone(), 1)?.capacity().await.map(Some)
    }
}

/// From what follows `sqlite:`.
fn sqlite_path(url: &str) -> Result<PathBuf, String> {
    let url = url.strip_prefix("//").unwrap_or(url);
    let (path, query) = url.split_once('?').unwrap_or((url, ""));
    let path = percent_encoding::percent_decode_str(path).decode_utf8_lossy();
    let mut parameters = url::form_urlencoded::parse(query.as_bytes());
    if matches!(&*path, "" | ":memory:") || query.contains("mode=memory") {
        return Err("must name a file, since a database in memory would lose every account".into());
    }
    match parameters.find(|(name, value)| name != "mode" || !matches!(&**value, "rw" | "rwc")) {
        Some((name, _)) => Err(format!("has the parameter {name}, which Keyward does not support")),
        None => Ok(PathBuf::from(&*path)),
    }
}

impl Store {
    /// `connections` is the most that are opened to PostgreSQL.
    pub async fn open(location: &Location, connections: usize) -> Result<Self, OpenError> {
        match location {
            Location::Postgres(target) => {
                postgres::migrate(target).await?;
                Ok(Self(Database::Postgres(postgres::Pool::new(target.clone(), connections)?)))
            }
            Location::Sqlite(path) => Self::open_sqlite(path).await,
        }
    }

    async fn open_sqlite(path: &Path) -> Result<Self, OpenError> {
        let writer = open_writer(path)?;
        sqlite::migrate(&writer).await?;
        sqlite::describe_indexes(writer.begin(Extent::FewRows).await?).await?;
        Ok(Self(Database::Sqlite { writer, readers: Readers::new(path.to_owned()) }))
    }
}

fn open_writer(path: &Path) -> Result<Arc<Writer>, OpenError> {
    let unreachable = |cause: &dyn std::error::Error| OpenError::Unreachable {
        location: path.display().to_string(),
        reason: cause.to_string(),
        flags: "--database-url and --data-dir",
    };
    let _creating = create_private_and_lock(path).map_err(|error| unreachable(&error))?;
    Writer::open(path).map_err(|error| unreachable(&error))
}

/// Creates the database with mode 0600, which SQLite copies to its log files. The lock makes
/// processes switch to WAL one at a time, a step for which SQLite does not wait on its own.
fn create_private_and_lock(path: &Path) -> io::Result<std::fs::File> {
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
