//! The pages between an OAuth client and the sign-in.

pub mod arrival;
mod consent;
pub mod onward;

use askama::Template;
use poem::{
    Response,
    http::{HeaderValue, StatusCode, header},
};

use super::{Shown, visit::Visit};
use crate::{
    auth::oauth::{Code, Failure, Outcome, request::Answer},
    http,
};

#[derive(Template)]
#[template(path = "hosted/templates/form_post.html")]
struct FormPost<'a> {
    v: &'a Visit,
    action: String,
    fields: Vec<(&'static str, String)>,
}

/// Sends the browser to the client.
fn deliver(visit: &mut Visit, answer: Answer) -> Shown {
    let (action, fields) = match answer {
        Answer::Redirect(url) => return Ok(http::redirect(&url)),
        Answer::Form { action, fields } => (action, fields),
    };
    visit.frame.leads_outside = true;
    let mut response = visit.show(&FormPost { v: visit, action, fields })?;
    // Under the usual policy, the form would reach the client with `Origin: null`.
    response.headers_mut().insert(header::REFERRER_POLICY, HeaderValue::from_static("origin"));
    Ok(response)
}

#[derive(Template)]
#[template(path = "hosted/templates/bad_request.html")]
struct BadRequest<'a> {
    v: &'a Visit,
    /// For the client's developer, and so not translated.
    detail: String,
    way_on: Option<(String, String)>,
}

fn refuse(visit: &Visit, code: Code, description: &str, way_on: Option<(String, String)>) -> Shown {
    let detail = format!("{}: {description}", code.name());
    let mut response = visit.show(&BadRequest { v: visit, detail, way_on })?;
    response.set_status(match code {
        Code::TemporarilyUnavailable => StatusCode::SERVICE_UNAVAILABLE,
        _ => StatusCode::BAD_REQUEST,
    });
    Ok(response)
}

/// A refusal that has come this far cannot go back to the client.
fn or_page(visit: &Visit, outcome: Outcome<Response>) -> Shown {
    match outcome {
        Ok(response) => Ok(response),
        Err(Failure::Refused(code, description)) => refuse(visit, code, &description, None),
        Err(Failure::Other(error)) => Err(error),
    }
}
