//! Connections and identities in the export.

use super::provider::*;
use crate::{
    support::*,
    transfer::{Mover, counts},
};

#[tokio::test]
async fn identities_move_with_their_connection_which_arrives_off_and_without_its_secret() {
    let corp = Connected::trusted(json!({})).await;
    let user = corp.account(person("1", EMAIL)).await;
    let source = Mover::of(corp.app.clone()).await;
    let export = source.export().await;
    assert!(!export.contains("with+signs"));

    let target = source.sibling().await;
    let trial = target.import_with(&export, &[("dry_run", "true")]).await.ok();
    assert_eq!((counts(&trial), &trial["problems"]), ([1, 0, 0], &json!([])));
    assert_eq!(target.app.get("/v1/connections").await.ok(), json!([]));
    let report = target.import(&export).await.ok();
    assert!(
        report["notes"].to_string().contains("Connections taken from the export: 1"),
        "{report}"
    );
    assert_eq!(counts(&target.import(&export).await.ok()), [0, 1, 0]);

    let moved = target.app.get("/v1/connections").await.ok()[0].clone();
    assert_eq!(
        [&moved["enabled"], &moved["has_secret"], &moved["trust_email"]],
        [false, false, true]
    );
    let without_id = |identities: Value| merged(identities[0].clone(), json!({ "id": null }));
    assert_eq!(
        without_id(target.app.identities(&user).await),
        without_id(corp.identities(&user).await)
    );
    let path = format!("/v1/connections/{}", text(&moved["id"]));
    target.app.patch(&path, json!({ "enabled": true, "client_secret": SECRET })).await.ok();
    let there = Connected { app: target.app.clone(), ..corp };
    assert_eq!(there.account(person("1", "moved@example.com")).await.id, user.id);
}

#[tokio::test]
async fn an_identity_never_goes_to_another_provider_or_to_a_second_user() {
    let corp = Connected::trusted(json!({})).await;
    let user = corp.account(person("1", EMAIL)).await;
    let source = Mover::of(corp.app.clone()).await;
    let export = source.export().await;

    let target = source.sibling().await;
    target.app.connect("oidc", json!({})).await;
    let report = target.import(&export).await.ok();
    let problems = report["problems"].to_string();
    assert!(
        problems.contains("another provider") && problems.contains("identity was left out"),
        "{report}"
    );
    assert_eq!(target.app.identities(&user).await, json!([]));

    let twin = export
        .replace(&user.id, "019bc118-4d00-7a3e-9c41-5d2f8e6b7a10")
        .replace(EMAIL, "twin@example.com");
    let report = source.import(twin).await.ok();
    assert!(
        report["problems"].to_string().contains("a user with this identity exists"),
        "{report}"
    );
}

#[tokio::test]
async fn the_same_provider_at_other_addresses_has_other_subjects() {
    let github = App::with(settings(json!({}))).await.connect("github", json!({})).await;
    let user = github.account(json!({ "id": 7, "emails": [] })).await;
    let source = Mover::of(github.app.clone()).await;
    let target = source.sibling().await;
    target.app.connect("github", json!({})).await;
    let report = target.import(source.export().await).await.ok();
    assert!(report["problems"].to_string().contains("another provider"), "{report}");
    assert_eq!(target.app.identities(&user).await, json!([]));
}
