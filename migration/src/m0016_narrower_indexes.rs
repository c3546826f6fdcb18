//! Indexes for queries that would read or sort far more rows than they want.

use sea_orm_migration::prelude::*;

const STATEMENTS: [&str; 8] = [
    // With the logouts that are not due in it, ending one session read those of all the others.
    "DROP INDEX all_logouts_by_next_attempt_at",
    "CREATE INDEX all_logouts_by_next_attempt_at ON logouts (next_attempt_at) \
     WHERE next_attempt_at IS NOT NULL",
    // Without the id, a page of users who have no factor sorted all of them.
    "DROP INDEX users_by_factors",
    "CREATE INDEX users_by_factors_id ON users (application_id, factors, id)",
    // Each holds only the users whom a filter is after.
    "CREATE INDEX few_users_disabled ON users (application_id, id) WHERE disabled",
    "CREATE INDEX few_users_unverified ON users (application_id, id) \
     WHERE NOT email_verified AND email IS NOT NULL",
    "CREATE INDEX few_users_anonymous ON users (application_id, id) \
     WHERE anonymous_seen_at IS NOT NULL",
    "CREATE INDEX few_users_with_factors ON users (application_id, id) WHERE factors <> '[]'",
];

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for statement in STATEMENTS {
            manager.get_connection().execute_unprepared(statement).await?;
        }
        Ok(())
    }
}
