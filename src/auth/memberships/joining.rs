//! The one way into an organization, and who takes it by signing in. The user is locked throughout.

use aws_lc_rs::digest::{SHA256, digest};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
use serde::Serialize;
use serde_json::json;
use uuid::Uuid;

use super::{Membership, policy};
use crate::{
    auth::{
        Error, Organization, Refusal, Result, User,
        events::audit::Event,
        instance::{roles::MEMBER, tenant::Tx},
    },
    store::{
        Names, Reader,
        entities::{
            membership::{Column, Entity},
            removal, scim_user,
        },
    },
};

pub(in crate::auth) const MAX_PER_USER: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(in crate::auth) enum Way {
    Creation,
    Application,
    Invitation,
    Domain,
    Connection,
    Scim,
}

pub(in crate::auth) fn usual_roles() -> Names {
    Names::from_iter([MEMBER])
}

/// A removal is remembered by id and by address, so that neither a new account nor a new address
/// gets round it. Only a hash is kept, since it outlives the account.
fn marks(organization_id: Uuid, user: &User) -> Vec<String> {
    let hash = |name: String| digest(&SHA256, format!("{organization_id} {name}").as_bytes());
    let names = [user.id.to_string()].into_iter().chain(user.email.clone());
    names.map(|name| data_encoding::HEXLOWER.encode(hash(name).as_ref())).collect()
}

fn is_removal_of(organization_id: Uuid, user: &User) -> Expr {
    use sea_orm::ExprTrait;
    ColumnTrait::eq(&removal::Column::OrganizationId, organization_id)
        .and(ColumnTrait::is_in(&removal::Column::Mark, marks(organization_id, user)))
}

pub(in crate::auth) async fn was_removed(
    rows: &Reader<'_>,
    organization_id: Uuid,
    user: &User,
) -> Result<bool> {
    let own = removal::Entity::find().filter(is_removal_of(organization_id, user));
    Ok(rows.one(own).await?.is_some())
}

pub(in crate::auth) async fn forget_removal(
    tx: &Tx<'_>,
    organization_id: Uuid,
    user: &User,
) -> Result<()> {
    tx.delete(removal::Entity::delete_many().filter(is_removal_of(organization_id, user))).await?;
    Ok(())
}

pub(in crate::auth) async fn remember_removal(
    tx: &Tx<'_>,
    organization: &Organization,
    user: &User,
) -> Result<()> {
    forget_removal(tx, organization.id, user).await?;
    let (application_id, organization_id) = (tx.application_id(), organization.id);
    let rows = marks(organization.id, user).into_iter();
    let rows = rows.map(|mark| removal::Model { application_id, organization_id, mark });
    Ok(tx.insert_all(rows.collect()).await?)
}

pub(in crate::auth) fn blank(tx: &Tx<'_>, organization_id: Uuid, user_id: Uuid) -> Membership {
    Membership {
        application_id: tx.application_id(),
        id: tx.tenant.new_id(),
        organization_id,
        user_id,
        roles: Names::default(),
        groups: "[]".to_owned(),
        owner_of: None,
        shown_in: None,
        created_at: tx.now,
    }
}

pub(in crate::auth) async fn add(
    tx: &Tx<'_>,
    organization: &Organization,
    user: &User,
    roles: Names,
    way: Way,
) -> Result<Membership> {
    let held = super::held_by(tx, user.id).await?;
    if held.iter().any(|one| one.organization_id == organization.id) {
        return Err(Refusal::AlreadyMember.into());
    }
    if held.len() >= MAX_PER_USER {
        return Err(Refusal::TooManyMemberships.into());
    }
    // Or an organization could tell, by who appears, which addresses have accounts.
    let is_hidden = way == Way::Scim && !user.email_verified && user.last_login_at.is_none();
    let shown_in = (!is_hidden).then_some(organization.id);
    let membership =
        Membership { shown_in, ..blank(tx, organization.id, user.id) }.with_roles(roles);
    tx.insert(membership.clone()).await?;
    forget_removal(tx, organization.id, user).await?;
    link_provisioned(tx, organization, user).await?;
    let details = json!({ "roles": membership.roles.to_vec(), "way": way });
    super::record(tx, Event::MembershipAdded, organization, Some(user.id), details).await?;
    Ok(membership)
}

