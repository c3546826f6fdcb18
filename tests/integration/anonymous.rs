//! Users who have no credential yet.

use crate::{
    connections::provider::{Connected, EMAIL, person},
    support::*,
    transfer::{Mover, counts},
};

async fn app(more: Value) -> App {
    App::with(merged(json!({ "anonymous_enabled": true }), more)).await
}

async fn enter(app: &App, device_id: &str) -> Reply {
    app.post(
        "/v1/auth/users/anonymous",
        json!({ "device_id": device_id, "metadata": { "cart": 3 } }),
    )
    .await
}

async fn guest(app: &App, device_id: &str) -> Account {
    Account::of(&enter(app, device_id).await.created())
}

async fn convert(app: &App, guest: &Account, body: Value) -> Reply {
    app.bearing(&guest.access_token).post("/v1/auth/users/me/convert", body).await
}

fn password() -> Value {
    json!({ "email": EMAIL, "password": PASSWORD })
}

#[tokio::test]
async fn a_device_comes_back_to_its_user_whose_tokens_say_that_they_are_anonymous() {
    enter(&App::new().await, "phone").await.is_forbidden("anonymous_off");
    let app = app(json!({ "mfa_policy": "required", "require_verified_email": true })).await;
    let raced = in_parallel(6, |_| enter(&app, "phone")).await;
    let guests: Vec<_> = raced.iter().map(|reply| Account::of(&reply.created())).collect();
    assert!(guests.iter().all(|other| other.id == guests[0].id));
    assert_eq!(raced.iter().filter(|reply| reply.created()["is_new_user"] == true).count(), 1);
    assert_ne!(guest(&app, "tablet").await.id, guests[0].id);
    let other = app.world.app("Other", json!({ "anonymous_enabled": true })).await;
    assert_ne!(guest(&other, "phone").await.id, guests[0].id);

    let renewed = guests[0].with_tokens(&app.refresh(&guests[0]).await.ok());
    assert_eq!(independent::claims(&renewed.access_token)["is_anonymous"], true);
    assert_eq!(app.me(&renewed).await.ok()["user"]["is_anonymous"], true);
    let checked = app
        .post("/v1/auth/sessions/introspect", json!({ "token": renewed.access_token }))
        .await
        .ok();
    assert_eq!([&checked["active"], &checked["is_anonymous"]], [true, true]);
    enter(&app, " ").await.refuses_field("device_id");
}

#[tokio::test]
async fn an_anonymous_user_gains_a_credential_in_no_other_way() {
    let app = app(json!({ "organization_creation": "api" })).await;
    let guest = guest(&app, "phone").await;
    let own = app.signed_in(&guest.access_token);
    own.patch("/v1/auth/users/me", json!({ "name": "Guest" })).await.ok();
    let refused = [
        own.patch("/v1/auth/users/me", json!({ "username": "guest" })).await,
        app.change_address(&guest, EMAIL).await,
        own.post("/v1/auth/organizations", json!({ "name": "Initech" })).await,
        app.mfa("enroll", json!({ "user_id": guest.id })).await,
    ];
    refused.iter().for_each(|reply| reply.is_forbidden("by_anonymous_user"));
    app.update_user(&guest, json!({ "password": PASSWORD })).await.refuses_field("email");
    app.pass(TimeDelta::minutes(30));
    own.delete("/v1/auth/users/me").await.ok();
}

#[tokio::test]
async fn a_password_converts_in_place_and_ends_what_proved_nothing() {
    let app = app(json!({})).await;
    let (first, second) = (guest(&app, "phone").await, guest(&app, "phone").await);
    let taken = app.register("taken@example.com").await;
    convert(&app, &first, json!({ "email": taken.email, "password": PASSWORD }))
        .await
        .fails(409, "email_taken");
    convert(&app, &first, json!({ "email": EMAIL, "password": "short" }))
        .await
        .fails(400, "weak_password");
    convert(&app, &first, json!({ "password": PASSWORD })).await.refuses_field("email");
    convert(&app, &taken, password()).await.is_forbidden("not_anonymous");

    let raced = in_parallel(4, |_| convert(&app, &first, password())).await;
    assert_eq!(count_status(&raced, 200), 1);
    let converted = raced.iter().find(|reply| reply.status == 200).unwrap().ok();
    let user = &converted["user"];
    assert_eq!(
        json!([user["id"], user["is_anonymous"], user["metadata"]]),
        json!([first.id, false, { "cart": 3 }])
    );
    assert!(independent::claims(&Account::of(&converted).access_token)["is_anonymous"].is_null());
    app.refresh(&second).await.fails(401, "invalid_token");
    assert_ne!(guest(&app, "phone").await.id, first.id);
    assert_eq!(app.login(EMAIL, PASSWORD).await.ok()["user"]["id"], first.id);
    assert_eq!(app.last_event("user.converted").await["user_id"], first.id);
}

#[tokio::test]
async fn a_conversion_meets_the_rules_of_a_registration() {
    let closed = app(json!({ "registration_enabled": false })).await;
    convert(&closed, &guest(&closed, "phone").await, password())
        .await
        .is_forbidden("registration_off");
    let strict = app(json!({ "mfa_policy": "required" })).await;
    assert_eq!(
        convert(&strict, &guest(&strict, "phone").await, password()).await.ok()["mfa_setup_required"],
        true
    );
    let verifying = app(json!({ "require_verified_email": true })).await;
    let waiting = guest(&verifying, "phone").await;
    convert(&verifying, &waiting, password()).await.fails(403, "email_not_verified");
    verifying.confirm_address(&verifying.world.letter("Verify your").await.token()).await.ok();
    assert_eq!(verifying.login(EMAIL, PASSWORD).await.ok()["user"]["id"], waiting.id);
}

