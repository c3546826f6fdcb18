//! Connections that read what is committed. In WAL mode they never wait for the writer.

use std::{
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard},
};

use tokio::sync::Semaphore;

use super::{closed, connection::Connection, off_thread};
use crate::{
    mutex::locked,
    store::{
        Error, Result,
        deadline::{InTime, PATIENCE},
        row::Decode,
        statement::Statement,
    },
};

const SCANS_AT_ONCE: usize = 4;

pub struct Readers {
    path: PathBuf,
    /// None is held across an await, so there are at most as many as threads that read at once.
    /// Unset once closed.
    idle: Mutex<Option<Vec<Connection>>>,
    scans: Arc<Semaphore>,
}

impl Readers {
    pub fn new(path: PathBuf) -> Arc<Self> {
        Arc::new(Self {
            path,
            idle: Some(Vec::new()).into(),
            scans: Semaphore::new(SCANS_AT_ONCE).into(),
        })
    }

    fn idle(&self) -> MutexGuard<'_, Option<Vec<Connection>>> {
        locked(&self.idle)
    }

    fn take(&self) -> Result<Connection> {
        let idle = self.idle().as_mut().ok_or_else(closed)?.pop();
        idle.map_or_else(|| Connection::open(&self.path, PATIENCE, "PRAGMA query_only = on"), Ok)
    }

    fn read<T>(&self, statement: &Statement, decode: Decode<T>) -> Result<Vec<T>> {
        let connection = self.take()?;
        let rows = connection.rows(statement, decode);
        self.idle().as_mut().ok_or_else(closed)?.push(connection);
        rows
    }

    pub async fn look_up<T>(&self, statement: Statement, decode: Decode<T>) -> Result<Vec<T>> {
        // Nothing here waits, so a long loop of lookups would otherwise never yield its thread.
        tokio::task::coop::consume_budget().await;
        self.read(&statement, decode)
    }

    pub async fn scan<T: Send + 'static>(
        self: &Arc<Self>,
        statement: Statement,
        decode: Decode<T>,
    ) -> Result<Vec<T>> {
        let readers = self.clone();
        self.in_turn(move || readers.read(&statement, decode)).in_time().await
    }

    async fn in_turn<T: Send + 'static>(
        &self,
        scan: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let turn = self.scans.clone().acquire_owned().await.map_err(Error::failed)?;
        off_thread(move || (scan(), turn).0).await
    }

    pub fn snapshot(self: &Arc<Self>) -> Result<Snapshot> {
        let connection = self.take()?;
        connection.control("BEGIN")?;
        Ok(Snapshot { readers: self.clone(), connection: Mutex::new(connection).into() })
    }

    pub fn close(&self) {
        self.idle().take();
    }
}

/// A connection of its own, which sees the moment of its first read until it is dropped.
pub struct Snapshot {
    readers: Arc<Readers>,
    connection: Arc<Mutex<Connection>>,
}

impl Snapshot {
    pub async fn scan<T: Send + 'static>(
        &self,
        statement: Statement,
        decode: Decode<T>,
    ) -> Result<Vec<T>> {
        let connection = self.connection.clone();
        let scan = move || connection.lock().map_err(Error::failed)?.rows(&statement, decode);
        self.readers.in_turn(scan).in_time().await
    }
}
