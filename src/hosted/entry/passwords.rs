//! Forgotten passwords, and those that must be changed.

use askama::Template;
use chrono::TimeDelta;
use poem::http::StatusCode;
use serde::{Deserialize, Serialize};

use super::{links::Sent, proceed, sign_in::Known};
use crate::{
    auth::{
        Error, Refusal, User,
        instance::{identity::Email, site::Carried},
        sessions::TokenKind,
        sign_in::password_reset,
    },
    crypto::Secret,
    hosted::{Page, Shown, done::Done, frame::Message, prompt, visit::Visit},
};

impl Visit {
    /// Scripts that were written against the operators' forms call it `password`.
    pub fn new_password(&self) -> Secret {
        self.fields
            .all("new_password")
            .chain(self.fields.all("password"))
            .next()
            .unwrap_or("")
            .into()
    }

    /// Complains if the password was typed twice, and differently.
    fn is_password_confirmed(&mut self) -> bool {
        let chosen = self.new_password();
        let is_confirmed = self.fields.all("confirmation").all(|again| again == chosen.expose());
        if !is_confirmed {
            self.complain("problem-passwords-differ", "confirmation");
        }
        is_confirmed
    }
}

#[derive(Template)]
#[template(path = "hosted/templates/forgot.html")]
struct Forgot<'a> {
    v: &'a Visit,
}

pub async fn forgot(visit: &mut Visit) -> Shown {
    if !visit.tenant.settings().password_login_enabled {
        return Err(Refusal::PasswordLoginOff.into());
    }
    if visit.fields.is_posted {
        let outcome = send_link(visit).await;
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    visit.show(&Forgot { v: visit })
}

async fn send_link(visit: &mut Visit) -> Shown {
    let email = Email::parse("email", visit.fields.get("email"))?;
    prompt::check_work(visit).await?;
    password_reset::request(&visit.tenant, email.clone(), visit.destination(Page::Reset)?).await?;
    Ok(visit.hand_on(Page::Sent, &Sent::Reset(email))?.follow())
}

#[derive(Template)]
#[template(path = "hosted/templates/new_password.html")]
struct NewPassword<'a> {
    v: &'a Visit,
    account: &'a str,
}

pub async fn reset(visit: &mut Visit) -> Shown {
    let token = visit.fields.secret("token");
    let user = password_reset::peek(&visit.tenant, &token).await?.ok_or(Error::InvalidToken)?;
    visit.frame.voice = visit.tenant.voice(Some(&user));
    if visit.fields.is_posted && visit.is_password_confirmed() {
        let outcome = finish_reset(visit, &token, &user).await;
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    visit.show(&NewPassword { v: visit, account: user.account_name() })
}

async fn finish_reset(visit: &mut Visit, token: &Secret, user: &User) -> Shown {
    password_reset::complete(&visit.tenant, token, &visit.new_password()).await?;
    if visit.tenant.settings().hosted_pages_enabled {
        return sign_in_with_it(visit, user);
    }
    let paragraphs = vec![visit.t("reset-done")];
    let message = Message { v: visit, title: "reset-done-title", paragraphs, way_on: None };
    Ok(visit.tell(StatusCode::OK, &message))
}

/// Also in a browser where someone else is signed in.
fn sign_in_with_it(visit: &mut Visit, user: &User) -> Shown {
    let again = if visit.is_signed_in() { "1" } else { "" };
    let link = visit.hand_on(Page::SignIn, &Known(user.account_name().to_owned()))?;
    Ok(link.with("again", again).done(Done::PASSWORD_SET).follow())
}

#[derive(Serialize, Deserialize)]
pub(super) struct Forced {
    pub token: String,
    pub may_offer_passkey: bool,
}

impl Carried for Forced {
    const PURPOSE: &'static str = "new password page";
    const LIFETIME: TimeDelta = TimeDelta::hours(2);
}

pub async fn forced_change(visit: &mut Visit) -> Shown {
    let Forced { token, may_offer_passkey } = visit.handed().ok_or(Error::InvalidChallenge)?;
    let token = Secret::from(token);
    let user = password_reset::peek(&visit.tenant, &token).await?.ok_or(Error::InvalidChallenge)?;
    if visit.fields.is_posted && visit.is_password_confirmed() {
        let outcome = finish_change(visit, &token, &user, may_offer_passkey).await;
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    visit.show(&NewPassword { v: visit, account: user.account_name() })
}

async fn finish_change(
    visit: &mut Visit,
    token: &Secret,
    user: &User,
    may_offer_passkey: bool,
) -> Shown {
    let password = visit.new_password();
    let resumed =
        password_reset::complete_and_resume(&visit.tenant, TokenKind::Cookie, token, &password);
    match resumed.await? {
        Some(outcome) => proceed(visit, outcome, may_offer_passkey).await,
        None => sign_in_with_it(visit, user),
    }
}
