//! What a release stored must open in every later version.
//!
//! `tests/releases` has a folder for each; `scripts/record-release` writes this version's.

use std::{fs, path::Path, sync::Arc};

use tokio::process::Command;

use crate::oauth::party;
use crate::support::{
    authenticator::{Authenticator, passkey_settings},
    database::Database,
    process::{keyward, output},
    *,
};

const MASTER_KEY: &str = "the master key of the databases in tests/releases";

/// How far the clock had moved.
const RECORDED_AFTER: TimeDelta = TimeDelta::seconds(30);

async fn open(database: Database) -> Arc<World> {
    fs::write(database.data_dir().join("master.key"), MASTER_KEY).unwrap();
    World::on(Arc::new(database)).await
}

fn backend_of(database: &Database) -> &'static str {
    if database.url.is_some() { "postgres" } else { "sqlite" }
}

/// Stores one of everything, and returns what its holders know.
async fn populate(world: &Arc<World>) -> Value {
    let app = world.app("Acme", passkey_settings()).await;
    let operator = world.operator("owner@example.com").await;
    app.post("/v1/webhooks", json!({ "url": "http://127.0.0.1:1/", "events": ["user.created"] }))
        .await
        .created();
    let user = app.totp_user().await;
    app.add_email_codes(&user).await;
    let passkey = app.add_passkey(&user).await;
    app.verify_backup(&app.challenge(&user).await, &user.backup_codes[0]).await.ok();
    let device_token = app.remember_device(&user).await;
    let reset_token = app.reset_token(&user.email).await;
    app.post(
        "/v1/auth/forgot-password",
        json!({ "email": app.register("second@example.com").await.email }),
    )
    .await
    .ok();
    let challenge = app.challenge(&user).await;
    let dashboard = world.dashboard("owner@example.com").await;
    json!({
        "challenge": challenge, "dashboard_cookie": dashboard.browser.header("cookie"),
        "zou": populate_zou(world).await, "zipline": populate_zipline(world).await,
        "setup_only": populate_setup_only(world).await, "oauth": populate_oauth(world).await,
        "key": app.header("x-application-key"), "secret": app.header("x-application-secret"),
        "operator": operator.header("authorization"), "user": app.me(&user).await.ok()["user"],
        "access_token": user.access_token, "refresh_token": user.refresh_token, "device_token": device_token,
        "reset_token": reset_token, "totp_secret": user.totp_secret, "backup_codes": user.backup_codes, "passkey": passkey.save(),
    })
}

async fn populate_zou(world: &Arc<World>) -> Value {
    let app = world.app("Studio", json!({ "compatibility": "zou" })).await;
    let credentials = json!({ "email": app.user().await.email, "password": PASSWORD });
    let login = app.zou().post("/auth/login", credentials).await.expect(200);
    json!({ "access_token": login["access_token"], "refresh_token": login["refresh_token"] })
}

async fn populate_zipline(world: &Arc<World>) -> Value {
    let app = world.app("Uploads", json!({ "compatibility": "zipline" })).await;
    let credentials = json!({ "username": "sam", "password": PASSWORD });
    let registered = app.zipline().post("/auth/register", credentials).await;
    let browser = app.zipline().with_cookies(&registered);
    let token = browser.get("/user/token").await.expect(200)["token"].clone();
    json!({ "cookie": browser.header("cookie"), "token": token })
}

async fn populate_setup_only(world: &Arc<World>) -> Value {
    let app = world.app("Strict", json!({ "mfa_policy": "required" })).await;
    let user = app.user().await;
    json!({
        "key": app.header("x-application-key"), "secret": app.header("x-application-secret"),
        "user": { "id": user.id, "email": user.email }, "totp_secret": "", "backup_codes": [],
        "access_token": user.access_token, "refresh_token": user.refresh_token,
    })
}

async fn populate_oauth(world: &Arc<World>) -> Value {
    let app = world.app("Provider", json!({ "hosted_pages_enabled": true })).await;
    app.user().await;
    app.resource(party::API, json!(["tools:run"])).await;
    let client = app.party(json!({ "resources": [party::API] })).await;
    let tokens = client.tokens(&[("scope", "openid tools:run")]).await;
    json!({ "client_id": client.id, "client_secret": client.secret, "tokens": tokens })
}

