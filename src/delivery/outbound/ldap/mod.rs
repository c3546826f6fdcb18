//! As much of LDAP (RFC 4511) as a sign-in needs: StartTLS, a simple bind and a search.
//!
//! `ldap3` parses filters and encodes requests. Its connection is not used: it reads replies of any
//! size and depth, and panics on malformed ones, and a tenant chooses the server.

mod wire;

use std::{fmt, io, net::SocketAddr, sync::Arc, time::Duration};

pub use ldap3::ldap_escape as escape;
use tokio::{io::AsyncWriteExt, net::TcpStream, time::timeout};
use url::{Host, Url};
pub use wire::{Entry, Filter, Verdict};

use self::wire::{Reply, Request};
use super::{
    Outbound, is_loopback_host, parse_host,
    stream::{self, Stream},
};
use crate::crypto::{
    Secret,
    tls::{self, Check, Roots},
};

const STEP_TIMEOUT: Duration = Duration::from_secs(5);
/// A domain's name leads to all its controllers, and one that is down must leave time for the next.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(2);
/// Active Directory adds a referral for each other partition.
const MAX_REPLIES_TO_A_SEARCH: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Security {
    Tls,
    StartTls,
    /// Only on loopback.
    None,
}

pub struct Target {
    host: Host,
    port: u16,
    security: Security,
}

impl Target {
    /// The error completes a sentence about the URL.
    pub fn new(url: &str, start_tls: bool) -> Result<Self, &'static str> {
        let malformed = "must look like ldaps://host or ldap://host:389, with nothing after that";
        let url = Url::parse(url).map_err(|_| malformed)?;
        let is_bare = matches!(url.path(), "" | "/")
            && url.username().is_empty()
            && url.password().or(url.query()).or(url.fragment()).is_none();
        let host = url.host_str().and_then(parse_host).filter(|_| is_bare).ok_or(malformed)?;
        let (security, usual_port) = match (url.scheme(), start_tls) {
            ("ldaps", false) => (Security::Tls, 636),
            ("ldaps", true) => return Err("must start with ldap:// if start_tls is on"),
            ("ldap", true) => (Security::StartTls, 389),
            ("ldap", false) if is_loopback_host(&host) => (Security::None, 389),
            ("ldap", false) => {
                return Err(
                    "must start with ldaps://, unless start_tls is on or the host is loopback",
                );
            }
            _ => return Err(malformed),
        };
        Ok(Self { host, port: url.port().unwrap_or(usual_port), security })
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scheme = if self.security == Security::Tls { "ldaps" } else { "ldap" };
        write!(f, "{scheme}://{}:{}", self.host, self.port)
    }
}

pub struct Ldap {
    stream: Box<dyn Stream>,
    last_id: u8,
}

async fn in_time<T>(work: impl Future<Output = io::Result<T>>) -> io::Result<T> {
    timeout(STEP_TIMEOUT, work).await.map_err(|_| io::Error::other("no answer in time"))?
}

async fn dial(addresses: Vec<SocketAddr>) -> io::Result<TcpStream> {
    let mut failure = io::Error::other("its name has no address");
    for address in addresses {
        match timeout(CONNECT_TIMEOUT, TcpStream::connect(address)).await {
            Ok(Ok(stream)) => return Ok(stream),
            Ok(Err(latest)) => failure = latest,
            Err(_) => failure = io::Error::other("no answer in time"),
        }
    }
    Err(failure)
}

impl Ldap {
    /// Without `roots`, the system's must vouch for the server.
    pub async fn connect(
        outbound: &Outbound,
        target: &Target,
        roots: Option<Arc<Roots>>,
    ) -> io::Result<Self> {
        in_time(async {
            let mut addresses = outbound.addresses(&target.host, target.port).await?;
            if target.security == Security::None {
                addresses.retain(|address| address.ip().is_loopback());
            }
            let socket = dial(addresses).await?;
            socket.set_nodelay(true)?;
            let mut ldap = Self { stream: Box::new(socket), last_id: 0 };
            match target.security {
                Security::None => return Ok(ldap),
                Security::StartTls => ldap.ask_for_tls().await?,
                Security::Tls => {}
            }
            let check = Check::IssuerAndName(roots.unwrap_or_else(Roots::system));
            let config = tls::builder(check, rustls::DEFAULT_VERSIONS).map_err(io::Error::other)?;
            ldap.stream =
                stream::encrypt(ldap.stream, &target.host, config.with_no_client_auth()).await?;
            Ok(ldap)
        })
        .await
    }

    /// Replies are read unbuffered, so nothing sent in the clear can pass for encrypted afterwards.
    async fn ask_for_tls(&mut self) -> io::Result<()> {
        let verdict = self.exchange(Request::StartTls).await?;
        if verdict.is_success() {
            return Ok(());
        }
        Err(io::Error::other(format!("it refused StartTLS with {verdict}")))
    }

    pub async fn bind(&mut self, dn: &str, password: &Secret) -> io::Result<Verdict> {
        // Either makes the bind an anonymous one, which many servers answer with success.
        if dn.is_empty() || password.expose().is_empty() {
            return Err(io::Error::other("a bind needs a name and a password"));
        }
        in_time(self.exchange(Request::Bind { dn, password })).await
    }

    /// Asks for two entries at most, which tells one from several. Referrals are not followed.
    pub async fn search(
        &mut self,
        base: &str,
        filter: Filter,
        attributes: &[&str],
    ) -> io::Result<(Vec<Entry>, Verdict)> {
        in_time(async {
            self.send(Request::Search { base, filter, attributes }).await?;
            let mut entries = Vec::new();
            for _ in 0..MAX_REPLIES_TO_A_SEARCH {
                match self.receive().await? {
                    Reply::Entry(entry) if entries.len() < 2 => entries.push(entry),
                    Reply::Entry(_) | Reply::Referral => {}
                    Reply::Done(verdict) => return Ok((entries, verdict)),
                }
            }
            Err(io::Error::other("its answer to a search does not end"))
        })
        .await
    }

    /// Servers log a connection that ends without this.
    pub async fn close(mut self) {
        let leave = async {
            self.send(Request::Unbind).await?;
            self.stream.shutdown().await
        };
        let _ = in_time(leave).await;
    }

    async fn exchange(&mut self, request: Request<'_>) -> io::Result<Verdict> {
        self.send(request).await?;
        match self.receive().await? {
            Reply::Done(verdict) => Ok(verdict),
            Reply::Entry(_) | Reply::Referral => Err(wire::nonsense()),
        }
    }

    async fn send(&mut self, request: Request<'_>) -> io::Result<()> {
        self.last_id = self.last_id.wrapping_add(1);
        self.stream.write_all(&request.encode(self.last_id)?).await?;
        self.stream.flush().await
    }

    async fn receive(&mut self) -> io::Result<Reply> {
        wire::read(&mut self.stream, self.last_id).await
    }
}
