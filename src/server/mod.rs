//! Puts the front ends behind one listener and runs the background work.

mod listener;
mod metrics;
mod request;
mod uninterrupted;

use std::{ops::ControlFlow, sync::Arc, time::Duration};

use futures_util::future::OptionFuture;
use poem::{Endpoint, Request, Response, endpoint::BoxEndpoint};
use tokio::net::TcpListener;
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use self::{listener::Port, metrics::Metrics};
use crate::{
    api::Api, auth::Instance, compat::Compat, dashboard, delivery::MailWorker,
    http::TrustedProxies, pages,
};

const SWEEP_INTERVAL: Duration = Duration::from_secs(600);
/// How long requests in flight get to finish after a signal to stop.
const SHUTDOWN_DEADLINE: Duration = Duration::from_secs(20);

pub struct Server {
    instance: Arc<Instance>,
    trusted_proxies: TrustedProxies,
    api: Api,
    compat: Compat,
    dashboard: BoxEndpoint<'static>,
    pages: BoxEndpoint<'static>,
    metrics: Metrics,
    tasks: TaskTracker,
}

impl Server {
    pub fn new(instance: Arc<Instance>, trusted_proxies: TrustedProxies) -> Self {
        Self {
            instance,
            trusted_proxies,
            api: Api::new(),
            compat: Compat::new(),
            dashboard: dashboard::endpoint(),
            pages: pages::endpoint(),
            metrics: Metrics::new(),
            tasks: TaskTracker::new(),
        }
    }

    /// Starts delivering mail and webhooks, and sweeping expired rows, until `stop`.
    pub fn spawn_workers(&self, mail: MailWorker, stop: &CancellationToken) {
        let mail_stop = stop.clone();
        self.tasks.spawn(async move { mail.run(mail_stop).await });
        self.tasks.spawn(self.instance.webhook_worker().run(stop.clone()));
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
        let request = match self.compat.serve(request).await {
            ControlFlow::Break(response) => return response,
            ControlFlow::Continue(request) => request,
        };
        match request.uri().path() {
            path if dashboard::serves(path) => self.dashboard.get_response(request).await,
            path if pages::serves(path) => self.pages.get_response(request).await,
            _ => self.api.serve(request).await,
        }
    }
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
