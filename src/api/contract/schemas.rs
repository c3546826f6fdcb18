//! Finishes the schemas: examples, standard formats, and nulls that are always sent.

use serde_json::{Value, json};

use super::{Glossary, Object, unwrap_lines};

pub fn finish(schemas: &mut Object, glossary: &Glossary) {
    for (name, schema) in schemas.iter_mut() {
        let Some(schema) = schema.as_object_mut() else { continue };
        schema.shift_remove("title");
        tidy(schema);
        let mut always_sent = Vec::new();
        for (field, property) in
            schema.get_mut("properties").and_then(Value::as_object_mut).into_iter().flatten()
        {
            let Some(property) = property.as_object_mut() else { continue };
            tidy(property);
            if let Some(example) = example(glossary, name, field, property) {
                property.insert("example".into(), example.clone());
            }
            // Generators would invent a name for each of these.
            if property.shift_remove("additionalProperties").is_some() {
                if !property.contains_key("nullable") {
                    property.shift_remove("type");
                }
                property
                    .insert("allOf".into(), json!([{ "$ref": "#/components/schemas/JsonObject" }]));
            }
            if property.contains_key("nullable") && !name.ends_with("Request") {
                always_sent.push(Value::from(field.as_str()));
            }
        }
        if !always_sent.is_empty()
            && let Value::Array(required) = schema.entry("required").or_insert(json!([]))
        {
            required.extend(always_sent);
        }
    }
    let free_form = json!({ "type": "object", "description": "Any JSON object.", "additionalProperties": true });
    schemas.insert("JsonObject".into(), free_form);
}

fn example<'g>(
    glossary: &'g Glossary,
    schema: &str,
    field: &str,
    property: &Object,
) -> Option<&'g Value> {
    let text = |key: &str| property.get(key).and_then(Value::as_str);
    let refers_to_another = text("type").is_none()
        || property.get("items").is_some_and(|items| items.get("$ref").is_some());
    if refers_to_another {
        return None;
    }
    let qualified = format!("{schema}.{field}");
    [Some(qualified.as_str()), Some(field), text("format"), text("type")]
        .into_iter()
        .find_map(|key| glossary.examples.get(key?))
}

fn tidy(schema: &mut Object) {
    // A described reference comes out as the reference and a second, otherwise empty schema.
    if let Some(Value::Array(parts)) = schema.get_mut("allOf") {
        parts.truncate(1);
    }
    if let Some(Value::String(description)) = schema.get_mut("description") {
        *description = unwrap_lines(description);
    }
    use_standard_format(schema);
}

/// OpenAPI knows no unsigned formats, and some generators read 64 bits as a big integer.
pub fn use_standard_format(schema: &mut Object) {
    if schema.get("type").is_some_and(|kind| kind == "integer")
        && schema
            .shift_remove("format")
            .is_some_and(|format| format.as_str().is_some_and(|name| name.starts_with('u')))
    {
        schema.insert("minimum".into(), 0.into());
    }
}
