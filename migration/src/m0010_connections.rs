//! Outside providers and directories, and who each user is at them.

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
        let directory = Table::alter().table("users").add_column(uuid_null("directory_id")).take();
        manager.alter_table(directory).await?;

        // Connections are cached with their application.
        for change in ["insert", "update", "delete"] {
            let when = format!("version_after_connections_{change} AFTER {change} ON connections");
            let trigger = match manager.get_database_backend() {
                DbBackend::Postgres => format!(
                    "CREATE CONSTRAINT TRIGGER {when} DEFERRABLE INITIALLY DEFERRED \
                     FOR EACH ROW EXECUTE FUNCTION renew_applications_version()"
                ),
                _ => format!(
                    "CREATE TRIGGER {when} BEGIN UPDATE instance_values \
                     SET value = hex(randomblob(16)) WHERE name = 'applications_version'; END"
                ),
            };
            manager.get_connection().execute_unprepared(&trigger).await?;
        }
        Ok(())
    }
}

fn tables() -> [TenantTable; 2] {
    [
        TenantTable::new("connections", &["id"])
            .with_large_rows()
            .columns([
                uuid("id"),
                text("name"),
                text("provider"),
                text("settings"),
                blob_null("sealed_secret"),
                big_integer("created_at"),
                big_integer("updated_at"),
            ])
            .unique(&["name"]),
        TenantTable::new("identities", &["id"])
            .columns([
                uuid("id"),
                uuid("user_id"),
                uuid("connection_id"),
                text("subject"),
                text_null("email"),
                text_null("username"),
                boolean("predates_address"),
                big_integer("created_at"),
                big_integer_null("last_used_at"),
            ])
            .owned_by_user()
            .owned_by("connections", "connection_id")
            .unique(&["connection_id", "subject"])
            .unique(&["user_id", "connection_id"]),
    ]
}
