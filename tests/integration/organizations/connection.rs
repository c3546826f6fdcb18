//! An organization's own provider, which may say anything.

use super::company::*;
use crate::{
    connections::provider::{Connected, person},
    support::*,
};

const ALICE: &str = "alice@initech.example";

async fn connected() -> (Company, Connected) {
    let initech = Company::new().await;
    initech.prove(DOMAIN, false).await;
    let own = initech.connect_own().await;
    (initech, own)
}

#[tokio::test]
async fn its_people_join_with_the_roles_of_their_groups_as_of_each_sign_in() {
    let (initech, own) = connected().await;
    initech.change(json!({ "group_roles": { "IT Staff": ["admin"] } })).await;
    let in_groups = |groups| json!({ "sub": "1", "email": ALICE, "groups": groups });
    let alice = own.account(in_groups(json!(["it staff", "owner"]))).await;
    assert_eq!(
        json!([alice.claims()["org_id"], alice.claims()["roles"]]),
        json!([initech.id, ["admin", "member"]])
    );
    own.account(in_groups(json!([]))).await;
    assert_eq!(initech.inspect(&alice).await["roles"], json!(["member"]));
    own.account(in_groups(json!("IT Staff"))).await;
    assert_eq!(initech.inspect(&alice).await["roles"], json!(["admin", "member"]));
    initech.change(json!({ "group_roles": {} })).await;
    assert_eq!(initech.inspect(&alice).await["roles"], json!(["member"]));

    initech.remove(&alice).await;
    assert_eq!(own.account(in_groups(json!([]))).await.claims().get("org_id"), None);
    assert_eq!(initech.get("/v1/connections").await.ok(), json!([]));
    assert_eq!(initech.get("/v1/auth/oauth/providers").await.ok()["providers"], json!([]));
}

#[tokio::test]
async fn it_neither_enters_nor_learns_of_an_account_outside_its_domains() {
    let (initech, own) = connected().await;
    initech.company("globex").await.prove("globex.example", false).await;
    initech.call("POST", "/domains", json!({ "domain": "claimed.example" })).await.created();
    let guest = initech.hire("guest@example.com", json!([])).await;
    initech.verified("known@claimed.example").await;
    initech.verified("known@globex.example").await;
    for email in
        [&guest.email, "unknown@example.com", "known@claimed.example", "known@globex.example", ""]
    {
        own.arrive(person("1", email)).await.is_forbidden("not_admitted");
    }
    own.arrive(json!({ "sub": "1", "email": ALICE, "email_verified": false }))
        .await
        .is_forbidden("not_admitted");
    own.link(&guest, person("1", ALICE)).await.is_forbidden("not_admitted");

    // An identity does not follow its account out of the domain.
    let alice = own.account(person("1", ALICE)).await;
    initech.update_user(&alice, json!({ "email": "private@example.com" })).await.ok();
    own.arrive(person("1", ALICE)).await.is_forbidden("not_admitted");
}

#[tokio::test]
async fn it_takes_an_address_from_a_squatter_but_passes_no_factor_and_becomes_no_owner() {
    let (initech, own) = connected().await;
    let squatter = initech.register(ALICE).await;
    assert_eq!(own.account(person("1", ALICE)).await.id, squatter.id);
    initech.login(ALICE, PASSWORD).await.fails(401, "invalid_credentials");
    assert!(!initech.is_active(&squatter).await);

    let mut careful = initech.verified("careful@initech.example").await;
    initech.add_totp(&mut careful).await;
    assert_eq!(own.arrive(person("2", &careful.email)).await.ok()["mfa_required"], true);
    assert!(!initech.has(&careful).await);

    let boss = initech.hire("boss@initech.example", json!(["owner"])).await;
    own.arrive(person("3", &boss.email)).await.fails(409, "account_exists");
    own.link(&boss, person("3", &boss.email)).await.created();
    assert_eq!(own.account(person("3", &boss.email)).await.id, boss.id);
    let elsewhere = json!({ "issuer": "http://127.0.0.1:9", "client_secret": "x" });
    initech.call("PUT", "/connection", elsewhere).await.refuses_field("issuer");
}

#[tokio::test]
async fn a_mandatory_one_is_the_only_way_for_members_at_its_domains() {
    let (initech, own) = connected().await;
    let alice = initech.enter(&initech.hire(ALICE, json!([])).await).await;
    let boss = initech.hire("boss@initech.example", json!(["owner"])).await;
    let guest = initech.hire("guest@example.com", json!([])).await;
    initech.change(json!({ "require_connection": true })).await;

    for _ in 0..6 {
        let refusal = initech.login(ALICE, PASSWORD).await;
        refusal.is_forbidden("connection_required");
        assert_eq!(refusal.body["error"]["details"]["connection"], own.name);
    }
    assert!(!initech.is_active(&alice).await);
    initech.switch(&alice).await.is_forbidden("connection_required");
    initech
        .change_address(&alice, "private@example.com")
        .await
        .is_forbidden("address_kept_by_organization");
    for exempt in [&boss, &guest] {
        initech.enter(&initech.second_session(exempt).await).await;
    }
    let through = initech.renewed(&own.account(person("1", ALICE)).await).await;
    assert_eq!(through.claims()["org_id"], initech.id);

    initech.call("PUT", "/connection", json!({ "enabled": false })).await.ok();
    initech.second_session(&alice).await;
    initech.call("PUT", "/connection", json!({ "enabled": true })).await.ok();
    initech.remove(&alice).await;
    initech.second_session(&alice).await;
}

