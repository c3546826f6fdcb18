//! An application's test environment; and, inside one, the messages that it has captured.

use askama::Template;

use super::{
    form::unknown_action,
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::{
        Tenant,
        applications::test_environment,
        events::captured::{self, Captured},
    },
    crypto::Secret,
    store::Page,
};

#[derive(Template)]
#[template(path = "test_environment.html")]
struct Outside<'a> {
    shell: &'a Shell,
    test: Option<Tenant>,
    /// Set right after it was made.
    secret: Option<Secret>,
}

#[derive(Template)]
#[template(path = "captured.html")]
struct Inside<'a> {
    shell: &'a Shell,
    live: Tenant,
    messages: Page<Captured>,
}

async fn inside(mut shell: Shell, test: &Tenant, live: Tenant) -> Shown {
    let mut messages = Page::whole(Vec::new());
    if shell.can_edit() {
        match captured::list(test, Some(shell.form.get("q").trim()), shell.form.page()).await {
            Ok(found) => messages = found,
            Err(error) => shell.form.reject(error)?,
        }
    }
    shell.show(&Inside { shell: &shell, live, messages })
}

pub async fn page(AppVisit { mut shell, tenant, .. }: AppVisit) -> Shown {
    if let Some(live) = test_environment::live_of(&tenant).await? {
        return inside(shell, &tenant, live).await;
    }
    let mut secret = None;
    match shell.form.action() {
        None => {}
        Some("create") => {
            match test_environment::create(&tenant, shell.form.has("copy", "on")).await {
                Ok((_, new_secret)) => secret = Some(new_secret),
                Err(error) => shell.form.reject(error)?,
            }
        }
        Some("copy") => match test_environment::copy_settings(&tenant).await {
            Ok(_) => return Ok(shell.done("copied")),
            Err(error) => shell.form.reject(error)?,
        },
        Some("delete") => {
            test_environment::delete(&tenant).await?;
            return Ok(shell.done("deleted"));
        }
        Some(_) => return Err(unknown_action()),
    }
    shell.show(&Outside { shell: &shell, test: test_environment::of(&tenant).await?, secret })
}
