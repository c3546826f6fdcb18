//! A client who hangs up must not stop a request halfway, say between a guess and its count.

use std::{
    pin::Pin,
    task::{Context, Poll, ready},
};

use futures_util::{FutureExt, future::BoxFuture};
use tokio::runtime::Handle;
use tokio_util::task::TaskTracker;

/// Runs in the connection's task, which is cheaper than in one of its own, and moves to one of its
/// own only if it is dropped unfinished.
pub struct Uninterrupted<'a, T: Send + 'static> {
    work: Option<BoxFuture<'static, T>>,
    tasks: &'a TaskTracker,
}

impl<'a, T: Send> Uninterrupted<'a, T> {
    pub fn new(work: impl Future<Output = T> + Send + 'static, tasks: &'a TaskTracker) -> Self {
        Self { work: Some(work.boxed()), tasks }
    }
}

impl<T: Send> Future for Uninterrupted<'_, T> {
    type Output = T;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T> {
        let Some(work) = &mut self.work else { return Poll::Pending };
        let outcome = ready!(work.poll_unpin(context));
        self.work = None;
        Poll::Ready(outcome)
    }
}

impl<T: Send> Drop for Uninterrupted<'_, T> {
    fn drop(&mut self) {
        if let Some(work) = self.work.take()
            && let Ok(runtime) = Handle::try_current()
        {
            self.tasks.spawn_on(work, &runtime);
        }
    }
}
