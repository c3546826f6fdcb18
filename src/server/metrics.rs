//! Prometheus metrics. No label takes a value from a request, so none grows.

use std::{sync::Arc, time::Duration};

use poem::{
    Request, Response,
    http::{Method, StatusCode},
};
use prometheus_client::{
    encoding::{EncodeLabelSet, text},
    metrics::{
        counter::Counter,
        family::Family,
        gauge::ConstGauge,
        histogram::{Histogram, exponential_buckets},
    },
    registry::Registry,
};

use crate::{auth::Instance, store::OutboxDepths};

const METHODS: [&str; 7] = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct RequestLabels {
    method: &'static str,
    route: Arc<str>,
    status: u16,
}

pub struct Metrics {
    requests: Family<RequestLabels, Counter>,
    durations: Family<[(&'static str, Arc<str>); 1], Histogram>,
}

impl Metrics {
    pub fn new() -> Self {
        let histogram = || Histogram::new(exponential_buckets(0.0005, 2.0, 15));
        Self { requests: Family::default(), durations: Family::new_with_constructor(histogram) }
    }

    /// `route` is a pattern of ours.
    pub fn observe(&self, method: &Method, route: &Arc<str>, status: u16, took: Duration) {
        let method = METHODS.into_iter().find(|known| method == known).unwrap_or("other");
        self.requests.get_or_create(&RequestLabels { method, route: route.clone(), status }).inc();
        self.durations.get_or_create(&[("route", route.clone())]).observe(took.as_secs_f64());
    }

    pub async fn answer(&self, instance: &Instance, request: &Request) -> Response {
        if request.uri().path() != "/metrics" {
            return StatusCode::NOT_FOUND.into();
        }
        let mut registry = Registry::with_prefix("keyward");
        registry.register("requests", "Requests answered", self.requests.clone());
        registry.register("request_duration_seconds", "Time to answer", self.durations.clone());
        registry.register(
            "events",
            "Audit events, among them each outcome of a sign-in",
            instance.event_counts.clone(),
        );
        let mut gauge =
            |name, help, value: u64| registry.register(name, help, ConstGauge::new(value));
        gauge(
            "hash_queue",
            "Password hashes running or waiting",
            instance.hash_pool.queued() as u64,
        );
        let waiting = instance.outbox_depths().await;
        gauge("database_up", "Whether the database answered just now", waiting.is_ok().into());
        if let Ok(OutboxDepths { mail, webhooks, logouts, sms }) = waiting {
            gauge("outbox_mail", "Mail not yet sent, on all nodes", mail);
            gauge("outbox_webhooks", "Deliveries still to be tried, on all nodes", webhooks);
            gauge("outbox_logouts", "Logout tokens still to be tried, on all nodes", logouts);
            gauge("outbox_sms", "Text messages not yet sent, on all nodes", sms);
        }
        let mut page = String::new();
        match text::encode(&mut page, &registry) {
            Ok(()) => Response::builder()
                .content_type("application/openmetrics-text; version=1.0.0; charset=utf-8")
                .body(page),
            Err(_) => StatusCode::INTERNAL_SERVER_ERROR.into(),
        }
    }
}
