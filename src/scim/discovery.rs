//! What the server says of itself.

use poem::{Response, http::StatusCode};
use serde_json::{Value, json};

use super::{
    call::Call,
    listing::MAX_COUNT,
    reply::{self, Failure, Outcome},
    schema::{Attribute, GROUP, Kind, Resource, USER},
};

const CORE: &str = "urn:ietf:params:scim:schemas:core:2.0";
const RESOURCES: [&Resource; 2] = [&USER, &GROUP];

fn meta(call: &Call, kind: &str, path: &str) -> Value {
    json!({ "resourceType": kind, "location": format!("{}/{path}", call.base_url) })
}

pub async fn configuration(call: Call) -> Outcome<Response> {
    reply::ok(&json!({
        "schemas": [format!("{CORE}:ServiceProviderConfig")],
        "patch": { "supported": true },
        "bulk": { "supported": false, "maxOperations": 0, "maxPayloadSize": 0 },
        "filter": { "supported": true, "maxResults": MAX_COUNT },
        "changePassword": { "supported": false },
        "sort": { "supported": false },
        "etag": { "supported": false },
        "authenticationSchemes": [{
            "type": "oauthbearertoken",
            "name": "Bearer token",
            "description": "One of the organization's SCIM tokens",
            "primary": true,
        }],
        "meta": meta(&call, "ServiceProviderConfig", "ServiceProviderConfig"),
    }))
}

/// All of them, or the one that the path names.
fn one_or_all(call: &Call, all: Vec<Value>) -> Outcome<Response> {
    if call.name().is_empty() {
        let total = all.len() as u64;
        return reply::list(all, 1, total);
    }
    let named = all.iter().find(|one| one.get("id").is_some_and(|id| id == call.name()));
    reply::ok(
        named.ok_or_else(|| Failure::new(StatusCode::NOT_FOUND, "There is none with this id"))?,
    )
}

pub async fn resource_types(call: Call) -> Outcome<Response> {
    let described = RESOURCES.map(|resource| {
        let extensions = resource.extensions.iter();
        let extensions = extensions.map(|one| json!({ "schema": one.name, "required": false }));
        json!({
            "schemas": [format!("{CORE}:ResourceType")],
            "id": resource.name,
            "name": resource.name,
            "endpoint": resource.endpoint,
            "schema": resource.urn,
            "schemaExtensions": Value::from_iter(extensions),
            "meta": meta(&call, "ResourceType", &format!("ResourceTypes/{}", resource.name)),
        })
    });
    one_or_all(&call, described.into())
}

fn describe(attribute: &Attribute) -> Value {
    let (kind, more) = match attribute.kind {
        Kind::Text => ("string", None),
        Kind::Flag => ("boolean", None),
        Kind::Time => ("dateTime", None),
        Kind::Reference(to) => ("reference", Some(("referenceTypes", json!([to])))),
        Kind::Complex => {
            ("complex", Some(("subAttributes", attribute.parts.iter().map(describe).collect())))
        }
    };
    let described = [
        ("name", json!(attribute.name)),
        ("type", json!(kind)),
        ("multiValued", json!(attribute.is_list)),
        ("required", json!(attribute.is_key)),
        ("caseExact", json!(attribute.is_case_exact)),
        ("mutability", json!(if attribute.is_read_only { "readOnly" } else { "readWrite" })),
        ("returned", json!("default")),
        ("uniqueness", json!(if attribute.is_key { "server" } else { "none" })),
    ];
    described.into_iter().chain(more).collect()
}

pub async fn schemas(call: Call) -> Outcome<Response> {
    let schema = |urn: &str, name: &str, attributes: &[Attribute]| {
        json!({
            "schemas": [format!("{CORE}:Schema")],
            "id": urn,
            "name": name,
            "attributes": Value::from_iter(attributes.iter().map(describe)),
            "meta": meta(&call, "Schema", &format!("Schemas/{urn}")),
        })
    };
    let core = RESOURCES.map(|resource| schema(resource.urn, resource.name, resource.attributes));
    let extensions =
        USER.extensions.iter().map(|one| schema(one.name, "EnterpriseUser", one.parts));
    one_or_all(&call, core.into_iter().chain(extensions).collect())
}
