//! Lets an organization's identity provider speak SCIM.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "scim_tokens")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub organization_id: Uuid,
    pub digest: Vec<u8>,
    /// A member, or unset for the application. It removes owners only while its maker could.
    pub made_by: Option<Uuid>,
    pub last_used_at: Option<Timestamp>,
    pub created_at: Timestamp,
}

tenant_entity!();
