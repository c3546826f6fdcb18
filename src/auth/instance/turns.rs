//! Queues in this node's memory for work that must not all run at once.

use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

use moka::sync::Cache;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, SemaphorePermit};
use uuid::Uuid;

use crate::{
    auth::{Error, Result},
    mutex::locked,
};

const GATES: usize = 256;
/// One fewer than the failures that start a wait.
pub(in crate::auth) const PASSWORDS_IN_FLIGHT: usize = 4;
const LINES_KEPT_IDLE: Duration = Duration::from_secs(60);
const MAX_IMPORTS: usize = 8;
const MAX_IMPORTS_PER_APPLICATION: usize = 2;
const IMPORT_PATIENCE: Duration = Duration::from_secs(60);

/// A fixed set of semaphores for password guesses, picked by the first byte of a counter's digest.
pub(in crate::auth) struct Gates(Vec<Semaphore>);

impl Default for Gates {
    fn default() -> Self {
        Self((0..GATES).map(|_| Semaphore::new(PASSWORDS_IN_FLIGHT)).collect())
    }
}

impl Gates {
    pub async fn enter(&self, digest: &[u8]) -> Result<SemaphorePermit<'_>> {
        let gate = digest.first().and_then(|byte| self.0.get(usize::from(*byte)));
        gate.ok_or(Error::Busy)?.acquire().await.map_err(Error::internal)
    }
}

/// A semaphore for each name, for work that waits on another server. Sharing a gate with it would
/// make other applications wait too.
pub(in crate::auth) struct Lines(Cache<Vec<u8>, Arc<Semaphore>>);

impl Default for Lines {
    fn default() -> Self {
        Self(Cache::builder().time_to_idle(LINES_KEPT_IDLE).build())
    }
}

impl Lines {
    pub async fn enter(
        &self,
        name: &[u8],
        at_once: usize,
        patience: Duration,
    ) -> Option<OwnedSemaphorePermit> {
        let line = self.0.get_with_by_ref(name, || Arc::new(Semaphore::new(at_once)));
        tokio::time::timeout(patience, line.acquire_owned()).await.ok()?.ok()
    }
}

/// A JSON document is held in memory whole, so imports run one at a time.
pub(in crate::auth) struct ImportQueue {
    running: Semaphore,
    /// The application of each import that runs or waits.
    present: Mutex<Vec<Uuid>>,
}

pub(in crate::auth) struct ImportPlace<'a> {
    queue: &'a ImportQueue,
    application: Uuid,
    _running: Option<SemaphorePermit<'a>>,
}

impl Default for ImportQueue {
    fn default() -> Self {
        Self { running: Semaphore::new(1), present: Mutex::default() }
    }
}

fn too_many_imports() -> Error {
    Error::RateLimited { what: "imports at once", retry_after: IMPORT_PATIENCE.as_secs() }
}

impl ImportQueue {
    pub async fn wait(&self, application: Uuid) -> Result<ImportPlace<'_>> {
        let mut place = self.join(application)?;
        let turn = tokio::time::timeout(IMPORT_PATIENCE, self.running.acquire()).await;
        place._running = Some(turn.map_err(|_| too_many_imports())?.map_err(Error::internal)?);
        Ok(place)
    }

    fn join(&self, application: Uuid) -> Result<ImportPlace<'_>> {
        let mut present = locked(&self.present);
        let own = present.iter().filter(|other| **other == application).count();
        if present.len() >= MAX_IMPORTS || own >= MAX_IMPORTS_PER_APPLICATION {
            return Err(too_many_imports());
        }
        present.push(application);
        Ok(ImportPlace { queue: self, application, _running: None })
    }
}

impl Drop for ImportPlace<'_> {
    fn drop(&mut self) {
        let mut present = locked(&self.queue.present);
        if let Some(index) = present.iter().position(|other| *other == self.application) {
            present.swap_remove(index);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neither_one_application_nor_all_can_queue_imports_without_end() {
        let queue = ImportQueue::default();
        let join = |application| queue.join(Uuid::from_u128(application));
        let own = [join(0).unwrap(), join(0).unwrap()];
        assert!(join(0).is_err());
        let _others: Vec<_> = (1..=6).map(|application| join(application).unwrap()).collect();
        assert!(join(7).is_err());
        drop(own);
        assert!(join(0).is_ok() && join(7).is_ok());
    }
}
