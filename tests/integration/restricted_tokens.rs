//! Every route of every front end, with each kind of token that is less than a full session.
//!
//! Each list names what a token still reaches, so a new route is taken to be closed to it.

use std::collections::BTreeSet;

use crate::support::{
    authenticator::passkey_settings,
    contract::{Contract, NATIVE, Operation, ZIPLINE, ZOU},
    *,
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// MFA is required, and the user has no factor.
    SetupOnly,
    /// The same session, after the user enrolled elsewhere.
    Overtaken,
    /// It began before the user's factor, and then MFA became required.
    OneFactor,
    /// It began before the user's factor, and MFA is optional.
    BeforeFactor,
    /// It began before `require_verified_email`.
    Unverified,
    /// Zipline's, made in a session that had passed TOTP.
    ApiToken,
}
use Kind::{ApiToken, BeforeFactor, OneFactor, Overtaken, SetupOnly, Unverified};

struct Scene {
    app: App,
    user: Account,
    client: Client,
}

async fn scene(world: &std::sync::Arc<World>, api: &str, kind: Kind) -> Scene {
    let mut own = json!({ "compatibility": api });
    if api == "none" {
        own =
            json!({ "mfa_methods": ["totp", "email", "passkey", "sms"], "sms_countries": ["DE"] });
    }
    let settings = |more| merged(merged(passkey_settings(), own.clone()), more);
    let required = json!({ "mfa_policy": "required" });
    let at_first = if matches!(kind, SetupOnly | Overtaken) { required.clone() } else { json!({}) };
    let app = world.app("Acme", settings(at_first)).await;
    let mut user = app.user().await;
    let mut code = None;
    if kind == ApiToken {
        app.add_totp(&mut user).await;
        code = Some(app.next_code(&user));
    }
    let credentials =
        json!({ "email": user.email, "username": user.email, "password": PASSWORD, "code": code });
    let mut client = match api {
        "zou" => app.zou().bearing(&text(
            &app.zou().post("/auth/login", credentials).await.expect(200)["access_token"],
        )),
        "zipline" => {
            app.zipline().with_cookies(&app.zipline().post("/auth/login", credentials).await)
        }
        _ => app.bearing(&user.access_token),
    };
    if matches!(kind, Overtaken | OneFactor | BeforeFactor) {
        app.add_totp(&mut user).await;
    }
    match kind {
        OneFactor => app.reconfigure(settings(required)).await,
        Unverified => app.reconfigure(settings(json!({ "require_verified_email": true }))).await,
        ApiToken => {
            let token = text(&client.get("/user/token").await.expect(200)["token"]);
            client = app.zipline().with("authorization", &token);
        }
        SetupOnly | Overtaken | BeforeFactor => {}
    }
    Scene { app, user, client }
}

/// Calls each route in a scene of its own, and returns those that `is_refusal` does not match.
async fn reached(
    contract: &Contract,
    api: &str,
    kind: Kind,
    takes_token: impl Fn(&Operation) -> bool,
    body: impl Fn(&Operation, &Scene) -> Value,
    is_refusal: impl Fn(&Reply) -> bool,
) -> BTreeSet<String> {
    let world = World::new().await;
    let mut reached = BTreeSet::new();
    let operations: Vec<_> = contract.operations().filter(takes_token).collect();
    assert!(operations.len() >= 13);
    for operation in operations {
        let scene = scene(&world, api, kind).await;
        let path = operation.path_with(&scene.user.id);
        let reply = scene.client.json(&operation.method, &path, body(&operation, &scene)).await;
        if !is_refusal(&reply) {
            reached.insert(format!("{} {}", operation.method, operation.path));
        }
    }
    reached
}

fn routes(lists: &[&[&str]]) -> BTreeSet<String> {
    lists.concat().into_iter().map(str::to_owned).collect()
}

