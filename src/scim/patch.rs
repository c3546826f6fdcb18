//! PATCH: reading its operations, and applying them to a document.

use scim_v2::filter::PatchPath;
use serde_json::Value;

use super::{
    document::{self, Document, items, member, store},
    filter::Filter,
    reply::{Failure, Outcome},
    schema::{self, Attribute, Chain, Kind, Resource},
};
use crate::json;

const MAX_OPERATIONS: usize = 1000;
/// Of a user's list, each of which an operation may have to read.
const MAX_ITEMS: usize = 200;
const MAX_PATH_BYTES: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    Add,
    Replace,
    Remove,
}

pub struct Operation {
    pub verb: Verb,
    pub chain: Chain,
    /// Chooses among the items of the list in `chain`.
    pub filter: Option<Filter>,
    pub value: Value,
}

/// `None` for a path that the resource does not have.
fn target(resource: &Resource, path: &str) -> Outcome<Option<(Chain, Option<Filter>)>> {
    let parsed = Some(path).filter(|path| path.len() <= MAX_PATH_BYTES);
    let selection = match parsed.and_then(|path| path.parse().ok()) {
        None => return Ok(None),
        Some(PatchPath::Attr(path)) => {
            return Ok(resource.resolve(&path).map(|chain| (chain, None)));
        }
        Some(PatchPath::Value(selection)) => selection,
    };
    let Some(mut chain) = resource.resolve(&selection.attr) else { return Ok(None) };
    let Some(list) = chain.last().copied().filter(|last| last.is_list) else { return Ok(None) };
    if let Some(name) = selection.sub_attr {
        let Some(part) = schema::find(list.parts, &name) else { return Ok(None) };
        chain.push(part);
    }
    Ok(Some((chain, Some(Filter::of_items(list.parts, selection.filter)?))))
}

fn is_read_only(chain: &Chain) -> bool {
    chain.iter().any(|attribute| attribute.is_read_only)
}

/// One without a path becomes one for each attribute of its value.
pub fn operations(resource: &Resource, body: &Document) -> Outcome<Vec<Operation>> {
    let syntax = |detail: &str| Failure::bad("invalidSyntax", detail);
    let listed = member(body, "Operations").and_then(Value::as_array);
    let listed = listed.filter(|listed| (1..=MAX_OPERATIONS).contains(&listed.len()));
    let mut operations = Vec::new();
    for sent in listed.ok_or_else(|| syntax("Operations must be a list of 1 to 1,000"))? {
        let field = |name| member(sent.as_object()?, name).filter(|value| !value.is_null());
        let verb = match field("op").and_then(Value::as_str).map(str::to_lowercase).as_deref() {
            Some("add") => Verb::Add,
            Some("replace") => Verb::Replace,
            Some("remove") => Verb::Remove,
            _ => return Err(syntax("op must be add, replace or remove")),
        };
        let path =
            field("path").map(|path| path.as_str().ok_or_else(|| syntax("path must be text")));
        let is_whole = |path: &&str| path.is_empty() || path.eq_ignore_ascii_case(resource.urn);
        let value = sent.as_object().and_then(|sent| member(sent, "value")).cloned();
        if value.is_none() && verb != Verb::Remove {
            return Err(Failure::bad("invalidValue", "add and replace need a value"));
        }
        let value = value.unwrap_or_default();
        match path.transpose()?.filter(|path| !is_whole(path)) {
            // Okta sets one if asked to. No provider chooses a password here.
            Some(path) if path.eq_ignore_ascii_case("password") => {}
            Some(path) => operations.push(at_path(resource, verb, path, value)?),
            None => operations.extend(without_path(resource, verb, value)?),
        }
    }
    Ok(operations)
}

fn at_path(resource: &Resource, verb: Verb, path: &str, value: Value) -> Outcome<Operation> {
    let named = json::shorten(path);
    let unknown = || Failure::bad("invalidPath", format!("There is no attribute at {named}"));
    let (chain, filter) = target(resource, path)?.ok_or_else(unknown)?;
    if is_read_only(&chain) {
        return Err(Failure::bad("mutability", format!("{named} cannot be changed")));
    }
    if verb == Verb::Remove && chain.iter().any(|attribute| attribute.is_key) {
        return Err(Failure::bad("mutability", format!("{named} is required")));
    }
    Ok(Operation { verb, chain, filter, value })
}

