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

pub struct Reply<'a> {
    pub status: u16,
    /// Empty unless it redirects.
    pub location: String,
    pub body: &'a str,
}

struct Head {
    status: u16,
    location: String,
    length: usize,
}

impl Connection {
    pub async fn open(address: &str) -> Result<Self> {
        let stream = TcpStream::connect(address).await?;
        stream.set_nodelay(true)?;
        Ok(Self { stream, received: Vec::with_capacity(64 * 1024) })
    }

    pub async fn ask(&mut self, request: &str) -> Result<Reply<'_>> {
        self.stream.write_all(request.as_bytes()).await?;
        let head = tokio::time::timeout(PATIENCE, self.receive()).await??;
        let body = str::from_utf8(self.received.split_at(head.length).1)?;
        Ok(Reply { status: head.status, location: head.location, body })
    }

    async fn receive(&mut self) -> Result<Head> {
        self.received.clear();
        loop {
            if self.stream.read_buf(&mut self.received).await? == 0 {
                return Err("the server closed the connection".into());
            }
            let mut headers = [httparse::EMPTY_HEADER; 32];
            let mut reply = httparse::Response::new(&mut headers);
            let httparse::Status::Complete(length) = reply.parse(&self.received)? else {
                continue;
            };
            let header = |name: &str| {
                let line =
                    reply.headers.iter().find(|line| line.name.eq_ignore_ascii_case(name))?;
                str::from_utf8(line.value).ok()
            };
            let body_length: usize =
                header("content-length").ok_or("a reply has no Content-Length")?.parse()?;
            if self.received.len() >= length + body_length {
                let location = header("location").unwrap_or_default().to_owned();
                return Ok(Head { status: reply.code.unwrap_or_default(), location, length });
            }
        }
    }
}
