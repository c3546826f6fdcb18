//! Operators' own tokens, factors, promotion and invitations.

use std::sync::Arc;

use keyward::auth::operators::accounts;

use crate::support::{
    authenticator::Authenticator,
    browser::Tab,
    process::{keyward, output},
    world::{Options, PUBLIC_URL},
    *,
};

const OWNER: &str = "owner@example.com";
const SECURITY: &str = "/dashboard/security";

async fn strict_world() -> Arc<World> {
    World::with(Options { require_operator_mfa: true, ..Options::default() }).await
}

/// From the first page after the password to the dashboard.
async fn enroll_totp(app: &App, landing: Tab) -> (Tab, Account) {
    let mut operator = Account::default();
    let start = landing.open("/dashboard/account/authenticator").await;
    let scanned = start.press("Show QR code", &[]).await.scan(app, &mut operator).await;
    (scanned.open("/dashboard").await, operator)
}

#[tokio::test]
async fn a_token_ends_with_the_token_that_made_it() {
    let world = World::new().await;
    let first = world.operator(OWNER).await;
    let make = async |maker: &Client| {
        let made = maker.post("/v1/operator/tokens", json!({ "name": "Script" })).await.created();
        (
            world.anonymous().bearing(&text(&made["token"])),
            format!("/v1/operator/tokens/{}", text(&made["id"])),
        )
    };
    let (child, child_path) = make(&first).await;
    let (sibling, _) = make(&first).await;
    let (grandchild, _) = make(&child).await;
    let listed = first.get("/v1/operator/tokens").await.ok();
    assert_eq!(listed.as_array().unwrap().len(), 4);
    world.operator("other@example.com").await.delete(&child_path).await.fails(404, "not_found");

    sibling.delete(&child_path).await.ok();
    let status = async |client: &Client| client.get("/v1/operator").await.status;
    assert_eq!(
        [status(&child).await, status(&grandchild).await, status(&sibling).await],
        [401, 401, 200]
    );
    first.delete(&format!("/v1/operator/tokens/{}", text(&listed[3]["id"]))).await.ok();
    assert_eq!([status(&first).await, status(&sibling).await], [401, 401]);
    assert_eq!(world.database.count("sessions").await, 1);
}

#[tokio::test]
async fn with_required_mfa_an_operator_enrolls_first_and_exports_only_soon_after_a_factor() {
    let app = strict_world().await.app("Acme", json!({})).await;
    let too_early = app.world.operator(OWNER).await;
    app.pass(TimeDelta::seconds(1));
    let left_open = app.world.dashboard(OWNER).await;
    let landing = app.world.sign_in_operator(OWNER).await;
    landing.says("requires a second factor");
    let (dashboard, operator) = enroll_totp(&app, landing).await;
    too_early.get("/v1/operator").await.fails(403, "mfa_setup_required");
    let made =
        accounts::issue_token(&app.world.command_line().await, OWNER, "Backups").await.unwrap();
    let token = app.world.anonymous().bearing(made.token.expose());
    token.post(&format!("{}/export", app.path()), Value::Null).await.expect(200);
    left_open.browser.get("/dashboard").await.expect(303);

    let page = dashboard.open("/dashboard/apps/acme/import").await;
    page.press("Download export", &[]).await.reply.expect(200);
    app.pass(TimeDelta::minutes(10));
    let cookie = format!("keyward_session={}", page.browser.cookie("keyward_session"));
    let confirm = page.press("Download export", &[]).await;
    confirm.is_at("/confirm").enter(&app.wrong_code(&operator)).await.reply.expect(400);
    let page = confirm.enter(&app.code(&operator)).await;
    let exported =
        page.is_at("/apps/acme/import").says("next 10 minutes").press("Download export", &[]).await;
    assert!(exported.reply.text.contains("keyward_export"));
    let earlier = app.world.anonymous().with("cookie", &cookie).get("/dashboard").await;
    assert!(earlier.header("location").unwrap().contains("/login"));

    let removal = page.open(SECURITY).await.follow("Remove").await;
    removal.says("the last one cannot be removed");
    let (_, moved) = enroll_totp(&app, page).await;
    assert_ne!(moved.totp_secret, operator.totp_secret);
}

#[tokio::test]
async fn an_operator_who_is_late_to_enroll_is_asked_to_sign_in_again() {
    let world = strict_world().await;
    world.operator(OWNER).await;
    let choice = world.sign_in_operator(OWNER).await;
    world.clock.advance(TimeDelta::minutes(10));
    let form = choice.reload().await.follow("Sign in again").await;
    form.sign_in(OWNER, PASSWORD).await.says("requires a second factor");
}

