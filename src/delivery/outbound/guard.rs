//! Keeps targets that tenants choose away from the server's own network.

use std::{
    io,
    net::{IpAddr, Ipv4Addr, SocketAddr, ToSocketAddrs},
    time::Duration,
};

use ipnet::IpNet;
use reqwest::dns::{Addrs, Name, Resolve, Resolving};
use tokio::sync::{Semaphore, SemaphorePermit};
use url::Host;

const REFUSAL: &str = "the target is a private address";
const EARLY_LOOKUP_TIMEOUT: Duration = Duration::from_secs(2);
const LOOKUP_TIMEOUT: Duration = Duration::from_secs(12);

// A lookup that hangs keeps its thread after we stop waiting, and SQLite's commits need those too.
static EARLY_LOOKUPS: Semaphore = Semaphore::const_new(32);
static DELIVERY_LOOKUPS: Semaphore = Semaphore::const_new(256);

/// IANA's special-purpose ranges, with the IPv6 ones that lie inside global unicast.
const NOT_PUBLIC: [&str; 18] = [
    "0.0.0.0/8",
    "10.0.0.0/8",
    "100.64.0.0/10",
    "127.0.0.0/8",
    "169.254.0.0/16",
    "172.16.0.0/12",
    "192.0.0.0/24",
    "192.0.2.0/24",
    "192.88.99.0/24",
    "192.168.0.0/16",
    "198.18.0.0/15",
    "198.51.100.0/24",
    "203.0.113.0/24",
    "224.0.0.0/3",
    "2001::/23",
    "2001:db8::/32",
    "2002::/16",
    "3fff::/20",
];

fn is_public(address: IpAddr) -> bool {
    let address = address.to_canonical();
    if let IpAddr::V6(v6) = address {
        // NAT64 leads to the IPv4 address in the last 32 bits.
        if let [0, 0x64, 0xff, 0x9b, 0, 0, 0, 0, 0, 0, 0, 0, a, b, c, d] = v6.octets() {
            return is_public(Ipv4Addr::new(a, b, c, d).into());
        }
        if v6.to_bits() >> 125 != 0b001 {
            return false;
        }
    }
    NOT_PUBLIC
        .iter()
        .all(|range| range.parse::<IpNet>().is_ok_and(|range| !range.contains(&address)))
}

pub fn only_public(addresses: Vec<SocketAddr>) -> io::Result<Vec<SocketAddr>> {
    match addresses.iter().all(|address| is_public(address.ip())) {
        true => Ok(addresses),
        false => Err(io::Error::other(REFUSAL)),
    }
}

/// The URL parser has already turned every spelling of an address into the plain one.
async fn look_up(
    host: &Host,
    port: u16,
    turn: SemaphorePermit<'static>,
) -> io::Result<Vec<SocketAddr>> {
    let name = match host {
        Host::Ipv4(address) => return Ok(vec![(*address, port).into()]),
        Host::Ipv6(address) => return Ok(vec![(*address, port).into()]),
        Host::Domain(name) => name.clone(),
    };
    tokio::task::spawn_blocking(move || {
        let _turn = turn;
        Ok((name, port).to_socket_addrs()?.collect())
    })
    .await?
}

pub async fn resolve(host: &Host, port: u16) -> io::Result<Vec<SocketAddr>> {
    let lookup = async {
        let turn = DELIVERY_LOOKUPS.acquire().await.map_err(io::Error::other)?;
        look_up(host, port, turn).await
    };
    tokio::time::timeout(LOOKUP_TIMEOUT, lookup).await?
}

/// False also when the answer does not come quickly.
pub async fn is_known_to_be_private(host: &Host) -> bool {
    let Ok(turn) = EARLY_LOOKUPS.try_acquire() else { return false };
    let found = tokio::time::timeout(EARLY_LOOKUP_TIMEOUT, look_up(host, 0, turn)).await;
    let Ok(Ok(addresses)) = found else { return false };
    only_public(addresses).is_err()
}

/// For a host that we do not look up in order to dial it. A name that has no address here passes,
/// since on many networks only the proxy can look names up.
pub async fn check_undialled(host: &Host) -> io::Result<()> {
    match resolve(host, 0).await {
        Ok(addresses) => only_public(addresses).map(drop),
        Err(_) if matches!(host, Host::Domain(_)) => Ok(()),
        Err(error) => Err(error),
    }
}

/// Checks the very addresses that will be dialled, so a name cannot change in between.
pub struct PublicOnly;

impl Resolve for PublicOnly {
    fn resolve(&self, name: Name) -> Resolving {
        Box::pin(async move {
            let addresses = resolve(&Host::Domain(name.as_str().to_owned()), 0).await?;
            Ok(Box::new(only_public(addresses)?.into_iter()) as Addrs)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_refused(host: &str) -> bool {
        !is_public(match Host::parse(host).unwrap() {
            Host::Ipv4(address) => address.into(),
            Host::Ipv6(address) => address.into(),
            Host::Domain(name) => panic!("{name} was taken for a name"),
        })
    }

    #[test]
    fn private_loopback_and_link_local_addresses_are_refused_in_every_spelling() {
        let hosts = [
            "127.0.0.1",
            "127.1",
            "2130706433",
            "0x7f.0.0.1",
            "0177.0.0.1",
            "0.0.0.0",
            "10.0.0.1",
            "172.31.255.255",
            "192.168.0.1",
            "169.254.0.1",
            "100.64.0.1",
            "224.0.0.1",
            "255.255.255.255",
            "[::]",
            "[::1]",
            "[fe80::1]",
            "[fd00::1]",
            "[ff02::1]",
            "[::ffff:10.0.0.1]",
            "[::10.0.0.1]",
            "[64:ff9b::10.0.0.1]",
            "[2002:a00:1::]",
        ];
        for host in hosts {
            assert!(is_refused(host), "{host}");
        }
    }

    #[test]
    fn their_public_neighbours_are_not() {
        for host in [
            "11.0.0.1",
            "172.32.0.1",
            "100.128.0.1",
            "[2600::1]",
            "[::ffff:11.0.0.1]",
            "[64:ff9b::11.0.0.1]",
        ] {
            assert!(!is_refused(host), "{host}");
        }
    }
}
