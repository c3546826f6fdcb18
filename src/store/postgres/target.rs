//! The servers that a connection URL names, and finding the one among them that takes writes.

use std::{
    net::IpAddr,
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard},
    time::Duration,
};

use tokio_postgres::{Config, config::SslMode, error::SqlState};

use super::{
    cancel::Endpoint,
    cause_of,
    connection::Connection,
    conninfo::{Parameters, Result},
    password_file,
    security::Security,
};
use crate::{mutex::locked, store::deadline::PATIENCE};

const DEFAULT_PORT: u16 = 5432;
const SOCKET_FOLDERS: [&str; 3] = ["/var/run/postgresql", "/private/tmp", "/tmp"];
/// Short enough that a request has time left for the next server.
const PATIENCE_AMONG_SEVERAL: Duration = Duration::from_secs(2);

struct Server {
    /// A name, an address, or the folder of a socket.
    host: String,
    /// Given in place of looking the name up.
    address: Option<IpAddr>,
    port: u16,
}

pub struct Target {
    servers: Vec<Server>,
    /// Tried first.
    last_good: Mutex<LastGood>,
    picks_at_random: bool,
    /// All but the server.
    config: Config,
    security: Security,
    password_file: Option<PathBuf>,
    connect_timeout: Option<Duration>,
    may_prepare: bool,
}

#[derive(Default)]
struct LastGood {
    server: usize,
    address: Option<IpAddr>,
}

/// Why a server gave no connection.
pub(in crate::store) struct Refused {
    pub cause: String,
    /// It would give one if others were closed.
    pub is_full: bool,
}

impl From<String> for Refused {
    fn from(cause: String) -> Self {
        Self { cause, is_full: false }
    }
}

impl From<tokio_postgres::Error> for Refused {
    fn from(error: tokio_postgres::Error) -> Self {
        let cause = cause_of(&error);
        let is_full = error.code() == Some(&SqlState::TOO_MANY_CONNECTIONS)
            || cause.contains("no more connections allowed");
        Self { cause, is_full }
    }
}

fn servers(parameters: &mut Parameters) -> Result<Vec<Server>> {
    let mut list = |name| -> Vec<String> {
        let text = parameters.take(name);
        text.iter().flat_map(|text| text.split(',')).map(str::to_owned).collect()
    };
    let (hosts, addresses, ports) = (list("host"), list("hostaddr"), list("port"));
    let count = hosts.len().max(addresses.len()).max(1);
    if ![0, count].contains(&hosts.len())
        || ![0, count].contains(&addresses.len())
        || ![0, 1, count].contains(&ports.len())
    {
        return Err("has lists of host, hostaddr and port that differ in length".into());
    }
    let server = |index: usize| {
        let given = |entry: Option<&String>| entry.filter(|text| !text.is_empty()).cloned();
        let port = given(ports.get(index).or(ports.first())).map(|port| port.parse()).transpose();
        let port = port.map_err(|_| {
            "has a port that is no number; put an IPv6 address in brackets, and percent-encode a password"
        })?;
        let port = port.unwrap_or(DEFAULT_PORT);
        let address = given(addresses.get(index));
        let host = given(hosts.get(index)).or(address.clone()).unwrap_or_else(|| local_host(port));
        let address = address.map(|address| address.parse()).transpose();
        let address = address.map_err(|_| "has a hostaddr that is no IP address")?;
        Ok(Server { host: host.trim_matches(['[', ']']).to_owned(), address, port })
    };
    (0..count).map(server).collect()
}

fn local_host(port: u16) -> String {
    let has_socket = |folder: &&str| Path::new(folder).join(format!(".s.PGSQL.{port}")).exists();
    SOCKET_FOLDERS.into_iter().find(has_socket).unwrap_or("localhost").to_owned()
}

