//! Changes to an account, by its user or by whoever manages it.

pub mod address;
pub mod linking;
pub mod own_data;
pub mod password;
pub mod user_changes;

use crate::auth::{Result, Tenant, assurance::may, sessions::Permit, users};

pub async fn delete_own(tenant: &Tenant, permit: &Permit<may::DeleteAccount>) -> Result<()> {
    let tx = tenant.begin().await?;
    let user = permit.lock(&tx).await?.user;
    users::remove(tx, user).await
}
