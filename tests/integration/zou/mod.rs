//! Zou's API: every status that its routes document.

mod accounts;
mod factors;
mod tokens;

use crate::support::{authenticator::passkey_settings, *};

const CHROME: &str =
    "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Chrome/140.0 Safari/537.36";

async fn zou_app(more: Value) -> App {
    App::with(merged(merged(passkey_settings(), json!({ "compatibility": "zou" })), more)).await
}

async fn login(zou: &Client, more: Value) -> Reply {
    zou.post(
        "/auth/login",
        merged(json!({ "email": "user@example.com", "password": PASSWORD }), more),
    )
    .await
}

/// An application, its user, and a script that is signed in as that user.
async fn signed_in(settings: Value) -> (App, Account, Client) {
    let app = zou_app(settings).await;
    let user = app.user().await;
    let script =
        app.zou().bearing(&text(&login(&app.zou(), json!({})).await.expect(200)["access_token"]));
    (app, user, script)
}

fn error(message: &str) -> Value {
    json!({ "error": true, "message": message })
}
