//! Zipline's export file, or rows of its table `User` with their passkeys.

use data_encoding::BASE64URL_NOPAD;

use super::{Notes, ROLES_NOT_SERVED};
use crate::transfer::{
    Entry, PasskeyRecord, Record, SecondFactor,
    row::{Parsed, Row},
};

const PASSKEYS_ARE_FACTORS: &str =
    "Here a passkey is a second factor: its user can no longer sign in with the password alone.";

pub fn read(row: &Row, notes: &mut Notes) -> Parsed<Entry> {
    let id = row.text("id")?;
    let record = Record {
        username: row.text("username")?,
        external_id: id.clone(),
        created_at: row.time("created_at")?,
        ..Record::default()
    };
    let mut entry = Entry { record, ..Entry::default() };
    entry.set_password(row.text("password")?)?;
    if row.value("role").is_some_and(|role| role != "USER") {
        entry.add_roles(row, "role");
        notes.insert(ROLES_NOT_SERVED);
    }
    entry.add_totp(row.text("totp_secret")?);

    for passkey in row.objects("passkeys")? {
        let credential = passkey.object("reg")?.object("webauthn")?;
        let Some(credential_id) = credential.text("id")? else {
            entry.warnings.insert("a passkey in the old, unverified form was left out; Zipline no longer accepts it either".to_owned());
            continue;
        };
        let usual_handle = || BASE64URL_NOPAD.encode(id.as_deref().unwrap_or_default().as_bytes());
        entry.record.factors.push(SecondFactor::Passkey(PasskeyRecord {
            name: passkey.text("name")?.unwrap_or_default(),
            credential_id,
            user_handle: credential.text("webauthn_user_id")?.unwrap_or_else(usual_handle),
            rp_id: None,
            public_key: credential.text("public_key").unwrap_or_default().unwrap_or_default(),
            sign_count: credential.number("counter")?.unwrap_or(0),
            transports: credential
                .list("transports")?
                .iter()
                .filter_map(|name| name.as_str().map(str::to_owned))
                .collect(),
            // Zipline registers no passkey without it.
            user_verified: true,
            backed_up: credential.is("backed_up")?,
            created_at: passkey.time("created_at")?,
            last_used_at: passkey.time("last_used")?,
        }));
        notes.insert(PASSKEYS_ARE_FACTORS);
    }
    Ok(entry)
}
