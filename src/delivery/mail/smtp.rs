//! One conversation with an SMTP server (RFC 5321).
//!
//! lettre writes the messages. Its client is not used, since a tenant's server needs what it lacks:
//! a bound on the size of an answer, a deadline for each step, and addresses that passed the guard.

use std::{
    io,
    net::{IpAddr, SocketAddr},
    time::Duration,
};

use base64::{Engine, prelude::BASE64_STANDARD};
use lettre::Address;
use tokio::{
    io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader},
    net::TcpStream,
    time::timeout,
};
use url::Host;

use super::{Failure, Security, SmtpServer, hide, message::Parcel};
use crate::{
    crypto::{Secret, tls},
    delivery::outbound::stream::{self, Stream},
    delivery::tidy,
};

/// For each address, so that one that is dead leaves time for the next.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const GREETING_TIMEOUT: Duration = Duration::from_secs(30);
const STEP_TIMEOUT: Duration = Duration::from_secs(120);
/// As the RFC says. The server may have the mail by then, so giving up early would send it twice.
const ACCEPTANCE_TIMEOUT: Duration = Duration::from_secs(600);
/// For a connection that sat idle, or that we are leaving.
const BRIEF_TIMEOUT: Duration = Duration::from_secs(5);
const MAX_REPLY_BYTES: u64 = 16 * 1024;

pub struct Reply {
    pub code: u16,
    lines: Vec<String>,
}

impl Reply {
    fn is_positive(&self) -> bool {
        (200..400).contains(&self.code)
    }

    /// Servers such as Postfix keep these back until a mail is under way. 530 asks for a login.
    fn is_about_the_connection(&self) -> bool {
        self.code == 530 || self.text().to_lowercase().contains("helo ")
    }

    /// Not yet cut short, since half of a quoted code would no longer be recognised.
    pub fn text(&self) -> String {
        format!("{} {}", self.code, self.lines.join(" ")).replace(char::is_control, "")
    }
}

