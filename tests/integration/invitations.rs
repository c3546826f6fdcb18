//! Inviting a user to an application.

use crate::support::*;

const EMAIL: &str = "user@example.com";

async fn invite(app: &App, more: Value) -> Reply {
    app.post("/v1/users/invite", merged(json!({ "email": EMAIL, "name": "Ada" }), more)).await
}

#[tokio::test]
async fn the_link_sets_a_first_password_once_within_a_week_while_registration_is_closed() {
    let app = App::hosted(json!({ "registration_enabled": false })).await;
    let invited = invite(&app, json!({})).await.created()["user"].clone();
    let late = app.world.letter("You are invited to Acme").await;
    app.pass(TimeDelta::days(7));
    app.reset_password(&late.token(), PASSWORD).await.fails(401, "invalid_token");

    assert_eq!(invite(&app, json!({})).await.created()["user"]["id"], invited["id"]);
    let letter = app.world.letter("You are invited").await;
    app.pass(TimeDelta::days(6));
    let other = app.world.app("Other", json!({})).await;
    other.reset_password(&letter.token(), PASSWORD).await.fails(401, "invalid_token");
    let form = app.world.browser().open(letter.link().as_str()).await;
    let sign_in = form
        .press("Change password", &[("new_password", PASSWORD), ("confirmation", PASSWORD)])
        .await;
    sign_in.sign_in(EMAIL, PASSWORD).await.is_at("/account").says("Confirmed");
    assert!(app.world.mail().await.is_empty(), "no password was changed");
    app.reset_password(&letter.token(), flows::NEW_PASSWORD).await.fails(401, "invalid_token");
    invite(&app, json!({})).await.fails(409, "email_taken");
    assert_eq!(app.last_event("user.invited").await["user_id"], invited["id"]);
}

#[tokio::test]
async fn the_link_follows_the_applications_first_way_in_and_a_refusal_makes_no_user() {
    let back = "https://app.example.com/welcome";
    let settings = json!({ "password_login_enabled": false, "redirect_uris": [back] });
    let app = App::with(merged(settings.clone(), json!({ "magic_link_enabled": true }))).await;
    invite(&app, json!({ "redirect_url": "https://elsewhere.example/" }))
        .await
        .refuses_field("redirect_url");
    assert_eq!(app.get("/v1/users").await.ok(), json!([]));
    invite(&app, json!({ "redirect_url": back, "locale": "de" })).await.created();
    let letter = app.world.mail().await.remove(0);
    assert!(letter.link().as_str().starts_with(back) && letter.html.contains("lang=\"de\""));
    app.pass(TimeDelta::days(6));
    assert_eq!(app.follow_magic_link(&letter.token()).await.ok()["user"]["email_verified"], true);

    let app = App::with(merged(settings, json!({ "email_otp_enabled": true }))).await;
    invite(&app, json!({})).await.refuses_field("redirect_url");
    invite(&app, json!({ "redirect_url": back })).await.created();
    assert_eq!(app.world.letter("invited").await.link().as_str(), back);
}
