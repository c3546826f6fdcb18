//! A user's phone number, and codes by SMS as a second factor.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::factors::{HANDOUT, enrollee, finish};
use crate::{
    auth::{
        User,
        accounts::phone,
        assurance::may,
        factors::{self, sms_code},
        instance::{phone::PhoneNumber, site::Carried},
        sign_in::code::Contact,
    },
    hosted::{
        Page, Shown,
        code_forms::{CodeForm, PhoneForm},
        done::Done,
        link::Link,
        prompt,
        visit::Visit,
    },
    method::Factor,
};

#[derive(Serialize, Deserialize)]
struct SentTo(PhoneNumber);

impl Carried for SentTo {
    const PURPOSE: &'static str = "phone page";
    const LIFETIME: TimeDelta = TimeDelta::hours(1);
}

/// To the number that was typed, or again to the one before.
async fn send(visit: &mut Visit) -> Shown {
    let (number, done) = match visit.handed() {
        Some(SentTo(number)) => (number, Some(Done::RESENT)),
        None => (visit.tenant.settings().phone_number(visit.fields.get("phone_number"))?, None),
    };
    prompt::check_work(visit).await?;
    if visit.page == Page::SmsCodes {
        sms_code::start(&visit.tenant, enrollee(visit, HANDOUT)?, Some(number.as_str())).await?;
    } else {
        phone::request_change(&visit.tenant, &visit.permit()?, number.clone()).await?;
    }
    let link = visit.hand_on(visit.page, &SentTo(number))?;
    Ok(done.into_iter().fold(link, Link::done).follow())
}

fn show(visit: &mut Visit, user: &User, title: &str, back: Link) -> Shown {
    if let Some(SentTo(number)) = visit.handed() {
        let contact = &Contact::Phone(number);
        return visit.show(&CodeForm { v: visit, contact, back: visit.link(visit.page) });
    }
    visit.fields.add("phone_number", user.phone_number.clone().unwrap_or_default());
    let is_for_factor = visit.page == Page::SmsCodes;
    visit.show(&PhoneForm {
        v: visit,
        title,
        is_fixed: is_for_factor && user.signs_in_by_phone(),
        can_remove: !is_for_factor && user.phone_number.is_some(),
        back: (back, "button-cancel"),
    })
}

pub async fn change(visit: &mut Visit) -> Shown {
    let user = visit.permit::<may::ChangeAddress>()?.into_user();
    if user.has(Factor::Sms) {
        visit.permit::<may::AddFactor>()?;
    }
    if let Some(action) = visit.fields.action() {
        let outcome = match action {
            "send" => send(visit).await,
            "remove" => remove(visit).await,
            _ => confirm_number(visit).await,
        };
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    show(visit, &user, "field-phone", visit.link(Page::Profile))
}

async fn confirm_number(visit: &Visit) -> Shown {
    phone::confirm(&visit.tenant, &visit.permit()?, &visit.fields.secret("code")).await?;
    Ok(visit.link(Page::Profile).done(Done::SAVED).follow())
}

async fn remove(visit: &Visit) -> Shown {
    phone::remove(&visit.tenant, &visit.permit()?).await?;
    Ok(visit.link(Page::Profile).done(Done::REMOVED).follow())
}

pub async fn add_factor(visit: &mut Visit) -> Shown {
    let user = visit.permit::<may::AddFactor>()?.into_user();
    if user.has(Factor::Sms) {
        return Ok(visit.back_from_enrolling().follow());
    }
    factors::ensure_offered(&visit.tenant, &user, Factor::Sms)?;
    if let Some(action) = visit.fields.action() {
        let outcome = match action {
            "start" => Ok(visit.here().follow()),
            "send" => send(visit).await,
            _ => confirm_factor(visit).await,
        };
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    show(visit, &user, "sms-name", visit.back_from_enrolling())
}

async fn confirm_factor(visit: &mut Visit) -> Shown {
    let code = visit.fields.secret("code");
    let enrolled = sms_code::confirm(&visit.tenant, enrollee(visit, HANDOUT)?, &code).await?;
    finish(visit, enrolled).await
}
