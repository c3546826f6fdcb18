use super::{BACK, EMAIL};
use crate::support::{authenticator::Authenticator, flows::NEW_PASSWORD, *};

#[tokio::test]
async fn an_address_or_a_username_signs_in_and_out() {
    let app = App::hosted(json!({})).await;
    app.create_user(json!({ "email": EMAIL, "username": "Ada", "password": PASSWORD })).await;
    for name in [" USER@example.com", "ada"] {
        let account = app.open("").await.is_at("/sign-in").sign_in(name, PASSWORD).await;
        account.is_at("/apps/acme/account").says(EMAIL);
        account.open("sign-in").await.is_at("/account");
        account.open("sign-out").await.says(EMAIL).press("Sign out", &[]).await.says("signed out");
        account.reload().await.is_at("/sign-in");
    }
    assert_eq!(app.world.database.count("sessions").await, 0);
}

#[tokio::test]
async fn each_second_factor_can_be_chosen_and_a_device_remembered() {
    let app = App::hosted(json!({})).await;
    let user = app.totp_user().await;
    app.add_email_codes(&user).await;
    let ways = async || app.sign_in(EMAIL).await.follow("Try another way").await;

    let by_mail = ways().await.press("Codes by email", &[]).await;
    app.world.letter("verification code").await;
    let by_mail = by_mail.press("Send the code again", &[]).await;
    let code = app.world.letter("verification code").await.code();
    by_mail.says("sent it again").enter(&code).await.is_at("/account");

    let by_backup = ways().await.press("Backup codes", &[]).await;
    by_backup.enter(&user.backup_codes[0]).await.is_at("/account");

    let wrong = app.sign_in(EMAIL).await.enter(&app.wrong_code(&user)).await;
    wrong.says("That code is wrong");
    let account =
        wrong.press("Continue", &[("code", &app.next_code(&user)), ("remember", "on")]).await;
    let signed_out = account.press("Sign out", &[]).await;
    let account = signed_out.sign_in(EMAIL, PASSWORD).await;
    let activity = account.is_at("/account").follow("Devices and activity").await;
    let signed_out = activity.press("Forget", &[]).await.press("Sign out", &[]).await;
    signed_out
        .open("/apps/acme/sign-in?again=1")
        .await
        .sign_in(EMAIL, PASSWORD)
        .await
        .says("One more step");
}

#[tokio::test]
async fn a_mailed_code_that_comes_first_is_sent_at_once_and_not_by_a_reload() {
    let app = App::hosted(json!({})).await;
    app.add_email_codes(&app.user().await).await;
    app.world.mail().await;
    let asked = app.sign_in(EMAIL).await.reload().await.reload().await;
    asked.enter(&app.world.letter("verification code").await.code()).await.is_at("/account");
}

#[tokio::test]
async fn wrong_codes_are_counted_and_a_right_one_wins_once() {
    let app = App::hosted(json!({})).await;
    let user = app.totp_user().await;
    let (asked, code) = (app.sign_in(EMAIL).await, app.next_code(&user));
    futures_util::future::join_all((0..4).map(|_| asked.enter(&code))).await;
    assert_eq!(app.world.database.count("sessions").await, 2);

    let asked = app.sign_in(EMAIL).await;
    for _ in 0..5 {
        asked.enter(&app.wrong_code(&user)).await.says("That code is wrong");
    }
    let refused = asked.enter(&app.next_code(&user)).await;
    refused.says("Too many failed attempts. Try again in 30 seconds.").reply.expect(429);
}

#[tokio::test]
async fn two_tabs_back_reload_and_an_hours_rest_all_lead_on() {
    let app = App::hosted(json!({ "redirect_uris": [BACK] })).await;
    let user = app.totp_user().await;
    let form = app.open(&format!("sign-in?redirect_url={BACK}")).await;
    app.pass(TimeDelta::hours(1));

    let left = form.sign_in(EMAIL, PASSWORD).await;
    app.pass(TimeDelta::hours(1));
    left.reload().await.is_at("/sign-in").says("took too long");
    let again = left.enter(&app.code(&user)).await;

    let first = again.sign_in(EMAIL, PASSWORD).await;
    let second = form.open("sign-in").await.sign_in(EMAIL, PASSWORD).await;
    assert_eq!(first.reload().await.enter(&app.next_code(&user)).await.url.as_str(), BACK);
    assert_eq!(first.reload().await.url.as_str(), BACK);
    second.enter(&app.next_code(&user)).await.is_at("/account");
    // The one from registering, and one for this browser.
    assert_eq!(app.world.database.count("sessions").await, 2);
}

