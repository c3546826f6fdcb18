//! The seven MFA routes.

use crate::support::{independent::scan_qr_code, *};

#[tokio::test]
async fn a_user_enrolls_by_qr_code_and_signs_in_with_it() {
    let app = App::new().await;
    let mut user = app.user().await;
    let not_enrolled = json!({ "mfa_enabled": false, "status": "not_enrolled", "enabled_at": null, "remaining_backup_codes": 0, "methods": [], "locked_until": null });
    assert_eq!(app.mfa_status(&user).await, not_enrolled);

    let reply = app.mfa("enroll", json!({ "user_id": user.id })).await;
    let enrollment = reply.ok();
    assert_eq!(
        reply.body["meta"]["message"],
        "Scan the QR code with your authenticator app, then verify with a code"
    );
    let uri = scan_qr_code(&text(&enrollment["qr_code"]));
    assert_eq!(enrollment["otpauth_uri"], uri);
    user.totp_secret = url::Url::parse(&uri)
        .unwrap()
        .query_pairs()
        .find(|(name, _)| name == "secret")
        .unwrap()
        .1
        .into();
    assert_eq!(
        uri,
        format!(
            "otpauth://totp/Acme:user%40example.com?secret={}&issuer=Acme&algorithm=SHA1&digits=6&period=30",
            user.totp_secret
        )
    );
    assert_eq!((user.totp_secret.len(), &enrollment["secret"]), (32, &json!(user.totp_secret)));
    assert_eq!(
        texts(&enrollment["backup_codes"]).iter().map(String::len).collect::<Vec<_>>(),
        [10; 8]
    );

    assert_eq!(app.mfa_status(&user).await["status"], "pending");
    assert!(
        app.login(&user.email, PASSWORD).await.ok()["tokens"].is_object(),
        "pending asks for nothing"
    );

    app.confirm_totp(&user, &app.wrong_code(&user)).await.fails(401, "invalid_code");
    let reply = app.confirm_totp(&user, &app.code(&user)).await;
    assert_eq!(reply.ok(), json!({ "mfa_enabled": true }));
    assert_eq!(reply.body["meta"]["message"], "MFA has been enabled successfully");
    let verified = json!({ "mfa_enabled": true, "status": "verified", "enabled_at": "2026-01-15T10:00:00.000Z", "remaining_backup_codes": 8, "methods": ["totp"], "locked_until": null });
    assert_eq!(app.mfa_status(&user).await, verified);

    let challenge = app.login(&user.email, PASSWORD).await.ok()["mfa_challenge"].clone();
    assert_eq!(
        (&challenge["expires_in"], &challenge["methods"]),
        (&json!(300), &json!(["totp", "backup_code"]))
    );
    let challenge = text(&challenge["token"]);
    assert!(challenge.starts_with("mfa_challenge_"));
    app.verify(&challenge, &app.wrong_code(&user)).await.fails(401, "invalid_code");
    let signed_in = app.verify(&challenge, &app.next_code(&user)).await.ok();
    assert_eq!(signed_in["user"]["mfa_enabled"], true);
    let user = user.with_tokens(&signed_in);
    assert_eq!(independent::claims(&user.access_token)["amr"], json!(["pwd", "otp", "mfa"]));
    assert_eq!(app.me(&user).await.ok()["user"]["id"], user.id);

    let expected =
        ["created", "login", "login", "mfa_failed", "mfa_enabled", "mfa_failed", "login"];
    assert_eq!(app.world.events().await, expected.map(|event| format!("user.{event}")));
}

