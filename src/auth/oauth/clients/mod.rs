//! The software that asks for tokens.

mod assertion;
pub mod authentication;
mod document;
pub mod management;
pub mod registration;
mod settings;
pub(super) mod uris;

use chrono::TimeDelta;
use poem_openapi::Enum;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, sea_query::LockType};
use serde::{Deserialize, Serialize};
pub use settings::{Changes, ClientType, GrantType, Settings};
pub use uris::{is_loopback, shown_host};
use uuid::Uuid;

use super::{Code, Outcome, resources::Resource, sha256};
use crate::{
    auth::{
        Error, Result, Tenant,
        instance::{application::secret_version, tenant::Tx},
    },
    clock::Timestamp,
    crypto::{Secret, constant_time_eq, random},
    method::Methods,
    store::{
        Reader,
        entities::client::{Column, Entity, Model},
    },
};

const ID_LENGTH: usize = 24;

/// Who made a client: an admin, the client itself by dynamic registration, or its metadata document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Enum)]
#[serde(rename_all = "snake_case")]
#[oai(rename = "ClientSource", rename_all = "snake_case")]
pub enum Source {
    Admin,
    Registration,
    Document,
}

impl Source {
    const ALL: [Self; 3] = [Self::Admin, Self::Registration, Self::Document];

    pub fn name(self) -> &'static str {
        match self {
            Self::Admin => "admin",
            Self::Registration => "registration",
            Self::Document => "document",
        }
    }
}

#[derive(Clone)]
pub struct Client {
    pub settings: Settings,
    pub source: Source,
    row: Model,
}

impl Client {
    fn of(row: Model) -> Result<Self> {
        let source = Source::ALL.into_iter().find(|source| source.name() == row.kind);
        Ok(Self {
            settings: serde_json::from_str(&row.settings).map_err(Error::internal)?,
            source: source.ok_or_else(|| Error::internal("a client is of an unknown kind"))?,
            row,
        })
    }

    /// Ids and secrets have only letters and digits, since some clients encode them for the
    /// `Authorization` header and some do not.
    fn new(tenant: &Tenant, source: Source, settings: Settings) -> Self {
        let row = Model {
            application_id: tenant.application.id,
            id: tenant.new_id(),
            client_id: random::alphanumeric(ID_LENGTH),
            kind: source.name().to_owned(),
            settings: String::new(),
            secret_hash: None,
            previous_secret_hash: None,
            previous_secret_expires_at: None,
            refetch_at: None,
            was_used: false,
            logout_failure: None,
            created_at: tenant.now(),
            expires_at: None,
        };
        Self { settings, source, row }
    }

    /// A secret is too long to guess, so its hash needs no key, and an export can carry it.
    fn give_secret(&mut self) -> Secret {
        let secret = random::token("");
        self.row.secret_hash = Some(sha256(secret.expose()));
        secret
    }

    pub fn needs_secret(&self) -> bool {
        self.settings.kind == ClientType::Confidential && !self.settings.has_keys()
    }

    /// The current secret keeps working for `grace`; any before it ends now.
    fn retire_secret(&mut self, grace: Option<TimeDelta>, now: Timestamp) {
        let current = self.row.secret_hash.take().filter(|_| grace.is_some());
        self.row.previous_secret_expires_at = current.as_ref().and(grace).map(|grace| now + grace);
        self.row.previous_secret_hash = current;
    }

    fn accepts_secret(&self, secret: &str, now: Timestamp) -> bool {
        let hash = sha256(secret);
        let previous = self.grace_ends_at(now).and(self.row.previous_secret_hash.as_ref());
        self.row.secret_hash.iter().chain(previous).any(|known| constant_time_eq(&hash, known))
    }

    async fn store(&self, tx: &Tx<'_>) -> Result<()> {
        let settings = serde_json::to_string(&self.settings).map_err(Error::internal)?;
        Ok(tx.put(Model { settings, ..self.row.clone() }).await?)
    }

    pub fn id(&self) -> Uuid {
        self.row.id
    }

    pub fn client_id(&self) -> &str {
        &self.row.client_id
    }

    pub fn created_at(&self) -> Timestamp {
        self.row.created_at
    }

    pub fn expires_at(&self) -> Option<Timestamp> {
        self.row.expires_at
    }

    pub fn logout_failure(&self) -> Option<&str> {
        self.row.logout_failure.as_deref()
    }

    pub fn has_secret(&self) -> bool {
        self.row.secret_hash.is_some()
    }

    /// Changes with the secret, and tells nothing about it.
    pub fn secret_version(&self, tenant: &Tenant) -> String {
        secret_version(tenant.key(), self.row.secret_hash.as_deref().unwrap_or_default())
    }

    /// Set while the secret before the current one is still accepted.
    pub fn grace_ends_at(&self, now: Timestamp) -> Option<Timestamp> {
        self.row.previous_secret_expires_at.filter(|end| now < *end)
    }

    /// Nobody has vouched for such a client, nor for the name that it gives.
    pub fn is_self_registered(&self) -> bool {
        self.source != Source::Admin
    }

    pub fn is_public(&self) -> bool {
        self.settings.kind == ClientType::Public
    }

