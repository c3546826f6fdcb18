//! `mfa_policy: required` and `mfa_methods`.

use crate::support::{authenticator::*, *};

fn required() -> Value {
    let mut settings = passkey_settings();
    settings["mfa_policy"] = json!("required");
    settings["magic_link_enabled"] = json!(true);
    settings
}

async fn assert_setup_only(app: &App, account: &Account) {
    app.me(account).await.fails(403, "mfa_setup_required");
    let checked =
        app.post("/v1/auth/sessions/introspect", json!({ "token": account.access_token })).await;
    assert_eq!(checked.ok(), json!({ "active": false, "requires_2fa_setup": true }));
}

#[tokio::test]
async fn tokens_stay_setup_only_until_their_session_confirms_a_factor() {
    let app = App::with(required()).await;
    let registered = app.try_register("user@example.com", PASSWORD).await.created();
    assert_eq!(registered["mfa_setup_required"], true);
    let user = Account {
        id: text(&registered["user"]["id"]),
        email: "user@example.com".into(),
        ..Account::default()
    };
    let user = user.with_tokens(&registered);
    let mut user = user.with_tokens(&app.refresh(&user).await.ok());
    let claims = independent::claims(&user.access_token);
    assert_eq!(claims["requires_2fa_setup"], true);
    assert_ne!(claims["aud"], app.id);
    for operation in
        contract::NATIVE.operations().filter(|operation| operation.needs("AccessToken"))
    {
        let body = contract::NATIVE.example_body(&operation);
        let reply = app
            .bearing(&user.access_token)
            .json(&operation.method, &operation.path_with(&user.id), body)
            .await;
        assert_eq!(reply.code(), "mfa_setup_required", "{}", operation.id());
    }

    let other_tab = app.second_session(&user).await;
    app.start_totp(&mut user).await;
    let full = user.with_tokens(
        &app.bearing(&user.access_token).confirm_totp(&user, &app.code(&user)).await.ok(),
    );
    app.me(&full).await.ok();
    let refreshed =
        independent::claims(&full.with_tokens(&app.refresh(&full).await.ok()).access_token);
    assert_eq!(
        (&refreshed["aud"], &refreshed["requires_2fa_setup"]),
        (&json!(app.id), &Value::Null)
    );

    assert_setup_only(&app, &user).await;
    assert_setup_only(&app, &other_tab.with_tokens(&app.refresh(&other_tab).await.ok())).await;
}

#[tokio::test]
async fn each_kind_of_factor_upgrades_the_session_that_confirms_it() {
    let app = App::with(required()).await;
    let user = app.user().await;
    let with_token = App { client: app.bearing(&user.access_token), ..app.clone() };
    app.me(&user.with_tokens(&with_token.add_email_codes(&user).await)).await.ok();

    let user = app.register("second@example.com").await;
    let added = app
        .bearing(&user.access_token)
        .try_add_passkey(&user, &mut Authenticator::without_pin())
        .await;
    app.me(&user.with_tokens(&added.ok())).await.ok();

    let mut user = app.register("third@example.com").await;
    app.add_totp(&mut user).await;
    assert_setup_only(&app, &user.with_tokens(&app.refresh(&user).await.ok())).await;
}

#[tokio::test]
async fn a_setup_only_session_cannot_get_around_a_factor_that_was_added_elsewhere() {
    let app = App::with(required()).await;
    let mut owner = app.user().await;
    let intruder = app.second_session(&owner).await;
    let ceremony =
        app.mfa("passkeys/registration-options", json!({ "user_id": owner.id })).await.ok();
    app.add_totp(&mut owner).await;

    let as_intruder = app.bearing(&intruder.access_token);
    let body = json!({ "challenge_id": ceremony["challenge_id"], "response": Authenticator::new().create(&ceremony["options"]) });
    as_intruder.mfa("passkeys/register", body).await.fails(403, "forbidden");
    as_intruder.mfa("email/enroll", json!({ "user_id": owner.id })).await.fails(403, "forbidden");
    assert_eq!(app.mfa_status(&owner).await["methods"], json!(["totp"]));
}