/// Release 0.1.0 had no clients.
async fn assert_a_clients_grant_works(world: &Arc<World>, known: &Value) {
    if let Some(known) = known.get("oauth") {
        let client = application(world, "provider", known).party_of(known).await;
        client.userinfo(&known["tokens"]).await.expect(200);
        let renewed = client.checked(client.renew(&known["tokens"], &[]).await).await;
        assert_eq!(renewed["access"]["aud"], party::API);
    }
}

fn application(world: &Arc<World>, slug: &str, known: &Value) -> App {
    let key = |name: &str| known[name].as_str().unwrap_or_default();
    let client = world.anonymous().backend(key("key"), key("secret"));
    App { client, world: world.clone(), id: String::new(), slug: slug.into() }
}

async fn assert_the_dialects_credentials_work(world: &Arc<World>, known: &Value) {
    let zou = application(world, "studio", &Value::Null).zou();
    let bearing = |name: &str| zou.bearing(&text(&known["zou"][name]));
    bearing("access_token").get("/auth/authenticated").await.expect(200);
    let renewed = bearing("refresh_token").get("/auth/refresh-token").await.expect(200);
    zou.bearing(&text(&renewed["access_token"])).get("/auth/authenticated").await.expect(200);

    let zipline = application(world, "uploads", &Value::Null).zipline();
    let browser = zipline.with("cookie", &text(&known["zipline"]["cookie"]));
    let script = zipline.with("authorization", &text(&known["zipline"]["token"]));
    assert_eq!(browser.get("/user/token").await.expect(200)["token"], known["zipline"]["token"]);
    browser.get("/auth/logout").await.expect(200);
    assert_eq!(script.get("/user").await.expect(200)["user"]["username"], "sam");
}

async fn assert_a_setup_only_session_can_enroll(world: &Arc<World>, known: &Value) {
    let (app, mut user) = (application(world, "strict", known), account(known));
    app.me(&user).await.fails(403, "mfa_setup_required");
    app.start_totp(&mut user).await;
    let confirmed = app.bearing(&user.access_token).confirm_totp(&user, &app.code(&user)).await;
    app.me(&user.with_tokens(&confirmed.ok())).await.ok();
}

fn account(known: &Value) -> Account {
    Account {
        id: text(&known["user"]["id"]),
        email: text(&known["user"]["email"]),
        access_token: text(&known["access_token"]),
        refresh_token: text(&known["refresh_token"]),
        totp_secret: text(&known["totp_secret"]),
        backup_codes: texts(&known["backup_codes"]),
    }
}

async fn assert_every_factor_signs_in(app: &App, known: &Value) {
    let user = account(known);
    app.verify(&app.challenge(&user).await, &app.code(&user)).await.expect(401);
    app.verify(&app.challenge(&user).await, &app.next_code(&user)).await.ok();
    app.verify_backup(&app.challenge(&user).await, &user.backup_codes[0]).await.expect(401);
    app.verify_backup(&app.challenge(&user).await, &user.backup_codes[1]).await.ok();
    app.passkey_sign_in(json!({}), &mut Authenticator::restore(&known["passkey"])).await.ok();
    let challenge = json!({ "challenge_token": app.challenge(&user).await });
    let code = app.mailed_code(challenge.clone()).await;
    app.mfa("email/verify", merged(challenge, json!({ "code": code }))).await.ok();
}

