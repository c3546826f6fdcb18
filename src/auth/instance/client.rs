use std::{
    net::{IpAddr, Ipv6Addr},
    sync::Arc,
};

use super::rate_limit::Metering;
use crate::language::Language;

/// Where a request came from.
#[derive(Clone, Default)]
pub struct Client {
    pub address: Option<IpAddr>,
    /// The address is an application's backend, which speaks for many people.
    pub is_backend: bool,
    pub user_agent: Option<String>,
    /// What the client calls itself, for a front end that lets it say.
    pub label: Option<String>,
    /// It uses the hosted pages, which have a rate limit of their own.
    pub is_on_pages: bool,
    /// What its browser asks those pages for.
    pub language: Option<Language>,
    /// The query by which those pages know where it is headed. Mailed links to them keep it.
    pub heading: Vec<(&'static str, String)>,
    pub metering: Arc<Metering>,
}

impl Client {
    /// The address as throttles see it. One IPv6 subscriber holds a whole /64.
    pub(in crate::auth) fn network(&self) -> Option<IpAddr> {
        self.address.map(|address| match address.to_canonical() {
            IpAddr::V6(v6) => Ipv6Addr::from_bits(v6.to_bits() & (u128::MAX << 64)).into(),
            v4 => v4,
        })
    }

    pub(in crate::auth) fn address_text(&self) -> Option<String> {
        self.address.map(|address| address.to_canonical().to_string())
    }
}

/// A rough browser and system, such as "Firefox" and "Linux", for a person to know a session by.
pub fn describe_user_agent(user_agent: &str) -> (Option<&'static str>, Option<&'static str>) {
    let first = |marks: &[(&str, &'static str)]| {
        marks.iter().find(|(mark, _)| user_agent.contains(mark)).map(|(_, name)| *name)
    };
    (
        first(&[
            ("Edg", "Edge"),
            ("OPR/", "Opera"),
            ("Firefox/", "Firefox"),
            ("Chrome/", "Chrome"),
            ("Safari/", "Safari"),
        ]),
        first(&[
            ("Android", "Android"),
            ("iPhone", "iOS"),
            ("iPad", "iOS"),
            ("Windows", "Windows"),
            ("Mac OS", "macOS"),
            ("Linux", "Linux"),
        ]),
    )
}
