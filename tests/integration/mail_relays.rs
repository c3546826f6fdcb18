//! Slow, strict and refusing mail servers, and whose mail goes first.

use keyward::delivery::Queue;

use crate::support::{
    database::Database,
    process::{create_app, keyward},
    smtp::{Letter, Manner, SmtpServer},
    world::{Options, finish},
    *,
};

async fn app_with(options: Options) -> App {
    World::with(options).await.app("Acme", json!({ "magic_link_enabled": true })).await
}

async fn send_links(app: &App, start: &str, count: usize) {
    for number in 0..count {
        let email = format!("{start}{number}@example.com");
        app.post("/v1/auth/magic-link/send", json!({ "email": email })).await.ok();
    }
}

async fn latest_mail(app: &App) -> Value {
    app.get("/v1/mail").await.ok()[0].clone()
}

/// With one connection, this is the order of sending.
async fn in_order_of_arrival(world: &World) -> Vec<Letter> {
    world.deliver(Queue::Mail).await;
    world.smtp.take()
}

#[tokio::test]
async fn slow_mail_holds_up_only_its_own_applications_share() {
    let app = app_with(Options::default()).await;
    let other = app.world.app("Other", json!({})).await;
    send_links(&app, "slow", 20).await;
    let mut held = app.world.start_due(Queue::Mail).await;
    assert_eq!(held.len(), 4);
    for name in ["Second", "Third"] {
        let app = app.world.app(name, json!({ "magic_link_enabled": true })).await;
        send_links(&app, "slow", 5).await;
        held.extend(app.world.start_due(Queue::Mail).await);
    }

    other.reset_token(&other.user().await.email).await;
    assert!(held.iter().all(|task| !task.is_finished()));
    app.world.smtp.release();
    finish(held).await;
    assert_eq!(app.world.mail().await.len(), 30);
}

#[tokio::test]
async fn applications_take_turns_and_codes_go_first_and_notices_last() {
    let app = app_with(Options { smtp_connections: 1, ..Options::default() }).await;
    let other = app.world.app("Other", json!({})).await;
    let (user, others_user) = (app.user().await, other.user().await);
    app.on_behalf_of(&user).add_email_codes(&user).await;
    other.on_behalf_of(&others_user).add_email_codes(&others_user).await;
    app.world.mail().await;

    app.update_user(&user, json!({ "password": flows::NEW_PASSWORD })).await.ok();
    send_links(&app, "user", 80).await;
    app.mfa("email/send", json!({ "user_id": user.id })).await.ok();
    other.mfa("email/send", json!({ "user_id": others_user.id })).await.ok();

    let subjects: Vec<_> =
        in_order_of_arrival(&app.world).await.into_iter().map(|letter| letter.subject).collect();
    assert_eq!(subjects.len(), 83);
    assert!(subjects[..2].iter().all(|subject| subject.contains("code")), "{subjects:?}");
    assert!(subjects[82].contains("password was changed"), "{subjects:?}");

    send_links(&app, "more", 10).await;
    other.post("/v1/auth/forgot-password", json!({ "email": others_user.email })).await.ok();
    let letters = in_order_of_arrival(&app.world).await;
    assert!(letters[..2].iter().any(|letter| letter.from.0 == "Other"));
}

#[tokio::test]
async fn a_refusal_for_good_is_given_up_and_one_for_now_is_retried() {
    let app = app_with(Options::default()).await;
    for start in ["unknown", "greylisted"] {
        send_links(&app, start, 1).await;
    }
    for _ in 0..3 {
        assert!(app.world.mail().await.is_empty());
        app.pass(TimeDelta::minutes(1));
    }
    let log = app.get("/v1/mail").await.ok();
    assert_eq!(column(&log, "state"), ["pending", "failed"]);
    assert_eq!(column(&log, "attempts"), [3, 1]);
    assert_eq!(log[1]["answer"], "550 5.1.1 no such user (in answer to the recipient)");

    app.world.smtp.release();
    assert_eq!(app.world.letter("Sign in").await.recipients, ["greylisted0@example.com"]);
    assert_eq!(app.world.database.count("mail_outbox").await, 0);
}

