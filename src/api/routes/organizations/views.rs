//! An organization, as several routes take and give it.

use std::collections::BTreeMap;

use poem_openapi::{Object, types::MaybeUndefined};
use serde::Deserialize;
use uuid::Uuid;

use crate::{
    api::scalars::{AnyObject, change},
    auth::{self, instance::settings::MfaPolicy, organizations::records::Changes},
    clock::Timestamp,
};

/// A company or team among the application's users.
#[derive(Object)]
pub struct Organization {
    /// The organization's id, which is the `org_id` claim.
    id: Uuid,
    /// A name to show.
    name: String,
    /// What the `groups` claim and clients' limits call it.
    slug: String,
    /// Free-form data that its members can read, and only the application can change.
    metadata: AnyObject,
    mfa_policy: MfaPolicy,
    /// Whether members at its proven domains, other than owners, must sign in through its connection.
    require_connection: bool,
    /// Whether its invitations, connection and SCIM tokens make users even while `registration_enabled` is off.
    always_register: bool,
    /// From the name of a group at its identity provider to the roles that the group gives.
    group_roles: BTreeMap<String, Vec<String>>,
    /// When it was created.
    created_at: Timestamp,
    /// When it was last changed.
    updated_at: Timestamp,
}

impl From<auth::Organization> for Organization {
    fn from(organization: auth::Organization) -> Self {
        Self {
            id: organization.id,
            metadata: AnyObject::from_stored(&organization.metadata),
            mfa_policy: organization.mfa_policy(),
            group_roles: organization.group_roles(),
            name: organization.name,
            slug: organization.slug,
            require_connection: organization.requires_connection,
            always_register: organization.always_register,
            created_at: organization.created_at,
            updated_at: organization.updated_at,
        }
    }
}

/// What is left out stays as it is. Only the application changes `slug`, `metadata` and `always_register`.
#[derive(Default, Deserialize, Object)]
#[serde(default, deny_unknown_fields)]
pub struct UpdateOrganizationRequest {
    /// A name to show, of at most 100 characters.
    pub name: Option<String>,
    /// Up to 48 letters, digits and hyphens.
    pub slug: Option<String>,
    /// Replaces the whole object. At most 16 KiB.
    #[oai(nullable)]
    pub metadata: MaybeUndefined<AnyObject>,
    pub mfa_policy: Option<MfaPolicy>,
    /// Whether members at its proven domains, other than owners, must sign in through its connection.
    pub require_connection: Option<bool>,
    /// Whether its invitations, connection and SCIM tokens make users even while `registration_enabled` is off.
    pub always_register: Option<bool>,
    /// Replaces the whole map, from a group's name to roles other than `owner`.
    pub group_roles: Option<BTreeMap<String, Vec<String>>>,
}

impl From<UpdateOrganizationRequest> for Changes {
    fn from(request: UpdateOrganizationRequest) -> Self {
        Self {
            name: request.name,
            slug: request.slug,
            metadata: change(request.metadata.map_value(|object| object.0)),
            mfa_policy: request.mfa_policy,
            require_connection: request.require_connection,
            always_register: request.always_register,
            group_roles: request.group_roles,
        }
    }
}

/// An organization that a user is in.
#[derive(Object)]
pub struct OwnOrganization {
    #[oai(flatten)]
    organization: Organization,
    /// The user's roles there, with those that come from groups.
    roles: Vec<String>,
}

impl From<auth::memberships::Seat> for OwnOrganization {
    fn from(seat: auth::memberships::Seat) -> Self {
        Self { organization: seat.organization.into(), roles: seat.roles.to_vec() }
    }
}
