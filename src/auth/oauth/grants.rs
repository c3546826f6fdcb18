//! What users have let clients have. A grant ends with its session.

use chrono::TimeDelta;
use sea_orm::{
    ColumnTrait, EntityTrait, ExprTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait,
    sea_query::Expr,
};
use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

use super::{clients::Client, logout, scopes::Reach};
use crate::{
    auth::{
        Error, Result, Session, Tenant,
        assurance::may,
        events::audit::Event,
        instance::tenant::Tx,
        memberships::policy::Entry,
        sessions::{
            self, Access, Permit,
            lending::{self, Standing},
            rotation,
        },
        users,
    },
    clock::Timestamp,
    method::Methods,
    store::{
        Reader,
        entities::{
            client_grant::{Column, Entity, Model},
            grant, session,
        },
    },
};

pub(super) type Grant = Model;

/// In one session, and as many again whose codes are not redeemed. A further one ends the one that
/// was used longest ago.
const MAX_OF_ONE_CLIENT: u64 = 50;
const MAX_OF_ALL_CLIENTS: u64 = 200;
const CODE_LIFETIME: TimeDelta = TimeDelta::seconds(60);

/// What was granted, and on the strength of what. A later step-up changes none of it.
#[derive(Serialize, Deserialize)]
pub(super) struct Terms {
    pub reach: Reach,
    pub proven: Methods,
    pub signed_in_at: Timestamp,
    #[serde(default)]
    pub mfa_time: Option<Timestamp>,
    /// The session that it began in, by which the client knows it.
    pub sid: Uuid,
    /// The one that this session came through.
    #[serde(default)]
    pub connection_id: Option<Uuid>,
    /// Unset for a device.
    pub binding: Option<Binding>,
    /// Its client may call without an assertion, but has sent one for this grant.
    pub needs_assertion: bool,
}

/// What ties a code to the request that it answers.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Binding {
    pub redirect_uri: String,
    pub was_uri_sent: bool,
    pub code_challenge: Option<String>,
    pub nonce: Option<String>,
}

impl Terms {
    pub fn new(session: &Session, reach: Reach, binding: Option<Binding>) -> Self {
        Self {
            reach,
            proven: session.methods.clone(),
            signed_in_at: session.created_at,
            mfa_time: sessions::mfa_time(session),
            sid: session.id,
            connection_id: session.connection_id,
            binding,
            needs_assertion: false,
        }
    }

    pub fn to_json(&self) -> Result<String> {
        serde_json::to_string(self).map_err(Error::internal)
    }

    pub fn of(grant: &Grant) -> Result<Self> {
        serde_json::from_str(&grant.terms).map_err(Error::internal)
    }
}

/// For a locked user. One with a binding waits for its code to be redeemed.
pub(super) async fn open(
    tx: &Tx<'_>,
    client: &Client,
    session: &Session,
    organization_id: Option<Uuid>,
    terms: &Terms,
) -> Result<Grant> {
    let grant = Grant {
        application_id: tx.application_id(),
        id: tx.tenant.new_id(),
        client: client.id(),
        user_id: session.user_id,
        session_id: session.id,
        organization_id,
        terms: terms.to_json()?,
        code_expires_at: terms.binding.as_ref().map(|_| tx.now + CODE_LIFETIME),
        generation: 0,
        recent_rotations: rotation::NONE.to_owned(),
        created_at: tx.now,
        last_used_at: tx.now,
    };
    tx.insert(grant.clone()).await?;
    make_room(tx, &grant).await?;
    Ok(grant)
}

/// Among those that are in the same state as `newest`, so that codes never crowd out tokens.
pub(super) async fn make_room(tx: &Tx<'_>, newest: &Grant) -> Result<()> {
    let is_alike = match newest.code_expires_at {
        Some(_) => Column::CodeExpiresAt.is_not_null(),
        None => Column::CodeExpiresAt.is_null(),
    };
    let of_all = Entity::find()
        .filter(Column::SessionId.eq(newest.session_id))
        .filter(is_alike)
        .order_by_desc(Column::LastUsedAt)
        .order_by_desc(Column::Id);
    let of_one = of_all.clone().filter(Column::Client.eq(newest.client));
    for (by_last_use, limit) in [(of_one, MAX_OF_ONE_CLIENT), (of_all, MAX_OF_ALL_CLIENTS)] {
        tx.delete_selected(by_last_use.offset(limit).limit(limit), Column::Id).await?;
    }
    Ok(())
}

/// False if it is gone, as a code's is that the sweep has just taken.
pub(super) async fn save(tx: &Tx<'_>, grant: &Grant) -> Result<bool> {
    let update = Entity::update_many()
        .col_expr(Column::OrganizationId, Expr::value(grant.organization_id))
        .col_expr(Column::Terms, Expr::value(&grant.terms))
        .col_expr(Column::CodeExpiresAt, Expr::value(grant.code_expires_at))
        .col_expr(Column::Generation, Expr::value(grant.generation))
        .col_expr(Column::RecentRotations, Expr::value(&grant.recent_rotations))
        .col_expr(Column::LastUsedAt, Expr::value(grant.last_used_at));
    Ok(tx.update(update.filter(Column::Id.eq(grant.id))).await? == 1)
}

pub(super) async fn find(rows: &Reader<'_>, id: Uuid) -> Result<Option<Grant>> {
    Ok(rows.get::<Entity>(Column::Id, id).await?)
}

/// The client's grant, with its user locked. Whatever changes a grant holds that lock.
pub(super) async fn lock(tx: &Tx<'_>, client: &Client, id: Uuid) -> Result<Option<Grant>> {
    let Some(grant) = find(tx, id).await?.filter(|grant| grant.client == client.id()) else {
        return Ok(None);
    };
    users::try_lock(tx, grant.user_id).await?;
    find(tx, id).await
}

