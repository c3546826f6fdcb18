//! A receiver of webhooks and logout tokens on loopback.

use std::sync::{Arc, Mutex};

use http_body_util::{BodyExt, Full};
use hyper::{HeaderMap, body::Bytes, server::conn::http1, service::service_fn};
use hyper_util::rt::TokioIo;
use keyward::delivery::Queue;
use tokio::{net::TcpListener, sync::watch};

use super::{App, Value, json, text};

pub struct Receiver {
    pub url: String,
    /// `None` keeps requests waiting.
    pub status: watch::Sender<Option<u16>>,
    pub retry_after: watch::Sender<Option<String>>,
    pub body: watch::Sender<String>,
    received: Arc<Mutex<Vec<(HeaderMap, Value)>>>,
}

impl Receiver {
    pub async fn answering(status: Option<u16>) -> Self {
        Self::at("127.0.0.1:0", status).await
    }

    pub async fn at(address: &str, status: Option<u16>) -> Self {
        let listener = TcpListener::bind(address).await.unwrap();
        let (retry_after, waits) = watch::channel(None::<String>);
        let (body, bodies) = watch::channel(String::new());
        let url = format!("http://{}/hook", listener.local_addr().unwrap());
        let (status, received) = (watch::Sender::new(status), Arc::new(Mutex::new(Vec::new())));
        let (statuses, log) = (status.subscribe(), received.clone());
        let service = service_fn(move |request: hyper::Request<hyper::body::Incoming>| {
            let (mut statuses, log) = (statuses.clone(), log.clone());
            let (wait, answer) = (waits.borrow().clone(), bodies.borrow().clone());
            async move {
                let (head, body) = request.into_parts();
                let body = body.collect().await.unwrap().to_bytes();
                let payload = serde_json::from_slice(&body)
                    .unwrap_or_else(|_| json!(String::from_utf8_lossy(&body)));
                log.lock().unwrap().push((head.headers, payload));
                let status = statuses.wait_for(Option::is_some).await.unwrap().unwrap();
                let mut reply =
                    hyper::Response::builder().status(status).header("location", "/moved");
                if let Some(wait) = wait {
                    reply = reply.header("retry-after", wait);
                }
                reply.body(Full::new(Bytes::from(answer)))
            }
        });
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                tokio::spawn(
                    http1::Builder::new().serve_connection(TokioIo::new(stream), service.clone()),
                );
            }
        });
        Self { url, status, retry_after, body, received }
    }

    /// In the order of their events.
    pub fn take(&self) -> Vec<(HeaderMap, Value)> {
        let mut received = std::mem::take(&mut *self.received.lock().unwrap());
        received.sort_by_key(|(headers, _)| headers.get("webhook-id").cloned());
        received
    }

    pub fn take_types(&self) -> Vec<String> {
        self.take().iter().map(|(_, payload)| text(&payload["type"])).collect()
    }
}

pub async fn subscribe(app: &App, url: &str, events: Value) -> String {
    format!(
        "/v1/webhooks/{}",
        text(
            &app.post("/v1/webhooks", json!({ "url": url, "events": events })).await.created()["id"]
        )
    )
}

pub async fn deliver(app: &App) {
    app.world.deliver(Queue::Webhooks).await;
}

pub async fn start_due(app: &App) -> Vec<tokio::task::JoinHandle<()>> {
    app.world.start_due(Queue::Webhooks).await
}

pub async fn latest(app: &App, webhook: &str) -> Value {
    app.get(&format!("{webhook}/deliveries")).await.ok()[0].clone()
}
