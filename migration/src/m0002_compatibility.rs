//! Host names that select an application.

use sea_orm_migration::{prelude::*, schema::*};

use crate::tenant_table::TenantTable;

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        TenantTable::new("hostnames", &["hostname"])
            .columns([text_uniq("hostname")])
            .create(manager)
            .await
    }
}
