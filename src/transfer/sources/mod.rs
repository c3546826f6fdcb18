//! Tells which system a file is from, and turns its rows into entries.

mod auth0;
mod clerk;
mod firebase;
mod keycloak;
mod plain;
mod supabase;
mod zipline;
mod zou;

use std::collections::BTreeSet;

pub use firebase::columns_without_header;
use serde_json::{Map, Value};

use super::{
    Entry, FileError, Footer, Format, Header, Item, Options, OtherLine, Rejection, SecondFactor,
    Totp, VERSION,
    row::{self, Parsed, Row, fail},
};
use crate::{
    crypto::{ForeignHash, mark_foreign},
    json,
};

const MAX_IGNORED_NAMED: usize = 20;

/// Fields that only one system has, in the order in which they are tried.
const TELLTALES: [(Format, &str); 7] = [
    (Format::Firebase, "local_id"),
    (Format::Keycloak, "created_timestamp|credentials|required_actions|service_account_client_id"),
    (
        Format::Zou,
        "desktop_login|fido_credentials|otp_recovery_codes|email_otp_enabled|fido_enabled",
    ),
    (Format::Clerk, "password_hasher|primary_email_address"),
    (Format::Supabase, "email_confirmed_at|raw_user_meta_data|raw_app_meta_data"),
    (
        Format::Auth0,
        "identifiers|alt_id|custom_password_hash|mfa_factors|multifactor|app_metadata|user_metadata",
    ),
    (Format::Zipline, "passkeys|super_admin"),
];

fn detect(row: &Row) -> Format {
    let by_telltale =
        TELLTALES.into_iter().find(|(_, names)| row.has_column(names)).map(|(format, _)| format);
    let is_auth0 = row.value("id").is_some_and(Value::is_object)
        || row.text("user_id").is_ok_and(|id| id.is_some_and(|id| id.starts_with("auth0|")));
    let is_zipline =
        ["username", "password", "role", "totp_secret"].iter().all(|name| row.has_column(name))
            && !row.has_column("email");
    by_telltale
        .or(is_auth0.then_some(Format::Auth0))
        .or(is_zipline.then_some(Format::Zipline))
        .unwrap_or(Format::Plain)
}

/// How many of `columns` we know; 0 unless one of them names the account.
pub fn header_score(columns: &[String]) -> usize {
    let count =
        |names: &str| columns.iter().filter(|column| row::is_spelling(names, column)).count();
    let identities =
        count(plain::EMAIL) + count(plain::USERNAME) + count("primary_email_address|desktop_login");
    let others = plain::COLUMNS.into_iter().chain(TELLTALES.map(|(_, names)| names));
    if identities == 0 { 0 } else { others.map(count).sum::<usize>().max(identities) }
}

pub struct Source<'e> {
    options: &'e Options,
    emit: &'e mut dyn FnMut(Item) -> bool,
    format: Option<Format>,
    users: u64,
    /// What the last line of our own export says.
    announced_users: Option<u64>,
    notes: BTreeSet<&'static str>,
    ignored_columns: BTreeSet<String>,
}

impl<'e> Source<'e> {
    pub fn new(options: &'e Options, emit: &'e mut dyn FnMut(Item) -> bool) -> Self {
        Self {
            options,
            emit,
            format: None,
            users: 0,
            announced_users: None,
            notes: BTreeSet::new(),
            ignored_columns: BTreeSet::new(),
        }
    }

    fn send(&mut self, item: Item) -> Result<(), FileError> {
        if (self.emit)(item) { Ok(()) } else { Err(FileError::Stopped) }
    }

    fn settle_format(&mut self, format: Format) -> Result<Format, FileError> {
        if self.format.replace(format) != Some(format) {
            self.send(Item::Format(format))?;
        }
        Ok(format)
    }

    fn user(&mut self, line: u64, entry: Parsed<Entry>) -> Result<(), FileError> {
        self.users += 1;
        self.send(Item::User { line, entry: entry.map(Box::new) })
    }

