use crate::support::{
    sms::{NUMBER, OTHER_NUMBER, Texting},
    *,
};
use crate::transfer::{Mover, counts};

#[tokio::test]
async fn a_user_adds_changes_and_removes_their_number_and_is_told_by_mail() {
    let app = Texting::with(json!({})).await;
    let user = app.user().await;
    for number in [NUMBER, OTHER_NUMBER] {
        assert_eq!(app.change_number(&user, number).await.ok()["user"]["phone_number"], number);
        assert!(app.world.letter("phone number").await.text.contains("has a new phone number"));
    }
    assert_eq!(
        app.last_event("user.phone_changed").await["details"],
        json!({ "from": NUMBER, "to": OTHER_NUMBER })
    );
    assert_eq!(app.by_phone("login", OTHER_NUMBER).await.ok()["user"]["id"], user.id);
    assert_ne!(app.phone_user(NUMBER).await.id, user.id);

    let own = app.signed_in(&user.access_token);
    assert!(own.delete("/v1/auth/users/me/phone").await.ok()["user"]["phone_number"].is_null());
    app.pass(TimeDelta::minutes(10));
    own.post("/v1/auth/users/me/phone", json!({ "phone_number": OTHER_NUMBER }))
        .await
        .fails(403, "step_up_required");
}

#[tokio::test]
async fn a_taken_number_shows_only_to_its_holder_and_the_only_way_in_stays() {
    let app = Texting::with(json!({})).await;
    let (holder, user) = (app.phone_user(NUMBER).await, app.user().await);
    app.change_number(&user, NUMBER).await.fails(409, "phone_taken");
    app.add_sms_codes(&user, NUMBER).await.fails(409, "phone_taken");
    app.signed_in(&holder.access_token)
        .delete("/v1/auth/users/me/phone")
        .await
        .is_forbidden("phone_still_needed");
    app.update_user(&holder, json!({ "phone_number": null })).await.refuses_field("email");
}

#[tokio::test]
async fn guesses_at_a_new_numbers_code_are_counted_and_it_wins_once() {
    let app = Texting::with(json!({})).await;
    let own = app.signed_in(&app.user().await.access_token);
    own.post("/v1/auth/users/me/phone", json!({ "phone_number": NUMBER })).await.ok();
    let code = app.code_to(NUMBER).await;
    let confirm = |code: &str| own.post("/v1/auth/users/me/phone/verify", json!({ "code": code }));
    assert_eq!(count_status(&in_parallel(9, |_| confirm(unlike(&code))).await, 429), 4);
    app.pass(TimeDelta::seconds(60));
    assert_eq!(count_status(&in_parallel(4, |_| confirm(&code)).await, 200), 1);
}

#[tokio::test]
async fn a_number_that_was_only_noted_down_opens_nothing_and_gives_way() {
    let app = Texting::with(json!({})).await;
    let mistyped =
        app.create_user(json!({ "email": "user@example.com", "phone_number": NUMBER })).await;
    app.phone("login/send", NUMBER, None).await.ok();
    assert!(app.texts().await.is_empty());
    assert_ne!(app.phone_user(NUMBER).await.id, mistyped.id);
    assert!(
        app.get(&format!("/v1/users/{}", mistyped.id)).await.ok()["user"]["phone_number"].is_null()
    );

    app.update_user(&mistyped, json!({ "phone_number": OTHER_NUMBER, "phone_verified": true }))
        .await
        .ok();
    assert_eq!(app.by_phone("login", OTHER_NUMBER).await.ok()["user"]["id"], mistyped.id);
}

#[tokio::test]
async fn a_number_that_the_backend_replaces_loses_its_sessions_and_codes() {
    let app = Texting::with(json!({})).await;
    let user = app.phone_user(NUMBER).await;
    app.phone("login/send", NUMBER, None).await.ok();
    let code = app.code_to(NUMBER).await;
    let changed = app.update_user(&user, json!({ "phone_number": OTHER_NUMBER })).await.ok();
    assert_eq!(changed["user"]["phone_verified"], false);
    app.me(&user).await.fails(401, "invalid_token");
    app.phone("register/verify", NUMBER, Some(&code)).await.fails(401, "invalid_code");
    assert_eq!(app.by_phone("login", OTHER_NUMBER).await.ok()["user"]["phone_verified"], true);
}