/// A step that did not succeed.
pub enum Trouble {
    Refused(&'static str, Reply),
    Broken(String),
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Self {
        let cause = tidy(&error.to_string());
        let advice = if cause.contains("UnknownIssuer") {
            " (the server's certificate, or its authority's, must be among the system's or in SSL_CERT_FILE)"
        } else if cause.contains("InvalidContentType") {
            " (the port does not start with TLS; it may want STARTTLS)"
        } else {
            ""
        };
        Self::Broken(format!("{cause}{advice}"))
    }
}

impl From<Trouble> for Failure {
    /// A 5xx about one mail is final. One about the connection or the login is not, since it comes
    /// from a setting that can be put right.
    fn from(trouble: Trouble) -> Self {
        match trouble {
            Trouble::Refused(step, reply) => Self {
                cause: format!("{} (in answer to {step})", reply.text()),
                is_final: reply.code >= 500
                    && !reply.is_about_the_connection()
                    && [SENDER, RECIPIENT, MESSAGE].contains(&step),
            },
            Trouble::Broken(cause) => Self::for_now(cause),
        }
    }
}

const LOGIN: &str = "the user and password";
const SENDER: &str = "the sender";
pub const RECIPIENT: &str = "the recipient";
const MESSAGE: &str = "the message";
const HUNG_UP: &str = "the mail server hung up";

impl Trouble {
    /// How a server turns away a connection beyond those that it allows.
    pub fn may_be_crowding(&self) -> bool {
        match self {
            Self::Refused(_, reply) => (400..500).contains(&reply.code),
            Self::Broken(cause) => cause == HUNG_UP || cause.contains("reset"),
        }
    }
}

async fn within<T>(
    limit: Duration,
    what: &str,
    work: impl Future<Output = Result<T, Trouble>>,
) -> Result<T, Trouble> {
    let late = |_| Trouble::Broken(format!("no answer to {what} in {} seconds", limit.as_secs()));
    timeout(limit, work).await.map_err(late)?
}

async fn dial(addresses: &[SocketAddr]) -> Result<TcpStream, Trouble> {
    let mut trouble = Trouble::Broken("the mail server's name has no address".into());
    for address in addresses {
        let connect = async { Ok(TcpStream::connect(address).await?) };
        match within(CONNECT_TIMEOUT, "a connection", connect).await {
            Ok(stream) => return Ok(stream),
            Err(latest) => trouble = latest,
        }
    }
    Err(trouble)
}

async fn encrypt(stream: Box<dyn Stream>, host: &Host) -> Result<Box<dyn Stream>, Trouble> {
    let config = tls::client().map_err(io::Error::other)?;
    let handshake = async { Ok(stream::encrypt(stream, host, config).await?) };
    within(GREETING_TIMEOUT, "the TLS handshake", handshake).await
}

/// A name with a dot, or else an address in brackets: strict servers take nothing else.
fn name_for_ehlo(wanted: &Host, local: IpAddr) -> String {
    let address = match wanted {
        Host::Domain(name) if name.contains('.') => return name.clone(),
        Host::Domain(_) => local,
        Host::Ipv4(address) => (*address).into(),
        Host::Ipv6(address) => (*address).into(),
    };
    match address {
        IpAddr::V4(address) => format!("[{address}]"),
        IpAddr::V6(address) => format!("[IPv6:{address}]"),
    }
}

pub struct Session {
    stream: BufReader<Box<dyn Stream>>,
    /// The lines of the answer to EHLO, in capitals.
    extensions: Vec<String>,
}

impl Session {
    pub async fn open(
        server: &SmtpServer,
        addresses: &[SocketAddr],
        client_name: &Host,
    ) -> Result<Self, Trouble> {
        let tcp = dial(addresses).await?;
        tcp.set_nodelay(true)?;
        let default_name = name_for_ehlo(client_name, tcp.local_addr()?.ip());
        let name = server.client_name.as_ref().unwrap_or(&default_name);
        let stream = match server.security {
            Security::Tls => encrypt(Box::new(tcp), &server.host).await?,
            _ => Box::new(tcp),
        };
        let mut session = Self::over(stream);
        let what = match server.security {
            Security::Tls => "the connection",
            _ => "the connection (a port such as 465 wants TLS from the start)",
        };
        let greeting = within(GREETING_TIMEOUT, what, session.read_reply()).await?;
        if !greeting.is_positive() {
            return Err(Trouble::Refused("the connection", greeting));
        }
        session.introduce(name).await?;
        match (server.security, session.offers("STARTTLS")) {
            (Security::Starttls | Security::Opportunistic, true) => {
                session.command("STARTTLS", "STARTTLS").await?;
                // Whatever came before the handshake could have been planted, and is dropped here.
                session = Self::over(encrypt(session.stream.into_inner(), &server.host).await?);
                session.introduce(name).await?;
            }
            (Security::Starttls, false) => {
                return Err(Trouble::Broken("the mail server does not offer STARTTLS".into()));
            }
            _ => {}
        }
        if let Some((user, password)) = &server.login {
            session.log_in(user, password).await?;
        }
        Ok(session)
    }

    fn over(stream: Box<dyn Stream>) -> Self {
        Self { stream: BufReader::new(stream), extensions: Vec::new() }
    }

    pub fn offers(&self, extension: &str) -> bool {
        self.extensions.iter().any(|line| line.split(' ').next() == Some(extension))
    }

    async fn introduce(&mut self, name: &str) -> Result<(), Trouble> {
        let reply = match self.command("EHLO", &format!("EHLO {name}")).await {
            // A server from before the extensions.
            Err(Trouble::Refused(_, Reply { code: 500 | 502, .. })) => {
                self.command("HELO", &format!("HELO {name}")).await?
            }
            outcome => outcome?,
        };
        self.extensions = reply.lines.iter().skip(1).map(|line| line.to_uppercase()).collect();
        Ok(())
    }

    async fn log_in(&mut self, user: &str, password: &Secret) -> Result<(), Trouble> {
        let offers = |mechanism| {
            let mut lines = self.extensions.iter().filter(|line| line.starts_with("AUTH"));
            lines.any(|line| line.split([' ', '=']).any(|word| word == mechanism))
        };
        if offers("PLAIN") {
            let login = BASE64_STANDARD.encode(format!("\0{user}\0{}", password.expose()));
            self.confide("AUTH PLAIN ", &login, password).await?;
        } else if offers("LOGIN") {
            self.command(LOGIN, "AUTH LOGIN").await?;
            self.command(LOGIN, &BASE64_STANDARD.encode(user)).await?;
            self.confide("", &BASE64_STANDARD.encode(password.expose()), password).await?;
        } else {
            let cause =
                "the mail server offers neither AUTH PLAIN nor LOGIN; it may want TLS first";
            return Err(Trouble::Broken(cause.into()));
        }
        Ok(())
    }

