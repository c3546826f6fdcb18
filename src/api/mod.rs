//! The native API. Handlers parse, call `auth` and render; they hold no rule and no query.

mod body;
pub mod contract;
mod cors;
mod credentials;
mod error;
mod reply;
mod routes;
mod scalars;
mod views;

use poem::{
    EndpointExt, IntoEndpoint, IntoResponse, Response, Route,
    endpoint::{BoxEndpoint, make_sync},
    get,
};
use poem_openapi::OpenApiService;

use self::error::ApiError;
use crate::http;

/// The docs page is one file with its scripts and styles inline, and may only talk to this server.
const DOCS_POLICY: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; \
    img-src data:; connect-src 'self'; frame-ancestors 'none'";

pub fn endpoint() -> BoxEndpoint<'static> {
    let document = contract::document();
    let route_table = cors::RouteTable::new(&document);
    let document = hyper::body::Bytes::from(document.to_string());
    let serve_document =
        move |_| Response::builder().content_type("application/json").body(document.clone());
    let routes = Route::new()
        .at("/openapi.json", get(make_sync(serve_document)))
        .at("/docs", get(make_sync(|_| docs_page())))
        .nest_no_strip("/", routes::service().into_endpoint());
    let guarded = http::guarded(routes, |failure| ApiError::from(failure).into_response());
    guarded.around(move |routes, request| route_table.clone().serve(routes, request)).boxed()
}

/// The library's page embeds the document it generates; ours is the finished one next door.
fn docs_page() -> Response {
    let page = OpenApiService::new((), "", "")
        .swagger_ui_html()
        .replacen("<html charset=\"UTF-8\">", "<!doctype html><html lang=\"en\">", 1)
        .replacen("<title>Swagger UI</title>", "<title>Keyward API</title>", 1)
        .replacen("        spec: spec,\n", "url: 'openapi.json', validatorUrl: null,\n", 1);
    Response::builder()
        .content_type("text/html; charset=utf-8")
        .header("content-security-policy", DOCS_POLICY)
        .body(page)
}
