//! What users are to organizations, as far as sign-ins and tokens need it. It is read anew each
//! time, and never cached. `organizations` has their management.
//!
//! Rows are locked in the order organization, user. A sign-in locks no organization, and so never
//! makes or unmakes an owner.

pub(in crate::auth) mod departure;
pub mod groups;
pub(in crate::auth) mod joining;
pub mod policy;
mod rights;

use std::collections::HashMap;

pub use rights::Rights;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder};
use serde_json::{Map, Value};
use uuid::Uuid;

use crate::{
    auth::{
        Organization, Result, Tenant, User,
        events::audit::Event,
        instance::{identity, roles::OWNER, tenant::Tx},
    },
    store::{
        Names, Reader,
        entities::{
            domain,
            membership::{Column, Entity, Model},
            organization, scim_user,
        },
    },
};

pub type Membership = Model;
pub type Domain = domain::Model;

impl Organization {
    /// Whether its invitations, its connection and its SCIM tokens can make accounts.
    pub fn makes_users(&self, tenant: &Tenant) -> bool {
        self.always_register || tenant.settings().registration_enabled
    }
}

impl Membership {
    pub fn is_owner(&self) -> bool {
        self.owner_of.is_some()
    }

    pub(in crate::auth) fn with_roles(self, roles: Names) -> Self {
        Self { owner_of: roles.contains(OWNER).then_some(self.organization_id), roles, ..self }
    }
}

/// A membership with its organization, and all that its user holds there.
#[derive(Clone)]
pub struct Seat {
    pub organization: Organization,
    pub membership: Membership,
    /// With those that come from groups.
    pub roles: Names,
}

impl Seat {
    async fn new(
        rows: &Reader<'_>,
        organization: Organization,
        membership: Membership,
    ) -> Result<Self> {
        let mapped = groups::roles_of(rows, &organization, &[&membership]).await?;
        let roles =
            membership.roles.iter().chain(mapped.iter().flat_map(|one| one.iter())).collect();
        Ok(Self { organization, membership, roles })
    }

    pub(in crate::auth) async fn of(
        rows: &Reader<'_>,
        organization_id: Uuid,
        user_id: Uuid,
    ) -> Result<Option<Self>> {
        let Some(membership) = find(rows, organization_id, user_id).await? else { return Ok(None) };
        match organization(rows, organization_id).await? {
            Some(organization) => Self::new(rows, organization, membership).await.map(Some),
            None => Ok(None),
        }
    }
}

pub(in crate::auth) async fn organization(
    rows: &Reader<'_>,
    id: Uuid,
) -> Result<Option<Organization>> {
    Ok(rows.get::<organization::Entity>(organization::Column::Id, id).await?)
}

/// By its id or its slug, which never looks like an id.
pub(in crate::auth) async fn organization_named(
    rows: &Reader<'_>,
    name: &str,
) -> Result<Option<Organization>> {
    match name.parse() {
        Ok(id) => organization(rows, id).await,
        Err(_) => Ok(rows.get::<organization::Entity>(organization::Column::Slug, name).await?),
    }
}

/// Makes changes to what an organization has take turns.
pub(in crate::auth) async fn lock_organization(
    tx: &Tx<'_>,
    id: Uuid,
) -> Result<Option<Organization>> {
    let named = organization::Entity::find().filter(organization::Column::Id.eq(id));
    Ok(tx.lock_for_change(named).await?)
}

pub(in crate::auth) async fn find(
    rows: &Reader<'_>,
    organization_id: Uuid,
    user_id: Uuid,
) -> Result<Option<Membership>> {
    let own = Entity::find().filter(Column::UserId.eq(user_id));
    Ok(rows.one(own.filter(Column::OrganizationId.eq(organization_id))).await?)
}

/// Oldest first.
pub(in crate::auth) async fn held_by(rows: &Reader<'_>, user_id: Uuid) -> Result<Vec<Membership>> {
    let own = Entity::find().filter(Column::UserId.eq(user_id));
    Ok(rows.all(own.order_by_asc(Column::Id)).await?)
}

pub async fn has_any(tenant: &Tenant, user: &User) -> Result<bool> {
    Ok(tenant.read().one(Entity::find().filter(Column::UserId.eq(user.id))).await?.is_some())
}

/// Oldest first.
pub async fn seats_of(tenant: &Tenant, user: &User) -> Result<Vec<Seat>> {
    let rows = tenant.read();
    let held = held_by(&rows, user.id).await?;
    if held.is_empty() {
        return Ok(Vec::new());
    }
    let is_theirs = organization::Column::Id.is_in(held.iter().map(|one| one.organization_id));
    let theirs = rows.all(organization::Entity::find().filter(is_theirs)).await?;
    let mut theirs: HashMap<_, _> = theirs.into_iter().map(|one| (one.id, one)).collect();
    let mut seats = Vec::new();
    for membership in held {
        if let Some(organization) = theirs.remove(&membership.organization_id) {
            seats.push(Seat::new(&rows, organization, membership).await?);
        }
    }
    Ok(seats)
}

/// The proven domain that an address in canonical form is at.
pub(in crate::auth) async fn home_of(
    rows: &Reader<'_>,
    email: Option<&str>,
) -> Result<Option<Domain>> {
    let Some(email) = email else { return Ok(None) };
    Ok(rows.get::<domain::Entity>(domain::Column::ProvenName, identity::domain_of(email)).await?)
}

/// Whether the organization has proven the domain of `email`.
pub(in crate::auth) async fn is_at_home(
    rows: &Reader<'_>,
    organization_id: Uuid,
    email: Option<&str>,
) -> Result<bool> {
    Ok(home_of(rows, email).await?.is_some_and(|home| home.organization_id == organization_id))
}

/// What the organization's identity provider says of an address.
pub(in crate::auth) async fn provisioned(
    rows: &Reader<'_>,
    organization_id: Uuid,
    email: &str,
) -> Result<Option<scim_user::Model>> {
    let named = scim_user::Entity::find().filter(scim_user::Column::Email.eq(email));
    Ok(rows.one(named.filter(scim_user::Column::OrganizationId.eq(organization_id))).await?)
}

/// Records an event whose details begin with its organization.
pub(in crate::auth) async fn record(
    tx: &Tx<'_>,
    event: Event,
    organization: &Organization,
    user_id: Option<Uuid>,
    details: Value,
) -> Result<()> {
    let mut all = Map::new();
    all.insert("organization_id".to_owned(), organization.id.to_string().into());
    all.insert("organization".to_owned(), organization.slug.as_str().into());
    if let Value::Object(details) = details {
        all.extend(details.into_iter().filter(|(_, value)| !value.is_null()));
    }
    tx.record(event, user_id, all.into()).await
}
