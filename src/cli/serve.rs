use std::{
    io::{self, IsTerminal},
    sync::Arc,
    time::Duration,
};

use clap::{Args, CommandFactory};
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;
use url::Url;

use super::{
    Cli, Common, Result,
    environment::{self, switch},
    logging::Logging,
    mail::Mail,
    print,
};
use crate::{
    auth::{Actor, Client, Config, Instance, Tenant, applications::CreatedApplication, operators},
    clock::Clock,
    crypto::Secret,
    delivery::outbound::Outbound,
    http::TrustedProxies,
    server::{Server, open_files},
    store::ApplicationRef,
};

pub const DEFAULT_PORT: u16 = 8080;

#[derive(Args)]
pub struct Serve {
    /// Address and port to listen on
    #[arg(long, env = "KEYWARD_LISTEN", default_value = "127.0.0.1:8080", value_name = "ADDRESS")]
    listen: String,

    /// Create a demo application if there is none, and print its keys and its sign-up link
    #[arg(long, env = "KEYWARD_DEMO", value_parser = switch)]
    demo: bool,

    /// Address and port at which to serve Prometheus metrics, without authentication
    #[arg(long, env = "KEYWARD_METRICS_LISTEN", value_name = "ADDRESS")]
    metrics_listen: Option<String>,

    #[command(flatten)]
    pub(super) mail: Mail,

    /// Proxies whose X-Forwarded-For is believed: addresses or ranges, separated by commas
    #[arg(long, env = "KEYWARD_TRUSTED_PROXIES", value_name = "RANGES")]
    pub(super) trusted_proxies: Option<TrustedProxies>,

    /// Seconds for which a connection may rest between requests; keep it above your proxy's
    #[arg(long, env = "KEYWARD_IDLE_TIMEOUT", default_value_t = 150, value_name = "SECONDS")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=86_400))]
    idle_timeout: u32,

    /// Let the hosts that applications name (webhooks, SMTP servers, clients, connections) be at private, loopback and link-local addresses
    #[arg(long, env = "KEYWARD_ALLOW_PRIVATE_TARGETS", value_parser = switch)]
    allow_private_targets: bool,

    /// Another name for --allow-private-targets
    #[arg(long, env = "KEYWARD_WEBHOOKS_ALLOW_PRIVATE", value_parser = switch)]
    webhooks_allow_private: bool,

    /// Proxy for requests to the URLs that applications set: http://USER:PASSWORD@HOST:PORT
    #[arg(long, env = environment::OUTBOUND_PROXY, hide_env_values = true, value_name = "URL")]
    outbound_proxy: Option<Secret>,

    /// DNS server that is asked when an organization proves a domain, in place of the system's
    #[arg(long, env = "KEYWARD_DNS_SERVER", value_name = "IP:PORT")]
    dns_server: Option<std::net::SocketAddr>,

    /// Range API that applications with password_disallow_breached ask; five digits of a hash are appended
    #[arg(long, env = "KEYWARD_BREACHED_PASSWORDS_URL", value_name = "URL", value_parser = range_url)]
    #[arg(default_value = "https://api.pwnedpasswords.com/range/")]
    breached_passwords_url: Url,

    /// Let operators do nothing but enroll until their session or token has passed a second factor
    #[arg(long, env = "KEYWARD_REQUIRE_OPERATOR_MFA", value_parser = switch)]
    require_operator_mfa: bool,

    #[command(flatten)]
    logging: Logging,
}

impl Serve {
    /// `port` is the one being listened on.
    pub(super) fn config(&self, common: &Common, port: Option<u16>) -> Result<Config> {
        environment::check_certificates()?;
        let allows_private = self.allow_private_targets || self.webhooks_allow_private;
        let asked_port = self.listen.rsplit(':').next().and_then(|port| port.parse().ok());
        Ok(Config {
            outbound: Outbound::new(allows_private, self.outbound_proxy()?.as_ref())?
                .with_dns_server(self.dns_server),
            require_operator_mfa: self.require_operator_mfa,
            breached_passwords_url: Some(self.breached_passwords_url.clone()),
            is_demo: self.demo,
            ..common.config(port.or(asked_port))?
        })
    }

    fn outbound_proxy(&self) -> Result<Option<Secret>> {
        environment::secret(self.outbound_proxy.as_ref(), environment::OUTBOUND_PROXY)
    }

    pub(super) fn idle_timeout(&self) -> Duration {
        Duration::from_secs(self.idle_timeout.into())
    }

    pub(super) fn unread_variables(&self) -> Result<Vec<String>> {
        Ok(environment::unread_variables(&Cli::command(), self.outbound_proxy()?.is_some()))
    }

