//! The token endpoint, introspection and revocation.

use data_encoding::BASE64;

use super::party::*;
use crate::support::{world::Options, *};

#[tokio::test]
async fn a_code_is_bound_to_its_client_uri_verifier_and_minute() {
    let party = Party::new().await;
    let public = party.party(json!({ "type": "public" })).await;
    let page = party.visit(&[]).await;
    let (plain, with_pkce) = (page.code(), public.ask(&page.browser, &[]).await.code());
    let wrong_verifier = VERIFIER.replace("a-", "b-");
    let cases: [(&Party, &str, Fields); 7] = [
        (&public, &plain, &[]),
        (&party, &plain, &[("redirect_uri", SIGNED_OUT)]),
        (&party, &plain, &[("redirect_uri", "")]),
        (&party, &plain, &[("code_verifier", VERIFIER)]),
        (&party, &plain[..plain.len() - 2], &[]),
        (&public, &with_pkce, &[("code_verifier", "")]),
        (&public, &with_pkce, &[("code_verifier", &wrong_verifier)]),
    ];
    for (client, code, fields) in cases {
        client.redeem(code, fields).await.refuses(400, "invalid_grant");
    }
    let tokens = public.checked(public.redeem(&with_pkce, &[("redirect_uri", "")]).await).await;
    // Someone who has only read the spent code cannot end what it bought.
    public
        .redeem(&with_pkce, &[("code_verifier", &wrong_verifier)])
        .await
        .refuses(400, "invalid_grant");
    public.userinfo(&tokens).await.expect(200);

    party.pass(TimeDelta::seconds(60));
    assert!(party.redeem(&plain, &[]).await.refuses(400, "invalid_grant").contains("expired"));
    party.world.instance.sweep().await.unwrap();
    assert_eq!(party.world.database.count("client_grants").await, 1);

    party.pass(TimeDelta::days(2));
    public.redeem(&with_pkce, &[]).await.refuses(400, "invalid_grant");
    public.renew(&tokens, &[]).await.refuses(400, "invalid_grant");
    party.ask(&page.browser, &[]).await.code();
}

#[tokio::test]
async fn a_raced_code_wins_once_across_nodes() {
    let party = Party::new().await;
    let other = party.world.another_node(Options::default()).await;
    let nodes = [party.clone(), Party { app: party.on(&other), ..party.clone() }];
    let browser = party.visit(&[]).await.browser;
    for _ in 0..5 {
        let code = party.ask(&browser, &[]).await.code();
        let replies = in_parallel(8, |index| nodes[index % 2].redeem(&code, &[])).await;
        assert_eq!([count_status(&replies, 200), count_status(&replies, 400)], [1, 7]);
    }
}

#[tokio::test]
async fn parallel_refreshes_share_a_successor_and_a_late_reuse_ends_only_that_grant() {
    let party = Party::new().await;
    let page = party.visit(&[]).await;
    let (stolen, sibling) =
        (party.finish(&page).await, party.finish(&party.ask(&page.browser, &[]).await).await);
    let replies = in_parallel(6, |_| party.renew(&stolen, &[])).await;
    let next = replies[0].expect(200);
    assert!(
        replies.iter().all(|reply| reply.expect(200)["refresh_token"] == next["refresh_token"])
    );

    party.pass(TimeDelta::seconds(11));
    party.renew(&stolen, &[]).await.refuses(400, "invalid_grant");
    party.renew(&next, &[]).await.refuses(400, "invalid_grant");
    party.userinfo(&next).await.refuses(401, "invalid_token");
    party.renew(&sibling, &[]).await.expect(200);
    page.browser.open("/apps/acme/account/activity").await.says("Disconnected Wiki");
    let event = party.get("/v1/events?type=user.grant_revoked").await.ok()[0].clone();
    assert_eq!([&event["actor"], &event["details"]["reason"]], ["client", "refresh_token_reused"]);
}

