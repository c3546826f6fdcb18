//! Who an identity signs in as, and what is still asked of them.

use super::provider::*;
use crate::support::{independent::claims, *};

#[tokio::test]
async fn a_first_sign_in_makes_the_user_and_the_subject_finds_them_again() {
    let corp = Connected::trusted(json!({})).await;
    let offered = corp.without("x-application-secret").get("/v1/auth/oauth/providers").await.ok();
    assert_eq!(
        offered["providers"],
        json!([{ "name": "corp", "provider": "oidc", "display_name": "Corp" }])
    );

    let names = json!({ "name": "Zoë\nQ", "given_name": "Zoë", "picture": "javascript:x", "locale": "pt-br" });
    let first = corp.arrive(merged(person("1", "USER@Example.com"), names)).await.ok();
    let expected = json!({ "email": EMAIL, "email_verified": true, "name": "Zoë Q", "given_name": "Zoë", "avatar_url": null, "locale": "pt-BR", "username": null });
    assert_eq!(merged(first["user"].clone(), expected), first["user"]);
    assert_eq!(first["is_new_user"], true);
    assert_eq!(claims(&text(&first["tokens"]["access_token"]))["amr"], json!(["fed"]));
    assert_eq!(corp.world.events().await, ["user.created", "user.identity_linked", "user.login"]);
    assert!(corp.world.mail().await.is_empty());
    assert_eq!(
        corp.get("/v1/events?type=user.login").await.ok()[0]["details"]["connection"],
        "corp"
    );

    // The address has moved to another user's, and still says nothing about who this is.
    corp.create_user(json!({ "email": "other@example.com", "email_verified": true })).await;
    let again = corp.arrive(person("1", "other@example.com")).await.ok();
    assert_eq!(
        (&again["user"]["id"], &again["is_new_user"]),
        (&first["user"]["id"], &json!(false))
    );
    assert_eq!(again["user"]["email"], EMAIL);

    // The same subject at another connection is someone else.
    let second = corp.app.connect("oidc", json!({ "name": "second" })).await;
    assert_ne!(second.account(person("1", "third@example.com")).await.id, first["user"]["id"]);
}

#[tokio::test]
async fn an_account_is_linked_unasked_only_if_both_sides_verified_and_the_connection_is_trusted() {
    let world = World::new().await;
    for case in 0..8 {
        let [ours, theirs, is_trusted] = [1, 2, 4].map(|bit| case & bit != 0);
        let app = world.app("Acme", settings(json!({}))).await;
        let github = app.connect("github", json!({ "trust_email": is_trusted })).await;
        let user = app.user().await;
        app.update_user(&user, json!({ "email_verified": ours })).await.ok();
        let emails = json!([{ "email": "Ｕser@example.com", "primary": true, "verified": theirs }]);
        let reply = github.arrive(json!({ "id": 7, "emails": emails })).await;
        if case == 7 {
            assert_eq!(
                (&reply.ok()["user"]["id"], &reply.ok()["is_new_user"]),
                (&json!(user.id), &json!(false))
            );
            assert!(world.letter("was linked").await.text.contains("GitHub"));
            app.login(EMAIL, PASSWORD).await.ok();
        } else {
            reply.fails(409, "account_exists");
            assert_eq!(app.identities(&user).await, json!([]));
        }
    }
}

#[tokio::test]
async fn a_known_address_with_a_new_subject_is_a_conflict() {
    let corp = Connected::trusted(json!({})).await;
    corp.account(person("1", EMAIL)).await;
    corp.arrive(person("2", EMAIL)).await.fails(409, "account_exists");
}

#[tokio::test]
async fn an_untrusted_provider_cannot_prepare_an_account_for_a_trusted_one_to_link() {
    let corp = Connected::trusted(json!({})).await;
    let any = corp.app.connect("oidc", json!({ "name": "any" })).await;
    assert_eq!(any.arrive(person("1", EMAIL)).await.ok()["user"]["email_verified"], false);
    corp.arrive(person("owner", EMAIL)).await.fails(409, "account_exists");
}

#[tokio::test]
async fn whoever_proves_an_unverified_address_ends_the_identities_that_came_before() {
    for by_reset in [false, true] {
        let app = App::with(settings(json!({ "magic_link_enabled": true }))).await;
        let any = app.connect("oidc", json!({})).await;
        let squatter = any.account(person("1", EMAIL)).await;
        match by_reset {
            true => app.reset_password(&app.reset_token(EMAIL).await, PASSWORD).await.ok(),
            false => app.follow_magic_link(&app.magic_token(EMAIL).await).await.ok(),
        };
        assert_eq!(app.identities(&squatter).await, json!([]));
        assert!(app.world.letter("was unlinked").await.text.contains("link it again"));
        app.me(&squatter).await.fails(401, "invalid_token");
        any.arrive(person("1", EMAIL)).await.fails(409, "account_exists");
    }

    let corp = Connected::trusted(json!({})).await;
    let owner = corp.account(person("1", EMAIL)).await;
    corp.reset_password(&corp.reset_token(EMAIL).await, PASSWORD).await.ok();
    assert_eq!(corp.account(person("1", EMAIL)).await.id, owner.id);
}

