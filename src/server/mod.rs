//! Puts the front ends behind one listener and runs the background work.

pub mod forwarding;
mod listener;
mod metrics;
pub mod open_files;
mod patience;
mod request;
mod uninterrupted;

use std::{ops::ControlFlow, sync::Arc, time::Duration};

use futures_util::future::OptionFuture;
use poem::{Endpoint, Request, Response, endpoint::BoxEndpoint, http::Uri};
use tokio::net::TcpListener;
use tokio_util::{sync::CancellationToken, task::TaskTracker};

pub use self::request::REQUEST_LOG;
use self::{listener::Port, metrics::Metrics};
use crate::{
    api::Api,
    auth::Instance,
    compat::Compat,
    dashboard,
    delivery::Worker,
    hosted::{self, Domain},
    http::TrustedProxies,
    oauth::{self, Provider},
    scim,
};

const NATIVE_API: &str = "/v1/";
const WELL_KNOWN: &str = "/.well-known/";
const SWEEP_INTERVAL: Duration = Duration::from_secs(600);
/// How long requests in flight get to finish after a signal to stop.
const SHUTDOWN_DEADLINE: Duration = Duration::from_secs(20);

pub struct Server {
    instance: Arc<Instance>,
    trusted_proxies: TrustedProxies,
    idle_timeout: Duration,
    api: Api,
    compat: Compat,
    dashboard: BoxEndpoint<'static>,
    hosted: BoxEndpoint<'static>,
    oauth: Provider,
    scim: BoxEndpoint<'static>,
    metrics: Metrics,
    tasks: TaskTracker,
}

impl Server {
    pub fn new(
        instance: Arc<Instance>,
        trusted_proxies: TrustedProxies,
        idle_timeout: Duration,
    ) -> Self {
        Self {
            trusted_proxies,
            idle_timeout,
            api: Api::new(instance.public_url.path()),
            compat: Compat::new(),
            dashboard: dashboard::endpoint(instance.public_url.path()),
            hosted: hosted::endpoint(&instance.public_url),
            oauth: Provider::new(&instance.public_url),
            scim: scim::endpoint(),
            metrics: Metrics::new(),
            tasks: TaskTracker::new(),
            instance,
        }
    }

    /// Starts delivering what is in the outbox, and sweeping expired rows, until `stop`.
    pub fn spawn_workers(&self, outbox: Worker, stop: &CancellationToken) {
        self.tasks.spawn(outbox.run(stop.clone()));
        self.tasks
            .spawn(stop.clone().run_until_cancelled_owned(sweep_regularly(self.instance.clone())));
    }

    /// Serves until `stop`, then lets the work in flight finish.
    pub async fn run(
        self,
        listener: TcpListener,
        metrics: Option<TcpListener>,
        stop: CancellationToken,
    ) {
        let server = Arc::new(self);
        let metrics =
            metrics.map(|metrics| listener::accept(&server, metrics, Port::Metrics, &stop));
        tokio::join!(
            listener::accept(&server, listener, Port::Main, &stop),
            OptionFuture::from(metrics)
        );
        server.tasks.close();
        let finish = async {
            server.tasks.wait().await;
            server.instance.close().await
        };
        match tokio::time::timeout(SHUTDOWN_DEADLINE, finish).await {
            Ok(Ok(())) => tracing::info!("stopped"),
            Ok(Err(error)) => tracing::warn!(%error, "stopped without closing the database"),
            Err(_) => tracing::warn!("stopped with work unfinished"),
        }
    }

    async fn route(&self, request: Request) -> Response {
        // Most requests, which no other front end need look at.
        if request.uri().path().starts_with(NATIVE_API) {
            return self.api.serve(request).await;
        }
        Box::pin(self.route_others(request)).await
    }

    async fn route_others(&self, request: Request) -> Response {
        let request = match self.compat.serve(request).await {
            ControlFlow::Break(response) => return response,
            ControlFlow::Continue(request) => request,
        };
        let path = request.uri().path();
        // These and the API are the same on every host, and are spared the question whose it is.
        if self.oauth.serves(path) {
            return Box::pin(self.oauth.serve(request)).await;
        }
        if scim::serves(path) {
            return self.scim.get_response(request).await;
        }
        if dashboard::serves(path) || hosted::serves(path) || is_below_issuer(path) {
            return Box::pin(self.route_by_host(request)).await;
        }
        self.api.serve(request).await
    }

    async fn route_by_host(&self, mut request: Request) -> Response {
        let domain = match Domain::of(&request).await {
            Ok(domain) => domain,
            Err(error) => return hosted::unavailable(&request, &error),
        };
        let path = request.uri().path();
        match domain {
            Some(Domain::OfPages(tenant)) if is_below_issuer(path) => {
                let below_slug = format!("/apps/{}{path}", tenant.application.slug);
                let query = request.uri().query().map(|query| format!("?{query}"));
                let target = format!("{below_slug}{}", query.unwrap_or_default());
                *request.uri_mut() = target.parse::<Uri>().unwrap_or_default();
                if self.oauth.serves(&below_slug) {
                    self.oauth.serve(request).await
                } else if scim::serves(&below_slug) {
                    self.scim.get_response(request).await
                } else {
                    self.api.serve(request).await
                }
            }
            Some(Domain::OfApi) if path.starts_with(WELL_KNOWN) => self.api.serve(request).await,
            Some(domain) => {
                request.set_data(domain);
                self.hosted.get_response(request).await
            }
            None if hosted::serves(path) => self.hosted.get_response(request).await,
            None if dashboard::serves(path) => self.dashboard.get_response(request).await,
            None => self.api.serve(request).await,
        }
    }
}

/// What programs call at the root of an application's own domain.
fn is_below_issuer(path: &str) -> bool {
    path.starts_with(WELL_KNOWN) || oauth::is_below_issuer(path) || scim::is_below_issuer(path)
}

async fn sweep_regularly(instance: Arc<Instance>) {
    loop {
        tokio::time::sleep(SWEEP_INTERVAL).await;
        match instance.sweep().await {
            Ok(deleted) => tracing::debug!(deleted, "swept expired rows"),
            Err(error) => tracing::warn!(%error, "cannot sweep expired rows"),
        }
    }
}
