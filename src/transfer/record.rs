//! A user in transit, which is also a line of our own export. `docs/reference/export-format.md` documents it,
//! and every later version must read it: add only optional fields, or raise [`VERSION`].

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use uuid::Uuid;

use super::organization_records::{OrganizationRecord, PartRecord, RoleRecord};

pub const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub struct Header {
    /// The format's version.
    pub keyward_export: u64,
    pub exported_at: DateTime<Utc>,
    pub name: String,
    pub slug: String,
    pub settings: Map<String, Value>,
    /// The application's own, without its password.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub smtp_server: Option<Value>,
    /// Without its secret.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sms_sender: Option<Value>,
    /// A PNG, in base64.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub logo: Option<String>,
}

/// A line that is no user.
#[derive(Serialize, Deserialize)]
pub enum OtherLine {
    #[serde(rename = "oauth_resource")]
    Resource(ResourceRecord),
    #[serde(rename = "oauth_client")]
    Client(ClientRecord),
    #[serde(rename = "connection")]
    Connection(ConnectionRecord),
    #[serde(rename = "role")]
    Role(RoleRecord),
    #[serde(rename = "organization")]
    Organization(Box<OrganizationRecord>),
    #[serde(rename = "organization_part")]
    Part(PartRecord),
    #[serde(rename = "mail_template")]
    MailTemplate(MailTemplateRecord),
}

impl OtherLine {
    pub const KEYS: [&str; 7] = [
        "oauth_resource",
        "oauth_client",
        "connection",
        "role",
        "organization",
        "organization_part",
        "mail_template",
    ];
}

#[derive(Serialize, Deserialize)]
pub struct MailTemplateRecord {
    #[serde(rename = "type")]
    pub kind: String,
    pub locale: Option<String>,
    pub subject: String,
    pub html: String,
    pub text: String,
}

#[derive(Serialize, Deserialize)]
pub struct ResourceRecord {
    pub uri: String,
    pub settings: Value,
}

#[derive(Serialize, Deserialize)]
pub struct ClientRecord {
    pub client_id: String,
    #[serde(default)]
    pub self_registered: bool,
    /// In hex.
    pub secret_sha256: Option<String>,
    pub settings: Value,
}

/// Without its secret.
#[derive(Serialize, Deserialize)]
pub struct ConnectionRecord {
    pub name: String,
    pub provider: String,
    pub settings: Map<String, Value>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct IdentityRecord {
    /// Its name.
    pub connection: String,
    pub subject: String,
    pub email: Option<String>,
    pub username: Option<String>,
    #[serde(default)]
    pub predates_address: bool,
    pub created_at: Option<DateTime<Utc>>,
    pub last_used_at: Option<DateTime<Utc>>,
}

/// Shows that the file is whole.
#[derive(Serialize, Deserialize)]
pub struct Footer {
    pub exported_users: u64,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    /// A new one is made when unset.
    pub id: Option<Uuid>,
    pub email: Option<String>,
    pub email_verified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phone: Option<PhoneRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub anonymous: Option<AnonymousRecord>,
    pub username: Option<String>,
    pub name: Option<String>,
    pub given_name: Option<String>,
    pub family_name: Option<String>,
    pub locale: Option<String>,
    pub avatar_url: Option<String>,
    pub metadata: Map<String, Value>,
    #[serde(skip_serializing_if = "Map::is_empty")]
    pub app_metadata: Map<String, Value>,
    /// Those held outside any organization. An import makes the ones that do not exist.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub roles: Vec<String>,
    pub external_id: Option<String>,
    /// In the form in which it is stored.
    pub password_hash: Option<String>,
    pub password_from_mail: bool,
    pub must_change_password: bool,
    pub disabled: bool,
    pub mfa_exempt: bool,
    pub was_offered_passkey: bool,
    /// Oldest first, which is the order of preference.
    pub factors: Vec<SecondFactor>,
    pub backup_codes: Option<BackupCodes>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub identities: Vec<IdentityRecord>,
    pub mfa_enabled_at: Option<DateTime<Utc>>,
    pub last_login_at: Option<DateTime<Utc>>,
    pub created_at: Option<DateTime<Utc>>,
    pub updated_at: Option<DateTime<Utc>>,
    /// What someone has added to the line, so that it can be reported.
    #[serde(flatten, skip_serializing)]
    pub unknown: Map<String, Value>,
}

#[derive(Serialize, Deserialize)]
pub struct PhoneRecord {
    pub number: String,
    #[serde(default)]
    pub verified: bool,
    #[serde(default)]
    pub in_doubt: bool,
}

#[derive(Serialize, Deserialize)]
pub struct AnonymousRecord {
    /// Of the `device_id`, in hex.
    pub device_sha256: Option<String>,
    pub seen_at: DateTime<Utc>,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum SecondFactor {
    Totp(Totp),
    Email,
    Passkey(PasskeyRecord),
    Sms,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Totp {
    /// In base32.
    pub secret: String,
    pub algorithm: String,
    pub digits: u8,
    pub period: u32,
    /// Codes up to this time step are spent.
    pub last_step: Option<i64>,
}

/// Binary values are in base64url.
#[derive(Default, Serialize, Deserialize)]
pub struct PasskeyRecord {
    pub name: String,
    pub credential_id: String,
    pub user_handle: String,
    #[serde(default)]
    pub rp_id: Option<String>,
    /// A COSE key.
    pub public_key: String,
    pub sign_count: u32,
    pub transports: Vec<String>,
    pub user_verified: bool,
    pub backed_up: bool,
    pub created_at: Option<DateTime<Utc>>,
    pub last_used_at: Option<DateTime<Utc>>,
}

/// Keyed hashes under a key of the set's own, so that the set can move to another application.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct BackupCodes {
    pub key: String,
    pub unused: Vec<String>,
    pub used: Vec<String>,
    /// Unused codes that came from Zou, as bcrypt hashes of their upper case.
    #[serde(default)]
    pub bcrypt: Vec<String>,
}

impl Totp {
    /// With the parameters that nearly every system uses.
    pub fn usual(secret: String) -> Self {
        Self { secret, algorithm: "SHA1".to_owned(), digits: 6, period: 30, last_step: None }
    }
}
