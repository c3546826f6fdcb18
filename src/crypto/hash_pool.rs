//! Runs password hashes off the async threads, a bounded number at a time.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::{CryptoError, ForeignHash, HashScheme, PasswordCheck, Secret};

pub struct HashPool {
    scheme: HashScheme,
    workers: Arc<Semaphore>,
    queue: Arc<Semaphore>,
}

/// A place in the queue. It is taken before a guess is counted, so being turned away costs no try.
pub struct HashSlot<'a> {
    pool: &'a HashPool,
    _place: OwnedSemaphorePermit,
}

impl HashPool {
    pub fn new(scheme: HashScheme, workers: usize, queue_length: usize) -> Self {
        let (workers, queue) = (Semaphore::new(workers), Semaphore::new(queue_length));
        Self { scheme, workers: Arc::new(workers), queue: Arc::new(queue) }
    }

    /// `None` when the queue is full.
    pub fn reserve(&self) -> Option<HashSlot<'_>> {
        let place = self.queue.clone().try_acquire_owned().ok()?;
        Some(HashSlot { pool: self, _place: place })
    }
}

impl HashSlot<'_> {
    pub async fn hash(&self, password: &Secret) -> Result<String, CryptoError> {
        let password = password.clone();
        self.run(move |scheme| scheme.hash(&password)).await
    }

    pub async fn check(
        &self,
        password: &Secret,
        stored: Option<String>,
    ) -> Result<PasswordCheck, CryptoError> {
        let password = password.clone();
        self.run(move |scheme| scheme.check(&password, stored.as_deref())).await
    }

    /// Which of another system's `hashes` is of `code`. Each takes its own turn at a worker.
    pub async fn find(
        &self,
        code: &Secret,
        hashes: &[String],
    ) -> Result<Option<String>, CryptoError> {
        for hash in hashes {
            let (code, stored) = (code.clone(), ForeignHash::parse(hash));
            if self
                .run(move |_| {
                    Ok(stored.is_ok_and(|stored| stored.matches(code.expose().as_bytes())))
                })
                .await?
            {
                return Ok(Some(hash.clone()));
            }
        }
        Ok(None)
    }

    async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(HashScheme) -> Result<T, CryptoError> + Send + 'static,
    ) -> Result<T, CryptoError> {
        let failed = || CryptoError("run a password hash");
        let worker = self.pool.workers.clone().acquire_owned().await.map_err(|_| failed())?;
        let scheme = self.pool.scheme;
        let task = tokio::task::spawn_blocking(move || {
            let _worker = worker;
            work(scheme)
        });
        task.await.map_err(|_| failed())?
    }
}
