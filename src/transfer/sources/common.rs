//! The fields that any file may have, by our names and by those that others use for the same things.

use chrono::{DateTime, Utc};

use super::{Context, entry::totp_with_parameters, skip};
use crate::transfer::{
    AnonymousRecord, Entry, Origin, SecondFactor, Who,
    row::{Names, Parsed, Row},
};

pub const EMAIL: Names = "email|email_address|mail|user_email";
const VERIFIED: Names = "email_verified|verified|email_confirmed|email_verified_at|email_confirmed_at|is_email_verified";
pub const USERNAME: Names = "username|login|user_login";
const NAME: Names = "name|full_name|display_name";
const GIVEN_NAME: Names = "given_name|first_name";
const FAMILY_NAME: Names = "family_name|last_name|surname";
const LOCALE: Names = "locale";
const AVATAR: Names = "avatar_url|picture|photo_url|image|image_url";
pub const PHONE: Names = "phone_number|phone|mobile";
const PHONE_VERIFIED: Names =
    "phone_verified|phone_number_verified|phone_number_confirmed|phone_confirmed_at";
const EXTERNAL_ID: Names = "external_id|id|user_id|local_id|pk";
pub const PASSWORD_HASH: Names =
    "password_hash|hashed_password|password_digest|encrypted_password|hash|password|user_pass";
const PLAIN_PASSWORD: Names = "password_plain";
const DIGESTS: [(Names, &str); 4] = [
    ("password_md5", "MD5"),
    ("password_sha1", "SHA"),
    ("password_sha256", "SHA256"),
    ("password_sha512", "SHA512"),
];
const MUST_CHANGE: Names = "must_change_password";
const TOTP_SECRET: Names =
    "totp_secret|otp_secret|mfa_secret|two_factor_secret|2fa_secret|totp|authenticator_key";
const HAS_FACTOR: Names =
    "mfa_enabled|totp_enabled|two_factor_enabled|is_two_factor_enabled|2fa_enabled";
const DISABLED: Names = "disabled|blocked|banned|is_disabled|is_blocked|is_banned";
const DISABLED_UNTIL: Names = "disabled_until|banned_until";
const ACTIVE: Names = "active|is_active|enabled";
const DELETED: Names = "deleted|is_deleted|deleted_at|discarded_at";
const ANONYMOUS: Names = "anonymous|is_anonymous";
const ROLES: Names = "roles|role";
const GROUPS: Names = "groups";
const METADATA: Names = "metadata";
const APP_METADATA: Names = "app_metadata";
const IDENTITIES: Names = "identities";
const CREATED_AT: Names = "created_at|created|date_joined|user_registered|created_timestamp";
const LAST_LOGIN_AT: Names = "last_login_at|last_login|last_sign_in_at|last_signed_in_at";
const OF_NO_USE: Names = "updated_at|updated|totp_digits|totp_period|totp_algorithm";

pub const FIELDS: [Names; 35] = [
    EMAIL,
    VERIFIED,
    USERNAME,
    NAME,
    GIVEN_NAME,
    FAMILY_NAME,
    LOCALE,
    AVATAR,
    PHONE,
    PHONE_VERIFIED,
    EXTERNAL_ID,
    PASSWORD_HASH,
    PLAIN_PASSWORD,
    DIGESTS[0].0,
    DIGESTS[1].0,
    DIGESTS[2].0,
    DIGESTS[3].0,
    MUST_CHANGE,
    TOTP_SECRET,
    "totp_digits",
    "totp_period",
    "totp_algorithm",
    HAS_FACTOR,
    DISABLED,
    DISABLED_UNTIL,
    ACTIVE,
    DELETED,
    ANONYMOUS,
    ROLES,
    GROUPS,
    METADATA,
    APP_METADATA,
    IDENTITIES,
    CREATED_AT,
    LAST_LOGIN_AT,
];

/// For a column of states that is mapped to `disabled` or `active`.
const OPEN_STATES: [&str; 4] = ["active", "enabled", "normal", "ok"];
const SHUT_STATES: [&str; 10] = [
    "disabled",
    "blocked",
    "banned",
    "suspended",
    "inactive",
    "deactivated",
    "locked",
    "deleted",
    "archived",
    "closed",
];

/// Reads a field only if the system's own reader has left its place empty.
fn fill<T>(place: &mut Option<T>, read: impl FnOnce() -> Parsed<Option<T>>) -> Parsed<()> {
    if place.is_none() {
        *place = read()?;
    }
    Ok(())
}

pub fn read(row: &Row, entry: &mut Entry, context: &mut Context) -> Parsed<()> {
    if is_deleted(row)? {
        return skip("the user is deleted");
    }
    read_names(row, entry)?;
    read_profile(row, entry, context)?;
    read_password(row, entry)?;
    read_factor(row, entry)?;
    entry.record.disabled |= is_disabled(row, context.options.now)?;
    entry.add_accounts(row, IDENTITIES)?;
    if row.is(ANONYMOUS)? {
        make_anonymous(entry, context);
    }
    row.pass_over(OF_NO_USE);
    Ok(())
}

/// For a row that is turned away, with what its readers had come to.
pub fn salvage(row: &Row, entry: &Entry, context: &Context) -> Who {
    let Who { external_id, email, username, is_shut_out, origin } = entry.who();
    let says = |read: Parsed<bool>| read == Ok(true);
    let is_own_id = origin != Origin::Supplement;
    Who {
        external_id: external_id
            .or(row.whole_id(EXTERNAL_ID).unwrap_or_default().filter(|_| is_own_id)),
        email: email.or(row.text(EMAIL).unwrap_or_default()),
        username: username.or(row.text(USERNAME).unwrap_or_default()),
        is_shut_out: is_shut_out
            || says(is_deleted(row))
            || says(is_disabled(row, context.options.now)),
        origin,
    }
}

