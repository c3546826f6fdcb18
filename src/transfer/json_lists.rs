//! Finds the users in an object that holds a list of them, such as a realm or a page of an API.

use std::{collections::HashMap, fmt};

use serde::{
    Deserialize, Deserializer,
    de::{IgnoredAny, MapAccess, Visitor},
};
use serde_json::{Map, Value, value::RawValue};

use super::{
    FileError, Format, MAX_RECORD_BYTES, Rejection,
    json_rows::parse_object,
    reader::{Holder, Reader},
    too_long, unreadable,
};

const MAX_LIST_LENGTH: usize = 2_000_000;
const MAX_MEMBERS: usize = 20_000;
const USERS: [&str; 7] = ["users", "user", "data", "items", "results", "records", "rows"];
/// Rows that belong to those users, as better-auth and Auth.js have them.
const ACCOUNTS: [&str; 2] = ["accounts", "account"];
const ZIPLINE_PASSKEYS: &str = "userPasskeys";
const TOTALS: [&str; 4] = ["totalItems", "total_count", "total", "count"];
/// These tell of the list, and of no user.
const ABOUT_THE_LIST: [&str; 13] = [
    "realm",
    "page",
    "perPage",
    "totalPages",
    "start",
    "limit",
    "length",
    "next",
    "previous",
    "versions",
    "type",
    "name",
    "database",
];

/// An object's members in their order, unparsed, with any name that is there twice.
#[derive(Default)]
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while self.0.len() < MAX_MEMBERS
            && let Some(member) = members.next_entry()?
        {
            self.0.push(member);
        }
        Ok(self)
    }
}

impl<'a> Members<'a> {
    fn of(text: &'a str) -> Self {
        serde_json::from_str(text).unwrap_or_default()
    }

    /// Of two with one name, the last counts.
    fn get(&self, name: &str) -> Option<&'a str> {
        self.0.iter().rfind(|(own, _)| own == name).map(|(_, value)| value.get())
    }

    /// Removes the first of `names` that is a list.
    fn take_list(&mut self, names: &[&str]) -> Result<Option<Vec<&'a RawValue>>, FileError> {
        let last_named = |name: &&str| {
            self.0.iter().rposition(|(own, value)| own == name && value.get().starts_with('['))
        };
        let Some(index) = names.iter().find_map(last_named) else { return Ok(None) };
        let text = self.0.remove(index).1.get();
        // Counting takes no memory.
        if serde_json::from_str::<Vec<IgnoredAny>>(text)
            .is_ok_and(|items| items.len() > MAX_LIST_LENGTH)
        {
            return unreadable(
                "a list inside a JSON object can have at most 2,000,000 entries; take it out",
            );
        }
        Ok(serde_json::from_str(text).ok())
    }

    /// The names of those that hold something, lists first.
    fn others(mut self) -> Vec<String> {
        let is_empty = |text: &str| {
            text == "null"
                || text.trim_matches(|c: char| "[]{}".contains(c) || c.is_whitespace()).is_empty()
        };
        let is_known = |name: &str| ABOUT_THE_LIST.contains(&name) || TOTALS.contains(&name);
        self.0.retain(|(name, value)| !is_empty(value.get()) && !is_known(name));
        self.0.sort_by_key(|(name, value)| {
            (!name.to_lowercase().contains("user"), !value.get().starts_with('['))
        });
        self.0.into_iter().map(|(name, _)| name).collect()
    }
}

fn may_hold_users(object: &Map<String, Value>) -> bool {
    let is_container =
        |name: &&str| object.get(*name).is_some_and(|value| value.is_array() || value.is_object());
    USERS.iter().chain(&ACCOUNTS).any(is_container) || object.contains_key("realm")
}

/// phpMyAdmin writes two of these before the table.
fn is_about_the_dump(object: &Map<String, Value>) -> bool {
    object.len() <= 3
        && matches!(object.get("type").and_then(Value::as_str), Some("header" | "database"))
}

