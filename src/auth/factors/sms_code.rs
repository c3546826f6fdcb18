//! Six-digit codes by SMS. A user has one live code; a new one replaces it.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Enrolled, Enrollee, email_code::new_code, enrollment::IfHeld, proof::Attempt};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User, assurance,
        events::sms::{self, Purpose},
        instance::{
            phone::PhoneNumber,
            tenant::Tx,
            tickets::{self, Kind, Ticket},
        },
        users::phones,
    },
    crypto::Secret,
    method::{Factor, Method},
};

/// Filed under the user's id.
#[derive(Serialize, Deserialize)]
struct Code {
    /// Where it went, which is all that it proves.
    number: PhoneNumber,
    digits: String,
}

impl Ticket for Code {
    const KIND: Kind = Kind::SmsCode;
    const LIFETIME: TimeDelta = sms::LIFETIME;
}

/// Without `typed`, the code goes to the number that the user has.
pub async fn start(tenant: &Tenant, enrollee: Enrollee, typed: Option<&str>) -> Result<()> {
    let typed = typed.map(|typed| tenant.settings().phone_number(typed)).transpose()?;
    let (tx, enrolling) = enrollee.lock(tenant, Factor::Sms, IfHeld::Refuse).await?;
    let user = &enrolling.user;
    ensure_keeps_a_way_in(tenant, user)?;
    let held = user.phone_number.as_deref().map(PhoneNumber::stored);
    let number = typed
        .or(held.clone())
        .ok_or_else(|| Error::invalid("phone_number", crate::json::MISSING))?;
    // Replacing a number that signs in needs a fresh sign-in, which adding a factor does not.
    if user.signs_in_by_phone() && Some(&number) != held.as_ref() && !tenant.actor.is_trusted() {
        return Err(Error::invalid("phone_number", "is not the user's; change that first"));
    }
    send_to(tx, user, number, Purpose::NewNumber(user.id)).await
}

/// The number becomes the user's. Whether another has it shows only now, to whoever holds the phone.
pub async fn confirm(tenant: &Tenant, enrollee: Enrollee, code: &Secret) -> Result<Enrolled> {
    let (tx, mut enrolling) = enrollee.lock(tenant, Factor::Sms, IfHeld::Refuse).await?;
    ensure_keeps_a_way_in(tenant, &enrolling.user)?;
    let attempt = Attempt::begin(&tx, &enrolling.user, Method::SmsCode).await?;
    let proven = take(&tx, &enrolling.user, code).await?;
    let verdict = proven.as_ref().map(|_| Method::SmsCode).ok_or(Error::InvalidCode);
    let (tx, method) = attempt.finish(tx, verdict).await?;
    phones::claim(&tx, &mut enrolling.user, proven.ok_or(Error::InvalidCode)?).await?;
    enrolling.activate(tx, method).await
}

/// As the only factor, a code cannot follow a first step that is the same phone.
pub(super) fn ensure_keeps_a_way_in(tenant: &Tenant, user: &User) -> Result<()> {
    if user.has_factor() {
        return Ok(());
    }
    let mut after = assurance::Means::of(user);
    after.factors.add(Method::SmsCode);
    after.has_phone = !user.is_in_directory();
    // Whoever has an address or a username, and no password, may have come through a provider.
    after.has_identity = user.has_login() && tenant.application.providers().next().is_some();
    if assurance::ways_in(&after, tenant.settings()).is_dead_end() {
        return Err(Refusal::SmsLocksOut.into());
    }
    Ok(())
}

/// Sends a new code to a locked user who has this factor, and commits.
pub(super) async fn send(tx: Tx<'_>, user: &User) -> Result<()> {
    let number = user.phone_number.as_deref().ok_or(Error::FactorNotEnabled(Some(Factor::Sms)))?;
    send_to(tx, user, PhoneNumber::stored(number), Purpose::SecondFactor).await
}

pub(in crate::auth) async fn send_to(
    tx: Tx<'_>,
    user: &User,
    number: PhoneNumber,
    purpose: Purpose,
) -> Result<()> {
    if user.disabled {
        return Err(Error::UserDisabled);
    }
    let permit = sms::permit(&tx, purpose, &number).await?;
    let code = new_code();
    let stored = Code { number, digits: code.expose().to_owned() };
    tickets::put(&tx, &user.id.to_string(), Some(user.id), &stored).await?;
    permit.send_code(&tx, Some(user), &code).await?;
    tx.commit().await
}

/// Spends a right code, and returns the number that it proves. The caller counts a wrong one.
pub(in crate::auth) async fn take(
    tx: &Tx<'_>,
    user: &User,
    code: &Secret,
) -> Result<Option<PhoneNumber>> {
    let Some(live) = tickets::find::<Code>(tx.tenant, tx, &user.id.to_string()).await? else {
        return Ok(None);
    };
    let is_right = code.is_code(&live.state.digits) && live.spend(tx).await?;
    Ok(is_right.then_some(live.state.number))
}

/// A code for a number that the user only wants to add is no second factor.
pub(super) async fn spend(tx: &Tx<'_>, user: &User, code: &Secret) -> Result<Method> {
    match take(tx, user, code).await? {
        Some(number) if user.phone_number.as_deref() == Some(number.as_str()) => {
            Ok(Method::SmsCode)
        }
        _ => Err(Error::InvalidCode),
    }
}

pub(super) async fn is_pending(tenant: &Tenant, user: &User) -> Result<bool> {
    if user.has(Factor::Sms) || !tenant.settings().offers(Factor::Sms) {
        return Ok(false);
    }
    Ok(tickets::find::<Code>(tenant, &tenant.read(), &user.id.to_string()).await?.is_some())
}
