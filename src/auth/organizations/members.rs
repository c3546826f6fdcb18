//! An organization's members: listing, adding, changing and removing them.

use std::collections::HashMap;

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use serde_json::json;
use uuid::Uuid;

use super::{Level, Manager, manager::Held};
use crate::{
    auth::{
        Error, Organization, Result, Tenant, User,
        assurance::may,
        events::audit::Event,
        instance::{
            identity::{Email, Login},
            tenant::Tx,
        },
        memberships::{
            self, Membership, departure, groups,
            joining::{self, Way},
        },
        oauth::grants,
        sessions::{Permit, switching},
        users,
    },
    store::{
        Names, Page, PageRequest, Reader,
        entities::{
            invitation,
            membership::{Column, Entity},
            user,
        },
    },
};

pub struct Member {
    pub membership: Membership,
    pub user: User,
    /// Those that come from groups.
    pub mapped_roles: Names,
}

async fn described(
    rows: &Reader<'_>,
    organization: &Organization,
    held: Vec<Membership>,
) -> Result<Vec<Member>> {
    let theirs = user::Column::Id.is_in(held.iter().map(|one| one.user_id));
    let users = rows.all(user::Entity::find().filter(theirs)).await?;
    let mut users: HashMap<_, _> = users.into_iter().map(|user| (user.id, user)).collect();
    let mapped = groups::roles_of(rows, organization, &Vec::from_iter(&held)).await?;
    let member = |(membership, mapped_roles): (Membership, Names)| {
        Some(Member { user: users.remove(&membership.user_id)?, membership, mapped_roles })
    };
    Ok(held.into_iter().zip(mapped).filter_map(member).collect())
}

async fn describe(
    rows: &Reader<'_>,
    organization: &Organization,
    one: Membership,
) -> Result<Member> {
    described(rows, organization, vec![one]).await?.pop().ok_or(Error::NotFound("member"))
}

/// One whom `manager` may see.
pub(super) async fn visible(
    manager: &Manager,
    rows: &Reader<'_>,
    user_id: Uuid,
) -> Result<Option<Membership>> {
    let found = memberships::find(rows, manager.organization.id, user_id).await?;
    Ok(found.filter(|one| one.shown_in.is_some() || manager.level() == Level::Application))
}

pub(super) async fn with_address(
    manager: &Manager,
    rows: &Reader<'_>,
    email: Email,
) -> Result<Option<Membership>> {
    let user = users::find_in(rows, &Login::Email(email)).await?;
    visible(manager, rows, user.map(|user| user.id).unwrap_or_default()).await
}

/// Newest first; or only the one who has the address `email`.
pub async fn list(
    manager: &Manager,
    email: Option<&str>,
    page: PageRequest,
) -> Result<Page<Member>> {
    let column = if manager.level() == Level::Application {
        Column::OrganizationId
    } else {
        Column::ShownIn
    };
    let (own, rows) = (manager.own::<Entity>(column)?, manager.tenant.read());
    let Page { items, next_cursor } = match email.filter(|typed| !typed.trim().is_empty()) {
        Some(typed) => {
            let found = with_address(manager, &rows, Email::parse("email", typed)?).await?;
            Page::whole(Vec::from_iter(found))
        }
        None => rows.page(own, Column::Id, page).await?,
    };
    Ok(Page { items: described(&rows, &manager.organization, items).await?, next_cursor })
}

/// For a page, on which what is no address finds nobody.
pub async fn search(manager: &Manager, typed: &str, page: PageRequest) -> Result<Page<Member>> {
    match list(manager, Some(typed), page).await {
        Err(Error::Invalid { .. }) => Ok(Page::whole(Vec::new())),
        found => found,
    }
}

pub async fn get(manager: &Manager, user_id: Uuid) -> Result<Member> {
    manager.ensure(Level::Admin)?;
    let rows = manager.tenant.read();
    let found = visible(manager, &rows, user_id).await?.ok_or(Error::NotFound("member"))?;
    describe(&rows, &manager.organization, found).await
}

/// `member` if none is named.
pub(super) fn roles_for_newcomer(held: &Held<'_>, typed: Option<&[String]>) -> Result<Names> {
    let roles = match typed.filter(|typed| !typed.is_empty()) {
        Some(typed) => held.tx.tenant.application.known_roles("roles", typed)?,
        None => joining::usual_roles(),
    };
    held.ensure_may_give(roles.iter())?;
    Ok(roles)
}

