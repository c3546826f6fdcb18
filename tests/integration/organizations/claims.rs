//! Roles, `app_metadata` and what tokens say of them.

use super::company::*;
use crate::support::*;

#[tokio::test]
async fn a_token_has_the_truth_of_each_refresh_and_introspection_has_it_at_once() {
    let initech = Company::new().await;
    let user = initech.user().await;
    assert!(
        ["roles", "permissions", "org_id"].iter().all(|name| user.claims().get(name).is_none())
    );
    initech.role(json!({ "name": "editor", "permissions": ["pages:write", "pages:read"] })).await;
    initech.patch("/v1/roles/admin", json!({ "permissions": ["team:edit"] })).await.ok();
    initech.update_user(&user, json!({ "roles": ["editor"] })).await.ok();
    initech.add(&user, json!(["admin"])).await;
    assert_eq!(initech.inspect(&user).await["roles"], json!(["editor"]));

    let inside = initech.renewed(&initech.enter(&user).await).await;
    let rights = |claims: Value| json!([claims["org_id"], claims["roles"], claims["permissions"]]);
    let all = json!([initech.id, ["admin", "editor"], ["pages:read", "pages:write", "team:edit"]]);
    assert_eq!(rights(inside.claims()), all);

    initech.set_roles(&initech.owner, &user, json!(["member"])).await.ok();
    initech.patch("/v1/roles/editor", json!({ "permissions": ["pages:read"] })).await.ok();
    let less = json!([initech.id, ["editor", "member"], ["pages:read"]]);
    assert_eq!(rights(initech.inspect(&inside).await), less);
    assert_eq!(rights(initech.renewed(&inside).await.claims()), less);
}

#[tokio::test]
async fn each_sign_in_has_its_own_organization_through_a_step_up_and_a_new_password() {
    let initech = Company::new().await;
    let globex = initech.company("globex").await;
    let user = initech.hire("both@example.com", json!(["admin"])).await;
    globex.add(&user, json!(["member"])).await;
    let (one, other) =
        (initech.enter(&user).await, globex.enter(&initech.second_session(&user).await).await);
    assert_eq!(initech.renewed(&other).await.claims()["org_id"], globex.id);

    let stepped =
        initech.bearing(&one.access_token).mfa("step-up", json!({ "password": PASSWORD })).await;
    let one = one.with_tokens(&stepped.ok());
    let changed = initech.change_password(&one, PASSWORD, flows::NEW_PASSWORD).await.ok();
    let changed = one.with_tokens(&changed);
    assert_eq!(
        [&one.claims()["org_id"], &changed.claims()["org_id"]],
        [&initech.id; 2].map(String::as_str)
    );

    let path = "/v1/auth/organizations/switch";
    let token = json!({ "refresh_token": changed.refresh_token });
    initech.post(path, token.clone()).await.refuses_field("organization_id");
    let left = initech.post(path, merged(token, json!({ "organization_id": null }))).await.ok();
    assert_eq!(changed.with_tokens(&left).claims().get("org_id"), None);
}

#[tokio::test]
async fn a_refused_switch_spends_nothing_and_a_spent_token_is_caught() {
    let initech = Company::new().await;
    let user = initech.user().await;
    initech.switch(&user).await.fails(404, "not_found");
    initech.pass(TimeDelta::minutes(1));
    initech.add(&user, json!([])).await;
    let inside = initech.enter(&user).await;
    initech.pass(TimeDelta::minutes(1));
    initech.switch(&user).await.fails(401, "invalid_token");
    initech.refresh(&inside).await.fails(401, "invalid_token");
}

#[tokio::test]
async fn a_deleted_role_leaves_everyone_and_its_name_starts_afresh() {
    let initech = Company::new().await;
    for name in ["staff", "Staff", "staff_"] {
        initech.role(json!({ "name": name })).await;
    }
    let user = initech.hire("a@example.com", json!(["staff", "Staff", "member"])).await;
    initech.update_user(&user, json!({ "roles": ["staff", "staff_"] })).await.ok();
    initech.change(json!({ "group_roles": { "IT": ["staff"], "HR": ["staff", "admin"] } })).await;
    initech
        .call("POST", "/invitations", json!({ "email": "b@example.com", "roles": ["staff"] }))
        .await
        .created();

    initech.delete("/v1/roles/staff").await.ok();
    initech.role(json!({ "name": "staff" })).await;
    assert_eq!(initech.enter(&user).await.claims()["roles"], json!(["Staff", "member", "staff_"]));
    assert_eq!(
        initech.call("GET", "", Value::Null).await.ok()["group_roles"],
        json!({ "HR": ["admin"] })
    );
    assert_eq!(initech.call("GET", "/invitations", Value::Null).await.ok()[0]["roles"], json!([]));
    initech.delete("/v1/roles/owner").await.is_forbidden("built_in_role");
}

