//! A relying party. It knows only the issuer, and checks what it gets as a strict client would.

use std::{collections::HashMap, ops::Deref};

use aws_lc_rs::{
    digest::{SHA256, digest},
    signature::{RSA_PKCS1_2048_8192_SHA256, RsaPublicKeyComponents},
};
use data_encoding::{BASE64, BASE64URL_NOPAD};
use url::{Url, form_urlencoded};

use crate::support::{
    browser::{Browser, Tab},
    independent::{base64url, claims, verify_jwt},
    *,
};

pub const EMAIL: &str = "user@example.com";
pub const ISSUER: &str = "https://auth.example.com/apps/acme";
pub const CALLBACK: &str = "https://app.example.com/callback";
pub const SIGNED_OUT: &str = "https://app.example.com/signed-out";
pub const API: &str = "https://api.example.com/mcp";
pub const DEVICE_GRANT: &str = "urn:ietf:params:oauth:grant-type:device_code";
pub const STATE: &str = "https://app.example.com/a b?c=d&e=+\"<é>";
pub const NONCE: &str = "n-0S6 WzA2Mj";
pub const VERIFIER: &str = "a-verifier-that-is-long-enough-for-rfc-7636-to-take";

pub type Fields<'a> = &'a [(&'a str, &'a str)];

pub fn challenge() -> String {
    BASE64URL_NOPAD.encode(digest(&SHA256, VERIFIER.as_bytes()).as_ref())
}

pub fn query(fields: Fields) -> String {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish()
}

pub fn header(token: &str) -> Value {
    serde_json::from_slice(&base64url(token.split('.').next().unwrap())).unwrap()
}

/// `changes` replace those of `usual`, and an empty one takes it away.
fn with<'a>(usual: Fields<'a>, changes: Fields<'a>) -> Vec<(&'a str, &'a str)> {
    let kept = usual.iter().filter(|(name, _)| changes.iter().all(|(changed, _)| changed != name));
    kept.chain(changes).copied().filter(|(_, value)| !value.is_empty()).collect()
}

#[derive(Clone)]
pub struct Party {
    pub app: App,
    pub id: String,
    /// Empty for a public client.
    pub secret: String,
    pub metadata: Value,
    pub response_mode: &'static str,
}

impl Deref for Party {
    type Target = App;

    fn deref(&self) -> &App {
        &self.app
    }
}

impl App {
    pub async fn party(&self, more: Value) -> Party {
        let usual = json!({
            "name": "Wiki",
            "redirect_uris": [CALLBACK],
            "post_logout_redirect_uris": [SIGNED_OUT],
        });
        self.party_of(&self.post("/v1/clients", merged(usual, more)).await.created()).await
    }

    pub async fn party_of(&self, client: &Value) -> Party {
        Party {
            app: self.clone(),
            id: text(&client["client_id"]),
            secret: client["client_secret"].as_str().unwrap_or_default().to_owned(),
            metadata: self.metadata().await,
            response_mode: "",
        }
    }

    pub async fn metadata(&self) -> Value {
        let path = format!("/apps/{}/.well-known/openid-configuration", self.slug);
        self.world.anonymous().get(&path).await.expect(200)
    }

    pub async fn try_to_register(&self, more: Value) -> Reply {
        let usual = json!({
            "client_name": "Agent",
            "redirect_uris": [CALLBACK],
            "token_endpoint_auth_method": "none",
        });
        let path = format!("/apps/{}/oauth/register", self.slug);
        self.world.anonymous().post(&path, merged(usual, more)).await
    }

    pub async fn stranger(&self, more: Value) -> Party {
        self.party_of(&self.try_to_register(more).await.expect(201)).await
    }

    pub async fn resource(&self, uri: &str, scopes: Value) -> Value {
        self.post("/v1/resources", json!({ "uri": uri, "scopes": scopes })).await.created()
    }
}

impl Reply {
    /// The description of an error in OAuth's shape.
    #[track_caller]
    pub fn refuses(&self, status: u16, error: &str) -> String {
        assert_eq!((self.status, &self.body["error"]), (status, &json!(error)), "{}", self.text);
        text(&self.body["error_description"])
    }
}

