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
    /// Whoever made it could remove an owner, and so can it.
    pub by_owner: bool,
    pub last_used_at: Option<Timestamp>,
    pub created_at: Timestamp,
}

tenant_entity!();
