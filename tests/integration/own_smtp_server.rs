//! An application's own SMTP server.

use keyward::delivery::Queue;

use crate::support::{
    database::Database,
    process::{Process, create_app, keyward, output},
    smtp::{Security, SmtpServer},
    world::Options,
    *,
};

const PATH: &str = "/v1/smtp-server";
const SECRET: &str = "pässword:of/the@relay";

fn plain(smtp: &SmtpServer) -> Value {
    json!({ "host": "127.0.0.1", "port": smtp.port, "security": "none", "sender": "hello@acme.example" })
}

fn with_login(smtp: &SmtpServer) -> Value {
    let login = json!({ "host": "localhost", "security": "starttls", "username": "acme", "password": SECRET });
    merged(plain(smtp), login)
}

async fn set(client: &Client, server: Value) -> Reply {
    client.json("PUT", PATH, server).await
}

async fn send_test(client: &Client, to: &str) {
    client.post("/v1/mail/test", json!({ "recipient": to })).await.ok();
}

#[tokio::test]
async fn it_takes_its_applications_mail_alone_until_it_is_removed() {
    let (app, own) = (App::new().await, SmtpServer::plain().await);
    let other = app.world.app("Other", json!({})).await;
    app.get(PATH).await.fails(404, "not_found");
    send_test(&app, "queued-before@example.com").await;
    set(&app, plain(&own)).await.ok();
    other.get(PATH).await.fails(404, "not_found");
    other.delete(PATH).await.fails(404, "not_found");

    send_test(&other, "other@example.com").await;
    assert_eq!(app.world.letter("test mail").await.from.0, "Other");
    assert_eq!(own.wait_for("test mail").await.from, ("Acme".into(), "hello@acme.example".into()));

    app.delete(PATH).await.ok();
    send_test(&app, "after@example.com").await;
    assert_eq!(app.world.letter("test mail").await.from.1, "no-reply@auth.example.com");
    let kinds = column(&app.get("/v1/events").await.ok(), "type");
    for kind in ["application.smtp_server_set", "application.smtp_server_removed"] {
        assert!(kinds.contains(&json!(kind)), "{kinds:?}");
    }
}

#[tokio::test]
async fn mail_that_waits_for_a_retry_goes_as_soon_as_the_server_is_changed() {
    let (app, own) = (App::new().await, SmtpServer::plain().await);
    own.set_down(true);
    set(&app, plain(&own)).await.ok();
    app.post("/v1/auth/forgot-password", json!({ "email": app.user().await.email })).await.ok();
    assert!(app.world.mail().await.is_empty());
    own.set_down(false);
    send_test(&app, "slow@example.com").await;
    assert_eq!(app.world.start_due(Queue::Mail).await.len(), 1);

    app.delete(PATH).await.ok();
    let other_node = app.world.another_node(Options::default()).await;
    other_node.smtp.release();
    let [letter] = other_node.mail().await.try_into().unwrap();
    assert!(letter.subject.starts_with("Reset"));
}

#[tokio::test]
async fn a_slow_one_takes_no_slot_of_the_instances_server() {
    let world = World::with(Options { smtp_connections: 1, ..Options::default() }).await;
    let (app, other) = (world.app("Acme", json!({})).await, world.app("Other", json!({})).await);
    let own = SmtpServer::plain().await;
    set(&app, plain(&own)).await.ok();
    for _ in 0..10 {
        send_test(&app, "slow@example.com").await;
    }
    let held = world.start_due(Queue::Mail).await;
    other.reset_token(&other.user().await.email).await;
    assert_eq!(held.iter().map(|task| task.is_finished()).collect::<Vec<_>>(), [false; 3]);
}

