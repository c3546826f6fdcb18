use super::EMAIL;
use crate::support::{browser::Tab, flows::NEW_PASSWORD, *};

async fn apply(app: &App, email: &str, password: &str) -> Tab {
    let fields = [("name", "Ada"), ("email", email), ("new_password", password)];
    app.open("sign-up").await.press("Create account", &fields).await
}

async fn code(app: &App) -> String {
    app.world.letter("sign-up code").await.code()
}

#[tokio::test]
async fn the_account_exists_only_after_its_code() {
    let app = App::hosted(json!({ "require_verified_email": true })).await;
    let weak = apply(&app, EMAIL, "password123").await;
    assert!(
        weak.says("too common").reply.text.contains(EMAIL)
            && !weak.reply.text.contains("password123")
    );

    let waiting = apply(&app, EMAIL, PASSWORD).await;
    let first = code(&app).await;
    assert_eq!(app.world.database.count("users").await, 0);
    app.pass(TimeDelta::minutes(14));
    waiting.press("Send the code again", &[]).await.says("sent it again");
    assert_eq!(code(&app).await, first);
    app.pass(TimeDelta::minutes(14));

    futures_util::future::join_all((0..4).map(|_| waiting.enter(&first))).await;
    waiting.reload().await.is_at("/account");
    assert_eq!(app.world.database.count("sessions").await, 1);
    let user = &app.login(EMAIL, PASSWORD).await.ok()["user"];
    assert_eq!((&user["name"], &user["email_verified"]), (&json!("Ada"), &json!(true)));
}

#[tokio::test]
async fn only_the_mailbox_learns_that_an_address_is_taken() {
    let app = App::hosted(json!({})).await;
    app.register("used@example.com").await;
    let mut seen = Vec::new();
    for email in ["used@example.com", "free@example.com"] {
        let waiting = apply(&app, email, NEW_PASSWORD).await;
        let mut pages = vec![waiting.enter("wrong").await];
        for _ in 0..5 {
            pages.push(waiting.press("Send the code again", &[]).await);
        }
        let gist =
            |tab: &Tab| (tab.reply.status, tab.url.as_str().len(), tab.text().replace(email, ""));
        seen.push(pages.iter().chain([&waiting]).map(gist).collect::<Vec<_>>());
    }
    assert_eq!(seen[0], seen[1]);
    assert_eq!(seen[0][5].0, 429);

    let letters = app.world.mail().await;
    let to_owner = letters.iter().find(|letter| letter.recipients == ["used@example.com"]).unwrap();
    assert_eq!(to_owner.link().as_str(), "https://auth.example.com/apps/acme/sign-in");
    app.login("used@example.com", PASSWORD).await.ok();
}

#[tokio::test]
async fn a_strangers_code_does_not_give_the_owner_the_strangers_password() {
    let app = App::hosted(json!({})).await;
    let owner = apply(&app, EMAIL, PASSWORD).await;
    let own_code = code(&app).await;
    let stranger = apply(&app, EMAIL, NEW_PASSWORD).await;
    let strangers_code = code(&app).await;

    app.world.browser().open(stranger.url.as_str()).await.is_at("/sign-up");
    owner.enter(&own_code).await.is_at("/account");
    stranger.enter(&strangers_code).await.says("Another account has this email address");
    app.login(EMAIL, NEW_PASSWORD).await.fails(401, "invalid_credentials");
}

#[tokio::test]
async fn starting_again_buys_no_guesses_and_an_old_code_leads_back() {
    let app = App::hosted(json!({})).await;
    let first = apply(&app, EMAIL, PASSWORD).await;
    for _ in 0..5 {
        first.enter("wrong").await.says("That code is wrong");
    }
    app.world.mail().await;
    let second = apply(&app, EMAIL, PASSWORD).await;
    let right = code(&app).await;
    second.enter(&right).await.says("Too many failed attempts");

    app.pass(TimeDelta::minutes(15));
    second.enter(&right).await.is_at("/sign-up").says("took too long");
    app.world.instance.sweep().await.unwrap();
    assert_eq!(app.world.database.count("tickets").await, 0);
}

#[tokio::test]
async fn the_form_follows_the_settings() {
    let links = json!({ "password_login_enabled": false, "magic_link_enabled": true, "terms_url": "https://example.com/terms" });
    let app = App::hosted(links).await;
    let form = app.open("sign-up").await;
    assert!(!form.says("you accept: Terms").text().contains("Password"));
    let waiting =
        form.press("Create account", &[("email", EMAIL), ("new_password", PASSWORD)]).await;
    let right = code(&app).await;

    app.reconfigure(json!({ "hosted_pages_enabled": true, "registration_enabled": false })).await;
    assert!(!app.open("sign-in").await.text().contains("Sign up"));
    for refused in [form.reload().await, waiting.enter(&right).await] {
        refused.says("does not take new accounts").reply.expect(403);
    }

    app.reconfigure(json!({ "hosted_pages_enabled": true })).await;
    waiting.enter(&right).await.follow("Security").await.says("You have no password");
}