    /// Some servers quote the line that they refuse, and viewers read the mail log.
    async fn confide(
        &mut self,
        start: &str,
        encoded: &str,
        password: &Secret,
    ) -> Result<Reply, Trouble> {
        let mut outcome = self.command(LOGIN, &format!("{start}{encoded}")).await;
        if let Err(Trouble::Refused(_, reply)) = &mut outcome {
            let answer = hide(&reply.lines.join(" "), encoded);
            reply.lines = vec![hide(&answer, password.expose())];
        }
        outcome
    }

    pub async fn name_sender(&mut self, sender: &Address, is_ascii: bool) -> Result<(), Trouble> {
        let options = match (is_ascii, self.offers("8BITMIME")) {
            (true, _) => "",
            (false, true) => " SMTPUTF8 BODY=8BITMIME",
            (false, false) => " SMTPUTF8",
        };
        self.command(SENDER, &format!("MAIL FROM:<{sender}>{options}")).await.map(drop)
    }

    pub async fn name_recipient(&mut self, recipient: &Address) -> Result<(), Trouble> {
        self.command(RECIPIENT, &format!("RCPT TO:<{recipient}>")).await.map(drop)
    }

    /// Follows `name_sender`.
    pub async fn hand_over(&mut self, parcel: &Parcel) -> Result<Reply, Trouble> {
        self.name_recipient(&parcel.recipient).await?;
        self.command(MESSAGE, "DATA").await?;
        let mut data = Vec::with_capacity(parcel.bytes.len() + 16);
        for line in parcel.bytes.split_inclusive(|byte| *byte == b'\n') {
            // A line that starts with a dot gets another, so that none can end the message.
            if line.starts_with(b".") {
                data.push(b'.');
            }
            data.extend_from_slice(line);
        }
        if !data.ends_with(b"\r\n") {
            data.extend_from_slice(b"\r\n");
        }
        data.extend_from_slice(b".\r\n");
        self.exchange(MESSAGE, &data, ACCEPTANCE_TIMEOUT).await
    }

    /// Whether the connection is still good for a mail.
    pub async fn reset(&mut self) -> bool {
        self.exchange("RSET", b"RSET\r\n", BRIEF_TIMEOUT).await.is_ok()
    }

    pub async fn quit(mut self) {
        // Nothing depends on the answer.
        let _ = self.exchange("QUIT", b"QUIT\r\n", BRIEF_TIMEOUT).await;
    }

    async fn command(&mut self, step: &'static str, line: &str) -> Result<Reply, Trouble> {
        self.exchange(step, format!("{line}\r\n").as_bytes(), STEP_TIMEOUT).await
    }

    async fn exchange(
        &mut self,
        step: &'static str,
        bytes: &[u8],
        limit: Duration,
    ) -> Result<Reply, Trouble> {
        let talk = async {
            self.stream.write_all(bytes).await?;
            self.stream.flush().await?;
            self.read_reply().await
        };
        let reply = within(limit, step, talk).await?;
        if reply.is_positive() { Ok(reply) } else { Err(Trouble::Refused(step, reply)) }
    }

    async fn read_reply(&mut self) -> Result<Reply, Trouble> {
        let not_smtp = || Trouble::Broken("the server's answer is not SMTP".into());
        let mut bounded = (&mut self.stream).take(MAX_REPLY_BYTES);
        let mut lines = Vec::new();
        loop {
            let mut line = Vec::new();
            bounded.read_until(b'\n', &mut line).await?;
            if !line.ends_with(b"\n") {
                return Err(if bounded.limit() == 0 {
                    not_smtp()
                } else {
                    Trouble::Broken(HUNG_UP.into())
                });
            }
            let line = String::from_utf8_lossy(&line);
            let (code, rest) = line.trim_end().split_at_checked(3).ok_or_else(not_smtp)?;
            let code = code.parse().map_err(|_| not_smtp())?;
            lines.push(rest.get(1..).unwrap_or_default().to_owned());
            if !rest.starts_with('-') {
                return Ok(Reply { code, lines });
            }
        }
    }
}
