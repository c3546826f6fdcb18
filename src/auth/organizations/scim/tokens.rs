//! The tokens with which an identity provider calls.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
use serde_json::json;
use uuid::Uuid;

use super::Provisioner;
use crate::{
    auth::{
        Actor, Error, Refusal, Result, Tenant,
        events::audit::Event,
        organizations::{Level, Manager},
    },
    crypto::{Digest, Secret, random},
    store::{
        Page, PageRequest,
        entities::scim_token::{Column, Entity, Model},
    },
};

pub type Token = Model;

const MAX_PER_ORGANIZATION: u64 = 5;
/// So that reading is not writing each time.
const USE_NOTED_EVERY: TimeDelta = TimeDelta::hours(1);

fn digest(tenant: &Tenant, secret: &Secret) -> Digest {
    tenant.key().digest("scim token", secret.expose().as_bytes())
}

pub async fn create(manager: &Manager) -> Result<(Token, Secret)> {
    let held = manager.hold(Level::Admin).await?;
    held.ensure_may_name_groups()?;
    manager.ensure_present()?;
    if held.tx.count(manager.own::<Entity>(Column::OrganizationId)?).await? >= MAX_PER_ORGANIZATION
    {
        return Err(Refusal::TooManyScimTokens.into());
    }
    let secret = random::token("zsm_");
    let token = Token {
        application_id: held.tx.application_id(),
        id: manager.tenant.new_id(),
        organization_id: held.organization.id,
        digest: digest(&manager.tenant, &secret),
        made_by: manager.user_id(),
        last_used_at: None,
        created_at: held.tx.now,
    };
    held.tx.insert(token.clone()).await?;
    held.finish(Event::ScimTokenCreated, json!({ "token_id": token.id })).await?;
    Ok((token, secret))
}

/// Newest first.
pub async fn list(manager: &Manager, page: PageRequest) -> Result<Page<Token>> {
    let own = manager.own::<Entity>(Column::OrganizationId)?;
    Ok(manager.tenant.read().page(own, Column::Id, page).await?)
}

/// What it has provisioned stays.
pub async fn revoke(manager: &Manager, id: Uuid) -> Result<()> {
    let held = manager.hold(Level::Admin).await?;
    let own = Entity::delete_many().filter(Column::OrganizationId.eq(held.organization.id));
    if held.tx.delete(own.filter(Column::Id.eq(id))).await? == 0 {
        return Err(Error::NotFound("token"));
    }
    held.finish(Event::ScimTokenRevoked, json!({ "token_id": id })).await
}

pub async fn authenticate(tenant: Tenant, secret: &Secret) -> Result<Provisioner> {
    let found = tenant.read().get::<Entity>(Column::Digest, digest(&tenant, secret)).await?;
    let token = found.ok_or(Error::InvalidToken)?;
    let tenant = Tenant { actor: Actor::Scim, ..tenant };
    tenant.admit_scim(token.organization_id)?;
    if token.last_used_at.is_none_or(|last| last + USE_NOTED_EVERY <= tenant.now()) {
        let tx = tenant.begin().await?;
        let used = Entity::update_many().col_expr(Column::LastUsedAt, Expr::value(tx.now));
        tx.update(used.filter(Column::Id.eq(token.id))).await?;
        tx.commit().await?;
    }
    Ok(Provisioner { tenant, organization_id: token.organization_id, made_by: token.made_by })
}
