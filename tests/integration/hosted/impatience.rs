//! Double clicks, second thoughts and shortcuts.

use super::EMAIL;
use crate::support::{flows::NEW_PASSWORD, *};

#[tokio::test]
async fn a_double_click_ends_like_a_single_one() {
    let app = App::hosted(json!({ "mfa_policy": "required" })).await;
    let typed = [("email", EMAIL), ("new_password", PASSWORD)];
    let asked = app.open("sign-up").await.double_click("Create account", &typed).await;
    let mail = app.world.mail().await;
    assert_eq!(mail.len(), 1);
    let choice = asked.double_click("Continue", &[("code", &mail[0].code())]).await;

    let scanning = choice.double_click("Authenticator app", &[]).await;
    let user = Account { totp_secret: scanning.totp_secret(), ..Account::default() };
    let codes = scanning.slow_double_click("Turn on", &[("code", &app.code(&user))]).await;
    codes.says("Save your backup codes").follow("I have saved them").await.is_at("/account");

    let asked = app.sign_in(EMAIL).await;
    asked.double_click("Continue", &[("code", &app.next_code(&user))]).await.is_at("/account");
    assert_eq!(app.world.database.count("sessions").await, 2);
}

#[tokio::test]
async fn a_double_click_on_a_form_that_answers_with_a_page_counts_once() {
    let app = App::hosted(json!({})).await;
    app.user().await;
    let wrong = [("email", EMAIL), ("password", NEW_PASSWORD)];
    app.open("sign-in").await.double_click("Sign in", &wrong).await.says("password is wrong");
    let failures = "SELECT kind FROM events WHERE kind = 'user.login_failed'";
    assert_eq!(app.world.database.texts(failures).await.len(), 1);

    app.sign_in(EMAIL).await.double_click("Send confirmation link", &[]).await;
    let mail = app.world.mail().await;
    assert_eq!(mail.len(), 1);
    let link = app.world.browser().open(mail[0].link().as_str()).await;
    link.double_click("Confirm", &[("password", PASSWORD)]).await.says("Address confirmed");
}

#[tokio::test]
async fn a_copy_of_a_form_from_another_browser_is_no_double_click() {
    let app = App::hosted(json!({ "magic_link_enabled": true })).await;
    app.open("sign-in").await.press("Email me", &[("email", EMAIL)]).await;
    let letter = app.world.letter("Sign in to").await;
    app.world.browser().open(letter.link().as_str()).await.says("Create your Acme account");

    let form = [("token", &*letter.token()), ("once", "the same")];
    for (agent, status) in [("Firefox", 303), ("Firefox", 303), ("Chrome", 400)] {
        let browser = app.world.anonymous().with("user-agent", agent);
        browser.form("/apps/acme/sign-in/link", &form).await.expect(status);
    }
    assert_eq!(app.world.database.count("sessions").await, 1);
}

#[tokio::test]
async fn a_password_that_must_be_changed_cannot_be_chosen_again() {
    let app = App::hosted(json!({})).await;
    app.create_user(json!({ "email": EMAIL, "password": PASSWORD, "must_change_password": true }))
        .await;
    let twice = |password| [("new_password", password), ("confirmation", password)];
    let refused = app.sign_in(EMAIL).await.press("Change password", &twice(PASSWORD)).await;
    refused.says("That is your current password");
    refused.press("Change password", &twice(NEW_PASSWORD)).await.is_at("/account");
}

#[tokio::test]
async fn what_was_typed_is_not_asked_for_again() {
    let app = App::hosted(json!({})).await;
    let typed = [("name", "Ada"), ("email", "user@exampel.com"), ("new_password", PASSWORD)];
    let asked = app.open("sign-up").await.press("Create account", &typed).await;
    let form = asked.follow("Use another address").await;
    assert!(form.reply.text.contains(r#"value="user@exampel.com""#));
    let asked = form.press("Create account", &[("email", EMAIL), ("new_password", PASSWORD)]).await;
    let code = app.world.mail().await.pop().unwrap().code();
    assert!(asked.enter(&code).await.reply.text.contains(r#"value="Ada""#));

    let reset = app.open(&format!("reset-password?token={}", app.reset_token(EMAIL).await)).await;
    let twice = [("new_password", NEW_PASSWORD), ("confirmation", NEW_PASSWORD)];
    let form = reset.press("Change password", &twice).await;
    form.press("Sign in", &[("password", NEW_PASSWORD)]).await.is_at("/account");
}

#[tokio::test]
async fn a_dead_end_is_explained_before_any_work_is_asked_for() {
    let app = App::hosted(json!({ "magic_link_enabled": true })).await;
    let user = app.user().await;
    let codes = app.add_email_codes(&user).await;
    app.open("sign-in").await.press("Email me", &[("email", EMAIL)]).await;
    let link = app.world.browser().open(app.world.letter("Sign in to").await.link().as_str()).await;
    let asked = link.press("Continue", &[]).await;
    let account =
        asked.says("does not count after a link").enter(&text(&codes["backup_codes"][0])).await;
    account.open("account/remove/email").await.says("This is your last second factor");

    app.reconfigure(json!({ "hosted_pages_enabled": true, "mfa_policy": "required" })).await;
    app.pass(TimeDelta::hours(1));
    let refused = account.open("account/remove/email").await;
    assert!(refused.says("the last one cannot be removed").all("button").is_empty());
}
