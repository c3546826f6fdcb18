//! The output of `firebase auth:export`.

use csv::StringRecord;

use super::{Context, common};
use crate::{
    crypto::decode_base64,
    transfer::{
        Choice, Entry, FileError, IdentityRecord, Options,
        row::{Parsed, Row},
    },
};

const FIRST_COLUMNS: [&str; 7] =
    ["localId", "email", "emailVerified", "passwordHash", "salt", "displayName", "photoUrl"];
const PROVIDER_COLUMNS: [[&str; 4]; 4] = [
    ["google_id", "google_email", "google_name", "google_photo"],
    ["facebook_id", "facebook_email", "facebook_name", "facebook_photo"],
    ["twitter_id", "twitter_email", "twitter_name", "twitter_photo"],
    ["github_id", "github_email", "github_name", "github_photo"],
];
const LAST_COLUMNS: [&str; 5] =
    ["createdAt", "lastSignedInAt", "phoneNumber", "disabled", "customAttributes"];
const NO_FACTORS: &str = "Firebase exports no second factors, and may not say who has one; check that before you switch.";

/// Firebase's CSV has no header, so its first row has to be recognised.
pub fn columns_without_header(cells: &StringRecord) -> Option<Vec<String>> {
    let is_flag = |index| {
        cells
            .get(index)
            .is_some_and(|cell| matches!(cell.to_lowercase().as_str(), "true" | "false"))
    };
    let is_time =
        |index| cells.get(index).is_some_and(|cell| cell.bytes().all(|byte| byte.is_ascii_digit()));
    let columns =
        FIRST_COLUMNS.into_iter().chain(PROVIDER_COLUMNS.into_iter().flatten()).chain(LAST_COLUMNS);
    (is_flag(2) && is_time(23) && is_time(24)).then(|| columns.map(str::to_owned).collect())
}

pub fn settings(signer_key: &str, separator: &str, rounds: &str, memory_cost: &str) -> String {
    format!("v=1,n={memory_cost},r={rounds},p=1,ss={separator},sk={signer_key}")
}

/// The project's parameters, if this row needs them. They are not in the file.
pub fn hash_settings(row: &Row, options: &Options) -> Result<String, FileError> {
    if row.peek("salt").is_none() {
        return Ok(String::new());
    }
    let config = options.firebase_hash_config.as_deref().unwrap_or_default();
    let find = |name: &str| {
        let mut words = config
            .split(|c: char| c.is_whitespace() || ":,\"{}".contains(c))
            .filter(|word| !word.is_empty());
        words.find(|word| *word == name).and_then(|_| words.next()).ok_or_else(|| {
            FileError::Unreadable(format!("Firebase's hashes need the project's password hash parameters, with {name}; give them in {}", options.front_end.calls(Choice::FirebaseHashConfig)))
        })
    };
    Ok(settings(
        find("base64_signer_key")?,
        find("base64_salt_separator")?,
        find("rounds")?,
        find("mem_cost")?,
    ))
}

pub fn read(
    row: &Row,
    entry: &mut Entry,
    hash_settings: &str,
    context: &mut Context,
) -> Parsed<()> {
    context.notes.insert(NO_FACTORS);
    entry.record.email = row.text("email")?;
    // Firebase stores only a number that was proven.
    entry.set_phone(row.text("phone_number")?, true);
    match (row.text("password_hash")?, row.text("salt")?) {
        (Some(hash), Some(salt)) => {
            entry.set_hash(Some(format!("$fbscrypt${hash_settings}${salt}${hash}")))
        }
        // A hash that was brought to Firebase from elsewhere is the base64 of its usual text.
        (Some(hash), None) => {
            match decode_base64(&hash).and_then(|bytes| String::from_utf8(bytes).ok()) {
                Some(text) if text.starts_with('$') => entry.set_hash(Some(text)),
                _ => entry.lose_password(
                    "the password hash has no salt, or was redacted for lack of permission",
                ),
            }
        }
        (None, _) => {}
    }
    for factor in row.objects("mfa_info")? {
        match factor.text("phone_info|unobfuscated_phone_info")? {
            Some(number) => entry.add_sms_codes(row, number),
            None => entry.lose("Firebase does not export TOTP secrets"),
        }
        factor.pass_over("mfa_enrollment_id|display_name|enrolled_at|totp_info");
    }
    entry.add_accounts(row, "provider_user_info")?;
    for [id, email, name, photo] in PROVIDER_COLUMNS {
        if let Some(subject) = row.id(id)? {
            let identity =
                IdentityRecord { subject, email: row.text(email)?, ..IdentityRecord::default() };
            entry.add_identity(id.trim_end_matches("_id"), identity);
        }
        [name, photo].into_iter().for_each(|names| row.pass_over(names));
    }
    if !entry.names_someone() {
        let of_providers = row.list("provider_user_info")?;
        entry.record.email =
            of_providers.iter().find_map(|one| one.get("email")?.as_str()).map(str::to_owned);
    }
    if entry.record.identities.is_empty() && !entry.has_password() {
        common::make_anonymous(entry, context);
    }
    entry.add_app_metadata(row.map("custom_attributes"), context);
    entry.add_roles(&row.view("custom_attributes"), "roles|role");
    row.pass_over("last_refresh_at|valid_since|password_updated_at|version");
    Ok(())
}
