//! A part of the number of users who hold exactly these factors. Triggers keep it.

use sea_orm::entity::prelude::*;

use crate::method::Methods;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "user_counts")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    /// In the table's key too, which sea-orm cannot say of this type.
    pub factors: Methods,
    #[sea_orm(primary_key, auto_increment = false)]
    pub slot: i64,
    /// One slot's can be negative.
    pub users: i64,
}

tenant_entity!();