    pub fn has_grant_type(&self, grant_type: GrantType) -> bool {
        self.settings.grant_types.contains(&grant_type)
    }

    /// What keeps users from signing in to it, for its admin.
    pub fn warning(&self, tenant: &Tenant) -> Option<&'static str> {
        if self.settings.signs_users_in() && !tenant.settings().hosted_pages_enabled {
            Some(
                "Users sign in to a client on the hosted pages; turn on the application's hosted_pages_enabled",
            )
        } else if self.has_grant_type(GrantType::AuthorizationCode)
            && self.settings.redirect_uris.is_empty()
        {
            Some("Nobody can sign in to this client through a browser until it has a redirect URI")
        } else if self.settings.grant_types == [GrantType::RefreshToken] {
            Some("This client can only refresh tokens, and has no grant type that would get it one")
        } else if self.needs_secret() && !self.has_secret() {
            Some("This client has neither keys nor a secret; replace its secret to give it one")
        } else {
            None
        }
    }

    pub(super) fn ensure_grant_type(&self, grant_type: GrantType) -> Outcome<()> {
        if self.has_grant_type(grant_type) {
            return Ok(());
        }
        let name = grant_type.name();
        Err(Code::UnauthorizedClient.because(format!("The client's grant_types lack {name}")))
    }

    pub(super) fn is_content_with(&self, proven: &Methods) -> bool {
        !self.settings.require_mfa || proven.are_two_factors()
    }

    /// Whether it learns a user's roles, with the scopes that are `granted`.
    pub(super) fn may_see_rights(&self, granted: &[String]) -> bool {
        !self.is_self_registered() || super::scopes::has(granted, super::scopes::GROUPS)
    }

    pub fn may_use(&self, resource: &Resource) -> bool {
        match self.source {
            Source::Admin => self.settings.resources.contains(&resource.uri),
            Source::Registration | Source::Document => resource.settings.allow_self_registered,
        }
    }

    /// A native app that registers itself often gets a secret, since that is the default.
    fn may_be_native(&self) -> bool {
        self.is_public() || self.is_self_registered()
    }

    pub(super) fn has_redirect_uri(&self, sent: &str) -> bool {
        uris::is_listed(&self.settings.redirect_uris, sent, self.may_be_native())
    }

    pub(super) fn has_post_logout_redirect_uri(&self, sent: &str) -> bool {
        uris::is_listed(&self.settings.post_logout_redirect_uris, sent, self.may_be_native())
    }

    /// Keeps it from being deleted until commit, and notes that a user has let it in.
    pub(super) async fn hold(&self, tx: &Tx<'_>) -> Outcome<()> {
        if self.is_self_registered() {
            registration::keep_alive(tx, self).await?;
        }
        let own = Entity::find().filter(Column::Id.eq(self.id())).lock(LockType::KeyShare);
        tx.one(own).await?.ok_or_else(unknown)?;
        Ok(())
    }
}

fn unknown() -> super::Failure {
    Code::InvalidClient.because("There is no client with this client_id. If the app registered itself, remove the connection there and add it again")
}

pub(super) async fn by_id(rows: &Reader<'_>, id: Uuid) -> Result<Option<Client>> {
    rows.get::<Entity>(Column::Id, id).await?.map(Client::of).transpose()
}

async fn by_client_id(rows: &Reader<'_>, client_id: &str) -> Result<Option<Client>> {
    // PostgreSQL answers NUL with an error, not with an empty result.
    if client_id.contains('\0') {
        return Ok(None);
    }
    rows.get::<Entity>(Column::ClientId, client_id).await?.map(Client::of).transpose()
}

/// By its `id` or its `client_id`.
pub(super) async fn by_either_id(rows: &Reader<'_>, text: &str) -> Result<Option<Client>> {
    match text.parse::<uuid::fmt::Hyphenated>() {
        Ok(id) => by_id(rows, id.into()).await,
        Err(_) => by_client_id(rows, text).await,
    }
}

/// As it is stored, unless it has expired.
pub(super) async fn stored(tenant: &Tenant, client_id: &str) -> Result<Option<Client>> {
    let found = by_client_id(&tenant.read(), client_id).await?;
    Ok(found.filter(|client| client.expires_at().is_none_or(|end| tenant.now() < end)))
}

/// The client that a request names. Its metadata document is fetched if need be, so no transaction
/// may be open.
pub(super) async fn named(tenant: &Tenant, client_id: &str) -> Outcome<Client> {
    let is_open = tenant.settings().dynamic_registration_enabled;
    match stored(tenant, client_id).await? {
        Some(client) if client.row.refetch_at.is_none_or(|then| tenant.now() < then) => Ok(client),
        Some(_) => Box::pin(document::fetch(tenant, client_id, true)).await,
        None if is_open && client_id.starts_with("https://") => {
            Box::pin(document::fetch(tenant, client_id, false)).await
        }
        None if client_id.contains("://") => Err(Code::InvalidClient.because(
            "A client_id that is a URL must use https, and needs the application's dynamic_registration_enabled",
        )),
        None => Err(unknown()),
    }
}
