//! Password reset, address verification and change, and magic links.

use crate::support::{flows::NEW_PASSWORD, *};

async fn with_magic_links() -> App {
    App::with(json!({ "magic_link_enabled": true })).await
}

async fn confirm(app: &App, token: &str) -> Reply {
    app.post("/v1/auth/verify-email/confirm", json!({ "token": token })).await
}

async fn change_email(app: &App, user: &Account, email: &str) -> Reply {
    app.signed_in(&user.access_token)
        .post("/v1/auth/users/me/email", json!({ "email": email }))
        .await
}

#[tokio::test]
async fn a_reset_sets_the_password_once_and_ends_everything_before_it() {
    let app = App::new().await;
    let user = app.register("user+tag@example.com").await;
    let (older, token) =
        (app.reset_token(&user.email).await, app.reset_token("USER+tag@example.com").await);
    let is_valid = async |token: &str| {
        app.post("/v1/auth/validate-reset-token", json!({ "token": token })).await.ok()["valid"]
            == true
    };
    assert!(is_valid(&token).await && is_valid(&older).await && !is_valid("zpr_x").await);

    app.reset_password(&token, "short").await.fails(400, "weak_password");
    assert_eq!(app.reset_password(&token, NEW_PASSWORD).await.ok(), json!({ "success": true }));
    for spent in [&token, &older] {
        app.reset_password(spent, PASSWORD).await.fails(401, "invalid_token");
    }
    app.me(&user).await.fails(401, "invalid_token");
    app.login(&user.email, PASSWORD).await.fails(401, "invalid_credentials");
    assert_eq!(app.login(&user.email, NEW_PASSWORD).await.ok()["user"]["email_verified"], true);
    assert_eq!(app.world.letter("password was changed").await.recipients, ["user+tag@example.com"]);
}

#[tokio::test]
async fn links_expire_and_serve_only_their_own_purpose() {
    let app = with_magic_links().await;
    let user = app.user().await;
    let (magic, reset, verification) = (
        app.magic_token(&user.email).await,
        app.reset_token(&user.email).await,
        app.verification_token(&user).await,
    );
    app.follow_magic_link(&reset).await.fails(401, "invalid_token");
    app.reset_password(&verification, NEW_PASSWORD).await.fails(401, "invalid_token");
    confirm(&app, &magic).await.fails(401, "invalid_token");

    let start = app.world.clock.now();
    let pages = [
        ("magic-link", magic, TimeDelta::minutes(15)),
        ("reset-password", reset, TimeDelta::hours(2)),
        ("verify-email", verification, TimeDelta::hours(24)),
    ];
    for (page, token, lifetime) in pages {
        let link = format!("/apps/acme/{page}?token={token}");
        app.pass(TimeDelta::milliseconds((start + lifetime).0 - app.world.clock.now().0 - 1));
        app.get(&link).await.expect(200);
        app.pass(TimeDelta::milliseconds(1));
        app.get(&link).await.expect(400);
    }
}

#[tokio::test]
async fn known_and_unknown_addresses_get_the_same_replies() {
    let app = App::with(json!({ "magic_link_enabled": true, "registration_enabled": false })).await;
    app.post("/v1/users", json!({ "email": "known@example.com" })).await.created();
    for route in ["/v1/auth/forgot-password", "/v1/auth/magic-link/send"] {
        let mut statuses = Vec::new();
        for _ in 0..6 {
            let known = app.post(route, json!({ "email": "known@example.com" })).await;
            assert_eq!(
                app.post(route, json!({ "email": "unknown@example.com" })).await.gist(),
                known.gist()
            );
            statuses.push(known.status);
        }
        assert_eq!(statuses, [200, 200, 200, 200, 200, 429]);
        let recipients: Vec<_> =
            app.world.mail().await.into_iter().flat_map(|letter| letter.recipients).collect();
        assert_eq!(recipients, ["known@example.com"; 5]);
    }
    app.pass(TimeDelta::minutes(15));
    app.reset_token("known@example.com").await;
}

#[tokio::test]
async fn links_come_from_configuration_and_never_from_the_request() {
    let allowed = "https://app.example.com/reset?from=mail";
    let app = App::with(json!({ "redirect_uris": [allowed, "acme://reset"] })).await;
    let user = app.user().await;
    let forged = app
        .with("host", "evil.example")
        .with("x-forwarded-host", "evil.example")
        .with("origin", "https://evil.example");
    let request = |redirect_url: Option<&str>| {
        forged.post(
            "/v1/auth/forgot-password",
            json!({ "email": user.email, "redirect_url": redirect_url }),
        )
    };

    let cases = [
        (None, "https://auth.example.com/apps/acme/reset-password?"),
        (Some(allowed), "https://app.example.com/reset?from=mail&"),
        (Some("acme://reset"), "acme://reset?"),
    ];
    for (redirect_url, start) in cases {
        request(redirect_url).await.ok();
        let letter = app.world.letter("Reset").await;
        assert_eq!(letter.link().as_str(), format!("{start}token={}", letter.token()));
        assert!(letter.html.contains(&letter.token()) && !letter.raw.contains("evil"));
    }
    for other in [
        "https://evil.example/reset?from=mail",
        "https://app.example.com/reset",
        "https://app.example.com/reset?from=mail&next=x",
        "https://app.example.com@evil.example/reset?from=mail",
        "",
    ] {
        request(Some(other)).await.refuses_field("redirect_url");
    }
}

