//! What proxies, tracing libraries and link checkers expect of HTTP.

use crate::support::{world::Options, *};

const ORIGIN: &str = "https://app.example.com";

#[tokio::test]
async fn every_api_sends_a_challenge_with_a_401() {
    let app = App::with(json!({ "compatibility": "zou" })).await;
    for reply in [
        app.world.anonymous().get("/v1/users").await,
        app.signed_in("expired").get("/v1/auth/users/me").await,
        app.login("nobody@example.com", PASSWORD).await,
        app.zou().get("/auth/authenticated").await,
    ] {
        reply.expect(401);
        assert!(reply.header("www-authenticate").unwrap().starts_with("Bearer "));
    }
}

#[tokio::test]
async fn a_preflight_allows_tracing_headers_but_never_the_secret() {
    let app = App::with(json!({ "compatibility": "zou", "allowed_origins": [ORIGIN] })).await;
    let browser = (app.world.anonymous().with("origin", ORIGIN))
        .with("access-control-request-method", "GET")
        .with("access-control-request-headers", "sentry-trace,traceparent,x-application-secret");
    for path in ["/v1/auth/users/me", "/apps/acme/api/auth/authenticated"] {
        let reply = browser.send("OPTIONS", path, None).await;
        let allowed = reply.header("access-control-allow-headers").unwrap().to_lowercase();
        assert!(allowed.contains("sentry-trace, traceparent"), "{allowed}");
        assert!(!allowed.contains("secret"), "{allowed}");
    }
}

#[tokio::test]
async fn under_a_sub_path_every_contract_and_cookie_keeps_the_prefix() {
    let options = Options { public_url: "https://example.com/auth", ..Options::default() };
    let app = World::with(options).await.app("Acme", json!({ "compatibility": "zou" })).await;
    let visitor = app.world.anonymous();
    assert_eq!(visitor.get("/openapi.json").await.body["servers"][0]["url"], "/auth");
    let servers = visitor.get("/apps/acme/api/openapi.json").await.body["servers"].clone();
    assert!(column(&servers, "url").iter().all(|url| text(url).starts_with("/auth/")), "{servers}");

    let login = json!({ "email": app.user().await.email, "password": PASSWORD });
    let reply =
        app.zou().with("user-agent", "Mozilla/5.0 Firefox/140.0").post("/auth/login", login).await;
    let paths: Vec<_> = reply.cookies().iter().map(|one| one.path().unwrap().to_owned()).collect();
    assert!(!paths.is_empty() && paths.iter().all(|path| path.starts_with("/auth/apps/acme/api")));
    let direct = visitor.with("accept", "text/html").get("/auth/dashboard/login").await;
    assert!(direct.text.starts_with("Open https://example.com/auth/dashboard"), "{}", direct.text);
    let missing = visitor.get("/dashboard/no/such/page").await.text;
    assert!(missing.contains("\"/auth/dashboard") && !missing.contains("\"/dashboard"));
}

#[tokio::test]
async fn a_dashboard_opened_over_http_names_the_address_to_open() {
    let world = World::new().await;
    world.operator("owner@example.com").await;
    let fields = [("email", "owner@example.com"), ("password", PASSWORD)];
    let browser = world.anonymous().with("sec-fetch-site", "same-origin");
    let reply =
        browser.with("origin", "http://10.0.0.5:8080").form("/dashboard/login", &fields).await;
    reply.expect(403);
    assert!(reply.text.contains("auth.example.com/dashboard"), "{}", reply.text);
    browser.with("origin", world::PUBLIC_URL).form("/dashboard/login", &fields).await.expect(303);
}

#[tokio::test]
async fn head_signs_nobody_out() {
    let app = App::with(json!({ "compatibility": "zou" })).await;
    let login = json!({ "email": app.user().await.email, "password": PASSWORD });
    let token = text(&app.zou().post("/auth/login", login).await.body["access_token"]);
    let checker = app.world.anonymous().bearing(&token);
    checker.send("HEAD", "/apps/acme/api/auth/logout", None).await.expect(405);
    app.zou().bearing(&token).get("/auth/authenticated").await.expect(200);
}

#[tokio::test]
async fn a_compressed_body_is_refused_by_name() {
    let app = App::new().await;
    let reply = app.with("content-encoding", "gzip").login("user@example.com", PASSWORD).await;
    assert!(reply.status == 400 && reply.text.contains("Content-Encoding"), "{}", reply.text);
}
