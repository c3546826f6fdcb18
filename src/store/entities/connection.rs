//! An outside provider or directory that an application's users can sign in through.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "connections")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    /// Unset for one of the application's own.
    pub organization_id: Option<Uuid>,
    pub name: String,
    pub provider: String,
    /// JSON.
    pub settings: String,
    pub sealed_secret: Option<Vec<u8>>,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

tenant_entity!();
