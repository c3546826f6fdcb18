//! What admins do to clients.

use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter, QueryOrder, Select};
use serde_json::json;

use super::{
    Changes, Client, Column, Entity, ID_LENGTH, Settings, Source, by_client_id, by_either_id,
    registration,
};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant,
        events::audit::Event,
        instance::{
            application::{DEFAULT_GRACE_SECONDS, grace_period},
            tenant::Tx,
        },
        oauth::{grants, resources, scopes::distinct},
    },
    crypto::{Digest, Secret},
    store::{Page, PageRequest},
};

const MAX_PER_APPLICATION: u64 = 500;

fn of_source(source: Source) -> Select<Entity> {
    Entity::find().filter(Column::Kind.eq(source.name()))
}

pub(super) async fn record(tx: &Tx<'_>, event: Event, client: &Client) -> Result<()> {
    let details = json!({
        "client_id": client.client_id(),
        "name": client.settings.name,
        "source": client.source,
    });
    tx.record(event, None, details).await
}

async fn save(tx: Tx<'_>, event: Event, client: &Client) -> Result<()> {
    client.store(&tx).await?;
    record(&tx, event, client).await?;
    tx.commit().await
}

async fn lock(tx: &Tx<'_>, id: &str) -> Result<Client> {
    tx.lock_application().await?;
    let found = by_either_id(tx, id).await?.ok_or(Error::NotFound("client"))?;
    let row = tx.lock::<Entity>(Column::Id, found.id()).await?;
    Client::of(row.ok_or(Error::NotFound("client"))?)
}

/// Spells each of its resources as that is registered.
async fn resolve_resources(tx: &Tx<'_>, settings: &mut Settings) -> Result<()> {
    let mut uris = Vec::new();
    for (index, uri) in settings.resources.iter().enumerate() {
        let problem =
            || format!("must be resources of this application; create entry {} first", index + 1);
        let found = resources::find(tx, uri.trim()).await?;
        uris.push(found.ok_or_else(|| Error::invalid("resources", problem()))?.uri);
    }
    settings.resources = distinct(uris);
    Ok(())
}

async fn add(tenant: &Tenant, mut client: Client) -> Result<Client> {
    let tx = tenant.begin().await?;
    tx.lock_application().await?;
    if by_client_id(&tx, client.client_id()).await?.is_some() {
        return Err(Error::invalid("client_id", "belongs to another client"));
    }
    if client.is_self_registered() {
        registration::make_room(&tx).await?;
    } else if tx.count(of_source(Source::Admin)).await? >= MAX_PER_APPLICATION {
        return Err(Refusal::TooManyClients.into());
    }
    resolve_resources(&tx, &mut client.settings).await?;
    save(tx, Event::ClientCreated, &client).await?;
    Ok(client)
}

/// The secret is not shown again. A public client has none, nor one that has keys.
pub async fn create(tenant: &Tenant, settings: Settings) -> Result<(Client, Option<Secret>)> {
    add_for_admin(tenant, Client::new(tenant, Source::Admin, settings.checked_for_admin()?)).await
}

/// For a form that may be sent twice, with the same random `draft`. The second time gives `None`.
pub async fn create_once(
    tenant: &Tenant,
    settings: Settings,
    draft: &str,
) -> Result<Option<(Client, Option<Secret>)>> {
    let mut client = Client::new(tenant, Source::Admin, settings.checked_for_admin()?);
    let form = format!("{draft} {}", client.settings.name);
    let digest = tenant.key().digest("client draft", form.as_bytes());
    client.row.client_id = data_encoding::BASE32_NOPAD.encode(&digest).to_lowercase();
    client.row.client_id.truncate(ID_LENGTH);
    match add_for_admin(tenant, client).await {
        Err(Error::Invalid { field, .. }) if field == "client_id" => Ok(None),
        added => added.map(Some),
    }
}

async fn add_for_admin(tenant: &Tenant, mut client: Client) -> Result<(Client, Option<Secret>)> {
    client.settings.ensure_reachable(tenant).await?;
    let secret = client.needs_secret().then(|| client.give_secret());
    Ok((add(tenant, client).await?, secret))
}

/// Of one source, or of all.
pub async fn list(tenant: &Tenant, sources: &[Source], page: PageRequest) -> Result<Page<Client>> {
    let kinds = sources.iter().map(|source| source.name());
    let wanted =
        Condition::all().add_option((!sources.is_empty()).then(|| Column::Kind.is_in(kinds)));
    tenant.read().page(Entity::find().filter(wanted), Column::Id, page).await?.try_map(Client::of)
}

/// `id` is its `id` or its `client_id`, here and below.
pub async fn get(tenant: &Tenant, id: &str) -> Result<Client> {
    by_either_id(&tenant.read(), id).await?.ok_or(Error::NotFound("client"))
}

