//! Acting as a user.

use std::collections::BTreeSet;

use crate::support::{
    contract::{NATIVE, ZOU},
    *,
};

fn settings(more: Value) -> Value {
    merged(json!({ "impersonation_enabled": true }), more)
}

async fn begin(client: &Client, user: &Account) -> Reply {
    client
        .post(&format!("/v1/users/{}/impersonate", user.id), json!({ "reason": "Ticket 7" }))
        .await
}

async fn acting_as(client: &Client, user: &Account) -> Account {
    Account {
        access_token: text(&begin(client, user).await.ok()["tokens"]["access_token"]),
        ..user.clone()
    }
}

#[tokio::test]
async fn it_needs_its_setting_a_reason_and_a_user_who_is_enabled() {
    let app = App::new().await;
    let user = app.user().await;
    begin(&app, &user).await.is_forbidden("impersonation_off");
    app.reconfigure(settings(json!({}))).await;
    app.post(&format!("/v1/users/{}/impersonate", user.id), json!({ "reason": " " }))
        .await
        .refuses_field("reason");
    let acting = acting_as(&app, &user).await;
    app.reconfigure(json!({})).await;
    app.me(&acting).await.fails(401, "invalid_token");
    app.reconfigure(settings(json!({}))).await;
    app.update_user(&user, json!({ "status": "disabled" })).await.ok();
    begin(&app, &user).await.fails(403, "user_disabled");
}

#[tokio::test]
async fn the_token_names_who_acts_is_audited_and_lasts_a_quarter_hour() {
    let app = App::with(settings(json!({ "mfa_policy": "required", "hosted_pages_enabled": true, "new_device_mail_enabled": true }))).await;
    let user = app.totp_user().await;
    let owner = app.through(&app.world.operator("owner@example.com").await);
    app.pass(TimeDelta::minutes(1));
    let acting = acting_as(&owner, &user).await;
    let claims = independent::claims(&acting.access_token);
    let act = json!({ "sub": "operator:owner@example.com" });
    assert_eq!(
        json!([claims["sub"], claims["aud"], claims["act"], claims["amr"]]),
        json!([user.id, app.id, act, ["impersonation"]])
    );
    assert_eq!(claims["exp"].as_i64().unwrap() - claims["iat"].as_i64().unwrap(), 900);
    assert_eq!(
        app.post("/v1/auth/sessions/introspect", json!({ "token": acting.access_token }))
            .await
            .ok()["act"],
        act
    );
    assert_eq!(app.me(&acting).await.ok()["user"]["last_login_at"], "2026-01-15T10:00:00.000Z");
    let event = app.last_event("user.impersonated").await;
    assert_eq!(
        [&event["actor"], &event["details"]["reason"]],
        ["operator:owner@example.com", "Ticket 7"]
    );

    let activity = app.sign_in_with_totp(&user).await.follow("Devices and activity").await;
    assert!(!activity.says("An administrator used your account").text().contains("owner@"));
    app.pass(TimeDelta::minutes(15));
    app.me(&acting).await.fails(401, "token_expired");
}

#[tokio::test]
async fn on_every_route_that_takes_a_token_it_can_only_read() {
    let app = App::with(settings(merged(
        authenticator::passkey_settings(),
        json!({ "compatibility": "zou", "organization_creation": "api" }),
    )))
    .await;
    let user = app.user().await;
    let acting = acting_as(&app, &user).await;
    let mut reached = BTreeSet::new();
    for operation in
        NATIVE.operations().filter(|one| one.spec["security"].to_string().contains("AccessToken"))
    {
        let mut body = NATIVE.example_body(&operation);
        if operation.id() == "registerPasskey" {
            let options = app.mfa("passkeys/registration-options", json!({ "user_id": user.id }));
            body["challenge_id"] = options.await.ok()["challenge_id"].clone();
        }
        if let Some(id) = body.get_mut("user_id") {
            *id = json!(user.id);
        }
        let reply = app
            .bearing(&acting.access_token)
            .json(&operation.method, &operation.path_with(&user.id), body)
            .await;
        if !reply.text.contains("by_impersonator") {
            reached.insert(operation.id().to_owned());
        }
    }
    let reading = [
        "getMe",
        "listOwnIdentities",
        "listOwnOrganizations",
        "listOwnSessions",
        "listReceivedInvitations",
    ];
    assert_eq!(reached, reading.map(str::to_owned).into());

    let mut with_factors = app.register("other@example.com").await;
    app.add_totp(&mut with_factors).await;
    app.add_email_codes(&with_factors).await;
    app.add_passkey(&with_factors).await;
    let acting_with_factors = acting_as(&app, &with_factors).await;
    let body = json!({ "old_password": PASSWORD, "password": PASSWORD, "password_2": PASSWORD, "totp": "123456", "email_otp": "123456", "registration_response": {}, "device_name": "Laptop" });
    for operation in ZOU
        .operations()
        .filter(|one| one.spec["security"][0].get("AccessToken").is_some() && one.method != "GET")
    {
        // Zou's routes first say whether the user has the factor.
        let mut is_named = false;
        for token in [&acting.access_token, &acting_with_factors.access_token] {
            let reply = app
                .zou()
                .bearing(token)
                .json(&operation.method, operation.path, body.clone())
                .await;
            assert!(reply.status >= 400, "{}: {}", operation.path, reply.text);
            is_named |= reply.text.contains("impersonation");
        }
        assert!(is_named, "{} {}", operation.method, operation.path);
    }
}

#[tokio::test]
async fn it_can_be_in_one_of_the_users_organizations_and_ends_with_its_session() {
    let app = App::with(settings(json!({}))).await;
    let user = app.user().await;
    let make = async |body| app.post("/v1/organizations", body).await.created()["id"].clone();
    let (own, other) = (
        make(json!({ "name": "Initech", "owner_id": user.id })).await,
        make(json!({ "name": "Globex" })).await,
    );
    let path = format!("/v1/users/{}/impersonate", user.id);
    app.post(&path, json!({ "reason": "Ticket", "organization_id": other }))
        .await
        .fails(404, "not_found");
    let begun = app.post(&path, json!({ "reason": "Ticket", "organization_id": own })).await.ok();
    let acting = Account { access_token: text(&begun["tokens"]["access_token"]), ..user.clone() };
    assert_eq!(independent::claims(&acting.access_token)["org_id"], own);
    app.delete(&format!("/v1/users/{}/sessions/{}", user.id, text(&begun["session_id"])))
        .await
        .ok();
    assert!(!app.is_active(&acting).await && app.is_active(&user).await);
}
