//! What an operator needs to settle a support request, in the dashboard and the API.

use crate::support::{authenticator::passkey_settings, browser::Tab, *};

async fn page_of(app: &App, user: &Account) -> Tab {
    app.world.operator("owner@example.com").await;
    let dashboard = app.world.sign_in_operator("owner@example.com").await;
    dashboard.open(&format!("/dashboard/apps/acme/users/{}", user.id)).await
}

async fn stored(app: &App, user: &Account) -> Value {
    app.get(&format!("/v1/users/{}", user.id)).await.ok()["user"].clone()
}

#[tokio::test]
async fn details_are_changed_but_for_those_left_alone_and_a_refusal_keeps_what_was_typed() {
    let app = App::new().await;
    let user = app
        .create_user(json!({ "email": "user@example.com", "email_verified": true, "name": "Ada" }))
        .await;
    let page = page_of(&app, &user).await;
    app.update_user(&user, json!({ "name": "Changed meanwhile" })).await.ok();

    let typed = [
        ("email", "new@example.com"),
        ("phone_number", "+49 151 23456789"),
        ("metadata", "{\"plan\": 1"),
    ];
    let refused = page.press("Save details", &typed).await;
    assert!(refused.says("must be a JSON object").reply.text.contains("new@example.com"));
    refused.press("Save details", &[("metadata", "{\"plan\": 1}")]).await.says("Changes saved");
    let now = stored(&app, &user).await;
    assert_eq!(
        json!([
            now["email"],
            now["email_verified"],
            now["phone_number"],
            now["name"],
            now["metadata"]
        ]),
        json!(["new@example.com", false, sms::NUMBER, "Changed meanwhile", { "plan": 1 }])
    );
}

#[tokio::test]
async fn a_reset_or_verification_link_is_mailed_and_a_password_is_set() {
    let app = App::new().await;
    let user = app.user().await;
    let page = page_of(&app, &user).await;
    page.press("Send verification link", &[]).await.says("on its way");
    app.confirm_address(&app.world.letter("Verify your").await.token()).await.ok();
    assert!(!page.reload().await.text().contains("Send verification link"));
    page.press("Send reset link", &[]).await;
    app.reset_password(&app.world.letter("Reset your").await.token(), flows::NEW_PASSWORD)
        .await
        .ok();
    page.press("Set password", &[("password", PASSWORD), ("once", "on")])
        .await
        .says("The password is set");
    app.login(&user.email, PASSWORD).await.fails(403, "password_change_required");

    let send = async |user: &Account, what: &str| {
        app.post(&format!("/v1/users/{}/{what}", user.id), Value::Null).await
    };
    send(&user, "verification-email").await.fails(400, "already_verified");
    send(&app.create_user(json!({ "username": "bare" })).await, "password-reset")
        .await
        .fails(400, "email_required");
    app.update_user(&user, json!({ "status": "disabled" })).await.ok();
    send(&user, "password-reset").await.fails(403, "user_disabled");
}

#[tokio::test]
async fn one_factor_is_removed_and_the_others_stay() {
    let app = App::with(merged(passkey_settings(), json!({ "mfa_policy": "required" }))).await;
    let user = app.totp_user().await;
    app.add_email_codes(&user).await;
    app.add_passkey(&user).await;
    let page = page_of(&app, &user).await.press("Remove", &[]).await;
    page.says("The factor was removed").says("Authenticator app removed");
    assert_eq!(app.mfa_status(&user).await["methods"], json!(["email", "passkey"]));

    let remove = async |factor| app.delete(&format!("/v1/users/{}/mfa/{factor}", user.id)).await;
    remove("totp").await.fails(400, "mfa_not_enabled");
    assert_eq!(remove("email").await.ok()["methods"], json!(["passkey"]));
    page.reload().await.press("Remove", &[]).await.says("the last factor cannot be removed");
}