#[tokio::test]
async fn a_refusal_of_our_name_is_retried_even_if_it_comes_with_the_recipient() {
    let app = app_with(Options::default()).await;
    send_links(&app, "postfix", 1).await;
    app.world.mail().await;
    let entry = latest_mail(&app).await;
    assert!(entry["state"] == "pending" && text(&entry["answer"]).starts_with("504"), "{entry}");
}

#[tokio::test]
async fn an_address_outside_ascii_needs_smtputf8_and_is_otherwise_given_up() {
    for (offers_smtputf8, state) in [(true, "sent"), (false, "failed")] {
        let smtp = Manner { offers_smtputf8, ..Manner::default() };
        let app = app_with(Options { smtp, ..Options::default() }).await;
        send_links(&app, "łucja", 1).await;
        assert_eq!(app.world.mail().await.len(), usize::from(offers_smtputf8));
        let entry = latest_mail(&app).await;
        assert_eq!(entry["state"], state);
        assert_eq!(text(&entry["answer"]).contains("SMTPUTF8"), !offers_smtputf8);

        // A name or a domain outside ASCII needs nothing of the server.
        let named = app.world.app("Café 東京", json!({ "magic_link_enabled": true })).await;
        named.magic_token("user@münchen.example").await;
    }
}

#[tokio::test]
async fn connections_are_used_again_and_kept_to_what_the_server_allows() {
    let smtp = Manner { most_connections: 3, answers_quit: false, ..Manner::default() };
    for (smtp_connections, most) in [(3, 2), (16, 8)] {
        let app = app_with(Options { smtp, smtp_connections, ..Options::default() }).await;
        send_links(&app, "user", 24).await;
        assert_eq!(app.world.mail().await.len(), 24);
        assert!(app.world.smtp.connections() <= most, "{}", app.world.smtp.connections());
    }
}

#[tokio::test]
async fn a_server_that_takes_few_mails_on_a_connection_gets_them_all_at_once() {
    let smtp = Manner { most_mails_on_a_connection: 2, ..Manner::default() };
    let app = app_with(Options { smtp, ..Options::default() }).await;
    send_links(&app, "user", 24).await;
    assert_eq!(app.world.mail().await.len(), 24);
}

#[tokio::test]
async fn the_name_in_ehlo_is_the_public_host_or_an_address() {
    for (public_url, name) in [
        ("https://auth.example.com/auth", "auth.example.com"),
        ("http://localhost:8080", "[127.0.0.1]"),
        ("https://[2001:db8::1]", "[IPv6:2001:db8::1]"),
    ] {
        let app = app_with(Options { public_url, ..Options::default() }).await;
        send_links(&app, "user", 1).await;
        assert_eq!(app.world.letter("Sign in").await.client_name, name);
    }
}

#[tokio::test]
async fn doctor_finds_a_server_that_refuses_the_name_the_sender_or_the_connections() {
    let database = Database::new().await;
    create_app(&database, &json!({})).await;
    let smtp = SmtpServer::with(Manner { most_connections: 3, ..Manner::default() }).await;
    let cases = [
        ("", "a@example.com", "3", "ok    Mail"),
        ("", "unknown@example.com", "3", "ok    Mail"),
        ("", "a@example.com", "8", "set --smtp-connections 3"),
        ("", "banned@example.com", "1", "FAIL  Mail: 553 5.7.1 not your address"),
        ("/bare", "a@example.com", "1", "FAIL  Mail: 504 5.5.2 need a qualified name"),
    ];
    for (name, sender, connections, finding) in cases {
        let url = smtp.url() + name;
        let flags = ["--smtp-url", &url, "--mail-from", sender, "--smtp-connections", connections];
        let report = keyward(&database, &["doctor"]).args(flags).output().await.unwrap().stdout;
        let report = String::from_utf8(report).unwrap();
        assert!(report.contains(finding), "{report}");
    }
    assert!(smtp.take().is_empty());
}
