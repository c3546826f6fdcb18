//! Applications as loaded, each kept for as long as the database says that it has not changed.
//!
//! One read a second vouches for all of them. After a change to any, each has its own version
//! looked up when it is next used, at most once a second, and only the changed one is loaded again.

use std::sync::{Arc, Mutex};

use chrono::TimeDelta;
use moka::sync::Cache;
use uuid::Uuid;

use super::application::Application;
use crate::{
    auth::{Instance, Result},
    clock::Timestamp,
    mutex::locked,
    store::{ApplicationRef, Versions},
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
    checked_at: Timestamp,
    /// Unset if the application changed while it was loaded.
    versions: Option<Versions>,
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
        let has_its_keys = |entry: &Entry| {
            entry.application.signing_keys_change_at.is_none_or(|change| now < change)
        };
        let is_vouched_for = |entry: &Entry| {
            entry.versions.as_ref().is_some_and(|versions| versions.of_all == current)
                || is_fresh(entry.checked_at, now)
        };
        match self.applications.entries.get(&reference).filter(has_its_keys) {
            Some(entry) if is_vouched_for(&entry) => Ok(Some(entry.application)),
            doubtful => Box::pin(self.renew_entry(reference, doubtful)).await,
        }
    }

    async fn read_version(&self) -> Result<Version> {
        let now = self.clock.now();
        let version = Version::from(self.store.applications_version().await?);
        *locked(&self.applications.latest) = Some((now, version.clone()));
        Ok(version)
    }

    async fn renew_entry(
        &self,
        reference: ApplicationRef,
        doubtful: Option<Entry>,
    ) -> Result<Option<Arc<Application>>> {
        let changes_before = *locked(&self.applications.own_changes);
        let mut renewed = None;
        if let Some(entry) = doubtful {
            renewed = self.confirm_entry(entry).await?;
        }
        if renewed.is_none() {
            renewed = self.load_entry(&reference).await?;
        }
        let Some(entry) = renewed else { return Ok(None) };
        let changes = locked(&self.applications.own_changes);
        if *changes == changes_before {
            self.applications.entries.insert(reference, entry.clone());
        }
        Ok(Some(entry.application))
    }

    /// `None` if its application has changed.
    async fn confirm_entry(&self, entry: Entry) -> Result<Option<Entry>> {
        let checked_at = self.clock.now();
        let versions = self.versions_unless_changed(entry.application.id, entry.versions).await?;
        let is_unchanged = versions.is_some();
        Ok(is_unchanged.then_some(Entry { application: entry.application, checked_at, versions }))
    }

    async fn load_entry(&self, reference: &ApplicationRef) -> Result<Option<Entry>> {
        let checked_at = self.clock.now();
        let Some(found) = self.store.find_application(reference).await? else { return Ok(None) };
        let before = self.store.versions_of(found.id).await?;
        // Again, since a version vouches only for what is read after it.
        let Some(row) = self.store.find_application(reference).await? else { return Ok(None) };
        let before = before.filter(|_| row.id == found.id);
        let application = Arc::new(self.load(row).await?);
        let versions = self.versions_unless_changed(application.id, before).await?;
        Ok(Some(Entry { application, checked_at, versions }))
    }

    async fn versions_unless_changed(
        &self,
        application: Uuid,
        earlier: Option<Versions>,
    ) -> Result<Option<Versions>> {
        let Some(earlier) = earlier else { return Ok(None) };
        Ok(self.store.versions_of(application).await?.filter(|now| now.own == earlier.own))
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
