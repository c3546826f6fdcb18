//! Each provider's own way of saying who someone is.

use aws_lc_rs::signature::{ECDSA_P256_SHA256_FIXED, UnparsedPublicKey};
use data_encoding::BASE64;

use super::provider::*;
use crate::support::{
    independent::{base64url, claims},
    *,
};

const TENANT: &str = "72f988bf-0000-4000-8000-2d7cd011db47";
const PERSONAL: &str = "9188040d-6c67-4c5b-b112-36a304b66dad";

async fn connected(kind: &str, more: Value) -> Connected {
    App::with(settings(json!({}))).await.connect(kind, more).await
}

/// Whether a new user's address is verified.
async fn is_verified(at: &Connected, claims: Value) -> bool {
    let user = at.arrive(claims).await.ok()["user"].clone();
    at.delete(&format!("/v1/users/{}", text(&user["id"]))).await.ok();
    assert!(user["email"].is_string());
    user["email_verified"] == true
}

#[tokio::test]
async fn without_overrides_each_leads_to_its_own_address_and_none_is_called() {
    let app = App::with(settings(json!({}))).await;
    let usual = [
        (
            "google",
            "https://accounts.google.com/o/oauth2/v2/auth?",
            "scope=openid%20email%20profile",
        ),
        ("github", "https://github.com/login/oauth/authorize?", "scope=read%3Auser%20user%3Aemail"),
        (
            "microsoft",
            "https://login.microsoftonline.com/common/oauth2/v2.0/authorize?",
            "scope=openid",
        ),
        ("apple", "https://appleid.apple.com/auth/authorize?", "response_mode=form_post"),
        ("facebook", "https://www.facebook.com/dialog/oauth?", "scope=email"),
        ("gitlab", "https://gitlab.com/oauth/authorize?", "scope=read_user"),
        ("discord", "https://discord.com/oauth2/authorize?", "scope=identify%20email"),
    ];
    let own = [
        (
            "microsoft",
            json!({ "name": "one", "tenants": [TENANT.to_uppercase()] }),
            &*format!("https://login.microsoftonline.com/{TENANT}/oauth2"),
            "state=",
        ),
        (
            "google",
            json!({ "name": "two", "hosted_domains": ["Example.com"] }),
            "https://accounts.google.com",
            "hd=example.com",
        ),
        (
            "gitlab",
            json!({ "name": "three", "issuer": format!("{}/git/", app.world.url) }),
            &format!("{}/git/oauth/authorize?", app.world.url),
            "state=",
        ),
    ];
    let usual = usual.map(|(kind, start, part)| (kind, json!({}), start, part));
    for (kind, more, start, part) in usual.into_iter().chain(own) {
        let body =
            merged(json!({ "provider": kind, "client_id": "a", "client_secret": "b" }), more);
        let name = text(&app.post("/v1/connections", body).await.created()["name"]);
        let started =
            app.get(&format!("/v1/auth/oauth/{name}/authorize?redirect_uri={BACK}")).await;
        let url = text(&started.ok()["authorization_url"]);
        assert!(
            url.starts_with(start) && url.contains(part) && url.contains("code_challenge="),
            "{url}"
        );
    }
}

#[tokio::test]
async fn google_vouches_only_for_its_own_mailboxes_and_can_be_held_to_a_domain() {
    let google = connected("google", json!({})).await;
    let of = |email, more| {
        merged(merged(person("1", email), json!({ "iss": "accounts.google.com" })), more)
    };
    assert!(is_verified(&google, of("user@gmail.com", json!({}))).await);
    assert!(
        is_verified(
            &google,
            of(EMAIL, json!({ "hd": "example.com", "iss": "https://accounts.google.com" }))
        )
        .await
    );
    assert!(!is_verified(&google, of(EMAIL, json!({}))).await);
    assert!(
        !is_verified(&google, of("user@gmail.com", json!({ "email_verified": "false" }))).await
    );

    google.patch(&google.path, json!({ "hosted_domains": ["example.com"] })).await.ok();
    for more in [json!({}), json!({ "hd": "example.org" })] {
        google.arrive(of(EMAIL, more)).await.is_forbidden("not_admitted");
    }
    google.arrive(of(EMAIL, json!({ "hd": "example.com" }))).await.ok();
}

