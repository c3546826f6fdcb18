//! An organization's own connection, which is always one to an OpenID Connect provider.
//!
//! Its admins set fewer things than an application's do. With URLs of their choosing beside the
//! issuer they could answer for it, and a directory would be shown passwords.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
use serde_json::{Map, Value, json};

use super::{Level, Manager};
use crate::{
    auth::{
        Error, Organization, Result, Tenant,
        connections::{
            Connection, Provider, Settings,
            check::{self, Report},
            management,
        },
        events::audit::Event,
        instance::connection::{CALLBACK_PATH, name_for},
        users::fields::Change,
    },
    crypto::Secret,
    store::entities::{
        connection::{Column, Entity},
        membership,
    },
};

/// What is unset stays as it is.
#[derive(Clone, Default)]
pub struct Changes {
    pub display_name: Option<String>,
    pub enabled: Option<bool>,
    pub issuer: Option<String>,
    pub client_id: Option<String>,
    pub scopes: Option<Vec<String>>,
    pub client_secret: Change<Secret>,
}

impl From<Changes> for management::Changes {
    fn from(changes: Changes) -> Self {
        let named = [
            ("display_name", changes.display_name.map(Value::from)),
            ("enabled", changes.enabled.map(Value::from)),
            ("issuer", changes.issuer.map(Value::from)),
            ("client_id", changes.client_id.map(Value::from)),
            ("scopes", changes.scopes.map(Value::from)),
        ];
        let given = named.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?)));
        Self { settings: Map::from_iter(given), secrets: [changes.client_secret, None, None] }
    }
}

/// Not stored, and not valid before it has an issuer.
pub(in crate::auth) fn blank(tenant: &Tenant, organization: &Organization) -> Connection {
    Connection {
        id: tenant.new_id(),
        organization_id: Some(organization.id),
        name: name_for(organization.id),
        provider: Provider::Oidc,
        settings: Settings {
            display_name: organization.name.chars().take(Settings::MAX_NAME_LENGTH).collect(),
            trust_email: true,
            ..Settings::usual(Provider::Oidc)
        },
        secret: None,
        created_at: tenant.now(),
        updated_at: tenant.now(),
    }
}

/// The redirect URI to give the provider.
pub fn callback_url(manager: &Manager) -> String {
    format!("{}{CALLBACK_PATH}{}", manager.tenant.base_url(), name_for(manager.organization.id))
}

pub async fn find(manager: &Manager) -> Result<Option<Connection>> {
    manager.ensure(Level::Admin)?;
    let tenant = &manager.tenant;
    Connection::of_organization(tenant, &tenant.read(), manager.organization.id).await
}

pub async fn get(manager: &Manager) -> Result<Connection> {
    find(manager).await?.ok_or(Error::NotFound("connection"))
}

/// Makes it, or changes it.
pub async fn set(manager: &Manager, changes: Changes) -> Result<Connection> {
    let tenant = &manager.tenant;
    let seen = find(manager).await?.unwrap_or_else(|| blank(tenant, &manager.organization));
    manager.ensure_present()?;
    tenant.admit()?;
    // Before the transaction, since it looks up names.
    seen.changed(changes.clone().into())?.check_against(tenant).await?;

    let held = manager.hold(Level::Admin).await?;
    held.ensure_may_name_groups()?;
    let Some(row) = held.tx.lock::<Entity>(Column::OrganizationId, held.organization.id).await?
    else {
        let made = blank(tenant, &held.organization).changed(changes.into())?;
        held.tx.insert(made.to_row(tenant)?).await?;
        held.finish(Event::ConnectionCreated, details(&made, None)).await?;
        return Ok(made);
    };
    let before = Connection::open(tenant.key(), row)?;
    let (after, fields) = management::store_changes(&held.tx, before, changes.into()).await?;
    if !fields.is_empty() {
        held.finish(Event::ConnectionUpdated, details(&after, Some(fields))).await?;
    }
    Ok(after)
}

fn details(connection: &Connection, fields: Option<Vec<String>>) -> Value {
    json!({ "connection": connection.name, "provider": connection.provider, "fields": fields })
}

pub async fn test(manager: &Manager) -> Result<Report> {
    check::run(&manager.tenant, &get(manager).await?, None).await
}

/// Its identities go with it, and so do the roles that its groups gave.
pub async fn delete(manager: &Manager) -> Result<()> {
    let connection = get(manager).await?;
    manager.ensure_present()?;
    manager.tenant.admit()?;
    let held = manager.hold_in(manager.tenant.begin_bulk().await?, Level::Admin).await?;
    held.tx.delete(Entity::delete_many().filter(Column::Id.eq(connection.id))).await?;
    let without_groups = membership::Entity::update_many()
        .col_expr(membership::Column::Groups, Expr::value("[]"))
        .filter(membership::Column::OrganizationId.eq(held.organization.id))
        .filter(membership::Column::Groups.ne("[]"));
    held.tx.update(without_groups).await?;
    held.finish(Event::ConnectionDeleted, details(&connection, None)).await
}
