//! The overview's figures, which the database counts as it goes.

use futures_util::future::join_all;

use crate::{
    support::{world::Options, *},
    transfer::Mover,
};

/// All users, and those with a factor.
async fn users(app: &App) -> Value {
    let figures = app.get("/v1/statistics").await.ok();
    json!([figures["users"], figures["mfa_users"]])
}

async fn sign_ins(app: &App) -> Vec<Value> {
    column(&app.get("/v1/statistics").await.ok()["days"], "sign_ins")
}

#[tokio::test]
async fn statistics_count_users_factors_and_each_days_sign_ins() {
    let app = App::new().await;
    let user = app.totp_user().await;
    app.add_email_codes(&user).await;
    app.register("plain@example.com").await;
    app.pass(TimeDelta::hours(14));
    app.verify(&app.challenge(&user).await, "1").await;
    app.login("nobody@example.com", PASSWORD).await;

    let figures = app.get("/v1/statistics").await.ok();
    assert_eq!(
        (&figures["users"], &figures["mfa_users"], column(&figures["factors"], "users")),
        (&json!(2), &json!(1), vec![json!(1), json!(1), json!(0)])
    );
    let expected = [
        json!({ "date": "2026-01-15", "sign_ins": 2, "failures": 0 }),
        json!({ "date": "2026-01-16", "sign_ins": 0, "failures": 2 }),
    ];
    assert_eq!(figures["days"].as_array().unwrap()[12..], expected);
}

#[tokio::test]
async fn the_count_of_users_follows_every_way_in_which_they_come_change_and_go() {
    let app = App::new().await;
    let neighbour = app.world.app("Neighbour", json!({})).await;
    neighbour.totp_user().await;
    let user = app.totp_user().await;
    let rows: String = (0..100).map(|number| format!("{number}@example.com\n")).collect();
    Mover::of(app.on(&app.world)).await.import(format!("email\n{rows}")).await.ok();
    assert_eq!(users(&app).await, json!([101, 1]));

    app.delete(&format!("/v1/users/{}/mfa", user.id)).await.ok();
    assert_eq!(users(&app).await, json!([101, 0]));
    app.delete(&format!("/v1/users/{}", user.id)).await.ok();
    app.world.database.execute("DELETE FROM users WHERE email LIKE '_@example.com'").await;
    assert_eq!(users(&app).await, json!([90, 0]));
    assert_eq!(users(&neighbour).await, json!([1, 1]));

    app.world.database.execute("DELETE FROM applications WHERE slug = 'acme'").await;
    assert_eq!(users(&neighbour).await, json!([1, 1]));
}

#[tokio::test]
async fn parallel_sign_ups_on_two_nodes_are_each_counted_once() {
    let app = App::new().await;
    let nodes = [app.on(&app.world), app.on(&app.world.another_node(Options::default()).await)];
    let sign_up = async |(number, node): (usize, &App)| {
        let mut user = node.register(&format!("{number}@example.com")).await;
        if number % 4 == 0 {
            node.add_totp(&mut user).await;
        }
    };
    join_all(nodes.iter().cycle().take(20).enumerate().map(sign_up)).await;
    assert_eq!(users(&app).await, json!([20, 5]));
    assert_eq!(sign_ins(&app).await[13], 20);
}

#[tokio::test]
async fn a_days_count_is_swept_with_its_events_or_once_it_is_no_longer_shown() {
    let app = App::new().await;
    let brief = app.world.app("Brief", json!({ "audit_retention_days": 1 })).await;
    app.user().await;
    brief.user().await;
    app.pass(TimeDelta::days(13));
    app.world.instance.sweep().await.unwrap();
    assert_eq!((&sign_ins(&app).await[0], &sign_ins(&brief).await[0]), (&json!(1), &json!(0)));
    app.pass(TimeDelta::days(1));
    app.world.instance.sweep().await.unwrap();
    assert_eq!(app.world.database.count("event_counts").await, 0);
}
