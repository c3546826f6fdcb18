//! Second factors, and the rest of the policy, on the way to a client.

use super::party::*;
use crate::support::{authenticator::Authenticator, *};

const MFA: Fields = &[("acr_values", "urn:keyward:acr:mfa")];

#[tokio::test]
async fn every_factor_signs_in_to_a_client() {
    let party = Party::new().await;
    let mut user = party.account().await;
    party.add_totp(&mut user).await;
    party.add_email_codes(&user).await;
    let amr = async |page: browser::Tab| {
        let tokens = party.finish(&page).await;
        assert_eq!([&tokens["id"]["acr"], &tokens["access"]["acr"]], [MFA[0].1; 2]);
        texts(&tokens["id"]["amr"]).join(" ")
    };

    let with_totp = party.visit(MFA).await.enter(&party.next_code(&user)).await;
    let mut key = Authenticator::new();
    with_totp
        .browser
        .open("/apps/acme/account/passkey")
        .await
        .use_passkey("Add a passkey", &mut key)
        .await;
    assert_eq!(amr(with_totp).await, "pwd otp mfa");
    assert_eq!(
        amr(party.visit(MFA).await.enter(&user.backup_codes[0]).await).await,
        "pwd backup_code mfa"
    );

    let by_mail =
        party.visit(MFA).await.follow("Try another way").await.press("Codes by email", &[]).await;
    let code = party.world.letter("verification code").await.code();
    assert_eq!(amr(by_mail.enter(&code).await).await, "pwd email mfa");

    let form = party.ask(&party.world.browser(), MFA).await;
    assert!(amr(form.use_passkey("Use a passkey", &mut key).await).await.ends_with("user mfa"));
}

#[tokio::test]
async fn a_demand_for_two_factors_has_a_user_without_one_enroll_or_give_up() {
    let lenient = Party::new().await;
    let strict = lenient.party(json!({ "require_mfa": true })).await;
    let first = lenient.visit(&[]).await;
    let (browser, early) = (&first.browser, lenient.finish(&first).await);
    assert_eq!(strict.ask(browser, &[("prompt", "none")]).await.error(), "interaction_required");
    assert_eq!(lenient.ask(browser, MFA).await.follow("Cancel").await.error(), "access_denied");

    let choice = strict.ask(browser, &[("acr_values", "urn:keyward:acr:one-factor")]).await;
    choice.says("Wiki requires a second factor");
    let picture = choice.is_at("/enroll").press("Authenticator app", &[]).await;
    picture.follow("Cancel").await.is_at("/enroll");
    let codes = picture.scan(&lenient, &mut Account::default()).await;
    let tokens = strict.finish(&codes.follow_last().await).await;
    assert_eq!(tokens["id"]["amr"], json!(["pwd", "otp", "mfa"]));

    // What the session has gained since is not the earlier grant's.
    assert_eq!(
        lenient.checked(lenient.renew(&early, &[]).await).await["id"]["amr"],
        json!(["pwd"])
    );
}

#[tokio::test]
async fn a_session_from_before_the_factor_steps_up_and_its_grants_go_on() {
    let party = Party::new().await;
    let first = party.visit(&[]).await;
    let (early, mut user) = (party.finish(&first).await, party.account().await);
    party.add_totp(&mut user).await;
    let prompt = party.ask(&first.browser, &[]).await;
    assert_eq!(prompt.is_at("/confirm").follow("Cancel").await.error(), "access_denied");
    assert_eq!(
        party.finish(&prompt.enter(&party.next_code(&user)).await).await["id"]["acr"],
        MFA[0].1
    );
    party.renew(&early, &[]).await.expect(200);
}

#[tokio::test]
async fn where_no_factor_can_be_added_the_client_is_told() {
    let party = Party::with(json!({ "mfa_methods": [] }), json!({})).await;
    assert_eq!(party.visit(MFA).await.error(), "unmet_authentication_requirements");
}

