//! Sessions, connected apps, remembered devices and what has happened lately.

use askama::Template;
use serde_json::Value;
use uuid::Uuid;

use crate::{
    auth::{
        Device, Error, Session,
        accounts::own_data,
        assurance::may,
        events::audit::{Entry, Event},
        instance::connection::organization_named_by,
        oauth::connected_apps::{self, ConnectedApp},
        sessions::{self, devices, ending},
    },
    hosted::{Page, Shown, done::Done, visit::Visit},
    http,
    method::Answer,
    store::PageRequest,
};

/// A user has no more sessions or devices than this.
const ALL: PageRequest = PageRequest::first(PageRequest::MAX_LIMIT);
const EVENTS_SHOWN: usize = 20;

/// The events that mean something to a user.
const TOLD: [(Event, &str); 22] = [
    (Event::UserCreated, "activity-created"),
    (Event::Login, "activity-login"),
    (Event::LoginFailed, "activity-failed"),
    (Event::MfaFailed, "activity-wrong-factor"),
    (Event::LockedOut, "activity-locked"),
    (Event::Logout, "activity-logout"),
    (Event::SessionRevoked, "activity-revoked"),
    (Event::PasswordChanged, "activity-password"),
    (Event::PasswordResetRequested, "activity-reset"),
    (Event::EmailVerified, "activity-verified"),
    (Event::EmailChanged, "activity-email"),
    (Event::PhoneChanged, "activity-phone"),
    (Event::Impersonated, "activity-impersonated"),
    (Event::MfaEnabled, "activity-factor-added"),
    (Event::MfaDisabled, "activity-factor-removed"),
    (Event::BackupCodeUsed, "activity-code-used"),
    (Event::BackupCodesRegenerated, "activity-codes"),
    (Event::IdentityLinked, "activity-linked"),
    (Event::IdentityUnlinked, "activity-unlinked"),
    (Event::Authorized, "activity-authorized"),
    (Event::GrantRevoked, "activity-disconnected"),
    (Event::DataDownloaded, "activity-download"),
];

#[derive(Template)]
#[template(path = "hosted/templates/activity.html")]
struct Overview<'a> {
    v: &'a Visit,
    current: Uuid,
    sessions: Vec<Session>,
    connected_apps: Vec<ConnectedApp>,
    devices: Vec<Device>,
    events: Vec<(String, Entry)>,
}

impl Visit {
    /// Such as "Firefox on Linux".
    pub fn client_name(&self, user_agent: Option<&str>) -> Option<String> {
        match http::describe_user_agent(user_agent?) {
            (Some(browser), Some(system)) => {
                let parts = [("browser", browser), ("system", system)];
                Some(self.voice.say_all("sessions-client", &parts))
            }
            (browser, system) => browser.or(system).map(str::to_owned),
        }
    }
}

fn tell(visit: &Visit, entry: &Entry) -> Option<String> {
    let (event, key) = TOLD.iter().find(|(event, _)| event.name() == entry.kind)?;
    let details: Value = serde_json::from_str(&entry.details).ok()?;
    let detail = |name| details.get(name).cloned().unwrap_or_default();
    match (event, serde_json::from_value(detail("method"))) {
        // The change that ended them is told itself.
        (Event::SessionRevoked, _) if detail("reason") != "revoked" => None,
        (Event::Logout, _) if detail("reason") == "replaced" => None,
        (Event::MfaEnabled, _) if detail("replaced") == true => Some(visit.t("activity-replaced")),
        (Event::MfaEnabled | Event::MfaDisabled, Ok(factor)) => {
            Some(format!("{} · {}", visit.t(key), visit.t(Answer::Factor(factor).keys().0)))
        }
        (Event::Authorized | Event::GrantRevoked, _) => {
            let name = details.get("name").or(details.get("site"))?.as_str()?;
            Some(visit.voice.say_text(key, name))
        }
        (Event::IdentityLinked | Event::IdentityUnlinked, _) => {
            let name = details.get("connection")?.as_str()?;
            let known = visit.tenant.application.connection(name).ok();
            let label = visit.t("org-sso");
            let name = if organization_named_by(name).is_some() { &label } else { name };
            Some(visit.voice.say_text(key, known.map_or(name, |one| &one.settings.display_name)))
        }
        _ => Some(visit.t(key)),
    }
}

pub async fn page(visit: &mut Visit) -> Shown {
    let permit = visit.permit::<may::Read>()?;
    if visit.fields.is_posted {
        return match end(visit).await {
            Ok(()) | Err(Error::NotFound(_)) => {
                let done = if visit.fields.filled("client").is_some() {
                    Done::REMOVED
                } else {
                    Done::ENDED
                };
                Ok(visit.here().done(done).follow())
            }
            Err(error) => Err(error),
        };
    }

    let (tenant, user) = (&visit.tenant, permit.user());
    let current = permit.session().id;
    let mut sessions = sessions::list(tenant, user, ALL).await?.items;
    sessions.sort_by_key(|session| session.id != current);
    let events = own_data::recent_events(tenant, &permit).await?.into_iter();
    let events = events.filter_map(|entry| Some((tell(visit, &entry)?, entry)));
    visit.show(&Overview {
        v: visit,
        current,
        sessions,
        connected_apps: connected_apps::of(tenant, user).await?,
        devices: devices::list(tenant, user, ALL).await?.items,
        events: events.take(EVENTS_SHOWN).collect(),
    })
}

async fn end(visit: &Visit) -> crate::auth::Result<()> {
    let permit = visit.permit::<may::EndSessions>()?;
    let (tenant, fields) = (&visit.tenant, &visit.fields);
    if fields.filled("session").is_some() {
        ending::revoke_own(tenant, &permit, fields.id("session")).await
    } else if let Some(client) = fields.filled("client") {
        connected_apps::disconnect_own(tenant, &permit, &client).await
    } else if fields.filled("device").is_some() {
        devices::forget(tenant, fields.id("device"), Some(permit.user().id)).await
    } else {
        ending::revoke_others(tenant, &permit).await.map(drop)
    }
}
