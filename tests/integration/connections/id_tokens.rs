//! What an ID token must be, from a code and from a native app.

use aws_lc_rs::digest::{SHA256, digest};
use data_encoding::HEXLOWER;

use super::provider::*;
use crate::support::{world::Options, *};

const NONCE: &str = "made-up-by-the-app";

impl Connected {
    async fn present(&self, id_token: &str) -> Reply {
        let path = format!("/v1/auth/oauth/{}/id-token", self.name);
        self.post(&path, json!({ "id_token": id_token, "nonce": NONCE })).await
    }

    fn native_token(&self, more: Value) -> String {
        self.provider.id_token(merged(merged(person("1", EMAIL), json!({ "nonce": NONCE })), more))
    }
}

#[tokio::test]
async fn issuer_audience_time_and_nonce_are_checked_both_ways() {
    let corp = Connected::trusted(json!({})).await;
    let now = corp.world.clock.now().seconds();
    let flaws = [
        (json!({ "iss": format!("{}/", corp.provider.url) }), "issuer"),
        (json!({ "iss": null }), "issuer"),
        (json!({ "aud": "another" }), "client"),
        (json!({ "aud": [] }), "client"),
        (json!({ "aud": [CLIENT_ID, "another"] }), "client"),
        (json!({ "aud": [CLIENT_ID, "another"], "azp": "another" }), "client"),
        (json!({ "exp": now - 60 }), "expired"),
        (json!({ "exp": null }), "expired"),
        (json!({ "nbf": now + 120 }), "not valid yet"),
        (json!({ "nonce": "another" }), "nonce"),
        (json!({ "nonce": null }), "nonce"),
    ];
    for (flaw, cause) in flaws {
        let by_code = corp.arrive(merged(person("1", EMAIL), flaw.clone())).await;
        for reply in [by_code, corp.present(&corp.native_token(flaw.clone())).await] {
            assert!(text(&reply.fails(401, "invalid_token")["message"]).contains(cause), "{flaw}");
        }
    }
    assert_eq!(corp.world.database.count("users").await, 0);
    for fine in
        [json!({ "aud": [CLIENT_ID] }), json!({ "aud": ["api", CLIENT_ID], "azp": CLIENT_ID })]
    {
        corp.present(&corp.native_token(fine)).await.ok();
    }
}

#[tokio::test]
async fn only_the_providers_own_signature_counts() {
    let corp = Connected::trusted(json!({})).await;
    let claims = corp.provider.claims(json!({ "sub": "1", "nonce": NONCE }));
    let with = |seed, header| signed(seed, header, claims.clone());
    let unsigned = with(0, json!({ "alg": "none" }));
    let forged = [
        with(1, json!({ "alg": "ES256" })),
        with(0, json!({ "alg": "HS256" })),
        with(0, json!({ "alg": "RS256" })),
        with(0, json!({ "alg": "ES256", "crit": ["x"], "x": 1 })),
        format!("{}.", unsigned.rsplit_once('.').unwrap().0),
        "a.b.c".to_owned(),
        String::new(),
    ];
    for token in forged {
        corp.present(&token).await.fails(401, "invalid_token");
    }
    assert_eq!(corp.provider.take("/keys").len(), 1);

    corp.provider.rotate_key();
    corp.pass(TimeDelta::seconds(10));
    corp.present(&corp.native_token(json!({}))).await.ok();
}

#[tokio::test]
async fn a_native_token_works_once_for_a_listed_app_with_either_form_of_its_nonce() {
    let app = App::with(settings(json!({}))).await;
    let own = json!({ "audiences": ["com.example.app"], "client_secret": null });
    let apple = app.connect("apple", own).await;
    assert_eq!(app.get("/v1/auth/oauth/providers").await.ok()["providers"], json!([]));
    apple.try_to_start().await.refuses_field("connection");

    let hashed = HEXLOWER.encode(digest(&SHA256, NONCE.as_bytes()).as_ref());
    let usual =
        json!({ "iss": "https://appleid.apple.com", "aud": "com.example.app", "nonce": hashed });
    let token = apple.native_token(usual.clone());
    let other_node = app.on(&app.world.another_node(Options::default()).await);
    let nodes = [apple.clone(), Connected { app: other_node, ..apple.clone() }];
    let replies = in_parallel(8, |index| nodes[index % 2].present(&token)).await;
    assert_eq!((count_status(&replies, 200), count_status(&replies, 401)), (1, 7));

    app.pass(TimeDelta::minutes(10));
    app.world.instance.sweep().await.unwrap();
    assert!(
        text(&apple.present(&token).await.fails(401, "invalid_token")["message"])
            .contains("used before")
    );
    let endless = apple.native_token(merged(usual, json!({ "exp": 1e300 })));
    apple.present(&endless).await.fails(401, "invalid_token");
}

#[tokio::test]
async fn a_native_token_needs_a_nonce_a_provider_that_issues_them_and_its_own_application() {
    let corp = Connected::trusted(json!({})).await;
    let without = json!({ "id_token": corp.native_token(json!({ "nonce": null })), "nonce": "" });
    corp.post("/v1/auth/oauth/corp/id-token", without).await.refuses_field("nonce");
    let token = corp.native_token(json!({}));
    corp.app.connect("github", json!({})).await.present(&token).await.refuses_field("id_token");
    let other = Connected { app: corp.world.app("Other", json!({})).await, ..corp.clone() };
    other.present(&token).await.fails(404, "not_found");
}

#[tokio::test]
async fn a_token_that_met_an_existing_account_can_then_be_linked_to_it() {
    let corp = Connected::trusted(json!({})).await;
    let user = corp.user().await;
    let token = corp.native_token(json!({}));
    corp.present(&token).await.fails(409, "account_exists");
    let body = json!({ "connection": "corp", "id_token": token, "nonce": NONCE });
    corp.finish_link(&user, body).await.created();
    corp.present(&token).await.fails(401, "invalid_token");
    let signed_in = corp.present(&corp.native_token(json!({ "jti": "2" }))).await.ok();
    assert_eq!(
        (&signed_in["user"]["id"], &signed_in["user"]["email_verified"]),
        (&json!(user.id), &json!(true))
    );
}
