//! Entra has an issuer for each tenant, behind endpoints that serve many.

use super::Connection;
use crate::auth::instance::connection::{ANY_TENANT, TENANT_GROUPS};

const PERSONAL_ACCOUNTS: &str = "9188040d-6c67-4c5b-b112-36a304b66dad";

/// `url` as it is called. An app of one tenant cannot use the endpoints of all.
pub fn at_authority(connection: &Connection, url: &str) -> String {
    match connection.settings.tenants.as_slice() {
        [only] => url.replace(ANY_TENANT, only),
        _ => url.replace(ANY_TENANT, "common"),
    }
}

/// The issuer that a token of `tenant_id` must have.
pub fn issuer_of(connection: &Connection, tenant_id: &str) -> String {
    let is_open = |part: &str| part == ANY_TENANT || TENANT_GROUPS.contains(&part);
    let parts = connection.issuer().split('/');
    parts.map(|part| if is_open(part) { tenant_id } else { part }).collect::<Vec<_>>().join("/")
}

pub fn admits(connection: &Connection, tenant_id: &str) -> bool {
    let covers = |listed: &str| match listed {
        "common" => true,
        "consumers" => tenant_id == PERSONAL_ACCOUNTS,
        "organizations" => tenant_id != PERSONAL_ACCOUNTS,
        id => id == tenant_id,
    };
    let listed = &connection.settings.tenants;
    let group_in_issuer = connection.issuer().split('/').find(|part| TENANT_GROUPS.contains(part));
    group_in_issuer.is_none_or(covers)
        && (listed.is_empty() || listed.iter().any(|one| covers(one)))
}
