//! Making an account: a user's, with a mailed code, or the first operator's.

use askama::Template;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{admit, can_make_passkey, outside, proceed};
use crate::{
    auth::{
        Error, Refusal,
        assurance::may,
        instance::{identity::Email, site::Carried},
        operators::accounts,
        sessions::TokenKind,
        sign_in::{
            SignIn,
            sign_up::{self, Applicant},
        },
    },
    crypto::Secret,
    hosted::{Page, Shown, done::Done, link::Link, prompt, visit::Visit},
};

#[derive(Serialize, Deserialize)]
struct Waiting {
    token: String,
    email: Email,
    name: String,
    may_offer_passkey: bool,
}

impl Carried for Waiting {
    const PURPOSE: &'static str = "sign-up page";
    const LIFETIME: TimeDelta = TimeDelta::hours(2);
}

#[derive(Template)]
#[template(path = "hosted/templates/sign_up.html")]
struct Form<'a> {
    v: &'a Visit,
}

pub async fn page(visit: &mut Visit) -> Shown {
    visit.frame.leads_outside |= !visit.providers().is_empty();
    if visit.fields.is_posted {
        let outcome = start(visit).await;
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    } else if visit.may::<may::Read>() {
        return Ok(visit.past_sign_in().follow());
    }
    if !sign_up::is_open(visit.tenant.settings()) {
        // There, a phone number or a provider's button signs up too.
        let takes_phones = visit.tenant.settings().phone_login_enabled && visit.may_sign_up();
        if takes_phones || visit.providers().iter().any(|one| one.makes_users(&visit.tenant)) {
            return Ok(visit.link(Page::SignIn).follow());
        }
        return Err(Refusal::RegistrationOff.into());
    }
    if let Some(Waiting { email, name, .. }) = visit.handed() {
        visit.fields.add("email", email);
        visit.fields.add("name", name);
    }
    visit.show(&Form { v: visit })
}

async fn start(visit: &mut Visit) -> Shown {
    let email = Email::parse("email", visit.fields.get("email"))?;
    outside::refer(visit).await?;
    prompt::check_work(visit).await?;
    let applicant = Applicant {
        email: email.clone(),
        name: visit.fields.filled("name"),
        password: visit.new_password(),
    };
    let token = sign_up::start(&visit.tenant, applicant, visit.destination(Page::SignIn)?).await?;
    let token = token.expose().to_owned();
    let name = visit.fields.get("name").trim().to_owned();
    let waiting = Waiting { token, email, name, may_offer_passkey: can_make_passkey(visit) };
    Ok(visit.hand_on(Page::SignUpCode, &waiting)?.follow())
}

#[derive(Template)]
#[template(path = "hosted/templates/sign_up_code.html")]
struct CodeForm<'a> {
    v: &'a Visit,
    email: &'a str,
}

impl Visit {
    /// With the name and address filled in again.
    fn back_to_sign_up(&self) -> Link {
        self.link(Page::SignUp).with("flow", self.fields.get("flow"))
    }
}

pub async fn code(visit: &mut Visit) -> Shown {
    let start_again = visit.back_to_sign_up().done(Done::EXPIRED).follow();
    let Some(Waiting { token, email, may_offer_passkey, .. }) = visit.handed() else {
        return Ok(start_again);
    };
    let token = Secret::from(token);
    if !sign_up::is_waiting(&visit.tenant, &token).await? {
        return Ok(start_again);
    }

    if let Some(action) = visit.fields.action() {
        let outcome = match action {
            "resend" => resend(visit, &token).await,
            _ => finish(visit, &token, may_offer_passkey).await,
        };
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    visit.show(&CodeForm { v: visit, email: email.as_str() })
}

async fn resend(visit: &Visit, token: &Secret) -> Shown {
    prompt::check_work(visit).await?;
    sign_up::repeat(&visit.tenant, token, visit.destination(Page::SignIn)?).await?;
    Ok(visit.here().done(Done::RESENT).follow())
}

async fn finish(visit: &mut Visit, token: &Secret, may_offer_passkey: bool) -> Shown {
    let code = visit.fields.secret("code");
    let outcome = sign_up::finish(&visit.tenant, TokenKind::Cookie, token, &code).await?;
    proceed(visit, outcome, may_offer_passkey).await
}

#[derive(Template)]
#[template(path = "hosted/templates/setup.html")]
struct SetupForm<'a> {
    v: &'a Visit,
}

pub async fn first_operator(visit: &mut Visit) -> Shown {
    let token = visit.fields.secret("token");
    if !accounts::is_setup_open(&visit.tenant, &token).await? {
        return Err(Error::InvalidToken);
    }
    if visit.fields.is_posted {
        let outcome = set_up(visit, &token).await;
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    visit.show(&SetupForm { v: visit })
}

async fn set_up(visit: &mut Visit, token: &Secret) -> Shown {
    let (email, password) = (visit.fields.get("email"), visit.new_password());
    match accounts::finish_setup(&visit.tenant, token, email, password).await? {
        SignIn::SignedIn(access) => {
            admit(visit, &access).await?;
            Ok(visit.link(Page::Security).done(Done::WELCOME).follow())
        }
        other => proceed(visit, other, false).await,
    }
}
