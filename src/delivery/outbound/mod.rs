//! The one way out to any URL or host that a tenant can set: public addresses only, no redirects,
//! limits on time and size, and the operator's proxy if there is one.

mod dns;
mod guard;
pub mod ldap;
pub mod stream;

use std::{error::Error, io, net::SocketAddr, time::Duration};

use reqwest::{
    Method, Proxy, Response, StatusCode,
    header::{ACCEPT, CONTENT_TYPE, HeaderMap},
    redirect,
};
use tokio::sync::OnceCell;
use url::{Host, Url};

use crate::crypto::{Secret, tls};

/// For the head of an answer to arrive.
const TIMEOUT: Duration = Duration::from_secs(15);
const FETCH_TIMEOUT: Duration = Duration::from_secs(5);
/// The body of an answer to a message is read only so that its connection can be used again.
const BODY_TIMEOUT: Duration = Duration::from_secs(1);
const MAX_BODY_BYTES: usize = 64 * 1024;
const FORM: &str = "application/x-www-form-urlencoded";

#[derive(Default)]
pub struct Outbound {
    allows_private: bool,
    proxy: Option<Url>,
    dns_server: Option<SocketAddr>,
    /// Built at first use, since loading root certificates is slow.
    client: OnceCell<reqwest::Client>,
}

pub struct Answer {
    pub status: StatusCode,
    pub headers: HeaderMap,
}

pub struct Unfetched {
    pub reason: String,
    /// It looks like an outage, and not like the other side's last word.
    pub may_pass: bool,
}

impl Unfetched {
    fn passing(reason: String) -> Self {
        Self { reason, may_pass: true }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("--outbound-proxy must look like http://USER:PASSWORD@HOST:PORT, or the same with https")]
pub struct ProxyUrlError;

impl Outbound {
    pub fn new(allows_private: bool, proxy: Option<&Secret>) -> Result<Self, ProxyUrlError> {
        let parse = |text: &Secret| {
            let url = Url::parse(text.expose()).map_err(|_| ProxyUrlError)?;
            let is_bare = url.path() == "/" && url.query().or(url.fragment()).is_none();
            (is_bare && matches!(url.scheme(), "http" | "https"))
                .then_some(url)
                .ok_or(ProxyUrlError)
        };
        Ok(Self { allows_private, proxy: proxy.map(parse).transpose()?, ..Self::default() })
    }

    /// For a host that the operator chose.
    pub(super) fn unguarded() -> Self {
        Self { allows_private: true, ..Self::default() }
    }

    /// For a URL that the operator chose. It still goes through the proxy.
    pub fn for_operator(&self) -> Self {
        Self { proxy: self.proxy.clone(), ..Self::unguarded() }
    }

    /// Whether the operator lets tenants use this machine's place in the network.
    pub fn trusts_tenants(&self) -> bool {
        self.allows_private
    }

    /// An early answer for whoever sets a target. The guard decides again at each connection.
    pub async fn refuses(&self, host: &Host) -> bool {
        !self.allows_private && guard::is_known_to_be_private(host).await
    }

    /// The addresses to dial for a protocol other than HTTP, which no proxy carries.
    pub async fn addresses(&self, host: &Host, port: u16) -> io::Result<Vec<SocketAddr>> {
        let addresses = guard::resolve(host, port).await?;
        if self.allows_private { Ok(addresses) } else { guard::only_public(addresses) }
    }

    /// Whether the proxy takes connections; `None` without one.
    pub async fn check_proxy(&self) -> Option<io::Result<()>> {
        let proxy = self.proxy.as_ref()?;
        let host = proxy.host()?.to_owned();
        let port = proxy.port_or_known_default()?;
        let connect = async {
            let addresses = guard::resolve(&host, port).await?;
            tokio::net::TcpStream::connect(addresses.as_slice()).await.map(drop)
        };
        Some(tokio::time::timeout(TIMEOUT, connect).await.unwrap_or_else(|late| Err(late.into())))
    }

    fn build_client(&self) -> Result<reqwest::Client, String> {
        let builder = client_builder()?;
        let builder = match &self.proxy {
            Some(url) => builder.proxy(Proxy::all(url.clone()).map_err(root_cause)?),
            None if self.allows_private => builder,
            None => builder.dns_resolver(guard::PublicOnly),
        };
        builder.build().map_err(root_cause)
    }

    async fn client_for(&self, url: &Url) -> Result<&reqwest::Client, String> {
        // The client looks up no literal address, and behind a proxy no name either.
        let host = url.host().ok_or("the URL has no host")?.to_owned();
        let is_checked_on_dialling = self.proxy.is_none() && matches!(host, Host::Domain(_));
        if !self.allows_private && !is_checked_on_dialling {
            guard::check_undialled(&host).await.map_err(|refusal| refusal.to_string())?;
        }
        self.client.get_or_try_init(async || self.build_client()).await
    }

