//! A URL that is told of an application's events.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "webhooks")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub url: String,
    /// A JSON array of event types.
    pub events: String,
    pub sealed_secret: Vec<u8>,
    pub enabled: bool,
    pub created_at: Timestamp,
    pub previous_sealed_secret: Option<Vec<u8>>,
    pub previous_secret_expires_at: Option<Timestamp>,
    /// Set if the server turned it off.
    pub disabled_reason: Option<String>,
    /// When it was last turned on again or given another URL. Earlier failures do not count.
    pub fresh_start_at: Option<Timestamp>,
}

tenant_entity!();

impl Model {
    /// Set while the secret before the current one still signs.
    pub fn grace_ends_at(&self, now: Timestamp) -> Option<Timestamp> {
        self.previous_secret_expires_at.filter(|end| now < *end)
    }
}
