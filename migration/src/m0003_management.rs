//! Operators' memberships, webhooks and the collation that user search needs.

use sea_orm_migration::{prelude::*, schema::*, sea_orm::DbBackend};

use crate::tenant_table::TenantTable;

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for table in tables() {
            table.create(manager).await?;
        }
        // Lookups that come before any application is known.
        for (table, column) in
            [("members", "operator_id"), ("webhook_deliveries", "next_attempt_at")]
        {
            let name = format!("all_{table}_by_{column}");
            manager
                .create_index(Index::create().name(name).table(table).col(column).take())
                .await?;
        }
        // A search by prefix is a range, which needs the byte order that SQLite has by default.
        if manager.get_database_backend() == DbBackend::Postgres {
            for column in ["email", "username_key", "name_key", "last_word_key"] {
                let statement =
                    format!(r#"ALTER TABLE users ALTER COLUMN {column} TYPE text COLLATE "C""#);
                manager.get_connection().execute_unprepared(&statement).await?;
            }
        }
        Ok(())
    }
}

fn tables() -> [TenantTable; 3] {
    [
        TenantTable::new("members", &["id"])
            .columns([uuid("id"), uuid("operator_id"), text("role"), big_integer("created_at")])
            .unique(&["operator_id"]),
        TenantTable::new("webhooks", &["id"]).columns([
            uuid("id"),
            text("url"),
            text("events"),
            blob("sealed_secret"),
            boolean("enabled"),
            big_integer("created_at"),
        ]),
        // No foreign key to the webhook: a sign-in must not fail because one was just deleted.
        TenantTable::new("webhook_deliveries", &["id"])
            .columns([
                uuid("id"),
                uuid("webhook_id"),
                text("event_kind"),
                text("payload"),
                boolean("delivered"),
                big_integer("attempts"),
                big_integer_null("next_attempt_at"),
                big_integer_null("last_attempt_at"),
                big_integer_null("last_status"),
                text_null("last_error"),
                big_integer("created_at"),
            ])
            .with_large_rows()
            .index(&["webhook_id", "id"]),
    ]
}
