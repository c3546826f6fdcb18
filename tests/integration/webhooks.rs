//! Webhooks, against receivers on loopback.

use crate::support::{flows::NEW_PASSWORD, receiver::*, world::Options, *};

#[tokio::test]
async fn a_webhook_gets_the_events_it_asked_for_and_only_its_applications() {
    let app = App::new().await;
    let receiver = Receiver::answering(Some(204)).await;
    let events = [
        "created",
        "login",
        "mfa_enabled",
        "mfa_disabled",
        "email_verified",
        "logout",
        "password_reset_requested",
        "session_revoked",
        "password_changed",
        "deleted",
    ];
    let events = events.map(|event| format!("user.{event}"));
    let webhook = subscribe(&app, &receiver.url, json!(events)).await;

    let other = app.world.app("Other", json!({})).await;
    other.user().await;
    for method in ["GET", "PATCH", "DELETE"] {
        other.send(method, &webhook, None).await.fails(404, "not_found");
    }
    let user = app.totp_user().await;
    app.try_register(&user.email, PASSWORD).await.fails(409, "email_taken");
    app.mfa("disable", json!({ "user_id": user.id, "totp_code": app.next_code(&user) })).await.ok();
    app.post(
        "/v1/auth/verify-email/confirm",
        json!({ "token": app.verification_token(&user).await }),
    )
    .await
    .ok();
    app.second_session(&user).await;
    app.post("/v1/auth/sessions/revoke", json!({ "refresh_token": user.refresh_token })).await.ok();
    app.reset_password(&app.reset_token(&user.email).await, NEW_PASSWORD).await.ok();
    app.login(&user.email, PASSWORD).await.expect(401);
    app.delete(&format!("/v1/users/{}", user.id)).await.ok();

    deliver(&app).await;
    let received = receiver.take();
    let mut expected = events.to_vec();
    expected.insert(5, "user.login".into());
    assert_eq!(
        received.iter().map(|(_, payload)| text(&payload["type"])).collect::<Vec<_>>(),
        expected
    );
    let (headers, payload) = &received[0];
    let data = json!({ "event_id": payload["data"]["event_id"], "user_id": user.id, "actor": "application", "ip_address": "127.0.0.1", "email": user.email, "username": null, "application_id": app.id });
    assert_eq!(
        payload,
        &json!({ "type": "user.created", "timestamp": "2026-01-15T10:00:00.000Z", "data": data })
    );
    assert_eq!(headers["webhook-timestamp"], app.world.clock.now().seconds().to_string());
    assert!(!app.get(&webhook).await.text.contains("whsec_"));
}

#[tokio::test]
async fn failures_are_retried_ever_later_then_given_up_and_can_be_resent() {
    let app = App::new().await;
    let receiver = Receiver::answering(Some(500)).await;
    let webhook = subscribe(&app, &receiver.url, json!(["user.deleted"])).await;
    let id = text(&app.post(&format!("{webhook}/test"), Value::Null).await.ok()["id"]);
    deliver(&app).await;
    for (failures, wait) in (1..).zip([5, 15, 60, 300, 1800, 7200, 18_000, 36_000, 50_400, 86_400])
    {
        app.pass(TimeDelta::seconds(wait - 1));
        deliver(&app).await;
        let delivery = latest(&app, &webhook).await;
        assert_eq!(
            [&delivery["status"], &delivery["attempts"], &delivery["response_status"]],
            [&json!("pending"), &json!(failures), &json!(500)]
        );
        app.pass(TimeDelta::seconds(1 + wait / 5));
        deliver(&app).await;
    }
    assert_eq!(latest(&app, &webhook).await["status"], "failed");

    receiver.status.send_replace(Some(200));
    app.post(&format!("{webhook}/deliveries/{id}/retry"), Value::Null).await.ok();
    deliver(&app).await;
    assert_eq!(latest(&app, &webhook).await["status"], "delivered");
    assert_eq!(
        receiver.take().iter().filter(|(headers, _)| headers["webhook-id"] == id).count(),
        12
    );
}

#[tokio::test]
async fn a_slow_receiver_delays_no_other_receiver_and_no_mail() {
    let app = App::new().await;
    let (slow, quick) = (Receiver::answering(None).await, Receiver::answering(Some(200)).await);
    let backlog = subscribe(&app, &slow.url, json!(["*"])).await;
    for _ in 0..40 {
        app.post(&format!("{backlog}/test"), Value::Null).await.ok();
    }
    let stuck = start_due(&app).await;

    subscribe(&app, &quick.url, json!(["user.created"])).await;
    app.reset_token(&app.user().await.email).await;
    deliver(&app).await;
    assert_eq!(quick.take_types(), ["user.created"]);
    assert_eq!(stuck.iter().map(|task| task.is_finished()).collect::<Vec<_>>(), [false; 4]);
}

#[tokio::test]
async fn two_nodes_deliver_each_event_once() {
    let app = App::new().await;
    let receiver = Receiver::answering(Some(200)).await;
    let webhook = subscribe(&app, &receiver.url, json!(["user.deleted"])).await;
    in_parallel(30, |_| async { app.post(&format!("{webhook}/test"), Value::Null).await }).await;
    let elsewhere = app.on(&app.world.another_node(Options::default()).await);
    tokio::join!(deliver(&app), deliver(&elsewhere));
    deliver(&app).await;
    assert_eq!(receiver.take().len(), 30);
}

