use super::*;
use crate::support::contract::ZOU;

#[tokio::test]
async fn every_route_that_needs_a_token_tells_the_failures_apart() {
    let (app, _, expired) = signed_in(json!({})).await;
    app.pass(TimeDelta::hours(1));
    let zou = app.zou();
    let tokens = login(&zou, json!({})).await.expect(200);
    let revoked = zou.bearing(&text(&tokens["access_token"]));
    assert_eq!(revoked.get("/auth/logout").await.expect(200), json!({ "logout": true }));
    let foreign = app.world.app("Other", json!({ "compatibility": "zou" })).await.user().await;

    let missing = "Missing JWT in cookies or headers (Missing cookie \"access_token_cookie\"; Missing Authorization Header)";
    let cases = [
        (zou.clone(), 401, json!({ "msg": missing })),
        (zou.with("authorization", "Token x"), 401, json!({ "msg": missing })),
        (expired, 401, error("Signature has expired")),
        (revoked, 401, json!({ "msg": "Token has been revoked" })),
        (zou.bearing("None"), 422, json!({ "msg": "Not enough segments" })),
        (
            zou.bearing(&foreign.access_token),
            422,
            json!({ "msg": "Signature verification failed" }),
        ),
        (
            zou.bearing(&text(&tokens["refresh_token"])),
            422,
            json!({ "msg": "Only non-refresh tokens are allowed" }),
        ),
    ];
    let guarded: Vec<_> = ZOU
        .operations()
        .filter(|operation| operation.spec["security"][0].get("AccessToken").is_some())
        .collect();
    assert_eq!(guarded.len(), 13);
    for operation in guarded {
        for (client, status, body) in &cases {
            assert_eq!(
                &client.send(&operation.method, operation.path, None).await.expect(*status),
                body,
                "{}",
                operation.id()
            );
        }
    }
}

#[tokio::test]
async fn the_refresh_token_stays_the_same_for_two_weeks_and_works_on_this_api_only() {
    let (app, user, script) = signed_in(json!({})).await;
    let zou = app.zou();
    let refresh_token = text(&login(&zou, json!({})).await.expect(200)["refresh_token"]);
    let refresher = zou.bearing(&refresh_token);
    assert_eq!(
        script.get("/auth/refresh-token").await.expect(422),
        json!({ "msg": "Only refresh tokens are allowed" })
    );
    zou.bearing(&user.refresh_token).get("/auth/refresh-token").await.expect(422);
    app.refresh(&Account { refresh_token, ..user }).await.fails(401, "invalid_token");
    zou.get("/auth/refresh-token").await.expect(401);

    for _ in 0..13 {
        app.pass(TimeDelta::days(1));
        let body = refresher.get("/auth/refresh-token").await.expect(200);
        assert_eq!(body.as_object().unwrap().len(), 1);
        assert_eq!(
            zou.bearing(&text(&body["access_token"])).get("/auth/authenticated").await.expect(200)
                ["authenticated"],
            true
        );
    }
    app.pass(TimeDelta::days(1));
    assert_eq!(
        refresher.get("/auth/refresh-token").await.expect(401),
        error("Signature has expired")
    );
}

#[tokio::test]
async fn logout_and_deactivation_end_both_tokens() {
    let (app, user, _) = signed_in(json!({})).await;
    let zou = app.zou();
    for by_logout in [true, false] {
        let tokens = login(&zou, json!({})).await.expect(200);
        let script = zou.bearing(&text(&tokens["access_token"]));
        match by_logout {
            true => script.get("/auth/logout").await.expect(200),
            false => app.update_user(&user, json!({ "status": "disabled" })).await.ok(),
        };
        script.get("/auth/authenticated").await.expect(401);
        zou.bearing(&text(&tokens["refresh_token"])).get("/auth/refresh-token").await.expect(401);
    }
}

#[tokio::test]
async fn a_browser_lives_on_cookies_that_other_sites_cannot_use() {
    let (app, _, _) = signed_in(json!({ "allowed_origins": ["https://kitsu.example.com"] })).await;
    let browser = app.zou().with("user-agent", CHROME);
    let reply = login(&browser, json!({})).await;
    let attributes: Vec<_> = reply
        .cookies()
        .iter()
        .map(|cookie| cookie.to_string().replace(cookie.value(), ""))
        .collect();
    let expected = [
        "access_token_cookie=; HttpOnly; SameSite=Lax; Secure; Path=/apps/acme/api; Max-Age=31540000",
        "refresh_token_cookie=; HttpOnly; SameSite=Lax; Secure; Path=/apps/acme/api/auth/refresh-token; Max-Age=31540000",
    ];
    assert_eq!(attributes, expected);

    let browser = browser.with_cookies(&reply);
    let foreign = [
        ("sec-fetch-site", "cross-site"),
        ("sec-fetch-site", "same-site"),
        ("origin", "https://evil.example"),
        ("origin", "null"),
    ];
    for (name, value) in foreign {
        let page = browser.with(name, value);
        for path in ["/auth/logout", "/auth/refresh-token"] {
            assert_eq!(page.get(path).await.expect(403), error("Cross-site requests are refused"));
        }
        login(&page, json!({})).await.expect(403);
        page.bearing("None").get("/auth/logout").await.expect(422);
    }
    browser
        .with("origin", &app.world.url)
        .bearing("None")
        .get("/auth/authenticated")
        .await
        .expect(200);
    let listed =
        browser.with("origin", "https://kitsu.example.com").with("sec-fetch-site", "same-site");
    for reply in
        [listed.get("/auth/authenticated").await, listed.send("OPTIONS", "/auth/totp", None).await]
    {
        assert!(
            reply.status < 300
                && reply.header("access-control-allow-origin") == Some("https://kitsu.example.com")
        );
    }

    app.pass(TimeDelta::hours(1));
    let refreshed = browser.get("/auth/refresh-token").await;
    assert_eq!(refreshed.expect(200), json!({ "refresh": true }));
    let goodbye = browser.with_cookies(&refreshed).get("/auth/logout").await;
    assert_eq!(goodbye.cookies().iter().map(|cookie| cookie.value()).collect::<Vec<_>>(), ["", ""]);
}
