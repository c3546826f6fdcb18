//! A database that hangs must look like one that is down.

use std::time::Duration;

use super::{Error, Result};

/// How long a request waits for a connection or a lock before it is answered with 503.
pub(super) const PATIENCE: Duration = Duration::from_secs(5);
/// Longer than those waits, whose errors say more.
pub(super) const DEADLINE: Duration = Duration::from_secs(8);

pub(super) trait InTime<T, E: Into<Error>>: Future<Output = Result<T, E>> + Sized {
    async fn in_time(self) -> Result<T> {
        let outcome = tokio::time::timeout(DEADLINE, self).await;
        outcome.map_err(|_| Error::failed("it did not answer in time"))?.map_err(Into::into)
    }
}

impl<T, E: Into<Error>, F: Future<Output = Result<T, E>>> InTime<T, E> for F {}
