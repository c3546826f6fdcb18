//! Registering, naming, changing and deleting accounts.

use crate::support::{flows::NEW_PASSWORD, *};

#[tokio::test]
async fn registering_signs_the_user_in() {
    let app = App::new().await;
    let body = json!({ "email": "user@example.com", "username": "Sam", "password": PASSWORD, "name": " A <b> ", "metadata": { "z": 0.1, "a": [1] } });
    let reply = app.post("/v1/auth/users/register", body).await;
    let data = reply.created();
    let time = "2026-01-15T10:00:00.000Z";
    let expected = json!({
        "id": data["user"]["id"], "email": "user@example.com", "email_verified": false, "username": "Sam",
        "given_name": null, "family_name": null, "locale": null,
        "name": "A <b>", "avatar_url": null, "mfa_enabled": false, "mfa_exempt": false, "must_change_password": false,
        "status": "active", "metadata": { "z": 0.1, "a": [1] }, "external_id": null, "roles": [], "app_metadata": {},
        "phone_number": null, "phone_verified": false, "is_anonymous": false,
        "last_login_at": time, "created_at": time, "updated_at": time,
    });
    assert_eq!(data["user"], expected);
    assert_eq!(
        (&data["tokens"]["expires_in"], &data["tokens"]["token_type"]),
        (&json!(3600), &json!("Bearer"))
    );
    assert!(text(&data["tokens"]["refresh_token"]).starts_with("zrt_"));
    assert_eq!(app.me(&Account::default().with_tokens(&data)).await.ok()["user"], expected);
    assert_eq!(reply.header("x-request-id"), reply.body["meta"]["request_id"].as_str());
    assert_eq!(reply.header("cache-control"), Some("no-store"));
}

#[tokio::test]
async fn one_address_is_one_account_however_it_is_typed() {
    let app = App::new().await;
    let user = app.register("José+x@Bücher.example").await;
    let spellings = [
        "josé+x@bücher.example",
        "  JOSÉ+X@BÜCHER.EXAMPLE\n",
        "jose\u{301}+x@bu\u{308}cher.example",
        "josé+x@xn--bcher-kva.example",
        "josé+x@bücher.example.",
        "ｊｏｓé+x＠bücher.example",
        "\u{200b}josé+x@bücher.example\u{feff}",
    ];
    for spelling in spellings {
        app.try_register(spelling, PASSWORD).await.fails(409, "email_taken");
        let found = app.login(spelling, PASSWORD).await.ok()["user"].clone();
        assert_eq!(
            (text(&found["id"]), text(&found["email"])),
            (user.id.clone(), "josé+x@bücher.example".into())
        );
    }
    app.register("josé@bücher.example").await;
}

#[tokio::test]
async fn what_is_not_an_address_is_refused() {
    let app = App::new().await;
    let too_long = format!("a@{}.com", "b".repeat(300));
    let cases = [
        "",
        "user",
        "@example.com",
        "a@",
        "a@b@c.com",
        "a b@c.com",
        "a@c..com",
        "\"a\"@c.com",
        "A <a@c.com>",
        "a@c.com\r\nBcc: b@c.com",
        "a@c.com,b@c.com",
        "a@[127.0.0.1]",
        &too_long,
    ];
    for email in cases {
        assert_eq!(
            app.try_register(email, PASSWORD).await.refuses_field("email"),
            "email is not a valid email address"
        );
    }
    app.post("/v1/auth/users/register", json!({ "password": PASSWORD }))
        .await
        .refuses_field("email");
}

#[tokio::test]
async fn a_username_can_stand_in_for_the_address() {
    let app = App::new().await;
    let with = |route: &'static str, username: &str| {
        app.post(route, json!({ "username": username, "password": PASSWORD }))
    };
    assert_eq!(
        with("/v1/auth/users/register", "Søren").await.created()["user"]["email"],
        Value::Null
    );
    with("/v1/auth/users/register", "SØREN").await.fails(409, "username_taken");
    with("/v1/auth/users/register", "a\nb").await.refuses_field("username");
    with("/v1/auth/users/register", " ").await.refuses_field("username");
    assert_eq!(with("/v1/auth/users/login", " søren ").await.ok()["user"]["username"], "Søren");
}

