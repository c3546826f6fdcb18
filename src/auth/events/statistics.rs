//! Figures about an application, from its users and its audit log.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect};

use super::audit::Event;
use crate::{
    auth::{Result, Tenant},
    clock::Timestamp,
    method::{Factor, Methods},
    store::entities::{event, user},
};

const DAYS: i32 = 14;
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

pub async fn of(tenant: &Tenant) -> Result<Statistics> {
    let rows = tenant.read();
    let by_factors = user::Entity::find()
        .select_only()
        .column(user::Column::Factors)
        .expr(user::Column::Factors.count());
    let groups: Vec<(Methods, i64)> =
        rows.pairs(by_factors.group_by(user::Column::Factors)).await?;
    let users_with = |test: &dyn Fn(&Methods) -> bool| {
        groups.iter().filter(|(held, _)| test(held)).map(|(_, count)| count.unsigned_abs()).sum()
    };

    let now = tenant.now();
    let today = Timestamp(now.0 - now.0.rem_euclid(DAY.num_milliseconds()));
    let mut days = Vec::new();
    for start in (0..DAYS).rev().map(|ago| today - DAY * ago) {
        let count = |kinds: &[Event]| {
            let that_day = event::Entity::find()
                .filter(event::Column::Kind.is_in(kinds.iter().map(|kind| kind.name())))
                .filter(event::Column::Id.gte(start.first_id()))
                .filter(event::Column::Id.lt((start + DAY).first_id()));
            rows.count(that_day)
        };
        let sign_ins = count(&[Event::Login]).await?;
        let failures = count(&[Event::LoginFailed, Event::MfaFailed]).await?;
        days.push(Day { start, sign_ins, failures });
    }
    let mut factors =
        Factor::ALL.map(|factor| (factor, users_with(&|held| held.has(factor.method())))).to_vec();
    factors.retain(|(factor, users)| {
        *users > 0 || Factor::BY_DEFAULT.contains(factor) || tenant.settings().offers(*factor)
    });
    Ok(Statistics {
        users: users_with(&|_| true),
        mfa_users: users_with(&|held| !held.is_empty()),
        factors,
        days,
    })
}
