//! The committed contract is the served one, and is fit for generating clients.

use crate::support::{contract::NATIVE, *};

#[tokio::test]
async fn the_served_document_is_the_committed_one() {
    let served = World::new().await.anonymous().get("/openapi.json").await.expect(200);
    assert!(
        served == NATIVE.document,
        "openapi/keyward.yaml is out of date: run scripts/update-contracts and review the diff"
    );
}

#[test]
fn every_operation_is_named_described_and_asks_for_key_and_secret_together() {
    for operation in NATIVE.operations() {
        let id = operation.id();
        assert!(
            id.starts_with(char::is_lowercase) && id.chars().all(char::is_alphanumeric),
            "{id}"
        );
        assert!(
            !text(&operation.spec["summary"]).is_empty()
                && !text(&operation.spec["description"]).is_empty()
        );
        for parameter in operation.spec["parameters"].as_array().into_iter().flatten() {
            assert!(NATIVE.resolve(parameter)["description"].is_string(), "{id}: {parameter}");
        }
        for way in operation.spec["security"].as_array().unwrap() {
            assert!(
                way.get("ApplicationSecret").is_none() || way.get("ApplicationKey").is_some(),
                "{id}"
            );
        }
    }
}

#[test]
fn every_schema_is_readably_named_and_every_field_has_a_description_and_a_valid_example() {
    for (name, schema) in NATIVE.document["components"]["schemas"].as_object().unwrap() {
        assert!(
            name.starts_with(char::is_uppercase) && name.chars().all(char::is_alphanumeric),
            "{name}"
        );
        assert!(schema["description"].is_string(), "{name} has no description");
        for (field, property) in schema["properties"].as_object().into_iter().flatten() {
            assert!(
                NATIVE.resolve(property)["description"].is_string() || field == "data",
                "{name}.{field} has no description"
            );
            if property["type"].is_string() && property["items"]["$ref"].is_null() {
                let example = property
                    .get("example")
                    .unwrap_or_else(|| panic!("{name}.{field} has no example"));
                assert_eq!(NATIVE.validate(property, example), Ok(()), "{name}.{field}");
            }
        }
    }
}

/// One that is not shows that its operation was lost to another on the same path.
#[test]
fn every_request_schema_is_used() {
    let paths = NATIVE.document.to_string();
    let schemas = NATIVE.document["components"]["schemas"].as_object().unwrap();
    for name in schemas.keys().filter(|name| name.ends_with("Request")) {
        assert!(paths.contains(&format!("#/components/schemas/{name}\"")), "{name}");
    }
}

#[test]
fn the_test_client_notices_replies_that_break_the_contract() {
    let schema = json!({ "$ref": "#/components/schemas/Meta" });
    let id = "019bc118-4d00-7a3e-9c41-5d2f8e6b7a10";
    assert_eq!(NATIVE.validate(&schema, &json!({ "request_id": id })), Ok(()));
    let broken = [
        json!({}),
        json!({ "request_id": "1" }),
        json!({ "request_id": id, "message": null }),
        json!({ "request_id": id, "more": 1 }),
    ];
    for body in broken {
        assert!(NATIVE.validate(&schema, &body).is_err(), "{body}");
    }
}

#[tokio::test]
async fn the_docs_page_shows_this_document_and_may_load_nothing_from_outside() {
    let page = World::new().await.anonymous().get("/docs").await;
    assert!(
        page.text.contains("url: 'openapi.json'")
            && page.text.contains("<title>Keyward API</title>")
    );
    let policy = page.header("content-security-policy").unwrap();
    assert!(policy.starts_with("default-src 'none'") && !policy.contains("http"));
}

#[tokio::test]
async fn readiness_follows_the_database_and_liveness_does_not() {
    let world = World::new().await;
    assert_eq!(world.anonymous().get("/health/ready").await.ok(), json!({ "status": "ok" }));
    world.instance.close().await.unwrap();
    world.anonymous().get("/health/ready").await.fails(503, "unavailable");
    world.anonymous().get("/health/live").await.ok();
}

#[test]
fn the_manual_lists_every_reason_for_a_refusal() {
    let manual = include_str!("../../docs/reference/errors.md");
    for refusal in keyward::auth::Refusal::ALL {
        assert!(manual.contains(&format!("`{}`", refusal.code())), "{refusal:?}");
    }
}
