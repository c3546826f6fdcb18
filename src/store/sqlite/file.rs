//! Work on a SQLite database as a file.

use std::path::Path;

use super::{connection::Connection, off_thread};
use crate::store::{Error, Result, deadline::PATIENCE, row, statement::Statement};

/// Writes one moment's state into the empty file `target`, without holding up a running server.
pub async fn copy(database: &Path, target: &Path) -> Result<()> {
    let connection = Connection::open(database, PATIENCE, "")?;
    // An absolute path is never taken for a URI.
    let target = std::path::absolute(target).map_err(Error::failed)?;
    let target = target.to_str().ok_or_else(|| Error::failed("the path is not UTF-8"))?;
    let vacuum = Statement { sql: "VACUUM INTO ?".into(), values: vec![target.into()] };
    off_thread(move || connection.change(&vacuum).map(drop)).await
}

/// Fails unless the file is an undamaged database of ours.
pub async fn check(database: &Path) -> Result<()> {
    let connection = Connection::open(database, PATIENCE, "")?;
    off_thread(move || {
        let check = Statement::plain("PRAGMA integrity_check(1)");
        let verdict = connection.rows(&check, row::value::<String>)?.concat();
        if verdict != "ok" {
            return Err(Error::Failed(verdict.replace('\n', " ")));
        }
        let keys = Statement::plain("SELECT wrapped_key FROM applications LIMIT 1");
        connection.rows(&keys, row::value::<Vec<u8>>).map(drop)
    })
    .await
}
