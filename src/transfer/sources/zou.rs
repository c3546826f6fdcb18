//! Rows of Zou's table `person`.

use data_encoding::{BASE64URL_NOPAD, HEXLOWER_PERMISSIVE};
use num_bigint::BigUint;
use serde_json::Value;

use super::Context;
use crate::{
    crypto::cose,
    transfer::{
        BackupCodes, Entry, PasskeyRecord, SecondFactor,
        row::{Names, Parsed, Row},
    },
};

/// A credential id has at most 1023 bytes.
const MAX_DIGITS: usize = 2500;
/// The first three, where their factor is off.
const OF_NO_USE: Names = "totp_secret|fido_credentials|email_otp_secret|login_failed_attemps|last_login_failed|last_presence|jti|has_avatar";

pub fn read(row: &Row, entry: &mut Entry, context: &mut Context) -> Parsed<()> {
    if row.is("is_bot")? {
        return super::skip("it is a bot");
    }
    let id = row.text("id")?.unwrap_or_default();
    // The rest of a studio's data refers to this id.
    entry.record.id = id.parse().ok();
    entry.record.external_id = Some(id.clone());
    entry.record.username = row.text("desktop_login")?;
    let names = ["first_name", "last_name"].into_iter();
    entry.add_metadata(
        names.filter_map(|name| Some((name.to_owned(), row.peek(name)?.clone()))).collect(),
    );
    let has_expired = row.time("expiration_date")?.is_some_and(|end| end < context.options.now);
    entry.record.disabled = row.is("archived")? || has_expired;
    // People who sign in through LDAP have the word itself in place of a hash.
    entry.set_hash(
        row.text("password")?.map(|stored| from_bytea(&stored)).filter(|hash| hash != "default"),
    );

    if row.is("totp_enabled")? {
        entry.add_totp(Some(row.text("totp_secret")?.unwrap_or_default()));
    }
    if row.is("email_otp_enabled")? {
        entry.record.factors.push(SecondFactor::Email);
    }
    if row.is("fido_enabled")? {
        let devices = row.list("fido_credentials")?;
        if devices.is_empty() {
            entry.lose("FIDO is on, but the file holds no device");
        }
        for device in devices {
            match passkey(device, &id) {
                Some(key) => entry.record.factors.push(SecondFactor::Passkey(key)),
                None => entry
                    .lose("a FIDO device cannot be read; its long numbers may have been rounded"),
            }
        }
    }
    let preferred = row.text("preferred_two_factor_authentication")?.unwrap_or_default();
    entry.record.factors.sort_by_key(|factor| {
        !matches!(
            (factor, preferred.as_str()),
            (SecondFactor::Totp(_), "totp")
                | (SecondFactor::Email, "email_otp")
                | (SecondFactor::Passkey(_), "fido")
        )
    });
    let bcrypt: Vec<_> =
        row.list("otp_recovery_codes")?.iter().filter_map(Value::as_str).map(from_bytea).collect();
    entry.record.backup_codes =
        (!bcrypt.is_empty()).then(|| BackupCodes { bcrypt, ..BackupCodes::default() });
    if row.value("role").is_some_and(|role| role != "user") {
        entry.add_roles(row, "role");
        context.notes.insert(super::ROLES_NOT_SERVED);
    }
    row.pass_over(OF_NO_USE);
    Ok(())
}

/// PostgreSQL writes binary columns as `\x` and hex.
fn from_bytea(text: &str) -> String {
    let decoded =
        text.strip_prefix("\\x").and_then(|hex| HEXLOWER_PERMISSIVE.decode(hex.as_bytes()).ok());
    decoded.and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or_else(|| text.to_owned())
}

/// Zou writes byte strings as decimal integers, which drops their leading zeros.
fn bytes(number: &Value, length: usize) -> Option<Vec<u8>> {
    let digits = number.as_str().map_or_else(|| number.to_string(), str::to_owned);
    let bytes = Some(digits)
        .filter(|digits| digits.len() <= MAX_DIGITS)?
        .parse::<BigUint>()
        .ok()?
        .to_bytes_be();
    Some([vec![0; length.saturating_sub(bytes.len())], bytes].concat())
}

fn passkey(device: Value, person_id: &str) -> Option<PasskeyRecord> {
    let device = Row::of([("device".to_owned(), device)]).object("device").ok()?;
    let key = device.map("public_key").ok()?;
    let algorithm = key.get("3")?.as_i64()?;
    let curve = key.get("-1")?.as_i64()?;
    let coordinate = |label| bytes(key.get(label)?, if curve == 2 { 48 } else { 32 });
    Some(PasskeyRecord {
        name: device.text("device_name").ok()?.unwrap_or_default(),
        credential_id: BASE64URL_NOPAD.encode(&bytes(device.value("credential_id")?, 16)?),
        user_handle: BASE64URL_NOPAD.encode(person_id.as_bytes()),
        public_key: BASE64URL_NOPAD.encode(&cose::elliptic(
            algorithm,
            curve,
            coordinate("-2")?,
            coordinate("-3")?,
        )?),
        ..PasskeyRecord::default()
    })
}