#[tokio::test]
async fn the_native_api() {
    let enrolling = &[
        "POST /v1/auth/mfa/enroll",
        "POST /v1/auth/mfa/verify-enrollment",
        "POST /v1/auth/mfa/email/enroll",
        "POST /v1/auth/mfa/email/verify-enrollment",
        "POST /v1/auth/mfa/sms/enroll",
        "POST /v1/auth/mfa/sms/verify-enrollment",
        "POST /v1/auth/mfa/passkeys/registration-options",
    ];
    let step_up = &["POST /v1/auth/mfa/step-up"];
    let verifying = &["POST /v1/auth/verify-email/send", "POST /v1/auth/verify-email/resend"];
    let harmless = &[
        "GET /v1/auth/users/me",
        "PATCH /v1/auth/users/me",
        "POST /v1/auth/users/me/convert",
        "GET /v1/auth/users/me/identities",
        "GET /v1/auth/organizations",
        "GET /v1/auth/organizations/invitations",
        "GET /v1/auth/sessions",
        "DELETE /v1/auth/sessions",
        "DELETE /v1/auth/sessions/{id}",
    ];
    // With the secret, the backend is trusted to enroll; the token gains nothing by it.
    let cases = [
        (SetupOnly, routes(&[enrolling])),
        (Overtaken, routes(&[])),
        (OneFactor, routes(&[enrolling, step_up])),
        (BeforeFactor, routes(&[enrolling, step_up, verifying, harmless])),
        (Unverified, routes(&[verifying])),
    ];
    let takes_token =
        |operation: &Operation| operation.spec["security"].to_string().contains("AccessToken");
    let body = |operation: &Operation, scene: &Scene| {
        let mut body = NATIVE.example_body(operation);
        if let Some(id) = body.get_mut("user_id") {
            *id = json!(scene.user.id);
        }
        body
    };
    // A ceremony that was never started is refused before its user is known.
    let is_refusal = |reply: &Reply| {
        let is_past_the_policy =
            ["no_sms_sender", "not_anonymous"].iter().any(|reason| reply.text.contains(reason));
        (reply.status == 403 && !is_past_the_policy) || reply.code() == "invalid_challenge"
    };
    for (kind, expected) in cases {
        assert_eq!(
            reached(&NATIVE, "none", kind, takes_token, body, is_refusal).await,
            expected,
            "{kind:?}"
        );
    }
}

/// Enough for any route to get as far as its rule, with a right code if the user has TOTP.
fn dialect_body(operation: &Operation, scene: &Scene) -> Value {
    let has_totp = !scene.user.totp_secret.is_empty();
    let code = if has_totp { scene.app.next_code(&scene.user) } else { "123456".into() };
    match (operation.method.as_str(), operation.path) {
        ("GET", _) => Value::Null,
        (_, "/user") => json!({ "password": PASSWORD, "currentPassword": PASSWORD }),
        (_, "/auth/change-password") => {
            json!({ "old_password": PASSWORD, "password": PASSWORD, "password_2": PASSWORD })
        }
        _ => json!({
            "totp": code, "code": code, "email_otp": code, "secret": "A", "all": true, "id": "1",
            "name": "Key", "device_name": "Key", "response": {}, "registration_response": {},
        }),
    }
}

#[tokio::test]
async fn zous_api() {
    let own = &["GET /auth/authenticated", "GET /auth/logout"];
    let enrolling = &[
        "PUT /auth/totp",
        "POST /auth/totp",
        "PUT /auth/email-otp",
        "POST /auth/email-otp",
        "PUT /auth/fido",
        "POST /auth/fido",
    ];
    let with_a_proof = &[
        "DELETE /auth/totp",
        "DELETE /auth/email-otp",
        "DELETE /auth/fido",
        "PUT /auth/recovery-codes",
    ];
    let cases = [
        (SetupOnly, routes(&[own, enrolling])),
        (Overtaken, routes(&[own])),
        (OneFactor, routes(&[own])),
        (BeforeFactor, routes(&[own, with_a_proof])),
        (Unverified, routes(&[own])),
    ];
    let takes_token =
        |operation: &Operation| operation.spec["security"][0].get("AccessToken").is_some();
    let is_refusal =
        |reply: &Reply| reply.status == 403 || reply.text.contains("sign in again with it");
    for (kind, expected) in cases {
        assert_eq!(
            reached(&ZOU, "zou", kind, takes_token, dialect_body, is_refusal).await,
            expected,
            "{kind:?}"
        );
    }
}

