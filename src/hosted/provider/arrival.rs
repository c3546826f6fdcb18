//! Where a client sends a browser: to sign in, to sign out, or to enter a device's code.

use askama::Template;
use poem::Response;
use url::form_urlencoded;

use super::{deliver, onward, or_page, refuse};
use crate::{
    auth::{
        Error,
        assurance::may,
        oauth::{
            Code, Failure, Outcome, Parameters, clients, device, logout,
            request::{Answer, Envelope},
        },
    },
    hosted::{Errand, Page, Shown, done::Done, entry::sign_in::Afterwards, visit::Visit},
    http,
};

fn parameters(visit: &Visit) -> Parameters {
    visit.fields.iter().cloned().collect()
}

pub async fn authorize(visit: &mut Visit) -> Shown {
    let outcome = try_to_authorize(visit).await;
    or_page(visit, outcome)
}

async fn try_to_authorize(visit: &mut Visit) -> Outcome<Response> {
    let sent = parameters(visit);
    let envelope = Envelope::read(&visit.tenant, &sent).await?;
    let request = match envelope.open(&visit.tenant, &sent).await {
        Err(Failure::Refused(code, description)) => {
            return Ok(send_back(visit, &envelope, code, &description)?);
        }
        request => request?,
    };
    visit.set_out(Errand::Client(request.clone().into()), Some(&envelope.client))?;
    // Another site's form comes without our cookie, and the GET after it comes with it.
    if visit.fields.is_posted {
        return Ok(visit.link(Page::Continue).follow());
    }
    onward::for_client(visit, &envelope.client, &request).await
}

/// Anyone can register a URI, so a visitor who is nobody gets only a link to such a one.
fn send_back(visit: &mut Visit, envelope: &Envelope, code: Code, description: &str) -> Shown {
    let answer = envelope.way_back.with_error(&visit.tenant, code, description);
    if !envelope.client.is_self_registered() || envelope.is_silent || visit.is_signed_in() {
        return deliver(visit, answer);
    }
    let way_on = match answer {
        Answer::Redirect(url) => {
            Some((visit.voice.say_text("client-back", &clients::shown_host(&url)), url))
        }
        Answer::Form { .. } => None,
    };
    refuse(visit, code, description, way_on)
}

pub async fn end_session(visit: &mut Visit) -> Shown {
    // As above, only a GET brings the cookie.
    if visit.fields.is_posted {
        let mut query = form_urlencoded::Serializer::new(String::new());
        let known =
            ["id_token_hint", "client_id", "post_logout_redirect_uri", "state", "ui_locales"];
        query.extend_pairs(visit.fields.iter().filter(|(name, _)| known.contains(&name.as_str())));
        return Ok(http::redirect(&format!("{}?{}", visit.link(Page::EndSession), query.finish())));
    }
    let permit = visit.permit::<may::Identify>().ok();
    let session = permit.as_ref().map(|permit| permit.session());
    let departure = match logout::depart(&visit.tenant, session, &parameters(visit)).await {
        Ok(departure) => departure,
        Err(Failure::Refused(code, description)) => {
            let sign_out = (visit.t("signout-submit"), visit.link(Page::SignOut).to_string());
            return refuse(visit, code, &description, permit.map(|_| sign_out));
        }
        Err(Failure::Other(error)) => return Err(error),
    };
    if departure.needs_confirmation {
        let question = match departure.way_back {
            Some(uri) => visit.hand_on(Page::SignOut, &Afterwards(uri))?,
            None => visit.link(Page::SignOut),
        };
        return Ok(question.follow());
    }
    if visit.is_signed_in() {
        visit.forget_session();
    }
    Ok(match departure.way_back {
        Some(uri) => http::redirect(&uri),
        None => visit.link(Page::SignIn).done(Done::SIGNED_OUT).follow(),
    })
}

#[derive(Template)]
#[template(path = "hosted/templates/device.html")]
struct DeviceForm<'a> {
    v: &'a Visit,
}

pub async fn device(visit: &mut Visit) -> Shown {
    if visit.fields.is_posted {
        match enter_code(visit).await {
            Err(Error::InvalidCode) => visit.complain("problem-code", "user_code"),
            outcome => {
                if let Some(response) = visit.settle(outcome) {
                    return Ok(response);
                }
            }
        }
    }
    visit.show(&DeviceForm { v: visit })
}

async fn enter_code(visit: &mut Visit) -> Shown {
    let typed = visit.fields.secret("user_code");
    let entered = device::enter(&visit.tenant, visit.user().ok(), &typed).await?;
    let client = entered.client(&visit.tenant).await?;
    visit.set_out(Errand::Device(entered), Some(&client))?;
    Ok(visit.link(Page::Continue).follow())
}
