//! A mail domain that an organization claims.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "domains")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub organization_id: Uuid,
    /// As addresses have it in canonical form.
    pub name: String,
    /// The name again once it is proven, which only one organization can have.
    pub proven_name: Option<String>,
    /// What its DNS record must hold.
    pub challenge: String,
    pub auto_join: bool,
    pub verified_at: Option<Timestamp>,
    pub created_at: Timestamp,
}

tenant_entity!();
