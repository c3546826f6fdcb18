//! No token passes for one of another kind, or at another application.

use super::party::*;
use crate::support::*;

#[tokio::test]
async fn no_token_of_a_client_opens_the_native_api_the_dialects_or_the_pages() {
    for dialect in ["zou", "zipline"] {
        let grant_types = ["authorization_code", "refresh_token", "client_credentials"];
        let client = json!({ "grant_types": grant_types, "id_token_signed_response_alg": "ES256" });
        let party = Party::with(json!({ "compatibility": dialect }), client).await;
        let page = party.visit(&[]).await;
        let (tokens, own) = (party.finish(&page).await, party.own_token(&[]).await.expect(200));
        let all = [
            &tokens["access_token"],
            &tokens["id_token"],
            &tokens["refresh_token"],
            &own["access_token"],
            &json!(page.code()),
        ];
        for token in all.map(text) {
            let holder = Account {
                access_token: token.clone(),
                refresh_token: token.clone(),
                ..Account::default()
            };
            party.me(&holder).await.fails(401, "invalid_token");
            party.refresh(&holder).await.fails(401, "invalid_token");
            assert!(!party.is_active(&holder).await);
            party
                .world
                .anonymous()
                .bearing(&token)
                .get("/v1/applications")
                .await
                .fails(401, "unauthorized");
            let reply = match dialect {
                "zou" => party.zou().bearing(&token).get("/auth/authenticated").await,
                _ => party.zipline().with("authorization", &token).get("/user").await,
            };
            assert!([401, 422].contains(&reply.status), "{}", reply.text);
            let as_cookie =
                party.world.anonymous().with("cookie", &format!("keyward_account={token}"));
            assert_eq!(as_cookie.get("/apps/acme/account").await.status, 303);
        }
    }
}

#[tokio::test]
async fn no_other_kind_of_token_passes_for_a_clients() {
    let party = Party::with(json!({}), json!({ "id_token_signed_response_alg": "ES256" })).await;
    let page = party.visit(&[]).await;
    let (tokens, native) =
        (party.finish(&page).await, party.second_session(&party.account().await).await);
    let cookie = page.browser.cookie("keyward_account");
    for token in [
        tokens["id_token"].clone(),
        json!(native.access_token),
        json!(native.refresh_token),
        json!(cookie),
        json!(page.code()),
    ] {
        party.userinfo(&json!({ "access_token": token })).await.refuses(401, "invalid_token");
        party.renew(&json!({ "refresh_token": token }), &[]).await.refuses(400, "invalid_grant");
        assert_eq!(party.introspect(&token).await["active"], false);
    }
    party.redeem(&text(&tokens["refresh_token"]), &[]).await.refuses(400, "invalid_grant");
    assert_eq!(
        party.ask(&page.browser, &[("id_token_hint", &native.access_token)]).await.error(),
        "invalid_request"
    );
    party.userinfo(&tokens).await.expect(200);

    let stolen = String::from_utf8_lossy(&party.world.database.stolen_copy().await).into_owned();
    for secret in [party.secret.clone(), page.code(), text(&tokens["refresh_token"])] {
        assert!(!stolen.contains(&secret));
    }
}

#[tokio::test]
async fn nothing_of_one_application_counts_at_another() {
    let party = Party::new().await;
    let resource = text(&party.resource(API, json!([])).await["id"]);
    let app = party.world.app("Other", json!({ "hosted_pages_enabled": true })).await;
    app.user().await;
    let other = app.party(json!({})).await;
    let form = party.ask(&party.world.browser(), &[]).await;
    let page = form.sign_in(EMAIL, PASSWORD).await;

    other.redeem(&page.code(), &[]).await.refuses(400, "invalid_grant");
    let tokens = party.finish(&page).await;
    other.renew(&tokens, &[]).await.refuses(400, "invalid_grant");
    other.userinfo(&tokens).await.refuses(401, "invalid_token");
    assert_eq!(other.introspect(&tokens["access_token"]).await["active"], false);
    other.ask(&page.browser, &[]).await.is_at("/apps/other/sign-in");
    assert_eq!(other.ask(&page.browser, &[("resource", API)]).await.error(), "invalid_target");
    assert_eq!(
        page.browser.open(&form.url.as_str().replace("/acme/", "/other/")).await.reply.status,
        400
    );

    let grants = format!("/v1/users/{}/grants", text(&tokens["id"]["sub"]));
    app.get(&grants).await.fails(404, "user_not_found");
    app.delete(&format!("{grants}/{}", party.id)).await.fails(404, "user_not_found");
    assert_eq!(column(&app.get("/v1/clients").await.ok(), "client_id"), [json!(other.id)]);
    assert_eq!(app.get("/v1/resources").await.ok(), json!([]));
    for kind in ["access_token", "refresh_token"] {
        other.call("revocation_endpoint", &[("token", &text(&tokens[kind]))]).await.expect(200);
    }
    party.userinfo(&tokens).await.expect(200);

    let guest = Party { id: party.id.clone(), secret: party.secret.clone(), ..other };
    guest.renew(&tokens, &[]).await.refuses(401, "invalid_client");
    guest.ask(&page.browser, &[]).await.stays("client_id");
    for path in [party.own_path(), format!("/v1/resources/{resource}")] {
        app.get(&path).await.fails(404, "not_found");
        app.patch(&path, json!({})).await.fails(404, "not_found");
        app.delete(&path).await.fails(404, "not_found");
    }
    app.post(&format!("{}/rotate-secret", party.own_path()), json!({}))
        .await
        .fails(404, "not_found");
    app.post("/v1/clients", json!({ "name": "x", "resources": [API] }))
        .await
        .refuses_field("resources");

    let owner = party.world.operator("owner@example.com").await;
    owner.delete(&party.path()).await.ok();
    assert_eq!(party.renew(&tokens, &[]).await.status, 404);
    party.world.instance.sweep().await.unwrap();
    assert_eq!(party.world.database.count("clients").await, 1);
}
