//! No route reaches across applications. The contract lists the routes, so a new one is covered.

use crate::support::{
    authenticator::{Authenticator, passkey_settings},
    contract::NATIVE,
    *,
};

fn settings() -> Value {
    let mut settings = passkey_settings();
    settings["magic_link_enabled"] = json!(true);
    settings["impersonation_enabled"] = json!(true);
    settings
}

#[tokio::test]
async fn the_same_address_in_two_applications_is_two_users() {
    let world = World::new().await;
    let (first, second) = (world.app("Acme", json!({})).await, world.app("Acme", json!({})).await);
    assert_eq!(first.slug, "acme");
    assert!(second.slug.starts_with("acme-"));

    let user = first.totp_user().await;
    second.login(&user.email, PASSWORD).await.fails(401, "invalid_credentials");
    let twin = second.user().await;
    assert_ne!(twin.id, user.id);
    for _ in 0..6 {
        first.login(&user.email, "wrong").await;
    }
    first.login(&user.email, PASSWORD).await.fails(429, "rate_limit_exceeded");
    second.second_session(&twin).await;

    let jwks =
        second.get(&format!("/apps/{}/.well-known/jwks.json", second.slug)).await.expect(200);
    assert!(independent::verify_jwt(&twin.access_token, &jwks).is_some());
    assert!(independent::verify_jwt(&user.access_token, &jwks).is_none());
}

#[tokio::test]
async fn every_route_demands_its_credentials() {
    let app = App::new().await;
    let other = app.world.app("Other", json!({})).await;
    let (user, foreigner) = (app.user().await, other.user().await);
    let full = app.bearing(&user.access_token);
    for operation in NATIVE.operations().filter(|operation| operation.needs("ApplicationKey")) {
        let mut cases = vec![
            (full.without("x-application-key"), "unauthorized"),
            (full.with("x-application-key", "za_pub_unknown"), "unauthorized"),
            (
                full.with("x-application-secret", other.header("x-application-secret")),
                "unauthorized",
            ),
        ];
        if operation.needs("AccessToken") {
            cases.push((app.client.clone(), "invalid_token"));
            cases.push((app.bearing(&foreigner.access_token), "invalid_token"));
        }
        if operation.spec["security"][0].get("ApplicationSecret").is_some() {
            cases.push((full.without("x-application-secret"), "unauthorized"));
        }
        for (client, code) in cases {
            let reply = client
                .json(
                    &operation.method,
                    &operation.path_with(&user.id),
                    NATIVE.example_body(&operation),
                )
                .await;
            assert_eq!((reply.status, reply.code()), (401, code), "{}", operation.id());
        }
    }
}

#[tokio::test]
async fn another_applications_user_is_an_unknown_user_on_every_route() {
    let app = App::with(settings()).await;
    let other = app.world.app("Other", settings()).await;
    let user = app.totp_user().await;
    let company = other.company("globex").await;
    let mut tried = 0;
    for operation in NATIVE.operations().filter(|operation| {
        operation.spec["responses"]["404"].to_string().contains("user_not_found")
    }) {
        let call = async |id: &str| {
            let mut body = NATIVE.example_body(&operation);
            if operation.path.starts_with("/v1/auth") && body.is_object() {
                body["user_id"] = json!(id);
                body["totp_code"] = json!(app.next_code(&user));
            }
            let mut path = operation.path_with(id);
            if operation.path == "/v1/organizations" {
                body["owner_id"] = json!(id);
            } else if operation.path.starts_with("/v1/organizations/") {
                body["user_id"] = json!(id);
                path = operation.path_with(&company.id);
            }
            other.json(&operation.method, &path, body).await
        };
        let reply = call(&user.id).await;
        assert_eq!(reply.code(), "user_not_found", "{}", operation.id());
        assert_eq!(reply.gist(), call("019bc118-4d00-7a3e-9c41-5d2f8e6b7a10").await.gist());
        tried += 1;
    }
    assert!(tried >= 22, "only {tried} routes take a user's id");
    assert_eq!(app.mfa_status(&user).await["methods"], json!(["totp"]));
}

