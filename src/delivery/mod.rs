//! Hands queued messages to the outside world. Any number of nodes may do so from one database.
//!
//! Each kind of message is a channel, which knows how to try one and when to try it again. The
//! dispatcher decides whose turn it is.

mod dispatcher;
mod failure;
mod logout;
pub mod mail;
pub mod outbound;
pub mod sms;
mod turns;
pub mod webhook;
mod worker;

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard},
};

use tokio::sync::Notify;
use uuid::Uuid;
pub use worker::Worker;

use self::outbound::Outbound;
use crate::{
    clock::{Clock, Timestamp},
    crypto::{DataKey, MasterKey},
    mutex::locked,
    store::{ApplicationRef, Store},
};

/// The values are bits, so that a transaction can note in one number which queues it has added to.
#[derive(Clone, Copy)]
pub enum Queue {
    Mail = 1,
    Webhooks = 2,
    Logouts = 4,
    Sms = 8,
}

impl Queue {
    pub const ALL: [Self; 4] = [Self::Mail, Self::Webhooks, Self::Logouts, Self::Sms];
}

/// What the worker shares with the rest of the process.
pub struct Outbox {
    store: Store,
    master_key: Arc<MasterKey>,
    clock: Clock,
    pub outbound: Arc<Outbound>,
    mail: Notify,
    webhooks: Notify,
    logouts: Notify,
    sms: Notify,
    /// Lanes whose other end asked this node for a rest, and until when.
    resting: Mutex<HashMap<Uuid, Timestamp>>,
}

impl Outbox {
    pub fn new(store: Store, master_key: Arc<MasterKey>, clock: Clock, outbound: Outbound) -> Self {
        Self {
            store,
            master_key,
            clock,
            outbound: Arc::new(outbound),
            mail: Notify::new(),
            webhooks: Notify::new(),
            logouts: Notify::new(),
            sms: Notify::new(),
            resting: Mutex::default(),
        }
    }

    fn resting(&self) -> MutexGuard<'_, HashMap<Uuid, Timestamp>> {
        locked(&self.resting)
    }

    fn resting_lanes(&self) -> Vec<Uuid> {
        let (mut resting, now) = (self.resting(), self.clock.now());
        resting.retain(|_, until| now < *until);
        resting.keys().copied().collect()
    }

    pub fn end_rest(&self, webhook: Uuid) {
        self.resting().remove(&webhook);
    }

    fn bell(&self, queue: Queue) -> &Notify {
        match queue {
            Queue::Mail => &self.mail,
            Queue::Webhooks => &self.webhooks,
            Queue::Logouts => &self.logouts,
            Queue::Sms => &self.sms,
        }
    }

    /// Tells this process's worker not to wait for its next poll.
    pub fn wake(&self, queue: Queue) {
        self.bell(queue).notify_waiters();
    }

    /// The error is for a tenant to read, so it says nothing of the database.
    async fn key_of(&self, application: Uuid) -> Result<DataKey, String> {
        let row = self.store.find_application(&ApplicationRef::Id(application)).await;
        let row = row.map_err(|_| UNAVAILABLE)?.ok_or("its application is gone")?;
        self.master_key.unwrap_key(row.id, &row.wrapped_key).map_err(|error| error.to_string())
    }
}

const UNAVAILABLE: &str = "the database is unavailable";

/// Another server's words, fit for a log.
pub fn tidy(text: &str) -> String {
    text.chars().filter(|c| !c.is_control()).take(300).collect()
}
