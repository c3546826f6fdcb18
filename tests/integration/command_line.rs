//! The real binary: starting, stopping and refusing to start.

use std::os::unix::fs::PermissionsExt;

use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
};

use crate::support::{
    database::Database,
    process::{Process, complaint, create_app, keyward, output},
    *,
};

#[tokio::test]
async fn the_demo_prints_keys_that_work_and_survive_a_restart() {
    let database = Database::new().await;
    let start = async || {
        let mut server = Process::start(&mut keyward(&database, &["serve", "--demo"])).await;
        let last_word = |line: String| line.rsplit(' ').next().unwrap().to_owned();
        let (key, secret) = (
            last_word(server.printed("Public key").await),
            last_word(server.printed("Secret key").await),
        );
        assert!(server.printed("curl ").await.contains(&format!("X-Application-Secret: {secret}")));
        (Client::new(&server.url).backend(&key, &secret), server)
    };
    let (backend, server) = start().await;
    let user = backend.user().await;
    drop(server);

    let (again, _server) = start().await;
    assert_eq!(again.header("x-application-secret"), backend.header("x-application-secret"));
    again.me(&user).await.ok();
    assert_eq!(output(&mut keyward(&database, &["app", "list"])).await.lines().count(), 1);
}

#[tokio::test]
async fn an_application_created_beside_a_running_server_works_at_once() {
    let database = Database::new().await;
    let mut server = Process::start(&mut keyward(&database, &["serve"])).await;
    let keys = create_app(&database, &json!({ "session_duration_minutes": 5 })).await;
    assert_eq!(
        keys.as_object().unwrap().keys().collect::<Vec<_>>(),
        ["id", "slug", "public_key", "secret_key"]
    );
    assert!(
        text(&keys["public_key"]).starts_with("za_pub_")
            && text(&keys["secret_key"]).starts_with("za_sec_")
    );

    let reply = server.backend(&keys).try_register("user@example.com", PASSWORD).await;
    assert_eq!(reply.created()["tokens"]["expires_in"], 300);
    let line = server.logged(reply.header("x-request-id").unwrap()).await;
    assert_eq!((&line["route"], &line["status"]), (&json!("/v1/auth/users/register"), &json!(201)));
    for file in std::fs::read_dir(database.data_dir()).unwrap().map(Result::unwrap) {
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600, "{file:?}");
    }
}

#[tokio::test]
async fn every_request_of_a_burst_is_logged_whole_without_waiting_for_another() {
    let database = Database::new().await;
    let mut server = Process::start(&mut keyward(&database, &["serve"])).await;
    let client = server.backend(&create_app(&database, &json!({})).await);
    for reply in in_parallel(100, |_| client.get("/v1/auth/application")).await {
        let id = reply.header("x-request-id").unwrap();
        let line = server.logged(id).await;
        let expected = json!({
            "level": "INFO", "message": "answered", "method": "GET", "status": 200,
            "route": "/v1/auth/application", "client": "127.0.0.1",
            "span": { "request_id": id, "name": "request" },
        });
        assert_eq!(merged(line.clone(), expected), line);
        assert!(line["millis"].is_f64());
        chrono::DateTime::parse_from_rfc3339(&text(&line["timestamp"])).unwrap();
    }
}

#[tokio::test]
async fn commands_started_together_on_an_empty_database_all_succeed() {
    let (database, settings) = (Database::new().await, json!({}));
    let created =
        futures_util::future::join_all((0..4).map(|_| create_app(&database, &settings))).await;
    let server = Process::start(&mut keyward(&database, &["serve"])).await;
    for keys in created {
        assert_eq!(
            server.backend(&keys).get("/v1/auth/application").await.ok()["slug"],
            keys["slug"]
        );
    }
}

