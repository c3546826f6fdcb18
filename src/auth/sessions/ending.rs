//! Ending sessions: one, all of a user's, or all of an application's.

use std::time::Duration;

use sea_orm::{
    ColumnTrait, Condition, EntityTrait, ExprTrait, QueryFilter, QuerySelect, sea_query::Expr,
};
use serde_json::json;
use uuid::Uuid;

use super::Permit;
use crate::{
    auth::{
        Error, Result, Tenant,
        assurance::may,
        events::audit::Event,
        instance::{
            tenant::Tx,
            tickets::{self, Kind, UNFINISHED_CHANGES},
        },
        users,
    },
    method::Method,
    store::{
        TenantRow,
        entities::{
            session::{Column, Entity},
            ticket,
        },
    },
};

/// Small enough that a request never waits long behind one batch.
const BATCH: u64 = 500;
const WHILE_IN_USE: Duration = Duration::from_millis(20);

/// An API token is no sign-in, and ends only when it is revoked or replaced.
pub async fn log_out(tenant: &Tenant, permit: &Permit<may::Identify>) -> Result<()> {
    if permit.session().for_scripts {
        return Ok(());
    }
    log_out_by_id(tenant, permit.session().id).await
}

/// For a browser that has signed in anew.
pub async fn replace(tenant: &Tenant, permit: &Permit<may::Identify>) -> Result<()> {
    leave(tenant, permit.session().id, "replaced").await
}

pub(in crate::auth) async fn log_out_by_id(tenant: &Tenant, session_id: Uuid) -> Result<()> {
    leave(tenant, session_id, "logout").await
}

/// Doing so twice is no error.
async fn leave(tenant: &Tenant, session_id: Uuid, reason: &str) -> Result<()> {
    let tx = tenant.begin_unmetered().await?;
    if let Some(session) = tx.get::<Entity>(Column::Id, session_id).await? {
        end(&tx, session.user_id, session.id, Event::Logout, reason).await?;
    }
    tx.commit().await
}

pub async fn revoke_own(
    tenant: &Tenant,
    permit: &Permit<may::EndSessions>,
    session_id: Uuid,
) -> Result<()> {
    revoke(tenant, permit.user().id, session_id).await
}

/// Ends one of a user's sessions from another place.
pub async fn revoke(tenant: &Tenant, user_id: Uuid, session_id: Uuid) -> Result<()> {
    let tx = tenant.begin().await?;
    users::lock(&tx, user_id).await?;
    if !end(&tx, user_id, session_id, Event::SessionRevoked, "revoked").await? {
        return Err(Error::NotFound("session"));
    }
    tickets::withdraw(&tx, user_id, UNFINISHED_CHANGES).await?;
    tx.commit().await
}

/// Ends the caller's other sign-ins, and returns how many.
pub async fn revoke_others(tenant: &Tenant, permit: &Permit<may::EndSessions>) -> Result<u64> {
    sign_out(tenant, permit.user().id, Some(permit.session().id)).await
}

/// Ends a user's sign-ins and API tokens, and returns how many.
pub async fn revoke_all(tenant: &Tenant, user_id: Uuid) -> Result<u64> {
    sign_out(tenant, user_id, None).await
}

async fn sign_out(tenant: &Tenant, user_id: Uuid, keep: Option<Uuid>) -> Result<u64> {
    let tx = tenant.begin().await?;
    users::lock(&tx, user_id).await?;
    let ended = end_all(&tx, user_id, keep, "revoked").await?;
    tickets::withdraw(&tx, user_id, &begun_by_someone()).await?;
    tx.commit().await?;
    Ok(ended)
}

fn begun_by_someone() -> Vec<Kind> {
    [UNFINISHED_CHANGES, &[Kind::Flow]].concat()
}

