//! A database that hangs must look like one that is down.

use std::time::Duration;

use sea_orm::DbErr;

/// Longer than the waits for a connection and for a lock, whose errors say more.
const DEADLINE: Duration = Duration::from_secs(8);

pub(super) trait InTime<T>: Future<Output = Result<T, DbErr>> + Sized {
    async fn in_time(self) -> Result<T, DbErr> {
        let outcome = tokio::time::timeout(DEADLINE, self).await;
        outcome.unwrap_or_else(|_| Err(DbErr::Custom("it did not answer in time".into())))
    }
}

impl<T, F: Future<Output = Result<T, DbErr>>> InTime<T> for F {}
