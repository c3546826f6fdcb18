//! Logout tokens: the modules of the back-channel plan, and every other way for a session to end.

use keyward::delivery::Queue;

use super::{logout_plan::SignedIn, party::*};
use crate::support::{receiver::Receiver, *};

async fn listening(settings: Value) -> (SignedIn, Receiver) {
    let receiver = Receiver::answering(Some(200)).await;
    let party = Party::with(settings, json!({ "backchannel_logout_uri": receiver.url })).await;
    (SignedIn::to(party).await, receiver)
}

/// The claims of the logout tokens that are due.
async fn told(party: &Party, receiver: &Receiver) -> Vec<Value> {
    party.world.deliver(Queue::Logouts).await;
    let mut all = Vec::new();
    for (headers, body) in receiver.take() {
        assert_eq!(headers["content-type"], "application/x-www-form-urlencoded");
        let body = text(&body);
        all.push(party.verified(body.strip_prefix("logout_token=").unwrap(), "logout+jwt").await);
    }
    all
}

#[tokio::test]
async fn backchannel_logout_discovery_endpoint_verification() {
    let metadata = App::new().await.metadata().await;
    assert!(metadata["end_session_endpoint"].is_string());
    assert_eq!(metadata["backchannel_logout_supported"], true);
    assert_eq!(metadata["backchannel_logout_session_supported"], true);
}

#[tokio::test]
async fn backchannel_rp_initiated_logout() {
    let (user, receiver) = listening(json!({})).await;
    let party = &user.party;
    party.finish(&party.ask(&user.browser, &[]).await).await;
    party.renew(&user.tokens, &[]).await.expect(200);
    assert!(told(party, &receiver).await.is_empty());

    user.leave(&[("id_token_hint", &user.hint)]).await;
    let [token] = told(party, &receiver).await.try_into().unwrap();
    for claim in ["aud", "sub", "sid"] {
        assert_eq!(token[claim], user.tokens["id"][claim]);
    }
    assert_eq!(
        token["events"],
        json!({ "http://schemas.openid.net/event/backchannel-logout": {} })
    );
    assert!(token["jti"].is_string() && token.get("nonce").is_none());
    assert!(!user.is_signed_in().await);
    assert_eq!(party.world.database.count("logouts").await, 0);
}

#[tokio::test]
async fn however_a_session_ends_its_clients_are_told_and_its_grants_end() {
    let (mut user, receiver) = listening(json!({})).await;
    let party = user.party.clone();
    let path = format!("/v1/users/{}", party.account().await.id);
    let ways = [
        "page",
        "admin",
        "all of the user",
        "everyone",
        "reset",
        "disabled",
        "expired",
        "disconnected",
        "deleted",
    ];
    for way in ways {
        let sid = text(&user.tokens["id"]["sid"]);
        match way {
            "page" => {
                drop(user.browser.open("/apps/acme/sign-out").await.press("Sign out", &[]).await)
            }
            "admin" => drop(party.delete(&format!("{path}/sessions/{sid}")).await.ok()),
            "all of the user" => drop(party.delete(&format!("{path}/sessions")).await.ok()),
            "everyone" => drop(party.delete("/v1/sessions").await.ok()),
            "reset" => {
                drop(party.reset_password(&party.reset_token(EMAIL).await, PASSWORD).await.ok())
            }
            "disabled" => {
                party.patch(&path, json!({ "status": "disabled" })).await.ok();
                party.patch(&path, json!({ "status": "active" })).await.ok();
            }
            "expired" => {
                party.pass(TimeDelta::days(14));
                party.world.instance.sweep().await.unwrap();
            }
            "disconnected" => drop(party.delete(&format!("{path}/grants/{}", party.id)).await.ok()),
            _ => drop(party.delete(&path).await.ok()),
        }
        assert_eq!(column(&json!(told(&party, &receiver).await), "sid"), [json!(sid)], "{way}");
        party.renew(&user.tokens, &[]).await.refuses(400, "invalid_grant");
        party.userinfo(&user.tokens).await.refuses(401, "invalid_token");
        if way != "deleted" {
            user = SignedIn::to(party.clone()).await;
        }
    }
}

