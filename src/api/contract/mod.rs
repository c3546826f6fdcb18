//! The OpenAPI document: what poem-openapi generates, finished so that client generators can use it.
//!
//! `openapi/keyward.yaml` is the reviewed copy, and a test fails when the two differ.

mod operations;
mod schemas;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::routes;

type Object = Map<String, Value>;

#[derive(Default, Deserialize)]
struct Glossary {
    parameters: Object,
    examples: Object,
}

pub fn document() -> Value {
    let mut generated: Object = serde_json::from_str(&routes::service().spec()).unwrap_or_default();
    let mut document: Object =
        serde_norway::from_str(include_str!("base.yaml")).unwrap_or_default();
    let glossary: Glossary =
        serde_norway::from_str(include_str!("glossary.yaml")).unwrap_or_default();

    let mut paths = take_object(&mut generated, "paths");
    paths.sort_keys();
    let mut responses = Object::new();
    for operation in paths.values_mut().filter_map(Value::as_object_mut).flat_map(objects_in) {
        operations::finish(operation, &glossary, &mut responses);
    }
    let mut schemas = take_object(&mut take_object(&mut generated, "components"), "schemas");
    schemas::finish(&mut schemas, &glossary);

    let mut info = take_object(&mut document, "info");
    info.insert("version".into(), env!("CARGO_PKG_VERSION").into());
    let mut components = take_object(&mut document, "components");
    responses.sort_keys();
    components.insert("responses".into(), responses.into());
    components.insert("schemas".into(), schemas.into());
    document.insert("info".into(), info.into());
    document.extend(generated.remove_entry("tags"));
    document.insert("paths".into(), paths.into());
    document.insert("components".into(), components.into());
    document.into()
}

pub fn yaml() -> String {
    serde_norway::to_string(&document()).unwrap_or_default()
}

fn take_object(parent: &mut Object, name: &str) -> Object {
    match parent.shift_remove(name) {
        Some(Value::Object(members)) => members,
        _ => Object::new(),
    }
}

fn objects_in(parent: &mut Object) -> impl Iterator<Item = &mut Object> {
    parent.values_mut().filter_map(Value::as_object_mut)
}

/// Doc comments are wrapped for the source; in the contract a paragraph is one line.
fn unwrap_lines(text: &str) -> String {
    text.split("\n\n")
        .map(|paragraph| paragraph.replace('\n', " "))
        .collect::<Vec<_>>()
        .join("\n\n")
}
