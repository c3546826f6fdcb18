//! What a SCIM token can and cannot do to accounts.

use super::company::*;
use crate::support::*;

const ALICE: &str = "alice@initech.example";

async fn provisioning() -> (Company, Scim) {
    let initech = Company::with(json!({ "magic_link_enabled": true })).await;
    initech.prove(DOMAIN, true).await;
    let scim = initech.scim().await;
    (initech, scim)
}

impl Company {
    async fn seen_by_owner(&self) -> Vec<Value> {
        column(&self.call_as(&self.owner, "GET", "/members", Value::Null).await.ok(), "email")
    }

    async fn by_mail(&self, email: &str) -> Account {
        let data = self.follow_magic_link(&self.magic_token(email).await).await.ok();
        Account { id: text(&data["user"]["id"]), email: email.to_owned(), ..Account::default() }
            .with_tokens(&data)
    }
}

#[tokio::test]
async fn deactivating_ends_that_membership_and_its_grants_and_nothing_more() {
    let (initech, scim) = provisioning().await;
    let globex = initech.company("globex").await;
    let alice = globex.hire(ALICE, json!([])).await;
    let id = scim.user(ALICE).await;
    let (here, there) =
        (initech.enter(&alice).await, globex.enter(&initech.second_session(&alice).await).await);
    let before = initech.stored(&alice).await;

    scim.set(&id, "active", json!(false)).await.expect(200);
    assert_eq!([initech.is_active(&here).await, initech.is_active(&there).await], [false, true]);
    assert_eq!(initech.renewed(&here).await.claims().get("org_id"), None);
    assert!(!initech.has(&initech.second_session(&alice).await).await);
    assert_eq!(initech.stored(&alice).await, before);

    scim.set(&id, "active", json!(true)).await.expect(200);
    assert!(initech.has(&alice).await);
    initech.remove(&alice).await;
    assert_eq!(scim.set(&id, "title", json!("CTO")).await.expect(200)["active"], false);
    assert!(!initech.has(&alice).await);
    scim.set(&id, "active", json!(true)).await.expect(200);
    scim.call("DELETE", &format!("/Users/{id}"), Value::Null).await.expect(204);
    assert!(!initech.has(&initech.second_session(&alice).await).await);
}

#[tokio::test]
async fn an_account_outside_its_domains_is_neither_changed_nor_told_from_none() {
    let (initech, scim) = provisioning().await;
    let victim = initech.verified("known@example.com").await;
    let before = initech.stored(&victim).await;
    let mut seen = Vec::new();
    for email in ["known@example.com", "unknown@example.com"] {
        let made = scim
            .call("POST", "/Users", json!({ "userName": email, "displayName": "x".repeat(300) }))
            .await;
        let id = text(&made.expect(201)["id"]);
        let found = initech
            .call_as(&initech.owner, "GET", &format!("/members?email={email}"), Value::Null)
            .await
            .ok();
        let listed = initech.seen_by_owner().await;
        let moved = scim.set(&id, "userName", json!(format!("mine.{email}"))).await;
        let gone = scim.call("DELETE", &format!("/Users/{id}"), Value::Null).await;
        seen.push((
            made.text.replace(&id, "").replace(email, ""),
            found,
            listed,
            moved.status,
            gone.status,
        ));
    }
    assert_eq!(seen[0], seen[1]);
    assert_eq!(initech.stored(&victim).await, before);

    // Even once they have accepted, it has only their membership.
    let id = scim.user(&victim.email).await;
    assert!(!initech.has(&victim).await);
    let offer = json!({ "invitation_id": initech.offers(&victim).await[0]["id"] });
    initech.answer(&victim, "accept", offer).await.ok();
    scim.set(&id, "displayName", json!("Changed")).await.expect(200);
    scim.set(&id, "userName", json!("mine@initech.example")).await.expect(200);
    assert_eq!(initech.stored(&victim).await, before);
    scim.set(&id, "active", json!(false)).await.expect(200);
    assert!(!initech.has(&victim).await);
}

