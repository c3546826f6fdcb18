//! Adding a factor: by choice, on offer, or because the application requires one.

use std::borrow::Cow;

use askama::Template;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::backup_codes::{self, STYLE};
use crate::{
    auth::{
        self, Error,
        assurance::may,
        factors::{
            self, Enrolled, Enrollee, Handout, email_code,
            passkey::{self, NewPasskey, Slot},
            totp::{self, Started},
        },
        instance::site::Carried,
        sessions::{Permit, TokenKind},
    },
    crypto::Secret,
    hosted::{Page, Shown, done::Done, link::Link, prompt, visit::Visit},
    method::{Answer, Factor},
};

pub(super) const HANDOUT: Handout = Handout { tokens: TokenKind::Cookie, codes: Some(STYLE) };

pub(super) fn enrollee(visit: &Visit, handout: Handout) -> auth::Result<Enrollee> {
    Enrollee::own(&visit.tenant, visit.caller()?, handout)
}

impl Visit {
    /// Where an enrollment came from.
    pub(super) fn back_from_enrolling(&self) -> Link {
        self.link(if self.is_made_to_enroll() { Page::Enroll } else { Page::Security })
    }

    fn is_enrolling_on_the_way(&self) -> bool {
        self.heading.has_errand() || self.is_headed_for_organizations()
    }

    /// By the application, a client or an organization.
    fn is_made_to_enroll(&self) -> bool {
        let lacks_factor = self.user().is_ok_and(|user| !user.has_factor());
        !self.may::<may::Read>() || (self.is_enrolling_on_the_way() && lacks_factor)
    }
}

/// One that was part of a sign-in goes on with it.
pub(super) async fn finish(visit: &mut Visit, enrolled: Enrolled) -> Shown {
    if let Some(access) = &enrolled.access {
        visit.keep(access).await?;
    }
    let is_part_of_sign_in = enrolled.is_upgraded || visit.is_enrolling_on_the_way();
    let after = match is_part_of_sign_in || visit.page == Page::PasskeyOffer {
        true => visit.onward(Some(Done::ADDED).filter(|_| !visit.is_operator())),
        false => visit.link(Page::Security).done(Done::ADDED),
    };
    match enrolled.backup_codes {
        Some(codes) => backup_codes::hand_over(visit, &codes, &after),
        None => Ok(after.follow()),
    }
}

#[derive(Template)]
#[template(path = "hosted/templates/enroll.html")]
struct Choice<'a> {
    v: &'a Visit,
    choices: Vec<(Answer, Link)>,
}

pub async fn choose(visit: &mut Visit) -> Shown {
    if !visit.is_made_to_enroll() {
        return Ok(visit.onward(None).follow());
    }
    let permit = visit.permit::<may::AddFactor>()?;
    let is_of_use = |factor: Factor| {
        factors::can_add(&visit.tenant, permit.user(), factor)
            && permit.session().methods.are_completed_by(factor.method())
    };
    let pages = [
        (Factor::Totp, Page::Totp),
        (Factor::Passkey, Page::AddPasskey),
        (Factor::Email, Page::MailedCodes),
        (Factor::Sms, Page::SmsCodes),
    ];
    let open = pages.into_iter().filter(|(factor, _)| is_of_use(*factor));
    let choices: Vec<_> =
        open.map(|(factor, page)| (Answer::Factor(factor), visit.link(page))).collect();
    if choices.is_empty() {
        visit.complain("problem-no-choice", "");
    }
    visit.show(&Choice { v: visit, choices })
}

#[derive(Serialize, Deserialize)]
struct ShownSecret(String);

impl Carried for ShownSecret {
    const PURPOSE: &'static str = "authenticator page";
    const LIFETIME: TimeDelta = TimeDelta::hours(2);
}

#[derive(Template)]
#[template(path = "hosted/templates/totp.html")]
struct TotpForm<'a> {
    v: &'a Visit,
    /// With its QR code.
    started: Option<(Started, Secret)>,
    is_replacement: bool,
}

fn in_fours(key: &str) -> impl Iterator<Item = Cow<'_, str>> {
    key.as_bytes().chunks(4).map(String::from_utf8_lossy)
}

