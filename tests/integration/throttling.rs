//! Limits on guesses and on requests.

use crate::support::{flows::NEW_PASSWORD, world::Options, *};

const WRONG: &str = "not the password";

#[track_caller]
fn assert_waits(reply: &Reply, seconds: u64) {
    assert_eq!(reply.fails(429, "rate_limit_exceeded")["details"]["retry_after"], seconds);
    assert_eq!(reply.header("retry-after"), Some(seconds.to_string().as_str()));
}

async fn fail_logins(client: &Client, email: &str, times: usize) {
    for _ in 0..times {
        client.login(email, WRONG).await.fails(401, "invalid_credentials");
    }
}

#[tokio::test]
async fn five_wrong_passwords_start_a_wait_that_grows_and_ends() {
    let app = App::new().await;
    let user = app.user().await;
    fail_logins(&app, &user.email, 5).await;
    assert_waits(&app.login("USER@example.com", PASSWORD).await, 60);
    app.pass(TimeDelta::seconds(59));
    assert_waits(&app.login(&user.email, WRONG).await, 1);
    app.pass(TimeDelta::seconds(1));
    fail_logins(&app, &user.email, 1).await;
    assert_waits(&app.login(&user.email, PASSWORD).await, 120);
    app.pass(TimeDelta::seconds(120));
    app.login(&user.email, PASSWORD).await.ok();

    fail_logins(&app, &user.email, 4).await;
    app.login(&user.email, PASSWORD).await.ok();
    assert_eq!(
        app.world.events().await.iter().filter(|event| *event == "user.locked_out").count(),
        2
    );
}

#[tokio::test]
async fn unknown_accounts_answer_like_known_ones() {
    let app = App::new().await;
    let user = app.user().await;
    app.post("/v1/users", json!({ "email": "passwordless@example.com" })).await.created();
    for _ in 0..7 {
        let known = app.login(&user.email, WRONG).await.gist();
        assert_eq!(app.login("nobody@example.com", WRONG).await.gist(), known);
        assert_eq!(app.login("passwordless@example.com", WRONG).await.gist(), known);
    }
}

#[tokio::test]
async fn a_stranger_cannot_lock_the_owner_out() {
    let app = App::new().await;
    let user = app.acting_for("2001:db8:1:1::5").user().await;
    for address in 1..=5 {
        fail_logins(&app.acting_for(&format!("198.51.100.{address}")), &user.email, 1).await;
    }
    assert_waits(&app.acting_for("198.51.100.99").login(&user.email, PASSWORD).await, 60);
    app.acting_for("2001:db8:1:1::6").login(&user.email, PASSWORD).await.ok();
    assert_waits(&app.acting_for("198.51.100.1").login(&user.email, WRONG).await, 60);

    let owner = app.acting_for("2001:db8:1:1::5");
    fail_logins(&owner, &user.email, 5).await;
    assert_waits(&owner.login(&user.email, PASSWORD).await, 60);
}

#[tokio::test]
async fn every_route_that_takes_a_password_shares_the_count() {
    let app = App::new().await;
    let user = app.user().await;
    let backend = app.bearing(&user.access_token);
    for _ in 0..2 {
        app.change_password(&user, WRONG, NEW_PASSWORD).await.fails(401, "invalid_credentials");
        backend
            .mfa("step-up", json!({ "password": WRONG }))
            .await
            .fails(401, "invalid_credentials");
    }
    fail_logins(&app, &user.email, 1).await;
    assert_waits(&app.change_password(&user, PASSWORD, NEW_PASSWORD).await, 60);
    assert_waits(&backend.mfa("step-up", json!({ "password": PASSWORD })).await, 60);

    app.post(&format!("/v1/users/{}/unlock", user.id), Value::Null).await.ok();
    app.login(&user.email, PASSWORD).await.ok();
}

#[tokio::test]
async fn every_route_that_takes_a_code_shares_the_count() {
    let app = App::new().await;
    let user = app.totp_user().await;
    app.add_email_codes(&user).await;
    let (id, wrong) = (&user.id, "0000000");
    let challenge = app.challenge(&user).await;
    let routes = [
        ("verify", json!({ "challenge_token": challenge, "totp_code": wrong })),
        ("verify-backup", json!({ "challenge_token": challenge, "backup_code": wrong })),
        ("email/verify", json!({ "challenge_token": challenge, "code": wrong })),
        ("disable", json!({ "user_id": id, "verification_code": wrong })),
        ("regenerate-backup-codes", json!({ "user_id": id, "totp_code": wrong })),
        ("email/disable", json!({ "user_id": id, "email_code": wrong })),
        ("step-up", json!({ "backup_code": wrong })),
    ];
    let backend = app.bearing(&user.access_token);
    for (counted_route, counted_body) in &routes {
        for _ in 0..5 {
            backend.mfa(counted_route, counted_body.clone()).await.fails(401, "invalid_code");
        }
        for (route, body) in &routes {
            assert_waits(&backend.mfa(route, body.clone()).await, 60);
        }
        app.post(&format!("/v1/users/{id}/unlock"), Value::Null).await.ok();
    }
}

