//! Authenticator apps.

mod secret;

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
pub(in crate::auth) use secret::{from_record, to_record};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{Enrolled, Enrollee, backup_code, enrollment::IfHeld, proof::Attempt, qr_code};
use crate::{
    auth::{
        Error, Result, Tenant, User,
        assurance::may,
        instance::{
            settings::MfaPolicy,
            tenant::Tx,
            tickets::{self, Kind, Ticket},
        },
        sessions::Permit,
    },
    crypto::{Secret, constant_time_eq, random},
    method::{Factor, Method},
    store::{
        Reader,
        entities::totp_secret::{Column, Entity, Model},
    },
    transfer::Totp,
};

/// A secret that waits to take a live one's place. Filed under the user's id.
#[derive(Serialize, Deserialize)]
struct Replacement {
    secret: String,
}

impl Ticket for Replacement {
    const KIND: Kind = Kind::TotpReplacement;
    /// As long as the proof that began it counts as recent.
    const LIFETIME: TimeDelta = TimeDelta::minutes(10);
}

pub struct Started {
    /// In base32, for typing by hand.
    pub secret: Secret,
    pub uri: Secret,
    /// Empty when the user has a factor and so has codes already.
    pub backup_codes: Vec<Secret>,
}

impl Started {
    /// A `data:` URL of a PNG.
    pub fn qr_code(&self) -> Result<Secret> {
        qr_code::png_data_url(&self.uri)
    }
}

fn uri(tenant: &Tenant, user: &User, secret: &Secret) -> Secret {
    qr_code::otpauth_uri(&tenant.application.name, user.account_name(), secret)
}

/// The enrollment that showed `secret`, unless another has taken its place or it is over.
pub async fn resume(
    tenant: &Tenant,
    permit: &Permit<may::AddFactor>,
    secret: Secret,
) -> Result<Option<Started>> {
    let user = permit.user();
    let waiting = match pending(tenant, &tenant.read(), user).await {
        Err(Error::NoPendingEnrollment | Error::FactorAlreadyEnabled(_)) => return Ok(None),
        found => found?,
    };
    if !has_secret(tenant, &waiting, &secret)? {
        return Ok(None);
    }
    Ok(Some(Started { uri: uri(tenant, user, &secret), secret, backup_codes: Vec::new() }))
}

fn has_secret(tenant: &Tenant, row: &Model, shown: &Secret) -> Result<bool> {
    let ours = secret::in_base32(tenant, row)?.as_typed_code();
    Ok(constant_time_eq(ours.expose().as_bytes(), shown.as_typed_code().expose().as_bytes()))
}

/// Takes the place of any unconfirmed secret. With a proof it starts to replace a live one, which
/// works until the new one is confirmed.
pub async fn start(tenant: &Tenant, enrollee: Enrollee) -> Result<Started> {
    issue_secret(tenant, enrollee, IfHeld::ReplaceWithProof).await
}

/// The same for a page whose button says that it replaces.
pub async fn start_or_replace(tenant: &Tenant, enrollee: Enrollee) -> Result<Started> {
    issue_secret(tenant, enrollee, IfHeld::Allow).await
}

async fn issue_secret(tenant: &Tenant, enrollee: Enrollee, if_held: IfHeld) -> Result<Started> {
    let (tx, enrolling) = enrollee.lock(tenant, Factor::Totp, if_held).await?;
    let user = enrolling.user;
    // The native API promises this error, but must not leave a user with nothing to enroll.
    let has_choice = tenant.settings().mfa_policy == MfaPolicy::Optional && !user.has(Factor::Totp);
    if user.email.is_none()
        && user.phone_number.is_none()
        && has_choice
        && tenant.actor.is_trusted()
    {
        return Err(Error::EmailRequired);
    }
    let secret = totp_rs::Secret::new_stack(random::bytes()).to_base32();
    if user.has(Factor::Totp) {
        let waiting = Replacement { secret: secret.clone() };
        tickets::put(&tx, &user.id.to_string(), Some(user.id), &waiting).await?;
    } else {
        tx.put(from_record(tenant, user.id, &Totp::usual(secret.clone()))?).await?;
    }
    let mut backup_codes = Vec::new();
    if !user.has_factor() {
        match enrolling.codes {
            Some(style) => backup_codes = backup_code::issue(&tx, user.id, style).await?,
            None => backup_code::remove(&tx, user.id).await?,
        }
    }
    tx.commit().await?;

    let secret = Secret::from(secret);
    Ok(Started { uri: uri(tenant, &user, &secret), secret, backup_codes })
}

