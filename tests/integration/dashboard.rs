//! The dashboard over plain HTTP. `tests/clients` drives it in a browser.

use keyward::auth::operators::accounts;

use crate::support::{flows::NEW_PASSWORD, operators::hidden_field, *};

const OWNER: &str = "owner@example.com";

async fn with_owner() -> (App, operators::Dashboard) {
    let app = App::new().await;
    app.world.operator(OWNER).await;
    let dashboard = app.world.dashboard(OWNER).await;
    (app, dashboard)
}

#[tokio::test]
async fn setup_links_make_one_owner_and_then_are_dead() {
    let world = World::new().await;
    let home = world.command_line().await;
    let mut tokens = Vec::new();
    for _ in 0..2 {
        tokens.push(
            accounts::setup_link(&home)
                .await
                .unwrap()
                .unwrap()
                .expose()
                .rsplit('=')
                .next()
                .unwrap()
                .to_owned(),
        );
    }
    let browser = world.anonymous();
    let set_up = async |token: &str, email: &str, password: &str| {
        browser
            .form("/dashboard/setup", &[("token", token), ("email", email), ("password", password)])
            .await
    };
    set_up("guess", OWNER, PASSWORD).await.expect(403);
    let weak = set_up(&tokens[0], OWNER, "password123").await;
    assert!(
        weak.status == 400
            && weak.text.contains("too common")
            && weak.text.contains(OWNER)
            && !weak.text.contains("password123")
    );

    let emails: Vec<_> = (0..6).map(|number| format!("{number}@example.com")).collect();
    let replies = in_parallel(6, |i| set_up(&tokens[i % 2], &emails[i], PASSWORD)).await;
    assert_eq!((count_status(&replies, 303), world.database.count("users").await), (1, 1));
    assert!(accounts::setup_link(&home).await.unwrap().is_none());
}

#[tokio::test]
async fn a_form_works_only_from_this_site_and_this_session() {
    let (app, dashboard) = with_owner().await;
    let user = app.user().await;
    let page = format!("/dashboard/apps/acme/users/{}", user.id);
    let other_session = app.world.dashboard(OWNER).await;
    let fields = |token| [("form_token", token), ("action", "delete")];
    for token in ["", &other_session.form_token] {
        dashboard.browser.form(&page, &fields(token)).await.expect(403);
    }
    for (name, value) in [("origin", "https://evil.example"), ("sec-fetch-site", "same-site")] {
        dashboard
            .browser
            .with(name, value)
            .form(&page, &fields(&dashboard.form_token))
            .await
            .expect(403);
        app.world
            .anonymous()
            .with(name, value)
            .form("/dashboard/login", &[("email", OWNER), ("password", PASSWORD)])
            .await
            .expect(403);
    }
    dashboard
        .browser
        .get(&format!("{page}?action=delete&form_token={}", dashboard.form_token))
        .await
        .expect(200);
    dashboard.browser.get("/dashboard/logout").await.expect(200);
    app.me(&user).await.ok();

    let planted = dashboard
        .browser
        .get("/dashboard/apps/acme/settings?redirect_uris=https://evil.example&done=evil")
        .await;
    assert!(planted.status == 200 && !planted.text.contains("evil"));
    let policy = planted.header("content-security-policy").unwrap();
    assert!(
        policy.starts_with("default-src 'none'")
            && !policy.contains("unsafe")
            && policy.contains("frame-ancestors 'none'")
    );
    dashboard.submit(&page, &[("action", "delete")]).await.expect(303);
    app.me(&user).await.fails(401, "invalid_token");
}

#[tokio::test]
async fn signing_in_is_throttled_leads_only_into_the_dashboard_and_ends() {
    let (app, dashboard) = with_owner().await;
    let browser = app.world.anonymous();
    let login = async |password: &str, next: &str| {
        browser
            .form("/dashboard/login", &[("email", OWNER), ("password", password), ("next", next)])
            .await
    };
    for (next, location) in [
        ("/security", "/dashboard/security"),
        ("/../../evil", "/dashboard"),
        ("@evil.example", "/dashboard"),
    ] {
        let reply = login(PASSWORD, next).await;
        let cookie = &reply.cookies()[0];
        assert_eq!(reply.header("location"), Some(location));
        assert_eq!(
            cookie.to_string().replace(cookie.value(), ""),
            "keyward_session=; HttpOnly; SameSite=Lax; Secure; Path=/dashboard; Max-Age=86400"
        );
        browser.bearing(cookie.value()).get("/v1/operator").await.fails(401, "unauthorized");
    }
    for _ in 0..5 {
        assert!(login("wrong", "").await.text.contains("password is wrong"));
    }
    assert!(login(PASSWORD, "").await.text.contains("Too many failed attempts"));

    dashboard.submit("/dashboard/logout", &[]).await.expect(303);
    dashboard.browser.get("/dashboard").await.expect(303);
}

