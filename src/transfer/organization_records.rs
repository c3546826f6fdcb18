//! Roles and organizations, as lines of our own export. The rules of `record` hold here too.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use uuid::Uuid;

#[derive(Serialize, Deserialize)]
pub struct RoleRecord {
    pub name: String,
    pub permissions: Vec<String>,
    pub delegated: bool,
}

/// It comes before the users, whose identities may name its connection.
#[derive(Serialize, Deserialize)]
pub struct OrganizationRecord {
    pub id: Uuid,
    pub name: String,
    pub slug: String,
    pub metadata: Map<String, Value>,
    pub require_mfa: bool,
    pub require_connection: bool,
    pub always_register: bool,
    pub group_roles: BTreeMap<String, Vec<String>>,
    pub domains: Vec<DomainRecord>,
    /// Without its secret.
    pub connection: Option<OwnConnectionRecord>,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
}

#[derive(Serialize, Deserialize)]
pub struct DomainRecord {
    pub domain: String,
    pub challenge: String,
    pub auto_join: bool,
    pub verified_at: Option<DateTime<Utc>>,
}

#[derive(Serialize, Deserialize)]
pub struct OwnConnectionRecord {
    pub display_name: String,
    pub issuer: Option<String>,
    pub client_id: Option<String>,
    pub scopes: Vec<String>,
}

/// Some of what an organization has. These lines come after the users, in the order of [`Rows`].
#[derive(Serialize, Deserialize)]
pub struct PartRecord {
    pub organization_id: Uuid,
    pub rows: Rows,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Rows {
    Members(Vec<MemberRecord>),
    /// Hashes of the ids and addresses of those whom a domain must not bring back.
    Removals(Vec<String>),
    Invitations(Vec<InvitationRecord>),
    ScimGroups(Vec<GroupRecord>),
    ScimUsers(Vec<ScimUserRecord>),
    /// A group's id, and a SCIM user's.
    ScimGroupMembers(Vec<(Uuid, Uuid)>),
}

#[derive(Serialize, Deserialize)]
pub struct MemberRecord {
    pub user_id: Uuid,
    pub roles: Vec<String>,
    pub groups: Vec<String>,
    /// False while the organization's admins may not see them.
    pub shown: bool,
    pub created_at: DateTime<Utc>,
}

/// Without its token.
#[derive(Serialize, Deserialize)]
pub struct InvitationRecord {
    pub email: String,
    pub roles: Vec<String>,
    pub invited_by: Option<Uuid>,
    pub expires_at: DateTime<Utc>,
    pub created_at: DateTime<Utc>,
}

#[derive(Serialize, Deserialize)]
pub struct GroupRecord {
    pub id: Uuid,
    pub name: String,
    pub external_id: Option<String>,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
}

#[derive(Serialize, Deserialize)]
pub struct ScimUserRecord {
    pub id: Uuid,
    pub user_id: Option<Uuid>,
    pub email: Option<String>,
    pub active: bool,
    pub attributes: Map<String, Value>,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
}
