//! A count of failed guesses, or of mails to one recipient.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "throttles")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub digest: Vec<u8>,
    pub user_id: Option<Uuid>,
    pub count: i64,
    pub counted_at: Timestamp,
    pub expires_at: Timestamp,
}

tenant_entity!();
