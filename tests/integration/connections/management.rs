//! Setting connections up, by API and in the dashboard.

use super::provider::*;
use crate::support::{world::Options, *};

#[tokio::test]
async fn a_connection_is_made_changed_and_deleted_and_its_secret_is_never_shown() {
    let corp = Connected::trusted(json!({})).await;
    let user = corp.account(person("1", EMAIL)).await;
    let read = corp.get(&corp.path).await.ok();
    let expected = json!({ "name": "corp", "provider": "oidc", "callback_url": "https://auth.example.com/apps/acme/callback/corp", "has_secret": true, "enabled": true, "url": null });
    assert_eq!(merged(read.clone(), expected), read);
    assert_eq!(corp.get("/v1/connections").await.ok(), json!([read]));

    let other_node = Connected {
        app: corp.on(&corp.world.another_node(Options::default()).await),
        ..corp.clone()
    };
    other_node.start().await;
    let changes =
        json!({ "enabled": false, "client_secret": " rotated-secret\n", "display_name": null });
    assert_eq!(corp.patch(&corp.path, changes).await.ok()["display_name"], "OpenID Connect");
    corp.try_to_start().await.fails(404, "not_found");
    corp.pass(TimeDelta::seconds(1));
    other_node.try_to_start().await.fails(404, "not_found");

    let events = corp.get("/v1/events?type=connection.updated").await;
    assert_eq!(
        events.ok()[0]["details"]["fields"],
        json!(["display_name", "enabled", "client_secret"])
    );
    let stolen = String::from_utf8_lossy(&corp.world.database.stolen_copy().await).into_owned();
    for shown in [&stolen, &events.text, &corp.get(&corp.path).await.text] {
        assert!(!shown.contains(SECRET) && !shown.contains("rotated-secret"));
    }

    corp.delete(&corp.path).await.ok();
    corp.get(&corp.path).await.fails(404, "not_found");
    assert_eq!(corp.identities(&user).await, json!([]));
    corp.me(&user).await.ok();
}

#[tokio::test]
async fn what_cannot_work_is_refused_by_its_field() {
    let corp = Connected::trusted(json!({})).await;
    let own = &corp.provider.url;
    let web = |kind, more| {
        merged(json!({ "provider": kind, "client_id": "a", "client_secret": "b" }), more)
    };
    let ldap = |more| {
        merged(
            json!({ "provider": "ldap", "url": own.replace("http", "ldap"), "base_dn": "dc=example" }),
            more,
        )
    };
    let cases = [
        (web("myspace", json!({})), "provider"),
        (web("google", json!({ "name": "corp" })), "name"),
        (web("google", json!({ "name": "a/b" })), "name"),
        (web("google", json!({ "name": "providers" })), "name"),
        (web("google", json!({ "client_id": " " })), "client_id"),
        (web("google", json!({ "client_secret": null })), "client_secret"),
        (web("google", json!({ "client_secret": " " })), "client_secret"),
        (web("google", json!({ "bind_password": "x" })), "bind_password"),
        (web("google", json!({ "base_dn": "dc=example" })), "base_dn"),
        (web("google", json!({ "scopes": ["email"] })), "scopes"),
        (web("google", json!({ "token_url": "http://id.example.com/token" })), "token_url"),
        (web("google", json!({ "authorization_url": "javascript:x" })), "authorization_url"),
        (web("google", json!({ "secret": "x" })), "secret"),
        (web("github", json!({ "audiences": ["x"] })), "audiences"),
        (web("microsoft", json!({ "tenants": ["example.com"] })), "tenants"),
        (web("oidc", json!({})), "issuer"),
        (web("apple", json!({ "client_secret": null, "private_key": "x" })), "key_id"),
        (
            web("apple", json!({ "client_secret": null, "key_id": "K", "private_key": "x" })),
            "team_id",
        ),
        (
            web(
                "apple",
                json!({ "client_secret": null, "team_id": "T", "key_id": "K", "private_key": "x" }),
            ),
            "private_key",
        ),
        (ldap(json!({ "url": "ldap://ldap.example.com" })), "url"),
        (ldap(json!({ "url": "ldapi://%2Frun%2Fslapd" })), "url"),
        (ldap(json!({ "url": "ldaps://ldap.example.com/dc=example" })), "url"),
        (ldap(json!({ "base_dn": null })), "base_dn"),
        (ldap(json!({ "bind_dn": "cn=a" })), "bind_password"),
        (ldap(json!({ "bind_dn": "cn=a", "bind_password": "" })), "bind_password"),
        (ldap(json!({ "bind_password": "x" })), "bind_dn"),
        (ldap(json!({ "user_filter": "(uid=admin)" })), "user_filter"),
        (ldap(json!({ "user_filter": "(uid={login}" })), "user_filter"),
        (
            ldap(
                json!({ "user_filter": format!("{}(a={{login}}){}", "(!".repeat(600), ")".repeat(600)) }),
            ),
            "user_filter",
        ),
        (ldap(json!({ "ca_certificate": "x" })), "ca_certificate"),
    ];
    for (body, field) in cases {
        corp.post("/v1/connections", body).await.refuses_field(field);
    }

    for number in 1..50 {
        corp.post("/v1/connections", web("google", json!({ "name": number.to_string() })))
            .await
            .created();
    }
    corp.post("/v1/connections", web("google", json!({})))
        .await
        .is_forbidden("too_many_connections");
}