#[tokio::test]
async fn the_applications_policy_holds_for_new_grants_and_for_those_that_are_out() {
    let party = Party::new().await;
    let first = party.visit(&[]).await;
    let tokens = party.finish(&first).await;
    let stricter = [
        (json!({ "mfa_policy": "required" }), "/enroll"),
        (json!({ "require_verified_email": true }), "/verify"),
    ];
    for (settings, page) in stricter {
        party.reconfigure(merged(json!({ "hosted_pages_enabled": true }), settings)).await;
        party.ask(&first.browser, &[]).await.is_at(page);
        party.renew(&tokens, &[]).await.refuses(400, "invalid_grant");
        party.userinfo(&tokens).await.refuses(401, "invalid_token");
    }
    party.reconfigure(json!({ "hosted_pages_enabled": true })).await;
    party.userinfo(&tokens).await.expect(200);
    party.patch(&party.own_path(), json!({ "require_mfa": true })).await.ok();
    party.renew(&tokens, &[]).await.refuses(400, "invalid_grant");
}

#[tokio::test]
async fn no_token_outlasts_session_max_days() {
    let party = Party::with(json!({ "session_max_days": 1 }), json!({})).await;
    let tokens = party.tokens(&[]).await;
    party.pass(TimeDelta::days(1) - TimeDelta::minutes(5));
    let last = party.checked(party.renew(&tokens, &[]).await).await;
    assert_eq!(last["expires_in"], 300);
    party.pass(TimeDelta::minutes(5));
    party.renew(&last, &[]).await.refuses(400, "invalid_grant");
}

#[tokio::test]
async fn adding_a_factor_and_passing_it_is_no_fresh_sign_in() {
    let party = Party::new().await;
    let (browser, mut user) = (party.sign_in(EMAIL).await.browser, Account::default());
    let form = party.ask(&browser, &[("prompt", "login")]).await;
    party.pass(TimeDelta::minutes(1));
    let start = browser.open("/apps/acme/account/authenticator").await;
    start.press("Show QR", &[]).await.scan(&party, &mut user).await;
    let errand = form.url.query().unwrap().replace("again=1", "");
    let step_up = browser.open(&format!("/apps/acme/account/confirm?{errand}")).await;
    step_up.enter(&party.next_code(&user)).await.is_at("/sign-in");
}

#[tokio::test]
async fn after_a_mailed_link_only_a_factor_that_would_count_is_offered() {
    let party =
        Party::with(json!({ "magic_link_enabled": true }), json!({ "require_mfa": true })).await;
    party.update_user(&party.account().await, json!({ "email_verified": true })).await.ok();
    party.visit(&[]).await.says("Codes by email");
    let browser = party.world.browser();
    party.ask(&browser, &[]).await.press("Email me", &[("email", EMAIL)]).await;
    let link = party.world.letter("Sign in to").await.link();
    let choice = browser.open(link.as_str()).await.press("Continue", &[]).await;
    assert!(!choice.says("Authenticator app").text().contains("Codes by email"));
}

#[tokio::test]
async fn a_remembered_device_is_asked_for_its_factor_when_a_client_demands_a_new_sign_in_with_two()
{
    let party = Party::new().await;
    let mut user = party.account().await;
    party.add_totp(&mut user).await;
    let remembering = [("code", &*party.next_code(&user)), ("remember", "on")];
    let browser = party.sign_in(EMAIL).await.press("Continue", &remembering).await.browser;
    let sign_in_again = async |demands: Fields<'_>| {
        let form = party.ask(&browser, demands).await;
        party.pass(TimeDelta::seconds(1));
        form.sign_in(EMAIL, PASSWORD).await
    };

    let unasked = sign_in_again(&[("prompt", "login")]).await;
    let claims = party.finish(&unasked).await["access"].clone();
    assert_eq!((&claims["amr"], claims.get("mfa_time")), (&json!(["pwd", "device", "mfa"]), None));
    let asked = sign_in_again(&[("prompt", "login"), MFA[0]]).await;
    let passed = asked.enter(&party.next_code(&user)).await;
    let claims = party.finish(&passed).await["access"].clone();
    assert_eq!(
        (&claims["amr"], &claims["mfa_time"]),
        (&json!(["pwd", "otp", "mfa"]), &claims["iat"])
    );
}