    /// The headers and body of a small JSON document, for which a request is waiting.
    pub async fn fetch(
        &self,
        url: Url,
        max_bytes: usize,
    ) -> Result<(HeaderMap, Vec<u8>), Unfetched> {
        let response = self.begin(url, HeaderMap::new(), None).await?;
        let status = response.status();
        if status != StatusCode::OK {
            return Err(Unfetched {
                reason: format!("it answered with HTTP {}", status.as_u16()),
                may_pass: status.is_server_error() || status == StatusCode::TOO_MANY_REQUESTS,
            });
        }
        Ok((response.headers().clone(), bounded_body(response, max_bytes).await?))
    }

    /// The same for an API, whose refusals have a body too. With a `form`, it is a POST.
    pub async fn call(
        &self,
        url: Url,
        headers: HeaderMap,
        form: Option<String>,
        max_bytes: usize,
    ) -> Result<(StatusCode, Vec<u8>), Unfetched> {
        let response = self.begin(url, headers, form).await?;
        Ok((response.status(), bounded_body(response, max_bytes).await?))
    }

    async fn begin(
        &self,
        url: Url,
        headers: HeaderMap,
        form: Option<String>,
    ) -> Result<Response, Unfetched> {
        let client = self.client_for(&url).await.map_err(Unfetched::passing)?;
        let request = match form {
            Some(form) => client.post(url).header(CONTENT_TYPE, FORM).body(form),
            None => client.get(url),
        };
        let request = request.headers(headers).header(ACCEPT, "application/json");
        request.timeout(FETCH_TIMEOUT).send().await.map_err(root_cause).map_err(Unfetched::passing)
    }

    pub async fn send(
        &self,
        method: Method,
        url: Url,
        headers: HeaderMap,
        body: String,
    ) -> Result<Answer, String> {
        let request = self.client_for(&url).await?.request(method, url).headers(headers).body(body);
        let mut response = request.send().await.map_err(root_cause)?;
        let answer = Answer { status: response.status(), headers: response.headers().clone() };
        let drain = async {
            let mut length = 0;
            while length <= MAX_BODY_BYTES
                && let Ok(Some(chunk)) = response.chunk().await
            {
                length += chunk.len();
            }
        };
        // The status stands whatever becomes of the body.
        let _ = tokio::time::timeout(BODY_TIMEOUT, drain).await;
        Ok(answer)
    }
}

async fn bounded_body(mut response: Response, max_bytes: usize) -> Result<Vec<u8>, Unfetched> {
    let mut body = Vec::new();
    while let Some(chunk) =
        response.chunk().await.map_err(root_cause).map_err(Unfetched::passing)?
    {
        body.extend(chunk);
        if body.len() > max_bytes {
            let reason = format!("it is larger than {max_bytes} bytes");
            return Err(Unfetched { reason, may_pass: false });
        }
    }
    Ok(body)
}

/// Without the guard, for a URL of the operator's own. A redirect, or a proxy from the environment,
/// would lead past it.
pub fn client_builder() -> Result<reqwest::ClientBuilder, String> {
    Ok(reqwest::Client::builder()
        .tls_backend_preconfigured(tls::client().map_err(|error| error.to_string())?)
        .no_proxy()
        .redirect(redirect::Policy::none())
        .timeout(TIMEOUT)
        .user_agent(concat!("Keyward/", env!("CARGO_PKG_VERSION"))))
}

/// The outer errors only repeat the URL, which may hold a token.
pub fn root_cause(error: reqwest::Error) -> String {
    if error.is_timeout() {
        return "no answer in time".to_owned();
    }
    let error = error.without_url();
    let causes = std::iter::successors(Some(&error as &dyn Error), |cause| (*cause).source());
    super::tidy(&causes.last().map(ToString::to_string).unwrap_or_default())
}

/// A name or an address, which for IPv6 may come without its brackets.
pub fn parse_host(text: &str) -> Option<Host> {
    text.parse().map(Host::Ipv6).ok().or_else(|| Host::parse(text).ok())
}

pub fn is_loopback(url: &Url) -> bool {
    url.host().is_some_and(|host| is_loopback_host(&host.to_owned()))
}

fn is_loopback_host(host: &Host) -> bool {
    match host {
        Host::Ipv4(address) => address.is_loopback(),
        Host::Ipv6(address) => address.is_loopback(),
        Host::Domain(name) => name == "localhost" || name.ends_with(".localhost"),
    }
}
