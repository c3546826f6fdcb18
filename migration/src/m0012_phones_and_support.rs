//! Phone numbers and SMS, anonymous users, impersonation, mail templates and test environments.

use sea_orm_migration::{prelude::*, schema::*, sea_orm::DbBackend};

use crate::tenant_table::TenantTable;

/// Most rows have none of these, and so are in none of the indexes.
const SPARSE_INDEXES: [&str; 5] = [
    "CREATE UNIQUE INDEX users_by_phone_number ON users (application_id, phone_number) \
     WHERE phone_number IS NOT NULL",
    "CREATE UNIQUE INDEX users_by_anonymous_device ON users (application_id, anonymous_device) \
     WHERE anonymous_device IS NOT NULL",
    "CREATE INDEX users_by_anonymous_seen_at ON users (application_id, anonymous_seen_at) \
     WHERE anonymous_seen_at IS NOT NULL",
    "CREATE UNIQUE INDEX applications_by_test_of ON applications (test_of) \
     WHERE test_of IS NOT NULL",
    "CREATE INDEX all_sms_messages_by_next_attempt_at ON sms_messages (next_attempt_at) \
     WHERE next_attempt_at IS NOT NULL",
];

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for table in tables() {
            table.create(manager).await?;
        }
        let columns = [
            ("users", text_null("phone_number")),
            ("users", boolean("phone_verified").default(false).take()),
            ("users", boolean("phone_in_doubt").default(false).take()),
            ("users", big_integer_null("anonymous_seen_at")),
            ("users", text_null("anonymous_device")),
            ("sessions", text_null("impersonator")),
            ("applications", uuid_null("test_of")),
        ];
        for (table, column) in columns {
            manager.alter_table(Table::alter().table(table).add_column(column).take()).await?;
        }
        // A search by prefix is a range, which needs the byte order that SQLite has by default.
        if manager.get_database_backend() == DbBackend::Postgres {
            let statement = r#"ALTER TABLE users ALTER COLUMN phone_number TYPE text COLLATE "C""#;
            manager.get_connection().execute_unprepared(statement).await?;
        }
        for index in SPARSE_INDEXES {
            manager.get_connection().execute_unprepared(index).await?;
        }
        Ok(())
    }
}

fn tables() -> [TenantTable; 4] {
    [
        TenantTable::new("sms_senders", &[])
            .columns([blob("sealed_settings"), big_integer("updated_at")]),
        TenantTable::new("sms_messages", &["id"])
            .columns([
                uuid("id"),
                uuid_null("user_id"),
                text("recipient"),
                text("kind"),
                text("state"),
                blob_null("sealed_text"),
                big_integer("attempts"),
                text_null("answer"),
                big_integer_null("next_attempt_at"),
                big_integer("expires_at"),
                big_integer("created_at"),
            ])
            .owned_by_user()
            .index(&["user_id"])
            .index(&["recipient", "id"]),
        TenantTable::new("mail_templates", &["kind", "locale"]).with_large_rows().columns([
            text("kind"),
            text("locale"),
            text("subject"),
            text("html"),
            text("text"),
            big_integer("updated_at"),
        ]),
        TenantTable::new("captured_messages", &["id"])
            .with_large_rows()
            .columns([
                uuid("id"),
                uuid_null("user_id"),
                text("recipient"),
                blob("sealed_content"),
                big_integer("created_at"),
            ])
            .owned_by_user()
            .index(&["user_id"])
            .index(&["recipient", "id"]),
    ]
}