    pub(super) async fn run(self, common: &Common) -> Result {
        let stop = stop_on_signal()?;
        let listener = bind(&self.listen, "--listen").await?;
        let metrics = match &self.metrics_listen {
            Some(address) => Some(bind(address, "--metrics-listen").await?),
            None => None,
        };
        let address = listener.local_addr()?;
        let config = self.config(common, Some(address.port()))?;
        let (mut transport, mail_note) = self.mail.transport(&config)?;
        let instance = Instance::open(config, Clock::system()).await?;

        self.logging.start();
        tracing::info!(%address, public_url = %instance.public_url, version = env!("CARGO_PKG_VERSION"), "listening");
        let shortfall = open_files::shortfall(open_files::raise_limit());
        for warning in self.unread_variables()?.into_iter().chain(shortfall) {
            tracing::warn!("{warning}");
        }
        print(format_args!(
            "Keyward is at {0}, with its API reference at {0}/docs\n{mail_note}",
            instance.public_url
        ))?;
        if let Some(metrics) = &metrics {
            print(format_args!("Metrics are at http://{}/metrics", metrics.local_addr()?))?;
        }
        let home = operators::home(&instance, Client::default(), Actor::CommandLine).await?;
        match operators::accounts::setup_link(&home).await? {
            Some(link) => print(format_args!(
                "\nCreate the first operator of the dashboard at this one-time link:\n  {}",
                link.expose()
            ))?,
            None => print(format_args!("The dashboard is at {}/dashboard", instance.public_url))?,
        }
        if self.demo {
            let demo = instance.demo_application().await?;
            print(keys_note(&instance, &demo))?;
            print(pages_note(&instance, &demo).await?)?;
            transport.print_mail_of(demo.application.id);
        }

        let idle_timeout = self.idle_timeout();
        let server =
            Server::new(instance.clone(), self.trusted_proxies.unwrap_or_default(), idle_timeout);
        server.spawn_workers(instance.outbox_worker(transport), &stop);
        server.run(listener, metrics, stop).await;
        Ok(())
    }
}

/// With a slash at its end, so that it reads the same with or without.
fn range_url(text: &str) -> std::result::Result<Url, &'static str> {
    let url = Url::parse(&format!("{}/", text.trim().trim_end_matches('/'))).ok();
    url.filter(|url| matches!(url.scheme(), "http" | "https") && url.query().is_none())
        .ok_or("expected an http or https URL without a query")
}

async fn bind(address: &str, flag: &str) -> Result<TcpListener> {
    Ok(TcpListener::bind(address).await.map_err(|error| match error.kind() {
        io::ErrorKind::AddrInUse => {
            format!("{address} is already in use; stop that program or pass another {flag}")
        }
        io::ErrorKind::InvalidInput => format!("{flag} must look like 127.0.0.1:8080 or [::]:8080"),
        _ => format!("cannot listen on {address}: {error}; check {flag}"),
    })?)
}

async fn pages_note(instance: &Arc<Instance>, demo: &CreatedApplication) -> Result<String> {
    let reference = ApplicationRef::Id(demo.application.id);
    let tenant = Tenant::public(instance, reference, Client::default()).await?;
    Ok(match tenant.filter(|tenant| tenant.settings().hosted_pages_enabled) {
        Some(tenant) => format!(
            "Or sign up in a browser, and add a second factor. Without --smtp-url, the mailed code is printed here.\n  {}/sign-up\n",
            tenant.base_url()
        ),
        None => "The demo application's hosted pages were turned off.\n".to_owned(),
    })
}

fn keys_note(instance: &Instance, demo: &CreatedApplication) -> String {
    if !demo.application.accepts_secret(&demo.secret_key, instance.clock.now()) {
        return "\nThe demo application's secret was rotated, so it cannot be shown.".to_owned();
    }
    let url = &instance.public_url;
    let key = &demo.application.public_key;
    let secret = demo.secret_key.expose();
    format!(
        r#"
Demo application
  Public key  {key}
  Secret key  {secret}

Register a first user:
  curl {url}/v1/auth/users/register -H 'X-Application-Key: {key}' -H 'X-Application-Secret: {secret}' -H 'Content-Type: application/json' -d '{{"email": "user@example.com", "password": "tulip-anchor-marble"}}'

Or, from the source folder, enroll your phone's authenticator app:
  scripts/try-mfa {url} {key} {secret}
"#
    )
}

/// Listens from now on, so that a signal during start-up still leads to a clean stop.
fn stop_on_signal() -> io::Result<CancellationToken> {
    #[cfg(unix)]
    let signalled = {
        use tokio::signal::unix::{SignalKind, signal};
        let mut terminate = signal(SignalKind::terminate())?;
        let mut interrupt = signal(SignalKind::interrupt())?;
        let mut hang_up = signal(SignalKind::hangup())?;
        // Without a terminal, a hang-up comes from `nohup`'s session or from a supervisor's reload.
        let has_terminal = io::stdout().is_terminal() || io::stderr().is_terminal();
        async move {
            loop {
                tokio::select! {
                    _ = terminate.recv() => break,
                    _ = interrupt.recv() => break,
                    _ = hang_up.recv() => match has_terminal {
                        true => break,
                        false => tracing::warn!("SIGHUP reloads nothing; restart to change a flag"),
                    },
                }
            }
        }
    };
    #[cfg(not(unix))]
    let signalled = async { drop(tokio::signal::ctrl_c().await) };

    let stop = CancellationToken::new();
    let trigger = stop.clone();
    tokio::spawn(async move {
        signalled.await;
        tracing::info!("stopping; finishing the requests in flight");
        trigger.cancel();
    });
    Ok(stop)
}
