//! Finding organizations' connections. There may be very many, so they are read and not cached.

use uuid::Uuid;

use super::Connection;
use crate::{
    auth::{Error, Result, Tenant},
    store::{
        Reader,
        entities::connection::{Column, Entity},
    },
};

const PREFIX: &str = "org-";

/// Known before there is one, since the provider wants the callback URL first.
pub fn name_for(organization_id: Uuid) -> String {
    format!("{PREFIX}{}", organization_id.simple())
}

pub fn organization_named_by(name: &str) -> Option<Uuid> {
    name.strip_prefix(PREFIX)?.parse().ok().filter(|id| name_for(*id) == name)
}

impl Connection {
    /// On or off.
    pub(in crate::auth) async fn of_organization(
        tenant: &Tenant,
        rows: &Reader<'_>,
        organization_id: Uuid,
    ) -> Result<Option<Self>> {
        let row = rows.get::<Entity>(Column::OrganizationId, organization_id).await?;
        row.map(|row| Self::open(tenant.key(), row)).transpose()
    }

    /// The application's or an organization's, on or off.
    pub(in crate::auth) async fn with_id(
        tenant: &Tenant,
        rows: &Reader<'_>,
        id: Uuid,
    ) -> Result<Option<Self>> {
        if let Some(own) = tenant.application.connections.iter().find(|one| one.id == id) {
            return Ok(Some(own.clone()));
        }
        let row = rows.get::<Entity>(Column::Id, id).await?;
        row.map(|row| Self::open(tenant.key(), row)).transpose()
    }
}

impl Tenant {
    /// The application's or an organization's, if it is on.
    pub async fn connection(&self, name: &str) -> Result<Connection> {
        let Some(organization_id) = organization_named_by(name) else {
            return self.application.connection(name).cloned();
        };
        let found = Connection::of_organization(self, &self.read(), organization_id).await?;
        found.filter(|one| one.settings.enabled).ok_or(Error::NotFound("connection"))
    }
}
