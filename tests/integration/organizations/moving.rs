//! Roles and organizations in the export, and roles in other systems' files.

use super::company::*;
use crate::{
    connections::provider::{Connected, SECRET, person},
    support::*,
    transfer::{Mover, counts},
};

#[tokio::test]
async fn all_that_an_organization_has_moves_but_for_its_secrets() {
    let initech = Company::new().await;
    initech.role(json!({ "name": "editor", "permissions": ["write"], "delegated": true })).await;
    initech.patch("/v1/roles/admin", json!({ "permissions": ["manage"] })).await.ok();
    initech
        .update_user(&initech.owner, json!({ "roles": ["editor"], "app_metadata": { "a": 1 } }))
        .await
        .ok();
    initech
        .change(
            json!({ "metadata": { "b": 2 }, "group_roles": { "IT": ["admin"], "HR": ["editor"] } }),
        )
        .await;
    initech.prove(DOMAIN, true).await;
    let own = initech.connect_own().await;
    let claims = merged(person("1", "alice@initech.example"), json!({ "groups": ["HR"] }));
    let alice = own.account(claims.clone()).await;
    let gone = initech.hire("gone@initech.example", json!([])).await;
    initech.remove(&gone).await;
    initech.invite(&initech.owner, "new@example.com", json!(["admin"])).await;
    let scim = initech.scim().await;
    let mut ids = vec![scim.user(&alice.email).await];
    for n in 0..60 {
        ids.push(scim.user(&format!("{n}@example.com")).await);
    }
    scim.group("IT", &Vec::from_iter(&ids)).await;

    let source = Mover::of(initech.app.clone()).await;
    let (export, target) = (source.export().await, source.sibling().await);
    assert!(!export.contains("with+signs"));
    let trial = target.import_with(&export, &[("dry_run", "true")]).await.ok();
    assert_eq!((counts(&trial), &trial["problems"]), ([63, 0, 0], &json!([])));
    assert_eq!(target.app.get("/v1/organizations").await.ok(), json!([]));
    assert_eq!(counts(&target.import(&export).await.ok()), [63, 0, 0]);

    let moved = Company { app: target.app.clone(), ..initech.clone() };
    let lines = |export: &str| Vec::from_iter(export.lines().skip(1).map(str::to_owned));
    let [mut before, mut after] = [lines(&export), lines(&target.export().await)];
    before.sort();
    after.sort();
    assert_eq!(after, before);
    assert!(!moved.has(&moved.second_session(&gone).await).await);
    assert_eq!(
        moved.scim().await.get(&format!("/Users/{}", ids[0])).await["groups"][0]["display"],
        "IT"
    );
    let there = Connected { app: moved.app.clone(), ..own };
    there.try_to_start().await.fails(404, "not_found");
    moved
        .call("PUT", "/connection", json!({ "enabled": true, "client_secret": SECRET }))
        .await
        .ok();
    assert_eq!(there.account(claims).await.claims()["permissions"], json!(["manage", "write"]));

    moved.remove(&alice).await;
    assert_eq!(counts(&target.import(&export).await.ok()), [0, 63, 0]);
    assert!(!moved.has(&alice).await);
    assert_eq!(moved.scim().await.get("/Users").await["totalResults"], 61);
}

#[tokio::test]
async fn members_never_go_to_another_organization_of_the_same_slug() {
    let source = Mover::of(Company::new().await.app).await;
    let target = source.sibling().await;
    let fields = json!({ "name": "Another", "slug": "initech" });
    let id = text(&target.app.post("/v1/organizations", fields).await.created()["id"]);
    let report = target.import(source.export().await).await.ok();
    assert!(report["problems"].to_string().contains("belongs to another organization"), "{report}");
    assert_eq!(target.app.get(&format!("/v1/organizations/{id}/members")).await.ok(), json!([]));
}

#[tokio::test]
async fn other_systems_roles_groups_and_backend_metadata_arrive() {
    let mover = Mover::of(App::new().await).await;
    let keycloak = json!({
        "createdTimestamp": 1_700_000_000_000_u64, "realmRoles": ["default-roles-acme", "offline_access", "Power User"],
        "groups": ["/IT/Ops"], "clientRoles": { "account": ["view-profile"], "wiki": ["edit"] },
    });
    let cases = [
        (keycloak, json!(["/IT/Ops", "Power-User", "wiki/edit"]), json!({})),
        (
            json!({ "app_metadata": { "roles": ["admin"] } }),
            json!(["admin"]),
            json!({ "roles": ["admin"] }),
        ),
        (
            json!({ "raw_app_meta_data": { "plan": 1 }, "role": "authenticated" }),
            json!([]),
            json!({ "plan": 1 }),
        ),
        (
            json!({ "localId": "1", "customAttributes": r#"{"role":"pro"}"# }),
            json!(["pro"]),
            json!({ "role": "pro" }),
        ),
        (
            json!({ "roles": "a, b;c", "groups": ["d", "日本"] }),
            json!(["a", "b", "c", "d"]),
            json!({}),
        ),
    ];
    for (n, (row, roles, app_metadata)) in cases.into_iter().enumerate() {
        let row = merged(row, json!({ "email": format!("{n}@example.com") }));
        let report = mover.import(row.to_string()).await.ok();
        assert_eq!(
            report["problems"].to_string().contains("role or group was left out"),
            n == 4,
            "{report}"
        );
        let user = mover.app.get("/v1/users").await.ok()[0].clone();
        assert_eq!((&user["roles"], &user["app_metadata"]), (&roles, &app_metadata), "{row}");
    }
    assert_eq!(mover.app.get("/v1/roles/Power-User").await.ok()["delegated"], false);
}
