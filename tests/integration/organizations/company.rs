//! An organization with an owner, and the steps that its tests share.

use std::ops::Deref;

use crate::{
    connections::provider::{self, CLIENT_ID, Connected, Provider, SECRET},
    support::{independent::claims, *},
};

pub const DOMAIN: &str = "initech.example";

#[derive(Clone)]
pub struct Company {
    pub app: App,
    pub id: String,
    pub owner: Account,
}

impl Deref for Company {
    type Target = App;

    fn deref(&self) -> &App {
        &self.app
    }
}

impl Account {
    pub fn claims(&self) -> Value {
        claims(&self.access_token)
    }
}

impl App {
    /// Its owner has an address elsewhere.
    pub async fn company(&self, slug: &str) -> Company {
        let owner = self.verified(&format!("owner@{slug}.test")).await;
        let fields = json!({ "name": slug.to_uppercase(), "slug": slug, "owner_id": owner.id });
        let id = text(&self.post("/v1/organizations", fields).await.created()["id"]);
        Company { app: self.clone(), id, owner }
    }

    pub async fn verified(&self, email: &str) -> Account {
        let user = self.register(email).await;
        self.update_user(&user, json!({ "email_verified": true })).await.ok();
        user
    }

    pub async fn role(&self, fields: Value) -> Value {
        self.post("/v1/roles", fields).await.created()
    }

    pub async fn renewed(&self, user: &Account) -> Account {
        user.with_tokens(&self.refresh(user).await.ok())
    }

    pub async fn inspect(&self, user: &Account) -> Value {
        self.post("/v1/auth/sessions/introspect", json!({ "token": user.access_token })).await.ok()
    }

    pub async fn stored(&self, user: &Account) -> Value {
        self.get(&format!("/v1/users/{}", user.id)).await.ok()["user"].clone()
    }

    pub async fn answer(&self, user: &Account, verb: &str, named: Value) -> Reply {
        let path = format!("/v1/auth/organizations/invitations/{verb}");
        self.signed_in(&user.access_token).post(&path, named).await
    }

    pub async fn offers(&self, user: &Account) -> Value {
        self.signed_in(&user.access_token).get("/v1/auth/organizations/invitations").await.ok()
    }
}

impl Company {
    pub async fn new() -> Self {
        Self::with(json!({})).await
    }

    pub async fn with(settings: Value) -> Self {
        App::with(provider::settings(settings)).await.company("initech").await
    }

    /// As the backend.
    pub async fn call(&self, method: &str, rest: &str, body: Value) -> Reply {
        self.json(method, &format!("/v1/organizations/{}{rest}", self.id), body).await
    }

    pub async fn call_as(&self, user: &Account, method: &str, rest: &str, body: Value) -> Reply {
        let path = format!("/v1/auth/organizations/{}{rest}", self.id);
        self.signed_in(&user.access_token).json(method, &path, body).await
    }

    pub async fn change(&self, fields: Value) {
        self.call("PATCH", "", fields).await.ok();
    }

    pub async fn add(&self, user: &Account, roles: Value) {
        self.call("POST", "/members", json!({ "user_id": user.id, "roles": roles }))
            .await
            .created();
    }

    pub async fn hire(&self, email: &str, roles: Value) -> Account {
        let user = self.verified(email).await;
        self.add(&user, roles).await;
        user
    }

    pub async fn remove(&self, user: &Account) {
        self.call("DELETE", &format!("/members/{}", user.id), Value::Null).await.ok();
    }

    pub async fn set_roles(&self, by: &Account, whose: &Account, roles: Value) -> Reply {
        self.call_as(by, "PATCH", &format!("/members/{}", whose.id), json!({ "roles": roles }))
            .await
    }

    pub async fn has(&self, user: &Account) -> bool {
        self.call("GET", &format!("/members/{}", user.id), Value::Null).await.status == 200
    }

    pub async fn switch(&self, user: &Account) -> Reply {
        let fields = json!({ "refresh_token": user.refresh_token, "organization_id": self.id });
        self.post("/v1/auth/organizations/switch", fields).await
    }

    pub async fn enter(&self, user: &Account) -> Account {
        user.with_tokens(&self.switch(user).await.ok())
    }

    /// Returns the mailed token.
    pub async fn invite(&self, by: &Account, email: &str, roles: Value) -> String {
        let fields = json!({ "email": email, "roles": roles });
        self.call_as(by, "POST", "/invitations", fields).await.created();
        self.world.letter("invited to join").await.token()
    }

    pub async fn prove(&self, domain: &str, auto_join: bool) -> Value {
        let fields = json!({ "domain": domain, "verified": true, "auto_join": auto_join });
        self.call("POST", "/domains", fields).await.created()
    }

    pub async fn connect_own(&self) -> Connected {
        let provider = Provider::start(&self.world).await;
        let fields =
            json!({ "issuer": provider.url, "client_id": CLIENT_ID, "client_secret": SECRET });
        let made = self.call_as(&self.owner, "PUT", "/connection", fields).await.ok();
        Connected {
            app: self.app.clone(),
            provider,
            name: text(&made["name"]),
            path: String::new(),
        }
    }

    pub async fn scim(&self) -> Scim {
        self.scim_of(&self.call("POST", "/scim-tokens", Value::Null).await.created())
    }

    pub fn scim_of(&self, token: &Value) -> Scim {
        let base = url::Url::parse(&text(&token["base_url"])).unwrap().path().to_owned();
        Scim { client: self.world.anonymous().bearing(&text(&token["token"])), base }
    }
}

#[derive(Clone)]
pub struct Scim {
    pub client: Client,
    pub base: String,
}

impl Scim {
    pub async fn call(&self, method: &str, path: &str, body: Value) -> Reply {
        let body = (!body.is_null()).then(|| body.to_string().into());
        let client = self.client.with("content-type", "application/scim+json; charset=utf-8");
        let reply = client.send(method, &format!("{}{path}", self.base), body).await;
        assert!(
            reply.status == 204 || reply.header("content-type") == Some("application/scim+json")
        );
        reply
    }

    pub async fn get(&self, path: &str) -> Value {
        self.call("GET", path, Value::Null).await.expect(200)
    }

    pub async fn filter(&self, collection: &str, filter: &str) -> Reply {
        let query = crate::oauth::party::query(&[("filter", filter)]);
        self.call("GET", &format!("/{collection}?{query}"), Value::Null).await
    }

    /// Returns its id.
    pub async fn user(&self, name: &str) -> String {
        text(&self.call("POST", "/Users", json!({ "userName": name })).await.expect(201)["id"])
    }

    pub async fn group(&self, name: &str, members: &[&String]) -> String {
        let members: Value = members.iter().map(|id| json!({ "value": id })).collect();
        let fields = json!({ "displayName": name, "members": members });
        text(&self.call("POST", "/Groups", fields).await.expect(201)["id"])
    }

    pub async fn patch(&self, path: &str, operations: Value) -> Reply {
        let schemas = ["urn:ietf:params:scim:api:messages:2.0:PatchOp"];
        self.call("PATCH", path, json!({ "schemas": schemas, "Operations": operations })).await
    }

    pub async fn set(&self, id: &str, path: &str, value: Value) -> Reply {
        let operations = json!([{ "op": "replace", "path": path, "value": value }]);
        self.patch(&format!("/Users/{id}"), operations).await
    }
}

impl Reply {
    #[track_caller]
    pub fn is_scim_error(&self, status: u16, kind: &str) {
        let body = self.expect(status);
        assert_eq!([&body["status"], &body["scimType"]], [&status.to_string(), kind], "{body}");
    }
}
