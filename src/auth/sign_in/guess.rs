//! Checking a password, within the limits on guessing.

use serde_json::json;
use tokio::sync::SemaphorePermit;
use uuid::Uuid;

use super::directory::Listed;
use crate::{
    auth::{
        Error, Result, Tenant, User,
        connections::directory::could_be_password,
        events::audit::Event,
        instance::tenant::Tx,
        limits::{known_addresses, throttle::Counter},
        users::{self, weak_hashes},
    },
    crypto::{PasswordCheck, Secret},
};

/// Who is guessing, as far as is known. Whoever has proven to be the user before has a count of
/// their own, which a stranger's guesses do not touch.
#[derive(Clone, Copy)]
pub(in crate::auth) enum Guesser<'a> {
    /// `typed_name` tells unknown accounts apart.
    Anyone {
        typed_name: &'a str,
    },
    Device(Uuid),
    Session(Uuid),
}

/// A password that matched outside any transaction and still counts as a failure.
#[must_use]
pub(in crate::auth) struct RightPassword<'t> {
    pub user_id: Uuid,
    version: i64,
    rehashed: Option<String>,
    counter: Counter,
    _turn: Option<SemaphorePermit<'t>>,
}

impl RightPassword<'_> {
    /// With the user locked: makes sure that the password is still theirs and takes back the count.
    pub async fn settle(&self, tx: &Tx<'_>, user: &mut User) -> Result<()> {
        if user.password_version != self.version {
            return Err(Error::InvalidCredentials);
        }
        if self.rehashed.is_some() {
            user.password_hash.clone_from(&self.rehashed);
            users::save(tx, user).await?;
        }
        self.counter.clear(tx).await
    }
}

async fn subject(tenant: &Tenant, user: Option<&User>, guesser: Guesser<'_>) -> Result<String> {
    let user_id = user.map(|user| user.id).unwrap_or_default();
    let known_address = known_addresses::recognize(tenant, &tenant.read(), user_id).await?;
    Ok(match (guesser, known_address, user) {
        // Before the address, which many may share.
        (Guesser::Device(id), _, _) => format!("password {user_id} device {id}"),
        (_, Some(subject), _) => subject,
        (Guesser::Session(id), None, _) => format!("password {user_id} session {id}"),
        // An admin can make an address an operator by inviting it, so its count must carry over.
        (Guesser::Anyone { .. }, None, Some(user)) if tenant.is_operators_home() => {
            format!("name email {}", user.account_name())
        }
        (Guesser::Anyone { .. }, None, Some(_)) => format!("password {user_id}"),
        (Guesser::Anyone { typed_name }, None, None) => format!("name {typed_name}"),
    })
}

pub(super) async fn counter(
    tenant: &Tenant,
    user: Option<&User>,
    guesser: Guesser<'_>,
) -> Result<Counter> {
    Ok(Counter::new(tenant, &subject(tenant, user, guesser).await?, user.map(|user| user.id)))
}

/// Stores a guess as a failure before it is checked. Returns whether that starts a wait.
pub(super) async fn count(tenant: &Tenant, counter: &Counter) -> Result<bool> {
    let tx = tenant.begin().await?;
    let tally = counter.lock(&tx).await?;
    tally.ensure_open(tx.now)?;
    let starts_wait = tally.add_failure(&tx).await?;
    tx.commit().await?;
    Ok(starts_wait)
}

pub(super) async fn refuse<T>(
    tenant: &Tenant,
    user_id: Option<Uuid>,
    reason: &str,
    starts_wait: bool,
) -> Result<T> {
    let tx = tenant.begin().await?;
    tx.record(Event::LoginFailed, user_id, json!({ "reason": reason })).await?;
    if starts_wait {
        tx.record(Event::LockedOut, user_id, json!({ "method": "password" })).await?;
    }
    tx.refuse(Error::InvalidCredentials).await
}

/// Counts a guess, then checks it wherever the user's password is.
pub(in crate::auth) async fn guess<'t>(
    tenant: &'t Tenant,
    user: Option<&User>,
    guesser: Guesser<'_>,
    password: &Secret,
) -> Result<RightPassword<'t>> {
    if let Some(user) = user.filter(|_| could_be_password(password))
        && let Some(listed) = Box::pin(Listed::of_user(tenant, user)).await?
    {
        let counter = Box::pin(listed.check(tenant, Some(user), guesser, password)).await?;
        let version = user.password_version;
        return Ok(RightPassword {
            user_id: user.id,
            version,
            rehashed: None,
            counter,
            _turn: None,
        });
    }
    guess_stored(tenant, user, guesser, password).await
}

/// The same against our own hash. An unknown account goes through the same reads, writes and hash,
/// so neither the reply nor its time gives it away.
pub(super) async fn guess_stored<'t>(
    tenant: &'t Tenant,
    user: Option<&User>,
    guesser: Guesser<'_>,
    password: &Secret,
) -> Result<RightPassword<'t>> {
    let slot = tenant.hash_slot()?;
    let counter = counter(tenant, user, guesser).await?;
    let turn = counter.turn(tenant).await?;
    let starts_wait = count(tenant, &counter).await?;

    let stored = user.map(|user| weak_hashes::opened(tenant, user)).transpose()?.flatten();
    let check = slot.check(password, stored).await?;
    if let (PasswordCheck::Right { rehashed }, Some(user)) = (check, user) {
        return Ok(RightPassword {
            user_id: user.id,
            version: user.password_version,
            rehashed,
            counter,
            _turn: Some(turn),
        });
    }
    let reason = if user.is_some() { "wrong_password" } else { "unknown_user" };
    refuse(tenant, user.map(|user| user.id), reason, starts_wait).await
}
