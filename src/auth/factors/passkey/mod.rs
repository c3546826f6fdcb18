//! Passkeys and security keys: a user's list of them.

mod authentication;
mod offer;
mod records;
mod registration;

pub(super) use authentication::spend;
pub(in crate::auth) use authentication::{
    Awaited, Identified, awaited, identify, options_for_challenge,
};
pub use authentication::{
    ceremony_of, options_for_login, options_for_proof, passwordless_options, resume_passwordless,
};
pub use offer::take_offer;
pub(in crate::auth) use records::{from_record, to_record};
pub use registration::{NewPasskey, Slot, register, registrant, registration_options};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, Select};
use serde_json::Value;
use uuid::Uuid;

use super::{Authority, Proven, removal};
use crate::{
    auth::{
        Error, Passkey, Result, Tenant, User,
        assurance::may,
        instance::{tenant::Tx, text},
        users,
    },
    method::Factor,
    store::{
        Page, PageRequest, Reader,
        entities::passkey::{Column, Entity},
    },
};

const MAX_PER_USER: usize = 20;
const MAX_NAME_LENGTH: usize = 100;

/// A started ceremony: `options` go to the browser, and its answer comes back with the id.
pub struct Ceremony {
    pub challenge_id: Uuid,
    pub options: Value,
}

pub fn is_on_offer(tenant: &Tenant) -> bool {
    tenant.settings().offers(Factor::Passkey)
}

/// Whether it is known to be bound to a domain that the application no longer uses.
pub fn is_left_behind(tenant: &Tenant, key: &Passkey) -> bool {
    key.rp_id.is_some() && key.rp_id.as_deref() != tenant.settings().rp_id()
}

fn of_user(user_id: Uuid) -> Select<Entity> {
    Entity::find().filter(Column::UserId.eq(user_id))
}

pub(super) async fn held_by(rows: &Reader<'_>, user: &User) -> Result<Vec<Passkey>> {
    if !user.has(Factor::Passkey) {
        return Ok(Vec::new());
    }
    Ok(rows.all(of_user(user.id).order_by_asc(Column::Id)).await?)
}

/// Oldest first.
pub async fn all(tenant: &Tenant, user: &User) -> Result<Vec<Passkey>> {
    held_by(&tenant.read(), user).await
}

pub async fn list(tenant: &Tenant, user: &User, page: PageRequest) -> Result<Page<Passkey>> {
    Ok(tenant.read().page(of_user(user.id), Column::Id, page).await?)
}

/// Whose passkey it is. With `owner`, another user's is not found.
pub async fn holder(tenant: &Tenant, id: Uuid, owner: Option<Uuid>) -> Result<Uuid> {
    let key = tenant.read().get::<Entity>(Column::Id, id).await?;
    let key = key.filter(|key| owner.is_none_or(|owner| owner == key.user_id));
    Ok(key.ok_or(Error::NotFound("passkey"))?.user_id)
}

pub async fn rename(tenant: &Tenant, id: Uuid, owner: Option<Uuid>, name: &str) -> Result<Passkey> {
    let name = text::required_text("name", name, MAX_NAME_LENGTH)?;
    let user_id = holder(tenant, id, owner).await?;
    let tx = tenant.begin().await?;
    users::try_lock(&tx, user_id).await?;
    let key = tx.get::<Entity>(Column::Id, id).await?.ok_or(Error::NotFound("passkey"))?;
    let key = Passkey { name, ..key };
    tx.put(key.clone()).await?;
    tx.commit().await?;
    Ok(key)
}

pub async fn remove(
    tenant: &Tenant,
    mut authority: Authority<may::RemoveFactor>,
    id: Uuid,
) -> Result<User> {
    let locked = match authority.lock(tenant).await {
        Err(Error::UserNotFound) => return Err(Error::NotFound("passkey")),
        locked => locked?,
    };
    let held = held_by(&locked.tx, &locked.user).await?;
    let others: Vec<_> = held.iter().filter(|key| key.id != id).cloned().collect();
    if others.len() == held.len() {
        return Err(Error::NotFound("passkey"));
    }
    let before = super::means(&locked.tx, &locked.user).await?;
    let mut after = before.clone().with_keys(&others, tenant.settings());
    if others.is_empty() {
        after.factors.remove(Factor::Passkey.method());
    }
    removal::ensure_removable(tenant, &locked.user, &before, &after)?;

    let Proven { tx, mut user, .. } = locked.prove().await?;
    if others.is_empty() {
        removal::deactivate(&tx, &mut user, Factor::Passkey).await?;
    } else {
        tx.delete(Entity::delete_many().filter(Column::Id.eq(id))).await?;
    }
    removal::report(tx, user, Factor::Passkey).await
}

pub(super) async fn remove_all(tx: &Tx<'_>, user_id: Uuid) -> Result<()> {
    tx.delete(Entity::delete_many().filter(Column::UserId.eq(user_id))).await?;
    Ok(())
}
