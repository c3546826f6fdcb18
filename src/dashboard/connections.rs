//! Outside providers and directories: an application's, and the operators' own.

use askama::Template;
use serde_json::{Map, Value};
use uuid::Uuid;

use super::{
    form::{Form, unknown_action},
    shell::Shell,
    visit::{AppVisit, Shown, Visit},
};
use crate::{
    auth::{
        Error, Tenant,
        connections::{
            Connection, Provider, Settings,
            check::{self, Report},
            identities,
            management::{self, Changes, SECRET_FIELDS},
        },
        instance::connection::CALLBACK_PATH,
    },
    http,
};

/// The settings of `provider` that a form has changed.
fn changes_in(form: &Form, provider: Provider) -> Changes {
    let mut settings = Map::new();
    for (name, usual) in Settings::usual(provider).to_map() {
        if !provider.has_setting(&name) || !form.has_changed(&name) {
            continue;
        }
        let value = match usual {
            Value::Bool(_) => form.has(&name, "on").into(),
            Value::Array(_) => form.words(&name).into(),
            _ => form.filled(&name).into(),
        };
        settings.insert(name, value);
    }
    let secret = |name| form.filled(name).map(|typed| Some(typed.into()));
    Changes { settings, secrets: SECRET_FIELDS.map(secret) }
}

fn prefill(form: &mut Form, settings: &Settings) {
    for (name, value) in settings.to_map() {
        let text = match value {
            Value::Bool(true) => "on".to_owned(),
            Value::String(text) => text,
            Value::Array(items) => {
                items.iter().filter_map(Value::as_str).collect::<Vec<_>>().join("\n")
            }
            _ => String::new(),
        };
        form.prefill(&name, &text);
    }
}

/// Only owners reach the operators' own.
fn can_edit(shell: &Shell) -> bool {
    shell.can_edit() || shell.app.is_none()
}

#[derive(Template)]
#[template(path = "connections.html")]
struct List<'a> {
    shell: &'a Shell,
    connections: Vec<Connection>,
    can_edit: bool,
}

#[derive(Template)]
#[template(path = "new_connection.html")]
struct New<'a> {
    shell: &'a Shell,
    provider: Provider,
    /// The name follows.
    callback_url: String,
}

async fn list(mut shell: Shell, tenant: &Tenant) -> Shown {
    let can_edit = can_edit(&shell);
    let Some(provider) = Provider::named(shell.form.get("type")).filter(|_| can_edit) else {
        if shell.form.is_posted {
            return Err(Error::invalid("type", "must be a provider"));
        }
        let connections = management::all(tenant).await?;
        return shell.show(&List { shell: &shell, connections, can_edit });
    };
    if shell.form.is_posted {
        let changes = changes_in(&shell.form, provider);
        match management::create(tenant, provider, Some(shell.form.get("name")), changes).await {
            Ok(made) => {
                return Ok(http::redirect(&format!("{}/{}?done=created", shell.path, made.id)));
            }
            Err(error) => shell.form.reject(error)?,
        }
    } else {
        shell.form.add("name", provider.name());
        prefill(&mut shell.form, &Settings::usual(provider));
    }
    let callback_url = format!("{}{CALLBACK_PATH}", tenant.base_url());
    shell.show(&New { shell: &shell, provider, callback_url })
}

#[derive(Template)]
#[template(path = "connection.html")]
struct Detail<'a> {
    shell: &'a Shell,
    tenant: &'a Tenant,
    provider: Provider,
    connection: Connection,
    identities: u64,
    report: Option<Report>,
    can_edit: bool,
}

impl Detail<'_> {
    fn secret_hint(&self) -> &'static str {
        if self.connection.has_secret() { "Leave it empty to keep the stored one." } else { "" }
    }
}

async fn detail(mut shell: Shell, tenant: &Tenant, id: Uuid) -> Shown {
    let connection = management::get(tenant, id).await?;
    let provider = connection.provider;
    let mut report = None;
    match shell.form.action() {
        None => {}
        Some("save") => {
            match management::update(tenant, id, changes_in(&shell.form, provider)).await {
                Ok(_) => return Ok(shell.done("saved")),
                Err(error) => shell.form.reject(error)?,
            }
        }
        Some("test") => {
            report = Some(check::run(tenant, &connection, Some(shell.form.get("login"))).await?)
        }
        Some("delete") => {
            management::delete(tenant, id).await?;
            return Ok(http::redirect(&format!("{}/connections?done=deleted", shell.app_path())));
        }
        Some(_) => return Err(unknown_action()),
    }
    if shell.form.action() != Some("save") {
        prefill(&mut shell.form, &connection.settings);
    }
    let identities = identities::count_at(tenant, &connection).await?;
    let can_edit = can_edit(&shell);
    shell.show(&Detail {
        shell: &shell,
        tenant,
        provider,
        connection,
        identities,
        report,
        can_edit,
    })
}

pub async fn list_of_application(visit: AppVisit) -> Shown {
    list(visit.shell, &visit.tenant).await
}

pub async fn detail_of_application(visit: AppVisit) -> Shown {
    detail(visit.shell, &visit.tenant, visit.id).await
}

pub async fn list_of_instance(visit: Visit) -> Shown {
    list(visit.shell, visit.operator.as_owner()?).await
}

pub async fn detail_of_instance(visit: Visit) -> Shown {
    detail(visit.shell, visit.operator.as_owner()?, visit.id).await
}
