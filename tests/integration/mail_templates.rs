//! An application's own wording of its mail.

use crate::{support::*, transfer::Mover};

const RESET: &str = "/v1/mail-templates/password_reset";

fn template(more: Value) -> Value {
    let usual = json!({
        "subject": "Help for {{ user.name or user.email }} at {{ application.name }}",
        "html": "<p title=\"{{ user.name }}\">Hi {{ user.name | default('there') }}</p><a href=\"{{ link }}\">Go</a>",
        "text": "{% if user.name %}Hi {{ user.name }}{% endif %}\n{{ link }}\n{{ expires_in_minutes }}",
    });
    merged(usual, more)
}

async fn reset_mail(app: &App, email: &str) -> smtp::Letter {
    app.post("/v1/auth/forgot-password", json!({ "email": email })).await.ok();
    app.world.mail().await.pop().unwrap()
}

#[tokio::test]
async fn a_template_is_used_in_its_own_application_until_the_default_is_restored() {
    let app = App::new().await;
    let other = app.world.app("Other", json!({})).await;
    let (user, _) = (app.user().await, other.user().await);
    assert_eq!(app.json("PUT", RESET, template(json!({}))).await.ok()["is_default"], false);
    let letter = reset_mail(&app, &user.email).await;
    assert_eq!(letter.subject, "Help for user@example.com at Acme");
    assert!(
        letter.html.contains(&format!("Hi there</p><a href=\"{}\">", letter.link()))
            && letter.text.trim().ends_with("\n120")
    );
    app.reset_password(&letter.token(), flows::NEW_PASSWORD).await.ok();

    other.delete(RESET).await.ok();
    assert_eq!(reset_mail(&other, &user.email).await.subject, "Reset your Other password");
    assert_eq!(app.get(RESET).await.ok()["is_default"], false);
    assert_eq!(app.delete(RESET).await.ok()["is_default"], true);
    assert_eq!(reset_mail(&app, &user.email).await.subject, "Reset your Acme password");
    assert_eq!(
        app.last_event("application.mail_template_removed").await["details"]["template"],
        "password_reset"
    );
}

#[tokio::test]
async fn values_stay_text_and_only_a_proven_mailbox_is_told_a_name() {
    let app = App::new().await;
    app.json("PUT", RESET, template(json!({}))).await.ok();
    let name = "\"><b>{{ link }}</b>\r\nBcc: x@example.com";
    let user = app.create_user(json!({ "email": "user@example.com", "name": name })).await;
    assert!(!reset_mail(&app, &user.email).await.raw.contains("Bcc"));

    app.update_user(&user, json!({ "email_verified": true })).await.ok();
    let letter = reset_mail(&app, &user.email).await;
    assert_eq!(letter.subject, "Help for \"><b>{{ link }}</b> Bcc: x@example.com at Acme");
    assert_eq!(letter.recipients, [user.email]);
    assert!(
        letter.html.starts_with("<p title=\"&quot;&gt;&lt;b&gt;{{ link }}&lt;/b&gt; Bcc"),
        "{}",
        letter.html
    );
}

#[tokio::test]
async fn a_user_gets_their_own_language_then_the_one_for_all_then_the_default() {
    let app = App::new().await;
    for locale in ["de", "fr"] {
        app.create_user(json!({ "email": format!("{locale}@example.com"), "locale": locale }))
            .await;
    }
    let subjects = async || {
        [
            reset_mail(&app, "de@example.com").await.subject,
            reset_mail(&app, "fr@example.com").await.subject,
        ]
    };
    let [_, in_french] = subjects().await;
    app.json("PUT", RESET, template(json!({ "subject": "Deutsch", "locale": "de-AT" }))).await.ok();
    assert_eq!(subjects().await, ["Deutsch", &in_french]);
    app.json("PUT", RESET, template(json!({ "subject": "All" }))).await.ok();
    assert_eq!(subjects().await, ["Deutsch", "All"]);
    assert_eq!(app.get("/v1/mail-templates").await.ok().as_array().unwrap().len(), 11);
    assert_eq!(app.delete(&format!("{RESET}?locale=de")).await.ok()["subject"], "All");
    app.json("PUT", RESET, template(json!({ "locale": "nl" }))).await.refuses_field("locale");
}

