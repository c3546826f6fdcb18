//! Accepts connections. We drive hyper ourselves, since poem's server sets no header deadline.

use std::{convert::Infallible, net::SocketAddr, pin::pin, sync::Arc, time::Duration};

use hyper::{server::conn::http1, service::service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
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

use super::Server;

/// For the headers of a request to arrive, which makes it the limit on idle connections too.
const HEADER_DEADLINE: Duration = Duration::from_secs(30);
const MAX_HEADER_BYTES: usize = 32 * 1024;

/// Further ones wait in the kernel's queue.
const MAX_CONNECTIONS: usize = 10_000;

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
    let places = Arc::new(Semaphore::new(MAX_CONNECTIONS));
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
    let service = service_fn(|request| {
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
            Ok::<hyper::Response<_>, Infallible>(reply.into())
        }
    });
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new())
        .header_read_timeout(HEADER_DEADLINE)
        .max_buf_size(MAX_HEADER_BYTES);
    let mut connection = pin!(http.serve_connection(TokioIo::new(stream), service));
    let ended = match stop.run_until_cancelled(connection.as_mut()).await {
        Some(ended) => ended,
        None => {
            connection.as_mut().graceful_shutdown();
            connection.await
        }
    };
    if let Err(error) = ended {
        tracing::debug!(%error, "a connection ended badly");
    }
}