#[tokio::test]
async fn a_secret_goes_nowhere_new_and_subjects_keep_their_issuer() {
    let corp = Connected::trusted(json!({})).await;
    let elsewhere = format!("{}/elsewhere", corp.provider.url);
    for field in ["issuer", "token_url"] {
        corp.patch(&corp.path, json!({ field: elsewhere })).await.refuses_field("client_secret");
    }
    corp.account(person("1", EMAIL)).await;
    corp.patch(&corp.path, json!({ "issuer": elsewhere, "client_secret": "new" }))
        .await
        .refuses_field("issuer");
    corp.patch(&corp.path, json!({ "token_url": elsewhere, "client_secret": "new" })).await.ok();

    let url = corp.provider.url.replace("http", "ldap");
    let body = json!({ "provider": "ldap", "url": url, "base_dn": "dc=a", "bind_dn": "cn=a", "bind_password": "b" });
    let path = format!(
        "/v1/connections/{}",
        text(&corp.post("/v1/connections", body).await.created()["id"])
    );
    corp.patch(&path, json!({ "url": url.replace("ldap", "ldaps") }))
        .await
        .refuses_field("bind_password");
    assert_eq!(corp.patch(&path, json!({ "bind_dn": null })).await.ok()["has_secret"], false);
}

#[tokio::test]
async fn another_application_reaches_no_connection_and_neither_do_the_operators_routes() {
    let corp = Connected::trusted(json!({})).await;
    let other = corp.world.app("Other", json!({})).await;
    let owner = corp.world.operator("owner@example.com").await;
    let of_instance = corp.path.replace("/v1", "/v1/instance");
    for (client, path) in [(&other.client, &corp.path), (&owner, &of_instance)] {
        assert_eq!(client.get(path.rsplit_once('/').unwrap().0).await.ok(), json!([]));
        client.get(path).await.fails(404, "not_found");
        client.patch(path, json!({ "enabled": false })).await.fails(404, "not_found");
        client.post(&format!("{path}/test"), json!({})).await.fails(404, "not_found");
        client.delete(path).await.fails(404, "not_found");
    }
    assert_eq!(other.get("/v1/auth/oauth/providers").await.ok()["providers"], json!([]));
    let page =
        format!("/dashboard/apps/other/connections/{}", corp.path.rsplit('/').next().unwrap());
    corp.world.dashboard("owner@example.com").await.browser.get(&page).await.expect(404);
}

