//! Browsers may call the routes that need no secret, from the application's origins.

use crate::support::{contract::NATIVE, *};

const ORIGIN: &str = "https://app.example.com";
const ALLOW_ORIGIN: &str = "access-control-allow-origin";

#[tokio::test]
async fn a_preflight_passes_only_for_listed_origins_and_routes_without_the_secret() {
    let app = App::with(json!({ "allowed_origins": ["HTTPS://App.Example.com:443/"] })).await;
    for operation in NATIVE.operations().filter(|operation| operation.needs("ApplicationKey")) {
        let preflight = async |origin| {
            let browser = app
                .world
                .anonymous()
                .with("origin", origin)
                .with("access-control-request-method", &operation.method);
            browser
                .send("OPTIONS", &operation.path_with("019bc118-4d00-7a3e-9c41-5d2f8e6b7a10"), None)
                .await
        };
        let reply = preflight(ORIGIN).await;
        let methods = reply.header("access-control-allow-methods").unwrap_or_default();
        let passes =
            reply.header(ALLOW_ORIGIN) == Some(ORIGIN) && methods.contains(&operation.method);
        let is_for_backends = operation.spec["security"][0].get("ApplicationSecret").is_some();
        assert_eq!(passes, !is_for_backends, "{}", operation.id());
        assert_eq!(reply.header(ALLOW_ORIGIN).is_some(), !is_for_backends, "{}", operation.id());
        assert!(
            !reply.header("access-control-allow-headers").unwrap_or_default().contains("Secret")
        );
        assert_eq!(
            preflight("https://app.example.com.evil.example").await.header(ALLOW_ORIGIN),
            None
        );
    }
}

#[tokio::test]
async fn a_reply_is_readable_only_from_its_own_applications_origins() {
    let app = App::with(json!({ "allowed_origins": [ORIGIN] })).await;
    app.world.app("Other", json!({ "allowed_origins": ["https://other.example.com"] })).await;
    let user = app.user().await;
    let page = app.with("origin", ORIGIN);

    let reply = page.me(&user).await;
    assert_eq!((reply.header(ALLOW_ORIGIN), reply.header("vary")), (Some(ORIGIN), Some("Origin")));
    assert_eq!(
        page.signed_in("expired").get("/v1/auth/users/me").await.header(ALLOW_ORIGIN),
        Some(ORIGIN)
    );
    assert_eq!(
        app.with("origin", "https://other.example.com").me(&user).await.header(ALLOW_ORIGIN),
        None
    );
    assert_eq!(page.login(&user.email, PASSWORD).await.header(ALLOW_ORIGIN), None);
    assert_eq!(page.get("/apps/acme/.well-known/jwks.json").await.header(ALLOW_ORIGIN), Some("*"));
}
