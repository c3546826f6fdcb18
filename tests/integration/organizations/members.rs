//! Who may give which role, the last owner, and what a removal ends.

use super::company::*;
use crate::support::*;

#[tokio::test]
async fn a_removed_member_loses_that_organization_at_once_and_keeps_the_others() {
    let initech = Company::new().await;
    let globex = initech.company("globex").await;
    let user = initech.hire("both@example.com", json!(["admin"])).await;
    globex.add(&user, json!([])).await;
    let (here, there) =
        (initech.enter(&user).await, globex.enter(&initech.second_session(&user).await).await);

    initech.remove(&user).await;
    assert_eq!([initech.is_active(&here).await, initech.is_active(&there).await], [false, true]);
    initech.call_as(&here, "GET", "", Value::Null).await.fails(404, "not_found");
    initech.switch(&here).await.fails(404, "not_found");
    initech.add(&user, json!([])).await;
    let here = initech.renewed(&here).await;
    assert_eq!((here.claims().get("org_id"), here.claims().get("roles")), (None, None));
    assert_eq!(globex.enter(&here).await.claims()["org_id"], globex.id);

    globex.call("DELETE", "", Value::Null).await.ok();
    assert!(!initech.is_active(&there).await);
    assert_eq!(initech.renewed(&there).await.claims().get("org_id"), None);
}

#[tokio::test]
async fn nobody_gives_or_takes_a_role_above_their_own() {
    let initech = Company::new().await;
    initech.patch("/v1/roles/admin", json!({ "permissions": ["read"] })).await.ok();
    initech.role(json!({ "name": "staff" })).await;
    initech.role(json!({ "name": "reader", "permissions": ["read"], "delegated": true })).await;
    initech.role(json!({ "name": "billing", "permissions": ["pay"], "delegated": true })).await;
    let admin = initech.hire("admin@example.com", json!(["admin"])).await;
    let member = initech.hire("member@example.com", json!(["member"])).await;

    let table = [
        ("member", true, true),
        ("admin", true, true),
        ("reader", true, true),
        ("billing", false, true),
        ("staff", false, false),
        ("owner", false, true),
    ];
    for (role, by_admin, by_owner) in table {
        for (giver, may) in [(&admin, by_admin), (&initech.owner, by_owner)] {
            let invitation = json!({ "email": format!("{role}@new.example"), "roles": [role] });
            let mut replies = vec![
                initech.set_roles(giver, &member, json!([role])).await,
                initech.call_as(giver, "POST", "/invitations", invitation).await,
            ];
            if role != "owner" {
                replies.push(
                    initech
                        .call_as(giver, "PATCH", "", json!({ "group_roles": { "g": [role] } }))
                        .await,
                );
            }
            for reply in replies {
                assert_eq!(reply.status < 300, may, "{role} by {}: {}", giver.email, reply.text);
                if !may {
                    reply.is_forbidden("role_above_own");
                }
            }
            initech.set_roles(&initech.owner, &member, json!([])).await.ok();
            initech.change(json!({ "group_roles": {} })).await;
        }
    }
    initech.set_roles(&admin, &admin, json!(["owner"])).await.is_forbidden("role_above_own");
    initech
        .set_roles(&admin, &initech.owner, json!(["admin"]))
        .await
        .is_forbidden("organization_owners_only");
    let path = format!("/members/{}", initech.owner.id);
    initech
        .call_as(&admin, "DELETE", &path, Value::Null)
        .await
        .is_forbidden("organization_owners_only");
    initech
        .call("PATCH", "", json!({ "group_roles": { "g": ["owner"] } }))
        .await
        .refuses_field("group_roles");

    // With a token or a provider of their own, an admin would put themselves in the group.
    initech.change(json!({ "group_roles": { "g": ["billing"] } })).await;
    initech
        .call_as(&admin, "POST", "/scim-tokens", Value::Null)
        .await
        .is_forbidden("role_above_own");
    let provider = json!({ "issuer": "http://127.0.0.1:9", "client_id": "x" });
    initech.call_as(&admin, "PUT", "/connection", provider).await.is_forbidden("role_above_own");
}

#[tokio::test]
async fn the_last_owner_stays_whoever_asks() {
    let initech = Company::new().await;
    let (owner, path) = (&initech.owner, format!("/members/{}", initech.owner.id));
    for refusal in [
        initech.set_roles(owner, owner, json!(["admin"])).await,
        initech.call_as(owner, "DELETE", &path, Value::Null).await,
        initech.call_as(owner, "POST", "/leave", Value::Null).await,
        initech.signed_in(&owner.access_token).delete("/v1/auth/users/me").await,
        initech.call("PATCH", &path, json!({ "roles": [] })).await,
        initech.call("DELETE", &path, Value::Null).await,
        initech.delete(&format!("/v1/users/{}", owner.id)).await,
    ] {
        refusal.is_forbidden("last_owner");
    }
    initech.hire("heir@example.com", json!(["owner"])).await;
    initech.delete(&format!("/v1/users/{}", owner.id)).await.ok();
}

