use crate::support::{
    sms::{NUMBER, OTHER_NUMBER, Texting},
    *,
};

async fn enrolled() -> (Texting, Account) {
    let app = Texting::with(json!({})).await;
    let mut user = app.user().await;
    user.backup_codes = texts(&app.add_sms_codes(&user, NUMBER).await.ok()["backup_codes"]);
    (app, user)
}

async fn code_for(app: &Texting, request: Value) -> String {
    app.mfa("sms/send", request).await.ok();
    app.code_to(NUMBER).await
}

async fn answer(app: &App, challenge: &str, code: &str) -> Reply {
    app.mfa("sms/verify", json!({ "challenge_token": challenge, "code": code })).await
}

async fn session(app: &Texting, user: &Account) -> Account {
    let challenge = app.challenge(user).await;
    let code = code_for(app, json!({ "challenge_token": challenge })).await;
    user.with_tokens(&answer(app, &challenge, &code).await.ok())
}

#[tokio::test]
async fn an_application_that_has_not_asked_for_sms_never_hears_of_it() {
    let app = Texting::of(App::with(json!({ "sms_countries": ["DE"] })).await).await;
    let user = app.user().await;
    app.mfa("sms/enroll", json!({ "user_id": user.id, "phone_number": NUMBER }))
        .await
        .is_forbidden("factor_turned_off");
    assert_eq!(
        app.get("/v1/auth/application").await.ok()["settings"]["mfa_methods"],
        json!(["totp", "email", "passkey"])
    );
    assert!(!app.get("/v1/statistics").await.text.contains("sms"));
    let own = app.signed_in(&user.access_token);
    own.post("/v1/auth/users/me/phone", json!({ "phone_number": NUMBER }))
        .await
        .is_forbidden("phones_off");
}

#[tokio::test]
async fn a_code_answers_a_challenge_and_serves_as_a_proof() {
    let (app, user) = enrolled().await;
    assert_eq!(
        app.login(&user.email, PASSWORD).await.ok()["mfa_challenge"]["methods"],
        json!(["sms", "backup_code"])
    );
    let passed = session(&app, &user).await;
    assert_eq!(independent::claims(&passed.access_token)["amr"], json!(["pwd", "sms", "mfa"]));
    assert_eq!(
        app.get("/v1/statistics").await.ok()["factors"][3],
        json!({ "method": "sms", "users": 1 })
    );
    app.update_user(&user, json!({ "phone_number": null })).await.refuses_field("phone_number");

    let code = code_for(&app, json!({ "user_id": user.id })).await;
    app.mfa("sms/disable", json!({ "user_id": user.id, "sms_code": code })).await.ok();
    assert_eq!(app.login(&user.email, PASSWORD).await.ok()["user"]["phone_number"], NUMBER);
}

#[tokio::test]
async fn guesses_count_with_every_other_factors_and_a_raced_code_wins_once() {
    let (app, user) = enrolled().await;
    let challenges = [app.challenge(&user).await, app.challenge(&user).await];
    let code = code_for(&app, json!({ "challenge_token": challenges[0] })).await;
    assert_eq!(
        count_status(&in_parallel(8, |_| answer(&app, &challenges[0], unlike(&code))).await, 429),
        3
    );
    app.verify_backup(&challenges[0], &user.backup_codes[0])
        .await
        .fails(429, "rate_limit_exceeded");
    app.pass(TimeDelta::seconds(60));
    assert_eq!(
        count_status(&in_parallel(4, |n| answer(&app, &challenges[n % 2], &code)).await, 200),
        1
    );
}

#[tokio::test]
async fn one_phone_is_one_factor() {
    let (app, user) = enrolled().await;
    let challenge = app.by_phone("login", NUMBER).await.ok()["mfa_challenge"].clone();
    assert_eq!(challenge["methods"], json!(["backup_code"]));
    app.mfa("sms/send", json!({ "challenge_token": challenge["token"] }))
        .await
        .is_forbidden("same_phone");
    let code = code_for(&app, json!({ "user_id": user.id })).await;
    answer(&app, &text(&challenge["token"]), &code).await.is_forbidden("same_phone");
}

