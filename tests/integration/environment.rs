//! Variables, files that hold secrets, addresses and signals, as supervisors hand them over.

use std::fs;

use tokio::process::Command;

use crate::support::{
    database::Database,
    process::{Process, complaint, create_app, keyward, output},
    smtp::SmtpServer,
    *,
};

#[tokio::test]
async fn every_variable_may_be_left_empty() {
    let database = Database::on_sqlite();
    let help = output(&mut keyward(&database, &["serve", "--help"])).await;
    let words = help.split(|c: char| !c.is_ascii_uppercase() && c != '_');
    let mut names: Vec<_> = words.filter(|word| word.starts_with("KEYWARD_")).collect();
    assert!(names.len() > 15, "{help}");
    names.extend(["KEYWARD_MASTER_KEY", "KEYWARD_MASTER_KEY_FILE"]);
    for empty in ["", " "] {
        let mut serve = keyward(&database, &["serve", "--listen", "127.0.0.1:0"]);
        serve.current_dir(database.data_dir()).envs(names.iter().map(|name| (name, empty)));
        let server = Process::start(serve.env("SSL_CERT_FILE", "")).await;
        Client::new(&server.url).get("/health/ready").await.expect(200);
        assert!(database.data_dir().join("data/master.key").exists());
    }
}

#[tokio::test]
async fn secrets_are_read_from_files() {
    let (database, smtp) = (Database::new().await, SmtpServer::plain().await);
    let secrets = tempfile::tempdir().unwrap();
    let on_sqlite = format!("sqlite://{}/elsewhere.db", secrets.path().display());
    let mut serve = keyward(&database, &["serve", "--demo"]);
    for (name, value) in [
        ("KEYWARD_MASTER_KEY", "k".repeat(32)),
        ("KEYWARD_DATABASE_URL", database.url.clone().unwrap_or(on_sqlite)),
        ("KEYWARD_SMTP_URL", smtp.url()),
    ] {
        let (twin, file) = (format!("{name}_FILE"), secrets.path().join(name));
        serve.env_remove(name).env(&twin, &file);
        assert!(complaint(&mut serve).await.contains(&format!("which {twin} names")));
        fs::write(&file, "\n").unwrap();
        assert!(complaint(&mut serve).await.contains("is empty"));
        fs::write(&file, format!("{value}\r\n")).unwrap();
        assert!(complaint(serve.env(name, value)).await.contains("not both"));
        serve.env_remove(name);
    }
    Process::start(&mut serve).await.printed("Mail is sent by SMTP").await;
    assert_eq!(fs::read_dir(database.data_dir()).unwrap().count(), 0);
}

#[tokio::test]
async fn a_bad_value_stops_start_up_with_one_sentence_that_names_its_setting() {
    let database = Database::on_sqlite();
    let cases = [
        ("KEYWARD_DEMO", "maybe", "KEYWARD_DEMO"),
        ("KEYWARD_BCRYPT_COST", "99", "KEYWARD_BCRYPT_COST"),
        ("KEYWARD_LOG_LEVEL", "loud", "KEYWARD_LOG_LEVEL"),
        ("KEYWARD_DATABASE_CONNECTIONS", "0", "KEYWARD_DATABASE_CONNECTIONS"),
        ("KEYWARD_PUBLIC_URL", "auth.example.com", "KEYWARD_PUBLIC_URL"),
        ("KEYWARD_TRUSTED_PROXIES", "proxy", "KEYWARD_TRUSTED_PROXIES"),
        ("KEYWARD_MAIL_FROM", "Acme <a@example.com>", "KEYWARD_MAIL_FROM"),
        ("KEYWARD_LISTEN", "8080", "--listen"),
        ("KEYWARD_OUTBOUND_PROXY", "socks5://user:hunter2@localhost", "--outbound-proxy"),
        (
            "KEYWARD_SMTP_URL",
            "smtp://u:hunter2@localhost?ssl=1",
            "--smtp-url has the parameter ssl",
        ),
        ("KEYWARD_DATABASE_URL", "sqlite://:memory:", "--database-url must name a file"),
        ("KEYWARD_DATABASE_URL", "sqlite://a.db?cache=shared", "the parameter cache"),
        ("KEYWARD_DATABASE_URL", "postgres://localhost:1/hunter2@localhost/a", "percent-encode"),
        ("SSL_CERT_FILE", "/nowhere.pem", "SSL_CERT_FILE"),
    ];
    for (name, value, setting) in cases {
        let outcome = keyward(&database, &["serve"]).env(name, value).output().await.unwrap();
        let said = String::from_utf8(outcome.stderr).unwrap();
        assert!(!outcome.status.success() && said.lines().count() == 1, "{said}");
        assert!(said.contains(setting) && !said.contains("hunter2"), "{said}");
    }
    assert_eq!(fs::read_dir(database.data_dir()).unwrap().count(), 0);
}

