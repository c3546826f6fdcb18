//! Sessions, and the grants and tokens that are made from them.
//!
//! A session says who proved what, and when. A grant is what one client holds of it, with a kind of
//! token and a refresh generation of its own. Ending a session ends its grants. Rows are locked in
//! the order user, session, grant.

mod access;
pub mod access_token;
pub mod api_tokens;
mod caller;
pub mod devices;
pub mod ending;
mod grants;
pub mod impersonation;
pub(in crate::auth) mod lending;
mod opening;
pub mod refresh;
pub(in crate::auth) mod rotation;
mod session_token;
pub mod switching;

pub use access::{Access, Tokens};
pub use caller::{Caller, Permit, authenticate, authenticate_opaque};
pub(in crate::auth) use grants::hand_out;
pub(in crate::auth) use opening::{Origin, open, open_for_device, succeed};
use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter, Select};
pub use session_token::TokenKind;
use uuid::Uuid;

use crate::{
    auth::{Result, Session, Tenant, User, instance::tenant::Tx},
    clock::Timestamp,
    store::{
        Page, PageRequest,
        entities::session::{Column, Entity},
    },
};

fn sign_ins(user_id: Uuid) -> Select<Entity> {
    Entity::find().filter(Column::UserId.eq(user_id)).filter(Column::ForScripts.eq(false))
}

/// `wanted`, or the end that `session_max_days` sets if that comes first.
fn capped(tenant: &Tenant, session: &Session, wanted: Timestamp) -> Timestamp {
    match tenant.settings().longest_session() {
        Some(longest) if !session.for_scripts => wanted.min(session.created_at + longest),
        _ => wanted,
    }
}

/// When a session of two factors last passed a second one. A remembered device is none.
pub(in crate::auth) fn mfa_time(session: &Session) -> Option<Timestamp> {
    session.factor_passed_at.filter(|_| session.methods.are_two_factors())
}

pub(in crate::auth) async fn unexpired(tx: &Tx<'_>, user_id: Uuid) -> Result<Vec<Session>> {
    Ok(tx.all(sign_ins(user_id).filter(Column::ExpiresAt.gt(tx.now))).await?)
}

pub async fn list(tenant: &Tenant, user: &User, page: PageRequest) -> Result<Page<Session>> {
    let now = tenant.now();
    let longest = tenant.settings().longest_session();
    let is_live = Condition::all()
        .add(Column::ExpiresAt.gt(now))
        .add_option(longest.map(|longest| Column::CreatedAt.gt(now - longest)));
    let page = tenant.read().page(sign_ins(user.id).filter(is_live), Column::Id, page).await?;
    Ok(page.map(|session| Session {
        expires_at: capped(tenant, &session, session.expires_at),
        ..session
    }))
}

/// A user has no more sessions than one page holds.
pub(in crate::auth) async fn live_ids(tenant: &Tenant, user: &User) -> Result<Vec<Uuid>> {
    let live = list(tenant, user, PageRequest::first(PageRequest::MAX_LIMIT)).await?;
    Ok(live.items.into_iter().map(|session| session.id).collect())
}
