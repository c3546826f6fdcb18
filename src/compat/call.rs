//! What a handler of a compatible API gets.

use poem::{
    Endpoint, IntoResponse, Request, Response,
    endpoint::make,
    http::{HeaderValue, StatusCode},
};
use serde_json::Value;

use crate::{
    auth::{Error, Tenant},
    crypto::Secret,
    http::{self, CookieSpec},
};

/// How this request reached its application.
#[derive(Clone)]
pub struct Mount {
    pub tenant: Tenant,
    /// The request's origin, if the application lists it.
    pub listed_origin: Option<HeaderValue>,
    pub trusts_cookies: bool,
    /// What a proxy puts before every path.
    pub public_path: String,
    pub cookie_path: String,
    pub cookie_suffix: String,
    pub secure: bool,
}

pub struct Call {
    pub request: Request,
    pub tenant: Tenant,
    mount: Mount,
}

impl Call {
    pub fn cookie(&self, name: &str) -> Option<Secret> {
        http::cookie(&self.request, &format!("{name}{}", self.mount.cookie_suffix))
            .filter(|_| self.mount.trusts_cookies)
    }

    /// A cookie for `route` and what lies below it.
    pub fn cookie_spec(&self, name: &str, route: &str) -> CookieSpec {
        let Mount { cookie_path, cookie_suffix, secure, .. } = &self.mount;
        CookieSpec {
            name: format!("{name}{cookie_suffix}"),
            path: format!("{cookie_path}{route}"),
            secure: *secure,
        }
    }
}

pub fn handle<F, E>(handler: fn(Call) -> F) -> impl Endpoint<Output = Response>
where
    F: Future<Output = Result<Response, E>> + Send,
    E: IntoResponse + From<Error>,
{
    make(move |mut request: Request| async move {
        let answer = match request.extensions_mut().remove::<Mount>() {
            Some(mount) => handler(Call { request, tenant: mount.tenant.clone(), mount }).await,
            None => {
                Err(Error::internal("a compatible route was called without its application").into())
            }
        };
        answer.unwrap_or_else(IntoResponse::into_response)
    })
}

pub fn ok<E>(body: Value) -> Result<Response, E> {
    Ok(http::json_response(StatusCode::OK, &body))
}

/// Serves a committed OpenAPI document as JSON.
pub fn contract(yaml: &'static str) -> impl Endpoint<Output = Response> {
    make(move |request: Request| async move {
        let mut document = serde_norway::from_str(yaml).unwrap_or_default();
        http::prefix_servers(
            &mut document,
            request.data().map_or("", |mount: &Mount| &mount.public_path),
        );
        http::json_response(StatusCode::OK, &document)
    })
}
