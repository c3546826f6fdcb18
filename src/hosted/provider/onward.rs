//! Takes an errand to its next page, or to its end. Every sign-in for one comes back here.

use askama::Template;
use poem::{Response, http::StatusCode};

use super::{consent::Consent, deliver, or_page};
use crate::{
    auth::{
        Error,
        assurance::may,
        oauth::{
            Code, Outcome,
            approval::{self, Fit, Lack},
            choice::{Choices, Wish},
            clients::{Client, management},
            device::Entered,
            forward_auth::Visitor,
            request::{Demands, Request},
        },
    },
    hosted::{Errand, Page, Shown, frame::Message, link::Heading, visit::Visit},
    http,
};

const ASK_FIRST: (Code, &str) = (Code::ConsentRequired, "The user must be asked first");

pub async fn page(visit: &mut Visit) -> Shown {
    visit.heading.arrive();
    if visit.fields.is_posted {
        visit.check_form_token()?;
    }
    if visit.fields.action() == Some("choose") {
        visit.choose(visit.fields.filled("organization").map_or(Wish::Without, Wish::Named))?;
        return Ok(visit.link(Page::Continue).follow());
    }
    match visit.heading.errand().cloned() {
        Some(Errand::Client(request)) => {
            let outcome = match request.client(&visit.tenant).await {
                Ok(client) => for_client(visit, &client, &request).await,
                Err(failure) => Err(failure),
            };
            or_page(visit, outcome)
        }
        _ if is_given_up(visit) => Ok(to_account(visit)),
        Some(Errand::Device(entered)) => match for_device(visit, &entered).await {
            Err(Error::InvalidCode) => {
                visit.heading = Heading::default();
                let again = (visit.t("link-start-again"), visit.link(Page::Device).to_string());
                tell(visit, "dead-title", "device-expired", Some(again))
            }
            shown => shown,
        },
        Some(Errand::Site(visitor)) => for_site(visit, &visitor).await,
        Some(Errand::Trial(client)) => for_trial(visit, &client).await,
        None => Ok(to_account(visit)),
    }
}

fn to_account(visit: &mut Visit) -> Response {
    visit.heading = Heading::default();
    visit.link(Page::Profile).follow()
}

fn tell(visit: &Visit, title: &str, lead: &str, way_on: Option<(String, String)>) -> Shown {
    visit.show(&Message { v: visit, title, paragraphs: vec![visit.t(lead)], way_on })
}

/// By the link that cancels a step-up or an enrollment.
fn is_given_up(visit: &Visit) -> bool {
    visit.is_signed_in() && visit.fields.has("cancel", "1")
}

/// Back leads to a sign-in page that is no longer needed. Going on unasked would undo the Back.
fn has_come_back(visit: &Visit) -> bool {
    visit.page == Page::Continue && visit.fields.has("back", "1")
}

/// `None` while the question is open. The form's token has been checked.
fn is_allowed(visit: &Visit) -> Option<bool> {
    visit.fields.action().map(|action| action == "allow")
}

async fn judge(visit: &Visit, client: &Client, demands: &Demands) -> Result<Fit, Lack> {
    approval::judge(&visit.tenant, visit.caller().ok(), client, demands, visit.heading.wish()).await
}

#[derive(Template)]
#[template(path = "hosted/templates/choose_organization.html")]
struct Choose<'a> {
    v: &'a Visit,
    choices: Choices,
}

/// They may have another account that is let in.
fn turn_away(visit: &mut Visit) -> Shown {
    visit.choose(Wish::Usual)?;
    let another = visit.link(Page::SignIn).with("again", "1").to_string();
    let way_on = Some((visit.t("client-other-account"), another));
    let mut response = tell(visit, "org-denied-title", "org-denied", way_on)?;
    response.set_status(StatusCode::FORBIDDEN);
    Ok(response)
}

/// The page that supplies what is lacking.
fn supply(visit: &mut Visit, lack: Lack) -> Shown {
    let link = match lack {
        Lack::SignIn => visit.link(Page::SignIn),
        Lack::FreshSignIn | Lack::AnotherUser => visit.link(Page::SignIn).with("again", "1"),
        Lack::Factor => visit.link(Page::Enroll),
        Lack::Assurance(error) | Lack::Fault(error) => return Err(error),
        Lack::Choice(choices) => return visit.show(&Choose { v: visit, choices }),
        Lack::Role => return turn_away(visit),
        Lack::Impossible => return tell(visit, "problem-title", "problem-no-choice", None),
    };
    Ok(link.follow())
}

