//! A user's place in an organization. An operator's in an application is a `member`.

use sea_orm::entity::prelude::*;

use crate::{clock::Timestamp, store::Names};

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "memberships")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub organization_id: Uuid,
    pub user_id: Uuid,
    /// Those that were given, without those that come from groups.
    pub roles: Names,
    /// A JSON array: the mapped groups that its connection named at the last sign-in.
    pub groups: String,
    /// The organization again, for an owner, so that an index finds them.
    pub owner_of: Option<Uuid>,
    /// The same, for a member whom the organization's admins may see.
    pub shown_in: Option<Uuid>,
    pub created_at: Timestamp,
}

tenant_entity!();
