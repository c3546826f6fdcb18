use super::EMAIL;
use crate::support::{authenticator::Authenticator, flows::NEW_PASSWORD, *};

#[tokio::test]
async fn the_profile_keeps_text_as_text_and_a_region_that_the_list_lacks() {
    let app = App::hosted(json!({})).await;
    let fields =
        json!({ "email": EMAIL, "password": PASSWORD, "username": "ada", "locale": "en_gb" });
    let user = app.create_user(fields).await;
    app.create_user(json!({ "username": "taken" })).await;
    let profile = app.sign_in(EMAIL).await;
    let name = r#""><script>"#;

    let refused = profile.press("Save", &[("name", name), ("username", "TAKEN")]).await;
    assert!(!refused.says("Another account has this username").reply.text.contains(name));
    refused
        .press("Save", &[("username", "ada"), ("given_name", "Ada"), ("locale", "en")])
        .await
        .says("saved");
    let stored = &app.get(&format!("/v1/users/{}", user.id)).await.ok()["user"];
    assert_eq!([&stored["name"], &stored["given_name"], &stored["locale"]], [name, "Ada", "en-GB"]);
}

#[tokio::test]
async fn an_address_changes_after_a_step_up_and_its_link() {
    let app = App::hosted(json!({})).await;
    app.user().await;
    let profile = app.sign_in(EMAIL).await;
    app.pass(TimeDelta::minutes(10));
    let confirm = profile.follow("Change").await;
    confirm.follow("Cancel").await.is_at("/account");
    confirm.press("Continue", &[("password", "wrong")]).await.says("That password is wrong");

    let form = confirm.press("Continue", &[("password", PASSWORD)]).await;
    form.press("Send link", &[("email", EMAIL)]).await.says("your address already");
    form.press("Send link", &[("email", "new@example.com")])
        .await
        .follow("Continue")
        .await
        .says(EMAIL);
    let link = app.world.letter("Confirm your new").await.link();
    app.world
        .browser()
        .open(link.as_str())
        .await
        .press("Confirm", &[])
        .await
        .says("Address confirmed");
    profile.reload().await.says("new@example.com Confirmed");
}

#[tokio::test]
async fn a_password_change_keeps_this_browser_alone_signed_in() {
    let app = App::hosted(
        json!({ "password_require_numbers": true, "password_require_uppercase": true }),
    )
    .await;
    app.create_user(json!({ "email": EMAIL, "password": "Tulip-anchor-1" })).await;
    let signed_in =
        async || app.open("account/password").await.sign_in(EMAIL, "Tulip-anchor-1").await;
    let (form, elsewhere) = (signed_in().await, signed_in().await);
    let change = async |current, new| {
        form.press("Change", &[("current_password", current), ("new_password", new)]).await
    };

    change("wrong", "Violet-harbor-2").await.says("That password is wrong");
    change("Tulip-anchor-1", NEW_PASSWORD)
        .await
        .says("Must include: a capital letter, a digit.")
        .reply
        .expect(400);
    change("Tulip-anchor-1", "Violet-harbor-2")
        .await
        .is_at("/security")
        .says("password was changed");
    elsewhere.reload().await.is_at("/sign-in");
}

#[tokio::test]
async fn someone_without_a_password_signs_in_again_to_choose_one() {
    let app = App::hosted(json!({ "magic_link_enabled": true })).await;
    let by_link = async |form: browser::Tab| {
        form.press("Email me", &[("email", EMAIL)]).await;
        form.open(app.world.letter("Sign in to").await.link().as_str())
            .await
            .press("Continue", &[])
            .await
    };
    let security = by_link(app.open("account/security").await).await;
    assert!(!security.text().contains("Codes by email"));
    app.pass(TimeDelta::minutes(10));

    let form =
        by_link(security.follow("Choose a password").await.follow("Sign in again").await).await;
    form.press("Change", &[("new_password", PASSWORD)]).await.is_at("/security");
    app.login(EMAIL, PASSWORD).await.ok();
}

