//! Going to an outside provider, and coming back from it.

use askama::Template;
use chrono::TimeDelta;
use poem::http::StatusCode;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::proceed;
use crate::{
    auth::{
        self, Error,
        accounts::linking,
        assurance::may,
        connections::{
            Connection,
            departure::{self, Answer, Binding, Returned},
        },
        instance::{identity::Email, site::Carried},
        memberships::policy,
        sessions::TokenKind,
        sign_in::outside,
    },
    crypto::Secret,
    delivery::tidy,
    hosted::{Page, Shown, done::Done, link::Heading, problem::Problem, visit::Visit},
    http::{self, Fields},
};

/// What is not found for an address whose domain has no connection.
pub const NO_REFERRAL: &str = "connection for this address";
/// The fields of a provider's answer that we read.
const ANSWER: [&str; 6] = ["state", "code", "iss", "user", "error", "error_description"];

impl Visit {
    pub fn providers(&self) -> Vec<&Connection> {
        self.tenant.application.offered_providers().collect()
    }
}

pub async fn depart(visit: &mut Visit) -> Shown {
    let connection = visit.tenant.connection(visit.fields.get("connection")).await?;
    depart_to(visit, &connection).await
}

/// To the connection of the organization that has the typed address's domain.
pub async fn depart_by_address(visit: &mut Visit) -> Shown {
    let email = Email::parse("email", visit.fields.get("email"))?;
    let referral = policy::referral(&visit.tenant, &email).await?;
    depart_to(visit, &referral.ok_or(Error::NotFound(NO_REFERRAL))?.connection).await
}

/// Refuses an address whose organization has made its connection mandatory.
pub async fn refer(visit: &Visit) -> auth::Result<()> {
    let Ok(email) = Email::parse("email", visit.fields.get("email")) else { return Ok(()) };
    match policy::referral(&visit.tenant, &email).await?.filter(|found| found.is_mandatory) {
        Some(found) => Err(Error::ConnectionRequired { connection: found.connection.name }),
        None => Ok(()),
    }
}

#[derive(Template)]
#[template(path = "hosted/templates/single_sign_on.html")]
struct SingleSignOn<'a> {
    v: &'a Visit,
    name: &'a str,
}

pub async fn single_sign_on(visit: &mut Visit) -> Shown {
    let connection = visit.tenant.connection(&visit.id).await?;
    visit.frame.leads_outside = true;
    if visit.fields.is_posted {
        let outcome = depart_to(visit, &connection).await;
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    visit.show(&SingleSignOn { v: visit, name: &connection.settings.display_name })
}

async fn depart_to(visit: &mut Visit, connection: &Connection) -> Shown {
    let cookie = visit.mark_browser();
    let ask_again = visit.fields.has("again", "1") || visit.heading.demands_fresh_sign_in();
    let started = departure::for_browser(&visit.tenant, connection, &cookie, ask_again).await?;
    Ok(http::redirect(&started.authorization_url))
}

/// An answer that came by POST, on its way to the GET that has our cookies.
#[derive(Serialize, Deserialize)]
struct Posted(Vec<(String, String)>);

impl Carried for Posted {
    const PURPOSE: &'static str = "callback page";
    const LIFETIME: TimeDelta = TimeDelta::minutes(5);
}

pub async fn callback(visit: &mut Visit) -> Shown {
    let anyone = Secret::from("");
    if visit.fields.is_posted {
        let read = visit.fields.iter().filter(|(name, _)| ANSWER.contains(&name.as_str()));
        let sealed =
            visit.tenant.carry(&anyone, &Posted(read.take(ANSWER.len()).cloned().collect()))?;
        return Ok(visit.link(Page::Callback).of(&visit.id).with("flow", &sealed).follow());
    }
    if let Some(Posted(fields)) = visit.tenant.carried(&anyone, visit.fields.get("flow")) {
        visit.fields = Fields::from_iter(fields);
    }

    let tenant = visit.tenant.clone();
    let mut bindings = vec![Binding::Test];
    if tenant.settings().hosted_pages_enabled {
        bindings.extend(visit.browser().map(|cookie| Binding::to_browser(&tenant, cookie)));
        bindings.extend(visit.permit::<may::Identify>().ok().as_ref().map(Binding::to_session));
    }
    let state = visit.fields.secret("state");
    let returned = match departure::come_back(&tenant, &state, Some(&visit.id), &bindings).await {
        Err(Error::InvalidState) => return stale(visit),
        returned => returned?,
    };
    let heading = Fields::from_iter(returned.heading().iter().cloned());
    visit.head_for(Heading::of(&tenant, &heading).unwrap_or_default());

    let outcome = match visit.fields.filled("error") {
        Some(error) => return declined(visit, &returned, &error),
        None => finish(visit, &returned).await,
    };
    outcome.or_else(|error| match visit.detour(&error) {
        Some(detour) => Ok(detour),
        None => fail(visit, &returned, &error),
    })
}

/// As after Back or a reload; or in a browser that did not start it.
fn stale(visit: &Visit) -> Shown {
    if !visit.tenant.settings().hosted_pages_enabled {
        return Err(Error::InvalidToken);
    }
    Ok(match visit.is_signed_in() {
        true => visit.onward(None).follow(),
        false => visit.link(Page::SignIn).done(Done::EXPIRED).follow(),
    })
}

async fn finish(visit: &mut Visit, returned: &Returned) -> Shown {
    let (tenant, fields) = (&visit.tenant, &visit.fields);
    let answer = Answer {
        code: &fields.secret("code"),
        issuer: fields.all("iss").next(),
        unsigned_user: fields.all("user").next(),
    };
    match returned.binding() {
        Binding::Browser(_) => {
            let vouched = returned.redeem(tenant, answer).await?;
            let device_token = visit.device_token();
            let arrived =
                outside::arrive(tenant, TokenKind::Cookie, &vouched, device_token).await?;
            proceed(visit, arrived.sign_in, false).await
        }
        Binding::Session(_) => {
            linking::after_return(tenant, &visit.permit()?, returned, answer).await?;
            Ok(visit.after_linking().follow())
        }
        Binding::Test => {
            let vouched = returned.redeem(tenant, answer).await?;
            let person = vouched.person();
            let taken = json!({
                "subject": person.subject,
                "email": person.email,
                "email_verified": person.email_verified,
                "name": person.name,
            });
            visit.show(&Tested {
                v: visit,
                name: &returned.connection.settings.display_name,
                has_unverified_address: person.email.is_some() && !person.email_verified,
                taken: format!("{taken:#}"),
                claims: format!("{:#}", json!(vouched.claims())),
            })
        }
        Binding::Backend => Err(Error::InvalidState),
    }
}

#[derive(Template)]
#[template(path = "hosted/templates/connection_tested.html")]
struct Tested<'a> {
    v: &'a Visit,
    name: &'a str,
    has_unverified_address: bool,
    taken: String,
    claims: String,
}

