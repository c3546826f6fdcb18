//! Hands queued messages to the outside world, with retries.

mod mail;
mod mail_transport;
mod mail_worker;
mod target_guard;
mod webhook;
mod webhook_worker;

use std::{sync::Arc, time::Duration};

pub use mail::Mail;
pub use mail_transport::MailTransport;
pub use mail_worker::MailWorker;
pub use target_guard::leads_to_private_address;
use tokio::sync::Notify;
use tokio_util::sync::CancellationToken;
use uuid::Uuid;
pub use webhook::{new_webhook_secret, root_cause};
pub use webhook_worker::WebhookWorker;

use crate::{
    clock::Clock,
    crypto::{DataKey, MasterKey},
    store::{ApplicationRef, Store},
};

/// How often to look for retries and for what other processes queued.
const POLL: Duration = Duration::from_secs(1);

#[derive(Clone, Copy)]
pub enum Queue {
    Mail = 1,
    Webhooks = 2,
}

/// What the workers share with the rest of the process.
#[derive(Clone)]
pub struct Outbox {
    store: Store,
    master_key: Arc<MasterKey>,
    clock: Clock,
    mail: Arc<Notify>,
    webhooks: Arc<Notify>,
}

impl Outbox {
    pub fn new(store: Store, master_key: Arc<MasterKey>, clock: Clock) -> Self {
        Self { store, master_key, clock, mail: Arc::default(), webhooks: Arc::default() }
    }

    fn bell(&self, queue: Queue) -> &Notify {
        match queue {
            Queue::Mail => &self.mail,
            Queue::Webhooks => &self.webhooks,
        }
    }

    /// Tells this process's worker not to wait for its next poll.
    pub fn wake(&self, queue: Queue) {
        self.bell(queue).notify_one();
    }

    async fn rest(&self, queue: Queue, stop: &CancellationToken) {
        stop.run_until_cancelled(tokio::time::timeout(POLL, self.bell(queue).notified())).await;
    }

    async fn key_of(&self, application: Uuid) -> Result<DataKey, String> {
        let row = self.store.find_application(&ApplicationRef::Id(application)).await;
        let row = row.map_err(|error| error.to_string())?.ok_or("its application is gone")?;
        self.master_key.unwrap_key(row.id, &row.wrapped_key).map_err(|error| error.to_string())
    }
}
