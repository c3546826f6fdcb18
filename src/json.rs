//! Reads JSON into typed values, with errors that name the field and never quote its value.

use serde::de::{self, Deserialize, DeserializeOwned, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

#[derive(Debug)]
pub struct BadField {
    pub field: String,
    /// Completes a sentence that starts with the field's name.
    pub problem: String,
}

pub const MISSING: &str = "is required";

pub fn parse_object(bytes: &[u8]) -> Result<Map<String, Value>, String> {
    match parse(bytes)? {
        Value::Object(members) => Ok(members),
        _ => Err("The JSON must be an object".into()),
    }
}

/// Syntax errors give a position and quote nothing. A byte-order mark is passed over.
pub fn parse(bytes: &[u8]) -> Result<Value, String> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    match serde_json::from_slice(bytes).and_then(|Harmless(_)| serde_json::from_slice(bytes)) {
        Ok(value) => Ok(value),
        Err(error) if error.to_string().starts_with("recursion limit") => {
            Err("The JSON is nested deeper than 128 levels".into())
        }
        Err(error) => Err(format!("The JSON is not valid: {error}")),
    }
}

pub fn read<T: DeserializeOwned>(value: Value) -> Result<T, BadField> {
    // PostgreSQL cannot store NUL, and C libraries stop reading at it.
    if let Some(field) = find_nul(&value) {
        let field = shorten(field.trim_start_matches('.'));
        return Err(BadField { field, problem: "must not contain the NUL character".into() });
    }
    serde_path_to_error::deserialize(value).map_err(|error| {
        let path = error.path().to_string();
        describe(path.trim_start_matches('.'), &error.into_inner().to_string())
    })
}

/// Keeps a caller's own field name from making a message long.
pub fn shorten(name: &str) -> String {
    name.chars().filter(|c| !c.is_control()).take(64).collect()
}

fn find_nul(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => text.contains('\0').then(String::new),
        Value::Array(items) => items.iter().find_map(find_nul),
        Value::Object(members) => members.iter().find_map(|(name, member)| {
            let rest = if name.contains('\0') { Some(String::new()) } else { find_nul(member) };
            rest.map(|rest| format!(".{name}{rest}"))
        }),
        _ => None,
    }
}

/// serde's messages quote the value, so only the part after its last "expected" is kept.
fn describe(path: &str, message: &str) -> BadField {
    if let Some(name) = message.strip_prefix("missing field `") {
        let field = format!("{path}.{}", name.trim_end_matches('`'));
        return BadField { field: field.trim_start_matches('.').into(), problem: MISSING.into() };
    }
    let problem = match message.rsplit_once(", expected ") {
        _ if message.starts_with("unknown field") => "is not a field of this request".into(),
        Some((_, expected)) if message.starts_with("invalid") || message.starts_with("unknown") => {
            format!("must be {}", plain_words(expected))
        }
        _ => "is not valid".into(),
    };
    BadField { field: shorten(path), problem }
}

fn plain_words(expected: &str) -> &str {
    match expected {
        "a sequence" => "an array",
        "a boolean" => "true or false",
        "u32" | "u64" => "a whole number that is not negative",
        _ if expected == "a map" || expected.starts_with("struct ") => "an object",
        _ => expected,
    }
}

/// JSON that is safe to read as a `Value`. serde_json takes a member with one of its private names
/// for JSON inside a string and parses that with a fresh depth limit, which can overflow the stack.
/// It holds the number of values.
struct Harmless(usize);

/// A parsed value takes up many times its text. The largest `metadata` fits in this.
const MAX_VALUES: usize = 20_000;

impl Harmless {
    fn and<E: de::Error>(self, more: Self) -> Result<Self, E> {
        match self.0 + more.0 {
            total @ ..=MAX_VALUES => Ok(Self(total)),
            _ => Err(E::custom("more than 20,000 values")),
        }
    }
}

impl<'de> Deserialize<'de> for Harmless {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(1))
    }
}

macro_rules! accept {
    ($($method:ident($($type:ty)?)),*) => {
        $(fn $method<E>(self $(, _: $type)?) -> Result<Self, E> {
            Ok(self)
        })*
    };
}

impl<'de> Visitor<'de> for Harmless {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("JSON")
    }

    accept!(
        visit_unit(),
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_f64(f64),
        visit_str(&str)
    );

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(item) = items.next_element()? {
            self = self.and(item)?;
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some((name, value)) = members.next_entry::<String, Self>()? {
            self = self.and(value)?;
            if name.starts_with("$serde_json::") {
                return Err(de::Error::custom("a reserved member name"));
            }
        }
        Ok(self)
    }
}
