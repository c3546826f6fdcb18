//! Remembered devices.

use crate::support::*;

#[tokio::test]
async fn a_remembered_device_skips_the_second_factor_for_thirty_days() {
    let app = App::new().await;
    let user = app.totp_user().await;
    assert!(
        app.verify(&app.challenge(&user).await, &app.next_code(&user)).await.ok()["device_token"]
            .is_null()
    );
    let device = app.remember_device(&user).await;

    let wrong_password =
        json!({ "email": user.email, "password": "wrong", "device_token": device });
    app.post("/v1/auth/users/login", wrong_password).await.fails(401, "invalid_credentials");
    assert!(!app.skips_mfa(&user, PASSWORD, "zdt_made_up").await);
    app.pass(TimeDelta::days(30) - TimeDelta::seconds(1));
    assert!(app.skips_mfa(&user, PASSWORD, &device).await);
    app.pass(TimeDelta::seconds(1));
    assert!(!app.skips_mfa(&user, PASSWORD, &device).await);
    assert_eq!(app.get(&format!("/v1/auth/mfa/devices?user_id={}", user.id)).await.ok(), json!([]));
}

#[tokio::test]
async fn a_device_belongs_to_one_user_and_can_be_forgotten() {
    let app = App::new().await;
    let user = app.totp_user().await;
    let mut other = app.register("other@example.com").await;
    app.add_totp(&mut other).await;
    let (kept, lost) = (app.remember_device(&user).await, app.remember_device(&user).await);
    assert!(!app.skips_mfa(&other, PASSWORD, &kept).await);

    let newest =
        text(&app.get(&format!("/v1/auth/mfa/devices?user_id={}", user.id)).await.ok()[0]["id"]);
    app.delete(&format!("/v1/auth/mfa/devices/{newest}?user_id={}", other.id))
        .await
        .fails(404, "not_found");
    app.delete(&format!("/v1/auth/mfa/devices/{newest}")).await.ok();
    assert!(!app.skips_mfa(&user, PASSWORD, &lost).await);
    assert!(app.skips_mfa(&user, PASSWORD, &kept).await);
}

#[tokio::test]
async fn devices_end_with_a_reset_a_removed_factor_or_the_setting() {
    let app = App::new().await;
    let mut user = app.totp_user().await;
    let device = app.remember_device(&user).await;
    app.reset_password(&app.reset_token(&user.email).await, PASSWORD).await.ok();
    assert!(!app.skips_mfa(&user, PASSWORD, &device).await);

    let device = app.remember_device(&user).await;
    app.mfa("disable", json!({ "user_id": user.id, "totp_code": app.next_code(&user) })).await.ok();
    app.add_totp(&mut user).await;
    assert!(!app.skips_mfa(&user, PASSWORD, &device).await);

    let device = app.remember_device(&user).await;
    app.reconfigure(json!({ "remember_device_days": 0 })).await;
    assert!(!app.skips_mfa(&user, PASSWORD, &device).await);
}
