//! Remembered devices, which stand in for the second factor after a right password.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, sea_query::Expr};
use serde_json::json;
use uuid::Uuid;

use crate::{
    auth::{
        Device, Error, Result, Tenant, User, events::audit::Event, instance::tenant::Tx, users,
    },
    crypto::{Digest, Secret, random},
    store::{
        Page, PageRequest, Reader,
        entities::device::{Column, Entity},
    },
};

/// A further device replaces the oldest.
const MAX_PER_USER: u64 = 50;

fn digest(tenant: &Tenant, token: &Secret) -> Digest {
    tenant.key().digest("device token", token.expose().trim().as_bytes())
}

fn lifetime(tenant: &Tenant) -> TimeDelta {
    TimeDelta::days(tenant.settings().remember_device_days.into())
}

/// Shortening the setting shortens the life of devices that are already remembered.
fn is_live(tenant: &Tenant) -> sea_orm::Condition {
    let now = tenant.now();
    sea_orm::Condition::all()
        .add(Column::ExpiresAt.gt(now))
        .add(Column::CreatedAt.gt(now - lifetime(tenant)))
}

/// `None` when the application remembers no devices.
pub(in crate::auth) async fn remember(tx: &Tx<'_>, user: &User) -> Result<Option<Secret>> {
    let tenant = tx.tenant;
    if lifetime(tenant).is_zero() {
        return Ok(None);
    }
    let newest_first = Entity::find().filter(Column::UserId.eq(user.id)).order_by_desc(Column::Id);
    tx.delete_selected(newest_first.offset(MAX_PER_USER - 1).limit(MAX_PER_USER), Column::Id)
        .await?;

    let token = random::token("zdt_");
    let device = Device {
        application_id: tx.application_id(),
        id: tenant.new_id(),
        user_id: user.id,
        token_digest: digest(tenant, &token),
        ip_address: tenant.client.address_text(),
        user_agent: tenant.client.user_agent.clone(),
        created_at: tx.now,
        last_used_at: tx.now,
        expires_at: tx.now + lifetime(tenant),
    };
    tx.insert(device).await?;
    Ok(Some(token))
}

/// The id of the user's device that has this token.
pub(in crate::auth) async fn find(
    tenant: &Tenant,
    rows: &Reader<'_>,
    user_id: Uuid,
    token: &Secret,
) -> Result<Option<Uuid>> {
    let with_token = Entity::find()
        .filter(Column::UserId.eq(user_id))
        .filter(Column::TokenDigest.eq(digest(tenant, token)))
        .filter(is_live(tenant));
    Ok(rows.one(with_token).await?.map(|device| device.id))
}

/// False if the device was forgotten meanwhile.
pub(in crate::auth) async fn note_use(tx: &Tx<'_>, id: Uuid) -> Result<bool> {
    let touch = Entity::update_many().col_expr(Column::LastUsedAt, Expr::value(tx.now));
    Ok(tx.update(touch.filter(Column::Id.eq(id))).await? > 0)
}

pub async fn list(tenant: &Tenant, user: &User, page: PageRequest) -> Result<Page<Device>> {
    let live = Entity::find().filter(Column::UserId.eq(user.id)).filter(is_live(tenant));
    Ok(tenant.read().page(live, Column::Id, page).await?)
}

/// With `owner`, another user's device is not found.
pub async fn forget(tenant: &Tenant, id: Uuid, owner: Option<Uuid>) -> Result<()> {
    let tx = tenant.begin().await?;
    let device = tx.get::<Entity>(Column::Id, id).await?;
    let device = device.filter(|device| owner.is_none_or(|owner| owner == device.user_id));
    let user = users::lock(&tx, device.ok_or(Error::NotFound("device"))?.user_id).await?;
    tx.delete(Entity::delete_many().filter(Column::Id.eq(id))).await?;
    tx.record(Event::DeviceForgotten, user.id, json!({ "device_id": id })).await?;
    tx.commit().await
}

pub(in crate::auth) async fn forget_all(tx: &Tx<'_>, user_id: Uuid) -> Result<()> {
    tx.delete(Entity::delete_many().filter(Column::UserId.eq(user_id))).await?;
    Ok(())
}