#[tokio::test]
async fn two_owners_who_go_at_once_leave_one() {
    let app = App::new().await;
    for (round, how) in ["leave", "remove", "demote", "delete"].into_iter().enumerate() {
        let company = app.company(&format!("c{round}")).await;
        let heir = company.hire(&format!("heir{round}@example.com"), json!(["owner"])).await;
        let go = async |own: &Account, other: &Account| match how {
            "leave" => company.call_as(own, "POST", "/leave", Value::Null).await,
            "remove" => {
                company.call_as(own, "DELETE", &format!("/members/{}", other.id), Value::Null).await
            }
            "demote" => company.set_roles(own, other, json!(["member"])).await,
            _ => company.delete(&format!("/v1/users/{}", own.id)).await,
        };
        let replies: [Reply; 2] =
            tokio::join!(go(&company.owner, &heir), go(&heir, &company.owner)).into();
        assert_eq!(count_status(&replies, 200), 1, "{how}");
        let roles = column(&company.call("GET", "/members", Value::Null).await.ok(), "roles");
        assert_eq!(roles.iter().filter(|held| **held == json!(["owner"])).count(), 1, "{how}");
    }
}

#[tokio::test]
async fn a_user_makes_an_organization_within_the_settings_and_limits() {
    let app = App::new().await;
    let user = app.user().await;
    let own = app.signed_in(&user.access_token);
    let make = async || own.post("/v1/auth/organizations", json!({ "name": "Zoë & Co" })).await;
    make().await.is_forbidden("organization_creation_off");
    app.reconfigure(json!({ "organization_creation": "api" })).await;
    let made = make().await.created();
    assert_eq!((&made["slug"], &made["always_register"]), (&json!("zoe-co"), &json!(false)));
    assert_eq!(own.get("/v1/auth/organizations").await.ok()[0]["roles"], json!(["owner"]));
    let path = format!("/v1/auth/organizations/{}", text(&made["id"]));
    for field in [
        json!({ "slug": "x" }),
        json!({ "metadata": { "a": 1 } }),
        json!({ "always_register": true }),
    ] {
        own.patch(&path, field).await.is_forbidden("application_only");
    }
    app.post("/v1/organizations", json!({ "name": "x", "slug": "Zoe-Co" }))
        .await
        .refuses_field("slug");
    for _ in 1..10 {
        make().await.created();
    }
    make().await.is_forbidden("too_many_memberships");
    assert_eq!(app.get("/v1/organizations?q=Zo%C3%AB").await.ok().as_array().unwrap().len(), 10);

    app.pass(TimeDelta::minutes(11));
    own.patch(&path, json!({ "name": "New" })).await.ok();
    own.delete(&path).await.fails(403, "step_up_required");
    own.post(&format!("{path}/scim-tokens"), Value::Null).await.fails(403, "step_up_required");
}

#[tokio::test]
async fn changes_reach_the_log_and_webhooks_and_show_a_member_nothing_of_the_admin() {
    let initech = Company::new().await;
    let user = initech.hire("a@example.com", json!([])).await;
    let receiver = receiver::Receiver::answering(Some(200)).await;
    receiver::subscribe(&initech, &receiver.url, json!(["organization.member_updated"])).await;
    initech.set_roles(&initech.owner, &user, json!(["admin"])).await.ok();
    receiver::deliver(&initech).await;
    let data = receiver.take().remove(0).1["data"].clone();
    let told = ["user_id", "organization_id", "by", "actor"].map(|name| text(&data[name]));
    assert_eq!(told, [&user.id, &initech.id, &initech.owner.id, "organization_admin"]);

    let page = initech.sign_in(&user.email).await;
    let own = page.press("Download", &[]).await.reply.body;
    assert_eq!(own["organizations"][0]["roles"], json!(["admin"]));
    let events = own["events"].as_array().unwrap();
    let change = events.iter().find(|event| event["type"] == "organization.member_updated");
    assert_eq!(change.unwrap()["ip_address"], Value::Null);
}

#[tokio::test]
async fn the_pages_lead_a_member_to_the_factor_that_their_organization_demands() {
    let initech = App::hosted(json!({})).await.company("initech").await;
    initech.change(json!({ "mfa_policy": "required" })).await;
    let mut owner = initech.owner.clone();
    let list = initech.sign_in(&owner.email).await.open("/apps/acme/account/organizations").await;
    list.press("Switch", &[]).await.says("requires a second factor");
    let scanning = list.follow("Manage").await.press("Authenticator app", &[]).await;
    let codes = scanning.scan(&initech, &mut owner).await;
    codes
        .follow("I have saved them")
        .await
        .is_at(&format!("/account/organizations/{}", initech.id));
}