#[tokio::test]
async fn settings_can_close_registration_and_password_login() {
    let app = App::with(json!({ "registration_enabled": false })).await;
    let refusal = app.try_register("user@example.com", PASSWORD).await.fails(403, "forbidden");
    assert!(text(&refusal["message"]).contains("registration_enabled"));
    app.post("/v1/users", json!({ "email": "user@example.com", "password": PASSWORD }))
        .await
        .created();
    app.login("user@example.com", PASSWORD).await.ok();

    app.reconfigure(json!({ "password_login_enabled": false })).await;
    app.login("user@example.com", PASSWORD).await.fails(403, "forbidden");
    app.try_register("other@example.com", PASSWORD).await.fails(403, "forbidden");
}

#[tokio::test]
async fn users_change_their_profile_and_nothing_else() {
    let app = App::new().await;
    let browser = app.signed_in(&app.user().await.access_token);
    let patch = |body| browser.patch("/v1/auth/users/me", body);
    patch(
        json!({ "name": "A", "avatar_url": "https://example.com/a.png", "metadata": { "a": 1 } }),
    )
    .await
    .ok();
    let user = patch(json!({ "avatar_url": null, "username": "sam" })).await.ok()["user"].clone();
    assert_eq!(
        [&user["name"], &user["avatar_url"], &user["username"], &user["metadata"]],
        [&json!("A"), &Value::Null, &json!("sam"), &json!({ "a": 1 })]
    );

    let deep = (0..16).fold(json!({}), |inner, _| json!({ "a": inner }));
    let refused = [
        ("email_verified", json!(true)),
        ("email", json!("other@example.com")),
        ("mfa_exempt", json!(true)),
        ("avatar_url", json!("javascript:alert(1)")),
        ("name", json!("x".repeat(257))),
        ("metadata", json!({ "a": "x".repeat(16 * 1024) })),
        ("metadata", deep),
    ];
    for (field, value) in refused {
        patch(json!({ field: value })).await.refuses_field(field);
    }
    app.post("/v1/users", json!({ "username": "taken" })).await.created();
    patch(json!({ "name": "B", "username": "Taken" })).await.fails(409, "username_taken");
    assert_eq!(browser.get("/v1/auth/users/me").await.ok()["user"], user);
}

#[tokio::test]
async fn deleting_an_account_needs_a_recent_authentication_and_leaves_nothing() {
    let app = App::new().await;
    let user = app.totp_user().await;
    app.remember_device(&user).await;
    app.pass(TimeDelta::minutes(10));
    let delete = async |account: &Account| {
        app.signed_in(&account.access_token).delete("/v1/auth/users/me").await
    };
    delete(&user).await.fails(403, "step_up_required");
    let refreshed = user.with_tokens(&app.refresh(&user).await.ok());
    delete(&refreshed).await.fails(403, "step_up_required");

    let backend = app.bearing(&refreshed.access_token);
    backend.mfa("step-up", json!({ "password": PASSWORD })).await.fails(403, "forbidden");
    let fresh = user
        .with_tokens(&backend.mfa("step-up", json!({ "totp_code": app.code(&user) })).await.ok());
    delete(&refreshed).await.fails(403, "step_up_required");
    delete(&fresh).await.ok();

    app.me(&fresh).await.fails(401, "invalid_token");
    for table in ["users", "sessions", "totp_secrets", "backup_codes", "devices", "tickets"] {
        assert_eq!(app.world.database.count(table).await, 0, "{table}");
    }
    assert_ne!(app.user().await.id, user.id);
}

