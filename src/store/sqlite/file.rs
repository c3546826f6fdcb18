//! Work on a SQLite database as a file.

use std::path::Path;

use sqlx::{ConnectOptions, Connection, SqliteConnection, sqlite::SqliteConnectOptions};

async fn open(path: &Path) -> Result<SqliteConnection, sqlx::Error> {
    SqliteConnectOptions::new().filename(path).disable_statement_logging().connect().await
}

/// Writes one moment's state into the empty file `target`, without holding up a running server.
pub async fn copy(database: &Path, target: &Path) -> Result<(), sqlx::Error> {
    let mut connection = open(database).await?;
    // An absolute path is never taken for a URI.
    let target = std::path::absolute(target)?;
    let target = target
        .to_str()
        .ok_or_else(|| sqlx::Error::InvalidArgument("the path is not UTF-8".into()))?;
    sqlx::query("VACUUM INTO ?").bind(target).execute(&mut connection).await?;
    connection.close().await
}

/// Fails unless the file is an undamaged database of ours.
pub async fn check(database: &Path) -> Result<(), String> {
    let read = async {
        let mut connection = open(database).await?;
        let verdict: String =
            sqlx::query_scalar("PRAGMA integrity_check(1)").fetch_one(&mut connection).await?;
        sqlx::query("SELECT wrapped_key FROM applications").fetch_optional(&mut connection).await?;
        connection.close().await.map(|()| verdict)
    };
    match read.await {
        Ok(verdict) if verdict == "ok" => Ok(()),
        Ok(damage) => Err(damage.replace('\n', " ")),
        Err(sqlx::Error::Database(cause)) => Err(cause.message().to_owned()),
        Err(other) => Err(other.to_string()),
    }
}
