//! What happens when factors are removed, and when earlier credentials lose their worth.

use serde_json::json;
use uuid::Uuid;

use super::{Authority, Proven, backup_code, passkey, sms_code, totp};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        assurance::{self, Means, may},
        events::{
            audit::Event,
            mail::{self, Notice},
        },
        instance::{
            tenant::Tx,
            tickets::{self, Kind},
        },
        limits::throttle::Counter,
        sessions::{devices, ending},
        users,
    },
    method::Factor,
};

/// Refuses a removal that turns the user's means from `before` into `after`, if it would leave
/// them without a required factor or without a way in.
pub(super) fn ensure_removable(
    tenant: &Tenant,
    user: &User,
    before: &Means,
    after: &Means,
) -> Result<()> {
    let settings = tenant.settings();
    if assurance::is_mfa_required(user, settings) && after.factors.is_empty() {
        return Err(Refusal::LastFactor.into());
    }
    if assurance::ways_in(before, settings).is_open()
        && !assurance::ways_in(after, settings).is_open()
    {
        return Err(Refusal::RemovalLocksOut.into());
    }
    Ok(())
}

/// Removes one kind of factor.
pub async fn disable(
    tenant: &Tenant,
    mut authority: Authority<may::RemoveFactor>,
    factor: Factor,
) -> Result<User> {
    let locked = authority.lock(tenant).await?;
    if !locked.user.has(factor) {
        return Err(Error::FactorNotEnabled(Some(factor)));
    }
    let before = super::means(&locked.tx, &locked.user).await?;
    let mut after = before.clone();
    after.factors.remove(factor.method());
    ensure_removable(tenant, &locked.user, &before, &after)?;

    let Proven { tx, mut user, access, method } = locked.prove().await?;
    deactivate(&tx, &mut user, factor).await?;
    if factor == Factor::Sms && access.is_none() && method.is_none() {
        sms_code::distrust_number(&tx, &mut user).await?;
    }
    report(tx, user, factor).await
}

pub(super) async fn deactivate(tx: &Tx<'_>, user: &mut User, factor: Factor) -> Result<()> {
    match factor {
        Factor::Totp => totp::remove(tx, user.id).await?,
        Factor::Email => tickets::withdraw(tx, user.id, &[Kind::EmailCode]).await?,
        Factor::Sms => tickets::withdraw(tx, user.id, &[Kind::SmsCode]).await?,
        Factor::Passkey => passkey::remove_all(tx, user.id).await?,
    }
    user.factors.remove(factor.method());
    if !user.has_factor() {
        user.mfa_enabled_at = None;
        user.password_from_mail = false;
        backup_code::remove(tx, user.id).await?;
    }
    users::save(tx, user).await
}

/// A factor is often removed because it was lost, so devices that it vouched for are forgotten.
pub(super) async fn report(tx: Tx<'_>, user: User, factor: Factor) -> Result<User> {
    devices::forget_all(&tx, user.id).await?;
    tx.record(Event::MfaDisabled, user.id, json!({ "method": factor })).await?;
    mail::notify(&tx, &user, Notice::FactorRemoved(factor)).await?;
    tx.commit().await?;
    Ok(user)
}

/// Removes every factor without a proof, for a user who has lost them, and signs the user out.
pub async fn reset(tenant: &Tenant, user_id: Uuid) -> Result<User> {
    let tx = tenant.begin().await?;
    let mut user = users::lock(&tx, user_id).await?;
    let removed = user.factors.clone();
    for factor in Factor::ALL {
        deactivate(&tx, &mut user, factor).await?;
    }
    if removed.has(Factor::Sms.method()) {
        sms_code::distrust_number(&tx, &mut user).await?;
    }
    if !removed.is_empty() {
        revoke_access(&tx, &user, "mfa_reset").await?;
        Counter::second_factor(tenant, user.id).clear(&tx).await?;
        tx.record(Event::MfaDisabled, user.id, json!({ "reset": removed })).await?;
        mail::notify(&tx, &user, Notice::FactorsReset).await?;
    }
    tx.commit().await?;
    Ok(user)
}

/// Ends all that earlier credentials bought or began: sessions, remembered devices, challenges,
/// links, codes and unfinished enrollments. A verification link and a known address grant nothing,
/// and without the latter the owner would be a stranger just when someone is guessing.
pub(in crate::auth) async fn revoke_access(tx: &Tx<'_>, user: &User, reason: &str) -> Result<()> {
    ending::end_all(tx, user.id, None, reason).await?;
    devices::forget_all(tx, user.id).await?;
    totp::drop_pending(tx, user).await?;
    tickets::withdraw_all_but(tx, user.id, &[Kind::Verification, Kind::KnownAddress]).await
}
