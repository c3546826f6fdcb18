//! Lets the dashboard count an application's users by their factors without reading their rows.

use sea_orm_migration::prelude::*;

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let mut index = Index::create();
        index.name("users_by_factors").table("users").col("application_id").col("factors");
        manager.create_index(index).await
    }
}
