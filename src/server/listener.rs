//! Accepts connections. We drive hyper ourselves, since poem's server sets no header deadline.

use std::{convert::Infallible, net::SocketAddr, pin::pin, sync::Arc, time::Duration};

use http_body_util::{BodyExt, combinators::BoxBody};
use hyper::{server::conn::http1, service::service_fn};
use hyper_util::rt::TokioIo;
use poem::{
    Request,
    http::uri::Scheme,
    web::{LocalAddr, RemoteAddr},
};
use tokio::{
    net::{TcpListener, TcpStream},
    sync::Semaphore,
};
use tokio_util::sync::CancellationToken;

use super::{
    Server, open_files,
    patience::{HEADER_DEADLINE, Watch},
};

const MAX_HEADER_BYTES: usize = 32 * 1024;

#[derive(Clone, Copy)]
pub enum Port {
    Main,
    Metrics,
}

pub async fn accept(
    server: &Arc<Server>,
    listener: TcpListener,
    port: Port,
    stop: &CancellationToken,
) {
    let places =
        Arc::new(Semaphore::new(open_files::connections_within(open_files::raise_limit())));
    let next = || async { (places.clone().acquire_owned().await, listener.accept().await) };
    while let Some((place, accepted)) = stop.run_until_cancelled(next()).await {
        match accepted {
            Ok((stream, peer)) => {
                let conversation = converse(server.clone(), stream, peer, port, stop.child_token());
                server.tasks.spawn(async move { (conversation.await, place) });
            }
            Err(error) => {
                // Most often out of file descriptors, which closing connections will free.
                tracing::warn!(%error, "cannot accept a connection");
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        }
    }
}

async fn converse(
    server: Arc<Server>,
    stream: TcpStream,
    peer: SocketAddr,
    port: Port,
    stop: CancellationToken,
) {
    let (Ok(()), Ok(local)) = (stream.set_nodelay(true), stream.local_addr()) else {
        return;
    };
    // hyper has no deadline for a client that stops reading.
    #[cfg(target_os = "linux")]
    if socket2::SockRef::from(&stream).set_tcp_user_timeout(Some(HEADER_DEADLINE)).is_err() {
        return;
    }
    let watch = Watch::start();
    let service = service_fn(|request| {
        let answering = watch.answering();
        let request = Request::from((
            request,
            LocalAddr(local.into()),
            RemoteAddr(peer.into()),
            Scheme::HTTP,
        ));
        let server = server.clone();
        async move {
            let reply = match port {
                Port::Main => server.handle(request).await,
                Port::Metrics => server.metrics.answer(&server.instance, &request).await,
            };
            let reply: hyper::Response<BoxBody<_, _>> = reply.into();
            // The closure only ties `answering` to the life of the body.
            let hold = move |error| {
                let _ = &answering;
                error
            };
            Ok::<_, Infallible>(reply.map(|body| body.map_err(hold)))
        }
    });
    let mut http = http1::Builder::new();
    http.header_read_timeout(None).max_buf_size(MAX_HEADER_BYTES);
    let mut connection = pin!(http.serve_connection(TokioIo::new(watch.over(stream)), service));
    let serve = async {
        match stop.run_until_cancelled(connection.as_mut()).await {
            Some(ended) => ended,
            None => {
                connection.as_mut().graceful_shutdown();
                connection.await
            }
        }
    };
    if let Some(Err(error)) = watch.limit(server.idle_timeout, serve).await {
        tracing::debug!(%error, "a connection ended badly");
    }
}
