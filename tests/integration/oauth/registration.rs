//! Dynamic registration. `tests/clients` has metadata documents, which need a trusted certificate.

use super::party::*;
use crate::support::*;

async fn open_app() -> App {
    App::hosted(json!({ "dynamic_registration_enabled": true, "address_rate_limit_per_minute": 0 }))
        .await
}

#[tokio::test]
async fn it_is_off_until_an_admin_turns_it_on() {
    App::new().await.try_to_register(json!({})).await.refuses(400, "access_denied");
    let metadata = open_app().await.metadata().await;
    assert_eq!(metadata["registration_endpoint"], format!("{ISSUER}/oauth/register"));
    assert_eq!(metadata["client_id_metadata_document_supported"], true);
}

#[tokio::test]
async fn what_real_clients_send_is_taken_and_nothing_in_the_answer_is_null_or_empty() {
    let app = open_app().await;
    let uris =
        ["cursor://anysphere.cursor-mcp/oauth/callback", CALLBACK, "http://127.0.0.1:33418/"];
    let sent = json!({
        "redirect_uris": uris,
        "scope": "tools:run unknown",
        "grant_types": ["authorization_code", "refresh_token", "client_credentials", "implicit"],
        "response_types": ["code"],
        "logo_uri": null,
        "contacts": [],
        "backchannel_logout_uri": "",
        "software_id": "x",
        "resources": [API],
    });
    let answer = app.try_to_register(sent).await.expect(201);
    for (name, value) in answer.as_object().unwrap() {
        assert!(![json!(null), json!([]), json!("")].contains(value), "{name}");
    }
    assert_eq!((&answer["redirect_uris"], answer.get("client_secret")), (&json!(uris), None));
    assert_eq!(answer["grant_types"], json!(["authorization_code", "refresh_token"]));

    let minimal = json!({ "client_name": null, "token_endpoint_auth_method": null });
    let answer = app.try_to_register(minimal).await.expect(201);
    assert_eq!(
        [&answer["client_name"], &answer["token_endpoint_auth_method"]],
        ["app.example.com", "client_secret_basic"]
    );
    assert_eq!(answer["client_secret_expires_at"], 0);
    app.party_of(&answer).await.own_token(&[]).await.refuses(400, "unauthorized_client");
}

#[tokio::test]
async fn bad_metadata_is_refused_by_name() {
    let app = open_app().await;
    for uris in [
        json!([]),
        json!(["http://app.example.com/"]),
        json!(["javascript://x/%0Aalert(1)"]),
        json!("x"),
    ] {
        app.try_to_register(json!({ "redirect_uris": uris }))
            .await
            .refuses(400, "invalid_redirect_uri");
    }
    let cases = [
        (json!({ "grant_types": ["client_credentials"] }), "grant_types"),
        (json!({ "response_types": ["token"] }), "response_types"),
        (
            json!({ "token_endpoint_auth_method": "client_secret_jwt" }),
            "token_endpoint_auth_method",
        ),
        (json!({ "token_endpoint_auth_method": "private_key_jwt" }), "jwks"),
        (json!({ "client_name": 7 }), "client_name"),
        (json!({ "client_uri": "x".repeat(11_000) }), "10 KiB"),
    ];
    for (sent, cause) in cases {
        assert!(
            app.try_to_register(sent).await.refuses(400, "invalid_client_metadata").contains(cause)
        );
    }
    assert_eq!(app.get("/v1/clients").await.ok(), json!([]));
}

#[tokio::test]
async fn an_unused_client_lasts_a_day_and_a_used_one_until_it_is_long_idle() {
    let app = open_app().await;
    app.user().await;
    let (unused, used) = (app.stranger(json!({})).await, app.stranger(json!({})).await);
    let mut tokens = used.finish(&used.visit(&[]).await.press("Allow", &[]).await).await;
    app.pass(TimeDelta::days(1));
    unused.ask(&app.world.browser(), &[]).await.stays("client_id");
    for _ in 0..10 {
        app.pass(TimeDelta::days(12));
        tokens = used.renew(&tokens, &[]).await.expect(200);
        app.world.instance.sweep().await.unwrap();
    }
    assert_eq!(
        column(&app.get("/v1/clients?source=registration").await.ok(), "client_id"),
        [used.id.as_str()]
    );
    app.pass(TimeDelta::days(91));
    app.world.instance.sweep().await.unwrap();
    assert_eq!(app.get("/v1/clients").await.ok(), json!([]));
}

#[tokio::test]
async fn a_flood_of_registrations_is_capped_and_displaces_only_old_unused_clients() {
    let app = open_app().await;
    app.user().await;
    let used = app.stranger(json!({})).await;
    let tokens = used.finish(&used.visit(&[]).await.press("Allow", &[]).await).await;
    for _ in 0..100 {
        assert_eq!(
            count_status(&in_parallel(10, |_| app.try_to_register(json!({}))).await, 201),
            10
        );
    }
    let refused = app.try_to_register(json!({})).await;
    refused.refuses(429, "temporarily_unavailable");
    assert_eq!(refused.header("retry-after"), Some("900"));
    app.party(json!({})).await;

    app.pass(TimeDelta::minutes(15));
    app.try_to_register(json!({})).await.expect(201);
    assert_eq!(app.world.database.count("clients").await, 1002);
    used.renew(&tokens, &[]).await.expect(200);
}

#[tokio::test]
async fn an_admin_can_delete_a_stranger_but_not_rewrite_it() {
    let app = open_app().await;
    app.user().await;
    let agent = app.stranger(json!({ "token_endpoint_auth_method": "client_secret_post" })).await;
    app.patch(&agent.own_path(), json!({ "name": "Trusted" }))
        .await
        .is_forbidden("self_registered");
    app.post(&format!("{}/rotate-secret", agent.own_path()), json!({}))
        .await
        .is_forbidden("self_registered");
    app.delete(&agent.own_path()).await.ok();
    agent.ask(&app.world.browser(), &[]).await.stays("client_id");
}

#[tokio::test]
async fn a_native_app_that_was_given_a_secret_can_change_its_port() {
    let app = open_app().await;
    let sent =
        json!({ "redirect_uris": ["http://127.0.0.1:1/cb"], "token_endpoint_auth_method": null });
    let other_port = [("redirect_uri", "http://127.0.0.1:2/cb")];
    app.stranger(sent).await.ask(&app.world.browser(), &other_port).await.is_at("/sign-in");
}
