//! The endpoints of OAuth and OpenID Connect that programs call, and forward auth. Those that
//! people see are among the hosted pages. Errors are OAuth's own, without our envelope.

mod discovery;
mod endpoints;
mod forward_auth;
mod reply;

use poem::{
    Endpoint, Request, Response, Route,
    endpoint::{BoxEndpoint, make},
    get,
    http::{HeaderValue, Method, StatusCode, Uri, header},
    post,
};

use crate::{
    auth::{
        Error, PublicUrl, Tenant,
        oauth::{Outcome, paths},
    },
    http::{self, Exchange, after_slug},
    store::ApplicationRef,
};

const METADATA: &str = "/.well-known/oauth-authorization-server";
const FORWARD_AUTH: &str = "/forward-auth";
const FORWARD_AUTH_REDIRECT: &str = "/forward-auth/redirect";

/// Below the issuer, with the methods that each takes.
const FOR_CLIENTS: [(&str, &str); 9] = [
    (paths::DISCOVERY, "GET"),
    (METADATA, "GET"),
    (paths::JWKS, "GET"),
    (paths::TOKEN, "POST"),
    (paths::USERINFO, "GET, POST"),
    (paths::INTROSPECT, "POST"),
    (paths::REVOKE, "POST"),
    (paths::REGISTER, "POST"),
    (paths::DEVICE_AUTHORIZATION, "POST"),
];

fn methods_of(below_issuer: &str) -> Option<&'static str> {
    FOR_CLIENTS.iter().find(|(path, _)| *path == below_issuer).map(|(_, methods)| *methods)
}

/// Whether this is one of ours, if it comes right after the issuer.
pub fn is_below_issuer(path: &str) -> bool {
    methods_of(path).is_some() || matches!(path, FORWARD_AUTH | FORWARD_AUTH_REDIRECT)
}

pub struct Provider {
    routes: BoxEndpoint<'static>,
    public_path: String,
}

fn of_tenant<F: Future<Output = Outcome<Response>> + Send>(
    handler: fn(Tenant, Request) -> F,
) -> impl Endpoint<Output = Response> {
    make(move |request: Request| async move {
        let answer = async {
            let slug = request.raw_path_param("slug").unwrap_or_default().to_owned();
            let tenant = Exchange::of(&request)?.tenant(ApplicationRef::Slug(slug)).await?;
            handler(tenant.ok_or(Error::NotFound("application"))?, request).await
        };
        answer.await.unwrap_or_else(reply::failure)
    })
}

impl Provider {
    pub fn new(public_url: &PublicUrl) -> Self {
        let at = |path: &str| format!("/apps/:slug{path}");
        let userinfo = || of_tenant(endpoints::userinfo);
        let routes = Route::new()
            .at(at(paths::DISCOVERY), get(of_tenant(discovery::metadata)))
            .at(at(METADATA), get(of_tenant(discovery::metadata)))
            .at(at(paths::JWKS), get(of_tenant(discovery::jwks)))
            .at(at(paths::TOKEN), post(of_tenant(endpoints::token)))
            .at(at(paths::USERINFO), get(userinfo()).post(userinfo()))
            .at(at(paths::INTROSPECT), post(of_tenant(endpoints::introspect)))
            .at(at(paths::REVOKE), post(of_tenant(endpoints::revoke)))
            .at(at(paths::REGISTER), post(of_tenant(endpoints::register)))
            .at(at(paths::DEVICE_AUTHORIZATION), post(of_tenant(endpoints::authorize_device)))
            // Some proxies ask with the visitor's own method.
            .at(at(FORWARD_AUTH), of_tenant(forward_auth::check))
            .at(at(FORWARD_AUTH_REDIRECT), of_tenant(forward_auth::check_or_redirect));
        Self {
            routes: http::guarded(routes, reply::outside_handler),
            public_path: public_url.path().to_owned(),
        }
    }

    /// For RFC 8414, which puts the well-known part before the issuer's path.
    fn with_issuer_first(&self, path: &str) -> Option<String> {
        let issuer = path.strip_prefix(METADATA).or_else(|| path.strip_prefix(paths::DISCOVERY))?;
        let issuer = issuer.strip_prefix(&self.public_path)?;
        after_slug(issuer)?.is_empty().then(|| format!("{issuer}{METADATA}"))
    }

    /// Whether the path is one of ours that names its application.
    pub fn serves(&self, path: &str) -> bool {
        after_slug(path).is_some_and(is_below_issuer) || self.with_issuer_first(path).is_some()
    }

    /// No endpoint here reads a cookie but forward auth's, so any page may call the others.
    pub async fn serve(&self, mut request: Request) -> Response {
        if let Some(path) = self.with_issuer_first(request.uri().path()) {
            *request.uri_mut() = path.parse::<Uri>().unwrap_or_default();
        }
        let Some(methods) = after_slug(request.uri().path()).and_then(methods_of) else {
            return self.routes.get_response(request).await;
        };
        let mut response = if request.method() == Method::OPTIONS {
            let allowed = Response::builder().status(StatusCode::NO_CONTENT);
            http::cors::allow(allowed, &request, methods, "Authorization, Content-Type").finish()
        } else {
            self.routes.get_response(request).await
        };
        if response.status() == StatusCode::METHOD_NOT_ALLOWED {
            response.headers_mut().insert(header::ALLOW, HeaderValue::from_static(methods));
        }
        let headers = response.headers_mut();
        headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, HeaderValue::from_static("*"));
        headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, http::cors::EXPOSED_HEADERS);
        response
    }
}
