//! What an organization demands of its members' sessions: a second factor, or its own connection.

use uuid::Uuid;

use super::Seat;
use crate::{
    auth::{
        Error, Organization, Refusal, Result, Session, Tenant, User, assurance,
        instance::{connection::Connection, identity::Email, tenant::Tx},
    },
    method::{Method, Methods},
    store::{Reader, entities::connection},
};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};

/// What a session, or a token of it, has behind it.
#[derive(Clone, Copy)]
pub(in crate::auth) struct Entry {
    pub has_two_factors: bool,
    pub connection_id: Option<Uuid>,
}

impl Entry {
    pub fn of(session: &Session) -> Self {
        Self {
            has_two_factors: session.methods.are_two_factors(),
            connection_id: session.connection_id,
        }
    }
}

impl Seat {
    /// The refusal that keeps `entry` out, if one does.
    pub(in crate::auth) async fn obstacle(
        &self,
        tenant: &Tenant,
        rows: &Reader<'_>,
        user: &User,
        entry: Entry,
    ) -> Result<Option<Error>> {
        if let Some(connection) = self.mandatory_connection(tenant, rows, user).await?
            && entry.connection_id != Some(connection.id)
        {
            return Ok(Some(Error::ConnectionRequired { connection: connection.name }));
        }
        let lacks_factor = self.organization.requires_mfa && !entry.has_two_factors;
        Ok(lacks_factor.then(|| Error::OrganizationRequiresMfa { has_factor: user.has_factor() }))
    }

    /// Owners are exempt, so that someone can mend a connection that is broken.
    async fn mandatory_connection(
        &self,
        tenant: &Tenant,
        rows: &Reader<'_>,
        user: &User,
    ) -> Result<Option<Connection>> {
        let organization = &self.organization;
        if !organization.requires_connection
            || self.membership.is_owner()
            || !super::is_at_home(rows, organization.id, user.email.as_deref()).await?
        {
            return Ok(None);
        }
        working_connection(tenant, rows, organization).await
    }

    /// The user's seat there, if `entry` is enough for it.
    pub(in crate::auth) async fn open_to(
        tenant: &Tenant,
        rows: &Reader<'_>,
        organization_id: Uuid,
        user: &User,
        entry: Entry,
    ) -> Result<Option<Self>> {
        let Some(seat) = Self::of(rows, organization_id, user.id).await? else { return Ok(None) };
        Ok(seat.obstacle(tenant, rows, user, entry).await?.is_none().then_some(seat))
    }

    /// The same, but it says what is lacking. To others, an organization does not exist.
    pub(in crate::auth) async fn enter(
        tenant: &Tenant,
        rows: &Reader<'_>,
        organization_id: Uuid,
        user: &User,
        entry: Entry,
    ) -> Result<Self> {
        let seat = Self::of(rows, organization_id, user.id).await?;
        let seat = seat.ok_or(Error::NotFound("organization"))?;
        seat.obstacle(tenant, rows, user, entry).await?.map_or(Ok(seat), Err)
    }
}

pub(super) async fn working_connection(
    tenant: &Tenant,
    rows: &Reader<'_>,
    organization: &Organization,
) -> Result<Option<Connection>> {
    let own = Connection::of_organization(tenant, rows, organization.id).await?;
    Ok(own.filter(|connection| connection.settings.enabled))
}

async fn mandatory_for(tx: &Tx<'_>, user: &User) -> Result<Option<Connection>> {
    let Some(home) = super::home_of(tx, user.email.as_deref()).await? else { return Ok(None) };
    match Seat::of(tx, home.organization_id, user.id).await? {
        Some(seat) => seat.mandatory_connection(tx.tenant, tx, user).await,
        None => Ok(None),
    }
}

/// Refuses a sign-in that should have begun at the connection of the user's organization.
pub(in crate::auth) async fn ensure_way_in(
    tx: &Tx<'_>,
    user: &User,
    connection_id: Option<Uuid>,
) -> Result<()> {
    let Some(mandatory) = mandatory_for(tx, user).await? else { return Ok(()) };
    // Mailed codes cannot follow a provider. Their user gets in to add another factor, though not
    // into the organization.
    let after_it = Methods::of(Method::OutsideIdentity);
    let could_finish = !user.has_factor()
        || !assurance::usable_factors(&user.factors, tx.tenant.settings(), &after_it).is_empty();
    if could_finish && connection_id != Some(mandatory.id) {
        return Err(Error::ConnectionRequired { connection: mandatory.name });
    }
    Ok(())
}

/// With an address elsewhere, a member would be past the mandatory connection.
pub(in crate::auth) async fn ensure_may_move(tx: &Tx<'_>, user: &User) -> Result<()> {
    match mandatory_for(tx, user).await? {
        Some(_) => Err(Refusal::AddressKeptByOrganization.into()),
        None => Ok(()),
    }
}

/// An organization's connection speaks only for addresses at its proven domains.
pub(in crate::auth) async fn ensure_within_reach(
    rows: &Reader<'_>,
    connection: &Connection,
    email: Option<&str>,
) -> Result<()> {
    match connection.organization_id {
        Some(id) if !super::is_at_home(rows, id, email).await? => Err(Refusal::NotAdmitted.into()),
        _ => Ok(()),
    }
}

/// Where the people of a domain are sent.
pub struct Referral {
    pub connection: Connection,
    pub is_mandatory: bool,
}

/// Goes by the domain alone, and so says nothing about who has an account.
pub async fn referral(tenant: &Tenant, email: &Email) -> Result<Option<Referral>> {
    let rows = tenant.read();
    let Some(home) = super::home_of(&rows, Some(email.as_str())).await? else { return Ok(None) };
    let Some(organization) = super::organization(&rows, home.organization_id).await? else {
        return Ok(None);
    };
    let is_mandatory = organization.requires_connection;
    let connection = working_connection(tenant, &rows, &organization).await?;
    Ok(connection.map(|connection| Referral { connection, is_mandatory }))
}

/// Whether any organization has a connection.
pub async fn has_referrals(tenant: &Tenant) -> Result<bool> {
    let any = connection::Entity::find().filter(connection::Column::OrganizationId.gt(Uuid::nil()));
    Ok(tenant.read().one(any).await?.is_some())
}