    pub fn object(
        &mut self,
        line: u64,
        object: Parsed<Map<String, Value>>,
    ) -> Result<(), FileError> {
        match object {
            Ok(object) if object.contains_key("keyward_export") && self.format.is_none() => {
                self.own_header(object)
            }
            Ok(object)
                if self.format == Some(Format::Keyward)
                    && object.contains_key("exported_users") =>
            {
                self.announced_users =
                    json::read::<Footer>(object.into()).ok().map(|footer| footer.exported_users);
                Ok(())
            }
            Ok(object)
                if self.format == Some(Format::Keyward)
                    && object.len() == 1
                    && OtherLine::KEYS.iter().any(|key| object.contains_key(*key)) =>
            {
                let entry = json::read(object.into())
                    .map_err(|bad| format!("{} {}", bad.field, bad.problem));
                self.send(Item::Other { line, entry })
            }
            Ok(object) if self.format == Some(Format::Keyward) => {
                let record = json::read(object.into())
                    .or_else(|bad| fail(format!("{} {}", bad.field, bad.problem)));
                self.user(line, record.map(|record| Entry { record, ..Entry::default() }))
            }
            object => self.row(line, object.map(Row::from)),
        }
    }

    fn own_header(&mut self, object: Map<String, Value>) -> Result<(), FileError> {
        if object
            .get("keyward_export")
            .and_then(Value::as_u64)
            .is_none_or(|version| version > VERSION)
        {
            return Err(FileError::Unreadable(
                "the file was exported by a newer version of Keyward; upgrade this one".into(),
            ));
        }
        let header: Header = json::read(object.into()).map_err(|bad| {
            FileError::Unreadable(format!("in the first line, {} {}", bad.field, bad.problem))
        })?;
        self.settle_format(Format::Keyward)?;
        self.send(Item::Header(header.into()))
    }

    pub fn row(&mut self, line: u64, row: Parsed<Row>) -> Result<(), FileError> {
        let row = match row {
            Ok(row) => row,
            Err(rejection) => return self.user(line, Err(rejection)),
        };
        // JSON leaves out what a user does not have, so a later row may be the first with a telltale.
        let known = self.options.format.or(self.format.filter(|format| *format != Format::Plain));
        let format = self.settle_format(known.unwrap_or_else(|| detect(&row)))?;
        let entry = match format {
            Format::Keyward => {
                return Err(FileError::Unreadable(
                    "the file does not start like an export of Keyward".into(),
                ));
            }
            Format::Plain => {
                let ignored = row
                    .0
                    .iter()
                    .map(|(key, _)| key)
                    .filter(|key| !key.is_empty() && !plain::knows(key));
                let room = MAX_IGNORED_NAMED.saturating_sub(self.ignored_columns.len());
                self.ignored_columns.extend(ignored.take(room).map(|key| json::shorten(key)));
                plain::read(&row, &mut self.notes)
            }
            Format::Auth0 => auth0::read(&row, &mut self.notes),
            Format::Clerk => clerk::read(&row, &mut self.notes),
            Format::Supabase => supabase::read(&row, self.options.now, &mut self.notes),
            Format::Firebase => {
                firebase::read(&row, firebase::hash_settings(&row, self.options)?, &mut self.notes)
            }
            Format::Keycloak => keycloak::read(&row),
            Format::Zou => zou::read(&row, &mut self.notes),
            Format::Zipline => zipline::read(&row, &mut self.notes),
        };
        let is_exact = matches!(format, Format::Plain | Format::Zou);
        self.user(
            line,
            if is_exact { entry } else { entry.and_then(|entry| plain::complete(entry, &row)) },
        )
    }

    pub fn finish(mut self) -> Result<(), FileError> {
        if self.format == Some(Format::Keyward) && self.announced_users != Some(self.users) {
            return Err(FileError::Unreadable("the export is not whole: its last line, with the number of users, is missing or does not match".into()));
        }
        if self.users == 0 && self.format.is_none() {
            return Err(FileError::Unreadable("the file holds no users".into()));
        }
        let ignored: Vec<_> = std::mem::take(&mut self.ignored_columns).into_iter().collect();
        let ignored = (!ignored.is_empty())
            .then(|| format!("These columns were ignored: {}.", ignored.join(", ")));
        let notes = std::mem::take(&mut self.notes).into_iter().map(str::to_owned);
        notes.chain(ignored).try_for_each(|note| self.send(Item::Note(note)))
    }
}