#[tokio::test]
async fn a_click_on_a_squatters_link_does_not_save_their_identity_from_a_reset() {
    for is_change in [false, true] {
        let corp = Connected::trusted(json!({})).await;
        let any = corp.connect("oidc", json!({ "name": "any" })).await;
        let first_address = if is_change { "squatter@example.com" } else { EMAIL };
        let squatter = any.account(person("1", first_address)).await;
        let token = match is_change {
            true => corp.change_token(&squatter, EMAIL).await,
            false => corp.verification_token(&squatter).await,
        };
        corp.confirm_address(&token).await.ok();
        assert_eq!(corp.account(person("1", EMAIL)).await.id, squatter.id);

        corp.reset_password(&corp.reset_token(EMAIL).await, PASSWORD).await.ok();
        let left = corp.identities(&squatter).await;
        assert_eq!((&left[0]["connection"], &left[1]), (&json!("corp"), &Value::Null));
    }
}

#[tokio::test]
async fn an_identity_whose_provider_vouches_for_the_new_address_outlasts_a_reset() {
    let corp = Connected::trusted(json!({})).await;
    let user = corp.account(person("1", "before@example.com")).await;
    corp.confirm_address(&corp.change_token(&user, EMAIL).await).await.ok();
    corp.account(person("1", EMAIL)).await;
    corp.reset_password(&corp.reset_token(EMAIL).await, PASSWORD).await.ok();
    assert_eq!(corp.identities(&user).await[0]["subject"], "1");
}

#[tokio::test]
async fn a_squatters_identity_does_not_outlast_a_reset_behind_their_factor() {
    let app = App::with(settings(json!({}))).await;
    let any = app.connect("oidc", json!({})).await;
    let mut squatter = any.account(person("1", EMAIL)).await;
    app.add_totp(&mut squatter).await;
    app.reset_password(&app.reset_token(EMAIL).await, PASSWORD).await.ok();
    app.delete(&format!("/v1/users/{}/mfa", squatter.id)).await.ok();
    any.arrive(person("1", EMAIL)).await.fails(409, "account_exists");
}

#[tokio::test]
async fn a_factor_is_still_asked_for_and_the_link_waits_for_it() {
    let corp = Connected::trusted(json!({})).await;
    let mut user = corp.verified_user().await;
    corp.add_totp(&mut user).await;
    let claims_of_it = merged(person("1", EMAIL), json!({ "amr": ["mfa"], "acr": "high" }));
    let asked = corp.arrive(claims_of_it.clone()).await.ok();
    assert_eq!((&asked["mfa_required"], &asked["tokens"]), (&json!(true), &Value::Null));
    assert_eq!(corp.identities(&user).await, json!([]));

    let body = json!({ "challenge_token": asked["mfa_challenge"]["token"], "totp_code": corp.next_code(&user), "remember_device": true });
    let passed = corp.mfa("verify", body).await.ok();
    assert_eq!(
        claims(&text(&passed["tokens"]["access_token"]))["amr"],
        json!(["fed", "otp", "mfa"])
    );
    assert_eq!(column(&corp.identities(&user).await, "subject"), ["1"]);

    let answer = corp.provider.approve(&corp.start().await, claims_of_it);
    let known =
        corp.finish(merged(answer, json!({ "device_token": passed["device_token"] }))).await;
    assert!(known.ok()["tokens"].is_object());
}

#[tokio::test]
async fn a_challenge_ends_with_its_identity_or_connection() {
    for ending in ["unlink", "turn off", "delete"] {
        let corp = Connected::trusted(json!({})).await;
        let mut user = corp.account(person("1", EMAIL)).await;
        corp.add_totp(&mut user).await;
        let challenge = text(&corp.arrive(person("1", EMAIL)).await.ok()["mfa_challenge"]["token"]);
        let identity = text(&corp.identities(&user).await[0]["id"]);
        match ending {
            "unlink" => corp.delete(&format!("/v1/users/{}/identities/{identity}", user.id)).await,
            "turn off" => corp.patch(&corp.path, json!({ "enabled": false })).await,
            _ => corp.delete(&corp.path).await,
        }
        .ok();
        corp.verify(&challenge, &corp.next_code(&user)).await.fails(401, "invalid_challenge");
    }
}

