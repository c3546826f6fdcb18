//! The built-in pages behind mailed links.

use crate::support::{flows::NEW_PASSWORD, *};

#[tokio::test]
async fn a_mail_scanner_spends_no_link() {
    let app = App::with(json!({ "magic_link_enabled": true })).await;
    let user = app.user().await;
    let (verification, magic, reset) = (
        app.verification_token(&user).await,
        app.magic_token(&user.email).await,
        app.reset_token(&user.email).await,
    );
    for (page, token) in
        [("verify-email", &verification), ("magic-link", &magic), ("reset-password", &reset)]
    {
        for method in ["GET", "HEAD", "GET"] {
            let link = format!("/apps/acme/{page}?token={token}&new_password={NEW_PASSWORD}");
            let reply = app.world.anonymous().send(method, &link, None).await;
            assert_eq!((reply.status, reply.header("referrer-policy")), (200, Some("no-referrer")));
        }
    }
    assert_eq!(app.me(&user).await.ok()["user"]["email_verified"], false);
    app.post("/v1/auth/verify-email/confirm", json!({ "token": verification })).await.ok();
    app.follow_magic_link(&magic).await.ok();
    app.reset_password(&reset, NEW_PASSWORD).await.ok();
}

#[tokio::test]
async fn the_reset_page_explains_mistakes_and_finishes_the_job() {
    let app = App::new().await;
    let user = app.user().await;
    let token = app.reset_token(&user.email).await;
    let browser = app.world.anonymous();
    let chosen = "pässword with + & spaces ";
    let cases = [
        (chosen, "another", 400, "The two passwords differ"),
        ("password123", "password123", 400, "too common"),
        (chosen, chosen, 200, "Password changed"),
        (chosen, chosen, 400, "This link no longer works"),
    ];
    for (password, again, status, words) in cases {
        let page = browser
            .form(
                "/apps/acme/reset-password",
                &[("token", &token), ("new_password", password), ("confirmation", again)],
            )
            .await;
        assert!(
            page.status == status && page.text.contains(words) && !page.text.contains(password),
            "{}",
            page.text
        );
    }
    app.login(&user.email, chosen).await.ok();
}

#[tokio::test]
async fn the_verification_page_confirms_and_shows_names_as_text() {
    let world = World::new().await;
    let app = world.app("<script>alert(1)</script>", json!({})).await;
    let other = world.app("Other", json!({})).await;
    let user = app.user().await;
    let token = app.verification_token(&user).await;
    let path = format!("/apps/{}/verify-email", app.slug);

    let page = world.anonymous().get(&format!("{path}?token={token}")).await;
    assert!(page.text.contains("alert(1)") && !page.text.contains("<script>"), "{}", page.text);
    assert!(page.header("content-security-policy").unwrap().starts_with("default-src 'none'"));
    for elsewhere in [other.slug.as_str(), "nothing"] {
        world
            .anonymous()
            .form(&format!("/apps/{elsewhere}/verify-email"), &[("token", &token)])
            .await
            .expect(400);
    }
    assert!(
        world
            .anonymous()
            .form(&path, &[("token", &token)])
            .await
            .text
            .contains("Address confirmed")
    );
    assert_eq!(app.me(&user).await.ok()["user"]["email_verified"], true);
}
