//! A provider on loopback that checks PKCE and redirect URIs, and an application connected to it.

use std::{
    collections::HashMap,
    ops::Deref,
    sync::{Arc, Mutex},
};

use aws_lc_rs::digest::{SHA256, digest};
use data_encoding::BASE64URL_NOPAD;
use http_body_util::{BodyExt, Full};
use hyper::{HeaderMap, body::Bytes, server::conn::http1, service::service_fn};
use hyper_util::rt::TokioIo;
use keyward::clock::Clock;
use p256::ecdsa::{Signature, SigningKey, signature::Signer};
use tokio::{net::TcpListener, sync::watch};
use url::{Url, form_urlencoded};

use crate::support::{browser::Tab, *};

pub const CLIENT_ID: &str = "keyward-at-the-provider";
pub const SECRET: &str = "a secret: with+signs";
pub const BACK: &str = "https://app.example.com/back";
pub const EMAIL: &str = "user@example.com";
pub const DISCOVERY: &str = "/.well-known/openid-configuration";

pub type Fields = HashMap<String, String>;

pub fn query(url: &str) -> Fields {
    Url::parse(url).unwrap().query_pairs().into_owned().collect()
}

/// Claims with a verified address.
pub fn person(subject: &str, email: &str) -> Value {
    json!({ "sub": subject, "email": email, "email_verified": true })
}

#[derive(Default)]
struct State {
    key_seed: u8,
    /// By code: the authorization request, and the ID token.
    codes: HashMap<String, (Fields, String)>,
    /// By access token.
    profiles: HashMap<String, Value>,
    replaced: HashMap<String, (u16, String)>,
    requests: Vec<(String, HeaderMap, Fields)>,
}

#[derive(Clone)]
pub struct Provider {
    pub url: String,
    /// While it is true, the token endpoint does not answer.
    pub hangs: watch::Sender<bool>,
    clock: Clock,
    state: Arc<Mutex<State>>,
}

fn key(seed: u8) -> SigningKey {
    SigningKey::from_slice(&[seed + 1; 32]).unwrap()
}

pub fn signed(seed: u8, header: Value, claims: Value) -> String {
    let message =
        [header, claims].map(|part| BASE64URL_NOPAD.encode(part.to_string().as_bytes())).join(".");
    let signature: Signature = key(seed).sign(message.as_bytes());
    format!("{message}.{}", BASE64URL_NOPAD.encode(&signature.to_bytes()))
}