/// `text` is one value, which starts on `line`: a user, or an object that holds users.
pub fn read(line: u64, text: &str, reader: &mut Reader) -> Result<(), FileError> {
    let mut list = List { text, mark: (0, line), passkeys: HashMap::new(), reader };
    match Some(text).filter(|text| text.len() <= MAX_RECORD_BYTES).map(parse_object) {
        Some(Ok(object)) if is_about_the_dump(&object) => return Ok(()),
        Some(Ok(object)) if !may_hold_users(&object) => {
            return list.reader.object(line, Ok(object));
        }
        _ => {}
    }
    let mut members = Members::of(text);
    if members.0.iter().any(|(name, _)| list.reader.names_a_user(name)) {
        return list.user(text);
    }
    if let Some(inner) =
        members.get("data").map(Members::of).filter(|inner| inner.get("users").is_some())
    {
        members.0.retain(|(name, _)| name != "data");
        members.0.extend(inner.0);
    }
    let realm: Option<String> =
        members.get("realm").and_then(|name| serde_json::from_str(name).ok());
    let (users, accounts) = (members.take_list(&USERS)?, members.take_list(&ACCOUNTS)?);
    if users.is_none() && accounts.is_none() && realm.is_none() {
        return list.user(text);
    }
    for key in members.take_list(&[ZIPLINE_PASSKEYS])?.unwrap_or_default() {
        list.passkeys
            .entry(Members::of(key.get()).get("userId").unwrap_or_default())
            .or_default()
            .push(key);
    }
    let users = users.unwrap_or_default();
    let is_of_pocketbase = members.get("perPage").and(members.get("totalItems")).is_some();
    let holder = Holder {
        format: realm
            .as_ref()
            .map(|_| Format::Keycloak)
            .or(is_of_pocketbase.then_some(Format::PocketBase)),
        realm,
        users: users.len(),
        total: TOTALS.iter().find_map(|name| members.get(name)?.parse().ok()),
        others: members.others(),
    };
    if list.reader.enter(holder) {
        users.iter().chain(accounts.iter().flatten()).try_for_each(|row| list.user(row.get()))?;
    }
    Ok(())
}

struct List<'a, 'r, 'e> {
    text: &'a str,
    /// A place in the text and its line. Users come in order, so counting goes on from here.
    mark: (usize, u64),
    /// Zipline keeps them in a list of their own. These are by their user's id, as JSON.
    passkeys: HashMap<&'a str, Vec<&'a RawValue>>,
    reader: &'r mut Reader<'e>,
}

impl List<'_, '_, '_> {
    /// `part` is a slice of the text.
    fn line_of(&mut self, part: &str) -> u64 {
        let offset = part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        let (from, line) = self.mark;
        let between = self.text.get(from.min(offset)..from.max(offset)).unwrap_or_default();
        let breaks = between.matches('\n').count() as u64;
        self.mark = (offset, if offset < from { line - breaks } else { line + breaks });
        self.mark.1
    }

    fn user(&mut self, text: &str) -> Result<(), FileError> {
        let line = self.line_of(text);
        if text.len() > MAX_RECORD_BYTES {
            return Err(too_long(line));
        }
        let with_passkeys = |mut user: Map<String, Value>| {
            if let Some(own) =
                user.get("id").and_then(|id| self.passkeys.remove(id.to_string().as_str()))
            {
                if own.iter().map(|key| key.get().len()).sum::<usize>() > MAX_RECORD_BYTES {
                    return Err("the user's passkeys take up more than 1 MiB".to_owned());
                }
                let parsed = own.into_iter().map(|key| parse_object(key.get()));
                user.insert("passkeys".to_owned(), parsed.collect::<Result<_, _>>()?);
            }
            Ok(user)
        };
        let user = parse_object(text).and_then(with_passkeys).map_err(Rejection::Fail);
        self.reader.object(line, user)
    }
}
