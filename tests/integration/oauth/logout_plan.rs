//! The modules of the plan for logout that a client starts, in our own words, and cases beside them.

use super::party::*;
use crate::support::{
    browser::{Browser, Tab},
    *,
};

pub struct SignedIn {
    pub party: Party,
    pub browser: Browser,
    pub tokens: Value,
    pub hint: String,
}

impl SignedIn {
    async fn new() -> Self {
        Self::to(Party::new().await).await
    }

    pub async fn to(party: Party) -> Self {
        let page = party.visit(&[]).await;
        let tokens = party.finish(&page).await;
        Self { hint: text(&tokens["id_token"]), tokens, browser: page.browser, party }
    }

    pub async fn leave(&self, fields: Fields<'_>) -> Tab {
        let url = format!("{}?{}", self.party.endpoint("end_session_endpoint"), query(fields));
        self.browser.open(&url).await
    }

    async fn leave_for(&self, hint: &str, uri: &str) -> Tab {
        self.leave(&[("id_token_hint", hint), ("post_logout_redirect_uri", uri), ("state", "s")])
            .await
    }

    pub async fn is_signed_in(&self) -> bool {
        let answer = self.party.ask(&self.browser, &[("prompt", "none")]).await.answer();
        assert_eq!(
            self.party.userinfo(&self.tokens).await.status == 200,
            answer.contains_key("code")
        );
        answer.get("error").is_none_or(|error| error != "login_required")
    }
}

#[tokio::test]
async fn discovery_endpoint_verification() {
    let metadata = App::new().await.metadata().await;
    assert_eq!(metadata["end_session_endpoint"], format!("{ISSUER}/oauth/logout"));
}

#[tokio::test]
async fn rp_initiated_logout() {
    let user = SignedIn::new().await;
    assert_eq!(
        user.leave_for(&user.hint, SIGNED_OUT).await.url.as_str(),
        format!("{SIGNED_OUT}?state=s")
    );
    assert!(!user.is_signed_in().await);
    // Again, now that there is nothing to end.
    user.leave_for(&user.hint, SIGNED_OUT).await.is_at("/signed-out");
}

#[tokio::test]
async fn bad_post_logout_redirect_uri() {
    let user = SignedIn::new().await;
    user.leave_for(&user.hint, CALLBACK).await.stays("post_logout_redirect_uri");
    assert!(user.is_signed_in().await);
}

#[tokio::test]
async fn query_added_to_post_logout_redirect_uri() {
    let user = SignedIn::new().await;
    user.leave_for(&user.hint, &format!("{SIGNED_OUT}?foo=bar"))
        .await
        .stays("post_logout_redirect_uri");
}

