//! Changing a grant's active organization.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, QueryTrait, sea_query::Expr};
use serde_json::json;
use uuid::Uuid;

use super::{Access, Permit, Tokens, refresh};
use crate::{
    auth::{
        Error, Result, Tenant,
        assurance::may,
        events::audit::Event,
        instance::tenant::Tx,
        memberships::{Seat, policy::Entry},
    },
    crypto::Secret,
    store::entities::{
        grant::{Column, Entity},
        session,
    },
};

/// A refresh into an organization, or out of any. A refusal does not spend the token.
pub async fn at_refresh(
    tenant: &Tenant,
    token: &Secret,
    organization_id: Option<Uuid>,
) -> Result<Tokens> {
    let (tx, access) = refresh::spend(tenant, token).await?;
    if access.is_restricted(tenant) {
        return Err(Error::SetupRequired);
    }
    let access = activate(&tx, access, organization_id).await?;
    tx.commit().await?;
    access.tokens(tenant)
}

/// For a browser, whose clients and sites then get that organization unless they ask for another.
pub async fn for_cookie(
    tenant: &Tenant,
    permit: &Permit<may::UseOrganizations>,
    organization_id: Option<Uuid>,
) -> Result<()> {
    let tx = tenant.begin().await?;
    activate(&tx, permit.lock(&tx).await?, organization_id).await?;
    tx.commit().await
}

pub(in crate::auth) async fn activate(
    tx: &Tx<'_>,
    mut access: Access,
    id: Option<Uuid>,
) -> Result<Access> {
    if let Some(id) = id {
        let seat = Seat::enter(tx.tenant, tx, id, &access.user, Entry::of(&access.session));
        access.seat = Some(seat.await?.into());
    }
    // Also if it seems unchanged: the grant was read before it was held.
    let set = Entity::update_many()
        .col_expr(Column::OrganizationId, Expr::value(id))
        .filter(Column::SessionId.eq(access.session.id))
        .filter(Column::Id.eq(access.grant.id));
    tx.update(set).await?;
    if access.grant.organization_id != id {
        let details = json!({ "organization_id": id, "session_id": access.session.id });
        tx.record(Event::OrganizationSwitched, access.user.id, details).await?;
    }
    Ok(access)
}

/// The user's grants go on without the organization, so that they keep their others.
pub(in crate::auth) async fn leave(
    tx: &Tx<'_>,
    organization_id: Uuid,
    user_id: Uuid,
) -> Result<()> {
    let own = session::Entity::find()
        .select_only()
        .column(session::Column::Id)
        .filter(session::Column::ApplicationId.eq(tx.application_id()))
        .filter(session::Column::UserId.eq(user_id));
    let cleared = Entity::update_many()
        .col_expr(Column::OrganizationId, Expr::value(None::<Uuid>))
        .filter(Column::SessionId.in_subquery(own.into_query()))
        .filter(Column::OrganizationId.eq(organization_id));
    tx.update(cleared).await?;
    Ok(())
}
