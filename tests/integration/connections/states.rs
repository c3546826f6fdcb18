//! `state` works once, and only for whoever and whatever it was made for.

use super::provider::*;
use crate::support::{world::Options, *};

#[tokio::test]
async fn the_request_has_pkce_and_a_nonce_and_returns_only_to_a_listed_uri() {
    let corp = Connected::trusted(json!({})).await;
    let (first, second) = (query(&corp.start().await), query(&corp.start().await));
    for name in ["state", "nonce", "code_challenge"] {
        assert!(first[name].len() >= 43 && first[name] != second[name], "{name}");
    }
    assert_eq!([&first["redirect_uri"], &first["scope"]], [BACK, "openid email profile"]);
    for query in ["", "?redirect_uri=https://evil.example", &format!("?redirect_uri={BACK}/x")] {
        corp.get(&format!("/v1/auth/oauth/corp/authorize{query}"))
            .await
            .refuses_field("redirect_uri");
    }
    corp.get(&format!("/v1/auth/oauth/none/authorize?redirect_uri={BACK}"))
        .await
        .fails(404, "not_found");
}

#[tokio::test]
async fn a_raced_state_wins_once_across_nodes_and_an_old_one_never() {
    let corp = Connected::trusted(json!({})).await;
    let nodes = [corp.app.clone(), corp.on(&corp.world.another_node(Options::default()).await)];
    let answer = corp.provider.approve(&corp.start().await, person("1", EMAIL));
    let replies =
        in_parallel(8, |index| nodes[index % 2].post("/v1/auth/oauth/callback", answer.clone()))
            .await;
    assert_eq!((count_status(&replies, 200), count_status(&replies, 401)), (1, 7));
    assert_eq!(corp.provider.take("/token").len(), 1);

    let late = corp.provider.approve(&corp.start().await, person("1", EMAIL));
    corp.pass(TimeDelta::minutes(15));
    corp.finish(late).await.fails(401, "invalid_challenge");
    corp.world.instance.sweep().await.unwrap();
    assert_eq!(corp.world.database.count("tickets WHERE kind = 'departure'").await, 0);
}

#[tokio::test]
async fn a_state_is_bound_to_its_application_its_connection_and_its_request() {
    let corp = Connected::trusted(json!({})).await;
    let second = corp.app.connect("oidc", json!({ "name": "second" })).await;
    let elsewhere =
        corp.world.app("Other", settings(json!({}))).await.connect("oidc", json!({})).await;
    let approved =
        async |at: &Connected| at.provider.approve(&at.start().await, person("1", EMAIL));

    let answer = approved(&corp).await;
    elsewhere.finish(answer.clone()).await.fails(401, "invalid_challenge");
    corp.finish(merged(answer.clone(), json!({ "connection": "second" })))
        .await
        .fails(401, "invalid_challenge");
    corp.finish(merged(answer, json!({ "iss": second.provider.url }))).await.refuses_field("iss");
    assert!(corp.provider.take("/token").is_empty());

    // A stolen code, in a sign-in of the thief's own.
    for stolen in [approved(&corp).await, approved(&second).await] {
        let own = approved(&corp).await;
        corp.finish(merged(own, json!({ "code": stolen["code"] })))
            .await
            .fails(401, "invalid_code");
    }
    let right = json!({ "connection": "corp", "iss": corp.provider.url });
    corp.finish(merged(approved(&corp).await, right)).await.ok();
}

#[tokio::test]
async fn a_state_is_bound_to_its_browser_its_caller_or_its_session() {
    let corp = Connected::trusted(json!({})).await;
    let (user, other) = (corp.user().await, corp.register("other@example.com").await);
    let claims = || person("1", "outside@example.com");
    let at_callback = |answer: &Value| {
        format!(
            "/apps/acme/callback/corp?code={}&state={}",
            text(&answer["code"]),
            text(&answer["state"])
        )
    };
    let away = corp.open("sign-in").await.press("Continue with Corp", &[]).await;
    let of_browser = corp.provider.approve(away.url.as_str(), claims());
    let of_backend = corp.provider.approve(&corp.start().await, claims());
    let of_session = corp.approved_link(&user, person("2", EMAIL)).await;

    let another_browser = corp.open("sign-in").await.press("Continue with Corp", &[]).await.browser;
    for answer in [&of_browser, &of_backend, &of_session] {
        another_browser.open(&at_callback(answer)).await.says("start again");
        corp.finish_link(&other, answer.clone()).await.fails(401, "invalid_challenge");
        let another_session = corp.second_session(&user).await;
        corp.finish_link(&another_session, answer.clone()).await.fails(401, "invalid_challenge");
    }
    for answer in [&of_browser, &of_session] {
        corp.finish(answer.clone()).await.fails(401, "invalid_challenge");
    }
    away.browser.open(&at_callback(&of_backend)).await.says("start again");
    away.browser
        .open(&at_callback(&of_browser).replace("/corp", "/second"))
        .await
        .says("start again");
    assert!(corp.provider.take("/token").is_empty());

    // None of that has spent them.
    away.browser.open(&at_callback(&of_browser)).await.is_at("/account");
    corp.finish(of_backend).await.ok();
    corp.finish_link(&user, of_session).await.created();
}
