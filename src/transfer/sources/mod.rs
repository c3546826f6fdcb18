//! Tells which system a file is from, and turns its rows into entries. A system's reader takes what
//! only that system has, and [`common`] takes the rest.

mod asp_net;
mod auth0;
mod auth0_hashes;
mod better_auth;
mod clerk;
pub(super) mod common;
mod django;
mod entry;
mod firebase;
mod keycloak;
mod pocketbase;
mod supabase;
mod wordpress;
mod zipline;
mod zou;

use std::collections::BTreeSet;

pub use django::flattened;
pub use firebase::columns_without_header;
use serde_json::Value;

use super::{
    Entry, FileError, Format, Options, Rejection, Who,
    row::{self, Names, Parsed, Row},
    unreadable,
};

/// Fields that only one system has, in the order in which they are tried.
const TELLTALES: [(Format, Names); 13] = [
    (Format::Firebase, "local_id"),
    (Format::Keycloak, "created_timestamp|credentials|required_actions|service_account_client_id"),
    (
        Format::Zou,
        "desktop_login|fido_credentials|otp_recovery_codes|email_otp_enabled|fido_enabled",
    ),
    (
        Format::Clerk,
        "password_hasher|primary_email_address|primary_email_address_id|unsafe_metadata",
    ),
    (Format::Supabase, "email_confirmed_at|raw_user_meta_data|raw_app_meta_data"),
    (Format::Django, "date_joined|is_superuser|django_model"),
    (Format::WordPress, "user_login|user_pass|user_nicename"),
    (Format::AspNet, "normalized_user_name|security_stamp|lockout_enabled|email_confirmed"),
    (Format::PocketBase, "collection_name|email_visibility|token_key"),
    (Format::AuthJs, "provider_account_id"),
    (Format::BetterAuth, "display_username|ban_expires|access_token_expires_at"),
    (
        Format::Auth0,
        "identifiers|alt_id|custom_password_hash|mfa_factors|multifactor|app_metadata|user_metadata|logins_count",
    ),
    (Format::Zipline, "passkeys|super_admin"),
];
/// Formats that only several fields together give away.
const PATTERNS: [(Format, &[Names]); 3] = [
    (Format::BetterAuth, &["provider_id", "account_id", "user_id"]),
    (Format::BetterAuth, &["image", "email_verified", "updated_at"]),
    (Format::AuthJs, &["image", "email_verified"]),
];

pub fn detect(row: &Row) -> Format {
    let has_all = |names: &[Names]| names.iter().all(|name| row.has_column(name));
    let is_auth0 = (row.peek("id").is_some_and(Value::is_object)
        && row.has_column("password_hash|tenant|connection"))
        || row.peek("user_id|id").and_then(Value::as_str).is_some_and(auth0::is_user_id);
    let is_zipline =
        has_all(&["username", "password", "role", "totp_secret"]) && !row.has_column("email");
    let by_telltale = TELLTALES.into_iter().find(|(_, names)| row.has_column(names));
    let by_pattern = || PATTERNS.into_iter().find(|(_, names)| has_all(names));
    by_telltale
        .map(|(format, _)| format)
        .or(is_auth0.then_some(Format::Auth0))
        .or(is_zipline.then_some(Format::Zipline))
        .or_else(|| Some(by_pattern()?.0))
        .unwrap_or(Format::Plain)
}

pub fn names_a_user(key: &str) -> bool {
    let of_one_system =
        "primary_email_address|email_addresses|desktop_login|provider_account_id|provider_id";
    [common::EMAIL, common::USERNAME, common::PHONE, of_one_system]
        .iter()
        .any(|names| row::is_spelling(names, key))
}

/// How many of a header's `keys` we know; 0 unless one of them names the account.
pub fn header_score(keys: &[String]) -> usize {
    let count = |names: &str| keys.iter().filter(|key| row::is_spelling(names, key)).count();
    let identities = keys.iter().filter(|key| names_a_user(key)).count();
    let known = common::FIELDS.into_iter().chain(TELLTALES.map(|(_, names)| names));
    if identities == 0 { 0 } else { known.map(count).sum::<usize>().max(identities) }
}

/// What readers keep from one row of a file to the next.
pub struct Context<'o> {
    pub options: &'o Options,
    pub notes: BTreeSet<&'static str>,
    dump: django::Dump,
}

impl<'o> Context<'o> {
    pub fn new(options: &'o Options) -> Self {
        Self { options, notes: BTreeSet::new(), dump: django::Dump::default() }
    }
}

/// `None` for a row that is about no user.
pub fn read(
    format: Format,
    row: &mut Row,
    context: &mut Context,
) -> Result<Option<(Parsed<Entry>, Who)>, FileError> {
    let mut entry = Entry::default();
    let own = match format {
        Format::Keyward => return unreadable("the file does not start like an export of Keyward"),
        Format::Plain | Format::Htpasswd => Ok(()),
        Format::AspNet => asp_net::read(row, &mut entry, context),
        Format::Auth0 => auth0::read(row, &mut entry, context),
        Format::AuthJs | Format::BetterAuth => better_auth::read(row, &mut entry, context),
        Format::Clerk => clerk::read(row, &mut entry, context),
        Format::Django if django::takes_as_no_user(row, &mut context.dump) => return Ok(None),
        Format::Django => django::read(row, &mut entry, &mut context.dump),
        Format::Firebase => {
            let hash_settings = firebase::hash_settings(row, context.options)?;
            firebase::read(row, &mut entry, &hash_settings, context)
        }
        Format::Keycloak => keycloak::read(row, &mut entry, context),
        Format::PocketBase => {
            pocketbase::read(row, context);
            Ok(())
        }
        Format::Supabase => supabase::read(row, &mut entry, context),
        Format::WordPress => wordpress::read(row, &mut entry, context),
        Format::Zipline => zipline::read(row, &mut entry, context),
        Format::Zou => zou::read(row, &mut entry, context),
    };
    row.settle();
    let read = own.and_then(|()| common::read(row, &mut entry, context));
    let who = match read {
        Ok(()) => entry.who(),
        Err(_) => common::salvage(&row.unread_copy(), &entry, context),
    };
    Ok(Some((read.map(|()| entry), who)))
}

const ROLES_NOT_SERVED: &str =
    "Roles were imported for tokens, but the compatible API calls everyone a plain user.";

fn skip<T>(reason: &str) -> Parsed<T> {
    Err(Rejection::Skip(reason.to_owned()))
}
