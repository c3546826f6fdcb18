//! One user as a file has it: named values, from a CSV row or a JSON object. Reading a value notes
//! that it was read, so what is left over can be reported.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
    rc::Rc,
};

use chrono::{DateTime, Utc};
use serde_json::{Map, Value};

use super::{Rejection, dates, json_rows};

pub type Parsed<T> = Result<T, Rejection>;
/// A field's spellings, with `|` between them. The first is its name in messages.
pub type Names = &'static str;

pub fn fail<T>(reason: impl Into<String>) -> Parsed<T> {
    Err(Rejection::Fail(reason.into()))
}

/// `Email Verified`, `email_verified` and `emailVerified` are one name.
pub fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn is_spelling(names: &str, key: &str) -> bool {
    names.split('|').any(|name| is_spelt(name, key))
}

fn is_spelt(name: &str, key: &str) -> bool {
    name.bytes().filter(|byte| *byte != b'_').eq(key.bytes())
}

pub fn first(names: &str) -> &str {
    names.split('|').next().unwrap_or_default()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    None,
    Read(&'static str),
    /// It means nothing here.
    Irrelevant,
    /// By the person's choice.
    Ignored,
}

#[derive(Clone)]
pub struct Field {
    /// As the file spells it.
    pub name: String,
    pub key: String,
    pub value: Value,
    pub used: Cell<Use>,
}

#[derive(Default)]
pub struct Row {
    /// Those that have a value.
    pub(super) fields: Vec<Field>,
    /// The keys of the others.
    blanks: Vec<String>,
    /// Those that no getter sees any more.
    pub(super) settled: Vec<Field>,
    /// Such as `credentials.`, in an object inside a row.
    path: String,
    /// For each field of such objects, whether it was read. A row shares it with them.
    inner: Rc<RefCell<BTreeMap<String, bool>>>,
}

/// Blanks, and the ways in which databases write NULL.
fn is_absent(value: &Value) -> bool {
    let is_null =
        |text: &str| matches!(text.trim(), "" | "NULL" | "null" | "\\N" | "0000-00-00 00:00:00");
    value.is_null() || value.as_str().is_some_and(is_null)
}

impl Field {
    /// An empty list or object is nothing to lose.
    pub fn holds_something(&self) -> bool {
        match &self.value {
            Value::Array(items) => !items.is_empty(),
            Value::Object(members) => !members.is_empty(),
            other => !matches!(other.as_str(), Some("[]" | "{}")),
        }
    }
}

impl Row {
    pub fn of(members: impl IntoIterator<Item = (String, Value)>) -> Self {
        let mut row = Self::default();
        for (name, value) in members {
            match is_absent(&value) {
                true => row.blanks.push(key(&name)),
                false => {
                    row.fields.push(Field { key: key(&name), name, value, used: Use::None.into() })
                }
            }
        }
        row
    }

    pub fn has_column(&self, names: Names) -> bool {
        let keys = self.fields.iter().chain(&self.settled).map(|field| &field.key);
        keys.chain(&self.blanks).any(|key| is_spelling(names, key))
    }

    pub fn has_column_named(&self, name: &str) -> bool {
        let key = key(name);
        self.blanks.contains(&key)
            || self.fields.iter().any(|field| key == self::key(&crate::json::shorten(&field.name)))
    }

    fn find(&self, names: Names) -> Option<&Field> {
        names
            .split('|')
            .find_map(|name| self.fields.iter().find(|field| is_spelt(name, &field.key)))
    }

    fn mark(&self, field: &Field, used: Use) {
        field.used.set(used);
        if !self.path.is_empty() {
            self.inner.borrow_mut().insert(format!("{}{}", self.path, field.name), true);
        }
    }

    /// A look that does not count as reading.
    pub fn peek(&self, names: Names) -> Option<&Value> {
        self.find(names).map(|field| &field.value)
    }

    pub fn value(&self, names: Names) -> Option<&Value> {
        let field = self.find(names)?;
        self.mark(field, Use::Read(first(names)));
        Some(&field.value)
    }

    /// Each of several columns that may all be there, as a row of its own.
    pub fn each(&self, names: Names) -> impl Iterator<Item = Self> {
        self.fields.iter().filter(move |field| is_spelling(names, &field.key)).map(move |field| {
            self.mark(field, Use::Read(first(names)));
            Self { fields: vec![field.clone()], inner: self.inner.clone(), ..Self::default() }
        })
    }

    /// For fields that mean nothing outside their system.
    pub fn pass_over(&self, names: Names) {
        let unread = self.fields.iter().filter(|field| field.used.get() == Use::None);
        unread
            .filter(|field| is_spelling(names, &field.key))
            .for_each(|field| self.mark(field, Use::Irrelevant));
    }

    /// For a part of a field that was read.
    pub fn leave_out(&self, what: &str) {
        self.inner.borrow_mut().insert(what.to_owned(), false);
    }

    /// Hides the fields that are accounted for from whatever reads the row next.
    pub fn settle(&mut self) {
        self.settled.extend(self.fields.extract_if(.., |field| field.used.get() != Use::None));
    }

    /// With every field but those that the person ignores.
    pub fn unread_copy(&self) -> Self {
        let all = self.fields.iter().chain(&self.settled);
        Self {
            fields: all.filter(|field| field.used.get() != Use::Ignored).cloned().collect(),
            ..Self::default()
        }
    }

    pub fn unread_inside(&self) -> Vec<String> {
        self.inner
            .borrow()
            .iter()
            .filter(|(_, is_read)| !**is_read)
            .map(|(name, _)| name.clone())
            .collect()
    }

    pub fn text(&self, names: Names) -> Parsed<Option<String>> {
        match self.value(names) {
            None => Ok(None),
            Some(Value::String(text)) => Ok(Some(text.trim().to_owned())),
            Some(Value::Number(number)) => Ok(Some(number.to_string())),
            Some(_) => fail(format!("{} is not text", first(names))),
        }
    }

    /// Refuses what a spreadsheet has turned into a rounded number, such as 1.23457E+11.
    pub fn id(&self, names: Names) -> Parsed<Option<String>> {
        // MongoDB wraps ids.
        if let Some(id) = self.peek(names).and_then(|value| value.get("$oid")?.as_str()) {
            self.value(names);
            return Ok(Some(id.to_owned()));
        }
        match self.text(names)? {
            Some(id)
                if id.to_lowercase().contains("e+")
                    && id.replace(',', ".").parse::<f64>().is_ok() =>
            {
                fail(format!(
                    "{} was rounded by a spreadsheet; export that column as text",
                    first(names)
                ))
            }
            id => Ok(id),
        }
    }

    /// The same without the `.0` that a data frame gives each number in a column with gaps.
    pub fn whole_id(&self, names: Names) -> Parsed<Option<String>> {
        Ok(self.id(names)?.map(|id| match id.strip_suffix(".0") {
            Some(digits) if digits.parse::<u64>().is_ok() => digits.to_owned(),
            _ => id,
        }))
    }

    pub fn flag(&self, names: Names) -> Parsed<Option<bool>> {
        if let Some(Value::Bool(flag)) = self.value(names) {
            return Ok(Some(*flag));
        }
        match self.text(names)?.map(|text| text.to_lowercase()).as_deref() {
            None => Ok(None),
            Some("true" | "t" | "yes" | "y" | "1" | "1.0" | "on") => Ok(Some(true)),
            Some("false" | "f" | "no" | "n" | "0" | "0.0" | "off") => Ok(Some(false)),
            Some(_) => fail(format!("{} is neither true nor false", first(names))),
        }
    }

    pub fn is(&self, names: Names) -> Parsed<bool> {
        Ok(self.flag(names)? == Some(true))
    }

    /// A flag, or the date at which it became true.
    pub fn has_happened(&self, names: Names) -> Parsed<bool> {
        self.is(names).or_else(|_| match self.time(names) {
            Ok(date) => Ok(date.is_some()),
            Err(_) => fail(format!("{} is neither true nor false, nor a date", first(names))),
        })
    }

    pub fn number<T: std::str::FromStr>(&self, names: Names) -> Parsed<Option<T>> {
        let parsed = self.text(names)?.map(|text| text.parse()).transpose();
        parsed.or_else(|_| fail(format!("{} is not a whole number in range", first(names))))
    }

    pub fn time(&self, names: Names) -> Parsed<Option<DateTime<Utc>>> {
        // MongoDB wraps dates.
        if let Some(Value::Object(_)) = self.value(names) {
            let wrapper = self.view(names);
            if wrapper.peek("date|numberlong").is_none() {
                return fail(format!("{} is not a date that we can read", first(names)));
            }
            return wrapper.time("date|numberlong");
        }
        let parsed = self.text(names)?.map(|text| dates::parse(&text)).transpose();
        parsed.or_else(|problem| fail(format!("{} {problem}", first(names))))
    }

    /// A value that is JSON, or text that holds JSON or a PostgreSQL array.
    pub fn json(&self, names: Names) -> Parsed<Value> {
        match self.value(names) {
            Some(Value::String(text)) => {
                nested(text).map_or_else(|| fail(format!("{} is not valid JSON", first(names))), Ok)
            }
            other => Ok(other.cloned().unwrap_or_default()),
        }
    }

    pub fn map(&self, names: Names) -> Parsed<Map<String, Value>> {
        match self.json(names)? {
            Value::Object(members) => Ok(members),
            Value::Null => Ok(Map::new()),
            _ => fail(format!("{} is not an object", first(names))),
        }
    }

    /// What is not read of it is reported.
    pub fn object(&self, names: Names) -> Parsed<Self> {
        Ok(self.inside(names, self.map(names)?))
    }

    /// Of an object that is stored whole, or that may hold anything.
    pub fn view(&self, names: Names) -> Self {
        Self::of(self.map(names).unwrap_or_default())
    }

    fn inside(&self, names: Names, members: Map<String, Value>) -> Self {
        let path = format!("{}{}.", self.path, self.find(names).map_or("", |field| &field.name));
        let row = Self { path, inner: self.inner.clone(), ..Self::of(members) };
        for field in row.fields.iter().filter(|field| field.holds_something()) {
            self.inner.borrow_mut().entry(format!("{}{}", row.path, field.name)).or_insert(false);
        }
        row
    }

    pub fn list(&self, names: Names) -> Parsed<Vec<Value>> {
        match self.json(names)? {
            Value::Array(items) => Ok(items.into_iter().filter(|item| !item.is_null()).collect()),
            Value::Null => Ok(Vec::new()),
            Value::Object(members) if members.is_empty() => Ok(Vec::new()),
            _ => fail(format!("{} is not a list", first(names))),
        }
    }

    pub fn objects(&self, names: Names) -> Parsed<Vec<Self>> {
        self.list(names)?
            .into_iter()
            .map(|item| {
                Ok(self.inside(names, Self::of([(first(names).to_owned(), item)]).map(names)?))
            })
            .collect()
    }
}

fn nested(text: &str) -> Option<Value> {
    let wrapped = json_rows::parse_object(&format!("{{\"value\":{text}}}")).ok();
    wrapped.and_then(|mut members| members.remove("value")).or_else(|| postgres_array(text))
}

/// `{a,"b \"c\""}`, with its elements as text.
fn postgres_array(text: &str) -> Option<Value> {
    let inner = text.trim().strip_prefix('{')?.strip_suffix('}')?;
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .escape(Some(b'\\'))
        .double_quote(false)
        .from_reader(inner.as_bytes());
    Some(reader.records().next()?.ok()?.iter().collect())
}
