//! Forward auth, with the test as the proxy. `tests/clients` has real ones.

use super::party::*;
use crate::support::{browser::Browser, *};

const WIKI: &str = "wiki.other.example";
const FILES: &str = "files.other.example:8443";

async fn protecting() -> App {
    let origins = [WIKI, FILES].map(|host| format!("https://{host}"));
    let app = App::hosted(json!({ "forward_auth_origins": origins })).await;
    app.create_user(json!({ "email": EMAIL, "password": PASSWORD, "name": "Zoë 100%" })).await;
    app
}

fn proxy(app: &App, host: &str) -> Client {
    app.world
        .anonymous()
        .with("x-forwarded-proto", "https")
        .with("x-forwarded-host", host)
        .with("host", host)
}

async fn ask(proxy: &Client, target: &str) -> Reply {
    proxy
        .with("x-forwarded-uri", target)
        .get("/apps/acme/forward-auth/redirect?of=the-visitor")
        .await
}

async fn check(proxy: &Client) -> Reply {
    proxy.get("/apps/acme/forward-auth").await
}

/// The proxy with the visitor's first cookie, and the path at which they come back.
async fn set_out(app: &App, browser: &Browser, host: &str, target: &str) -> (Client, String) {
    let sent_away = ask(&proxy(app, host), target).await;
    let mut page = browser.open(sent_away.header("location").unwrap()).await;
    if page.url.path().ends_with("/sign-in") {
        page = page.says("to continue to wiki.other.example").sign_in(EMAIL, PASSWORD).await;
    }
    assert_eq!(page.url.authority(), host);
    (proxy(app, host).with_cookies(&sent_away), page.url[url::Position::BeforePath..].to_owned())
}

async fn admitted(app: &App, browser: &Browser, host: &str) -> Client {
    let (visitor, callback) = set_out(app, browser, host, "/").await;
    visitor.with_cookies(&ask(&visitor, &callback).await)
}

#[tokio::test]
async fn a_visitor_signs_in_returns_to_their_page_and_is_named_until_the_session_ends() {
    let app = protecting().await;
    assert_eq!(check(&proxy(&app, WIKI)).await.status, 401);
    let browser = app.world.browser();
    let (visitor, callback) = set_out(&app, &browser, WIKI, "/page?a=1&b=%20").await;
    let back = ask(&visitor, &callback).await;
    assert_eq!(back.header("location"), Some("https://wiki.other.example/page?a=1&b=%20"));
    let cookie = &back.cookies()[0];
    assert!(
        cookie.name().starts_with("__Host-")
            && cookie.secure() == Some(true)
            && cookie.http_only() == Some(true)
    );

    let visitor = visitor.with_cookies(&back);
    let user = app.get("/v1/users").await.ok()[0].clone();
    let identity = async || {
        let reply = ask(&visitor, "/").await;
        assert_eq!([reply.status, check(&visitor).await.status], [200, 200]);
        ["user", "email", "username", "name"]
            .map(|name| reply.header(&format!("remote-{name}")).unwrap().to_owned())
    };
    assert_eq!(identity().await, [&text(&user["id"]), "", "", "Zo%C3%AB 100%25"]);
    app.patch(&format!("/v1/users/{}", text(&user["id"])), json!({ "email_verified": true }))
        .await
        .ok();
    assert_eq!(identity().await[1], EMAIL);

    let at_files = admitted(&app, &browser, FILES).await;
    browser.open("/apps/acme/sign-out").await.press("Sign out", &[]).await;
    assert_eq!([check(&visitor).await.status, check(&at_files).await.status], [401, 401]);
}

