use crate::support::{
    sms::{NUMBER, Texting},
    *,
};

async fn newest(app: &App) -> Value {
    app.get("/v1/sms").await.ok()[0].clone()
}

fn twilio(url: &str, sender: &str) -> Value {
    json!({ "provider": "twilio", "url": url, "account_sid": "AC123", "auth_token": "a-twilio-token", "sender": sender })
}

#[tokio::test]
async fn without_a_sender_nothing_pretends_to_be_sent() {
    let app = Texting::with(json!({})).await;
    app.delete("/v1/sms-sender").await.ok();
    app.phone("login/send", NUMBER, None).await.is_forbidden("no_sms_sender");
    app.get("/v1/sms-sender").await.fails(404, "not_found");
}

#[tokio::test]
async fn a_passing_failure_is_tried_again_and_a_refusal_is_not() {
    let app = Texting::with(json!({})).await;
    app.gateway.status.send_replace(Some(503));
    app.phone("register/send", NUMBER, None).await.ok();
    let mut tries = 0;
    for _ in 0..5 {
        tries += app.texts().await.len();
        app.pass(TimeDelta::seconds(60));
    }
    let entry = newest(&app).await;
    assert_eq!(json!([tries, entry["state"], entry["answer"]]), json!([4, "failed", "HTTP 503"]));

    for (status, state) in [(400, "failed"), (204, "sent")] {
        app.gateway.status.send_replace(Some(status));
        app.phone("register/send", NUMBER, None).await.ok();
        app.texts().await;
        assert_eq!(newest(&app).await["state"], state);
    }
    app.phone("register/send", NUMBER, None).await.ok();
    app.pass(TimeDelta::minutes(5));
    assert!(app.texts().await.is_empty());
    assert_eq!(newest(&app).await["state"], "expired");

    app.pass(TimeDelta::days(31));
    app.world.instance.sweep().await.unwrap();
    assert_eq!(app.world.database.count("sms_messages").await, 0);
}

#[tokio::test]
async fn twilio_gets_its_form_and_its_refusal_is_logged_without_the_code() {
    let app = Texting::with(json!({})).await;
    let service = format!("MG{}", "0".repeat(32));
    for (sender, field) in [
        ("+1 415 555 2671", "From=%2B14155552671".to_owned()),
        (&service, format!("MessagingServiceSid={service}")),
    ] {
        app.json("PUT", "/v1/sms-sender", twilio(&app.gateway.url, sender)).await.ok();
        app.phone("register/send", NUMBER, None).await.ok();
        let form = text(&app.texts().await[0]);
        assert!(
            form.starts_with(&format!("To=%2B4915123456789&{field}&Body="))
                && form.ends_with("&ValidityPeriod=300"),
            "{form}"
        );
    }
    app.gateway.status.send_replace(Some(503));
    app.phone("register/send", NUMBER, None).await.ok();
    let code = text(&app.texts().await[0]).split("Body=").nth(1).unwrap()[..6].to_owned();
    app.gateway.status.send_replace(Some(400));
    app.gateway.body.send_replace(
        json!({ "code": 21610, "message": format!("Blocked: {code} is") }).to_string(),
    );
    app.pass(TimeDelta::seconds(3));
    app.texts().await;
    assert_eq!(newest(&app).await["answer"], "Twilio error 21610: Blocked: [hidden] is");
}

#[tokio::test]
async fn a_senders_secrets_are_neither_shown_nor_stored_in_the_clear() {
    let app = Texting::with(json!({})).await;
    let set = app.json("PUT", "/v1/sms-sender", twilio(&app.gateway.url, "Acme")).await;
    assert!(
        !set.text.contains("a-twilio-token")
            && !app.get("/v1/sms-sender").await.text.contains("a-twilio-token")
    );
    app.phone("register/send", NUMBER, None).await.ok();
    let stolen = String::from_utf8_lossy(&app.world.database.stolen_copy().await).into_owned();
    assert!(!stolen.contains("a-twilio-token") && !stolen.contains("is your Acme code"));

    let other = app.world.app("Other", json!({})).await;
    other.get("/v1/sms-sender").await.fails(404, "not_found");
    other
        .get(&format!("/v1/sms/{}", text(&newest(&app).await["id"])))
        .await
        .fails(404, "not_found");
    assert_eq!(other.get("/v1/sms").await.ok(), json!([]));
}

#[tokio::test]
async fn a_sender_must_be_at_a_public_address() {
    let world =
        World::with(world::Options { allow_private_targets: false, ..Default::default() }).await;
    let app = world.app("Acme", json!({})).await;
    for sender in [json!({ "provider": "webhook", "url": world.url }), twilio(&world.url, "Acme")] {
        assert!(
            app.json("PUT", "/v1/sms-sender", sender)
                .await
                .refuses_field("url")
                .contains("private address")
        );
    }
}
