//! SQLite: one writer whose transactions share commits, and a pool of readers.
//!
//! sea-orm's own driver gives each connection a thread and sends every statement there and back,
//! which costs many times what a lookup does. sea-orm writes the SQL and the migrations.

mod connection;
pub mod file;
mod migration;
mod planner;
mod readers;
mod settlement;
mod writer;
#[cfg(test)]
mod writer_tests;

pub(super) use migration::migrate;
pub(super) use planner::describe_indexes;
pub(super) use readers::{Readers, Snapshot};
pub use settlement::settled;
pub(super) use writer::{Turn, Writer};

use super::{Error, Result};

fn closed() -> Error {
    Error::failed("it is closed")
}

async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(Error::failed)?
}
