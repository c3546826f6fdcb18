//! Asking users, and their list of connected apps.

use super::party::*;
use crate::support::*;

async fn stranger(more: Value) -> Party {
    let app = App::hosted(json!({ "dynamic_registration_enabled": true })).await;
    app.user().await;
    app.resource(API, json!(["tools:run"])).await;
    app.stranger(more).await
}

#[tokio::test]
async fn a_self_registered_client_is_asked_about_every_time() {
    let agent = stranger(json!({ "client_name": "<b>Acme</b>\u{202e} Official" })).await;
    let asked = [("scope", "openid email tools:run"), ("resource", API)];
    let form = agent.ask(&agent.world.browser(), &asked).await;
    assert!(!form.text().contains("Official"));
    let question = form.sign_in(EMAIL, PASSWORD).await;
    for words in [
        "“<b>Acme</b> Official”",
        "See your email",
        "your roles",
        API,
        "tools:run",
        "has not checked",
        "you go to: app.example.com",
        EMAIL,
    ] {
        question.says(words);
    }
    assert!(!question.reply.text.contains("<b>Acme") && !question.text().contains("See your name"));
    assert_eq!(question.press("Deny", &[]).await.error(), "access_denied");
    assert_eq!(agent.finish(&question.press("Allow", &[]).await).await["access"]["aud"], API);

    agent.ask(&question.browser, &asked).await.says("Allow");
    assert_eq!(
        agent.ask(&question.browser, &[("prompt", "none")]).await.error(),
        "consent_required"
    );
}

#[tokio::test]
async fn only_the_users_own_form_gives_consent() {
    let agent = stranger(json!({ "redirect_uris": ["http://localhost/callback"] })).await;
    let loopback = [("redirect_uri", "http://localhost:4321/callback")];
    let question = agent.visit(&loopback).await;
    question.says("on your own device");
    let target = &question.url[url::Position::BeforePath..];
    question.open(&format!("{target}&action=allow")).await.says("Allow");
    assert_eq!(question.press("Allow", &[("form_token", "other")]).await.reply.status, 403);

    let cookie = format!("keyward_account={}", question.browser.cookie("keyward_account"));
    let token = operators::hidden_field(&question.reply, "form_token");
    let elsewhere =
        agent.world.anonymous().with("cookie", &cookie).with("sec-fetch-site", "same-site");
    assert_eq!(
        elsewhere.form(target, &[("action", "allow"), ("form_token", &token)]).await.status,
        403
    );
    let request = format!("{}&action=allow", agent.request(&loopback));
    let posted = elsewhere.send("POST", "/apps/acme/oauth/authorize", Some(request.into())).await;
    assert!(posted.header("location").unwrap().starts_with("/apps/acme/oauth/continue"));
    assert_eq!(agent.world.database.count("client_grants").await, 0);
}

#[tokio::test]
async fn a_strangers_error_is_no_redirect_until_someone_is_signed_in() {
    let agent = stranger(json!({})).await;
    let wrong = [("resource", "https://other.example")];
    let page = agent.ask(&agent.world.browser(), &wrong).await;
    page.stays("invalid_target");
    assert!(
        page.reply.text.contains("href=\"https://app.example.com/callback?error=invalid_target")
    );
    assert_eq!(
        agent.ask(&agent.sign_in(EMAIL).await.browser, &wrong).await.error(),
        "invalid_target"
    );
}

#[tokio::test]
async fn a_resource_can_be_kept_from_strangers() {
    let agent = stranger(json!({})).await;
    let question = agent.visit(&[("resource", API)]).await;
    let tokens = agent.finish(&question.press("Allow", &[]).await).await;
    let resource =
        format!("/v1/resources/{}", text(&agent.get("/v1/resources").await.ok()[0]["id"]));
    agent.patch(&resource, json!({ "allow_self_registered": false })).await.ok();
    assert_eq!(agent.ask(&question.browser, &[("resource", API)]).await.error(), "invalid_target");
    agent.renew(&tokens, &[]).await.refuses(400, "invalid_grant");
}

#[tokio::test]
async fn users_and_admins_see_grants_and_end_them_in_every_session() {
    let agent = stranger(json!({})).await;
    let wiki = agent.party(json!({})).await;
    let mut held = Vec::new();
    for asked in [[("resource", API), ("scope", "")], [("resource", ""), ("scope", "openid email")]]
    {
        held.push(agent.finish(&agent.visit(&asked).await.press("Allow", &[]).await).await);
    }
    agent.pass(TimeDelta::seconds(1));
    let at_wiki = wiki.visit(&[]).await;
    let wikis = wiki.finish(&at_wiki).await;
    let path = format!("/v1/users/{}/grants", agent.account().await.id);
    let listed = agent.get(&path).await.ok();
    assert_eq!(column(&listed, "name"), ["Wiki", "Agent"]);
    assert_eq!((&listed[1]["resources"], texts(&listed[1]["scopes"]).len()), (&json!([API]), 3));
    let data = at_wiki.browser.open("/apps/acme/account/data").await.press("Download", &[]).await;
    assert_eq!(column(&data.reply.body["connected_apps"], "name"), ["Wiki", "Agent"]);

    agent.register("other@example.com").await;
    let others = agent.sign_in("other@example.com").await.open("account/activity").await;
    assert!(!others.text().contains("Connected apps"));
    let id = text(&listed[1]["id"]);
    others.press("Sign out", &[("client", &id)]).await;
    agent.userinfo(&held[1]).await.expect(200);

    let page = at_wiki.browser.open("/apps/acme/account/activity").await;
    page.says("Signed in to Wiki")
        .says(API)
        .press("Disconnect", &[("client", &id)])
        .await
        .says("Disconnected Agent");
    for tokens in &held {
        agent.renew(tokens, &[]).await.refuses(400, "invalid_grant");
    }
    wiki.userinfo(&wikis).await.expect(200);
    agent.delete(&format!("{path}/{}", agent.id)).await.fails(404, "not_found");
    agent.delete(&format!("{path}/{}", wiki.id)).await.ok();
    assert_eq!(agent.get(&path).await.ok(), json!([]));
    page.reload().await.is_at("/activity");
}

#[tokio::test]
async fn the_activity_tells_of_no_sign_out_when_a_browser_signs_in_again() {
    let party = Party::new().await;
    let first = party.visit(&[]).await;
    let form = party.ask(&first.browser, &[("prompt", "login")]).await;
    party.pass(TimeDelta::seconds(1));
    form.sign_in(EMAIL, PASSWORD).await.code();
    let told = first.browser.open("/apps/acme/account/activity").await.says("Signed in to").text();
    assert!(!told.contains("Signed out"), "{told}");
}
