//! Zipline's export file, or rows of its table `User` with their passkeys.

use data_encoding::BASE64URL_NOPAD;

use super::{Context, ROLES_NOT_SERVED};
use crate::transfer::{
    Entry, PasskeyRecord, SecondFactor,
    row::{Parsed, Row},
};

const PASSKEYS_ARE_FACTORS: &str =
    "Here a passkey is a second factor: its user can no longer sign in with the password alone.";

pub fn read(row: &Row, entry: &mut Entry, context: &mut Context) -> Parsed<()> {
    let id = row.text("id")?;
    entry.record.external_id.clone_from(&id);
    if row.value("role").is_some_and(|role| role != "USER") {
        entry.add_roles(row, "role");
        context.notes.insert(ROLES_NOT_SERVED);
    }
    row.pass_over("token");
    for passkey in row.objects("passkeys")? {
        let credential = passkey.view("reg").view("webauthn");
        passkey.pass_over("id|user_id|name|created_at|updated_at|last_used");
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
        context.notes.insert(PASSKEYS_ARE_FACTORS);
    }
    Ok(())
}
