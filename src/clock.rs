//! The one source of time, so that tests move it instead of sleeping.

use std::{
    ops::{Add, Sub},
    sync::{
        Arc, Mutex,
        atomic::{AtomicI64, Ordering},
    },
};

use chrono::{DateTime, SecondsFormat, TimeDelta, Utc};
use sea_orm::DeriveValueType;
use serde::{Deserialize, Serialize};
use uuid::{ContextV7, Uuid};

/// Milliseconds since 1970.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, DeriveValueType,
)]
pub struct Timestamp(pub i64);

impl Timestamp {
    pub fn from_seconds(seconds: i64) -> Self {
        Self(seconds.saturating_mul(1000))
    }

    pub fn seconds(self) -> i64 {
        self.0.div_euclid(1000)
    }

    /// Whole seconds until `later`, rounded up so that a caller who waits that long is not early.
    pub fn seconds_until(self, later: Self) -> u64 {
        u64::try_from(later.0.saturating_sub(self.0)).unwrap_or(0).div_ceil(1000)
    }

    /// Sorts before every id made at or after this time, and after every earlier one.
    pub fn first_id(self) -> Uuid {
        let millis = self.0.clamp(0, (1 << 48) - 1).unsigned_abs();
        Uuid::from_u128(u128::from(millis) << 80)
    }

    pub fn to_rfc3339(self) -> String {
        self.to_datetime().to_rfc3339_opts(SecondsFormat::Millis, true)
    }

    pub fn to_datetime(self) -> DateTime<Utc> {
        DateTime::from_timestamp_millis(self.0).unwrap_or_default()
    }
}

impl From<DateTime<Utc>> for Timestamp {
    fn from(time: DateTime<Utc>) -> Self {
        Self(time.timestamp_millis())
    }
}

impl Add<TimeDelta> for Timestamp {
    type Output = Self;

    fn add(self, delta: TimeDelta) -> Self {
        Self(self.0.saturating_add(delta.num_milliseconds()))
    }
}

impl Sub<TimeDelta> for Timestamp {
    type Output = Self;

    fn sub(self, delta: TimeDelta) -> Self {
        self + -delta
    }
}

#[derive(Clone)]
pub struct Clock {
    /// Set for a clock that only moves when told to.
    manual: Option<Arc<AtomicI64>>,
    id_sequence: Arc<Mutex<ContextV7>>,
}

impl Clock {
    pub fn system() -> Self {
        Self { manual: None, id_sequence: Arc::new(Mutex::new(ContextV7::new())) }
    }

    pub fn manual(start: Timestamp) -> Self {
        Self { manual: Some(Arc::new(AtomicI64::new(start.0))), ..Self::system() }
    }

    #[expect(clippy::disallowed_methods, reason = "the one place that reads the system clock")]
    pub fn now(&self) -> Timestamp {
        match &self.manual {
            Some(millis) => Timestamp(millis.load(Ordering::SeqCst)),
            None => Utc::now().into(),
        }
    }

    /// Moves a manual clock; the system clock ignores this.
    pub fn advance(&self, delta: TimeDelta) {
        if let Some(millis) = &self.manual {
            millis.fetch_add(delta.num_milliseconds(), Ordering::SeqCst);
        }
    }

    /// A version 7 UUID. Ids sort by creation, so they double as paging cursors.
    pub fn new_id(&self) -> Uuid {
        let now = self.now().to_datetime();
        let seconds = u64::try_from(now.timestamp()).unwrap_or(0);
        let nanos = now.timestamp_subsec_nanos();
        Uuid::new_v7(uuid::Timestamp::from_unix(&*self.id_sequence, seconds, nanos))
    }
}
