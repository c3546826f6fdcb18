//! A small SMTP server on loopback.
//!
//! How it treats a mail depends on how the recipient starts: `slow` is held until `release`,
//! `unknown` is refused for good, `greylisted` for now, and `spam` is refused and quoted.

use std::{
    io,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, AtomicUsize, Ordering},
    },
};

use mail_parser::MessageParser;
use tokio::{
    io::{AsyncBufReadExt, AsyncRead, AsyncWrite, AsyncWriteExt, BufReader},
    net::{TcpListener, TcpStream},
    sync::{Notify, Semaphore, watch},
};
use tokio_rustls::{TlsAcceptor, rustls};

use super::PATIENCE;

#[derive(Debug)]
pub struct Letter {
    pub recipients: Vec<String>,
    pub client_name: String,
    pub encrypted: bool,
    pub login: Option<String>,
    pub raw: String,
    pub message_id: String,
    pub from: (String, String),
    pub subject: String,
    pub text: String,
    pub html: String,
}

impl Letter {
    pub fn parse(raw: String) -> Self {
        let message = MessageParser::default().parse(raw.as_bytes()).unwrap();
        let from = message.from().unwrap().first().unwrap();
        Self {
            recipients: Vec::new(),
            client_name: String::new(),
            encrypted: false,
            login: None,
            message_id: message.message_id().unwrap().to_owned(),
            from: (from.name().unwrap_or_default().to_owned(), from.address().unwrap().to_owned()),
            subject: message.subject().unwrap().to_owned(),
            text: message.body_text(0).unwrap().into_owned(),
            html: message.body_html(0).unwrap().into_owned(),
            raw: raw.clone(),
        }
    }

    pub fn link(&self) -> url::Url {
        self.text.lines().find(|line| line.contains("://")).expect("a link").parse().unwrap()
    }

    pub fn token(&self) -> String {
        self.link().query_pairs().find(|(name, _)| name == "token").unwrap().1.into_owned()
    }

    pub fn code(&self) -> String {
        let is_code =
            |line: &&str| line.len() == 6 && line.bytes().all(|byte| byte.is_ascii_digit());
        self.text.lines().find(is_code).expect("a code").to_owned()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Security {
    None,
    StartTls,
    Tls,
}

/// What real servers vary in.
#[derive(Clone, Copy)]
pub struct Manner {
    pub security: Security,
    pub most_connections: usize,
    pub most_mails_on_a_connection: usize,
    pub offers_smtputf8: bool,
    pub answers_quit: bool,
}

impl Default for Manner {
    fn default() -> Self {
        Self {
            security: Security::None,
            most_connections: 1000,
            most_mails_on_a_connection: 1000,
            offers_smtputf8: true,
            answers_quit: true,
        }
    }
}

struct Shared {
    manner: Manner,
    places: Semaphore,
    connections: AtomicUsize,
    is_released: watch::Sender<bool>,
    tls: Option<TlsAcceptor>,
    down: AtomicBool,
    inbox: Mutex<Vec<Letter>>,
    arrived: Notify,
}

pub struct SmtpServer {
    pub port: u16,
    /// The self-signed certificate for `localhost`, in PEM.
    pub certificate: String,
    shared: Arc<Shared>,
}

impl SmtpServer {
    pub async fn plain() -> Self {
        Self::start(Security::None).await
    }

    pub async fn start(security: Security) -> Self {
        Self::with(Manner { security, ..Manner::default() }).await
    }

    pub async fn with(manner: Manner) -> Self {
        let (tls, certificate) = (manner.security != Security::None).then(self_signed).unzip();
        let shared = Arc::new(Shared {
            manner,
            places: Semaphore::new(manner.most_connections),
            connections: 0.into(),
            is_released: watch::Sender::new(false),
            tls,
            down: false.into(),
            inbox: Mutex::default(),
            arrived: Notify::new(),
        });
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let server = Self {
            port: listener.local_addr().unwrap().port(),
            certificate: certificate.unwrap_or_default(),
            shared: shared.clone(),
        };
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                if !shared.down.load(Ordering::SeqCst) {
                    tokio::spawn(shared.clone().serve(stream));
                }
            }
        });
        server
    }

    pub fn url(&self) -> String {
        format!("smtp://127.0.0.1:{}", self.port)
    }

    /// While down, it hangs up on every connection.
    pub fn set_down(&self, down: bool) {
        self.shared.down.store(down, Ordering::SeqCst);
    }

    pub fn release(&self) {
        self.shared.is_released.send_replace(true);
    }

    /// How many it has had, with those that it turned away.
    pub fn connections(&self) -> usize {
        self.shared.connections.load(Ordering::SeqCst)
    }

    pub fn take(&self) -> Vec<Letter> {
        std::mem::take(&mut self.shared.inbox.lock().unwrap())
    }

    /// Waits for a mail whose subject contains `words`, from a worker that runs by itself.
    pub async fn wait_for(&self, words: &str) -> Letter {
        loop {
            if let Some(letter) = self
                .shared
                .inbox
                .lock()
                .unwrap()
                .extract_if(.., |letter| letter.subject.contains(words))
                .next()
            {
                return letter;
            }
            tokio::time::timeout(PATIENCE, self.shared.arrived.notified()).await.expect("a mail");
        }
    }
}

