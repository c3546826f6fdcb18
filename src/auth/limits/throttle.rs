//! Counts of failed guesses and of mails, kept in the database so that every node shares them.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
use tokio::sync::SemaphorePermit;
use uuid::Uuid;

use crate::{
    auth::{Error, Result, Tenant, User, instance::tenant::Tx},
    clock::Timestamp,
    crypto::Digest,
    store::entities::throttle::{Column, Entity, Model},
};

const FREE_TRIES: i64 = 5;
const FIRST_WAIT: TimeDelta = TimeDelta::seconds(60);
const LONGEST_WAIT: TimeDelta = TimeDelta::hours(1);
const FORGOTTEN_AFTER: TimeDelta = TimeDelta::hours(24);

/// The wait after the last of `failures` failures: none at first, then doubling.
fn wait_after(failures: i64) -> TimeDelta {
    match u32::try_from(failures - FREE_TRIES) {
        Ok(extra) => (FIRST_WAIT * (1 << extra.min(10))).min(LONGEST_WAIT),
        Err(_) => TimeDelta::zero(),
    }
}

/// Names one count.
pub(in crate::auth) struct Counter {
    digest: Digest,
    user_id: Option<Uuid>,
}

/// A count as it stands inside a transaction.
pub(in crate::auth) struct Tally(Model);

impl Counter {
    pub fn new(tenant: &Tenant, subject: &str, user_id: Option<Uuid>) -> Self {
        Self { digest: tenant.key().digest("throttle", subject.as_bytes()), user_id }
    }

    pub fn name(&self) -> &[u8] {
        &self.digest
    }

    /// One count for all of a user's second factors, on every route.
    pub fn second_factor(tenant: &Tenant, user_id: Uuid) -> Self {
        Self::new(tenant, &format!("factor {user_id}"), Some(user_id))
    }

    /// This and the next guard a mailbox or phone that may be someone else's. So they name no
    /// user, and nothing that the account's holder does can clear them.
    pub fn sign_in_code(tenant: &Tenant, contact: &str) -> Self {
        Self::new(tenant, &format!("sign-in code {contact}"), None)
    }

    pub fn new_number(tenant: &Tenant, user_id: Uuid) -> Self {
        Self::new(tenant, &format!("new number {user_id}"), None)
    }

    /// Locks the count until the transaction ends, so that parallel tries take turns.
    pub async fn lock(&self, tx: &Tx<'_>) -> Result<Tally> {
        Ok(self.tally(tx, tx.lock_or_insert(self.zero(tx)).await?.into()))
    }

    /// For a count that changes only while its user is locked, as `tx` has done.
    pub async fn read(&self, tx: &Tx<'_>) -> Result<Tally> {
        Ok(self.tally(tx, tx.get::<Entity>(Column::Digest, self.digest.clone()).await?))
    }

    fn tally(&self, tx: &Tx<'_>, stored: Option<Model>) -> Tally {
        Tally(stored.filter(|row| row.expires_at > tx.now).unwrap_or_else(|| self.zero(tx)))
    }

    fn zero(&self, tx: &Tx<'_>) -> Model {
        Model {
            application_id: tx.application_id(),
            digest: self.digest.clone(),
            user_id: self.user_id,
            count: 0,
            counted_at: tx.now,
            expires_at: tx.now,
        }
    }

    pub async fn clear(&self, tx: &Tx<'_>) -> Result<()> {
        tx.delete(Entity::delete_many().filter(Column::Digest.eq(self.digest.clone()))).await?;
        Ok(())
    }

    /// A password is counted as wrong until its hash says otherwise. Letting only a few be in
    /// flight keeps a burst of right ones from looking like an attack.
    pub async fn turn<'t>(&self, tenant: &'t Tenant) -> Result<SemaphorePermit<'t>> {
        tenant.instance.gates.enter(&self.digest).await
    }
}

impl Tally {
    pub fn has_failures(&self) -> bool {
        self.0.count > 0
    }

    /// Refuses during a wait. Refused tries do not lengthen it.
    pub fn ensure_open(&self, now: Timestamp) -> Result<()> {
        let opens_at = self.0.counted_at + wait_after(self.0.count);
        if self.0.count >= FREE_TRIES && now < opens_at {
            return Err(Error::TooManyFailures { retry_after: now.seconds_until(opens_at) });
        }
        Ok(())
    }

