//! `backup`, `restore`, `sweep`, `rotate-master-key` and `doctor`.

use std::{fs, os::unix::fs::PermissionsExt, sync::Arc};

use crate::support::{
    database::Database,
    process::{Process, complaint, create_app, keyward, output},
    smtp::SmtpServer,
    *,
};

async fn assert_signs_in_after_a_start(app: &App, database: Arc<Database>, user: &Account) {
    let app = app.on(&World::on(database).await);
    app.me(user).await.ok();
    app.verify(&app.challenge(user).await, &app.next_code(user)).await.ok();
}

#[tokio::test]
async fn a_backup_made_while_serving_is_restored_only_whole_with_its_key_and_over_nothing() {
    let (old, new) = (Arc::new(Database::on_sqlite()), Database::on_sqlite());
    let app = World::on(old.clone()).await.app("Acme", json!({})).await;
    let user = app.totp_user().await;
    let file = old.data_dir().join("back up?.db");
    let (backup, restore) =
        (["backup", file.to_str().unwrap()], ["restore", file.to_str().unwrap()]);
    for command in [
        &backup[..],
        &["export", "--app", "acme", "out"],
        &["import", "--app", "acme", "Cargo.toml"],
    ] {
        assert!(complaint(&mut keyward(&new, command)).await.contains("there is no database"));
    }
    let mut command = keyward(&old, &backup);
    tokio::join!(
        output(&mut command),
        in_parallel(20, |n| app.post("/v1/users", json!({ "username": format!("u{n}") })))
    );
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    for arguments in [backup, restore] {
        assert!(complaint(&mut keyward(&old, &arguments)).await.contains("exists already"));
    }

    assert!(complaint(&mut keyward(&new, &restore)).await.contains("needs its master key"));
    fs::copy(old.data_dir().join("master.key"), new.data_dir().join("master.key")).unwrap();
    let whole = fs::read(&file).unwrap();
    for damaged in [&whole[..whole.len() / 2], b"", b"not a database"] {
        fs::write(&file, damaged).unwrap();
        assert!(complaint(&mut keyward(&new, &restore)).await.contains("not a whole backup"));
    }
    fs::write(&file, whole).unwrap();
    output(&mut keyward(&new, &restore)).await;
    assert_signs_in_after_a_start(&app, Arc::new(new), &user).await;
}

#[tokio::test]
async fn a_rotation_keeps_every_secret_and_stops_nodes_with_the_old_key() {
    let app = App::new().await;
    let (user, database) = (app.totp_user().await, app.world.database.clone());
    let [current, next] =
        ["master.key", "master.key.next"].map(|name| database.data_dir().join(name));
    let old_key = fs::read_to_string(&current).unwrap();
    // As a rotation leaves it that was killed before its commit.
    fs::write(&next, "a key that the database is not under yet").unwrap();
    output(&mut keyward(&database, &["app", "list"])).await;
    output(&mut keyward(&database, &["rotate-master-key"])).await;

    let created = app.world.instance.create_application("Late", Default::default()).await;
    assert!(created.err().unwrap().to_string().contains("was rotated"));
    app.pass(TimeDelta::seconds(1));
    app.me(&user).await.fails(503, "unavailable");
    app.get("/health/ready").await.fails(503, "unavailable");
    let with_old_key =
        complaint(keyward(&database, &["app", "list"]).env("KEYWARD_MASTER_KEY", &old_key)).await;
    assert!(with_old_key.contains("is not the one"));
    let mut files = fs::read_dir(database.data_dir()).unwrap().map(|entry| entry.unwrap().path());
    let kept = files.find(|path| path.to_string_lossy().contains("master.key.old-")).unwrap();
    assert_eq!(fs::read_to_string(kept).unwrap(), old_key);

    // As one leaves it that was killed just after its commit.
    fs::rename(&current, &next).unwrap();
    fs::write(&current, old_key).unwrap();
    assert_signs_in_after_a_start(&app, database, &user).await;
    assert!(!next.exists());
}

#[tokio::test]
async fn a_key_in_a_variable_is_rotated_to_another() {
    let (database, old, new) = (Database::new().await, "o".repeat(32), "n".repeat(32));
    let with_key = |key: &str, arguments: &[&str]| {
        let mut command = keyward(&database, arguments);
        command.env("KEYWARD_MASTER_KEY", key);
        command
    };
    output(&mut with_key(&old, &["app", "create", "Acme"])).await;
    let mut rotate = with_key(&old, &["rotate-master-key"]);
    assert!(complaint(&mut rotate).await.contains("KEYWARD_NEW_MASTER_KEY"));
    assert!(
        complaint(rotate.env("KEYWARD_NEW_MASTER_KEY", "short")).await.contains("32 characters")
    );
    output(rotate.env("KEYWARD_NEW_MASTER_KEY", &new)).await;
    complaint(&mut with_key(&old, &["app", "list"])).await;
    let export = database.data_dir().join("export");
    output(&mut with_key(&new, &["export", "--app", "acme", export.to_str().unwrap()])).await;
}

