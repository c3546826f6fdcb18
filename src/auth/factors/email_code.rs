//! Six-digit codes by mail. A user has one live code; a new one replaces it.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{
    Enrolled, Enrollee,
    enrollment::IfHeld,
    proof::{self, Attempt, Occasion},
};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User, assurance,
        events::mail::{self, Permit, Purpose},
        instance::{
            identity::Login,
            tenant::Tx,
            tickets::{self, Found, Kind, Ticket},
        },
        users,
    },
    crypto::{Digest, Secret, constant_time_eq, random},
    method::{Factor, Method},
};

pub const LIFETIME: TimeDelta = Purpose::Code.lifetime();

/// Filed under the user's id.
#[derive(Serialize, Deserialize)]
struct Code {
    digest: Digest,
    /// For mailing it again. A code from before this was stored has none.
    digits: Option<String>,
}

impl Ticket for Code {
    const KIND: Kind = Kind::EmailCode;
    const LIFETIME: TimeDelta = LIFETIME;
}

fn digest(tenant: &Tenant, code: &Secret) -> Digest {
    tenant.key().digest("email code value", code.as_typed_code().expose().as_bytes())
}

async fn live(tx: &Tx<'_>, user: &User) -> Result<Option<Found<Code>>> {
    tickets::find(tx.tenant, tx, &user.id.to_string()).await
}

pub async fn start(tenant: &Tenant, enrollee: Enrollee) -> Result<()> {
    let (tx, enrolling) = enrollee.lock(tenant, Factor::Email, IfHeld::Refuse).await?;
    ensure_keeps_a_way_in(tenant, &enrolling.user)?;
    send(tx, &enrolling.user).await
}

pub async fn confirm(tenant: &Tenant, enrollee: Enrollee, code: &Secret) -> Result<Enrolled> {
    let (tx, mut enrolling) = enrollee.lock(tenant, Factor::Email, IfHeld::Refuse).await?;
    ensure_keeps_a_way_in(tenant, &enrolling.user)?;
    let attempt = Attempt::begin(&tx, &enrolling.user, Method::EmailCode).await?;
    let verdict = spend(&tx, &enrolling.user, code).await;
    let (tx, method) = attempt.finish(tx, verdict).await?;
    users::mark_verified(&tx, &mut enrolling.user).await?;
    enrolling.activate(tx, method).await
}

/// As the only factor, a code cannot follow a first step that is the same mailbox.
pub(super) fn ensure_keeps_a_way_in(tenant: &Tenant, user: &User) -> Result<()> {
    if user.has_factor() || user.email.is_none() {
        return Ok(());
    }
    let mut after = assurance::Means::of(user);
    after.factors.add(Method::EmailCode);
    after.password_from_mail = false;
    // Whether or not they have linked one yet, no code could follow it.
    after.has_identity = tenant.application.providers().next().is_some();
    if assurance::ways_in(&after, tenant.settings()).is_dead_end() {
        return Err(Refusal::MailedCodesLockOut.into());
    }
    Ok(())
}

/// For a route that anyone may call. It answers alike for all accounts, unless the application's
/// `compat_reveal` is on.
pub async fn send_to_login(tenant: &Tenant, logins: &[Login]) -> Result<()> {
    tenant.admit()?;
    match mail::in_even_time(send_for_anyone(tenant, logins)).await {
        Err(fault @ (Error::Database(_) | Error::Internal(_))) => Err(fault),
        Err(_) if !tenant.settings().compat_reveal => Ok(()),
        outcome => outcome,
    }
}

/// A stranger must neither end the owner's code nor keep them from getting one. So a live code is
/// sent again, and those repeats have a limit of their own.
async fn send_for_anyone(tenant: &Tenant, logins: &[Login]) -> Result<()> {
    let named = users::find(tenant, logins).await?.ok_or(Error::UserNotFound)?;
    let tx = tenant.begin().await?;
    let user = users::lock(&tx, named.id).await?;
    proof::ensure_usable(tenant, &user, Factor::Email, Occasion::Backend)?;
    let (budget, code) = match live(&tx, &user).await?.and_then(|live| live.state.digits) {
        Some(digits) => (" repeated for anyone", digits.into()),
        None => (" for anyone", random::code()),
    };
    let permit = mail::permit_from(&tx, budget, Purpose::Code, address(&user)?).await?;
    store_and_mail(tx, &user, permit, code).await
}

/// Mails a new code to a locked user, and commits.
pub(super) async fn send(tx: Tx<'_>, user: &User) -> Result<()> {
    let permit = mail::permit(&tx, Purpose::Code, address(user)?).await?;
    store_and_mail(tx, user, permit, random::code()).await
}

fn address(user: &User) -> Result<&str> {
    if user.disabled {
        return Err(Error::UserDisabled);
    }
    user.email.as_deref().ok_or(Error::EmailRequired)
}

async fn store_and_mail(tx: Tx<'_>, user: &User, permit: Permit, code: Secret) -> Result<()> {
    let stored = Code { digest: digest(tx.tenant, &code), digits: Some(code.expose().to_owned()) };
    tickets::put(&tx, &user.id.to_string(), Some(user.id), &stored).await?;
    permit.send(&tx, Some(user), code).await?;
    tx.commit().await
}

pub(super) async fn spend(tx: &Tx<'_>, user: &User, code: &Secret) -> Result<Method> {
    let live = live(tx, user).await?.ok_or(Error::InvalidCode)?;
    let is_right = constant_time_eq(&live.state.digest, &digest(tx.tenant, code));
    if is_right && live.spend(tx).await? { Ok(Method::EmailCode) } else { Err(Error::InvalidCode) }
}

pub(super) async fn is_pending(tenant: &Tenant, user: &User) -> Result<bool> {
    let id = user.id.to_string();
    Ok(!user.has(Factor::Email)
        && tickets::find::<Code>(tenant, &tenant.read(), &id).await?.is_some())
}