/// What the client is told of a lack that no page may, or can, make up for.
fn verdict_on(lack: &Lack, client: &Client, is_silent: bool) -> Option<(Code, &'static str)> {
    match lack {
        // Or anyone could make a client that finds out, unasked, which organizations a visitor is in.
        Lack::Role | Lack::Choice(_) | Lack::Factor | Lack::Assurance(_) | Lack::Impossible
            if client.is_self_registered() && is_silent =>
        {
            Some(ASK_FIRST)
        }
        Lack::Role if client.is_self_registered() => None,
        Lack::AnotherUser => {
            Some((Code::LoginRequired, "The user is not the one whom id_token_hint names"))
        }
        Lack::Impossible => Some((
            Code::UnmetAuthenticationRequirements,
            "Two factors are demanded, and the user can add none",
        )),
        Lack::Role => Some((
            Code::AccessDenied,
            "The user has none of the client's required_roles, or is not in that organization",
        )),
        Lack::Fault(_) => None,
        _ if !is_silent => None,
        Lack::Choice(_) => {
            Some((Code::InteractionRequired, "The user must choose an organization"))
        }
        Lack::SignIn | Lack::FreshSignIn => Some((Code::LoginRequired, "The user must sign in")),
        Lack::Factor | Lack::Assurance(_) => Some((
            Code::InteractionRequired,
            "The user must first pass a second factor, add one, verify their address, or use their organization's connection",
        )),
    }
}

pub(super) async fn for_client(
    visit: &mut Visit,
    client: &Client,
    request: &Request,
) -> Outcome<Response> {
    let (code, description) = match judge(visit, client, &request.demands).await {
        _ if visit.page == Page::Continue
            && (is_given_up(visit) || is_allowed(visit) == Some(false)) =>
        {
            (Code::AccessDenied, "The user has declined")
        }
        Err(lack) => match verdict_on(&lack, client, request.is_silent) {
            Some(verdict) => verdict,
            None => return Ok(supply(visit, lack)?),
        },
        Ok(fit) if fit.needs_consent && request.is_silent => ASK_FIRST,
        Ok(fit) if (fit.needs_consent || has_come_back(visit)) && is_allowed(visit).is_none() => {
            let consent = Consent::for_client(visit, client, request, fit.needs_consent)?;
            return Ok(visit.show(&consent)?);
        }
        Ok(fit) => {
            let answer = approval::grant(&visit.tenant, &fit, client, request).await?;
            return Ok(deliver(visit, answer)?);
        }
    };
    let answer = request.way_back.with_error(&visit.tenant, code, description);
    Ok(deliver(visit, answer)?)
}

async fn for_device(visit: &mut Visit, entered: &Entered) -> Shown {
    let client = entered.client(&visit.tenant).await?;
    let fit = match judge(visit, &client, &entered.demands).await {
        Ok(fit) => fit,
        Err(lack) => return supply(visit, lack),
    };
    match is_allowed(visit) {
        None => visit.show(&Consent::for_device(visit, &client, entered)?),
        Some(true) => {
            entered.answer(&visit.tenant, &client, Some(&fit)).await?;
            tell(visit, "device-done-title", "device-done", None)
        }
        Some(false) => {
            entered.answer(&visit.tenant, &client, None).await?;
            tell(visit, "device-denied-title", "verify-done", None)
        }
    }
}

async fn for_site(visit: &mut Visit, visitor: &Visitor) -> Shown {
    let (permit, wish) = (visit.permit::<may::Authorize>()?, visit.heading.wish());
    let fit = match approval::judge_for_site(&visit.tenant, permit, visitor.origin(), wish).await {
        Ok(fit) => fit,
        Err(lack) => return supply(visit, lack),
    };
    match is_allowed(visit) {
        None if has_come_back(visit) => visit.show(&Consent::to_go_on(visit)?),
        Some(false) => Ok(to_account(visit)),
        None | Some(true) => match visitor.send_on(&visit.tenant, &fit).await {
            Err(Error::NotFound(_)) => {
                Ok(visit.refuse(StatusCode::NOT_FOUND, "problem-site-unlisted"))
            }
            sent => Ok(http::redirect(&sent?)),
        },
    }
}

#[derive(Template)]
#[template(path = "hosted/templates/trial.html")]
struct Trial<'a> {
    v: &'a Visit,
    name: &'a str,
    id_token: String,
    access_token: String,
}

async fn for_trial(visit: &mut Visit, client: &str) -> Shown {
    let client = management::get(&visit.tenant, client).await?;
    let fit = match judge(visit, &client, &Demands::none(&visit.tenant)).await {
        Ok(fit) => fit,
        Err(lack) => return supply(visit, lack),
    };
    let sample = approval::sample(&visit.tenant, &fit, &client).await?;
    visit.show(&Trial {
        v: visit,
        name: &client.settings.name,
        id_token: format!("{:#}", serde_json::Value::from(sample.id_token)),
        access_token: format!("{:#}", sample.access_token),
    })
}
