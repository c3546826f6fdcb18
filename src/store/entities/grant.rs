//! What one client holds of a session.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "grants")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub session_id: Uuid,
    /// A session's first grant has the session's id.
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    /// The kind of token. Unset for sign-ins from before it was stored.
    pub kind: Option<String>,
    /// The grant of the same session whose token made this one.
    pub parent_id: Option<Uuid>,
    /// What an API token is for.
    pub name: Option<String>,
    /// The active one.
    pub organization_id: Option<Uuid>,
    /// How often its token has been replaced.
    pub generation: i64,
    /// The times of the latest rotations, as a JSON array.
    pub recent_rotations: String,
    pub created_at: Timestamp,
}

tenant_entity!();