#[tokio::test]
async fn a_variable_that_is_not_read_gets_a_warning() {
    let database = Database::new().await;
    let mut serve = keyward(&database, &["serve"]);
    serve.env("KEYWARD_SMPT_URL", "x").env("https_proxy", "http://127.0.0.1:1");
    let mut server = Process::start(&mut serve).await;
    server.logged("KEYWARD_SMPT_URL is not a setting").await;
    server.logged("https_proxy is not used").await;
}

#[tokio::test]
async fn ipv6_works_for_listening_the_public_url_and_proxies() {
    let database = Database::new().await;
    let keys = create_app(&database, &json!({})).await;
    let flags = ["--listen", "[::1]:0", "--public-url", "http://[::1]:8080"];
    let mut serve = keyward(&database, &["serve", "--trusted-proxies", "[::1], fd00::/8"]);
    let mut server = Process::start(serve.args(flags)).await;
    let app = server.backend(&keys);
    let user = app.user().await;
    assert_eq!(independent::claims(&user.access_token)["iss"], "http://[::1]:8080/apps/acme");
    for hop in ["2001:db8::7", "[2001:db8::7]", "[2001:db8::7]:443", "2001:db8::7%eth0, fd00::1"] {
        let reply = app.with("x-forwarded-for", hop).get("/v1/auth/application").await;
        let line = server.logged(reply.header("x-request-id").unwrap()).await;
        assert_eq!(line["client"], "2001:db8::7");
    }
    app.post("/v1/auth/forgot-password", json!({ "email": user.email })).await.ok();
}

#[tokio::test]
async fn the_limit_on_open_files_is_raised_and_a_low_hard_limit_is_named() {
    let database = Database::on_sqlite();
    let script = "ulimit -Sn 256; ulimit -Hn 2000; exec \"$0\" serve --listen 127.0.0.1:0";
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_keyward")]).kill_on_drop(true);
    let mut server =
        Process::start(shell.env_clear().env("KEYWARD_DATA_DIR", database.data_dir())).await;
    server.logged("the hard limit of 2000 open files").await;
    let mut idle = Vec::new();
    for _ in 0..300 {
        idle.push(tokio::net::TcpStream::connect(&server.url["http://".len()..]).await.unwrap());
    }
    let reply = Client::new(&server.url).get("/health/ready").await;
    reply.expect(200);
    assert!(idle.iter().all(|stream| stream.try_read(&mut [0]).is_err()));
}

#[tokio::test]
async fn a_hang_up_without_a_terminal_stops_nothing() {
    let database = Database::new().await;
    let mut server = Process::start(&mut keyward(&database, &["serve"])).await;
    server.signal("HUP").await;
    server.logged("SIGHUP reloads nothing").await;
    Client::new(&server.url).get("/health/ready").await.expect(200);
}

#[tokio::test]
async fn a_path_that_only_looks_like_memory_is_a_file() {
    let database = Database::on_sqlite();
    for folder in ["memory", "mode=memory", ":memory:", "file:a?b#c%41"] {
        let mut create = keyward(&database, &["app", "create", "Acme", "--data-dir", folder]);
        output(create.current_dir(database.data_dir())).await;
        let mut list = keyward(&database, &["app", "list", "--data-dir", folder]);
        assert!(output(list.current_dir(database.data_dir())).await.contains("acme"));
        assert!(database.data_dir().join(folder).join("keyward.db").metadata().unwrap().len() > 0);
    }
}

#[tokio::test]
async fn another_programs_database_is_refused_and_left_alone() {
    let migrations = "CREATE TABLE seaql_migrations (version text PRIMARY KEY, applied_at bigint); \
        INSERT INTO seaql_migrations VALUES ('m20220101_000001_create_table', 0)";
    for sql in [migrations, "CREATE TABLE users (id text)"] {
        let database = Database::new().await;
        database.execute(sql).await;
        let said = complaint(&mut keyward(&database, &["serve"])).await;
        assert!(said.contains("belongs to another program"), "{said}");
        database.execute("CREATE TABLE applications (id text)").await;
    }
}
