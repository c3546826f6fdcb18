//! A person as an organization's identity provider describes them. It is no account, but may lead to one.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "scim_users")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub organization_id: Uuid,
    pub user_id: Option<Uuid>,
    /// `userName`, folded.
    pub name_key: String,
    pub external_id: Option<String>,
    /// The address that it names, in canonical form.
    pub email: Option<String>,
    pub active: bool,
    /// A JSON object: what was sent, without `id`, `meta`, `schemas` and `password`.
    pub attributes: String,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

tenant_entity!();
