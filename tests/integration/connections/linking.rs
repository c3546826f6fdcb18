//! A user's own list of identities, and an admin's.

use super::provider::*;
use crate::support::*;

const OWN: &str = "/v1/auth/users/me/identities";

#[tokio::test]
async fn a_user_links_lists_and_unlinks_and_is_told_each_time() {
    let corp = Connected::trusted(json!({})).await;
    let user = corp.user().await;
    let identity = corp.link(&user, person("1", "elsewhere@example.com")).await.created();
    let expected = json!({ "connection": "corp", "provider": "oidc", "subject": "1", "email": "elsewhere@example.com", "last_used_at": null });
    assert_eq!(merged(identity.clone(), expected), identity);
    assert_eq!(corp.signed_in(&user.access_token).get(OWN).await.ok(), json!([identity]));
    assert_eq!(corp.world.letter("was linked").await.recipients, [EMAIL]);

    let signed_in = corp.arrive(person("1", "elsewhere@example.com")).await.ok();
    assert_eq!(
        (&signed_in["user"]["id"], &signed_in["user"]["email_verified"]),
        (&json!(user.id), &json!(false))
    );
    assert!(corp.identities(&user).await[0]["last_used_at"].is_string());

    corp.unlink(&user, &identity).await.ok();
    corp.world.letter("was unlinked").await;
    corp.unlink(&user, &identity).await.fails(404, "not_found");
    assert_ne!(corp.account(person("1", "elsewhere@example.com")).await.id, user.id);
    assert!(corp.world.events().await.contains(&"user.identity_unlinked".to_owned()));
}

#[tokio::test]
async fn an_identity_has_one_user_and_a_user_one_identity_at_a_connection() {
    let corp = Connected::trusted(json!({})).await;
    let (user, other) = (corp.user().await, corp.register("other@example.com").await);
    let answers = [
        corp.approved_link(&user, json!({ "sub": "1" })).await,
        corp.approved_link(&other, json!({ "sub": "1" })).await,
    ];
    let both = [&user, &other];
    let replies =
        in_parallel(2, |index| corp.finish_link(both[index], answers[index].clone())).await;
    let winner = replies.iter().position(|reply| reply.status == 201).unwrap();
    replies[1 - winner].fails(409, "identity_taken");
    corp.link(both[winner], json!({ "sub": "2" })).await.is_forbidden("already_linked");
    assert_eq!(
        corp.link(both[winner], json!({ "sub": "1" })).await.created(),
        replies[winner].created()
    );
    corp.unlink(both[1 - winner], &replies[winner].created()).await.fails(404, "not_found");
}

#[tokio::test]
async fn linking_and_unlinking_need_a_recent_sign_in_that_has_passed_the_factor() {
    let corp = Connected::trusted(json!({})).await;
    let mut user = corp.user().await;
    corp.pass(TimeDelta::minutes(9));
    let slow = corp.approved_link(&user, json!({ "sub": "1" })).await;
    corp.pass(TimeDelta::minutes(2));
    let identity = corp.finish_link(&user, slow).await.created();
    corp.try_to_start_link(&user).await.fails(403, "step_up_required");
    corp.unlink(&user, &identity).await.fails(403, "step_up_required");

    // What the password alone began ends when the owner enrolls.
    let second = corp.app.connect("oidc", json!({ "name": "second" })).await;
    let thief = corp.second_session(&user).await;
    let begun = second.approved_link(&thief, json!({ "sub": "2" })).await;
    corp.add_totp(&mut user).await;
    second.finish_link(&thief, begun).await.fails(401, "invalid_challenge");
    second.try_to_start_link(&thief).await.fails(403, "step_up_required");
    second.link(&corp.totp_session(&user).await, json!({ "sub": "2" })).await.created();
}