#[tokio::test]
async fn what_could_not_be_sent_or_could_run_away_is_refused_with_its_cause() {
    let app = App::new().await;
    let cases = [
        ("html", "{{ link }}\n{% if %}".to_owned(), "mistake in line 2"),
        ("html", "{{ link ".to_owned(), "mistake"),
        ("html", "<p>No link</p>".to_owned(), "must show {{ link }}"),
        ("text", "{% if user.name %}{{ link }}{% endif %}".to_owned(), "must show {{ link }}"),
        ("text", "{{ link | upper }}".to_owned(), "must show {{ link }}"),
        ("text", "{{ link }} {{ code }}".to_owned(), "cannot use code"),
        ("text", "{{ link }} {{ user.nmae }}".to_owned(), "cannot use user.nmae"),
        ("html", "{{ link }}{{ user.name | safe }}".to_owned(), "cannot use safe"),
        (
            "html",
            "{{ link }}{% autoescape false %}{% endautoescape %}".to_owned(),
            "cannot use autoescape",
        ),
        ("text", "{{ link }}{% for a in link %}{% endfor %}".to_owned(), "cannot use for"),
        ("text", "{{ link }}{% set a = link ~ link %}".to_owned(), "cannot use set"),
        ("text", "{{ link }}{{ 'x' * 99999999 }}".to_owned(), "cannot use `*`"),
        ("text", format!("{{{{ {} }}}}", "(".repeat(9000)), "cannot use `(`"),
        ("text", format!("{{{{ link{} }}}}", " or link".repeat(9000)), "too long a tag"),
        ("text", "{% if link %}".repeat(5000), "more than 30 conditions"),
        ("text", "{{ link }}".repeat(1001), "at most 1000 tags"),
        ("text", "{{ link }}".repeat(1000) + &"x".repeat(90_000), "gives more than"),
        ("text", "x".repeat(100_001), "at most 100000 bytes"),
        ("subject", " ".to_owned(), "must not be empty"),
        ("html", "<!-- {{ link }} -->Hello".to_owned(), "must show"),
        ("subject", "x".repeat(501), "at most 500"),
    ];
    for (field, source, cause) in cases {
        let body = template(json!({ field: source }));
        let message = app.json("PUT", RESET, body.clone()).await.refuses_field(field);
        assert!(message.contains(cause), "{message}");
        assert_eq!(app.post(&format!("{RESET}/preview"), body).await.refuses_field(field), message);
    }
    assert_eq!(app.get(RESET).await.ok()["is_default"], true);
    let deepest = format!(
        "{}{{{{ {}link }}}}{{{{ link }}}}{}",
        "{% if link %}".repeat(30),
        "not ".repeat(29),
        "{% endif %}".repeat(30)
    );
    app.json("PUT", RESET, template(json!({ "text": deepest }))).await.ok();
}

#[tokio::test]
async fn a_template_that_fails_one_reader_gives_way_to_the_default() {
    let app = App::new().await;
    let user = app.create_user(json!({ "email": "odd@example.com" })).await;
    let text = "{% if user.email != 'odd@example.com' %}{{ link }}{% endif %}.";
    app.json("PUT", RESET, template(json!({ "text": text }))).await.ok();
    assert_eq!(reset_mail(&app, &user.email).await.subject, "Reset your Acme password");
}

#[tokio::test]
async fn every_default_in_every_language_is_a_template_that_can_be_saved() {
    let app = App::new().await;
    let kinds = column(&app.get("/v1/mail-templates").await.ok(), "type");
    assert_eq!(kinds.len(), 10);
    for (kind, locale) in kinds
        .iter()
        .flat_map(|kind| ["en", "de", "fr", "es", "pt", "ja", "zh"].map(|locale| (kind, locale)))
    {
        let path = format!("/v1/mail-templates/{}", text(kind));
        let default = app.get(&format!("{path}?locale={locale}")).await.ok();
        let body = json!({ "subject": default["subject"], "html": default["html"], "text": default["text"], "locale": locale });
        app.json("PUT", &path, body).await.ok();
    }
    let user = app
        .create_user(json!({ "email": "user@example.com", "name": "Ada", "email_verified": true }))
        .await;
    let other = app.world.app("Acme", json!({})).await;
    other.create_user(json!({ "email": user.email, "name": "Ada", "email_verified": true })).await;
    let (own, built_in) =
        (reset_mail(&app, &user.email).await, reset_mail(&other, &user.email).await);
    assert_eq!(
        own.text.replace(own.link().as_str(), "").trim(),
        built_in.text.replace(built_in.link().as_str(), "").trim()
    );
}

