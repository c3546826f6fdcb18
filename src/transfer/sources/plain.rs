//! CSV or JSON with our own column names, and some that people use for the same things.

use super::{Notes, full_name, totp_with_parameters};
use crate::transfer::{
    Entry, Record, SecondFactor,
    row::{self, Parsed, Row},
};

pub const EMAIL: &str = "email|email_address|mail";
pub const USERNAME: &str = "username|login";
pub const NAME: &str = "name|full_name|display_name";
pub const FIRST_NAME: &str = "first_name|given_name";
pub const LAST_NAME: &str = "last_name|family_name|surname";
const PASSWORD_HASH: &str =
    "password_hash|hashed_password|password_digest|encrypted_password|hash|password";
const TOTP_SECRET: &str = "totp_secret|otp_secret|mfa_secret|two_factor_secret|2fa_secret|totp";
const HAS_FACTOR: &str = "mfa_enabled|totp_enabled|two_factor_enabled|2fa_enabled";
const VERIFIED: &str = "email_verified|verified";
const EXTERNAL_ID: &str = "external_id|id|user_id";
const CREATED_AT: &str = "created_at|created";
const OTHERS: &str = "disabled|blocked|banned|active|must_change_password|metadata|app_metadata|roles|role|groups|avatar_url|last_login_at|totp_digits|totp_period|totp_algorithm";

pub const COLUMNS: [&str; 12] = [
    EMAIL,
    USERNAME,
    NAME,
    FIRST_NAME,
    LAST_NAME,
    PASSWORD_HASH,
    TOTP_SECRET,
    HAS_FACTOR,
    VERIFIED,
    EXTERNAL_ID,
    CREATED_AT,
    OTHERS,
];

pub fn knows(key: &str) -> bool {
    COLUMNS.iter().any(|names| row::is_spelling(names, key))
}

pub fn read(row: &Row, notes: &mut Notes) -> Parsed<Entry> {
    let record = Record {
        email: row.text(EMAIL)?,
        email_verified: row.is(VERIFIED)?,
        username: row.id(USERNAME)?,
        name: full_name(row)?,
        metadata: row.map("metadata")?,
        external_id: row.id(EXTERNAL_ID)?,
        must_change_password: row.is("must_change_password")?,
        disabled: is_disabled(row)?,
        last_login_at: row.time("last_login_at")?,
        created_at: row.time(CREATED_AT)?,
        ..Record::default()
    };
    let mut entry = Entry { record, ..Entry::default() };
    entry.set_app_metadata(row, "app_metadata", notes);
    entry.add_roles(row, "roles|role");
    entry.add_roles(row, "groups");
    entry.set_avatar(row.text("avatar_url")?);
    entry.set_password(row.text(PASSWORD_HASH)?)?;
    match (row.text(TOTP_SECRET)?, has_factor(row)?) {
        (None, Some(true)) => entry.lose("the row says that MFA is on, but has no TOTP secret"),
        // A secret with the flag off is an enrollment that was never finished.
        (None, _) | (_, Some(false)) => {}
        (Some(uri), _) if uri.contains(':') => entry.add_totp(Some(uri)),
        (Some(secret), _) => {
            entry.record.factors.push(SecondFactor::Totp(totp_with_parameters(secret, row)?))
        }
    }
    Ok(entry)
}

fn is_disabled(row: &Row) -> Parsed<bool> {
    Ok(row.is("disabled")?
        || row.is("blocked")?
        || row.is("banned")?
        || row.flag("active")? == Some(false))
}

/// True if any column says so.
fn has_factor(row: &Row) -> Parsed<Option<bool>> {
    HAS_FACTOR.split('|').try_fold(None, |said, name| Ok(said.max(row.flag(name)?)))
}

/// A file may only look like another system's, or have had columns added. What protects an account
/// must not be dropped because that system's reader does not know its column.
pub fn complete(mut entry: Entry, row: &Row) -> Parsed<Entry> {
    entry.record.disabled |= is_disabled(row)?;
    if entry.record.password_hash.is_none() {
        entry.set_password(row.text(PASSWORD_HASH)?)?;
    }
    let has_secret = row.value(TOTP_SECRET).is_some_and(|secret| secret.is_string());
    if entry.record.factors.is_empty()
        && entry.lost_factors.is_empty()
        && (has_secret || has_factor(row)? == Some(true))
    {
        entry
            .lose("the row has MFA in a column that this format does not have; try --format plain");
    }
    Ok(entry)
}
