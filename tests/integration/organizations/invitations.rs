//! An invitation needs proof of its mailbox.

use super::company::*;
use crate::support::*;

#[tokio::test]
async fn only_the_invited_mailbox_accepts_however_it_is_spelt() {
    let initech = Company::new().await;
    let token = json!({ "token": initech.invite(&initech.owner, " ZOË@xn--bcher-kva.Example. ", json!(["admin"])).await });
    let id = json!({ "invitation_id": initech.call("GET", "/invitations", Value::Null).await.ok()[0]["id"] });

    let stranger = initech.verified("zoe@bücher.example").await;
    initech.answer(&stranger, "accept", token.clone()).await.is_forbidden("invited_another");
    initech.answer(&stranger, "accept", id.clone()).await.fails(404, "not_found");
    let unproven = initech.register("Zoe\u{308}@BÜCHER.example").await;
    assert_eq!(initech.offers(&unproven).await, json!([]));
    for verb in ["accept", "decline"] {
        initech.answer(&unproven, verb, id.clone()).await.is_forbidden("mailbox_not_proven");
    }

    let replies = in_parallel(4, |_| {
        let (app, user, token) = (initech.clone(), unproven.clone(), token.clone());
        async move { app.answer(&user, "accept", token).await }
    });
    assert_eq!(count_status(&replies.await, 200), 1);
    assert_eq!(initech.enter(&unproven).await.claims()["roles"], json!(["admin"]));
    assert_eq!(initech.stored(&unproven).await["email_verified"], true);
}

#[tokio::test]
async fn an_invitation_ends_when_it_is_replaced_revoked_declined_or_old() {
    let initech = Company::new().await;
    let user = initech.verified("a@example.com").await;
    let invite =
        async || json!({ "token": initech.invite(&initech.owner, &user.email, json!([])).await });
    let (replaced, revoked) = (invite().await, invite().await);
    let path = format!("/invitations/{}", text(&initech.offers(&user).await[0]["id"]));
    initech.call("DELETE", &path, Value::Null).await.ok();
    let declined = invite().await;
    initech.answer(&user, "decline", declined.clone()).await.ok();
    let old = invite().await;
    initech.pass(TimeDelta::days(7));
    let user = initech.second_session(&user).await;
    for token in [replaced, revoked, declined, old] {
        initech.answer(&user, "accept", token).await.fails(401, "invalid_token");
    }
    initech.world.instance.sweep().await.unwrap();
    assert_eq!(initech.world.database.count("invitations").await, 0);
}

#[tokio::test]
async fn an_admin_who_goes_leaves_no_way_back_in() {
    let initech = Company::new().await;
    let admin = initech.hire("admin@example.com", json!(["admin"])).await;
    let token = initech.invite(&admin, "private@example.com", json!(["member"])).await;
    initech.remove(&admin).await;
    let private = initech.verified("private@example.com").await;
    initech
        .answer(&private, "accept", json!({ "token": token }))
        .await
        .is_forbidden("inviter_lost_rights");
}

#[tokio::test]
async fn an_invitation_says_nothing_of_accounts_and_another_application_cannot_use_it() {
    let initech = Company::new().await;
    let known = initech.verified("known@example.com").await;
    let mut answers = Vec::new();
    for email in ["known@example.com", "unknown@example.com"] {
        let reply = initech
            .call_as(&initech.owner, "POST", "/invitations", json!({ "email": email }))
            .await;
        let found = initech
            .call_as(&initech.owner, "GET", &format!("/members?email={email}"), Value::Null)
            .await;
        answers.push((merged(reply.created(), json!({ "id": 0, "email": 0 })), found.ok()));
    }
    assert_eq!(answers[0], answers[1]);
    let again = json!({ "email": initech.owner.email.to_uppercase() });
    initech.call("POST", "/invitations", again).await.is_forbidden("already_member");

    let token =
        initech.world.mail().await.into_iter().find(|letter| letter.recipients[0] == known.email);
    let other = initech.world.app("Other", json!({})).await;
    let twin = other.verified(&known.email).await;
    other
        .answer(&twin, "accept", json!({ "token": token.unwrap().token() }))
        .await
        .fails(401, "invalid_token");
}

#[tokio::test]
async fn a_token_makes_an_account_while_registration_is_off_unless_a_user_made_the_organization() {
    let initech = Company::new().await;
    initech.reconfigure(json!({ "registration_enabled": false })).await;
    let sign_up = async |email: &str| {
        let token = initech.invite(&initech.owner, email, json!([])).await;
        let fields = json!({ "token": token, "password": PASSWORD });
        initech.post("/v1/auth/organizations/invitations/sign-up", fields).await
    };
    let made = sign_up("new@example.com").await.created();
    assert_eq!(made["user"]["email_verified"], true);
    assert_eq!(Account::default().with_tokens(&made).claims()["org_id"], initech.id);

    initech.create_user(json!({ "email": "taken@example.com" })).await;
    sign_up("taken@example.com").await.fails(409, "email_taken");
    initech.change(json!({ "always_register": false })).await;
    sign_up("later@example.com").await.is_forbidden("registration_off");
}

#[tokio::test]
async fn the_link_outlasts_a_sign_in_and_a_visit_spends_nothing() {
    let initech = Company::new().await;
    let user = initech.user().await;
    let link = format!(
        "invitation?token={}",
        initech.invite(&initech.owner, &user.email, json!([])).await
    );
    let page =
        initech.open(&link).await.says("Join INITECH").follow("Sign in with that address").await;
    let page = page.sign_in(&user.email, PASSWORD).await;
    assert!(!initech.has(&user).await);
    page.press("Accept", &[]).await.is_at("/account/organizations").says("You are a member now");
    initech.open(&link).await.says("no longer works");

    let token = initech.invite(&initech.owner, "new@example.com", json!([])).await;
    initech.reconfigure(json!({ "hosted_pages_enabled": false })).await;
    initech.open(&format!("invitation?token={token}")).await.says(&token);
}

#[tokio::test]
async fn one_address_and_one_inviter_get_only_so_much_mail() {
    let initech = Company::with(json!({ "address_rate_limit_per_minute": 0 })).await;
    let invite = async |email: String| {
        initech.call_as(&initech.owner, "POST", "/invitations", json!({ "email": email })).await
    };
    for n in 0..100 {
        invite(format!("{}@example.com", n.max(4))).await.created();
        if n == 4 {
            invite("4@example.com".to_owned()).await.fails(429, "rate_limit_exceeded");
        }
    }
    invite("more@example.com".to_owned()).await.fails(429, "rate_limit_exceeded");
}
