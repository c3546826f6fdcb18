//! Authorization requests, and the ways through the pages.

use super::party::*;
use crate::support::*;

#[tokio::test]
async fn a_bad_client_or_uri_gets_a_page_whatever_else_is_asked() {
    let party = Party::new().await;
    let browser = party.visit(&[]).await.browser;
    let near_misses = [
        "https://app.example.com/callback/",
        "https://app.example.com/Callback",
        "https://APP.example.com/callback",
        "https://app.example.com:443/callback",
        "https://app.example.com/callback?x=1",
        "https://app.example.com/callback#x",
        "https://app.example.com/x/../callback",
        "https://app.example.com.other.example/callback",
        "http://app.example.com/callback",
        "",
    ];
    for uri in near_misses {
        party
            .ask(&browser, &[("redirect_uri", uri), ("prompt", "none")])
            .await
            .stays("redirect_uri");
    }
    for id in ["", "nobody", "https://app.example.com/client.json"] {
        party.ask(&browser, &[("client_id", id)]).await.stays("client_id");
    }
    let twice = [("redirect_uri", CALLBACK), ("redirect_uri", CALLBACK)];
    party.ask(&browser, &twice).await.stays("more than once");
}

#[tokio::test]
async fn only_a_public_clients_loopback_port_may_vary() {
    let listed = [
        "http://127.0.0.1/cb",
        "http://[::1]:80/cb",
        "http://localhost:3000/cb",
        "app.immich:///oauth-callback",
        "cursor://a.b/cb?x=1",
    ];
    let native = Party::with(json!({}), json!({ "type": "public", "redirect_uris": listed })).await;
    let browser = native.sign_in(EMAIL).await.browser;
    for uri in [
        "http://127.0.0.1:50123/cb",
        "http://[::1]:9/cb",
        "http://localhost/cb",
        listed[3],
        listed[4],
    ] {
        let page = native.ask(&browser, &[("redirect_uri", uri)]).await;
        assert!(page.reply.header("location").unwrap().starts_with(uri));
        native.redeem(&page.code(), &[("redirect_uri", uri)]).await.expect(200);
    }
    for uri in [
        "http://127.0.0.1:1/other",
        "http://127.0.0.2/cb",
        "http://localhost:1@other.example/cb",
        "http://localhost:99999/cb",
        "https://localhost:3000/cb",
    ] {
        native.ask(&browser, &[("redirect_uri", uri)]).await.stays("redirect_uri");
    }
    let server = native.party(json!({ "redirect_uris": listed })).await;
    server
        .ask(&browser, &[("redirect_uri", "http://localhost:3001/cb")])
        .await
        .stays("redirect_uri");
}

#[tokio::test]
async fn what_is_not_offered_goes_back_as_an_error() {
    let party = Party::new().await;
    let public = party.party(json!({ "type": "public" })).await;
    let machine = party.party(json!({ "grant_types": ["client_credentials"] })).await;
    let challenge = challenge();
    let many = "a ".repeat(201);
    let cases: [(&Party, Fields, &str); 13] = [
        (&party, &[("scope", &many)], "invalid_scope"),
        (&party, &[("response_type", "token")], "unsupported_response_type"),
        (&party, &[("response_type", "code id_token")], "unsupported_response_type"),
        (&party, &[("response_mode", "web_message")], "invalid_request"),
        (&party, &[("prompt", "none login")], "invalid_request"),
        (&party, &[("max_age", "-1")], "invalid_request"),
        (&party, &[("nonce", "a"), ("nonce", "b")], "invalid_request"),
        (&party, &[("id_token_hint", "a.b.c")], "invalid_request"),
        (&party, &[("code_challenge", &challenge)], "invalid_request"),
        (&public, &[("code_challenge_method", "plain")], "invalid_request"),
        (&public, &[("code_challenge", "short")], "invalid_request"),
        (&public, &[("code_challenge", ""), ("code_challenge_method", "")], "invalid_request"),
        (&machine, &[], "unauthorized_client"),
    ];
    for (client, fields, error) in cases {
        let page = client.ask(&party.world.browser(), fields).await;
        assert_eq!(
            (page.error().as_str(), page.answer()["state"].as_str()),
            (error, STATE),
            "{fields:?}"
        );
    }
}

