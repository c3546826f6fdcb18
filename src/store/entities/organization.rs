//! A company or team among an application's users.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "organizations")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub name: String,
    pub slug: String,
    /// A JSON object.
    pub metadata: String,
    pub requires_mfa: bool,
    pub requires_connection: bool,
    /// It makes users even while registration is off.
    pub always_register: bool,
    /// A JSON object, from a group's name to the names of roles.
    pub group_roles: String,
    /// Kept here, since every page of SCIM's list gives it.
    pub scim_user_count: i64,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

tenant_entity!();
