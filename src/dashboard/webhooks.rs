//! Webhooks and their delivery logs.

use askama::Template;
use uuid::Uuid;

use super::{
    form::{Form, unknown_action},
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::http;
use crate::{
    auth::{
        Tenant,
        events::webhooks::{self, Delivery, Webhook},
    },
    crypto::Secret,
    store::Page,
};

/// No box ticked means every event.
fn chosen_events(form: &Form) -> Vec<String> {
    let chosen: Vec<_> =
        form.all("events").filter(|name| !name.is_empty()).map(str::to_owned).collect();
    if chosen.is_empty() { vec![webhooks::ALL_EVENTS.to_owned()] } else { chosen }
}

#[derive(Template)]
#[template(path = "webhooks.html")]
struct List<'a> {
    shell: &'a Shell,
    webhooks: Vec<Webhook>,
}

pub async fn list(AppVisit { mut shell, tenant, .. }: AppVisit) -> Shown {
    if shell.form.is_posted {
        match webhooks::create(&tenant, shell.form.get("url"), &chosen_events(&shell.form)).await {
            Ok((webhook, secret)) => {
                shell.path = format!("{}/{}", shell.path, webhook.id);
                shell.form = Form::default();
                return show(shell, &tenant, webhook, Some(secret)).await;
            }
            Err(error) => shell.form.reject(error)?,
        }
    }
    shell.show(&List {
        shell: &shell,
        webhooks: webhooks::list(&tenant, shell.form.page()).await?.items,
    })
}

#[derive(Template)]
#[template(path = "webhook.html")]
struct Detail<'a> {
    shell: &'a Shell,
    tenant: &'a Tenant,
    webhook: Webhook,
    secret: Option<Secret>,
    deliveries: Page<Delivery>,
}

async fn show(
    mut shell: Shell,
    tenant: &Tenant,
    webhook: Webhook,
    secret: Option<Secret>,
) -> Shown {
    let deliveries = webhooks::deliveries(tenant, &webhook, shell.form.page()).await?;
    if shell.form.action() != Some("save") {
        shell.form.prefill("url", &webhook.url);
        for name in webhook.event_names() {
            // All events show as no tick.
            shell.form.prefill("events", if name == webhooks::ALL_EVENTS { "" } else { &name });
        }
    }
    shell.show(&Detail { shell: &shell, tenant, webhook, secret, deliveries })
}

pub async fn detail(AppVisit { mut shell, tenant, id, .. }: AppVisit) -> Shown {
    let webhook = webhooks::get(&tenant, id).await?;
    if shell.form.action() == Some("rotate_secret") {
        let (grace, version) = (shell.form.grace_seconds()?, shell.form.get("version"));
        let (webhook, secret) = webhooks::rotate_secret(&tenant, id, grace, Some(version)).await?;
        return show(shell, &tenant, webhook, Some(secret)).await;
    }
    if shell.form.is_posted {
        match act(&shell, &tenant, id).await {
            Ok(response) => return Ok(response),
            Err(error) => shell.form.reject(error)?,
        }
    }
    show(shell, &tenant, webhook, None).await
}

async fn act(shell: &Shell, tenant: &Tenant, id: Uuid) -> Shown {
    let form = &shell.form;
    let done = match form.get("action") {
        "save" => {
            let url = form.has_changed("url").then(|| form.get("url"));
            let events = form.has_changed("events").then(|| chosen_events(form));
            webhooks::update(tenant, id, url, events.as_deref(), None).await?;
            "saved"
        }
        action @ ("pause" | "resume") => {
            webhooks::update(tenant, id, None, None, Some(action == "resume")).await?;
            "saved"
        }
        "test" => {
            webhooks::send_test(tenant, id).await?;
            "queued"
        }
        "retry" => {
            webhooks::retry(tenant, id, form.id("id")).await?;
            "queued"
        }
        "delete" => {
            webhooks::delete(tenant, id).await?;
            return Ok(http::redirect(&format!("{}/webhooks?done=deleted", shell.app_path())));
        }
        _ => return Err(unknown_action()),
    };
    Ok(shell.done(done))
}
