use super::EMAIL;
use crate::support::{authenticator::Authenticator, *};

const DOMAIN: &str = "login.acme.example";

async fn with_domain() -> App {
    App::hosted(json!({ "custom_domain": "Login.Acme.example." })).await
}

#[tokio::test]
async fn pages_cookies_passkeys_links_and_the_issuer_are_on_the_domain() {
    let app = with_domain().await;
    let user = app.user().await;
    let claims =
        app.post("/v1/auth/sessions/introspect", json!({ "token": user.access_token })).await.ok();
    assert_eq!(claims["iss"], "https://login.acme.example");
    let jwks_url = text(&app.get("/v1/auth/application").await.ok()["jwks_url"]);
    let keys = app.world.browser().open(&jwks_url).await.reply.expect(200);
    assert_eq!(keys, app.get("/apps/acme/.well-known/jwks.json").await.body);

    let account = app.sign_in(EMAIL).await;
    assert_eq!(account.url.as_str(), "https://login.acme.example/account");
    account.browser.cookie("__Host-keyward_account");
    account.open("/").await.is_at("/account");
    account.open("/assets/page.css").await.reply.expect(200);

    let adding = account.open("/account/passkey").await;
    assert_eq!(adding.ask("Add a passkey", "passkey_options").await["options"]["rp"]["id"], DOMAIN);
    let mut key = Authenticator::new();
    adding.use_passkey("Add a passkey", &mut key).await;
    app.open("sign-in").await.use_passkey("Use a passkey", &mut key).await.says(EMAIL);

    app.post("/v1/auth/forgot-password", json!({ "email": EMAIL })).await.ok();
    let letter = app.world.letter("Reset").await;
    assert_eq!(letter.link().host_str(), Some(DOMAIN));
    app.open(&format!("reset-password?token={}", letter.token()))
        .await
        .says("Choose a new password");
}

#[tokio::test]
async fn neither_the_dashboard_nor_a_neighbour_answers_on_an_applications_host() {
    let app = with_domain().await;
    let hosts = ["zou.example", "localhost"];
    app.world.app("Other", json!({ "hosted_pages_enabled": true, "hostnames": hosts })).await;
    app.world.operator("owner@example.com").await;
    let dashboard = app.world.dashboard("owner@example.com").await;
    let more = [
        "/dashboard/login",
        "/dashboard/security",
        "/dashboard/assets/dashboard.css",
        "/apps/other/sign-in",
        "/apps/other/reset-password",
    ];
    for host in [DOMAIN, "LOGIN.acme.example.:8443", "zou.example"] {
        let there = dashboard.browser.with("host", host);
        for path in keyward::dashboard::page_paths().into_iter().chain(more) {
            let path = path.replace(":slug", "acme");
            for reply in [
                there.get(&path).await,
                there.form(&path, &[("email", "owner@example.com"), ("password", PASSWORD)]).await,
            ] {
                assert!(
                    [400, 404].contains(&reply.status) && !reply.text.contains("<form"),
                    "{path}"
                );
            }
        }
    }
    // As behind a proxy that does not pass on the host.
    dashboard.browser.with("host", "localhost:8080").get("/dashboard/tokens").await.expect(200);
}

#[tokio::test]
async fn a_domain_is_given_by_an_owner_to_one_application_and_caddy_can_ask() {
    let app = App::hosted(json!({})).await;
    let other = app.world.app("Other", json!({ "hostnames": ["zou.example"] })).await;
    let owner = app.world.operator("owner@example.com").await;
    let admin = app.member(&owner, "admin@example.com", "admin").await;
    let is_served = async |name: &str| {
        app.world.anonymous().get(&format!("/health/domain?domain={name}")).await.status == 200
    };
    let to = |domain: &str| json!({ "custom_domain": domain });
    app.world.anonymous().get("/health/domain").await.refuses_field("domain");
    let before = app.user().await;

    app.change_settings(&admin, to(DOMAIN)).await.refuses_field("custom_domain");
    for bad in [
        "auth.example.com",
        "zou.example",
        "https://a.example",
        "a.example:8443",
        "*.example",
        "10.0.0.1",
        "a;b.example",
        "",
    ] {
        app.change_settings(&owner, to(bad)).await.refuses_field("custom_domain");
    }
    assert!(!is_served(DOMAIN).await && !is_served("%00").await);
    app.change_settings(&owner, to(DOMAIN)).await.ok();
    app.me(&before).await.ok();
    assert!(
        is_served(DOMAIN).await
            && is_served("zou.example").await
            && is_served("auth.example.com").await
    );
    other.change_settings(&owner, to(DOMAIN)).await.refuses_field("custom_domain");
    other
        .change_settings(&owner, json!({ "hostnames": [DOMAIN] }))
        .await
        .refuses_field("hostnames");

    owner.delete(&app.path()).await.ok();
    assert!(!is_served(DOMAIN).await);
}
