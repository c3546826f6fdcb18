//! An account.

use sea_orm::entity::prelude::*;

use crate::{clock::Timestamp, method::Methods, store::Names};

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "users")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    /// In canonical form.
    pub email: Option<String>,
    pub email_verified: bool,
    /// In E.164.
    pub phone_number: Option<String>,
    pub phone_verified: bool,
    /// The number's holder may not be the account's owner. If it is verified, a reset by mail ends
    /// that; if not, it was verified once and has stopped signing in.
    pub phone_in_doubt: bool,
    /// Set while the user is anonymous: about when they were last there.
    pub anonymous_seen_at: Option<Timestamp>,
    /// The SHA-256 of an anonymous user's `device_id`, in hex.
    pub anonymous_device: Option<String>,
    /// As the user spelled it.
    pub username: Option<String>,
    /// The username in canonical form.
    pub username_key: Option<String>,
    pub name: Option<String>,
    /// The name, and its last word if it has several, as searches see them.
    pub name_key: Option<String>,
    pub last_word_key: Option<String>,
    pub given_name: Option<String>,
    pub family_name: Option<String>,
    /// A language tag.
    pub locale: Option<String>,
    pub avatar_url: Option<String>,
    /// A JSON object.
    pub metadata: String,
    /// The same, but the user cannot write it.
    pub app_metadata: String,
    /// Those held outside any organization.
    pub roles: Names,
    pub external_id: Option<String>,
    /// For a user from another system's export: a bit for each thing that a later import may fill in.
    pub import_gaps: Option<i64>,
    /// Short keyed hashes of the names that the import gave, which the user may have changed since.
    pub imported_email: Option<i64>,
    pub imported_username: Option<i64>,
    /// The name of the format.
    pub imported_from: Option<String>,
    pub password_hash: Option<String>,
    /// Goes up when the password changes, but not when it is only rehashed.
    pub password_version: i64,
    /// Set by a mailed reset, for a user with a factor, until another factor has passed.
    pub password_from_mail: bool,
    /// The LDAP connection that has the password, in place of `password_hash`.
    pub directory_id: Option<Uuid>,
    pub must_change_password: bool,
    pub disabled: bool,
    pub mfa_exempt: bool,
    pub was_offered_passkey: bool,
    /// Confirmed second factors, oldest first. Kept here so that a session check is one read.
    pub factors: Methods,
    pub mfa_enabled_at: Option<Timestamp>,
    pub last_login_at: Option<Timestamp>,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

tenant_entity!();
