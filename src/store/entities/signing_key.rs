//! A key that signs access tokens.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "signing_keys")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub sealed_private_key: Vec<u8>,
    /// Unset for the key in use and the next one.
    pub expires_at: Option<Timestamp>,
    /// Published, but not signing yet.
    pub is_next: bool,
}

tenant_entity!();
