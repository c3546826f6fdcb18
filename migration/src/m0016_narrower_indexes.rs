//! Replaces two indexes that made a query read or sort far more rows than it wanted.

use sea_orm_migration::prelude::*;

const STATEMENTS: [&str; 4] = [
    // With the logouts that are not due in it, ending one session read those of all the others.
    "DROP INDEX all_logouts_by_next_attempt_at",
    "CREATE INDEX all_logouts_by_next_attempt_at ON logouts (next_attempt_at) \
     WHERE next_attempt_at IS NOT NULL",
    // Without the id, a page of users who have no factor sorted all of them.
    "DROP INDEX users_by_factors",
    "CREATE INDEX users_by_factors_id ON users (application_id, factors, id)",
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