impl Provider {
    pub async fn start(world: &World) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let provider = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            hangs: watch::Sender::new(false),
            clock: world.clock.clone(),
            state: Arc::default(),
        };
        let serving = provider.clone();
        let service = service_fn(move |request: hyper::Request<hyper::body::Incoming>| {
            let provider = serving.clone();
            async move {
                let (head, body) = request.into_parts();
                let form = form_urlencoded::parse(&body.collect().await.unwrap().to_bytes())
                    .into_owned()
                    .collect();
                let (status, body) = provider.answer(head.uri.path(), head.headers, form);
                if head.uri.path() == "/token" {
                    provider.hangs.subscribe().wait_for(|hangs| !hangs).await.unwrap();
                }
                let reply = hyper::Response::builder().status(status).header("location", "/moved");
                reply.body(Full::new(Bytes::from(body)))
            }
        });
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                let io = TokioIo::new(stream);
                tokio::spawn(http1::Builder::new().serve_connection(io, service.clone()));
            }
        });
        provider
    }

    pub fn discovery(&self) -> Value {
        let at = |path| format!("{}{path}", self.url);
        json!({
            "issuer": self.url,
            "authorization_endpoint": at("/authorize"),
            "token_endpoint": at("/token"),
            "userinfo_endpoint": at("/userinfo"),
            "jwks_uri": at("/keys"),
        })
    }

    fn answer(&self, path: &str, headers: HeaderMap, form: Fields) -> (u16, String) {
        let mut state = self.state.lock().unwrap();
        state.requests.push((path.to_owned(), headers.clone(), form.clone()));
        if let Some(replaced) = state.replaced.get(path) {
            return replaced.clone();
        }
        let bearer = headers.get("authorization").map(|value| value.to_str().unwrap());
        let profile = bearer.and_then(|value| state.profiles.get(value.strip_prefix("Bearer ")?));
        let body = match (path, profile.cloned()) {
            (_, _) if path.ends_with(DISCOVERY) => self.discovery(),
            ("/keys", _) => {
                let point = key(state.key_seed).verifying_key().to_sec1_point(false);
                let [x, y] =
                    [1..33, 33..65].map(|at| BASE64URL_NOPAD.encode(&point.as_bytes()[at]));
                json!({ "keys": [{ "kty": "EC", "crv": "P-256", "x": x, "y": y }] })
            }
            ("/token", _) => {
                let challenge = digest(&SHA256, form["code_verifier"].as_bytes());
                let granted = state.codes.remove(&form["code"]).filter(|(request, _)| {
                    request["code_challenge"] == BASE64URL_NOPAD.encode(challenge.as_ref())
                        && request["redirect_uri"] == form["redirect_uri"]
                });
                let Some((_, id_token)) = granted else {
                    return (400, json!({ "error": "invalid_grant" }).to_string());
                };
                json!({ "access_token": form["code"], "token_type": "Bearer", "id_token": id_token })
            }
            ("/userinfo", Some(profile)) => profile,
            ("/userinfo/emails", Some(profile)) => profile["emails"].clone(),
            _ => return (404, String::new()),
        };
        (200, body.to_string())
    }

    pub fn replace(&self, path: &str, status: u16, body: impl ToString) {
        self.state.lock().unwrap().replaced.insert(path.to_owned(), (status, body.to_string()));
    }

    pub fn mend(&self) {
        self.state.lock().unwrap().replaced.clear();
    }

    pub fn rotate_key(&self) {
        self.state.lock().unwrap().key_seed += 1;
    }

    /// The headers and form of each request for `path` since the last call.
    pub fn take(&self, path: &str) -> Vec<(HeaderMap, Fields)> {
        let mut state = self.state.lock().unwrap();
        let taken = state.requests.extract_if(.., |(own, ..)| own == path);
        taken.map(|(_, headers, form)| (headers, form)).collect()
    }

    pub fn claims(&self, more: Value) -> Value {
        let now = self.clock.now().seconds();
        merged(json!({ "iss": self.url, "aud": CLIENT_ID, "iat": now, "exp": now + 600 }), more)
    }

    pub fn id_token(&self, more: Value) -> String {
        let seed = self.state.lock().unwrap().key_seed;
        signed(seed, json!({ "alg": "ES256" }), self.claims(more))
    }

    /// Someone signs in. `claims` are both in the ID token and the profile.
    pub fn approve(&self, authorization_url: &str, claims: Value) -> Value {
        let request = query(authorization_url);
        assert_eq!(request["code_challenge_method"], "S256");
        let (code, state) = (uuid::Uuid::new_v4().to_string(), request["state"].clone());
        let id_token = self.id_token(merged(json!({ "nonce": request["nonce"] }), claims.clone()));
        let mut held = self.state.lock().unwrap();
        held.codes.insert(code.clone(), (request, id_token));
        held.profiles.insert(code.clone(), claims);
        json!({ "code": code, "state": state })
    }

    /// Where it sends a browser that has been sent to it.
    pub fn way_back(&self, tab: &Tab, claims: Value) -> String {
        assert!(tab.url.as_str().starts_with(&self.url), "not at the provider: {}", tab.text());
        let answer = self.approve(tab.url.as_str(), claims);
        let callback = &query(tab.url.as_str())["redirect_uri"];
        format!("{callback}?code={}&state={}", text(&answer["code"]), text(&answer["state"]))
    }

    pub async fn send_back(&self, tab: &Tab, claims: Value) -> Tab {
        tab.open(&self.way_back(tab, claims)).await
    }

    /// A request that creates a connection of any kind to this provider.
    pub fn connection(&self, kind: &str, more: Value) -> Value {
        let at = |path| format!("{}{path}", self.url);
        let usual = json!({ "provider": kind, "client_id": CLIENT_ID, "client_secret": SECRET });
        let urls = json!({ "authorization_url": at("/authorize"), "token_url": at("/token") });
        let own = match kind {
            "oidc" => json!({ "issuer": self.url, "name": "corp", "display_name": "Corp" }),
            "google" | "apple" | "microsoft" => merged(urls, json!({ "jwks_url": at("/keys") })),
            _ => merged(urls, json!({ "userinfo_url": at("/userinfo") })),
        };
        merged(merged(usual, own), more)
    }
}

