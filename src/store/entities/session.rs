//! A sign-in that is still in force.

use sea_orm::entity::prelude::*;

use crate::{clock::Timestamp, store::Methods};

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "sessions")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub user_id: Uuid,
    /// What the user has proven in this session.
    pub methods: Methods,
    pub setup_only: bool,
    pub authenticated_at: Timestamp,
    pub factor_passed_at: Option<Timestamp>,
    /// Set when the session is an API token and not a sign-in.
    pub token_name: Option<String>,
    /// What the client called itself.
    pub client_label: Option<String>,
    /// How often the refresh token has been rotated.
    pub generation: i64,
    /// The times of the latest rotations, as a JSON array.
    pub recent_rotations: String,
    pub ip_address: Option<String>,
    pub user_agent: Option<String>,
    pub created_at: Timestamp,
    pub last_used_at: Timestamp,
    pub expires_at: Timestamp,
}

tenant_entity!();
