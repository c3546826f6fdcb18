//! Asks a server to stop a statement that we no longer wait for. One that waits for a lock does not
//! notice a closed socket, and would keep its place among the server's connections.
//!
//! The driver hangs up straight after such a request, and PgBouncer then drops it. So we send it.

use std::{io, net::SocketAddr};

use tokio::{
    io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt},
    net::TcpStream,
};

pub enum Endpoint {
    Tcp(SocketAddr),
    Socket(String),
}

/// Servers take the request unencrypted, as psql sends it. Its key ends with the connection.
pub async fn send(endpoint: &Endpoint, request: &[u8]) -> io::Result<()> {
    match endpoint {
        Endpoint::Tcp(address) => hand_over(TcpStream::connect(address).await?, request).await,
        #[cfg(unix)]
        Endpoint::Socket(path) => {
            hand_over(tokio::net::UnixStream::connect(path).await?, request).await
        }
        #[cfg(not(unix))]
        Endpoint::Socket(_) => Ok(()),
    }
}

/// The server hangs up once it has acted.
async fn hand_over(
    mut stream: impl AsyncRead + AsyncWrite + Unpin,
    request: &[u8],
) -> io::Result<()> {
    stream.write_all(request).await?;
    stream.read(&mut [0]).await.map(drop)
}