#[tokio::test]
async fn nobody_is_left_with_a_challenge_that_they_cannot_answer() {
    let (app, _) = enrolled().await;
    let by_phone_alone = app.phone_user(OTHER_NUMBER).await;
    app.mfa("sms/enroll", json!({ "user_id": by_phone_alone.id }))
        .await
        .is_forbidden("sms_locks_out");
    let owner = app.world.operator("owner@example.com").await;
    app.change_settings(&owner, json!({ "password_login_enabled": false }))
        .await
        .refuses_field("password_login_enabled");
    app.change_settings(&owner, json!({ "compatibility": "zou" }))
        .await
        .refuses_field("compatibility");

    let zou = Texting::with(json!({ "compatibility": "zou" })).await;
    let mut user = zou.user().await;
    zou.mfa("sms/enroll", json!({ "user_id": user.id, "phone_number": NUMBER }))
        .await
        .is_forbidden("sms_locks_out");
    zou.add_totp(&mut user).await;
    zou.add_sms_codes(&user, NUMBER).await.ok();
    let asked =
        zou.zou().post("/auth/login", json!({ "email": user.email, "password": PASSWORD })).await;
    assert_eq!(
        asked.expect(400)["two_factor_authentication_enabled"],
        json!(["recovery_code", "totp"])
    );
}

#[tokio::test]
async fn a_code_to_another_number_is_no_second_factor_and_moving_it_needs_the_factor() {
    let (app, user) = enrolled().await;
    let change = async |user: &Account| {
        app.signed_in(&user.access_token)
            .post("/v1/auth/users/me/phone", json!({ "phone_number": OTHER_NUMBER }))
            .await
    };
    change(&user).await.fails(403, "step_up_required");
    let passed = session(&app, &user).await;
    change(&passed).await.ok();
    let code = app.code_to(OTHER_NUMBER).await;
    answer(&app, &app.challenge(&user).await, &code).await.fails(401, "invalid_code");

    app.change_number(&passed, OTHER_NUMBER).await.ok();
    app.mfa("sms/send", json!({ "user_id": user.id })).await.ok();
    app.code_to(OTHER_NUMBER).await;
}

#[tokio::test]
async fn support_that_removes_a_stolen_phone_does_not_let_its_thief_in() {
    for route in ["mfa", "mfa/sms"] {
        let (app, user) = enrolled().await;
        app.delete(&format!("/v1/users/{}/{route}", user.id)).await.ok();
        app.assert_referred_elsewhere(NUMBER).await;
        assert_eq!(app.login(&user.email, PASSWORD).await.ok()["user"]["phone_verified"], false);
        app.change_number(&app.second_session(&user).await, NUMBER).await.ok();
        assert_eq!(app.by_phone("login", NUMBER).await.ok()["user"]["id"], user.id);
    }
}

#[tokio::test]
async fn a_provider_that_the_user_has_not_linked_is_no_way_in() {
    let app = Texting::with(json!({ "mfa_policy": "required", "mfa_methods": ["sms"] })).await;
    let provider = json!({ "provider": "github", "client_id": "id", "client_secret": "secret" });
    app.post("/v1/connections", provider).await.created();
    let user = app
        .create_user(json!({ "username": "ada", "phone_number": NUMBER, "phone_verified": true }))
        .await;
    app.mfa("sms/enroll", json!({ "user_id": user.id })).await.is_forbidden("sms_locks_out");
    app.mfa("enroll", json!({ "user_id": user.id })).await.ok();
}

#[tokio::test]
async fn a_user_gets_twenty_codes_a_day_however_often_the_number_changes() {
    let (app, user) = enrolled().await;
    let mut sent = 0;
    for n in 0..5 {
        app.update_user(&user, json!({ "phone_number": format!("+491512345000{n}") })).await.ok();
        let replies = in_parallel(5, |_| app.mfa("sms/send", json!({ "user_id": user.id }))).await;
        sent += count_status(&replies, 200);
    }
    assert_eq!(sent, 20);
}
