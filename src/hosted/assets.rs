//! The style sheet, the script and the logo.

use std::sync::LazyLock;

use aws_lc_rs::digest::{SHA256, digest};
use poem::{Request, Response, Route, endpoint::make_sync, get};

use super::{Shown, visit::Visit};
use crate::auth::{Error, applications::logo};

const ASSETS: [(&str, &str, &str); 2] = [
    ("page.css", "text/css; charset=utf-8", include_str!("assets/page.css")),
    ("page.js", "text/javascript; charset=utf-8", include_str!("assets/page.js")),
];

pub static VERSION: LazyLock<String> = LazyLock::new(|| {
    let all = ASSETS.map(|(_, _, content)| content).concat();
    let start: Vec<u8> = digest(&SHA256, all.as_bytes()).as_ref().iter().copied().take(6).collect();
    data_encoding::HEXLOWER.encode(&start)
});

/// While nodes are upgraded one by one, another's version must not be kept for good.
fn caching(is_asked_version: bool) -> &'static str {
    if is_asked_version { "public, max-age=31536000, immutable" } else { "no-cache" }
}

pub fn add_to(mut routes: Route) -> Route {
    for (name, media_type, content) in ASSETS {
        let asset = move |request: Request| {
            let asked = request.uri().query().and_then(|query| query.strip_prefix("v="));
            Response::builder()
                .content_type(media_type)
                .header("cache-control", caching(asked == Some(&VERSION)))
                .body(content)
        };
        routes = routes.at(format!("/assets/{name}"), get(make_sync(asset)));
    }
    routes
}

pub async fn logo(visit: &mut Visit) -> Shown {
    let png = logo::get(&visit.tenant).await?.ok_or(Error::NotFound("logo"))?;
    let is_asked_version = visit.fields.filled("v") == visit.tenant.application.logo_version;
    Ok(Response::builder()
        .content_type("image/png")
        .header("cache-control", caching(is_asked_version))
        .body(png))
}