#[tokio::test]
async fn signing_in_again_keeps_the_other_clients_until_the_new_session_ends() {
    let (user, receiver) = listening(json!({})).await;
    let (party, strict) = (&user.party, user.party.party(json!({})).await);
    let form = strict.ask(&user.browser, &[("prompt", "login")]).await;
    party.pass(TimeDelta::seconds(5));
    let fresh = strict.finish(&form.sign_in(EMAIL, PASSWORD).await).await;
    assert!(told(party, &receiver).await.is_empty());
    let renewed = party.checked(party.renew(&user.tokens, &[]).await).await;
    assert_eq!(renewed["id"]["auth_time"], user.tokens["id"]["auth_time"]);

    user.leave(&[("id_token_hint", &user.hint)]).await.says("You are signed out");
    assert_eq!(told(party, &receiver).await[0]["sid"], user.tokens["id"]["sid"]);
    strict.renew(&fresh, &[]).await.refuses(400, "invalid_grant");
}

#[tokio::test]
async fn another_users_sign_in_inherits_nothing() {
    let (user, receiver) = listening(json!({})).await;
    user.party.register("other@example.com").await;
    user.browser
        .open("/apps/acme/sign-in?again=1")
        .await
        .sign_in("other@example.com", PASSWORD)
        .await;
    assert_eq!(told(&user.party, &receiver).await.len(), 1);
    user.party.renew(&user.tokens, &[]).await.refuses(400, "invalid_grant");
}

#[tokio::test]
async fn a_client_that_is_down_gets_a_fresh_token_later_and_one_that_refuses_gets_no_more() {
    let (user, receiver) = listening(json!({})).await;
    let party = &user.party;
    receiver.status.send_replace(Some(503));
    user.leave(&[("id_token_hint", &user.hint)]).await;
    assert_eq!(told(party, &receiver).await.len(), 1);
    let error =
        async || party.get(&party.own_path()).await.ok()["backchannel_logout_error"].clone();
    assert_eq!(error().await, "it answered with HTTP 503");
    assert!(told(party, &receiver).await.is_empty());

    receiver.status.send_replace(Some(204));
    party.pass(TimeDelta::minutes(10));
    assert_eq!(told(party, &receiver).await.len(), 1);
    assert_eq!(error().await, Value::Null);

    for (status, attempts) in [(400, 1), (500, 8)] {
        receiver.status.send_replace(Some(status));
        let again = SignedIn::to(party.clone()).await;
        again.leave(&[("id_token_hint", &again.hint)]).await;
        let mut count = 0;
        for _ in 0..10 {
            count += told(party, &receiver).await.len();
            party.pass(TimeDelta::days(1));
        }
        assert_eq!(count, attempts);
    }
}

#[tokio::test]
async fn no_token_is_posted_to_a_private_address() {
    let options = world::Options { allow_private_targets: false, ..Default::default() };
    let settings = json!({ "hosted_pages_enabled": true, "dynamic_registration_enabled": true });
    let (app, receiver) = (
        World::with(options).await.app("Acme", settings).await,
        Receiver::answering(Some(200)).await,
    );
    let private = json!({ "name": "Wiki", "backchannel_logout_uri": receiver.url });
    app.post("/v1/clients", private).await.refuses_field("backchannel_logout_uri");

    app.user().await;
    let stranger = app.stranger(json!({ "backchannel_logout_uri": receiver.url })).await;
    stranger.finish(&stranger.visit(&[]).await.press("Allow", &[]).await).await;
    app.delete("/v1/sessions").await.ok();
    assert!(told(&stranger, &receiver).await.is_empty());
    let error = app.get(&stranger.own_path()).await.ok()["backchannel_logout_error"].clone();
    assert_eq!(error, "the target is a private address");
}

#[tokio::test]
async fn a_token_that_is_late_does_not_end_a_newer_sign_in() {
    let (user, receiver) = listening(json!({})).await;
    let party = &user.party;
    party.delete(&format!("/v1/users/{}/grants/{}", party.account().await.id, party.id)).await.ok();
    party.finish(&party.ask(&user.browser, &[]).await).await;
    assert!(told(party, &receiver).await.is_empty());
    user.leave(&[("id_token_hint", &user.hint)]).await;
    assert_eq!(told(party, &receiver).await.len(), 1);
}
