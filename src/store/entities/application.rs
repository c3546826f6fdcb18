//! A tenant.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "applications")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub slug: String,
    pub name: String,
    /// The name as searches see it.
    pub name_key: String,
    pub public_key: String,
    pub secret_digest: Vec<u8>,
    pub previous_secret_digest: Option<Vec<u8>>,
    pub previous_secret_expires_at: Option<Timestamp>,
    pub master_key_id: String,
    /// The application's data key, encrypted under the master key.
    pub wrapped_key: Vec<u8>,
    /// JSON.
    pub settings: String,
    /// By when the tokens issued under earlier settings, which may last longer, have expired.
    pub longer_tokens_expire_at: Timestamp,
    /// Set while there is a logo, and changes with it.
    pub logo_version: Option<String>,
    /// The application whose test environment this is.
    pub test_of: Option<Uuid>,
    /// Out of reach, and waiting to be swept.
    pub deleted: bool,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

entity!();

impl crate::store::TenantRow for Entity {
    const APPLICATION: Column = Column::Id;
}
