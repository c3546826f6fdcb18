//! Applications' logos, passkeys' domains, and what pages and mail need to know of a user.

use sea_orm_migration::{prelude::*, schema::*};

use crate::tenant_table::TenantTable;

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let logos = TenantTable::new("logos", &[]).columns([blob("png")]).with_large_rows();
        logos.create(manager).await?;

        let columns = [
            ("applications", text_null("logo_version")),
            ("passkeys", text_null("rp_id")),
            ("users", text_null("given_name")),
            ("users", text_null("family_name")),
            ("users", text_null("locale")),
            ("users", boolean("was_offered_passkey").default(false).take()),
        ];
        for (table, column) in columns {
            manager.alter_table(Table::alter().table(table).add_column(column).take()).await?;
        }
        Ok(())
    }
}
