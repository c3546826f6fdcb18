//! Suggesting a passkey, once in a user's life.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};

use crate::{
    auth::{Result, Tenant, assurance::may, sessions::Permit},
    method::Factor,
    store::entities::user::{Column, Entity},
};

/// True the first time that it is asked for a user who could use one.
pub async fn take_offer(tenant: &Tenant, permit: &Permit<may::AddFactor>) -> Result<bool> {
    let user = permit.user();
    if user.was_offered_passkey || user.has(Factor::Passkey) || !super::is_on_offer(tenant) {
        return Ok(false);
    }
    let note = Entity::update_many()
        .col_expr(Column::WasOfferedPasskey, Expr::value(true))
        .filter(Column::Id.eq(user.id))
        .filter(Column::WasOfferedPasskey.eq(false));
    let tx = tenant.begin().await?;
    let is_first = tx.update(note).await? == 1;
    tx.commit().await?;
    Ok(is_first)
}
