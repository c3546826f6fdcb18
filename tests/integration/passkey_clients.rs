//! What WebAuthn Level 3 allows, and what password managers really send.

use data_encoding::BASE64;

use crate::support::{authenticator::*, *};

async fn app_and_user() -> (App, Account) {
    let app = App::with(passkey_settings()).await;
    let user = app.user().await;
    (app, user)
}

/// The body for `passkeys/register`.
async fn creation(app: &App, user: &Account, key: &mut Authenticator) -> Value {
    let ceremony =
        app.mfa("passkeys/registration-options", json!({ "user_id": user.id })).await.ok();
    json!({ "challenge_id": ceremony["challenge_id"], "response": key.create(&ceremony["options"]) })
}

#[tokio::test]
async fn a_frame_is_accepted_only_on_a_page_of_the_applications_own() {
    let partner = "https://shop.example.com";
    let settings = merged(passkey_settings(), json!({ "webauthn_origins": [ORIGIN, partner] }));
    let app = App::with(settings).await;
    let user = app.user().await;
    let mut key = app.add_passkey(&user).await;
    let cases = [
        (json!({ "crossOrigin": true, "topOrigin": "https://evil.example" }), 401),
        (json!({ "crossOrigin": false, "topOrigin": "https://evil.example" }), 401),
        (json!({ "crossOrigin": true }), 401),
        (json!({ "crossOrigin": true, "topOrigin": partner }), 200),
        (json!({ "crossOrigin": false, "other_keys_can_be_added_here": "" }), 200),
    ];
    for (client_data, status) in cases {
        key.client_data = client_data;
        app.passkey_sign_in(json!({}), &mut key).await.expect(status);
    }
    let mut framed = Authenticator::new();
    framed.client_data = json!({ "crossOrigin": true, "topOrigin": "https://evil.example" });
    app.try_add_passkey(&user, &mut framed).await.fails(401, "invalid_code");
}

#[tokio::test]
async fn transports_come_back_in_both_lists() {
    let (app, user) = app_and_user().await;
    let transports = json!(["usb", "nfc", "smart-card"]);
    let mut body = creation(&app, &user, &mut Authenticator::new()).await;
    body["response"]["response"]["transports"] = transports.clone();
    app.mfa("passkeys/register", body).await.ok();
    for (route, list) in
        [("registration", "excludeCredentials"), ("authentication", "allowCredentials")]
    {
        let route = format!("passkeys/{route}-options");
        let options = &app.mfa(&route, json!({ "user_id": user.id })).await.ok()["options"];
        assert_eq!(options[list][0]["transports"], transports);
    }
}

#[tokio::test]
async fn a_related_origin_on_another_domain_works_and_is_published() {
    let related = "https://example.co.uk";
    let settings = merged(passkey_settings(), json!({ "webauthn_origins": [ORIGIN, related] }));
    let app = App::with(settings).await;
    let mut key = Authenticator::new();
    key.origin = related.into();
    app.try_add_passkey(&app.user().await, &mut key).await.ok();
    app.passkey_sign_in(json!({}), &mut key).await.ok();
    let published = app.world.anonymous().get("/apps/acme/.well-known/webauthn").await;
    assert!(texts(&published.expect(200)["origins"]).contains(&related.to_owned()));
}

#[tokio::test]
async fn only_a_conditional_creation_needs_no_touch() {
    let (app, user) = app_and_user().await;
    let mut key = Authenticator::without_pin();
    key.is_touched = false;
    let refusal = app.try_add_passkey(&user, &mut key).await.fails(401, "invalid_code");
    assert!(text(&refusal["message"]).contains("conditional"));
    let body = merged(creation(&app, &user, &mut key).await, json!({ "conditional": true }));
    app.mfa("passkeys/register", body).await.ok();

    for (is_touched, status) in [(false, 401), (true, 200)] {
        key.is_touched = is_touched;
        let request = json!({ "challenge_token": app.challenge(&user).await });
        app.passkey_sign_in(request, &mut key).await.expect(status);
    }
}

#[tokio::test]
async fn an_autofill_answer_may_take_an_hour() {
    let (app, user) = app_and_user().await;
    let mut key = app.add_passkey(&user).await;
    for (minutes, status) in [(59, 200), (60, 401)] {
        let answer = app.passkey_answer(json!({}), &mut key).await;
        app.pass(TimeDelta::minutes(minutes));
        app.mfa("passkeys/verify", answer).await.expect(status);
    }
}

#[tokio::test]
async fn nulls_and_either_alphabet_of_base64_are_read() {
    let (app, user) = app_and_user().await;
    let as_some_send_it = |mut body: Value| {
        let credential = &mut body["response"];
        credential["clientExtensionResults"] = Value::Null;
        credential["authenticatorAttachment"] = Value::Null;
        for value in credential["response"].as_object_mut().unwrap().values_mut() {
            let padded = value.as_str().map(|text| BASE64.encode(&independent::base64url(text)));
            *value = padded.into();
        }
        body
    };
    let mut key = Authenticator::new();
    app.mfa("passkeys/register", as_some_send_it(creation(&app, &user, &mut key).await)).await.ok();
    app.mfa("passkeys/verify", as_some_send_it(app.passkey_answer(json!({}), &mut key).await))
        .await
        .ok();
}

#[tokio::test]
async fn amr_tells_a_synced_passkey_from_one_in_hardware() {
    let (app, user) = app_and_user().await;
    let mut key = app.add_passkey(&user).await;
    for (synced, amr) in
        [(false, json!(["hwk", "user", "mfa"])), (true, json!(["hwk", "swk", "user", "mfa"]))]
    {
        key.synced = synced;
        key.counter += 1;
        let session = user.with_tokens(&app.passkey_sign_in(json!({}), &mut key).await.ok());
        let refreshed = user.with_tokens(&app.refresh(&session).await.ok());
        assert_eq!(independent::claims(&refreshed.access_token)["amr"], amr);
    }
}
