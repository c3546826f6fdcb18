//! The device grant.

use super::party::*;
use crate::support::{
    browser::{Browser, Tab},
    *,
};

async fn television(more: Value) -> Party {
    let usual =
        json!({ "name": "TV", "type": "public", "grant_types": [DEVICE_GRANT, "refresh_token"] });
    Party::with(json!({}), merged(usual, more)).await
}

async fn start(tv: &Party) -> Value {
    tv.call("device_authorization_endpoint", &[("scope", "openid email")]).await.expect(200)
}

async fn poll(tv: &Party, started: &Value) -> Reply {
    tv.call(
        "token_endpoint",
        &[("grant_type", DEVICE_GRANT), ("device_code", &text(&started["device_code"]))],
    )
    .await
}

async fn enter(browser: &Browser, code: &str) -> Tab {
    browser.open("/apps/acme/device").await.press("Continue", &[("user_code", code)]).await
}

#[tokio::test]
async fn a_device_waits_is_confirmed_by_name_and_gets_a_session_of_its_own() {
    let tv = television(json!({})).await;
    let started = start(&tv).await;
    let code = text(&started["user_code"]);
    assert_eq!(
        (code.len(), &started["expires_in"], &started["interval"]),
        (9, &json!(600), &json!(5))
    );
    for (wait, error) in [
        (0, "authorization_pending"),
        (1, "slow_down"),
        (5, "slow_down"),
        (15, "authorization_pending"),
    ] {
        tv.pass(TimeDelta::seconds(wait));
        poll(&tv, &started).await.refuses(400, error);
    }

    let typed = format!(" {} ", code.to_lowercase().replace('-', ""));
    let question = enter(&tv.world.browser(), &typed).await.sign_in(EMAIL, PASSWORD).await;
    question.says("“TV”").says(&code).press("Allow", &[]).await.says("Your device is connected");
    let other = tv.party(json!({ "grant_types": [DEVICE_GRANT] })).await;
    poll(&other, &started).await.refuses(400, "invalid_grant");
    poll(&tv, &json!({ "device_code": code.replace('-', "") })).await.refuses(400, "invalid_grant");

    let mut replies = in_parallel(4, |_| poll(&tv, &started)).await;
    replies.retain(|reply| reply.status == 200);
    let [won] = replies.try_into().unwrap();
    let tokens = tv.checked(won).await;
    assert_eq!(tokens["id"]["email"], EMAIL);
    question.reload().await.says("already used");

    question.open("/apps/acme/sign-out").await.press("Sign out", &[]).await;
    let tokens = tv.renew(&tokens, &[]).await.expect(200);
    tv.call("revocation_endpoint", &[("token", &text(&tokens["refresh_token"]))]).await.expect(200);
    assert_eq!(tv.world.database.count("sessions").await, 0);
}

#[tokio::test]
async fn a_device_is_told_of_a_denial_an_expiry_and_a_session_that_ended() {
    let tv = television(json!({})).await;
    let browser = tv.sign_in(EMAIL).await.browser;
    let [denied, late, orphaned] = [start(&tv).await, start(&tv).await, start(&tv).await];

    let filled_in = browser.open(&text(&denied["verification_uri_complete"])).await;
    filled_in.press("Continue", &[]).await.press("Deny", &[]).await.says("not connected");
    poll(&tv, &denied).await.refuses(400, "access_denied");
    enter(&browser, &text(&denied["user_code"])).await.is_at("/device");

    let too_late = enter(&browser, &text(&late["user_code"])).await;
    enter(&browser, &text(&orphaned["user_code"])).await.press("Allow", &[]).await;
    tv.delete("/v1/sessions").await.ok();
    poll(&tv, &orphaned).await.refuses(400, "invalid_grant");

    tv.pass(TimeDelta::minutes(10));
    poll(&tv, &late).await.refuses(400, "expired_token");
    too_late.reload().await.says("has expired");
}

#[tokio::test]
async fn guesses_are_limited_and_a_right_code_does_not_buy_more() {
    let tv = television(json!({})).await;
    let (browser, code) = (tv.world.browser(), text(&start(&tv).await["user_code"]));
    for _ in 0..10 {
        enter(&browser, &code).await.is_at("/sign-in");
        assert_eq!(enter(&browser, "AAAA-AAAA").await.reply.status, 400);
    }
    assert_eq!(enter(&browser, &code).await.reply.status, 429);
    enter(&tv.sign_in(EMAIL).await.browser, &code).await.says("Allow");
}

#[tokio::test]
async fn the_clients_grant_types_and_demand_for_mfa_hold() {
    let tv = television(json!({ "require_mfa": true })).await;
    let code = text(&start(&tv).await["user_code"]);
    enter(&tv.sign_in(EMAIL).await.browser, &code).await.is_at("/enroll");
    tv.party(json!({}))
        .await
        .call("device_authorization_endpoint", &[])
        .await
        .refuses(400, "unauthorized_client");
}

#[tokio::test]
async fn a_late_demand_for_mfa_holds_and_a_deleted_client_leaves_no_session() {
    let tv = television(json!({})).await;
    let browser = tv.sign_in(EMAIL).await.browser;
    let [early, late] = [start(&tv).await, start(&tv).await];
    for started in [&early, &late] {
        enter(&browser, &text(&started["user_code"])).await.press("Allow", &[]).await;
    }
    poll(&tv, &early).await.expect(200);
    tv.patch(&tv.own_path(), json!({ "require_mfa": true })).await.ok();
    poll(&tv, &late).await.refuses(400, "invalid_grant");

    assert_eq!(tv.world.database.count("sessions").await, 2);
    tv.delete(&tv.own_path()).await.ok();
    assert_eq!(tv.world.database.count("sessions").await, 1);
    browser.open("/apps/acme/account").await.is_at("/account");
}

#[tokio::test]
async fn a_devices_codes_are_unknown_at_another_application() {
    let tv = television(json!({})).await;
    let started = start(&tv).await;
    let app = tv.world.app("Other", json!({ "hosted_pages_enabled": true })).await;
    let other = app.party(json!({ "grant_types": [DEVICE_GRANT] })).await;
    poll(&other, &started).await.refuses(400, "invalid_grant");
    let code = text(&started["user_code"]);
    app.open("device")
        .await
        .press("Continue", &[("user_code", &code)])
        .await
        .is_at("/other/device");
    enter(&tv.world.browser(), &code).await.is_at("/acme/sign-in");
}
