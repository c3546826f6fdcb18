//! The threads that hash passwords, at a lower priority than those that answer requests.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, Mutex, mpsc},
    thread,
};

use tokio::sync::oneshot;

use super::CryptoError;

type Job = Box<dyn FnOnce() + Send>;

/// They take jobs in order, and end when this is dropped.
pub struct HashThreads(mpsc::Sender<Job>);

impl HashThreads {
    pub fn start(count: usize) -> Result<Self, CryptoError> {
        let (sender, jobs) = mpsc::channel::<Job>();
        let jobs = Arc::new(Mutex::new(jobs));
        for _ in 0..count {
            let jobs = jobs.clone();
            let next = move || jobs.lock().ok()?.recv().ok();
            let work = move || {
                give_way_to_requests();
                while let Some(job) = next() {
                    drop(catch_unwind(AssertUnwindSafe(job)));
                }
            };
            let thread = thread::Builder::new().name("password hash".to_owned()).spawn(work);
            thread.map_err(|_| CryptoError("start a thread for password hashes"))?;
        }
        Ok(Self(sender))
    }

    pub async fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, CryptoError> {
        let failed = || CryptoError("run a password hash");
        let (done, outcome) = oneshot::channel();
        self.0.send(Box::new(move || drop(done.send(job())))).map_err(|_| failed())?;
        outcome.await.map_err(|_| failed())
    }
}

/// Only on Linux is a priority the thread's and not the whole process's. On a core that requests
/// would fill, hashes keep about a quarter.
fn give_way_to_requests() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(5);
}
