//! The gateway that takes an application's text messages.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "sms_senders")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    pub sealed_settings: Vec<u8>,
    pub updated_at: Timestamp,
}

tenant_entity!();
