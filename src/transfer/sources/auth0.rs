//! Auth0's password hash export, and its bulk import format.

use super::{Notes, full_name};
use crate::transfer::{
    Entry, Record, SecondFactor,
    row::{Parsed, Row, fail},
};

const NO_FACTORS: &str =
    "Auth0's hash export does not say who has a second factor, so those users have none now.";

pub fn read(row: &Row, notes: &mut Notes) -> Parsed<Entry> {
    let identifiers = row.objects("identifiers")?;
    let unknown = Row::default();
    let identifier = |kind: &str| {
        identifiers
            .iter()
            .find(|item| item.value("type").is_some_and(|own| own == kind))
            .unwrap_or(&unknown)
    };
    let object_id = if row.value("id").is_some_and(|id| id.is_object()) {
        row.object("id")?.text("oid")?
    } else {
        row.text("id")?
    };
    let id = row.text("user_id|alt_id")?.or(object_id.clone());
    let record = Record {
        email: row.text("email")?.or(identifier("email").text("value")?),
        email_verified: row.flag("email_verified")?.or(identifier("email").flag("verified")?)
            == Some(true),
        username: row.text("username")?.or(identifier("username").text("value")?),
        name: full_name(row)?,
        metadata: row.map("user_metadata")?,
        external_id: id.map(|id| if id.contains('|') { id } else { format!("auth0|{id}") }),
        disabled: row.is("blocked")?,
        created_at: row.time("created_at")?,
        ..Record::default()
    };
    let mut entry = Entry { record, ..Entry::default() };
    entry.set_avatar(row.text("picture")?);
    entry.set_password(
        row.text("password_hash")?.or(custom_hash(&row.object("custom_password_hash")?)?),
    )?;

    for factor in row.objects("mfa_factors")? {
        let mailbox = factor.object("email")?.text("value")?;
        match (factor.object("totp")?.text("secret")?, mailbox) {
            (Some(secret), _) => entry.add_totp(Some(secret)),
            (None, Some(mailbox))
                if entry
                    .record
                    .email
                    .as_ref()
                    .is_some_and(|own| own.eq_ignore_ascii_case(&mailbox)) =>
            {
                entry.record.factors.push(SecondFactor::Email);
            }
            _ => entry.lose("codes by phone or to another address are not supported"),
        }
    }
    if entry.record.factors.is_empty() && !row.list("multifactor")?.is_empty() {
        entry.lose("the user has MFA at Auth0, but the file does not hold it");
    }
    notes.extend((object_id.is_some() && !row.has_column("mfa_factors")).then_some(NO_FACTORS));
    entry.set_app_metadata(row, "app_metadata", notes);
    let app_metadata = row.object("app_metadata").unwrap_or_default();
    // Rules and the authorization extension keep them in these places.
    for holder in [row, &app_metadata, &app_metadata.object("authorization").unwrap_or_default()] {
        entry.add_roles(holder, "roles");
        entry.add_roles(holder, "groups");
    }
    Ok(entry)
}

/// Only hashes that carry their own salt and parameters.
fn custom_hash(custom: &Row) -> Parsed<Option<String>> {
    let is_plain_text =
        custom.object("password")?.text("encoding")?.is_none_or(|encoding| encoding == "utf8");
    match custom.text("algorithm")?.as_deref() {
        None => Ok(None),
        Some("bcrypt" | "argon2" | "pbkdf2") if is_plain_text && !custom.has_column("salt") => {
            custom.object("hash")?.text("value")
        }
        Some(_) => {
            fail("custom_password_hash is not bcrypt, Argon2 or PBKDF2 with its salt inside")
        }
    }
}
