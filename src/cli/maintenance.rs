//! Backing up, restoring and changing the master key.

use std::{
    fs,
    path::{Path, PathBuf},
};

use super::{
    Common, Result,
    files::{Draft, about},
    print,
};
use crate::{
    auth::{Config, Instance, create_data_dir},
    clock::Clock,
    crypto::Secret,
    store::{Location, sqlite_file},
};

fn sqlite_path(config: &Config) -> Result<PathBuf> {
    match Location::new(config.database_url.as_ref(), &config.data_dir)? {
        Location::Sqlite(path) => Ok(path),
        Location::Postgres(_) => Err("this is for SQLite; on PostgreSQL use pg_dump and pg_restore, and keep the master key too".into()),
    }
}

pub(super) async fn backup(common: &Common, file: &Path) -> Result {
    let database = sqlite_path(&common.existing()?)?;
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

/// The backup takes the database's place only after it has been opened with the master key.
pub(super) async fn restore(common: &Common, file: &Path) -> Result {
    let config = common.config(None)?;
    let database = sqlite_path(&config)?;
    let log = PathBuf::from(format!("{}-wal", database.display()));
    if let Some(existing) = [&database, &log].into_iter().find(|path| path.exists()) {
        return Err(format!(
            "{} exists already; stop the server and move it away first",
            existing.display()
        )
        .into());
    }
    create_data_dir(&config.data_dir)?;
    let trial = tempfile::tempdir_in(&config.data_dir).map_err(about(&config.data_dir))?;
    let copy = trial.path().join("keyward.db");
    let mut original = fs::File::open(file).map_err(about(file))?;
    fs::File::create(&copy)
        .and_then(|mut copy| std::io::copy(&mut original, &mut copy))
        .map_err(about(file))?;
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
    draft.finish()?;
    print(format_args!("Restored {}.", database.display()))
}

pub(super) async fn rotate_master_key(common: &Common) -> Result {
    let config = common.existing()?;
    let new = std::env::var("KEYWARD_NEW_MASTER_KEY").ok().map(Secret::from);
    let next_step = match (&config.master_key, &new) {
        (Some(_), Some(_)) => "Set KEYWARD_MASTER_KEY to the new key",
        (None, None) => "Keep a copy of the new master.key",
        _ => return Err("set both KEYWARD_MASTER_KEY and KEYWARD_NEW_MASTER_KEY, or neither to replace the file master.key".into()),
    };
    let instance = Instance::open(config, Clock::system()).await?;
    instance.rotate_master_key(&common.data_dir, new.as_ref()).await?;
    instance.close().await?;
    print(format_args!(
        "Rotated. {next_step}, and restart every server. Older backups still need the old key."
    ))
}
