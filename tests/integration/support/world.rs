use std::{ops::Deref, sync::Arc, time::Duration};

use keyward::{
    auth::{Config, Instance, instance::settings::Settings},
    clock::{Clock, Timestamp},
    crypto::HashScheme,
    delivery::{
        Queue, Worker,
        mail::{self, MailTransport},
        outbound::Outbound,
    },
    server::Server,
};
use tokio::{net::TcpListener, task::JoinHandle};
use tokio_util::sync::CancellationToken;

use super::{
    Client, TimeDelta, Value,
    contract::{ZIPLINE, ZOU},
    database::Database,
    smtp::{Letter, Manner, SmtpServer},
};

pub const PUBLIC_URL: &str = "https://auth.example.com";
const START: Timestamp = Timestamp(1_768_471_200_000);

pub struct Options {
    pub hash_scheme: HashScheme,
    pub trusted_proxies: &'static str,
    pub public_url: &'static str,
    pub allow_private_targets: bool,
    pub outbound_proxy: Option<String>,
    pub smtp: Manner,
    pub smtp_connections: usize,
    pub require_operator_mfa: bool,
    pub breached_passwords_url: Option<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            hash_scheme: HashScheme::Bcrypt { cost: 4 },
            trusted_proxies: "",
            public_url: PUBLIC_URL,
            allow_private_targets: true,
            outbound_proxy: None,
            smtp: Manner::default(),
            smtp_connections: 8,
            require_operator_mfa: false,
            breached_passwords_url: None,
        }
    }
}

/// A server in this process, with a clock that stands still and a mail server of its own.
pub struct World {
    pub url: String,
    pub clock: Clock,
    pub instance: Arc<Instance>,
    pub database: Arc<Database>,
    pub smtp: SmtpServer,
    pub dns: super::dns::DnsServer,
    worker: Worker,
}

impl World {
    pub async fn new() -> Arc<Self> {
        Self::with(Options::default()).await
    }

    pub async fn with(options: Options) -> Arc<Self> {
        Self::start(Arc::new(Database::new().await), Clock::manual(START), options).await
    }

    pub async fn on(database: Arc<Database>) -> Arc<Self> {
        Self::start(database, Clock::manual(START), Options::default()).await
    }

    /// A second server on the same database and clock.
    pub async fn another_node(&self, options: Options) -> Arc<Self> {
        Self::start(self.database.clone(), self.clock.clone(), options).await
    }

    async fn start(database: Arc<Database>, clock: Clock, options: Options) -> Arc<Self> {
        let dns = super::dns::DnsServer::start().await;
        let config = Config {
            data_dir: database.data_dir().to_owned(),
            database_url: database.url.clone().map(Into::into),
            database_connections: 16,
            master_key: None,
            public_url: options.public_url.parse().unwrap(),
            hash_scheme: options.hash_scheme,
            outbound: Outbound::new(
                options.allow_private_targets,
                options.outbound_proxy.map(Into::into).as_ref(),
            )
            .unwrap()
            .with_dns_server(Some(dns.address)),
            require_operator_mfa: options.require_operator_mfa,
            breached_passwords_url: options.breached_passwords_url.map(|url| url.parse().unwrap()),
            is_demo: false,
        };
        let instance = Instance::open(config, clock.clone()).await.unwrap();
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let server = Server::new(
            instance.clone(),
            options.trusted_proxies.parse().unwrap(),
            Duration::from_secs(150),
        );
        // A test may keep only a client, and the server still needs its folder.
        let folder = database.clone();
        tokio::spawn(async move {
            (server.run(listener, None, CancellationToken::new()).await, folder)
        });

        let smtp = SmtpServer::with(options.smtp).await;
        let transport = MailTransport::smtp(
            mail::SmtpServer::from_url(&smtp.url().into()).unwrap(),
            "no-reply@auth.example.com".parse().unwrap(),
            instance.public_url.host(),
            options.smtp_connections,
        );
        let worker = instance.outbox_worker(transport);
        Arc::new(Self { url, clock, instance, database, smtp, dns, worker })
    }

    pub async fn app(self: &Arc<Self>, name: &str, settings: Value) -> App {
        let settings =
            Settings::default().changed(serde_json::from_value(settings).unwrap()).unwrap();
        let created = self.instance.create_application(name, settings).await.unwrap();
        let application = created.application;
        App {
            client: self.anonymous().backend(&application.public_key, created.secret_key.expose()),
            world: self.clone(),
            id: application.id.to_string(),
            slug: application.slug.clone(),
        }
    }

    pub fn anonymous(&self) -> Client {
        Client::new(&self.url)
    }

    /// Starts what is due and has a slot, and waits for none of it.
    pub async fn start_due(&self, queue: Queue) -> Vec<JoinHandle<()>> {
        self.worker.start_due(queue).await.unwrap()
    }

    /// Tries all that is due, but for what is already under way.
    pub async fn deliver(&self, queue: Queue) {
        while !finish(self.start_due(queue).await).await.is_empty() {}
    }

    /// Delivers all mail that is due and returns what the mail server received since the last call.
    pub async fn mail(&self) -> Vec<Letter> {
        self.deliver(Queue::Mail).await;
        let mut letters = self.smtp.take();
        letters.sort_by(|left, right| left.message_id.cmp(&right.message_id));
        letters
    }

    /// The one new mail whose subject contains `words`.
    pub async fn letter(&self, words: &str) -> Letter {
        let mut letters = self.mail().await;
        letters.retain(|letter| letter.subject.contains(words));
        assert_eq!(letters.len(), 1, "mails about {words:?}");
        letters.remove(0)
    }

    pub async fn events(&self) -> Vec<String> {
        self.database.texts("SELECT kind FROM events WHERE kind LIKE 'user.%' ORDER BY id").await
    }
}

pub async fn finish(tasks: Vec<JoinHandle<()>>) -> Vec<()> {
    let all = futures_util::future::try_join_all(tasks);
    tokio::time::timeout(super::PATIENCE, all).await.unwrap().unwrap()
}

/// An application, and a client that sends its key and secret.
#[derive(Clone)]
pub struct App {
    pub client: Client,
    pub world: Arc<World>,
    pub id: String,
    pub slug: String,
}

impl App {
    pub async fn new() -> Self {
        Self::with(super::json!({})).await
    }

    pub async fn with(settings: Value) -> Self {
        World::new().await.app("Acme", settings).await
    }

    /// The same application, reached through another node.
    pub fn on(&self, world: &Arc<World>) -> Self {
        Self { client: self.client.at(&world.url), world: world.clone(), ..self.clone() }
    }

    /// The backend, acting for someone at `address`.
    pub fn acting_for(&self, address: &str) -> Self {
        Self { client: self.client.with("x-end-user-ip", address), ..self.clone() }
    }

    pub fn zou(&self) -> Client {
        self.world.anonymous().compatible(&format!("/apps/{}/api", self.slug), &ZOU)
    }

    pub fn zipline(&self) -> Client {
        self.world.anonymous().compatible(&format!("/apps/{}/api", self.slug), &ZIPLINE)
    }

    pub fn pass(&self, time: TimeDelta) {
        self.world.clock.advance(time);
    }

    /// Changes settings as another process would, and waits out the cache.
    pub async fn reconfigure(&self, settings: Value) {
        let sql =
            format!("UPDATE applications SET settings = '{settings}' WHERE slug = '{}'", self.slug);
        self.world.database.execute(&sql).await;
        self.pass(TimeDelta::seconds(1));
    }
}

impl Deref for App {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}