#[tokio::test]
async fn each_type_is_the_mail_of_that_name() {
    let settings = json!({ "magic_link_enabled": true, "email_otp_enabled": true, "new_device_mail_enabled": true });
    let app = App::hosted(settings).await;
    let mut kinds = Vec::new();
    for listed in app.get("/v1/mail-templates").await.ok().as_array().unwrap() {
        let body =
            json!({ "subject": listed["type"], "html": listed["html"], "text": listed["text"] });
        app.json("PUT", &format!("/v1/mail-templates/{}", text(&listed["type"])), body).await.ok();
        kinds.push(text(&listed["type"]));
    }
    let user = app.user().await;
    for route in ["magic-link/send", "forgot-password", "email-otp/send"] {
        app.post(&format!("/v1/auth/{route}"), json!({ "email": user.email })).await.ok();
    }
    app.post(&format!("/v1/users/{}/verification-email", user.id), Value::Null).await.ok();
    app.change_address(&user, "moved@example.com").await.ok();
    app.mfa("email/enroll", json!({ "user_id": user.id })).await.ok();
    app.acting_for("203.0.113.7").login(&user.email, PASSWORD).await.ok();
    app.post("/v1/users/invite", json!({ "email": "invited@example.com" })).await.created();
    let company = app.company("initech").await;
    app.post(
        &format!("/v1/organizations/{}/invitations", company.id),
        json!({ "email": "new@example.com" }),
    )
    .await
    .created();
    app.open("sign-up")
        .await
        .press("Create account", &[("email", "new@example.com"), ("new_password", PASSWORD)])
        .await;
    let subjects: Vec<_> =
        app.world.mail().await.into_iter().map(|letter| letter.subject).collect();
    kinds.retain(|kind| !subjects.contains(kind));
    assert_eq!(kinds, [""; 0]);
}

#[tokio::test]
async fn a_draft_is_previewed_and_mailed_without_being_stored_and_a_template_is_exported() {
    let mover = Mover::of(App::new().await).await;
    let app = &mover.app;
    let preview = app
        .post(&format!("{RESET}/preview"), json!({ "subject": "For {{ user.given_name }}" }))
        .await
        .ok();
    assert!(
        preview["subject"] == "For Example"
            && text(&preview["html"]).contains("Choose a new password")
    );
    app.post(&format!("{RESET}/test"), template(json!({ "recipient": "admin@example.com" })))
        .await
        .ok();
    let letter = app.world.letter("Help for Example User").await;
    app.reset_password(&letter.token(), PASSWORD).await.fails(401, "invalid_token");
    assert_eq!(app.get(RESET).await.ok()["is_default"], true);

    let stored = app.json("PUT", RESET, template(json!({ "locale": "ja" }))).await.ok();
    let sibling = mover.sibling().await;
    sibling.import(mover.export().await).await.ok();
    assert_eq!(sibling.app.get(&format!("{RESET}?locale=ja")).await.ok(), stored);
}

#[tokio::test]
async fn the_dashboard_shows_a_tenants_markup_only_in_a_sandbox() {
    let app = App::new().await;
    app.world.operator("owner@example.com").await;
    app.json("PUT", RESET, template(json!({ "html": "</textarea><script>1</script>{{ link }}" })))
        .await
        .ok();
    let dashboard = app.world.dashboard("owner@example.com").await.browser;
    assert!(!dashboard.get("/dashboard/apps/acme/templates").await.text.contains("<script>1"));
    let preview = dashboard.get("/dashboard/apps/acme/templates/preview").await;
    assert!(preview.text.contains("<script>1"));
    assert!(
        preview
            .header("content-security-policy")
            .unwrap()
            .starts_with("sandbox; default-src 'none';")
    );
}

#[tokio::test]
async fn a_preview_that_is_pasted_back_lacks_its_link_or_code() {
    let app = App::new().await;
    for kind in ["magic_link", "sign_in_code"] {
        let route = format!("/v1/mail-templates/{kind}");
        let preview = app.post(&format!("{route}/preview"), json!({})).await.ok();
        assert!(app.json("PUT", &route, preview).await.refuses_field("html").contains("must show"));
    }
}
