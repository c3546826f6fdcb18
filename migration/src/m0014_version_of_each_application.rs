//! A version for each application beside the one for all, so that a node can tell which changed.

use sea_orm_migration::{prelude::*, schema::*, sea_orm::DbBackend};

/// No foreign key: on PostgreSQL it would take locks in another order than the trigger does.
fn table() -> TableCreateStatement {
    let mut table = Table::create();
    table.table("application_versions").col(pk_uuid("application_id")).col(text("version")).take()
}

const FIRST_VERSIONS: &str = "INSERT INTO application_versions (application_id, version) \
    SELECT id, value FROM applications, instance_values \
    WHERE instance_values.name = 'applications_version'";

/// The triggers that call it exist. The row that all share is locked first, so the others are free.
const POSTGRES_FUNCTION: &str = "
    CREATE OR REPLACE FUNCTION renew_applications_version() RETURNS trigger
    LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
    DECLARE
        renewed text := txid_current() || ' ' || extract(epoch FROM transaction_timestamp());
    BEGIN
        UPDATE instance_values SET value = renewed
        WHERE name = 'applications_version' AND value <> renewed;
        IF TG_TABLE_NAME <> 'applications' THEN
            UPDATE application_versions SET version = renewed
            WHERE application_id = coalesce(NEW.application_id, OLD.application_id)
                AND version <> renewed;
        ELSIF TG_OP = 'DELETE' THEN
            DELETE FROM application_versions WHERE application_id = OLD.id;
        ELSE
            INSERT INTO application_versions (application_id, version) VALUES (NEW.id, renewed)
            ON CONFLICT (application_id) DO UPDATE SET version = renewed;
        END IF;
        RETURN NULL;
    END $$";

fn sqlite_triggers() -> Vec<String> {
    let trigger = |table: &str, change: &str, condition: &str, statement: &str| {
        format!(
            "CREATE TRIGGER own_version_after_{table}_{change} AFTER {change} ON {table} \
             {condition} BEGIN {statement}; END"
        )
    };
    let renew = |id: &str| {
        format!(
            "UPDATE application_versions SET version = hex(randomblob(16)) \
             WHERE application_id = {id}"
        )
    };
    let begin = "INSERT INTO application_versions VALUES (NEW.id, hex(randomblob(16)))";
    let end = "DELETE FROM application_versions WHERE application_id = OLD.id";
    let mut triggers = vec![
        trigger("applications", "insert", "", begin),
        trigger("applications", "update", "", &renew("NEW.id")),
        trigger("applications", "delete", "", end),
    ];
    for (change, row) in [("insert", "NEW"), ("update", "NEW"), ("delete", "OLD")] {
        let renew = renew(&format!("{row}.application_id"));
        for table in ["signing_keys", "webhooks", "roles"] {
            triggers.push(trigger(table, change, "", &renew));
        }
        let is_cached = format!("WHEN {row}.organization_id IS NULL");
        triggers.push(trigger("connections", change, &is_cached, &renew));
    }
    triggers
}

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let database = manager.get_connection();
        manager.create_table(table()).await?;
        if manager.get_database_backend() == DbBackend::Postgres {
            // Or a running node could make an application that the first versions miss.
            database.execute_unprepared("LOCK TABLE applications IN SHARE MODE").await?;
            database.execute_unprepared(POSTGRES_FUNCTION).await?;
        } else {
            for trigger in sqlite_triggers() {
                database.execute_unprepared(&trigger).await?;
            }
        }
        database.execute_unprepared(FIRST_VERSIONS).await?;
        Ok(())
    }
}
