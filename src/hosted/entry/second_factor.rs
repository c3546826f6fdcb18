//! The step of a sign-in that asks for a second factor.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::proceed;
use crate::{
    auth::{
        self, Error,
        instance::site::Carried,
        sign_in::{Challenge, challenge},
    },
    crypto::Secret,
    hosted::{
        Page, Shown,
        link::Link,
        prompt::{self, Prompt},
        visit::Visit,
    },
    method::Answer,
};

#[derive(Serialize, Deserialize)]
struct Waiting {
    token: String,
    may_offer_passkey: bool,
    has_spent_phone: bool,
}

impl Carried for Waiting {
    const PURPOSE: &'static str = "second factor page";
    const LIFETIME: TimeDelta = TimeDelta::minutes(10);
}

/// A code by mail or SMS that comes first is sent at once. If that fails, the page has a button for it.
pub(super) async fn begin(
    visit: &mut Visit,
    challenge: Challenge,
    may_offer_passkey: bool,
) -> auth::Result<Link> {
    let waiting = Waiting {
        token: challenge.token.expose().to_owned(),
        may_offer_passkey,
        has_spent_phone: challenge.has_spent_phone,
    };
    let link = visit.hand_on(Page::SecondFactor, &waiting)?;
    if let Some(courier) = Prompt::new(visit, challenge.answers).courier()
        && challenge::send_code(&visit.tenant, &challenge.token, courier).await.is_ok()
    {
        return Ok(link.with("with", Answer::Factor(courier.factor()).slug()).with("sent", "1"));
    }
    Ok(link)
}

pub async fn page(visit: &mut Visit) -> Shown {
    let Waiting { token, may_offer_passkey, has_spent_phone } =
        visit.handed().ok_or(Error::InvalidChallenge)?;
    let token = Secret::from(token);
    let mut prompt = Prompt::new(visit, challenge::answers(&visit.tenant, &token).await?);
    if has_spent_phone {
        prompt.why_only_backup = "problem-same-phone";
    }
    if prompt::wants_ceremony(visit) {
        return Ok(prompt::ceremony(
            visit,
            challenge::passkey_options(&visit.tenant, &token).await,
        ));
    }
    if !visit.fields.is_posted {
        return prompt.show(visit);
    }

    let outcome = match prompt::is_choice(visit) {
        true => choose(visit, &prompt, &token).await,
        false => answer(visit, &prompt, &token, may_offer_passkey).await,
    };
    visit.settle(outcome).map_or_else(|| prompt.show(visit), Ok)
}

async fn choose(visit: &Visit, prompt: &Prompt, token: &Secret) -> Shown {
    if let Some(courier) = prompt.wanted_code(visit) {
        challenge::send_code(&visit.tenant, token, courier).await?;
    }
    Ok(prompt.chosen(visit).follow())
}

async fn answer(visit: &mut Visit, prompt: &Prompt, token: &Secret, may_offer: bool) -> Shown {
    let remember = visit.fields.has("remember", "on");
    let answered = challenge::answer(&visit.tenant, token, prompt.proof(visit)?, remember).await?;
    if let Some(device_token) = answered.device_token {
        visit.remember_device(device_token);
    }
    proceed(visit, answered.sign_in, may_offer).await
}
