//! Backing up, restoring, sweeping and changing the master key.

use std::{
    fs,
    path::{Path, PathBuf},
};

use super::{
    Common, Result, environment,
    files::{Draft, about},
    print,
};
use crate::{
    auth::{Config, Instance, create_data_dir, give_owner_of},
    clock::Clock,
    store::{Location, sqlite_file},
};

fn sqlite_path(config: &Config) -> Result<PathBuf> {
    match Location::new(config.database_url.as_ref(), &config.data_dir)? {
        Location::Sqlite(path) => Ok(path),
        Location::Postgres(_) => Err("this is for SQLite; on PostgreSQL use pg_dump and pg_restore, and keep the master key too".into()),
    }
}

pub(super) async fn backup(common: &Common, file: &Path) -> Result {
    let database = sqlite_path(&common.existing()?.0)?;
    if file.exists() {
        return Err(format!("{} exists already; name a new file", file.display()).into());
    }
    let draft = Draft::beside(file)?;
    let copied = sqlite_file::copy(&database, draft.path()).await;
    copied.map_err(|error| format!("cannot write the backup: {error}"))?;
    draft.finish()?;
    print(format_args!(
        "Wrote {}. It opens only with the master key, which it does not hold.",
        file.display()
    ))
}

fn log_of(database: &Path) -> PathBuf {
    let mut name = database.as_os_str().to_owned();
    name.push("-wal");
    name.into()
}

/// Without the permissions, which for a backup are often read-only.
fn copy_contents(source: &Path, target: &Path) -> Result {
    let mut original = fs::File::open(source).map_err(about(source))?;
    let mut copy = fs::File::create(target).map_err(about(target))?;
    std::io::copy(&mut original, &mut copy).map_err(about(source))?;
    Ok(())
}

/// The backup takes the database's place only after it has been opened with the master key.
pub(super) async fn restore(common: &Common, file: &Path) -> Result {
    let config = common.config(None)?;
    let database = sqlite_path(&config)?;
    if let Some(existing) = [&database, &log_of(&database)].into_iter().find(|path| path.exists()) {
        return Err(format!(
            "{} exists already; stop the server and move it away first",
            existing.display()
        )
        .into());
    }
    create_data_dir(&config.data_dir)?;
    let trial = tempfile::tempdir_in(&config.data_dir).map_err(about(&config.data_dir))?;
    let copy = trial.path().join("keyward.db");
    copy_contents(file, &copy)?;
    // A database that was not closed, as in a snapshot of its volume, has its last commits there.
    if log_of(file).exists() {
        copy_contents(&log_of(file), &log_of(&copy))?;
    }
    let checked = sqlite_file::check(&copy).await;
    checked
        .map_err(|cause| format!("{} is not a whole backup of Keyward: {cause}", file.display()))?;
    let escaped = percent_encoding::percent_encode(
        copy.as_os_str().as_encoded_bytes(),
        percent_encoding::NON_ALPHANUMERIC,
    );
    let database_url = Some(format!("sqlite://{escaped}").into());
    Instance::open(Config { database_url, ..config }, Clock::system()).await?.close().await?;

    let draft = Draft::beside(&database)?;
    sqlite_file::copy(&copy, draft.path()).await?;
    give_owner_of(&common.data_dir, draft.file()).map_err(about(&database))?;
    draft.finish()?;
    print(format_args!("Restored {}.", database.display()))
}

pub(super) async fn sweep(common: &Common) -> Result {
    let instance = common.open_existing().await?;
    let deleted = instance.sweep().await?;
    instance.close().await?;
    print(format_args!("Rows deleted: {deleted}"))
}

pub(super) async fn rotate_master_key(common: &Common) -> Result {
    let config = common.config(None)?;
    let new = environment::secret_variable(environment::NEW_MASTER_KEY)?;
    let next_step = match (&config.master_key, &new) {
        (Some(_), Some(_)) => "Put the new key in KEYWARD_MASTER_KEY or its file",
        (None, None) => "Keep a copy of the new master.key",
        _ => return Err("set both KEYWARD_MASTER_KEY and KEYWARD_NEW_MASTER_KEY (or their _FILE twins), or neither to replace the file master.key".into()),
    };
    let instance = common.open_existing().await?;
    instance.rotate_master_key(&common.data_dir, new.as_ref()).await?;
    instance.close().await?;
    print(format_args!(
        "Rotated. {next_step}, and restart every server. Older backups still need the old key."
    ))
}
