//! One user as a file has it: named values, from a CSV row or a JSON object.

use chrono::{DateTime, Utc};
use serde_json::{Map, Value};

use super::{Rejection, dates, json_rows};

pub type Parsed<T> = Result<T, Rejection>;

pub fn fail<T>(reason: impl Into<String>) -> Parsed<T> {
    Err(Rejection::Fail(reason.into()))
}

/// `Email Verified`, `email_verified` and `emailVerified` are one name.
pub fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Getters take a field's spellings with `|` between them, and name the first in errors.
#[derive(Clone, Default)]
pub struct Row(pub Vec<(String, Value)>);

impl From<Map<String, Value>> for Row {
    fn from(object: Map<String, Value>) -> Self {
        Self(object.into_iter().map(|(name, value)| (key(&name), value)).collect())
    }
}

pub fn is_spelling(names: &str, key: &str) -> bool {
    names.split('|').any(|name| name.bytes().filter(u8::is_ascii_alphanumeric).eq(key.bytes()))
}

fn first(names: &str) -> &str {
    names.split('|').next().unwrap_or_default()
}

impl Row {
    pub fn has_column(&self, names: &str) -> bool {
        self.0.iter().any(|(key, _)| is_spelling(names, key))
    }

    /// Blanks, and the ways in which databases write NULL, count as absent.
    pub fn value(&self, names: &str) -> Option<&Value> {
        let is_absent = |value: &Value| {
            value.is_null()
                || value
                    .as_str()
                    .is_some_and(|text| matches!(text.trim(), "" | "NULL" | "null" | "\\N"))
        };
        names
            .split('|')
            .find_map(|name| {
                self.0.iter().find(|(key, value)| is_spelling(name, key) && !is_absent(value))
            })
            .map(|(_, value)| value)
    }

    pub fn text(&self, names: &str) -> Parsed<Option<String>> {
        match self.value(names) {
            None => Ok(None),
            Some(Value::String(text)) => Ok(Some(text.trim().to_owned())),
            Some(Value::Number(number)) => Ok(Some(number.to_string())),
            Some(_) => fail(format!("{} is not text", first(names))),
        }
    }

    /// Refuses what a spreadsheet has turned into a rounded number, such as 1.23457E+11.
    pub fn id(&self, names: &str) -> Parsed<Option<String>> {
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

    pub fn flag(&self, names: &str) -> Parsed<Option<bool>> {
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

    pub fn is(&self, names: &str) -> Parsed<bool> {
        Ok(self.flag(names)? == Some(true))
    }

    pub fn number<T: std::str::FromStr>(&self, names: &str) -> Parsed<Option<T>> {
        let parsed = self.text(names)?.map(|text| text.parse()).transpose();
        parsed.or_else(|_| fail(format!("{} is not a whole number in range", first(names))))
    }

    pub fn time(&self, names: &str) -> Parsed<Option<DateTime<Utc>>> {
        // MongoDB wraps dates.
        if let Some(Value::Object(_)) = self.value(names) {
            return self.object(names)?.time("date|numberlong");
        }
        let parsed = self.text(names)?.map(|text| dates::parse(&text)).transpose();
        parsed.or_else(|problem| fail(format!("{} {problem}", first(names))))
    }

    /// A value that is JSON, or text that holds JSON or a PostgreSQL array.
    pub fn json(&self, names: &str) -> Parsed<Value> {
        match self.value(names) {
            Some(Value::String(text)) => {
                nested(text).map_or_else(|| fail(format!("{} is not valid JSON", first(names))), Ok)
            }
            other => Ok(other.cloned().unwrap_or_default()),
        }
    }

    pub fn map(&self, names: &str) -> Parsed<Map<String, Value>> {
        match self.json(names)? {
            Value::Object(members) => Ok(members),
            Value::Null => Ok(Map::new()),
            _ => fail(format!("{} is not an object", first(names))),
        }
    }

    pub fn object(&self, names: &str) -> Parsed<Self> {
        self.map(names).map(Self::from)
    }

    pub fn list(&self, names: &str) -> Parsed<Vec<Value>> {
        match self.json(names)? {
            Value::Array(items) => Ok(items.into_iter().filter(|item| !item.is_null()).collect()),
            Value::Null => Ok(Vec::new()),
            Value::Object(members) if members.is_empty() => Ok(Vec::new()),
            _ => fail(format!("{} is not a list", first(names))),
        }
    }

    pub fn objects(&self, names: &str) -> Parsed<Vec<Self>> {
        self.list(names)?
            .into_iter()
            .map(|item| Self(vec![(key(first(names)), item)]).object(names))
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
