//! What Standard Webhooks asks of a sender, and the ways out to a receiver.

use aws_lc_rs::hmac;
use data_encoding::BASE64;

use crate::support::{receiver::*, world::Options, *};

async fn send_test(app: &App, webhook: &str) {
    app.post(&format!("{webhook}/test"), Value::Null).await.ok();
}

async fn subscribed(status: u16) -> (App, Receiver, String) {
    let (app, receiver) = (App::new().await, Receiver::answering(Some(status)).await);
    let webhook = subscribe(&app, &receiver.url, json!(["user.created"])).await;
    (app, receiver, webhook)
}

async fn state(app: &App, webhook: &str) -> (Value, Value) {
    let webhook = app.get(webhook).await.ok();
    (webhook["enabled"].clone(), webhook["disabled_reason"].clone())
}

#[tokio::test]
async fn gone_turns_the_webhook_off_until_an_admin_turns_it_on() {
    let (app, receiver, webhook) = subscribed(410).await;
    app.user().await;
    deliver(&app).await;
    assert_eq!(state(&app, &webhook).await, (json!(false), json!("gone")));
    assert_eq!(latest(&app, &webhook).await["status"], "failed");
    let event = &app.get("/v1/events?type=webhook.disabled").await.ok()[0];
    assert_eq!((&event["actor"], &event["details"]["reason"]), (&json!("server"), &json!("gone")));

    app.register("second@example.com").await;
    app.pass(TimeDelta::hours(1));
    deliver(&app).await;
    assert_eq!(receiver.take().len(), 1);
    app.patch(&webhook, json!({ "enabled": true })).await.ok();
    assert_eq!(state(&app, &webhook).await, (json!(true), Value::Null));
}

#[tokio::test]
async fn retry_after_delays_the_retry_and_rests_the_receiver() {
    for (status, wait) in [(429, "120"), (503, "Thu, 15 Jan 2026 10:02:00 GMT")] {
        let (app, receiver, webhook) = subscribed(status).await;
        receiver.retry_after.send_replace(Some(wait.into()));
        send_test(&app, &webhook).await;
        deliver(&app).await;
        receiver.status.send_replace(Some(200));
        app.user().await;
        app.pass(TimeDelta::seconds(119));
        deliver(&app).await;
        assert_eq!(receiver.take().len(), 1);
        app.pass(TimeDelta::seconds(1));
        deliver(&app).await;
        assert_eq!(receiver.take().len(), 2);
    }
}

#[tokio::test]
async fn a_test_ends_the_rest() {
    let (app, receiver, webhook) = subscribed(429).await;
    for _ in 0..2 {
        send_test(&app, &webhook).await;
        deliver(&app).await;
        assert_eq!(receiver.take().len(), 1);
    }
}

#[tokio::test]
async fn what_failed_together_is_not_retried_together() {
    let (app, _receiver, webhook) = subscribed(500).await;
    for _ in 0..20 {
        send_test(&app, &webhook).await;
    }
    deliver(&app).await;
    let mut times =
        column(&app.get(&format!("{webhook}/deliveries")).await.ok(), "next_attempt_at");
    times.dedup();
    assert!(times.len() > 10, "{times:?}");
}

async fn retry_for_days(app: &App, days: usize) {
    for _ in 0..days * 6 {
        deliver(app).await;
        app.pass(TimeDelta::hours(4));
    }
}

/// With a new delivery each day. At this pace each is given up after 84 to 96 hours.
async fn send_for_days(app: &App, webhook: &str, days: usize) {
    for _ in 0..days {
        send_test(app, webhook).await;
        retry_for_days(app, 1).await;
    }
}

#[tokio::test]
async fn five_days_without_a_delivery_turn_the_webhook_off() {
    let (app, receiver, webhook) = subscribed(500).await;
    send_for_days(&app, &webhook, 4).await;
    receiver.status.send_replace(Some(200));
    send_test(&app, &webhook).await;
    deliver(&app).await;
    receiver.status.send_replace(Some(500));
    send_for_days(&app, &webhook, 4).await;
    assert_eq!(state(&app, &webhook).await, (json!(true), Value::Null));
    // Saving the webhook as it is starts no new count.
    app.patch(&webhook, json!({ "enabled": true, "url": receiver.url })).await.ok();
    retry_for_days(&app, 3).await;
    assert_eq!(state(&app, &webhook).await, (json!(false), json!("failing")));
}

#[tokio::test]
async fn a_webhook_that_is_turned_on_again_gets_five_new_days() {
    let (app, _receiver, webhook) = subscribed(500).await;
    send_for_days(&app, &webhook, 4).await;
    retry_for_days(&app, 2).await;
    deliver(&app).await;
    assert_eq!(state(&app, &webhook).await, (json!(false), json!("failing")));

    app.patch(&webhook, json!({ "enabled": true })).await.ok();
    assert_eq!(latest(&app, &webhook).await["status"], "pending");
    send_for_days(&app, &webhook, 5).await;
    assert_eq!(state(&app, &webhook).await, (json!(true), Value::Null));
    retry_for_days(&app, 2).await;
    assert_eq!(state(&app, &webhook).await, (json!(false), json!("failing")));
}

