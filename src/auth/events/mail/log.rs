//! The mail log, which answers "I got no mail".

use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter};
use uuid::Uuid;

pub use crate::store::entities::mail_entry::{Model as Entry, State};
use crate::{
    auth::{Error, Result, Tenant, User, instance::identity::Email},
    store::{
        Page, PageRequest,
        entities::mail_entry::{Column, Entity},
    },
};

/// Newest first.
pub async fn list(
    tenant: &Tenant,
    recipient: Option<&str>,
    state: Option<State>,
    page: PageRequest,
) -> Result<Page<Entry>> {
    let recipient = recipient.filter(|typed| !typed.trim().is_empty());
    let recipient = recipient.map(|typed| Email::parse("recipient", typed)).transpose()?;
    let condition = Condition::all()
        .add_option(recipient.map(|address| Column::Recipient.eq(address.as_str())))
        .add_option(state.map(|state| Column::State.eq(state.name())));
    Ok(tenant.read().page(Entity::find().filter(condition), Column::Id, page).await?)
}

pub(in crate::auth) async fn of_user(
    tenant: &Tenant,
    user: &User,
    page: PageRequest,
) -> Result<Page<Entry>> {
    let own = Entity::find().filter(Column::UserId.eq(user.id));
    Ok(tenant.read().page(own, Column::Id, page).await?)
}

pub async fn get(tenant: &Tenant, id: Uuid) -> Result<Entry> {
    tenant.read().get::<Entity>(Column::Id, id).await?.ok_or(Error::NotFound("mail"))
}
