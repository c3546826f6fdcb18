//! What a person says that the columns of their file are.

use serde_json::json;

use super::{
    row::{self, Row, Use},
    sources::common,
};
use crate::json;

const IGNORE: &str = "ignore";

#[derive(Clone, Default)]
pub struct Mapping(Vec<Rule>);

#[derive(Clone)]
struct Rule {
    column: String,
    key: String,
    field: &'static str,
}

impl Mapping {
    /// What a column can be mapped to.
    pub fn fields() -> impl Iterator<Item = &'static str> {
        common::FIELDS.iter().map(|names| row::first(names)).chain([IGNORE])
    }

    /// Each is `COLUMN=FIELD`. The error completes a sentence about them.
    pub fn parse<'a>(rules: impl IntoIterator<Item = &'a str>) -> Result<Self, String> {
        let mut mapping = Self::default();
        for text in rules.into_iter().filter(|text| !text.trim().is_empty()) {
            let (column, field) = text.rsplit_once('=').ok_or("must be written COLUMN=FIELD")?;
            let column = json::shorten(column.trim());
            let Some(field) = Self::fields().find(|known| row::key(known) == row::key(field))
            else {
                let known: Vec<_> = Self::fields().collect();
                return Err(format!(
                    "must give {column} one of these fields: {}",
                    known.join(", ")
                ));
            };
            if mapping.field_for(&column).is_some() {
                return Err(format!("names {column} twice"));
            }
            mapping.0.push(Rule { key: row::key(&column), column, field });
        }
        Ok(mapping)
    }

    pub fn field_for(&self, column: &str) -> Option<&'static str> {
        let key = row::key(&json::shorten(column));
        self.0.iter().find(|rule| rule.key == key).map(|rule| rule.field)
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|rule| rule.column.as_str())
    }

    pub(super) fn key_for(&self, column: &str) -> String {
        row::key(self.field_for(column).unwrap_or(column))
    }

    /// A mapped column goes before any that has its field's name already.
    pub(super) fn apply(&self, row: &mut Row) {
        if self.0.is_empty() {
            return;
        }
        for field in &mut row.fields {
            match self.field_for(&field.name) {
                None => {}
                Some(IGNORE) => field.used.set(Use::Ignored),
                Some(target) => {
                    let is_object =
                        Row::of([("value".to_owned(), field.value.clone())]).map("value").is_ok();
                    if target.ends_with("metadata") && !is_object {
                        field.value = json!({ &field.name: field.value });
                    }
                    field.key = row::key(target);
                }
            }
        }
        row.fields.sort_by_cached_key(|field| self.field_for(&field.name).is_none());
        row.settle();
    }
}
