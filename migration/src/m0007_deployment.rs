//! The mail log, applications' own SMTP servers, the next signing key, and webhooks' second secret.

use sea_orm_migration::{prelude::*, schema::*};

use crate::tenant_table::TenantTable;

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for table in tables() {
            table.create(manager).await?;
        }
        let columns = [
            ("mail_outbox", big_integer("priority").default(1).take()),
            ("signing_keys", boolean("is_next").default(false).take()),
            ("webhooks", blob_null("previous_sealed_secret")),
            ("webhooks", big_integer_null("previous_secret_expires_at")),
            ("webhooks", text_null("disabled_reason")),
            ("webhooks", big_integer_null("fresh_start_at")),
        ];
        for (table, column) in columns {
            manager.alter_table(Table::alter().table(table).add_column(column).take()).await?;
        }
        manager
            .drop_index(Index::drop().name("all_mail_outbox_by_next_attempt_at").to_owned())
            .await?;
        // With the application, so that passing over one's backlog reads no row.
        let mut by_turn =
            Index::create().name("all_mail_outbox_by_turn").table("mail_outbox").take();
        for column in ["priority", "next_attempt_at", "id", "application_id"] {
            by_turn.col(column);
        }
        manager.create_index(by_turn).await
    }
}

fn tables() -> [TenantTable; 2] {
    [
        TenantTable::new("mail_log", &["id"])
            .columns([
                uuid("id"),
                uuid_null("user_id"),
                text("recipient"),
                text("kind"),
                text("state"),
                big_integer("attempts"),
                text_null("answer"),
                big_integer_null("last_attempt_at"),
                big_integer("created_at"),
            ])
            .owned_by_user()
            .index(&["user_id"])
            .index(&["recipient", "id"])
            .index(&["state", "id"]),
        TenantTable::new("smtp_servers", &[])
            .columns([blob("sealed_settings"), big_integer("updated_at")]),
    ]
}
