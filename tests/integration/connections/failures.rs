//! A provider that is slow, down or talks nonsense; and the guard on its addresses.

use std::sync::{
    Arc,
    atomic::{AtomicU8, Ordering},
};

use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpListener,
};

use super::provider::*;
use crate::support::{world::Options, *};

fn nonsense() -> Vec<(u16, String)> {
    let replies = [
        (500, "down"),
        (302, "{}"),
        (200, ""),
        (200, "<html>"),
        (200, "[]"),
        (200, "{}"),
        (401, "{}"),
    ];
    let huge = json!({ "padding": "x".repeat(300_000) }).to_string();
    let replies = replies.map(|(status, body)| (status, body.to_owned()));
    replies.into_iter().chain([(200, huge), (200, deeply_nested())]).collect()
}

#[tokio::test]
async fn nonsense_at_any_step_is_a_clear_error_and_stores_nothing() {
    let corp = Connected::trusted(json!({})).await;
    let github = corp.app.connect("github", json!({})).await;
    for (status, body) in nonsense() {
        let steps = [
            (&corp, "/token"),
            (&corp, "/keys"),
            (&corp, "/userinfo"),
            (&github, "/token"),
            (&github, "/userinfo"),
            (&corp, DISCOVERY),
        ];
        for (at, path) in steps {
            corp.pass(TimeDelta::minutes(10));
            at.provider.replace(path, status, &body);
            let reply = match path {
                DISCOVERY => at.try_to_start().await,
                _ => at.arrive(json!({ "sub": "1", "id": 1, "emails": [] })).await,
            };
            // A document without keys has none that fits.
            let has_no_key = path == "/keys" && reply.code() == "invalid_token";
            assert!(
                has_no_key || reply.code() == "connection_failed",
                "{path} {status}: {}",
                reply.text
            );
            assert!(reply.text.len() < 600);
            assert!(at.provider.take("/moved").is_empty());
            at.provider.mend();
        }
    }
    for table in ["users", "identities", "tickets", "sessions", "events WHERE kind LIKE 'user.%'"] {
        assert_eq!(corp.world.database.count(table).await, 0, "{table}");
    }
}

#[tokio::test]
async fn the_error_names_the_cause_and_never_the_secret() {
    let corp = Connected::trusted(json!({})).await;
    let message = |reply: Reply| text(&reply.fails(502, "connection_failed")["message"]);
    corp.provider.replace(
        "/token",
        401,
        json!({ "error": "invalid_client", "error_description": format!("{SECRET}\nis wrong") }),
    );
    assert_eq!(
        message(corp.arrive(person("1", EMAIL)).await),
        "The connection corp failed: its token endpoint answered 401: invalid_client: [secret]is wrong"
    );
    corp.provider.mend();
    corp.provider.replace("/userinfo", 200, person("2", EMAIL));
    assert!(message(corp.arrive(json!({ "sub": "1" })).await).contains("another user"));
    for subject in [json!(""), json!("a\u{0}"), json!("x".repeat(256)), json!(1.5), Value::Null] {
        let claims = merged(person("", EMAIL), json!({ "sub": subject }));
        assert!(message(corp.arrive(claims).await).contains("who signed in"));
    }

    let flaws = [
        (json!({ "issuer": "https://other.example" }), "another issuer, https://other.example"),
        (json!({ "issuer": format!("{}/", corp.provider.url) }), "differs by a closing slash"),
        (json!({ "token_endpoint": "http://id.example.com/token" }), "token_endpoint"),
        (json!({ "authorization_endpoint": "javascript:x" }), "authorization_endpoint"),
    ];
    for (flaw, cause) in flaws {
        corp.pass(TimeDelta::minutes(10));
        corp.provider.replace(DISCOVERY, 200, merged(corp.provider.discovery(), flaw));
        assert!(message(corp.try_to_start().await).contains(cause), "{cause}");
    }
}

#[tokio::test]
async fn a_provider_that_hangs_is_given_up_and_holds_up_nobody_else() {
    let slow = Connected::trusted(json!({})).await;
    let fast = slow.app.connect("oidc", json!({ "name": "fast" })).await;
    let mut answers = Vec::new();
    for _ in 0..20 {
        answers.push(slow.provider.approve(&slow.start().await, person("1", "slow@example.com")));
    }
    slow.provider.hangs.send_replace(true);
    let others = async {
        // More wait than the database has connections.
        let mut waiting = 0;
        while waiting < answers.len() {
            waiting += slow.provider.take("/token").len();
            tokio::time::sleep(std::time::Duration::from_millis(10)).await;
        }
        fast.account(person("1", "fast@example.com")).await;
        slow.second_session(&slow.user().await).await;
    };
    let hanging = in_parallel(answers.len(), |index| slow.finish(answers[index].clone()));
    let (replies, ()) = tokio::join!(hanging, others);
    for reply in replies {
        assert!(
            text(&reply.fails(502, "connection_failed")["message"]).contains("no answer in time")
        );
    }
    assert_eq!(slow.world.database.count("users").await, 2);
}