#[tokio::test]
async fn a_mailed_code_cannot_follow_an_identity() {
    let corp = Connected::trusted(json!({})).await;
    let user = corp.verified_user().await;
    corp.add_email_codes(&user).await;
    let challenge = corp.arrive(person("1", EMAIL)).await.ok()["mfa_challenge"].clone();
    assert_eq!(challenge["methods"], json!(["backup_code"]));
    corp.mfa("email/send", json!({ "challenge_token": challenge["token"] }))
        .await
        .is_forbidden("same_mailbox");

    // So it cannot be the only factor where identities are the only way in, or become so.
    let owner = corp.world.operator("owner@example.com").await;
    let codes = texts(&corp.add_backup_codes(&user).await);
    corp.verify_backup(&text(&challenge["token"]), &codes[0]).await.ok();
    let only_identities = json!({ "password_login_enabled": false });
    corp.change_settings(&owner, only_identities.clone())
        .await
        .refuses_field("password_login_enabled");
    let strict = Connected::trusted(only_identities).await;
    let user = strict.account(person("1", EMAIL)).await;
    strict
        .mfa("email/enroll", json!({ "user_id": user.id }))
        .await
        .is_forbidden("mailed_codes_lock_out");
}

impl App {
    async fn add_backup_codes(&self, user: &Account) -> Value {
        let code = self.mailed_code(json!({ "user_id": user.id })).await;
        let body = json!({ "user_id": user.id, "email_code": code });
        self.mfa("regenerate-backup-codes", body).await.ok()["backup_codes"].clone()
    }
}

#[tokio::test]
async fn required_mfa_and_a_disabled_account_hold() {
    let corp = Connected::trusted(json!({ "mfa_policy": "required" })).await;
    assert_eq!(corp.arrive(person("1", EMAIL)).await.ok()["mfa_setup_required"], true);
    let user = corp.account(person("1", EMAIL)).await;
    corp.me(&user).await.fails(403, "mfa_setup_required");
    corp.update_user(&user, json!({ "status": "disabled" })).await.ok();
    corp.arrive(person("1", EMAIL)).await.fails(403, "user_disabled");
}

#[tokio::test]
async fn registration_governs_new_users_only() {
    let corp = Connected::trusted(json!({ "registration_enabled": false })).await;
    let user = corp.create_user(json!({ "email": EMAIL, "email_verified": true })).await;
    assert_eq!(corp.account(person("1", EMAIL)).await.id, user.id);
    corp.arrive(person("2", "new@example.com")).await.is_forbidden("registration_off");
    assert_eq!(corp.world.database.count("users").await, 1);
    corp.patch(&corp.path, json!({ "always_register": true })).await.ok();
    assert_eq!(corp.arrive(person("2", "new@example.com")).await.ok()["is_new_user"], true);
}

#[tokio::test]
async fn a_required_verified_address_must_come_from_the_provider() {
    let corp = Connected::trusted(json!({ "require_verified_email": true })).await;
    for claims in
        [json!({ "sub": "1" }), json!({ "sub": "1", "email": EMAIL, "email_verified": false })]
    {
        corp.arrive(claims).await.fails(403, "email_not_verified");
    }
    assert_eq!(corp.world.database.count("users").await, 0);
    corp.me(&corp.account(person("1", EMAIL)).await).await.ok();
}

#[tokio::test]
async fn someone_without_an_address_gets_a_username_of_their_own() {
    let corp = Connected::trusted(json!({})).await;
    let mut names = Vec::new();
    for (subject, wanted) in [("1", "Sam"), ("2", "sam"), ("3", "other@example.com")] {
        let claims = json!({ "sub": subject, "preferred_username": wanted, "email": "no address" });
        let user = corp.arrive(claims).await.ok()["user"].clone();
        assert_eq!((&user["email"], &user["email_verified"]), (&Value::Null, &json!(false)));
        names.push(text(&user["username"]));
    }
    assert!(
        names[0] == "Sam" && names[1..].iter().all(|name| name.starts_with("corp-")),
        "{names:?}"
    );
}

#[tokio::test]
async fn first_sign_ins_at_once_make_one_user() {
    let corp = Connected::trusted(json!({})).await;
    for claims in [person("1", EMAIL), json!({ "sub": "2" })] {
        let mut answers = Vec::new();
        for _ in 0..6 {
            answers.push(corp.provider.approve(&corp.start().await, claims.clone()));
        }
        let replies = in_parallel(6, |index| corp.finish(answers[index].clone())).await;
        assert_eq!(replies.iter().filter(|reply| reply.ok()["is_new_user"] == true).count(), 1);
    }
    assert_eq!(corp.world.database.count("users").await, 2);
}
