//! The address at which the server is reached.

use std::{fmt, str::FromStr};

use url::{Host, Url};

/// Where clients reach the server. Links and token issuers come from it, never from a request.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PublicUrl(Url);

impl PublicUrl {
    /// `None` for an IP address.
    pub fn domain(&self) -> Option<&str> {
        self.0.domain()
    }

    /// A name is without its closing dot.
    pub fn host(&self) -> Host {
        match self.0.host() {
            Some(Host::Domain(name)) => Host::Domain(name.trim_end_matches('.').to_owned()),
            Some(address) => address.to_owned(),
            None => Host::Domain("localhost".to_owned()),
        }
    }

    /// Whether it can be reached from this machine only.
    pub fn is_local(&self) -> bool {
        matches!(self.0.host_str(), Some("localhost" | "127.0.0.1" | "[::1]"))
    }

    pub fn is_https(&self) -> bool {
        self.0.scheme() == "https"
    }

    /// Empty unless a proxy serves Keyward below a path.
    pub fn path(&self) -> &str {
        self.0.path().trim_end_matches('/')
    }

    pub fn origin(&self) -> String {
        self.0.origin().ascii_serialization()
    }
}

impl FromStr for PublicUrl {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Url::parse(text.trim())
            .ok()
            .filter(|url| matches!(url.scheme(), "http" | "https") && url.username().is_empty())
            .filter(|url| url.password().or(url.query()).or(url.fragment()).is_none())
            .map(Self)
            .ok_or("expected a URL such as https://auth.example.com")
    }
}

/// Without a closing slash.
impl fmt::Display for PublicUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.as_str().trim_end_matches('/'))
    }
}
