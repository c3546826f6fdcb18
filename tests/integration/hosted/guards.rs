use aws_lc_rs::pbkdf2;
use keyward::hosted::Page;

use super::{BACK, EMAIL};
use crate::support::{operators::hidden_field, *};

#[tokio::test]
async fn the_pages_are_off_until_they_are_turned_on() {
    let app = App::new().await;
    app.user().await;
    for page in ["sign-in", "sign-up", "forgot-password", "account"] {
        app.open(page).await.says("hosted_pages_enabled").reply.expect(404);
    }
    let login = [("email", EMAIL), ("password", PASSWORD)];
    assert!(app.world.anonymous().form("/apps/acme/sign-in", &login).await.cookies().is_empty());
    for path in ["/apps/nothing/sign-in", "/apps/_operators/sign-in", "/sign-in"] {
        app.world.browser().open(path).await.says("no such page").reply.expect(404);
    }
}

#[tokio::test]
async fn known_and_unknown_accounts_get_the_same_pages() {
    let app =
        App::hosted(json!({ "magic_link_enabled": true, "registration_enabled": false })).await;
    app.create_user(json!({ "email": "used@example.com", "password": PASSWORD })).await;
    let mut seen = Vec::new();
    for email in ["used@example.com", "free@example.com"] {
        let (form, forgot) = (app.open("sign-in").await, app.open("forgot-password").await);
        let mut pages = Vec::new();
        for _ in 0..6 {
            pages.push(form.sign_in(email, "wrong").await);
            pages.push(form.press("Email me", &[("email", email)]).await);
            pages.push(forgot.press("Send link", &[("email", email)]).await);
        }
        seen.push(Vec::from_iter(
            pages.iter().map(|tab| (tab.reply.status, tab.text().replace(email, ""))),
        ));
    }
    assert_eq!(seen[0], seen[1]);
    assert!(seen[0][15..].iter().all(|(status, _)| *status == 429));
}

#[tokio::test]
async fn a_form_works_only_from_this_site_and_this_session() {
    let app = App::hosted(json!({ "magic_link_enabled": true })).await;
    app.user().await;
    let (own, other) = (app.sign_in(EMAIL).await, app.sign_in(EMAIL).await);
    let cookie = format!("keyward_account={}", own.browser.cookie("keyward_account"));
    let client = app.world.anonymous().with("cookie", &cookie);

    for page in Page::account_paths().chain(["/sign-out"]) {
        let path = format!("/apps/acme{page}");
        for token in ["", &hidden_field(&other.reply, "form_token")] {
            client.form(&path, &[("form_token", token)]).await.expect(403);
        }
    }
    let fields = [
        ("email", EMAIL),
        ("password", PASSWORD),
        ("form_token", &hidden_field(&own.reply, "form_token")),
    ];
    for page in ["sign-in", "sign-in/link", "sign-up", "forgot-password", "sign-out", "account"] {
        for (name, value) in [
            ("origin", "https://evil.example"),
            ("origin", "null"),
            ("sec-fetch-site", "same-site"),
        ] {
            client.with(name, value).form(&format!("/apps/acme/{page}"), &fields).await.expect(403);
        }
    }

    let policy = own.reply.header("content-security-policy").unwrap();
    assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe"), "{policy}");
    assert!(policy.ends_with("form-action 'self'; frame-ancestors 'none'"), "{policy}");
    assert!(!own.open("sign-in?again=1&email=evil&done=evil").await.reply.text.contains("evil"));
}