#[derive(Clone)]
pub struct Connected {
    pub app: App,
    pub provider: Provider,
    pub name: String,
    pub path: String,
}

impl Deref for Connected {
    type Target = App;

    fn deref(&self) -> &App {
        &self.app
    }
}

impl App {
    pub async fn connect(&self, kind: &str, more: Value) -> Connected {
        let provider = Provider::start(&self.world).await;
        let made = self.post("/v1/connections", provider.connection(kind, more)).await.created();
        let path = format!("/v1/connections/{}", text(&made["id"]));
        Connected { app: self.clone(), provider, name: text(&made["name"]), path }
    }

    pub async fn verified_user(&self) -> Account {
        let user = self.user().await;
        self.update_user(&user, json!({ "email_verified": true })).await.ok();
        user
    }

    pub async fn identities(&self, user: &Account) -> Value {
        self.get(&format!("/v1/users/{}/identities", user.id)).await.ok()
    }
}

pub fn settings(more: Value) -> Value {
    merged(json!({ "redirect_uris": [BACK], "hosted_pages_enabled": true }), more)
}

impl Connected {
    /// To an OpenID Connect provider that is trusted for addresses.
    pub async fn trusted(more: Value) -> Self {
        App::with(settings(more)).await.connect("oidc", json!({ "trust_email": true })).await
    }

    pub async fn try_to_start(&self) -> Reply {
        let path = format!("/v1/auth/oauth/{}/authorize?redirect_uri={BACK}", self.name);
        self.without("x-application-secret").get(&path).await
    }

    pub async fn start(&self) -> String {
        text(&self.try_to_start().await.ok()["authorization_url"])
    }

    pub async fn finish(&self, answer: Value) -> Reply {
        self.post("/v1/auth/oauth/callback", answer).await
    }

    pub async fn arrive(&self, claims: Value) -> Reply {
        self.finish(self.provider.approve(&self.start().await, claims)).await
    }

    /// Of a sign-in that needs no second factor.
    pub async fn account(&self, claims: Value) -> Account {
        Account::of(&self.arrive(claims).await.ok())
    }

    pub async fn try_to_start_link(&self, user: &Account) -> Reply {
        let body = json!({ "connection": self.name, "redirect_uri": BACK });
        self.signed_in(&user.access_token)
            .post("/v1/auth/users/me/identities/authorize", body)
            .await
    }

    /// What the provider sends back for a link.
    pub async fn approved_link(&self, user: &Account, claims: Value) -> Value {
        let started = self.try_to_start_link(user).await.ok();
        self.provider.approve(&text(&started["authorization_url"]), claims)
    }

    pub async fn finish_link(&self, user: &Account, answer: Value) -> Reply {
        self.signed_in(&user.access_token).post("/v1/auth/users/me/identities", answer).await
    }

    pub async fn link(&self, user: &Account, claims: Value) -> Reply {
        self.finish_link(user, self.approved_link(user, claims).await).await
    }

    pub async fn unlink(&self, user: &Account, identity: &Value) -> Reply {
        let path = format!("/v1/auth/users/me/identities/{}", text(&identity["id"]));
        self.signed_in(&user.access_token).delete(&path).await
    }
}
