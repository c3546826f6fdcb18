//! The APIs that access tokens can be for.

use askama::Template;

use super::{
    form::{Form, unknown_action},
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::{
        Tenant,
        oauth::{
            paths,
            resources::{self, Changes, Resource, Settings},
        },
    },
    crypto::Algorithm,
    http,
};

fn changes_in(form: &Form) -> Changes {
    let algorithm = Algorithm::named(form.get("signing_algorithm"));
    Changes {
        scopes: form.has_changed("scopes").then(|| form.words("scopes")),
        signing_algorithm: algorithm.filter(|_| form.has_changed("signing_algorithm")),
        allow_self_registered: form
            .has_changed("allow_self_registered")
            .then(|| form.has("allow_self_registered", "on")),
    }
}

#[derive(Template)]
#[template(path = "resources.html")]
struct List<'a> {
    shell: &'a Shell,
    resources: Vec<Resource>,
}

pub async fn list(AppVisit { mut shell, tenant, .. }: AppVisit) -> Shown {
    if shell.form.is_posted {
        let settings = Settings::default().changed(changes_in(&shell.form));
        match resources::create(&tenant, shell.form.get("uri"), settings).await {
            Ok(made) => {
                return Ok(http::redirect(&format!("{}/{}?done=created", shell.path, made.id)));
            }
            Err(error) => shell.form.reject(error)?,
        }
    } else {
        let defaults = Settings::default();
        shell.form.add("signing_algorithm", defaults.signing_algorithm.name());
        shell.form.add("allow_self_registered", ticked(defaults.allow_self_registered));
    }
    shell.show(&List { shell: &shell, resources: resources::all(&tenant).await? })
}

fn ticked(is_set: bool) -> &'static str {
    if is_set { "on" } else { "" }
}

#[derive(Template)]
#[template(path = "resource.html")]
struct Detail<'a> {
    shell: &'a Shell,
    tenant: &'a Tenant,
    resource: Resource,
}

pub async fn detail(AppVisit { mut shell, tenant, id, .. }: AppVisit) -> Shown {
    let resource = resources::get(&tenant, id).await?;
    match shell.form.action() {
        Some("save") => match resources::update(&tenant, id, changes_in(&shell.form)).await {
            Ok(_) => return Ok(shell.done("saved")),
            Err(error) => shell.form.reject(error)?,
        },
        Some("delete") => {
            resources::delete(&tenant, id).await?;
            return Ok(http::redirect(&format!("{}/resources?done=deleted", shell.app_path())));
        }
        Some(_) => return Err(unknown_action()),
        None => {
            let settings = &resource.settings;
            shell.form.prefill_all("scopes", &settings.scopes);
            shell.form.prefill("signing_algorithm", settings.signing_algorithm.name());
            shell.form.prefill("allow_self_registered", ticked(settings.allow_self_registered));
        }
    }
    shell.show(&Detail { shell: &shell, tenant: &tenant, resource })
}
