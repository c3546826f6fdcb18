//! Checks replies against the committed OpenAPI documents.

use std::{
    collections::HashMap,
    sync::{Arc, LazyLock, Mutex},
};

use super::{Reply, Value, json};

pub static NATIVE: LazyLock<Contract> =
    LazyLock::new(|| Contract::new(include_str!("../../../openapi/keyward.yaml")));

pub static ZOU: LazyLock<Contract> =
    LazyLock::new(|| Contract::new(include_str!("../../../openapi/zou.yaml")));
pub static ZIPLINE: LazyLock<Contract> =
    LazyLock::new(|| Contract::new(include_str!("../../../openapi/zipline.yaml")));

pub struct Contract {
    pub document: Value,
    validators: Mutex<HashMap<String, Arc<jsonschema::Validator>>>,
}

pub struct Operation<'c> {
    pub method: String,
    pub path: &'c str,
    pub spec: &'c Value,
}

pub fn check(method: &str, path: &str, reply: &Reply) {
    if let Some(operation) = NATIVE.find(method, path) {
        NATIVE.check(&operation, reply);
    } else if path.starts_with("/v1") && !matches!(method, "HEAD" | "OPTIONS") {
        assert!([404, 405, 413].contains(&reply.status), "{method} {path} is not in the contract");
        NATIVE
            .validate(&json!({ "$ref": "#/components/schemas/ErrorResponse" }), &reply.body)
            .unwrap();
    }
}

impl Contract {
    /// For a compatible API, whose every failure has its one error shape.
    pub fn check_compatible(&self, method: &str, path: &str, reply: &Reply) {
        match self.find(method, if path.is_empty() { "/" } else { path }) {
            Some(operation) => self.check(&operation, reply),
            None if matches!(method, "HEAD" | "OPTIONS") || path == "/openapi.json" => {}
            None => {
                assert!(
                    [404, 405].contains(&reply.status),
                    "{method} {path} is not in the contract"
                );
                self.validate(&json!({ "$ref": "#/components/schemas/Error" }), &reply.body)
                    .unwrap();
            }
        }
    }

    fn new(yaml: &str) -> Self {
        Self { document: serde_norway::from_str(yaml).unwrap(), validators: Mutex::default() }
    }

    pub fn operations(&self) -> impl Iterator<Item = Operation<'_>> {
        self.document["paths"].as_object().unwrap().iter().flat_map(|(path, item)| {
            item.as_object().unwrap().iter().map(move |(method, spec)| Operation {
                method: method.to_uppercase(),
                path,
                spec,
            })
        })
    }

    /// A fixed path wins over one with a parameter, as it does in the router.
    pub fn find(&self, method: &str, path: &str) -> Option<Operation<'_>> {
        let given: Vec<_> = path.split('/').collect();
        let fits = |template: &str| {
            let wanted: Vec<_> = template.split('/').collect();
            wanted.len() == given.len()
                && wanted
                    .iter()
                    .zip(&given)
                    .all(|(want, got)| want == got || (want.starts_with('{') && !got.is_empty()))
        };
        let best = self
            .operations()
            .filter(|operation| fits(operation.path))
            .map(|operation| operation.path);
        let best = best.min_by_key(|template| template.matches('{').count())?;
        self.operations().find(|operation| operation.path == best && operation.method == method)
    }

    pub fn resolve<'v>(&'v self, value: &'v Value) -> &'v Value {
        value["$ref"]
            .as_str()
            .map_or(value, |reference| self.document.pointer(&reference[1..]).unwrap())
    }

    fn check(&self, operation: &Operation, reply: &Reply) {
        let context = format!(
            "{} {} answered {} {}",
            operation.method, operation.path, reply.status, reply.text
        );
        let response = self.resolve(&operation.spec["responses"][reply.status.to_string()]);
        assert!(response.is_object(), "undocumented status: {context}");
        if let Some(codes) = response["x-error-codes"].as_array() {
            assert!(codes.contains(&json!(reply.code())), "undocumented code: {context}");
        }
        for (name, header) in response["headers"].as_object().into_iter().flatten() {
            assert!(
                self.resolve(header)["required"] != true || reply.header(name).is_some(),
                "no {name}: {context}"
            );
        }
        let media_type =
            reply.header("content-type").unwrap_or_default().split(';').next().unwrap();
        let schema = &response["content"][media_type]["schema"];
        assert!(schema.is_object(), "undocumented content type {media_type}: {context}");
        if media_type == "application/json"
            && let Err(problem) = self.validate(schema, &reply.body)
        {
            panic!("{problem}: {context}");
        }
    }

    pub fn validate(&self, schema: &Value, value: &Value) -> Result<(), String> {
        let compile = || {
            let options = jsonschema::draft7::options().should_validate_formats(true);
            let options =
                options.with_format("uuid", |text: &str| uuid::Uuid::try_parse(text).is_ok());
            Arc::new(options.build(&self.strict(schema)).unwrap())
        };
        let validator = self
            .validators
            .lock()
            .unwrap()
            .entry(schema.to_string())
            .or_insert_with(compile)
            .clone();
        validator.validate(value).map_err(|error| format!("{error} at {}", error.instance_path()))
    }

    /// Plain JSON Schema without references, in which an undocumented field is an error.
    fn strict(&self, schema: &Value) -> Value {
        let mut schema = self.resolve(schema).clone();
        if schema["properties"].is_object() {
            schema["properties"]
                .as_object_mut()
                .unwrap()
                .values_mut()
                .for_each(|inner| *inner = self.strict(inner));
            schema.as_object_mut().unwrap().entry("additionalProperties").or_insert(json!(false));
        }
        if let Some(items) = schema.get_mut("items") {
            *items = self.strict(items);
        }
        for combinator in ["allOf", "oneOf", "anyOf"] {
            let parts =
                schema.get_mut(combinator).and_then(Value::as_array_mut).into_iter().flatten();
            parts.for_each(|part| *part = self.strict(part));
        }
        if schema["nullable"] == true {
            json!({ "anyOf": [{ "type": "null" }, schema] })
        } else {
            schema
        }
    }

    /// A request body made of the contract's examples for the required fields.
    pub fn example_body(&self, operation: &Operation) -> Value {
        let schema =
            self.resolve(&operation.spec["requestBody"]["content"]["application/json"]["schema"]);
        if schema.is_null() {
            return Value::Null;
        }
        let required = schema["required"].as_array().into_iter().flatten().map(super::text);
        let example = |name: &str| {
            let property = self.resolve(&schema["properties"][name]);
            property.get("example").unwrap_or(&property["enum"][0]).clone()
        };
        Value::Object(required.map(|name| (name.clone(), example(&name))).collect())
    }
}

impl Operation<'_> {
    pub fn id(&self) -> &str {
        self.spec["operationId"].as_str().unwrap()
    }

    /// Whether every way of calling it needs `scheme`.
    pub fn needs(&self, scheme: &str) -> bool {
        let ways = self.spec["security"].as_array().unwrap();
        !ways.is_empty() && ways.iter().all(|way| way.get(scheme).is_some())
    }

    /// The path with every id, and a `user_id` in the query, set to `id`.
    pub fn path_with(&self, id: &str) -> String {
        let parts = self.path.split('/').map(|part| match part {
            "{template_type}" => "magic_link",
            "{factor}" => "totp",
            _ if part.starts_with('{') => id,
            _ => part,
        });
        format!("{}?user_id={id}", parts.collect::<Vec<_>>().join("/"))
    }
}