#[tokio::test]
async fn a_new_url_does_not_answer_for_the_old_one() {
    let (app, receiver, webhook) = subscribed(500).await;
    send_for_days(&app, &webhook, 4).await;
    app.patch(&webhook, json!({ "url": format!("{}/new", receiver.url) })).await.ok();
    send_for_days(&app, &webhook, 5).await;
    assert_eq!(state(&app, &webhook).await, (json!(true), Value::Null));
    retry_for_days(&app, 2).await;
    assert_eq!(state(&app, &webhook).await, (json!(false), json!("failing")));
}

#[tokio::test]
async fn sending_a_failed_delivery_again_does_not_turn_the_webhook_off() {
    let (app, _receiver, webhook) = subscribed(500).await;
    send_test(&app, &webhook).await;
    retry_for_days(&app, 6).await;
    let failed = latest(&app, &webhook).await;
    assert_eq!(failed["status"], "failed");
    let retry = format!("{webhook}/deliveries/{}/retry", text(&failed["id"]));
    app.post(&retry, Value::Null).await.ok();
    deliver(&app).await;
    assert_eq!(latest(&app, &webhook).await["attempts"], 12);
    assert_eq!(state(&app, &webhook).await, (json!(true), Value::Null));
}

#[tokio::test]
async fn a_rotated_secret_signs_beside_the_new_one_for_its_grace() {
    let (app, receiver) = (App::new().await, Receiver::answering(Some(200)).await);
    let body = json!({ "url": receiver.url, "events": ["user.created"] });
    let created = app.post("/v1/webhooks", body).await.created();
    let webhook = format!("/v1/webhooks/{}", text(&created["id"]));
    let path = format!("{webhook}/rotate-secret");
    let mut secrets = vec![text(&created["secret"])];
    let which_sign = async |secrets: &[String]| -> Vec<bool> {
        send_test(&app, &webhook).await;
        deliver(&app).await;
        let (headers, payload) = receiver.take().remove(0);
        let header = |name: &str| headers[name].to_str().unwrap();
        let signed = format!("{}.{}.{payload}", header("webhook-id"), header("webhook-timestamp"));
        let signs = |secret: &String| {
            let key = BASE64.decode(&secret.as_bytes()["whsec_".len()..]).unwrap();
            let tag = hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, &key), signed.as_bytes());
            let signature = format!("v1,{}", BASE64.encode(tag.as_ref()));
            header("webhook-signature").split(' ').any(|sent| sent == signature)
        };
        secrets.iter().map(signs).collect()
    };

    let other = app.world.app("Other", json!({})).await;
    other.post(&path, Value::Null).await.fails(404, "not_found");
    secrets.push(text(&app.post(&path, Value::Null).await.ok()["secret"]));
    assert_eq!(which_sign(&secrets).await, [true, true]);
    app.pass(TimeDelta::days(1));
    assert_eq!(which_sign(&secrets).await, [false, true]);
    secrets.push(text(&app.post(&path, json!({ "grace_seconds": 0 })).await.ok()["secret"]));
    assert_eq!(which_sign(&secrets).await, [false, false, true]);
}

#[tokio::test]
async fn a_receiver_may_have_an_ipv6_address() {
    let (app, receiver) = (App::new().await, Receiver::at("[::1]:0", Some(200)).await);
    send_test(&app, &subscribe(&app, &receiver.url, json!(["user.created"])).await).await;
    deliver(&app).await;
    assert_eq!(receiver.take_types(), ["webhook.test"]);
}

#[tokio::test]
async fn a_proxy_carries_the_request_and_is_no_way_around_the_guard() {
    let (target, proxy) =
        (Receiver::answering(Some(200)).await, Receiver::answering(Some(200)).await);
    let proxy_url = proxy.url.replace("//", "//keyward:p%40ss@").replace("/hook", "");
    let options = |allow_private_targets| Options {
        outbound_proxy: Some(proxy_url.clone()),
        allow_private_targets,
        ..Options::default()
    };
    let app = World::with(options(true)).await.app("Acme", json!({})).await;
    let strict = app.on(&app.world.another_node(options(false)).await);
    let url = target.url.replace("127.0.0.1", "localhost");
    let webhook = subscribe(&app, &url, json!(["user.created"])).await;
    for node in [&app, &strict] {
        send_test(node, &webhook).await;
        deliver(node).await;
    }
    assert_eq!(latest(&app, &webhook).await["error"], "the target is a private address");
    let [(headers, _)] = proxy.take().try_into().unwrap();
    assert_eq!(headers["proxy-authorization"], format!("Basic {}", BASE64.encode(b"keyward:p@ss")));
    assert!(url.contains(headers["host"].to_str().unwrap()) && target.take().is_empty());
}
