//! `private_key_jwt`, signed by a library that the server does not use.

use data_encoding::BASE64URL_NOPAD;
use p256::ecdsa::{Signature, SigningKey, signature::Signer};

use super::party::*;
use crate::support::*;

const TYPE: &str = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

fn key(seed: u8) -> SigningKey {
    SigningKey::from_slice(&[seed; 32]).unwrap()
}

fn jwk(key: &SigningKey) -> Value {
    let point = key.verifying_key().to_sec1_point(false);
    let [x, y] = [1..33, 33..65].map(|range| BASE64URL_NOPAD.encode(&point.as_bytes()[range]));
    json!({ "kty": "EC", "crv": "P-256", "x": x, "y": y })
}

fn assertion(party: &Party, key: &SigningKey, algorithm: &str, changes: Value) -> String {
    let exp = party.world.clock.now().seconds() + 60;
    let usual = json!({ "iss": party.id, "sub": party.id, "aud": ISSUER, "exp": exp, "jti": uuid::Uuid::new_v4() });
    let parts = [json!({ "alg": algorithm }), merged(usual, changes)];
    let message = parts.map(|part| BASE64URL_NOPAD.encode(part.to_string().as_bytes())).join(".");
    let signature: Signature = key.sign(message.as_bytes());
    format!("{message}.{}", BASE64URL_NOPAD.encode(&signature.to_bytes()))
}

async fn present(party: &Party, assertion: &str) -> Reply {
    party
        .own_token(&[
            ("client_id", ""),
            ("client_assertion_type", TYPE),
            ("client_assertion", assertion),
        ])
        .await
}

#[tokio::test]
async fn an_assertion_must_be_by_the_clients_key_for_this_issuer_fresh_and_new() {
    let (own, foreign) = (key(1), key(2));
    let keys = json!({ "keys": [{ "kty": "unknown" }, jwk(&own)] });
    let party =
        Party::with(json!({}), json!({ "grant_types": ["client_credentials"], "jwks": keys }))
            .await;
    assert_eq!(party.secret, "");
    party.own_token(&[]).await.refuses(401, "invalid_client");
    for aud in [json!(ISSUER), json!([ISSUER]), party.metadata["token_endpoint"].clone()] {
        let good = assertion(&party, &own, "ES256", json!({ "aud": aud }));
        party.checked(present(&party, &good).await).await;
        assert!(
            present(&party, &good).await.refuses(401, "invalid_client").contains("used before")
        );
    }

    let now = party.world.clock.now().seconds();
    let flawed = [
        (&foreign, "ES256", json!({}), "not signed"),
        (&own, "RS256", json!({}), "not signed"),
        (&own, "HS256", json!({}), "algorithm"),
        (&own, "none", json!({}), "algorithm"),
        (&own, "ES256", json!({ "iss": "other" }), "iss"),
        (&own, "ES256", json!({ "jti": null }), "jti"),
        (&own, "ES256", json!({ "aud": format!("{ISSUER}-2") }), "aud"),
        (&own, "ES256", json!({ "aud": [ISSUER, "https://other.example"] }), "aud"),
        (&own, "ES256", json!({ "exp": now - 60 }), "expired"),
        (&own, "ES256", json!({ "nbf": now + 600 }), "not valid yet"),
        (&own, "ES256", json!({ "exp": now + 7200 }), "within an hour"),
    ];
    for (key, algorithm, changes, cause) in flawed {
        let reply = present(&party, &assertion(&party, key, algorithm, changes)).await;
        assert!(reply.refuses(401, "invalid_client").contains(cause), "{}", reply.text);
    }
}

#[tokio::test]
async fn a_key_set_must_hold_a_public_key() {
    let app = App::new().await;
    let private = merged(jwk(&key(1)), json!({ "d": "AQ" }));
    for jwks in
        [json!({}), json!({ "keys": [private] }), json!({ "keys": [{ "kty": "oct", "k": "AQ" }] })]
    {
        app.post("/v1/clients", json!({ "name": "Job", "jwks": jwks })).await.refuses_field("jwks");
    }
    let in_the_clear = json!({ "name": "Job", "jwks_uri": "http://app.example.com/keys" });
    app.post("/v1/clients", in_the_clear).await.refuses_field("jwks_uri");
}

#[tokio::test]
async fn keys_are_fetched_from_a_url_kept_and_fetched_again_for_a_new_one() {
    let site = receiver::Receiver::answering(Some(200)).await;
    site.body.send_replace(json!({ "keys": [jwk(&key(1))] }).to_string());
    let party = Party::with(
        json!({}),
        json!({ "grant_types": ["client_credentials"], "jwks_uri": site.url }),
    )
    .await;
    let with =
        async |seed| present(&party, &assertion(&party, &key(seed), "ES256", json!({}))).await;
    with(1).await.expect(200);
    site.body.send_replace(json!({ "keys": [jwk(&key(2))] }).to_string());
    with(2).await.refuses(401, "invalid_client");
    party.pass(TimeDelta::seconds(10));
    with(1).await.expect(200);
    assert_eq!(site.take().len(), 1);
    with(2).await.expect(200);
    with(1).await.refuses(401, "invalid_client");

    site.body.send_replace(deeply_nested());
    party.pass(TimeDelta::minutes(10));
    with(2).await.refuses(401, "invalid_client");
    site.status.send_replace(Some(502));
    party.pass(TimeDelta::minutes(10));
    with(2).await.refuses(503, "temporarily_unavailable");
}

#[tokio::test]
async fn keys_take_the_place_of_a_secret_after_a_day() {
    let party = Party::with(json!({}), json!({ "grant_types": ["client_credentials"] })).await;
    let (path, keys) = (party.own_path(), json!({ "jwks": { "keys": [jwk(&key(1))] } }));
    let rotate = async || party.post(&format!("{path}/rotate-secret"), json!({})).await;
    party.patch(&path, keys.clone()).await.ok();
    party.own_token(&[]).await.expect(200);
    party.pass(TimeDelta::days(1));
    party.own_token(&[]).await.refuses(401, "invalid_client");
    rotate().await.is_forbidden("takes_no_secret");

    let bare = party.patch(&path, json!({ "jwks": null })).await;
    assert!(text(&bare.body["meta"]["warning"]).contains("neither keys nor a secret"));
    party.party_of(&rotate().await.ok()).await.own_token(&[]).await.expect(200);
    party
        .post("/v1/clients", merged(keys, json!({ "name": "App", "type": "public" })))
        .await
        .refuses_field("jwks");
}
