//! The roles of an application's users.

use askama::Template;

use super::{
    form::{Form, unknown_action},
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::organizations::roles::{self, Changes, Role},
    http,
};

fn changes_in(form: &Form) -> Changes {
    Changes {
        permissions: form.has_changed("permissions").then(|| form.words("permissions")),
        delegated: form.has_changed("delegated").then(|| form.has("delegated", "on")),
    }
}

#[derive(Template)]
#[template(path = "roles.html")]
struct List<'a> {
    shell: &'a Shell,
    roles: &'a [Role],
}

pub async fn list(AppVisit { mut shell, tenant, .. }: AppVisit) -> Shown {
    if shell.form.is_posted {
        match roles::create(&tenant, shell.form.get("name"), changes_in(&shell.form)).await {
            Ok(_) => return Ok(shell.done("created")),
            Err(error) => shell.form.reject(error)?,
        }
    }
    shell.show(&List { shell: &shell, roles: &tenant.application.roles })
}

#[derive(Template)]
#[template(path = "role.html")]
struct Detail<'a> {
    shell: &'a Shell,
    role: &'a Role,
}

pub async fn detail(AppVisit { mut shell, tenant, id, .. }: AppVisit) -> Shown {
    let id = &id.to_string();
    let role = roles::get(&tenant, id)?;
    match shell.form.action() {
        Some("save") => match roles::update(&tenant, id, changes_in(&shell.form)).await {
            Ok(_) => return Ok(shell.done("saved")),
            Err(error) => shell.form.reject(error)?,
        },
        Some("delete") => {
            roles::delete(&tenant, id).await?;
            return Ok(http::redirect(&format!("{}/roles?done=deleted", shell.app_path())));
        }
        Some(_) => return Err(unknown_action()),
        None => {
            shell.form.prefill_all("permissions", &role.permissions.to_vec());
            shell.form.prefill("delegated", if role.delegated { "on" } else { "" });
        }
    }
    shell.show(&Detail { shell: &shell, role })
}
