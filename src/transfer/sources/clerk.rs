//! Clerk's dashboard export.

use super::{Notes, firebase, full_name};
use crate::transfer::{
    Entry, Record,
    row::{Parsed, Row, fail},
};

const PRIVATE_DROPPED: &str =
    "Private metadata was not imported, because users can read both kinds of metadata here.";

pub fn read(row: &Row, notes: &mut Notes) -> Parsed<Entry> {
    let verified = addresses(row, "verified_email_addresses")?;
    let any = verified.iter().cloned().chain(addresses(row, "unverified_email_addresses")?).next();
    let email = row.text("primary_email_address")?.or(any);
    let record = Record {
        email_verified: email
            .as_ref()
            .is_some_and(|email| verified.iter().any(|known| known.eq_ignore_ascii_case(email))),
        email,
        username: row.text("username")?,
        name: full_name(row)?,
        metadata: row.map("unsafe_metadata")?,
        external_id: row.text("id")?,
        disabled: row.is("banned")?,
        created_at: row.time("created_at")?,
        ..Record::default()
    };
    let mut entry = Entry { record, ..Entry::default() };
    let hasher = row.text("password_hasher")?.unwrap_or_default();
    entry.set_password(
        row.text("password_digest")?.map(|digest| portable_hash(&hasher, digest)).transpose()?,
    )?;
    entry.add_totp(row.text("totp_secret")?);
    if row.value("backup_codes").is_some() || row.is("backup_codes_enabled")? {
        entry.warnings.insert("the backup codes were not carried over".to_owned());
    }
    entry.set_app_metadata(row, "public_metadata", notes);
    entry.add_roles(&row.object("public_metadata").unwrap_or_default(), "roles|role");
    let has_private = !row.map("private_metadata").is_ok_and(|members| members.is_empty());
    notes.extend(has_private.then_some(PRIVATE_DROPPED));
    Ok(entry)
}

fn addresses(row: &Row, name: &str) -> Parsed<Vec<String>> {
    let listed = row
        .value(name)
        .map(|value| value.as_str().map_or_else(|| value.to_string(), str::to_owned))
        .unwrap_or_default();
    Ok(listed
        .split(['|', ',', '[', ']', '"', ' '])
        .filter(|address| !address.is_empty())
        .map(str::to_owned)
        .collect())
}

/// Two hashers write the same shape, with the salt in base64 or as it is. Only their name tells.
fn portable_hash(hasher: &str, digest: String) -> Parsed<String> {
    match (hasher, &digest.split('$').collect::<Vec<_>>()[..]) {
        ("pbkdf2_sha256", ["pbkdf2_sha256", rounds, salt, hash]) => {
            Ok(format!("$pbkdf2-sha256$i={rounds}${salt}${hash}"))
        }
        ("scrypt_firebase", [hash, salt, signer_key, separator, rounds, memory_cost]) => {
            Ok(format!(
                "$fbscrypt${}${salt}${hash}",
                firebase::settings(signer_key, separator, rounds, memory_cost)
            ))
        }
        ("scrypt_werkzeug", _) => Ok(digest.trim_start_matches('$').to_owned()),
        ("", ["pbkdf2_sha256", ..]) => {
            fail("password_hasher is empty, and only it says how to read a PBKDF2 salt")
        }
        (
            ""
            | "bcrypt"
            | "bcrypt_sha256_django"
            | "pbkdf2_sha1"
            | "pbkdf2_sha256_django"
            | "argon2i"
            | "argon2id",
            _,
        ) => Ok(digest),
        _ => fail(
            "password_hasher names a kind of hash that is not supported, or the digest does not fit it",
        ),
    }
}