#[tokio::test]
async fn guesses_at_an_enrollment_are_counted() {
    let app = App::new().await;
    let mut user = app.user().await;
    app.mfa("email/enroll", json!({ "user_id": user.id })).await.ok();
    for _ in 0..3 {
        app.start_totp(&mut user).await;
        app.confirm_totp(&user, &app.wrong_code(&user)).await.fails(401, "invalid_code");
    }
    for _ in 0..2 {
        app.mfa("email/verify-enrollment", json!({ "user_id": user.id, "code": "x" }))
            .await
            .fails(401, "invalid_code");
    }
    assert_waits(&app.confirm_totp(&user, &app.code(&user)).await, 60);
}

#[tokio::test]
async fn logging_in_again_or_resetting_the_password_buys_no_new_guesses() {
    let app = App::new().await;
    let user = app.totp_user().await;
    for address in 1..=5 {
        let attacker = app.acting_for(&format!("198.51.100.{address}"));
        attacker
            .verify(&attacker.challenge(&user).await, &app.wrong_code(&user))
            .await
            .fails(401, "invalid_code");
    }
    app.reset_password(&app.reset_token(&user.email).await, PASSWORD).await.ok();
    assert_waits(&app.verify(&app.challenge(&user).await, &app.next_code(&user)).await, 30);
    app.verify(&app.challenge(&user).await, &app.next_code(&user)).await.ok();
}

#[tokio::test]
async fn a_reset_ends_the_password_wait() {
    let app = App::new().await;
    let user = app.user().await;
    let stranger = app.acting_for("198.51.100.1");
    fail_logins(&stranger, &user.email, 5).await;
    app.reset_password(&app.reset_token(&user.email).await, NEW_PASSWORD).await.ok();
    stranger.login(&user.email, NEW_PASSWORD).await.ok();
}

#[tokio::test]
async fn requests_are_limited_by_application_and_by_end_user_but_not_by_backend() {
    let app =
        App::with(json!({ "rate_limit_per_minute": 6, "address_rate_limit_per_minute": 2 })).await;
    let neighbour = app.world.app("Neighbour", json!({})).await;
    let quota = |reply: &Reply| {
        ["limit", "remaining"]
            .map(|part| reply.header(&format!("x-ratelimit-{part}")).unwrap().to_owned())
    };
    let attempt =
        async |client: &Client, n: usize| client.login(&format!("{n}@example.com"), WRONG).await;

    let one_person = app.acting_for("198.51.100.1");
    assert_eq!(quota(&attempt(&one_person, 0).await), ["2", "1"]);
    attempt(&one_person, 1).await.fails(401, "invalid_credentials");
    assert_waits(&attempt(&one_person, 2).await, 60);

    for remaining in (0..4).rev() {
        assert_eq!(quota(&attempt(&app, remaining).await), ["6".to_owned(), remaining.to_string()]);
    }
    let refused = attempt(&app, 9).await;
    assert_waits(&refused, 60);
    assert_eq!(
        refused.header("x-ratelimit-reset"),
        Some((app.world.clock.now().seconds() + 60).to_string().as_str())
    );
    attempt(&neighbour, 9).await.fails(401, "invalid_credentials");
    app.pass(TimeDelta::seconds(60));
    attempt(&app, 9).await.fails(401, "invalid_credentials");
}

#[tokio::test]
async fn forwarded_addresses_are_believed_only_from_configured_proxies() {
    let cases = [
        ("", "203.0.113.7", "127.0.0.1"),
        ("10.0.0.0/8", "203.0.113.7", "127.0.0.1"),
        ("127.0.0.1", "198.51.100.1, 203.0.113.7", "203.0.113.7"),
        ("127.0.0.0/8, 10.0.0.0/8", "198.51.100.1, 203.0.113.7:4711, 10.1.1.1", "203.0.113.7"),
        ("127.0.0.1", "198.51.100.1, nonsense", "127.0.0.1"),
    ];
    for (trusted_proxies, forwarded, expected) in cases {
        let app = World::with(Options { trusted_proxies, ..Options::default() })
            .await
            .app("Acme", json!({}))
            .await;
        let user =
            app.with("x-forwarded-for", forwarded).with("x-real-ip", "192.0.2.1").user().await;
        let sessions = app.signed_in(&user.access_token).get("/v1/auth/sessions").await.ok();
        assert_eq!(sessions[0]["ip_address"], expected, "{forwarded} through {trusted_proxies:?}");
    }
}

#[tokio::test]
async fn only_a_backend_may_name_the_end_user() {
    let app = App::new().await;
    let user = app.user().await;
    let changed = user.with_tokens(
        &app.acting_for("203.0.113.7").change_password(&user, PASSWORD, NEW_PASSWORD).await.ok(),
    );
    assert_eq!(
        app.signed_in(&changed.access_token).get("/v1/auth/sessions").await.ok()[0]["ip_address"],
        "127.0.0.1"
    );
    app.acting_for("nonsense").login(&user.email, PASSWORD).await.refuses_field("X-End-User-IP");
}
