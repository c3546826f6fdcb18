//! Signing in, or up, with a code by mail or SMS.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::proceed;
use crate::{
    auth::{
        Error, Refusal,
        instance::site::Carried,
        sessions::TokenKind,
        sign_in::code::{self, Claim, Contact, Stranger},
    },
    hosted::{
        Page, Shown,
        code_forms::{CodeForm, PhoneForm},
        done::Done,
        link::Link,
        prompt,
        visit::Visit,
    },
};

#[derive(Serialize, Deserialize)]
struct Waiting(Contact);

impl Carried for Waiting {
    const PURPOSE: &'static str = "sign-in code page";
    const LIFETIME: TimeDelta = TimeDelta::hours(1);
}

pub(super) async fn send(visit: &mut Visit, contact: Contact) -> crate::auth::Result<Link> {
    prompt::check_work(visit).await?;
    code::send(&visit.tenant, &contact, Stranger::Welcome).await?;
    let link = visit.hand_on(Page::SignInCode, &Waiting(contact))?;
    Ok(link.with("again", visit.fields.get("again")))
}

fn back_to(visit: &Visit, page: Page) -> Link {
    visit.link(page).with("again", visit.fields.get("again"))
}

pub async fn phone(visit: &mut Visit) -> Shown {
    if !visit.tenant.settings().phone_login_enabled {
        return Err(Refusal::PhoneLoginOff.into());
    }
    if visit.fields.is_posted {
        let outcome = send_to_phone(visit).await;
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    let back = (back_to(visit, Page::SignIn), "link-back-to-sign-in");
    visit.show(&PhoneForm {
        v: visit,
        title: "signin-title",
        is_fixed: false,
        can_remove: false,
        back,
    })
}

async fn send_to_phone(visit: &mut Visit) -> Shown {
    let number = visit.tenant.settings().phone_number(visit.fields.get("phone_number"))?;
    Ok(send(visit, Contact::Phone(number)).await?.follow())
}

pub async fn page(visit: &mut Visit) -> Shown {
    let Waiting(contact) = visit.handed().ok_or(Error::InvalidChallenge)?;
    if let Some(action) = visit.fields.action() {
        let outcome = match action {
            "send" => {
                send(visit, contact.clone()).await.map(|link| link.done(Done::RESENT).follow())
            }
            _ => finish(visit, &contact).await,
        };
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    let first_page = match contact {
        Contact::Email(_) => Page::SignIn,
        Contact::Phone(_) => Page::Phone,
    };
    visit.show(&CodeForm { v: visit, contact: &contact, back: back_to(visit, first_page) })
}

async fn finish(visit: &mut Visit, contact: &Contact) -> Shown {
    let claim = Claim {
        contact,
        code: &visit.fields.secret("code"),
        stranger: Stranger::Welcome,
        name: None,
        device_token: visit.device_token(),
    };
    let arrived = code::verify(&visit.tenant, TokenKind::Cookie, claim).await?;
    proceed(visit, arrived.sign_in, false).await
}
