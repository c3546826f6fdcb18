//! The command line. Every flag is also a `KEYWARD_*` variable.

mod app;
mod client;
mod doctor;
mod environment;
mod files;
mod logging;
mod mail;
mod maintenance;
mod operator;
mod resource;
mod serve;
mod transfer;

use std::{
    io::{self, Write},
    path::PathBuf,
    process::ExitCode,
    sync::Arc,
    time::Duration,
};

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::{
    api,
    auth::{Config, Instance, PublicUrl},
    clock::Clock,
    crypto::{HashScheme, Secret},
    delivery::outbound::Outbound,
    store::{Age, Location},
};

/// Any error whose message is one sentence for the operator.
type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The status with which clap exits.
const USAGE_ERROR: u8 = 2;

/// Self-hosted, multi-tenant authentication with every second factor
#[derive(Parser)]
#[command(name = "keyward", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(flatten)]
    common: Common,
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Start with `keyward serve --demo`.

The master key comes from KEYWARD_MASTER_KEY, or else from master.key in the data folder, which the \
first run creates. Keep a copy: the database cannot be opened without it.

A variable that holds a secret has a twin that names a file, such as KEYWARD_MASTER_KEY_FILE.";

#[derive(Subcommand)]
enum Command {
    /// Run the server
    Serve(serve::Serve),
    /// Manage applications
    #[command(subcommand)]
    App(app::AppCommand),
    /// Manage the software that signs users in by OpenID Connect or OAuth
    #[command(subcommand)]
    Client(client::ClientCommand),
    /// Manage the APIs that clients can get access tokens for
    #[command(subcommand)]
    Resource(resource::ResourceCommand),
    /// Manage the people who use the dashboard and the management API
    #[command(subcommand)]
    Operator(operator::OperatorCommand),
    /// Add the users of another system's export, or of ours, to an application
    Import(transfer::Import),
    /// Write an application's settings, clients, users and factors to a file
    Export(transfer::Export),
    /// Copy the SQLite database to a new file, even while serving
    Backup { file: PathBuf },
    /// Put a backup in place, after checking it. It needs the master key that the backup was under
    Restore { file: PathBuf },
    /// Put the database under a new master key; then restart every server
    ///
    /// It replaces the file master.key or, if KEYWARD_MASTER_KEY is set, takes the new key from
    /// KEYWARD_NEW_MASTER_KEY. It is safe to interrupt.
    RotateMasterKey,
    /// Delete what has expired now, as a running server does every 10 minutes
    Sweep,
    /// Check the database, mail server, proxy and the other settings of `serve`, and say each fix
    Doctor(serve::Serve),
    /// Print the native API's OpenAPI document as YAML
    Openapi,
    /// Print a script that completes commands and flags in a shell
    ///
    /// For example: keyward completions bash > /etc/bash_completion.d/keyward
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(next_help_heading = "Options of all commands")]
struct Common {
    /// Folder for the SQLite database, the master key and unsent mail
    #[arg(
        long,
        global = true,
        env = "KEYWARD_DATA_DIR",
        default_value = "./data",
        value_name = "FOLDER"
    )]
    data_dir: PathBuf,

    /// Use PostgreSQL in place of SQLite: postgres://USER:PASSWORD@HOST/DATABASE
    #[arg(
        long,
        global = true,
        env = environment::DATABASE_URL,
        hide_env_values = true,
        value_name = "URL"
    )]
    database_url: Option<Secret>,

    /// Most connections that this process opens to PostgreSQL
    #[arg(
        long,
        global = true,
        env = "KEYWARD_DATABASE_CONNECTIONS",
        default_value_t = 16,
        value_name = "COUNT"
    )]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1000))]
    database_connections: u16,

    /// Where clients reach the server; links and token issuers are built from it [default: http://localhost:PORT]
    #[arg(long, global = true, env = "KEYWARD_PUBLIC_URL", value_name = "URL")]
    public_url: Option<PublicUrl>,

    /// How new passwords are hashed; older hashes are replaced at sign-in
    #[arg(
        long,
        global = true,
        env = "KEYWARD_PASSWORD_HASH",
        default_value = "bcrypt",
        value_name = "SCHEME"
    )]
    password_hash: PasswordHash,

    /// bcrypt's cost; each step doubles the time
    #[arg(
        long,
        global = true,
        env = "KEYWARD_BCRYPT_COST",
        default_value_t = 10,
        value_name = "COST"
    )]
    #[arg(value_parser = clap::value_parser!(u32).range(4..=16))]
    bcrypt_cost: u32,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum PasswordHash {
    Bcrypt,
    Argon2id,
}

