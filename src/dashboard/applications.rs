//! The list of applications, and making one.

use askama::Template;

use super::{
    keys,
    shell::Shell,
    visit::{Shown, Visit},
};
use crate::{
    auth::{applications::Summary, instance::settings::Settings, operators::Role},
    store::Page,
};

#[derive(Template)]
#[template(path = "applications.html")]
struct List<'a> {
    shell: &'a Shell,
    applications: Page<Summary>,
}

pub async fn list(Visit { shell, operator, .. }: Visit) -> Shown {
    shell.show(&List {
        shell: &shell,
        applications: operator.applications(shell.form.get("q"), shell.form.page()).await?,
    })
}

#[derive(Template)]
#[template(path = "new_application.html")]
struct New<'a> {
    shell: &'a Shell,
}

pub async fn create(Visit { mut shell, operator, .. }: Visit) -> Shown {
    operator.as_owner()?;
    if shell.form.is_posted {
        match operator.create_application(shell.form.get("name"), Settings::default()).await {
            Ok((tenant, secret)) => {
                shell.enter(&tenant, Role::Admin);
                shell.path = format!("{}/quick-start", shell.app_path());
                return keys::show_quick_start(&shell, &tenant, Some(secret));
            }
            Err(error) => shell.form.reject(error)?,
        }
    }
    shell.show(&New { shell: &shell })
}
