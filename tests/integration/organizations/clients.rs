//! Organizations and roles for OAuth clients and sites.

use keyward::delivery::Queue;

use super::company::*;
use crate::{
    connections::provider,
    oauth::party::*,
    support::{browser::Browser, receiver::Receiver, *},
};

/// The user is an admin of the first, and a member of the second.
async fn in_two(settings: Value, client: Value) -> (Party, Company, Company) {
    let party = Party::with(settings, client).await;
    let (initech, globex) = (party.company("initech").await, party.company("globex").await);
    initech.add(&party.account().await, json!(["admin"])).await;
    globex.add(&party.account().await, json!(["member"])).await;
    (party, initech, globex)
}

#[tokio::test]
async fn a_user_chooses_once_and_a_client_can_name_or_switch_the_organization() {
    let (party, initech, globex) = in_two(json!({}), json!({})).await;
    party.role(json!({ "name": "editor", "permissions": ["write"] })).await;
    party.update_user(&party.account().await, json!({ "roles": ["editor"] })).await.ok();
    let chooser = party.visit(&[]).await;
    let browser = &chooser.browser;
    assert_eq!(party.ask(browser, &[("prompt", "none")]).await.error(), "interaction_required");
    let alone = party.finish(&chooser.press("Continue without", &[]).await).await;
    assert_eq!((alone["id"].get("org_id"), &alone["id"]["groups"]), (None, &json!(["editor"])));

    let tokens = party.finish(&chooser.press("INITECH", &[]).await).await;
    for claims in [&tokens["id"], &party.userinfo(&tokens).await.expect(200)] {
        let told = ["org_id", "roles", "permissions", "groups"].map(|name| &claims[name]);
        assert_eq!(
            json!(told),
            json!([initech.id, ["admin", "editor"], ["write"], ["editor", "initech:admin"]])
        );
    }
    assert_eq!(party.finish(&party.ask(browser, &[]).await).await["access"]["org_id"], initech.id);
    party.ask(browser, &[("prompt", "select_account")]).await.says("Choose an organization");
    assert_eq!(
        party.finish(&party.ask(browser, &[("organization", "globex")]).await).await["id"]["org_id"],
        globex.id
    );

    party.company("hooli").await;
    for name in ["hooli", "unknown"] {
        assert_eq!(party.ask(browser, &[("organization", name)]).await.error(), "access_denied");
        party.renew(&tokens, &[("organization", name)]).await.refuses(400, "invalid_grant");
    }
    let switched = party.checked(party.renew(&tokens, &[("organization", &globex.id)]).await).await;
    let later = party.checked(party.renew(&switched, &[]).await).await;
    assert_eq!(later["access"]["roles"], json!(["editor", "member"]));
    assert_eq!(party.introspect(&tokens["access_token"]).await["org_id"], initech.id);
}

#[tokio::test]
async fn a_removal_ends_that_organizations_grants_and_tells_their_client() {
    let receiver = Receiver::answering(Some(200)).await;
    let (party, initech, _) =
        in_two(json!({}), json!({ "backchannel_logout_uri": receiver.url })).await;
    let here = party.tokens(&[("organization", "initech")]).await;
    let there = party.tokens(&[("organization", "globex")]).await;
    let user = party.account().await;
    initech.set_roles(&initech.owner, &user, json!(["member"])).await.ok();
    assert_eq!(party.introspect(&here["access_token"]).await["roles"], json!(["member"]));

    initech.remove(&user).await;
    initech.add(&user, json!([])).await;
    assert_eq!(party.introspect(&here["access_token"]).await["active"], false);
    party.renew(&here, &[]).await.refuses(400, "invalid_grant");
    party.renew(&there, &[]).await.expect(200);
    party.world.deliver(Queue::Logouts).await;
    assert_eq!(receiver.take().len(), 1);
}

#[tokio::test]
async fn a_limited_client_lets_in_only_its_roles_where_they_are_meant() {
    let (party, initech, globex) = in_two(json!({}), json!({ "required_roles": ["admin"] })).await;
    let denied = party.visit(&[]).await;
    assert_eq!(denied.error(), "access_denied");
    let by_id = format!("{}:member", globex.id);
    for (limit, organization) in [
        ("*:admin", Some(&initech.id)),
        (&by_id, Some(&globex.id)),
        ("globex:admin", None),
        ("initech:admin", Some(&initech.id)),
    ] {
        party.patch(&party.own_path(), json!({ "required_roles": [limit] })).await.ok();
        let answer = party.ask(&denied.browser, &[]).await;
        match organization {
            Some(id) => assert_eq!(party.finish(&answer).await["id"]["org_id"], *id),
            None => assert_eq!(answer.error(), "access_denied"),
        }
    }
    let tokens = party.tokens(&[]).await;
    party.renew(&tokens, &[("organization", "globex")]).await.refuses(400, "invalid_grant");
    party.userinfo(&tokens).await.expect(200);
    initech.set_roles(&initech.owner, &party.account().await, json!(["member"])).await.ok();
    party.userinfo(&tokens).await.expect(401);
    party.renew(&tokens, &[]).await.refuses(400, "invalid_grant");
}

#[tokio::test]
async fn an_organizations_demand_for_mfa_is_met_on_the_way_to_the_client() {
    let (party, initech, _) = in_two(json!({}), json!({})).await;
    initech.change(json!({ "mfa_policy": "required" })).await;
    let page = party.visit(&[]).await.press("INITECH", &[]).await;
    let page = page.is_at("/account/enroll").press("Authenticator app", &[]).await;
    let done =
        page.scan(&party, &mut party.account().await).await.follow("I have saved them").await;
    assert_eq!(party.finish(&done).await["id"]["org_id"], initech.id);
}