#[tokio::test]
async fn a_step_cannot_be_taken_over_from_its_url() {
    let app = App::hosted(json!({})).await;
    app.totp_user().await;
    let asked = app.sign_in(EMAIL).await;
    let other = app.sign_in(EMAIL).await;
    for browser in [app.world.browser(), other.browser] {
        browser.open(asked.url.as_str()).await.is_at("/sign-in");
    }
}

#[tokio::test]
async fn a_magic_link_opened_in_another_browser_goes_on_to_the_second_factor() {
    let app = App::hosted(json!({ "magic_link_enabled": true, "redirect_uris": [BACK] })).await;
    let user = app.totp_user().await;
    let form = app.open(&format!("sign-in?redirect_url={BACK}")).await;
    form.press("Email me", &[("email", "ada")]).await.says("valid email address");
    form.press("Email me", &[("email", EMAIL)]).await.says("Check your email");

    let link = app.world.letter("Sign in to").await.link();
    app.world.browser().open(link.as_str()).await;
    let opened = app.world.browser().open(link.as_str()).await;
    let asked = opened.says(EMAIL).press("Continue", &[]).await;
    assert_eq!(asked.enter(&app.next_code(&user)).await.url.as_str(), BACK);
    form.open(link.as_str())
        .await
        .says("no longer works")
        .follow("Back to sign-in")
        .await
        .says("Password");
}

#[tokio::test]
async fn a_forgotten_password_is_reset_in_another_browser_and_the_factor_still_counts() {
    let app = App::hosted(json!({ "redirect_uris": [BACK] })).await;
    let user = app.totp_user().await;
    let form = app
        .open(&format!("sign-in?redirect_url={BACK}"))
        .await
        .follow("Forgot your password?")
        .await;
    form.press("Send link", &[("email", EMAIL)]).await.says("Check your email");

    let reset = app.world.browser().open(app.world.letter("Reset").await.link().as_str()).await;
    let chosen = [("new_password", NEW_PASSWORD), ("confirmation", NEW_PASSWORD)];
    let form = reset.press("Change password", &chosen).await;
    let asked = form.says("Your password is set").sign_in(EMAIL, NEW_PASSWORD).await;
    assert_eq!(asked.enter(&app.next_code(&user)).await.url.as_str(), BACK);
}

#[tokio::test]
async fn a_forced_change_and_a_forced_enrollment_are_steps_of_one_sign_in() {
    let app = App::hosted(json!({ "mfa_policy": "required", "redirect_uris": [BACK] })).await;
    let fields = json!({ "email": EMAIL, "password": PASSWORD, "must_change_password": true });
    let mut user = app.create_user(fields).await;
    let change =
        app.open(&format!("sign-in?redirect_url={BACK}")).await.sign_in(EMAIL, PASSWORD).await;
    change.press("Change", &[("new_password", "short")]).await.says("at least 8 characters");

    let choice = change.press("Change", &[("new_password", NEW_PASSWORD)]).await;
    for page in keyward::hosted::Page::account_paths() {
        assert!(!choice.open(&format!("/apps/acme{page}")).await.text().contains(EMAIL), "{page}");
    }
    let scanning = choice.says("requires a second factor").press("Authenticator app", &[]).await;
    assert_eq!(scanning.reload().await.all("code"), scanning.all("code"));
    let codes = scanning.scan(&app, &mut user).await;
    assert_eq!(codes.reload().await.all("li"), codes.all("li"));
    assert_eq!(codes.follow("I have saved them").await.url.as_str(), BACK);

    let asked = app.open("sign-in").await.sign_in(EMAIL, NEW_PASSWORD).await;
    asked.enter(&codes.all("li")[7]).await.is_at("/account");
}

#[tokio::test]
async fn a_forced_change_opens_no_session_late_or_for_an_apis_sign_in() {
    let app = App::hosted(json!({})).await;
    let user = app
        .create_user(json!({ "email": EMAIL, "password": PASSWORD, "must_change_password": true }))
        .await;
    let change = app.sign_in(EMAIL).await;
    app.pass(TimeDelta::minutes(10));
    change
        .press("Change", &[("new_password", NEW_PASSWORD)])
        .await
        .is_at("/sign-in")
        .says("is set");

    app.update_user(&user, json!({ "must_change_password": true })).await.ok();
    let refusal = app.login(EMAIL, NEW_PASSWORD).await.fails(403, "password_change_required");
    let page = app
        .open(&format!("reset-password?token={}", text(&refusal["details"]["reset_token"])))
        .await;
    page.press("Change", &[("new_password", PASSWORD)]).await.is_at("/sign-in");
    assert_eq!(app.world.database.count("sessions").await, 0);
}

