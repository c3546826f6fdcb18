//! SCIM 2.0 (RFC 7643 and 7644), with the ways in which Entra and Okta depart from it. Errors are
//! SCIM's own, without our envelope.

mod call;
mod discovery;
mod document;
mod filter;
mod groups;
mod listing;
mod patch;
mod reply;
mod schema;
mod users;

use poem::{
    Endpoint, Request, Response, Route,
    endpoint::{BoxEndpoint, make},
    get,
    http::StatusCode,
    post,
};

use self::{
    call::Call,
    listing::Collection::{self, Groups, Users},
    reply::{Failure, Outcome},
};
use crate::{auth::organizations::scim::PATH, http};

/// Whether this is one of ours, if it comes right after the issuer.
pub fn is_below_issuer(path: &str) -> bool {
    path.strip_prefix(PATH).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// Whether the path is one of ours that names its application.
pub fn serves(path: &str) -> bool {
    http::after_slug(path).is_some_and(is_below_issuer)
}

fn with_token<F: Future<Output = Outcome<Response>> + Send>(
    handler: impl Fn(Call) -> F + Copy + Send + Sync,
) -> impl Endpoint<Output = Response> {
    make(move |request: Request| async move {
        let answer = async { handler(Call::of(request).await?).await };
        answer.await.unwrap_or_else(Failure::into_response)
    })
}

fn list(collections: &'static [Collection]) -> impl Endpoint<Output = Response> {
    with_token(move |call| async move { listing::list(&call, collections).await })
}

async fn not_offered(_: Call) -> Outcome<Response> {
    Err(Failure::new(StatusCode::NOT_IMPLEMENTED, "This server has no /Bulk and no /Me"))
}

pub fn endpoint() -> BoxEndpoint<'static> {
    let at = |path: &str| format!("/apps/:slug{PATH}{path}");
    let user = get(with_token(users::read))
        .put(with_token(users::replace))
        .patch(with_token(users::modify))
        .delete(with_token(users::delete));
    let group = get(with_token(groups::read))
        .put(with_token(groups::replace))
        .patch(with_token(groups::modify))
        .delete(with_token(groups::delete));
    let routes = Route::new()
        .at(at("/Users"), get(list(&[Users])).post(with_token(users::create)))
        .at(at("/Users/.search"), post(list(&[Users])))
        .at(at("/Users/:id"), user)
        .at(at("/Groups"), get(list(&[Groups])).post(with_token(groups::create)))
        .at(at("/Groups/.search"), post(list(&[Groups])))
        .at(at("/Groups/:id"), group)
        .at(at("/.search"), post(list(&[Users, Groups])))
        .at(at("/ServiceProviderConfig"), get(with_token(discovery::configuration)))
        .at(at("/ResourceTypes"), get(with_token(discovery::resource_types)))
        .at(at("/ResourceTypes/:id"), get(with_token(discovery::resource_types)))
        .at(at("/Schemas"), get(with_token(discovery::schemas)))
        .at(at("/Schemas/:id"), get(with_token(discovery::schemas)))
        .at(at("/Bulk"), with_token(not_offered))
        .at(at("/Me"), with_token(not_offered));
    http::guarded(routes, |failure| {
        Failure::new(failure.status(), failure.to_string()).into_response()
    })
}
