//! The handle through which a request reaches one application's data.

use std::{
    ops::Deref,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU8, Ordering},
    },
};

use sea_orm::EntityTrait;
use uuid::Uuid;

use super::{OPERATORS_HOME, application::Application, settings::Settings};
use crate::{
    auth::{BadCredential, Client, Error, Instance, PublicUrl, Result},
    clock::Timestamp,
    crypto::{DataKey, HashSlot, Secret},
    delivery::Queue,
    mutex::locked,
    store::{ApplicationRef, Extent, Reader, Transaction, entities::application},
};

/// Who is acting.
#[derive(Clone)]
pub enum Actor {
    /// Someone without the application's secret: a browser or an app.
    User,
    /// An OAuth client, which has no say in the application.
    Client,
    /// A user who manages an organization, and so may be acting on another.
    OrganizationAdmin,
    /// An organization's identity provider.
    Scim,
    Application,
    Operator {
        email: String,
        rank: Rank,
    },
    CommandLine,
    /// Keyward itself, without anyone asking.
    Server,
}

/// What an operator is to the application at hand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Viewer,
    Admin,
    Owner,
}

impl Actor {
    /// `None` for someone who has no say in the application.
    pub fn rank(&self) -> Option<Rank> {
        match self {
            Self::User | Self::Client | Self::OrganizationAdmin | Self::Scim => None,
            Self::Application | Self::Server => Some(Rank::Admin),
            Self::Operator { rank, .. } => Some(*rank),
            Self::CommandLine => Some(Rank::Owner),
        }
    }

    pub fn is_trusted(&self) -> bool {
        self.rank().is_some()
    }

    pub fn is_at_least(&self, rank: Rank) -> bool {
        self.rank() >= Some(rank)
    }
}

#[derive(Clone)]
pub struct Tenant {
    pub(in crate::auth) instance: Arc<Instance>,
    pub application: Arc<Application>,
    pub client: Client,
    pub actor: Actor,
}

impl Tenant {
    /// For routes that anyone may call, or that take a user's token.
    pub async fn public(
        instance: &Arc<Instance>,
        reference: ApplicationRef,
        client: Client,
    ) -> Result<Option<Self>> {
        let application =
            instance.application(reference).await?.filter(|found| found.id != OPERATORS_HOME);
        let instance = instance.clone();
        Ok(application.map(|application| Self {
            instance,
            application,
            client,
            actor: Actor::User,
        }))
    }

    /// For an application's backend.
    pub fn with_secret(self, secret: &Secret) -> Result<Self> {
        if !self.application.accepts_secret(secret, self.now()) {
            return Err(BadCredential::WrongSecret.into());
        }
        Ok(Self { actor: Actor::Application, ..self })
    }

    /// After a change to the application itself.
    pub(in crate::auth) async fn reloaded(&self) -> Result<Self> {
        self.instance.forget(&self.application);
        let application =
            self.instance.application(ApplicationRef::Id(self.application.id)).await?;
        Ok(Self { application: application.ok_or(Error::NotFound("application"))?, ..self.clone() })
    }

    pub fn is_operators_home(&self) -> bool {
        self.application.id == OPERATORS_HOME
    }

    pub fn is_test_environment(&self) -> bool {
        self.application.test_of.is_some()
    }

    pub fn settings(&self) -> &Settings {
        &self.application.settings
    }

    pub fn now(&self) -> Timestamp {
        self.instance.clock.now()
    }

    pub fn public_url(&self) -> &PublicUrl {
        &self.instance.public_url
    }

    pub fn scratch_file(&self) -> Result<std::fs::File> {
        self.instance.scratch_file()
    }

    pub(in crate::auth) fn key(&self) -> &DataKey {
        &self.application.key
    }

    pub(in crate::auth) fn new_id(&self) -> Uuid {
        self.instance.clock.new_id()
    }

    pub(in crate::auth) fn hash_slot(&self) -> Result<HashSlot<'_>> {
        self.instance.hash_pool.reserve(self.application.id).ok_or(Error::Busy)
    }

    pub(in crate::auth) fn read(&self) -> Reader<'_> {
        self.instance.store.read(self.application.id)
    }

    /// While the transaction is open, read through it: a second connection might never come.
    /// Whatever writes without the secret counts against the rate limits.
    pub(in crate::auth) async fn begin(&self) -> Result<Tx<'_>> {
        if !self.actor.is_trusted() {
            self.admit()?;
        }
        self.begin_with(Extent::FewRows).await
    }

    /// For signing out, which a flood must not prevent, and which each session can do only once.
    pub(in crate::auth) async fn begin_unmetered(&self) -> Result<Tx<'_>> {
        self.begin_with(Extent::FewRows).await
    }

    pub(in crate::auth) async fn begin_bulk(&self) -> Result<Tx<'_>> {
        self.begin_with(Extent::Bulk).await
    }

    async fn begin_with(&self, extent: Extent) -> Result<Tx<'_>> {
        let rows = self.instance.store.begin(self.application.id, extent).await?;
        Ok(Tx {
            tenant: self,
            rows,
            now: self.now(),
            queues: AtomicU8::new(0),
            events: Mutex::default(),
        })
    }
}

/// A transaction, with the tenant and the moment it belongs to.
pub(in crate::auth) struct Tx<'t> {
    pub tenant: &'t Tenant,
    pub now: Timestamp,
    /// The queues that got work, as bits.
    queues: AtomicU8,
    events: Mutex<Vec<&'static str>>,
    rows: Transaction,
}

impl Tx<'_> {
    pub async fn commit(self) -> Result<()> {
        self.rows.commit().await?;
        for event in self.events.into_inner().unwrap_or_else(PoisonError::into_inner) {
            self.tenant.instance.event_counts.get_or_create(&[("type", event)]).inc();
        }
        for queue in Queue::ALL {
            if self.queues.load(Ordering::Relaxed) & queue as u8 != 0 {
                self.tenant.instance.outbox.wake(queue);
            }
        }
        Ok(())
    }

    /// Makes changes to what an application has take turns.
    pub async fn lock_application(&self) -> Result<application::Model> {
        let row = self.lock_for_change(application::Entity::find()).await?;
        row.ok_or(Error::NotFound("application"))
    }

    /// Has the event counted at commit.
    pub fn count_event(&self, event: &'static str) {
        locked(&self.events).push(event);
    }

    /// Has the queue's worker woken at commit.
    pub fn wake(&self, queue: Queue) {
        self.queues.fetch_or(queue as u8, Ordering::Relaxed);
    }

    /// For an operator's action that changes both an application and the operators' own.
    pub fn continue_as(self, tenant: &Tenant) -> Tx<'_> {
        Tx {
            tenant,
            now: self.now,
            queues: self.queues,
            events: self.events,
            rows: self.rows.continue_in(tenant.application.id),
        }
    }

    /// Refuses the request but keeps what was written: a counted failure, a spent challenge.
    pub async fn refuse<T>(self, error: Error) -> Result<T> {
        self.commit().await?;
        Err(error)
    }
}

impl Deref for Tx<'_> {
    type Target = Transaction;

    fn deref(&self) -> &Transaction {
        &self.rows
    }
}
