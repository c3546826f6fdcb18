//! A mailed code in place of a password.

use crate::support::*;

const EMAIL: &str = "user@example.com";

async fn app(more: Value) -> App {
    App::with(merged(json!({ "email_otp_enabled": true }), more)).await
}

#[tokio::test]
async fn it_is_off_until_its_setting_is_on() {
    let app = App::new().await;
    app.post("/v1/auth/email-otp/send", json!({ "email": EMAIL }))
        .await
        .is_forbidden("email_otp_off");
    app.enter_code(EMAIL, "123456").await.is_forbidden("email_otp_off");
}

#[tokio::test]
async fn a_code_signs_up_and_then_in_however_the_address_is_spelt() {
    let app = app(json!({})).await;
    let code = app.sign_in_code(" User@Example.COM").await;
    assert_eq!(app.get("/v1/users").await.ok(), json!([]));
    let first = app.enter_code(EMAIL, &format!("{} {}", &code[..3], &code[3..])).await.ok();
    assert_eq!([&first["is_new_user"], &first["user"]["email_verified"]], [true, true]);
    assert_eq!(
        independent::claims(&text(&first["tokens"]["access_token"]))["amr"],
        json!(["email"])
    );
    app.enter_code(EMAIL, &code).await.fails(401, "invalid_code");

    let second = app.by_mailed_code("USER@example.com").await.ok();
    assert_eq!(
        (&second["is_new_user"], &second["user"]["id"]),
        (&json!(false), &first["user"]["id"])
    );
}

#[tokio::test]
async fn a_code_ends_after_ten_minutes_with_a_password_reset_and_outside_its_application() {
    let app = app(json!({})).await;
    let other = app.world.app("Other", json!({ "email_otp_enabled": true })).await;
    let user = app.user().await;
    let code = app.sign_in_code(EMAIL).await;
    other.enter_code(EMAIL, &code).await.fails(401, "invalid_code");
    app.enter_code("else@example.com", &code).await.fails(401, "invalid_code");
    app.pass(TimeDelta::minutes(10));
    app.enter_code(EMAIL, &code).await.fails(401, "invalid_code");

    let code = app.sign_in_code(EMAIL).await;
    app.update_user(&user, json!({ "password": flows::NEW_PASSWORD })).await.ok();
    app.enter_code(EMAIL, &code).await.fails(401, "invalid_code");
}

#[tokio::test]
async fn known_disabled_and_unknown_addresses_get_the_same_answers_and_waits() {
    let app = app(json!({ "registration_enabled": false })).await;
    app.create_user(json!({ "email": EMAIL })).await;
    app.create_user(json!({ "email": "gone@example.com", "status": "disabled" })).await;
    let mut answers = Vec::new();
    for email in [EMAIL, "gone@example.com", "nobody@example.com"] {
        let mut own = Vec::new();
        for _ in 0..6 {
            own.push(app.post("/v1/auth/email-otp/send", json!({ "email": email })).await.gist());
            own.push(app.enter_code(email, "wrong").await.gist());
        }
        answers.push(own);
    }
    assert!(answers.iter().all(|own| *own == answers[0]));
    let statuses: Vec<_> = answers[0].iter().map(|(status, ..)| *status).skip(8).collect();
    assert_eq!(statuses, [200, 401, 429, 429]);
    assert!(app.world.mail().await.iter().all(|letter| letter.recipients == [EMAIL]));
}

#[tokio::test]
async fn parallel_guesses_are_counted_and_a_raced_code_wins_once() {
    let app = app(json!({})).await;
    let user = app.user().await;
    for email in [EMAIL, "new@example.com"] {
        let code = app.sign_in_code(email).await;
        let guesses = in_parallel(12, |_| app.enter_code(email, unlike(&code))).await;
        assert_eq!((count_status(&guesses, 401), count_status(&guesses, 429)), (5, 7));
        app.enter_code(email, &app.sign_in_code(email).await)
            .await
            .fails(429, "rate_limit_exceeded");
        assert!(email != EMAIL || app.mfa_status(&user).await["locked_until"].is_string());

        app.pass(TimeDelta::seconds(60));
        let code = app.sign_in_code(email).await;
        assert_eq!(count_status(&in_parallel(4, |_| app.enter_code(email, &code)).await, 200), 1);
    }
}

