//! The operators' dashboard: server-rendered pages over the same functions as the management API.
//!
//! A page has one URL. GET shows it, and POST carries out the form's `action`, then redirects or
//! shows the page again with the error beside its field. Operators sign in at the hosted pages.

mod applications;
mod branding;
mod clients;
mod connections;
mod events;
mod form;
mod keys;
mod mail;
mod mail_templates;
mod members;
mod operators;
mod organizations;
mod overview;
mod resources;
mod roles;
mod settings;
mod shell;
mod sms;
mod test_environment;
mod tokens;
mod transfer;
mod user;
mod users;
mod visit;
mod webhooks;

use poem::{
    Response, Route, RouteMethod,
    endpoint::{BoxEndpoint, make_sync},
    get,
};

use self::visit::{for_member, for_operator};
use crate::http;

const ASSETS: [(&str, &str, &str); 4] = [
    ("dashboard.css", "text/css", include_str!("assets/dashboard.css")),
    ("dashboard.js", "text/javascript", include_str!("assets/dashboard.js")),
    ("import.js", "text/javascript", include_str!("assets/import.js")),
    ("icon.svg", "image/svg+xml", include_str!("assets/icon.svg")),
];

pub fn serves(path: &str) -> bool {
    matches!(path, "/" | "/dashboard") || path.starts_with("/dashboard/")
}

fn pages() -> Vec<(&'static str, RouteMethod)> {
    vec![
        ("/dashboard", for_operator(applications::list)),
        ("/dashboard/new", for_operator(applications::create)),
        ("/dashboard/tokens", for_operator(tokens::page)),
        ("/dashboard/operators", for_operator(operators::page)),
        ("/dashboard/events", for_operator(events::of_instance)),
        ("/dashboard/mail", for_operator(mail::of_instance)),
        ("/dashboard/connections", for_operator(connections::list_of_instance)),
        ("/dashboard/connections/:id", for_operator(connections::detail_of_instance)),
        ("/dashboard/apps/:slug", for_member(overview::page)),
        ("/dashboard/apps/:slug/quick-start", for_member(keys::quick_start)),
        ("/dashboard/apps/:slug/users", for_member(users::list)),
        ("/dashboard/apps/:slug/invite", for_member(users::invite)),
        ("/dashboard/apps/:slug/new-user", for_member(users::create)),
        ("/dashboard/apps/:slug/users/:id", for_member(user::page)),
        ("/dashboard/apps/:slug/roles", for_member(roles::list)),
        ("/dashboard/apps/:slug/roles/:id", for_member(roles::detail)),
        ("/dashboard/apps/:slug/organizations", for_member(organizations::list)),
        ("/dashboard/apps/:slug/organizations/:id", for_member(organizations::members)),
        ("/dashboard/apps/:slug/organizations/:id/sign-in", for_member(organizations::sign_in)),
        ("/dashboard/apps/:slug/organizations/:id/settings", for_member(organizations::settings)),
        ("/dashboard/apps/:slug/settings", for_member(settings::page)),
        ("/dashboard/apps/:slug/branding", for_member(branding::page)),
        ("/dashboard/apps/:slug/preview", for_member(branding::preview)),
        ("/dashboard/apps/:slug/import", for_member(transfer::page)),
        ("/dashboard/apps/:slug/keys", for_member(keys::page)),
        ("/dashboard/apps/:slug/members", for_member(members::page)),
        ("/dashboard/apps/:slug/mail", for_member(mail::of_application)),
        ("/dashboard/apps/:slug/templates", for_member(mail_templates::page)),
        ("/dashboard/apps/:slug/templates/preview", for_member(mail_templates::preview)),
        ("/dashboard/apps/:slug/sms", for_member(sms::page)),
        ("/dashboard/apps/:slug/test-environment", for_member(test_environment::page)),
        ("/dashboard/apps/:slug/connections", for_member(connections::list_of_application)),
        ("/dashboard/apps/:slug/connections/:id", for_member(connections::detail_of_application)),
        ("/dashboard/apps/:slug/clients", for_member(clients::list)),
        ("/dashboard/apps/:slug/clients/:id", for_member(clients::detail)),
        ("/dashboard/apps/:slug/resources", for_member(resources::list)),
        ("/dashboard/apps/:slug/resources/:id", for_member(resources::detail)),
        ("/dashboard/apps/:slug/webhooks", for_member(webhooks::list)),
        ("/dashboard/apps/:slug/webhooks/:id", for_member(webhooks::detail)),
        ("/dashboard/apps/:slug/events", for_member(events::of_application)),
    ]
}

/// The pattern of every page, so that tests can try each with every role.
pub fn page_paths() -> Vec<&'static str> {
    pages().into_iter().map(|(path, _)| path).collect()
}

/// `public_path` is what a proxy puts before every path.
pub fn endpoint(public_path: &str) -> BoxEndpoint<'static> {
    let mut routes =
        pages().into_iter().fold(Route::new(), |routes, (path, page)| routes.at(path, page));
    for (name, media_type, content) in ASSETS {
        let asset = move |_| {
            Response::builder()
                .content_type(media_type)
                .header("cache-control", "max-age=300")
                .body(content)
        };
        routes = routes.at(format!("/dashboard/assets/{name}"), get(make_sync(asset)));
    }
    let base = format!("{public_path}/dashboard");
    for front_door in ["/", "/dashboard/"] {
        let base = base.clone();
        routes = routes.at(front_door, get(make_sync(move |_| http::redirect(&base))));
    }
    http::guarded(routes, move |failure| {
        shell::problem(&base, failure.status(), &failure.to_string())
    })
}
