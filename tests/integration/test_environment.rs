//! An application's twin, whose mail and text messages are captured.

use crate::support::{
    sms::{NUMBER, Texting},
    *,
};

fn path(live: &App) -> String {
    format!("{}/test-environment", live.path())
}

async fn create(live: &App, operator: &Client, body: Value) -> App {
    let made = operator.post(&path(live), body).await.created();
    let client = live.backend(&text(&made["public_key"]), &text(&made["secret_key"]));
    App { client, id: text(&made["id"]), slug: text(&made["slug"]), ..live.clone() }
}

async fn settings_of(app: &App) -> Value {
    app.get("/v1/auth/application").await.ok()["settings"].clone()
}

#[tokio::test]
async fn it_has_its_own_keys_users_and_tokens() {
    let live = App::new().await;
    let owner = live.world.operator("owner@example.com").await;
    owner.get(&path(&live)).await.fails(404, "not_found");
    let route = path(&live);
    let raced = in_parallel(4, |_| owner.post(&route, Value::Null)).await;
    assert_eq!((count_status(&raced, 201), count_status(&raced, 403)), (1, 3));
    owner.delete(&path(&live)).await.ok();
    let test = create(&live, &owner, Value::Null).await;
    assert!(
        test.header("x-application-key").starts_with("za_test_pub_")
            && test.header("x-application-secret").starts_with("za_test_sec_")
    );
    assert_eq!(owner.get(&path(&live)).await.ok()["test_of"], live.id);
    assert_eq!(column(&owner.get("/v1/applications").await.ok(), "id"), [json!(live.id)]);
    owner.post(&path(&test), Value::Null).await.is_forbidden("in_test_environment");

    let (real, fake) = (live.user().await, test.user().await);
    assert_ne!(real.id, fake.id);
    live.me(&fake).await.fails(401, "invalid_token");
    test.refresh(&real).await.fails(401, "invalid_token");
    live.with("x-application-secret", test.header("x-application-secret"))
        .get("/v1/users")
        .await
        .fails(401, "unauthorized");
    let rotated = owner.post(&format!("{}/rotate-secret", test.path()), Value::Null).await.ok();
    assert!(text(&rotated["secret_key"]).starts_with("za_test_sec_"));

    owner.delete(&live.path()).await.ok();
    test.get("/v1/users").await.fails(401, "unauthorized");
    live.world.instance.sweep().await.unwrap();
    assert_eq!(live.world.database.count("applications").await, 1);
}

#[tokio::test]
async fn settings_and_templates_are_copied_only_on_request_and_never_a_host() {
    let live =
        App::with(json!({ "password_min_length": 12, "custom_domain": "login.example.com" })).await;
    let owner = live.world.operator("owner@example.com").await;
    let test = create(&live, &owner, json!({ "copy_settings": false })).await;
    let template = json!({ "subject": "Own", "html": "{{ code }}", "text": "{{ code }}" });
    live.json("PUT", "/v1/mail-templates/code", template.clone()).await.ok();
    test.json("PUT", "/v1/mail-templates/sign_in_code", template).await.ok();
    assert_eq!(settings_of(&test).await["password_min_length"], 8);

    owner.post(&format!("{}/copy-settings", path(&live)), Value::Null).await.ok();
    assert_eq!(
        settings_of(&test).await,
        merged(settings_of(&live).await, json!({ "custom_domain": null }))
    );
    assert_eq!(
        test.get("/v1/mail-templates").await.ok(),
        live.get("/v1/mail-templates").await.ok()
    );
    test.change_settings(&owner, json!({ "password_min_length": 6 })).await.ok();
    assert_eq!(settings_of(&live).await["password_min_length"], 12);
}

#[tokio::test]
async fn mail_and_sms_are_captured_and_never_sent() {
    let live = App::hosted(sms::settings(json!({}))).await;
    let owner = live.world.operator("owner@example.com").await;
    let test = Texting::of(create(&live, &owner, Value::Null).await).await;
    let user = test.user().await;
    test.post("/v1/auth/forgot-password", json!({ "email": user.email })).await.ok();
    test.phone("register/send", NUMBER, None).await.ok();
    assert!(test.texts().await.is_empty() && live.world.mail().await.is_empty());

    let newest_to = async |to: &str| {
        test.get(&format!("/v1/captured-messages?recipient={to}")).await.ok()[0].clone()
    };
    let (mail, message) = (newest_to("User@example.com").await, newest_to(NUMBER).await);
    assert_eq!(
        [&mail["channel"], &mail["kind"], &message["channel"]],
        ["email", "password_reset", "sms"]
    );
    test.phone("register/verify", NUMBER, message["code"].as_str()).await.ok();
    live.world
        .browser()
        .open(&text(&mail["link"]))
        .await
        .says("Test environment")
        .says("Choose a new password");
    assert!(text(&test.get("/v1/mail").await.ok()[0]["answer"]).contains("captured"));
    assert!(!live.open("sign-in").await.text().contains("Test environment"));
    live.get("/v1/captured-messages").await.is_forbidden("no_test_environment");

    live.pass(TimeDelta::days(8));
    live.world.instance.sweep().await.unwrap();
    assert_eq!(test.get("/v1/captured-messages").await.ok(), json!([]));
}

#[tokio::test]
async fn its_operators_are_the_live_ones_and_a_viewer_reads_no_message() {
    let live = App::new().await;
    let owner = live.world.operator("owner@example.com").await;
    let admin = live.member(&owner, "admin@example.com", "admin").await;
    let viewer = live.member(&owner, "viewer@example.com", "viewer").await;
    let outsider = live
        .world
        .app("Other", json!({}))
        .await
        .member(&owner, "outsider@example.com", "admin")
        .await;
    let test = create(&live, &admin, Value::Null).await;
    test.post("/v1/users/invite", json!({ "email": "user@example.com" })).await.created();

    test.through(&admin).get("/v1/captured-messages").await.ok();
    test.through(&viewer).get("/v1/users").await.ok();
    test.through(&viewer).get("/v1/captured-messages").await.is_forbidden("admins_only");
    test.through(&outsider).get("/v1/users").await.fails(401, "unauthorized");
    for (who, reads) in [("admin@example.com", true), ("viewer@example.com", false)] {
        let page = live
            .world
            .dashboard(who)
            .await
            .browser
            .get("/dashboard/apps/acme-test/test-environment")
            .await;
        assert_eq!(page.text.contains("token=zpr_"), reads, "{who}");
    }
    let newcomer = json!({ "email": "new@example.com", "role": "admin" });
    admin
        .post(&format!("{}/members", test.path()), newcomer)
        .await
        .is_forbidden("in_test_environment");

    let members = format!("{}/members", live.path());
    owner
        .delete(&format!("{members}/{}", text(&owner.get(&members).await.ok()[1]["id"])))
        .await
        .ok();
    admin.get(&test.path()).await.fails(404, "not_found");
}
