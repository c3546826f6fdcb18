//! The mail after a sign-in from a new device.

use crate::support::*;

const FIREFOX: &str = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";

/// The text of the mail that a sign-in causes, if it does.
async fn mail_after(app: &App, user: &Account, address: &str, agent: &str) -> Option<String> {
    let from = app.with("x-end-user-ip", address).with("x-end-user-agent", agent);
    from.login(&user.email, PASSWORD).await.ok();
    app.world.mail().await.pop().map(|letter| letter.text)
}

#[tokio::test]
async fn a_new_browser_or_network_is_told_once_and_an_update_or_a_neighbouring_address_never() {
    let app = App::with(json!({ "new_device_mail_enabled": true })).await;
    let user =
        app.with("x-end-user-ip", "203.0.113.7").with("x-end-user-agent", FIREFOX).user().await;
    assert!(app.world.mail().await.is_empty());
    app.delete(&format!("/v1/users/{}/sessions", user.id)).await.ok();
    assert_eq!(mail_after(&app, &user, "203.0.113.99", &FIREFOX.replace("140", "141")).await, None);

    let told = mail_after(&app, &user, "198.51.100.4", FIREFOX).await.unwrap();
    assert!(told.contains("Firefox on Linux (198.51.100.4)"), "{told}");
    assert_eq!(mail_after(&app, &user, "198.51.100.4", FIREFOX).await, None);
    // The agent is a stranger's text, and stays out of the mail.
    let told = mail_after(&app, &user, "203.0.113.7", "Call 555 at evil.example").await.unwrap();
    assert!(told.contains("Unknown device") && !told.contains("evil"));
}

#[tokio::test]
async fn it_is_off_by_default_and_turning_it_on_alarms_nobody_who_is_signed_in() {
    let app = App::new().await;
    let user = app.user().await;
    assert_eq!(mail_after(&app, &user, "203.0.113.7", FIREFOX).await, None);
    app.reconfigure(json!({ "new_device_mail_enabled": true })).await;
    assert_eq!(mail_after(&app, &user, "203.0.113.7", FIREFOX).await, None);
    assert!(mail_after(&app, &user, "198.51.100.4", FIREFOX).await.is_some());
}