#[tokio::test]
async fn a_client_that_registered_itself_learns_roles_only_by_consent_and_cannot_switch() {
    let (party, ..) = in_two(json!({ "dynamic_registration_enabled": true }), json!({})).await;
    let stranger =
        party.stranger(json!({ "grant_types": ["authorization_code", "refresh_token"] })).await;
    for (scope, is_told) in [("openid", false), ("openid groups", true)] {
        let page = stranger.visit(&[("scope", scope), ("organization", "initech")]).await;
        assert_eq!(page.text().contains("your roles"), is_told);
        let tokens = stranger.finish(&page.press("Allow", &[]).await).await;
        for claims in
            [&tokens["id"], &tokens["access"], &stranger.userinfo(&tokens).await.expect(200)]
        {
            assert_eq!(claims.get("roles").is_some(), is_told);
        }
        stranger.renew(&tokens, &[("organization", "globex")]).await.refuses(400, "invalid_grant");
    }
}

#[tokio::test]
async fn a_client_that_registered_itself_cannot_probe_for_a_membership() {
    let (party, ..) = in_two(json!({ "dynamic_registration_enabled": true }), json!({})).await;
    party.company("hooli").await;
    let stranger = party.stranger(json!({})).await;
    let browser = party.sign_in(EMAIL).await.browser;
    for organization in ["initech", "hooli", "unknown"] {
        let silently = [("prompt", "none"), ("organization", organization)];
        assert_eq!(stranger.ask(&browser, &silently).await.error(), "consent_required");
    }
    assert_eq!(stranger.ask(&browser, &[("prompt", "none")]).await.error(), "consent_required");
    stranger.ask(&browser, &[("organization", "hooli")]).await.says("No access");
}

#[tokio::test]
async fn a_device_gets_the_organization_that_its_user_chose() {
    let client = json!({ "type": "public", "grant_types": [DEVICE_GRANT] });
    let (tv, _, globex) = in_two(json!({}), client).await;
    let started =
        tv.call("device_authorization_endpoint", &[("scope", "openid")]).await.expect(200);
    let page = tv
        .open("device")
        .await
        .press("Continue", &[("user_code", &text(&started["user_code"]))])
        .await;
    page.sign_in(EMAIL, PASSWORD).await.press("GLOBEX", &[]).await.press("Allow", &[]).await;
    let asked = [("grant_type", DEVICE_GRANT), ("device_code", &text(&started["device_code"]))];
    assert_eq!(
        tv.checked(tv.call("token_endpoint", &asked).await).await["id"]["org_id"],
        globex.id
    );
}

#[tokio::test]
async fn a_limited_site_is_told_the_groups_and_turns_others_away_without_a_loop() {
    const SITE: &str = "https://wiki.other.example";
    let settings = json!({ "forward_auth_origins": [SITE], "forward_auth_roles": { SITE: ["initech:admin"] } });
    let (party, initech, _) = in_two(settings, json!({})).await;
    let proxy = party
        .world
        .anonymous()
        .with("x-forwarded-proto", "https")
        .with("x-forwarded-host", "wiki.other.example");
    let ask = async |proxy: &Client, target: &str| {
        proxy.with("x-forwarded-uri", target).get("/apps/acme/forward-auth/redirect").await
    };
    let follow = async |browser: &Browser, reply: &Reply| {
        browser.open(reply.header("location").unwrap()).await
    };

    let (browser, sent_away) = (party.world.browser(), ask(&proxy, "/").await);
    let back = follow(&browser, &sent_away).await.sign_in(EMAIL, PASSWORD).await;
    let visitor = proxy.with_cookies(&sent_away);
    let visitor =
        visitor.with_cookies(&ask(&visitor, &back.url[url::Position::BeforePath..]).await);
    assert_eq!(ask(&visitor, "/").await.header("remote-groups"), Some("initech:admin"));

    initech.set_roles(&initech.owner, &party.account().await, json!(["member"])).await.ok();
    assert_eq!(
        follow(&browser, &ask(&visitor, "/").await).await.says("No access").reply.status,
        403
    );

    let operator = party.world.operator("owner@example.com").await;
    let misspelt = json!({ "forward_auth_roles": { "https://wiki.example": ["admin"] } });
    party.change_settings(&operator, misspelt).await.refuses_field("forward_auth_roles");
}

#[tokio::test]
async fn a_grant_from_a_password_does_not_share_in_a_later_single_sign_on() {
    let party = Party::with(provider::settings(json!({})), json!({})).await;
    let (initech, user) = (party.company("initech").await, party.account().await);
    party.update_user(&user, json!({ "email_verified": true })).await.ok();
    initech.add(&user, json!([])).await;
    initech.prove("example.com", false).await;
    let own = initech.connect_own().await;
    let first = party.visit(&[]).await;
    let tokens = party.finish(&first).await;

    initech.change(json!({ "require_connection": true })).await;
    let form = party.ask(&first.browser, &[("prompt", "login")]).await;
    party.pass(TimeDelta::seconds(5));
    let there = form.sign_in(&user.email, PASSWORD).await.press("Continue with INITECH", &[]).await;
    let later = own.provider.send_back(&there, provider::person("1", &user.email)).await;
    assert_eq!(party.finish(&later).await["id"]["org_id"], initech.id);
    party.renew(&tokens, &[]).await.refuses(400, "invalid_grant");
}
