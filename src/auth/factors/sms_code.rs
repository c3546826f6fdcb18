//! Six-digit codes by SMS. A user has one live code; a new one replaces it.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

use super::{Enrolled, Enrollee, enrollment::IfHeld};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        assurance::{self, Means},
        events::{
            audit::Event,
            sms::{self, Purpose},
        },
        instance::{
            phone::PhoneNumber,
            tenant::Tx,
            tickets::{self, Kind, Ticket},
        },
        limits::throttle::Counter,
        sessions::{devices, ending},
        users::phones,
    },
    crypto::{Secret, random},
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
    ensure_keeps_a_way_in(tenant, super::means(&tx, user).await?)?;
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
    ensure_keeps_a_way_in(tenant, super::means(&tx, &enrolling.user).await?)?;
    let session_id = enrolling.session_id();
    let tx = adopt_number(tx, &mut enrolling.user, code, session_id).await?;
    enrolling.activate(tx, Method::SmsCode).await
}

/// Gives a locked user the number that `code` went to. The count is its own: a right code here buys
/// no guesses at a second factor, and passing one buys none at someone else's number.
pub(in crate::auth) async fn adopt_number<'t>(
    tx: Tx<'t>,
    user: &mut User,
    code: &Secret,
    own_session: Option<Uuid>,
) -> Result<Tx<'t>> {
    let tally = Counter::new_number(tx.tenant, user.id).read(&tx).await?;
    tally.ensure_open(tx.now)?;
    let Some(number) = take(&tx, user, code).await? else {
        let details = json!({ "method": Method::SmsCode });
        tx.record(Event::MfaFailed, user.id, details.clone()).await?;
        if tally.add_failure(&tx).await? {
            tx.record(Event::LockedOut, user.id, details).await?;
        }
        return tx.refuse(Error::InvalidCode).await;
    };
    if user.phone_number.as_deref() != Some(number.as_str()) {
        retire_number(&tx, user, own_session).await?;
    }
    phones::claim(&tx, user, number).await?;
    Ok(tx)
}

/// A number is often given up because its phone was lost, so what that has bought ends.
pub(in crate::auth) async fn retire_number(
    tx: &Tx<'_>,
    user: &User,
    own_session: Option<Uuid>,
) -> Result<()> {
    if user.phone_number.is_none() {
        return Ok(());
    }
    for method in [Method::PhoneOtp, Method::SmsCode] {
        ending::end_those_with(tx, user.id, method, own_session, "phone_changed").await?;
    }
    if user.has(Factor::Sms) {
        devices::forget_all(tx, user.id).await?;
    }
    tickets::withdraw(tx, user.id, &[Kind::Flow, Kind::SignInCode]).await
}

/// For a factor that is taken away without a proof. Whoever has the phone must not gain by that
/// a whole sign-in, where they had half of one.
pub(super) async fn distrust_number(tx: &Tx<'_>, user: &mut User) -> Result<()> {
    retire_number(tx, user, None).await?;
    let without_phone = Means { has_phone: false, ..super::means(tx, user).await? };
    if assurance::ways_in(&without_phone, tx.tenant.settings()).is_open() {
        phones::unverify(tx, user, "factor_removed").await?;
    }
    Ok(())
}

/// As the only factor, a code cannot follow a first step that is the same phone.
pub(super) fn ensure_keeps_a_way_in(tenant: &Tenant, mut means: Means) -> Result<()> {
    if !means.factors.is_empty() {
        return Ok(());
    }
    means.factors.add(Method::SmsCode);
    means.has_phone = !means.is_in_directory;
    if assurance::ways_in(&means, tenant.settings()).is_dead_end() {
        return Err(Refusal::SmsLocksOut.into());
    }
    Ok(())
}

/// Without a look at the identities: whoever has an address or a username may have one.
pub(super) fn may_keep_a_way_in(tenant: &Tenant, user: &User) -> bool {
    let has_identity = user.has_login() && tenant.application.providers().next().is_some();
    ensure_keeps_a_way_in(tenant, Means { has_identity, ..Means::of(user) }).is_ok()
}

/// Sends a new code to a locked user who has this factor, and commits.
pub(super) async fn send(tx: Tx<'_>, user: &User) -> Result<()> {
    let number = user.phone_number.as_deref().ok_or(Error::FactorNotEnabled(Some(Factor::Sms)))?;
    send_to(tx, user, PhoneNumber::stored(number), Purpose::SecondFactor(user.id)).await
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
    let code = random::code();
    let stored = Code { number, digits: code.expose().to_owned() };
    tickets::put(&tx, &user.id.to_string(), Some(user.id), &stored).await?;
    permit.send_code(&tx, Some(user), &code).await?;
    tx.commit().await
}

/// Spends a right code, and returns the number that it proves. The caller counts a wrong one.
async fn take(tx: &Tx<'_>, user: &User, code: &Secret) -> Result<Option<PhoneNumber>> {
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
