//! Passkeys and security keys, with a software authenticator.

use crate::support::{authenticator::*, *};

async fn app_and_user() -> (App, Account) {
    let app = App::with(passkey_settings()).await;
    let user = app.user().await;
    (app, user)
}

async fn second_factor(app: &App, user: &Account, key: &mut Authenticator) -> Reply {
    app.passkey_sign_in(json!({ "challenge_token": app.challenge(user).await }), key).await
}

#[track_caller]
fn assert_refused(reply: &Reply, reason: &str) {
    assert!(text(&reply.fails(401, "invalid_code")["message"]).contains(reason), "{}", reply.text);
}

#[tokio::test]
async fn a_passkey_works_as_a_second_factor_and_without_a_password() {
    let (app, user) = app_and_user().await;
    let mut key = Authenticator::new();
    let registered = app.try_add_passkey(&user, &mut key).await.ok();
    assert_eq!(
        (&registered["passkey"]["name"], &registered["passkey"]["last_used_at"]),
        (&json!("Laptop"), &Value::Null)
    );
    assert_eq!(texts(&registered["backup_codes"]).len(), 8);
    assert_eq!(
        app.login(&user.email, PASSWORD).await.ok()["mfa_challenge"]["methods"],
        json!(["passkey", "backup_code"])
    );
    assert_eq!(second_factor(&app, &user, &mut key).await.ok()["user"]["id"], user.id);

    let options =
        app.mfa("passkeys/authentication-options", Value::Null).await.ok()["options"].clone();
    assert_eq!(
        (&options["userVerification"], &options["allowCredentials"]),
        (&json!("required"), &json!([]))
    );
    app.pass(TimeDelta::minutes(1));
    let session = user.with_tokens(&app.passkey_sign_in(json!({}), &mut key).await.ok());
    assert_eq!(independent::claims(&session.access_token)["amr"], json!(["hwk", "user", "mfa"]));
    let listed = app.get(&format!("/v1/auth/mfa/passkeys?user_id={}", user.id)).await.ok();
    assert_eq!(column(&listed, "last_used_at"), [json!("2026-01-15T10:01:00.000Z")]);
}

#[tokio::test]
async fn a_key_without_a_pin_is_only_a_second_factor() {
    let (app, user) = app_and_user().await;
    let mut key = Authenticator::without_pin();
    app.try_add_passkey(&user, &mut key).await.ok();
    second_factor(&app, &user, &mut key).await.ok();
    assert_refused(&app.passkey_sign_in(json!({}), &mut key).await, "PIN");

    // Whoever finds the key can give it a PIN; it counts once it has come with the password.
    key.verifies_user = true;
    assert_refused(&app.passkey_sign_in(json!({}), &mut key).await, "PIN");
    second_factor(&app, &user, &mut key).await.ok();
    app.passkey_sign_in(json!({}), &mut key).await.ok();
    key.verifies_user = false;
    assert_refused(&app.passkey_sign_in(json!({}), &mut key).await, "PIN");
    second_factor(&app, &user, &mut key).await.ok();
}

#[tokio::test]
async fn synced_passkeys_may_change_their_flags_but_a_cloned_key_is_refused() {
    let (app, user) = app_and_user().await;
    let mut key = app.add_passkey(&user).await;
    for synced in [true, true, false] {
        key.synced = synced;
        app.passkey_sign_in(json!({}), &mut key).await.ok();
    }
    key.counter = 0;
    assert_refused(&app.passkey_sign_in(json!({}), &mut key).await, "counter");
}

#[tokio::test]
async fn only_the_applications_origins_are_accepted() {
    let android = "android:apk-key-hash:sYUC8p5I9SxqFernBPHmDxz_YVZXmVJdW8s-m3RTTqE";
    let app = App::with(
        json!({ "webauthn_rp_id": "example.com", "webauthn_origins": [ORIGIN, android] }),
    )
    .await;
    let user = app.user().await;
    let mut key = app.add_passkey(&user).await;
    for origin in [
        "https://evil.example.com",
        "https://app.example.com:8443",
        "http://app.example.com",
        "android:apk-key-hash:other",
    ] {
        key.origin = origin.into();
        assert_refused(&app.passkey_sign_in(json!({}), &mut key).await, "origin");
        let mut new_key = Authenticator::new();
        new_key.origin = origin.into();
        assert_refused(&app.try_add_passkey(&user, &mut new_key).await, "origin");
    }
    key.origin = android.into();
    app.passkey_sign_in(json!({}), &mut key).await.ok();
}

#[tokio::test]
async fn a_ceremony_takes_one_answer_within_five_minutes() {
    let (app, user) = app_and_user().await;
    let ceremony =
        app.mfa("passkeys/registration-options", json!({ "user_id": user.id })).await.ok();
    let mut key = Authenticator::new();
    let body = json!({ "challenge_id": ceremony["challenge_id"], "response": key.create(&ceremony["options"]) });
    app.mfa("passkeys/register", body.clone()).await.ok();
    app.mfa("passkeys/register", body).await.fails(401, "invalid_challenge");

    let (first, second) = (
        app.passkey_answer(json!({}), &mut key).await,
        app.passkey_answer(json!({}), &mut key).await,
    );
    let crossed = json!({ "challenge_id": first["challenge_id"], "response": second["response"] });
    assert_refused(&app.mfa("passkeys/verify", crossed).await, "another challenge");
    app.mfa("passkeys/verify", first).await.fails(401, "invalid_challenge");
    app.mfa("passkeys/verify", json!({ "challenge_id": second["challenge_id"], "response": {} }))
        .await
        .refuses_field("response");
    let challenge = json!({ "challenge_token": app.challenge(&user).await });
    let late = app.passkey_answer(challenge, &mut key).await;
    app.pass(TimeDelta::minutes(5));
    app.mfa("passkeys/verify", late).await.fails(401, "invalid_challenge");
}