#[tokio::test]
async fn a_user_without_a_factor_steps_up_with_the_password() {
    let app = App::new().await;
    let user = app.user().await;
    app.pass(TimeDelta::minutes(11));
    let backend = app.bearing(&user.access_token);
    backend.mfa("step-up", json!({})).await.refuses_field("password");
    backend
        .mfa("step-up", json!({ "password": NEW_PASSWORD }))
        .await
        .fails(401, "invalid_credentials");
    let fresh =
        user.with_tokens(&backend.mfa("step-up", json!({ "password": PASSWORD })).await.ok());
    app.refresh(&user).await.fails(401, "invalid_token");
    let (before, after) =
        (independent::claims(&user.access_token), independent::claims(&fresh.access_token));
    assert_eq!(
        (&after["sid"], &after["auth_time"]),
        (&before["sid"], &json!(app.world.clock.now().seconds()))
    );
}

#[tokio::test]
async fn disabling_a_user_ends_everything_at_once() {
    let app = App::with(json!({ "magic_link_enabled": true })).await;
    let user = app.totp_user().await;
    let (challenge, reset, link) = (
        app.challenge(&user).await,
        app.reset_token(&user.email).await,
        app.magic_token(&user.email).await,
    );
    assert_eq!(
        app.update_user(&user, json!({ "status": "disabled" })).await.ok()["user"]["status"],
        "disabled"
    );

    app.login(&user.email, PASSWORD).await.fails(403, "user_disabled");
    app.login(&user.email, NEW_PASSWORD).await.fails(401, "invalid_credentials");
    for route in ["/v1/auth/forgot-password", "/v1/auth/magic-link/send"] {
        app.post(route, json!({ "email": user.email })).await.ok();
    }
    assert!(app.world.mail().await.is_empty());

    for status in ["disabled", "active"] {
        app.update_user(&user, json!({ "status": status })).await.ok();
        app.me(&user).await.fails(401, "invalid_token");
        app.refresh(&user).await.fails(401, "invalid_token");
        app.verify(&challenge, &app.next_code(&user)).await.fails(401, "invalid_challenge");
        app.reset_password(&reset, NEW_PASSWORD).await.fails(401, "invalid_token");
        app.follow_magic_link(&link).await.fails(401, "invalid_token");
    }
    app.challenge(&user).await;
}

#[tokio::test]
async fn a_required_password_change_comes_after_every_factor() {
    let app = App::new().await;
    let user = app.totp_user().await;
    app.update_user(&user, json!({ "must_change_password": true })).await.ok();
    let error = app
        .verify(&app.challenge(&user).await, &app.next_code(&user))
        .await
        .fails(403, "password_change_required");
    app.reset_password(&text(&error["details"]["reset_token"]), NEW_PASSWORD).await.ok();

    let challenge =
        text(&app.login(&user.email, NEW_PASSWORD).await.ok()["mfa_challenge"]["token"]);
    let signed_in = app.verify(&challenge, &app.next_code(&user)).await.ok();
    assert_eq!(signed_in["user"]["must_change_password"], false);
}

#[tokio::test]
async fn a_reset_token_that_was_never_mailed_verifies_no_address() {
    let app = App::new().await;
    let body =
        json!({ "email": "user@example.com", "password": PASSWORD, "must_change_password": true });
    app.post("/v1/users", body).await.created();
    let error =
        app.login("user@example.com", PASSWORD).await.fails(403, "password_change_required");
    app.reset_password(&text(&error["details"]["reset_token"]), NEW_PASSWORD).await.ok();
    assert_eq!(
        app.login("user@example.com", NEW_PASSWORD).await.ok()["user"]["email_verified"],
        false
    );
}

#[tokio::test]
async fn a_backend_resets_mfa_for_a_user_who_lost_it() {
    let app = App::new().await;
    let user = app.totp_user().await;
    app.add_email_codes(&user).await;
    let status = app.delete(&format!("/v1/users/{}/mfa", user.id)).await.ok();
    assert_eq!(
        (&status["status"], &status["remaining_backup_codes"]),
        (&json!("not_enrolled"), &json!(0))
    );
    app.me(&user).await.fails(401, "invalid_token");
    app.world.letter("were reset").await;
    app.second_session(&user).await;
}