/// Only the application adds someone unasked. An organization's admins invite.
pub async fn add(manager: &Manager, user_id: Uuid, roles: Option<&[String]>) -> Result<Member> {
    let held = manager.hold(Level::Application).await?;
    let roles = roles_for_newcomer(&held, roles)?;
    let user = users::lock(&held.tx, user_id).await?;
    let added = joining::add(&held.tx, &held.organization, &user, roles, Way::Application).await?;
    let member = describe(&held.tx, &held.organization, added).await?;
    held.tx.commit().await?;
    Ok(member)
}

/// The same for a user who is named by address or username.
pub async fn add_named(manager: &Manager, typed: &str, roles: &[String]) -> Result<Member> {
    manager.ensure(Level::Application)?;
    let user = users::find(&manager.tenant, &Login::either(typed)).await?;
    add(manager, user.ok_or(Error::UserNotFound)?.id, Some(roles)).await
}

/// Only an owner acts on an owner.
async fn lock(manager: &Manager, held: &Held<'_>, user_id: Uuid) -> Result<(User, Membership)> {
    // Looked for first, so that nobody can hold the row of a user who is not theirs.
    visible(manager, &held.tx, user_id).await?.ok_or(Error::NotFound("member"))?;
    let user = users::try_lock(&held.tx, user_id).await?;
    let found = user.zip(visible(manager, &held.tx, user_id).await?);
    let (user, membership) = found.ok_or(Error::NotFound("member"))?;
    held.ensure(if membership.is_owner() { Level::Owner } else { Level::Admin })?;
    Ok((user, membership))
}

pub async fn set_roles(manager: &Manager, user_id: Uuid, typed: &[String]) -> Result<Member> {
    let held = manager.hold(Level::Admin).await?;
    let roles = manager.tenant.application.known_roles("roles", typed)?;
    let (_, before) = lock(manager, &held, user_id).await?;
    held.ensure_may_give(roles.symmetric_difference(&before.roles))?;
    let after = before.clone().with_roles(roles);
    if after.is_owner() != before.is_owner() {
        manager.ensure_present()?;
        departure::ensure_another_owner(&held.tx, &before).await?;
    }
    if after != before {
        held.tx.replace(after.clone()).await?;
        let details = json!({ "roles": after.roles.to_vec() });
        held.record(Event::MembershipUpdated, Some(user_id), details).await?;
    }
    let member = describe(&held.tx, &held.organization, after).await?;
    held.tx.commit().await?;
    Ok(member)
}

pub async fn remove(manager: &Manager, user_id: Uuid) -> Result<()> {
    let held = manager.hold(Level::Admin).await?;
    let (user, membership) = lock(manager, &held, user_id).await?;
    end(&held.tx, &held.organization, &user, &membership).await?;
    departure::release_from_provider(&held.tx, held.organization.id, user.id).await?;
    held.record(Event::MembershipRemoved, Some(user_id), json!({ "reason": "removed" })).await?;
    held.tx.commit().await
}

/// It needs nothing of what the organization demands.
pub async fn leave(
    tenant: &Tenant,
    permit: &Permit<may::UseOrganizations>,
    organization_id: Uuid,
) -> Result<()> {
    let tx = tenant.begin().await?;
    let unknown = || Error::NotFound("organization");
    memberships::find(&tx, organization_id, permit.user().id).await?.ok_or_else(unknown)?;
    let organization = memberships::lock_organization(&tx, organization_id).await?;
    let user = permit.lock(&tx).await?.user;
    let membership = memberships::find(&tx, organization_id, user.id).await?;
    let (organization, membership) = organization.zip(membership).ok_or_else(unknown)?;
    end(&tx, &organization, &user, &membership).await?;
    departure::release_from_provider(&tx, organization.id, user.id).await?;
    let details = json!({ "reason": "left" });
    memberships::record(&tx, Event::MembershipRemoved, &organization, Some(user.id), details)
        .await?;
    tx.commit().await
}

/// Ends a membership and what rests on it, with the organization and the user locked.
pub(super) async fn end(
    tx: &Tx<'_>,
    organization: &Organization,
    user: &User,
    membership: &Membership,
) -> Result<()> {
    departure::ensure_another_owner(tx, membership).await?;
    tx.delete(Entity::delete_many().filter(Column::Id.eq(membership.id))).await?;
    joining::remember_removal(tx, organization, user).await?;
    if let Some(email) = &user.email {
        let waiting = invitation::Entity::delete_many()
            .filter(invitation::Column::Email.eq(email))
            .filter(invitation::Column::OrganizationId.eq(organization.id));
        tx.delete(waiting).await?;
    }
    switching::leave(tx, organization.id, user.id).await?;
    grants::end_within(tx, organization.id, Some(user.id)).await
}
