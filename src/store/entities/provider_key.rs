//! A key that signs the tokens of OAuth clients.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "provider_keys")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub algorithm: String,
    pub sealed_private_key: Vec<u8>,
    /// Published, but not signing yet.
    pub is_next: bool,
    /// Unset for the keys in use and the next ones.
    pub expires_at: Option<Timestamp>,
}

tenant_entity!();
