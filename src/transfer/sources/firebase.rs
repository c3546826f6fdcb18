//! The output of `firebase auth:export`.

use csv::StringRecord;

use super::Notes;
use crate::{
    crypto::decode_base64,
    transfer::{
        Entry, FileError, Options, Record,
        row::{Parsed, Row, fail},
    },
};

const FIRST_COLUMNS: [&str; 7] =
    ["localid", "email", "emailverified", "passwordhash", "salt", "displayname", "photourl"];
/// Four each for Google, Facebook, Twitter and GitHub.
const PROVIDER_COLUMNS: usize = 16;
const LAST_COLUMNS: [&str; 5] =
    ["createdat", "lastsignedinat", "phonenumber", "disabled", "customattributes"];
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
    let columns = FIRST_COLUMNS.into_iter().chain([""; PROVIDER_COLUMNS]).chain(LAST_COLUMNS);
    (is_flag(2) && is_time(23) && is_time(24)).then(|| columns.map(str::to_owned).collect())
}

pub fn settings(signer_key: &str, separator: &str, rounds: &str, memory_cost: &str) -> String {
    format!("v=1,n={memory_cost},r={rounds},p=1,ss={separator},sk={signer_key}")
}

/// The project's parameters, if this row needs them. They are not in the file.
pub fn hash_settings(row: &Row, options: &Options) -> Result<String, FileError> {
    if row.value("salt").is_none() {
        return Ok(String::new());
    }
    let config = options.firebase_hash_config.as_deref().unwrap_or_default();
    let find = |name: &str| {
        let mut words = config
            .split(|c: char| c.is_whitespace() || ":,\"{}".contains(c))
            .filter(|word| !word.is_empty());
        words.find(|word| *word == name).and_then(|_| words.next()).ok_or_else(|| {
            FileError::Unreadable(format!("Firebase's hashes need the project's password hash parameters (--firebase-hash-config), with {name}"))
        })
    };
    Ok(settings(
        find("base64_signer_key")?,
        find("base64_salt_separator")?,
        find("rounds")?,
        find("mem_cost")?,
    ))
}

pub fn read(row: &Row, hash_settings: String, notes: &mut Notes) -> Parsed<Entry> {
    let record = Record {
        email: row.text("email")?,
        email_verified: row.is("email_verified")?,
        name: row.text("display_name")?,
        external_id: row.id("local_id")?,
        disabled: row.is("disabled")?,
        last_login_at: row.time("last_signed_in_at")?,
        created_at: row.time("created_at")?,
        ..Record::default()
    };
    let mut entry = Entry { record, ..Entry::default() };
    entry.set_avatar(row.text("photo_url")?);
    entry.set_password(match (row.text("password_hash")?, row.text("salt")?) {
        (Some(hash), Some(salt)) => Some(format!("$fbscrypt${hash_settings}${salt}${hash}")),
        // A hash that was brought to Firebase from elsewhere is the base64 of its usual text.
        (Some(hash), None) => {
            match decode_base64(&hash).and_then(|bytes| String::from_utf8(bytes).ok()) {
                Some(text) if text.starts_with('$') => Some(text),
                _ => {
                    return fail(
                        "the password hash has no salt, or was redacted for lack of permission",
                    );
                }
            }
        }
        (None, _) => None,
    })?;
    if !row.list("mfa_info")?.is_empty() {
        entry.lose("Firebase does not export second factors");
    }
    notes.insert(NO_FACTORS);
    entry.set_app_metadata(row, "custom_attributes", notes);
    entry.add_roles(&row.object("custom_attributes").unwrap_or_default(), "roles|role");
    Ok(entry)
}
