//! Auth0's exports of profiles and of password hashes, and its bulk import format.

use super::{Context, auth0_hashes};
use crate::transfer::{
    Entry, IdentityRecord, SecondFactor,
    row::{Parsed, Row},
};

const NO_FACTORS: &str = "Only Auth0's export of profiles says who is blocked or has a second factor. Give both files in one run, so that no hash lets in a user whose profile fails.";
const ID_PREFIXES: [&str; 6] =
    ["auth0|", "google-oauth2|", "github|", "facebook|", "apple|", "windowslive|"];

pub fn is_user_id(id: &str) -> bool {
    ID_PREFIXES.iter().any(|prefix| id.starts_with(prefix))
}

pub fn read(row: &Row, entry: &mut Entry, context: &mut Context) -> Parsed<()> {
    let is_of_hashes = row.peek("id").is_some_and(|id| id.is_object());
    context.notes.extend((is_of_hashes && !row.has_column("mfa_factors")).then_some(NO_FACTORS));
    let object_id = if is_of_hashes { row.view("id").text("oid")? } else { row.text("id")? };
    let id = row.text("user_id|alt_id")?.or(object_id);
    if let Some((provider, subject)) = id.as_deref().and_then(|id| id.split_once('|')) {
        entry.add_identity(
            provider,
            IdentityRecord { subject: subject.to_owned(), ..IdentityRecord::default() },
        );
    }
    entry.record.external_id =
        id.map(|id| if id.contains('|') { id } else { format!("auth0|{id}") });

    read_identifiers(row, entry)?;
    if row.peek("password_hash").is_none() && row.peek("custom_password_hash").is_some() {
        match auth0_hashes::portable(&row.object("custom_password_hash")?)? {
            Ok(hash) => entry.set_hash(Some(hash)),
            Err(cause) => entry.lose_password(cause),
        }
    }
    read_factors(row, entry)?;
    entry.add_metadata(row.map("user_metadata")?);
    entry.add_app_metadata(row.map("app_metadata"), context);
    // Rules and the authorization extension keep them in these places.
    let app_metadata = row.view("app_metadata");
    for holder in [&app_metadata, &app_metadata.view("authorization")] {
        entry.add_roles(holder, "roles");
        entry.add_roles(holder, "groups");
    }
    row.pass_over("tenant|connection|tmp_is_unique|version|password_set_date|last_password_reset|last_ip|logins_count|blocked_for|multifactor_last_modified");
    Ok(())
}

fn read_identifiers(row: &Row, entry: &mut Entry) -> Parsed<()> {
    let (mut email, mut is_verified) = (row.text("email")?, row.flag("email_verified")?);
    let mut username = row.text("username")?;
    entry.set_phone(row.text("phone_number")?, row.is("phone_verified")?);
    for identifier in row.objects("identifiers")? {
        let (value, verified) = (identifier.text("value")?, identifier.flag("verified")?);
        match identifier.text("type")?.unwrap_or_default().as_str() {
            "email" if email.is_none() || email == value => {
                email = value;
                is_verified = is_verified.or(verified);
            }
            "username" if username.is_none() || username == value => username = value,
            "phone_number" if entry.record.phone.is_none() => {
                entry.set_phone(value, verified == Some(true))
            }
            "phone_number" => {}
            _ => row.leave_out("further identifiers"),
        }
    }
    entry.record.email = email;
    entry.record.email_verified = is_verified == Some(true);
    entry.record.username = username;
    Ok(())
}

fn read_factors(row: &Row, entry: &mut Entry) -> Parsed<()> {
    for factor in row.objects("mfa_factors")? {
        let mailbox = factor.object("email")?.text("value")?;
        let is_own = |mailbox: &str| {
            entry.record.email.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(mailbox))
        };
        match (
            factor.object("totp")?.text("secret")?,
            factor.object("phone")?.text("value")?,
            mailbox,
        ) {
            (Some(secret), ..) => entry.add_totp(Some(secret)),
            (_, Some(number), _) => entry.add_sms_codes(row, number),
            (.., Some(mailbox)) if is_own(&mailbox) => {
                entry.record.factors.push(SecondFactor::Email)
            }
            _ => entry.lose("a factor is of an unknown kind, or mails another address"),
        }
    }
    let enrollments =
        "multifactor|multifactor0|multifactor1|guardian_authenticators|guardian_enrollments";
    let is_enrolled = row
        .each(enrollments)
        .filter(|column| !column.list(enrollments).is_ok_and(|all| all.is_empty()))
        .count()
        > 0;
    if is_enrolled && entry.record.factors.is_empty() {
        entry.lose("the user has MFA at Auth0, but the file does not hold it");
    }
    Ok(())
}
