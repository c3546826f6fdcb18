//! Named tokens for scripts.
//!
//! One that a person makes gets a session of its own, which outlives theirs. One that a token makes
//! is a further grant of that token's session, and ends with it. Whatever ends all of a user's
//! sessions, such as a password change, ends these too.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, Select};
use serde_json::json;
use uuid::Uuid;

use super::{Access, Permit, TokenKind, grants, opening};
use crate::{
    auth::{
        Error, Grant, Refusal, Result, Tenant, User,
        assurance::may,
        events::audit::Event,
        instance::{tenant::Tx, text},
        users,
    },
    crypto::Secret,
    store::{
        Page, PageRequest, Reader,
        entities::{
            grant::{Column, Entity},
            session,
        },
    },
};

const MAX_PER_USER: u64 = 50;
const MAX_NAME_LENGTH: usize = 100;

pub struct ApiToken {
    pub grant: Grant,
    pub token: Secret,
}

async fn of_user(rows: &Reader<'_>, user_id: Uuid) -> Result<Select<Entity>> {
    let for_scripts = session::Entity::find()
        .filter(session::Column::UserId.eq(user_id))
        .filter(session::Column::ForScripts.eq(true));
    let ids: Vec<Uuid> = rows.values(for_scripts.select_only().column(session::Column::Id)).await?;
    Ok(Entity::find().filter(Column::SessionId.is_in(ids)))
}

pub async fn list(
    tenant: &Tenant,
    permit: &Permit<may::Read>,
    page: PageRequest,
) -> Result<Page<Grant>> {
    let rows = tenant.read();
    let own = of_user(&rows, permit.user().id).await?;
    Ok(rows.page(own, Column::Id, page).await?)
}

pub async fn create(
    tenant: &Tenant,
    permit: &Permit<may::MakeToken>,
    name: &str,
) -> Result<ApiToken> {
    let tx = tenant.begin().await?;
    let maker = permit.lock(&tx).await?;
    issue(tx, &maker.user, Some(&maker), name).await
}

pub async fn revoke(tenant: &Tenant, permit: &Permit<may::EndSessions>, id: Uuid) -> Result<()> {
    let tx = tenant.begin().await?;
    let user = users::lock(&tx, permit.user().id).await?;
    let own = of_user(&tx, user.id).await?;
    let grant = tx.one(own.filter(Column::Id.eq(id))).await?.ok_or(Error::NotFound("token"))?;
    end(&tx, &user, &grant, "revoked").await?;
    tx.commit().await
}

/// The caller's one token called `name`, made if need be. With `replace`, the old one ends first.
pub async fn singleton(
    tenant: &Tenant,
    permit: &Permit<may::UseOwnToken>,
    name: &str,
    replace: bool,
) -> Result<Secret> {
    let tx = tenant.begin().await?;
    let mut caller = permit.lock(&tx).await?;
    let own = of_user(&tx, caller.user.id).await?;
    if let Some(grant) = tx.one(own.filter(Column::Name.eq(name))).await? {
        let current = Access::load(tenant, &tx, grant.session_id, grant.id).await?;
        if !replace && !current.is_restricted(tenant) {
            tx.commit().await?;
            return Ok(current.opaque_token(tenant, TokenKind::Api));
        }
        if caller.session.for_scripts {
            // A token that replaces itself stays the same grant, with no more rights than before.
            grants::renew_all(&tx, &mut caller).await?;
            tx.record(Event::TokenCreated, caller.user.id, json!({ "name": name })).await?;
            tx.commit().await?;
            return Ok(caller.opaque_token(tenant, TokenKind::Api));
        }
        end(&tx, &caller.user, &grant, "token_replaced").await?;
    }
    let made = issue(tx, &caller.user, Some(&caller), name).await?;
    Ok(made.token)
}

/// For a locked user. Only the command line has no `maker`.
pub(in crate::auth) async fn issue(
    tx: Tx<'_>,
    user: &User,
    maker: Option<&Access>,
    name: &str,
) -> Result<ApiToken> {
    let name = text::required_text("name", name, MAX_NAME_LENGTH)?;
    if user.disabled {
        return Err(Error::UserDisabled);
    }
    if tx.count(of_user(&tx, user.id).await?).await? >= MAX_PER_USER {
        return Err(Refusal::TooManyTokens.into());
    }
    tx.record(Event::TokenCreated, user.id, json!({ "name": name })).await?;
    let grant = match maker {
        Some(parent) if parent.session.for_scripts => {
            let child = Grant { name: Some(name), ..grants::child_of(&tx, parent, TokenKind::Api) };
            tx.insert(child.clone()).await?;
            child
        }
        _ => opening::open_for_script(&tx, user, maker.map(|maker| &maker.session), name).await?,
    };
    let token = TokenKind::Api.issue(tx.tenant, &grant);
    tx.commit().await?;
    Ok(ApiToken { grant, token })
}

async fn end(tx: &Tx<'_>, user: &User, grant: &Grant, reason: &str) -> Result<()> {
    grants::end(tx, grant).await?;
    tx.record(Event::SessionRevoked, user.id, json!({ "session_id": grant.id, "reason": reason }))
        .await
}