#[tokio::test]
async fn an_account_that_it_made_elsewhere_is_its_users_from_the_first_sign_in() {
    let (initech, scim) = provisioning().await;
    let id = scim.user("guest@example.com").await;
    let all = initech.call("GET", "/members", Value::Null).await.ok();
    assert_eq!(
        json!([all[0]["email"], all[0]["email_verified"]]),
        json!(["guest@example.com", false])
    );
    let guest = initech.by_mail("guest@example.com").await;
    assert!(initech.seen_by_owner().await.contains(&json!(guest.email)));
    scim.set(&id, "userName", json!("mine@initech.example")).await.expect(200);
    assert_eq!(initech.stored(&guest).await["email"], guest.email);

    initech.delete(&format!("/v1/users/{}", guest.id)).await.ok();
    assert_eq!(scim.get(&format!("/Users/{id}")).await["active"], false);
    scim.group("Still named", &[&id]).await;

    initech.change(json!({ "always_register": false })).await;
    scim.user("stranger@example.com").await;
    let stranger = initech.verified("stranger@example.com").await;
    assert!(!initech.has(&initech.second_session(&stranger).await).await);
    assert_eq!(initech.offers(&stranger).await[0]["organization_name"], "INITECH");
}

#[tokio::test]
async fn an_admin_does_not_take_an_owners_invitation_by_taking_its_address() {
    let (initech, scim) = provisioning().await;
    let admin = initech.hire(ALICE, json!(["admin"])).await;
    initech.invite(&initech.owner, "boss@initech.example", json!(["owner"])).await;
    let open = initech.call_as(&admin, "GET", "/invitations", Value::Null).await.ok();
    scim.set(&scim.user(ALICE).await, "userName", json!("boss@initech.example")).await.expect(200);
    let admin = admin.with_tokens(&initech.login("boss@initech.example", PASSWORD).await.ok());
    assert_eq!(initech.offers(&admin).await, json!([]));
    let named = json!({ "invitation_id": open[0]["id"] });
    initech.answer(&admin, "accept", named).await.fails(404, "not_found");
}

#[tokio::test]
async fn within_its_domains_it_renames_anyone_but_an_owner_and_admits_no_squatter() {
    let (initech, scim) = provisioning().await;
    let id = scim.user(ALICE).await;
    let alice = initech.by_mail(ALICE).await;
    scim.set(&id, "displayName", json!("Alice B.")).await.expect(200);
    scim.set(&id, "userName", json!("a.b@initech.example")).await.expect(200);
    scim.set(&id, "userName", json!("elsewhere@example.com")).await.expect(200);
    let stored = initech.stored(&alice).await;
    assert_eq!([&stored["name"], &stored["email"]], ["Alice B.", "a.b@initech.example"]);

    let boss = initech.hire("boss@initech.example", json!(["owner"])).await;
    scim.set(&scim.user(&boss.email).await, "userName", json!("mine@initech.example"))
        .await
        .expect(200);
    assert_eq!(initech.stored(&boss).await["email"], boss.email);

    let squatter = initech.register("new@initech.example").await;
    let id = scim.user(&squatter.email).await;
    assert!(!initech.has(&initech.second_session(&squatter).await).await);
    let reader = initech.by_mail(&squatter.email).await;
    assert!(initech.has(&reader).await);
    scim.set(&id, "active", json!(false)).await.expect(200);
    assert!(!initech.has(&reader).await);
}

