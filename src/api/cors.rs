//! CORS, for the routes that the contract lets a browser call.

use std::sync::{
    Arc, LazyLock,
    atomic::{AtomicBool, Ordering},
};

use poem::{
    Endpoint, IntoResponse, Request, Response,
    endpoint::BoxEndpoint,
    http::{HeaderValue, Method, StatusCode, header},
};
use serde_json::Value;

use super::{contract, credentials, error::ApiError};
use crate::{
    auth::{self, Tenant},
    http::{self, Exchange},
};

const ALLOWED_HEADERS: &str = "Authorization, Content-Type, X-Application-Key";

#[derive(Default)]
struct OriginAllowed(AtomicBool);

/// Lets the calling page read the reply, whatever it turns out to be, if the application lists it.
pub fn allow_if_listed(request: &Request, tenant: &Tenant) {
    if let Some((origin, allowed)) =
        http::header(request, "origin").zip(request.data::<Arc<OriginAllowed>>())
    {
        allowed.0.store(
            tenant.settings().allowed_origins.iter().any(|listed| listed == origin),
            Ordering::Relaxed,
        );
    }
}

struct Operation {
    path: String,
    method: String,
    for_browsers: bool,
}

struct RouteTable(Vec<Operation>);

/// Made when first needed, since the contract takes time and memory to build.
static ROUTE_TABLE: LazyLock<RouteTable> = LazyLock::new(|| RouteTable::new(&contract::document()));

impl RouteTable {
    fn new(document: &Value) -> Self {
        let paths = document.get("paths").and_then(Value::as_object).into_iter().flatten();
        let operations = paths.flat_map(|(path, item)| {
            item.as_object().into_iter().flatten().map(move |(method, operation)| {
                let needs =
                    |scheme: &str| operation.pointer(&format!("/security/0/{scheme}")).is_some();
                let for_browsers = needs(credentials::KEY) && !needs(credentials::SECRET);
                Operation { path: path.clone(), method: method.to_uppercase(), for_browsers }
            })
        });
        Self(operations.collect())
    }

    fn methods(&self, path: &str, browsers_only: bool) -> String {
        let matches = |template: &str| {
            template.split('/').count() == path.split('/').count()
                && template
                    .split('/')
                    .zip(path.split('/'))
                    .all(|(want, got)| want == got || want.starts_with('{'))
        };
        // A fixed path wins over one with a parameter, as it does in the router.
        let templates = self.0.iter().map(|operation| &operation.path).filter(|path| matches(path));
        let best = templates.min_by_key(|template| template.matches('{').count());
        let found = self.0.iter().filter(|operation| {
            Some(&operation.path) == best && (operation.for_browsers || !browsers_only)
        });
        found.map(|operation| operation.method.as_str()).collect::<Vec<_>>().join(", ")
    }
}

pub async fn serve(routes: &BoxEndpoint<'static>, mut request: Request) -> Response {
    let origin = request.headers().get(header::ORIGIN).cloned();
    if let Some(origin) = &origin
        && request.method() == Method::OPTIONS
        && let methods = ROUTE_TABLE.methods(request.uri().path(), true)
        && !methods.is_empty()
    {
        let answer = preflight(&request, origin, &methods).await;
        return answer.unwrap_or_else(|error| ApiError::from(error).into_response());
    }

    let uri = request.uri().clone();
    let allowed = Arc::new(OriginAllowed::default());
    request.set_data(allowed.clone());
    let mut response = routes.get_response(request).await;
    if response.status() == StatusCode::METHOD_NOT_ALLOWED
        && let Ok(methods) = HeaderValue::from_str(&ROUTE_TABLE.methods(uri.path(), false))
    {
        response.headers_mut().insert(header::ALLOW, methods);
    }
    if let Some(origin) = origin.filter(|_| allowed.0.load(Ordering::Relaxed)) {
        let headers = response.headers_mut();
        headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
        headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, http::cors::EXPOSED_HEADERS);
        headers.insert(header::VARY, HeaderValue::from_static("Origin"));
    }
    response
}

async fn preflight(
    request: &Request,
    origin: &HeaderValue,
    methods: &str,
) -> auth::Result<Response> {
    let mut response = Response::builder()
        .status(StatusCode::NO_CONTENT)
        .header(header::VARY, "Origin, Access-Control-Request-Headers");
    if Exchange::of(request)?
        .instance
        .any_application_allows(origin.to_str().unwrap_or_default())
        .await?
    {
        response = http::cors::allow(response, request, methods, ALLOWED_HEADERS)
            .header(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
    }
    Ok(response.finish())
}