fn tune_socket(parameters: &mut Parameters, config: &mut Config) -> Result<()> {
    // Zero leaves the system's default.
    let mut positive =
        |name| Ok::<_, String>(parameters.number(name)?.filter(|number| *number > 0));
    if let Some(seconds) = positive("keepalives_idle")? {
        config.keepalives_idle(Duration::from_secs(seconds.into()));
    }
    if let Some(seconds) = positive("keepalives_interval")? {
        config.keepalives_interval(Duration::from_secs(seconds.into()));
    }
    if let Some(count) = positive("keepalives_count")? {
        config.keepalives_retries(count);
    }
    if let Some(millis) = positive("tcp_user_timeout")? {
        config.tcp_user_timeout(Duration::from_millis(millis.into()));
    }
    config.keepalives(parameters.number("keepalives")? != Some(0));
    Ok(())
}

impl Target {
    /// `None` if `text` is not meant for PostgreSQL. An error is a phrase about the URL.
    pub fn read(text: &str) -> Option<Result<Self>> {
        Some(Parameters::read(text)?.and_then(Self::of))
    }

    fn of(mut parameters: Parameters) -> Result<Self> {
        parameters.fill_in(|name| std::env::var(name).ok());
        let mut config = Config::new();
        let user = parameters.take("user").or_else(|| whoami::username().ok());
        let user = user.ok_or("needs a user")?;
        config.dbname(parameters.take("dbname").unwrap_or_else(|| user.clone())).user(user);
        if let Some(password) = parameters.take("password") {
            config.password(password);
        }
        if let Some(options) = parameters.take("options") {
            config.options(options);
        }
        let fallback = parameters.take("fallback_application_name");
        let name = parameters.take("application_name").or(fallback);
        config.application_name(name.as_deref().unwrap_or("keyward"));
        tune_socket(&mut parameters, &mut config)?;
        parameters.allow("client_encoding", &["UTF8", "UTF-8", "auto"])?;
        parameters.allow("replication", &["false", "off", "no", "0"])?;
        parameters.allow("target_session_attrs", &["any", "read-write", "primary"])?;

        let in_home = || std::env::home_dir().map(|home| home.join(".pgpass"));
        let balance = [("disable", false), ("random", true)];
        let seconds = parameters.number("connect_timeout")?.filter(|seconds| *seconds > 0);
        let target = Self {
            servers: servers(&mut parameters)?,
            last_good: Mutex::default(),
            picks_at_random: parameters.choose("load_balance_hosts", &balance)? == Some(true),
            security: Security::read(&mut parameters, &mut config)?,
            password_file: (parameters.take("passfile").map(PathBuf::from))
                .or_else(|| in_home().filter(|file| file.exists())),
            connect_timeout: seconds.map(|seconds| Duration::from_secs(seconds.into())),
            may_prepare: parameters.number("statement-cache-capacity")? != Some(0),
            config,
        };
        parameters.refuse_the_rest()?;
        Ok(target)
    }

    /// For messages: it leaves out the user and password.
    pub fn describe(&self) -> String {
        let servers =
            self.servers.iter().map(|Server { host, port, .. }| match host.contains(':') {
                true => format!("[{host}]:{port}"),
                false => format!("{host}:{port}"),
            });
        let servers = servers.collect::<Vec<_>>().join(",");
        format!("postgres://{servers}/{}", self.config.get_dbname().unwrap_or_default())
    }

