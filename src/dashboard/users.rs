//! Finding users, and making them.

use askama::Template;
use poem_openapi::types::ParseFromParameter;

use super::{
    form::{Form, unknown_action},
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::{
        self, Tenant, User,
        accounts::{support, user_changes},
        instance::identity::Email,
        sessions::ending,
        users::{
            fields::{Account, Profile},
            search::{self, Filter, Having},
        },
    },
    http,
    store::Page,
};

const STATUSES: [(&str, &str); 4] =
    [("", "Any"), ("active", "Active"), ("disabled", "Disabled"), ("anonymous", "Anonymous")];
const FACTORS: [(&str, &str); 7] = [
    ("", "With or without"),
    ("none", "None"),
    ("any", "Any"),
    ("totp", "Authenticator app"),
    ("passkey", "Passkey"),
    ("email", "Mailed codes"),
    ("sms", "Codes by SMS"),
];
const VERIFICATIONS: [(&str, &str); 3] =
    [("", "Any"), ("true", "Verified"), ("false", "Not verified")];

#[derive(Template)]
#[template(path = "users.html")]
struct List<'a> {
    shell: &'a Shell,
    users: Page<User>,
}

fn filter(form: &Form) -> Filter {
    let status = form.get("status");
    Filter {
        is_disabled: matches!(status, "active" | "disabled").then_some(status == "disabled"),
        is_anonymous: (status == "anonymous").then_some(true),
        is_verified: form.get("verified").parse().ok(),
        factor: Having::parse_from_parameter(form.get("factor")).ok(),
    }
}

pub async fn list(AppVisit { shell, tenant, .. }: AppVisit) -> Shown {
    let form = &shell.form;
    match form.action() {
        None => {}
        Some("sign_out_all") => {
            ending::revoke_everyones(&tenant).await?;
            return Ok(shell.done("all_signed_out"));
        }
        Some(_) => return Err(unknown_action()),
    }
    let users = search::search(&tenant, form.get("q"), filter(form), form.page()).await?;
    shell.show(&List { shell: &shell, users })
}

#[derive(Template)]
#[template(path = "new_user.html")]
struct New<'a> {
    shell: &'a Shell,
}

fn to_page_of(shell: &Shell, user: &User, done: &str) -> Shown {
    Ok(http::redirect(&format!("{}/users/{}?done={done}", shell.app_path(), user.id)))
}

pub async fn create(AppVisit { mut shell, tenant, .. }: AppVisit) -> Shown {
    if shell.form.is_posted {
        let form = &shell.form;
        let account = Account {
            profile: Profile {
                username: Some(form.filled("username")),
                name: Some(form.filled("name")),
                ..Profile::default()
            },
            email: Some(form.filled("email")),
            phone_number: Some(form.filled("phone_number")),
            password: form.filled("password").map(Into::into),
            must_change_password: Some(form.has("must_change_password", "on")),
            ..Account::default()
        };
        match user_changes::create(&tenant, account).await {
            Ok(user) => return to_page_of(&shell, &user, "created"),
            Err(error) => shell.form.reject(error)?,
        }
    }
    shell.show(&New { shell: &shell })
}

#[derive(Template)]
#[template(path = "invite_user.html")]
struct Invite<'a> {
    shell: &'a Shell,
}

async fn send_invitation(form: &Form, tenant: &Tenant) -> auth::Result<User> {
    let email = Email::parse("email", form.get("email"))?;
    let profile = Profile {
        name: Some(form.filled("name")),
        locale: Some(form.filled("locale")),
        ..Profile::default()
    };
    support::invite(tenant, email, profile, form.filled("redirect_url").as_deref()).await
}

pub async fn invite(AppVisit { mut shell, tenant, .. }: AppVisit) -> Shown {
    if shell.form.is_posted {
        match send_invitation(&shell.form, &tenant).await {
            Ok(user) => return to_page_of(&shell, &user, "invited"),
            Err(error) => shell.form.reject(error)?,
        }
    }
    shell.show(&Invite { shell: &shell })
}