#[tokio::test]
async fn every_host_passes_the_address_guard_when_it_is_set_and_when_it_is_called() {
    let corp = Connected::trusted(json!({})).await;
    let github = corp.app.connect("github", json!({})).await;
    let directory = json!({ "provider": "ldap", "url": corp.provider.url.replace("http", "ldap"), "base_dn": "dc=example" });
    corp.post("/v1/connections", directory.clone()).await.created();
    let approved = github.provider.approve(&github.start().await, json!({ "id": 1, "emails": [] }));

    let strict = Options { allow_private_targets: false, ..Options::default() };
    let guarded =
        Connected { app: corp.on(&corp.world.another_node(strict).await), ..corp.clone() };
    for reply in [
        guarded.try_to_start().await,
        guarded.finish(approved).await,
        guarded.login(EMAIL, PASSWORD).await,
    ] {
        assert!(
            text(&reply.fails(502, "connection_failed")["message"]).contains("private address")
        );
    }
    assert!(corp.provider.take(DISCOVERY).is_empty() && github.provider.take("/token").is_empty());

    for field in ["issuer", "authorization_url", "token_url", "userinfo_url", "jwks_url"] {
        let kind = if field == "userinfo_url" { "discord" } else { "google" };
        let body = json!({ "provider": kind, "client_id": "a", "client_secret": "b", field: corp.provider.url });
        assert!(
            guarded.post("/v1/connections", body).await.refuses_field(field).contains("private")
        );
    }
    guarded
        .post("/v1/connections", merged(directory, json!({ "name": "second" })))
        .await
        .refuses_field("url");
}

fn element(tag: u8, parts: &[&[u8]]) -> Vec<u8> {
    let content = parts.concat();
    [&[tag, u8::try_from(content.len()).unwrap()], &content[..]].concat()
}

/// The URL of a directory that finds one entry for any login, and answers each bind with `result`.
async fn directory_answering(result: Arc<AtomicU8>) -> String {
    let message = |body: Vec<u8>| element(0x30, &[&[2, 1, 1], &body]);
    let verdict = move |tag, code| message(element(tag, &[&[0x0a, 1, code, 4, 0, 4, 0]]));
    let subject = element(0x30, &[&element(4, &[b"entryUUID"]), &element(0x31, &[&[4, 1, b'1']])]);
    let entry = message(element(0x64, &[&element(4, &[b"uid=ada"]), &element(0x30, &[&subject])]));
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("ldap://{}", listener.local_addr().unwrap());
    tokio::spawn(async move {
        while let Ok((mut stream, _)) = listener.accept().await {
            let mut request = [0; 1024];
            let length = stream.read(&mut request).await.unwrap();
            let reply = match String::from_utf8_lossy(&request[..length]).contains("uid=ada") {
                true => verdict(0x61, result.load(Ordering::SeqCst)),
                false => [entry.clone(), verdict(0x65, 0)].concat(),
            };
            stream.write_all(&reply).await.unwrap();
        }
    });
    url
}

#[tokio::test]
async fn a_busy_directory_does_not_begin_a_wait_again() {
    let (wrong, busy, right) = (49, 51, 0);
    let result = Arc::new(AtomicU8::new(wrong));
    let app = App::new().await;
    let url = directory_answering(result.clone()).await;
    let directory = json!({ "provider": "ldap", "url": url, "base_dn": "dc=example" });
    app.post("/v1/connections", directory).await.created();
    for _ in 0..5 {
        app.login(EMAIL, PASSWORD).await.fails(401, "invalid_credentials");
    }
    app.login(EMAIL, PASSWORD).await.fails(429, "rate_limit_exceeded");
    app.pass(TimeDelta::seconds(60));
    result.store(busy, Ordering::SeqCst);
    app.login(EMAIL, PASSWORD).await.fails(502, "connection_failed");
    result.store(right, Ordering::SeqCst);
    app.login(EMAIL, PASSWORD).await.ok();
}

#[tokio::test]
async fn linking_a_directory_counts_guesses_and_needs_password_login() {
    let app = App::new().await;
    let user = app.user().await;
    let url = directory_answering(Arc::new(AtomicU8::new(49))).await;
    let directory = json!({ "provider": "ldap", "url": url, "base_dn": "dc=example" });
    app.post("/v1/connections", directory).await.created();
    let own = app.signed_in(&user.access_token);
    let body = json!({ "connection": "ldap", "username": "lovelace", "password": PASSWORD });
    let link = || own.post("/v1/auth/users/me/identities", body.clone());
    let replies = in_parallel(8, |_| link()).await;
    assert_eq!((count_status(&replies, 401), count_status(&replies, 429)), (5, 3));
    app.login("lovelace@example.com", PASSWORD).await.fails(429, "rate_limit_exceeded");

    let owner = app.world.operator("owner@example.com").await;
    app.change_settings(&owner, json!({ "password_login_enabled": false })).await.ok();
    link().await.is_forbidden("password_login_off");
}
