//! Accounts for every field of every row: it is stored, or known to be irrelevant, or left out and counted.

use std::collections::HashMap;

use serde::Serialize;

use super::row::{self, Row, Use};
use crate::json;

const MAX_NAMED: usize = 200;
/// Those that may guard an account are still named when the others no longer are.
const MAX_NAMED_DOUBTFUL: usize = MAX_NAMED + 20;
const THE_REST: &str = "further fields";

/// Anywhere in a name, these may mean that a user is blocked, deleted or has a second factor.
const STEMS: [&str; 27] = [
    "canlogin",
    "discard",
    "authy",
    "blocked",
    "banned",
    "suspen",
    "disabl",
    "deactiv",
    "inactiv",
    "isactiv",
    "locked",
    "lockout",
    "frozen",
    "delet",
    "removed",
    "archived",
    "revoked",
    "terminat",
    "mfa",
    "2fa",
    "totp",
    "twofactor",
    "multifactor",
    "secondfactor",
    "authenticator",
    "webauthn",
    "passkey",
];
/// These only as words.
const WORDS: [&str; 16] = [
    "ban",
    "block",
    "lock",
    "status",
    "activated",
    "approved",
    "spam",
    "closed",
    "otp",
    "tfa",
    "fido",
    "u2f",
    "yubikey",
    "factor",
    "factors",
    "trashed",
];
/// And these only in a name that is about nothing else than the account.
const VAGUE: [&str; 7] = ["active", "enabled", "state", "valid", "expired", "expires", "expiry"];
const OF_THE_ACCOUNT: [&str; 12] =
    ["is", "b", "user", "account", "acct", "login", "member", "flag", "yn", "at", "date", "until"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Fate {
    Stored,
    Irrelevant,
    LeftOut,
}

/// What becomes of one column, or of one field inside a column.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct FieldAccount {
    pub name: String,
    /// `LeftOut` if it is for any row.
    pub fate: Fate,
    pub read_as: Option<&'static str>,
    /// How many meet that fate with a value there.
    pub rows: u64,
    #[serde(skip)]
    pub is_column: bool,
    /// It is left out by nobody's choice, and may guard accounts.
    #[serde(skip)]
    pub is_doubtful: bool,
}

#[derive(Clone, Default)]
pub(super) struct Ledger {
    pub accounts: Vec<FieldAccount>,
    places: HashMap<String, usize>,
}

fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (c, before) in name.chars().zip([' '].into_iter().chain(name.chars())) {
        spaced.extend((c.is_uppercase() && before.is_lowercase()).then_some(' '));
        spaced.extend(c.to_lowercase());
    }
    spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

fn may_guard(name: &str) -> bool {
    let (key, words) = (row::key(name), words(name));
    let any_of = |listed: &[&str]| words.iter().any(|word| listed.contains(&word.as_str()));
    let is_of_the_account = words
        .iter()
        .all(|word| VAGUE.contains(&word.as_str()) || OF_THE_ACCOUNT.contains(&word.as_str()));
    STEMS.iter().any(|stem| key.contains(stem))
        || key.ends_with("status")
        || key.ends_with("isenabled")
        || any_of(&WORDS)
        || (any_of(&VAGUE) && is_of_the_account)
}

/// Readers know some fields by their system's name.
fn our_name(name: &'static str) -> &'static str {
    match name {
        "id" | "user_id" => "external_id",
        "primary_email_address" | "email_addresses" | "verified_email_addresses" => "email",
        "phone" | "primary_phone_number" | "phone_numbers" | "verified_phone_numbers" => {
            "phone_number"
        }
        "user_metadata" | "unsafe_metadata" | "raw_user_meta_data" => "metadata",
        "public_metadata" | "raw_app_meta_data" | "custom_attributes" | "attributes" => {
            "app_metadata"
        }
        "password" | "password_digest" | "custom_password_hash" => "password_hash",
        "role" | "realm_roles" | "client_roles" | "is_staff" | "is_superuser" | "capabilities" => {
            "roles"
        }
        "multifactor" | "two_factor_enabled" => "mfa_enabled",
        other => other,
    }
}

impl Ledger {
    fn account(&mut self, name: &str, is_column: bool) -> Option<&mut FieldAccount> {
        if let Some(place) = self.places.get(name) {
            return self.accounts.get_mut(*place);
        }
        let short = json::shorten(name);
        if short != name {
            return self.account(&short, is_column);
        }
        let most = if is_column && may_guard(name) { MAX_NAMED_DOUBTFUL } else { MAX_NAMED };
        if self.accounts.len() >= most && name != THE_REST {
            return self.account(THE_REST, false);
        }
        self.places.insert(short.clone(), self.accounts.len());
        self.accounts.push(FieldAccount {
            name: short,
            fate: Fate::Irrelevant,
            read_as: None,
            rows: 0,
            is_column,
            is_doubtful: false,
        });
        self.accounts.last_mut()
    }

    /// Reading a row that fails stops halfway, so what is unread in it says nothing.
    pub fn enter(&mut self, row: &Row, is_read_whole: bool) {
        for field in row.settled.iter().chain(&row.fields).filter(|field| field.holds_something()) {
            let Some(account) = self.account(&field.name, true) else { continue };
            match field.used.get() {
                Use::Read(name) => {
                    account.read_as = Some(our_name(name));
                    account.count(Fate::Stored);
                }
                Use::Irrelevant => account.count(Fate::Irrelevant),
                Use::Ignored => account.count(Fate::LeftOut),
                Use::None if is_read_whole => {
                    account.is_doubtful |= (account.fate != Fate::LeftOut || !account.is_column)
                        && may_guard(&field.name);
                    account.count(Fate::LeftOut);
                }
                Use::None => {}
            }
        }
        for name in row.unread_inside().iter().filter(|_| is_read_whole) {
            self.account(name, false).into_iter().for_each(|account| account.count(Fate::LeftOut));
        }
    }

    /// A column that only failed rows have is stored for nobody.
    pub fn finish(mut self) -> Vec<FieldAccount> {
        self.accounts
            .iter_mut()
            .filter(|account| account.rows == 0)
            .for_each(|account| account.fate = Fate::LeftOut);
        self.accounts
    }
}

impl FieldAccount {
    /// The graver fate takes the place of a lesser one.
    fn count(&mut self, fate: Fate) {
        let gravity = |fate| {
            [Fate::Irrelevant, Fate::Stored, Fate::LeftOut].iter().position(|one| *one == fate)
        };
        if gravity(fate) > gravity(self.fate) {
            (self.fate, self.rows) = (fate, 0);
        }
        self.rows += u64::from(fate == self.fate);
    }
}
