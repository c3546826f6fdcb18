//! Refresh tokens and their rotation.
//!
//! A token is its session's id and a generation number, signed with the application's key. The
//! database holds only the current generation: it has no token to steal, and any older token is
//! recognised as reused for as long as the session lives.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, UpdateMany, sea_query::Expr};
use uuid::Uuid;

use super::{
    Error, Result, Session, Tenant,
    audit::Event,
    sessions::{self, Tokens},
    tenant::Tx,
};
use crate::{
    clock::Timestamp,
    crypto::{Secret, constant_time_eq},
    store::entities::session::{Column, Entity},
};

const PREFIX: &str = "zrt_";
const PURPOSE: &str = "refresh token";
/// Two tabs, or a retry after a lost reply, present the same token within moments.
const GRACE: TimeDelta = TimeDelta::seconds(10);
const MAX_REMEMBERED_ROTATIONS: usize = 16;

pub(super) fn token_for(tenant: &Tenant, session: &Session) -> Secret {
    let body = [session.id.as_bytes().as_slice(), &session.generation.to_be_bytes()].concat();
    let signature = tenant.key().digest(PURPOSE, &body);
    format!("{PREFIX}{}", BASE64_URL_SAFE_NO_PAD.encode([body, signature].concat())).into()
}

/// The session and generation of a token that this application issued.
fn read_token(tenant: &Tenant, token: &Secret) -> Option<(Uuid, i64)> {
    let bytes = BASE64_URL_SAFE_NO_PAD.decode(token.expose().trim().strip_prefix(PREFIX)?).ok()?;
    let (body, signature) = bytes.split_at_checked(24)?;
    let (id, generation) = body.split_first_chunk::<16>()?;
    let generation = i64::from_be_bytes(generation.try_into().ok()?);
    constant_time_eq(signature, &tenant.key().digest(PURPOSE, body))
        .then_some((Uuid::from_bytes(*id), generation))
}

pub async fn refresh(tenant: &Tenant, token: &Secret) -> Result<Tokens> {
    let (id, generation) = read_token(tenant, token).ok_or(Error::InvalidToken)?;
    let tx = tenant.begin().await?;
    let (mut session, _) = sessions::load(tenant, &tx, id).await?;
    if session.generation == generation {
        if let Some(tokens) = rotate(&tx, session).await? {
            return tx.commit().await.map(|()| tokens);
        }
        // Another node was faster, which makes this a reuse.
        (session, _) = sessions::load(tenant, &tx, id).await?;
    }

    // A generation from the future means a restored backup, which ends the session too.
    let behind = usize::try_from(session.generation - generation).unwrap_or(usize::MAX);
    if behind <= rotations_in_grace(&session, tx.now).len() {
        // Both callers get the same successor, so a thief's copy is still caught at its next use.
        return Tokens::issue(tenant, &session);
    }
    sessions::end(&tx, session.user_id, id, Event::SessionRevoked, "refresh_token_reused").await?;
    tx.refuse(Error::SessionEnded).await
}

/// Signs out with any refresh token that the session has had.
pub async fn revoke(tenant: &Tenant, token: &Secret) -> Result<()> {
    let (id, _) = read_token(tenant, token).ok_or(Error::InvalidToken)?;
    sessions::log_out(tenant, id).await
}

/// `None` if someone else rotated or ended the session first.
async fn rotate(tx: &Tx<'_>, mut session: Session) -> Result<Option<Tokens>> {
    let mut rotations = rotations_in_grace(&session, tx.now);
    rotations.insert(0, tx.now);
    rotations.truncate(MAX_REMEMBERED_ROTATIONS);
    let rotations = serde_json::to_string(&rotations).map_err(Error::internal)?;
    let spend = touch(tx, &session)
        .col_expr(Column::Generation, Expr::value(session.generation + 1))
        .col_expr(Column::RecentRotations, Expr::value(rotations))
        .col_expr(Column::ExpiresAt, Expr::value(tx.now + tx.tenant.settings().session_lifetime()));
    if tx.update(spend).await? == 0 {
        return Ok(None);
    }
    session.generation += 1;
    Tokens::issue(tx.tenant, &session).map(Some)
}

/// Notes a use. The row is not locked, so this writes nothing that another change could own.
fn touch(tx: &Tx<'_>, session: &Session) -> UpdateMany<Entity> {
    let update = Entity::update_many()
        .filter(Column::Id.eq(session.id))
        .filter(Column::Generation.eq(session.generation))
        .col_expr(Column::LastUsedAt, Expr::value(tx.now));
    if session.setup_only { update.col_expr(Column::SetupOnly, Expr::value(true)) } else { update }
}

/// Stores a locked session that has just authenticated again. Its earlier refresh tokens get no
/// grace, or whoever holds one would share in the gain.
pub(super) async fn elevate(tx: &Tx<'_>, session: &mut Session) -> Result<Tokens> {
    session.authenticated_at = tx.now;
    session.last_used_at = tx.now;
    session.expires_at = session.expires_at.max(tx.now + tx.tenant.settings().session_lifetime());
    session.generation += 1;
    session.recent_rotations = "[]".to_owned();
    tx.put(session.clone()).await?;
    Tokens::issue(tx.tenant, session)
}

/// Newest first.
fn rotations_in_grace(session: &Session, now: Timestamp) -> Vec<Timestamp> {
    let mut rotations: Vec<Timestamp> =
        serde_json::from_str(&session.recent_rotations).unwrap_or_default();
    rotations.retain(|rotated_at| now <= *rotated_at + GRACE);
    rotations
}
