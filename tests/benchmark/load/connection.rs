//! Just enough HTTP/1.1 to ask and read a reply, since the driver shares its cores with the server.

use std::time::Duration;

use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
};

use super::Result;

const PATIENCE: Duration = Duration::from_secs(60);

pub struct Connection {
    stream: TcpStream,
    received: Vec<u8>,
}

impl Connection {
    pub async fn open(address: &str) -> Result<Self> {
        let stream = TcpStream::connect(address).await?;
        stream.set_nodelay(true)?;
        Ok(Self { stream, received: Vec::with_capacity(64 * 1024) })
    }

    /// The status and the body.
    pub async fn ask(&mut self, request: &str) -> Result<(u16, &str)> {
        self.stream.write_all(request.as_bytes()).await?;
        let (status, head_length) = tokio::time::timeout(PATIENCE, self.receive()).await??;
        Ok((status, str::from_utf8(self.received.split_at(head_length).1)?))
    }

    async fn receive(&mut self) -> Result<(u16, usize)> {
        self.received.clear();
        loop {
            if self.stream.read_buf(&mut self.received).await? == 0 {
                return Err("the server closed the connection".into());
            }
            let mut headers = [httparse::EMPTY_HEADER; 32];
            let mut reply = httparse::Response::new(&mut headers);
            let httparse::Status::Complete(head_length) = reply.parse(&self.received)? else {
                continue;
            };
            let length =
                reply.headers.iter().find(|line| line.name.eq_ignore_ascii_case("content-length"));
            let length: usize =
                str::from_utf8(length.ok_or("a reply has no Content-Length")?.value)?.parse()?;
            if self.received.len() >= head_length + length {
                return Ok((reply.code.unwrap_or_default(), head_length));
            }
        }
    }
}