#[tokio::test]
async fn one_users_passkey_is_nothing_to_another() {
    let (app, victim) = app_and_user().await;
    let attacker = app.register("attacker@example.com").await;
    let (victims_key, mut key) = (app.add_passkey(&victim).await, app.add_passkey(&attacker).await);
    assert_refused(&second_factor(&app, &victim, &mut key).await, "not registered");
    let proof = app.passkey_answer(json!({ "user_id": attacker.id }), &mut key).await;
    app.mfa("regenerate-backup-codes", json!({ "user_id": victim.id, "passkey": proof }))
        .await
        .fails(401, "invalid_challenge");

    key.user_handle = victims_key.user_handle;
    assert_refused(&app.passkey_sign_in(json!({}), &mut key).await, "user handle");
    key.credential_id = victims_key.credential_id;
    key.counter = 100;
    app.passkey_sign_in(json!({}), &mut key).await.fails(401, "invalid_code");
    assert_refused(&app.try_add_passkey(&attacker, &mut key).await, "already registered");
}

#[tokio::test]
async fn a_passkey_serves_as_a_proof_but_a_proof_signs_nobody_in() {
    let (app, user) = app_and_user().await;
    let mut key = app.add_passkey(&user).await;
    let proof = app.passkey_answer(json!({ "user_id": user.id }), &mut key).await;
    app.mfa("passkeys/verify", proof.clone()).await.fails(401, "invalid_challenge");
    let backend = app.bearing(&user.access_token);
    backend.mfa("step-up", json!({ "passkey": proof })).await.ok();
    backend.mfa("step-up", json!({ "passkey": proof })).await.fails(401, "invalid_challenge");
}

#[tokio::test]
async fn a_user_has_several_named_passkeys_and_can_remove_each() {
    let (app, user) = app_and_user().await;
    let mut old_key = app.add_passkey(&user).await;
    let options = app
        .mfa("passkeys/registration-options", json!({ "user_id": user.id }))
        .await
        .ok()["options"]
        .clone();
    assert_eq!(options["excludeCredentials"].as_array().unwrap().len(), 1);
    let mut new_key = Authenticator::new();
    assert!(app.try_add_passkey(&user, &mut new_key).await.ok()["backup_codes"].is_null());

    let listed = app.get(&format!("/v1/auth/mfa/passkeys?user_id={}", user.id)).await.ok();
    let [new, old] =
        [0, 1].map(|index| format!("/v1/auth/mfa/passkeys/{}", text(&listed[index]["id"])));
    assert_eq!(
        app.patch(&new, json!({ "name": " Phone " })).await.ok()["passkey"]["name"],
        "Phone"
    );
    app.patch(&new, json!({ "name": "" })).await.refuses_field("name");
    app.delete(&format!("{old}?user_id={}", app.id)).await.fails(404, "not_found");

    let begun_before = app
        .passkey_answer(json!({ "challenge_token": app.challenge(&user).await }), &mut old_key)
        .await;
    assert_eq!(app.delete(&old).await.ok()["mfa_enabled"], true);
    assert_refused(&app.mfa("passkeys/verify", begun_before).await, "not registered");
    second_factor(&app, &user, &mut new_key).await.ok();
    assert_eq!(app.delete(&new).await.ok()["mfa_enabled"], false);
    assert_eq!(app.world.database.count("backup_codes").await, 0);
}

#[tokio::test]
async fn a_user_can_have_twenty_passkeys() {
    let (app, user) = app_and_user().await;
    for _ in 0..20 {
        app.add_passkey(&user).await;
    }
    let refusal = app.mfa("passkeys/registration-options", json!({ "user_id": user.id })).await;
    assert!(refusal.refuses_field("user_id").contains("20 passkeys"));
}

#[tokio::test]
async fn passwordless_sign_in_obeys_the_account_and_the_settings() {
    let (app, user) = app_and_user().await;
    let mut key = app.add_passkey(&user).await;
    app.update_user(&user, json!({ "must_change_password": true })).await.ok();
    app.passkey_sign_in(json!({}), &mut key).await.fails(403, "password_change_required");
    app.update_user(&user, json!({ "status": "disabled" })).await.ok();
    app.passkey_sign_in(json!({}), &mut key).await.fails(403, "user_disabled");

    let mut settings = passkey_settings();
    settings["mfa_methods"] = json!(["totp"]);
    app.reconfigure(settings).await;
    app.mfa("passkeys/authentication-options", json!({})).await.fails(403, "forbidden");
}

#[tokio::test]
async fn an_unconfigured_application_is_told_which_setting_is_missing() {
    for (settings, missing) in [
        (json!({}), "webauthn_rp_id"),
        (json!({ "webauthn_rp_id": "example.com" }), "webauthn_origins"),
    ] {
        let app = App::with(settings).await;
        let body = json!({ "user_id": app.user().await.id });
        for route in ["passkeys/registration-options", "passkeys/authentication-options"] {
            assert!(app.mfa(route, body.clone()).await.refuses_field(missing).contains(missing));
        }
    }
}