impl Tab {
    /// What the browser takes to the client, by a redirect or by a form that sends itself.
    #[track_caller]
    pub fn answer(&self) -> HashMap<String, String> {
        let answer: HashMap<_, _> = if self.reply.text.contains("data-sends-itself") {
            assert!(self.reply.text.contains(&format!(r#"method="post" action="{CALLBACK}""#)));
            self.hidden_fields().into_iter().collect()
        } else {
            assert_eq!(self.reply.status, 303, "still at {}: {}", self.url, self.text());
            self.url.query_pairs().into_owned().collect()
        };
        assert!(answer.contains_key("iss"), "{answer:?}");
        answer
    }

    #[track_caller]
    pub fn code(&self) -> String {
        let answer = self.answer();
        answer.get("code").unwrap_or_else(|| panic!("{answer:?}")).clone()
    }

    #[track_caller]
    pub fn error(&self) -> String {
        let answer = self.answer();
        assert!(!answer.contains_key("code") && !answer["error_description"].is_empty());
        answer["error"].clone()
    }

    /// An error page, with nothing on it that leads to the client by itself.
    #[track_caller]
    pub fn stays(&self, reason: &str) {
        assert_eq!((self.reply.status, self.url.host_str()), (400, Some("auth.example.com")));
        assert!(!self.reply.text.contains("<form"));
        self.says(reason);
    }
}

impl Party {
    /// A confidential client, in an application that has one user.
    pub async fn new() -> Self {
        Self::with(json!({}), json!({})).await
    }

    pub async fn with(settings: Value, client: Value) -> Self {
        let app = App::hosted(settings).await;
        let fields = json!({ "email": EMAIL, "password": PASSWORD, "name": "Ada King Lovelace" });
        app.create_user(fields).await;
        app.party(client).await
    }

    pub async fn account(&self) -> Account {
        let id = text(&self.get(&format!("/v1/users?q={EMAIL}")).await.ok()[0]["id"]);
        Account { id, email: EMAIL.to_owned(), ..Account::default() }
    }

    pub fn own_path(&self) -> String {
        format!("/v1/clients/{}", self.id)
    }

    pub fn endpoint(&self, name: &str) -> Url {
        text(&self.metadata[name]).parse().unwrap()
    }

    pub fn request<'a>(&'a self, changes: Fields<'a>) -> String {
        let pkce = if self.secret.is_empty() { challenge() } else { String::new() };
        let usual = [
            ("response_type", "code"),
            ("client_id", &self.id),
            ("redirect_uri", CALLBACK),
            ("scope", "openid"),
            ("state", STATE),
            ("nonce", NONCE),
            ("response_mode", self.response_mode),
            ("code_challenge", &pkce),
            ("code_challenge_method", if pkce.is_empty() { "" } else { "S256" }),
        ];
        query(&with(&usual, changes))
    }

    pub async fn ask(&self, browser: &Browser, changes: Fields<'_>) -> Tab {
        let url = format!("{}?{}", self.endpoint("authorization_endpoint"), self.request(changes));
        browser.open(&url).await
    }

    /// In a new browser, up to the page after the password.
    pub async fn visit(&self, changes: Fields<'_>) -> Tab {
        self.ask(&self.world.browser(), changes).await.sign_in(EMAIL, PASSWORD).await
    }

    /// Posts to an endpoint as this client.
    pub async fn call(&self, endpoint: &str, fields: Fields<'_>) -> Reply {
        let url = self.endpoint(endpoint);
        let client = self.world.anonymous().with("host", url.host_str().unwrap());
        if self.secret.is_empty() {
            return client.form(url.path(), &with(&[("client_id", &self.id)], fields)).await;
        }
        let basic = BASE64.encode(format!("{}:{}", self.id, self.secret).as_bytes());
        client.with("authorization", &format!("Basic {basic}")).form(url.path(), fields).await
    }

    pub async fn redeem(&self, code: &str, changes: Fields<'_>) -> Reply {
        let usual = [
            ("grant_type", "authorization_code"),
            ("code", code),
            ("redirect_uri", CALLBACK),
            ("code_verifier", if self.secret.is_empty() { VERIFIER } else { "" }),
        ];
        self.call("token_endpoint", &with(&usual, changes)).await
    }

    /// The tokens for the code that `tab` has brought, all checked.
    pub async fn finish(&self, tab: &Tab) -> Value {
        let answer = tab.answer();
        assert_eq!(tab.reply.status == 200, self.response_mode == "form_post");
        assert_eq!(json!(answer["iss"]), self.metadata["issuer"]);
        assert!(answer.get("state").is_none_or(|state| state == STATE), "{answer:?}");
        self.checked(self.redeem(&tab.code(), &[]).await).await
    }

    pub async fn tokens(&self, changes: Fields<'_>) -> Value {
        self.finish(&self.visit(changes).await).await
    }

    pub async fn renew(&self, tokens: &Value, more: Fields<'_>) -> Reply {
        let token = text(&tokens["refresh_token"]);
        let usual = [("grant_type", "refresh_token"), ("refresh_token", &token)];
        self.call("token_endpoint", &with(&usual, more)).await
    }

    pub async fn own_token(&self, more: Fields<'_>) -> Reply {
        self.call("token_endpoint", &with(&[("grant_type", "client_credentials")], more)).await
    }

    pub async fn userinfo(&self, tokens: &Value) -> Reply {
        let client = self.world.anonymous().bearing(&text(&tokens["access_token"]));
        client.get(&format!("/apps/{}/oauth/userinfo", self.slug)).await
    }

    pub async fn introspect(&self, token: &Value) -> Value {
        self.call("introspection_endpoint", &[("token", &text(token))]).await.expect(200)
    }

    pub async fn jwks(&self) -> Value {
        self.world.browser().open(self.endpoint("jwks_uri").as_str()).await.reply.expect(200)
    }

    /// The claims of a token of the type `typ`, which a published key must have signed.
    pub async fn verified(&self, token: &str, typ: &str) -> Value {
        let (header, jwks) = (header(token), self.jwks().await);
        let keys = jwks["keys"].as_array().unwrap();
        let key = keys.iter().find(|key| key["kid"] == header["kid"]).expect("a published key");
        assert_eq!((&header["typ"], &header["alg"]), (&json!(typ), &key["alg"]));
        if header["alg"] == "RS256" {
            let (signed, signature) = token.rsplit_once('.').unwrap();
            let [n, e] = ["n", "e"].map(|part| base64url(&text(&key[part])));
            let public = RsaPublicKeyComponents { n, e };
            public
                .verify(&RSA_PKCS1_2048_8192_SHA256, signed.as_bytes(), &base64url(signature))
                .unwrap();
        } else {
            verify_jwt(token, &jwks).unwrap();
        }
        let (claims, now) = (claims(token), self.world.clock.now().seconds());
        assert!(claims.as_object().unwrap().values().all(|value| !value.is_null()), "{claims}");
        assert_eq!((&claims["iss"], &claims["iat"]), (&self.metadata["issuer"], &json!(now)));
        assert!(claims["exp"].as_i64().unwrap() > now);
        claims
    }

    /// Adds the claims of each token as `access` and `id`.
    pub async fn checked(&self, reply: Reply) -> Value {
        let mut tokens = reply.expect(200);
        assert_eq!(reply.header("cache-control"), Some("no-store"));
        let access_token = text(&tokens["access_token"]);
        let access = self.verified(&access_token, "at+jwt").await;
        assert_eq!(
            (&tokens["token_type"], &access["client_id"]),
            (&json!("Bearer"), &json!(self.id))
        );
        assert_eq!(tokens["scope"], access["scope"].as_str().unwrap_or_default());
        let lifetime = access["exp"].as_i64().unwrap() - access["iat"].as_i64().unwrap();
        assert_eq!(tokens["expires_in"], lifetime);
        if let Some(id_token) = tokens["id_token"].as_str() {
            let id = self.verified(id_token, "JWT").await;
            let hash = digest(&SHA256, access_token.as_bytes());
            assert_eq!(id["at_hash"], BASE64URL_NOPAD.encode(&hash.as_ref()[..16]));
            assert_eq!((&id["aud"], &id["sub"]), (&json!(self.id), &access["sub"]));
            tokens["id"] = id;
        }
        tokens["access"] = access;
        tokens
    }
}
