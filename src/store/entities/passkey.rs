//! A WebAuthn credential.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "passkeys")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub user_id: Uuid,
    pub name: String,
    pub credential_id: Vec<u8>,
    pub user_handle: Vec<u8>,
    /// The domain that it is bound to. Unknown for an older or imported one, until it is used.
    pub rp_id: Option<String>,
    /// A COSE key.
    pub public_key: Vec<u8>,
    pub sign_count: i64,
    /// A JSON array.
    pub transports: String,
    /// Whether it has shown a PIN or biometric at a time when the user was known by other means.
    pub user_verified: bool,
    pub backed_up: bool,
    pub created_at: Timestamp,
    pub last_used_at: Option<Timestamp>,
}

tenant_entity!();
