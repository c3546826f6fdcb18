//! Zou's person and organisation. Fields that have nothing to do with signing in have Zou's defaults.

use serde_json::{Map, Value, json};

use crate::{
    auth::{Tenant, User},
    clock::Timestamp,
    method::Factor,
};

pub const LOCALE: &str = "en_US";
pub const TIMEZONE: &str = "Europe/Paris";

const ALWAYS_NULL: [&str; 12] = [
    "phone",
    "country",
    "last_presence",
    "shotgun_id",
    "data",
    "daily_salary",
    "expiration_date",
    "ldap_uid",
    "studio_id",
    "notifications_slack_userid",
    "notifications_mattermost_userid",
    "notifications_discord_userid",
];
const ALWAYS_FALSE: [&str; 10] = [
    "archived",
    "use_12_hour_clock",
    "has_avatar",
    "is_bot",
    "is_guest",
    "is_generated_from_ldap",
    "notifications_enabled",
    "notifications_slack_enabled",
    "notifications_mattermost_enabled",
    "notifications_discord_enabled",
];

pub const RECOVERY_CODE: &str = "recovery_code";

pub fn factor_name(factor: Factor) -> &'static str {
    match factor {
        Factor::Totp => "totp",
        Factor::Email => "email_otp",
        Factor::Passkey => "fido",
        Factor::Sms => "sms",
    }
}

fn time(at: Timestamp) -> String {
    at.to_datetime().format("%Y-%m-%dT%H:%M:%S").to_string()
}

/// Registration notes the first name in the metadata; without that, the first word is it.
fn split_name(user: &User) -> (&str, &str) {
    let name = user.name.as_deref().unwrap_or_default();
    let metadata: Value = serde_json::from_str(&user.metadata).unwrap_or_default();
    let noted =
        metadata.get("first_name").and_then(Value::as_str).filter(|first| name.starts_with(first));
    let parts =
        noted.and_then(|first| name.split_at_checked(first.len())).or_else(|| name.split_once(' '));
    parts.map_or((name, ""), |(first, last)| (first, last.trim_start()))
}

pub fn person(user: &User) -> Map<String, Value> {
    let (first_name, last_name) = split_name(user);
    let known = [
        ("id", json!(user.id)),
        ("type", json!("Person")),
        ("created_at", json!(time(user.created_at))),
        ("updated_at", json!(time(user.updated_at))),
        ("first_name", json!(first_name)),
        ("last_name", json!(last_name)),
        ("full_name", json!(user.name.as_deref().unwrap_or_default())),
        ("email", json!(user.email)),
        ("desktop_login", json!(user.username)),
        ("active", json!(!user.disabled)),
        ("totp_enabled", json!(user.has(Factor::Totp))),
        ("email_otp_enabled", json!(user.has(Factor::Email))),
        ("fido_enabled", json!(user.has(Factor::Passkey))),
        (
            "preferred_two_factor_authentication",
            json!(user.enrolled_factors().find(|factor| *factor != Factor::Sms).map(factor_name)),
        ),
        // Never from the metadata, which the user can change.
        ("role", json!("user")),
        ("timezone", json!(TIMEZONE)),
        ("locale", json!(LOCALE)),
        ("contract_type", json!("open-ended")),
        ("position", json!("artist")),
        ("seniority", json!("mid")),
        ("display_date_format", json!("YYYY-MM-DD")),
        ("departments", json!([])),
    ];
    let defaults = ALWAYS_NULL
        .map(|name| (name, Value::Null))
        .into_iter()
        .chain(ALWAYS_FALSE.map(|name| (name, json!(false))));
    known.into_iter().chain(defaults).map(|(name, value)| (name.to_owned(), value)).collect()
}

pub fn organisation(tenant: &Tenant) -> Value {
    let application = &tenant.application;
    json!({
        "id": application.id,
        "type": "Organisation",
        "created_at": time(application.created_at),
        "updated_at": time(application.created_at),
        "name": application.name,
        "hours_by_day": 8,
        "has_avatar": false,
        "use_original_file_name": false,
        "timesheets_locked": false,
        "format_duration_in_hours": false,
        "hd_by_default": false,
        "dark_theme_by_default": false,
    })
}