#[tokio::test]
async fn the_qr_code_scans_whatever_the_names_are() {
    let world = World::new().await;
    let long_name = "🔐".repeat(100);
    let long_address = format!("{}@{}.example.com", "é".repeat(32), "ü".repeat(50));
    let cases = [
        (
            "R&D + 100% #1?",
            "a+b&c=d@example.com",
            "R&D + 100% #1?",
            "R&D + 100% #1?:a+b&c=d@example.com",
        ),
        ("Acme: Staging", "user@example.com", "Acme: Staging", "user@example.com"),
        (
            "Café/東京\nline",
            "jö@münchen.example",
            "Café/東京 line",
            "Café/東京 line:jö@münchen.example",
        ),
        (
            &long_name,
            &long_address,
            &long_name[..120],
            &format!("{}:{long_address}", &long_name[..120]),
        ),
    ];
    for (name, email, issuer, label) in cases {
        let app = world.app(name, json!({})).await;
        let mut user = app.register(email).await;
        let enrollment = app.mfa("enroll", json!({ "user_id": user.id })).await.ok();
        let uri = url::Url::parse(&scan_qr_code(&text(&enrollment["qr_code"]))).unwrap();
        let query: std::collections::HashMap<_, _> = uri.query_pairs().collect();
        assert_eq!(
            percent_encoding::percent_decode_str(&uri.path()[1..]).decode_utf8().unwrap(),
            label
        );
        assert_eq!(query["issuer"], issuer);
        user.totp_secret = query["secret"].to_string();
        app.confirm_totp(&user, &app.code(&user)).await.ok();
    }
}

#[tokio::test]
async fn enrollment_refuses_what_cannot_be_enrolled() {
    let app = App::new().await;
    let no_address = app
        .post("/v1/auth/users/register", json!({ "username": "solo", "password": PASSWORD }))
        .await;
    app.mfa("enroll", json!({ "user_id": no_address.created()["user"]["id"] }))
        .await
        .fails(400, "email_required");
    for unknown in ["usr_abc123", "", "019bc118-4d00-7a3e-9c41-5d2f8e6b7a10"] {
        app.mfa("enroll", json!({ "user_id": unknown })).await.fails(404, "user_not_found");
    }
    app.get("/v1/auth/mfa/status/usr_abc123").await.fails(404, "user_not_found");

    let mut user = app.user().await;
    app.confirm_totp(&user, "123456").await.fails(400, "mfa_not_enabled");
    app.add_totp(&mut user).await;
    app.mfa("enroll", json!({ "user_id": user.id })).await.fails(409, "mfa_already_enabled");
    app.confirm_totp(&user, &app.next_code(&user)).await.fails(409, "mfa_already_enabled");
}

#[tokio::test]
async fn enrolling_again_replaces_the_pending_secret_and_codes() {
    let app = App::new().await;
    let mut first = app.user().await;
    app.start_totp(&mut first).await;
    let body = json!({ "user_id": first.id, "backup_code": first.backup_codes[0] });
    app.mfa("regenerate-backup-codes", body).await.fails(400, "mfa_not_enabled");

    let mut second = first.clone();
    app.start_totp(&mut second).await;
    app.confirm_totp(&first, &app.code(&first)).await.fails(401, "invalid_code");
    app.confirm_totp(&second, &app.code(&second)).await.ok();
    let challenge = app.challenge(&second).await;
    app.verify_backup(&challenge, &first.backup_codes[0]).await.fails(401, "invalid_code");
    app.verify_backup(&challenge, &second.backup_codes[0]).await.ok();
}

#[tokio::test]
async fn a_code_works_once_and_within_one_step() {
    let app = App::new().await;
    let user = app.totp_user().await;
    app.verify(&app.challenge(&user).await, &app.code(&user)).await.fails(401, "code_already_used");

    app.pass(TimeDelta::hours(1));
    let cases = [
        (-60, "invalid_code"),
        (60, "invalid_code"),
        (-30, ""),
        (30, ""),
        (30, "code_already_used"),
        (0, "code_already_used"),
    ];
    for (offset, outcome) in cases {
        let code = independent::totp(&user.totp_secret, app.world.clock.now().seconds() + offset);
        assert_eq!(
            app.verify(&app.challenge(&user).await, &code).await.code(),
            outcome,
            "{offset} s"
        );
    }
}

#[tokio::test]
async fn codes_may_be_typed_with_spaces_dashes_and_capitals() {
    let app = App::new().await;
    let user = app.totp_user().await;
    let code = app.next_code(&user);
    app.verify(&app.challenge(&user).await, &format!(" {} {}\n", &code[..3], &code[3..]))
        .await
        .ok();
    let full_width = app
        .next_code(&user)
        .chars()
        .map(|digit| char::from_u32(u32::from(digit) + 0xfee0).unwrap())
        .collect::<String>();
    app.verify(&app.challenge(&user).await, &full_width).await.ok();
    let code = user.backup_codes[0].to_uppercase();
    app.verify_backup(&app.challenge(&user).await, &format!("{}–{} ", &code[..5], &code[5..]))
        .await
        .ok();
}

