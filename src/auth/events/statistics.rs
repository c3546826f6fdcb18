//! Figures about an application, from counts that the database keeps of its users and its audit log.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};

use super::audit::Event;
use crate::{
    auth::{Result, Tenant},
    clock::Timestamp,
    method::{Factor, Methods},
    store::entities::{event_count, user_count},
};

const DAYS: i64 = 14;
const DAY: TimeDelta = TimeDelta::days(1);

pub struct Statistics {
    pub users: u64,
    pub mfa_users: u64,
    /// How many users have each factor. One that must be asked for is listed only where it is in use.
    pub factors: Vec<(Factor, u64)>,
    /// Oldest first, ending with today, in UTC.
    pub days: Vec<Day>,
}

pub struct Day {
    pub start: Timestamp,
    pub sign_ins: u64,
    /// Wrong passwords and wrong second factors.
    pub failures: u64,
}

/// Days since 1970, in UTC.
pub(in crate::auth) fn day_of(time: Timestamp) -> i64 {
    time.0.div_euclid(DAY.num_milliseconds())
}

pub(in crate::auth) fn first_day_shown(now: Timestamp) -> i64 {
    day_of(now) - (DAYS - 1)
}

async fn days(tenant: &Tenant) -> Result<Vec<Day>> {
    let now = tenant.now();
    let shown = event_count::Column::Day.gte(first_day_shown(now));
    let counts = tenant.read().all(event_count::Entity::find().filter(shown)).await?;
    let total = |day: i64, kinds: &[Event]| {
        let is_asked_for = |count: &&event_count::Model| {
            count.day == day && kinds.iter().any(|kind| kind.name() == count.kind)
        };
        counts.iter().filter(is_asked_for).map(|count| count.events.unsigned_abs()).sum()
    };
    let figures = |day: i64| Day {
        start: Timestamp(day * DAY.num_milliseconds()),
        sign_ins: total(day, &[Event::Login]),
        failures: total(day, &[Event::LoginFailed, Event::MfaFailed]),
    };
    Ok((first_day_shown(now)..=day_of(now)).map(figures).collect())
}

pub async fn of(tenant: &Tenant) -> Result<Statistics> {
    let counts = tenant.read().all(user_count::Entity::find()).await?;
    let users_with = |test: &dyn Fn(&Methods) -> bool| {
        let matching = counts.iter().filter(|count| test(&count.factors));
        u64::try_from(matching.map(|count| count.users).sum::<i64>()).unwrap_or(0)
    };
    let mut factors =
        Factor::ALL.map(|factor| (factor, users_with(&|held| held.has(factor.method())))).to_vec();
    factors.retain(|(factor, users)| {
        *users > 0 || Factor::BY_DEFAULT.contains(factor) || tenant.settings().offers(*factor)
    });
    Ok(Statistics {
        users: users_with(&|_| true),
        mfa_users: users_with(&|held| !held.is_empty()),
        factors,
        days: days(tenant).await?,
    })
}