#[tokio::test]
async fn the_doctor_passes_a_sound_installation_and_names_the_fix_for_each_fault() {
    let (database, smtp) = (Database::new().await, SmtpServer::plain().await);
    let server = Process::start(&mut keyward(&database, &["serve"])).await;
    let url = server.url.replace("127.0.0.1", "localhost");
    let doctor = || {
        let mut command = keyward(&database, &["doctor"]);
        command.env("KEYWARD_PUBLIC_URL", &url).env("KEYWARD_SMTP_URL", smtp.url());
        command
    };
    let checks = if database.url.is_some() { 5 } else { 4 };
    assert_eq!(output(&mut doctor()).await.matches("ok  ").count(), checks);

    create_app(&database, &json!({ "webauthn_rp_id": "example.com" })).await;
    let faults = [
        (
            "KEYWARD_MASTER_KEY",
            "k".repeat(32),
            "FAIL  Database and master key: the master key in KEYWARD_MASTER_KEY",
        ),
        ("KEYWARD_SMTP_URL", url.replace("http", "smtps"), "in --smtp-url"),
        ("KEYWARD_PUBLIC_URL", format!("{url}/wrong"), "answers 404"),
        ("KEYWARD_PUBLIC_URL", "http://127.0.0.2".to_owned(), "use https in --public-url"),
        ("KEYWARD_PUBLIC_URL", url.clone(), "FAIL  Passkeys: for acme, set webauthn_origins"),
    ];
    for (variable, value, fix) in faults {
        let outcome = doctor().env(variable, value).output().await.unwrap();
        let report = String::from_utf8(outcome.stdout).unwrap();
        assert!(outcome.status.code() == Some(1) && report.contains(fix), "{report}");
    }
}

#[tokio::test]
async fn a_snapshot_of_a_running_database_is_restored_with_its_log() {
    let (old, new) = (Arc::new(Database::on_sqlite()), Database::on_sqlite());
    let app = World::on(old.clone()).await.app("Acme", json!({})).await;
    let user = app.totp_user().await;
    let snapshot = tempfile::tempdir().unwrap();
    let mut copy = tokio::process::Command::new("cp");
    output(copy.arg("-r").arg(old.data_dir().join(".")).arg(snapshot.path())).await;
    fs::copy(old.data_dir().join("master.key"), new.data_dir().join("master.key")).unwrap();
    output(keyward(&new, &["restore"]).arg(snapshot.path().join("keyward.db"))).await;
    assert_signs_in_after_a_start(&app, Arc::new(new), &user).await;
}

#[tokio::test]
async fn the_log_of_sqlite_shrinks_after_a_long_reader() {
    let database = Arc::new(Database::on_sqlite());
    let app = World::on(database.clone()).await.app("Acme", json!({})).await;
    let megabytes = || database.data_dir().join("keyward.db-wal").metadata().unwrap().len() >> 20;
    let reader = rusqlite::Connection::open(database.data_dir().join("keyward.db")).unwrap();
    reader.execute_batch("BEGIN; SELECT count(*) FROM applications").unwrap();
    database.execute("CREATE TABLE filler AS SELECT zeroblob(60000000)").await;
    app.register("first@example.com").await;
    assert!(megabytes() > 50);

    drop(reader);
    app.register("second@example.com").await;
    app.register("third@example.com").await;
    assert!(megabytes() <= 24);
}

#[tokio::test]
async fn the_doctor_changes_no_database() {
    let database = Database::new().await;
    let report = async || {
        let mut doctor = keyward(&database, &["doctor", "--public-url", "http://example.invalid"]);
        String::from_utf8(doctor.output().await.unwrap().stdout).unwrap()
    };
    let finding = if database.url.is_some() { "is empty" } else { "there is no database" };
    assert!(report().await.contains(finding));
    let mut export = keyward(&database, &["export", "--app", "acme", "out"]);
    assert!(complaint(&mut export).await.contains("there is no database"));
    assert_eq!(fs::read_dir(database.data_dir()).unwrap().count(), 0);

    let backend = if database.url.is_some() { "postgres" } else { "sqlite" };
    let released = format!("{}/tests/releases/0.1.0/{backend}.sql", env!("CARGO_MANIFEST_DIR"));
    database.execute(&fs::read_to_string(released).unwrap()).await;
    assert!(
        report().await.contains("warn  Database and master key: the database is of an earlier")
    );
    assert_eq!(database.count("seaql_migrations").await, 5);
}

#[tokio::test]
async fn the_sweep_command_deletes_what_has_expired_and_says_how_much() {
    let app = App::new().await;
    app.user().await;
    let database = &app.world.database;
    database.execute("UPDATE sessions SET expires_at = 0").await;
    let printed = output(&mut keyward(database, &["sweep"])).await;
    assert!(printed.starts_with("Rows deleted: ") && printed.trim() != "Rows deleted: 0");
    assert_eq!((database.count("sessions").await, database.count("users").await), (0, 1));
    assert_eq!(output(&mut keyward(database, &["sweep"])).await.trim(), "Rows deleted: 0");
}
