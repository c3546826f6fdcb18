//! Making, changing and deleting connections.

use sea_orm::{
    ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait, Select,
    sea_query::Expr,
};
use serde_json::{Map, Value, json};
use uuid::Uuid;

use super::{Connection, Provider, Settings, exchange};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant,
        events::audit::Event,
        instance::{
            connection::organization_named_by,
            targets,
            tenant::{Rank, Tx},
        },
        users::fields::Change,
    },
    crypto::Secret,
    store::{
        Page, PageRequest,
        entities::{
            connection::{Column, Entity},
            identity, user,
        },
    },
};

const MAX_PER_APPLICATION: u64 = 50;
const MAX_NAME_LENGTH: usize = 40;
const MAX_SECRET_BYTES: usize = 4096;
/// Routes have these where others have a connection's name.
const RESERVED_NAMES: [&str; 2] = ["providers", "callback"];
/// A connection has one secret, under the name that its provider gives it.
pub const SECRET_FIELDS: [&str; 3] = ["client_secret", "private_key", "bind_password"];
/// The stored secret goes only where it went before, or any admin could have it sent to them.
const SECRETS_WAY: [&str; 6] =
    ["issuer", "token_url", "url", "start_tls", "ca_certificate", "bind_dn"];
/// They decide who is shown users' passwords.
const PASSWORDS_WAY: [&str; 4] = ["enabled", "url", "start_tls", "ca_certificate"];
/// After a change of these, a stored subject could be another person's.
const SUBJECTS_SOURCE: [&str; 2] = ["issuer", "subject_attribute"];

/// What is left out stays as it is.
#[derive(Clone, Default)]
pub struct Changes {
    pub settings: Map<String, Value>,
    /// In the order of [`SECRET_FIELDS`].
    pub secrets: [Change<Secret>; 3],
}

impl Connection {
    pub fn secret_field(&self) -> &'static str {
        let [client_secret, private_key, bind_password] = SECRET_FIELDS;
        match self.settings.key_id {
            _ if self.is_directory() => bind_password,
            Some(_) => private_key,
            None => client_secret,
        }
    }

    /// Whether a subject means the same person at both.
    pub(in crate::auth) fn has_subjects_of(&self, other: &Self) -> bool {
        let is_source = |name: &String| match name.as_str() {
            "token_url" | "userinfo_url" | "jwks_url" => true,
            // The usual attributes hold UUIDs, which no other directory has.
            "url" | "base_dn" => self.settings.subject_attribute.is_some(),
            name => SUBJECTS_SOURCE.contains(&name),
        };
        self.provider == other.provider && !self.differences_from(other).iter().any(is_source)
    }

    fn differences_from(&self, before: &Self) -> Vec<String> {
        let before = before.settings.to_map();
        let now = self.settings.to_map().into_iter();
        now.filter(|(name, value)| before.get(name) != Some(value)).map(|(name, _)| name).collect()
    }

    pub(in crate::auth) fn changed(&self, changes: Changes) -> Result<Self> {
        let settings = self.settings.changed(self.provider, changes.settings)?;
        let mut changed = Self { settings, ..self.clone() };
        changed.secret = changed.secret_after(self, changes.secrets)?;
        changed.check_secret()?;
        Ok(changed)
    }

    fn secret_after(&self, before: &Self, sent: [Change<Secret>; 3]) -> Result<Option<Secret>> {
        let field = self.secret_field();
        let mut change = None;
        for (name, value) in SECRET_FIELDS.into_iter().zip(sent) {
            match value {
                _ if name == field => change = value,
                Some(Some(_)) if name == "private_key" && self.provider == Provider::Apple => {
                    return Err(Error::invalid("key_id", "is required with a private_key"));
                }
                Some(Some(_)) => {
                    return Err(Error::invalid(name, format!("has no use here; send {field}")));
                }
                Some(None) | None => {}
            }
        }
        let is_anonymous = self.is_directory() && self.settings.bind_dn.is_none();
        let moved = self
            .differences_from(before)
            .into_iter()
            .find(|name| SECRETS_WAY.contains(&name.as_str()));
        match (change, moved) {
            (Some(Some(_)), _) if is_anonymous => {
                Err(Error::invalid("bind_dn", "is required with a bind_password"))
            }
            // A password may end in a space. Anything else has one only from being pasted.
            (Some(Some(new)), _) if !self.is_directory() => Ok(Some(new.expose().trim().into())),
            (Some(new), _) => Ok(new),
            (None, _) if is_anonymous || field != before.secret_field() => Ok(None),
            (None, Some(name)) if before.has_secret() => {
                Err(Error::invalid(field, format!("must be sent again with a new {name}")))
            }
            (None, _) => Ok(before.secret.clone()),
        }
    }

    fn check_secret(&self) -> Result<()> {
        let own = &self.settings;
        let refuse = |problem| Err(Error::invalid(self.secret_field(), problem));
        let Some(secret) = &self.secret else {
            let can_do_without = match self.provider {
                Provider::Ldap => own.bind_dn.is_none(),
                Provider::Oidc => true,
                _ => !own.audiences.is_empty(),
            };
            return if own.enabled && !can_do_without {
                refuse(crate::json::MISSING)
            } else {
                Ok(())
            };
        };
        if !(1..=MAX_SECRET_BYTES).contains(&secret.expose().len())
            || secret.expose().contains('\0')
        {
            return refuse("must not be empty, longer than 4096 bytes, or hold a NUL");
        }
        match &own.key_id {
            Some(id) if exchange::apple_key(id, secret).is_none() => {
                refuse("must be the whole text of Apple's .p8 file")
            }
            _ => Ok(()),
        }
    }

    pub(in crate::auth) async fn check_against(&self, tenant: &Tenant) -> Result<()> {
        if self.settings.always_register && tenant.is_operators_home() {
            return Err(Error::invalid("always_register", "cannot be set: operators are invited"));
        }
        for (name, url) in self.settings.urls() {
            targets::ensure_public(tenant, name, &url).await?;
        }
        Ok(())
    }

    /// An application's pages share a host with the dashboard and with other applications', so a
    /// password manager fills in their passwords there too, and a directory would be shown them.
    fn check_who_asks(&self, tenant: &Tenant, before: Option<&Self>) -> Result<()> {
        let is_new_way = before.is_none_or(|before| {
            self.differences_from(before).iter().any(|name| PASSWORDS_WAY.contains(&name.as_str()))
        });
        let is_trusted = tenant.actor.is_at_least(Rank::Owner)
            || tenant.instance.outbox.outbound.trusts_tenants();
        if self.is_directory() && self.settings.enabled && is_new_way && !is_trusted {
            return Err(Refusal::DirectoryNeedsOwner.into());
        }
        Ok(())
    }
}

