//! Discovery, keys and CORS.

use super::party::*;
use crate::support::{world::Options, *};

/// The one module of the OpenID Foundation's Config OP plan.
#[tokio::test]
async fn discovery_endpoint_verification() {
    let party = Party::new().await;
    let metadata = &party.metadata;
    assert_eq!(metadata["issuer"], ISSUER);
    for (name, value) in metadata.as_object().unwrap() {
        assert!(!value.is_null());
        if name.ends_with("_endpoint") || name == "jwks_uri" {
            let url = party.endpoint(name);
            assert!(url.as_str().starts_with(ISSUER), "{name}");
            assert_ne!(party.world.anonymous().get(url.path()).await.status, 404, "{name}");
        }
    }
    assert_eq!(metadata["response_types_supported"], json!(["code"]));
    assert_eq!(metadata["subject_types_supported"], json!(["public"]));
    assert_eq!(metadata["code_challenge_methods_supported"], json!(["S256"]));
    assert_eq!(
        [&metadata["scopes_supported"][0], &metadata["id_token_signing_alg_values_supported"][0]],
        ["openid", "RS256"]
    );
    assert!(
        metadata
            .get("registration_endpoint")
            .or(metadata.get("client_id_metadata_document_supported"))
            .is_none()
    );

    let keys = party.jwks().await["keys"].clone();
    assert_eq!(keys[0]["kty"], "RSA");
    for key in keys.as_array().unwrap() {
        assert!(key["kid"].is_string() && key["alg"].is_string() && key.get("d").is_none());
    }
}

#[tokio::test]
async fn the_document_is_at_every_path_that_clients_try_also_below_a_proxys_path() {
    let options = Options { public_url: "https://example.com/auth", ..Options::default() };
    let app = World::with(options).await.app("Acme", json!({})).await;
    for path in [
        "/.well-known/oauth-authorization-server/auth/apps/acme",
        "/.well-known/openid-configuration/auth/apps/acme",
        "/apps/acme/.well-known/openid-configuration",
        "/apps/acme/.well-known/oauth-authorization-server",
    ] {
        assert_eq!(app.get(path).await.expect(200)["issuer"], "https://example.com/auth/apps/acme");
        assert_eq!(app.get(&path.replace("acme", "nobody")).await.status, 404);
    }
    let at_root = App::new().await;
    assert_eq!(
        at_root.get("/.well-known/oauth-authorization-server/apps/acme").await.body["issuer"],
        ISSUER
    );
    for path in ["/.well-known/openid-configuration", "/apps/_operators/oauth/jwks", "/oauth/jwks"]
    {
        assert_eq!(at_root.get(path).await.status, 404, "{path}");
    }
}

#[tokio::test]
async fn on_its_own_domain_everything_is_at_the_root() {
    let party = Party::with(json!({ "custom_domain": "login.acme.example" }), json!({})).await;
    for name in ["openid-configuration", "oauth-authorization-server"] {
        let url = format!("https://login.acme.example/.well-known/{name}");
        assert_eq!(party.world.browser().open(&url).await.reply.body, party.metadata);
    }
    assert_eq!(party.tokens(&[]).await["id"]["iss"], "https://login.acme.example");
}

#[tokio::test]
async fn keys_are_made_once_when_first_needed_and_are_not_the_native_ones() {
    let party = Party::new().await;
    let native = async || party.get("/apps/acme/.well-known/jwks.json").await.expect(200);
    let before = native().await;
    assert_eq!(party.world.database.count("provider_keys").await, 0);

    let other = party.world.another_node(Options::default()).await;
    let nodes = [party.world.anonymous(), other.anonymous()];
    let replies = in_parallel(6, |index| nodes[index % 2].get("/apps/acme/oauth/jwks")).await;
    assert!(replies.iter().all(|reply| reply.expect(200) == replies[0].body));
    assert_eq!(party.world.database.count("provider_keys").await, 4);

    assert_eq!(native().await, before);
    let access_token = text(&party.tokens(&[]).await["access_token"]);
    assert!(independent::verify_jwt(&access_token, &before).is_none());
    let own_token = party.register("native@example.com").await.access_token;
    assert!(independent::verify_jwt(&own_token, &replies[0].body).is_some());
}

#[tokio::test]
async fn after_a_rotation_the_published_next_keys_sign_and_the_old_ones_last_as_their_tokens() {
    let party = Party::new().await;
    let (old, copy) = (party.tokens(&[]).await, party.jwks().await.to_string());
    let owner = party.world.operator("owner@example.com").await;
    owner.post(&format!("{}/rotate-signing-key", party.path()), Value::Null).await.ok();

    let new = party.checked(party.renew(&old, &[]).await).await;
    let kid = |tokens: &Value, name: &str| text(&header(&text(&tokens[name]))["kid"]);
    for name in ["id_token", "access_token"] {
        assert!(kid(&new, name) != kid(&old, name) && copy.contains(&kid(&new, name)));
    }
    party.userinfo(&old).await.expect(200);
    party.pass(TimeDelta::minutes(61));
    assert!(!party.jwks().await.to_string().contains(&kid(&old, "id_token")));
    party.pass(TimeDelta::days(90));
    party.world.instance.sweep().await.unwrap();
    assert_eq!(party.world.database.count("provider_keys").await, 4);
}

#[tokio::test]
async fn any_page_may_call_the_endpoints_but_none_may_read_or_frame_the_authorization_page() {
    let party = Party::new().await;
    let page = party.world.anonymous().with("origin", "https://spa.example");
    for name in ["token_endpoint", "userinfo_endpoint", "revocation_endpoint", "jwks_uri"] {
        let url = party.endpoint(name);
        let asking = page.with("access-control-request-headers", "mcp-protocol-version");
        let preflight = asking.send("OPTIONS", url.path(), None).await;
        let allowed = preflight.header("access-control-allow-headers").unwrap();
        assert!(allowed.contains("Authorization") && allowed.contains("mcp-protocol-version"));
        for reply in [preflight, page.form(url.path(), &[]).await] {
            assert_eq!(reply.header("access-control-allow-origin"), Some("*"), "{name}");
            assert_eq!(reply.header("access-control-allow-credentials"), None);
        }
    }
    let reply = page.get(party.endpoint("authorization_endpoint").path()).await;
    assert_eq!(reply.header("access-control-allow-origin"), None);
    assert!(reply.header("content-security-policy").unwrap().contains("frame-ancestors 'none'"));
    assert_eq!(page.get("/apps/acme/oauth/token").await.header("allow"), Some("POST"));
}
