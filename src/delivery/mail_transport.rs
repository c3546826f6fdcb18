//! Where mail goes: an SMTP server, or files for development.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use lettre::{Address, AsyncSmtpTransport, AsyncTransport, Tokio1Executor};
use url::{Host, Url};
use uuid::Uuid;

use super::Mail;
use crate::crypto::Secret;

/// For a whole conversation; lettre's own time-out covers only the connection.
pub(super) const SEND_TIMEOUT: Duration = Duration::from_secs(30);

#[derive(Debug, thiserror::Error)]
#[error(
    "--smtp-url must look like smtps://USER:PASSWORD@HOST (TLS) or smtp://USER:PASSWORD@HOST:587 (STARTTLS), \
     optionally with ?tls=required, opportunistic or none"
)]
pub struct SmtpUrlError;

pub struct MailTransport {
    sender: Address,
    route: Route,
}

enum Route {
    Smtp(Box<AsyncSmtpTransport<Tokio1Executor>>),
    Folder(PathBuf),
}

impl MailTransport {
    pub fn smtp(url: &Secret, sender: Address) -> Result<Self, SmtpUrlError> {
        let url = with_explicit_tls(url.expose()).ok_or(SmtpUrlError)?;
        let transport = AsyncSmtpTransport::<Tokio1Executor>::from_url(url.as_str())
            .map_err(|_| SmtpUrlError)?;
        Ok(Self { sender, route: Route::Smtp(transport.build().into()) })
    }

    pub fn folder(path: PathBuf, sender: Address) -> Self {
        Self { sender, route: Route::Folder(path) }
    }

    /// Connects and signs in, and sends nothing.
    pub async fn check(&self) -> Result<(), String> {
        let Route::Smtp(transport) = &self.route else { return Ok(()) };
        match tokio::time::timeout(SEND_TIMEOUT, transport.test_connection()).await {
            Ok(Ok(true)) => Ok(()),
            Ok(Err(error)) => Err(error.to_string()),
            _ => Err("the mail server did not answer".to_owned()),
        }
    }

    pub(super) async fn send(&self, id: Uuid, mail: Mail) -> Result<(), String> {
        let message = mail.into_message(id, &self.sender)?;
        match &self.route {
            Route::Smtp(transport) => {
                match tokio::time::timeout(SEND_TIMEOUT, transport.send(message)).await {
                    Ok(sent) => sent.map(drop).map_err(|error| error.to_string()),
                    Err(_) => Err("the mail server did not answer in time".to_owned()),
                }
            }
            Route::Folder(folder) => {
                let folder = folder.clone();
                let written = tokio::task::spawn_blocking(move || {
                    write_file(&folder, id, &message.formatted())
                });
                written.await.map_err(|error| error.to_string())?.map_err(|error| error.to_string())
            }
        }
    }
}

/// lettre reads a bare `smtp://` as no encryption. Mail holds sign-in links, so we require
/// STARTTLS unless the server is on this machine or the URL says otherwise.
fn with_explicit_tls(text: &str) -> Option<Url> {
    let mut url = Url::parse(text).ok()?;
    let is_local = match Host::parse(url.host_str()?).ok()? {
        Host::Domain(name) => name == "localhost",
        Host::Ipv4(address) => address.is_loopback(),
        Host::Ipv6(address) => address.is_loopback(),
    };
    let asked =
        url.query_pairs().find(|(name, _)| name == "tls").map(|(_, value)| value.into_owned());
    let query = match (url.scheme(), asked.as_deref()) {
        ("smtps", None) | ("smtp", Some("none")) => None,
        ("smtp", None) if is_local => None,
        ("smtp", None | Some("required")) => Some("tls=required"),
        ("smtp", Some("opportunistic")) => Some("tls=opportunistic"),
        _ => return None,
    };
    url.set_query(query);
    Some(url)
}

/// The file appears whole, with mode 0600. Ids sort by time, and so do the names.
fn write_file(folder: &Path, id: Uuid, message: &[u8]) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(message)?;
    file.persist(folder.join(format!("{id}.eml")))?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remote_servers_need_tls_unless_the_url_says_otherwise() {
        let cases = [
            ("smtp://mail.example.com", Some("smtp://mail.example.com?tls=required")),
            ("smtp://mail.example.com?tls=none", Some("smtp://mail.example.com")),
            ("smtps://u:p@mail.example.com", Some("smtps://u:p@mail.example.com")),
            ("smtp://127.0.0.1:1025", Some("smtp://127.0.0.1:1025")),
            ("smtp://localhost?tls=required", Some("smtp://localhost?tls=required")),
            ("smtp://mail.example.com?tls=yes", None),
            ("https://mail.example.com", None),
        ];
        for (given, expected) in cases {
            assert_eq!(with_explicit_tls(given).as_ref().map(Url::as_str), expected, "{given}");
        }
    }
}
