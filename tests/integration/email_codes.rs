//! Mailed codes as a second factor.

use crate::support::*;

async fn verify(app: &App, challenge: &str, code: &str) -> Reply {
    app.mfa("email/verify", json!({ "challenge_token": challenge, "code": code })).await
}

#[tokio::test]
async fn a_user_enrolls_signs_in_with_and_disables_mailed_codes() {
    let app = App::new().await;
    let user = app.user().await;
    let by_id = json!({ "user_id": user.id });
    app.mfa("email/send", by_id.clone()).await.fails(400, "mfa_not_enabled");
    assert_eq!(app.mfa("email/enroll", by_id.clone()).await.ok()["expires_in"], 300);
    assert_eq!(app.mfa_status(&user).await["status"], "pending");
    app.world.mail().await;

    let enrolled = app.add_email_codes(&user).await;
    assert_eq!(texts(&enrolled["backup_codes"]).len(), 8);
    app.mfa("email/enroll", by_id.clone()).await.fails(409, "mfa_already_enabled");
    assert_eq!(
        app.login(&user.email, PASSWORD).await.ok()["mfa_challenge"]["methods"],
        json!(["email", "backup_code"])
    );

    let challenge = app.challenge(&user).await;
    app.verify(&challenge, "123456").await.fails(400, "mfa_not_enabled");
    let code = app.mailed_code(json!({ "challenge_token": challenge })).await;
    let signed_in = verify(&app, &challenge, &format!("{} {}", &code[..3], &code[3..])).await.ok();
    assert_eq!(signed_in["user"]["email_verified"], true);
    verify(&app, &app.challenge(&user).await, &code).await.fails(401, "invalid_code");

    let proof = json!({ "user_id": user.id, "email_code": app.mailed_code(by_id).await });
    assert_eq!(app.mfa("email/disable", proof).await.ok()["mfa_enabled"], false);
    app.second_session(&user).await;
}

#[tokio::test]
async fn a_code_lasts_five_minutes_and_until_the_next_and_is_one_users() {
    let app = App::new().await;
    let (user, other) = (app.user().await, app.register("other@example.com").await);
    app.add_email_codes(&user).await;
    app.add_email_codes(&other).await;
    let by_id = json!({ "user_id": user.id });

    let (replaced, late) =
        (app.mailed_code(by_id.clone()).await, app.mailed_code(by_id.clone()).await);
    verify(&app, &app.challenge(&user).await, &replaced).await.fails(401, "invalid_code");
    verify(&app, &app.challenge(&other).await, &late).await.fails(401, "invalid_code");
    app.pass(TimeDelta::minutes(5));
    verify(&app, &app.challenge(&user).await, &late).await.fails(401, "invalid_code");

    let in_time = app.mailed_code(by_id).await;
    app.pass(TimeDelta::seconds(299));
    verify(&app, &app.challenge(&user).await, &in_time).await.ok();
}

#[tokio::test]
async fn one_set_of_backup_codes_serves_all_factors() {
    let app = App::new().await;
    let mut user = app.user().await;
    app.start_totp(&mut user).await;
    let abandoned = user.backup_codes[0].clone();
    let codes = texts(&app.add_email_codes(&user).await["backup_codes"]);
    app.verify_backup(&app.challenge(&user).await, &abandoned).await.fails(401, "invalid_code");

    assert_eq!(
        app.mfa("enroll", json!({ "user_id": user.id })).await.ok()["backup_codes"],
        json!([])
    );
    app.add_totp(&mut user).await;
    assert_eq!(app.mfa_status(&user).await["methods"], json!(["email", "totp"]));
    let removed =
        app.mfa("email/disable", json!({ "user_id": user.id, "backup_code": codes[0] })).await;
    assert_eq!(removed.ok()["mfa_enabled"], true);
    assert_eq!(
        app.verify_backup(&app.challenge(&user).await, &codes[1]).await.ok()["remaining_backup_codes"],
        6
    );
}

#[tokio::test]
async fn totp_brings_codes_at_confirmation_if_the_other_factor_went_meanwhile() {
    let app = App::new().await;
    let mut user = app.user().await;
    let old_codes = texts(&app.add_email_codes(&user).await["backup_codes"]);
    app.start_totp(&mut user).await;
    app.mfa("email/disable", json!({ "user_id": user.id, "backup_code": old_codes[0] })).await.ok();
    let new_codes = texts(&app.confirm_totp(&user, &app.code(&user)).await.ok()["backup_codes"]);

    let challenge = app.challenge(&user).await;
    app.verify_backup(&challenge, &old_codes[1]).await.fails(401, "invalid_code");
    app.verify_backup(&challenge, &new_codes[0]).await.ok();
}

#[tokio::test]
async fn mailed_codes_need_an_address_and_a_first_factor_that_is_not_mail() {
    let app = App::new().await;
    let enroll = async |user: Value| {
        let id = app.post("/v1/users", user).await.created()["user"]["id"].clone();
        app.mfa("email/enroll", json!({ "user_id": id })).await
    };
    enroll(json!({ "username": "solo", "password": PASSWORD })).await.fails(400, "email_required");
    enroll(json!({ "email": "links-only@example.com" })).await.fails(403, "forbidden");

    let user = app.user().await;
    app.add_email_codes(&user).await;
    app.update_user(&user, json!({ "email": null, "username": "sam" }))
        .await
        .refuses_field("email");
}
