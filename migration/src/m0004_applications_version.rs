//! A value that differs after every change to an application, its keys or its webhooks.
//! Triggers renew it, so it also shows changes made in SQL or by a node of an earlier version.
//!
//! It is no counter, which a restored backup could repeat for other contents.

use sea_orm_migration::{prelude::*, sea_orm::DbBackend};

const TABLES: [&str; 3] = ["applications", "signing_keys", "webhooks"];
const CHANGES: [&str; 3] = ["insert", "update", "delete"];

const FIRST_VERSION: &str = "INSERT INTO instance_values (name, value) \
    VALUES ('applications_version', CAST(CURRENT_TIMESTAMP AS text))";

const POSTGRES_FUNCTION: &str = "
    CREATE FUNCTION renew_applications_version() RETURNS trigger
    LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
    DECLARE
        renewed text := txid_current() || ' ' || extract(epoch FROM transaction_timestamp());
    BEGIN
        UPDATE instance_values SET value = renewed
        WHERE name = 'applications_version' AND value <> renewed;
        RETURN NULL;
    END $$";

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let database = manager.get_connection();
        let is_postgres = manager.get_database_backend() == DbBackend::Postgres;
        database.execute_unprepared(FIRST_VERSION).await?;
        if is_postgres {
            database.execute_unprepared(POSTGRES_FUNCTION).await?;
        }
        for (table, change) in
            TABLES.into_iter().flat_map(|table| CHANGES.map(|change| (table, change)))
        {
            let when = format!("version_after_{table}_{change} AFTER {change} ON {table}");
            let trigger = if is_postgres {
                // Deferred, so that the shared row is the last lock taken and cannot deadlock.
                format!(
                    "CREATE CONSTRAINT TRIGGER {when} DEFERRABLE INITIALLY DEFERRED \
                     FOR EACH ROW EXECUTE FUNCTION renew_applications_version()"
                )
            } else {
                format!(
                    "CREATE TRIGGER {when} BEGIN UPDATE instance_values \
                     SET value = hex(randomblob(16)) WHERE name = 'applications_version'; END"
                )
            };
            database.execute_unprepared(&trigger).await?;
        }
        Ok(())
    }
}
