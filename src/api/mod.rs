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

use std::sync::OnceLock;

use poem::{
    Endpoint, IntoResponse, Request, Response, Route,
    endpoint::{BoxEndpoint, make_sync},
    get,
    http::header,
};
use poem_openapi::OpenApiService;

use self::error::ApiError;
use crate::http;

const DOCUMENT_PATH: &str = "/openapi.json";
const DOCS_PATH: &str = "/docs";
/// The docs page is one file with its scripts and styles inline, and may only talk to this server.
const DOCS_POLICY: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; \
    img-src data:; connect-src 'self'; frame-ancestors 'none'";

pub struct Api {
    routes: BoxEndpoint<'static>,
    /// Apart, since nesting `routes` beside them would route every request twice.
    reference: BoxEndpoint<'static>,
}

impl Api {
    /// `public_path` is what a proxy puts before every path.
    pub fn new(public_path: &str) -> Self {
        let public_path = public_path.to_owned();
        let text = OnceLock::new();
        let document = move |_| {
            let text: &String = text.get_or_init(|| document_below(&public_path));
            Response::builder().content_type("application/json").body(text.clone())
        };
        let render = |failure| ApiError::from(failure).into_response();
        let reference = Route::new()
            .at(DOCUMENT_PATH, get(make_sync(document)))
            .at(DOCS_PATH, get(make_sync(|_| docs_page())));
        Self {
            routes: http::guarded(routes::service(), render),
            reference: http::guarded(reference, render),
        }
    }

    pub async fn serve(&self, request: Request) -> Response {
        match request.uri().path() {
            DOCUMENT_PATH | DOCS_PATH => self
                .reference
                .get_response(request)
                .await
                .with_header(header::ALLOW, "GET, HEAD")
                .into_response(),
            _ => cors::serve(&self.routes, request).await,
        }
    }
}

fn document_below(public_path: &str) -> String {
    let mut document = contract::document();
    http::prefix_servers(&mut document, public_path);
    document.to_string()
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
