//! The handle through which a request reaches one application's data.

use std::{
    ops::Deref,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use uuid::Uuid;

use super::{
    Client, Error, Instance, PublicUrl, Result, applications::Application, settings::Settings,
};
use crate::{
    clock::Timestamp,
    crypto::{DataKey, HashSlot, Secret},
    store::{ApplicationRef, Reader, Transaction},
};

/// Who is acting, for the audit log.
#[derive(Clone)]
pub enum Actor {
    /// Someone without the application's secret: a browser or an app.
    User,
    Application,
    CommandLine,
}

#[derive(Clone)]
pub struct Tenant {
    pub(super) instance: Arc<Instance>,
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
        let application = instance.application(reference).await?;
        let (instance, actor) = (instance.clone(), Actor::User);
        Ok(application.map(|application| Self { instance, application, client, actor }))
    }

    /// For an application's backend.
    pub fn with_secret(self, secret: &Secret) -> Result<Self> {
        if !self.application.accepts_secret(secret) {
            return Err(Error::Unauthorized(
                "X-Application-Secret is not this application's secret",
            ));
        }
        Ok(Self { actor: Actor::Application, ..self })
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

    /// `{public_url}/apps/{slug}`: the issuer of tokens and the root of built-in pages.
    pub fn base_url(&self) -> String {
        format!("{}/apps/{}", self.instance.public_url, self.application.slug)
    }

    pub(super) fn key(&self) -> &DataKey {
        &self.application.key
    }

    pub(super) fn new_id(&self) -> Uuid {
        self.instance.clock.new_id()
    }

    pub(super) fn hash_slot(&self) -> Result<HashSlot<'_>> {
        self.instance.hash_pool.reserve().ok_or(Error::Busy)
    }

    pub(super) fn read(&self) -> Reader<'_> {
        self.instance.store.read(self.application.id)
    }

    /// While the transaction is open, read through it: a second connection might never come.
    pub(super) async fn begin(&self) -> Result<Tx<'_>> {
        let rows = self.instance.store.begin(self.application.id).await?;
        Ok(Tx { tenant: self, rows, now: self.now(), queued_mail: AtomicBool::new(false) })
    }
}

/// A transaction, with the tenant and the moment it belongs to.
pub(super) struct Tx<'t> {
    pub tenant: &'t Tenant,
    pub now: Timestamp,
    pub queued_mail: AtomicBool,
    rows: Transaction,
}

impl Tx<'_> {
    pub async fn commit(self) -> Result<()> {
        self.rows.commit().await?;
        if self.queued_mail.load(Ordering::Relaxed) {
            self.tenant.instance.mail_queued.notify_one();
        }
        Ok(())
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