#[tokio::test]
async fn a_code_works_once_in_its_own_browser_and_a_cookie_only_on_its_own_site() {
    let app = protecting().await;
    let browser = app.world.browser();
    let (visitor, callback) = set_out(&app, &browser, WIKI, "/").await;
    let (victim, _) = set_out(&app, &browser, WIKI, "/").await;
    for holder in [&victim, &visitor] {
        assert!(ask(holder, &callback).await.cookies().is_empty());
    }
    let (visitor, callback) = set_out(&app, &browser, WIKI, "/").await;
    let elsewhere = ask(&visitor.with("x-forwarded-host", FILES), &callback).await;
    assert!(
        elsewhere.cookies().is_empty() && elsewhere.header("location").unwrap().contains(FILES)
    );

    let (at_wiki, at_files) =
        (admitted(&app, &browser, WIKI).await, admitted(&app, &browser, FILES).await);
    let (name, _) = at_files.header("cookie").split_once('=').unwrap();
    let (_, value) = at_wiki.header("cookie").split_once('=').unwrap();
    assert_eq!(check(&at_files.with("cookie", &format!("{name}={value}"))).await.status, 401);
    let as_account = app.world.anonymous().with("cookie", &format!("keyward_account={value}"));
    assert_eq!(as_account.get("/apps/acme/account").await.status, 303);

    let other = app
        .world
        .app("Other", json!({ "forward_auth_origins": [format!("https://{WIKI}")] }))
        .await;
    assert_eq!(at_wiki.get(&format!("/apps/{}/forward-auth", other.slug)).await.status, 401);
}

#[tokio::test]
async fn a_raced_code_buys_one_cookie() {
    let app = protecting().await;
    let (visitor, callback) = set_out(&app, &app.world.browser(), WIKI, "/").await;
    let replies = in_parallel(8, |_| ask(&visitor, &callback)).await;
    assert_eq!(count_status(&replies, 302), 8);
    assert_eq!(replies.iter().filter(|reply| !reply.cookies().is_empty()).count(), 1);
}

#[tokio::test]
async fn only_listed_sites_are_protected_or_redirected_to() {
    let app = protecting().await;
    let (browser, listed) = (app.world.browser(), proxy(&app, WIKI));
    let unlisted = [
        proxy(&app, "other.example"),
        proxy(&app, "files.other.example"),
        proxy(&app, "other.example@wiki.other.example"),
        listed.with("x-forwarded-host", "wiki.other.example, other.example"),
        listed.with("x-forwarded-proto", "http"),
        listed.without("x-forwarded-host"),
    ];
    for asking in unlisted {
        assert_eq!([check(&asking).await.status, ask(&asking, "/").await.status], [403, 403]);
    }
    for target in ["//other.example/", "@other.example", ".other.example/", "/\\other.example"] {
        let (visitor, callback) = set_out(&app, &browser, WIKI, target).await;
        let onward: url::Url =
            ask(&visitor, &callback).await.header("location").unwrap().parse().unwrap();
        assert_eq!(onward.authority(), WIKI);
    }
    let overlong = format!("/page?{}", "x".repeat(4000));
    let (visitor, callback) = set_out(&app, &browser, WIKI, &overlong).await;
    assert_eq!(
        ask(&visitor, &callback).await.header("location").unwrap(),
        format!("https://{WIKI}/page")
    );

    let (visitor, on_the_way) = (admitted(&app, &browser, WIKI).await, ask(&listed, "/").await);
    let required =
        json!({ "mfa_policy": "required", "forward_auth_origins": [format!("https://{WIKI}")] });
    app.reconfigure(required).await;
    assert_eq!(check(&visitor).await.status, 401);
    app.reconfigure(json!({ "hosted_pages_enabled": true })).await;
    assert_eq!(check(&visitor).await.status, 403);
    assert_eq!(browser.open(on_the_way.header("location").unwrap()).await.reply.status, 404);
}

#[tokio::test]
async fn a_site_that_was_taken_off_the_list_during_a_sign_in_is_named_as_the_cause() {
    let app = protecting().await;
    let sent_away = ask(&proxy(&app, WIKI), "/").await;
    let form = app.world.browser().open(sent_away.header("location").unwrap()).await;
    app.reconfigure(json!({ "hosted_pages_enabled": true })).await;
    let page = form.sign_in(EMAIL, PASSWORD).await;
    assert!(page.says("no longer signs people in to that site").all("a").is_empty());
}