pub async fn add_totp(visit: &mut Visit) -> Shown {
    let permit = visit.permit::<may::AddFactor>()?;
    let started = match visit.handed() {
        Some(ShownSecret(secret)) => totp::resume(&visit.tenant, &permit, secret.into()).await?,
        None => None,
    };
    let outcome = match (visit.fields.action(), &started) {
        (Some("start"), _) => Some(start_totp(visit).await),
        (Some(_), Some(started)) => Some(confirm_totp(visit, &started.secret).await),
        (None, Some(_)) => None,
        (_, None) if visit.fields.filled("flow").is_none() => None,
        (_, None) if permit.user().has(Factor::Totp) && !visit.fields.is_posted => {
            return Ok(visit.back_from_enrolling().follow());
        }
        (_, None) => {
            visit.complain("problem-totp-replaced", "");
            None
        }
    };
    if let Some(Err(Error::InvalidCode)) = outcome {
        visit.complain("problem-totp-code", "code");
    } else if let Some(response) = outcome.and_then(|outcome| visit.settle(outcome)) {
        return Ok(response);
    }
    show_totp(visit, &permit, started)
}

fn show_totp(visit: &Visit, permit: &Permit<may::AddFactor>, started: Option<Started>) -> Shown {
    let picture = started.as_ref().map(Started::qr_code).transpose()?;
    let is_replacement = permit.user().has(Factor::Totp);
    visit.show(&TotpForm { v: visit, started: started.zip(picture), is_replacement })
}

/// Backup codes come once the app is confirmed.
async fn start_totp(visit: &mut Visit) -> Shown {
    let enrollee = enrollee(visit, Handout { codes: None, ..HANDOUT })?;
    let started = totp::start_or_replace(&visit.tenant, enrollee).await?;
    Ok(visit.hand_on(Page::Totp, &ShownSecret(started.secret.expose().to_owned()))?.follow())
}

async fn confirm_totp(visit: &mut Visit, shown: &Secret) -> Shown {
    let code = visit.fields.secret("code");
    let enrolled =
        totp::confirm(&visit.tenant, enrollee(visit, HANDOUT)?, &code, Some(shown)).await?;
    finish(visit, enrolled).await
}

#[derive(Template)]
#[template(path = "hosted/templates/mailed_codes.html")]
struct MailedCodesForm<'a> {
    v: &'a Visit,
}

pub async fn add_mailed_codes(visit: &mut Visit) -> Shown {
    if visit.permit::<may::AddFactor>()?.user().has(Factor::Email) {
        return Ok(visit.back_from_enrolling().follow());
    }
    if let Some(action) = visit.fields.action() {
        let outcome = match action {
            "start" => mail_code(visit).await,
            _ => confirm_mailed_code(visit).await,
        };
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    visit.show(&MailedCodesForm { v: visit })
}

async fn mail_code(visit: &Visit) -> Shown {
    email_code::start(&visit.tenant, enrollee(visit, HANDOUT)?).await?;
    Ok(match visit.fields.has("sent", "1") {
        true => visit.here().done(Done::RESENT).follow(),
        false => visit.here().with("sent", "1").follow(),
    })
}

async fn confirm_mailed_code(visit: &mut Visit) -> Shown {
    let code = visit.fields.secret("code");
    let enrolled = email_code::confirm(&visit.tenant, enrollee(visit, HANDOUT)?, &code).await?;
    finish(visit, enrolled).await
}

#[derive(Template)]
#[template(path = "hosted/templates/passkey.html")]
struct PasskeyForm<'a> {
    v: &'a Visit,
    is_offer: bool,
}

pub async fn add_passkey(visit: &mut Visit) -> Shown {
    let is_offer = visit.page == Page::PasskeyOffer;
    // An offer is not worth a step-up, and is over once it is taken.
    if is_offer && (!visit.may::<may::AddFactor>() || visit.user()?.has(Factor::Passkey)) {
        return Ok(visit.onward(None).follow());
    }
    let own = enrollee(visit, HANDOUT)?;
    if prompt::wants_ceremony(visit) {
        let started = passkey::registration_options(&visit.tenant, own, Slot::Fresh).await;
        return Ok(prompt::ceremony(visit, started));
    }
    if visit.fields.is_posted && visit.fields.action() != Some("start") {
        let outcome = register_passkey(visit, own).await;
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    } else if visit.fields.is_posted {
        return Ok(visit.here().follow());
    }
    visit.show(&PasskeyForm { v: visit, is_offer })
}

async fn register_passkey(visit: &mut Visit, own: Enrollee) -> Shown {
    let device = visit.client_name(visit.tenant.client.user_agent.as_deref());
    let name = visit.fields.filled("name").or(device).unwrap_or_else(|| visit.t("passkey-name"));
    let new = NewPasskey {
        challenge_id: visit.fields.id("ceremony"),
        response: prompt::credential(visit)?,
        name: &name,
        is_conditional: false,
    };
    let (_, enrolled) = passkey::register(&visit.tenant, own, new).await?;
    finish(visit, enrolled).await
}
