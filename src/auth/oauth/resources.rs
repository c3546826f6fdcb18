//! The APIs that access tokens can be for (RFC 8707).

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder};
use serde::{Deserialize, Serialize};
use serde_json::json;
use url::Url;
use uuid::Uuid;

use super::{clients, scopes};
use crate::{
    auth::{Error, Refusal, Result, Tenant, events::audit::Event, instance::tenant::Tx},
    clock::Timestamp,
    crypto::Algorithm,
    store::{
        Page, PageRequest, Reader,
        entities::resource::{Column, Entity, Model},
    },
};

const MAX_PER_APPLICATION: u64 = 100;
const MAX_SCOPES: usize = 100;
const MAX_SCOPE_LENGTH: usize = 100;
const MAX_URI_LENGTH: usize = 500;

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub scopes: Vec<String>,
    pub signing_algorithm: Algorithm,
    pub allow_self_registered: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            scopes: Vec::new(),
            signing_algorithm: Algorithm::Es256,
            allow_self_registered: true,
        }
    }
}

/// What is unset stays as it is.
#[derive(Default)]
pub struct Changes {
    pub scopes: Option<Vec<String>>,
    pub signing_algorithm: Option<Algorithm>,
    pub allow_self_registered: Option<bool>,
}

impl Settings {
    pub fn changed(self, changes: Changes) -> Self {
        Self {
            scopes: changes.scopes.unwrap_or(self.scopes),
            signing_algorithm: changes.signing_algorithm.unwrap_or(self.signing_algorithm),
            allow_self_registered: changes
                .allow_self_registered
                .unwrap_or(self.allow_self_registered),
        }
    }

    pub(in crate::auth) fn checked(mut self) -> Result<Self> {
        if self.scopes.len() > MAX_SCOPES {
            return Err(Error::invalid("scopes", format!("can have at most {MAX_SCOPES} entries")));
        }
        let is_allowed = |c: char| c.is_ascii_graphic() && !matches!(c, '"' | '\\' | ',');
        for (index, scope) in self.scopes.iter().enumerate() {
            let rule = if scopes::OF_IDENTITY.contains(&scope.as_str()) {
                "must not hold a scope of OpenID Connect"
            } else if !(1..=MAX_SCOPE_LENGTH).contains(&scope.len())
                || !scope.chars().all(is_allowed)
            {
                "must hold names such as files:read, of up to 100 ASCII characters without spaces or commas"
            } else {
                continue;
            };
            return Err(Error::invalid("scopes", format!("{rule}; see entry {}", index + 1)));
        }
        self.scopes = scopes::distinct(self.scopes);
        Ok(self)
    }

    fn to_json(&self) -> Result<String> {
        serde_json::to_string(self).map_err(Error::internal)
    }
}

#[derive(Clone)]
pub struct Resource {
    pub id: Uuid,
    /// The `aud` of its tokens.
    pub uri: String,
    pub settings: Settings,
    pub created_at: Timestamp,
}

impl Resource {
    fn of(row: Model) -> Result<Self> {
        let settings = serde_json::from_str(&row.settings).map_err(Error::internal)?;
        Ok(Self { id: row.id, uri: row.uri, settings, created_at: row.created_at })
    }
}

/// Clients that pass a URI through a parser change its letter case, port and closing slash.
fn key_of(uri: &str) -> Option<String> {
    let is_plain = uri.len() <= MAX_URI_LENGTH && uri.chars().all(|c| c.is_ascii_graphic());
    let url = Url::parse(uri).ok().filter(|url| is_plain && url.fragment().is_none())?;
    // Otherwise `localhost:3000` would pass, with `localhost` for its scheme.
    let is_whole = !url.cannot_be_a_base() || url.scheme() == "urn";
    is_whole.then(|| url.as_str().trim_end_matches('/').to_owned())
}

