//! Operators, through the management API and the dashboard.

use keyward::auth::{
    Actor, Tenant,
    operators::{self, accounts},
};

use super::{App, Client, PASSWORD, Reply, Value, World, browser::Tab, json};

impl World {
    pub async fn command_line(&self) -> Tenant {
        operators::home(&self.instance, Default::default(), Actor::CommandLine).await.unwrap()
    }

    /// A client with a new operator's token. The first operator is an owner.
    pub async fn operator(&self, email: &str) -> Client {
        let home = self.command_line().await;
        accounts::create(&home, email, PASSWORD.into(), false).await.unwrap();
        self.anonymous()
            .bearing(accounts::issue_token(&home, email, "Test").await.unwrap().token.expose())
    }

    /// In a new browser, up to the page after the password.
    pub async fn sign_in_operator(&self, email: &str) -> Tab {
        self.browser().open("/dashboard").await.sign_in(email, PASSWORD).await
    }

    pub async fn dashboard(&self, email: &str) -> Dashboard {
        let login = self
            .anonymous()
            .form("/dashboard/login", &[("email", email), ("password", PASSWORD)])
            .await;
        let browser = self.anonymous().with_cookies(&login);
        Dashboard {
            form_token: hidden_field(&browser.get("/dashboard/logout").await, "form_token"),
            browser,
        }
    }
}

impl App {
    pub fn path(&self) -> String {
        format!("/v1/applications/{}", self.id)
    }

    /// An operator's client, pointed at this application.
    pub fn through(&self, operator: &Client) -> Client {
        operator.with("x-application-key", self.header("x-application-key"))
    }

    pub async fn change_settings(&self, operator: &Client, settings: Value) -> Reply {
        operator.patch(&self.path(), json!({ "settings": settings })).await
    }

    pub async fn member(&self, owner: &Client, email: &str, role: &str) -> Client {
        let operator = self.world.operator(email).await;
        owner
            .post(&format!("{}/members", self.path()), json!({ "email": email, "role": role }))
            .await
            .created();
        operator
    }
}

pub struct Dashboard {
    pub browser: Client,
    pub form_token: String,
}

impl Dashboard {
    pub async fn submit(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        self.browser
            .form(path, &[&[("form_token", self.form_token.as_str())], fields].concat())
            .await
    }
}

pub fn hidden_field(page: &Reply, name: &str) -> String {
    let (_, rest) = page.text.split_once(&format!("name=\"{name}\" value=\"")).expect(name);
    rest.split('"').next().unwrap().to_owned()
}

/// Names and values, for values that need no unescaping.
pub fn hidden_fields(page: &Reply) -> Vec<(String, String)> {
    let inputs = page.text.split("<input type=\"hidden\" name=\"").skip(1);
    let parts = inputs.map(|input| input.splitn(4, '"').collect::<Vec<_>>());
    parts.map(|parts| (parts[0].to_owned(), parts[2].to_owned())).collect()
}