#[tokio::test]
async fn state_nonce_and_scope_are_optional_and_the_answer_can_be_in_the_fragment() {
    let party = Party::new().await;
    let bare =
        party.visit(&[("state", ""), ("nonce", ""), ("scope", ""), ("redirect_uri", "")]).await;
    assert!(!bare.answer().contains_key("state"));
    let tokens = party.checked(party.redeem(&bare.code(), &[("redirect_uri", "")]).await).await;
    assert!(tokens.get("id_token").is_none() && tokens["scope"] == "");
    party.userinfo(&tokens).await.refuses(403, "insufficient_scope");

    let page = party.ask(&bare.browser, &[("response_mode", "fragment")]).await;
    assert!(page.url.query().is_none() && page.url.fragment().unwrap().starts_with("code=zoc_"));
    let long = "s".repeat(4096);
    assert_eq!(party.visit(&[("state", &long)]).await.answer()["state"], long);
}

#[tokio::test]
async fn one_sign_in_serves_every_client_and_two_tabs_keep_their_own_requests() {
    let wiki = Party::new().await;
    let forum = wiki.party(json!({ "name": "Forum" })).await;
    let browser = wiki.world.browser();
    let (first, second) = (wiki.ask(&browser, &[]).await, forum.ask(&browser, &[]).await);
    first.says("to continue to Wiki");
    assert!(!first.reply.header("content-security-policy").unwrap().contains("form-action"));

    let at_forum = forum.finish(&second.sign_in(EMAIL, PASSWORD).await).await;
    assert_eq!(
        wiki.finish(&wiki.ask(&browser, &[]).await).await["id"]["sid"],
        at_forum["id"]["sid"]
    );
    wiki.finish(&first.sign_in(EMAIL, PASSWORD).await).await;
    forum.renew(&at_forum, &[]).await.expect(200);
    assert_eq!(wiki.world.database.count("sessions").await, 1);

    // As after Back, or in a tab that was left for days.
    wiki.pass(TimeDelta::days(3));
    let way_on = first.reload().await;
    wiki.finish(&way_on.says("Continue to Wiki").press("Continue", &[]).await).await;
    wiki.pass(TimeDelta::days(30));
    first.reload().await.says("Go back to the app");
}

#[tokio::test]
async fn a_request_lasts_through_signing_up_a_reset_and_a_link_opened_elsewhere() {
    let party = Party::with(json!({ "magic_link_enabled": true }), json!({})).await;
    let start = async || party.ask(&party.world.browser(), &[("scope", "openid email")]).await;

    let form = start().await.follow("Sign up").await;
    let waiting =
        form.press("Create", &[("email", "new@example.com"), ("new_password", PASSWORD)]).await;
    let code = party.world.mail().await.remove(0).code();
    assert_eq!(party.finish(&waiting.enter(&code).await).await["id"]["email_verified"], true);

    start().await.press("Email me", &[("email", "new@example.com")]).await.says("in this browser");
    let link = party.world.letter("Sign in to").await.link();
    let elsewhere = party.world.browser().open(link.as_str()).await;
    assert_eq!(
        party.finish(&elsewhere.press("Continue", &[]).await).await["id"]["amr"],
        json!(["email"])
    );

    start().await.follow("Forgot your password?").await.press("Send", &[("email", EMAIL)]).await;
    let link = party.world.letter("Reset your").await.link();
    let new = [("new_password", flows::NEW_PASSWORD)];
    let changed = party.world.browser().open(link.as_str()).await.press("Change", &new).await;
    party.finish(&changed.sign_in(EMAIL, flows::NEW_PASSWORD).await).await;
}

#[tokio::test]
async fn a_request_is_judged_again_after_the_sign_in() {
    let party = Party::new().await;
    let browser = party.world.browser();
    let (one, other) = (party.ask(&browser, &[]).await, party.ask(&browser, &[]).await);
    party.patch(&party.own_path(), json!({ "redirect_uris": [SIGNED_OUT] })).await.ok();
    one.sign_in(EMAIL, PASSWORD).await.stays("redirect_uri");
    party.delete(&party.own_path()).await.ok();
    other.sign_in(EMAIL, PASSWORD).await.stays("client_id");
}

