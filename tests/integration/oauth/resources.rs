//! Tokens for APIs.

use super::party::*;
use crate::support::*;

const FILES: &str = "https://files.example.com";

async fn with_two_apis() -> Party {
    let app = App::hosted(json!({})).await;
    app.user().await;
    app.resource(API, json!(["tools:read", "tools:run", "admin"])).await;
    app.resource(FILES, json!(["files:read", "admin"])).await;
    let grant_types = ["authorization_code", "refresh_token", "client_credentials"];
    app.party(json!({ "resources": [API, FILES], "grant_types": grant_types })).await
}

fn gist(tokens: &Value) -> [&str; 2] {
    ["aud", "scope"].map(|claim| tokens["access"][claim].as_str().unwrap())
}

#[tokio::test]
async fn a_token_has_one_audience_and_only_its_scopes() {
    let party = with_two_apis().await;
    let cases: [(Fields, [&str; 2]); 5] = [
        (
            &[("resource", API), ("scope", "openid tools:read files:read phone")],
            [API, "openid tools:read"],
        ),
        (&[("resource", API), ("scope", "")], [API, "tools:read tools:run admin"]),
        (&[("resource", "HTTPS://files.example.com:443/"), ("scope", "admin")], [FILES, "admin"]),
        (&[("scope", "files:read")], [FILES, "files:read"]),
        (&[("scope", "openid")], [ISSUER, "openid"]),
    ];
    for (asked, expected) in cases {
        assert_eq!(gist(&party.tokens(asked).await), expected);
    }
    assert!(
        texts(&party.metadata["scopes_supported"])
            .ends_with(&["admin".into(), "files:read".into()])
    );

    let both = [("resource", API), ("resource", FILES), ("scope", "openid tools:run files:read")];
    let code = party.visit(&both).await.code();
    party.redeem(&code, &[]).await.refuses(400, "invalid_target");
    party.redeem(&code, &both[..2]).await.refuses(400, "invalid_target");
    let first = party.checked(party.redeem(&code, &both[..1]).await).await;
    let second = party.checked(party.renew(&first, &both[1..2]).await).await;
    assert_eq!(
        [gist(&first), gist(&second)],
        [[API, "openid tools:run"], [FILES, "openid files:read"]]
    );
    party.userinfo(&second).await.expect(200);
}

#[tokio::test]
async fn a_resource_that_is_unknown_not_the_clients_or_not_granted_is_an_invalid_target() {
    let party = with_two_apis().await;
    let outsider = party.party(json!({})).await;
    let cases: [(&Party, Fields); 4] = [
        (&party, &[("resource", "https://other.example")]),
        (&party, &[("resource", "not a uri")]),
        (&party, &[("scope", "admin")]),
        (&outsider, &[("resource", API)]),
    ];
    for (client, asked) in cases {
        assert_eq!(client.ask(&party.world.browser(), asked).await.error(), "invalid_target");
    }
    assert_eq!(outsider.tokens(&[("scope", "openid tools:run")]).await["scope"], "openid");
    let tokens = party.tokens(&[("resource", API)]).await;
    party.renew(&tokens, &[("resource", FILES)]).await.refuses(400, "invalid_target");
}

#[tokio::test]
async fn a_client_gets_its_own_token_for_its_resources() {
    let party = with_two_apis().await;
    party.own_token(&[]).await.refuses(400, "invalid_target");
    let tokens = party.checked(party.own_token(&[("scope", "files:read openid")]).await).await;
    assert_eq!(gist(&tokens), [FILES, "files:read"]);
    assert_eq!(header(&text(&tokens["access_token"]))["alg"], "ES256");

    let files = format!("/v1/resources/{}", text(&party.get("/v1/resources").await.ok()[0]["id"]));
    party.patch(&files, json!({ "signing_algorithm": "RS256" })).await.ok();
    party.patch(&party.own_path(), json!({ "resources": [FILES] })).await.ok();
    let tokens = party.checked(party.own_token(&[]).await).await;
    assert_eq!(gist(&tokens), [FILES, "files:read admin"]);
    assert_eq!(header(&text(&tokens["access_token"]))["alg"], "RS256");
    assert_eq!(party.introspect(&tokens["access_token"]).await["active"], true);
    party.own_token(&[("resource", API)]).await.refuses(400, "invalid_target");
}

#[tokio::test]
async fn an_api_can_ask_about_the_tokens_that_are_meant_for_it() {
    let party = with_two_apis().await;
    let api = party.party(json!({ "grant_types": [], "resources": [API] })).await;
    let (for_it, for_files) =
        (party.tokens(&[("resource", API)]).await, party.tokens(&[("resource", FILES)]).await);
    assert_eq!(api.introspect(&for_it["access_token"]).await["client_id"], party.id);
    for token in [&for_files["access_token"], &for_it["refresh_token"]] {
        assert_eq!(api.introspect(token).await, json!({ "active": false }));
    }
    party.delete(&party.own_path()).await.ok();
    assert_eq!(api.introspect(&for_it["access_token"]).await, json!({ "active": false }));
}

#[tokio::test]
async fn what_an_admin_takes_away_is_missing_from_grants_that_are_out() {
    let party = with_two_apis().await;
    let tokens = party.tokens(&[("resource", FILES), ("scope", "")]).await;
    let files = format!("/v1/resources/{}", text(&party.get("/v1/resources").await.ok()[0]["id"]));
    party.patch(&files, json!({ "scopes": ["files:read", "files:write"] })).await.ok();
    let tokens = party.renew(&tokens, &[]).await.expect(200);
    assert_eq!(tokens["scope"], "files:read");

    party.delete(&files).await.ok();
    assert_eq!(party.get(&party.own_path()).await.ok()["resources"], json!([API]));
    party.resource(FILES, json!(["files:read"])).await;
    assert_eq!(party.introspect(&tokens["access_token"]).await["active"], false);
    party.renew(&tokens, &[]).await.refuses(400, "invalid_grant");
}
