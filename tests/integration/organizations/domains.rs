//! Proving a domain, and joining by one.

use super::company::*;
use crate::support::*;

impl Company {
    async fn claim(&self, domain: &str) -> Value {
        self.call_as(&self.owner, "POST", "/domains", json!({ "domain": domain })).await.created()
    }

    async fn check(&self, claim: &Value) -> Reply {
        self.call_as(
            &self.owner,
            "POST",
            &format!("/domains/{}/verify", text(&claim["id"])),
            Value::Null,
        )
        .await
    }
}

#[tokio::test]
async fn only_its_own_record_proves_a_domain_and_only_one_organization_has_it() {
    let initech = Company::new().await;
    let globex = initech.company("globex").await;
    let (ours, theirs) =
        (initech.claim(" @BÜCHER.example ").await, globex.claim("xn--bcher-kva.example").await);
    let name = "_keyward-challenge.xn--bcher-kva.example";
    assert_eq!([&ours["domain"], &ours["record_name"]], ["bücher.example", name]);
    let [our_value, their_value] = [&ours, &theirs].map(|claim| text(&claim["record_value"]));
    let dns = &initech.world.dns;

    initech.check(&ours).await.is_forbidden("domain_not_proven");
    dns.set(name, &[]);
    initech.check(&ours).await.fails(502, "connection_failed");
    dns.set(name, &[&["v=spf1 -all"], &[&our_value[..10], &our_value[10..]]]);
    assert_eq!(initech.check(&ours).await.ok()["verified"], true);
    globex.check(&theirs).await.is_forbidden("domain_not_proven");
    dns.set(name, &[&[&their_value]]);
    globex.check(&theirs).await.is_forbidden("domain_taken");

    let path = format!("/domains/{}", text(&theirs["id"]));
    globex
        .call_as(&globex.owner, "PATCH", &path, json!({ "verified": true }))
        .await
        .is_forbidden("application_only");
    for bad in [
        "localhost",
        "10.0.0.1",
        "https://a.example",
        "a@b.example",
        "*.a.example",
        "bücher.example",
    ] {
        initech.call("POST", "/domains", json!({ "domain": bad })).await.refuses_field("domain");
    }
}

#[tokio::test]
async fn only_a_verified_address_at_an_open_and_proven_domain_joins() {
    let initech = Company::new().await;
    initech.prove(DOMAIN, true).await;
    initech.prove("closed.example", false).await;
    initech
        .call("POST", "/domains", json!({ "domain": "claimed.example", "auto_join": true }))
        .await
        .created();
    for (domain, joins) in [
        (DOMAIN, true),
        ("closed.example", false),
        ("claimed.example", false),
        ("sub.initech.example", false),
    ] {
        let user = initech.second_session(&initech.verified(&format!("a@{domain}")).await).await;
        assert_eq!(initech.has(&user).await, joins, "{domain}");
    }
    let user = initech.second_session(&initech.register("b@initech.example").await).await;
    assert!(!initech.has(&user).await);
    initech.confirm_address(&initech.verification_token(&user).await).await.ok();
    assert_eq!(initech.enter(&user).await.claims()["roles"], json!(["member"]));
}

#[tokio::test]
async fn a_domain_does_not_bring_back_someone_who_was_removed_or_left() {
    let initech = Company::new().await;
    initech.prove(DOMAIN, true).await;
    let comes_in = async |user: &Account| initech.has(&initech.second_session(user).await).await;
    let (removed, leaver) =
        (initech.verified("a@initech.example").await, initech.verified("b@initech.example").await);
    assert!(comes_in(&removed).await && comes_in(&leaver).await);
    initech.remove(&removed).await;
    initech.call_as(&leaver, "POST", "/leave", Value::Null).await.ok();
    assert!(!comes_in(&removed).await && !comes_in(&leaver).await);

    let alias = Account { email: "alias@initech.example".to_owned(), ..removed.clone() };
    initech
        .update_user(&removed, json!({ "email": alias.email, "email_verified": true }))
        .await
        .ok();
    let anew = initech.verified(&removed.email).await;
    assert!(!comes_in(&alias).await && !comes_in(&anew).await);

    let token = initech.invite(&initech.owner, &leaver.email, json!([])).await;
    initech.answer(&leaver, "accept", json!({ "token": token })).await.ok();
    assert!(comes_in(&leaver).await);
}
