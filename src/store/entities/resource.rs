//! An API that access tokens can be for.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "resources")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    /// As the admin spelled it.
    pub uri: String,
    /// The same for every spelling.
    pub uri_key: String,
    /// JSON.
    pub settings: String,
    pub created_at: Timestamp,
}

tenant_entity!();