#[tokio::test]
async fn the_page_speaks_in_words_and_offers_unlock_only_to_the_locked() {
    let app = App::new().await;
    let user = app.totp_user().await;
    app.totp_session(&user).await;
    let page = page_of(&app, &user).await;
    page.says("Signed in with a password and an authenticator app").says("Authenticator app added");
    assert!(
        ["pwd", "Unlock", "user.login"].iter().all(|word| !page.text().contains(word)),
        "{}",
        page.text()
    );
    in_parallel(5, |_| app.login(&user.email, "wrong")).await;
    let locked = page.reload().await;
    locked.says("Sign-in failed: wrong password").press("Unlock", &[]).await;
    app.challenge(&user).await;
}

#[tokio::test]
async fn users_are_filtered_by_status_factor_and_verification_with_a_search_and_across_pages() {
    let app = App::with(json!({ "anonymous_enabled": true })).await;
    let with_totp = app.totp_user().await;
    let with_codes = app.register("codes@example.com").await;
    app.add_email_codes(&with_codes).await;
    let disabled =
        app.create_user(json!({ "email": "user2@example.com", "status": "disabled" })).await;
    let guest = Account::of(&app.post("/v1/auth/users/anonymous", Value::Null).await.created());
    let cases: [(&str, &[&Account]); 9] = [
        ("status=disabled", &[&disabled]),
        ("factor=totp", &[&with_totp]),
        ("factor=any", &[&with_codes, &with_totp]),
        ("factor=none&status=active", &[&guest]),
        ("email_verified=true", &[&with_codes]),
        ("email_verified=false", &[&disabled, &with_totp]),
        ("is_anonymous=true", &[&guest]),
        ("q=user&status=active", &[&with_totp]),
        ("q=example&factor=email", &[&with_codes]),
    ];
    for (query, expected) in cases {
        let found = column(&app.get(&format!("/v1/users?{query}")).await.ok(), "id");
        assert_eq!(
            found,
            expected.iter().map(|user| json!(user.id)).collect::<Vec<_>>(),
            "{query}"
        );
    }
    app.get("/v1/users?factor=fax").await.fails(400, "validation_error");

    for n in 0..50 {
        app.create_user(json!({ "username": format!("gone{n}"), "status": "disabled" })).await;
    }
    let list =
        page_of(&app, &guest).await.open("../users?status=disabled").await.follow("Older").await;
    assert!(list.text().contains(&disabled.email) && !list.text().contains(&with_codes.email));
}

#[tokio::test]
async fn no_cell_of_the_audit_logs_csv_can_be_a_formula_whatever_the_separator() {
    let app = App::new().await;
    let hostile =
        ["=1+1", "+1", "-1", "@SUM(A1)", "＝1", "a;=1", "a,\"=1", "a; \"@x", "\"=1", "Zoë"];
    for name in hostile {
        let from = app.with("x-end-user-agent", if name.is_ascii() { name } else { "\t=1" });
        from.post("/v1/users", json!({ "username": name })).await.created();
    }
    let elsewhere = app.world.app("Other", json!({})).await.register("other@example.com").await;
    for _ in 0..25 {
        app.pass(TimeDelta::days(1));
        in_parallel(4, |_| app.login("nobody@example.com", "wrong")).await;
        in_parallel(4, |_| app.login("else@example.com", "wrong")).await;
    }
    let file = app.get("/v1/events/export").await;
    assert!(
        file.header("content-disposition").unwrap().contains("acme-audit-log.csv")
            && !file.text.contains(&elsewhere.id)
    );
    let rows = |separator| {
        let mut reader = csv::ReaderBuilder::new();
        let table = reader.delimiter(separator).flexible(true).from_reader(file.text.as_bytes());
        table.into_records().map(Result::unwrap).collect::<Vec<_>>()
    };
    for separator in *b",;\t" {
        for cell in rows(separator).iter().flatten() {
            assert!(
                !cell.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@', '＝']),
                "{cell}"
            );
        }
    }
    assert_eq!(rows(b',').len(), 1 + hostile.len() + 200);
    assert!(rows(b',').iter().any(|row| &row[1] == "Account created" && &row[3] == "Zoë"));

    let list = page_of(&app, &elsewhere).await.open("../events?type=user.created&format=csv").await;
    assert_eq!(list.reply.text.lines().count(), 1 + hostile.len());
}