pub(super) async fn find(rows: &Reader<'_>, uri: &str) -> Result<Option<Resource>> {
    let Some(key) = key_of(uri) else { return Ok(None) };
    rows.get::<Entity>(Column::UriKey, key).await?.map(Resource::of).transpose()
}

/// Oldest first.
pub async fn all(tenant: &Tenant) -> Result<Vec<Resource>> {
    let rows = tenant.read().all(Entity::find().order_by_asc(Column::Id)).await?;
    rows.into_iter().map(Resource::of).collect()
}

pub async fn list(tenant: &Tenant, page: PageRequest) -> Result<Page<Resource>> {
    tenant.read().page(Entity::find(), Column::Id, page).await?.try_map(Resource::of)
}

pub async fn get(tenant: &Tenant, id: Uuid) -> Result<Resource> {
    let row = tenant.read().get::<Entity>(Column::Id, id).await?;
    Resource::of(row.ok_or(Error::NotFound("resource"))?)
}

pub async fn with_uri(tenant: &Tenant, uri: &str) -> Result<Option<Resource>> {
    find(&tenant.read(), uri).await
}

async fn finish(tx: Tx<'_>, event: Event, row: Model) -> Result<Resource> {
    let resource = Resource::of(row)?;
    let details = json!({
        "resource_id": resource.id,
        "uri": resource.uri,
        "scopes": resource.settings.scopes,
    });
    tx.record(event, None, details).await?;
    tx.commit().await?;
    Ok(resource)
}

pub(in crate::auth) fn checked_key(tenant: &Tenant, uri: &str) -> Result<String> {
    let expected = "must be an absolute URI without a fragment, such as https://api.example.com";
    let uri_key = key_of(uri).ok_or_else(|| Error::invalid("uri", expected))?;
    if let Some(typo) = super::clients::uris::typo(uri) {
        return Err(Error::invalid("uri", typo));
    }
    if key_of(&tenant.base_url()).as_ref() == Some(&uri_key) {
        return Err(Error::invalid("uri", "cannot be the issuer"));
    }
    Ok(uri_key)
}

pub async fn create(tenant: &Tenant, uri: &str, settings: Settings) -> Result<Resource> {
    let uri = uri.trim();
    let uri_key = checked_key(tenant, uri)?;
    let settings = settings.checked()?.to_json()?;

    let tx = tenant.begin().await?;
    tx.lock_application().await?;
    if find(&tx, uri).await?.is_some() {
        return Err(Error::invalid("uri", "belongs to another resource"));
    }
    if tx.count(Entity::find()).await? >= MAX_PER_APPLICATION {
        return Err(Refusal::TooManyResources.into());
    }
    let row = Model {
        application_id: tx.application_id(),
        id: tenant.new_id(),
        uri: uri.to_owned(),
        uri_key,
        settings,
        created_at: tx.now,
    };
    tx.insert(row.clone()).await?;
    finish(tx, Event::ResourceCreated, row).await
}

async fn lock(tx: &Tx<'_>, id: Uuid) -> Result<Model> {
    tx.lock_application().await?;
    tx.get::<Entity>(Column::Id, id).await?.ok_or(Error::NotFound("resource"))
}

pub async fn update(tenant: &Tenant, id: Uuid, changes: Changes) -> Result<Resource> {
    let tx = tenant.begin().await?;
    let mut row = lock(&tx, id).await?;
    row.settings = Resource::of(row.clone())?.settings.changed(changes).checked()?.to_json()?;
    tx.replace(row.clone()).await?;
    finish(tx, Event::ResourceUpdated, row).await
}

pub async fn delete(tenant: &Tenant, id: Uuid) -> Result<()> {
    let tx = tenant.begin_bulk().await?;
    let row = lock(&tx, id).await?;
    clients::management::forget_resource(&tx, &row.uri).await?;
    tx.delete(Entity::delete_many().filter(Column::Id.eq(id))).await?;
    finish(tx, Event::ResourceDeleted, row).await?;
    Ok(())
}
