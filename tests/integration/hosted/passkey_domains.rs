//! A passkey is bound to the host that the pages had when it was made.

use super::EMAIL;
use crate::{
    support::{authenticator::Authenticator, *},
    transfer::Mover,
};

const DOMAIN: &str = "login.acme.example";

/// For a user who has no factor yet.
async fn add_passkey(app: &App) -> Authenticator {
    let mut key = Authenticator::new();
    let adding = app.sign_in(EMAIL).await.open("account/passkey").await;
    adding.use_passkey("Add a passkey", &mut key).await.says("backup codes");
    key
}

#[tokio::test]
async fn no_setting_takes_away_the_host_of_someones_only_factor() {
    let app = App::hosted(json!({})).await;
    let owner = app.world.operator("owner@example.com").await;
    let mut user = app.user().await;
    add_passkey(&app).await;

    let changes = [
        ("custom_domain", json!(DOMAIN)),
        ("hosted_pages_enabled", json!(false)),
        ("webauthn_rp_id", json!("example.com")),
    ];
    for (setting, value) in changes {
        let message =
            app.change_settings(&owner, json!({ setting: value })).await.refuses_field(setting);
        assert!(message.contains("1 of the users"), "{message}");
    }
    app.change_settings(&owner, json!({ "webauthn_rp_id": "auth.example.com" })).await.ok();
    app.change_settings(&owner, json!({ "webauthn_rp_id": null })).await.ok();
    app.add_totp(&mut user).await;
    app.change_settings(&owner, json!({ "custom_domain": DOMAIN })).await.ok();
}

#[tokio::test]
async fn a_named_rp_id_does_not_hide_a_move() {
    let cases = [
        (json!({ "webauthn_rp_id": "auth.example.com" }), "custom_domain", json!(DOMAIN)),
        (json!({ "webauthn_rp_id": "example.com" }), "webauthn_rp_id", json!(null)),
    ];
    for (settings, setting, value) in cases {
        let origins = json!({ "webauthn_origins": ["https://auth.example.com"] });
        let app = App::hosted(settings).await;
        let owner = app.world.operator("owner@example.com").await;
        app.change_settings(&owner, origins).await.ok();
        app.user().await;
        add_passkey(&app).await;
        app.change_settings(&owner, json!({ setting: value })).await.refuses_field(setting);
    }
}

#[tokio::test]
async fn a_passkey_that_was_left_behind_counts_for_nothing() {
    let app = App::hosted(json!({})).await;
    let owner = app.world.operator("owner@example.com").await;
    let mut user = app.user().await;
    add_passkey(&app).await;
    app.add_totp(&mut user).await;

    // While only passkeys are offered, whoever has one is asked for nothing else.
    let only_passkeys = json!({ "mfa_methods": ["passkey"] });
    app.change_settings(&owner, only_passkeys.clone()).await.ok();
    let moving = json!({ "custom_domain": DOMAIN });
    app.change_settings(&owner, moving).await.refuses_field("custom_domain");
    let moving = json!({ "custom_domain": DOMAIN, "mfa_methods": ["passkey", "totp"] });
    app.change_settings(&owner, moving).await.ok();
    app.change_settings(&owner, only_passkeys).await.refuses_field("mfa_methods");

    let security = app.sign_in_with_totp(&user).await.follow("Security").await;
    security.says("Made for auth.example.com, so it does not work here.");
    let removing = security.open("/account/remove/totp").await;
    removing.says("This is your last second factor");
    removing.press("Remove", &[]).await.says("You could not sign in again");
}

#[tokio::test]
async fn a_restored_application_can_be_given_its_domain_again() {
    let source = Mover::of(App::hosted(json!({ "custom_domain": DOMAIN })).await).await;
    source.app.user().await;
    let mut key = add_passkey(&source.app).await;
    let export = source.export().await;
    source.admin.delete(&source.app.path()).await.ok();

    let target = source.sibling().await;
    let notes = target.import(&export).await.ok()["notes"].to_string();
    assert!(notes.contains(&format!("made for {DOMAIN} work once")), "{notes}");
    target.app.change_settings(&target.admin, json!({ "custom_domain": DOMAIN })).await.ok();
    target.app.open("sign-in").await.use_passkey("Use a passkey", &mut key).await.says(EMAIL);
}

#[tokio::test]
async fn an_imported_passkey_waits_for_its_rp_id_and_shows_it_once_used() {
    let source = Mover::of(App::hosted(json!({ "webauthn_rp_id": "example.com" })).await).await;
    let user = source.app.user().await;
    let mut key = add_passkey(&source.app).await;
    let export = source.export().await.replace(r#""rp_id":"example.com""#, r#""rp_id":null"#);
    let export = export.replace(r#""webauthn_rp_id":"example.com""#, r#""webauthn_rp_id":null"#);

    let target = source.sibling().await;
    let Mover { app, admin } = &target;
    let notes = target.import(&export).await.ok()["notes"].to_string();
    assert!(notes.contains("once webauthn_rp_id is the same as before"), "{notes}");
    app.change_settings(admin, json!({ "webauthn_rp_id": "example.com" })).await.ok();
    app.open("sign-in").await.use_passkey("Use a passkey", &mut key).await.says(EMAIL);
    let listed = app.get(&format!("/v1/auth/mfa/passkeys?user_id={}", user.id)).await.ok();
    assert!(listed.to_string().contains(r#""rp_id":"example.com""#), "{listed}");
}

#[tokio::test]
async fn a_domain_below_the_servers_cannot_replace_a_neighbours_passkey() {
    let settings =
        json!({ "custom_domain": "login.auth.example.com", "webauthn_rp_id": "auth.example.com" });
    let app = App::hosted(settings).await;
    let user = app.user().await;
    let adding = app.sign_in(EMAIL).await.open("account/passkey").await;
    let options = adding.ask("Add a passkey", "passkey_options").await;
    let handle = data_encoding::BASE64URL_NOPAD.encode(user.id.as_bytes());
    assert_ne!(text(&options["options"]["user"]["id"]), handle);
    assert_eq!(options["options"]["user"]["name"], format!("{EMAIL} (Acme)"));
}

#[tokio::test]
async fn an_enrollment_with_nothing_to_choose_says_so() {
    let app = App::hosted(json!({
        "mfa_policy": "required",
        "mfa_methods": ["passkey"],
        "webauthn_rp_id": "acme.example",
        "webauthn_origins": ["https://acme.example"],
    }))
    .await;
    app.create_user(json!({ "email": EMAIL, "password": PASSWORD })).await;
    app.sign_in(EMAIL).await.says("none can be added on this page");
}

#[tokio::test]
async fn an_application_with_nothing_but_passkeys_cannot_move_them_either() {
    let app = App::hosted(json!({})).await;
    let owner = app.world.operator("owner@example.com").await;
    app.user().await;
    add_passkey(&app).await;
    app.change_settings(&owner, json!({ "password_login_enabled": false })).await.ok();
    let moving = json!({ "custom_domain": DOMAIN });
    app.change_settings(&owner, moving).await.refuses_field("custom_domain");
}