#[tokio::test]
async fn roles_are_checked_paged_and_kept_from_other_applications() {
    let app = App::new().await;
    let editor = app.role(json!({ "name": "editor" })).await;
    for name in ["editor", "admin", "acme:admin", "a b", ""] {
        app.post("/v1/roles", json!({ "name": name })).await.refuses_field("name");
    }
    app.post("/v1/roles", json!({ "name": "x", "permissions": ["a b"] }))
        .await
        .refuses_field("permissions");
    app.update_user(&app.user().await, json!({ "roles": ["nobody"] })).await.refuses_field("roles");

    let first = app.get("/v1/roles?limit=3").await.expect(200);
    let rest =
        app.get(&format!("/v1/roles?cursor={}", text(&first["meta"]["next_cursor"]))).await.ok();
    let mut names = texts(&[column(&first["data"], "name"), column(&rest, "name")].concat().into());
    names.sort();
    assert_eq!(names, ["admin", "editor", "member", "owner"]);

    let other = app.world.app("Other", json!({})).await;
    for id in [&editor["id"], &rest[0]["id"]] {
        for (method, body) in [("GET", Value::Null), ("PATCH", json!({})), ("DELETE", Value::Null)]
        {
            other
                .json(method, &format!("/v1/roles/{}", text(id)), body)
                .await
                .fails(404, "not_found");
        }
    }
}

#[tokio::test]
async fn custom_claims_come_from_what_users_cannot_write() {
    let paths = json!({ "plan": "app_metadata.billing.plan", "gone": "app_metadata.nothing" });
    let app = App::with(json!({ "custom_claims": paths })).await;
    let user = app.user().await;
    let pro = json!({ "app_metadata": { "billing": { "plan": "pro" } } });
    app.update_user(&user, pro.clone()).await.ok();
    for forged in
        [json!({ "app_metadata": { "billing": { "plan": "max" } } }), json!({ "roles": ["admin"] })]
    {
        app.signed_in(&user.access_token).patch("/v1/auth/users/me", forged).await;
    }
    let stored = app.stored(&user).await;
    assert_eq!((&stored["app_metadata"], &stored["roles"]), (&pro["app_metadata"], &json!([])));
    let claims = app.renewed(&user).await.claims();
    assert_eq!((&claims["plan"], claims.get("gone")), (&json!("pro"), None));
    assert_eq!(app.inspect(&user).await["custom_claims"], json!({ "plan": "pro" }));

    let operator = app.world.operator("owner@example.com").await;
    for bad in [
        json!({ "sub": "app_metadata.a" }),
        json!({ "roles": "app_metadata.a" }),
        json!({ "a": "metadata.a" }),
    ] {
        app.change_settings(&operator, json!({ "custom_claims": bad }))
            .await
            .refuses_field("custom_claims");
    }
}

#[tokio::test]
async fn the_largest_token_fits_a_cookie() {
    let initech = Company::with(json!({ "custom_claims": { "a": "app_metadata.a" } })).await;
    let names: Vec<_> = (0..40).map(|n| format!("{n:020}")).collect();
    for name in &names {
        initech.role(json!({ "name": name, "permissions": [format!("{name:x>100}")] })).await;
    }
    let user = initech.hire("a@example.com", json!(names[..20])).await;
    initech.update_user(&user, json!({ "roles": names[..21] })).await.refuses_field("roles");
    let of_size = |size| json!({ "roles": names[20..], "app_metadata": { "a": "x".repeat(size) } });
    initech.update_user(&user, of_size(1000)).await.refuses_field("app_metadata");
    initech.update_user(&user, of_size(990)).await.ok();

    let inside = initech.enter(&user).await;
    assert!(inside.access_token.len() < 3500, "{}", inside.access_token.len());
    assert_eq!(
        (&inside.claims()["permissions_omitted"], inside.claims().get("permissions")),
        (&json!(true), None)
    );
    assert_eq!(texts(&initech.inspect(&inside).await["permissions"]).len(), 40);
}

#[tokio::test]
async fn an_organization_that_requires_mfa_is_left_out_until_the_session_has_it() {
    let initech = Company::new().await;
    let mut user = initech.enter(&initech.hire("a@example.com", json!(["admin"])).await).await;
    initech.update_user(&user, json!({ "mfa_exempt": true })).await.ok();
    initech.change(json!({ "mfa_policy": "required" })).await;
    assert_eq!(initech.inspect(&user).await["active"], false);
    initech.call_as(&user, "GET", "/members", Value::Null).await.fails(403, "mfa_setup_required");
    let refusal = initech.switch(&user).await;
    refusal.fails(403, "mfa_setup_required");
    assert_eq!(refusal.body["error"]["details"]["reason"], "organization_requires_mfa");

    initech.add_totp(&mut user).await;
    assert_eq!(initech.renewed(&user).await.claims().get("org_id"), None);
    let passed = initech.totp_session(&user).await;
    assert_eq!(initech.enter(&passed).await.claims()["org_id"], initech.id);
}
