//! The audit log.

use askama::Template;
use chrono::{NaiveDate, NaiveTime, TimeDelta};

use uuid::Uuid;

use super::{
    form::Form,
    shell::Shell,
    visit::{AppVisit, Shown, Visit},
};
use crate::{
    auth::{
        self, Error, Tenant,
        events::audit::{self, Entry, Event, Filter},
        users,
    },
    clock::Timestamp,
    http::{
        self,
        event_words::{self, Told},
    },
    store::{Page, PageRequest},
};

pub struct Row {
    pub entry: Entry,
    pub told: Told,
    /// The user's id and name, unless the user is gone.
    pub user: Option<(Uuid, String)>,
}

impl Row {
    pub fn is_alarming(&self) -> bool {
        [Event::LoginFailed, Event::MfaFailed, Event::LockedOut]
            .iter()
            .any(|event| event.name() == self.entry.kind)
    }

    pub fn actor(&self) -> String {
        self.entry
            .actor
            .strip_prefix("operator:")
            .map_or_else(|| self.entry.actor.replace('_', " "), str::to_owned)
    }
}

pub async fn rows(tenant: &Tenant, filter: Filter, page: PageRequest) -> auth::Result<Page<Row>> {
    let entries = audit::list(tenant, filter, page).await?;
    let users = users::search::by_ids(
        tenant,
        entries.items.iter().filter_map(|entry| entry.user_id).collect(),
    )
    .await?;
    Ok(entries.map(|entry| {
        let user = users.iter().find(|user| Some(user.id) == entry.user_id);
        Row {
            told: event_words::tell(&entry),
            user: user.map(|user| (user.id, user.account_name().to_owned())),
            entry,
        }
    }))
}

#[derive(Template)]
#[template(path = "events.html")]
struct Log<'a> {
    shell: &'a Shell,
    events: Page<Row>,
}

fn start_of_day(form: &Form, field: &str) -> auth::Result<Option<Timestamp>> {
    let day = form.filled(field).map(|text| text.parse::<NaiveDate>()).transpose();
    let day = day.map_err(|_| Error::invalid(field, "date must look like 2026-01-31"))?;
    Ok(day.map(|day| day.and_time(NaiveTime::MIN).and_utc().into()))
}

async fn show(shell: &Shell, tenant: &Tenant) -> Shown {
    let form = &shell.form;
    let filter = Filter {
        user_id: form.filled("user_id").map(|_| form.id("user_id")),
        kind: form.filled("type"),
        since: start_of_day(form, "from")?,
        until: start_of_day(form, "to")?.map(|start| start + TimeDelta::days(1)),
    };
    if form.has("format", "csv") {
        return http::audit_download(tenant, filter).await;
    }
    shell.show(&Log { shell, events: rows(tenant, filter, form.page()).await? })
}

pub async fn of_application(visit: AppVisit) -> Shown {
    show(&visit.shell, &visit.tenant).await
}

pub async fn of_instance(visit: Visit) -> Shown {
    show(&visit.shell, visit.operator.as_owner()?).await
}
