//! An SMTP server and the connections to it, which are used again while mail keeps coming.

use std::{
    sync::{Arc, Mutex, MutexGuard},
    time::Duration,
};

use futures_util::future::join_all;
use lettre::Address;
use tokio::{
    sync::Notify,
    time::{Instant, sleep, timeout},
};
use url::Host;

use super::{
    Failure, SmtpServer,
    message::Parcel,
    smtp::{RECIPIENT, Session, Trouble},
};
use crate::{delivery::outbound::Outbound, mutex::locked};

const KEPT_IDLE: Duration = Duration::from_secs(10);
/// How long we keep to the number of connections beyond which the server turned one away.
const CEILING_HOLDS: Duration = Duration::from_secs(60);

pub struct Relay {
    server: SmtpServer,
    client_name: Host,
    outbound: Arc<Outbound>,
    connections: Mutex<Connections>,
    freed: Notify,
}

#[derive(Default)]
struct Connections {
    /// With when each was last used, the latest last.
    idle: Vec<(Session, Instant)>,
    /// Those in use or being opened.
    busy: usize,
    ceiling: Option<(usize, Instant)>,
}

/// Counts one connection as busy.
struct Place<'r>(&'r Relay);

impl Drop for Place<'_> {
    fn drop(&mut self) {
        self.0.connections().busy -= 1;
        self.0.freed.notify_one();
    }
}

/// What a trial without a mail found out.
pub struct Findings {
    /// How many of the connections that were opened at once the server took.
    pub connections: usize,
    pub takes_unicode_addresses: bool,
}

impl Relay {
    pub fn new(server: SmtpServer, client_name: Host, outbound: Arc<Outbound>) -> Arc<Self> {
        let (connections, freed) = Default::default();
        Arc::new(Self { server, client_name, outbound, connections, freed })
    }

    fn connections(&self) -> MutexGuard<'_, Connections> {
        locked(&self.connections)
    }

    async fn connect(&self) -> Result<Session, Trouble> {
        let addresses = self.outbound.addresses(&self.server.host, self.server.port).await?;
        Session::open(&self.server, &addresses, &self.client_name).await
    }

    /// With an idle connection if there is one.
    async fn place(&self) -> (Place<'_>, Option<Session>) {
        loop {
            {
                let mut connections = self.connections();
                let idle = connections.idle.pop().map(|(session, _)| session);
                let ceiling =
                    connections.ceiling.filter(|(_, since)| since.elapsed() < CEILING_HOLDS);
                if idle.is_some() || ceiling.is_none_or(|(most, _)| connections.busy < most) {
                    connections.busy += 1;
                    return (Place(self), idle);
                }
            }
            // The ceiling may also run out meanwhile.
            let _ = timeout(KEPT_IDLE, self.freed.notified()).await;
        }
    }

    /// Whether there are other connections to wait for, after the server turned this one away.
    fn keep_to_the_others(&self) -> bool {
        let mut connections = self.connections();
        let others = connections.busy - 1 + connections.idle.len();
        connections.ceiling = (others > 0).then(|| (others, Instant::now()));
        others > 0
    }

    /// Returns the server's answer.
    pub async fn send(self: &Arc<Self>, parcel: &Parcel) -> Result<String, Failure> {
        let is_ascii = parcel.bytes.is_ascii();
        loop {
            let (_place, idle) = self.place().await;
            let is_reused = idle.is_some();
            let mut session = match idle {
                Some(session) => session,
                None => match self.connect().await {
                    Ok(session) => session,
                    Err(trouble) if trouble.may_be_crowding() && self.keep_to_the_others() => {
                        continue;
                    }
                    Err(trouble) => return Err(trouble.into()),
                },
            };
            if is_reused && !session.reset().await {
                continue;
            }
            if !is_ascii && !session.offers("SMTPUTF8") {
                self.keep(session);
                return Err(Failure::for_good(
                    "an address has letters outside ASCII, and the mail server does not offer SMTPUTF8",
                ));
            }
            let outcome = match session.name_sender(&parcel.sender, is_ascii).await {
                Ok(()) => session.hand_over(parcel).await,
                // Some servers take only so many mails on one connection.
                Err(_) if is_reused => continue,
                Err(trouble) => Err(trouble),
            };
            if !matches!(outcome, Err(Trouble::Broken(_))) {
                self.keep(session);
            }
            return Ok(outcome?.text());
        }
    }

    fn keep(self: &Arc<Self>, session: Session) {
        let since = Instant::now();
        self.connections().idle.push((session, since));
        let relay = self.clone();
        tokio::spawn(async move {
            sleep(KEPT_IDLE).await;
            let unused: Vec<_> =
                relay.connections().idle.extract_if(.., |(_, used)| *used <= since).collect();
            join_all(unused.into_iter().map(|(session, _)| session.quit())).await;
        });
    }

    /// Goes as far as naming a recipient, since many servers say only then that they dislike the
    /// client or the sender. It sends no mail.
    pub async fn try_out(&self, sender: &Address, connections: usize) -> Result<Findings, Failure> {
        let mut session = self.connect().await?;
        session.name_sender(sender, true).await?;
        match session.name_recipient(sender).await {
            // The sender need have no mailbox, and a delay such as greylisting passes.
            Err(Trouble::Refused(RECIPIENT, reply))
                if reply.code < 500 || is_about_the_mailbox(reply.code, &reply.text()) => {}
            outcome => outcome?,
        }
        let mut sessions = join_all((1..connections).map(|_| self.connect())).await;
        let takes_unicode_addresses = session.offers("SMTPUTF8");
        sessions.push(Ok(session));
        let connections = join_all(sessions.into_iter().flatten().map(Session::quit)).await.len();
        Ok(Findings { connections, takes_unicode_addresses })
    }
}

/// RFC 3463 gives the subjects 5 and 7 to the protocol and to policy.
fn is_about_the_mailbox(code: u16, text: &str) -> bool {
    matches!(code, 550..=553) && !text.contains(" 5.5.") && !text.contains(" 5.7.")
}
