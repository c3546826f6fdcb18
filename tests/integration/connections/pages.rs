//! Providers on the hosted pages, for users and for operators.

use super::provider::*;
use crate::{
    oauth::party::Party,
    support::{browser::Tab, *},
};

async fn depart(tab: &Tab) -> Tab {
    tab.press("Continue with Corp", &[]).await
}

#[tokio::test]
async fn a_button_signs_up_and_in_and_ends_where_the_visitor_was_headed() {
    let corp = Connected::trusted(json!({})).await;
    let away = depart(&corp.open(&format!("sign-up?redirect_url={BACK}")).await).await;
    let asked = query(away.url.as_str());
    assert_eq!(
        (&*asked["redirect_uri"], asked.get("prompt")),
        ("https://auth.example.com/apps/acme/callback/corp", None)
    );
    let back = corp.provider.way_back(&away, person("1", EMAIL));
    assert_eq!(away.open(&back).await.url.as_str(), BACK);
    // Back, or a reload.
    away.open(&back).await.is_at("/account").says(EMAIL);

    let mut user = corp.account(person("1", EMAIL)).await;
    corp.add_totp(&mut user).await;
    let form = corp.open("sign-in").await;
    let (first_tab, _second_tab) = (depart(&form).await, depart(&form).await);
    let asking = corp.provider.send_back(&first_tab, person("1", EMAIL)).await;
    asking.is_at("/second-factor").enter(&corp.next_code(&user)).await.is_at("/account");
}

#[tokio::test]
async fn a_clients_request_survives_the_visit_and_its_demand_for_a_new_sign_in_is_passed_on() {
    let party = Party::new().await;
    let corp = party.app.connect("oidc", json!({})).await;
    let away = depart(&party.ask(&party.world.browser(), &[]).await).await;
    let back = corp.provider.send_back(&away, person("1", "new@example.com")).await;
    let tokens = party.finish(&back).await;
    assert_eq!(independent::claims(&text(&tokens["id_token"]))["amr"], json!(["fed"]));
    let again = depart(&party.ask(&party.world.browser(), &[("max_age", "0")]).await).await;
    assert_eq!(query(again.url.as_str())["prompt"], "login");
}

