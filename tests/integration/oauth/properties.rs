//! Whatever is sent, no answer is a fault of ours, and nobody is sent to a URI that is not listed.
//! `PROPTEST_RNG_SEED` chooses other cases.

use proptest::{
    prelude::*,
    sample::select,
    strategy::ValueTree,
    test_runner::{RngSeed, TestRunner, contextualize_config},
};

use super::party::*;
use crate::support::*;

const NAMES: &str = "response_type client_id redirect_uri scope state nonce response_mode prompt \
    max_age login_hint id_token_hint ui_locales acr_values resource code_challenge \
    code_challenge_method request claims grant_type code code_verifier refresh_token device_code \
    client_secret client_assertion client_assertion_type token access_token \
    post_logout_redirect_uri user_code for then redirect_url action cancel back";
const ODD: [&str; 20] = [
    "",
    "\0",
    "\r\nLocation: https://other.example",
    "https://other.example/",
    "//other.example",
    "/\\other.example",
    "https://app.example.com/callback@other.example",
    "http://localhost:80@other.example/cb",
    "\"><script>alert(1)</script>",
    "-1",
    "99999999999999999999999",
    "ÀÀÀÀÀÀÀ😀",
    "a.b.c",
    "none",
    "login consent",
    "form_post",
    "fragment",
    "refresh_token",
    DEVICE_GRANT,
    "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
];
const CASES: usize = 250;

type Sent = Vec<(String, String)>;

/// A good request with some of its parameters replaced, and others added or repeated.
fn variations(good: Fields, known: &[String]) -> impl Strategy<Value = Sent> + use<> {
    let good: Sent =
        good.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
    let own_names: Vec<_> = good.iter().map(|(name, _)| name.clone()).collect();
    let name = prop_oneof![
        select(own_names),
        select(NAMES.split(' ').map(String::from).collect::<Vec<_>>())
    ];
    let value = prop_oneof![
        4 => select(ODD.map(String::from).to_vec()),
        2 => select(known.to_vec()),
        2 => (select(known.to_vec()), ".{0,3}").prop_map(|(start, end)| start + &end),
        1 => ".{0,40}",
        1 => Just("x".repeat(9000)),
    ];
    prop::collection::vec((name, value, prop::bool::weighted(0.8)), 0..3).prop_map(move |changes| {
        let mut sent = good.clone();
        for (name, value, replaces) in changes {
            sent.retain(|(other, _)| !replaces || *other != name);
            sent.push((name, value));
        }
        sent
    })
}

fn cases<S: Strategy>(strategy: S) -> Vec<S::Value> {
    let seeded = ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() };
    let mut runner = TestRunner::new(contextualize_config(seeded));
    (0..CASES).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn borrowed(sent: &Sent) -> Vec<(&str, &str)> {
    sent.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect()
}

/// A client with every grant type, its user's cookie, and values that mean something.
async fn cast() -> (Party, Client, Vec<String>) {
    let settings = json!({ "rate_limit_per_minute": 0, "address_rate_limit_per_minute": 0 });
    let grant_types = ["authorization_code", "refresh_token", "client_credentials", DEVICE_GRANT];
    let party = Party::with(settings, json!({ "grant_types": grant_types })).await;
    party.resource(API, json!(["tools:run"])).await;
    let page = party.visit(&[]).await;
    let tokens = party.finish(&page).await;
    let cookie = format!("keyward_account={}", page.browser.cookie("keyward_account"));
    let mut known = [CALLBACK, SIGNED_OUT, API, &party.id, &page.code()].map(String::from).to_vec();
    known.extend(["access_token", "refresh_token", "id_token"].map(|name| text(&tokens[name])));
    (party.clone(), party.world.anonymous().with("cookie", &cookie), known)
}

