//! Facts about the request in hand.

use std::{
    net::{IpAddr, SocketAddr},
    str::FromStr,
    sync::Arc,
};

use ipnet::IpNet;
use poem::Request;
use uuid::Uuid;

use crate::{
    auth::{self, Client, Instance, Tenant, instance::text::one_line},
    store::ApplicationRef,
};

const MAX_USER_AGENT_LENGTH: usize = 300;

tokio::task_local! {
    static REQUEST_ID: Uuid;
}

/// Ties a reply to its log line.
pub fn request_id() -> Uuid {
    REQUEST_ID.try_with(|id| *id).unwrap_or_default()
}

/// The server puts one into every request.
#[derive(Clone)]
pub struct Exchange {
    pub instance: Arc<Instance>,
    pub client: Client,
}

impl Exchange {
    pub fn new(instance: Arc<Instance>, request: &Request, proxies: &TrustedProxies) -> Self {
        let peer = request.remote_addr().as_socket_addr().map(SocketAddr::ip);
        let address = peer.map(|peer| proxies.client_address(peer, request));
        Self {
            instance,
            client: Client {
                address,
                user_agent: user_agent(request, "user-agent"),
                ..Client::default()
            },
        }
    }

    pub fn of(request: &Request) -> auth::Result<&Self> {
        request.data().ok_or_else(|| auth::Error::internal("a request bypassed the server"))
    }

    /// The application that `reference` names, as far as someone without its secret may use it.
    pub async fn tenant(&self, reference: ApplicationRef) -> auth::Result<Option<Tenant>> {
        Tenant::public(&self.instance, reference, self.client.clone()).await
    }

    pub fn scope<T>(request_id: Uuid, work: impl Future<Output = T>) -> impl Future<Output = T> {
        REQUEST_ID.scope(request_id, work)
    }
}

pub fn user_agent(request: &Request, header: &str) -> Option<String> {
    let text = one_line(&String::from_utf8_lossy(request.headers().get(header)?.as_bytes()));
    (!text.is_empty()).then(|| text.chars().take(MAX_USER_AGENT_LENGTH).collect())
}

/// An address as proxies and frameworks write one: perhaps in brackets, with a port or a zone, or
/// as IPv4 inside IPv6.
pub fn parse_address(text: &str) -> Option<IpAddr> {
    let text = text.trim();
    let bare = match text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((address, _port)) => address,
        None => text,
    };
    let bare = bare.split('%').next()?;
    let address = bare.parse().or_else(|_| bare.parse().map(|socket: SocketAddr| socket.ip()));
    address.ok().map(|address: IpAddr| address.to_canonical())
}

fn range(address: &str, length: &str) -> Option<IpNet> {
    let (parsed, length) = (parse_address(address)?, length.parse::<u8>().ok()?);
    let was_inside_ipv6 = parsed.is_ipv4() && address.contains(':');
    IpNet::new(parsed, if was_inside_ipv6 { length.checked_sub(96)? } else { length }).ok()
}

/// The peers whose `X-Forwarded-For` is believed.
#[derive(Clone, Debug, Default)]
pub struct TrustedProxies(Vec<IpNet>);

impl TrustedProxies {
    pub fn include(&self, address: IpAddr) -> bool {
        self.0.iter().any(|proxies| proxies.contains(&address.to_canonical()))
    }

    /// Walks the chain from the right, since the client can write whatever it likes on the left.
    fn client_address(&self, peer: IpAddr, request: &Request) -> IpAddr {
        let lines = request.headers().get_all("x-forwarded-for").iter().rev();
        let hops = lines.flat_map(|line| line.as_bytes().rsplit(|byte| *byte == b','));
        let mut hops = hops.map(|hop| parse_address(str::from_utf8(hop).ok()?));
        let mut address = peer;
        while self.include(address)
            && let Some(Some(hop)) = hops.next()
        {
            address = hop;
        }
        address
    }
}

impl FromStr for TrustedProxies {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, Self::Err> {
        let parse = |entry: &str| {
            let network = match entry.split_once('/') {
                Some((address, length)) => range(address, length),
                None => parse_address(entry).map(IpNet::from),
            };
            network.ok_or_else(|| {
                format!("{entry} is not an IP address or a range such as 10.0.0.0/8")
            })
        };
        list.split(',')
            .map(str::trim)
            .filter(|entry| !entry.is_empty())
            .map(parse)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}
