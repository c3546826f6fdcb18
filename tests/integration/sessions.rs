//! Tokens, refresh and ending sessions.

use data_encoding::BASE64URL_NOPAD;

use crate::support::{world::Options, *};

async fn introspect(app: &App, token: &str) -> Value {
    app.post("/v1/auth/sessions/introspect", json!({ "token": token })).await.ok()
}

#[tokio::test]
async fn a_token_verifies_with_the_jwks_alone() {
    let app = App::new().await;
    let user = app.user().await;
    let jwks = app.world.anonymous().get("/apps/acme/.well-known/jwks.json").await.expect(200);
    let mut claims = independent::verify_jwt(&user.access_token, &jwks).unwrap();
    let now = app.world.clock.now().seconds();
    let expected = json!({
        "iss": "https://auth.example.com/apps/acme", "aud": app.id, "sub": user.id, "sid": claims["sid"],
        "jti": claims["jti"], "iat": now, "exp": now + 3600, "amr": ["pwd"], "auth_time": now,
    });
    assert_eq!(claims, expected);
    claims["active"] = json!(true);
    assert_eq!(introspect(&app, &user.access_token).await, claims);

    let about = app.get("/v1/auth/application").await.ok();
    assert_eq!(
        (&about["id"], &about["name"], &about["issuer"]),
        (&json!(app.id), &json!("Acme"), &expected["iss"])
    );
    assert_eq!(about["settings"]["session_duration_minutes"], 60);
    for slug in ["nothing", "a%00b"] {
        app.get(&format!("/apps/{slug}/.well-known/jwks.json")).await.fails(404, "not_found");
    }
}

#[tokio::test]
async fn altered_tokens_are_refused() {
    let app = App::new().await;
    let (user, victim) = (app.user().await, app.register("victim@example.com").await);
    let parts: Vec<_> = user.access_token.split('.').collect();
    let header = |algorithm: &str| {
        let mut header: Value = serde_json::from_slice(&independent::base64url(parts[0])).unwrap();
        header["alg"] = json!(algorithm);
        BASE64URL_NOPAD.encode(header.to_string().as_bytes())
    };
    let forgeries = [
        format!("{}.{}.{}", parts[0], victim.access_token.split('.').nth(1).unwrap(), parts[2]),
        format!("{}.{}.", header("none"), parts[1]),
        format!("{}.{}.{}", header("HS256"), parts[1], parts[2]),
        user.refresh_token.clone(),
        "..".to_owned(),
    ];
    for token in forgeries {
        app.signed_in(&token).get("/v1/auth/users/me").await.fails(401, "invalid_token");
        assert_eq!(introspect(&app, &token).await, json!({ "active": false }));
    }

    let bytes = independent::base64url(&user.refresh_token[4..]);
    for index in 0..bytes.len() {
        let mut altered = bytes.clone();
        altered[index] ^= 1;
        let refresh_token = format!("zrt_{}", BASE64URL_NOPAD.encode(&altered));
        app.refresh(&Account { refresh_token, ..user.clone() }).await.fails(401, "invalid_token");
    }
    app.refresh(&user).await.ok();
}

#[tokio::test]
async fn tokens_expire_and_refreshing_extends_the_session() {
    let app =
        App::with(json!({ "session_duration_minutes": 5, "refresh_token_duration_days": 2 })).await;
    let mut user = app.user().await;
    app.pass(TimeDelta::seconds(299));
    app.me(&user).await.ok();
    app.pass(TimeDelta::seconds(1));
    app.me(&user).await.fails(401, "token_expired");
    assert_eq!(introspect(&app, &user.access_token).await["active"], false);

    for _ in 0..2 {
        app.pass(TimeDelta::hours(47));
        user = user.with_tokens(&app.refresh(&user).await.ok());
        app.me(&user).await.ok();
    }
    app.pass(TimeDelta::hours(48));
    app.refresh(&user).await.fails(401, "token_expired");
}

#[tokio::test]
async fn reuse_within_ten_seconds_leaves_both_callers_signed_in() {
    let app = App::new().await;
    let user = app.user().await;
    let first_tab = user.with_tokens(&app.refresh(&user).await.ok());
    assert_ne!(first_tab.refresh_token, user.refresh_token);
    let first_tab = user.with_tokens(&app.refresh(&first_tab).await.ok());
    app.pass(TimeDelta::seconds(10));
    let second_tab = user.with_tokens(&app.refresh(&user).await.ok());
    app.pass(TimeDelta::minutes(5));
    for tab in [&first_tab, &second_tab] {
        app.me(tab).await.ok();
        app.refresh(tab).await.ok();
    }
}

#[tokio::test]
async fn later_reuse_ends_the_session_and_no_other() {
    let app = App::new().await;
    let stolen = app.user().await;
    let elsewhere = app.second_session(&stolen).await;
    let current = stolen.with_tokens(&app.refresh(&stolen).await.ok());
    app.pass(TimeDelta::milliseconds(10_001));
    // A recent rotation of a later token must not excuse the old one.
    let current = current.with_tokens(&app.refresh(&current).await.ok());
    app.refresh(&stolen).await.fails(401, "invalid_token");
    app.refresh(&current).await.fails(401, "invalid_token");
    app.me(&current).await.fails(401, "invalid_token");
    app.me(&elsewhere).await.ok();
    assert_eq!(app.world.events().await.last().unwrap(), "user.session_revoked");
}