#[tokio::test]
async fn max_age_0_asks_once_and_an_old_page_does_not_stand_for_a_fresh_sign_in() {
    let party = Party::new().await;
    let browser = party.visit(&[]).await.browser;
    let form = party.ask(&browser, &[("max_age", "0")]).await;
    assert!(form.reply.text.contains(&format!("value=\"{EMAIL}\"")));
    let onward = format!("/apps/acme/oauth/continue?{}", form.url.query().unwrap());
    browser.open(&onward).await.is_at("/sign-in");
    assert_eq!(
        party.ask(&browser, &[("max_age", "0"), ("prompt", "none")]).await.error(),
        "login_required"
    );

    party.pass(TimeDelta::minutes(20));
    party.finish(&form.sign_in(EMAIL, PASSWORD).await).await;
    party.pass(TimeDelta::minutes(15));
    browser.open(&onward).await.is_at("/sign-in");
}

#[tokio::test]
async fn a_hint_for_another_user_never_gives_that_client_this_one() {
    let party = Party::new().await;
    let hint = text(&party.tokens(&[]).await["id_token"]);
    party.register("other@example.com").await;
    let browser = party.sign_in("other@example.com").await.browser;
    let silent = party.ask(&browser, &[("id_token_hint", &hint), ("prompt", "none")]).await;
    assert_eq!(silent.error(), "login_required");

    let form = party.ask(&browser, &[("id_token_hint", &hint)]).await;
    party.pass(TimeDelta::seconds(1));
    assert_eq!(form.sign_in("other@example.com", PASSWORD).await.error(), "login_required");
    party.finish(&form.sign_in(EMAIL, PASSWORD).await).await;
}

#[tokio::test]
async fn select_account_offers_another_and_ui_locales_chooses_the_language() {
    let party = Party::new().await;
    party
        .ask(&party.world.browser(), &[("ui_locales", "se de-CH fr")])
        .await
        .says("um mit Wiki fortzufahren");
    party.register("other@example.com").await;
    let choice = party.ask(&party.visit(&[]).await.browser, &[("prompt", "select_account")]).await;
    party.pass(TimeDelta::seconds(1));
    let form = choice.says(EMAIL).follow("Use another account").await;
    let tokens = party.finish(&form.sign_in("other@example.com", PASSWORD).await).await;
    assert_ne!(tokens["id"]["sub"], party.account().await.id);
}

#[tokio::test]
async fn preferred_username_is_always_there_and_reveals_nothing_beyond_the_scopes() {
    let party = Party::new().await;
    let user = party.account().await;
    let name_with =
        async |scope| text(&party.tokens(&[("scope", scope)]).await["id"]["preferred_username"]);
    assert_eq!(name_with("openid profile").await, user.id);
    assert_eq!(name_with("openid profile email").await, EMAIL);
    party.update_user(&user, json!({ "username": "Ada", "given_name": "Augusta" })).await.ok();
    assert_eq!(name_with("openid profile email").await, "Ada");
    assert_eq!(name_with("openid").await, user.id);
    for others in ["other@example.com", "019bc118-4d00-7a3e-9c41-5d2f8e6b7a10"] {
        party.update_user(&user, json!({ "username": others })).await.ok();
        assert_eq!(name_with("openid profile email").await, EMAIL);
    }
    let id = party.tokens(&[("scope", "openid profile")]).await["id"].clone();
    assert_eq!((&id["given_name"], id.get("family_name")), (&json!("Augusta"), None));
}

#[tokio::test]
async fn without_hosted_pages_the_admin_is_warned_and_nobody_signs_in() {
    let app = App::new().await;
    let created =
        app.post("/v1/clients", json!({ "name": "Wiki", "redirect_uris": [CALLBACK] })).await;
    assert!(text(&created.body["meta"]["warning"]).contains("hosted_pages_enabled"));
    let party = app.party_of(&created.created()).await;
    assert_eq!(party.ask(&app.world.browser(), &[]).await.reply.status, 404);
}
