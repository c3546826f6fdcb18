//! The modules of the OpenID Foundation's Basic OP plan, in our own words. Each runs twice: the
//! second time with `response_mode=form_post`, which is the Form Post plan.

use super::party::*;
use crate::support::*;

macro_rules! plan {
    ($(async fn $module:ident($party:ident) $body:block)*) => {
        $(
            #[tokio::test]
            async fn $module() {
                async fn run($party: &Party) $body

                let party = Party::with(json!({ "dynamic_registration_enabled": true }), json!({})).await;
                run(&party).await;
                run(&Party { response_mode: "form_post", ..party }).await;
            }
        )*
    };
}

fn names(claims: &Value) -> Vec<&str> {
    let mut names: Vec<_> = claims.as_object().unwrap().keys().map(String::as_str).collect();
    names.sort_unstable();
    names
}

async fn userinfo_for(party: &Party, scope: &str) -> Value {
    let tokens = party.tokens(&[("scope", scope)]).await;
    let userinfo = party.userinfo(&tokens).await.expect(200);
    for (name, value) in userinfo.as_object().unwrap() {
        assert_eq!(&tokens["id"][name], value, "{name}");
    }
    userinfo
}

async fn works_with(party: &Party, extra: Fields<'_>) {
    assert_eq!(party.tokens(extra).await["id"]["nonce"], NONCE);
}

/// The first ID token's claims, and the page that a second request leads to a moment later.
async fn again(party: &Party, extra: Fields<'_>) -> (Value, browser::Tab) {
    let first = party.visit(&[]).await;
    let tokens = party.finish(&first).await;
    party.pass(TimeDelta::seconds(2));
    (tokens["id"].clone(), party.ask(&first.browser, extra).await)
}

async fn asks_again(party: &Party, extra: Fields<'_>) {
    let (first, page) = again(party, extra).await;
    party.pass(TimeDelta::seconds(5));
    let second = party.finish(&page.is_at("/sign-in").sign_in(EMAIL, PASSWORD).await).await;
    assert_eq!(second["id"]["auth_time"], first["auth_time"].as_i64().unwrap() + 7);
}

async fn does_not_ask(party: &Party, extra: Fields<'_>) {
    let (first, page) = again(party, extra).await;
    let second = party.finish(&page).await;
    assert_eq!(
        [&second["id"]["sub"], &second["id"]["auth_time"]],
        [&first["sub"], &first["auth_time"]]
    );
}

async fn refuses(party: &Party, extra: Fields<'_>, error: &str) {
    let page = party.ask(&party.world.browser(), extra).await;
    assert_eq!((page.error().as_str(), page.answer()["state"].as_str()), (error, STATE));
    assert_eq!(page.reply.status == 200, party.response_mode == "form_post");
}

fn unsigned(claims: &Value) -> String {
    let part = |value: &Value| data_encoding::BASE64URL_NOPAD.encode(value.to_string().as_bytes());
    format!("{}.{}.", part(&json!({ "alg": "none" })), part(claims))
}