fn self_signed() -> (TlsAcceptor, String) {
    let issued = rcgen::generate_simple_self_signed(["localhost".to_owned()]).unwrap();
    let key = issued.signing_key.serialize_der().try_into().unwrap();
    let provider = rustls::crypto::aws_lc_rs::default_provider().into();
    let config = rustls::ServerConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_no_client_auth()
        .with_single_cert(vec![issued.cert.der().clone()], key);
    (Arc::new(config.unwrap()).into(), issued.cert.pem())
}

impl Shared {
    async fn serve(self: Arc<Self>, mut stream: TcpStream) -> io::Result<()> {
        const GREETING: &[u8] = b"220 test ESMTP\r\n";
        self.connections.fetch_add(1, Ordering::SeqCst);
        let Ok(_place) = self.places.try_acquire() else {
            return stream.write_all(b"421 4.7.0 too many connections\r\n").await;
        };
        if self.manner.security != Security::Tls {
            stream.write_all(GREETING).await?;
            self.converse(&mut stream, false).await?;
        }
        if let Some(tls) = &self.tls {
            let mut stream = tls.accept(stream).await?;
            if self.manner.security == Security::Tls {
                stream.write_all(GREETING).await?;
            }
            self.converse(&mut stream, true).await?;
        }
        Ok(())
    }

    async fn accept(&self, letter: Letter) -> String {
        if letter.recipients[0].starts_with("spam") {
            return format!("554 5.7.1 {} is listed", letter.link());
        }
        if letter.recipients[0].starts_with("slow") {
            self.is_released.subscribe().wait_for(|is_released| *is_released).await.unwrap();
        }
        self.inbox.lock().unwrap().push(letter);
        self.arrived.notify_one();
        "250 queued".to_owned()
    }

    /// Returns at QUIT or STARTTLS.
    async fn converse(
        &self,
        stream: impl AsyncRead + AsyncWrite + Unpin,
        encrypted: bool,
    ) -> io::Result<()> {
        let mut lines = BufReader::new(stream).lines();
        let (mut recipients, mut login) = (Vec::<String>::new(), None);
        let (mut client_name, mut mails) = (String::new(), 0);
        while let Some(line) = lines.next_line().await? {
            if self.down.load(Ordering::SeqCst) {
                break;
            }
            let verb = line.split(' ').next().unwrap();
            if verb == "EHLO" {
                client_name = line["EHLO ".len()..].to_owned();
            }
            let quoting;
            let answer = match verb {
                "EHLO" if !client_name.contains(['.', '[']) => "504 5.5.2 need a qualified name",
                "EHLO" if self.tls.is_some() && !encrypted => "250-test\r\n250 STARTTLS",
                "EHLO" if !self.manner.offers_smtputf8 => "250-test\r\n250 8BITMIME",
                "EHLO" => "250-test\r\n250-8BITMIME\r\n250-SMTPUTF8\r\n250 AUTH PLAIN",
                "STARTTLS" => "220 go on",
                "AUTH" => {
                    let decoded = data_encoding::BASE64
                        .decode(line.rsplit(' ').next().unwrap().as_bytes())
                        .unwrap();
                    login = Some(
                        String::from_utf8(decoded)
                            .unwrap()
                            .trim_start_matches('\0')
                            .replace('\0', " "),
                    );
                    quoting = format!("535 5.7.8 bad {line} {}", login.as_ref().unwrap());
                    if login.as_ref().unwrap().starts_with("stranger") {
                        &quoting
                    } else {
                        "235 welcome"
                    }
                }
                "MAIL" if mails == self.manner.most_mails_on_a_connection => {
                    return lines.get_mut().write_all(b"421 4.7.0 too many mails\r\n").await;
                }
                "MAIL" if line.contains("<banned") => "553 5.7.1 not your address",
                "RCPT" if line.contains("<postfix") => "504 5.5.2 <x>: Helo command rejected",
                "RCPT" if line.contains("<unknown") => "550 5.1.1 no such user",
                "RCPT" if line.contains("<greylisted") && !*self.is_released.borrow() => {
                    "451 4.7.1 try later"
                }
                "RSET" => {
                    recipients.clear();
                    "250 ok"
                }
                "RCPT" => {
                    recipients.push(line.split(['<', '>']).nth(1).unwrap().to_owned());
                    "250 ok"
                }
                "DATA" => {
                    lines.get_mut().write_all(b"354 go on\r\n").await?;
                    let mut raw = String::new();
                    while let Some(line) = lines.next_line().await?.filter(|line| line != ".") {
                        raw += line.strip_prefix('.').unwrap_or(&line);
                        raw += "\r\n";
                    }
                    mails += 1;
                    let letter = Letter {
                        recipients: std::mem::take(&mut recipients),
                        client_name: client_name.clone(),
                        encrypted,
                        login: login.clone(),
                        ..Letter::parse(raw)
                    };
                    quoting = self.accept(letter).await;
                    &quoting
                }
                "QUIT" if !self.manner.answers_quit => std::future::pending().await,
                "QUIT" => "221 bye",
                _ => "250 ok",
            };
            lines.get_mut().write_all(format!("{answer}\r\n").as_bytes()).await?;
            if matches!(verb, "QUIT" | "STARTTLS") {
                break;
            }
        }
        Ok(())
    }
}
