use poem_openapi::{
    Enum, Object, OpenApi,
    param::{Path, Query},
};
use serde::Deserialize;
use uuid::Uuid;

use super::Tag;
use crate::{
    api::{
        body::Body,
        credentials::{Admin, Viewer},
        reply::{self, Answer, List, Listing, Reply, Success},
        scalars::Id,
    },
    auth::{
        Error,
        events::mail::{
            self,
            log::{self, State},
            own_server::{self, OwnServer, Security, Wanted},
        },
    },
    clock::Timestamp,
    crypto::Secret,
};

/// What became of one mail. Its link or code is never shown.
#[derive(Object)]
pub struct MailEntry {
    /// Also the start of the mail's `Message-ID`.
    id: Uuid,
    /// The address that it is for.
    recipient: String,
    /// The user that it is about, if there is one.
    #[oai(nullable)]
    user_id: Option<Uuid>,
    /// Such as `code`, `password_reset`, `magic_link`, `password_changed` or `test`. Later versions may add kinds.
    kind: String,
    state: State,
    /// How often it was tried.
    attempts: i64,
    /// What the mail server last answered, or why it did not.
    #[oai(nullable)]
    answer: Option<String>,
    /// When it was last tried.
    #[oai(nullable)]
    last_attempt_at: Option<Timestamp>,
    /// When it was queued.
    created_at: Timestamp,
}

impl From<log::Entry> for MailEntry {
    fn from(entry: log::Entry) -> Self {
        Self {
            state: entry.state(),
            id: entry.id,
            recipient: entry.recipient,
            user_id: entry.user_id,
            kind: entry.kind,
            attempts: entry.attempts,
            answer: entry.answer,
            last_attempt_at: entry.last_attempt_at,
            created_at: entry.created_at,
        }
    }
}

/// Where a test mail goes.
#[derive(Deserialize, Object)]
struct TestMailRequest {
    /// An email address.
    recipient: String,
}

/// TLS from the start, usually on port 465; STARTTLS, usually on 587; or no encryption and no password.
#[derive(Clone, Copy, Deserialize, Enum)]
#[serde(rename_all = "snake_case")]
#[oai(rename_all = "snake_case")]
enum SmtpSecurity {
    Tls,
    Starttls,
    None,
}

/// An application's own SMTP server. Its password is never shown.
#[derive(Object)]
struct SmtpServer {
    /// Its name or address.
    host: String,
    /// Its port.
    port: u16,
    security: SmtpSecurity,
    /// The user that we sign in as.
    #[oai(nullable)]
    username: Option<String>,
    /// The address that mail is from.
    sender: String,
}

impl From<OwnServer> for SmtpServer {
    fn from(OwnServer { server, from }: OwnServer) -> Self {
        Self {
            host: server.host.to_string(),
            port: server.port,
            security: match server.security {
                Security::Tls => SmtpSecurity::Tls,
                Security::Starttls => SmtpSecurity::Starttls,
                Security::Opportunistic | Security::None => SmtpSecurity::None,
            },
            username: server.login.map(|(username, _)| username),
            sender: from,
        }
    }
}

/// An SMTP server. `security` is `starttls` if left out, or `tls` for port 465.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct SetSmtpServerRequest {
    /// A name or an address, which must be public.
    host: String,
    /// The usual one for `security` if left out.
    port: Option<i64>,
    security: Option<SmtpSecurity>,
    /// Only an owner may leave it out, for a server that needs no login.
    username: Option<String>,
    /// May be left out while `host`, `port` and `username` stay the same.
    password: Option<Secret>,
    /// The address that mail is from.
    sender: String,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::Mail")]
impl Routes {
    /// Read the mail log
    ///
    /// Newest first, for up to 30 days.
    #[oai(path = "/mail", method = "get", operation_id = "listMail")]
    async fn list(
        &self,
        auth: Viewer,
        recipient: Query<Option<String>>,
        state: Query<Option<State>>,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<MailEntry> {
        let page = reply::page(limit, cursor)?;
        Ok(List(log::list(&auth.0, recipient.as_deref(), state.0, page).await?.map(Into::into)))
    }

    /// Read what became of a mail
    #[oai(path = "/mail/:id", method = "get", operation_id = "getMail")]
    async fn read(&self, auth: Viewer, id: Path<Id>) -> Answer<MailEntry> {
        Ok(Reply::new(log::get(&auth.0, id.0.0).await?))
    }

    /// Send a test mail
    ///
    /// It goes the way of all the application's mail, and is tried once. Read its entry for the outcome.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(path = "/mail/test", method = "post", operation_id = "testMail")]
    async fn test(&self, auth: Admin, body: Body<TestMailRequest>) -> Answer<MailEntry> {
        Ok(Reply::new(mail::send_test(&auth.0, &body.0.recipient).await?))
    }

    /// Read the application's own SMTP server
    ///
    /// Errors: not_found
    #[oai(path = "/smtp-server", method = "get", operation_id = "getSmtpServer")]
    async fn server(&self, auth: Viewer) -> Answer<SmtpServer> {
        Ok(Reply::new(own_server::get(&auth.0).await?.ok_or(Error::NotFound("SMTP server"))?))
    }

    /// Give the application its own SMTP server
    ///
    /// From now on it takes all the application's mail, also what is already queued.
    ///
    /// Errors: forbidden
    #[oai(path = "/smtp-server", method = "put", operation_id = "setSmtpServer")]
    async fn set_server(
        &self,
        auth: Admin,
        body: Body<SetSmtpServerRequest>,
    ) -> Answer<SmtpServer> {
        let SetSmtpServerRequest { host, port, security, username, password, sender } = body.0;
        let security = match security {
            Some(SmtpSecurity::Tls) => Security::Tls,
            None if port == Some(Security::Tls.usual_port().into()) => Security::Tls,
            Some(SmtpSecurity::Starttls) | None => Security::Starttls,
            Some(SmtpSecurity::None) => Security::None,
        };
        let username = username.as_deref();
        let wanted = Wanted { host: &host, port, security, username, password, from: &sender };
        Ok(Reply::new(own_server::set(&auth.0, wanted).await?))
    }

    /// Go back to the instance's mail server
    ///
    /// Errors: forbidden, not_found
    #[oai(path = "/smtp-server", method = "delete", operation_id = "deleteSmtpServer")]
    async fn delete_server(&self, auth: Admin) -> Answer<Success> {
        own_server::remove(&auth.0).await?;
        reply::success()
    }
}
