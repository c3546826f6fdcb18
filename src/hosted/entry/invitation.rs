//! The pages that an invitation's link opens.

use askama::Template;

use super::{can_make_passkey, proceed};
use crate::{
    auth::{
        self,
        instance::identity::Email,
        memberships::policy,
        organizations::{
            invitations::PREFIX,
            invited::{self, Named, Offer},
        },
        sessions::TokenKind,
    },
    crypto::Secret,
    hosted::{Page, Shown, done::Done, link::Link, visit::Visit},
};

#[derive(Template)]
#[template(path = "hosted/templates/invitation_code.html")]
struct Code<'a> {
    v: &'a Visit,
    offer: Offer,
}

/// Without hosted pages, only the application can take the token. With them it moves into the path,
/// where it outlasts a sign-in.
pub async fn arrive(visit: &mut Visit) -> Shown {
    let token = visit.fields.secret("token");
    let (offer, _) = invited::peek(&visit.tenant, &token).await?;
    if !visit.tenant.settings().hosted_pages_enabled {
        return visit.show(&Code { v: visit, offer });
    }
    Ok(visit.link(Page::Join).of(token.expose().trim().trim_start_matches(PREFIX)).follow())
}

enum Step {
    Accept,
    SignUp,
    /// With where to.
    SignIn(Link),
}

#[derive(Template)]
#[template(path = "hosted/templates/join.html")]
struct Join<'a> {
    v: &'a Visit,
    offer: Offer,
    step: Step,
}

async fn step(visit: &Visit, offer: &Offer, has_account: bool) -> auth::Result<Step> {
    if visit.user().is_ok_and(|user| user.email.as_ref() == Some(&offer.email)) {
        return Ok(Step::Accept);
    }
    let referral = policy::referral(&visit.tenant, &Email::parse("email", &offer.email)?).await?;
    Ok(match referral.filter(|found| found.is_mandatory) {
        Some(found) if !has_account => {
            Step::SignIn(visit.by_way_of(Page::SingleSignOn).of(found.connection.name))
        }
        _ if !has_account && offer.can_sign_up(&visit.tenant) => Step::SignUp,
        _ => Step::SignIn(visit.by_way_of(Page::SignIn).with("again", "1")),
    })
}

pub async fn page(visit: &mut Visit) -> Shown {
    visit.heading.arrive();
    let token = Secret::from(format!("{PREFIX}{}", visit.id));
    let (offer, has_account) = invited::peek(&visit.tenant, &token).await?;
    let step = step(visit, &offer, has_account).await?;
    let outcome = match (&step, visit.fields.action()) {
        (Step::Accept, Some(action)) => Some(answer(visit, &token, action).await),
        (Step::SignUp, Some(_)) => Some(sign_up(visit, &token).await),
        _ => None,
    };
    if let Some(response) = outcome.and_then(|outcome| visit.settle(outcome)) {
        return Ok(response);
    }
    visit.show(&Join { v: visit, offer, step })
}

async fn answer(visit: &Visit, token: &Secret, action: &str) -> Shown {
    visit.check_form_token()?;
    let (permit, named) = (visit.permit()?, Named::Token(token));
    if action == "decline" {
        invited::decline(&visit.tenant, &permit, named).await?;
        return Ok(visit.link(Page::Profile).done(Done::ENDED).follow());
    }
    invited::accept(&visit.tenant, &permit, named).await?;
    Ok(visit.link(Page::Organizations).done(Done::JOINED).follow())
}

async fn sign_up(visit: &mut Visit, token: &Secret) -> Shown {
    let (name, password) = (visit.fields.filled("name"), Some(visit.new_password()));
    let outcome = invited::sign_up(&visit.tenant, TokenKind::Cookie, token, name, password).await?;
    visit.heading.head_for(Page::Organizations);
    proceed(visit, outcome, can_make_passkey(visit)).await
}