/// A client that sends `shown_secret` back must send the one that we issued.
pub async fn confirm(
    tenant: &Tenant,
    enrollee: Enrollee,
    code: &Secret,
    shown_secret: Option<&Secret>,
) -> Result<Enrolled> {
    let (tx, enrolling) = enrollee.lock(tenant, Factor::Totp, IfHeld::Allow).await?;
    let attempt = Attempt::begin(&tx, &enrolling.user, Method::Totp).await?;
    let pending = pending(tenant, &tx, &enrolling.user).await?;
    let verdict = adopt(&tx, pending, code, shown_secret).await;
    let (tx, method) = attempt.finish(tx, verdict).await?;
    enrolling.activate(tx, method).await
}

async fn pending(tenant: &Tenant, rows: &Reader<'_>, user: &User) -> Result<Model> {
    if !user.has(Factor::Totp) {
        return rows
            .get::<Entity>(Column::UserId, user.id)
            .await?
            .ok_or(Error::NoPendingEnrollment);
    }
    let waiting = tickets::find::<Replacement>(tenant, rows, &user.id.to_string()).await?;
    let waiting = waiting.ok_or(Error::FactorAlreadyEnabled(Factor::Totp))?;
    from_record(tenant, user.id, &Totp::usual(waiting.state.secret))
}

async fn adopt(
    tx: &Tx<'_>,
    pending: Model,
    code: &Secret,
    shown_secret: Option<&Secret>,
) -> Result<Method> {
    if let Some(shown) = shown_secret
        && !has_secret(tx.tenant, &pending, shown)?
    {
        return Err(Error::InvalidCode);
    }
    let last_step = secret::step_of(tx.tenant, &pending, code, tx.now)?;
    tx.put(Model { last_step, ..pending }).await?;
    Ok(Method::Totp)
}

/// The caller's live secret, if the application's `compat_reveal` lets it be shown.
pub async fn reveal(
    tenant: &Tenant,
    permit: &Permit<may::RevealTotpSecret>,
) -> Result<Option<Secret>> {
    if !tenant.settings().compat_reveal {
        return Ok(None);
    }
    let row = tenant.read().get::<Entity>(Column::UserId, permit.user().id).await?;
    row.map(|row| secret::in_base32(tenant, &row)).transpose()
}

pub(super) async fn spend(tx: &Tx<'_>, user: &User, code: &Secret) -> Result<Method> {
    let row = tx.get::<Entity>(Column::UserId, user.id).await?.ok_or(Error::NoPendingEnrollment)?;
    let step = secret::step_of(tx.tenant, &row, code, tx.now)?;
    let advance = Entity::update_many()
        .col_expr(Column::LastStep, Expr::value(step))
        .filter(Column::UserId.eq(user.id))
        .filter(Column::LastStep.lt(step));
    if tx.update(advance).await? == 1 { Ok(Method::Totp) } else { Err(Error::CodeAlreadyUsed) }
}

pub(super) async fn is_pending(rows: &Reader<'_>, user: &User) -> Result<bool> {
    Ok(!user.has(Factor::Totp) && rows.get::<Entity>(Column::UserId, user.id).await?.is_some())
}

pub(super) async fn drop_pending(tx: &Tx<'_>, user: &User) -> Result<()> {
    if !user.has_factor() {
        backup_code::remove(tx, user.id).await?;
    }
    if user.has(Factor::Totp) { Ok(()) } else { remove(tx, user.id).await }
}

pub(super) async fn remove(tx: &Tx<'_>, user_id: Uuid) -> Result<()> {
    tx.delete(Entity::delete_many().filter(Column::UserId.eq(user_id))).await?;
    tickets::withdraw(tx, user_id, &[Kind::TotpReplacement]).await
}
