//! Managing applications, keys and users, and the audit log.

use crate::support::{world::Options, *};

async fn with_owner() -> (App, Client) {
    let app = App::new().await;
    let owner = app.world.operator("owner@example.com").await;
    (app, owner)
}

#[tokio::test]
async fn an_application_is_created_found_changed_and_deleted() {
    let (neighbour, owner) = with_owner().await;
    let world = &neighbour.world;
    let created = owner
        .post(
            "/v1/applications",
            json!({ "name": "Café 100%", "settings": { "magic_link_enabled": true } }),
        )
        .await
        .created();
    assert_eq!(created["slug"], "cafe-100");
    let (path, backend) = (
        format!("/v1/applications/{}", text(&created["id"])),
        world.anonymous().backend(&text(&created["public_key"]), &text(&created["secret_key"])),
    );
    let user = backend.user().await;
    assert!(!owner.get(&path).await.text.contains("za_sec_"));
    for (query, found) in [("CAF%C3%89", 1), ("cafe-", 1), ("%25", 1), ("_", 0), ("", 2)] {
        assert_eq!(
            owner.get(&format!("/v1/applications?q={query}")).await.ok().as_array().unwrap().len(),
            found,
            "{query}"
        );
    }

    owner
        .patch(&path, json!({ "name": "B", "settings": { "password_min_length": 3 } }))
        .await
        .refuses_field("password_min_length");
    owner.patch(&path, json!({ "mfa_policy": "required" })).await.refuses_field("mfa_policy");
    let other_node = backend.at(&world.another_node(Options::default()).await.url);
    other_node.me(&user).await.ok();
    let changed = owner
        .patch(&path, json!({ "name": "Bistro", "settings": { "mfa_policy": "required" } }))
        .await
        .ok();
    assert_eq!(
        [&changed["name"], &changed["slug"], &changed["settings"]["magic_link_enabled"]],
        [&json!("Bistro"), &json!("cafe-100"), &json!(true)]
    );
    backend.me(&user).await.fails(403, "mfa_setup_required");
    neighbour.pass(TimeDelta::seconds(1));
    other_node.me(&user).await.fails(403, "mfa_setup_required");

    let kept = neighbour.user().await;
    owner.delete(&path).await.ok();
    backend.me(&user).await.fails(401, "unauthorized");
    neighbour.me(&kept).await.ok();
    owner.get(&path).await.fails(404, "not_found");
    assert_eq!(column(&owner.get("/v1/applications").await.ok(), "id"), [json!(neighbour.id)]);
    world.instance.sweep().await.unwrap();
    assert!(world.app("Cafe 100", json!({})).await.slug.starts_with("cafe-100-"));
    assert_eq!(
        (world.database.count("users").await, world.database.count("applications").await),
        (2, 3)
    );
    assert_eq!(owner.get("/v1/instance/events").await.ok()[0]["details"]["slug"], "cafe-100");
}

#[tokio::test]
async fn a_deleted_demo_application_is_made_anew_before_any_sweep() {
    let (app, owner) = with_owner().await;
    let demo = async || app.world.instance.demo_application().await.unwrap().application.id;
    let first = demo().await;
    owner.delete(&format!("/v1/applications/{first}")).await.ok();
    assert_ne!(demo().await, first);
}

#[tokio::test]
async fn a_demo_from_before_hosted_pages_gets_them_unless_they_were_turned_off() {
    let (app, owner) = with_owner().await;
    let demo = async || app.world.instance.demo_application().await.unwrap().application;
    let path = format!("/v1/applications/{}", demo().await.id);
    let turn_off = json!({ "settings": { "hosted_pages_enabled": false } });
    owner.patch(&path, turn_off).await.ok();
    assert!(!demo().await.settings.hosted_pages_enabled);

    app.world.database.execute("UPDATE applications SET settings = '{}' WHERE slug = 'demo'").await;
    assert!(demo().await.settings.hosted_pages_enabled);
}

#[tokio::test]
async fn a_rotated_secret_works_for_its_grace_and_no_longer() {
    let (app, owner) = with_owner().await;
    let rotate = async |body| {
        let secret = text(
            &owner.post(&format!("{}/rotate-secret", app.path()), body).await.ok()["secret_key"],
        );
        app.with("x-application-secret", &secret)
    };
    let works = async |backend: &Client| backend.get("/v1/auth/application").await.status == 200;
    let second = rotate(json!({ "grace_seconds": 60 })).await;
    app.pass(TimeDelta::milliseconds(59_999));
    assert!(works(&app).await && works(&second).await);
    app.pass(TimeDelta::milliseconds(1));
    assert!(!works(&app).await);

    let (third, fourth) = (rotate(Value::Null).await, rotate(Value::Null).await);
    assert!(!works(&second).await && works(&third).await);
    let fifth = rotate(json!({ "grace_seconds": 0 })).await;
    assert!(!works(&third).await && !works(&fourth).await && works(&fifth).await);
}

#[tokio::test]
async fn a_rotated_signing_key_is_published_until_its_tokens_have_expired() {
    let (app, owner) = with_owner().await;
    let before = app.user().await;
    owner.patch(&app.path(), json!({ "settings": { "session_duration_minutes": 5 } })).await.ok();
    let jwks = async || app.get("/apps/acme/.well-known/jwks.json").await.expect(200);
    let fetched_before = jwks().await;
    let rotated = owner.post(&format!("{}/rotate-signing-key", app.path()), Value::Null).await.ok();

    app.pass(TimeDelta::minutes(59));
    app.me(&before).await.ok();
    assert!(independent::verify_jwt(&before.access_token, &jwks().await).is_some());
    let after = before.with_tokens(&app.refresh(&before).await.ok());
    app.pass(TimeDelta::minutes(2));
    let [in_use, _next] = column(&jwks().await["keys"], "kid").try_into().unwrap();
    assert_eq!(in_use, rotated["signing_key_id"]);
    assert!(independent::verify_jwt(&after.access_token, &fetched_before).is_some());
    assert!(independent::verify_jwt(&after.access_token, &jwks().await).is_some());
    app.me(&before).await.fails(401, "token_expired");
}

