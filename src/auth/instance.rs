//! One running Keyward: its database, master key, clock and in-memory limits.

use std::{
    fmt, fs, io,
    num::NonZero,
    path::{Path, PathBuf},
    str::FromStr,
    sync::Arc,
};

use url::Url;

use super::{Result, applications::ApplicationCache, rate_limit::RateLimiter, throttle::Gates};
use crate::{
    clock::Clock,
    crypto::{HashPool, HashScheme, MasterKey, MasterKeyError, Secret},
    delivery::{MailTransport, MailWorker, Outbox, WebhookWorker},
    store::{ApplicationFilter, Location, OpenError, PageRequest, Store},
};

/// With bcrypt at cost 10, a full queue is a wait of a few seconds.
const QUEUED_HASHES_PER_CORE: usize = 64;

pub struct Config {
    pub data_dir: PathBuf,
    pub database_url: Option<Secret>,
    pub master_key: Option<Secret>,
    pub public_url: PublicUrl,
    pub hash_scheme: HashScheme,
    pub webhooks_allow_private: bool,
}

#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("cannot use the data folder {}: {source}", path.display())]
    DataDir { path: PathBuf, source: io::Error },
    #[error(transparent)]
    Database(#[from] OpenError),
    #[error("cannot read the database: {0}")]
    Query(#[from] sea_orm::DbErr),
    #[error("cannot prepare the database: {0}")]
    Prepare(#[from] super::Error),
    #[error(transparent)]
    MasterKey(#[from] MasterKeyError),
    #[error("the master key in {0} is not the one this database was set up with")]
    WrongMasterKey(String),
    #[error("this database needs its master key: restore {} or set KEYWARD_MASTER_KEY", .0.display())]
    LostMasterKey(PathBuf),
}

pub struct Instance {
    pub(super) store: Store,
    pub(super) master_key: Arc<MasterKey>,
    pub hash_pool: HashPool,
    pub(super) applications: ApplicationCache,
    pub(super) rate_limiter: RateLimiter,
    pub(super) gates: Gates,
    pub(super) outbox: Outbox,
    pub(super) webhooks_allow_private: bool,
    pub clock: Clock,
    pub public_url: PublicUrl,
}

impl Instance {
    pub async fn open(config: Config, clock: Clock) -> Result<Arc<Self>, StartError> {
        let location = Location::new(config.database_url.as_ref(), &config.data_dir)?;
        if config.database_url.is_none() {
            create_data_dir(&config.data_dir)?;
        }
        let store = Store::open(&location).await?;
        let master_key = Arc::new(load_master_key(&config, &store).await?);
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        let instance = Self {
            outbox: Outbox::new(store.clone(), master_key.clone(), clock.clone()),
            store,
            master_key,
            hash_pool: HashPool::new(config.hash_scheme, cores, cores * QUEUED_HASHES_PER_CORE),
            applications: ApplicationCache::default(),
            rate_limiter: RateLimiter::default(),
            gates: Gates::default(),
            webhooks_allow_private: config.webhooks_allow_private,
            clock,
            public_url: config.public_url,
        };
        instance.ensure_operators_home().await?;
        Ok(Arc::new(instance))
    }

    pub fn mail_worker(&self, transport: MailTransport) -> MailWorker {
        MailWorker::new(self.outbox.clone(), transport)
    }

    pub fn webhook_worker(&self) -> Arc<WebhookWorker> {
        WebhookWorker::new(self.outbox.clone(), self.webhooks_allow_private)
    }

    /// Succeeds when the database answers.
    pub async fn check_ready(&self) -> Result<()> {
        self.store.applications(ApplicationFilter::default(), PageRequest::first(0)).await?;
        Ok(())
    }

    pub async fn close(&self) -> Result<()> {
        Ok(self.store.close().await?)
    }
}

fn create_data_dir(path: &Path) -> Result<(), StartError> {
    let mut folder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut folder, 0o700);
    let created = folder.recursive(true).create(path);
    created.map_err(|source| StartError::DataDir { path: path.to_owned(), source })
}

async fn load_master_key(config: &Config, store: &Store) -> Result<MasterKey, StartError> {
    let path = config.data_dir.join("master.key");
    let on_record = store.master_key_id().await?;
    let (key, origin) = match &config.master_key {
        Some(text) => (MasterKey::from_text(text)?, "KEYWARD_MASTER_KEY".to_owned()),
        None => {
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

/// Where clients reach the server. Links and token issuers come from it, never from a request.
#[derive(Clone, Debug)]
pub struct PublicUrl(Url);

impl PublicUrl {
    /// `None` for an IP address.
    pub fn domain(&self) -> Option<&str> {
        self.0.domain()
    }

    pub fn is_https(&self) -> bool {
        self.0.scheme() == "https"
    }

    /// Empty unless a proxy serves Keyward below a path.
    pub fn path(&self) -> &str {
        self.0.path().trim_end_matches('/')
    }

    pub fn origin(&self) -> String {
        self.0.origin().ascii_serialization()
    }
}

impl FromStr for PublicUrl {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Url::parse(text)
            .ok()
            .filter(|url| matches!(url.scheme(), "http" | "https") && url.username().is_empty())
            .filter(|url| url.query().is_none() && url.fragment().is_none())
            .map(Self)
            .ok_or("expected a URL such as https://auth.example.com")
    }
}

/// Without a closing slash.
impl fmt::Display for PublicUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.as_str().trim_end_matches('/'))
    }
}