#[tokio::test]
async fn a_redirect_is_a_failure_and_is_not_followed() {
    let app = App::new().await;
    let receiver = Receiver::answering(Some(307)).await;
    let webhook = subscribe(&app, &receiver.url, json!(["user.created"])).await;
    app.user().await;
    deliver(&app).await;
    let delivery = latest(&app, &webhook).await;
    assert_eq!(
        (&delivery["status"], &delivery["response_status"], receiver.take().len()),
        (&json!("pending"), &json!(307), 1)
    );
}

#[tokio::test]
async fn a_loopback_target_is_refused_when_it_is_set_and_again_when_it_is_called() {
    let lenient = App::new().await;
    let strict = lenient.on(&lenient
        .world
        .another_node(Options { allow_private_targets: false, ..Options::default() })
        .await);
    let receiver = Receiver::answering(Some(200)).await;
    for url in [receiver.url.clone(), receiver.url.replace("127.0.0.1", "localhost")] {
        assert!(
            strict
                .post("/v1/webhooks", json!({ "url": url }))
                .await
                .refuses_field("url")
                .contains("private address")
        );
        let webhook = subscribe(&lenient, &url, json!(["user.deleted"])).await;
        strict.patch(&webhook, json!({ "url": url })).await.refuses_field("url");
        strict.post(&format!("{webhook}/test"), Value::Null).await.ok();
        deliver(&strict).await;
        assert_eq!(latest(&strict, &webhook).await["error"], "the target is a private address");
    }
    assert!(receiver.take().is_empty());
}

#[tokio::test]
async fn a_webhook_is_checked_turned_off_and_deleted() {
    let app = App::new().await;
    let receiver = Receiver::answering(Some(200)).await;
    for url in ["", "nonsense", "ftp://127.0.0.1/", &receiver.url.replace("//", "//user:password@")]
    {
        app.post("/v1/webhooks", json!({ "url": url })).await.refuses_field("url");
    }
    for events in [json!([]), json!(["user.nonsense"])] {
        app.post("/v1/webhooks", json!({ "url": receiver.url, "events": events }))
            .await
            .refuses_field("events");
    }
    let webhook = subscribe(&app, &receiver.url, json!(["user.created"])).await;
    app.patch(&webhook, json!({ "enabled": false })).await.ok();
    let user = app.user().await;
    app.patch(&webhook, json!({ "enabled": true, "events": ["user.login"] })).await.ok();
    app.second_session(&user).await;
    deliver(&app).await;
    app.second_session(&user).await;
    app.delete(&webhook).await.ok();
    deliver(&app).await;
    assert_eq!(receiver.take_types(), ["user.login"]);
}

#[tokio::test]
async fn a_long_backlog_keeps_no_other_webhook_from_its_turn_and_ends_with_the_log() {
    let app = App::new().await;
    let receiver = Receiver::answering(None).await;
    for events in [70, 1] {
        let webhook = subscribe(&app, &receiver.url, json!(["user.deleted"])).await;
        in_parallel(events, |_| async { app.post(&format!("{webhook}/test"), Value::Null).await })
            .await;
    }
    assert_eq!(start_due(&app).await.len(), 4 + 1);
    app.pass(TimeDelta::days(31));
    app.world.instance.sweep().await.unwrap();
    assert_eq!(app.world.database.count("webhook_deliveries").await, 0);
}

#[tokio::test]
async fn retrying_a_delivery_that_is_under_way_opens_no_second_request() {
    let app = App::new().await;
    let receiver = Receiver::answering(None).await;
    let webhook = subscribe(&app, &receiver.url, json!(["user.created"])).await;
    app.user().await;
    let under_way = start_due(&app).await;
    let id = text(&latest(&app, &webhook).await["id"]);
    app.post(&format!("{webhook}/deliveries/{id}/retry"), Value::Null).await.ok();
    assert_eq!(start_due(&app).await.len(), 0);
    receiver.status.send_replace(Some(200));
    futures_util::future::try_join_all(under_way).await.unwrap();
    assert_eq!(latest(&app, &webhook).await["status"], "delivered");
}

#[tokio::test]
async fn a_delivery_is_retried_only_through_its_own_webhook_and_application() {
    let app = App::new().await;
    let neighbour = app.world.app("Neighbour", json!({})).await;
    let receiver = Receiver::answering(Some(200)).await;
    let own = subscribe(&app, &receiver.url, json!(["user.created"])).await;
    let sibling = subscribe(&app, &receiver.url, json!(["user.deleted"])).await;
    let foreign = subscribe(&neighbour, &receiver.url, json!(["user.deleted"])).await;
    app.user().await;
    let id = text(&latest(&app, &own).await["id"]);
    let retry = |webhook: &str| format!("{webhook}/deliveries/{id}/retry");
    for (caller, webhook) in [(&app, &sibling), (&neighbour, &own), (&neighbour, &foreign)] {
        caller.post(&retry(webhook), Value::Null).await.fails(404, "not_found");
    }
    app.post(&retry(&own), Value::Null).await.ok();
}