/// However a person has come in, their identity provider can then take them out.
async fn link_provisioned(tx: &Tx<'_>, organization: &Organization, user: &User) -> Result<()> {
    use scim_user::{Column, Entity};
    let Some(email) = user.email.as_ref().filter(|_| organization.scim_user_count > 0) else {
        return Ok(());
    };
    let of_organization = Column::OrganizationId.eq(organization.id);
    let linked = Entity::find().filter(Column::UserId.eq(user.id)).filter(of_organization.clone());
    if tx.one(linked).await?.is_none() {
        let link = Entity::update_many()
            .col_expr(Column::UserId, Expr::value(user.id))
            .filter(Column::Email.eq(email))
            .filter(of_organization)
            .filter(Column::UserId.is_null());
        tx.update(link).await?;
    }
    Ok(())
}

/// For a user who is signing in for the first time.
pub(in crate::auth) async fn reveal(tx: &Tx<'_>, user: &User) -> Result<()> {
    let shown = Entity::update_many()
        .col_expr(Column::ShownIn, Expr::col(Column::OrganizationId))
        .filter(Column::UserId.eq(user.id));
    tx.update(shown).await?;
    Ok(())
}

/// A sign-in through an organization's own connection.
pub(in crate::auth) struct Through<'a> {
    pub organization_id: Uuid,
    pub groups: &'a [String],
}

/// Lets a user into the organization that has proven their address's domain, if it wants them.
pub(in crate::auth) async fn by_domain(
    tx: &Tx<'_>,
    user: &User,
    through: Option<Through<'_>>,
) -> Result<()> {
    let Some(email) = user.email.as_deref().filter(|_| user.email_verified) else { return Ok(()) };
    let Some(home) = super::home_of(tx, Some(email)).await? else { return Ok(()) };
    let Some(organization) = super::organization(tx, home.organization_id).await? else {
        return Ok(());
    };
    let through = through.filter(|through| through.organization_id == organization.id);
    let mut membership = super::find(tx, organization.id, user.id).await?;
    if membership.is_none() {
        let way = match super::provisioned(tx, organization.id, email).await? {
            Some(person) if !person.active => None,
            _ if was_removed(tx, organization.id, user).await? => None,
            Some(person) if person.user_id.is_none() => Some(Way::Scim),
            _ => open_way(tx, &organization, home.auto_join, through.is_some()).await?,
        };
        let Some(way) = way else { return Ok(()) };
        membership = match add(tx, &organization, user, usual_roles(), way).await {
            Err(Error::Forbidden(Refusal::TooManyMemberships)) => None,
            added => Some(added?),
        };
    }
    match membership.zip(through) {
        Some((membership, through)) => note_groups(tx, &organization, membership, through).await,
        None => Ok(()),
    }
}

async fn open_way(
    tx: &Tx<'_>,
    organization: &Organization,
    is_auto_join: bool,
    is_through_connection: bool,
) -> Result<Option<Way>> {
    if is_through_connection {
        return Ok(Some(Way::Connection));
    }
    let is_closed = organization.requires_connection
        && policy::working_connection(tx.tenant, tx, organization).await?.is_some();
    Ok((is_auto_join && !is_closed).then_some(Way::Domain))
}

async fn note_groups(
    tx: &Tx<'_>,
    organization: &Organization,
    membership: Membership,
    through: Through<'_>,
) -> Result<()> {
    let groups = organization.mapped_among(through.groups);
    if groups == membership.groups {
        return Ok(());
    }
    // The organization is not locked, so its roles may be changing.
    let noted = Entity::update_many().col_expr(Column::Groups, Expr::value(groups.as_str()));
    tx.update(noted.filter(Column::Id.eq(membership.id))).await?;
    let membership = Membership { groups, ..membership };
    let details = json!({ "roles": membership.roles.to_vec(), "groups": membership.groups() });
    let user_id = Some(membership.user_id);
    super::record(tx, Event::MembershipUpdated, organization, user_id, details).await
}
