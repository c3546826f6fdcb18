//! An application as requests see it, loaded with its keys.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder};
use tokio::sync::OnceCell;
use uuid::Uuid;

use super::{
    Instance, OPERATORS_HOME,
    connection::Connection,
    provider::HeldKey,
    roles::{self, Role},
    settings::Settings,
};
use crate::{
    auth::{Error, Result},
    clock::Timestamp,
    crypto::{DataKey, Digest, Secret, SigningKey, constant_time_eq},
    store::entities::{application, connection, role, signing_key, webhook},
};

pub(in crate::auth) const SIGNING_KEY_PURPOSE: &str = "signing key";
pub const DEFAULT_GRACE_SECONDS: u32 = 24 * 3600;
const MAX_GRACE_SECONDS: u32 = 30 * DEFAULT_GRACE_SECONDS;

pub struct Application {
    pub id: Uuid,
    pub slug: String,
    pub name: String,
    pub public_key: String,
    pub settings: Settings,
    pub logo_version: Option<String>,
    /// The application whose test environment this is.
    pub test_of: Option<Uuid>,
    pub created_at: Timestamp,
    /// The one that signs, the next one, and then those that are retiring, newest first.
    pub signing_keys: Vec<SigningKey>,
    pub roles: Vec<Role>,
    previous_secret_expires_at: Option<Timestamp>,
    pub(in crate::auth) key: DataKey,
    /// Loaded when first needed, which for most applications is never.
    pub(in crate::auth) provider_keys: OnceCell<Vec<HeldKey>>,
    /// Oldest first, with those that are off, and without organizations'.
    pub(in crate::auth) connections: Vec<Connection>,
    pub(in crate::auth) subscriptions: Vec<Subscription>,
    /// When the first of the rotated signing keys is withdrawn.
    pub(super) signing_keys_change_at: Option<Timestamp>,
    secret_digest: Digest,
    previous_secret_digest: Option<Digest>,
}

impl Application {
    /// Changes with the secret, and tells nothing about it.
    pub fn secret_version(&self) -> String {
        secret_version(&self.key, &self.secret_digest)
    }

    /// Set while the secret before the current one is still accepted.
    pub fn grace_ends_at(&self, now: Timestamp) -> Option<Timestamp> {
        self.previous_secret_expires_at.filter(|end| now < *end)
    }

    pub fn accepts_secret(&self, secret: &Secret, now: Timestamp) -> bool {
        let digest = secret_digest(&self.key, secret);
        let previous = self.grace_ends_at(now).and(self.previous_secret_digest.as_ref());
        constant_time_eq(&digest, &self.secret_digest)
            | previous.is_some_and(|old| constant_time_eq(&digest, old))
    }
}

pub(in crate::auth) fn secret_digest(key: &DataKey, secret: &Secret) -> Digest {
    key.digest("application secret", secret.expose().as_bytes())
}

pub(in crate::auth) fn secret_version(key: &DataKey, secret_digest: &[u8]) -> String {
    data_encoding::HEXLOWER.encode(&key.digest("secret version", secret_digest))
}

/// How long a secret that is replaced keeps working, if at all.
pub(in crate::auth) fn grace_period(seconds: u32) -> Result<Option<TimeDelta>> {
    if seconds > MAX_GRACE_SECONDS {
        return Err(Error::invalid(
            "grace_seconds",
            format!("must be from 0 to {MAX_GRACE_SECONDS}"),
        ));
    }
    Ok((seconds > 0).then(|| TimeDelta::seconds(seconds.into())))
}

/// What an enabled webhook wants.
pub(in crate::auth) struct Subscription {
    pub webhook_id: Uuid,
    pub events: Vec<String>,
}

impl Subscription {
    fn of(webhook: &webhook::Model) -> Self {
        Self { webhook_id: webhook.id, events: webhook.event_names() }
    }
}

impl webhook::Model {
    pub fn event_names(&self) -> Vec<String> {
        serde_json::from_str(&self.events).unwrap_or_default()
    }
}

impl Instance {
    pub(super) async fn load(&self, row: application::Model) -> Result<Application> {
        self.ensure_master_key_is(Some(&row.master_key_id))?;
        let key = self.master_key.unwrap_key(row.id, &row.wrapped_key)?;
        let rows = self.store.read(row.id);
        let mut signing_keys = Vec::new();
        let mut stored_keys =
            rows.all(signing_key::Entity::find().order_by_desc(signing_key::Column::Id)).await?;
        stored_keys.sort_by_key(|stored| (stored.expires_at.is_some(), stored.is_next));
        stored_keys.retain(|stored| stored.expires_at.is_none_or(|end| self.clock.now() < end));
        for stored in &stored_keys {
            let pkcs8 =
                key.open(SIGNING_KEY_PURPOSE, stored.id.as_bytes(), &stored.sealed_private_key)?;
            signing_keys.push(SigningKey::from_pkcs8(stored.id.to_string(), &pkcs8)?);
        }
        let webhooks =
            rows.all(webhook::Entity::find().filter(webhook::Column::Enabled.eq(true))).await?;
        let own = connection::Entity::find().filter(connection::Column::OrganizationId.is_null());
        let connections = rows.all(own.order_by_asc(connection::Column::Id)).await?;
        let connections = connections.into_iter().map(|row| Connection::open(&key, row));
        let settings = match row.id {
            OPERATORS_HOME => Settings::for_operators(&self.public_url, self.require_operator_mfa),
            _ => Settings::from_stored(&row.settings)?.on(&self.public_url),
        };
        Ok(Application {
            id: row.id,
            slug: row.slug,
            name: row.name,
            public_key: row.public_key,
            settings,
            logo_version: row.logo_version,
            test_of: row.test_of,
            created_at: row.created_at,
            signing_keys,
            roles: roles::with_built_in(
                row.id,
                row.created_at,
                rows.all(role::Entity::find()).await?,
            ),
            previous_secret_expires_at: row.previous_secret_expires_at,
            connections: connections.collect::<Result<_>>()?,
            key,
            provider_keys: OnceCell::new(),
            subscriptions: webhooks.iter().map(Subscription::of).collect(),
            signing_keys_change_at: stored_keys.iter().filter_map(|key| key.expires_at).min(),
            secret_digest: row.secret_digest,
            previous_secret_digest: row.previous_secret_digest,
        })
    }
}
