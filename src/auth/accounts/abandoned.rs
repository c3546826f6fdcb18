//! Deletes anonymous users who have not come back.

use std::sync::Arc;

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, sea_query::Expr};
use uuid::Uuid;

use crate::{
    auth::{
        Actor, Client, Error, Instance, Refusal, Result, Tenant, instance::settings::Settings,
        memberships::departure, sessions, users,
    },
    clock::Timestamp,
    store::{
        ApplicationRef,
        entities::user::{Column, Entity},
    },
};

const BATCH: u64 = 500;

/// Each gets its `user.deleted`, so that the application can drop what it keeps for them.
pub async fn remove(
    instance: &Arc<Instance>,
    application: Uuid,
    settings: &Settings,
) -> Result<u64> {
    let cutoff = instance.clock.now() - TimeDelta::days(settings.anonymous_retention_days.into());
    let overdue =
        Entity::find().select_only().column(Column::Id).filter(Column::AnonymousSeenAt.lt(cutoff));
    let mut removed = 0;
    loop {
        let ids: Vec<Uuid> =
            instance.store.read(application).values(overdue.clone().limit(BATCH)).await?;
        if ids.is_empty() {
            return Ok(removed);
        }
        let found = Tenant::public(instance, ApplicationRef::Id(application), Client::default());
        let Some(tenant) = found.await? else { return Ok(removed) };
        let tenant = &Tenant { actor: Actor::Server, ..tenant };
        for id in ids {
            match remove_one(tenant, id, cutoff).await {
                Ok(true) => removed += 1,
                Ok(false) | Err(Error::Forbidden(Refusal::LastOwner)) => {
                    postpone(tenant, id).await?
                }
                Err(error) => return Err(error),
            }
        }
    }
}

/// False if the user stays.
async fn remove_one(tenant: &Tenant, id: Uuid, cutoff: Timestamp) -> Result<bool> {
    let tx = tenant.begin().await?;
    departure::hold_organizations(&tx, id).await?;
    let user = users::try_lock(&tx, id).await?;
    let Some(user) = user.filter(|user| user.anonymous_seen_at.is_some_and(|seen| seen < cutoff))
    else {
        return Ok(false);
    };
    if !sessions::unexpired(&tx, id).await?.is_empty() {
        return Ok(false);
    }
    departure::leave_all(&tx, &user).await?;
    users::remove(tx, user).await?;
    Ok(true)
}

/// Otherwise every sweep would read them again.
async fn postpone(tenant: &Tenant, id: Uuid) -> Result<()> {
    let tx = tenant.begin().await?;
    let stamp = Entity::update_many()
        .col_expr(Column::AnonymousSeenAt, Expr::value(tx.now))
        .filter(Column::Id.eq(id))
        .filter(Column::AnonymousSeenAt.is_not_null());
    tx.update(stamp).await?;
    tx.commit().await
}
