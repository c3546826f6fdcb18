//! The realm and user files of `kc.sh export`.

use data_encoding::{BASE32_NOPAD, BASE64URL_NOPAD};
use serde_json::Value;

use super::{Context, entry::totp_with_parameters};
use crate::transfer::{
    Entry, PasskeyRecord, SecondFactor,
    row::{Parsed, Row, fail},
};

pub fn read(row: &Row, entry: &mut Entry, context: &mut Context) -> Parsed<()> {
    if row.value("service_account_client_id").is_some() {
        return super::skip("it is a client's service account");
    }
    entry.record.external_id = row.text("id")?;
    for action in row.list("required_actions")? {
        match action.as_str() {
            Some("UPDATE_PASSWORD") => entry.record.must_change_password = true,
            _ => row.leave_out("requiredActions other than UPDATE_PASSWORD"),
        }
    }
    add_roles(entry, row);
    add_attributes(entry, row, context);
    entry.add_accounts(row, "federated_identities")?;
    for credential in row.objects("credentials")? {
        add_credential(entry, &credential)?;
    }
    if row.is("totp")? && entry.record.factors.is_empty() && entry.lost_factors.is_empty() {
        entry.lose("the user has TOTP, but the file does not hold its secret");
    }
    if row.value("federation_link|origin").is_some() && !entry.has_password() {
        entry.warn("the user has no password, since that is in a directory such as LDAP");
    }
    row.pass_over("not_before|disableable_credential_types|access|self|user_profile_metadata");
    Ok(())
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

/// Each is a list, mostly of one. Users may not have been able to write them, so they cannot here.
fn add_attributes(entry: &mut Entry, row: &Row, context: &mut Context) {
    let mut attributes = row.map("attributes");
    if let Ok(members) = &mut attributes {
        for value in members.values_mut() {
            if let Some([only]) = value.as_array().map(Vec::as_slice) {
                *value = only.clone();
            }
        }
        entry.record.locale = members.get("locale").and_then(Value::as_str).map(str::to_owned);
        members.retain(|name, _| name != "locale" || entry.record.locale.is_none());
    }
    entry.add_app_metadata(attributes, context);
}

/// Before version 8, its secret and settings were its own fields.
fn add_credential(entry: &mut Entry, credential: &Row) -> Parsed<()> {
    let (new_secret, new_settings) =
        (credential.view("secret_data"), credential.view("credential_data"));
    let is_old = !credential.has_column("secret_data|credential_data");
    let (secret, settings) =
        if is_old { (credential, credential) } else { (&new_secret, &new_settings) };
    entry.record.must_change_password |= credential.is("temporary")?;
    match credential.text("type")?.unwrap_or_default().as_str() {
        "password" => match credential.value("value") {
            Some(password) => entry.set_plain_password(password),
            None => set_hash(entry, secret, settings)?,
        },
        "password-history" => {
            credential.pass_over("hashed_salted_value|salt|hash_iterations|algorithm")
        }
        "otp" | "totp" if settings.text("sub_type")?.is_none_or(|kind| kind == "totp") => {
            let totp = totp_with_parameters(totp_secret(secret, settings)?, settings)?;
            entry.record.factors.push(SecondFactor::Totp(totp));
        }
        kind @ ("webauthn" | "webauthn-passwordless") => {
            let id = entry.record.external_id.as_deref().unwrap_or_default();
            let transports = settings.list("transports")?;
            entry.record.factors.push(SecondFactor::Passkey(PasskeyRecord {
                name: credential.text("user_label")?.unwrap_or_default(),
                credential_id: settings.text("credential_id")?.unwrap_or_default(),
                user_handle: BASE64URL_NOPAD.encode(id.as_bytes()),
                public_key: settings.text("credential_public_key")?.unwrap_or_default(),
                sign_count: settings.number("counter")?.unwrap_or(0),
                transports: transports
                    .iter()
                    .filter_map(Value::as_str)
                    .map(str::to_owned)
                    .collect(),
                user_verified: kind != "webauthn",
                created_at: credential.time("created_date")?,
                ..PasskeyRecord::default()
            }));
        }
        "recovery-authn-codes" => entry.warn("the recovery codes were not carried over"),
        _ => entry.lose("HOTP and the credentials of Keycloak's extensions are not supported"),
    }
    credential.pass_over(
        "id|user_label|device|created_date|priority|counter|digits|period|hash_iterations|config",
    );
    Ok(())
}

/// The stored characters are the key as they stand, unless the credential says otherwise.
fn totp_secret(secret: &Row, settings: &Row) -> Parsed<String> {
    let stored =
        secret.value("value|hashed_salted_value").and_then(Value::as_str).unwrap_or_default();
    match settings.text("secret_encoding")?.map(|name| name.to_uppercase()).as_deref() {
        None => Ok(BASE32_NOPAD.encode(stored.as_bytes())),
        Some("BASE32" | "B32") => Ok(stored.to_owned()),
        Some(_) => fail("the TOTP secret has an unknown secretEncoding"),
    }
}

fn set_hash(entry: &mut Entry, secret: &Row, settings: &Row) -> Parsed<()> {
    let text = |row: &Row, name| row.text(name).map(Option::unwrap_or_default);
    let hash = text(secret, "value|hashed_salted_value")?;
    let salt = text(secret, "salt")?;
    let rounds = text(settings, "hash_iterations")?;
    let extras = settings.view("additional_parameters");
    let extra = |name| {
        Ok(extras.list(name)?.first().and_then(Value::as_str).unwrap_or_default().to_owned())
    };
    let portable = match text(settings, "algorithm")?.as_str() {
        name @ ("pbkdf2" | "pbkdf2-sha256" | "pbkdf2-sha512") => {
            format!("${name}$i={rounds}${salt}${hash}")
        }
        // The oldest versions had only this one, and did not name it.
        "" => format!("$pbkdf2$i={rounds}${salt}${hash}"),
        "argon2" => {
            let version = if extra("version")? == "1.0" { 16 } else { 19 };
            format!(
                "$argon2{}$v={version}$m={},t={rounds},p={}${salt}${hash}",
                extra("type")?,
                extra("memory")?,
                extra("parallelism")?
            )
        }
        "bcrypt" => hash,
        other => {
            entry.lose_password(&format!(
                "the password is hashed with {}, which is not supported",
                crate::json::shorten(other)
            ));
            return Ok(());
        }
    };
    entry.set_hash(Some(portable));
    Ok(())
}