#[tokio::test]
async fn microsoft_is_known_by_tenant_and_object_and_its_addresses_are_anyones_to_type() {
    let microsoft = connected("microsoft", json!({ "trust_email": true })).await;
    let of = |tenant: &str, more| {
        let iss = format!("https://login.microsoftonline.com/{tenant}/v2.0");
        merged(
            json!({ "iss": iss, "tid": tenant, "oid": "o", "sub": "s", "email": EMAIL, "email_verified": true }),
            more,
        )
    };
    assert!(!is_verified(&microsoft, of(TENANT, json!({}))).await);
    for flag in [json!(true), json!("true"), json!("1")] {
        assert!(is_verified(&microsoft, of(TENANT, json!({ "xms_edov": flag }))).await);
    }
    microsoft.arrive(of(TENANT, json!({ "tid": PERSONAL }))).await.fails(401, "invalid_token");

    let user = microsoft.account(of(TENANT, json!({ "xms_edov": true }))).await;
    assert_eq!(microsoft.identities(&user).await[0]["subject"], format!("{TENANT}/o"));
    assert_eq!(
        microsoft.account(of(TENANT, json!({ "sub": "for another client" }))).await.id,
        user.id
    );
    microsoft.arrive(of(PERSONAL, json!({}))).await.fails(409, "account_exists");

    for (listed, refused) in
        [(TENANT, PERSONAL), ("organizations", PERSONAL), ("consumers", TENANT)]
    {
        microsoft.patch(&microsoft.path, json!({ "tenants": [listed] })).await.ok();
        microsoft.arrive(of(refused, json!({}))).await.is_forbidden("not_admitted");
    }
}

#[tokio::test]
async fn apple_gets_a_signed_secret_and_gives_only_a_name_beside_its_token() {
    let key = rcgen::KeyPair::generate_for(&rcgen::PKCS_ECDSA_P256_SHA256).unwrap();
    let own = json!({ "client_secret": null, "team_id": "TEAM", "key_id": "KEY", "private_key": key.serialize_pem().replace('\n', "\r\n") });
    let apple = connected("apple", own).await;
    let said = json!({ "iss": "https://account.apple.com", "sub": "1", "email": EMAIL, "email_verified": "true" });
    let user =
        json!({ "name": { "firstName": "Zoë", "lastName": "Q" }, "email": "victim@example.com" });
    let answer = apple.provider.approve(&apple.start().await, said);
    let made = apple.finish(merged(answer, json!({ "user": user.to_string() }))).await.ok()["user"]
        .clone();
    let expected =
        json!({ "email": EMAIL, "email_verified": true, "name": "Zoë Q", "family_name": "Q" });
    assert_eq!(merged(made.clone(), expected), made);

    let secret = apple.provider.take("/token").remove(0).1["client_secret"].clone();
    let (message, signature) = secret.rsplit_once('.').unwrap();
    let public = UnparsedPublicKey::new(&ECDSA_P256_SHA256_FIXED, key.public_key_raw());
    public.verify(message.as_bytes(), &base64url(signature)).unwrap();
    assert_eq!(crate::oauth::party::header(&secret)["kid"], "KEY");
    let now = apple.world.clock.now().seconds();
    let expected = json!({ "iss": "TEAM", "sub": CLIENT_ID, "aud": "https://appleid.apple.com", "iat": now, "exp": now + 300 });
    assert_eq!(claims(&secret), expected);

    let later = apple.account(json!({ "iss": "https://appleid.apple.com", "sub": "1" })).await;
    assert_eq!(
        (&json!(later.id), &apple.identities(&later).await[0]["email"]),
        (&made["id"], &json!(EMAIL))
    );
}

#[tokio::test]
async fn github_is_known_by_its_number_and_its_primary_address() {
    let github = connected("github", json!({})).await;
    let emails = json!([
        { "email": "second@example.com", "primary": false, "verified": true },
        { "email": EMAIL, "primary": true, "verified": false },
    ]);
    let profile = json!({ "id": 7, "login": "sam", "email": "shown@example.com", "email_verified": true, "emails": emails });
    let answer = github.provider.approve(&github.start().await, profile);
    let user = github
        .finish(merged(answer, json!({ "iss": "https://github.com/login/oauth" })))
        .await
        .ok()["user"]
        .clone();
    assert_eq!((&user["email"], &user["email_verified"]), (&json!(EMAIL), &json!(false)));
    let (headers, form) = github.provider.take("/token").remove(0);
    assert_eq!(
        (headers["accept"].to_str().unwrap(), &*form["client_secret"]),
        ("application/json", SECRET)
    );
    assert!(github.provider.take("/userinfo")[0].0.contains_key("user-agent"));

    assert_eq!(
        github.account(json!({ "id": 7, "login": "renamed", "emails": [] })).await.id,
        user["id"]
    );
    github.provider.replace("/token", 200, json!({ "error": "bad_verification_code" }));
    github.arrive(json!({})).await.fails(401, "invalid_code");
}

