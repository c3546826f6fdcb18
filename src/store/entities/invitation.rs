//! An invitation to an organization that is not answered yet.

use sea_orm::entity::prelude::*;

use crate::{clock::Timestamp, store::Names};

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "invitations")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub organization_id: Uuid,
    /// In canonical form.
    pub email: String,
    pub roles: Names,
    /// Of the mailed token.
    pub digest: Vec<u8>,
    /// Unset if it is the application's.
    pub invited_by: Option<Uuid>,
    pub expires_at: Timestamp,
    pub created_at: Timestamp,
}

tenant_entity!();
