//! One running Keyward: its database, master key, clock and in-memory limits.

pub mod application;
pub mod brand;
mod cache;
pub(in crate::auth) mod client;
pub mod connection;
mod data_dir;
pub mod foreign_token;
pub mod identity;
mod master_key;
pub mod phone;
pub(in crate::auth) mod provider;
mod public_url;
pub(in crate::auth) mod rate_limit;
pub mod roles;
pub mod settings;
pub mod site;
pub(in crate::auth) mod targets;
pub(in crate::auth) mod tenant;
pub mod text;
pub(in crate::auth) mod tickets;
pub(in crate::auth) mod turns;

use std::{fs, io, num::NonZero, path::PathBuf, sync::Arc};

pub use data_dir::{create_data_dir, give_owner_of};
use prometheus_client::metrics::{counter::Counter, family::Family};
pub use public_url::PublicUrl;
use tokio::sync::Semaphore;
use uuid::Uuid;

use self::{
    cache::ApplicationCache,
    provider::ProviderMemory,
    rate_limit::RateLimiter,
    turns::{Gates, ImportQueue, Lines},
};
use crate::{
    auth::{Error, Result},
    clock::Clock,
    crypto::{HashPool, HashScheme, MasterKey, MasterKeyError, Secret, Verifier},
    delivery::{Outbox, outbound::Outbound},
    store::{self, Location, OpenError, Store},
};

/// The id of the built-in application whose users are the operators.
pub(in crate::auth) const OPERATORS_HOME: Uuid = Uuid::from_u128(1);
/// Its name, which operators see as the sender of their mail.
pub(in crate::auth) const OPERATORS_HOME_NAME: &str = "Keyward";
/// With bcrypt at cost 10, one application's half of the queue is a wait of a few seconds.
const QUEUED_HASHES_PER_CORE: usize = 128;

pub struct Config {
    pub data_dir: PathBuf,
    pub database_url: Option<Secret>,
    pub database_connections: usize,
    pub master_key: Option<Secret>,
    pub public_url: PublicUrl,
    pub hash_scheme: HashScheme,
    pub outbound: Outbound,
    pub require_operator_mfa: bool,
    /// The range API, to which the start of a hash is appended.
    pub breached_passwords_url: Option<url::Url>,
    /// Text messages without a sender go to the data folder.
    pub is_demo: bool,
}

#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("cannot use the data folder {}: {source}; check --data-dir", path.display())]
    DataDir { path: PathBuf, source: io::Error },
    #[error(transparent)]
    Database(#[from] OpenError),
    #[error("cannot use the database: {0}")]
    Query(#[from] store::Error),
    #[error("cannot prepare the database: {0}")]
    Prepare(#[from] Error),
    #[error(transparent)]
    MasterKey(#[from] MasterKeyError),
    #[error("the master key in {0} is not the one this database was set up with")]
    WrongMasterKey(String),
    #[error("this database needs its master key: restore {} or set KEYWARD_MASTER_KEY", .0.display())]
    LostMasterKey(PathBuf),
}

pub struct Instance {
    pub(in crate::auth) store: Store,
    pub(in crate::auth) master_key: Arc<MasterKey>,
    pub hash_pool: HashPool,
    /// The audit events that this process has committed, by type.
    pub event_counts: Family<[(&'static str, &'static str); 1], Counter>,
    applications: ApplicationCache,
    pub(in crate::auth) verifier: Verifier,
    pub(in crate::auth) provider: ProviderMemory,
    rate_limiter: RateLimiter,
    pub(in crate::auth) gates: Gates,
    pub(in crate::auth) lines: Lines,
    pub(in crate::auth) imports: ImportQueue,
    pub(in crate::auth) outbox: Arc<Outbox>,
    pub(in crate::auth) breaches: Option<(url::Url, Outbound)>,
    /// Turns at estimating a password's strength, which anyone may ask for.
    pub(in crate::auth) estimates: Arc<Semaphore>,
    pub(in crate::auth) sms_folder: Option<PathBuf>,
    require_operator_mfa: bool,
    data_dir: PathBuf,
    pub clock: Clock,
    pub public_url: PublicUrl,
}

impl Instance {
    pub(in crate::auth) async fn connect(config: Config, clock: Clock) -> Result<Self, StartError> {
        let location = Location::new(config.database_url.as_ref(), &config.data_dir)?;
        if config.database_url.is_none() {
            create_data_dir(&config.data_dir)?;
        }
        let store = Store::open(&location, config.database_connections).await?;
        let master_key = Arc::new(master_key::load(&config, &store).await?);
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        Ok(Self {
            breaches: config
                .breached_passwords_url
                .map(|url| (url, config.outbound.for_operator())),
            estimates: Semaphore::new(cores.div_ceil(2)).into(),
            sms_folder: config.is_demo.then(|| config.data_dir.join("sms")),
            outbox: Outbox::new(store.clone(), master_key.clone(), clock.clone(), config.outbound)
                .into(),
            store,
            master_key,
            hash_pool: HashPool::new(config.hash_scheme, cores, cores * QUEUED_HASHES_PER_CORE)
                .map_err(Error::from)?,
            applications: ApplicationCache::default(),
            verifier: Verifier::default(),
            provider: ProviderMemory::default(),
            rate_limiter: RateLimiter::default(),
            gates: Gates::default(),
            lines: Lines::default(),
            imports: ImportQueue::default(),
            event_counts: Family::default(),
            require_operator_mfa: config.require_operator_mfa,
            data_dir: config.data_dir,
            clock,
            public_url: config.public_url,
        })
    }

    /// A file without a name. In a container, the data folder may be the only one that takes it.
    pub fn scratch_file(&self) -> Result<fs::File> {
        let file = tempfile::tempfile().or_else(|_| tempfile::tempfile_in(&self.data_dir));
        file.map_err(|cause| {
            Error::Internal(format!("cannot write to TMPDIR or the data folder: {cause}"))
        })
    }

    /// Succeeds when the database answers, takes writes and is under this process's master key.
    pub async fn check_ready(&self) -> Result<()> {
        self.store.ensure_writable().await?;
        self.ensure_master_key_is(self.store.master_key_id().await?.as_deref())
    }

    pub async fn outbox_depths(&self) -> Result<store::OutboxDepths> {
        Ok(self.store.outbox_depths().await?)
    }

    pub async fn close(&self) -> Result<()> {
        Ok(self.store.close().await?)
    }
}
