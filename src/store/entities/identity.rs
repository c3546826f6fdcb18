//! Who a user is at a connection.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "identities")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub user_id: Uuid,
    pub connection_id: Uuid,
    /// The provider's id for the person, which never changes.
    pub subject: String,
    /// As of the last sign-in. Nobody is found by it.
    pub email: Option<String>,
    /// The same. For a directory, the login that found the entry.
    pub username: Option<String>,
    /// It was there when a click verified the user's address, so it may be a stranger's.
    pub predates_address: bool,
    pub created_at: Timestamp,
    pub last_used_at: Option<Timestamp>,
}

tenant_entity!();
