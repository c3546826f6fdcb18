//! What is asked about tokens that are out: userinfo, introspection and revocation.

use std::borrow::Cow;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::{
    Code, Outcome, claims,
    clients::{self, Client, authentication::Calling},
    grants::{self, Grant, Terms},
    resources,
    scopes::{self, OPENID},
    tokens::{AccessClaims, Opaque},
};
use crate::auth::{
    Result, Tenant,
    instance::tickets::{self, Kind, Ticket},
    sessions::{access_token::WithRights, lending::Standing},
};

/// Stored under the `jti` of an access token, until that would have expired.
#[derive(Serialize, Deserialize)]
struct Revoked;

impl Ticket for Revoked {
    const KIND: Kind = Kind::RevokedToken;
    const LIFETIME: TimeDelta = TimeDelta::days(7);
}

/// An access token that is good at this moment.
struct Live<'c> {
    claims: AccessClaims,
    client: Cow<'c, Client>,
    standing: Option<Standing>,
}

async fn is_still_open_to(tenant: &Tenant, client: &Client, audience: &str) -> Result<bool> {
    if audience == tenant.base_url() {
        return Ok(true);
    }
    let resource = resources::find(&tenant.read(), audience).await?;
    Ok(resource.is_some_and(|resource| client.may_use(&resource)))
}

/// `caller` has just been read, and is not read again if the token is its own.
async fn live<'c>(
    tenant: &Tenant,
    token: &str,
    caller: Option<&'c Client>,
) -> Result<Option<Live<'c>>> {
    let Some(claims) = AccessClaims::read(tenant, token).await? else { return Ok(None) };
    let client = match caller.filter(|caller| caller.client_id() == claims.client_id) {
        Some(caller) => Some(Cow::Borrowed(caller)),
        None => clients::stored(tenant, &claims.client_id).await?.map(Cow::Owned),
    };
    let Some(client) = client else { return Ok(None) };
    let rows = tenant.read();
    if tickets::find::<Revoked>(tenant, &rows, &claims.jti.to_string()).await?.is_some()
        || !is_still_open_to(tenant, &client, &claims.aud).await?
    {
        return Ok(None);
    }
    let Some(grant_id) = claims.gid else {
        return Ok(Some(Live { claims, client, standing: None }));
    };
    let Some(grant) = grants::find(&rows, grant_id).await? else { return Ok(None) };
    // The grant may have switched since.
    let grant = Grant { organization_id: claims.org_id, ..grant };
    let standing = grants::standing(tenant, &rows, &client, &grant, &Terms::of(&grant)?).await?;
    Ok(standing.map(|standing| Live { claims, client, standing: Some(standing) }))
}

/// Takes a token for any resource, since a client gets only one at a time.
pub async fn userinfo(tenant: &Tenant, token: &str) -> Outcome<Map<String, Value>> {
    let Live { claims, client, standing } = live(tenant, token, None).await?.ok_or_else(|| {
        Code::InvalidToken.because("The access token is unknown, expired or revoked")
    })?;
    let granted = scopes::distinct(claims.scope.split(' '));
    let Some(standing) = standing.filter(|_| scopes::has(&granted, OPENID)) else {
        return Err(Code::InsufficientScope.because("The access token lacks the scope openid"));
    };
    let mut about = claims::about(&standing.user, &granted);
    if client.may_see_rights(&granted) {
        let rights = standing.rights(tenant);
        about.extend(rights.claims());
        about.extend(claims::groups(&rights));
    }
    Ok(about)
}

async fn describe_refresh_token(calling: &Calling, token: &str) -> Result<Option<Value>> {
    let Calling { tenant, client, .. } = calling;
    let Some((id, generation)) = Opaque::Refresh.read(tenant, token) else { return Ok(None) };
    let rows = tenant.read();
    let grant = grants::find(&rows, id).await?;
    let Some(grant) = grant.filter(|one| one.client == client.id() && one.generation == generation)
    else {
        return Ok(None);
    };
    let terms = Terms::of(&grant)?;
    let standing = grants::standing(tenant, &rows, client, &grant, &terms).await?;
    Ok(standing.map(|standing| {
        json!({
            "active": true,
            "iss": tenant.base_url(),
            "sub": standing.user.id,
            "client_id": client.client_id(),
            "scope": terms.reach.scopes.join(" "),
            "iat": grant.last_used_at.seconds(),
            "exp": grants::expiry(tenant, &grant).seconds(),
            "sid": terms.sid,
        })
    }))
}

/// A client learns of its own tokens, and of access tokens for the resources that an admin has
/// given it. Any other token is simply not active.
pub async fn introspect(calling: &Calling, token: &str) -> Outcome<Value> {
    let Calling { tenant, client, .. } = calling;
    if client.is_public() {
        return Err(Code::InvalidClient.because("Only a confidential client can introspect"));
    }
    if let Some(description) = describe_refresh_token(calling, token).await? {
        return Ok(description);
    }
    let is_its_business = |claims: &AccessClaims| {
        claims.client_id == client.client_id()
            || (!client.is_self_registered() && client.settings.resources.contains(&claims.aud))
    };
    let mut description = Map::new();
    let found =
        live(tenant, token, Some(client)).await?.filter(|live| is_its_business(&live.claims));
    description.insert("active".to_owned(), found.is_some().into());
    if let Some(Live { claims, client, standing }) = found {
        description.insert("token_type".to_owned(), "Bearer".into());
        let rights = standing.map(|standing| standing.rights(tenant)).unwrap_or_default();
        let rights = match claims.shows_rights(&client) {
            true => rights.claims(),
            false => rights.organization_claim(),
        };
        if let Value::Object(all) = json!(WithRights { claims: &claims, rights }) {
            description.extend(all);
        }
    }
    Ok(description.into())
}

/// A refresh token takes its grant with it. One that is not the caller's is left alone in silence.
pub async fn revoke(calling: &Calling, token: &str) -> Outcome<()> {
    let Calling { tenant, client, .. } = calling;
    if let Some((id, _)) = Opaque::Refresh.read(tenant, token) {
        // A flood must not prevent this, and each grant can end only once.
        let tx = tenant.begin_unmetered().await?;
        if let Some(grant) = grants::lock(&tx, client, id).await? {
            grants::end(&tx, client, &grant, "revoked_by_client").await?;
        }
        return Ok(tx.commit().await?);
    }
    let claims = AccessClaims::read(tenant, token).await?;
    if let Some(claims) = claims.filter(|claims| claims.client_id == client.client_id()) {
        let tx = calling.begin().await?;
        let left = TimeDelta::seconds(claims.exp - tx.now.seconds());
        tickets::put_for(&tx, &claims.jti.to_string(), None, &Revoked, left).await?;
        tx.commit().await?;
    }
    Ok(())
}