/// The page that the visit to the provider began at.
fn way_back(visit: &Visit, returned: &Returned) -> Option<(String, String)> {
    let (words, link) = match returned.binding() {
        Binding::Test | Binding::Backend => return None,
        Binding::Session(_) => ("button-continue", visit.link(Page::Security)),
        Binding::Browser(_) => {
            let again = if visit.is_signed_in() { "1" } else { "" };
            ("link-back-to-sign-in", visit.link(Page::SignIn).with("again", again))
        }
    };
    Some((visit.t(words), link.to_string()))
}

fn declined(visit: &Visit, returned: &Returned, error: &str) -> Shown {
    let is_cancelled = matches!(error, "access_denied" | "user_cancelled_authorize");
    let description = visit.fields.filled("error_description");
    let cause = description.map_or_else(|| error.to_owned(), |words| format!("{error}: {words}"));
    let name = &returned.connection.settings.display_name;
    let key = if is_cancelled { "problem-outside-declined" } else { "problem-outside-refused" };
    let mut response = visit.show(&Failed {
        v: visit,
        lead: visit.voice.say_text(key, name),
        detail: Some(tidy(&cause)),
        way_on: way_back(visit, returned),
    })?;
    response.set_status(StatusCode::BAD_REQUEST);
    Ok(response)
}

#[derive(Template)]
#[template(path = "hosted/templates/connection_failed.html")]
struct Failed<'a> {
    v: &'a Visit,
    lead: String,
    /// For whoever set the connection up, and so not translated.
    detail: Option<String>,
    way_on: Option<(String, String)>,
}

fn fail(visit: &Visit, returned: &Returned, error: &Error) -> Shown {
    let problem = Problem::of(visit, error);
    let is_about_answer = matches!(
        error,
        Error::ConnectionFailed { .. }
            | Error::InvalidIdToken(_)
            | Error::CodeRefused
            | Error::Invalid { .. }
    );
    let name = &returned.connection.settings.display_name;
    let mut response = visit.show(&Failed {
        v: visit,
        lead: match is_about_answer {
            true => visit.voice.say_text("problem-outside-refused", name),
            false => problem.text,
        },
        detail: is_about_answer.then(|| error.to_string()),
        way_on: way_back(visit, returned),
    })?;
    response.set_status(problem.status);
    Ok(response)
}