impl Common {
    /// `port` is the one being listened on.
    fn config(&self, port: Option<u16>) -> Result<Config> {
        let port = port.unwrap_or(serve::DEFAULT_PORT);
        Ok(Config {
            data_dir: self.data_dir.clone(),
            database_url: environment::secret(
                self.database_url.as_ref(),
                environment::DATABASE_URL,
            )?,
            database_connections: self.database_connections.into(),
            master_key: environment::secret_variable(environment::MASTER_KEY)?,
            public_url: self
                .public_url
                .clone()
                .map_or_else(|| format!("http://localhost:{port}").parse(), Ok)?,
            outbound: Outbound::default(),
            require_operator_mfa: false,
            breached_passwords_url: None,
            is_demo: false,
            hash_scheme: match self.password_hash {
                PasswordHash::Bcrypt => HashScheme::Bcrypt { cost: self.bcrypt_cost },
                PasswordHash::Argon2id => HashScheme::Argon2id,
            },
        })
    }

    /// For commands that must not create a database by mistake.
    fn existing(&self) -> Result<(Config, Location)> {
        let config = self.config(None)?;
        match Location::new(config.database_url.as_ref(), &config.data_dir)? {
            Location::Sqlite(path) if !path.exists() => Err(format!(
                "there is no database at {}; check --data-dir and --database-url",
                path.display()
            )
            .into()),
            location => Ok((config, location)),
        }
    }

    async fn open_existing(&self) -> Result<Arc<Instance>> {
        let (config, location) = self.existing()?;
        // Opening it would tie it to whatever master key is at hand.
        if location.inspect().await? == Age::Empty {
            return Err("there is no database of Keyward's at --database-url yet".into());
        }
        Ok(Instance::open(config, Clock::system()).await?)
    }

    async fn open(&self) -> Result<Arc<Instance>> {
        Ok(Instance::open(self.config(None)?, Clock::system()).await?)
    }
}

pub fn main() -> ExitCode {
    let command = environment::without_empty_variables(Cli::command());
    let cli = match command.try_get_matches().and_then(|matches| Cli::from_arg_matches(&matches)) {
        Ok(cli) => cli,
        Err(error) => {
            let Some(sentence) = environment::explain(&error, &Cli::command()) else {
                error.exit()
            };
            let _ = writeln!(io::stderr(), "keyward: {sentence}");
            return ExitCode::from(USAGE_ERROR);
        }
    };
    match run(cli) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader, such as `head`, has seen enough.
        Err(error)
            if error
                .downcast_ref::<io::Error>()
                .is_some_and(|io| io.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::FAILURE
        }
        Err(error) => {
            let _ = writeln!(io::stderr(), "keyward: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(cli: Cli) -> Result {
    let Cli { common, command } = cli;
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .enable_all()
        .on_thread_park(logging::flush)
        .build()?;
    let outcome = runtime.block_on(async {
        match command {
            Command::Serve(serve) => serve.run(&common).await,
            Command::App(command) => command.run(&common).await,
            Command::Client(command) => command.run(&common).await,
            Command::Resource(command) => command.run(&common).await,
            Command::Operator(command) => command.run(&common).await,
            Command::Import(import) => import.run(&common).await,
            Command::Export(export) => export.run(&common).await,
            Command::Backup { file } => maintenance::backup(&common, &file).await,
            Command::Restore { file } => maintenance::restore(&common, &file).await,
            Command::RotateMasterKey => maintenance::rotate_master_key(&common).await,
            Command::Sweep => maintenance::sweep(&common).await,
            Command::Doctor(serve) => doctor::run(&common, &serve).await,
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "keyward", &mut script);
                print(String::from_utf8(script)?)
            }
            Command::Openapi => print(api::contract::yaml().trim_end()),
        }
    });
    // Dropping it would wait without end for a statement on a disk that hangs.
    runtime.shutdown_timeout(Duration::from_secs(1));
    logging::flush();
    outcome
}

/// Unlike `println!`, this does not panic on a closed pipe.
fn print(text: impl std::fmt::Display) -> Result {
    Ok(writeln!(io::stdout(), "{text}")?)
}

/// Beside the output, which a script may be reading.
fn note(text: &str) {
    let _ = writeln!(io::stderr(), "keyward: {text}");
}
