use std::sync::LazyLock;

use reqwest::{
    Method,
    header::{HeaderMap, HeaderName},
};

use super::{
    PATIENCE, Value,
    contract::{self, Contract},
};

// No pool, because a pooled connection would belong to the runtime of whichever test opened it.
static HTTP: LazyLock<reqwest::Client> = LazyLock::new(|| {
    let builder = reqwest::Client::builder().no_proxy().pool_max_idle_per_host(0).timeout(PATIENCE);
    builder.tls_certs_only([]).redirect(reqwest::redirect::Policy::none()).build().unwrap()
});

/// An HTTP client that checks every reply against the committed contracts.
#[derive(Clone)]
pub struct Client {
    base: String,
    headers: HeaderMap,
    expects_fault: bool,
    compatible: Option<&'static Contract>,
}

#[derive(Clone, Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
    /// Null when the body is not JSON.
    pub body: Value,
}

impl Client {
    pub fn new(base: &str) -> Self {
        Self {
            base: base.to_owned(),
            headers: HeaderMap::new(),
            expects_fault: false,
            compatible: None,
        }
    }

    /// Any other client fails its test on a 500.
    pub fn expecting_a_fault(&self) -> Self {
        Self { expects_fault: true, ..self.clone() }
    }

    /// A client of the compatible API that is served below `prefix`.
    pub fn compatible(&self, prefix: &str, contract: &'static Contract) -> Self {
        Self { compatible: Some(contract), ..self.at(&format!("{}{prefix}", self.base)) }
    }

    /// Sends the cookies that `reply` set.
    pub fn with_cookies(&self, reply: &Reply) -> Self {
        let pairs: Vec<_> =
            reply.cookies().iter().map(|cookie| cookie.stripped().to_string()).collect();
        self.with("cookie", &pairs.join("; "))
    }

    pub fn at(&self, base: &str) -> Self {
        Self { base: base.to_owned(), ..self.clone() }
    }

    pub fn with(&self, name: &str, value: &str) -> Self {
        let mut client = self.clone();
        client.headers.insert(name.parse::<HeaderName>().unwrap(), value.parse().unwrap());
        client
    }

    pub fn without(&self, name: &str) -> Self {
        let mut client = self.clone();
        client.headers.remove(name);
        client
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers[name].to_str().unwrap()
    }

    pub fn backend(&self, key: &str, secret: &str) -> Self {
        self.with("x-application-key", key).with("x-application-secret", secret)
    }

    pub fn bearing(&self, token: &str) -> Self {
        self.with("authorization", &format!("Bearer {token}"))
    }

    /// A browser: the application's key and the user's token, but no secret.
    pub fn signed_in(&self, token: &str) -> Self {
        self.without("x-application-secret").bearing(token)
    }

    pub async fn get(&self, path: &str) -> Reply {
        self.send("GET", path, None).await
    }

    pub async fn delete(&self, path: &str) -> Reply {
        self.send("DELETE", path, None).await
    }

    pub async fn post(&self, path: &str, body: Value) -> Reply {
        self.json("POST", path, body).await
    }

    pub async fn patch(&self, path: &str, body: Value) -> Reply {
        self.json("PATCH", path, body).await
    }

    /// Null sends no body.
    pub async fn json(&self, method: &str, path: &str, body: Value) -> Reply {
        if body.is_null() {
            return self.send(method, path, None).await;
        }
        self.with("content-type", "application/json")
            .send(method, path, Some(body.to_string().into()))
            .await
    }

    pub async fn form(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        let body =
            url::form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        self.with("content-type", "application/x-www-form-urlencoded")
            .send("POST", path, Some(body.into()))
            .await
    }

    pub async fn send(&self, method: &str, path: &str, body: Option<reqwest::Body>) -> Reply {
        let url = format!("{}{path}", self.base);
        let mut request =
            HTTP.request(method.parse::<Method>().unwrap(), &url).headers(self.headers.clone());
        if let Some(body) = body {
            request = request.body(body);
        }
        let response = request.send().await.unwrap();
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        let text = response.text().await.unwrap();
        let reply =
            Reply { status, headers, body: serde_json::from_str(&text).unwrap_or_default(), text };
        assert!(status != 500 || self.expects_fault, "{method} {path}: {}", reply.text);
        let path = path.split('?').next().unwrap();
        match self.compatible {
            Some(contract) => contract.check_compatible(method, path, &reply),
            None => contract::check(method, path, &reply),
        }
        reply
    }
}

impl Reply {
    /// The whole body of a reply that must have `status`.
    #[track_caller]
    pub fn expect(&self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text);
        self.body.clone()
    }

    #[track_caller]
    pub fn ok(&self) -> Value {
        self.expect(200)["data"].clone()
    }

    #[track_caller]
    pub fn created(&self) -> Value {
        self.expect(201)["data"].clone()
    }

    /// The `error` of a reply that must have this status and code.
    #[track_caller]
    pub fn fails(&self, status: u16, code: &str) -> Value {
        assert_eq!((self.status, self.code()), (status, code), "{}", self.text);
        self.body["error"].clone()
    }

    #[track_caller]
    pub fn is_forbidden(&self, reason: &str) {
        assert_eq!(self.fails(403, "forbidden")["details"]["reason"], reason, "{}", self.text);
    }

    /// The message of a `validation_error` about `field`.
    #[track_caller]
    pub fn refuses_field(&self, field: &str) -> String {
        let error = self.fails(400, "validation_error");
        assert_eq!(error["details"]["field"], field, "{}", self.text);
        super::text(&error["message"])
    }

    pub fn code(&self) -> &str {
        self.body["error"]["code"].as_str().unwrap_or_default()
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap())
    }

    pub fn cookies(&self) -> Vec<cookie::Cookie<'_>> {
        self.headers
            .get_all("set-cookie")
            .iter()
            .map(|line| cookie::Cookie::parse(line.to_str().unwrap()).unwrap())
            .collect()
    }

    /// The reply without its request id, for comparing two.
    pub fn gist(&self) -> (u16, Value, Value) {
        (self.status, self.body["data"].clone(), self.body["error"].clone())
    }
}