plan! {
    async fn server(party) {
        let page = party.visit(&[]).await;
        assert!(page.code().len() >= 43 && page.answer()["state"] == STATE);
        let id = &party.finish(&page).await["id"];
        assert_eq!((&id["nonce"], &id["sub"]), (&json!(NONCE), &json!(party.account().await.id)));
        let expected = "acr amr at_hash aud auth_time exp iat iss nonce preferred_username sid sub";
        assert_eq!(names(id).join(" "), expected);
    }

    async fn response_type_missing(party) {
        refuses(party, &[("response_type", "")], "invalid_request").await;
    }

    async fn idtoken_signature(party) {
        let registered = party.stranger(json!({ "token_endpoint_auth_method": null })).await;
        let registered = Party { response_mode: party.response_mode, ..registered };
        let tokens = registered.finish(&registered.visit(&[]).await.press("Allow", &[]).await).await;
        assert_eq!(header(&text(&tokens["id_token"]))["alg"], "RS256");
    }

    async fn idtoken_unsigned_is_neither_advertised_nor_given(party) {
        assert_eq!(party.metadata["id_token_signing_alg_values_supported"], json!(["RS256", "ES256"]));
        let reply = party.try_to_register(json!({ "id_token_signed_response_alg": "none" })).await;
        reply.refuses(400, "invalid_client_metadata");
    }

    async fn userinfo_get(party) {
        assert_eq!(userinfo_for(party, "openid").await["sub"], party.account().await.id);
    }

    async fn userinfo_post_header(party) {
        let tokens = party.tokens(&[]).await;
        let client = party.world.anonymous().bearing(&text(&tokens["access_token"]));
        let reply = client.send("POST", party.endpoint("userinfo_endpoint").path(), None).await;
        assert_eq!(reply.expect(200)["sub"], tokens["id"]["sub"]);
    }

    async fn userinfo_post_body(party) {
        let tokens = party.tokens(&[]).await;
        let (url, token) = (party.endpoint("userinfo_endpoint"), text(&tokens["access_token"]));
        let reply = party.world.anonymous().form(url.path(), &[("access_token", &token)]).await;
        assert_eq!(reply.expect(200)["sub"], tokens["id"]["sub"]);
    }

    async fn ensure_request_without_nonce_succeeds_for_code_flow(party) {
        assert!(!names(&party.tokens(&[("nonce", "")]).await["id"]).contains(&"nonce"));
    }

    async fn scope_profile(party) {
        let userinfo = userinfo_for(party, "openid profile").await;
        let expected = "family_name given_name name nickname preferred_username sub updated_at";
        assert_eq!(names(&userinfo).join(" "), expected);
        assert_eq!([&userinfo["given_name"], &userinfo["family_name"]], ["Ada King", "Lovelace"]);
    }

    async fn scope_email(party) {
        let userinfo = userinfo_for(party, "openid email").await;
        assert_eq!((&userinfo["email"], &userinfo["email_verified"]), (&json!(EMAIL), &json!(false)));
    }

    async fn scope_address_is_not_advertised_and_is_dropped(party) {
        assert!(!texts(&party.metadata["scopes_supported"]).contains(&"address".to_owned()));
        assert_eq!(party.tokens(&[("scope", "openid address")]).await["scope"], "openid");
    }

    async fn scope_phone_is_not_advertised_and_is_dropped(party) {
        assert!(!texts(&party.metadata["scopes_supported"]).contains(&"phone".to_owned()));
        assert_eq!(party.tokens(&[("scope", "openid phone")]).await["scope"], "openid");
    }

    async fn scope_all(party) {
        let userinfo = userinfo_for(party, "openid profile email address phone").await;
        assert_eq!([&userinfo["name"], &userinfo["email"]], ["Ada King Lovelace", EMAIL]);
    }

    async fn alternate_happy_flow(party) {
        let request = party.request(&[("scope", "email openid")]);
        let reversed: Vec<_> = request.split('&').rev().collect();
        let url = format!("{}?{}", party.endpoint("authorization_endpoint"), reversed.join("&"));
        let page = party.world.browser().open(&url).await.sign_in(EMAIL, PASSWORD).await;
        assert_eq!(party.finish(&page).await["id"]["email"], EMAIL);
    }

    async fn display_page(party) {
        works_with(party, &[("display", "page")]).await;
    }

    async fn display_popup(party) {
        works_with(party, &[("display", "popup")]).await;
    }

    async fn prompt_login(party) {
        asks_again(party, &[("prompt", "login")]).await;
    }

    async fn prompt_none_not_logged_in(party) {
        refuses(party, &[("prompt", "none")], "login_required").await;
    }

    async fn prompt_none_logged_in(party) {
        does_not_ask(party, &[("prompt", "none")]).await;
    }

    async fn max_age_1(party) {
        asks_again(party, &[("max_age", "1")]).await;
    }

    async fn max_age_10000(party) {
        does_not_ask(party, &[("max_age", "10000")]).await;
    }

    async fn ensure_request_with_unknown_parameter_succeeds(party) {
        // Among them, those that mean something to our other pages.
        let ours = [("redirect_url", "https://x.example"), ("for", "x"), ("action", "deny")];
        works_with(party, &[&[("extra", "foobar")], ours.as_slice()].concat()).await;
        does_not_ask(party, &[("action", "deny"), ("cancel", "1"), ("back", "1")]).await;
    }

    async fn id_token_hint(party) {
        let first = party.visit(&[]).await;
        let tokens = party.finish(&first).await;
        let hint = text(&tokens["id_token"]);
        let page = party.ask(&first.browser, &[("prompt", "none"), ("id_token_hint", &hint)]).await;
        assert_eq!(party.finish(&page).await["id"]["sub"], tokens["id"]["sub"]);
    }

    async fn login_hint(party) {
        let page = party.ask(&party.world.browser(), &[("login_hint", EMAIL)]).await;
        party.finish(&page.press("Sign in", &[("password", PASSWORD)]).await).await;
    }

    async fn ui_locales(party) {
        works_with(party, &[("ui_locales", "se")]).await;
    }

    async fn claims_locales(party) {
        works_with(party, &[("claims_locales", "se")]).await;
    }

    async fn ensure_request_with_acr_values_succeeds(party) {
        let supported = texts(&party.metadata["acr_values_supported"]);
        let tokens = party.tokens(&[("acr_values", &supported.join(" "))]).await;
        assert_eq!(tokens["id"]["acr"], supported[0]);
    }

    async fn codereuse(party) {
        let code = party.visit(&[]).await.code();
        party.redeem(&code, &[]).await.expect(200);
        party.redeem(&code, &[]).await.refuses(400, "invalid_grant");
    }

    async fn codereuse_30seconds(party) {
        let page = party.visit(&[]).await;
        let tokens = party.finish(&page).await;
        party.pass(TimeDelta::seconds(30));
        party.redeem(&page.code(), &[]).await.refuses(400, "invalid_grant");
        party.userinfo(&tokens).await.refuses(401, "invalid_token");
        party.renew(&tokens, &[]).await.refuses(400, "invalid_grant");
    }

    async fn ensure_registered_redirect_uri(party) {
        let other = [("redirect_uri", "https://app.example.com/other")];
        party.ask(&party.world.browser(), &other).await.stays("redirect_uri");
    }

    async fn ensure_post_request_succeeds(party) {
        let request = party.request(&[]);
        let fields: Vec<_> = url::form_urlencoded::parse(request.as_bytes()).collect();
        let fields: Vec<_> = fields.iter().map(|(name, value)| (&**name, &**value)).collect();
        // Another site's form brings no cookie, so the answer must not rest on it.
        let from_elsewhere = party.world.anonymous().with("sec-fetch-site", "cross-site");
        let posted = from_elsewhere.form(party.endpoint("authorization_endpoint").path(), &fields).await;
        let onward = posted.header("location").unwrap();
        let signed_in = party.world.browser().open(onward).await.sign_in(EMAIL, PASSWORD).await;
        party.finish(&signed_in).await;
        party.finish(&signed_in.browser.open(onward).await).await;
    }

    async fn server_client_secret_post(party) {
        let code = party.visit(&[]).await.code();
        let in_body = Party { secret: String::new(), ..party.clone() };
        let fields = [("client_secret", party.secret.as_str()), ("code_verifier", "")];
        party.checked(in_body.redeem(&code, &fields).await).await;
    }

    async fn request_uri_unsigned_is_rejected_as_unsupported(party) {
        let by_reference = [("request_uri", "https://app.example.com/request.jwt")];
        refuses(party, &by_reference, "request_uri_not_supported").await;
    }

    async fn unsigned_request_object_is_rejected_as_unsupported(party) {
        let object = unsigned(&json!({ "client_id": party.id, "redirect_uri": CALLBACK }));
        refuses(party, &[("request", &object)], "request_not_supported").await;
    }

    async fn claims_essential(party) {
        works_with(party, &[("claims", r#"{"userinfo":{"name":{"essential":true}}}"#)]).await;
    }

    async fn ensure_request_object_with_redirect_uri(party) {
        let object = unsigned(&json!({ "redirect_uri": CALLBACK }));
        let fields = [("request", object.as_str()), ("redirect_uri", "https://other.example/")];
        party.ask(&party.world.browser(), &fields).await.stays("redirect_uri");
    }

    async fn refresh_token(party) {
        let asked = [("scope", "openid offline_access"), ("prompt", "consent")];
        let first = party.finish(&party.visit(&asked).await.press("Allow", &[]).await).await;
        party.pass(TimeDelta::seconds(5));
        party.party(json!({})).await.renew(&first, &[]).await.refuses(400, "invalid_grant");
        let second = party.checked(party.renew(&first, &[]).await).await;
        for claim in ["iss", "sub", "aud", "auth_time", "sid"] {
            assert_eq!(second["id"][claim], first["id"][claim]);
        }
        assert_ne!(second["id"]["iat"], first["id"]["iat"]);
        assert_ne!(second["refresh_token"], first["refresh_token"]);
        party.userinfo(&second).await.expect(200);
    }

    async fn ensure_request_with_valid_pkce_succeeds(party) {
        let page = party.visit(&[("code_challenge", &challenge()), ("code_challenge_method", "S256")]).await;
        party.checked(party.redeem(&page.code(), &[("code_verifier", VERIFIER)]).await).await;
    }
}
