//! Rows of Supabase's `auth.users`, with their factors and identities.

use super::{Context, common};
use crate::transfer::{
    Entry,
    row::{Names, Parsed, Row, fail},
};

const NO_FACTORS: &str =
    "Rows without an mfa_factors column bring no second factor; use the query in the manual.";
const OF_NO_USE: Names = "instance_id|aud|invited_at|confirmed_at|confirmation_token|confirmation_sent_at|recovery_token|recovery_sent_at|\
    email_change|email_change_token_new|email_change_token_current|email_change_sent_at|email_change_confirm_status|\
    phone_change|phone_change_token|phone_change_sent_at|reauthentication_token|reauthentication_sent_at|is_sso_user";

/// With column encryption on, Supabase stores JSON that is useless without its key.
fn is_encrypted(row: &Row, name: Names) -> bool {
    row.peek(name).is_some_and(|value| {
        value.is_object() || value.as_str().is_some_and(|text| text.trim_start().starts_with('{'))
    })
}

/// It stores numbers without their plus.
fn with_plus(number: String) -> String {
    format!("+{}", number.trim_start_matches('+'))
}

pub fn read(row: &Row, entry: &mut Entry, context: &mut Context) -> Parsed<()> {
    // Users write this object themselves, so it may hold anything.
    let profile = row.view("raw_user_meta_data");
    entry.record.name = common::full_name(&profile).unwrap_or_default();
    entry.record.avatar_url = profile.text("avatar_url").unwrap_or_default();
    entry.add_metadata(row.map("raw_user_meta_data")?);
    entry.add_app_metadata(row.map("raw_app_meta_data"), context);
    entry.add_roles(&row.view("raw_app_meta_data"), "roles|role");
    entry.set_phone(row.text("phone")?.map(with_plus), row.has_happened("phone_confirmed_at")?);
    if is_encrypted(row, "encrypted_password") {
        row.value("encrypted_password");
        entry.lose_password("the password hash is encrypted with Supabase's own key");
    }

    // A plain join puts one factor's columns beside the user's.
    if row.peek("secret|totp_secret|factor_type").is_some() {
        if row.text("status|factor_status")?.as_deref() == Some("unverified") {
            return fail(
                "the row has an unverified factor, and another row may have the user's real one; use the query in the manual",
            );
        }
        add_factor(entry, row)?;
    }
    for factor in row.objects("mfa_factors|factors")? {
        add_factor(entry, &factor)?;
        factor.pass_over("id|user_id|friendly_name|created_at|updated_at|last_challenged_at");
    }
    context
        .notes
        .extend((!row.has_column("mfa_factors|factors|secret|totp_secret")).then_some(NO_FACTORS));
    // The database's role for everyone who is signed in.
    if row.peek("role").is_some_and(|role| role == "authenticated") {
        row.pass_over("role");
    }
    row.pass_over(OF_NO_USE);
    Ok(())
}

fn add_factor(entry: &mut Entry, factor: &Row) -> Parsed<()> {
    let (status, kind) = (factor.text("status|factor_status")?, factor.text("factor_type")?);
    let (secret, number) = (factor.value("secret|totp_secret"), factor.text("phone")?);
    match (status.as_deref(), kind.as_deref(), number) {
        (Some("unverified"), ..) => {}
        _ if is_encrypted(factor, "secret|totp_secret") => {
            entry.lose("the TOTP secret is encrypted with Supabase's own key")
        }
        (_, None | Some("totp"), _) if secret.is_some() => {
            entry.add_totp(factor.text("secret|totp_secret")?)
        }
        (_, Some("phone"), Some(number)) => entry.add_sms_codes(factor, with_plus(number)),
        _ => entry.lose("a factor is neither TOTP nor a phone, or has no secret"),
    }
    Ok(())
}