    /// Returns whether this failure starts a wait.
    pub async fn add_failure(self, tx: &Tx<'_>) -> Result<bool> {
        let count = self.0.count + 1;
        tx.put(Model { count, counted_at: tx.now, expires_at: tx.now + FORGOTTEN_AFTER, ..self.0 })
            .await?;
        Ok(count >= FREE_TRIES)
    }

    /// For a guess that was not judged. Any wait before it was over, and does not begin again.
    pub async fn take_back(self, tx: &Tx<'_>) -> Result<()> {
        let count = (self.0.count - 1).max(0);
        let counted_at = self.0.counted_at - wait_after(count);
        Ok(tx.put(Model { count, counted_at, ..self.0 }).await?)
    }

    /// Counts one of at most `limit` mails in a window.
    pub async fn add_mail(self, tx: &Tx<'_>, limit: i64, window: TimeDelta) -> Result<()> {
        self.ensure_below(limit, "mails to this address", tx.now)?;
        self.add_within(tx, window).await
    }

    pub fn ensure_below(&self, limit: i64, what: &'static str, now: Timestamp) -> Result<()> {
        if self.0.count >= limit {
            return Err(Error::RateLimited {
                what,
                retry_after: now.seconds_until(self.0.expires_at),
            });
        }
        Ok(())
    }

    /// The window opens with the first.
    pub async fn add_within(self, tx: &Tx<'_>, window: TimeDelta) -> Result<()> {
        let expires_at = if self.0.count == 0 { tx.now + window } else { self.0.expires_at };
        Ok(tx.put(Model { count: self.0.count + 1, expires_at, ..self.0 }).await?)
    }
}

/// Ends a user's password waits. The second-factor count stays: a mailbox must not buy guesses.
pub(in crate::auth) async fn clear_passwords(tx: &Tx<'_>, user_id: Uuid) -> Result<()> {
    let keep = Counter::second_factor(tx.tenant, user_id).digest;
    tx.delete(
        Entity::delete_many().filter(Column::UserId.eq(user_id)).filter(Column::Digest.ne(keep)),
    )
    .await?;
    Ok(())
}

/// The counts that can hold a user up: their own, and those that name no user.
fn holding_up(tenant: &Tenant, user: &User) -> [Expr; 2] {
    let contacts = user.email.iter().chain(&user.phone_number);
    let for_codes = contacts.map(|contact| Counter::sign_in_code(tenant, contact));
    let unnamed = for_codes.chain([Counter::new_number(tenant, user.id)]);
    [Column::UserId.eq(user.id), Column::Digest.is_in(unnamed.map(|counter| counter.digest))]
}

/// When the last of a user's waits ends, if any is running.
pub(in crate::auth) async fn waiting_until(
    tenant: &Tenant,
    user: &User,
) -> Result<Option<Timestamp>> {
    let mut tripped = Vec::new();
    for counts in holding_up(tenant, user) {
        let query = Entity::find().filter(counts).filter(Column::Count.gte(FREE_TRIES));
        tripped.extend(tenant.read().all(query).await?);
    }
    let ends = tripped.into_iter().map(|row| row.counted_at + wait_after(row.count));
    Ok(ends.max().filter(|end| tenant.now() < *end))
}

pub(in crate::auth) async fn end_waits(tx: &Tx<'_>, user: &User) -> Result<()> {
    for counts in holding_up(tx.tenant, user) {
        tx.delete(Entity::delete_many().filter(counts)).await?;
    }
    Ok(())
}

pub(in crate::auth) async fn clear_all(tx: &Tx<'_>, user_id: Uuid) -> Result<()> {
    tx.delete(Entity::delete_many().filter(Column::UserId.eq(user_id))).await?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wait_starts_at_five_failures_doubles_and_stops_at_an_hour() {
        let waits =
            [0, 4, 5, 6, 7, 10, 11, i64::from(u32::MAX)].map(|n| wait_after(n).num_seconds());
        assert_eq!(waits, [0, 0, 60, 120, 240, 1920, 3600, 3600]);
    }
}
