//! The first step of signing in, and signing out.

use askama::Template;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{can_make_passkey, code, links::Sent, outside, proceed};
use crate::{
    auth::{
        Error, Tenant,
        assurance::may,
        factors::passkey,
        instance::{
            brand::Color,
            identity::{Email, Login},
            site::Carried,
        },
        memberships::policy,
        sessions::{TokenKind, ending},
        sign_in::{code::Contact, magic_link, passkeys, passwords, sign_up},
    },
    hosted::{Errand, Page, Shown, done::Done, prompt, site::Place, visit::Visit},
    http,
};

/// An account's name, to save typing it.
#[derive(Serialize, Deserialize)]
pub(super) struct Known(pub String);

impl Carried for Known {
    const PURPOSE: &'static str = "sign-in page";
    const LIFETIME: TimeDelta = TimeDelta::hours(1);
}

#[derive(Template)]
#[template(path = "hosted/templates/sign_in.html")]
struct Form<'a> {
    v: &'a Visit,
    has_passwords: bool,
    has_links: bool,
    has_codes: bool,
    has_phones: bool,
    has_passkeys: bool,
    has_sign_up: bool,
    has_providers: bool,
    /// Some organization has a connection.
    has_referrals: bool,
}

impl Form<'_> {
    fn has_mail(&self) -> bool {
        self.has_links || self.has_codes
    }

    fn asks_for_address(&self) -> bool {
        self.has_passwords || self.has_mail() || self.has_referrals
    }

    /// Whether the form has one way on, so that an "or" must come before any other.
    fn has_one_way(&self) -> bool {
        self.has_passwords != self.has_mail()
    }

    fn identifier_purpose(&self) -> &'static str {
        if self.has_passkeys { "username webauthn" } else { "username" }
    }
}

fn show(visit: &Visit, has_referrals: bool) -> Shown {
    let settings = visit.tenant.settings();
    visit.show(&Form {
        v: visit,
        has_passwords: settings.password_login_enabled,
        has_links: settings.magic_link_enabled,
        has_codes: settings.email_otp_enabled,
        has_phones: settings.phone_login_enabled,
        has_passkeys: passkey::is_on_offer(&visit.tenant) && settings.has_passkeys_on_pages(),
        has_sign_up: sign_up::is_open(settings),
        has_referrals,
        has_providers: !visit.providers().is_empty(),
    })
}

/// The page as it would look in `color`, for a frame in the dashboard. Nothing on it works.
pub fn preview(tenant: Tenant, color: Color, is_dark: bool) -> Shown {
    let mut visit = Visit::blank(tenant, Place::Shared, Page::SignIn);
    visit.frame.color = color;
    visit.frame.preview_scheme = Some(if is_dark { "dark" } else { "light" });
    show(&visit, false)
}

pub async fn home(visit: &mut Visit) -> Shown {
    Ok(visit.link(Page::Profile).follow())
}

pub async fn page(visit: &mut Visit) -> Shown {
    let has_referrals = policy::has_referrals(&visit.tenant).await?;
    visit.frame.leads_outside |= has_referrals || !visit.providers().is_empty();
    if let Some(Known(name)) = visit.handed() {
        visit.fields.add("email", name);
    } else if let Some(Errand::Client(request)) = visit.heading.errand() {
        let signed_in = visit
            .permit::<may::Identify>()
            .ok()
            .filter(|_| request.demands.is_only_for_freshness());
        let account = signed_in.map(|permit| permit.user().account_name().to_owned());
        visit.fields.add("email", request.login_hint.clone().or(account).unwrap_or_default());
    }
    let outcome = match visit.fields.action() {
        None if visit.may::<may::Read>() && !visit.fields.has("again", "1") => {
            return Ok(visit.past_sign_in().follow());
        }
        None => return show(visit, has_referrals),
        Some("passkey_options") => {
            return Ok(prompt::ceremony(visit, passkey::passwordless_options(&visit.tenant).await));
        }
        Some("passkey") => with_passkey(visit).await,
        Some("connection") => outside::depart(visit).await,
        Some("sso") => outside::depart_by_address(visit).await,
        Some("link") => send_link(visit).await,
        Some("code") => send_code(visit).await,
        Some(_) => with_password(visit).await,
    };
    visit.settle(outcome).map_or_else(|| show(visit, has_referrals), Ok)
}

async fn with_password(visit: &mut Visit) -> Shown {
    let outcome = passwords::log_in(
        &visit.tenant,
        TokenKind::Cookie,
        &Login::either_in_public(visit.fields.get("email")),
        &visit.fields.secret("password"),
        visit.device_token(),
    )
    .await;
    // Most of those people have no password here, and have typed their company's.
    if matches!(outcome, Err(Error::InvalidCredentials)) {
        outside::refer(visit).await?;
    }
    proceed(visit, outcome?, can_make_passkey(visit)).await
}

async fn with_passkey(visit: &mut Visit) -> Shown {
    let ceremony = visit.fields.id("ceremony");
    let credential = prompt::credential(visit)?;
    let outcome = passkeys::verify_alone(&visit.tenant, TokenKind::Cookie, ceremony, credential);
    let outcome = outcome.await?;
    proceed(visit, outcome, false).await
}

async fn send_link(visit: &mut Visit) -> Shown {
    let email = Email::parse("email", visit.fields.get("email"))?;
    prompt::check_work(visit).await?;
    magic_link::send_to(&visit.tenant, email.clone(), visit.destination(Page::MagicLink)?).await?;
    Ok(visit.hand_on(Page::Sent, &Sent::Link(email))?.follow())
}

async fn send_code(visit: &mut Visit) -> Shown {
    let email = Email::parse("email", visit.fields.get("email"))?;
    Ok(code::send(visit, Contact::Email(email)).await?.follow())
}

/// Where an OAuth client wants the browser once it is signed out.
#[derive(Serialize, Deserialize)]
pub struct Afterwards(pub String);

impl Carried for Afterwards {
    const PURPOSE: &'static str = "sign-out page";
    const LIFETIME: TimeDelta = TimeDelta::hours(1);
}

#[derive(Template)]
#[template(path = "hosted/templates/sign_out.html")]
struct SignOut<'a> {
    v: &'a Visit,
    account: &'a str,
}

pub async fn sign_out(visit: &mut Visit) -> Shown {
    let client = visit.handed().map(|Afterwards(uri)| uri);
    visit.frame.leads_outside |= client.is_some();
    if let Ok(permit) = visit.permit::<may::Identify>() {
        if !visit.fields.is_posted {
            return visit.show(&SignOut { v: visit, account: permit.user().account_name() });
        }
        visit.check_form_token()?;
        ending::log_out(&visit.tenant, &permit).await?;
        visit.forget_session();
    }
    Ok(match client.or(visit.way_out()).filter(|_| !visit.is_operator()) {
        Some(application) => http::redirect(&application),
        None => visit.link(Page::SignIn).with("then", "").done(Done::SIGNED_OUT).follow(),
    })
}
