//! Neither the database nor the log holds a secret in the clear.

use data_encoding::{BASE32_NOPAD, HEXLOWER};
use keyward::clock::Clock;

use crate::support::{
    database::Database,
    flows::NEW_PASSWORD,
    process::{Process, create_app, keyward},
    smtp::SmtpServer,
    *,
};

/// Six digits count only on their own, since they turn up by chance inside ids and times.
fn contains(haystack: &[u8], needle: &[u8]) -> bool {
    let stands_alone = |start: usize| {
        let around = [start.checked_sub(1), Some(start + needle.len())];
        around
            .into_iter()
            .flatten()
            .filter_map(|index| haystack.get(index))
            .all(|byte| !byte.is_ascii_alphanumeric() && *byte != b'.')
    };
    haystack
        .windows(needle.len())
        .enumerate()
        .any(|(start, window)| window == needle && (needle.len() > 6 || stands_alone(start)))
}

#[tokio::test]
async fn a_whole_life_of_an_account_leaves_no_secret_behind() {
    let (database, smtp) = (Database::new().await, SmtpServer::plain().await);
    let keys = create_app(&database, &json!({ "magic_link_enabled": true })).await;
    let server = Process::start(&mut keyward(
        &database,
        &["serve", "--log-level", "debug", "--smtp-url", &smtp.url()],
    ))
    .await;
    let app = server.backend(&keys);
    let master_key = std::fs::read_to_string(database.data_dir().join("master.key")).unwrap();
    let mistyped = "typed-in-the-wrong-field";
    let mut secrets = vec![
        text(&keys["secret_key"]),
        master_key.trim().into(),
        PASSWORD.into(),
        NEW_PASSWORD.into(),
        mistyped.into(),
    ];

    let mut user = app.user().await;
    app.post("/v1/auth/users/login", json!({ "username": mistyped, "password": NEW_PASSWORD }))
        .await
        .expect(401);
    app.start_totp(&mut user).await;
    let code = independent::totp(&user.totp_secret, Clock::system().now().seconds());
    app.confirm_totp(&user, &code).await.ok();
    let (spent, open) = (app.challenge(&user).await, app.challenge(&user).await);
    let body = json!({ "challenge_token": spent, "backup_code": user.backup_codes[0], "remember_device": true });
    let signed_in = app.mfa("verify-backup", body).await.ok();
    let refreshed = user.with_tokens(&app.refresh(&user).await.ok());
    secrets.extend([code, spent, open, text(&signed_in["device_token"]), user.totp_secret.clone()]);
    for session in [user.with_tokens(&signed_in), refreshed, user.clone()] {
        secrets.extend([session.access_token, session.refresh_token]);
    }
    secrets.extend(user.backup_codes.clone());

    app.mfa("email/enroll", json!({ "user_id": user.id })).await.ok();
    secrets.push(smtp.wait_for("verification code").await.code());
    for (route, subject) in [("forgot-password", "Reset"), ("magic-link/send", "Sign in")] {
        app.post(&format!("/v1/auth/{route}"), json!({ "email": user.email })).await.ok();
        let letter = smtp.wait_for(subject).await;
        app.get(&letter.link()[url::Position::BeforePath..]).await.expect(200);
        app.get(&format!("/v1/{}", letter.token())).await.expect(404);
        secrets.push(letter.token());
    }
    smtp.set_down(true);
    app.post("/v1/auth/forgot-password", json!({ "email": user.email })).await.ok();
    assert!(database.count("mail_outbox").await > 0);
    secrets.extend(["token=zpr_".into(), "Choose a new password".into()]);

    let stolen = database.stolen_copy().await;
    server.terminate().await;
    let (_, log) = server.finish().await;
    assert!(contains(&stolen, b"user@example.com") && log.contains("/v1/auth/mfa/verify-backup"));
    let raw_totp_secret = BASE32_NOPAD.decode(user.totp_secret.as_bytes()).unwrap();
    let pkcs8_p256_header = b"\x30\x13\x06\x07\x2a\x86\x48\xce\x3d\x02\x01".to_vec();
    for secret in
        secrets.into_iter().map(String::into_bytes).chain([raw_totp_secret, pkcs8_p256_header])
    {
        for form in [HEXLOWER.encode(&secret).into_bytes(), secret] {
            assert!(
                !contains(&stolen, &form),
                "the database holds {}",
                String::from_utf8_lossy(&form)
            );
            assert!(
                !contains(log.as_bytes(), &form),
                "the log holds {}",
                String::from_utf8_lossy(&form)
            );
        }
    }
}

#[tokio::test]
async fn a_sealed_secret_copied_to_another_row_does_not_open() {
    let app = App::new().await;
    let victim = app.totp_user().await;
    let mut attacker = app.register("attacker@example.com").await;
    app.add_totp(&mut attacker).await;
    let copy = "UPDATE totp_secrets SET sealed_secret = (SELECT sealed_secret FROM totp_secrets \
                JOIN users ON users.id = user_id WHERE email = 'attacker@example.com')";
    app.world.database.execute(copy).await;

    let code = app.next_code(&attacker);
    let body = json!({ "challenge_token": app.challenge(&victim).await, "totp_code": code });
    app.expecting_a_fault().mfa("verify", body).await.fails(500, "internal_error");
    app.verify(&app.challenge(&attacker).await, &code).await.ok();
}