/// Whether it leads to the client.
fn check_page(reply: &Reply, sent: &Sent) -> bool {
    assert!(reply.status < 500 && !reply.text.contains("<script>alert"), "{sent:?}");
    let form = reply
        .text
        .split_once(r#"<form method="post" action=""#)
        .map(|(_, rest)| rest.split('"').next().unwrap());
    let Some(target) = reply.header("location").or(form) else { return false };
    let before_query = target.split(['?', '#']).next().unwrap();
    let is_listed = [CALLBACK, SIGNED_OUT].contains(&before_query);
    assert!(is_listed || before_query.starts_with("/apps/acme/"), "{target} for {sent:?}");
    is_listed
}

#[tokio::test]
async fn no_request_to_a_page_causes_a_fault_or_an_unlisted_redirect() {
    let (party, signed_in, known) = cast().await;
    let guest = party.world.anonymous();
    let sealed =
        party.ask(&party.world.browser(), &[]).await.url.query().unwrap().replace("for=", "");
    let pages: [(&str, Fields); 4] = [
        (
            "oauth/authorize",
            &[
                ("response_type", "code"),
                ("client_id", &party.id),
                ("redirect_uri", CALLBACK),
                ("state", "s"),
            ],
        ),
        ("oauth/continue", &[("for", &sealed)]),
        ("device", &[("user_code", "BCDF-GHJK")]),
        (
            "oauth/logout",
            &[("client_id", &party.id), ("post_logout_redirect_uri", SIGNED_OUT), ("state", "s")],
        ),
    ];
    for (page, good) in pages {
        let mut sent_back = 0;
        for (index, sent) in cases(variations(good, &known)).iter().enumerate() {
            let (path, fields) = (format!("/apps/acme/{page}"), borrowed(sent));
            let reply = match index % 4 {
                0 => guest.get(&format!("{path}?{}", query(&fields))).await,
                1 => signed_in.form(&path, &fields).await,
                _ => signed_in.get(&format!("{path}?{}", query(&fields))).await,
            };
            sent_back += usize::from(check_page(&reply, sent));
        }
        assert!(page == "device" || sent_back > 5, "{page} led to the client {sent_back} times");
    }
}

#[tokio::test]
async fn no_form_to_an_endpoint_gets_anything_but_an_answer_in_oauths_shape() {
    let (party, _, known) = cast().await;
    let forms: [(&str, Fields); 6] = [
        (
            "token_endpoint",
            &[("grant_type", "client_credentials"), ("scope", "tools:run"), ("device_code", "x")],
        ),
        (
            "token_endpoint",
            &[("grant_type", "refresh_token"), ("refresh_token", &known[6]), ("code", &known[4])],
        ),
        ("device_authorization_endpoint", &[("scope", "openid")]),
        ("userinfo_endpoint", &[("access_token", &known[5])]),
        ("introspection_endpoint", &[("token", &known[5])]),
        ("revocation_endpoint", &[("token", &known[5])]),
    ];
    for (endpoint, good) in forms {
        let mut accepted = 0;
        for sent in cases(variations(good, &known)) {
            let reply = party.call(endpoint, &borrowed(&sent)).await;
            accepted += usize::from(reply.status == 200);
            let description = reply.body["error_description"].as_str().unwrap_or_default();
            let is_refusal = (400..500).contains(&reply.status) && reply.body["error"].is_string();
            assert!(reply.status == 200 || is_refusal, "{} for {sent:?}", reply.text);
            assert!(
                description.chars().all(|c| matches!(c, ' '..='~') && !matches!(c, '"' | '\\'))
            );
        }
        assert!(accepted > 0, "{endpoint}");
    }
}

#[tokio::test]
async fn no_registration_causes_a_fault_or_lists_a_uri_that_runs_or_is_in_the_clear() {
    let app = App::with(
        json!({ "dynamic_registration_enabled": true, "address_rate_limit_per_minute": 0 }),
    )
    .await;
    let uri = "( |)(https|http|HTTP|JavaScript|data|a\\.b)(://|:|:/|:\\\\\\\\)(localhost|a\\.example|\\[::1\\]|)(:80|:x|@a\\.example|\\.|)(/|/\\PC{1,4}|#|)";
    let scalar = prop_oneof![
        Just(json!(null)),
        Just(json!(-1.5)),
        Just(json!({ "keys": [1] })),
        select(ODD.to_vec()).prop_map(Value::from)
    ];
    let member = select(vec![
        "client_name",
        "grant_types",
        "jwks",
        "jwks_uri",
        "scope",
        "token_endpoint_auth_method",
        "backchannel_logout_uri",
        "x",
    ]);
    for (uri, member, value) in cases((uri, member, scalar)) {
        let reply = app.try_to_register(json!({ "redirect_uris": [uri], member: value })).await;
        assert!([201, 400].contains(&reply.status), "{uri} {member} {value}: {}", reply.text);
        if let Some(listed) = reply.body["redirect_uris"][0].as_str() {
            let as_browsers_read_it = url::Url::parse(ISSUER).unwrap().join(listed).unwrap();
            let host = as_browsers_read_it.host_str().unwrap_or_default();
            let is_safe = match as_browsers_read_it.scheme() {
                "http" => ["localhost", "[::1]"].contains(&host),
                scheme => ["https", "a.b"].contains(&scheme) && host != "auth.example.com",
            };
            assert!(is_safe, "{listed}");
        }
    }
    assert!(app.world.database.count("clients").await > 0);
}