/// As in a whole resource, what is unknown or cannot be changed is passed over.
fn without_path(resource: &Resource, verb: Verb, value: Value) -> Outcome<Vec<Operation>> {
    if verb == Verb::Remove {
        return Err(Failure::bad("noTarget", "remove needs a path"));
    }
    let Value::Object(members) = value else {
        return Err(Failure::bad("invalidValue", "Without a path, the value must be an object"));
    };
    let mut operations = Vec::new();
    for (path, value) in members {
        let found = target(resource, &path)?.filter(|(chain, _)| !is_read_only(chain));
        operations.extend(found.map(|(chain, filter)| Operation { verb, chain, filter, value }));
    }
    Ok(operations)
}

impl Operation {
    pub fn apply(self, document: &mut Document) -> Outcome<()> {
        self.change(document, &self.chain)
    }

    fn change(&self, holder: &mut Document, chain: &[&'static Attribute]) -> Outcome<()> {
        let Some((attribute, rest)) = chain.split_first() else { return Ok(()) };
        let before = holder.get_mut(attribute.name).map(Value::take).unwrap_or_default();
        let after = if attribute.is_list && (self.filter.is_some() || !rest.is_empty()) {
            self.change_items(attribute, items(before), rest)?
        } else if attribute.is_list {
            self.change_list(attribute, items(before))?
        } else {
            self.change_one(attribute, before, rest)?
        };
        if after.as_array().is_some_and(|items| items.len() > MAX_ITEMS) {
            return Err(Failure::bad("tooMany", format!("{} can have 200 items", attribute.name)));
        }
        store(holder, attribute, after);
        Ok(())
    }

    fn change_one(
        &self,
        attribute: &Attribute,
        before: Value,
        rest: &[&'static Attribute],
    ) -> Outcome<Value> {
        let mut parts = match before {
            Value::Object(parts) => parts,
            _ => Document::new(),
        };
        match &self.value {
            _ if !rest.is_empty() => self.change(&mut parts, rest)?,
            _ if self.verb == Verb::Remove => return Ok(Value::Null),
            // The parts that it does not name stay.
            Value::Object(sent) if attribute.kind == Kind::Complex => {
                for (name, value) in sent {
                    let Some(part) = schema::find(attribute.parts, name) else { continue };
                    let (verb, value) = (self.verb, value.clone());
                    Self { verb, chain: vec![part], filter: None, value }.apply(&mut parts)?;
                }
            }
            value => return document::checked_item(attribute, value.clone()),
        }
        Ok(parts.into())
    }

    fn change_list(&self, attribute: &Attribute, mut list: Vec<Value>) -> Outcome<Value> {
        let sent = items(document::checked(attribute, self.value.clone())?);
        match self.verb {
            Verb::Replace => list = sent,
            Verb::Add => {
                for item in sent.into_iter().take(MAX_ITEMS + 1) {
                    list.retain(|held| *held != item);
                    list.push(item);
                    let newest = list.len() - 1;
                    keep_one_primary(&mut list, newest);
                }
            }
            Verb::Remove if self.value.is_null() => list.clear(),
            // Entra names the items in the value.
            Verb::Remove => {
                list.retain(|held| sent.iter().all(|item| item.get("value") != held.get("value")));
            }
        }
        Ok(list.into())
    }

    fn change_items(
        &self,
        attribute: &Attribute,
        mut list: Vec<Value>,
        rest: &[&'static Attribute],
    ) -> Outcome<Value> {
        let is_chosen =
            |item: &Value| self.filter.as_ref().is_none_or(|filter| filter.passes(item));
        if !list.iter().any(is_chosen) && self.verb != Verb::Remove {
            // Entra adds a first address by naming its type.
            let described = self.filter.iter().flat_map(Filter::equalities);
            let new: Document =
                described.map(|(part, value)| (part.name.into(), value.clone())).collect();
            let new = Value::from(new);
            if (self.verb == Verb::Replace && self.filter.is_some()) || !is_chosen(&new) {
                return Err(Failure::bad("noTarget", "The filter of the path matches nothing"));
            }
            list.push(new);
        }
        for index in 0..list.len() {
            if let Some(item) = list.get_mut(index).filter(|item| is_chosen(item)) {
                *item = self.change_one(attribute, item.take(), rest)?;
                keep_one_primary(&mut list, index);
            }
        }
        list.retain(|item| !document::is_nothing(item));
        Ok(list.into())
    }
}

fn keep_one_primary(list: &mut [Value], changed: usize) {
    if list.get(changed).and_then(|item| item.get("primary")) != Some(&Value::Bool(true)) {
        return;
    }
    let others = list.iter_mut().enumerate().filter(|(index, _)| *index != changed);
    for flag in others.filter_map(|(_, item)| item.get_mut("primary")) {
        *flag = false.into();
    }
}
