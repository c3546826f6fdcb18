//! Reads other systems' exports, and our own, into one kind of [`Record`]. It touches no database.

mod csv_rows;
mod dates;
mod json_rows;
pub mod organization_records;
mod record;
mod row;
mod sources;
mod text;

use std::{
    collections::BTreeSet,
    fs::File,
    io,
    str::FromStr,
    sync::{Arc, atomic::AtomicU64},
};

use chrono::{DateTime, Utc};
pub use record::{
    AnonymousRecord, BackupCodes, ClientRecord, ConnectionRecord, Footer, Header, IdentityRecord,
    MailTemplateRecord, OtherLine, PasskeyRecord, PhoneRecord, Record, ResourceRecord,
    SecondFactor, Totp, VERSION,
};
use sources::Source;

/// The most that one user may take up in a file.
const MAX_RECORD_BYTES: usize = 1024 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Keyward,
    Plain,
    Auth0,
    Clerk,
    Supabase,
    Firebase,
    Keycloak,
    Zou,
    Zipline,
}

impl Format {
    pub const ALL: [Self; 9] = [
        Self::Keyward,
        Self::Plain,
        Self::Auth0,
        Self::Clerk,
        Self::Supabase,
        Self::Firebase,
        Self::Keycloak,
        Self::Zou,
        Self::Zipline,
    ];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let name = name.trim().to_lowercase();
        let name = if matches!(name.as_str(), "csv" | "json" | "jsonl") { "plain" } else { &name };
        let found = Self::ALL.into_iter().find(|format| format.name() == name);
        found.ok_or_else(|| format!("must be one of {}", Self::ALL.map(Self::name).join(", ")))
    }
}

#[derive(Clone, Default)]
pub struct Options {
    /// Detected when unset.
    pub format: Option<Format>,
    /// For a file that is neither UTF-8 nor UTF-16.
    pub encoding: Option<String>,
    /// The password hash parameters as Firebase's console shows them.
    pub firebase_hash_config: Option<String>,
    /// For telling whether a ban is still in force.
    pub now: DateTime<Utc>,
    /// How many bytes of the file have been read.
    pub progress: Arc<AtomicU64>,
}

pub enum Item {
    /// Comes before the first user.
    Format(Format),
    /// The first line of our own export.
    Header(Box<Header>),
    Other {
        line: u64,
        entry: Result<OtherLine, String>,
    },
    User {
        line: u64,
        entry: Result<Box<Entry>, Rejection>,
    },
    /// Something to know about the file as a whole.
    Note(String),
}

#[derive(Default)]
pub struct Entry {
    pub record: Record,
    /// Second factors that the user had and that cannot be carried over.
    pub lost_factors: BTreeSet<String>,
    pub warnings: BTreeSet<String>,
}

/// Why a row is not imported. It never quotes the row.
#[derive(Debug, PartialEq, Eq)]
pub enum Rejection {
    /// It is not a user.
    Skip(String),
    Fail(String),
}

/// Why reading stopped.
#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("{0}")]
    Unreadable(String),
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("the import was stopped")]
    Stopped,
}

/// Hands each item of `file` to `emit`, which returns false to stop. This blocks.
pub fn read(
    file: File,
    options: &Options,
    emit: &mut dyn FnMut(Item) -> bool,
) -> Result<(), FileError> {
    let (start, mut text) = text::open(file, options)?;
    let mut source = Source::new(options, emit);
    match json_rows::is_json(&start) {
        true => json_rows::read(&mut text, &mut source)?,
        false => csv_rows::read(&start, text, &mut source)?,
    }
    source.finish()
}

fn too_long(line: u64) -> FileError {
    FileError::Unreadable(format!("line {line} is longer than 1 MiB, the limit for one user"))
}
