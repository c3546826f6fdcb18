//! What tokens say that a user may do.

use serde_json::{Map, Value, json};
use uuid::Uuid;

use super::Seat;
use crate::{
    auth::{Tenant, User, instance::roles::ANY_ORGANIZATION},
    store::Names,
};

/// For the roles and permissions in a token.
const MAX_BYTES: usize = 1000;

/// A user's own roles, with those in one organization.
#[derive(Default)]
pub struct Rights {
    direct: Names,
    within: Option<Within>,
    pub permissions: Names,
    pub custom: Map<String, Value>,
}

struct Within {
    id: Uuid,
    slug: String,
    roles: Names,
}

impl Rights {
    pub fn of(tenant: &Tenant, user: &User, seat: Option<&Seat>) -> Self {
        let application = &tenant.application;
        let defined = |roles: &Names| -> Names {
            roles.iter().filter(|name| application.role(name).is_some()).collect()
        };
        let mut rights = Self {
            direct: defined(&user.roles),
            within: seat.map(|Seat { organization, roles, .. }| Within {
                id: organization.id,
                slug: organization.slug.clone(),
                roles: defined(roles),
            }),
            permissions: Names::default(),
            custom: application.settings.custom_claims_from(&user.app_metadata).claims,
        };
        rights.permissions = application.permissions_of(&rights.roles());
        rights
    }

    pub fn organization_id(&self) -> Option<Uuid> {
        self.within.as_ref().map(|within| within.id)
    }

    pub fn roles(&self) -> Names {
        self.direct
            .iter()
            .chain(self.within.iter().flat_map(|within| within.roles.iter()))
            .collect()
    }

    /// The roles again, for software that knows nothing of `org_id`. One that is held in an
    /// organization has its slug in front, or any organization's admin would pass for the site's.
    pub fn groups(&self) -> Vec<String> {
        let scoped = self
            .within
            .iter()
            .flat_map(|within| within.roles.iter().map(|role| format!("{}:{role}", within.slug)));
        self.direct.iter().cloned().chain(scoped).collect()
    }

    /// Whether they hold one of the roles that a client or a site is limited to, if it is.
    pub fn meet(&self, limit: &[String]) -> bool {
        let is_held = |entry: &String| match (entry.split_once(':'), &self.within) {
            (None, _) => self.direct.contains(entry),
            (Some((scope, role)), Some(within)) => {
                let is_meant = [ANY_ORGANIZATION, &within.slug].contains(&scope)
                    || scope.parse() == Ok(within.id);
                is_meant && within.roles.contains(role)
            }
            (Some(_), None) => false,
        };
        limit.is_empty() || limit.iter().any(is_held)
    }

    /// Whether there is no role and no organization to speak of.
    pub fn are_none(&self) -> bool {
        self.direct.is_empty() && self.within.is_none()
    }

    pub(in crate::auth) fn organization_claim(&self) -> Map<String, Value> {
        self.organization_id().map(|id| ("org_id".to_owned(), json!(id))).into_iter().collect()
    }

    /// All of them, for an answer that no cookie has to hold.
    pub(in crate::auth) fn claims(&self) -> Map<String, Value> {
        let mut claims = self.custom.clone();
        if !self.are_none() {
            claims.extend(self.organization_claim());
            claims.insert("roles".to_owned(), self.roles().to_vec().into());
            claims.insert("permissions".to_owned(), self.permissions.to_vec().into());
        }
        claims
    }

    /// Permissions that do not fit are left out as a whole, and the token says so.
    pub(in crate::auth) fn token_claims(&self) -> Map<String, Value> {
        let mut claims = self.claims();
        let size = |name| claims.get(name).map_or(0, |list| list.to_string().len());
        if !self.permissions.is_empty() && size("roles") + size("permissions") > MAX_BYTES {
            claims.shift_remove("permissions");
            claims.insert("permissions_omitted".to_owned(), true.into());
        }
        claims
    }
}
