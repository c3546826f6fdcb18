//! Clients, resources, what users have granted them, and the keys that sign their tokens.

use sea_orm_migration::{prelude::*, schema::*, sea_orm::DbBackend};

use crate::tenant_table::TenantTable;

/// Sessions end in many ways, some of them cascades. A trigger misses none.
const WHEN: &str = "CREATE TRIGGER logouts_after_sessions_delete AFTER DELETE ON sessions";
const MAKE_DUE: &str = "UPDATE logouts SET next_attempt_at = 0 \
    WHERE application_id = OLD.application_id AND session_id = OLD.id AND next_attempt_at IS NULL";

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for table in tables() {
            table.create(manager).await?;
        }
        let due = Index::create()
            .name("all_logouts_by_next_attempt_at")
            .table("logouts")
            .col("next_attempt_at")
            .take();
        manager.create_index(due).await?;

        let database = manager.get_connection();
        if manager.get_database_backend() == DbBackend::Postgres {
            let function = format!(
                "CREATE FUNCTION make_logouts_due() RETURNS trigger \
                 LANGUAGE plpgsql SET search_path FROM CURRENT AS $$ \
                 BEGIN {MAKE_DUE}; RETURN NULL; END $$"
            );
            database.execute_unprepared(&function).await?;
            let trigger = format!("{WHEN} FOR EACH ROW EXECUTE FUNCTION make_logouts_due()");
            database.execute_unprepared(&trigger).await?;
        } else {
            database.execute_unprepared(&format!("{WHEN} BEGIN {MAKE_DUE}; END")).await?;
        }
        Ok(())
    }
}

fn tables() -> [TenantTable; 5] {
    [
        TenantTable::new("provider_keys", &["id"]).with_large_rows().columns([
            uuid("id"),
            text("algorithm"),
            blob("sealed_private_key"),
            boolean("is_next"),
            big_integer_null("expires_at"),
        ]),
        TenantTable::new("resources", &["id"])
            .with_large_rows()
            .columns([
                uuid("id"),
                text("uri"),
                text("uri_key"),
                text("settings"),
                big_integer("created_at"),
            ])
            .unique(&["uri_key"]),
        TenantTable::new("clients", &["id"])
            .with_large_rows()
            .columns([
                uuid("id"),
                text("client_id"),
                text("kind"),
                text("settings"),
                blob_null("secret_hash"),
                blob_null("previous_secret_hash"),
                big_integer_null("previous_secret_expires_at"),
                big_integer_null("refetch_at"),
                boolean("was_used"),
                text_null("logout_failure"),
                big_integer("created_at"),
                big_integer_null("expires_at"),
            ])
            .unique(&["client_id"])
            .index(&["kind", "was_used", "id"])
            .index(&["expires_at"]),
        TenantTable::new("client_grants", &["id"])
            .with_large_rows()
            .columns([
                uuid("id"),
                uuid("client"),
                uuid("user_id"),
                uuid("session_id"),
                text("terms"),
                big_integer_null("code_expires_at"),
                big_integer("generation"),
                text("recent_rotations"),
                big_integer("created_at"),
                big_integer("last_used_at"),
            ])
            .owned_by("clients", "client")
            .owned_by("sessions", "session_id")
            .index(&["client"])
            .index(&["user_id", "client"])
            .index(&["session_id", "client"])
            .index(&["code_expires_at"]),
        TenantTable::new("logouts", &["id"])
            .columns([
                uuid("id"),
                uuid("client"),
                uuid("user_id"),
                uuid("session_id"),
                uuid("sid"),
                big_integer("attempts"),
                big_integer_null("next_attempt_at"),
            ])
            .owned_by("clients", "client")
            .index(&["client"])
            .index(&["user_id", "client"])
            .index(&["session_id", "client"]),
    ]
}
