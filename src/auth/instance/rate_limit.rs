//! Limits on costly requests. They guard a node's own resources, so each node counts for itself;
//! the limits on guessing are in `limits` and are shared.

use std::{
    net::IpAddr,
    sync::{
        Arc, Mutex, OnceLock,
        atomic::{AtomicBool, Ordering},
    },
};

use chrono::TimeDelta;
use moka::{policy::EvictionPolicy, sync::Cache};
use uuid::Uuid;

use crate::{
    auth::{Error, Result, Tenant, User},
    clock::Timestamp,
    mutex::locked,
};

const CAPACITY: u64 = 100_000;
/// Twice the rate that Entra asks of a SCIM server.
const SCIM_REQUESTS_PER_MINUTE: u32 = 3000;

/// What is left of the tightest limit that a request counted against.
#[derive(Clone, Copy, Debug)]
pub struct Quota {
    pub limit: u32,
    pub remaining: u32,
    pub resets_at: Timestamp,
}

/// How one request has counted.
#[derive(Default)]
pub struct Metering {
    /// For the front end to report.
    pub quota: OnceLock<Quota>,
    is_admitted: AtomicBool,
}

/// Anyone can send requests without the secret, so those must not use up the backend's share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Budget {
    WithSecret,
    WithoutSecret,
    /// Anyone can open the hosted pages, even without the public key.
    Pages,
}

#[derive(PartialEq, Eq, Hash)]
enum Subject {
    Application(Budget),
    Address(Budget, IpAddr),
    UserAction(Uuid, &'static str),
    MailRequests,
    Scim(Uuid),
}

#[derive(Clone, Copy)]
struct Window {
    ends_at: Timestamp,
    used: u32,
}

pub(super) struct RateLimiter(Cache<(Uuid, Subject), Arc<Mutex<Window>>>);

impl Default for RateLimiter {
    fn default() -> Self {
        Self(Cache::builder().max_capacity(CAPACITY).eviction_policy(EvictionPolicy::lru()).build())
    }
}

impl Tenant {
    /// Counts this request against the application's limits, once however often it is called.
    pub(in crate::auth) fn admit(&self) -> Result<()> {
        if self.client.metering.is_admitted.load(Ordering::Relaxed) {
            return Ok(());
        }
        let settings = self.settings();
        let budget = match (self.actor.is_trusted(), self.client.is_on_pages) {
            (true, _) => Budget::WithSecret,
            (false, true) => Budget::Pages,
            (false, false) => Budget::WithoutSecret,
        };
        let address = self.client.network().filter(|_| !self.client.is_backend);
        // The address comes first, so that one flooding client does not use up everyone's share.
        let limits = address
            .map(|address| {
                (Subject::Address(budget, address), settings.address_rate_limit_per_minute)
            })
            .into_iter()
            .chain([(Subject::Application(budget), settings.rate_limit_per_minute)]);

        let mut tightest: Option<Quota> = None;
        for (subject, limit) in limits.filter(|(_, limit)| *limit > 0) {
            let quota = self.take(subject, limit, TimeDelta::minutes(1))?;
            tightest = tightest.into_iter().chain([quota]).min_by_key(|quota| quota.remaining);
        }
        if let Some(quota) = tightest {
            self.client.metering.quota.get_or_init(|| quota);
        }
        self.client.metering.is_admitted.store(true, Ordering::Relaxed);
        Ok(())
    }

    /// In place of [`Self::admit`], so that a first sync does not use up the share of sign-ins.
    pub(in crate::auth) fn admit_scim(&self, organization_id: Uuid) -> Result<()> {
        if self.settings().rate_limit_per_minute > 0 {
            let subject = Subject::Scim(organization_id);
            self.take(subject, SCIM_REQUESTS_PER_MINUTE, TimeDelta::minutes(1))?;
        }
        self.client.metering.is_admitted.store(true, Ordering::Relaxed);
        Ok(())
    }

    /// Lets a user do `action` once a second.
    pub fn once_a_second(&self, user: &User, action: &'static str) -> Result<()> {
        let quota = self.take(Subject::UserAction(user.id, action), 1, TimeDelta::seconds(1))?;
        self.client.metering.quota.get_or_init(|| quota);
        Ok(())
    }

    /// How many forms have asked for mail in this minute.
    pub(in crate::auth) fn mail_requests(&self) -> u32 {
        self.count(Subject::MailRequests, 0, TimeDelta::minutes(1)).used
    }

    /// Past `proof_of_work_threshold`, returns the seconds until the count starts again.
    pub(in crate::auth) fn count_mail_request(&self) -> Option<u64> {
        let threshold = self.settings().proof_of_work_threshold;
        let window = self.count(Subject::MailRequests, 1, TimeDelta::minutes(1));
        (threshold > 0 && window.used > threshold).then(|| self.now().seconds_until(window.ends_at))
    }

    fn count(&self, subject: Subject, more: u32, period: TimeDelta) -> Window {
        let now = self.now();
        let fresh = || Window { ends_at: now + period, used: 0 };
        let windows = &self.instance.rate_limiter.0;
        let window =
            windows.get_with((self.application.id, subject), || Arc::new(Mutex::new(fresh())));
        let mut window = locked(&window);
        if now >= window.ends_at {
            *window = fresh();
        }
        window.used = window.used.saturating_add(more);
        *window
    }

    fn take(&self, subject: Subject, limit: u32, period: TimeDelta) -> Result<Quota> {
        let window = self.count(subject, 1, period);
        let quota = Quota {
            limit,
            remaining: limit.saturating_sub(window.used),
            resets_at: window.ends_at,
        };
        if window.used > limit {
            self.client.metering.quota.get_or_init(|| quota);
            return Err(Error::RateLimited {
                what: "requests",
                retry_after: self.now().seconds_until(window.ends_at),
            });
        }
        Ok(quota)
    }
}