#[tokio::test]
async fn the_backend_converts_by_naming_the_user_and_the_device_then_opens_nothing() {
    let app = app(json!({})).await;
    let first = guest(&app, "phone").await;
    assert_eq!(
        app.update_user(&first, json!({ "username": "named" })).await.ok()["user"]["is_anonymous"],
        false
    );
    app.me(&first).await.fails(401, "invalid_token");
    assert_ne!(guest(&app, "phone").await.id, first.id);
}

#[tokio::test]
async fn a_connection_converts_in_place_but_never_into_anothers_account() {
    let corp = Connected::trusted(json!({ "anonymous_enabled": true })).await;
    let (first, second) = (guest(&corp, "phone").await, guest(&corp, "tablet").await);
    let through = async |guest: &Account, claims| {
        convert(&corp, guest, corp.provider.approve(&corp.start().await, claims)).await
    };
    let user = through(&first, person("1", EMAIL)).await.ok()["user"].clone();
    assert_eq!(
        json!([user["id"], user["email_verified"], user["metadata"]]),
        json!([first.id, true, { "cart": 3 }])
    );
    assert_eq!(corp.account(person("1", EMAIL)).await.id, first.id);

    through(&second, person("1", "else@example.com")).await.fails(409, "identity_taken");
    through(&second, person("2", EMAIL)).await.fails(409, "email_taken");
    assert_eq!(corp.me(&second).await.ok()["user"]["is_anonymous"], true);
}

#[tokio::test]
async fn only_those_who_are_abandoned_are_swept() {
    let app = app(json!({})).await;
    let (left, mut active, converted) =
        (guest(&app, "a").await, guest(&app, "b").await, guest(&app, "c").await);
    convert(&app, &converted, password()).await.ok();
    let remaining = async || {
        app.world.instance.sweep().await.unwrap();
        column(&app.get("/v1/users").await.ok(), "id")
    };
    for _ in 0..2 {
        app.pass(TimeDelta::days(13));
        active = active.with_tokens(&app.refresh(&active).await.ok());
        assert_eq!(remaining().await.len(), 3);
    }
    // The active one's session has ended by now, but they were there 29 days ago.
    app.pass(TimeDelta::days(29));
    assert_eq!(remaining().await, [json!(converted.id), json!(active.id)]);
    let event = app.last_event("user.deleted").await;
    assert_eq!(
        json!([event["user_id"], event["actor"], event["details"]["is_anonymous"]]),
        json!([left.id, "server", true])
    );
    app.pass(TimeDelta::days(2));
    assert_eq!(remaining().await, [json!(converted.id)]);
}

#[tokio::test]
async fn an_export_carries_them_without_their_device_ids() {
    let mover = Mover::of(app(json!({})).await).await;
    let first = guest(&mover.app, "a-device-id").await;
    let (export, sibling) = (mover.export().await, mover.sibling().await);
    assert!(!export.contains("a-device-id"));
    assert_eq!(counts(&sibling.import(export).await.ok()), [1, 0, 0]);
    assert_eq!(guest(&sibling.app, "a-device-id").await.id, first.id);
}

async fn guest_of(app: &App) -> Account {
    Account::of(&app.post("/v1/auth/users/anonymous", json!({})).await.created())
}

#[tokio::test]
async fn a_code_by_mail_or_sms_converts_and_a_taken_address_keeps_its_code() {
    let settings = json!({
        "anonymous_enabled": true, "email_otp_enabled": true, "require_verified_email": true,
        "new_device_mail_enabled": true,
    });
    let app = sms::Texting::with(settings).await;
    let convert = async |guest: &Account, body| {
        app.bearing(&guest.access_token).post("/v1/auth/users/me/convert", body).await
    };
    let (email, guest) = ("guest@example.com", guest_of(&app).await);
    let code = app.sign_in_code(email).await;
    convert(&guest, json!({ "email": email, "code": unlike(&code) }))
        .await
        .fails(401, "invalid_code");
    let user = &convert(&guest, json!({ "email": email, "code": code })).await.ok()["user"];
    assert_eq!(
        json!([user["id"], user["email_verified"], user["is_anonymous"]]),
        json!([guest.id, true, false])
    );
    assert!(app.world.mail().await.is_empty());

    let (other, code) = (guest_of(&app).await, app.sign_in_code(email).await);
    convert(&other, json!({ "email": email, "code": code })).await.fails(409, "email_taken");
    assert_eq!(app.enter_code(email, &code).await.ok()["user"]["id"], guest.id);
    app.phone("register/send", sms::NUMBER, None).await.ok();
    let by_phone = json!({ "phone_number": sms::NUMBER, "code": app.code_to(sms::NUMBER).await });
    convert(&other, by_phone).await.ok();
    assert_eq!(app.by_phone("login", sms::NUMBER).await.ok()["user"]["id"], other.id);
}

#[tokio::test]
async fn a_device_id_that_a_program_failed_to_fill_in_is_refused() {
    let app = App::with(json!({ "anonymous_enabled": true })).await;
    for id in ["undefined", "None", "00000000-0000-0000-0000-000000000000"] {
        app.post("/v1/auth/users/anonymous", json!({ "device_id": id }))
            .await
            .refuses_field("device_id");
    }
}
