//! CSV or JSON with our own column names, and some that people use for the same things.

use super::{full_name, totp_with_parameters};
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
const OTHERS: &str = "disabled|active|must_change_password|metadata|avatar_url|last_login_at|totp_digits|totp_period|totp_algorithm";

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

pub fn read(row: &Row) -> Parsed<Entry> {
    let record = Record {
        email: row.text(EMAIL)?,
        email_verified: row.is(VERIFIED)?,
        username: row.id(USERNAME)?,
        name: full_name(row)?,
        metadata: row.map("metadata")?,
        external_id: row.id(EXTERNAL_ID)?,
        must_change_password: row.is("must_change_password")?,
        disabled: row.is("disabled")? || row.flag("active")? == Some(false),
        last_login_at: row.time("last_login_at")?,
        created_at: row.time(CREATED_AT)?,
        ..Record::default()
    };
    let mut entry = Entry { record, ..Entry::default() };
    entry.set_avatar(row.text("avatar_url")?);
    entry.set_password(row.text(PASSWORD_HASH)?)?;
    match (row.text(TOTP_SECRET)?, row.flag(HAS_FACTOR)?) {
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
