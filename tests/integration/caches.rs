//! What a node keeps in memory must never outlast the truth.

use crate::{
    oauth::party::Party,
    support::{world::Options, *},
};

#[tokio::test]
async fn another_node_sees_every_kind_of_change_to_an_application_within_a_second() {
    let app = App::new().await;
    let (owner, user) = (app.world.operator("owner@example.com").await, app.user().await);
    let far = app.on(&app.world.another_node(Options::default()).await);
    let a_second_later = || app.pass(TimeDelta::seconds(1));
    let deliveries_after_a_login = async || {
        a_second_later();
        far.second_session(&user).await;
        app.world.database.count("webhook_deliveries").await
    };

    assert_eq!(deliveries_after_a_login().await, 0);
    let webhook = json!({ "url": "http://127.0.0.1:9/", "events": ["user.login"] });
    let webhook = text(&app.post("/v1/webhooks", webhook).await.expect(201)["data"]["id"]);
    let webhook = format!("/v1/webhooks/{webhook}");
    assert_eq!(deliveries_after_a_login().await, 1);
    app.patch(&webhook, json!({ "enabled": false })).await.ok();
    assert_eq!(deliveries_after_a_login().await, 1);
    app.patch(&webhook, json!({ "enabled": true })).await.ok();
    assert_eq!(deliveries_after_a_login().await, 2);
    app.delete(&webhook).await.ok();
    assert_eq!(deliveries_after_a_login().await, 0);

    let published = async || {
        a_second_later();
        column(&far.get("/apps/acme/.well-known/jwks.json").await.expect(200)["keys"], "kid").len()
    };
    owner.post(&format!("{}/rotate-signing-key", app.path()), Value::Null).await.ok();
    assert_eq!(published().await, 3);
    far.me(&user).await.ok();
    app.world.database.execute("DELETE FROM signing_keys WHERE expires_at IS NOT NULL").await;
    assert_eq!(published().await, 2);
    far.me(&user).await.fails(401, "invalid_token");

    owner.post(&format!("{}/rotate-secret", app.path()), json!({ "grace_seconds": 0 })).await.ok();
    a_second_later();
    far.get("/v1/auth/application").await.fails(401, "unauthorized");

    assert_eq!(published().await, 2);
    owner.delete(&app.path()).await.ok();
    a_second_later();
    far.get("/apps/acme/.well-known/jwks.json").await.fails(404, "not_found");
}

#[tokio::test]
async fn a_signature_that_passed_once_vouches_for_nothing_else() {
    let app = App::new().await;
    let neighbour = app.world.app("Neighbour", json!({})).await;
    let (user, victim) = (app.user().await, app.register("victim@example.com").await);
    app.me(&user).await.ok();
    app.me(&victim).await.ok();

    let (own_claims, own_signature) = user.access_token.rsplit_once('.').unwrap();
    let (other_claims, other_signature) = victim.access_token.rsplit_once('.').unwrap();
    let forgeries = [
        format!("{other_claims}.{own_signature}"),
        format!("{own_claims}.{other_signature}"),
        format!("{own_claims}."),
        format!("{own_claims}.{own_signature}.{own_signature}"),
    ];
    // Twice, since a refusal must not be remembered as a pass.
    for token in [&forgeries, &forgeries].into_iter().flatten() {
        app.signed_in(token).get("/v1/auth/users/me").await.fails(401, "invalid_token");
    }
    neighbour.me(&user).await.fails(401, "invalid_token");
    app.update_user(&user, json!({ "status": "disabled" })).await.ok();
    app.me(&user).await.fails(401, "invalid_token");
}

#[tokio::test]
async fn an_application_that_a_restored_backup_lacks_is_forgotten() {
    let world = World::new().await;
    let row = "instance_values WHERE name = 'applications_version'";
    let backed_up = world.database.texts(&format!("SELECT value FROM {row}")).await.remove(0);
    let lost = world.app("Lost", json!({})).await;
    lost.get("/v1/auth/application").await.ok();
    let restore = format!(
        "DELETE FROM {row}; INSERT INTO instance_values VALUES ('applications_version', '{backed_up}')"
    );
    world.database.execute("DELETE FROM applications WHERE slug = 'lost'").await;
    world.database.execute(&restore).await;
    lost.pass(TimeDelta::seconds(1));
    lost.get("/v1/auth/application").await.fails(401, "unauthorized");
}

#[tokio::test]
async fn a_change_to_one_application_makes_a_node_load_no_other() {
    let app = App::new().await;
    let neighbour = app.world.app("Neighbour", json!({})).await;
    let far = app.world.another_node(Options::default()).await;
    let name_of = async |app: &App| {
        app.pass(TimeDelta::seconds(1));
        text(&app.on(&far).get("/v1/auth/application").await.ok()["name"])
    };
    assert_eq!([name_of(&app).await, name_of(&neighbour).await], ["Acme", "Neighbour"]);

    // A change that leaves no trace in its version shows only if the application is loaded again.
    let database = &app.world.database;
    let own_row = "application_id = (SELECT id FROM applications WHERE slug = 'neighbour')";
    let version = format!("SELECT version FROM application_versions WHERE {own_row}");
    let version = database.texts(&version).await.remove(0);
    database.execute("UPDATE applications SET name = 'Renamed'").await;
    database
        .execute(&format!("UPDATE application_versions SET version = '{version}' WHERE {own_row}"))
        .await;
    assert_eq!([name_of(&app).await, name_of(&neighbour).await], ["Renamed", "Neighbour"]);

    neighbour.post("/v1/roles", json!({ "name": "editor" })).await.created();
    assert_eq!(name_of(&neighbour).await, "Renamed");
}

#[tokio::test]
async fn a_clients_token_that_passed_once_vouches_for_nothing_else() {
    let party = Party::new().await;
    let (tokens, others) = (party.tokens(&[]).await, party.tokens(&[]).await);
    let (token, other) = (text(&tokens["access_token"]), text(&others["access_token"]));
    for good in [&token, &other] {
        assert_eq!(party.introspect(&json!(good)).await["active"], true);
    }
    let forgery =
        format!("{}.{}", other.rsplit_once('.').unwrap().0, token.rsplit_once('.').unwrap().1);
    for _ in 0..2 {
        assert_eq!(party.introspect(&json!(forgery)).await["active"], false);
    }
    party.signed_in(&token).get("/v1/auth/users/me").await.fails(401, "invalid_token");
    party.call("revocation_endpoint", &[("token", &token)]).await.expect(200);
    assert_eq!(party.introspect(&json!(token)).await["active"], false);
}
