//! What an organization's identity provider says of its people and groups.
//!
//! A SCIM user is the organization's own record, and is given back as it was sent. `link` decides
//! what follows from one for an account. Every change locks the organization, and so is atomic.

pub mod groups;
mod link;
pub mod people;
pub mod tokens;

use sea_orm::{ColumnTrait, Condition, QueryFilter, QueryOrder, QuerySelect, Select};
use uuid::Uuid;

use crate::{
    auth::{
        Error, Organization, Result, Tenant,
        instance::{identity, tenant::Tx, text},
        memberships,
    },
    store::TenantRow,
};

/// Below the issuer. The token says which organization is meant.
pub const PATH: &str = "/scim/v2";
const MAX_NAME_LENGTH: usize = 256;

pub fn base_url(tenant: &Tenant) -> String {
    format!("{}{PATH}", tenant.base_url())
}

/// What a name is unique by. Folding can lengthen it past what an index takes.
fn key_of(field: &str, name: &str) -> Result<String> {
    text::required_text(field, &identity::fold(name), MAX_NAME_LENGTH)
}

/// The holder of a SCIM token. It reaches the rows of one organization.
pub struct Provisioner {
    pub tenant: Tenant,
    organization_id: Uuid,
    made_by: Option<Uuid>,
}

/// What narrows a list through an index. The front end applies the whole filter to what is left.
#[derive(Clone, Default)]
pub enum Narrowing {
    #[default]
    All,
    Id(Uuid),
    Name(String),
    ExternalId(String),
    Email(String),
}

/// A stretch of a list, oldest first.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub after: Option<Uuid>,
    pub skip: u64,
    pub count: u64,
}

impl Stretch {
    fn of<E: TenantRow>(self, query: Select<E>, id: E::Column) -> Select<E> {
        let after = Condition::all().add_option(self.after.map(|after| id.gt(after)));
        query.filter(after).order_by_asc(id).offset(self.skip).limit(self.count)
    }
}

impl Provisioner {
    fn own<E: TenantRow>(&self, organization_id: E::Column) -> Select<E> {
        E::find().filter(organization_id.eq(self.organization_id))
    }

    async fn may_remove_owners(&self, tx: &Tx<'_>) -> Result<bool> {
        let Some(maker) = self.made_by else { return Ok(true) };
        let membership = memberships::find(tx, self.organization_id, maker).await?;
        Ok(membership.is_some_and(|membership| membership.is_owner()))
    }

    async fn hold<'t>(&self, tx: Tx<'t>) -> Result<(Tx<'t>, Organization)> {
        let organization = memberships::lock_organization(&tx, self.organization_id).await?;
        Ok((tx, organization.ok_or(Error::InvalidToken)?))
    }
}