/// Does what [`revoke_all`] does for every user, in steps, so that others can write meanwhile.
/// A session made from another has its age, so none escapes that way.
pub async fn revoke_everyones(tenant: &Tenant) -> Result<u64> {
    // Challenges first, or one that is answered meanwhile would leave a session.
    let is_begun = ticket::Column::Kind.is_in(begun_by_someone().into_iter().map(Kind::name));
    delete_in_steps::<ticket::Entity>(tenant, ticket::Column::Digest, is_begun).await?;
    let ended = delete_sessions(tenant, Column::CreatedAt.lte(tenant.now())).await?;

    let tx = tenant.begin().await?;
    tx.record(Event::AllSignedOut, None, json!({ "sessions": ended })).await?;
    tx.commit().await?;
    Ok(ended)
}

/// Deletes the sessions that `session_max_days` has ended, which a longer limit would revive.
pub(in crate::auth) async fn delete_overaged(tenant: &Tenant) -> Result<()> {
    if let Some(longest) = tenant.settings().longest_session() {
        let is_over =
            Column::CreatedAt.lte(tenant.now() - longest).and(Column::ForScripts.eq(false));
        delete_sessions(tenant, is_over).await?;
    }
    Ok(())
}

/// Comes back for sessions that were in use. Waiting for one while holding others could deadlock.
async fn delete_sessions(tenant: &Tenant, condition: Expr) -> Result<u64> {
    let mut deleted = 0;
    loop {
        deleted += delete_in_steps::<Entity>(tenant, Column::Id, condition.clone()).await?;
        let left = Entity::find().filter(condition.clone()).limit(1);
        if tenant.read().all(left).await?.is_empty() {
            return Ok(deleted);
        }
        tokio::time::sleep(WHILE_IN_USE).await;
    }
}

async fn delete_in_steps<E: TenantRow>(
    tenant: &Tenant,
    key: E::Column,
    condition: Expr,
) -> Result<u64> {
    let mut total = 0;
    loop {
        let tx = tenant.begin_bulk().await?;
        let deleted =
            tx.delete_selected(E::find().filter(condition.clone()).limit(BATCH), key).await?;
        tx.commit().await?;
        total += deleted;
        if deleted < BATCH {
            return Ok(total);
        }
    }
}

async fn end(tx: &Tx<'_>, user_id: Uuid, id: Uuid, event: Event, reason: &str) -> Result<bool> {
    let own = Entity::delete_many().filter(Column::Id.eq(id)).filter(Column::UserId.eq(user_id));
    let ended = tx.delete(own).await? == 1;
    if ended {
        tx.record(event, user_id, json!({ "session_id": id, "reason": reason })).await?;
    }
    Ok(ended)
}

/// With `keep`, that session and API tokens stay.
pub(in crate::auth) async fn end_all(
    tx: &Tx<'_>,
    user_id: Uuid,
    keep: Option<Uuid>,
    reason: &str,
) -> Result<u64> {
    let all = Entity::delete_many().filter(Column::UserId.eq(user_id));
    let others = keep.map(|keep| Column::Id.ne(keep).and(Column::ForScripts.eq(false)));
    let ended = tx.delete(all.filter(Condition::all().add_option(others))).await?;
    if ended > 0 {
        let details = json!({ "sessions": ended, "reason": reason });
        tx.record(Event::SessionRevoked, user_id, details).await?;
    }
    Ok(ended)
}

/// Ends those in which `method` was proven, but for `keep`.
pub(in crate::auth) async fn end_those_with(
    tx: &Tx<'_>,
    user_id: Uuid,
    method: Method,
    keep: Option<Uuid>,
    reason: &str,
) -> Result<()> {
    for session in tx.all(Entity::find().filter(Column::UserId.eq(user_id))).await? {
        if session.methods.has(method) && Some(session.id) != keep {
            end(tx, user_id, session.id, Event::SessionRevoked, reason).await?;
        }
    }
    tickets::withdraw(tx, user_id, UNFINISHED_CHANGES).await
}

/// Makes a user's sign-ins setup-only for good, whatever becomes of the policy.
pub(in crate::auth) async fn restrict_all(tx: &Tx<'_>, user_id: Uuid) -> Result<()> {
    let restrict = Entity::update_many()
        .col_expr(Column::SetupOnly, Expr::value(true))
        .filter(Column::UserId.eq(user_id))
        .filter(Column::ForScripts.eq(false));
    tx.update(restrict).await?;
    Ok(())
}
