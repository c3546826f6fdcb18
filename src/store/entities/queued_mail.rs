//! A message that has not been handed to the mail server yet.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "mail_outbox")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub sealed_message: Vec<u8>,
    pub attempts: i64,
    pub next_attempt_at: Timestamp,
    pub expires_at: Timestamp,
    /// Lower goes first.
    pub priority: i64,
}

tenant_entity!();
