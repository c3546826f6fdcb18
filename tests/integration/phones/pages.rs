use crate::support::{
    sms::{NUMBER, OTHER_NUMBER, Texting},
    *,
};

async fn hosted(more: Value) -> Texting {
    Texting::with(merged(json!({ "hosted_pages_enabled": true }), more)).await
}

#[tokio::test]
async fn a_number_signs_up_and_moves_to_another() {
    let app = hosted(json!({})).await;
    let form = app.open("sign-in").await.follow("Continue with a phone number").await;
    let form = form.press("Send code", &[("phone_number", "12")]).await;
    let form = form
        .says("Enter a valid phone number")
        .press("Send code", &[("phone_number", "+14155552671")])
        .await;
    let asked = form
        .says("cannot send text messages")
        .press("Send code", &[("phone_number", "+49 151 23456789")])
        .await;
    let account = asked.enter(&app.code_to(NUMBER).await).await;
    assert!(!account.is_at("/account").follow("Security").await.text().contains("Password"));

    let change = account.follow("Change number").await;
    change.press("Remove my number", &[]).await.says("First add another way");
    let asked = change.press("Send code", &[("phone_number", OTHER_NUMBER)]).await;
    app.code_to(OTHER_NUMBER).await;
    let asked = asked.press("Send the code again", &[]).await;
    asked.enter(&app.code_to(OTHER_NUMBER).await).await.says(OTHER_NUMBER).says("saved");
}

#[tokio::test]
async fn a_required_factor_is_enrolled_by_sms_and_then_asked_for() {
    let app = hosted(json!({ "mfa_policy": "required" })).await;
    let user = app.user().await;
    let form = app.sign_in(&user.email).await.press("Codes by text message", &[]).await;
    let asked = form.press("Send code", &[("phone_number", NUMBER)]).await;
    asked.enter(&app.code_to(NUMBER).await).await.says("Save your backup codes");

    let challenge = app.sign_in(&user.email).await;
    let account = challenge.says("sent to your phone").enter(&app.code_to(NUMBER).await).await;
    app.pass(TimeDelta::minutes(11));
    let step_up = account.follow("Change number").await.press("Send code", &[]).await;
    step_up.enter(&app.code_to(NUMBER).await).await.is_at("/account/phone");

    let asked =
        app.open("sign-in/phone").await.press("Send code", &[("phone_number", NUMBER)]).await;
    asked.enter(&app.code_to(NUMBER).await).await.says("You came in with a text message");
}

#[tokio::test]
async fn a_session_of_a_day_ago_cannot_swap_the_number_by_enrolling_another() {
    let app = hosted(json!({})).await;
    let user = app.user().await;
    app.change_number(&user, NUMBER).await.ok();
    let account = app.sign_in(&user.email).await;
    app.pass(TimeDelta::days(1));
    let form = account.open("account/sms-codes").await;
    assert_eq!(form.press("Send code", &[("phone_number", OTHER_NUMBER)]).await.reply.status, 400);
    assert!(app.texts().await.is_empty());
}

#[tokio::test]
async fn a_user_of_a_phone_alone_adds_an_address_and_keeps_the_number_after_a_reset() {
    for is_asked in [false, true] {
        let app = hosted(json!({ "require_verified_email": is_asked })).await;
        let form = app.open("sign-in/phone").await;
        let asked = form.press("Send code", &[("phone_number", NUMBER)]).await;
        let account = asked.enter(&app.code_to(NUMBER).await).await;
        let user = Account::of(&app.by_phone("login", NUMBER).await.ok());
        let token = app.change_token(&user, "ada@example.com").await;
        let link = account.open(&format!("verify-email?token={token}")).await;
        if is_asked {
            link.press("Confirm address", &[("account", OTHER_NUMBER)])
                .await
                .says("not this account");
            link.press("Confirm address", &[("account", NUMBER)]).await.says("Address confirmed");
        } else {
            link.press("Confirm address", &[]).await.says("Address confirmed");
        }
        app.reset_password(&app.reset_token("ada@example.com").await, PASSWORD).await.ok();
        assert_eq!(app.by_phone("login", NUMBER).await.ok()["user"]["id"], user.id);
    }
}

#[tokio::test]
async fn strangers_on_the_pages_cannot_use_up_what_the_backend_may_send() {
    let app = hosted(json!({})).await;
    let mut statuses = Vec::new();
    for _ in 0..6 {
        let form = app.open("sign-in/phone").await;
        statuses.push(form.press("Send code", &[("phone_number", NUMBER)]).await.reply.status);
    }
    assert_eq!(statuses, [200, 200, 200, 200, 200, 429]);
    app.phone("register/send", NUMBER, None).await.ok();
}
