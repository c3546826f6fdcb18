//! A connection as requests see it: an outside provider or a directory, with its secret.

mod of_organizations;
mod provider;
mod settings;

use std::time::Duration;

pub use of_organizations::{name_for, organization_named_by};
pub use provider::Provider;
pub use settings::Settings;
pub(in crate::auth) use settings::{ANY_TENANT, TENANT_GROUPS, is_safe_to_call, search_filter};
use tokio::sync::OwnedSemaphorePermit;
use uuid::Uuid;

use super::application::Application;
use crate::{
    auth::{Error, Result, Tenant},
    clock::Timestamp,
    crypto::{DataKey, Secret},
    delivery::tidy,
    method::Method,
    store::entities::connection::Model,
};

const SECRET_PURPOSE: &str = "connection secret";
/// Before a connection's name, below the issuer.
pub const CALLBACK_PATH: &str = "/callback/";
const CALLS_AT_ONCE: usize = 64;
const WAIT_FOR_A_TURN: Duration = Duration::from_secs(3);

#[derive(Clone)]
pub struct Connection {
    pub id: Uuid,
    /// Unset for one of the application's own.
    pub organization_id: Option<Uuid>,
    pub name: String,
    pub provider: Provider,
    pub settings: Settings,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
    pub(in crate::auth) secret: Option<Secret>,
}

impl Connection {
    pub(in crate::auth) fn open(key: &DataKey, row: Model) -> Result<Self> {
        let open =
            |sealed: Vec<u8>| key.open_json::<String>(SECRET_PURPOSE, row.id.as_bytes(), &sealed);
        Ok(Self {
            id: row.id,
            organization_id: row.organization_id,
            name: row.name,
            provider: Provider::named(&row.provider)
                .ok_or_else(|| Error::internal("a connection has an unknown provider"))?,
            settings: serde_json::from_str(&row.settings).map_err(Error::internal)?,
            secret: row.sealed_secret.map(open).transpose()?.map(Secret::from),
            created_at: row.created_at,
            updated_at: row.updated_at,
        })
    }

    pub(in crate::auth) fn to_row(&self, tenant: &Tenant) -> Result<Model> {
        let seal = |secret: &Secret| {
            tenant.key().seal_json(SECRET_PURPOSE, self.id.as_bytes(), &secret.expose())
        };
        Ok(Model {
            application_id: tenant.application.id,
            id: self.id,
            organization_id: self.organization_id,
            name: self.name.clone(),
            provider: self.provider.name().to_owned(),
            settings: serde_json::to_string(&self.settings).map_err(Error::internal)?,
            sealed_secret: self.secret.as_ref().map(seal).transpose()?,
            created_at: self.created_at,
            updated_at: self.updated_at,
        })
    }

    pub fn is_directory(&self) -> bool {
        self.provider == Provider::Ldap
    }

    /// What a sign-in through it proves.
    pub(in crate::auth) fn method(&self) -> Method {
        if self.is_directory() { Method::Password } else { Method::OutsideIdentity }
    }

    pub fn has_secret(&self) -> bool {
        self.secret.is_some()
    }

    /// One for native apps alone has no secret to redeem a code with.
    pub fn takes_browsers(&self) -> bool {
        !self.is_directory() && (self.has_secret() || self.provider == Provider::Oidc)
    }

    /// Whether we take its word that an address is verified. Whoever runs a server of their own
    /// can make it say anything, and Facebook says nothing.
    pub fn can_verify_addresses(&self) -> bool {
        self.settings.trust_email
            || match self.provider {
                Provider::Google | Provider::Microsoft | Provider::Apple | Provider::Discord => {
                    true
                }
                Provider::Github => self.issuer() == self.provider.facts().issuer,
                Provider::Facebook | Provider::Gitlab | Provider::Oidc | Provider::Ldap => false,
            }
    }

    /// For one of the application's own. An organization's goes by the organization.
    pub fn makes_users(&self, tenant: &Tenant) -> bool {
        tenant.settings().registration_enabled || self.settings.always_register
    }

    /// Whose subjects its identities are.
    pub fn issuer(&self) -> &str {
        self.settings.issuer.as_deref().unwrap_or(self.provider.facts().issuer)
    }

    /// Each has its own, so that one provider's answer cannot pass for another's.
    pub fn callback_url(&self, tenant: &Tenant) -> String {
        format!("{}{CALLBACK_PATH}{}", tenant.base_url(), self.name)
    }

    /// `cause` may quote the other side, which may quote us.
    pub(in crate::auth) fn failed(&self, cause: impl AsRef<str>) -> Error {
        let cause = match &self.secret {
            Some(secret) => cause.as_ref().replace(secret.expose(), "[secret]"),
            None => cause.as_ref().to_owned(),
        };
        Error::ConnectionFailed { name: self.name.clone(), cause: tidy(&cause) }
    }

    /// Bounds the requests of this node that wait for one provider.
    pub(in crate::auth) async fn turn(&self, tenant: &Tenant) -> Result<OwnedSemaphorePermit> {
        self.turn_among(tenant, self.id.as_bytes(), CALLS_AT_ONCE).await
    }

    pub(in crate::auth) async fn turn_among(
        &self,
        tenant: &Tenant,
        line: &[u8],
        at_once: usize,
    ) -> Result<OwnedSemaphorePermit> {
        let turn = tenant.instance.lines.enter(line, at_once, WAIT_FOR_A_TURN).await;
        turn.ok_or_else(|| self.failed("too many requests are waiting for it"))
    }
}

/// These know only the application's own connections that are on, oldest first.
impl Application {
    fn enabled_connections(&self) -> impl Iterator<Item = &Connection> {
        self.connections.iter().filter(|connection| connection.settings.enabled)
    }

    pub fn connection(&self, name: &str) -> Result<&Connection> {
        let found = self.enabled_connections().find(|connection| connection.name == name);
        found.ok_or(Error::NotFound("connection"))
    }

    pub(in crate::auth) fn connection_with_id(&self, id: Uuid) -> Option<&Connection> {
        self.enabled_connections().find(|connection| connection.id == id)
    }

    pub fn directories(&self) -> impl Iterator<Item = &Connection> {
        self.enabled_connections().filter(|connection| connection.is_directory())
    }

    /// All but the directories.
    pub fn providers(&self) -> impl Iterator<Item = &Connection> {
        self.enabled_connections().filter(|connection| !connection.is_directory())
    }

    /// Those that get a button.
    pub fn offered_providers(&self) -> impl Iterator<Item = &Connection> {
        self.enabled_connections().filter(|connection| connection.takes_browsers())
    }
}
