//! Applications as loaded, kept for as long as the database says that none has changed.
//!
//! One read a second vouches for all of them. After a change to any, each is loaded again when it
//! is next used, but at most once a second.

use std::sync::{Arc, Mutex};

use chrono::TimeDelta;
use moka::sync::Cache;

use super::application::Application;
use crate::{
    auth::{Instance, Result},
    clock::Timestamp,
    mutex::locked,
    store::ApplicationRef,
};

/// The longest that another process's change to settings or keys can go unseen.
const TRUSTED_FOR: TimeDelta = TimeDelta::seconds(1);
const CAPACITY: u64 = 20_000;

type Version = Arc<str>;

pub(super) struct ApplicationCache {
    entries: Cache<ApplicationRef, Entry>,
    /// The database's version, and when it was asked for.
    latest: Mutex<Option<(Timestamp, Version)>>,
    /// Counted, so that a load which began before this process changed something is not kept.
    own_changes: Mutex<u64>,
}

#[derive(Clone)]
struct Entry {
    application: Arc<Application>,
    loaded_at: Timestamp,
    /// Set if the database had this version both before and after the load.
    version: Option<Version>,
}

impl Default for ApplicationCache {
    fn default() -> Self {
        Self {
            entries: Cache::new(CAPACITY),
            latest: Mutex::default(),
            own_changes: Mutex::default(),
        }
    }
}

fn is_fresh(read_at: Timestamp, now: Timestamp) -> bool {
    (read_at..read_at + TRUSTED_FOR).contains(&now)
}

impl Instance {
    pub(in crate::auth) async fn application(
        &self,
        reference: ApplicationRef,
    ) -> Result<Option<Arc<Application>>> {
        let now = self.clock.now();
        let latest = locked(&self.applications.latest).clone();
        let current = match latest.filter(|(read_at, _)| is_fresh(*read_at, now)) {
            Some((_, version)) => version,
            None => Box::pin(self.read_version()).await?,
        };
        if let Some(Entry { application, loaded_at, version }) =
            self.applications.entries.get(&reference)
            && (version.as_ref() == Some(&current) || is_fresh(loaded_at, now))
            && application.signing_keys_change_at.is_none_or(|change| now < change)
        {
            return Ok(Some(application));
        }
        Box::pin(self.load_and_keep(reference, current)).await
    }

    async fn read_version(&self) -> Result<Version> {
        let now = self.clock.now();
        let version = Version::from(self.store.applications_version().await?);
        *locked(&self.applications.latest) = Some((now, version.clone()));
        Ok(version)
    }

    async fn load_and_keep(
        &self,
        reference: ApplicationRef,
        before: Version,
    ) -> Result<Option<Arc<Application>>> {
        let loaded_at = self.clock.now();
        let changes_before = *locked(&self.applications.own_changes);
        let Some(row) = self.store.find_application(&reference).await? else {
            return Ok(None);
        };
        let application = Arc::new(self.load(row).await?);
        let version = (self.read_version().await? == before).then_some(before);
        let changes = locked(&self.applications.own_changes);
        if *changes == changes_before {
            let entry = Entry { application: application.clone(), loaded_at, version };
            self.applications.entries.insert(reference, entry);
        }
        Ok(Some(application))
    }

    /// Makes this process see its own change at once.
    pub(in crate::auth) fn forget(&self, application: &Application) {
        *locked(&self.applications.own_changes) += 1;
        let hostnames = application.settings.hosts().cloned().map(ApplicationRef::Hostname);
        let references = [
            ApplicationRef::Id(application.id),
            ApplicationRef::Slug(application.slug.clone()),
            ApplicationRef::PublicKey(application.public_key.clone()),
        ];
        let as_test = application.test_of.map(ApplicationRef::TestOf);
        for reference in references.into_iter().chain(hostnames).chain(as_test) {
            self.applications.entries.invalidate(&reference);
        }
    }
}
