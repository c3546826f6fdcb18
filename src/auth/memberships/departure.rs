//! What must hold when someone goes: an organization keeps an owner.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
use serde_json::json;
use uuid::Uuid;

use super::Membership;
use crate::{
    auth::{Organization, Refusal, Result, User, events::audit::Event, instance::tenant::Tx},
    store::entities::{
        membership::{Column, Entity},
        scim_user,
    },
};

/// For a membership that is about to end or lose `owner`, with its organization locked.
pub(in crate::auth) async fn ensure_another_owner(tx: &Tx<'_>, leaving: &Membership) -> Result<()> {
    let others = Entity::find()
        .filter(Column::OwnerOf.eq(leaving.organization_id))
        .filter(Column::Id.ne(leaving.id));
    if leaving.is_owner() && tx.one(others).await?.is_none() {
        return Err(Refusal::LastOwner.into());
    }
    Ok(())
}

/// Those in which something of the user's is, locked.
pub(in crate::auth) async fn hold_organizations(
    tx: &Tx<'_>,
    user_id: Uuid,
) -> Result<Vec<Organization>> {
    let mut ids = provisioning(tx, user_id).await?;
    ids.extend(super::held_by(tx, user_id).await?.iter().map(|one| one.organization_id));
    ids.sort();
    ids.dedup();
    let mut held = Vec::new();
    for id in ids {
        held.extend(super::lock_organization(tx, id).await?);
    }
    Ok(held)
}

/// The organizations that have a SCIM user for this one.
async fn provisioning(tx: &Tx<'_>, user_id: Uuid) -> Result<Vec<Uuid>> {
    let linked = scim_user::Entity::find().filter(scim_user::Column::UserId.eq(user_id));
    Ok(tx.all(linked).await?.into_iter().map(|person| person.organization_id).collect())
}

/// The identity provider sees that they are gone, and has no hold on the account any more. Its
/// record stays, since its groups go on naming it.
pub(in crate::auth) async fn release_from_provider(
    tx: &Tx<'_>,
    organization_id: Uuid,
    user_id: Uuid,
) -> Result<()> {
    let released = scim_user::Entity::update_many()
        .col_expr(scim_user::Column::Active, Expr::value(false))
        .col_expr(scim_user::Column::UserId, Expr::value(None::<Uuid>))
        .col_expr(scim_user::Column::UpdatedAt, Expr::value(tx.now))
        .filter(scim_user::Column::UserId.eq(user_id))
        .filter(scim_user::Column::OrganizationId.eq(organization_id));
    tx.update(released).await?;
    Ok(())
}

/// For a locked user who is about to be deleted, and their memberships too. Their organizations
/// were held before the lock, and are read again, since one may have been added meanwhile.
pub(in crate::auth) async fn leave_all(tx: &Tx<'_>, user: &User) -> Result<()> {
    for organization in hold_organizations(tx, user.id).await? {
        if let Some(membership) = super::find(tx, organization.id, user.id).await? {
            ensure_another_owner(tx, &membership).await?;
            let details = json!({ "reason": "user_deleted" });
            super::record(tx, Event::MembershipRemoved, &organization, Some(user.id), details)
                .await?;
        }
        release_from_provider(tx, organization.id, user.id).await?;
    }
    Ok(())
}