fn is_deleted(row: &Row) -> Parsed<bool> {
    row.each(DELETED).try_fold(false, |is, column| Ok(is | column.has_happened(DELETED)?))
}

/// Unless they have something to sign in with, as some systems make up.
pub fn make_anonymous(entry: &mut Entry, context: &Context) {
    if !entry.names_someone() {
        entry.record.anonymous =
            Some(AnonymousRecord { device_sha256: None, seen_at: context.options.now });
    }
}

fn read_names(row: &Row, entry: &mut Entry) -> Parsed<()> {
    let record = &mut entry.record;
    fill(&mut record.email, || row.text(EMAIL))?;
    record.email_verified |= row.has_happened(VERIFIED)?;
    fill(&mut record.username, || row.id(USERNAME))?;
    fill(&mut record.external_id, || row.whole_id(EXTERNAL_ID))?;
    let is_verified = row.has_happened(PHONE_VERIFIED)?;
    if record.phone.is_none() {
        entry.set_phone(row.text(PHONE).unwrap_or_else(|_| Some(String::new())), is_verified);
    }
    Ok(())
}

/// `name`, or else the first and last name together.
pub fn full_name(row: &Row) -> Parsed<Option<String>> {
    let parts: Vec<_> =
        [row.text(GIVEN_NAME)?, row.text(FAMILY_NAME)?].into_iter().flatten().collect();
    Ok(row.text(NAME)?.or_else(|| (!parts.is_empty()).then(|| parts.join(" "))))
}

fn read_profile(row: &Row, entry: &mut Entry, context: &mut Context) -> Parsed<()> {
    let record = &mut entry.record;
    record.name = full_name(row)?.or(record.name.take());
    fill(&mut record.given_name, || row.text(GIVEN_NAME))?;
    fill(&mut record.family_name, || row.text(FAMILY_NAME))?;
    for (place, names) in [(&mut record.locale, LOCALE), (&mut record.avatar_url, AVATAR)] {
        if place.is_none() && row.peek(names).is_some_and(|value| value.is_string()) {
            *place = row.text(names)?;
        }
    }
    fill(&mut record.created_at, || row.time(CREATED_AT))?;
    match row.time(LAST_LOGIN_AT) {
        Ok(time) => record.last_login_at = time.or(record.last_login_at),
        Err(_) => {
            entry.warn("the last sign-in is not a date that we can be sure of, and was left out")
        }
    }
    for column in row.each(METADATA) {
        entry.add_metadata(column.map(METADATA)?);
    }
    for column in row.each(APP_METADATA) {
        entry.add_app_metadata(column.map(APP_METADATA), context);
    }
    for names in [ROLES, GROUPS] {
        row.each(names).for_each(|column| entry.add_roles(&column, names));
    }
    Ok(())
}

fn read_password(row: &Row, entry: &mut Entry) -> Parsed<()> {
    if !entry.has_password() {
        entry.set_hash(row.text(PASSWORD_HASH)?);
    }
    for (names, function) in DIGESTS {
        if !entry.has_password()
            && let Some(hex) = row.text(names)?
        {
            entry.set_digest(function, &hex);
        }
    }
    if !entry.has_password()
        && let Some(password) = row.value(PLAIN_PASSWORD)
    {
        entry.set_plain_password(password);
    }
    entry.record.must_change_password |= row.is(MUST_CHANGE)?;
    Ok(())
}

fn read_factor(row: &Row, entry: &mut Entry) -> Parsed<()> {
    // True if any column says so, or names a factor or a date.
    let is_on = row
        .each(HAS_FACTOR)
        .filter_map(|column| column.flag(HAS_FACTOR).unwrap_or(Some(true)))
        .max();
    match (row.text(TOTP_SECRET)?, is_on) {
        (None, Some(true)) if entry.record.factors.is_empty() => {
            entry.lose("the row says that MFA is on, but has no TOTP secret")
        }
        // A secret with the flag off is an enrollment that was never finished.
        (None, _) | (_, Some(false)) => {}
        (Some(uri), _) if uri.contains(':') => entry.add_totp(Some(uri)),
        (Some(secret), _) => {
            entry.record.factors.push(SecondFactor::Totp(totp_with_parameters(secret, row)?))
        }
    }
    Ok(())
}

fn is_disabled(row: &Row, now: DateTime<Utc>) -> Parsed<bool> {
    let by_state = |column: &Row, names| {
        let state = column.peek(names)?.as_str()?.trim().to_lowercase();
        let is_shut = SHUT_STATES.contains(&state.as_str());
        (is_shut || OPEN_STATES.contains(&state.as_str())).then_some(is_shut)
    };
    let mut is_disabled = false;
    for column in row.each(DISABLED) {
        is_disabled |=
            by_state(&column, DISABLED).map_or_else(|| column.has_happened(DISABLED), Ok)?;
    }
    for column in row.each(ACTIVE) {
        is_disabled |=
            by_state(&column, ACTIVE).map_or_else(|| column.is(ACTIVE).map(|is| !is), Ok)?;
    }
    for column in row.each(DISABLED_UNTIL) {
        is_disabled |= is_to_come(&column, DISABLED_UNTIL, now)?;
    }
    Ok(is_disabled)
}

pub fn is_to_come(row: &Row, names: Names, now: DateTime<Utc>) -> Parsed<bool> {
    Ok(row.value(names).is_some_and(|end| end == "infinity")
        || row.time(names)?.is_some_and(|end| now < end))
}
