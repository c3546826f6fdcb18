//! Logs go to standard error; standard output is for what a command was asked to print.

mod batch;
mod json;

use std::io::{self, IsTerminal};

pub use batch::flush;
use clap::{Args, ValueEnum};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::{
    Layer, filter::Targets, fmt, layer::SubscriberExt, util::SubscriberInitExt,
};

#[derive(Args)]
pub struct Logging {
    /// How much to log: error, warn, info (a line per request) or debug
    #[arg(long, env = "KEYWARD_LOG_LEVEL", default_value = "info", value_name = "LEVEL")]
    log_level: LevelFilter,

    /// `auto` is text on a terminal and JSON lines otherwise
    #[arg(long, env = "KEYWARD_LOG_FORMAT", default_value = "auto", value_name = "FORMAT")]
    log_format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Auto,
    Text,
    Json,
}

impl Logging {
    pub fn start(&self) {
        let on_terminal = io::stderr().is_terminal();
        let lines = if self.log_format == Format::Json
            || (self.log_format == Format::Auto && !on_terminal)
        {
            json::JsonLines.boxed()
        } else {
            let text = fmt::layer().with_writer(io::stderr).with_target(false);
            text.log_internal_errors(false).with_ansi(on_terminal).boxed()
        };
        // Libraries stay silent: their messages can hold statements, mail and credentials.
        let only_ours = Targets::new().with_target("keyward", self.log_level);
        tracing_subscriber::registry().with(lines).with(only_ours).init();
    }
}
