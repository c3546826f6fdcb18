//! Runs password hashes off the async threads, a bounded number at a time.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard},
};

use tokio::sync::Semaphore;
use uuid::Uuid;

use super::{
    CryptoError, ForeignHash, HashScheme, PasswordCheck, Secret, hash_threads::HashThreads,
};
use crate::mutex::locked;

pub struct HashPool {
    scheme: HashScheme,
    threads: HashThreads,
    /// Imported hashes can take seconds each, so they have threads of their own.
    imported_threads: HashThreads,
    /// One fewer than those, so that no application holds them all.
    imported_at_once: usize,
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
    fronts: Arc<Fronts>,
}

struct Fronts {
    own: Semaphore,
    imported: Semaphore,
}

/// A place in the queue. It is taken before a guess is counted, so being turned away costs no try.
pub struct HashSlot<'a> {
    pool: &'a HashPool,
    application: Uuid,
    fronts: Arc<Fronts>,
}

impl HashPool {
    pub fn new(
        scheme: HashScheme,
        threads: usize,
        queue_length: usize,
    ) -> Result<Self, CryptoError> {
        let imported_threads = threads.max(2);
        Ok(Self {
            scheme,
            threads: HashThreads::start(threads)?,
            imported_threads: HashThreads::start(imported_threads)?,
            imported_at_once: imported_threads - 1,
            front_length: threads + 1,
            queue_length,
            queue: Mutex::default(),
        })
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        locked(&self.queue)
    }

    pub fn scheme(&self) -> HashScheme {
        self.scheme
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
        let empty = || {
            let own = Semaphore::new(self.front_length);
            let imported = Semaphore::new(self.imported_at_once);
            Lane { taken: 0, fronts: Arc::new(Fronts { own, imported }) }
        };
        let lane = queue.lanes.entry(application).or_insert_with(empty);
        lane.taken += 1;
        Some(HashSlot { pool: self, application, fronts: lane.fronts.clone() })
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
        self.run(Cost::Own, move |scheme| scheme.hash(&password)).await
    }

    pub async fn check(
        &self,
        password: &Secret,
        stored: Option<String>,
    ) -> Result<PasswordCheck, CryptoError> {
        let password = password.clone();
        let is_own = stored.as_deref().is_none_or(|stored| self.pool.scheme.made(stored));
        let cost = if is_own { Cost::Own } else { Cost::Imported };
        self.run(cost, move |scheme| scheme.check(&password, stored.as_deref())).await
    }

    /// Which of another system's `hashes` is of `code`. Each takes its own turn at a thread.
    pub async fn find(
        &self,
        code: &Secret,
        hashes: &[String],
    ) -> Result<Option<String>, CryptoError> {
        for hash in hashes {
            let code = code.clone();
            let stored = ForeignHash::parse(hash);
            let matches = move |_| Ok(stored.is_ok_and(|stored| stored.matches(code.expose())));
            if self.run(Cost::Imported, matches).await? {
                return Ok(Some(hash.clone()));
            }
        }
        Ok(None)
    }

    async fn run<T: Send + 'static>(
        &self,
        cost: Cost,
        work: impl FnOnce(HashScheme) -> Result<T, CryptoError> + Send + 'static,
    ) -> Result<T, CryptoError> {
        let (front, threads) = match cost {
            Cost::Own => (&self.fronts.own, &self.pool.threads),
            Cost::Imported => (&self.fronts.imported, &self.pool.imported_threads),
        };
        let _turn = front.acquire().await.map_err(|_| CryptoError("queue a password hash"))?;
        let scheme = self.pool.scheme;
        threads.run(move || work(scheme)).await?
    }
}

/// Who chose how long a hash takes.
#[derive(Clone, Copy)]
enum Cost {
    Own,
    Imported,
}

#[cfg(test)]
mod tests {
    use futures_util::{FutureExt, future::join_all};

    use super::*;

    #[tokio::test]
    async fn one_applications_imported_hashes_hold_up_nobody_else() {
        let pool = HashPool::new(HashScheme::Bcrypt { cost: 4 }, 2, 100).unwrap();
        let endless = Arc::new(std::sync::RwLock::new(()));
        let (release, released) = std::sync::mpsc::channel::<()>();
        let (held, is_held) = std::sync::mpsc::channel();
        let holder = endless.clone();
        std::thread::spawn(move || {
            let _guard = holder.write();
            held.send(()).unwrap();
            released.recv().ok();
        });
        is_held.recv().unwrap();

        let greedy = pool.reserve(Uuid::from_u128(1)).unwrap();
        let mut slow = join_all((0..10).map(|_| {
            let endless = endless.clone();
            greedy.run(Cost::Imported, move |_| Ok(endless.read().is_ok()))
        }));
        assert!((&mut slow).now_or_never().is_none());
        let other = pool.reserve(Uuid::from_u128(2)).unwrap();
        for cost in [Cost::Own, Cost::Imported] {
            other.run(cost, |_| Ok(())).await.unwrap();
        }
        drop(release);
        assert!(slow.await.iter().all(Result::is_ok));
    }
}