#[tokio::test]
async fn a_challenge_lasts_five_minutes_and_works_once() {
    let app = App::new().await;
    let user = app.totp_user().await;
    let (kept, late) = (app.challenge(&user).await, app.challenge(&user).await);
    app.pass(TimeDelta::seconds(299));
    app.verify(&kept, &app.code(&user)).await.ok();
    app.verify_backup(&kept, &user.backup_codes[0]).await.fails(401, "invalid_challenge");
    app.pass(TimeDelta::seconds(1));
    app.verify_backup(&late, &user.backup_codes[0]).await.fails(401, "invalid_challenge");
    app.signed_in(&late).get("/v1/auth/users/me").await.fails(401, "invalid_token");
    assert_eq!(app.mfa_status(&user).await["remaining_backup_codes"], 8);
}

#[tokio::test]
async fn backup_codes_count_down_and_warn_at_two() {
    let app = App::new().await;
    let user = app.totp_user().await;
    for (code, remaining) in user.backup_codes.iter().zip((0..8).rev()) {
        let reply = app.verify_backup(&app.challenge(&user).await, code).await;
        assert_eq!(reply.ok()["remaining_backup_codes"], remaining);
        let warning =
            (remaining <= 2).then_some("Low backup codes remaining. Consider regenerating.");
        assert_eq!(reply.body["meta"]["warning"], json!(warning));
    }
    app.verify_backup(&app.challenge(&user).await, &user.backup_codes[0])
        .await
        .fails(401, "code_already_used");
    assert_eq!(
        app.login(&user.email, PASSWORD).await.ok()["mfa_challenge"]["methods"],
        json!(["totp"])
    );
}

#[tokio::test]
async fn regenerating_replaces_the_backup_codes() {
    let app = App::new().await;
    let user = app.totp_user().await;
    let regenerate =
        |code| app.mfa("regenerate-backup-codes", json!({ "user_id": user.id, "totp_code": code }));
    regenerate(app.wrong_code(&user)).await.fails(401, "invalid_code");
    let reply = regenerate(app.next_code(&user)).await;
    assert_eq!(
        reply.body["meta"]["message"],
        "New backup codes generated. Previous codes are now invalid."
    );
    let codes = texts(&reply.ok()["backup_codes"]);
    regenerate(app.code(&user)).await.fails(401, "code_already_used");

    let challenge = app.challenge(&user).await;
    app.verify_backup(&challenge, &user.backup_codes[0]).await.fails(401, "invalid_code");
    assert_eq!(app.verify_backup(&challenge, &codes[7]).await.ok()["remaining_backup_codes"], 7);
}

#[tokio::test]
async fn disabling_takes_a_totp_or_backup_code() {
    let app = App::new().await;
    let mut user = app.user().await;
    let id = user.id.clone();
    let disable = |code| app.mfa("disable", json!({ "user_id": id, "verification_code": code }));
    disable("123456".to_owned()).await.fails(400, "mfa_not_enabled");

    for use_backup_code in [false, true] {
        app.add_totp(&mut user).await;
        let open_challenge = app.challenge(&user).await;
        app.mfa("disable", json!({ "user_id": id })).await.refuses_field("verification_code");
        app.mfa("disable", json!({ "user_id": id, "totp_code": "1", "backup_code": "2" }))
            .await
            .refuses_field("backup_code");
        disable(app.wrong_code(&user)).await.fails(401, "invalid_code");
        let code =
            if use_backup_code { user.backup_codes[0].clone() } else { app.next_code(&user) };
        assert_eq!(disable(code).await.ok()["mfa_enabled"], false);

        let status = app.mfa_status(&user).await;
        assert_eq!(
            (&status["status"], &status["enabled_at"]),
            (&json!("not_enrolled"), &Value::Null)
        );
        app.verify_backup(&open_challenge, &user.backup_codes[1])
            .await
            .fails(400, "mfa_not_enabled");
        assert!(app.login(&user.email, PASSWORD).await.ok()["tokens"].is_object());
    }
}
