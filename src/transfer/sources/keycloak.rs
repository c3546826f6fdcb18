//! The realm and user files of `kc.sh export`.

use data_encoding::BASE32_NOPAD;

use super::{full_name, totp_with_parameters};
use crate::transfer::{
    Entry, Record, SecondFactor,
    row::{Parsed, Row, fail},
};

pub fn read(row: &Row) -> Parsed<Entry> {
    if row.value("service_account_client_id").is_some() {
        return super::skip("it is a client's service account");
    }
    let record = Record {
        email: row.text("email")?,
        email_verified: row.is("email_verified")?,
        username: row.text("username")?,
        name: full_name(row)?,
        external_id: row.text("id")?,
        must_change_password: row
            .list("required_actions")?
            .iter()
            .any(|action| action == "UPDATE_PASSWORD"),
        disabled: row.flag("enabled")? == Some(false),
        created_at: row.time("created_timestamp")?,
        ..Record::default()
    };
    let mut entry = Entry { record, ..Entry::default() };
    add_roles(&mut entry, row);
    for credential in row.objects("credentials")? {
        let secret = credential.object("secret_data")?;
        let settings = credential.object("credential_data")?;
        match credential.text("type")?.unwrap_or_default().as_str() {
            "password" => entry.set_password(Some(password_hash(&secret, &settings)?))?,
            "password-history" => {}
            "otp" if settings.text("sub_type")?.is_none_or(|kind| kind == "totp") => {
                entry.record.factors.push(SecondFactor::Totp(totp_with_parameters(
                    totp_secret(&secret, &settings)?,
                    &settings,
                )?));
            }
            "recovery-authn-codes" => {
                entry.warnings.insert("the recovery codes were not carried over".to_owned());
            }
            _ => entry.lose("Keycloak's passkeys, HOTP and other credentials are not supported"),
        }
    }
    if row.is("totp")? && entry.record.factors.is_empty() && entry.lost_factors.is_empty() {
        entry.lose("the user has TOTP, but the file does not hold its secret");
    }
    Ok(entry)
}

/// A group becomes a role named by its path, and a client's role one named `client/role`. Those
/// that Keycloak gives everyone for its own pages are left out.
fn add_roles(entry: &mut Entry, row: &Row) {
    entry.add_roles(row, "realm_roles");
    entry.record.roles.retain(|name| {
        !name.starts_with("default-roles-")
            && name != "offline_access"
            && name != "uma_authorization"
    });
    entry.add_roles(row, "groups");
    for (client, roles) in row.map("client_roles").unwrap_or_default() {
        let names = roles.as_array().filter(|_| client != "account").into_iter().flatten();
        entry
            .record
            .roles
            .extend(names.filter_map(|name| Some(format!("{client}/{}", name.as_str()?))));
    }
}

/// The stored characters are the key as they stand, unless the credential says otherwise.
fn totp_secret(secret: &Row, settings: &Row) -> Parsed<String> {
    let stored = secret.value("value").and_then(|value| value.as_str()).unwrap_or_default();
    match settings.text("secret_encoding")?.map(|name| name.to_uppercase()).as_deref() {
        None => Ok(BASE32_NOPAD.encode(stored.as_bytes())),
        Some("BASE32" | "B32") => Ok(stored.to_owned()),
        Some(_) => fail("the TOTP secret has an unknown secretEncoding"),
    }
}

fn password_hash(secret: &Row, settings: &Row) -> Parsed<String> {
    let text = |row: &Row, name| row.text(name).map(Option::unwrap_or_default);
    let hash = text(secret, "value")?;
    let salt = text(secret, "salt")?;
    let rounds = text(settings, "hash_iterations")?;
    let extras = settings.object("additional_parameters")?;
    let extra = |name| {
        Ok(extras
            .list(name)?
            .first()
            .and_then(|value| value.as_str())
            .unwrap_or_default()
            .to_owned())
    };
    match text(settings, "algorithm")?.as_str() {
        name @ ("pbkdf2" | "pbkdf2-sha256" | "pbkdf2-sha512") => {
            Ok(format!("${name}$i={rounds}${salt}${hash}"))
        }
        "argon2" => {
            let version = if extra("version")? == "1.0" { 16 } else { 19 };
            Ok(format!(
                "$argon2{}$v={version}$m={},t={rounds},p={}${salt}${hash}",
                extra("type")?,
                extra("memory")?,
                extra("parallelism")?
            ))
        }
        "bcrypt" => Ok(hash),
        _ => fail("the password is not hashed with PBKDF2, Argon2 or bcrypt"),
    }
}