#[tokio::test]
async fn no_mailed_link_skips_the_second_factor() {
    let app = with_magic_links().await;
    let user = app.totp_user().await;
    app.reset_password(&app.reset_token(&user.email).await, PASSWORD).await.ok();
    let (first_tab, second_tab) = (app.challenge(&user).await, app.challenge(&user).await);
    app.verify(&first_tab, &app.next_code(&user)).await.ok();
    app.verify(&second_tab, "").await.fails(401, "invalid_code");
    app.challenge(&user).await;

    let followed = app.follow_magic_link(&app.magic_token(&user.email).await).await.ok();
    assert_eq!((&followed["mfa_required"], &followed["tokens"]), (&json!(true), &Value::Null));
    let unverified = app.get(&format!("/v1/users/{}", user.id)).await.ok();
    assert_eq!(unverified["user"]["email_verified"], false, "the factor may be a squatter's");
    let signed_in =
        app.verify(&text(&followed["mfa_challenge"]["token"]), &app.next_code(&user)).await.ok();
    assert_eq!(signed_in["user"]["email_verified"], true);
}

#[tokio::test]
async fn a_mailed_code_is_no_second_factor_after_a_mailed_link() {
    let app = with_magic_links().await;
    let user = app.user().await;
    let backup_codes = texts(&app.add_email_codes(&user).await["backup_codes"]);
    let challenge =
        app.follow_magic_link(&app.magic_token(&user.email).await).await.ok()["mfa_challenge"]
            .clone();
    assert_eq!(challenge["methods"], json!(["backup_code"]));

    app.mfa("email/send", json!({ "challenge_token": challenge["token"] }))
        .await
        .fails(403, "forbidden");
    let code = app.mailed_code(json!({ "user_id": user.id })).await;
    app.mfa("email/verify", json!({ "challenge_token": challenge["token"], "code": code }))
        .await
        .fails(403, "forbidden");
    app.verify_backup(&text(&challenge["token"]), &backup_codes[0]).await.ok();
}

#[tokio::test]
async fn a_magic_link_creates_or_signs_in_a_user_once() {
    let app = with_magic_links().await;
    let token = app.magic_token("New+1@example.com").await;
    assert_eq!(app.world.database.count("users").await, 0);
    let first = app.follow_magic_link(&token).await.ok();
    assert_eq!(
        [&first["is_new_user"], &first["user"]["email_verified"], &first["user"]["email"]],
        [&json!(true), &json!(true), &json!("new+1@example.com")]
    );
    app.follow_magic_link(&token).await.fails(401, "invalid_token");

    let second = app.follow_magic_link(&app.magic_token("new+1@example.com").await).await.ok();
    assert_eq!(
        (&second["is_new_user"], &second["user"]["id"]),
        (&json!(false), &first["user"]["id"])
    );
    app.me(&Account::default().with_tokens(&first)).await.ok();

    let token = app.magic_token("new+1@example.com").await;
    app.reconfigure(json!({})).await;
    app.follow_magic_link(&token).await.fails(403, "forbidden");
    app.post("/v1/auth/magic-link/send", json!({ "email": "new+1@example.com" }))
        .await
        .fails(403, "forbidden");
}

#[tokio::test]
async fn the_owner_of_an_address_displaces_a_squatter() {
    let app = with_magic_links().await;
    let mut squatter = app.user().await;
    app.start_totp(&mut squatter).await;
    change_email(&app, &squatter, "squatter@example.com").await.ok();
    let escape = app.world.letter("new email address").await.token();

    let owner = app.follow_magic_link(&app.magic_token(&squatter.email).await).await.ok();
    app.me(&squatter.with_tokens(&owner)).await.ok();
    app.me(&squatter).await.fails(401, "invalid_token");
    app.refresh(&squatter).await.fails(401, "invalid_token");
    app.login(&squatter.email, PASSWORD).await.fails(401, "invalid_credentials");
    app.confirm_totp(&squatter, &app.code(&squatter)).await.fails(400, "mfa_not_enabled");
    confirm(&app, &escape).await.fails(401, "invalid_token");
    app.world.letter("password was removed").await;
}