#[tokio::test]
async fn the_mailbox_is_one_factor_and_skips_no_other() {
    let app = app(json!({})).await;
    let mut user = app.user().await;
    app.add_email_codes(&user).await;
    let challenge = app.by_mailed_code(EMAIL).await.ok()["mfa_challenge"].clone();
    assert_eq!(challenge["methods"], json!(["backup_code"]));
    app.mfa("email/send", json!({ "challenge_token": challenge["token"] }))
        .await
        .is_forbidden("same_mailbox");

    // Nor does either kind of code pass for the other.
    let after_password = app.challenge(&user).await;
    let body = json!({ "challenge_token": after_password, "code": app.sign_in_code(EMAIL).await });
    app.mfa("email/verify", body).await.fails(401, "invalid_code");

    app.add_totp(&mut user).await;
    let challenge = text(&app.by_mailed_code(EMAIL).await.ok()["mfa_challenge"]["token"]);
    let tokens = user.with_tokens(&app.verify(&challenge, &app.next_code(&user)).await.ok());
    assert_eq!(independent::claims(&tokens.access_token)["amr"], json!(["email", "otp", "mfa"]));
}

#[tokio::test]
async fn the_mailboxs_owner_takes_the_account_from_whoever_only_typed_the_address() {
    let app = app(json!({})).await;
    let squatter = app.user().await;
    app.by_mailed_code(EMAIL).await.ok();
    app.login(EMAIL, PASSWORD).await.fails(401, "invalid_credentials");
    app.me(&squatter).await.fails(401, "invalid_token");
}

#[tokio::test]
async fn the_pages_sign_in_by_code_without_saying_who_has_an_account() {
    let app = app(json!({ "hosted_pages_enabled": true, "registration_enabled": false })).await;
    app.create_user(json!({ "email": EMAIL })).await;
    let ask =
        async |email| app.open("sign-in").await.press("Email me a code", &[("email", email)]).await;
    let (known, unknown) = (ask(EMAIL).await, ask("nobody@example.com").await);
    assert_eq!(known.text(), unknown.text().replace("nobody", "user"));

    let first = app.world.letter("sign-in code").await.code();
    let known = known.enter(unlike(&first)).await;
    let known = known.says("wrong or has expired").press("Send the code again", &[]).await;
    known.enter(&app.world.letter("sign-in code").await.code()).await.is_at("/account");
}

#[tokio::test]
async fn a_strangers_guesses_do_not_lock_the_owner_out_where_they_have_signed_in() {
    let app = app(json!({})).await;
    let verify = async |from: &str, code: &str| {
        let body = json!({ "email": EMAIL, "code": code });
        app.acting_for(from).post("/v1/auth/email-otp/verify", body).await
    };
    verify("203.0.113.7", &app.sign_in_code(EMAIL).await).await.ok();
    let code = app.sign_in_code(EMAIL).await;
    assert_eq!(
        count_status(&in_parallel(7, |_| verify("198.51.100.1", unlike(&code))).await, 429),
        2
    );
    verify("198.51.100.2", &code).await.fails(429, "rate_limit_exceeded");
    verify("203.0.113.7", &code).await.ok();
}

#[tokio::test]
async fn whoever_only_typed_an_address_cannot_clear_its_count_but_support_can() {
    let app = app(json!({})).await;
    let squatter = app.user().await;
    assert_eq!(count_status(&in_parallel(5, |_| app.enter_code(EMAIL, "123456")).await, 401), 5);
    app.change_password(&squatter, PASSWORD, flows::NEW_PASSWORD).await.ok();
    app.delete(&format!("/v1/users/{}", squatter.id)).await.ok();
    let again = app.user().await;
    app.enter_code(EMAIL, "123456").await.fails(429, "rate_limit_exceeded");
    app.post(&format!("/v1/users/{}/unlock", again.id), Value::Null).await.ok();
    app.enter_code(EMAIL, "123456").await.fails(401, "invalid_code");
}
