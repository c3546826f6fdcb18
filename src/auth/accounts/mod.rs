//! Changes to an account, by its user or by whoever manages it.

pub(in crate::auth) mod abandoned;
pub mod address;
pub mod linking;
pub mod own_data;
pub mod password;
pub mod phone;
pub mod support;
pub mod user_changes;

use uuid::Uuid;

use crate::auth::{
    Result, Tenant, assurance::may, memberships::departure, sessions::Permit, users,
};

pub async fn delete(tenant: &Tenant, id: Uuid) -> Result<()> {
    let tx = tenant.begin().await?;
    departure::hold_organizations(&tx, id).await?;
    let user = users::lock(&tx, id).await?;
    departure::leave_all(&tx, &user).await?;
    users::remove(tx, user).await
}

pub async fn delete_own(tenant: &Tenant, permit: &Permit<may::DeleteAccount>) -> Result<()> {
    let tx = tenant.begin().await?;
    departure::hold_organizations(&tx, permit.user().id).await?;
    let user = permit.lock(&tx).await?.user;
    departure::leave_all(&tx, &user).await?;
    users::remove(tx, user).await
}
