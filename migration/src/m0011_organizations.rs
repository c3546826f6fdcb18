//! Roles, organizations, and what organizations have.

use sea_orm_migration::{prelude::*, schema::*, sea_orm::DbBackend};

use crate::tenant_table::TenantTable;

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for table in tables().into_iter().chain(scim_tables()) {
            table.create(manager).await?;
        }
        let columns = [
            ("users", text("roles").default("").take()),
            ("users", text("app_metadata").default("{}").take()),
            ("sessions", uuid_null("connection_id")),
            ("grants", uuid_null("organization_id")),
            ("client_grants", uuid_null("organization_id")),
            ("connections", uuid_null("organization_id")),
        ];
        for (table, column) in columns {
            manager.alter_table(Table::alter().table(table).add_column(column).take()).await?;
        }
        let by_organization = Index::create()
            .name("connections_by_organization_id")
            .table("connections")
            .col("application_id")
            .col("organization_id")
            .take();
        manager.create_index(by_organization).await?;
        let of_grants = "CREATE INDEX client_grants_by_organization_id_user_id ON client_grants \
            (application_id, organization_id, user_id) WHERE organization_id IS NOT NULL";
        manager.get_connection().execute_unprepared(of_grants).await?;

        // Roles are cached with their application, and organizations' connections are not.
        let backend = manager.get_database_backend();
        for (change, row) in [("insert", "NEW"), ("update", "NEW"), ("delete", "OLD")] {
            let of_table = if backend == DbBackend::Postgres { " ON connections" } else { "" };
            let is_cached = format!("WHEN ({row}.organization_id IS NULL)");
            for statement in [
                format!("DROP TRIGGER version_after_connections_{change}{of_table}"),
                renewing_trigger(backend, "connections", change, &is_cached),
                renewing_trigger(backend, "roles", change, ""),
            ] {
                manager.get_connection().execute_unprepared(&statement).await?;
            }
        }
        Ok(())
    }
}

fn renewing_trigger(backend: DbBackend, table: &str, change: &str, condition: &str) -> String {
    let when = format!("version_after_{table}_{change} AFTER {change} ON {table}");
    match backend {
        DbBackend::Postgres => format!(
            "CREATE CONSTRAINT TRIGGER {when} DEFERRABLE INITIALLY DEFERRED \
             FOR EACH ROW {condition} EXECUTE FUNCTION renew_applications_version()"
        ),
        _ => format!(
            "CREATE TRIGGER {when} {condition} BEGIN UPDATE instance_values \
             SET value = hex(randomblob(16)) WHERE name = 'applications_version'; END"
        ),
    }
}

/// Only one index starts with the organization, so that no planner sorts a large one's rows.
fn of_organization(name: &'static str, columns: Vec<ColumnDef>) -> TenantTable {
    TenantTable::new(name, &["id"])
        .columns([uuid("id"), uuid("organization_id")])
        .columns(columns)
        .columns([big_integer("created_at")])
        .owned_by("organizations", "organization_id")
        .index(&["organization_id", "id"])
}

fn tables() -> [TenantTable; 6] {
    [
        TenantTable::new("roles", &["id"])
            .with_large_rows()
            .columns([
                uuid("id"),
                text("name"),
                text("permissions"),
                boolean("delegated"),
                big_integer("created_at"),
            ])
            .unique(&["name"]),
        TenantTable::new("organizations", &["id"])
            .with_large_rows()
            .columns([
                uuid("id"),
                text("name"),
                text("slug"),
                text("metadata"),
                boolean("requires_mfa"),
                boolean("requires_connection"),
                boolean("always_register"),
                text("group_roles"),
                big_integer("scim_user_count"),
                big_integer("created_at"),
                big_integer("updated_at"),
            ])
            .unique(&["slug"]),
        of_organization(
            "memberships",
            vec![
                uuid("user_id"),
                text("roles"),
                text("groups"),
                uuid_null("owner_of"),
                uuid_null("shown_in"),
            ],
        )
        .owned_by_user()
        .unique(&["user_id", "organization_id"])
        .index(&["owner_of"])
        .index(&["shown_in", "id"]),
        TenantTable::new("removals", &["organization_id", "mark"])
            .columns([uuid("organization_id"), text("mark")])
            .owned_by("organizations", "organization_id"),
        of_organization(
            "invitations",
            vec![
                text("email"),
                text("roles"),
                blob("digest"),
                uuid_null("invited_by"),
                big_integer("expires_at"),
            ],
        )
        .unique(&["email", "organization_id"])
        .unique(&["digest"])
        .index(&["expires_at"]),
        of_organization(
            "domains",
            vec![
                text("name"),
                text_null("proven_name"),
                text("challenge"),
                boolean("auto_join"),
                big_integer_null("verified_at"),
            ],
        )
        .unique(&["proven_name"]),
    ]
}

fn scim_tables() -> [TenantTable; 4] {
    [
        of_organization(
            "scim_tokens",
            vec![blob("digest"), uuid_null("made_by"), big_integer_null("last_used_at")],
        )
        .unique(&["digest"]),
        of_organization(
            "scim_users",
            vec![
                uuid_null("user_id"),
                text("name_key"),
                text_null("external_id"),
                text_null("email"),
                boolean("active"),
                text("attributes"),
                big_integer("updated_at"),
            ],
        )
        .with_large_rows()
        .owned_by_user()
        .unique(&["name_key", "organization_id"])
        .unique(&["email", "organization_id"])
        .unique(&["user_id", "organization_id"])
        .index(&["external_id", "organization_id"]),
        of_organization(
            "scim_groups",
            vec![
                text("name"),
                text("name_key"),
                text_null("external_id"),
                big_integer("updated_at"),
            ],
        )
        .unique(&["name_key", "organization_id"]),
        TenantTable::new("scim_group_members", &["group_id", "scim_user_id"])
            .columns([uuid("group_id"), uuid("scim_user_id")])
            .owned_by("scim_groups", "group_id")
            .owned_by("scim_users", "scim_user_id")
            .index(&["scim_user_id"]),
    ]
}
