use super::EMAIL;
use crate::support::{browser::Tab, *};

fn language(tab: &Tab) -> &str {
    &tab.reply.text.split_once("<html lang=\"").unwrap().1[..2]
}

#[tokio::test]
async fn a_page_follows_the_user_then_the_browser_then_the_application() {
    let app = App::hosted(json!({ "default_locale": "fr" })).await;
    let user = app.user().await;
    let asking = |header| app.world.browser().with("accept-language", header);
    for (header, expected) in
        [("", "fr"), ("nl", "fr"), ("nl, ja;q=0.8, de;q=0.7", "ja"), ("pt-BR", "pt")]
    {
        assert_eq!(language(&asking(header).open("/apps/acme/sign-in").await), expected);
    }

    let profile = asking("en").open("/apps/acme/sign-in").await.sign_in(EMAIL, PASSWORD).await;
    profile.press("Save", &[("locale", "de")]).await.says("Sicherheit");
    app.update_user(&user, json!({ "locale": "nl" })).await.ok();
    assert_eq!(language(&profile.reload().await), "en");
    app.update_user(&user, json!({ "locale": "not a tag" })).await.refuses_field("locale");
    let owner = app.world.operator("owner@example.com").await;
    app.change_settings(&owner, json!({ "default_locale": "nl" }))
        .await
        .refuses_field("default_locale");
}

#[tokio::test]
async fn mail_keeps_to_the_language_of_the_sign_up() {
    let app = App::hosted(json!({ "default_locale": "es" })).await;
    let mailed_in = async |expected: &str| {
        let letter = app.world.letter("").await;
        assert!(letter.html.contains(&format!("lang=\"{expected}\"")), "{}", letter.html);
        letter
    };
    let form = app.world.browser().with("accept-language", "ja").open("/apps/acme/sign-up").await;
    let submit = form.all("button").pop().unwrap();
    let waiting = form.press(&submit, &[("email", EMAIL), ("new_password", PASSWORD)]).await;
    let letter = mailed_in("ja").await;
    assert!(letter.subject.contains("コード"), "{}", letter.subject);
    waiting.press("", &[("code", &letter.code())]).await.is_at("/account");

    // The header of a backend's request is not its user's.
    let backend = app.with("accept-language", "de");
    backend.register("other@example.com").await;
    for (email, expected) in [(EMAIL, "ja"), ("other@example.com", "es")] {
        backend.post("/v1/auth/forgot-password", json!({ "email": email })).await.ok();
        mailed_in(expected).await;
    }
}