#[tokio::test]
async fn bad_settings_are_refused_by_name() {
    let database = Database::new().await;
    let cases = [
        ("{", "not valid"),
        (r#"{"mfa_polcy": "required"}"#, "mfa_polcy is not a setting"),
        (r#"{"mfa_policy": "always"}"#, "mfa_policy must be `optional` or `required`"),
        (r#"{"session_duration_minutes": 0}"#, "session_duration_minutes must be from 1 to 10080"),
        (r#"{"allowed_origins": ["*"]}"#, "allowed_origins must hold origins"),
        (r#"{"redirect_uris": ["javascript:alert(1)"]}"#, "redirect_uris must hold absolute URLs"),
        (r#"{"webauthn_rp_id": "127.0.0.1"}"#, "webauthn_rp_id must be a domain name"),
        (
            r#"{"webauthn_rp_id": "example.com", "webauthn_origins": ["http://example.org"]}"#,
            "webauthn_origins must hold",
        ),
        (r#"{"mfa_policy": "required", "mfa_methods": []}"#, "mfa_methods cannot be empty"),
    ];
    for (settings, cause) in cases {
        let said =
            complaint(&mut keyward(&database, &["app", "create", "Acme", "--settings", settings]))
                .await;
        assert!(said.contains(cause), "{said}");
    }
    assert_eq!(output(&mut keyward(&database, &["app", "list"])).await, "");
}

#[tokio::test]
async fn a_port_in_use_or_an_unreachable_database_stops_start_up_with_one_sentence() {
    let database = Database::new().await;
    let taken = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = taken.local_addr().unwrap().to_string();
    let said = complaint(&mut keyward(&database, &["serve", "--listen", &address])).await;
    assert!(said.contains(&format!("{address} is already in use")), "{said}");

    // Bound but not listening, so that the port stays ours and refuses connections.
    let closed = tokio::net::TcpSocket::new_v4().unwrap();
    closed.bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let address = closed.local_addr().unwrap();
    let cases = [
        (
            "--database-url",
            format!("postgres://user:hunter2@{address}/auth"),
            format!("cannot open the database postgres://{address}/auth: Connection refused"),
        ),
        (
            "--database-url",
            "mysql://user:hunter2@localhost/auth".to_owned(),
            "--database-url must look like".to_owned(),
        ),
        (
            "--smtp-url",
            "imap://user:hunter2@localhost".to_owned(),
            "--smtp-url must look like".to_owned(),
        ),
    ];
    for (flag, url, cause) in cases {
        let said = complaint(&mut keyward(&database, &["serve", flag, &url])).await;
        assert!(said.contains(&cause) && !said.contains("hunter2"), "{said}");
    }
}

#[tokio::test]
async fn a_wrong_or_lost_master_key_stops_start_up_and_changes_nothing() {
    let database = Database::new().await;
    let keys = create_app(&database, &json!({})).await;
    let file = database.data_dir().join("master.key");
    let key = std::fs::read_to_string(&file).unwrap();
    let with_key = |key: &str| {
        let mut command = keyward(&database, &["serve"]);
        command.env("KEYWARD_MASTER_KEY", key);
        command
    };

    let said = complaint(&mut with_key(&"x".repeat(64))).await;
    assert!(
        said.contains("KEYWARD_MASTER_KEY is not the one this database was set up with"),
        "{said}"
    );
    assert!(complaint(&mut with_key("short")).await.contains("at least 32 characters"));
    std::fs::remove_file(&file).unwrap();
    assert!(complaint(&mut keyward(&database, &["serve"])).await.contains("needs its master key"));
    assert!(!file.exists());

    Process::start(&mut with_key(&key)).await.backend(&keys).user().await;
}

#[tokio::test]
async fn a_database_from_a_newer_version_is_refused() {
    let database = Database::new().await;
    create_app(&database, &json!({})).await;
    database.execute("INSERT INTO seaql_migrations VALUES ('m9999_future', 0)").await;
    assert!(
        complaint(&mut keyward(&database, &["serve"])).await.contains("newer version of Keyward")
    );
}

#[tokio::test]
async fn sigterm_lets_a_request_in_flight_finish() {
    let database = Database::new().await;
    let keys = create_app(&database, &json!({})).await;
    let mut server = Process::start(&mut keyward(&database, &["serve"])).await;
    let address = server.url.strip_prefix("http://").unwrap().to_owned();
    let _idle = TcpStream::connect(&address).await.unwrap();

    let body = json!({ "email": "user@example.com", "password": PASSWORD }).to_string();
    let head = format!(
        "POST /v1/auth/users/register HTTP/1.1\r\nHost: x\r\nX-Application-Key: {}\r\nX-Application-Secret: {}\r\n\
         Content-Type: application/json\r\nContent-Length: {}\r\nExpect: 100-continue\r\n\r\n",
        text(&keys["public_key"]),
        text(&keys["secret_key"]),
        body.len()
    );
    let mut stream = TcpStream::connect(&address).await.unwrap();
    stream.write_all(head.as_bytes()).await.unwrap();
    let mut go_on = *b"HTTP/1.1 100 Continue\r\n\r\n";
    stream.read_exact(&mut go_on).await.unwrap();

    server.terminate().await;
    server.logged("stopping").await;
    stream.write_all(body.as_bytes()).await.unwrap();
    let mut answer = String::new();
    stream.read_to_string(&mut answer).await.unwrap();
    assert!(answer.starts_with("HTTP/1.1 201"), "{answer}");
    let (status, log) = server.finish().await;
    assert!(status.success() && log.contains(r#""message":"stopped""#), "{log}");
}

#[tokio::test]
async fn operators_are_made_given_tokens_and_let_back_in_from_the_command_line() {
    let database = Database::new().await;
    let mut server = Process::start(&mut keyward(&database, &["serve"])).await;
    let setup_link = server.printed("/dashboard/setup?token=").await;
    let setup_path = &setup_link[setup_link.find("/dashboard").unwrap()..];
    let anonymous = Client::new(&server.url);
    anonymous.get(setup_path).await.expect(200);

    let typed = database.data_dir().join("typed");
    std::fs::write(&typed, format!("{PASSWORD}\r\n")).unwrap();
    let mut operators = Vec::new();
    for email in ["first@example.com", "second@example.com"] {
        let mut create = keyward(&database, &["operator", "create", email, "--password-stdin"]);
        output(create.stdin(std::fs::File::open(&typed).unwrap())).await;
        let token = output(&mut keyward(&database, &["operator", "token", email])).await;
        operators.push(anonymous.bearing(token.trim()));
    }
    operators[0].post("/v1/applications", json!({ "name": "Acme" })).await.created();
    assert_eq!(operators[1].get("/v1/applications").await.ok(), json!([]));
    anonymous.get(setup_path).await.expect(403);
    anonymous
        .form("/dashboard/login", &[("email", "first@example.com"), ("password", PASSWORD)])
        .await
        .expect(303);

    let said = output(&mut keyward(&database, &["operator", "reset", "first@example.com"])).await;
    operators[0].get("/v1/operator").await.fails(401, "unauthorized");
    anonymous.get(said[said.find("/dashboard").unwrap()..].trim()).await.expect(200);
    assert!(
        complaint(&mut keyward(&database, &["operator", "token", "nobody@example.com"]))
            .await
            .contains("no such operator")
    );
}
