//! Runs password hashes off the async threads, a bounded number at a time.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use tokio::sync::Semaphore;
use uuid::Uuid;

use super::{
    CryptoError, ForeignHash, HashScheme, PasswordCheck, Secret, hash_threads::HashThreads,
};

pub struct HashPool {
    scheme: HashScheme,
    threads: HashThreads,
    /// One more than there are threads, so that none idles between two hashes.
    front_length: usize,
    queue_length: usize,
    queue: Mutex<Queue>,
}

#[derive(Default)]
struct Queue {
    taken: usize,
    lanes: HashMap<Uuid, Lane>,
}

/// One application's places. Only a few of them wait for a thread at a time, so applications take
/// turns however many hashes each has queued.
struct Lane {
    taken: usize,
    front: Arc<Semaphore>,
}

/// A place in the queue. It is taken before a guess is counted, so being turned away costs no try.
pub struct HashSlot<'a> {
    pool: &'a HashPool,
    application: Uuid,
    front: Arc<Semaphore>,
}

impl HashPool {
    pub fn new(
        scheme: HashScheme,
        threads: usize,
        queue_length: usize,
    ) -> Result<Self, CryptoError> {
        let (front_length, threads) = (threads + 1, HashThreads::start(threads)?);
        Ok(Self { scheme, threads, front_length, queue_length, queue: Mutex::default() })
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn queued(&self) -> usize {
        self.queue().taken
    }

    /// `None` once the application holds as many places as are free, which leaves room for others.
    pub fn reserve(&self, application: Uuid) -> Option<HashSlot<'_>> {
        let mut queue = self.queue();
        let held = queue.lanes.get(&application).map_or(0, |lane| lane.taken);
        if queue.taken + held >= self.queue_length {
            return None;
        }
        queue.taken += 1;
        let empty = || Lane { taken: 0, front: Arc::new(Semaphore::new(self.front_length)) };
        let lane = queue.lanes.entry(application).or_insert_with(empty);
        lane.taken += 1;
        Some(HashSlot { pool: self, application, front: lane.front.clone() })
    }
}

impl Drop for HashSlot<'_> {
    fn drop(&mut self) {
        let mut queue = self.pool.queue();
        queue.taken -= 1;
        match queue.lanes.get_mut(&self.application) {
            Some(lane) if lane.taken > 1 => lane.taken -= 1,
            _ => drop(queue.lanes.remove(&self.application)),
        }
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

    /// Which of another system's `hashes` is of `code`. Each takes its own turn at a thread.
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
        let _turn = self.front.acquire().await.map_err(|_| CryptoError("queue a password hash"))?;
        let scheme = self.pool.scheme;
        self.pool.threads.run(move || work(scheme)).await?
    }
}