#[tokio::test]
async fn each_factor_is_added_replaced_and_removed_with_a_step_up_where_it_is_due() {
    let app = App::hosted(json!({})).await;
    let mut user = app.user().await;
    let security = app.sign_in(EMAIL).await.follow("Add a second factor").await;
    let stale = security.press("Add", &[]).await;
    let scanning = security.press("Add", &[]).await;
    stale.scan(&app, &mut user).await.says("replaced by a newer one").says("Show QR code");
    let security = scanning.scan(&app, &mut user).await.follow("I have saved them").await;
    scanning.reload().await.is_at("/security");

    let mailed = security.says("8 codes left").press("Add", &[]).await;
    mailed
        .press("Turn on", &[("code", &app.world.letter("verification code").await.code())])
        .await
        .says("is on");
    let mut key = Authenticator::new();
    let security =
        security.follow("Add a passkey").await.use_passkey("Add a passkey", &mut key).await;
    security.follow("Rename").await.press("Save", &[("name", "Blue key")]).await.says("Blue key");

    app.pass(TimeDelta::minutes(10));
    let old = user.clone();
    let confirm = security.press("Replace", &[]).await;
    let scanning = confirm
        .says("Confirm that it is you")
        .enter(&app.code(&user))
        .await
        .press("Show QR", &[])
        .await;
    scanning.scan(&app, &mut user).await.is_at("/security");
    app.sign_in(EMAIL).await.enter(&app.next_code(&old)).await.says("That code is wrong");

    app.pass(TimeDelta::minutes(10));
    let ways = security.follow("Make new codes").await.follow("Try another way").await;
    let replace = ways.press("Passkey", &[]).await.use_passkey("Use a passkey", &mut key).await;
    assert_eq!(replace.press("Make new codes", &[]).await.all("li").len(), 8);

    for name in ["Authenticator app", "Codes by email", "Blue key"] {
        let question = security.reload().await.follow("Remove").await;
        question.says(name).press("Remove", &[]).await.says("Removed");
    }
    app.sign_in(EMAIL).await.is_at("/account");
}

#[tokio::test]
async fn a_session_from_before_the_factor_changes_nothing_until_it_passes_it() {
    let app = App::hosted(json!({})).await;
    let mut user = app.user().await;
    let early = app.sign_in(EMAIL).await;
    let token = operators::hidden_field(&early.reply, "form_token");
    let client = app
        .world
        .anonymous()
        .with("cookie", &format!("keyward_account={}", early.browser.cookie("keyward_account")));
    app.add_totp(&mut user).await;
    let events = app.world.events().await;

    let guarded = [
        "email",
        "data",
        "delete",
        "password",
        "authenticator",
        "mailed-codes",
        "passkey",
        "remove/totp",
        "backup-codes",
    ];
    for page in guarded {
        let fields = [("form_token", &*token), ("action", "start"), ("understood", "on")];
        let reply = client.form(&format!("/apps/acme/account/{page}"), &fields).await;
        assert!(
            reply.header("location").unwrap().starts_with("/apps/acme/account/confirm"),
            "{page}"
        );
    }
    assert_eq!(app.world.events().await, events);
}

#[tokio::test]
async fn sessions_are_listed_and_ended_and_activity_hides_the_operator() {
    let app = App::hosted(json!({})).await;
    let user = app.user().await;
    let operator = app.world.operator("owner@example.com").await.with("user-agent", "Edg Android");
    app.through(&operator)
        .patch(&format!("/v1/users/{}", user.id), json!({ "password": PASSWORD }))
        .await
        .ok();
    let firefox = app.world.browser().with("user-agent", "Mozilla/5.0 (X11; Linux) Firefox/140.0");
    let first = firefox.open("/apps/acme/sign-in").await.sign_in(EMAIL, PASSWORD).await;
    let second = app.sign_in(EMAIL).await;

    let activity = second.follow("Devices and activity").await;
    assert!(!activity.says("Firefox on Linux").says("Password changed").text().contains("Edge"));
    let strangers = app.register("other@example.com").await;
    let strangers_id =
        text(&app.get(&format!("/v1/users/{}/sessions", strangers.id)).await.ok()[0]["id"]);
    activity.press("Sign out everywhere", &[("session", &strangers_id)]).await;
    app.me(&strangers).await.ok();

    activity.press("Sign out everywhere else", &[]).await.says("This device");
    first.reload().await.is_at("/sign-in");
}

#[tokio::test]
async fn a_user_takes_their_data_without_secrets_and_leaves() {
    let app = App::hosted(json!({})).await;
    let user = app.totp_user().await;
    let profile = app.sign_in_with_totp(&user).await;
    let file = profile.press("Download my data", &[]).await.reply;
    assert!(file.header("content-disposition").unwrap().starts_with("attachment"));
    assert_eq!(
        (&file.body["user"]["email"], &file.body["second_factors"]),
        (&json!(EMAIL), &json!(["totp"]))
    );
    assert_eq!(file.body["events"][0]["type"], "user.data_downloaded");
    assert!(!file.text.contains(&user.totp_secret) && !file.text.contains("$2"));

    let question = profile.follow("Delete my account").await;
    question.press("Delete", &[]).await.says("Tick the box");
    question.press("Delete", &[("understood", "on")]).await.says("Your account is deleted");
    assert_eq!(app.world.database.count("users").await, 0);
}

#[tokio::test]
async fn a_user_does_not_learn_the_address_of_the_applications_backend() {
    let app = App::hosted(json!({})).await;
    let backend = app.with("x-end-user-ip", "203.0.113.77");
    backend.post("/v1/users", json!({ "email": EMAIL, "password": PASSWORD })).await.expect(201);
    let activity = app.sign_in(EMAIL).await.follow("Devices and activity").await;
    let data = activity.open("data").await.press("Download", &[]).await.reply.text;
    assert!(data.contains("user.created") && !data.contains("203.0.113.77"), "{data}");
    assert!(!activity.text().contains("203.0.113.77"));
}