#[tokio::test]
async fn a_refresh_can_narrow_the_scope_but_not_widen_it() {
    let party = Party::new().await;
    let tokens = party.tokens(&[("scope", "openid email phone")]).await;
    party.renew(&tokens, &[("scope", "openid profile")]).await.refuses(400, "invalid_scope");
    party.pass(TimeDelta::minutes(1));
    let narrow =
        party.checked(party.renew(&tokens, &[("scope", "openid groups phone")]).await).await;
    assert!(
        narrow["scope"] == "openid"
            && narrow["id"].get("email").or(narrow["id"].get("nonce")).is_none()
    );
    assert_eq!(party.renew(&narrow, &[]).await.expect(200)["scope"], "openid email");

    let once = party.party(json!({ "grant_types": ["authorization_code"] })).await;
    assert!(
        once.tokens(&[("scope", "openid offline_access")]).await.get("refresh_token").is_none()
    );
}

#[tokio::test]
async fn a_grant_lasts_while_it_is_used_and_a_session_holds_only_so_many() {
    let party = Party::new().await;
    let page = party.visit(&[]).await;
    let (mut busy, idle) =
        (party.finish(&page).await, party.finish(&party.ask(&page.browser, &[]).await).await);
    for _ in 0..2 {
        party.pass(TimeDelta::days(10));
        busy = party.renew(&busy, &[]).await.expect(200);
    }
    party.renew(&idle, &[]).await.refuses(400, "invalid_grant");

    for _ in 0..55 {
        party.ask(&page.browser, &[]).await.code();
    }
    assert_eq!(party.world.database.count("client_grants").await, 2 + 50);
    party.userinfo(&busy).await.expect(200);
    for _ in 0..55 {
        party.redeem(&party.ask(&page.browser, &[]).await.code(), &[]).await.expect(200);
    }
    assert_eq!(party.world.database.count("client_grants WHERE code_expires_at IS NULL").await, 50);

    party
        .reconfigure(json!({ "hosted_pages_enabled": true, "address_rate_limit_per_minute": 0 }))
        .await;
    for _ in 0..4 {
        let another = party.party(json!({})).await;
        for _ in 0..50 {
            another.ask(&page.browser, &[]).await.code();
        }
    }
    assert_eq!(party.world.database.count("client_grants").await, 50 + 200);
}

#[tokio::test]
async fn a_client_proves_itself_in_the_ways_that_clients_do() {
    let party = Party::with(json!({}), json!({ "grant_types": ["client_credentials"] })).await;
    let (id, secret) = (party.id.as_str(), party.secret.as_str());
    assert!([id, secret].concat().chars().all(|c| c.is_ascii_alphanumeric()));
    let send = async |basic: &str, fields: Fields<'_>| {
        let client = match basic {
            "" => party.world.anonymous(),
            pair => party
                .world
                .anonymous()
                .with("authorization", &format!("basic {}", BASE64.encode(pair.as_bytes()))),
        };
        client
            .form(
                "/apps/acme/oauth/token",
                &[&[("grant_type", "client_credentials")], fields].concat(),
            )
            .await
    };
    let (pair, encoded): (_, String) =
        (format!("{id}:{secret}"), id.bytes().map(|byte| format!("%{byte:02X}")).collect());
    send(&format!("{encoded}:{secret}"), &[]).await.expect(200);
    send(&pair, &[("client_id", id), ("client_secret", secret), ("scope", "")]).await.expect(200);
    send(&pair, &[("client_id", "other")]).await.refuses(400, "invalid_request");
    send(&pair, &[("grant_type", "client_credentials")]).await.refuses(400, "invalid_request");
    for (basic, fields) in [
        (&*format!("{id}:wrong"), &[][..]),
        (id, &[]),
        ("", &[("client_id", id)]),
        ("", &[]),
        ("a\0:b", &[]),
    ] {
        let reply = send(basic, fields).await;
        reply.refuses(401, "invalid_client");
        assert!(reply.header("www-authenticate").unwrap().starts_with("Basic"));
    }
    for grant_type in ["password", "implicit"] {
        party.own_token(&[("grant_type", grant_type)]).await.refuses(400, "unsupported_grant_type");
    }
    party
        .own_token(&[("grant_type", "authorization_code")])
        .await
        .refuses(400, "unauthorized_client");
    let as_json =
        party.world.anonymous().post("/apps/acme/oauth/token", json!({ "client_id": id })).await;
    assert!(as_json.refuses(400, "invalid_request").contains("Content-Type"));
}