/// Organizations' are managed through them.
fn applications_own() -> Select<Entity> {
    Entity::find().filter(Column::OrganizationId.is_null())
}

/// Oldest first.
pub async fn all(tenant: &Tenant) -> Result<Vec<Connection>> {
    let rows = tenant.read().all(applications_own().order_by_asc(Column::Id)).await?;
    rows.into_iter().map(|row| Connection::open(tenant.key(), row)).collect()
}

pub async fn list(tenant: &Tenant, page: PageRequest) -> Result<Page<Connection>> {
    let rows = tenant.read().page(applications_own(), Column::Id, page).await?;
    rows.try_map(|row| Connection::open(tenant.key(), row))
}

pub async fn get(tenant: &Tenant, id: Uuid) -> Result<Connection> {
    let row = tenant.read().one(applications_own().filter(Column::Id.eq(id))).await?;
    Connection::open(tenant.key(), row.ok_or(Error::NotFound("connection"))?)
}

fn checked_name(typed: &str) -> Result<String> {
    let name = typed.trim().to_lowercase();
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    if !is_plain || name.len() > MAX_NAME_LENGTH {
        return Err(Error::invalid("name", "must be up to 40 letters, digits and hyphens"));
    }
    if RESERVED_NAMES.contains(&name.as_str()) || organization_named_by(&name).is_some() {
        return Err(Error::invalid("name", "is reserved"));
    }
    Ok(name)
}

/// Checked but for its hosts, and not stored.
pub(in crate::auth) fn prepare(
    tenant: &Tenant,
    provider: Provider,
    name: Option<&str>,
    changes: Changes,
) -> Result<Connection> {
    let name = name.filter(|name| !name.trim().is_empty());
    let mut blank = Connection {
        id: tenant.new_id(),
        organization_id: None,
        name: checked_name(name.unwrap_or(provider.name()))?,
        provider,
        settings: Settings::usual(provider),
        secret: None,
        created_at: tenant.now(),
        updated_at: tenant.now(),
    };
    // The name of a protocol says nothing to a user.
    if let Some(name) = name.filter(|_| blank.name != provider.name())
        && matches!(provider, Provider::Oidc | Provider::Ldap)
    {
        blank.settings.display_name = name.trim().to_owned();
    }
    blank.changed(changes)
}

