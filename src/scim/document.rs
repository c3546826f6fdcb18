//! Resources as JSON: taking one in, and giving part of one out.

use scim_v2::filter::PatchPath;
use serde_json::{Map, Value, json};
use uuid::Uuid;

use super::{
    reply::{Failure, Outcome},
    schema::{self, Attribute, Chain, Kind, Resource},
};
use crate::clock::Timestamp;

pub type Document = Map<String, Value>;

/// Names are matched whatever their case.
pub fn member<'a>(object: &'a Document, name: &str) -> Option<&'a Value> {
    object.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value)
}

/// What a client may set, under the schema's own names. The rest, such as a password, is dropped.
pub fn read(resource: &Resource, sent: Document) -> Outcome<Document> {
    members(sent, |name| resource.attribute(name))
}

fn members(sent: Document, find: impl Fn(&str) -> Option<&'static Attribute>) -> Outcome<Document> {
    let mut known = Document::new();
    for (name, value) in sent {
        if let Some(attribute) = find(&name).filter(|attribute| !attribute.is_read_only) {
            store(&mut known, attribute, checked(attribute, value)?);
        }
    }
    Ok(known)
}

/// Null, an empty list and an empty object all mean that there is no value.
pub fn store(holder: &mut Document, attribute: &Attribute, value: Value) {
    if is_nothing(&value) {
        holder.shift_remove(attribute.name);
    } else {
        holder.insert(attribute.name.to_owned(), value);
    }
}

pub fn is_nothing(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.is_empty(),
        Value::Object(members) => members.is_empty(),
        other => other.is_null(),
    }
}

/// A single value stands for a list of one.
pub fn items(value: Value) -> Vec<Value> {
    match value {
        Value::Array(items) => items,
        Value::Null => Vec::new(),
        single => vec![single],
    }
}

pub fn checked(attribute: &Attribute, value: Value) -> Outcome<Value> {
    if !attribute.is_list {
        return checked_item(attribute, value);
    }
    let all = items(value).into_iter().map(|item| checked_item(attribute, item));
    Ok(all.collect::<Outcome<Vec<_>>>()?.into_iter().filter(|item| !is_nothing(item)).collect())
}

/// Entra sends flags as text, and a manager as a bare id or in a list of one.
pub fn checked_item(attribute: &Attribute, value: Value) -> Outcome<Value> {
    let part = |name: &str| schema::find(attribute.parts, name);
    let expected = match (attribute.kind, value) {
        (_, Value::Null) => return Ok(Value::Null),
        (Kind::Complex, Value::Object(sent)) => return Ok(members(sent, part)?.into()),
        (Kind::Complex, Value::String(id)) if part("value").is_some() => {
            return Ok(if id.is_empty() { Value::Null } else { json!({ "value": id }) });
        }
        (Kind::Complex, Value::Array(mut one)) if one.len() == 1 && !attribute.is_list => {
            return checked_item(attribute, one.pop().unwrap_or_default());
        }
        (Kind::Complex, _) => "an object",
        (Kind::Flag, flag @ Value::Bool(_)) => return Ok(flag),
        (Kind::Flag, other) => match other.as_str().map(|text| text.to_lowercase().parse::<bool>())
        {
            Some(Ok(flag)) => return Ok(flag.into()),
            _ => "true or false",
        },
        (_, text @ Value::String(_)) => return Ok(text),
        _ => "text",
    };
    Err(Failure::bad("invalidValue", format!("{} must be {expected}", attribute.name)))
}

/// `attributes` with what every resource has.
pub fn whole(
    resource: &Resource,
    base_url: &str,
    id: Uuid,
    [created, modified]: [Timestamp; 2],
    attributes: Document,
) -> Document {
    let extensions = resource.extensions.iter().map(|extension| extension.name);
    let used = extensions.filter(|urn| attributes.contains_key(*urn));
    let mut whole = Document::new();
    whole.insert("schemas".to_owned(), [resource.urn].into_iter().chain(used).collect());
    whole.insert("id".to_owned(), id.to_string().into());
    whole.extend(attributes);
    let meta = json!({
        "resourceType": resource.name,
        "created": created.to_rfc3339(),
        "lastModified": modified.to_rfc3339(),
        "location": location(resource, base_url, id),
    });
    whole.insert("meta".to_owned(), meta);
    whole
}

pub fn location(resource: &Resource, base_url: &str, id: Uuid) -> String {
    format!("{base_url}{}/{id}", resource.endpoint)
}

/// The parameters `attributes` and `excludedAttributes`.
pub struct Projection {
    only: Option<Vec<Chain>>,
    without: Vec<Chain>,
}

impl Projection {
    /// Names that the resource does not have select nothing.
    pub fn new(resource: &Resource, only: &[String], without: &[String]) -> Self {
        let resolve = |name: &String| match name.parse().ok()? {
            PatchPath::Attr(path) => resource.resolve(&path),
            PatchPath::Value(_) => None,
        };
        let chains = |names: &[String]| names.iter().filter_map(resolve).collect();
        Self { only: (!only.is_empty()).then(|| chains(only)), without: chains(without) }
    }

    /// Whether anything of an attribute of the resource is wanted.
    pub fn shows(&self, name: &str) -> bool {
        let starts_there = |chain: &Chain| chain.first().is_some_and(|first| first.name == name);
        self.only.as_ref().is_none_or(|only| only.iter().any(starts_there))
            && !self.without.iter().any(|chain| chain.len() == 1 && starts_there(chain))
    }

    pub fn apply(&self, mut document: Document) -> Value {
        let always = ["schemas", "id"].map(|name| document.shift_remove_entry(name));
        let mut rest = Value::from(document);
        if let Some(only) = &self.only {
            keep(&mut rest, &Vec::from_iter(only.iter().map(Vec::as_slice)), true);
        }
        keep(&mut rest, &Vec::from_iter(self.without.iter().map(Vec::as_slice)), false);
        let rest = rest.as_object_mut().map(std::mem::take).unwrap_or_default();
        always.into_iter().flatten().chain(rest).collect::<Document>().into()
    }
}

/// Keeps what `chains` name, or else all but that.
fn keep(value: &mut Value, chains: &[&[&Attribute]], keeps_named: bool) {
    match value {
        Value::Array(items) => {
            items.iter_mut().for_each(|item| keep(item, chains, keeps_named));
            items.retain(|item| !is_nothing(item));
        }
        Value::Object(members) => members.retain(|name, member| {
            let steps = chains.iter().filter_map(|chain| chain.split_first());
            let below: Vec<_> =
                steps.filter(|(first, _)| first.name == name).map(|step| step.1).collect();
            if below.is_empty() {
                return !keeps_named;
            }
            if below.iter().any(|rest| rest.is_empty()) {
                return keeps_named;
            }
            keep(member, &below, keeps_named);
            !is_nothing(member)
        }),
        _ => {}
    }
}