#[tokio::test]
async fn a_post_from_another_site_without_cookies_works_only_in_the_browser_that_left() {
    let app = App::with(settings(json!({}))).await;
    let apple = app.connect("apple", json!({ "display_name": "Corp" })).await;
    let away = depart(&app.open("sign-in").await).await;
    let said = merged(person("1", EMAIL), json!({ "iss": "https://appleid.apple.com" }));
    let answer = apple.provider.approve(away.url.as_str(), said);
    let fields = [
        ("code", &*text(&answer["code"])),
        ("state", &text(&answer["state"])),
        ("user", r#"{"name":{"firstName":"Sam"}}"#),
    ];
    let from_apple = app
        .world
        .anonymous()
        .with("origin", "https://appleid.apple.com")
        .with("sec-fetch-site", "cross-site");
    let posted = from_apple.form("/apps/acme/callback/apple", &fields).await;
    let next = posted.header("location").unwrap();
    assert!(posted.status == 303 && !next.contains("Sam") && !next.contains(fields[0].1));

    app.world.browser().open(next).await.says("start again");
    assert!(away.browser.open(next).await.is_at("/account").reply.text.contains(r#"value="Sam""#));
}

#[tokio::test]
async fn an_existing_account_is_proven_first_and_then_linked() {
    let corp = Connected::trusted(json!({})).await;
    let user = corp.user().await;
    let away = depart(&corp.open("sign-in").await).await;
    let form = corp.provider.send_back(&away, person("1", EMAIL)).await;
    form.is_at("/sign-in").says("has that address already");
    assert_eq!(corp.identities(&user).await, json!([]));

    let offer = form.sign_in(EMAIL, PASSWORD).await;
    let away = depart(offer.says("Link Corp").says(EMAIL)).await;
    let security = corp.provider.send_back(&away, person("1", EMAIL)).await;
    security.is_at("/security").says("It is linked");
    security.follow("Devices and activity").await.says("Linked Corp");
    let download = security.open("data").await.press("Download", &[]).await;
    assert_eq!(download.reply.body["identities"][0]["subject"], "1");

    corp.pass(TimeDelta::minutes(10));
    let confirm = security.follow("Remove").await;
    let asking = confirm.is_at("/confirm").press("Continue", &[("password", PASSWORD)]).await;
    asking.says("Remove “Corp”?").press("Remove", &[]).await.says("Removed");
    assert_eq!(corp.identities(&user).await, json!([]));
}

#[tokio::test]
async fn each_refusal_gets_a_page_with_a_way_back() {
    let corp = Connected::trusted(json!({ "registration_enabled": false })).await;
    let start = async || depart(&corp.open(&format!("sign-in?redirect_url={BACK}")).await).await;
    let away = start().await;
    let state = &query(away.url.as_str())["state"];
    let denied = format!(
        "/apps/acme/callback/corp?state={state}&error=access_denied&error_description=<script>"
    );
    let page = away.browser.open(&denied).await;
    assert!(!page.says("Corp did not let you in").reply.text.contains("<script>"));
    assert!(page.follow("Back to sign-in").await.url.as_str().contains("redirect_url="));

    corp.provider
        .send_back(&start().await, person("1", EMAIL))
        .await
        .says("does not take new accounts");
    corp.provider.replace("/token", 500, "");
    let page = corp.provider.send_back(&start().await, person("1", EMAIL)).await;
    page.says("The answer from Corp cannot be used").says("HTTP 500").reply.expect(502);
    corp.provider.replace(DISCOVERY, 500, "");
    corp.pass(TimeDelta::minutes(10));
    start().await.says("does not answer as it should").says("Continue with Corp");
}

#[tokio::test]
async fn operators_sign_in_through_their_own_connection_which_makes_none() {
    let world = World::new().await;
    let provider = Provider::start(&world).await;
    let owner = world.operator("owner@example.com").await;
    let body = provider.connection("oidc", json!({ "trust_email": true }));
    let open_to_all = merged(body.clone(), json!({ "always_register": true }));
    owner.post("/v1/instance/connections", open_to_all).await.refuses_field("always_register");
    let made = owner.post("/v1/instance/connections", body).await.created();
    assert_eq!(made["callback_url"], "https://auth.example.com/dashboard/callback/corp");
    let app = world.app("Acme", settings(json!({}))).await;
    assert!(!app.open("sign-in").await.text().contains("Corp"));

    let arrive = async |claims| {
        let away = depart(&world.browser().open("/dashboard/operators").await).await;
        provider.send_back(&away, claims).await
    };
    arrive(person("2", "stranger@example.com")).await.says("does not take new accounts");
    arrive(person("1", "owner@example.com")).await.is_at("/dashboard/operators");

    // With its factors gone, the identity alone would open the account.
    let home = world.command_line().await;
    keyward::auth::operators::accounts::recover(&home, "owner@example.com", None).await.unwrap();
    assert_eq!(world.database.count("identities").await, 0);
}

#[tokio::test]
async fn an_account_that_has_another_identity_there_is_not_offered_a_link() {
    let corp = Connected::trusted(json!({})).await;
    corp.account(person("1", EMAIL)).await;
    let away = depart(&corp.open("sign-in").await).await;
    let page = corp.provider.send_back(&away, person("2", EMAIL)).await;
    page.says("linked to a different account there").reply.expect(400);
}

#[tokio::test]
async fn with_providers_alone_sign_up_leads_to_their_buttons() {
    let corp = Connected::trusted(json!({ "password_login_enabled": false })).await;
    corp.open("sign-up").await.is_at("/sign-in").says("Continue with Corp");
    corp.patch(&corp.path, json!({ "enabled": false })).await.ok();
    corp.open("sign-up").await.says("does not take new accounts");
}

#[tokio::test]
async fn the_account_page_says_where_a_link_would_not_be_enough() {
    let corp = Connected::trusted(json!({})).await;
    let user = corp.user().await;
    corp.add_email_codes(&user).await;
    let asked = corp.open("sign-in").await.sign_in(EMAIL, PASSWORD).await;
    let code = corp.world.letter("verification code").await.code();
    let account = asked.enter(&code).await;
    let offer = account.is_at("/account").open("account/link/corp").await;
    let away = depart(offer.says("each such sign-in will take a backup code")).await;
    let security = corp.provider.send_back(&away, person("1", EMAIL)).await;
    assert!(!security.text().contains("Off"));
    corp.patch(&corp.path, json!({ "enabled": false })).await.ok();
    security.reload().await.says("Off");
}