#[tokio::test]
async fn an_operator_steps_up_with_a_passkey_to_make_a_token() {
    let app = App::new().await;
    app.world.operator(OWNER).await;
    let mut key = Authenticator::new();
    let security = app.world.sign_in_operator(OWNER).await.open(SECURITY).await;
    security.follow("Add a passkey").await.use_passkey("Add a passkey", &mut key).await;

    app.pass(TimeDelta::minutes(10));
    let confirm = security.open("/dashboard/tokens").await.follow("confirm that it is you").await;
    let tokens = confirm.use_passkey("Use a passkey", &mut key).await;
    let made = tokens.press("Create token", &[("name", "Script")]).await;
    let script = app.world.anonymous().bearing(&made.all("code")[0]);
    script.get("/v1/operator").await.ok();
    made.press("Revoke", &[]).await.says("Revoked");
    script.get("/v1/operator").await.fails(401, "unauthorized");
}

#[tokio::test]
async fn an_invited_operator_becomes_an_owner_and_stops_being_one() {
    let app = App::new().await;
    let owner = app.world.operator(OWNER).await;
    let admin = app.member(&owner, "admin@example.com", "admin").await;
    let is_owner = async || admin.get("/v1/operator").await.ok()["is_owner"] == true;
    let path_of = async |operator: &Client| {
        format!("/v1/operators/{}", text(&operator.get("/v1/operator").await.ok()["id"]))
    };
    admin
        .patch(&path_of(&admin).await, json!({ "is_owner": true }))
        .await
        .is_forbidden("owners_only");
    owner
        .patch(&path_of(&owner).await, json!({ "is_owner": false }))
        .await
        .is_forbidden("own_account");

    output(&mut keyward(&app.world.database, &["operator", "promote", "Admin@example.com"])).await;
    assert!(is_owner().await);
    owner.patch(&path_of(&admin).await, json!({ "is_owner": false })).await.ok();
    assert!(!is_owner().await);
    admin.get(&app.path()).await.ok();

    let id = text(&admin.get("/v1/operator").await.ok()["id"]);
    app.world
        .dashboard(OWNER)
        .await
        .submit("/dashboard/operators", &[("action", "promote"), ("id", &id)])
        .await
        .expect(303);
    assert!(is_owner().await);
    let kinds = column(&owner.get("/v1/instance/events").await.ok(), "type");
    assert!(kinds[0] == "member.added" && kinds.contains(&json!("member.removed")));
}

#[tokio::test]
async fn an_invitation_ends_with_its_membership_its_application_or_its_sender() {
    let world = World::new().await;
    let owner = world.operator(OWNER).await;
    for cause in ["membership", "application", "sender"] {
        let app = world.app(cause, json!({})).await;
        let admin = app.member(&owner, &format!("admin-{cause}@example.com"), "admin").await;
        world.mail().await;
        let members = format!("{}/members", app.path());
        let invitation = json!({ "email": format!("{cause}@example.com"), "role": "viewer" });
        let member = admin.post(&members, invitation.clone()).await.created();
        let token = world.letter("invited").await.token();
        world.anonymous().get(&format!("/dashboard/password?token={token}")).await.expect(200);

        let path = match cause {
            "membership" => format!("{members}/{}", text(&member["id"])),
            "application" => app.path(),
            _ => format!("/v1/operators/{}", text(&admin.get("/v1/operator").await.ok()["id"])),
        };
        owner.delete(&path).await.ok();
        if cause == "membership" {
            admin.post(&members, invitation).await.created();
        }
        world
            .anonymous()
            .form("/dashboard/password", &[("token", &token), ("password", PASSWORD)])
            .await
            .expect(403);
    }
}

#[tokio::test]
async fn a_link_that_an_owner_saw_ends_when_they_stop_being_one() {
    let app = App::new().await;
    let owner = app.world.operator(OWNER).await;
    let former = app.member(&owner, "former@example.com", "admin").await;
    let path = format!("/v1/operators/{}", text(&former.get("/v1/operator").await.ok()["id"]));
    owner.patch(&path, json!({ "is_owner": true })).await.ok();
    let invitation = json!({ "email": "new@example.com", "role": "viewer" });
    let invited = former.post(&format!("{}/members", app.path()), invitation).await.created();
    let link = text(&invited["invite_url"]).replace(PUBLIC_URL, "");
    app.world.anonymous().get(&link).await.expect(200);
    owner.patch(&path, json!({ "is_owner": false })).await.ok();
    app.world.anonymous().get(&link).await.expect(403);
}
