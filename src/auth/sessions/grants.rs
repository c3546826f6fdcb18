//! Adding, renewing and ending a session's grants.

use sea_orm::{ColumnTrait, EntityTrait, ExprTrait, QueryFilter, sea_query::Expr};
use uuid::Uuid;

use super::{Access, TokenKind, rotation};
use crate::{
    auth::{Grant, Result, Session, instance::tenant::Tx},
    store::entities::{
        grant::{Column, Entity},
        session,
    },
};

pub(super) fn first_of(tx: &Tx<'_>, session: &Session, kind: Option<TokenKind>) -> Grant {
    Grant {
        application_id: tx.application_id(),
        session_id: session.id,
        id: session.id,
        kind: kind.map(|kind| kind.name().to_owned()),
        parent_id: None,
        name: None,
        organization_id: None,
        generation: 0,
        recent_rotations: rotation::NONE.to_owned(),
        created_at: tx.now,
    }
}

/// A grant that the holder of `parent` makes, and that ends with it.
pub(super) fn child_of(tx: &Tx<'_>, parent: &Access, kind: TokenKind) -> Grant {
    Grant {
        id: tx.tenant.new_id(),
        parent_id: Some(parent.grant.id),
        ..first_of(tx, &parent.session, Some(kind))
    }
}

async fn of_session(tx: &Tx<'_>, session_id: Uuid) -> Result<Vec<Grant>> {
    Ok(tx.all(Entity::find().filter(Column::SessionId.eq(session_id))).await?)
}

/// The grant of a locked session that tokens of `kind` go out for. It is another than the
/// caller's if they hold the tokens of one API and call another.
pub(in crate::auth) async fn hand_out(
    tx: &Tx<'_>,
    access: Access,
    kind: TokenKind,
) -> Result<Access> {
    fitting(tx, access, kind).await?.seated(tx.tenant, tx).await
}

async fn fitting(tx: &Tx<'_>, access: Access, kind: TokenKind) -> Result<Access> {
    if kind.fits(&access.grant) {
        return Ok(access);
    }
    let existing = of_session(tx, access.session.id).await?;
    if let Some(grant) = existing.into_iter().find(|grant| kind.fits(grant)) {
        return Ok(Access { grant, ..access });
    }
    let grant = child_of(tx, &access, kind);
    tx.insert(grant.clone()).await?;
    Ok(Access { grant, ..access })
}

/// Outdates every opaque token of a locked session, without any grace.
pub(super) async fn renew_all(tx: &Tx<'_>, access: &mut Access) -> Result<()> {
    let renew = Entity::update_many()
        .col_expr(Column::Generation, Expr::col(Column::Generation).add(1))
        .col_expr(Column::RecentRotations, Expr::value(rotation::NONE))
        .filter(Column::SessionId.eq(access.session.id));
    tx.update(renew).await?;
    access.grant.generation += 1;
    Ok(())
}

/// Ends a grant of a locked user, and those that were made with it. The session ends with its last.
pub(super) async fn end(tx: &Tx<'_>, grant: &Grant) -> Result<()> {
    let mut others = of_session(tx, grant.session_id).await?;
    let mut ended = vec![grant.id];
    others.retain(|other| other.id != grant.id);
    while let Some(index) = others
        .iter()
        .position(|other| other.parent_id.is_some_and(|parent| ended.contains(&parent)))
    {
        ended.push(others.swap_remove(index).id);
    }
    if others.is_empty() {
        let its_session = session::Column::Id.eq(grant.session_id);
        tx.delete(session::Entity::delete_many().filter(its_session)).await?;
    } else {
        let of_session = Entity::delete_many().filter(Column::SessionId.eq(grant.session_id));
        tx.delete(of_session.filter(Column::Id.is_in(ended))).await?;
    }
    Ok(())
}
