//! Holds a request's answer back until all that the request has seen is durable.
//!
//! A transaction that gives up has still read its group's changes. If their commit then fails, its
//! refusal could tell of an account that never existed, or of a guess that was never counted.

use std::cell::RefCell;

use tokio::sync::oneshot;

use crate::store::{Error, Result, deadline::InTime};

type Outcome = oneshot::Receiver<Result<()>>;

tokio::task_local! {
    static COMMITS: RefCell<Vec<Outcome>>;
}

/// The answer of `work`, which must not be given if a commit that it took part in or read from failed.
pub async fn settled<T>(work: impl Future<Output = T>) -> (T, Result<()>) {
    let work = async { (work.await, COMMITS.with(RefCell::take)) };
    let (answer, commits) = COMMITS.scope(RefCell::default(), work).await;
    for outcome in commits {
        if let Err(cause) = wait_for(outcome).await {
            return (answer, Err(cause));
        }
    }
    (answer, Ok(()))
}

pub(super) async fn wait_for(outcome: Outcome) -> Result<()> {
    async { outcome.await.map_err(Error::failed)? }.in_time().await
}

/// Where to tell the current request of a commit's outcome.
pub(super) fn listener() -> oneshot::Sender<Result<()>> {
    let (listener, outcome) = oneshot::channel();
    let _ = COMMITS.try_with(|commits| commits.borrow_mut().push(outcome));
    listener
}
