//! Pages that take a password, a code or a link count guesses, and spend it once.

use futures_util::future::join_all;

use super::EMAIL;
use crate::support::{browser::Tab, flows::NEW_PASSWORD, *};

/// After five wrong values of `field`, the right one is refused too.
async fn assert_counted(form: &Tab, button: &str, field: &str, wrong: &str, right: &str) {
    let send =
        async |value| form.press(button, &[(field, value), ("new_password", NEW_PASSWORD)]).await;
    for _ in 0..5 {
        send(wrong).await.says("is wrong");
    }
    send(right).await.says("Too many failed attempts").reply.expect(429);
}

/// Sends the form of `url` from four browsers at once, and counts those that end at `path`.
async fn winners(app: &App, url: &str, button: &str, typed: &[(&str, &str)], path: &str) -> usize {
    let forms = join_all((0..4).map(async |_| app.world.browser().open(url).await)).await;
    let ends = join_all(forms.iter().map(|form| form.press(button, typed))).await;
    ends.iter().filter(|end| end.url.path().ends_with(path)).count()
}

#[tokio::test]
async fn wrong_passwords_are_counted_at_a_step_up_and_at_a_change() {
    for (page, button, field) in
        [("confirm", "Continue", "password"), ("password", "Change", "current_password")]
    {
        let app = App::hosted(json!({})).await;
        app.user().await;
        let form = app.sign_in(EMAIL).await.open(&format!("account/{page}")).await;
        assert_counted(&form, button, field, "wrong", PASSWORD).await;
    }
}

#[tokio::test]
async fn wrong_codes_are_counted_at_a_step_up() {
    let app = App::hosted(json!({})).await;
    let user = app.totp_user().await;
    let form = app.sign_in_with_totp(&user).await.open("account/confirm").await;
    let right = app.next_code(&user);
    assert_counted(&form, "Continue", "code", &app.wrong_code(&user), &right).await;
}

#[tokio::test]
async fn wrong_codes_are_counted_while_an_authenticator_is_added() {
    let app = App::hosted(json!({})).await;
    let mut user = app.user().await;
    let start = app.sign_in(EMAIL).await.open("account/authenticator").await;
    let form = start.press("Show QR", &[]).await;
    user.totp_secret = form.totp_secret();
    assert_counted(&form, "Turn on", "code", &app.wrong_code(&user), &app.code(&user)).await;
}

#[tokio::test]
async fn wrong_codes_are_counted_while_mailed_codes_are_turned_on() {
    let app = App::hosted(json!({})).await;
    app.user().await;
    let start = app.sign_in(EMAIL).await.open("account/mailed-codes").await;
    let form = start.press("Send code", &[]).await;
    let right = app.world.letter("verification code").await.code();
    let wrong = if right == "000000" { "111111" } else { "000000" };
    assert_counted(&form, "Turn on", "code", wrong, &right).await;
}

#[tokio::test]
async fn a_raced_code_steps_up_one_session() {
    let app = App::hosted(json!({})).await;
    let user = app.totp_user().await;
    let mut forms = Vec::new();
    for _ in 0..3 {
        forms.push(app.sign_in_with_totp(&user).await.open("account/confirm").await);
    }
    let code = app.next_code(&user);
    let ends = join_all(forms.iter().map(|form| form.enter(&code))).await;
    assert_eq!(ends.iter().filter(|end| end.url.path().ends_with("/account")).count(), 1);
}

#[tokio::test]
async fn a_raced_link_signs_in_one_browser_and_sets_one_password() {
    let app = App::hosted(json!({ "magic_link_enabled": true })).await;
    app.user().await;
    app.open("sign-in").await.press("Email me", &[("email", EMAIL)]).await;
    let link = app.world.letter("Sign in to").await.link();
    assert_eq!(winners(&app, link.as_str(), "Continue", &[], "/account").await, 1);

    app.open("forgot-password").await.press("Send link", &[("email", EMAIL)]).await;
    let link = app.world.letter("Reset").await.link();
    let chosen = [("new_password", NEW_PASSWORD), ("confirmation", NEW_PASSWORD)];
    assert_eq!(winners(&app, link.as_str(), "Change", &chosen, "/sign-in").await, 1);
}
