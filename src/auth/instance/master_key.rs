//! Finding the master key that a database is under, and replacing it.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use super::{StartError, create_data_dir, give_owner_of};
use crate::{
    auth::{Config, Error, Instance, Result},
    crypto::{MasterKey, MasterKeyError, Secret},
    store::Store,
};

const FILE: &str = "master.key";
/// Holds the next key from before the database depends on it until it takes the old one's place.
const NEXT_FILE: &str = "master.key.next";

pub(in crate::auth) async fn load(config: &Config, store: &Store) -> Result<MasterKey, StartError> {
    let path = config.data_dir.join(FILE);
    let on_record = store.master_key_id().await?;
    let (key, origin) = match &config.master_key {
        Some(text) => (MasterKey::from_text(text)?, "KEYWARD_MASTER_KEY".to_owned()),
        None => {
            if let Some(key) = finish_rotation(&config.data_dir, on_record.as_deref())? {
                return Ok(key);
            }
            let key = match MasterKey::read(&path)? {
                Some(key) => key,
                None if on_record.is_some() => return Err(StartError::LostMasterKey(path)),
                None => {
                    create_data_dir(&config.data_dir)?;
                    MasterKey::create(&path)?
                }
            };
            (key, path.display().to_string())
        }
    };
    let on_record = match on_record {
        Some(id) => id,
        None => store.adopt_master_key(key.id()).await?,
    };
    if on_record == key.id() { Ok(key) } else { Err(StartError::WrongMasterKey(origin)) }
}

fn create_next(folder: &Path) -> Result<MasterKey, MasterKeyError> {
    let path = folder.join(NEXT_FILE);
    let key = MasterKey::create(&path)?;
    let handed_over =
        fs::File::open(&path).and_then(|file| give_owner_of(&folder.join(FILE), &file));
    handed_over.map_err(|source| MasterKeyError::File { path, source })?;
    Ok(key)
}

/// The next key, if the database is under it. It then takes the old one's place if it can, which
/// it cannot where `master.key` is a mount of its own.
fn finish_rotation(
    folder: &Path,
    on_record: Option<&str>,
) -> Result<Option<MasterKey>, MasterKeyError> {
    let next = folder.join(NEXT_FILE);
    let Some(key) = MasterKey::read(&next)?.filter(|key| Some(key.id()) == on_record) else {
        return Ok(None);
    };
    let replaced = keep_old_key(folder, &key).and_then(|()| fs::rename(&next, folder.join(FILE)));
    // Another process that starts now may be faster.
    if let Err(cause) = replaced
        && next.exists()
    {
        let next = next.display();
        // Logging has not started yet.
        let _ = writeln!(
            io::stderr(),
            "keyward: the master key is now in {next}, which cannot replace {FILE} ({cause}); do not delete it"
        );
    }
    Ok(Some(key))
}

/// For older backups. It is copied, since some file systems have no links.
fn keep_old_key(folder: &Path, new: &MasterKey) -> io::Result<()> {
    let current = folder.join(FILE);
    let text = match fs::read_to_string(&current) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
        text => Secret::from(text?),
    };
    let old = MasterKey::from_text(&text).map_err(io::Error::other)?;
    if old.id() == new.id() {
        return Ok(());
    }
    let mut copy = tempfile::NamedTempFile::new_in(folder)?;
    copy.write_all(text.expose().as_bytes())?;
    give_owner_of(&current, copy.as_file())?;
    copy.as_file().sync_all()?;
    copy.persist(folder.join(format!("{FILE}.old-{}", old.id())))?;
    Ok(())
}

impl Instance {
    /// Moves the database to `new`, or else to a new key in `data_dir`. Wherever this is
    /// interrupted, the database is whole under one of the two keys.
    pub async fn rotate_master_key(
        &self,
        data_dir: &Path,
        new: Option<&Secret>,
    ) -> Result<(), StartError> {
        let new = new.map_or_else(|| create_next(data_dir), MasterKey::from_text)?;
        let rewrap = |id, wrapped: &[u8]| {
            self.master_key.rewrap(&new, id, wrapped).map_err(|error| error.to_string())
        };
        self.store.replace_master_key(self.master_key.id(), new.id(), rewrap).await?;
        finish_rotation(data_dir, Some(new.id()))?;
        Ok(())
    }

    /// Fails on a process that was started before a rotation.
    pub(in crate::auth) fn ensure_master_key_is(&self, on_record: Option<&str>) -> Result<()> {
        if on_record == Some(self.master_key.id()) {
            return Ok(());
        }
        Err(Error::Database(crate::store::Error::Failed(
            "the master key was rotated; restart this node with the new one".into(),
        )))
    }
}
