//! Signing out at a client's request, and telling clients of a session that has ended.

use std::sync::Arc;

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, QueryTrait, sea_query::Expr};
use serde_json::json;
use url::Url;
use uuid::Uuid;

use super::{
    Code, Outcome, Parameters,
    clients::{self, Client},
    grants::{self, Grant},
    keys::Keys,
    tokens::{self, Hint},
    with_query,
};
use crate::{
    auth::{self, Instance, Result, Session, Tenant, instance::tenant::Tx, sessions::ending},
    crypto::Secret,
    delivery::Queue,
    store::{
        ApplicationRef,
        entities::{
            client_grant,
            logout::{Column, Entity, Model},
        },
    },
};

const TOKEN_LIFETIME: TimeDelta = TimeDelta::minutes(2);
const EVENT: &str = "http://schemas.openid.net/event/backchannel-logout";
const MAX_STATE_BYTES: usize = 4096;

pub struct Departure {
    /// Where the client wants the browser afterwards.
    pub way_back: Option<String>,
    /// Nothing has ended yet, or any page could sign the user out.
    pub needs_confirmation: bool,
}

/// Ends the session that a request names, unless the browser's own is another. Its errors are for
/// a page, never for a redirect.
pub async fn depart(
    tenant: &Tenant,
    session: Option<&Session>,
    sent: &Parameters,
) -> Outcome<Departure> {
    let mut hint = None;
    if let Some(token) = sent.get("id_token_hint")? {
        let problem =
            || Code::InvalidRequest.because("id_token_hint is no ID token of this issuer");
        hint = Some(Hint::read(tenant, token).await?.ok_or_else(problem)?);
    }
    let client_id = match (sent.get("client_id")?, &hint) {
        (Some(named), Some(hint)) if named != hint.aud => {
            return Err(Code::InvalidRequest.because("client_id is not that of the id_token_hint"));
        }
        (named, hint) => named.or(hint.as_ref().map(|hint| hint.aud.as_str())),
    };
    let client = match client_id {
        Some(client_id) => Some(clients::named(tenant, client_id).await?),
        None => None,
    };
    let way_back = match (sent.get("post_logout_redirect_uri")?, &client) {
        (Some(uri), Some(client)) if client.has_post_logout_redirect_uri(uri) => {
            let state = sent.at_most("state", MAX_STATE_BYTES)?;
            Some(with_query(uri, &Vec::from_iter(state.map(|state| ("state", state.to_owned())))))
        }
        (Some(_), Some(_)) => {
            return Err(Code::InvalidRequest.because(
                "The post_logout_redirect_uri is not one of the client's, letter for letter",
            ));
        }
        (None, _) | (_, None) => None,
    };

    // Anyone can register a client, so such a one ends nothing and redirects nobody unasked.
    let trusted = client.filter(|client| !client.is_self_registered());
    let way_back = way_back.filter(|_| trusted.is_some() || session.is_some());
    let named = match trusted.zip(hint) {
        Some((_, hint)) if session.is_some_and(|session| session.id == hint.sid) => Some(hint.sid),
        Some((client, hint)) => {
            grants::session_known_as(tenant, &client, hint.sub, hint.sid).await?
        }
        None => None,
    };
    if session.is_some_and(|session| Some(session.id) != named) {
        return Ok(Departure { way_back, needs_confirmation: true });
    }
    // Also where the browser has lost its cookie, or the session's other clients would live on.
    if let Some(session_id) = named {
        ending::log_out_by_id(tenant, session_id).await?;
    }
    Ok(Departure { way_back, needs_confirmation: false })
}

/// Notes that the client is to be told when the grant's session ends, which `tx` holds.
pub(super) async fn owe(tx: &Tx<'_>, client: &Client, grant: &Grant, sid: Uuid) -> Result<()> {
    if client.settings.backchannel_logout_uri.is_none() {
        return Ok(());
    }
    let same = Entity::find()
        .filter(Column::SessionId.eq(grant.session_id))
        .filter(Column::Client.eq(client.id()))
        .filter(Column::Sid.eq(sid));
    match tx.one(same).await? {
        Some(owed) if owed.next_attempt_at.is_none() => return Ok(()),
        // It is from a disconnection, and arriving late it would end this new sign-in.
        Some(late) => {
            tx.delete(Entity::delete_many().filter(Column::Id.eq(late.id))).await?;
        }
        None => {}
    }
    let row = Model {
        application_id: tx.application_id(),
        id: tx.tenant.new_id(),
        client: client.id(),
        user_id: grant.user_id,
        session_id: grant.session_id,
        sid,
        attempts: 0,
        next_attempt_at: None,
    };
    Ok(tx.insert(row).await?)
}

pub(super) async fn carry_over(tx: &Tx<'_>, from: Uuid, to: Uuid) -> Result<()> {
    let moved = Entity::update_many().col_expr(Column::SessionId, Expr::value(to));
    tx.update(moved.filter(Column::SessionId.eq(from))).await?;
    Ok(())
}

/// Tells one client now, although the user's sessions go on.
pub(super) async fn make_due(tx: &Tx<'_>, client: &Client, user_id: Uuid) -> Result<()> {
    let due = Entity::update_many()
        .col_expr(Column::NextAttemptAt, Expr::value(tx.now))
        .filter(Column::UserId.eq(user_id))
        .filter(Column::Client.eq(client.id()))
        .filter(Column::NextAttemptAt.is_null());
    tx.update(due).await?;
    tx.wake(Queue::Logouts);
    Ok(())
}

/// The same for the clients and sessions of the grants that `which` selects.
pub(super) async fn make_due_for(tx: &Tx<'_>, which: Expr) -> Result<()> {
    let ending = client_grant::Entity::find()
        .select_only()
        .columns([client_grant::Column::SessionId, client_grant::Column::Client])
        .filter(client_grant::Column::ApplicationId.eq(tx.application_id()))
        .filter(which);
    let pair = Expr::tuple([Expr::col(Column::SessionId), Expr::col(Column::Client)]);
    let due = Entity::update_many()
        .col_expr(Column::NextAttemptAt, Expr::value(tx.now))
        .filter(sea_orm::ExprTrait::in_subquery(pair, ending.into_query()))
        .filter(Column::NextAttemptAt.is_null());
    if tx.update(due).await? > 0 {
        tx.wake(Queue::Logouts);
    }
    Ok(())
}

/// Where a logout token goes, and the token. It is signed for each attempt, since it lasts minutes.
pub(in crate::auth) async fn prepare(
    instance: Arc<Instance>,
    owed: Model,
) -> Result<Option<(Url, Secret)>> {
    let application = ApplicationRef::Id(owed.application_id);
    let Some(tenant) = Tenant::public(&instance, application, auth::Client::default()).await?
    else {
        return Ok(None);
    };
    let Some(client) = clients::by_id(&tenant.read(), owed.client).await? else { return Ok(None) };
    let uri = client.settings.backchannel_logout_uri.as_deref();
    let Some(url) = uri.and_then(|uri| Url::parse(uri).ok()) else { return Ok(None) };
    let now = tenant.now();
    let claims = json!({
        "iss": tenant.base_url(),
        "aud": client.client_id(),
        "sub": owed.user_id,
        "sid": owed.sid,
        "jti": Uuid::new_v4(),
        "iat": now.seconds(),
        "exp": (now + TOKEN_LIFETIME).seconds(),
        "events": { EVENT: {} },
    });
    let algorithm = client.settings.id_token_signed_response_alg;
    Ok(Some((url, Keys::of(&tenant).await?.sign(algorithm, tokens::LOGOUT, &claims)?)))
}