#[tokio::test]
async fn a_redirect_leads_only_where_the_application_has_listed() {
    let app = App::hosted(json!({ "redirect_uris": [BACK, "acme://signed-in"] })).await;
    app.user().await;
    for url in
        ["https://evil.example", "//evil.example", "https://app.example.com/home/../x", "/account"]
    {
        for page in ["sign-in", "sign-up", "sign-out", "account"] {
            app.open(&format!("{page}?redirect_url={url}"))
                .await
                .says("redirect_uris")
                .reply
                .expect(400);
        }
    }
    for query in [
        "then=//evil.example",
        "then=/../../../dashboard",
        "then=https://evil.example",
        "next=//evil",
    ] {
        app.open(&format!("sign-in?{query}"))
            .await
            .sign_in(EMAIL, PASSWORD)
            .await
            .is_at("/apps/acme/account");
    }

    for url in [BACK, "acme://signed-in"] {
        let form = app.open(&format!("account?redirect_url={url}")).await;
        let account = form.sign_in(EMAIL, PASSWORD).await.follow("Security").await;
        account.says("Back to Acme");
        assert_eq!(account.press("Sign out", &[]).await.url.as_str(), url);
    }
}

#[tokio::test]
async fn a_cookie_opens_nothing_of_another_application_or_the_dashboard() {
    let app = App::hosted(json!({})).await;
    let other = app.world.app("Acme 2", json!({ "hosted_pages_enabled": true })).await;
    app.world.operator(EMAIL).await;
    app.user().await;
    other.user().await;

    let login = app
        .world
        .anonymous()
        .form("/apps/acme/sign-in", &[("email", EMAIL), ("password", PASSWORD)])
        .await;
    let set = &login.cookies()[0];
    assert_eq!(
        set.to_string().replace(set.value(), ""),
        "keyward_account=; HttpOnly; SameSite=Lax; Secure; Path=/apps/acme; Max-Age=34560000"
    );
    let holding = |value: &str| {
        app.world
            .anonymous()
            .with("cookie", &format!("keyward_account={value}; keyward_session={value}"))
    };
    let operators =
        app.world.browser().open("/dashboard").await.sign_in(EMAIL, PASSWORD).await.browser;
    let tries = [
        (set.value(), "/apps/acme-2"),
        (set.value(), "/dashboard"),
        (&operators.cookie("keyward_session"), "/apps/acme"),
    ];
    for (value, base) in tries {
        for page in Page::account_paths() {
            let reply = holding(value).get(&format!("{base}{page}")).await;
            let location = reply.header("location").unwrap_or_default();
            assert!(
                reply.status == 404 || location.contains("/sign-in") || location.contains("/login"),
                "{base}{page}"
            );
        }
    }
    holding(set.value()).get("/dashboard").await.expect(303);
    app.signed_in(set.value()).get("/v1/auth/users/me").await.fails(401, "invalid_token");
}

#[tokio::test]
async fn the_pages_have_a_rate_budget_of_their_own() {
    let app = App::hosted(json!({ "rate_limit_per_minute": 3 })).await;
    let user = app.user().await;
    let form = app.open("sign-in").await;
    for number in 0..3 {
        form.sign_in(&format!("nobody{number}"), "wrong").await.reply.expect(400);
    }
    form.sign_in(EMAIL, PASSWORD).await.says("Too many requests. Try again in 60 seconds.");
    app.login(EMAIL, PASSWORD).await.ok();
    app.signed_in(&user.access_token)
        .patch("/v1/auth/users/me", json!({ "name": "Ada" }))
        .await
        .ok();
}

/// The first nonce that is right, or the first that is wrong.
fn nonce(work: &Value, is_right: bool) -> String {
    let rounds = u32::try_from(work["rounds"].as_u64().unwrap()).unwrap().try_into().unwrap();
    let solves = |nonce: &String| {
        let mut hash = [0; 4];
        pbkdf2::derive(
            pbkdf2::PBKDF2_HMAC_SHA256,
            rounds,
            nonce.as_bytes(),
            text(&work["puzzle"]).as_bytes(),
            &mut hash,
        );
        u64::from(u32::from_be_bytes(hash).leading_zeros()) >= work["bits"].as_u64().unwrap()
    };
    (0..u32::MAX).map(|number| number.to_string()).find(|nonce| solves(nonce) == is_right).unwrap()
}