pub async fn update(tenant: &Tenant, id: &str, changes: Changes) -> Result<Client> {
    let only_new = Settings::default().changed(changes.clone());
    only_new.ensure_reachable(tenant).await?;

    let tx = tenant.begin().await?;
    let mut client = lock(&tx, id).await?;
    if client.is_self_registered() {
        return Err(Refusal::SelfRegistered.into());
    }
    let before = client.settings;
    client.settings = before.clone().changed(changes).checked_for_admin()?;
    if client.has_secret() && client.settings.has_keys() {
        client.retire_secret(grace_period(DEFAULT_GRACE_SECONDS)?, tx.now);
    }
    if client.settings.backchannel_logout_uri != before.backchannel_logout_uri {
        client.row.logout_failure = None;
    }
    resolve_resources(&tx, &mut client.settings).await?;
    save(tx, Event::ClientUpdated, &client).await?;
    Ok(client)
}

/// The current secret keeps working for `grace_seconds`; any before it ends now. With
/// `from_version`, a form that is sent twice does not rotate twice.
pub async fn rotate_secret(
    tenant: &Tenant,
    id: &str,
    grace_seconds: u32,
    from_version: Option<&str>,
) -> Result<(Client, Secret)> {
    let grace = grace_period(grace_seconds)?;
    let tx = tenant.begin().await?;
    let mut client = lock(&tx, id).await?;
    if client.is_self_registered() {
        return Err(Refusal::SelfRegistered.into());
    }
    if !client.needs_secret() {
        return Err(Refusal::TakesNoSecret.into());
    }
    if from_version.is_some_and(|version| version != client.secret_version(tenant)) {
        return Err(Refusal::SecretAlreadyReplaced.into());
    }
    client.retire_secret(grace, tx.now);
    let secret = client.give_secret();
    save(tx, Event::ClientSecretRotated, &client).await?;
    Ok((client, secret))
}

/// Its grants go with it.
pub async fn delete(tenant: &Tenant, id: &str) -> Result<()> {
    let tx = tenant.begin_bulk().await?;
    let client = lock(&tx, id).await?;
    grants::end_all_of(&tx, &client).await?;
    tx.delete(Entity::delete_many().filter(Column::Id.eq(client.id()))).await?;
    record(&tx, Event::ClientDeleted, &client).await?;
    tx.commit().await
}

/// So that a later resource with the same URI is not open to them.
pub(in crate::auth::oauth) async fn forget_resource(tx: &Tx<'_>, uri: &str) -> Result<()> {
    for row in tx.all(of_source(Source::Admin)).await? {
        let mut client = Client::of(row)?;
        if client.settings.resources.iter().any(|listed| listed == uri) {
            client.settings.resources.retain(|listed| listed != uri);
            client.store(tx).await?;
        }
    }
    Ok(())
}

/// A client as an export holds it.
pub(in crate::auth) struct Portable {
    pub client_id: String,
    pub is_self_registered: bool,
    pub secret_hash: Option<Digest>,
    pub settings: Settings,
}

/// Those that admins made, and those that registered and were used. A document is fetched anew.
pub(in crate::auth) async fn portable(tenant: &Tenant) -> Result<Vec<Portable>> {
    let used = of_source(Source::Registration).filter(Column::WasUsed.eq(true));
    let mut all = Vec::new();
    for query in [of_source(Source::Admin), used] {
        for row in tenant.read().all(query.order_by_asc(Column::Id)).await? {
            let client = Client::of(row)?;
            all.push(Portable {
                is_self_registered: client.is_self_registered(),
                client_id: client.row.client_id,
                secret_hash: client.row.secret_hash,
                settings: client.settings,
            });
        }
    }
    Ok(all)
}

impl Portable {
    pub async fn exists_in(&self, tenant: &Tenant) -> Result<bool> {
        Ok(by_client_id(&tenant.read(), &self.client_id).await?.is_some())
    }

    /// It keeps its id and its secret.
    pub async fn adopt(self, tenant: &Tenant, is_dry_run: bool) -> Result<()> {
        let is_plain = self.client_id.chars().all(|c| c.is_ascii_alphanumeric());
        if !is_plain || !(1..=100).contains(&self.client_id.len()) {
            return Err(Error::invalid("client_id", "must be up to 100 letters and digits"));
        }
        let source = if self.is_self_registered { Source::Registration } else { Source::Admin };
        let mut client = Client::new(tenant, source, self.settings.checked()?);
        client.row.client_id = self.client_id;
        client.row.secret_hash = self.secret_hash.filter(|_| !client.is_public());
        if self.is_self_registered {
            client.row.was_used = true;
            client.row.expires_at = Some(registration::expiry_after_use(tenant));
        }
        if !is_dry_run {
            add(tenant, client).await?;
        }
        Ok(())
    }
}
