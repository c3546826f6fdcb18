//! The roles of an application's users, as requests see them. Operators' roles are another thing.

use uuid::Uuid;

use super::application::Application;
use crate::{
    auth::{Error, Result},
    clock::Timestamp,
    json,
    store::{Names, entities::role},
};

pub type Role = role::Model;

pub const OWNER: &str = "owner";
pub const ADMIN: &str = "admin";
pub const MEMBER: &str = "member";
pub const BUILT_IN: [&str; 3] = [OWNER, ADMIN, MEMBER];

/// In a limit, where an organization's slug or id would stand.
pub const ANY_ORGANIZATION: &str = "*";
const MAX_NAME_LENGTH: usize = 64;
const MAX_HELD: usize = 20;
/// Tokens carry the names.
const MAX_HELD_BYTES: usize = 400;
const MAX_IN_LIMIT: usize = 50;

impl Role {
    pub fn is_built_in(&self) -> bool {
        BUILT_IN.contains(&self.name.as_str())
    }
}

/// Oldest first. A built-in role has no row until it is changed.
pub(super) fn with_built_in(
    application_id: Uuid,
    created_at: Timestamp,
    mut stored: Vec<Role>,
) -> Vec<Role> {
    for (place, name) in (1..).zip(BUILT_IN) {
        if stored.iter().all(|role| role.name != name) {
            stored.push(Role {
                application_id,
                id: Uuid::from_u128(application_id.as_u128().wrapping_add(place)),
                name: name.to_owned(),
                permissions: Names::default(),
                delegated: true,
                created_at,
            });
        }
    }
    stored.sort_by_key(|role| (!role.is_built_in(), role.id));
    stored
}

/// Without a colon, which sets it apart from an organization's slug.
pub fn is_name(text: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.' | '/');
    (1..=MAX_NAME_LENGTH).contains(&text.len()) && text.chars().all(is_plain)
}

/// Few enough for one user, or one member.
pub(in crate::auth) fn ensure_few(field: &str, roles: &Names) -> Result<()> {
    if roles.len() > MAX_HELD || roles.iter().map(String::len).sum::<usize>() > MAX_HELD_BYTES {
        return Err(Error::invalid(
            field,
            format!("can hold at most {MAX_HELD} roles, of {MAX_HELD_BYTES} characters together"),
        ));
    }
    Ok(())
}

/// The roles that a client or a site is limited to: `role`, `organization:role` or `*:role`.
pub(in crate::auth) fn checked_limit(field: &str, typed: &[String]) -> Result<Vec<String>> {
    let is_entry = |entry: &&str| match entry.split_once(':') {
        Some((scope, role)) => is_name(role) && (scope == ANY_ORGANIZATION || is_name(scope)),
        None => is_name(entry),
    };
    let entries = typed.iter().map(|entry| entry.trim());
    if typed.len() > MAX_IN_LIMIT || !entries.clone().all(|entry| is_entry(&entry)) {
        let problem = "must hold at most 50 entries such as editor, acme:admin or *:member";
        return Err(Error::invalid(field, problem));
    }
    Ok(entries.collect::<Names>().to_vec())
}

impl Application {
    pub fn role(&self, name: &str) -> Option<&Role> {
        self.roles.iter().find(|role| role.name == name)
    }

    /// `typed`, if the application has each of them.
    pub(in crate::auth) fn known_roles(&self, field: &str, typed: &[String]) -> Result<Names> {
        let roles: Names = typed.iter().map(|name| name.trim()).collect();
        if let Some(unknown) = roles.iter().find(|name| self.role(name).is_none()) {
            let unknown = json::shorten(unknown);
            return Err(Error::invalid(field, format!("cannot hold {unknown}, which is no role")));
        }
        ensure_few(field, &roles)?;
        Ok(roles)
    }

    pub(in crate::auth) fn permissions_of(&self, roles: &Names) -> Names {
        let held = roles.iter().filter_map(|name| self.role(name));
        held.flat_map(|role| role.permissions.iter()).collect()
    }
}