#[tokio::test]
async fn a_github_of_ones_own_vouches_for_addresses_only_if_it_is_trusted() {
    let profile =
        json!({ "id": 7, "emails": [{ "email": EMAIL, "primary": true, "verified": true }] });
    let own = json!({ "issuer": "https://github.invalid/login/oauth" });
    let trusted = merged(own.clone(), json!({ "trust_email": true }));
    for (settings, expected) in [(json!({}), true), (own, false), (trusted, true)] {
        let github = connected("github", settings).await;
        assert_eq!(is_verified(&github, profile.clone()).await, expected);
    }
}

#[tokio::test]
async fn gitlab_facebook_and_discord() {
    let gitlab = connected("gitlab", json!({})).await;
    let of = |more| {
        merged(
            json!({ "id": 7, "state": "active", "email": EMAIL, "confirmed_at": "2026-01-01" }),
            more,
        )
    };
    assert!(!is_verified(&gitlab, of(json!({}))).await);
    gitlab.patch(&gitlab.path, json!({ "trust_email": true })).await.ok();
    assert!(is_verified(&gitlab, of(json!({}))).await);
    assert!(!is_verified(&gitlab, of(json!({ "confirmed_at": null }))).await);
    for more in [json!({ "state": "blocked" }), json!({ "locked": true })] {
        gitlab.arrive(of(more)).await.is_forbidden("not_admitted");
    }

    let facebook = gitlab.app.connect("facebook", json!({})).await;
    assert!(
        !is_verified(&facebook, json!({ "id": "7", "email": EMAIL, "email_verified": true })).await
    );
    facebook.provider.replace(
        "/token",
        400,
        json!({ "error": { "message": "Invalid Client ID" } }),
    );
    assert!(facebook.arrive(json!({})).await.text.contains("Invalid Client ID"));

    let discord = gitlab.app.connect("discord", json!({})).await;
    assert!(is_verified(&discord, json!({ "id": "7", "email": EMAIL, "verified": true })).await);
    assert!(!is_verified(&discord, json!({ "id": "7", "email": EMAIL, "verified": false })).await);
    let by_phone = json!({ "id": "7", "email": null, "verified": true, "username": "sam", "global_name": "Sam" });
    let user = discord.arrive(by_phone).await.ok()["user"].clone();
    assert_eq!([&user["username"], &user["name"]], ["sam", "Sam"]);
}

#[tokio::test]
async fn any_provider_gets_its_secret_as_it_asks_and_may_keep_the_address_for_userinfo() {
    let corp = Connected::trusted(json!({})).await;
    corp.provider.replace("/userinfo", 200, person("1", EMAIL));
    assert!(is_verified(&corp, json!({ "sub": "1" })).await);
    // The word on one address is none on another.
    corp.provider.replace("/userinfo", 200, json!({ "sub": "1", "email": EMAIL }));
    assert!(!is_verified(&corp, json!({ "sub": "1", "email_verified": true })).await);
    corp.provider.replace("/userinfo", 200, json!({ "sub": "1", "email_verified": true }));
    assert!(!is_verified(&corp, json!({ "sub": "1", "email": EMAIL })).await);

    let (headers, form) = corp.provider.take("/token").remove(0);
    let basic = BASE64.encode(format!("{CLIENT_ID}:a%20secret%3A%20with%2Bsigns").as_bytes());
    assert_eq!(
        (headers["authorization"].to_str().unwrap(), form.get("client_secret")),
        (&*format!("Basic {basic}"), None)
    );
    let only_post = json!({ "token_endpoint_auth_methods_supported": ["client_secret_post"] });
    corp.provider.replace(DISCOVERY, 200, merged(corp.provider.discovery(), only_post));
    corp.pass(TimeDelta::minutes(10));
    corp.account(person("1", EMAIL)).await;
    assert_eq!(corp.provider.take("/token")[0].1["client_secret"], SECRET);
    assert_eq!(corp.provider.take(DISCOVERY).len(), 2);
}
