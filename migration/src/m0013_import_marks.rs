//! What lets a later import know a user of an earlier one, and fill in what that left empty.

use sea_orm_migration::{prelude::*, schema::*};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let numbers = ["import_gaps", "imported_email", "imported_username"].map(big_integer_null);
        for column in numbers.into_iter().chain([text_null("imported_from")]) {
            manager.alter_table(Table::alter().table("users").add_column(column).take()).await?;
        }
        Ok(())
    }
}