async fn assert_opens_whole(release: &Path) {
    let database = Database::new().await;
    let file = |extension| release.join(backend_of(&database)).with_extension(extension);
    let (export, known) = (file("jsonl"), fs::read(file("json")).unwrap());
    let known: Value = serde_json::from_slice(&known).unwrap();
    database.execute(&fs::read_to_string(file("sql")).unwrap()).await;

    let (world, user) = (open(database).await, account(&known));
    let app = application(&world, "acme", &known);
    app.pass(RECORDED_AFTER);
    let figures = app.get("/v1/statistics").await.ok();
    assert_eq!((&figures["users"], &figures["mfa_users"]), (&json!(2), &json!(1)));
    let sign_ins = app.get("/v1/events?type=user.login").await.ok();
    assert_ne!(sign_ins, json!([]));
    assert_eq!(figures["days"][13]["sign_ins"], sign_ins.as_array().unwrap().len());
    let me = app.me(&user).await.ok()["user"].clone();
    assert_eq!(merged(me.clone(), known["user"].clone()), me);
    assert_eq!(world.letter("Reset your").await.recipients, ["second@example.com"]);
    assert_every_factor_signs_in(&app, &known).await;
    app.verify_backup(&text(&known["challenge"]), &user.backup_codes[2]).await.ok();
    assert_the_dialects_credentials_work(&world, &known).await;
    assert_a_setup_only_session_can_enroll(&world, &known["setup_only"]).await;
    assert_a_clients_grant_works(&world, &known).await;
    let browser = world.anonymous().with("cookie", &text(&known["dashboard_cookie"]));
    browser.get("/dashboard/apps/acme").await.expect(200);
    assert!(app.skips_mfa(&user, PASSWORD, &text(&known["device_token"])).await);
    app.refresh(&user).await.ok();
    app.reset_password(&text(&known["reset_token"]), flows::NEW_PASSWORD).await.ok();
    let operator = app.through(&world.anonymous().with("authorization", &text(&known["operator"])));
    let jwks = app.get("/apps/acme/.well-known/jwks.json").await.expect(200);
    let id = text(&app.get("/v1/auth/application").await.ok()["id"]);
    operator.post(&format!("/v1/applications/{id}/rotate-signing-key"), Value::Null).await.ok();
    let newcomer = app.register("newcomer@example.com").await;
    assert!(independent::verify_jwt(&newcomer.access_token, &jwks).is_some());
    let webhook = text(&operator.get("/v1/webhooks").await.ok()[0]["id"]);
    assert_eq!(
        operator.get(&format!("/v1/webhooks/{webhook}/deliveries")).await.ok()[1]["status"],
        "pending"
    );
    assert_eq!(operator.get("/v1/events?type=user.created").await.ok()[2]["user_id"], user.id);
    world
        .dashboard("owner@example.com")
        .await
        .browser
        .get("/dashboard/apps/acme")
        .await
        .expect(200);

    let elsewhere = World::new().await.app("Acme", passkey_settings()).await;
    output(&mut keyward(
        &elsewhere.world.database,
        &["import", "--app", "acme", export.to_str().unwrap()],
    ))
    .await;
    elsewhere.pass(RECORDED_AFTER);
    assert_every_factor_signs_in(&elsewhere, &known).await;
}

#[tokio::test]
async fn the_database_and_the_export_of_every_release_open_whole() {
    let releases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/releases");
    let releases: Vec<_> = fs::read_dir(releases).unwrap().collect();
    assert!(!releases.is_empty());
    for release in releases {
        assert_opens_whole(&release.unwrap().path()).await;
    }
}

#[tokio::test]
async fn so_do_those_of_this_version() {
    let scratch = tempfile::tempdir().unwrap();
    let release =
        std::env::var_os("KEYWARD_TEST_RECORD_TO").map_or(scratch.path().to_owned(), Into::into);
    let world = open(Database::new().await).await;
    let file = |extension| release.join(backend_of(&world.database)).with_extension(extension);
    fs::write(file("json"), format!("{:#}\n", populate(&world).await)).unwrap();
    fs::write(file("sql"), dump(&world.database).await).unwrap();
    output(&mut keyward(
        &world.database,
        &["export", "--app", "acme", file("jsonl").to_str().unwrap()],
    ))
    .await;
    assert_opens_whole(&release).await;
}

/// SQL that makes the same database anew.
async fn dump(database: &Database) -> String {
    if let Some(url) = &database.url {
        let dump = output(Command::new("pg_dump").args(["--inserts", "--no-owner", url])).await;
        let is_sql =
            |line: &&str| !line.is_empty() && !line.starts_with("--") && !line.starts_with('\\');
        return dump.lines().filter(is_sql).map(|line| format!("{line}\n")).collect();
    }
    let ours = "FROM sqlite_schema WHERE name NOT LIKE 'sqlite%'";
    let schema = |kinds: &str| format!("SELECT sql {ours} AND type {kinds} ORDER BY rowid");
    let mut statements = database.texts(&schema("<> 'trigger'")).await;
    for table in
        database.texts(&format!("SELECT name {ours} AND type = 'table' ORDER BY rowid")).await
    {
        let values = database
            .texts(&format!("SELECT 'quote(\"' || name || '\")' FROM pragma_table_info('{table}')"))
            .await;
        let row =
            format!("'INSERT INTO {table} VALUES (' || {} || ')'", values.join(" || ', ' || "));
        statements.extend(database.texts(&format!("SELECT {row} FROM {table}")).await);
    }
    // After the rows, as in the `sqlite3` shell's dump, or they would be counted again.
    statements.extend(database.texts(&schema("= 'trigger'")).await);
    statements.join(";\n") + ";\n"
}