#[tokio::test]
async fn another_applications_tokens_challenges_and_ids_are_refused() {
    let app = App::with(settings()).await;
    let other = app.world.app("Other", settings()).await;
    let (user, twin) = (app.totp_user().await, other.totp_user().await);
    let verification = app.verification_token(&user).await;
    let mut key = app.add_passkey(&user).await;
    let device = app.remember_device(&user).await;
    let (challenge, reset, link) = (
        app.challenge(&user).await,
        app.reset_token(&user.email).await,
        app.magic_token(&user.email).await,
    );
    let assertion = app.passkey_answer(json!({}), &mut key).await;
    let ceremony =
        app.mfa("passkeys/registration-options", json!({ "user_id": user.id })).await.ok();
    let attestation = json!({ "challenge_id": ceremony["challenge_id"], "response": Authenticator::new().create(&ceremony["options"]) });

    let posts = [
        ("refresh", json!({ "refresh_token": user.refresh_token }), "invalid_token"),
        ("sessions/revoke", json!({ "refresh_token": user.refresh_token }), "invalid_token"),
        ("reset-password", json!({ "token": reset, "new_password": PASSWORD }), "invalid_token"),
        ("verify-email/confirm", json!({ "token": verification }), "invalid_token"),
        ("magic-link/verify", json!({ "token": link }), "invalid_token"),
        (
            "mfa/verify",
            json!({ "challenge_token": challenge, "totp_code": app.next_code(&user) }),
            "invalid_challenge",
        ),
        (
            "mfa/verify-backup",
            json!({ "challenge_token": challenge, "backup_code": user.backup_codes[0] }),
            "invalid_challenge",
        ),
        ("mfa/email/send", json!({ "challenge_token": challenge }), "invalid_challenge"),
        (
            "mfa/email/verify",
            json!({ "challenge_token": challenge, "code": "123456" }),
            "invalid_challenge",
        ),
        (
            "mfa/passkeys/authentication-options",
            json!({ "challenge_token": challenge }),
            "invalid_challenge",
        ),
        ("mfa/passkeys/verify", assertion.clone(), "invalid_challenge"),
        ("mfa/passkeys/register", attestation, "invalid_challenge"),
    ];
    for (route, body, code) in posts {
        other.post(&format!("/v1/auth/{route}"), body).await.fails(401, code);
    }
    assert_eq!(
        other
            .post("/v1/auth/sessions/introspect", json!({ "token": user.access_token }))
            .await
            .ok()["active"],
        false
    );
    assert_eq!(
        other.post("/v1/auth/validate-reset-token", json!({ "token": reset })).await.ok()["valid"],
        false
    );
    assert!(!other.skips_mfa(&twin, PASSWORD, &device).await);
    other.passkey_sign_in(json!({}), &mut key).await.fails(401, "invalid_code");
    other
        .bearing(&user.access_token)
        .mfa("enroll", json!({ "user_id": twin.id }))
        .await
        .fails(401, "invalid_token");

    let first_id = async |list: &str| {
        text(&app.get(&format!("/v1/auth/mfa/{list}?user_id={}", user.id)).await.ok()[0]["id"])
    };
    let (passkey, device_id) = (first_id("passkeys").await, first_id("devices").await);
    let session = text(&independent::claims(&user.access_token)["sid"]);
    other
        .patch(&format!("/v1/auth/mfa/passkeys/{passkey}"), json!({ "name": "x" }))
        .await
        .fails(404, "not_found");
    other.delete(&format!("/v1/auth/mfa/passkeys/{passkey}")).await.fails(404, "not_found");
    other.delete(&format!("/v1/auth/mfa/devices/{device_id}")).await.fails(404, "not_found");
    other
        .delete(&format!("/v1/users/{}/sessions/{session}", twin.id))
        .await
        .fails(404, "not_found");
    other
        .signed_in(&twin.access_token)
        .delete(&format!("/v1/auth/sessions/{session}"))
        .await
        .fails(404, "not_found");

    app.refresh(&user).await.ok();
    app.verify(&challenge, &app.code(&user)).await.ok();
    app.mfa("passkeys/verify", assertion).await.ok();
}