#[tokio::test]
async fn whoever_only_typed_an_address_keeps_no_way_in_by_phone() {
    for way in ["reset", "code", "click and reset", "factor and reset"] {
        let app = Texting::with(json!({ "email_otp_enabled": true })).await;
        let squatter = app.user().await;
        app.change_number(&squatter, NUMBER).await.ok();
        if way == "click and reset" {
            let token = app.verification_token(&squatter).await;
            app.open(&format!("verify-email?token={token}"))
                .await
                .press("Confirm address", &[])
                .await;
            app.change_number(&squatter, NUMBER).await.ok();
        }
        if way == "factor and reset" {
            app.add_sms_codes(&squatter, NUMBER).await.ok();
        }
        match way {
            "code" => app.by_mailed_code(&squatter.email).await.ok(),
            _ => app
                .reset_password(&app.reset_token(&squatter.email).await, flows::NEW_PASSWORD)
                .await
                .ok(),
        };
        app.assert_referred_elsewhere(NUMBER).await;
    }
}

#[tokio::test]
async fn an_export_carries_numbers_and_the_factor_but_not_the_senders_url() {
    let app = Texting::with(json!({})).await;
    let (by_phone, with_factor) = (app.phone_user(NUMBER).await, app.user().await);
    app.add_sms_codes(&with_factor, OTHER_NUMBER).await.ok();
    let mover = Mover::of(app.app.clone()).await;
    let (export, sibling) = (mover.export().await, mover.sibling().await);
    assert!(!export.contains(&app.gateway.url));
    let report = sibling.import(&export).await.ok();
    assert_eq!(counts(&report), [2, 0, 0]);
    assert!(report["notes"].to_string().contains("SMS sender"));

    let moved = Texting::of(sibling.app.clone()).await;
    assert_eq!(moved.by_phone("login", NUMBER).await.ok()["user"]["id"], by_phone.id);
    assert_eq!(moved.mfa_status(&with_factor).await["methods"], json!(["sms"]));
    let under_new_id = export.replace(&by_phone.id, "019bc118-4d00-7a3e-9c41-5d2f8e6b7a10");
    assert!(
        sibling.import(under_new_id).await.ok()["problems"]
            .to_string()
            .contains("this phone number exists")
    );
}

#[tokio::test]
async fn what_the_old_phone_bought_ends_when_its_user_gives_the_number_up() {
    for is_removed in [false, true] {
        let app = Texting::with(json!({})).await;
        let user = app.user().await;
        app.change_number(&user, NUMBER).await.ok();
        let thief = Account::of(&app.by_phone("login", NUMBER).await.ok());
        let link = app.change_token(&thief, "thief@example.com").await;
        match is_removed {
            true => app.signed_in(&user.access_token).delete("/v1/auth/users/me/phone").await.ok(),
            false => app.change_number(&user, OTHER_NUMBER).await.ok(),
        };
        assert_eq!([app.is_active(&user).await, app.is_active(&thief).await], [true, false]);
        app.confirm_address(&link).await.fails(401, "invalid_token");
    }
}

#[tokio::test]
async fn passing_a_factor_or_changing_the_password_buys_no_guesses_at_anothers_number() {
    let app = Texting::with(json!({})).await;
    let user = app.totp_user().await;
    app.mfa("sms/enroll", json!({ "user_id": user.id, "phone_number": NUMBER })).await.ok();
    let code = app.code_to(NUMBER).await;
    let guess =
        || app.mfa("sms/verify-enrollment", json!({ "user_id": user.id, "code": unlike(&code) }));
    assert_eq!(count_status(&in_parallel(5, |_| guess()).await, 401), 5);
    app.verify_backup(&app.challenge(&user).await, &user.backup_codes[0]).await.ok();
    app.update_user(&user, json!({ "password": flows::NEW_PASSWORD })).await.ok();
    guess().await.fails(429, "rate_limit_exceeded");
    app.post(&format!("/v1/users/{}/unlock", user.id), Value::Null).await.ok();
    guess().await.fails(401, "invalid_code");
}

#[tokio::test]
async fn a_search_finds_a_number_as_a_caller_says_it() {
    let app = Texting::with(json!({ "sms_countries": ["DE"] })).await;
    let user = app.phone_user(NUMBER).await;
    for typed in ["0151 23456789", "%2B49 (0)151 23456789", "49151"] {
        assert_eq!(
            app.get(&format!("/v1/users?q={typed}")).await.ok()[0]["id"],
            user.id,
            "{typed}"
        );
    }
}