type Notes = BTreeSet<&'static str>;

const ROLES_NOT_SERVED: &str =
    "Roles were imported for tokens, but the compatible API calls everyone a plain user.";
const READABLE_METADATA: &str = "What only the backend could write is in app_metadata now. Users can read that, but not change it.";

impl Entry {
    /// Takes a hash in any form that [`ForeignHash`] reads.
    fn set_password(&mut self, hash: Option<String>) -> Parsed<()> {
        if let Some(Err(problem)) = hash.as_deref().map(ForeignHash::parse) {
            return fail(format!("the password hash {problem}"));
        }
        self.record.password_hash = hash.as_deref().map(mark_foreign);
        Ok(())
    }

    /// Takes a base32 secret, or an `otpauth://` URI with its own parameters.
    fn add_totp(&mut self, secret: Option<String>) {
        match secret {
            Some(uri) if uri.starts_with("otpauth:") => match totp_from_uri(&uri) {
                Some(totp) => self.record.factors.push(SecondFactor::Totp(totp)),
                None => self.lose("the otpauth URI is not a valid one for TOTP"),
            },
            secret => self.record.factors.extend(secret.map(Totp::usual).map(SecondFactor::Totp)),
        }
    }

    /// From a list, or from text with commas, semicolons or bars between the names.
    fn add_roles(&mut self, row: &Row, names: &str) {
        let listed = match (row.list(names), row.text(names)) {
            (Ok(items), _) => items,
            (_, Ok(text)) => {
                text.iter().flat_map(|text| text.split([',', ';', '|'])).map(Value::from).collect()
            }
            _ => vec![Value::Null],
        };
        for item in listed {
            match item.get("name").unwrap_or(&item).as_str().map(str::trim) {
                Some("") => {}
                Some(name) => self.record.roles.push(name.to_owned()),
                None => {
                    self.warnings.extend(["a role or group without a name was left out".to_owned()])
                }
            }
        }
    }

    /// It is not worth refusing a user for.
    fn set_app_metadata(&mut self, row: &Row, names: &str, notes: &mut Notes) {
        match row.map(names) {
            Ok(members) => self.record.app_metadata = members,
            Err(_) => {
                self.warnings.extend([format!("{names} is no JSON object, and was left out")])
            }
        }
        notes.extend((!self.record.app_metadata.is_empty()).then_some(READABLE_METADATA));
    }

    fn lose(&mut self, factor: &str) {
        self.lost_factors.insert(factor.to_owned());
    }

    /// A picture is not worth refusing a user for.
    fn set_avatar(&mut self, url: Option<String>) {
        self.record.avatar_url = url.filter(|url| {
            url.len() <= 2000
                && url::Url::parse(url).is_ok_and(|url| url.scheme().starts_with("http"))
        });
    }
}

fn totp_from_uri(uri: &str) -> Option<Totp> {
    let url = url::Url::parse(uri).ok().filter(|url| url.host_str() == Some("totp"))?;
    let query =
        Row(url.query_pairs().map(|(name, value)| (row::key(&name), value.into())).collect());
    totp_with_parameters(query.text("secret").ok()??, &query).ok()
}

fn totp_with_parameters(secret: String, row: &Row) -> Parsed<Totp> {
    let usual = Totp::usual(secret);
    let algorithm = row
        .text("totp_algorithm|algorithm")?
        .map(|name| name.to_uppercase().replace("HMAC", "").replace(['-', '_'], ""));
    Ok(Totp {
        algorithm: algorithm.unwrap_or(usual.algorithm),
        digits: row.number("totp_digits|digits")?.unwrap_or(usual.digits),
        period: row.number("totp_period|period")?.unwrap_or(usual.period),
        ..usual
    })
}

/// `name`, or else the first and last name together.
fn full_name(row: &Row) -> Parsed<Option<String>> {
    let parts: Vec<_> =
        [row.text(plain::FIRST_NAME)?, row.text(plain::LAST_NAME)?].into_iter().flatten().collect();
    Ok(row.text(plain::NAME)?.or_else(|| (!parts.is_empty()).then(|| parts.join(" "))))
}

fn skip<T>(reason: &str) -> Parsed<T> {
    Err(Rejection::Skip(reason.to_owned()))
}
