//! Refresh tokens and their rotation.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
use serde_json::json;

use super::{Access, TokenKind, Tokens, capped, ending, grants, rotation};
use crate::{
    auth::{Error, Result, Tenant, assurance, events::audit::Event, instance::tenant::Tx},
    clock::Timestamp,
    crypto::Secret,
    store::entities::{grant, session, user},
};

pub async fn refresh(tenant: &Tenant, token: &Secret) -> Result<Tokens> {
    let (tx, access) = spend(tenant, token).await?;
    let access = access.seated(tenant, &tx).await?;
    tx.commit().await?;
    access.tokens(tenant)
}

/// Within the grace all callers get the same successor, so a thief's copy is still caught later.
pub(super) async fn spend<'t>(tenant: &'t Tenant, token: &Secret) -> Result<(Tx<'t>, Access)> {
    let tx = tenant.begin().await?;
    let (mut access, generation) = Access::named_by(tenant, &tx, TokenKind::Refresh, token).await?;
    ensure_verified(tenant, &access)?;
    note_anonymous_user(&tx, &access).await?;
    if access.grant.generation == generation && !rotate(&tx, &mut access).await? {
        // Another node was faster, which makes this a reuse.
        access = Access::load(tenant, &tx, access.session.id, access.grant.id).await?;
    }

    let behind = access.grant.generation - generation;
    if rotation::is_reuse(&access.grant.recent_rotations, behind, tx.now) {
        end_reused(&tx, &access).await?;
        return tx.refuse(Error::SessionEnded).await;
    }
    Ok((tx, access))
}

/// Their sessions are swept before they are, so their own row must say when they were last there.
async fn note_anonymous_user(tx: &Tx<'_>, access: &Access) -> Result<()> {
    if access.user.anonymous_seen_at.is_some_and(|seen| seen + TimeDelta::hours(1) < tx.now) {
        let stamp = user::Entity::update_many()
            .col_expr(user::Column::AnonymousSeenAt, Expr::value(tx.now))
            .filter(user::Column::Id.eq(access.user.id))
            .filter(user::Column::AnonymousSeenAt.is_not_null());
        tx.update(stamp).await?;
    }
    Ok(())
}

async fn end_reused(tx: &Tx<'_>, access: &Access) -> Result<()> {
    if tx.lock::<session::Entity>(session::Column::Id, access.session.id).await?.is_none() {
        return Ok(());
    }
    grants::end(tx, &access.grant).await?;
    let details = json!({ "session_id": access.session.id, "reason": "refresh_token_reused" });
    tx.record(Event::SessionRevoked, access.user.id, details).await
}

/// A new access token for a fixed refresh token. Since that never changes, its use does not
/// extend the session.
pub async fn refresh_fixed(tenant: &Tenant, token: &Secret) -> Result<Secret> {
    let access =
        Access::currently_named_by(tenant, &tenant.read(), TokenKind::FixedRefresh, token).await?;
    ensure_verified(tenant, &access)?;
    let tx = tenant.begin().await?;
    tx.update(noting_use(&tx, &access)).await?;
    let access = access.seated(tenant, &tx).await?;
    tx.commit().await?;
    access.access_token(tenant)
}

fn ensure_verified(tenant: &Tenant, access: &Access) -> Result<()> {
    if assurance::must_verify_address(&access.user, tenant.settings()) {
        return Err(Error::EmailNotVerified);
    }
    Ok(())
}

/// Signs out with any refresh token that the session has had.
pub async fn revoke(tenant: &Tenant, token: &Secret) -> Result<()> {
    let named = TokenKind::Refresh.read(tenant, token)?;
    ending::log_out_by_id(tenant, named.session_id).await
}

/// False if someone else rotated or ended the grant first.
async fn rotate(tx: &Tx<'_>, access: &mut Access) -> Result<bool> {
    let expires_at = Expr::value(extended_expiry(tx, access));
    tx.update(noting_use(tx, access).col_expr(session::Column::ExpiresAt, expires_at)).await?;

    let held = &mut access.grant;
    held.recent_rotations = rotation::with_another(&held.recent_rotations, tx.now);
    let spend = grant::Entity::update_many()
        .filter(grant::Column::SessionId.eq(held.session_id))
        .filter(grant::Column::Id.eq(held.id))
        .filter(grant::Column::Generation.eq(held.generation))
        .col_expr(grant::Column::Generation, Expr::value(held.generation + 1))
        .col_expr(grant::Column::RecentRotations, Expr::value(&held.recent_rotations));
    held.generation += 1;
    Ok(tx.update(spend).await? == 1)
}

fn extended_expiry(tx: &Tx<'_>, access: &Access) -> Timestamp {
    capped(tx.tenant, &access.session, tx.now + tx.tenant.settings().session_lifetime())
}

/// The row was read without a lock, so this writes nothing that another change could own.
fn noting_use(tx: &Tx<'_>, access: &Access) -> sea_orm::UpdateMany<session::Entity> {
    session::Entity::update_many()
        .filter(session::Column::Id.eq(access.session.id))
        .col_expr(session::Column::LastUsedAt, Expr::value(tx.now))
}

/// Stores a locked session that has just authenticated again, and returns the grant to hand out.
/// Its earlier opaque tokens end, or whoever holds one would share in the gain.
pub(in crate::auth) async fn elevate(
    tx: &Tx<'_>,
    mut access: Access,
    kind: TokenKind,
) -> Result<Access> {
    access.session.authenticated_at = tx.now;
    access.session.last_used_at = tx.now;
    access.session.expires_at = access.session.expires_at.max(extended_expiry(tx, &access));
    tx.put(access.session.clone()).await?;
    grants::renew_all(tx, &mut access).await?;
    grants::hand_out(tx, access, kind).await
}
