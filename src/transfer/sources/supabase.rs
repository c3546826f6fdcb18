//! Rows of Supabase's `auth.users`, with their `auth.mfa_factors`.

use chrono::{DateTime, Utc};

use super::{Notes, full_name};
use crate::transfer::{
    Entry, Record,
    row::{Parsed, Row, fail},
};

const NO_FACTORS: &str = "The file has no mfa_factors column, so nobody's second factor was imported; use the query in the manual.";

/// With column encryption on, Supabase stores JSON that is useless without its key.
fn is_encrypted(row: &Row, name: &str) -> bool {
    row.value(name).is_some_and(|value| {
        value.is_object() || value.as_str().is_some_and(|text| text.trim_start().starts_with('{'))
    })
}

pub fn read(row: &Row, now: DateTime<Utc>, notes: &mut Notes) -> Parsed<Entry> {
    if row.value("deleted_at").is_some() || row.is("is_anonymous")? {
        return super::skip("the user is deleted or anonymous");
    }
    let profile = row.object("raw_user_meta_data")?;
    let record = Record {
        email: row.text("email")?,
        email_verified: row.value("email_confirmed_at").is_some(),
        // Users write this object themselves, so it may hold anything.
        name: full_name(&profile).unwrap_or_default(),
        metadata: row.map("raw_user_meta_data")?,
        external_id: row.text("id")?,
        disabled: row.value("banned_until").is_some_and(|end| end == "infinity")
            || row.time("banned_until")?.is_some_and(|end| now < end),
        last_login_at: row.time("last_sign_in_at")?,
        created_at: row.time("created_at")?,
        ..Record::default()
    };
    let mut entry = Entry { record, ..Entry::default() };
    entry.set_avatar(profile.text("avatar_url").unwrap_or_default());
    entry.set_app_metadata(row, "raw_app_meta_data", notes);
    entry.add_roles(&row.object("raw_app_meta_data").unwrap_or_default(), "roles|role");
    if is_encrypted(row, "encrypted_password") {
        return fail("the password hash is encrypted with Supabase's own key");
    }
    entry.set_password(row.text("encrypted_password")?)?;

    // A plain join puts one factor's columns beside the user's.
    let joined = row.value("secret|totp_secret|factor_type").map(|_| row.clone());
    if joined.is_some() && row.text("status|factor_status")?.as_deref() == Some("unverified") {
        return fail(
            "the row has an unverified factor, and another row may have the user's real one; use the query in the manual",
        );
    }
    for factor in row.objects("mfa_factors|factors")?.into_iter().chain(joined) {
        match (
            factor.text("status|factor_status")?.as_deref(),
            factor.text("factor_type")?.as_deref(),
        ) {
            (Some("unverified"), _) => {}
            _ if is_encrypted(&factor, "secret|totp_secret") => {
                entry.lose("the TOTP secret is encrypted with Supabase's own key")
            }
            (_, None | Some("totp")) if factor.value("secret|totp_secret").is_some() => {
                entry.add_totp(factor.text("secret|totp_secret")?)
            }
            _ => entry.lose("a factor is not TOTP, or has no secret"),
        }
    }
    notes.extend((!row.has_column("mfa_factors|factors|secret|totp_secret")).then_some(NO_FACTORS));
    Ok(entry)
}