#[tokio::test]
async fn an_admins_token_removes_no_owner_and_no_token_removes_the_last() {
    let (initech, scim) = provisioning().await;
    let admin = initech.hire("admin@example.com", json!(["admin"])).await;
    let lesser = initech
        .scim_of(&initech.call_as(&admin, "POST", "/scim-tokens", Value::Null).await.created());
    let id = scim.user(&initech.owner.email).await;
    scim.set(&id, "active", json!(false)).await.is_scim_error(400, "mutability");
    let heir = initech.hire("heir@example.com", json!(["owner"])).await;
    let former = initech.hire("former@example.com", json!(["owner"])).await;
    let outdated = initech
        .scim_of(&initech.call_as(&former, "POST", "/scim-tokens", Value::Null).await.created());
    initech.set_roles(&heir, &former, json!(["admin"])).await.ok();
    outdated.set(&id, "active", json!(false)).await.is_scim_error(400, "mutability");
    lesser.set(&id, "active", json!(false)).await.is_scim_error(400, "mutability");
    lesser
        .call("DELETE", &format!("/Users/{id}"), Value::Null)
        .await
        .is_scim_error(400, "mutability");
    scim.set(&id, "active", json!(false)).await.expect(200);
    assert!(!initech.has(&initech.owner).await);
}

#[tokio::test]
async fn groups_give_roles_at_once() {
    let (initech, scim) = provisioning().await;
    let id = scim.user(ALICE).await;
    let alice = initech.enter(&initech.by_mail(ALICE).await).await;
    let group = format!("/Groups/{}", scim.group("IT", &[&id]).await);
    initech.change(json!({ "group_roles": { "it": ["admin"] } })).await;
    assert_eq!(initech.inspect(&alice).await["roles"], json!(["admin", "member"]));
    let listed = initech.call_as(&alice, "GET", "/members", Value::Null).await.ok();
    assert_eq!(column(&listed, "mapped_roles"), [json!(["admin"]), json!([])]);
    scim.patch(&group, json!([{ "op": "remove", "path": "members" }])).await.expect(204);
    assert_eq!(initech.renewed(&alice).await.claims()["roles"], json!(["member"]));
}

#[tokio::test]
async fn a_token_reaches_one_organization_of_one_application_until_it_is_revoked() {
    let (initech, scim) = provisioning().await;
    let user = scim.user(ALICE).await;
    let group = scim.group("IT", &[&user]).await;
    let theirs = initech.company("globex").await.scim().await;
    for (collection, id) in [("Users", &user), ("Groups", &group)] {
        let body = json!({ "userName": "x", "displayName": "x", "Operations": [{ "op": "add", "value": {} }] });
        for method in ["GET", "PUT", "PATCH", "DELETE"] {
            theirs.call(method, &format!("/{collection}/{id}"), body.clone()).await.expect(404);
        }
        assert_eq!(
            theirs.filter(collection, &format!(r#"id eq "{id}""#)).await.expect(200)["totalResults"],
            0
        );
    }
    let stolen = json!({ "displayName": "x", "members": [{ "value": user }] });
    theirs.call("POST", "/Groups", stolen).await.is_scim_error(400, "invalidValue");

    initech.world.app("Other", json!({})).await;
    let elsewhere = Scim { base: scim.base.replace("acme", "other"), ..scim.clone() };
    elsewhere.call("GET", "/Users", Value::Null).await.expect(401);
    let listed = initech.call("GET", "/scim-tokens", Value::Null).await.ok();
    assert_eq!(listed[0].get("token"), None);
    initech
        .call("DELETE", &format!("/scim-tokens/{}", text(&listed[0]["id"])), Value::Null)
        .await
        .ok();
    scim.call("GET", "/Users", Value::Null).await.expect(401);
}

#[tokio::test]
async fn it_is_served_at_a_custom_domain_with_its_query() {
    let initech = Company::with(json!({ "custom_domain": "login.acme.example" })).await;
    let scim = initech.scim().await;
    let scim = Scim { client: scim.client.with("host", "login.acme.example"), ..scim };
    scim.user(ALICE).await;
    assert_eq!(scim.base, "/scim/v2");
    assert_eq!(scim.filter("Users", r#"userName eq "x""#).await.expect(200)["totalResults"], 0);
}