#[tokio::test]
async fn its_password_reaches_it_over_tls_and_nothing_else() {
    let (database, own) = (Database::new().await, SmtpServer::start(Security::StartTls).await);
    let keys = create_app(&database, &json!({})).await;
    let certificate = database.data_dir().join("smtp.pem");
    std::fs::write(&certificate, &own.certificate).unwrap();
    let mut serve = keyward(&database, &["serve", "--allow-private-targets"]);
    let mut server = Process::start(serve.env("SSL_CERT_FILE", certificate)).await;
    let app = server.backend(&keys);
    set(&app, with_login(&own)).await.ok();
    let unchanged =
        merged(with_login(&own), json!({ "password": null, "sender": "b@acme.example" }));
    set(&app, unchanged.clone()).await.ok();
    send_test(&app, "admin@example.com").await;
    let letter = own.wait_for("test mail").await;
    assert_eq!((letter.encrypted, letter.login), (true, Some(format!("acme {SECRET}"))));

    for change in [json!({ "host": "127.0.0.1" }), json!({ "port": 1 }), json!({ "username": "b" })]
    {
        set(&app, merged(unchanged.clone(), change)).await.refuses_field("password");
    }
    set(&app, merged(unchanged, json!({ "security": "none" }))).await.refuses_field("security");

    set(
        &app,
        merged(with_login(&own), json!({ "username": "stranger", "sender": "b@acme.example" })),
    )
    .await
    .ok();
    send_test(&app, "admin@example.com").await;
    let refusal = text(&server.logged("giving up").await["error"]);
    assert!(
        refusal.starts_with("535 5.7.8 bad AUTH PLAIN [hidden] stranger [hidden] ("),
        "{refusal}"
    );

    let file = database.data_dir().join("export");
    output(keyward(&database, &["export", "--app", "acme"]).arg(&file)).await;
    let export = std::fs::read_to_string(file).unwrap();
    assert!(export.contains("b@acme.example"), "{export}");
    let stolen = String::from_utf8_lossy(&database.stolen_copy().await).into_owned();
    let (shown, events) = (app.get(PATH).await.text, app.get("/v1/events").await.text);
    server.terminate().await;
    let in_hex = data_encoding::HEXLOWER.encode(b"the@relay");
    for place in [export, stolen, shown, events, server.finish().await.1] {
        assert!(!place.contains("the@relay") && !place.contains(&in_hex));
    }
}

#[tokio::test]
async fn a_loopback_host_is_refused_when_it_is_set_and_again_when_it_is_dialled() {
    let (lenient, own) = (App::new().await, SmtpServer::plain().await);
    let options = Options { allow_private_targets: false, ..Options::default() };
    let strict = lenient.on(&lenient.world.another_node(options).await);
    for host in ["127.0.0.1", "localhost", "127.1", "::ffff:127.0.0.1", "[::ffff:127.0.0.1]"] {
        let server = merged(with_login(&own), json!({ "host": host }));
        assert!(set(&strict, server.clone()).await.refuses_field("host").contains("private"));
        set(&lenient, server).await.ok();
        send_test(&strict, "admin@example.com").await;
        strict.world.deliver(Queue::Mail).await;
        let entry = &strict.get("/v1/mail").await.ok()[0];
        assert_eq!(entry["answer"], "the target is a private address");
    }
    assert_eq!(own.connections(), 0);
}

#[tokio::test]
async fn only_an_owner_may_leave_out_the_login() {
    let world = World::with(Options { allow_private_targets: false, ..Options::default() }).await;
    let (app, own) = (world.app("Acme", json!({})).await, SmtpServer::plain().await);
    set(&app, plain(&own)).await.refuses_field("username");
    // The owner gets as far as the next check.
    set(&app.through(&world.operator("owner@example.com").await), plain(&own))
        .await
        .refuses_field("host");
}

#[tokio::test]
async fn bad_settings_are_refused_by_name() {
    let (app, own) = (App::new().await, SmtpServer::plain().await);
    let cases = [
        ("host", json!("smtp://localhost")),
        ("host", json!("localhost:587")),
        ("host", json!("")),
        ("port", json!(0)),
        ("port", json!(65_536)),
        ("security", json!("ssl")),
        ("sender", json!("Acme")),
        ("username", json!(null)),
        ("password", json!("x".repeat(3000))),
    ];
    for (field, value) in cases {
        set(&app, merged(with_login(&own), json!({ field: value }))).await.refuses_field(field);
    }
    app.get(PATH).await.fails(404, "not_found");
}