/// `None` if the grant is no good any more, by its session, its organization, its user's roles or
/// today's settings.
pub(super) async fn standing(
    tenant: &Tenant,
    rows: &Reader<'_>,
    client: &Client,
    grant: &Grant,
    terms: &Terms,
) -> Result<Option<Standing>> {
    if !client.is_content_with(&terms.proven) || expiry(tenant, grant) <= tenant.now() {
        return Ok(None);
    }
    let found =
        lending::standing(tenant, rows, grant.session_id, &terms.proven, grant.organization_id);
    let Some(standing) = found.await? else { return Ok(None) };
    // A grant that was carried over to a later session does not share in that one's connection.
    if let Some(seat) = &standing.seat
        && terms.connection_id != standing.session.connection_id
    {
        let has_two_factors = terms.proven.are_two_factors();
        let entry = Entry { has_two_factors, connection_id: terms.connection_id };
        if Box::pin(seat.obstacle(tenant, rows, &standing.user, entry)).await?.is_some() {
            return Ok(None);
        }
    }
    let limit = &client.settings.required_roles;
    Ok((limit.is_empty() || standing.rights(tenant).meet(limit)).then_some(standing))
}

/// Others may keep the session alive, so a grant that is not used has an end of its own.
pub(super) fn expiry(tenant: &Tenant, grant: &Grant) -> Timestamp {
    grant.last_used_at + tenant.settings().session_lifetime()
}

pub(super) fn held_by(client: &Client, user_id: Uuid) -> Expr {
    Column::UserId.eq(user_id).and(Column::Client.eq(client.id()))
}

/// For a locked user.
pub(super) async fn end(tx: &Tx<'_>, client: &Client, grant: &Grant, reason: &str) -> Result<()> {
    delete(tx, Column::Id.eq(grant.id)).await?;
    record_end(tx, client, grant.user_id, reason).await
}

pub(super) async fn record_end(
    tx: &Tx<'_>,
    client: &Client,
    user_id: Uuid,
    reason: &str,
) -> Result<()> {
    let details =
        json!({ "client_id": client.client_id(), "name": client.settings.name, "reason": reason });
    tx.record(Event::GrantRevoked, user_id, details).await
}

pub(super) async fn delete(tx: &Tx<'_>, which: Expr) -> Result<()> {
    end_device_sessions(tx, which.clone()).await?;
    tx.delete(Entity::delete_many().filter(which)).await?;
    Ok(())
}

/// A device's session holds nothing but one of these grants, and no grant of our own.
async fn end_device_sessions(tx: &Tx<'_>, which: Expr) -> Result<()> {
    let application = tx.application_id();
    let chosen = Entity::find().filter(Column::ApplicationId.eq(application)).filter(which);
    let their_sessions = chosen.select_only().column(Column::SessionId).into_query();
    let own_grant = grant::Entity::find()
        .filter(grant::Column::ApplicationId.eq(application))
        .filter(grant::Column::SessionId.into_expr().equals(session::Column::Id.as_column_ref()));
    let bare = session::Entity::delete_many()
        .filter(session::Column::Id.in_subquery(their_sessions))
        .filter(Expr::not_exists(own_grant.into_query()));
    tx.delete(bare).await?;
    Ok(())
}

/// For a client that is locked and about to be deleted.
pub(super) async fn end_all_of(tx: &Tx<'_>, client: &Client) -> Result<()> {
    delete(tx, Column::Client.eq(client.id())).await
}

/// Ends the grants for an organization, or those of one of its members, and tells their clients.
pub(in crate::auth) async fn end_within(
    tx: &Tx<'_>,
    organization_id: Uuid,
    user_id: Option<Uuid>,
) -> Result<()> {
    let mut which = ColumnTrait::eq(&Column::OrganizationId, organization_id);
    if let Some(id) = user_id {
        which = which.and(Column::UserId.eq(id));
    }
    logout::make_due_for(tx, which.clone()).await?;
    delete(tx, which).await
}

/// When a user signs in again in the same browser, their earlier session ends. Its clients go on in
/// the new one, or one client's `prompt=login` would sign the user out of all the others.
pub async fn carry_over(
    tenant: &Tenant,
    earlier: &Permit<may::Identify>,
    successor: &Access,
) -> Result<()> {
    if earlier.user().id != successor.user.id {
        return Ok(());
    }
    let (from, to) = (earlier.session().id, successor.session.id);
    let tx = tenant.begin_unmetered().await?;
    users::lock(&tx, successor.user.id).await?;
    for id in [from, to] {
        if tx.lock::<session::Entity>(session::Column::Id, id).await?.is_none() {
            return Ok(());
        }
    }
    let moved = Entity::update_many().col_expr(Column::SessionId, Expr::value(to));
    tx.update(moved.filter(Column::SessionId.eq(from))).await?;
    logout::carry_over(&tx, from, to).await?;
    tx.commit().await
}

/// The session in which a client holds a grant that it knows by `sid`. After a carry-over, that is
/// not its id.
pub(super) async fn session_known_as(
    tenant: &Tenant,
    client: &Client,
    user_id: Uuid,
    sid: Uuid,
) -> Result<Option<Uuid>> {
    let held = Entity::find().filter(held_by(client, user_id)).order_by_desc(Column::LastUsedAt);
    let latest = tenant.read().all(held.limit(MAX_OF_ALL_CLIENTS)).await?;
    let began_there = |grant: &Grant| Terms::of(grant).is_ok_and(|terms| terms.sid == sid);
    Ok(latest.into_iter().find(began_there).map(|grant| grant.session_id))
}
