//! Clerk's dashboard export, and the users of its API.

use serde_json::Value;

use super::{Context, firebase};
use crate::transfer::{
    Entry,
    row::{Names, Parsed, Row},
};

const PRIVATE: &str = "Clerk's private_metadata was left out, because users can read app_metadata here. If they may read it, map it to app_metadata.";
const OF_NO_USE: Names = "object|has_image|profile_image_url|password_enabled|last_active_at|locked|lockout_expires_in_seconds|verification_attempts_remaining|\
    mfa_enabled_at|mfa_disabled_at|delete_self_enabled|create_organization_enabled|create_organizations_limit|password_last_updated_at";

/// The fields for addresses, or those for phone numbers.
struct Contacts {
    primary: Names,
    primary_id: Names,
    verified: Names,
    others: Names,
    what_is_lost: &'static str,
}

const ADDRESSES: Contacts = Contacts {
    primary: "primary_email_address|email",
    primary_id: "primary_email_address_id",
    verified: "verified_email_addresses",
    others: "email_addresses|unverified_email_addresses",
    what_is_lost: "further email addresses",
};
const NUMBERS: Contacts = Contacts {
    primary: "primary_phone_number|phone_number",
    primary_id: "primary_phone_number_id",
    verified: "verified_phone_numbers",
    others: "phone_numbers|unverified_phone_numbers",
    what_is_lost: "further phone numbers",
};

struct Contact {
    value: String,
    is_verified: bool,
    is_primary: bool,
    is_factor: bool,
}

impl Contacts {
    /// A list is text with bars or commas, or holds the API's objects.
    fn listed(&self, row: &Row) -> Parsed<Vec<Contact>> {
        let primary_id = row.text(self.primary_id)?;
        let mut all = Vec::new();
        for (names, is_verified) in [(self.verified, true), (self.others, false)] {
            for column in row.each(names) {
                let items = column
                    .list(names)
                    .or_else(|_| column.text(names).map(|text| vec![text.into()]))?;
                for item in items {
                    let Value::Object(members) = item else {
                        let values = item
                            .as_str()
                            .unwrap_or_default()
                            .split(['|', ','])
                            .map(str::trim)
                            .filter(|value| !value.is_empty());
                        all.extend(values.map(|value| Contact {
                            value: value.to_owned(),
                            is_verified,
                            is_primary: false,
                            is_factor: false,
                        }));
                        continue;
                    };
                    let item = Row::of(members);
                    all.push(Contact {
                        value: item.text("email_address|phone_number")?.unwrap_or_default(),
                        is_verified: item
                            .view("verification")
                            .peek("status")
                            .is_some_and(|status| status == "verified"),
                        is_primary: primary_id.is_some() && item.text("id")? == primary_id,
                        is_factor: item.is("reserved_for_second_factor")?,
                    });
                }
            }
        }
        Ok(all)
    }

    fn primary(&self, row: &Row) -> Parsed<Option<Contact>> {
        let mut all = self.listed(row)?;
        if let Some(value) = row.text(self.primary)? {
            let is_verified =
                all.iter().any(|one| one.is_verified && one.value.eq_ignore_ascii_case(&value));
            all.insert(0, Contact { value, is_verified, is_primary: true, is_factor: false });
        }
        all.sort_by_key(|one| (!one.is_factor, !one.is_primary));
        let mut all = all.into_iter();
        let first = all.next();
        if first
            .as_ref()
            .is_some_and(|first| all.any(|other| !other.value.eq_ignore_ascii_case(&first.value)))
        {
            row.leave_out(self.what_is_lost);
        }
        Ok(first)
    }
}

pub fn read(row: &Row, entry: &mut Entry, context: &mut Context) -> Parsed<()> {
    if let Some(address) = ADDRESSES.primary(row)? {
        entry.record.email = Some(address.value);
        entry.record.email_verified = address.is_verified;
    }
    match NUMBERS.primary(row)? {
        Some(number) if number.is_factor => entry.add_sms_codes(row, number.value),
        Some(number) => entry.set_phone(Some(number.value), number.is_verified),
        None => {}
    }
    entry.record.external_id = row.text("id")?;
    let hasher = row.text("password_hasher")?.unwrap_or_default();
    if let Some(digest) = row.text("password_digest")? {
        set_hash(entry, &hasher, digest);
    }
    entry.add_totp(row.text("totp_secret")?);
    let has_codes = row.is("backup_codes_enabled|backup_code_enabled")?;
    if row.value("backup_codes").is_some() || has_codes {
        entry.warn("the backup codes were not carried over");
    }
    if !row.list("passkeys")?.is_empty() {
        entry.warn("the passkeys were not carried over, since Clerk does not give out their keys");
    }
    entry.add_accounts(row, "external_accounts")?;
    entry.add_metadata(row.map("unsafe_metadata")?);
    entry.add_app_metadata(row.map("public_metadata"), context);
    entry.add_roles(&row.view("public_metadata"), "roles|role");
    let has_private = row
        .peek("private_metadata")
        .is_some_and(|value| value != "{}" && *value != serde_json::json!({}));
    context.notes.extend(has_private.then_some(PRIVATE));
    row.pass_over(OF_NO_USE);
    Ok(())
}

/// Two hashers write the same shape, with the salt in base64 or as it is. Only their name tells.
fn set_hash(entry: &mut Entry, hasher: &str, digest: String) {
    let hash = match (hasher, &digest.split('$').collect::<Vec<_>>()[..]) {
        ("pbkdf2_sha256", ["pbkdf2_sha256", rounds, salt, hash]) => {
            format!("$pbkdf2-sha256$i={rounds}${salt}${hash}")
        }
        ("scrypt_firebase", [hash, salt, signer_key, separator, rounds, memory_cost]) => {
            format!(
                "$fbscrypt${}${salt}${hash}",
                firebase::settings(signer_key, separator, rounds, memory_cost)
            )
        }
        ("scrypt_werkzeug", _) => digest.trim_start_matches('$').to_owned(),
        ("md5" | "sha256", _) => return entry.set_digest(hasher, &digest),
        ("", ["pbkdf2_sha256", ..]) => {
            return entry.lose_password(
                "password_hasher is empty, and only it says how to read a PBKDF2 salt",
            );
        }
        (
            ""
            | "bcrypt"
            | "bcrypt_sha256_django"
            | "pbkdf2_sha1"
            | "pbkdf2_sha256_django"
            | "argon2i"
            | "argon2id"
            | "phpass"
            | "ldap_ssha",
            _,
        ) => digest,
        _ if hasher.len() <= 32
            && hasher.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') =>
        {
            return entry.lose_password(&format!(
                "Clerk's hasher {hasher} is not supported, or the digest does not fit it"
            ));
        }
        _ => return entry.lose_password("password_hasher is not one of Clerk's"),
    };
    entry.set_hash(Some(hash));
}