#[tokio::test]
async fn a_sign_out_is_seen_at_once_on_every_node() {
    let app = App::new().await;
    let other_node = app.on(&app.world.another_node(Options::default()).await);
    let user = app.user().await;
    other_node.me(&user).await.ok();
    let revoke =
        |token: &str| app.post("/v1/auth/sessions/revoke", json!({ "refresh_token": token }));
    for _ in 0..2 {
        assert_eq!(revoke(&user.refresh_token).await.ok(), json!({ "success": true }));
    }
    other_node.me(&user).await.fails(401, "invalid_token");
    other_node.refresh(&user).await.fails(401, "invalid_token");
    assert_eq!(introspect(&other_node, &user.access_token).await["active"], false);
    revoke("zrt_nonsense").await.fails(401, "invalid_token");
}

#[tokio::test]
async fn users_list_and_end_their_own_sessions() {
    let app = App::new().await;
    let (first, stranger) = (app.user().await, app.register("other@example.com").await);
    let phone = app
        .with("x-end-user-ip", "203.0.113.7")
        .with("x-end-user-agent", "Phone")
        .second_session(&first)
        .await;
    let third = app.second_session(&first).await;
    let browser = app.signed_in(&first.access_token);
    let id = |account: &Account| text(&independent::claims(&account.access_token)["sid"]);

    let page = browser.get("/v1/auth/sessions?limit=2").await;
    assert_eq!(column(&page.ok(), "id"), [json!(id(&third)), json!(id(&phone))]);
    assert_eq!(column(&page.ok(), "ip_address"), [json!("127.0.0.1"), json!("203.0.113.7")]);
    assert_eq!(page.ok()[1]["user_agent"], "Phone");
    let last = browser
        .get(&format!(
            "/v1/auth/sessions?limit=2&cursor={}",
            text(&page.body["meta"]["next_cursor"])
        ))
        .await;
    assert_eq!(
        (column(&last.ok(), "current"), &last.body["meta"]["next_cursor"]),
        (vec![json!(true)], &Value::Null)
    );
    for (query, field) in
        [("limit=0", "limit"), ("limit=201", "limit"), ("limit=x", "limit"), ("cursor=x", "cursor")]
    {
        browser.get(&format!("/v1/auth/sessions?{query}")).await.refuses_field(field);
    }

    browser.delete(&format!("/v1/auth/sessions/{}", id(&stranger))).await.fails(404, "not_found");
    browser.delete(&format!("/v1/auth/sessions/{}", id(&phone))).await.ok();
    app.me(&phone).await.fails(401, "invalid_token");
    assert_eq!(browser.delete("/v1/auth/sessions").await.ok()["revoked"], 1);
    app.me(&third).await.fails(401, "invalid_token");
    app.me(&first).await.ok();
    app.me(&stranger).await.ok();
}

#[tokio::test]
async fn the_session_used_longest_ago_makes_room_for_the_201st() {
    let app = App::new().await;
    let first = app.user().await;
    let second = app.second_session(&first).await;
    app.pass(TimeDelta::seconds(1));
    app.refresh(&first).await.ok();
    for _ in 0..199 {
        app.second_session(&first).await;
    }
    assert_eq!(app.world.database.count("sessions").await, 200);
    app.me(&second).await.fails(401, "invalid_token");
    app.me(&first).await.ok();
}

#[tokio::test]
async fn the_sweep_removes_what_has_expired_and_nothing_else() {
    let app = App::new().await;
    let user = app.totp_user().await;
    app.remember_device(&user).await;
    app.challenge(&user).await;
    app.login("nobody@example.com", PASSWORD).await.fails(401, "invalid_credentials");
    assert_eq!(app.world.instance.sweep().await.unwrap(), 0);

    app.pass(TimeDelta::days(91));
    let recent = app.register("recent@example.com").await;
    app.world.instance.sweep().await.unwrap();
    for (table, left) in [
        ("sessions", 1),
        ("tickets", 1),
        ("throttles", 0),
        ("devices", 0),
        ("events", 2),
        ("users", 2),
    ] {
        assert_eq!(app.world.database.count(table).await, left, "{table}");
    }
    app.me(&recent).await.ok();
}

#[tokio::test]
async fn only_a_factor_renews_mfa_time() {
    let app = App::new().await;
    let mfa_time = |user: &Account| independent::claims(&user.access_token)["mfa_time"].as_i64();
    let step_up = async |user: &Account, proof: Value| {
        user.with_tokens(&app.on_behalf_of(user).mfa("step-up", proof).await.ok())
    };
    let mut user = app.user().await;
    assert_eq!(mfa_time(&user), None);
    app.add_totp(&mut user).await;
    let user = app.totp_session(&user).await;
    let signed_in_at = mfa_time(&user).unwrap();

    app.pass(TimeDelta::seconds(100));
    let user = user.with_tokens(&app.refresh(&user).await.ok());
    assert_eq!(mfa_time(&user), Some(signed_in_at));
    let user = step_up(&user, json!({ "totp_code": app.code(&user) })).await;
    assert_eq!(mfa_time(&user), Some(signed_in_at + 100));

    app.mfa("disable", json!({ "user_id": user.id, "totp_code": app.next_code(&user) })).await.ok();
    app.pass(TimeDelta::seconds(100));
    let user = step_up(&user, json!({ "password": PASSWORD })).await;
    assert_eq!(mfa_time(&user), Some(signed_in_at + 100));
}
