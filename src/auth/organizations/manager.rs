//! Who is managing an organization, and how far they may go.

use sea_orm::{ColumnTrait, QueryFilter, Select};
use serde_json::Value;
use uuid::Uuid;

use crate::{
    auth::{
        Actor, Error, Organization, Refusal, Result, Tenant,
        assurance::may,
        events::audit::Event,
        instance::{
            application::Application,
            roles::{ADMIN, MEMBER, OWNER, Role},
            tenant::Tx,
        },
        memberships::{self, Seat},
        sessions::Permit,
    },
    store::{Names, TenantRow},
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Member,
    Admin,
    Owner,
    /// Its backend, or one of its operators.
    Application,
}

impl Level {
    pub fn of(roles: &Names) -> Self {
        match (roles.contains(OWNER), roles.contains(ADMIN)) {
            (true, _) => Self::Owner,
            (false, true) => Self::Admin,
            (false, false) => Self::Member,
        }
    }
}

/// Whether a member who holds `own` may give `role`, or take it away. One that is not delegated
/// may stand for the application's own staff, so only those who hold it pass it on.
pub(super) fn may_give(application: &Application, own: &Names, role: &Role) -> bool {
    let level = Level::of(own);
    match role.name.as_str() {
        _ if level < Level::Admin => false,
        OWNER => level == Level::Owner,
        ADMIN | MEMBER => true,
        name if own.contains(name) => true,
        _ if !role.delegated => false,
        _ => level == Level::Owner || role.permissions.is_subset(&application.permissions_of(own)),
    }
}

struct Insider {
    permit: Permit<may::UseOrganizations>,
    roles: Names,
}

pub struct Manager {
    pub tenant: Tenant,
    pub organization: Organization,
    /// Unset for the application.
    insider: Option<Insider>,
}

/// A transaction that holds the organization, with the manager's rights as they are now.
pub(super) struct Held<'m> {
    pub tx: Tx<'m>,
    pub organization: Organization,
    manager: &'m Manager,
    roles: Option<Names>,
}

fn ensure(level: Level, needed: Level) -> Result<()> {
    match needed {
        _ if level >= needed => Ok(()),
        Level::Member | Level::Admin => Err(Refusal::OrganizationAdminsOnly.into()),
        Level::Owner => Err(Refusal::OrganizationOwnersOnly.into()),
        Level::Application => Err(Refusal::ApplicationOnly.into()),
    }
}

impl Manager {
    pub async fn for_application(tenant: Tenant, id: Uuid) -> Result<Self> {
        let found = memberships::organization(&tenant.read(), id).await?;
        let found = found.filter(|_| tenant.actor.is_trusted());
        let organization = found.ok_or(Error::NotFound("organization"))?;
        Ok(Self { tenant, organization, insider: None })
    }

    pub async fn for_member(
        mut tenant: Tenant,
        permit: Permit<may::UseOrganizations>,
        id: Uuid,
    ) -> Result<Self> {
        let Seat { organization, roles, .. } =
            Seat::enter(&tenant, &tenant.read(), id, permit.user(), permit.entry()).await?;
        if !tenant.actor.is_trusted() {
            tenant.actor = Actor::OrganizationAdmin;
        }
        Ok(Self { tenant, organization, insider: Some(Insider { permit, roles }) })
    }

    /// `None` for the application.
    pub fn user_id(&self) -> Option<Uuid> {
        self.insider.as_ref().map(|insider| insider.permit.user().id)
    }

    fn roles(&self) -> Option<&Names> {
        self.insider.as_ref().map(|insider| &insider.roles)
    }

    pub fn level(&self) -> Level {
        self.roles().map_or(Level::Application, Level::of)
    }

    pub fn ensure(&self, needed: Level) -> Result<()> {
        ensure(self.level(), needed)
    }

    /// For a page that offers only what would work.
    pub fn may_give(&self, role: &Role) -> bool {
        self.roles().is_none_or(|own| may_give(&self.tenant.application, own, role))
    }

    /// What hands the organization over, or ends it, needs a recent sign-in.
    pub fn ensure_present(&self) -> Result<()> {
        match &self.insider {
            Some(insider) => insider.permit.also::<may::EntrustOrganization>(&self.tenant),
            None => Ok(()),
        }
    }

    /// The organization's own rows of a table, for an admin.
    pub(super) fn own<E: TenantRow>(&self, organization_id: E::Column) -> Result<Select<E>> {
        self.ensure(Level::Admin)?;
        Ok(E::find().filter(organization_id.eq(self.organization.id)))
    }

    pub(super) async fn hold(&self, needed: Level) -> Result<Held<'_>> {
        self.ensure(needed)?;
        self.hold_in(self.tenant.begin().await?, needed).await
    }

    /// The manager's own row is not locked, or two admins who remove each other would deadlock.
    pub(super) async fn hold_in<'m>(&'m self, tx: Tx<'m>, needed: Level) -> Result<Held<'m>> {
        let id = self.organization.id;
        let organization = memberships::lock_organization(&tx, id).await?;
        let organization = organization.ok_or(Error::NotFound("organization"))?;
        let mut roles = None;
        if let Some(Insider { permit, .. }) = &self.insider {
            let seat = Seat::enter(&self.tenant, &tx, id, permit.user(), permit.entry()).await?;
            roles = Some(seat.roles);
        }
        let held = Held { tx, organization, manager: self, roles };
        held.ensure(needed)?;
        Ok(held)
    }
}

impl Held<'_> {
    pub fn level(&self) -> Level {
        self.roles.as_ref().map_or(Level::Application, Level::of)
    }

    pub fn ensure(&self, needed: Level) -> Result<()> {
        ensure(self.level(), needed)
    }

    /// A role that has been deleted gives nothing.
    pub fn ensure_may_give<'a>(&self, names: impl IntoIterator<Item = &'a String>) -> Result<()> {
        let (application, Some(own)) = (&self.tx.tenant.application, &self.roles) else {
            return Ok(());
        };
        let mut roles = names.into_iter().filter_map(|name| application.role(name));
        match roles.all(|role| may_give(application, own, role)) {
            true => Ok(()),
            false => Err(Refusal::RoleAboveOwn.into()),
        }
    }

    /// Whoever says who is in which group gives every role that a group is mapped to.
    pub fn ensure_may_name_groups(&self) -> Result<()> {
        self.ensure_may_give(self.organization.group_roles().values().flatten())
    }

    /// Adds who did it, if that is a member.
    pub async fn record(
        &self,
        event: Event,
        user_id: Option<Uuid>,
        mut details: Value,
    ) -> Result<()> {
        if let Some((details, by)) = details.as_object_mut().zip(self.manager.user_id()) {
            details.insert("by".to_owned(), by.to_string().into());
        }
        memberships::record(&self.tx, event, &self.organization, user_id, details).await
    }

    pub async fn finish(self, event: Event, details: Value) -> Result<()> {
        self.record(event, None, details).await?;
        self.tx.commit().await
    }
}