#[tokio::test]
async fn users_are_paged_and_searched() {
    let app = App::new().await;
    app.world.app("Other", json!({})).await.register("alex@example.com").await;
    let people = [
        json!({ "email": "alex@example.com", "name": "Zoë de Ängel" }),
        json!({ "email": "al_x@corp.example", "external_id": "Legacy-7" }),
        json!({ "username": "Alfa" }),
    ];
    let mut ids = Vec::new();
    for person in people {
        ids.push(app.post("/v1/users", person).await.created()["user"]["id"].clone());
    }
    let by_id = text(&ids[1]);
    let cases: [(&str, &[usize]); 10] = [
        ("", &[2, 1, 0]),
        ("AL", &[2, 1, 0]),
        ("al_", &[1]),
        ("%25", &[]),
        ("%C3%A4ngel", &[0]),
        ("zo%C3%AB+d", &[0]),
        ("@corp", &[1]),
        ("Legacy-7", &[1]),
        (&by_id, &[1]),
        ("'+OR+1=1", &[]),
    ];
    for (query, expected) in cases {
        let (mut found, mut cursor) = (Vec::new(), json!(""));
        while let Some(next) = cursor.as_str() {
            let page = app.get(&format!("/v1/users?limit=1&q={query}&cursor={next}")).await;
            found.extend(column(&page.ok(), "id"));
            cursor = page.body["meta"]["next_cursor"].clone();
        }
        assert_eq!(
            found,
            expected.iter().map(|index| ids[*index].clone()).collect::<Vec<_>>(),
            "{query}"
        );
    }
    app.get("/v1/users?q=%00").await.refuses_field("q");
}

#[tokio::test]
async fn the_audit_log_says_who_did_what_when_and_from_where() {
    let (app, owner) = with_owner().await;
    let user = app.totp_user().await;
    app.world.app("Other", json!({})).await.user().await;
    app.pass(TimeDelta::hours(1));
    for _ in 0..5 {
        app.acting_for("203.0.113.7").login(&user.email, "wrong").await;
    }
    let operator = app.through(&owner).with("user-agent", "Script");
    assert_eq!(
        operator.get(&format!("/v1/users/{}/mfa", user.id)).await.ok()["locked_until"],
        "2026-01-15T11:01:00.000Z"
    );
    app.pass(TimeDelta::hours(1));
    operator.delete(&format!("/v1/users/{}/mfa", user.id)).await.ok();
    operator.delete(&format!("/v1/users/{}", user.id)).await.ok();

    let events = async |query: &str| app.get(&format!("/v1/events?{query}")).await.ok();
    let reset = events("type=user.mfa_disabled").await[0].clone();
    let expected = json!({
        "id": reset["id"], "type": "user.mfa_disabled", "user_id": user.id, "actor": "operator:owner@example.com", "ip_address": "127.0.0.1",
        "user_agent": "Script", "details": { "reset": ["totp"] }, "created_at": "2026-01-15T12:00:00.000Z",
    });
    assert_eq!(reset, expected);
    let that_hour = events("since=2026-01-15T11:00:00Z&until=2026-01-15T12:00:00Z").await;
    assert_eq!(
        column(&that_hour, "type")[..2],
        [json!("user.locked_out"), json!("user.login_failed")]
    );
    assert_eq!(column(&that_hour, "ip_address"), vec![json!("203.0.113.7"); 6]);
    assert_eq!(
        events(&format!("user_id={}", user.id)).await.as_array().unwrap().len() + 1,
        events("").await.as_array().unwrap().len()
    );
    app.get("/v1/events?type=nonsense").await.refuses_field("type");
    app.get("/v1/events?since=yesterday").await.refuses_field("since");

    owner.patch(&app.path(), json!({ "settings": { "audit_retention_days": 1 } })).await.ok();
    app.pass(TimeDelta::hours(23) + TimeDelta::minutes(1));
    app.world.instance.sweep().await.unwrap();
    assert_eq!(events("until=2026-01-15T12:00:00Z").await, json!([]));
    assert_eq!(events("").await[0]["details"], json!({ "changes": { "audit_retention_days": 1 } }));
}

#[tokio::test]
async fn operator_tokens_are_named_and_revocable() {
    let (app, owner) = with_owner().await;
    let colleague = app.world.operator("colleague@example.com").await;
    let made = owner.post("/v1/operator/tokens", json!({ "name": "Deployment" })).await.created();
    let (script, path) = (
        owner.bearing(&text(&made["token"])),
        format!("/v1/operator/tokens/{}", text(&made["id"])),
    );
    assert_eq!(
        column(&script.get("/v1/operator/tokens").await.ok(), "name"),
        [json!("Deployment"), json!("Test")]
    );
    colleague.delete(&path).await.fails(404, "not_found");
    owner.delete(&path).await.ok();
    script.get("/v1/operator").await.fails(401, "unauthorized");
    assert_eq!(
        column(&owner.get("/v1/operators").await.ok(), "is_owner"),
        [json!(false), json!(true)]
    );
}