#[tokio::test]
async fn under_pressure_each_mail_costs_a_solution_of_its_own() {
    let settings = json!({ "hosted_pages_enabled": true, "magic_link_enabled": true, "proof_of_work_threshold": 2 });
    let app = App::with(settings.clone()).await;
    let calm = app.world.app("Calm", settings).await;
    app.user().await;
    let forgot = app.open("forgot-password").await;
    assert!(forgot.ask("Send link", "puzzle").await["puzzle"].is_null());
    for _ in 0..2 {
        forgot
            .press("Send link", &[("email", "nobody@example.com")])
            .await
            .says("Check your email");
    }

    let forms =
        [("forgot-password", "Send link"), ("sign-in", "Email me"), ("sign-up", "Create account")];
    let typed = [("email", EMAIL), ("new_password", PASSWORD)];
    for (page, button) in forms {
        let refused = app.open(page).await.press(button, &typed).await;
        refused
            .says("needs JavaScript. Without it, you have to wait. Try again in 60 seconds.")
            .reply
            .expect(429);
    }
    assert!(app.world.mail().await.is_empty());
    app.sign_in(EMAIL).await.is_at("/account");

    let work = forgot.ask("Send link", "puzzle").await;
    let puzzle = text(&work["puzzle"]);
    let send = async |nonce: &str| {
        forgot
            .press("Send link", &[("email", EMAIL), ("puzzle", &puzzle), ("nonce", nonce)])
            .await
            .reply
    };
    send(&nonce(&work, false)).await.expect(429);
    let right = nonce(&work, true);
    assert_eq!(count_status(&in_parallel(4, |_| send(&right)).await, 200), 1);
    app.world.letter("Reset").await;

    calm.open("sign-up").await.press("Create account", &typed).await.says("Check your email");
    app.pass(TimeDelta::minutes(1));
    forgot.press("Send link", &typed).await.says("Check your email");
}

#[tokio::test]
async fn no_page_fails_on_odd_input() {
    let app = App::hosted(json!({ "magic_link_enabled": true, "proof_of_work_threshold": 0, "address_rate_limit_per_minute": 0 })).await;
    app.user().await;
    let own = app.sign_in(EMAIL).await;
    let client = app
        .world
        .anonymous()
        .with("cookie", &format!("keyward_account={}", own.browser.cookie("keyward_account")));
    let token = hidden_field(&own.reply, "form_token");
    let guests = [
        "/sign-in",
        "/sign-in/second-factor",
        "/sign-in/new-password",
        "/sign-in/link",
        "/sign-in/sent",
        "/sign-up",
        "/sign-up/code",
        "/forgot-password",
        "/reset-password",
        "/verify-email",
    ];
    let names = [
        "email",
        "password",
        "new_password",
        "name",
        "locale",
        "code",
        "flow",
        "token",
        "then",
        "with",
        "choice",
        "ceremony",
        "credential",
        "session",
        "puzzle",
    ];
    for odd in ["\0\r\n", &"é".repeat(3000), "{\"id\":1}"] {
        for page in Page::account_paths().chain(guests) {
            for action in ["", "start", "passkey", "passkey_options", "link", "resend"] {
                let fields = [
                    &names.map(|name| (name, odd))[..],
                    &[("action", action), ("form_token", &token)],
                ]
                .concat();
                let reply = client.form(&format!("/apps/acme{page}"), &fields).await;
                assert!(
                    reply.status < 500 && !reply.text.contains(keyward::language::UNSAID),
                    "{page} {action}"
                );
            }
        }
    }
}

#[tokio::test]
async fn a_username_cannot_be_used_to_ask_whether_an_address_has_an_account() {
    let app = App::hosted(json!({})).await;
    let name = "someone@example.com";
    app.create_user(json!({ "email": EMAIL, "username": name, "password": PASSWORD })).await;
    app.sign_in(name).await.says("username or password is wrong");

    let name = "imported@example.com";
    app.create_user(json!({ "username": name, "password": PASSWORD })).await;
    app.sign_in(name).await.is_at("/account");
}