#[tokio::test]
async fn an_operators_factor_is_asked_for_after_a_reset_and_goes_with_a_recovery() {
    let (app, dashboard) = with_owner().await;
    let mut operator = Account::default();
    let security = app.world.sign_in_operator(OWNER).await.follow("Your security").await;
    security.press("Add", &[]).await.scan(&app, &mut operator).await.says("Save your backup codes");
    let late =
        dashboard.submit("/dashboard/tokens", &[("action", "new_token"), ("name", "Late")]).await;
    assert_eq!(late.header("location"), Some("/dashboard/account/confirm?next=/tokens"));

    let browser = app.world.anonymous();
    browser.form("/dashboard/forgot", &[("email", OWNER)]).await.expect(303);
    let link = app.world.letter("Reset").await.link();
    assert_eq!(link.path(), "/dashboard/password");
    let reset = app.world.browser().open(link.as_str()).await;
    let form = reset.press("Change password", &[("new_password", NEW_PASSWORD)]).await;
    let asked = form.sign_in(OWNER, NEW_PASSWORD).await;
    assert!(!asked.says("One more step").text().contains("this device"));
    let asked = asked.enter(&app.wrong_code(&operator)).await;
    asked.enter(&app.next_code(&operator)).await.is_at("/dashboard").says("Applications");

    let login =
        || browser.form("/dashboard/login", &[("email", OWNER), ("password", NEW_PASSWORD)]);
    let link =
        accounts::recover(&app.world.command_line().await, OWNER, None).await.unwrap().unwrap();
    assert!(login().await.text.contains("password is wrong"));
    let token = link.expose().rsplit('=').next().unwrap();
    browser
        .form("/dashboard/password", &[("token", token), ("password", NEW_PASSWORD)])
        .await
        .expect(303);
    assert_eq!(login().await.cookies().len(), 1);
}

#[tokio::test]
async fn each_button_on_a_users_page_does_its_job() {
    let (app, dashboard) = with_owner().await;
    let user = app.totp_user().await;
    let page = format!("/dashboard/apps/acme/users/{}", user.id);
    let press = async |action: &str, more: &[(&str, &str)]| {
        dashboard.submit(&page, &[&[("action", action)], more].concat()).await.expect(303)
    };
    let first_id = async |list: String| text(&app.get(&list).await.ok()[0]["id"]);

    let device = app.remember_device(&user).await;
    press(
        "forget_device",
        &[("id", &first_id(format!("/v1/auth/mfa/devices?user_id={}", user.id)).await)],
    )
    .await;
    assert!(!app.skips_mfa(&user, PASSWORD, &device).await);
    press("end_session", &[("id", &first_id(format!("/v1/users/{}/sessions", user.id)).await)])
        .await;
    assert_eq!(
        app.get(&format!("/v1/users/{}/sessions", user.id)).await.ok().as_array().unwrap().len(),
        1
    );
    press("sign_out", &[]).await;
    app.me(&user).await.expect(401);

    in_parallel(5, |_| app.login(&user.email, "wrong")).await;
    assert!(dashboard.browser.get(&page).await.text.contains("Locked until"));
    press("unlock", &[]).await;
    press("disable", &[]).await;
    app.login(&user.email, PASSWORD).await.fails(403, "user_disabled");
    press("enable", &[]).await;
    press("reset_mfa", &[]).await;
    press("flags", &[("must_change_password", "on")]).await;
    app.login(&user.email, PASSWORD).await.fails(403, "password_change_required");
}

#[tokio::test]
async fn deleting_an_application_needs_its_slug_typed() {
    let (app, dashboard) = with_owner().await;
    for (slug, status, then) in [("acm", 400, 200), ("acme", 303, 401)] {
        dashboard
            .submit("/dashboard/apps/acme/settings", &[("action", "delete"), ("slug", slug)])
            .await
            .expect(status);
        app.get("/v1/auth/application").await.expect(then);
    }
}

#[tokio::test]
async fn reloading_the_page_with_a_new_secret_does_not_end_the_old_ones_grace() {
    let (app, dashboard) = with_owner().await;
    let page = "/dashboard/apps/acme/keys";
    let version = hidden_field(&dashboard.browser.get(page).await, "version");
    let form = [("action", "rotate_secret"), ("grace_seconds", "3600"), ("version", &version)];
    dashboard.submit(page, &form).await.expect(200);
    assert!(dashboard.submit(page, &form).await.text.contains("already replaced"));
    app.get("/v1/auth/application").await.ok();
}