#[tokio::test]
async fn the_last_way_in_cannot_be_unlinked() {
    let cases = [
        (json!({}), person("1", EMAIL), true),
        (json!({}), json!({ "sub": "1" }), false),
        (json!({}), json!({ "sub": "1", "email": EMAIL, "email_verified": false }), false),
        (json!({ "password_login_enabled": false }), person("1", EMAIL), false),
        (
            json!({ "password_login_enabled": false, "magic_link_enabled": true }),
            person("1", EMAIL),
            true,
        ),
    ];
    for (settings, claims, has_another_way) in cases {
        let corp = Connected::trusted(settings).await;
        let user = corp.account(claims).await;
        let identity = corp.identities(&user).await[0].clone();
        if !has_another_way {
            corp.unlink(&user, &identity).await.is_forbidden("unlink_locks_out");
            let by_admin = format!("/v1/users/{}/identities/{}", user.id, text(&identity["id"]));
            corp.delete(&by_admin).await.is_forbidden("unlink_locks_out");
            assert!(corp.world.mail().await.is_empty());

            let second =
                corp.app.connect("oidc", json!({ "name": "second", "enabled": true })).await;
            second.link(&user, json!({ "sub": "2" })).await.created();
            corp.patch(&second.path, json!({ "enabled": false })).await.ok();
            corp.unlink(&user, &identity).await.is_forbidden("unlink_locks_out");
            corp.patch(&second.path, json!({ "enabled": true })).await.ok();
        }
        corp.unlink(&user, &identity).await.ok();
    }
}

#[tokio::test]
async fn two_unlinks_at_once_leave_one_identity() {
    let corp = Connected::trusted(json!({})).await;
    let user = corp.account(json!({ "sub": "1" })).await;
    let second = corp.app.connect("oidc", json!({ "name": "second" })).await;
    second.link(&user, json!({ "sub": "2" })).await.created();
    let held = corp.identities(&user).await;
    let replies = in_parallel(2, |index| corp.unlink(&user, &held[index])).await;
    assert_eq!((count_status(&replies, 200), count_status(&replies, 403)), (1, 1));
}

#[tokio::test]
async fn another_application_reaches_no_identity_and_a_deleted_user_leaves_none() {
    let corp = Connected::trusted(json!({})).await;
    let user = corp.account(person("1", EMAIL)).await;
    let identity = corp.identities(&user).await[0].clone();
    let other = Connected { app: corp.world.app("Other", json!({})).await, ..corp.clone() };
    let twin = other.user().await;
    other.unlink(&twin, &identity).await.fails(404, "not_found");
    other
        .delete(&format!("/v1/users/{}/identities/{}", twin.id, text(&identity["id"])))
        .await
        .fails(404, "not_found");
    other.try_to_start_link(&twin).await.fails(404, "not_found");
    other.try_to_start().await.fails(404, "not_found");
    let of_user = format!("/v1/users/{}/identities", user.id);
    other.get(&of_user).await.fails(404, "user_not_found");
    other
        .delete(&format!("{of_user}/{}", text(&identity["id"])))
        .await
        .fails(404, "user_not_found");
    other.signed_in(&user.access_token).get(OWN).await.fails(401, "invalid_token");
    let approved =
        corp.approved_link(&corp.register("b@example.com").await, person("2", EMAIL)).await;
    other.finish_link(&twin, approved).await.fails(401, "invalid_challenge");

    corp.delete(&format!("/v1/users/{}", user.id)).await.ok();
    assert_eq!(corp.arrive(person("1", EMAIL)).await.ok()["is_new_user"], true);
}

#[tokio::test]
async fn unlinking_ends_the_other_sessions_that_an_identity_opened() {
    for by_admin in [false, true] {
        let corp = Connected::trusted(json!({})).await;
        let with_password = corp.user().await;
        let claims = person("1", "elsewhere@example.com");
        let identity = corp.link(&with_password, claims.clone()).await.created();
        let (caller, other) = (corp.account(claims.clone()).await, corp.account(claims).await);
        let path = format!("/v1/users/{}/identities/{}", caller.id, text(&identity["id"]));
        match by_admin {
            true => corp.delete(&path).await.ok(),
            false => corp.unlink(&caller, &identity).await.ok(),
        };
        corp.me(&other).await.fails(401, "invalid_token");
        corp.me(&with_password).await.ok();
        corp.me(&caller).await.expect(if by_admin { 401 } else { 200 });
    }
}

#[tokio::test]
async fn a_raced_link_wins_once() {
    let corp = Connected::trusted(json!({})).await;
    let user = corp.user().await;
    let answer = corp.approved_link(&user, person("1", EMAIL)).await;
    let replies = in_parallel(8, |_| corp.finish_link(&user, answer.clone())).await;
    assert_eq!((count_status(&replies, 201), count_status(&replies, 401)), (1, 7));
}
