//! The key that wraps every application's data key. It never enters the database.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use uuid::Uuid;

use super::{CryptoError, DataKey, Digest, Secret, random};

const MIN_LENGTH: usize = 32;

#[derive(Debug, thiserror::Error)]
pub enum MasterKeyError {
    #[error(
        "the master key, in KEYWARD_MASTER_KEY or a file, must have at least {MIN_LENGTH} characters; make one with `openssl rand -hex 32`"
    )]
    TooShort,
    #[error("cannot use the master key file {}: {source}", path.display())]
    File { path: PathBuf, source: io::Error },
    #[error(transparent)]
    Crypto(#[from] CryptoError),
}

pub struct MasterKey {
    id: String,
    key: DataKey,
}

impl MasterKey {
    pub fn from_text(text: &Secret) -> Result<Self, MasterKeyError> {
        let text = text.expose().trim_start_matches('\u{feff}').trim();
        if text.len() < MIN_LENGTH {
            return Err(MasterKeyError::TooShort);
        }
        let key = DataKey::derive(text.as_bytes())?;
        let id =
            BASE64_URL_SAFE_NO_PAD.encode(key.digest("key id", b"")).chars().take(16).collect();
        Ok(Self { id, key })
    }

    /// `None` when there is no such file.
    pub fn read(path: &Path) -> Result<Option<Self>, MasterKeyError> {
        match fs::read_to_string(path) {
            Ok(text) => Self::from_text(&text.into()).map(Some),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(source) => Err(MasterKeyError::File { path: path.to_owned(), source }),
        }
    }

    /// Writes a new key to `path`. If another process gets there first, its key is used.
    pub fn create(path: &Path) -> Result<Self, MasterKeyError> {
        let failed = |source| MasterKeyError::File { path: path.to_owned(), source };
        match write_new_key(path) {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(failed(error)),
            _ => Self::read(path)?.ok_or_else(|| failed(io::ErrorKind::NotFound.into())),
        }
    }

    /// Names the key without revealing it.
    pub fn id(&self) -> &str {
        &self.id
    }

    pub fn wrap(&self, application: Uuid, material: &[u8]) -> Result<Vec<u8>, CryptoError> {
        self.key.seal("application key", application.as_bytes(), material)
    }

    pub fn unwrap_key(&self, application: Uuid, wrapped: &[u8]) -> Result<DataKey, CryptoError> {
        DataKey::derive(&self.key.open("application key", application.as_bytes(), wrapped)?)
    }

    /// The same application key, wrapped by `next`.
    pub fn rewrap(
        &self,
        next: &Self,
        application: Uuid,
        wrapped: &[u8],
    ) -> Result<Vec<u8>, CryptoError> {
        next.wrap(application, &self.key.open("application key", application.as_bytes(), wrapped)?)
    }

    pub fn digest(&self, purpose: &str) -> Digest {
        self.key.digest(purpose, b"")
    }
}

/// The file appears whole and with mode 0600, or not at all.
fn write_new_key(path: &Path) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    writeln!(file, "{}", random::token("").expose())?;
    file.as_file().sync_all()?;
    file.persist_noclobber(path)?;
    // The database is about to depend on this key, so its name must survive a power cut too.
    #[cfg(unix)]
    fs::File::open(folder)?.sync_all()?;
    Ok(())
}
