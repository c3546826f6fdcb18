//! Short-lived state behind a token: a challenge, a mailed link, a mailed code.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "tickets")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub digest: Vec<u8>,
    pub kind: String,
    pub user_id: Option<Uuid>,
    pub sealed_payload: Vec<u8>,
    pub expires_at: Timestamp,
}

tenant_entity!();
