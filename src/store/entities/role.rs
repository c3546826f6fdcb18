//! A named set of permissions for an application's users. Operators' roles are in `member`.

use sea_orm::entity::prelude::*;

use crate::{clock::Timestamp, store::Names};

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "roles")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub name: String,
    pub permissions: Names,
    /// Organizations may give it to their members.
    pub delegated: bool,
    pub created_at: Timestamp,
}

tenant_entity!();
