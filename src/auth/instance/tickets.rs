//! Short-lived state behind a token. The token is stored as a keyed hash and the state encrypted.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use serde::{Serialize, de::DeserializeOwned};
use uuid::Uuid;

use super::tenant::Tx;
use crate::{
    auth::{Result, Tenant},
    crypto::{Digest, Secret, random},
    store::{
        self, Reader,
        entities::ticket::{Column, Entity, Model},
    },
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::auth) enum Kind {
    Flow,
    MagicLink,
    PasswordReset,
    /// Like a reset, but earned by a sign-in and not by the mailbox.
    PasswordChange,
    Verification,
    EmailChange,
    EmailCode,
    SmsCode,
    /// By mail or SMS, in place of a password.
    SignInCode,
    TotpReplacement,
    PasskeyRegistration,
    PasskeyRequest,
    KnownAddress,
    KnownDevice,
    Setup,
    SignUp,
    DeviceCode,
    RevokedToken,
    SiteCode,
    /// The `state` of a visit to an outside provider.
    Departure,
    SpentIdToken,
}

impl Kind {
    /// Stored with the row and mixed into its digest, so one kind never passes for another.
    pub fn name(self) -> &'static str {
        match self {
            Self::Flow => "mfa challenge",
            Self::MagicLink => "magic link",
            Self::PasswordReset => "password reset",
            Self::PasswordChange => "password change",
            Self::Verification => "email verification",
            Self::EmailChange => "email change",
            Self::EmailCode => "email code",
            Self::SmsCode => "sms code",
            Self::SignInCode => "sign-in code",
            Self::TotpReplacement => "totp replacement",
            Self::PasskeyRegistration => "passkey registration",
            Self::PasskeyRequest => "passkey request",
            Self::KnownAddress => "known address",
            Self::KnownDevice => "known device",
            Self::Setup => "setup",
            Self::SignUp => "sign up",
            Self::DeviceCode => "device code",
            Self::RevokedToken => "revoked token",
            Self::SiteCode => "site code",
            Self::Departure => "departure",
            Self::SpentIdToken => "spent id token",
        }
    }
}

/// Changes that a session or a password began, and that could be finished without either. They end
/// when the user gains a factor or someone is signed out, which may be meant to stop them.
pub(in crate::auth) const UNFINISHED_CHANGES: &[Kind] =
    &[Kind::EmailChange, Kind::PasswordChange, Kind::TotpReplacement, Kind::Departure];

pub(in crate::auth) trait Ticket:
    Serialize + DeserializeOwned + Send + Sync
{
    const KIND: Kind;
    const LIFETIME: TimeDelta;
}

/// A ticket that was read but is not spent yet.
pub(in crate::auth) struct Found<T> {
    pub state: T,
    pub user_id: Option<Uuid>,
    digest: Digest,
}

/// Stores `state` under a new token that starts with `prefix`.
pub(in crate::auth) async fn issue<T: Ticket>(
    tx: &Tx<'_>,
    prefix: &str,
    user_id: Option<Uuid>,
    state: &T,
) -> Result<Secret> {
    let token = random::token(prefix);
    put(tx, token.expose(), user_id, state).await?;
    Ok(token)
}

/// Stores `state` under `token`, replacing what was there.
pub(in crate::auth) async fn put<T: Ticket>(
    tx: &Tx<'_>,
    token: &str,
    user_id: Option<Uuid>,
    state: &T,
) -> Result<()> {
    put_for(tx, token, user_id, state, T::LIFETIME).await
}

pub(in crate::auth) async fn put_for<T: Ticket>(
    tx: &Tx<'_>,
    token: &str,
    user_id: Option<Uuid>,
    state: &T,
    lifetime: TimeDelta,
) -> Result<()> {
    Ok(tx.put(row(tx, token, user_id, state, lifetime)?).await?)
}

/// Notes that `token` was seen. False if it was before, and `tx` must then be given up.
pub(in crate::auth) async fn put_once<T: Ticket>(
    tx: &Tx<'_>,
    token: &str,
    state: &T,
    lifetime: TimeDelta,
) -> Result<bool> {
    match tx.insert(row(tx, token, None, state, lifetime)?).await {
        Ok(()) => Ok(true),
        Err(store::Error::Duplicate { .. }) => Ok(false),
        Err(other) => Err(other.into()),
    }
}

fn row<T: Ticket>(
    tx: &Tx<'_>,
    token: &str,
    user_id: Option<Uuid>,
    state: &T,
    lifetime: TimeDelta,
) -> Result<Model> {
    let digest = tx.tenant.key().digest(T::KIND.name(), token.as_bytes());
    Ok(Model {
        application_id: tx.application_id(),
        sealed_payload: tx.tenant.key().seal_json(T::KIND.name(), &digest, state)?,
        digest,
        kind: T::KIND.name().to_owned(),
        user_id,
        expires_at: tx.now + lifetime,
    })
}

pub(in crate::auth) async fn find<T: Ticket>(
    tenant: &Tenant,
    rows: &Reader<'_>,
    token: &str,
) -> Result<Option<Found<T>>> {
    let digest = tenant.key().digest(T::KIND.name(), token.trim().as_bytes());
    opened(tenant, rows.get::<Entity>(Column::Digest, digest).await?)
}

/// For a ticket that belongs to no user, whose lock would otherwise do.
pub(in crate::auth) async fn lock<T: Ticket>(tx: &Tx<'_>, token: &str) -> Result<Option<Found<T>>> {
    let digest = tx.tenant.key().digest(T::KIND.name(), token.as_bytes());
    opened(tx.tenant, tx.lock::<Entity>(Column::Digest, digest).await?)
}

fn opened<T: Ticket>(tenant: &Tenant, row: Option<Model>) -> Result<Option<Found<T>>> {
    let Some(row) = row.filter(|row| tenant.now() < row.expires_at) else {
        return Ok(None);
    };
    let state = tenant.key().open_json(T::KIND.name(), &row.digest, &row.sealed_payload)?;
    Ok(Some(Found { state, user_id: row.user_id, digest: row.digest }))
}

impl<T: Ticket> Found<T> {
    /// True for exactly one caller.
    pub async fn spend(&self, tx: &Tx<'_>) -> Result<bool> {
        Ok(tx.delete(Entity::delete_many().filter(Column::Digest.eq(self.digest.clone()))).await?
            == 1)
    }
}

pub(in crate::auth) async fn withdraw(tx: &Tx<'_>, user_id: Uuid, kinds: &[Kind]) -> Result<()> {
    let is_listed = Column::Kind.is_in(kinds.iter().map(|kind| kind.name()));
    tx.delete(Entity::delete_many().filter(Column::UserId.eq(user_id)).filter(is_listed)).await?;
    Ok(())
}

pub(in crate::auth) async fn withdraw_all_but(
    tx: &Tx<'_>,
    user_id: Uuid,
    kept: &[Kind],
) -> Result<()> {
    let is_other = Column::Kind.is_not_in(kept.iter().map(|kind| kind.name()));
    tx.delete(Entity::delete_many().filter(Column::UserId.eq(user_id)).filter(is_other)).await?;
    Ok(())
}
