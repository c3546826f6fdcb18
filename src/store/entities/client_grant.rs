//! What one OAuth client holds of a session. It is kept apart from the grants of Keyward's own
//! tokens, so that no client's token can stand for a caller.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "client_grants")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub client: Uuid,
    pub user_id: Uuid,
    pub session_id: Uuid,
    /// JSON: what was granted, and on the strength of what.
    pub terms: String,
    /// Set until its code is redeemed.
    pub code_expires_at: Option<Timestamp>,
    /// The active one.
    pub organization_id: Option<Uuid>,
    /// How often its refresh token has been replaced.
    pub generation: i64,
    /// The times of the latest rotations, as a JSON array.
    pub recent_rotations: String,
    pub created_at: Timestamp,
    pub last_used_at: Timestamp,
}

tenant_entity!();
