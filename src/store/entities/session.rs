//! Who proved what, and when. Tokens belong to its grants.

use sea_orm::entity::prelude::*;

use crate::{clock::Timestamp, method::Methods};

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
    /// It began, or was caught, without the factor that the application required.
    pub setup_only: bool,
    /// The one that it began at.
    pub connection_id: Option<Uuid>,
    pub authenticated_at: Timestamp,
    pub factor_passed_at: Option<Timestamp>,
    /// It holds API tokens, and so is no sign-in and does not expire.
    pub for_scripts: bool,
    /// Who is acting as the user, if it is not the user.
    pub impersonator: Option<String>,
    /// What the client called itself.
    pub client_label: Option<String>,
    pub ip_address: Option<String>,
    pub user_agent: Option<String>,
    pub created_at: Timestamp,
    pub last_used_at: Timestamp,
    pub expires_at: Timestamp,
}

tenant_entity!();
