//! Waiting for a mailed link, and the pages that links open.

use askama::Template;
use chrono::TimeDelta;
use poem::http::StatusCode;
use serde::{Deserialize, Serialize};

use super::proceed;
use crate::{
    auth::{
        Error,
        accounts::address::{self, Question},
        instance::{identity::Email, site::Carried},
        sessions::TokenKind,
        sign_in::magic_link::{self, Reader},
    },
    crypto::Secret,
    hosted::{Errand, Page, Shown, frame::Message, visit::Visit},
};

#[derive(Serialize, Deserialize)]
pub enum Sent {
    Link(Email),
    Reset(Email),
    /// To a user who cannot sign in before their address is confirmed.
    Reminder,
    Confirmation(String),
}

impl Carried for Sent {
    const PURPOSE: &'static str = "sent page";
    const LIFETIME: TimeDelta = TimeDelta::hours(24);
}

pub async fn sent(visit: &mut Visit) -> Shown {
    let lead = match visit.handed() {
        // Most clients take an answer only in the browser that they sent here.
        Some(Sent::Link(to)) if matches!(visit.heading.errand(), Some(Errand::Client(_))) => {
            visit.voice.say_text("sent-link-here", to.as_str())
        }
        Some(Sent::Link(to)) => visit.voice.say_text("sent-link", to.as_str()),
        Some(Sent::Reset(to)) => visit.voice.say_text("sent-reset", to.as_str()),
        Some(Sent::Reminder) => visit.t("sent-verification"),
        Some(Sent::Confirmation(to)) => visit.voice.say_text("sent-confirmation", &to),
        None => return Ok(visit.link(Page::SignIn).follow()),
    };
    let paragraphs = vec![lead, visit.t("sent-hint")];
    visit.show(&Message { v: visit, title: "sent-title", paragraphs, way_on: visit.way_on() })
}

#[derive(Template)]
#[template(path = "hosted/templates/magic_link.html")]
struct MagicLink<'a> {
    v: &'a Visit,
    reader: Reader,
}

/// It names the account, since anyone can be sent a link to someone else's.
pub async fn magic_link(visit: &mut Visit) -> Shown {
    let token = visit.fields.secret("token");
    let reader = magic_link::peek(&visit.tenant, &token).await?.ok_or(Error::InvalidToken)?;
    if !visit.fields.is_posted {
        return visit.show(&MagicLink { v: visit, reader });
    }
    let followed = magic_link::follow(&visit.tenant, TokenKind::Cookie, &token).await?;
    proceed(visit, followed.sign_in, false).await
}

#[derive(Template)]
#[template(path = "hosted/templates/paste.html")]
struct Paste<'a> {
    v: &'a Visit,
}

/// For a link that the application asked for. Only it can hold that session, so the token is
/// handed over by eye.
pub async fn token_to_paste(visit: &mut Visit) -> Shown {
    let token = visit.fields.secret("token");
    magic_link::peek(&visit.tenant, &token).await?.ok_or(Error::InvalidToken)?;
    visit.show(&Paste { v: visit })
}

#[derive(Template)]
#[template(path = "hosted/templates/verify.html")]
struct Verify<'a> {
    v: &'a Visit,
    email: &'a str,
    question: Option<Question>,
}

pub async fn verify_address(visit: &mut Visit) -> Shown {
    let token = visit.fields.secret("token");
    let link = address::peek(&visit.tenant, &token).await?.ok_or(Error::InvalidToken)?;
    if visit.fields.is_posted {
        let (field, if_wrong) = match link.question {
            Some(Question::AccountName | Question::PhoneNumber) => ("account", "problem-account"),
            Some(Question::Password) | None => ("password", "problem-password"),
        };
        let outcome = confirm(visit, &token, field).await;
        if let Some(response) = visit.settle_as(outcome, if_wrong, field) {
            return Ok(response);
        }
    }
    visit.show(&Verify { v: visit, email: &link.email, question: link.question })
}

async fn confirm(visit: &Visit, token: &Secret, field: &str) -> Shown {
    let answer = visit.fields.all(field).next().map(Secret::from);
    address::confirm(&visit.tenant, token, answer.as_ref(), visit.user().ok()).await?;
    let way_on = visit.way_on();
    let paragraphs = Vec::from_iter(way_on.is_none().then(|| visit.t("verify-done")));
    let message = Message { v: visit, title: "verify-done-title", paragraphs, way_on };
    Ok(visit.tell(StatusCode::OK, &message))
}
