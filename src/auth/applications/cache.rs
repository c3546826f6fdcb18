//! Applications as loaded, kept for as long as the database says that none has changed.
//!
//! One read a second vouches for all of them, so 10,000 applications cost no more than one.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use chrono::TimeDelta;
use moka::sync::Cache;

use super::Application;
use crate::{
    auth::Result,
    clock::Timestamp,
    store::{ApplicationRef, Store},
};

/// The longest that another process's change to settings or keys can go unseen.
const TRUSTED_FOR: TimeDelta = TimeDelta::seconds(1);
const CAPACITY: u64 = 20_000;

type Version = Arc<str>;

pub(in crate::auth) struct ApplicationCache {
    entries: Cache<ApplicationRef, Entry>,
    latest: Mutex<Latest>,
}

#[derive(Clone)]
struct Entry {
    application: Arc<Application>,
    /// Read before the application, which is therefore at least as new.
    version: Version,
}

#[derive(Clone, Default)]
struct Latest {
    version: Option<(Timestamp, Version)>,
    /// Counted, so that a read which began before this process changed something is not kept.
    doubts: u64,
}

impl Default for ApplicationCache {
    fn default() -> Self {
        Self { entries: Cache::new(CAPACITY), latest: Mutex::default() }
    }
}

impl ApplicationCache {
    fn latest(&self) -> MutexGuard<'_, Latest> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Has the version read again before the next use.
    pub fn doubt(&self) {
        let mut latest = self.latest();
        *latest = Latest { version: None, doubts: latest.doubts + 1 };
    }

    pub(super) async fn version(&self, store: &Store, now: Timestamp) -> Result<Version> {
        let before = self.latest().clone();
        if let Some((read_at, version)) = before.version
            && (read_at..read_at + TRUSTED_FOR).contains(&now)
        {
            return Ok(version);
        }
        let version = Version::from(Box::pin(store.applications_version()).await?);
        let mut latest = self.latest();
        if latest.doubts == before.doubts {
            latest.version = Some((now, version.clone()));
        }
        Ok(version)
    }

    pub(super) fn get(
        &self,
        reference: &ApplicationRef,
        current: &Version,
        now: Timestamp,
    ) -> Option<Arc<Application>> {
        let Entry { application, version } = self.entries.get(reference)?;
        let is_current = version == *current
            && application.signing_keys_change_at.is_none_or(|change| now < change);
        is_current.then_some(application)
    }

    pub(super) fn insert(
        &self,
        reference: ApplicationRef,
        version: Version,
        application: Arc<Application>,
    ) {
        self.entries.insert(reference, Entry { application, version });
    }
}