pub async fn create(
    tenant: &Tenant,
    provider: Provider,
    name: Option<&str>,
    changes: Changes,
) -> Result<Connection> {
    let connection = prepare(tenant, provider, name, changes)?;
    connection.check_against(tenant).await?;
    connection.check_who_asks(tenant, None)?;
    insert(tenant, connection).await
}

pub(in crate::auth) async fn insert(tenant: &Tenant, connection: Connection) -> Result<Connection> {
    let tx = tenant.begin().await?;
    tx.lock_application().await?;
    if tx.get::<Entity>(Column::Name, connection.name.as_str()).await?.is_some() {
        return Err(Error::invalid("name", "belongs to another connection"));
    }
    if tx.count(applications_own()).await? >= MAX_PER_APPLICATION {
        return Err(Refusal::TooManyConnections.into());
    }
    tx.insert(connection.to_row(tenant)?).await?;
    finish(tx, Event::ConnectionCreated, &connection, Vec::new()).await?;
    Ok(connection)
}

/// Also keeps identities from being added to it meanwhile.
async fn lock(tx: &Tx<'_>, id: Uuid) -> Result<Connection> {
    let row = tx.lock::<Entity>(Column::Id, id).await?.filter(|row| row.organization_id.is_none());
    Connection::open(tx.tenant.key(), row.ok_or(Error::NotFound("connection"))?)
}

async fn finish(
    tx: Tx<'_>,
    event: Event,
    connection: &Connection,
    fields: Vec<String>,
) -> Result<()> {
    let tenant = tx.tenant;
    let mut details = json!({ "connection": connection.name, "provider": connection.provider });
    if let Some(details) = details.as_object_mut().filter(|_| !fields.is_empty()) {
        details.insert("fields".to_owned(), fields.into());
    }
    tx.record(event, None, details).await?;
    tx.commit().await?;
    tenant.instance.forget(&tenant.application);
    Ok(())
}

pub async fn update(tenant: &Tenant, id: Uuid, changes: Changes) -> Result<Connection> {
    // Before the transaction, since it looks up names.
    get(tenant, id).await?.changed(changes.clone())?.check_against(tenant).await?;

    let tx = tenant.begin().await?;
    let before = lock(&tx, id).await?;
    let (connection, fields) = store_changes(&tx, before, changes).await?;
    if !fields.is_empty() {
        finish(tx, Event::ConnectionUpdated, &connection, fields).await?;
    }
    Ok(connection)
}

/// For a locked connection. Also returns the fields that have changed.
pub(in crate::auth) async fn store_changes(
    tx: &Tx<'_>,
    before: Connection,
    changes: Changes,
) -> Result<(Connection, Vec<String>)> {
    let (tenant, id) = (tx.tenant, before.id);
    let has_new_secret = changes.secrets.iter().any(Option::is_some);
    let connection = Connection { updated_at: tx.now, ..before.changed(changes)? };
    connection.check_who_asks(tenant, Some(&before))?;
    let mut fields = connection.differences_from(&before);
    if let Some(name) = fields.iter().find(|name| SUBJECTS_SOURCE.contains(&name.as_str()))
        && tx.get::<identity::Entity>(identity::Column::ConnectionId, id).await?.is_some()
    {
        return Err(Error::invalid(
            name,
            "cannot change once users have identities; add another connection",
        ));
    }
    fields.extend(has_new_secret.then(|| connection.secret_field().to_owned()));
    if fields.is_empty() {
        return Ok((before, fields));
    }
    tx.replace(connection.to_row(tenant)?).await?;
    Ok((connection, fields))
}

/// Its identities go with it. Their users stay, and can get a password by a reset.
pub async fn delete(tenant: &Tenant, id: Uuid) -> Result<()> {
    let tx = tenant.begin_bulk().await?;
    let connection = lock(&tx, id).await?;
    if connection.is_directory() {
        let holders = identity::Entity::find()
            .select_only()
            .column(identity::Column::UserId)
            .filter(identity::Column::ApplicationId.eq(tx.application_id()))
            .filter(identity::Column::ConnectionId.eq(id));
        let released = user::Entity::update_many()
            .col_expr(user::Column::DirectoryId, Expr::value(None::<Uuid>))
            .filter(user::Column::Id.in_subquery(holders.into_query()));
        tx.update(released).await?;
    }
    tx.delete(Entity::delete_many().filter(Column::Id.eq(id))).await?;
    finish(tx, Event::ConnectionDeleted, &connection, Vec::new()).await
}
