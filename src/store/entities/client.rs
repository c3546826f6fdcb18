//! Software that asks for tokens by OAuth.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "clients")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    /// What it goes by in requests: letters and digits, or the URL of its metadata document.
    pub client_id: String,
    /// Who made it.
    pub kind: String,
    /// JSON.
    pub settings: String,
    pub secret_hash: Option<Vec<u8>>,
    pub previous_secret_hash: Option<Vec<u8>>,
    pub previous_secret_expires_at: Option<Timestamp>,
    /// When the copy of its metadata document is too old.
    pub refetch_at: Option<Timestamp>,
    /// Whether a user has let it in. Kept only for one that registered itself.
    pub was_used: bool,
    /// Why the last logout token did not arrive.
    pub logout_failure: Option<String>,
    pub created_at: Timestamp,
    /// Set for one that registered itself.
    pub expires_at: Option<Timestamp>,
}

tenant_entity!();
