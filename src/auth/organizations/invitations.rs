//! Inviting people to an organization by mail. `invited` has their side of it.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use serde_json::json;
use uuid::Uuid;

use super::{Level, Manager, members};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant,
        events::{
            audit::Event,
            links::{self, Destination},
            mail,
        },
        instance::{identity::Email, roles::OWNER},
        limits::throttle::Counter,
    },
    crypto::{Digest, Secret, random},
    store::{
        Page, PageRequest,
        entities::invitation::{Column, Entity, Model},
    },
};

pub type Invitation = Model;

pub const PREFIX: &str = "zoi_";

const MAX_OPEN: u64 = 1000;
/// Any user may own an organization, and its name is theirs to choose.
const PER_INVITER_AND_DAY: i64 = 100;

pub(super) fn digest(tenant: &Tenant, token: &Secret) -> Digest {
    tenant.key().digest("organization invitation", token.expose().trim().as_bytes())
}

/// It takes the place of an earlier one to the same address.
pub async fn send(
    manager: &Manager,
    email: &str,
    roles: Option<&[String]>,
    redirect_url: Option<&str>,
) -> Result<Invitation> {
    let tenant = &manager.tenant;
    let held = manager.hold(Level::Admin).await?;
    let email = Email::parse("email", email)?;
    let destination = Destination::new(tenant, redirect_url, links::INVITATION_PAGE)?;
    let roles = members::roles_for_newcomer(&held, roles)?;
    if roles.contains(OWNER) {
        manager.ensure_present()?;
    }
    let (tx, organization) = (&held.tx, &held.organization);
    if members::with_address(manager, tx, email.clone()).await?.is_some() {
        return Err(Refusal::AlreadyMember.into());
    }
    let own = Column::OrganizationId.eq(organization.id);
    let earlier = Entity::delete_many().filter(Column::Email.eq(email.as_str()));
    tx.delete(earlier.filter(own.clone())).await?;
    if tx.count(Entity::find().filter(own).filter(Column::ExpiresAt.gt(tx.now))).await? >= MAX_OPEN
    {
        return Err(Refusal::TooManyInvitations.into());
    }
    if let Some(inviter) = manager.user_id() {
        let tally =
            Counter::new(tenant, &format!("invitations by {inviter}"), None).lock(tx).await?;
        tally.ensure_below(PER_INVITER_AND_DAY, "invitations", tx.now)?;
        tally.add_within(tx, TimeDelta::days(1)).await?;
    }

    let token = random::token(PREFIX);
    let invitation = Invitation {
        application_id: tx.application_id(),
        id: tenant.new_id(),
        organization_id: organization.id,
        email: email.into(),
        roles,
        digest: digest(tenant, &token),
        invited_by: manager.user_id(),
        expires_at: tx.now + mail::INVITATION_LIFETIME,
        created_at: tx.now,
    };
    tx.insert(invitation.clone()).await?;
    let link = destination.link(&token);
    mail::invite(tx, &invitation.email, &organization.name, link).await?;
    held.finish(Event::InvitationCreated, details(&invitation)).await?;
    Ok(invitation)
}

pub(super) fn details(invitation: &Invitation) -> serde_json::Value {
    let Invitation { id, email, roles, .. } = invitation;
    json!({ "invitation_id": id, "email": email, "roles": roles.to_vec() })
}

fn open(manager: &Manager) -> Result<sea_orm::Select<Entity>> {
    Ok(manager.own(Column::OrganizationId)?.filter(Column::ExpiresAt.gt(manager.tenant.now())))
}

/// Newest first.
pub async fn list(manager: &Manager, page: PageRequest) -> Result<Page<Invitation>> {
    Ok(manager.tenant.read().page(open(manager)?, Column::Id, page).await?)
}

pub async fn all(manager: &Manager) -> Result<Vec<Invitation>> {
    Ok(list(manager, PageRequest::first(MAX_OPEN)).await?.items)
}

pub async fn get(manager: &Manager, id: Uuid) -> Result<Invitation> {
    let found = manager.tenant.read().one(open(manager)?.filter(Column::Id.eq(id))).await?;
    found.ok_or(Error::NotFound("invitation"))
}

pub async fn revoke(manager: &Manager, id: Uuid) -> Result<()> {
    let held = manager.hold(Level::Admin).await?;
    let found = held.tx.one(open(manager)?.filter(Column::Id.eq(id))).await?;
    let invitation = found.ok_or(Error::NotFound("invitation"))?;
    held.tx.delete(Entity::delete_many().filter(Column::Id.eq(id))).await?;
    held.finish(Event::InvitationRevoked, details(&invitation)).await
}