#[tokio::test]
async fn an_unverified_address_is_confirmed_before_the_account_opens() {
    let app = App::hosted(json!({})).await;
    app.user().await;
    let earlier = app.sign_in(EMAIL).await;
    app.reconfigure(json!({ "hosted_pages_enabled": true, "require_verified_email": true })).await;
    earlier.reload().await.says("needs you to confirm");

    app.sign_in(EMAIL).await.says("must be confirmed first");
    let link = app.world.browser().open(app.world.letter("Verify").await.link().as_str()).await;
    let form =
        link.press("Confirm", &[("password", PASSWORD)]).await.follow("Back to sign-in").await;
    form.sign_in(EMAIL, PASSWORD).await.is_at("/account");
}

#[tokio::test]
async fn a_passkey_is_offered_once_and_only_where_one_can_be_made() {
    let app = App::hosted(json!({})).await;
    app.user().await;
    app.register("other@example.com").await;
    let able = async |email| {
        let fields = [("email", email), ("password", PASSWORD), ("can_make_passkey", "1")];
        app.open("sign-in").await.press("Sign in", &fields).await
    };
    app.sign_in(EMAIL).await.is_at("/account");
    able(EMAIL).await.follow("Not now").await.is_at("/account");
    able(EMAIL).await.is_at("/account");

    let mut key = Authenticator::new();
    let codes = able("other@example.com").await.use_passkey("Add a passkey", &mut key).await;
    codes.follow("I have saved them").await.is_at("/account");
    app.open("sign-in")
        .await
        .use_passkey("Use a passkey", &mut key)
        .await
        .says("other@example.com");
    app.sign_in("other@example.com")
        .await
        .use_passkey("Use a passkey", &mut key)
        .await
        .is_at("/account");
}

#[tokio::test]
async fn applications_on_one_host_keep_their_passkeys_apart() {
    let app = App::hosted(json!({})).await;
    let other = app.world.app("Other", json!({ "hosted_pages_enabled": true })).await;
    let user = app.user().await;
    let mut key = Authenticator::new();
    let adding = app.sign_in(EMAIL).await.open("account/passkey").await;
    let options = &adding.ask("Add a passkey", "passkey_options").await["options"];
    assert_eq!(options["user"]["name"], "user@example.com (Acme)");
    assert_ne!(independent::base64url(&text(&options["user"]["id"])), user.id.as_bytes());
    adding.use_passkey("Add a passkey", &mut key).await;

    for form in [other.open("sign-in").await, app.world.browser().open("/dashboard").await] {
        form.use_passkey("Use a passkey", &mut key).await.says("It may be for another application");
    }
}

#[tokio::test]
async fn passkeys_of_another_site_are_not_asked_for() {
    let site =
        json!({ "webauthn_rp_id": "example.org", "webauthn_origins": ["https://example.org"] });
    let app = App::hosted(site).await;
    let mut key = Authenticator::new();
    key.origin = "https://example.org".into();
    let added = app.try_add_passkey(&app.user().await, &mut key).await.ok();
    assert!(!app.open("sign-in").await.text().contains("passkey"));
    let asked = app.sign_in(EMAIL).await;
    asked.says("backup codes").enter(&texts(&added["backup_codes"])[0]).await.is_at("/account");
}

#[tokio::test]
async fn a_link_that_confirms_an_address_remembers_where_the_sign_in_was_headed() {
    let app = App::hosted(json!({ "require_verified_email": true, "redirect_uris": [BACK] })).await;
    app.create_user(json!({ "email": EMAIL, "password": PASSWORD })).await;
    app.open(&format!("sign-in?redirect_url={BACK}")).await.sign_in(EMAIL, PASSWORD).await;
    let link = app.world.browser().open(app.world.letter("Verify").await.link().as_str()).await;
    let form =
        link.press("Confirm", &[("password", PASSWORD)]).await.follow("Back to sign-in").await;
    assert_eq!(form.sign_in(EMAIL, PASSWORD).await.url.as_str(), BACK);
}
