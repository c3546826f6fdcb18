//! A logout token that a client is owed. It is written when the client signs a user in, and a
//! trigger makes it due when the session's row is deleted.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "logouts")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub client: Uuid,
    pub user_id: Uuid,
    pub session_id: Uuid,
    /// The session as the client knows it.
    pub sid: Uuid,
    pub attempts: i64,
    /// Unset while the session lasts.
    pub next_attempt_at: Option<Timestamp>,
}

tenant_entity!();