#[tokio::test]
async fn modified_id_token_hint() {
    let user = SignedIn::new().await;
    let none = data_encoding::BASE64URL_NOPAD.encode(br#"{"alg":"none"}"#);
    let modified = format!("{none}.{}.", user.hint.split('.').nth(1).unwrap());
    user.leave_for(&modified, SIGNED_OUT).await.stays("id_token_hint");
    assert!(user.is_signed_in().await);
}

#[tokio::test]
async fn bad_id_token_hint() {
    let user = SignedIn::new().await;
    let foreign = SignedIn::new().await.hint;
    let resigned = format!(
        "{}.{}",
        user.hint.rsplit_once('.').unwrap().0,
        foreign.rsplit_once('.').unwrap().1
    );
    for hint in [foreign, resigned, text(&user.tokens["access_token"])] {
        user.leave_for(&hint, SIGNED_OUT).await.stays("id_token_hint");
    }
    assert!(user.is_signed_in().await);
}

#[tokio::test]
async fn no_id_token_hint() {
    let user = SignedIn::new().await;
    let question = user.leave_for("", SIGNED_OUT).await;
    assert!(user.is_signed_in().await);
    question.press("Sign out", &[]).await.is_at("/sign-in").says("You are signed out");
}

#[tokio::test]
async fn no_params() {
    let user = SignedIn::new().await;
    user.leave(&[]).await.press("Sign out", &[]).await.says("You are signed out");
    assert!(!user.is_signed_in().await);
}

#[tokio::test]
async fn no_post_logout_redirect_uri() {
    let user = SignedIn::new().await;
    user.leave_for(&user.hint, "").await.says("You are signed out");
    assert!(!user.is_signed_in().await);
}

#[tokio::test]
async fn no_state() {
    let user = SignedIn::new().await;
    let page = user
        .leave(&[("id_token_hint", &user.hint), ("post_logout_redirect_uri", SIGNED_OUT)])
        .await;
    assert_eq!(page.url.as_str(), SIGNED_OUT);
    assert!(!user.is_signed_in().await);
}

#[tokio::test]
async fn only_state() {
    let user = SignedIn::new().await;
    user.leave(&[("state", "s")]).await.press("Sign out", &[]).await.says("You are signed out");
    assert!(!user.is_signed_in().await);
}

#[tokio::test]
async fn a_hint_counts_after_it_has_expired_and_its_key_is_withdrawn() {
    let user = SignedIn::new().await;
    let owner = user.party.world.operator("owner@example.com").await;
    owner.post(&format!("{}/rotate-signing-key", user.party.path()), Value::Null).await.ok();
    user.party.pass(TimeDelta::days(3));
    user.party.world.instance.sweep().await.unwrap();
    assert!(!user.party.jwks().await.to_string().contains(&text(&header(&user.hint)["kid"])));
    user.leave_for(&user.hint, SIGNED_OUT).await.is_at("/signed-out");
    assert!(!user.is_signed_in().await);
}

#[tokio::test]
async fn without_a_hint_of_this_very_session_the_user_is_asked_and_then_sent_back() {
    let user = SignedIn::new().await;
    let elsewhere = SignedIn::to(user.party.clone()).await;
    let by_id = [("client_id", user.party.id.as_str()), ("post_logout_redirect_uri", SIGNED_OUT)];
    user.leave(&by_id).await.says("Sign out of Acme?");
    let question = user.leave_for(&elsewhere.hint, SIGNED_OUT).await;
    assert!(user.is_signed_in().await);
    assert_eq!(question.press("Sign out", &[]).await.url.as_str(), format!("{SIGNED_OUT}?state=s"));
    assert!(!user.is_signed_in().await && elsewhere.is_signed_in().await);

    let other = user.party.party(json!({})).await;
    elsewhere
        .leave(&[("id_token_hint", &elsewhere.hint), ("client_id", &other.id)])
        .await
        .stays("client_id");
}

#[tokio::test]
async fn a_form_from_another_site_signs_out_too() {
    let user = SignedIn::new().await;
    let fields = [("id_token_hint", user.hint.as_str()), ("post_logout_redirect_uri", SIGNED_OUT)];
    let from_elsewhere = user.party.world.anonymous().with("sec-fetch-site", "cross-site");
    let posted =
        from_elsewhere.form(user.party.endpoint("end_session_endpoint").path(), &fields).await;
    user.browser.open(posted.header("location").unwrap()).await.is_at("/signed-out");
    assert!(!user.is_signed_in().await);
}

#[tokio::test]
async fn a_session_ends_although_its_browser_has_lost_the_cookie() {
    let user = SignedIn::new().await;
    let forgetful = SignedIn { browser: user.party.world.browser(), ..user };
    forgetful.leave_for(&forgetful.hint, SIGNED_OUT).await.is_at("/signed-out");
    assert!(!forgetful.is_signed_in().await);
}

#[tokio::test]
async fn a_self_registered_client_cannot_end_a_session_unasked() {
    let app = App::hosted(json!({ "dynamic_registration_enabled": true })).await;
    app.user().await;
    let party = app.stranger(json!({ "post_logout_redirect_uris": [SIGNED_OUT] })).await;
    let page = party.visit(&[]).await.press("Allow", &[]).await;
    let tokens = party.finish(&page).await;
    let user = SignedIn { hint: text(&tokens["id_token"]), tokens, browser: page.browser, party };
    let question = user.leave_for(&user.hint, SIGNED_OUT).await;
    question.says("Sign out of Acme?");
    // Its link sends nobody else to the client.
    app.world.browser().open(question.url.as_str()).await.is_at("/sign-in");

    let nobody = SignedIn { browser: app.world.browser(), ..user };
    nobody.leave_for(&nobody.hint, SIGNED_OUT).await.is_at("/sign-in");
    nobody.party.userinfo(&nobody.tokens).await.expect(200);
}

#[tokio::test]
async fn a_client_that_was_disconnected_ends_no_session_from_afar() {
    let user = SignedIn::new().await;
    let party = user.party.clone();
    party.delete(&format!("/v1/users/{}/grants/{}", party.account().await.id, party.id)).await.ok();
    let (browser, afar) =
        (user.browser.clone(), SignedIn { browser: party.world.browser(), ..user });
    afar.leave_for(&afar.hint, SIGNED_OUT).await;
    browser.open("/apps/acme/account").await.is_at("/account");
}

#[tokio::test]
async fn the_cookie_lasts_while_a_client_keeps_the_session_alive_and_no_longer() {
    let user = SignedIn::new().await;
    let login = user
        .party
        .world
        .anonymous()
        .form("/apps/acme/sign-in", &[("email", EMAIL), ("password", PASSWORD)])
        .await;
    assert_eq!(login.cookies()[0].max_age().unwrap().whole_days(), 400);
    user.party.pass(TimeDelta::days(10));
    user.party.renew(&user.tokens, &[]).await.expect(200);
    for (days, page) in [(13, "/account"), (1, "/sign-in")] {
        user.party.pass(TimeDelta::days(days));
        user.browser.open("/apps/acme/account").await.is_at(page);
    }
}