#[tokio::test]
async fn a_test_shows_what_came_back_and_signs_nobody_in_even_while_all_is_off() {
    let corp = App::new().await.connect("oidc", json!({ "enabled": false })).await;
    let test = async || corp.post(&format!("{}/test", corp.path), Value::Null).await.ok();
    let report = test().await;
    assert!(
        report["success"] == true && report["findings"].to_string().contains("/keys: 1"),
        "{report}"
    );
    let away = corp.world.browser().open("/apps/acme/sign-in").await;
    let answer = corp.provider.approve(
        &text(&report["authorization_url"]),
        merged(person("1", EMAIL), json!({ "groups": ["<b>"] })),
    );
    corp.finish(answer.clone()).await.fails(401, "invalid_challenge");
    let back =
        format!("callback/corp?code={}&state={}", text(&answer["code"]), text(&answer["state"]));
    let shown = away.open(&back).await;
    shown.says("Corp works").says(r#""email_verified": false"#).says(r#""<b>""#);
    shown.says("needs the setting trust_email");
    assert!(shown.reply.cookies().is_empty());
    assert_eq!(corp.world.database.count("users").await, 0);
    shown.reload().await.says("no longer works");

    corp.provider.replace("/keys", 503, "");
    let report = test().await;
    assert_eq!(
        (&report["success"], &report["failure"]),
        (&json!(false), &json!("its keys: it answered with HTTP 503"))
    );
}

#[tokio::test]
async fn the_dashboard_adds_tests_changes_and_deletes_and_shows_a_users_identities() {
    let app = App::with(settings(json!({}))).await;
    let provider = Provider::start(&app.world).await;
    app.world.operator("owner@example.com").await;
    let list = app
        .world
        .sign_in_operator("owner@example.com")
        .await
        .open("/dashboard/apps/acme/connections")
        .await;
    let form = list.follow("OpenID Connect").await;
    form.says("https://auth.example.com/apps/acme/callback/");
    let typed = [
        ("name", "Corp"),
        ("client_id", CLIENT_ID),
        ("client_secret", SECRET),
        ("enabled", "on"),
        ("always_register", ""),
    ];
    let refused =
        form.press("Add connection", &[&typed[..], &[("issuer", "id.example.com")]].concat()).await;
    assert!(!refused.says("The issuer must be an https URL").reply.text.contains("with+signs"));
    let page =
        form.press("Add connection", &[&typed[..], &[("issuer", &*provider.url)]].concat()).await;
    assert!(!page.says("/apps/acme/callback/corp").reply.text.contains("with+signs"));
    page.press("Test", &[]).await.says("Sign in there to see what comes back");

    let corp = Connected { app: app.clone(), provider, name: "corp".into(), path: String::new() };
    let user = corp.account(person("subject-1", EMAIL)).await;
    page.press("Save", &[("display_name", "<i>Corp"), ("always_register", "")])
        .await
        .says("<i>Corp")
        .says("1 linked user");
    corp.account(person("subject-1", EMAIL)).await;
    let of_user = page.open(&format!("../users/{}", user.id)).await;
    assert!(
        !of_user
            .says("subject-1")
            .press("Unlink", &[])
            .await
            .says("Removed")
            .text()
            .contains("Account there")
    );
    page.press("Delete", &[]).await.says("No connections yet");
}

#[tokio::test]
async fn where_admins_are_not_trusted_only_an_owner_has_passwords_sent_to_a_directory() {
    let world = World::with(Options { allow_private_targets: false, ..Options::default() }).await;
    let app = world.app("Acme", settings(json!({}))).await;
    let owner = world.operator("owner@example.com").await;
    let admin = app.member(&owner, "admin@example.com", "admin").await;
    let body =
        json!({ "provider": "ldap", "url": "ldaps://ldap.invalid", "base_dn": "dc=example" });
    let (on, off) = (json!({ "enabled": true }), json!({ "enabled": false }));
    let elsewhere = json!({ "url": "ldaps://other.invalid" });

    app.post("/v1/connections", body.clone()).await.is_forbidden("directory_needs_owner");
    let made = app.post("/v1/connections", merged(body, off.clone())).await.created();
    let path = &format!("/v1/connections/{}", text(&made["id"]));
    app.through(&admin).patch(path, on.clone()).await.is_forbidden("directory_needs_owner");
    app.through(&owner).patch(path, on.clone()).await.ok();

    app.patch(path, merged(on.clone(), json!({ "base_dn": "dc=other" }))).await.ok();
    app.patch(path, elsewhere.clone()).await.is_forbidden("directory_needs_owner");
    app.patch(path, merged(elsewhere, off)).await.ok();
    app.patch(path, on).await.is_forbidden("directory_needs_owner");
}