#[tokio::test]
async fn client_credentials_name_the_client_write_nothing_and_are_not_held_to_one_addresss_limit() {
    let settings = json!({ "address_rate_limit_per_minute": 3 });
    let party =
        Party::with(settings, json!({ "grant_types": ["client_credentials", "refresh_token"] }))
            .await;
    let tokens = party.checked(party.own_token(&[("scope", "openid email")]).await).await;
    assert_eq!([&tokens["access"]["sub"], &tokens["access"]["aud"]], [&party.id, ISSUER]);
    assert!(["refresh_token", "id_token"].iter().all(|name| tokens.get(name).is_none()));
    assert_eq!(tokens["scope"], "");
    party.userinfo(&tokens).await.refuses(403, "insufficient_scope");

    let before = party.world.database.stolen_copy().await;
    assert_eq!(count_status(&in_parallel(20, |_| party.own_token(&[])).await, 200), 20);
    assert!(party.world.database.stolen_copy().await == before);
}

#[tokio::test]
async fn a_public_client_is_held_to_the_rate_limits() {
    let party = Party::with(json!({}), json!({ "type": "public" })).await;
    let tokens = party.tokens(&[]).await;
    party.reconfigure(json!({ "address_rate_limit_per_minute": 1 })).await;
    let reply = party.renew(&tokens, &[]).await;
    reply.refuses(429, "temporarily_unavailable");
    assert!(reply.header("retry-after").is_some());
    party
        .call("revocation_endpoint", &[("token", &text(&tokens["refresh_token"]))])
        .await
        .expect(200);
    party.userinfo(&tokens).await.refuses(401, "invalid_token");
}

#[tokio::test]
async fn only_its_own_client_revokes_a_token_whatever_the_hint() {
    let grant_types = ["authorization_code", "refresh_token", "client_credentials"];
    let party = Party::with(json!({}), json!({ "grant_types": grant_types })).await;
    let (other, tokens) = (party.party(json!({})).await, party.tokens(&[]).await);
    let own = party.own_token(&[]).await.expect(200);
    let revoke = async |client: &Party, token: &Value| {
        let fields = [("token", token.as_str().unwrap()), ("token_type_hint", "nonsense")];
        client.call("revocation_endpoint", &fields).await.expect(200);
    };
    revoke(&party, &json!("unknown")).await;
    for token in [&own["access_token"], &tokens["access_token"], &tokens["refresh_token"]] {
        revoke(&other, token).await;
        assert_eq!(other.introspect(token).await, json!({ "active": false }));
        assert_eq!(party.introspect(token).await["client_id"], party.id);
    }
    for token in [&own["access_token"], &tokens["access_token"]] {
        revoke(&party, token).await;
        assert_eq!(party.introspect(token).await, json!({ "active": false }));
    }
    let renewed = party.renew(&tokens, &[]).await.expect(200);
    assert_eq!(party.introspect(&tokens["refresh_token"]).await["active"], false);
    revoke(&party, &renewed["refresh_token"]).await;
    let reply = party.userinfo(&renewed).await;
    assert!(
        reply.header("www-authenticate").unwrap().starts_with(r#"Bearer error="invalid_token""#)
    );
    party.renew(&renewed, &[]).await.refuses(400, "invalid_grant");
}

#[tokio::test]
async fn introspection_needs_a_secret_and_sees_expiry() {
    let party = Party::new().await;
    let tokens = party.tokens(&[]).await;
    let described = party.introspect(&tokens["access_token"]).await;
    assert_eq!(
        described,
        merged(json!({ "active": true, "token_type": "Bearer" }), tokens["access"].clone())
    );
    let public = party.party(json!({ "type": "public" })).await;
    public.call("introspection_endpoint", &[("token", "x")]).await.refuses(401, "invalid_client");
    party.call("introspection_endpoint", &[]).await.refuses(400, "invalid_request");
    party.pass(TimeDelta::hours(1));
    assert_eq!(party.introspect(&tokens["access_token"]).await, json!({ "active": false }));
    assert_eq!(party.world.anonymous().get("/apps/acme/oauth/userinfo").await.status, 401);
}