#[tokio::test]
async fn ziplines_api() {
    let own = &["GET /user", "GET /version", "GET /auth/logout"];
    let totp_status = &["GET /user/mfa/totp"];
    let passkeys = &["GET /user/mfa/passkey"];
    let enrolling =
        &["POST /user/mfa/totp", "GET /user/mfa/passkey/options", "POST /user/mfa/passkey"];
    let sessions = &["GET /user/sessions", "DELETE /user/sessions"];
    let cases = [
        (SetupOnly, routes(&[own, totp_status, passkeys, enrolling])),
        (Overtaken, routes(&[own, totp_status])),
        (OneFactor, routes(&[own, totp_status])),
        (BeforeFactor, routes(&[own, totp_status, passkeys, sessions, &["DELETE /user/mfa/totp"]])),
        (Unverified, routes(&[own, passkeys])),
        (
            ApiToken,
            routes(&[
                own,
                totp_status,
                passkeys,
                sessions,
                &["GET /user/token", "PATCH /user/token"],
            ]),
        ),
    ];
    let takes_token = |operation: &Operation| operation.spec["security"] != json!([]);
    for (kind, expected) in cases {
        let reached = reached(&ZIPLINE, "zipline", kind, takes_token, dialect_body, |reply| {
            reply.status == 403
        });
        assert_eq!(reached.await, expected, "{kind:?}");
    }
}

#[tokio::test]
async fn what_a_restricted_session_reads_of_itself_holds_no_sessions_keys_or_secrets() {
    let Scene { app, user, client } = scene(&World::new().await, "zipline", Overtaken).await;
    app.add_passkey(&user).await;
    app.reconfigure(json!({ "compatibility": "zipline", "compat_reveal": true })).await;
    let shown = client.get("/user").await.expect(200)["user"].clone();
    assert_eq!([&shown["sessions"], &shown["passkeys"]], [&json!([]), &json!([])]);
    assert_eq!(client.get("/user/mfa/totp").await.expect(200), json!({ "enabled": true }));
}

#[tokio::test]
async fn the_management_api_and_the_dashboard() {
    let app = App::new().await;
    let token = app.world.operator("owner@example.com").await;
    let dashboard = app.world.dashboard("owner@example.com").await;
    let strict = app
        .world
        .another_node(world::Options { require_operator_mfa: true, ..Default::default() })
        .await;

    let client = app.through(&token.at(&strict.url));
    let operations = NATIVE
        .operations()
        .filter(|operation| operation.spec["security"].to_string().contains("OperatorToken"));
    let mut tried = 0;
    for operation in operations {
        let reply = client
            .json(&operation.method, &operation.path_with(&app.id), NATIVE.example_body(&operation))
            .await;
        assert_eq!(reply.code(), "mfa_setup_required", "{}", operation.id());
        tried += 1;
    }
    assert!(tried >= 45);

    let dashboard =
        operators::Dashboard { browser: dashboard.browser.at(&strict.url), ..dashboard };
    let mut reached = BTreeSet::new();
    for pattern in keyward::dashboard::page_paths() {
        let path = pattern.replace(":slug", "acme").replace(":id", &app.id);
        let is_turned_away = |reply: Reply| {
            reply.header("location").is_some_and(|to| to.starts_with("/dashboard/account/enroll"))
        };
        let mut is_closed = is_turned_away(dashboard.browser.get(&path).await);
        is_closed =
            is_closed && is_turned_away(dashboard.submit(&path, &[("action", "export")]).await);
        reached.extend((!is_closed).then(|| pattern.trim_start_matches("/dashboard").to_owned()));
    }
    assert_eq!(reached, BTreeSet::new());

    let detours = ["/account/confirm", "/account/enroll"];
    let for_enrolling = ["/account/authenticator", "/account/passkey", "/account/passkey-offer"];
    let own_pages = keyward::hosted::Page::account_paths()
        .map(|path| path.replace("/account/security", "/security"));
    for path in
        own_pages.filter(|path| !detours.iter().chain(&for_enrolling).any(|open| open == path))
    {
        let fields = [("current_password", PASSWORD), ("new_password", flows::NEW_PASSWORD)];
        let reply = dashboard.submit(&format!("/dashboard{path}"), &fields).await;
        let location = reply.header("location").unwrap_or_default();
        assert!(reply.status == 404 || location.starts_with("/dashboard/account/enroll"), "{path}");
    }
    let step_up = dashboard.submit("/dashboard/account/confirm", &[("password", PASSWORD)]).await;
    assert!(step_up.cookies().is_empty() && step_up.text.contains("sign in again"));
}
