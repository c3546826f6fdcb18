//! Finding users and helping one.

use askama::Template;
use uuid::Uuid;

use super::{
    events::{self, Row},
    form::unknown_action,
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::{
        Device, Passkey, Session, Tenant, User,
        accounts::{self, user_changes},
        connections::identities::{self, Identity},
        events::audit::Filter,
        factors::{self, passkey},
        memberships::{self, Seat},
        oauth::grants::{self, ConnectedApp},
        sessions::{self, devices, ending},
        users::{
            self,
            fields::{Account, Profile},
        },
    },
    clock::Timestamp,
    http,
    method::Factor,
    store::{Page, PageRequest},
};

const SHOWN: PageRequest = PageRequest::first(20);

#[derive(Template)]
#[template(path = "users.html")]
struct List<'a> {
    shell: &'a Shell,
    users: Page<User>,
}

pub async fn list(AppVisit { shell, tenant, .. }: AppVisit) -> Shown {
    match shell.form.action() {
        None => {}
        Some("sign_out_all") => {
            ending::revoke_everyones(&tenant).await?;
            return Ok(shell.done("all_signed_out"));
        }
        Some(_) => return Err(unknown_action()),
    }
    shell.show(&List {
        shell: &shell,
        users: users::search::search(&tenant, shell.form.get("q"), shell.form.page()).await?,
    })
}

#[derive(Template)]
#[template(path = "new_user.html")]
struct New<'a> {
    shell: &'a Shell,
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
            password: form.filled("password").map(Into::into),
            must_change_password: Some(form.has("must_change_password", "on")),
            ..Account::default()
        };
        match user_changes::create(&tenant, account).await {
            Ok(user) => {
                return Ok(http::redirect(&format!(
                    "{}/users/{}?done=created",
                    shell.app_path(),
                    user.id
                )));
            }
            Err(error) => shell.form.reject(error)?,
        }
    }
    shell.show(&New { shell: &shell })
}

#[derive(Template)]
#[template(path = "user.html")]
struct Detail<'a> {
    shell: &'a Shell,
    user: User,
    locked_until: Option<Timestamp>,
    backup_codes: i64,
    passkeys: Vec<Passkey>,
    identities: Vec<Identity>,
    sessions: Page<Session>,
    seats: Vec<Seat>,
    connected_apps: Vec<ConnectedApp>,
    devices: Vec<Device>,
    events: Vec<Row>,
}

pub async fn detail(AppVisit { mut shell, tenant, id, .. }: AppVisit) -> Shown {
    let user = users::get(&tenant, id).await?;
    if shell.form.is_posted {
        match act(&shell, &tenant, id).await {
            Ok(response) => return Ok(response),
            Err(error) => shell.form.reject(error)?,
        }
    }
    if shell.form.action() != Some("flags") {
        for (name, is_set) in
            [("must_change_password", user.must_change_password), ("mfa_exempt", user.mfa_exempt)]
        {
            shell.form.prefill(name, if is_set { "on" } else { "" });
        }
    }
    if shell.form.action() != Some("rights") {
        shell.form.prefill("roles", &user.roles.to_vec().join(" "));
        shell.form.prefill("app_metadata", &user.app_metadata);
    }
    shell.show(&Detail {
        shell: &shell,
        locked_until: users::locked_until(&tenant, &user).await?,
        backup_codes: factors::status(&tenant, &user).await?.remaining_backup_codes,
        passkeys: passkey::all(&tenant, &user).await?,
        identities: identities::of_user(&tenant, &user).await?,
        sessions: sessions::list(&tenant, &user, SHOWN).await?,
        seats: memberships::seats_of(&tenant, &user).await?,
        connected_apps: grants::connected_apps(&tenant, &user).await?,
        devices: devices::list(&tenant, &user, PageRequest::first(PageRequest::MAX_LIMIT))
            .await?
            .items,
        events: events::rows(&tenant, Filter { user_id: Some(id), ..Filter::default() }, SHOWN)
            .await?
            .items,
        user,
    })
}

async fn act(shell: &Shell, tenant: &Tenant, id: Uuid) -> Shown {
    let form = &shell.form;
    let change = |account| user_changes::update(tenant, id, account);
    let done = match form.get("action") {
        "reset_mfa" => {
            factors::reset(tenant, id).await?;
            "mfa_reset"
        }
        "unlock" => {
            users::unlock(tenant, id).await?;
            "unlocked"
        }
        "disable" => {
            change(Account { disabled: Some(true), ..Account::default() }).await?;
            "disabled"
        }
        "enable" => {
            change(Account { disabled: Some(false), ..Account::default() }).await?;
            "enabled"
        }
        "sign_out" => {
            ending::revoke_all(tenant, id).await?;
            "signed_out"
        }
        "end_session" => {
            ending::revoke(tenant, id, form.id("id")).await?;
            "signed_out"
        }
        "disconnect" => {
            grants::disconnect(tenant, id, form.get("id")).await?;
            "revoked"
        }
        "unlink" => {
            identities::unlink(tenant, id, form.id("id")).await?;
            "removed"
        }
        "forget_device" => {
            devices::forget(tenant, form.id("id"), Some(id)).await?;
            "forgotten"
        }
        "flags" => {
            let flag = |name| form.has_changed(name).then(|| form.has(name, "on"));
            let flags = Account {
                must_change_password: flag("must_change_password"),
                mfa_exempt: flag("mfa_exempt"),
                ..Account::default()
            };
            change(flags).await?;
            "saved"
        }
        "rights" => {
            let app_metadata = http::organization_forms::json_object(form, "app_metadata")?;
            let rights = Account {
                roles: form.has_changed("roles").then(|| form.words("roles")),
                app_metadata: form.has_changed("app_metadata").then_some(app_metadata),
                ..Account::default()
            };
            change(rights).await?;
            "saved"
        }
        "delete" => {
            accounts::delete(tenant, id).await?;
            return Ok(http::redirect(&format!("{}/users?done=deleted", shell.app_path())));
        }
        _ => return Err(unknown_action()),
    };
    Ok(shell.done(done))
}

/// Such as "Firefox on Linux".
pub fn client_name(user_agent: Option<&str>) -> String {
    match user_agent.map(|text| (text, http::describe_user_agent(text))) {
        Some((_, (Some(browser), Some(system)))) => format!("{browser} on {system}"),
        Some((text, _)) => text.chars().take(40).collect(),
        None => "Unknown client".to_owned(),
    }
}
