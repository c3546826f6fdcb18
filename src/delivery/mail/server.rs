//! How to reach an SMTP server: the operator's, from a URL, or an application's, from a sealed row.

use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};
use url::{Host, Url};

use crate::{
    crypto::{CryptoError, DataKey, Secret},
    delivery::outbound,
    store::entities::smtp_server,
};

const PURPOSE: &str = "smtp server";
const URL_FORM: &str = "must look like smtps://USER:PASSWORD@HOST (TLS) or smtp://USER:PASSWORD@HOST:587 \
    (STARTTLS), with the user and password percent-encoded";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Security {
    Tls,
    Starttls,
    /// STARTTLS if it is offered.
    Opportunistic,
    None,
}

impl Security {
    pub fn name(self) -> &'static str {
        match self {
            Self::Tls => "tls",
            Self::Starttls => "starttls",
            Self::Opportunistic => "opportunistic",
            Self::None => "none",
        }
    }

    pub fn usual_port(self) -> u16 {
        match self {
            Self::Tls => 465,
            Self::Starttls | Self::Opportunistic => 587,
            Self::None => 25,
        }
    }
}

#[derive(Clone)]
pub struct SmtpServer {
    pub host: Host,
    pub port: u16,
    pub security: Security,
    /// A user and a password.
    pub login: Option<(String, Secret)>,
    /// What to say in EHLO, in place of the public URL's host.
    pub client_name: Option<String>,
}

fn decode(text: &str) -> Result<String, &'static str> {
    Ok(percent_decode_str(text).decode_utf8().map_err(|_| URL_FORM)?.into_owned())
}

impl SmtpServer {
    /// An error is a phrase that follows "--smtp-url". Mail holds sign-in links, so STARTTLS is
    /// required unless the server is on this machine or the URL says otherwise.
    pub fn from_url(url: &Secret) -> Result<Self, String> {
        let url = Url::parse(url.expose()).map_err(|_| URL_FORM)?;
        let host = url.host_str().and_then(outbound::parse_host).ok_or(URL_FORM)?;
        let is_local = match &host {
            Host::Domain(name) => name == "localhost",
            Host::Ipv4(address) => address.is_loopback(),
            Host::Ipv6(address) => address.is_loopback(),
        };
        // An `@` further on is that of a password with a bare `/`, `?` or `#`.
        if url.fragment().is_some() || url.path().contains('@') {
            return Err(URL_FORM.into());
        }
        let mut tls = None;
        for (name, value) in url.query_pairs() {
            match &*name {
                "tls" => tls = Some(value),
                _ if name.contains('@') || value.contains('@') => return Err(URL_FORM.into()),
                _ => return Err(format!("has the parameter {name}, but takes only tls")),
            }
        }
        let security = match (url.scheme(), tls.as_deref()) {
            ("smtps", None) => Security::Tls,
            ("smtp", Some("none")) => Security::None,
            ("smtp", None) if is_local => Security::None,
            ("smtp", None | Some("required")) => Security::Starttls,
            ("smtp", Some("opportunistic")) => Security::Opportunistic,
            ("smtp" | "smtps", Some(_)) => {
                return Err(
                    "takes tls only with smtp://, as required, opportunistic or none".into()
                );
            }
            _ => return Err(URL_FORM.into()),
        };
        let login = match (url.username(), url.password()) {
            ("", None) => None,
            (_, None) => return Err("has a user but no password".into()),
            (user, Some(password)) => Some((decode(user)?, decode(password)?.into())),
        };
        let client_name = Some(url.path().trim_matches('/')).filter(|name| !name.is_empty());
        let port = url.port().unwrap_or(security.usual_port());
        Ok(Self { host, port, security, login, client_name: client_name.map(str::to_owned) })
    }
}

/// An application's own server.
#[derive(Clone)]
pub struct OwnServer {
    pub server: SmtpServer,
    /// The sender's address.
    pub from: String,
}

#[derive(Serialize, Deserialize)]
struct Sealed {
    host: String,
    port: u16,
    security: Security,
    login: Option<(String, String)>,
    from: String,
}

impl OwnServer {
    pub fn seal(&self, key: &DataKey) -> Result<Vec<u8>, CryptoError> {
        let SmtpServer { host, port, security, login, .. } = &self.server;
        let sealed = Sealed {
            host: host.to_string(),
            port: *port,
            security: *security,
            login: login.clone().map(|(user, password)| (user, password.expose().to_owned())),
            from: self.from.clone(),
        };
        key.seal_json(PURPOSE, &[], &sealed)
    }

    pub fn open(key: &DataKey, row: &smtp_server::Model) -> Result<Self, CryptoError> {
        let Sealed { host, port, security, login, from } =
            key.open_json(PURPOSE, &[], &row.sealed_settings)?;
        let host = outbound::parse_host(&host).ok_or(CryptoError("read an SMTP server's host"))?;
        let login = login.map(|(user, password)| (user, password.into()));
        Ok(Self { server: SmtpServer { host, port, security, login, client_name: None }, from })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remote_servers_need_tls_unless_the_url_says_otherwise() {
        let cases = [
            ("smtp://mail.example.com", Some((Security::Starttls, 587))),
            ("smtp://mail.example.com?tls=none", Some((Security::None, 25))),
            ("smtp://mail.example.com:25?tls=opportunistic", Some((Security::Opportunistic, 25))),
            ("smtps://u:p@mail.example.com", Some((Security::Tls, 465))),
            ("smtp://127.0.0.1:1025", Some((Security::None, 1025))),
            ("smtp://[::1]:1025", Some((Security::None, 1025))),
            ("smtp://[2001:db8::1]", Some((Security::Starttls, 587))),
            ("smtp://localhost?tls=required", Some((Security::Starttls, 587))),
            ("smtp://mail.example.com?tls=yes", None),
            ("smtp://mail.example.com?ssl=true", None),
            ("smtp://user@mail.example.com", None),
            ("smtp://user:12/34@mail.example.com", None),
            ("https://mail.example.com", None),
        ];
        for (given, expected) in cases {
            let server = SmtpServer::from_url(&given.into()).ok();
            assert_eq!(server.map(|server| (server.security, server.port)), expected, "{given}");
        }
    }
}
