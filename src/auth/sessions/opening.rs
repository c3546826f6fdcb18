//! The only code that creates a session: for an admitted sign-in, from a session that exists, or
//! for an impersonation.

use chrono::TimeDelta;
use sea_orm::{QueryOrder, QuerySelect};
use uuid::Uuid;

use super::{Access, TokenKind, capped, grants, lending::Standing, sign_ins};
use crate::{
    auth::{
        Grant, Result, Session, User, assurance::Admission, instance::tenant::Tx,
        limits::known_addresses,
    },
    method::{Method, Methods},
    store::entities::session::Column,
};

/// A further sign-in ends the session that was used longest ago.
const MAX_PER_USER: u64 = 200;
const API_TOKEN_LIFETIME: TimeDelta = TimeDelta::days(100 * 365);

/// The connection that a sign-in began at, and the organization that it is for.
pub(in crate::auth) struct Origin {
    pub connection_id: Option<Uuid>,
    pub organization_id: Option<Uuid>,
}

/// For a locked user. Without a `kind`, the grant fits any token of a sign-in.
pub(in crate::auth) async fn open(
    tx: &Tx<'_>,
    user: User,
    admission: Admission,
    kind: Option<TokenKind>,
    origin: Origin,
) -> Result<Access> {
    let proven = admission.proven().clone();
    let has_passed_factor = proven.iter().any(|method| method.answer().is_some());
    let session = Session {
        setup_only: admission.is_setup_only(),
        connection_id: origin.connection_id,
        factor_passed_at: has_passed_factor.then_some(tx.now),
        ..beginning_now(tx, &user, proven)
    };
    store_sign_in(tx, user, session, kind, origin.organization_id).await
}

/// Takes the place of a session that a password change has ended, and is no fresher than it.
pub(in crate::auth) async fn succeed(
    tx: &Tx<'_>,
    ended: Access,
    kind: TokenKind,
) -> Result<Access> {
    let session = derived_from(tx, &ended.user, &ended.session);
    store_sign_in(tx, ended.user, session, Some(kind), ended.grant.organization_id).await
}

/// A session for an API token, which must outlive the sign-in that made it. Only the command line
/// makes one without.
pub(super) async fn open_for_script(
    tx: &Tx<'_>,
    user: &User,
    from: Option<&Session>,
    name: String,
) -> Result<Grant> {
    let like = match from {
        Some(session) => derived_from(tx, user, session),
        None => beginning_now(tx, user, Methods::of(Method::CommandLine)),
    };
    let session = Session { for_scripts: true, expires_at: tx.now + API_TOKEN_LIFETIME, ..like };
    let grant = Grant { name: Some(name), ..grants::first_of(tx, &session, Some(TokenKind::Api)) };
    tx.insert(session).await?;
    tx.insert(grant.clone()).await?;
    Ok(grant)
}

/// A session for a device that its user has approved from another. It has no token of our own.
pub(in crate::auth) async fn open_for_device(
    tx: &Tx<'_>,
    approver: &Standing,
    name: &str,
) -> Result<Session> {
    let mut session = derived_from(tx, &approver.user, &approver.session);
    session.client_label = Some(name.to_owned());
    session.expires_at = capped(tx.tenant, &session, session.expires_at);
    make_room(tx, session.user_id).await?;
    tx.insert(session.clone()).await?;
    Ok(session)
}

/// It notes no address and no sign-in, since the user is not there. No refresh token goes out for it.
pub(super) async fn open_for_impersonator(
    tx: &Tx<'_>,
    user: User,
    impersonator: String,
    lifetime: TimeDelta,
) -> Result<Access> {
    let session = Session {
        impersonator: Some(impersonator),
        ip_address: None,
        user_agent: None,
        expires_at: tx.now + lifetime,
        ..beginning_now(tx, &user, Methods::of(Method::Impersonation))
    };
    let grant = grants::first_of(tx, &session, Some(TokenKind::FixedRefresh));
    make_room(tx, user.id).await?;
    tx.insert(session.clone()).await?;
    tx.insert(grant.clone()).await?;
    Ok(Access { user, session, grant, seat: None })
}

fn beginning_now(tx: &Tx<'_>, user: &User, methods: Methods) -> Session {
    let tenant = tx.tenant;
    Session {
        application_id: tx.application_id(),
        id: tenant.new_id(),
        user_id: user.id,
        methods,
        setup_only: false,
        connection_id: None,
        authenticated_at: tx.now,
        factor_passed_at: None,
        for_scripts: false,
        impersonator: None,
        client_label: tenant.client.label.clone(),
        ip_address: tenant.client.address_text(),
        user_agent: tenant.client.user_agent.clone(),
        created_at: tx.now,
        last_used_at: tx.now,
        expires_at: tx.now + tenant.settings().session_lifetime(),
    }
}

fn derived_from(tx: &Tx<'_>, user: &User, origin: &Session) -> Session {
    Session {
        setup_only: origin.setup_only,
        impersonator: origin.impersonator.clone(),
        connection_id: origin.connection_id,
        authenticated_at: origin.authenticated_at,
        factor_passed_at: origin.factor_passed_at,
        created_at: origin.created_at,
        ..beginning_now(tx, user, origin.methods.clone())
    }
}

async fn store_sign_in(
    tx: &Tx<'_>,
    user: User,
    mut session: Session,
    kind: Option<TokenKind>,
    organization_id: Option<Uuid>,
) -> Result<Access> {
    session.expires_at = capped(tx.tenant, &session, session.expires_at);
    let grant = Grant { organization_id, ..grants::first_of(tx, &session, kind) };
    make_room(tx, user.id).await?;
    tx.insert(session.clone()).await?;
    tx.insert(grant.clone()).await?;
    known_addresses::remember(tx, user.id).await?;
    Access { user, session, grant, seat: None }.seated(tx.tenant, tx).await
}

async fn make_room(tx: &Tx<'_>, user_id: Uuid) -> Result<()> {
    // Few users are at the limit, and finding that out needs no sorting.
    let one_too_many = sign_ins(user_id).select_only().column(Column::Id).offset(MAX_PER_USER - 1);
    if tx.values::<_, Uuid>(one_too_many.limit(1)).await?.is_empty() {
        return Ok(());
    }
    let by_last_use = sign_ins(user_id).order_by_desc(Column::LastUsedAt).order_by_desc(Column::Id);
    tx.delete_selected(by_last_use.offset(MAX_PER_USER - 1).limit(MAX_PER_USER), Column::Id)
        .await?;
    Ok(())
}
