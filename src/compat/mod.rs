//! The authentication APIs of other systems, as translations over `auth`.
//!
//! This module finds the application that a request under `/api` means, and hands it to the API
//! that the application's `compatibility` setting names.

mod call;
mod zipline;
mod zou;

use std::ops::ControlFlow;

use poem::{
    Endpoint, Request, Response,
    endpoint::BoxEndpoint,
    http::{HeaderValue, Method, StatusCode, Uri, header},
};
use serde_json::json;

use self::call::Mount;
use crate::{
    auth::{self, instance::settings::Compatibility},
    http::{self, Exchange},
    store::ApplicationRef,
};

const ACTING_ON_GET: [&str; 3] = ["/auth/logout", "/auth/email-otp", "/auth/refresh-token"];

pub struct Compat {
    zou: BoxEndpoint<'static>,
    zipline: BoxEndpoint<'static>,
}

impl Compat {
    #[expect(clippy::new_without_default, reason = "there is one, built by the server")]
    pub fn new() -> Self {
        Self { zou: zou::endpoint(), zipline: zipline::endpoint() }
    }

    /// Gives the request back if it is not for a compatible API.
    pub async fn serve(&self, mut request: Request) -> ControlFlow<Response, Request> {
        let Some((slug, route)) = split_path(request.uri().path()) else {
            return ControlFlow::Continue(request);
        };
        let query = request.uri().query().map(|query| format!("?{query}")).unwrap_or_default();
        let (mount, Ok(uri)) =
            (mount(&request, slug).await, format!("/{route}{query}").parse::<Uri>())
        else {
            return ControlFlow::Continue(request);
        };
        let mount = match mount {
            Ok(Some(mount)) => mount,
            Ok(None) => return ControlFlow::Continue(request),
            Err(error) => return ControlFlow::Break(unknown_api_failure(&error)),
        };
        let (routes, refuse_cross_site): (_, fn(&str) -> Response) =
            match mount.tenant.settings().compatibility {
                Compatibility::None => return ControlFlow::Continue(request),
                Compatibility::Zou => (&self.zou, zou::forbidden),
                Compatibility::Zipline => (&self.zipline, zipline::forbidden),
            };

        let listed_origin = mount.listed_origin.clone();
        let mut response = if listed_origin.is_some() && request.method() == Method::OPTIONS {
            preflight(&request)
        } else if request.method() == Method::HEAD && ACTING_ON_GET.contains(&uri.path()) {
            // Link checkers send HEAD, which must change nothing.
            Response::builder()
                .status(StatusCode::METHOD_NOT_ALLOWED)
                .header(header::ALLOW, "GET")
                .finish()
        } else if !mount.trusts_cookies && http::header(&request, "authorization").is_none() {
            // The real front ends send no CSRF token, so where a request comes from has to decide.
            refuse_cross_site("Cross-site requests are refused")
        } else {
            *request.uri_mut() = uri;
            request.set_data(mount);
            routes.get_response(request).await
        };
        if let Some(origin) = listed_origin {
            let headers = response.headers_mut();
            headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
            headers
                .insert(header::ACCESS_CONTROL_ALLOW_CREDENTIALS, HeaderValue::from_static("true"));
            headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, http::cors::EXPOSED_HEADERS);
            headers.append(header::VARY, HeaderValue::from_static("Origin"));
        }
        ControlFlow::Break(response)
    }
}

/// The slug, if the path has one, and what follows `/api/`.
fn split_path(path: &str) -> Option<(Option<&str>, &str)> {
    let (slug, rest) = match path.strip_prefix("/apps/") {
        Some(rest) => rest.split_once('/').map(|(slug, rest)| (Some(slug), rest))?,
        None => (None, path.strip_prefix('/')?),
    };
    let route = rest.strip_prefix("api")?;
    Some((slug, if route.is_empty() { route } else { route.strip_prefix('/')? }))
}

async fn mount(request: &Request, slug: Option<&str>) -> auth::Result<Option<Mount>> {
    let host = http::host(request);
    let reference = match (slug, http::header(request, "x-application-key"), &host) {
        (Some(slug), _, _) => ApplicationRef::Slug(slug.to_owned()),
        (None, Some(key), _) => ApplicationRef::PublicKey(key.to_owned()),
        (None, None, Some(host)) => ApplicationRef::Hostname(host.clone()),
        (None, None, None) => return Ok(None),
    };
    let Some(tenant) = Exchange::of(request)?.tenant(reference).await? else {
        return Ok(None);
    };

    let settings = tenant.settings();
    let public_url = tenant.public_url();
    // Only the public URL's host has a proxy that puts a path in front.
    let is_public_host = host.as_ref().is_some_and(|host| *host == public_url.host().to_string());
    let owns_host = host.is_some_and(|host| settings.hosts().any(|own| *own == host));
    let public_path = if owns_host && !is_public_host { "" } else { public_url.path() };
    // Applications that share both host and path are kept apart by the names of their cookies.
    let (cookie_path, cookie_suffix) = match slug {
        Some(slug) => (format!("{public_path}/apps/{slug}/api"), String::new()),
        None if owns_host => (format!("{public_path}/api"), String::new()),
        None => (format!("{public_path}/api"), format!("_{}", tenant.application.slug)),
    };
    let is_listed =
        |origin: &&HeaderValue| settings.allowed_origins.iter().any(|listed| listed == *origin);
    let listed_origin = request.headers().get(header::ORIGIN).filter(is_listed).cloned();
    Ok(Some(Mount {
        trusts_cookies: listed_origin.is_some() || !http::is_cross_site(request, public_url),
        secure: public_url.is_https()
            || http::header(request, "x-forwarded-proto") == Some("https"),
        listed_origin,
        cookie_path,
        cookie_suffix,
        public_path: public_path.to_owned(),
        tenant,
    }))
}

fn preflight(request: &Request) -> Response {
    let reply = Response::builder()
        .status(StatusCode::NO_CONTENT)
        .header(header::VARY, "Access-Control-Request-Headers");
    let read = "Authorization, Content-Type, X-Zipline-Client";
    http::cors::allow(reply, request, "GET, POST, PUT, PATCH, DELETE", read).finish()
}

/// Without the database we cannot tell which API was meant. The clients of both take this for a failure.
fn unknown_api_failure(error: &auth::Error) -> Response {
    let message = error.for_caller();
    let body = json!({ "error": message, "message": message, "login": false, "statusCode": 500 });
    http::json_response(StatusCode::INTERNAL_SERVER_ERROR, &body)
}