#[tokio::test]
async fn a_verified_user_keeps_the_password_after_a_magic_link() {
    let app = with_magic_links().await;
    let user = app.user().await;
    let browser = app.signed_in(&user.access_token);
    browser.post("/v1/auth/verify-email/resend", json!({})).await.ok();
    let token = app.world.letter("Verify your").await.token();
    assert_eq!(confirm(&app, &token).await.ok()["user"]["email_verified"], true);
    confirm(&app, &token).await.fails(401, "invalid_token");
    browser.post("/v1/auth/verify-email/send", json!({})).await.fails(400, "already_verified");

    app.follow_magic_link(&app.magic_token(&user.email).await).await.ok();
    app.me(&user).await.ok();
    app.second_session(&user).await;
}

#[tokio::test]
async fn an_address_changes_when_the_new_one_confirms() {
    let app = with_magic_links().await;
    let user = app.user().await;
    let old_links = (
        app.reset_token(&user.email).await,
        app.magic_token(&user.email).await,
        app.verification_token(&user).await,
    );
    change_email(&app, &user, "typo@example.com").await.ok();
    let typo = app.world.letter("new email address").await.token();
    change_email(&app, &user, "New@example.com").await.ok();
    let letter = app.world.letter("new email address").await;
    assert_eq!(letter.recipients, ["new@example.com"]);
    assert_eq!(app.me(&user).await.ok()["user"]["email"], user.email);

    confirm(&app, &typo).await.fails(401, "invalid_token");
    let changed = confirm(&app, &letter.token()).await.ok()["user"].clone();
    assert_eq!(
        (&changed["email"], &changed["email_verified"]),
        (&json!("new@example.com"), &json!(true))
    );
    assert_eq!(app.world.letter("address was changed").await.recipients, ["user@example.com"]);
    app.login("new@example.com", PASSWORD).await.ok();
    app.login(&user.email, PASSWORD).await.fails(401, "invalid_credentials");
    app.reset_password(&old_links.0, NEW_PASSWORD).await.fails(401, "invalid_token");
    app.follow_magic_link(&old_links.1).await.fails(401, "invalid_token");
    confirm(&app, &old_links.2).await.fails(401, "invalid_token");

    app.pass(TimeDelta::minutes(10));
    change_email(&app, &user, "later@example.com").await.fails(403, "step_up_required");
}

#[tokio::test]
async fn changing_to_a_taken_address_fails_only_at_confirmation() {
    let app = App::new().await;
    let (user, other) = (app.user().await, app.register("other@example.com").await);
    change_email(&app, &user, &other.email).await.ok();
    confirm(&app, &app.world.letter("new email address").await.token())
        .await
        .fails(409, "email_taken");
    assert_eq!(app.me(&user).await.ok()["user"]["email"], user.email);
}

#[tokio::test]
async fn a_link_to_the_old_address_does_not_verify_one_that_the_backend_set() {
    let app = App::new().await;
    let user = app.user().await;
    let token = app.verification_token(&user).await;
    app.update_user(&user, json!({ "email": "victim@example.com" })).await.ok();
    confirm(&app, &token).await.fails(401, "invalid_token");
}

#[tokio::test]
async fn a_mailed_code_is_no_second_factor_after_a_mailed_reset() {
    let app = App::new().await;
    let user = app.totp_user().await;
    app.add_email_codes(&user).await;
    app.reset_password(&app.reset_token(&user.email).await, PASSWORD).await.ok();
    let offered =
        async || app.login(&user.email, PASSWORD).await.ok()["mfa_challenge"]["methods"].clone();
    assert_eq!(offered().await, json!(["totp", "backup_code"]));

    let (challenge, code) =
        (app.challenge(&user).await, app.mailed_code(json!({ "user_id": user.id })).await);
    app.mfa("email/verify", json!({ "challenge_token": challenge, "code": code }))
        .await
        .fails(403, "forbidden");
    app.verify(&challenge, &app.next_code(&user)).await.ok();
    assert_eq!(offered().await, json!(["totp", "email", "backup_code"]));
}

#[tokio::test]
async fn a_magic_link_from_before_an_account_does_not_open_it_once_it_is_verified() {
    let app = App::with(json!({ "magic_link_enabled": true })).await;
    let early = app.magic_token("user@example.com").await;
    app.update_user(&app.user().await, json!({ "email_verified": true })).await.ok();
    app.follow_magic_link(&early).await.fails(401, "invalid_token");
}

#[tokio::test]
async fn mailed_codes_that_were_added_after_a_mailed_reset_are_no_second_factor_either() {
    let app = App::new().await;
    let user = app.totp_user().await;
    app.reset_password(&app.reset_token(&user.email).await, PASSWORD).await.ok();
    app.add_email_codes(&user).await;
    let challenge = app.login(&user.email, PASSWORD).await.ok()["mfa_challenge"].clone();
    assert_eq!(challenge["methods"], json!(["totp", "backup_code"]));
}