    fn last_good(&self) -> MutexGuard<'_, LastGood> {
        locked(&self.last_good)
    }

    /// A connection to the first server that answers and takes writes.
    pub(super) async fn connect(&self) -> std::result::Result<Connection, Refused> {
        let count = self.servers.len();
        let first = match self.picks_at_random {
            true => rand::random_range(0..count),
            false => self.last_good().server,
        };
        let mut causes = Vec::new();
        let mut is_full = false;
        for (index, server) in self.servers.iter().enumerate().cycle().skip(first).take(count) {
            match self.connect_to(server).await {
                Ok(connection) => {
                    self.last_good().server = index;
                    return Ok(connection);
                }
                Err(refused) => {
                    is_full |= refused.is_full;
                    causes.push(refused.cause);
                }
            }
        }
        causes.dedup();
        Err(Refused { cause: causes.join("; "), is_full })
    }

    async fn connect_to(&self, server: &Server) -> std::result::Result<Connection, Refused> {
        let is_socket = server.address.is_none() && server.host.starts_with('/');
        let mut config = self.config.clone();
        config.host(&server.host).port(server.port);
        if let (None, Some(file)) = (config.get_password(), &self.password_file) {
            let host = if is_socket { "localhost" } else { &server.host };
            let (database, user) = (config.get_dbname(), config.get_user());
            let port = server.port.to_string();
            let wanted = [host, &port, database.unwrap_or_default(), user.unwrap_or_default()];
            if let Some(password) = password_file::look_up(file, wanted)? {
                config.password(password);
            }
        }
        if is_socket {
            let socket = Endpoint::Socket(format!("{}/.s.PGSQL.{}", server.host, server.port));
            return in_time(PATIENCE, self.open(config, socket, (SslMode::Disable, None))).await;
        }

        let mut addresses = match server.address {
            Some(address) => vec![address],
            None => in_time(PATIENCE, look_up(&server.host)).await?,
        };
        let last_good = self.last_good().address;
        addresses.sort_by_key(|address| Some(*address) != last_good);
        let is_alone = addresses.len() == 1 && self.servers.len() == 1;
        let patience = if is_alone { PATIENCE } else { PATIENCE_AMONG_SEVERAL };
        let mut refusals = Vec::new();
        for address in addresses {
            let mut config = config.clone();
            config.hostaddr(address);
            let endpoint = Endpoint::Tcp((address, server.port).into());
            let opening = self.open(config, endpoint, self.security.attempts());
            match in_time(self.connect_timeout.unwrap_or(patience), opening).await {
                Ok(connection) => {
                    self.last_good().address = Some(address);
                    return Ok(connection);
                }
                Err(refused) => refusals.push(refused),
            }
        }
        // An address that nothing listens on says least, such as the ::1 of localhost.
        refusals.sort_by_key(|refused| !refused.cause.contains("os error"));
        Err(refusals.pop().unwrap_or_else(|| "its host has no address".to_owned().into()))
    }

    async fn open(
        &self,
        mut config: Config,
        endpoint: Endpoint,
        (mode, fallback): (SslMode, Option<SslMode>),
    ) -> std::result::Result<Connection, Refused> {
        let tls = self.security.connector()?;
        let connected = match (config.ssl_mode(mode).connect(tls.clone()).await, fallback) {
            (Err(first), Some(mode)) if may_depend_on_tls(&first) => {
                config.ssl_mode(mode).connect(tls).await.map_err(|_| first)
            }
            (outcome, _) => outcome,
        };
        let (client, driver) = connected?;
        Connection::start(client, driver, endpoint, self.may_prepare).await
    }
}

/// A handshake that failed, or a line in `pg_hba.conf` that wants the other kind of connection.
fn may_depend_on_tls(error: &tokio_postgres::Error) -> bool {
    error.code() == Some(&SqlState::INVALID_AUTHORIZATION_SPECIFICATION)
        || error.to_string().contains("TLS handshake")
}

async fn look_up(host: &str) -> std::result::Result<Vec<IpAddr>, Refused> {
    let found = tokio::net::lookup_host((host, 0)).await.map_err(|cause| cause.to_string())?;
    Ok(found.map(|address| address.ip()).collect())
}

async fn in_time<T>(
    limit: Duration,
    work: impl Future<Output = std::result::Result<T, Refused>>,
) -> std::result::Result<T, Refused> {
    let outcome = tokio::time::timeout(limit, work).await;
    outcome.unwrap_or_else(|_| Err("it did not answer in time".to_owned().into()))
}
