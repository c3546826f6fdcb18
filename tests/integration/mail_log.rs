//! The mail log, which answers "I got no mail".

use crate::support::*;

async fn send_test(client: &Client, to: &str) -> Reply {
    client.post("/v1/mail/test", json!({ "recipient": to })).await
}

#[tokio::test]
async fn an_entry_follows_its_mail_and_is_found_by_recipient_and_state() {
    let app = App::new().await;
    let user = app.user().await;
    app.post("/v1/auth/forgot-password", json!({ "email": user.email })).await.ok();
    let queued = app.get("/v1/mail?state=pending").await.ok()[0].clone();
    assert_eq!((&queued["attempts"], &queued["answer"]), (&json!(0), &Value::Null));

    app.pass(TimeDelta::seconds(1));
    let letter = app.world.letter("Reset").await;
    assert!(letter.message_id.starts_with(&text(&queued["id"])));
    let expected = json!({
        "id": queued["id"], "recipient": user.email, "user_id": user.id, "kind": "password_reset",
        "state": "sent", "attempts": 1, "answer": "250 queued",
        "last_attempt_at": "2026-01-15T10:00:01.000Z", "created_at": "2026-01-15T10:00:00.000Z",
    });
    assert_eq!(app.get(&format!("/v1/mail/{}", text(&queued["id"]))).await.ok(), expected);

    send_test(&app, "other@example.com").await.ok();
    let typed = user.email.to_uppercase();
    assert_eq!(app.get(&format!("/v1/mail?recipient={typed}")).await.ok(), json!([expected]));
    assert_eq!(app.get("/v1/mail?state=sent").await.ok(), json!([expected]));
    app.get("/v1/mail?recipient=nonsense").await.refuses_field("recipient");
    app.get("/v1/mail?state=lost").await.refuses_field("state");
}

#[tokio::test]
async fn a_mail_that_expired_unsent_keeps_the_last_answer() {
    let app = App::with(json!({ "magic_link_enabled": true })).await;
    app.post("/v1/auth/magic-link/send", json!({ "email": "greylisted@example.com" })).await.ok();
    app.world.mail().await;
    app.pass(TimeDelta::hours(1));
    app.world.instance.sweep().await.unwrap();
    app.world.mail().await;
    let entry = app.get("/v1/mail").await.ok()[0].clone();
    assert_eq!(entry["state"], "expired");
    assert!(text(&entry["answer"]).starts_with("451 4.7.1"), "{entry}");
}

#[tokio::test]
async fn a_link_that_the_server_quotes_stays_out_of_the_log() {
    let app = App::with(json!({ "magic_link_enabled": true })).await;
    app.post("/v1/auth/magic-link/send", json!({ "email": "spam@example.com" })).await.ok();
    app.world.mail().await;
    let answer = &app.get("/v1/mail").await.ok()[0]["answer"];
    assert_eq!(answer, "554 5.7.1 [hidden] is listed (in answer to the message)");
}

#[tokio::test]
async fn the_log_is_its_applications_alone_and_ends_with_its_user_or_after_thirty_days() {
    let app = App::new().await;
    let other = app.world.app("Other", json!({})).await;
    let user = app.user().await;
    app.reset_token(&user.email).await;
    let id = text(&send_test(&app, "admin@example.com").await.ok()["id"]);
    app.world.mail().await;
    assert_eq!(other.get("/v1/mail").await.ok(), json!([]));
    other.get(&format!("/v1/mail/{id}")).await.fails(404, "not_found");

    app.delete(&format!("/v1/users/{}", user.id)).await.ok();
    for (days, kinds) in [(29, vec!["test"]), (2, vec![])] {
        app.pass(TimeDelta::days(days));
        app.world.instance.sweep().await.unwrap();
        assert_eq!(column(&app.get("/v1/mail").await.ok(), "kind"), kinds);
    }
}

#[tokio::test]
async fn a_test_mail_is_tried_once_audited_and_limited() {
    let app = App::new().await;
    send_test(&app, "nonsense").await.refuses_field("recipient");
    send_test(&app, "greylisted@example.com").await.ok();
    app.world.mail().await;
    assert_eq!(column(&app.get("/v1/mail").await.ok(), "state"), ["failed"]);
    let events = app.get("/v1/events?type=application.mail_tested").await.ok();
    assert_eq!(column(&events, "details"), [json!({ "recipient": "greylisted@example.com" })]);

    let replies = in_parallel(25, |_| send_test(&app, "admin@example.com")).await;
    assert_eq!((count_status(&replies, 200), count_status(&replies, 429)), (20, 5));
}
