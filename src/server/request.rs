//! What happens around every request: its id, its log line and the headers of every reply.

use std::{panic::AssertUnwindSafe, sync::Arc, time::Instant};

use futures_util::FutureExt;
use poem::{
    IntoResponse, PathPattern, Request, Response,
    http::{HeaderValue, StatusCode, header},
};
use tracing::Instrument;
use uuid::Uuid;

use super::{Server, forwarding::Forwarding, uninterrupted::Uninterrupted};
use crate::{clock::Timestamp, http::Exchange};

/// The target of the line that each request gets.
pub const REQUEST_LOG: &str = "keyward::requests";

impl Server {
    pub(super) async fn handle(self: &Arc<Self>, request: Request) -> Response {
        let request_id = Uuid::new_v4();
        let span = tracing::error_span!("request", %request_id);
        let work = Exchange::scope(request_id, self.clone().answer(request, request_id));
        let work = AssertUnwindSafe(work.instrument(span)).catch_unwind();
        let outcome = Uninterrupted::new(work, &self.tasks).await;
        outcome.unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into())
    }

    /// For a browser that came past the proxy, or through one that keeps the sub-path.
    fn signpost(&self, request: &Request) -> Option<String> {
        let url = &self.instance.public_url;
        let has_prefix = !url.path().is_empty() && request.uri().path().starts_with(url.path());
        let is_browser = || request.header("accept").is_some_and(|kinds| kinds.contains("html"));
        (has_prefix && is_browser()).then(|| {
            format!("Open {url}/dashboard, through a proxy that takes {} off the path.", url.path())
        })
    }

    async fn answer(self: Arc<Self>, mut request: Request, request_id: Uuid) -> Response {
        let started = Instant::now();
        let method = request.method().clone();
        let exchange = Exchange::new(self.instance.clone(), &request, &self.trusted_proxies);
        let client = exchange.client.address;
        let metering = exchange.client.metering.clone();
        request.set_data(exchange);
        let forwarding = Forwarding::of(&request, &self.trusted_proxies);
        let signpost = self.signpost(&request);
        let mut response = self.route(request).await;
        if let Some(text) = signpost.filter(|_| response.status() == StatusCode::NOT_FOUND) {
            response = text.with_status(StatusCode::NOT_FOUND).into_response();
        }

        let status = response.status();
        let headers = response.headers_mut();
        if let Some(forwarding) = forwarding {
            forwarding.tell_in(headers);
        }
        if status == StatusCode::UNAUTHORIZED {
            // HTTP demands a challenge, and some clients fail without one in place of reading the body.
            let challenge = HeaderValue::from_static(r#"Bearer realm="Keyward""#);
            headers.entry(header::WWW_AUTHENTICATE).or_insert(challenge);
        }
        if status == StatusCode::SERVICE_UNAVAILABLE {
            headers.entry(header::RETRY_AFTER).or_insert(HeaderValue::from_static("1"));
        }
        headers.extend(
            HeaderValue::try_from(request_id.to_string())
                .ok()
                .map(|id| (header::HeaderName::from_static("x-request-id"), id)),
        );
        headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
        headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
        if let Some(quota) = metering.quota.get() {
            headers.insert("x-ratelimit-limit", quota.limit.into());
            headers.insert("x-ratelimit-remaining", quota.remaining.into());
            headers
                .entry("x-ratelimit-reset")
                .or_insert(Timestamp(0).seconds_until(quota.resets_at).into());
        }

        // The route's pattern and not the URL, which can hold a token.
        let route =
            response.data::<PathPattern>().map_or_else(|| "-".into(), |pattern| pattern.0.clone());
        let status = status.as_u16();
        let millis = started.elapsed().as_micros() as f64 / 1000.0;
        self.metrics.observe(&method, &route, status, started.elapsed());
        tracing::info!(target: REQUEST_LOG, %method, route = &*route, status, millis, client = client.map(tracing::field::display), "answered");
        response
    }
}
