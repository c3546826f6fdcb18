//! Stepping up.

use askama::Template;

use crate::{
    auth::{
        Error,
        assurance::may,
        factors::passkey,
        sessions::{Access, Permit, TokenKind},
        sign_in::step_up,
    },
    hosted::{
        Page, Shown,
        done::Done,
        prompt::{self, Prompt},
        visit::Visit,
    },
};

/// For a user without a factor; and, without `asks_password`, for one who can only sign in again.
#[derive(Template)]
#[template(path = "hosted/templates/confirm.html")]
struct Plain<'a> {
    v: &'a Visit,
    account: &'a str,
    asks_password: bool,
}

fn show_plain(visit: &Visit, asks_password: bool) -> Shown {
    visit.show(&Plain { v: visit, account: visit.user()?.account_name(), asks_password })
}

pub async fn page(visit: &mut Visit) -> Shown {
    let permit = match visit.permit::<may::StepUp>() {
        Err(Error::SetupRequired) => return show_plain(visit, false),
        permit => permit?,
    };
    if !permit.user().has_factor() {
        return with_password(visit, &permit).await;
    }

    let prompt = Prompt::new(visit, step_up::answers(&visit.tenant, &permit).await?);
    if prompt.answers.is_empty() {
        return show_plain(visit, false);
    }
    if prompt::wants_ceremony(visit) {
        let started = passkey::options_for_proof(&visit.tenant, permit.user().id).await;
        return Ok(prompt::ceremony(visit, started));
    }
    if !visit.fields.is_posted {
        return prompt.show(visit);
    }
    let outcome = with_factor(visit, &permit, &prompt).await;
    visit.settle(outcome).map_or_else(|| prompt.show(visit), Ok)
}

async fn with_factor(visit: &mut Visit, permit: &Permit<may::StepUp>, prompt: &Prompt) -> Shown {
    if let Some(courier) = prompt.wanted_code(visit) {
        courier.send_to_user(&visit.tenant, permit.user().id).await?;
    }
    if prompt::is_choice(visit) {
        return Ok(prompt.chosen(visit).follow());
    }
    let proof = prompt.proof(visit)?;
    let access = step_up::with_factor(&visit.tenant, permit, TokenKind::Cookie, proof).await?;
    go_on(visit, &access).await
}

async fn with_password(visit: &mut Visit, permit: &Permit<may::StepUp>) -> Shown {
    let has_password = permit.user().has_password();
    if has_password && visit.fields.is_posted {
        let outcome = check_password(visit, permit).await;
        if let Some(response) = visit.settle_as(outcome, "problem-password", "password") {
            return Ok(response);
        }
    }
    show_plain(visit, has_password)
}

async fn check_password(visit: &mut Visit, permit: &Permit<may::StepUp>) -> Shown {
    let password = visit.fields.secret("password");
    let access =
        step_up::with_password(&visit.tenant, permit, TokenKind::Cookie, &password).await?;
    go_on(visit, &access).await
}

async fn go_on(visit: &mut Visit, access: &Access) -> Shown {
    visit.keep(access).await?;
    Ok(visit.onward(Some(Done::CONFIRMED)).follow())
}