#[tokio::test]
async fn a_member_with_only_mailed_codes_is_not_locked_out_by_a_mandatory_one() {
    let (initech, _) = connected().await;
    let alice = initech.hire(ALICE, json!([])).await;
    initech.add_email_codes(&alice).await;
    initech.change(json!({ "require_connection": true })).await;
    let challenge = initech.challenge(&alice).await;
    let code = initech.mailed_code(json!({ "challenge_token": challenge })).await;
    let passed =
        initech.mfa("email/verify", json!({ "challenge_token": challenge, "code": code })).await;
    initech.switch(&alice.with_tokens(&passed.ok())).await.is_forbidden("connection_required");
}

#[tokio::test]
async fn the_pages_and_the_api_send_an_address_to_it_whether_or_not_it_has_an_account() {
    let (initech, own) = connected().await;
    let single_sign_on = async |email| {
        initech.open("sign-in").await.press("Continue with single", &[("email", email)]).await
    };
    single_sign_on("a@example.com").await.says("no single sign-on");
    own.provider
        .send_back(&single_sign_on(ALICE).await, person("1", ALICE))
        .await
        .is_at("/account");

    initech.change(json!({ "require_connection": true })).await;
    initech.hire("bob@initech.example", json!([])).await;
    for email in [ALICE, "bob@initech.example", "nobody@initech.example"] {
        let found =
            initech.post("/v1/auth/organizations/discover", json!({ "email": email })).await.ok();
        assert_eq!(
            found,
            json!({ "connection": own.name, "display_name": "INITECH", "required": true })
        );
        let there = initech.sign_in(email).await.press("Continue with INITECH", &[]).await;
        own.provider
            .send_back(&there, person(&email.replace(ALICE, "1"), email))
            .await
            .is_at("/account");
    }

    initech.call("DELETE", "", Value::Null).await.ok();
    own.try_to_start().await.fails(404, "not_found");
    assert_eq!(initech.world.database.count("identities").await, 0);
}

#[tokio::test]
async fn its_admins_reach_no_private_address_and_make_no_node_reload() {
    let world =
        World::with(world::Options { allow_private_targets: false, ..Default::default() }).await;
    let initech = world.app("Acme", json!({})).await.company("initech").await;
    let set = async |issuer: &str| {
        initech
            .call_as(
                &initech.owner,
                "PUT",
                "/connection",
                json!({ "issuer": issuer, "client_id": "x" }),
            )
            .await
    };
    set("http://127.0.0.1:9").await.refuses_field("issuer");

    let initech = Company::new().await;
    let version = async || {
        initech
            .world
            .database
            .texts("SELECT value FROM instance_values WHERE name = 'applications_version'")
            .await
    };
    let before = version().await;
    initech.connect_own().await;
    initech.call("PUT", "/connection", json!({ "enabled": false })).await.ok();
    initech.call("DELETE", "/connection", Value::Null).await.ok();
    assert_eq!(version().await, before);
    initech.role(json!({ "name": "editor" })).await;
    assert_ne!(version().await, before);
}

#[tokio::test]
async fn scim_has_the_last_word_on_a_group_that_a_sign_in_named_too() {
    let (initech, own) = connected().await;
    initech.change(json!({ "group_roles": { "IT": ["admin"] } })).await;
    let scim = initech.scim().await;
    let group = format!("/Groups/{}", scim.group("IT", &[&scim.user(ALICE).await]).await);
    let alice = own.account(json!({ "sub": "1", "email": ALICE, "groups": ["IT"] })).await;
    assert_eq!(alice.claims()["roles"], json!(["admin", "member"]));
    scim.patch(&group, json!([{ "op": "remove", "path": "members" }])).await.expect(204);
    assert_eq!(initech.inspect(&alice).await["roles"], json!(["member"]));
}

#[tokio::test]
async fn an_owner_is_led_to_link_it_on_the_pages() {
    let (initech, own) = connected().await;
    let boss = initech.hire("boss@initech.example", json!(["owner"])).await;
    let page = initech.sign_in(&boss.email).await;
    let setup =
        page.open(&format!("/apps/acme/account/organizations/{}/sign-in", initech.id)).await;
    let link_page = format!("/account/link/{}", own.name);
    setup.follow("Link").await.is_at(&link_page);

    let there = initech
        .open("sign-in")
        .await
        .press("Continue with single", &[("email", &boss.email)])
        .await;
    let back = own.provider.send_back(&there, person("1", &boss.email)).await;
    back.sign_in(&boss.email, PASSWORD).await.is_at(&link_page);
}
