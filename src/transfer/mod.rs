//! Reads other systems' exports, and our own, into one kind of [`Record`]. It touches no database.
//!
//! [`survey`] goes through every file once, so that whatever would stop an import is known before
//! anything is stored. [`Survey::read`] then hands out the users.

mod csv_rows;
mod dates;
mod encoding;
mod htpasswd;
mod inputs;
mod json_lists;
mod json_rows;
mod ledger;
mod mapping;
mod options;
pub mod organization_records;
mod reader;
mod record;
mod row;
mod sources;
mod survey;
mod text;

use std::{collections::BTreeSet, io};

pub use inputs::Input;
pub use ledger::{Fate, FieldAccount};
pub use mapping::Mapping;
pub use options::{Choice, Format, FrontEnd, Options, Progress};
pub use record::{
    AnonymousRecord, BackupCodes, ClientRecord, ConnectionRecord, Footer, Header, IdentityRecord,
    MailTemplateRecord, OtherLine, PasskeyRecord, PhoneRecord, Record, ResourceRecord,
    SecondFactor, Totp, VERSION,
};
pub use survey::{Question, Summary, Survey, survey};

use crate::crypto::Secret;

/// The most that one user may take up in a file.
const MAX_RECORD_BYTES: usize = 1024 * 1024;

pub enum Item {
    /// Comes before a file's items. It has a name where there are several.
    File {
        number: usize,
        name: Option<String>,
        format: Option<Format>,
    },
    /// The first line of our own export.
    Header(Box<Header>),
    Other {
        line: u64,
        entry: Result<OtherLine, String>,
    },
    User {
        line: u64,
        entry: Result<Box<Entry>, Rejection>,
        who: Who,
    },
}

/// Whom a row is about, as far as that can be read even where the rest cannot.
#[derive(Default)]
pub struct Who {
    pub external_id: Option<String>,
    pub email: Option<String>,
    pub username: Option<String>,
    /// The row says that they are blocked or deleted.
    pub is_shut_out: bool,
    pub origin: Origin,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Foreign,
    /// A row of a table beside another system's users. It has only its user's id or name.
    Supplement,
    OwnExport,
}

#[derive(Default)]
pub struct Entry {
    pub record: Record,
    pub origin: Origin,
    /// One that the file has in the clear.
    pub password: Option<Secret>,
    /// Why the user's password cannot be carried over.
    pub lost_password: Option<String>,
    /// Second factors that the user had and that cannot be carried over.
    pub lost_factors: BTreeSet<String>,
    pub warnings: BTreeSet<String>,
}

/// Why a row is not imported. It never quotes the row.
#[derive(Clone, Debug, PartialEq, Eq)]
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

impl FileError {
    fn in_file(self, name: &str) -> Self {
        Self::Unreadable(format!("in {name}, {self}"))
    }
}

fn unreadable<T>(cause: impl Into<String>) -> Result<T, FileError> {
    Err(FileError::Unreadable(cause.into()))
}

fn too_long(line: u64) -> FileError {
    FileError::Unreadable(format!("line {line} is longer than 1 MiB, the limit for one user"))
}
