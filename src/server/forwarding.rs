//! Tells `doctor`, in a header of `/health/ready`, whether the proxy in front is believed.

use poem::{
    Request,
    http::{HeaderMap, HeaderValue},
};

use crate::http::TrustedProxies;

const HEADER: &str = "x-keyward-forwarding";

/// What became of a request's `X-Forwarded-For`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Forwarding {
    Absent,
    Ignored,
    Believed,
}

impl Forwarding {
    /// `None` for other routes.
    pub(super) fn of(request: &Request, proxies: &TrustedProxies) -> Option<Self> {
        if request.uri().path() != "/health/ready" {
            return None;
        }
        let peer = request.remote_addr().as_socket_addr()?.ip();
        Some(match request.headers().contains_key("x-forwarded-for") {
            false => Self::Absent,
            true if proxies.include(peer) => Self::Believed,
            true => Self::Ignored,
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Absent => "absent",
            Self::Ignored => "ignored",
            Self::Believed => "believed",
        }
    }

    pub(super) fn tell_in(self, headers: &mut HeaderMap) {
        headers.insert(HEADER, HeaderValue::from_static(self.name()));
    }

    /// A server that does not tell gives no cause for a warning.
    pub fn told_in(headers: &HeaderMap) -> Self {
        let is_told = |one: &Self| headers.get(HEADER).is_some_and(|told| told == one.name());
        [Self::Absent, Self::Ignored].into_iter().find(is_told).unwrap_or(Self::Believed)
    }
}
