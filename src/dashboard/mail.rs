//! The mail log, an application's own SMTP server, and the test of both.

use std::time::Duration;

use askama::Template;
use futures_util::TryFutureExt;

use super::{
    form::{Form, unknown_action},
    shell::Shell,
    visit::{AppVisit, Shown, Visit},
};
use crate::{
    auth::{
        self, Error, Tenant,
        events::mail::{
            self,
            log::{self, Entry, State},
            own_server::{self, OwnServer, Security, Wanted},
        },
    },
    store::Page,
};

const SECURITIES: [(Security, &str); 3] = [
    (Security::Starttls, "STARTTLS, usually on port 587"),
    (Security::Tls, "TLS, usually on port 465"),
    (Security::None, "None, and no password"),
];
/// Most servers answer a test within these few seconds, so that the page can show the outcome.
const LOOKS_AT_A_TEST: usize = 20;
const BETWEEN_LOOKS: Duration = Duration::from_millis(200);

#[derive(Template)]
#[template(path = "mail.html")]
struct MailPage<'a> {
    shell: &'a Shell,
    entries: Page<Entry>,
    own_server: Option<OwnServer>,
}

async fn show(mut shell: Shell, tenant: &Tenant) -> Shown {
    let form = &shell.form;
    let listed =
        log::list(tenant, Some(form.get("q")), State::named(form.get("type")), form.page());
    let entries = match listed.await {
        Ok(entries) => entries,
        Err(error) => {
            shell.form.reject(error)?;
            Page { items: Vec::new(), next_cursor: None }
        }
    };
    let own_server = own_server::get(tenant).await?;
    if let Some(OwnServer { server, from }) = &own_server
        && shell.form.action() != Some("save")
    {
        shell.form.add("host", server.host.to_string());
        shell.form.add("port", server.port.to_string());
        shell.form.add("security", server.security.name());
        shell.form.add("username", server.login.as_ref().map_or("", |(username, _)| username));
        shell.form.add("sender", from);
    }
    shell.show(&MailPage { shell: &shell, entries, own_server })
}

async fn save(form: &Form, tenant: &Tenant) -> auth::Result<()> {
    let port = form.filled("port").map(|text| text.trim().parse()).transpose();
    let mut securities = SECURITIES.into_iter().map(|(security, _)| security);
    let security = securities.find(|security| form.has("security", security.name()));
    let wanted = Wanted {
        host: form.get("host"),
        port: port.map_err(|_| Error::invalid("port", "must be a number"))?,
        security: security.ok_or_else(|| Error::invalid("security", "must be chosen"))?,
        username: Some(form.get("username")),
        password: Some(form.secret("password")),
        from: form.get("sender"),
    };
    own_server::set(tenant, wanted).await.map(drop)
}

/// Waits a little for a test's state and answer. Returns the key of what to tell: `taken`, if it was.
pub async fn outcome_of_test<F>(
    look: impl Fn() -> F,
    taken: &'static str,
) -> auth::Result<&'static str>
where
    F: Future<Output = auth::Result<(State, Option<String>)>>,
{
    for _ in 0..LOOKS_AT_A_TEST {
        tokio::time::sleep(BETWEEN_LOOKS).await;
        match look().await? {
            (State::Pending, _) => {}
            (State::Sent, _) => return Ok(taken),
            (State::Failed | State::Expired, answer) => {
                let answer = answer.unwrap_or_default();
                return Err(Error::invalid(
                    "test",
                    format!("failed: {}", answer.trim_end_matches('.')),
                ));
            }
        }
    }
    Ok("queued")
}

async fn test(form: &Form, tenant: &Tenant) -> auth::Result<&'static str> {
    let id = mail::send_test(tenant, form.get("recipient")).await?.id;
    let look = || log::get(tenant, id).map_ok(|entry| (entry.state(), entry.answer));
    outcome_of_test(look, "tested").await
}

async fn page(mut shell: Shell, tenant: &Tenant) -> Shown {
    let is_of_application = shell.app.is_some();
    let outcome = match shell.form.action() {
        None => return show(shell, tenant).await,
        Some("test") => test(&shell.form, tenant).await,
        Some("save") if is_of_application => save(&shell.form, tenant).await.map(|()| "saved"),
        Some("remove") if is_of_application => own_server::remove(tenant).await.map(|()| "removed"),
        Some(_) => return Err(unknown_action()),
    };
    match outcome {
        Ok(done) => return Ok(shell.done(done)),
        Err(error) => shell.form.reject(error)?,
    }
    show(shell, tenant).await
}

pub async fn of_application(visit: AppVisit) -> Shown {
    page(visit.shell, &visit.tenant).await
}

pub async fn of_instance(visit: Visit) -> Shown {
    page(visit.shell, visit.operator.as_owner()?).await
}
