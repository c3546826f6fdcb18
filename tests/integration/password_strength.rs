//! How strong a password is, and whether it is known from a breach.

use crate::{connections::provider::Provider, support::*};

/// The SHA-1 of `PASSWORD`, as `sha1sum` gives it.
const HASH: &str = "E1FE1307A03E8FF202EB129C0A0EB502C0652A32";

async fn judge(app: &App, body: Value) -> Value {
    app.without("x-application-secret").post("/v1/auth/password-strength", body).await.ok()
}

/// An application that asks a range API on loopback, and the path that it should ask for.
async fn asking(settings: Value) -> (App, Provider, String) {
    let range = Provider::start(&*World::new().await).await;
    let breached_passwords_url = Some(format!("{}/range/", range.url));
    let world = World::with(world::Options { breached_passwords_url, ..Default::default() }).await;
    (world.app("Acme", settings).await, range, format!("/range/{}", &HASH[..5]))
}

#[tokio::test]
async fn the_score_is_advice_and_only_the_policy_decides() {
    let app = App::new().await;
    let strong = judge(&app, json!({ "password": PASSWORD })).await;
    let expected = json!({ "score": 4, "label": "very_strong", "valid": true, "feedback": [], "breached": false, "breach_checked": false });
    assert_eq!(strong, expected);
    let common = judge(&app, json!({ "password": "password" })).await;
    assert_eq!(json!([common["score"], common["valid"]]), json!([0, false]));
    assert!(
        text(&common["feedback"][0]).contains("too common") && common["feedback"][1].is_string()
    );

    let own_name = judge(
        &app,
        json!({ "password": "Zbigniew.Kwiatkowicz", "email": "zbigniew.kwiatkowicz@example.com" }),
    )
    .await;
    assert!(own_name["score"].as_u64() < Some(3) && own_name["valid"] == true, "{own_name}");
    for odd in ["", "İİİİ1991İstanbul", "ẞẞẞ𐐀𐐀qwerty١٩٩١-٠١-٠١", "👩‍👩‍👧‍👧aaaa", &"4@1!0$7+".repeat(5000)]
    {
        assert!(judge(&app, json!({ "password": odd, "name": odd })).await["score"].is_u64());
    }
}

#[tokio::test]
async fn a_breached_password_is_refused_wherever_one_is_chosen_and_still_signs_in() {
    let (app, range, path) =
        asking(json!({ "password_disallow_breached": true, "hosted_pages_enabled": true })).await;
    range.replace(&path, 200, format!("{}:0\r\n", &HASH[5..]));
    let user = app.user().await;
    assert_eq!(range.take(&path)[0].0["add-padding"], "true");

    range.replace(&path, 200, format!("{}:1\r\n{}:12\r\n", "0".repeat(35), &HASH[5..]));
    let judged = judge(&app, json!({ "password": PASSWORD })).await;
    assert_eq!(
        json!([judged["score"], judged["valid"], judged["breached"]]),
        json!([0, false, true])
    );
    let refused = [
        app.try_register("new@example.com", PASSWORD).await,
        app.change_password(&user, PASSWORD, PASSWORD).await,
        app.reset_password(&app.reset_token(&user.email).await, PASSWORD).await,
        app.update_user(&user, json!({ "password": PASSWORD })).await,
    ];
    for reply in refused {
        assert!(text(&reply.fails(400, "weak_password")["message"]).contains("data breach"));
    }
    let sign_up = app.open("sign-up").await;
    let typed = [("email", "new@example.com"), ("new_password", PASSWORD)];
    sign_up.press("Create account", &typed).await.says("known from a data breach");

    range.take(&path);
    app.login(&user.email, PASSWORD).await.ok();
    let live = sign_up.press("Create account", &[("action", "strength"), typed[1]]).await;
    assert_eq!(live.reply.expect(200), json!({ "score": 4, "words": "Very strong." }));
    assert!(range.take(&path).is_empty(), "neither a sign-in nor typing asks");
}

#[tokio::test]
async fn a_service_that_is_down_or_not_wanted_refuses_nothing() {
    let (app, range, path) = asking(json!({})).await;
    range.replace(&path, 200, format!("{}:12", &HASH[5..]));
    app.user().await;
    assert!(range.take(&path).is_empty());

    app.reconfigure(json!({ "password_disallow_breached": true })).await;
    range.replace(&path, 503, format!("{}:12", &HASH[5..]));
    app.register("second@example.com").await;
    assert_eq!(judge(&app, json!({ "password": PASSWORD })).await["breach_checked"], false);

    let silent = receiver::Receiver::answering(None).await;
    let breached_passwords_url = Some(format!("{}/", silent.url));
    let node = app
        .world
        .another_node(world::Options { breached_passwords_url, ..Default::default() })
        .await;
    app.on(&node).register("third@example.com").await;
    assert_eq!(silent.take().len(), 1);
}
