//! The pages at which people sign in and look after their accounts: an application's users, and
//! the operators.
//!
//! GET shows a page and spends nothing, since mail scanners fetch every link. POST acts and then
//! redirects, or shows the page again with the problem. What a step hands to the next is sealed in
//! the URL, so tabs do not disturb each other, and Back and reload are safe.

mod account;
mod assets;
mod code_forms;
mod done;
mod double_click;
mod entry;
mod errand;
mod frame;
mod link;
mod organizations;
mod page;
mod problem;
mod prompt;
mod provider;
mod serve;
mod site;
mod strength;
mod visit;

pub use entry::sign_in::preview;
pub use errand::{Errand, url_for};
pub use page::Page;
use poem::{
    Request, Response, Route,
    endpoint::{BoxEndpoint, make},
    get,
    http::StatusCode,
};
pub use site::{Domain, OPERATORS_COOKIE};

use self::{double_click::RecentForms, frame::Frame, site::Place};
use crate::{
    auth::{self, PublicUrl},
    http::{self, Failure},
};

type Shown = auth::Result<Response>;

fn first_segment(path: &str) -> &str {
    path.split('/').nth(1).unwrap_or_default()
}

pub fn serves(path: &str) -> bool {
    let (place, rest) = Place::split(path);
    let starts_alike =
        |page: &Page| page.path(place).is_some_and(|own| first_segment(own) == first_segment(rest));
    // Without a custom domain, the root is the dashboard's.
    path.starts_with("/assets/") || (path != "/" && Page::ALL.iter().any(starts_alike))
}

pub fn endpoint(public_url: &PublicUrl) -> BoxEndpoint<'static> {
    let mut routes = assets::add_to(Route::new()).at("/*rest", make(serve::any_other));
    let recent = RecentForms::new();
    for place in Place::ALL {
        for &page in Page::ALL {
            let Some(path) = page.path(place) else { continue };
            let answer = move |request| serve::answer(request, place, page);
            let mut patterns = vec![format!("{}{path}", place.pattern())];
            if page == Page::Home && place == Place::Shared {
                patterns.push(place.pattern().to_owned());
            }
            for pattern in patterns {
                let recent = recent.clone();
                let once = move |request| recent.clone().answer(request, answer);
                routes = routes.at(pattern, get(make(answer)).post(make(once)));
            }
        }
    }

    let frame = Frame::bare(public_url.path(), Default::default());
    http::guarded(routes, move |failure| {
        let key = match failure {
            Failure::NoRoute => "problem-not-found",
            Failure::Busy | Failure::NotStored => "problem-unavailable",
            Failure::Crash => "problem-internal",
            Failure::WrongMethod
            | Failure::BodyTooLarge
            | Failure::BodyIncomplete
            | Failure::BodyEncoded
            | Failure::BadParameter(_) => "problem-request",
        };
        frame.refuse(failure.status(), key)
    })
}

/// For a request whose application could not be looked up.
pub fn unavailable(request: &Request, error: &auth::Error) -> Response {
    error.log_own_fault();
    serve::bare_frame(request).refuse(StatusCode::SERVICE_UNAVAILABLE, "problem-unavailable")
}