#[tokio::test]
async fn one_users_factor_upgrades_no_other_users_session() {
    let app = App::with(required()).await;
    let (victim, mut attacker) = (app.user().await, app.register("attacker@example.com").await);
    app.start_totp(&mut attacker).await;
    app.bearing(&victim.access_token)
        .confirm_totp(&attacker, &app.code(&attacker))
        .await
        .fails(403, "forbidden");
}

#[tokio::test]
async fn a_session_opened_by_mail_is_not_upgraded_by_mail() {
    let app = App::with(required()).await;
    let user = app.user().await;
    app.update_user(&user, json!({ "email_verified": true })).await.ok();
    let by_link =
        user.with_tokens(&app.follow_magic_link(&app.magic_token(&user.email).await).await.ok());
    assert_setup_only(&app, &by_link).await;

    app.mfa("email/enroll", json!({ "user_id": user.id })).await.ok();
    let body =
        json!({ "user_id": user.id, "code": app.world.letter("verification code").await.code() });
    app.bearing(&by_link.access_token)
        .mfa("email/verify-enrollment", body)
        .await
        .fails(403, "forbidden");
}

#[tokio::test]
async fn the_last_factor_stays_unless_the_user_is_exempt() {
    let app = App::with(required()).await;
    let user = app.totp_user().await;
    let code = app.next_code(&user);
    let disable_totp = || app.mfa("disable", json!({ "user_id": user.id, "totp_code": code }));
    disable_totp().await.fails(403, "forbidden");

    let passkey = app.try_add_passkey(&user, &mut Authenticator::new()).await.ok();
    let passkey = format!("/v1/auth/mfa/passkeys/{}", text(&passkey["passkey"]["id"]));
    disable_totp().await.ok();
    app.delete(&passkey).await.fails(403, "forbidden");

    app.update_user(&user, json!({ "mfa_exempt": true })).await.ok();
    app.challenge(&user).await;
    app.delete(&passkey).await.ok();
    app.me(&app.second_session(&user).await).await.ok();
}

#[tokio::test]
async fn tightening_the_policy_restricts_sessions_that_exist() {
    let app = App::new().await;
    let mut user = app.user().await;
    let idle = app.second_session(&user).await;
    app.reconfigure(json!({ "mfa_policy": "required" })).await;
    assert_setup_only(&app, &user).await;
    let refreshed = user.with_tokens(&app.refresh(&user).await.ok());
    assert_eq!(independent::claims(&refreshed.access_token)["requires_2fa_setup"], true);
    app.add_totp(&mut user).await;
    assert_setup_only(&app, &refreshed).await;
    assert_setup_only(&app, &idle).await;
}

#[tokio::test]
async fn turning_a_method_off_never_lets_an_enrolled_user_skip_mfa() {
    let app = App::new().await;
    let only_totp = app.totp_user().await;
    let mut both = app.register("both@example.com").await;
    app.add_totp(&mut both).await;
    app.add_email_codes(&both).await;
    app.reconfigure(json!({ "mfa_methods": ["email"] })).await;

    let newcomer = app.register("new@example.com").await;
    let refusal =
        app.mfa("enroll", json!({ "user_id": newcomer.id })).await.fails(403, "forbidden");
    assert!(text(&refusal["message"]).contains("mfa_methods"));
    assert_eq!(
        app.login(&both.email, PASSWORD).await.ok()["mfa_challenge"]["methods"],
        json!(["email", "backup_code"])
    );
    app.verify(&app.challenge(&both).await, &app.next_code(&both)).await.fails(403, "forbidden");
    app.verify(&app.challenge(&only_totp).await, &app.code(&only_totp)).await.ok();
}
