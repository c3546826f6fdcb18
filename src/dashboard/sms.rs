//! The SMS log, the sender, and the test of both.

use askama::Template;
use futures_util::TryFutureExt;

use super::{
    form::{Form, unknown_action},
    mail::outcome_of_test,
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::{
        self, Tenant,
        events::{
            mail::log::State,
            sms::{
                self, Entry,
                sender::{self, Provider, Wanted},
            },
        },
    },
    crypto::Secret,
    delivery::sms::TWILIO_URL,
    store::Page,
};

#[derive(Template)]
#[template(path = "sms.html")]
struct SmsPage<'a> {
    shell: &'a Shell,
    countries: &'a [String],
    entries: Page<Entry>,
    sender: Option<sender::Shown>,
    /// Set right after a webhook was saved.
    secret: Option<Secret>,
}

async fn show(mut shell: Shell, tenant: &Tenant, secret: Option<Secret>) -> Shown {
    let entries = match sms::list(tenant, Some(shell.form.get("q").trim()), shell.form.page()).await
    {
        Ok(entries) => entries,
        Err(error) => {
            shell.form.reject(error)?;
            Page::whole(Vec::new())
        }
    };
    let sender = sender::get(tenant).await?;
    match &sender {
        Some(sender::Shown { provider: Provider::Twilio, url, account_sid, sender }) => {
            shell.form.add("account_sid", account_sid.clone().unwrap_or_default());
            shell.form.add("sender", sender.clone().unwrap_or_default());
            shell.form.add("twilio_url", if url == TWILIO_URL { "" } else { url });
        }
        Some(sender::Shown { provider: Provider::Webhook, url, .. }) => shell.form.add("url", url),
        None => {}
    }
    let countries = &tenant.settings().sms_countries;
    shell.show(&SmsPage { shell: &shell, countries, entries, sender, secret })
}

async fn save(form: &Form, tenant: &Tenant, provider: Provider) -> auth::Result<Option<Secret>> {
    let wanted = Wanted {
        provider,
        url: form.filled(if provider == Provider::Twilio { "twilio_url" } else { "url" }),
        account_sid: form.filled("account_sid"),
        auth_token: Some(form.secret("auth_token")),
        sender: form.filled("sender"),
    };
    let (_, secret) = sender::set(tenant, wanted).await?;
    Ok(secret)
}

async fn test(form: &Form, tenant: &Tenant) -> auth::Result<&'static str> {
    let id = sms::send_test(tenant, form.get("recipient").trim()).await?.id;
    let look = || sms::get(tenant, id).map_ok(|entry| (entry.state(), entry.answer));
    outcome_of_test(look, "texted").await
}

pub async fn page(AppVisit { mut shell, tenant, .. }: AppVisit) -> Shown {
    let form = &shell.form;
    let outcome = match form.action() {
        None => return show(shell, &tenant, None).await,
        Some("test") => test(form, &tenant).await,
        Some("twilio") => save(form, &tenant, Provider::Twilio).await.map(|_| "saved"),
        Some("webhook") => match save(form, &tenant, Provider::Webhook).await {
            Ok(secret) => return show(shell, &tenant, secret).await,
            Err(error) => Err(error),
        },
        Some("remove") => sender::remove(&tenant).await.map(|()| "removed"),
        Some(_) => return Err(unknown_action()),
    };
    match outcome {
        Ok(done) => return Ok(shell.done(done)),
        Err(error) => shell.form.reject(error)?,
    }
    show(shell, &tenant, None).await
}
