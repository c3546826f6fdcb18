//! What an import did, or in a dry run would do.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::{
    auth::{Error, Result, User},
    transfer::{FieldAccount, Question, Summary},
};

#[derive(Default, Serialize)]
pub struct Report {
    pub format: Option<String>,
    pub encoding: Option<String>,
    pub dry_run: bool,
    pub imported: u64,
    /// Rows that added to a user of an earlier row or import.
    pub merged: u64,
    pub skipped: u64,
    pub failed: u64,
    pub notes: BTreeSet<String>,
    pub fields: Vec<FieldAccount>,
    /// The first new users.
    #[serde(skip)]
    pub samples: Vec<User>,
    #[serde(skip)]
    pub realms: Vec<String>,
    /// If set, nothing was tried.
    #[serde(skip)]
    pub question: Option<Question>,
}

impl Report {
    pub(super) fn new(summary: Summary, dry_run: bool) -> Self {
        let Summary { format, encoding, fields, notes, realms, question } = summary;
        Self { format, encoding, fields, notes, realms, question, dry_run, ..Self::default() }
    }

    /// For a front end that cannot ask.
    pub fn without_question(self) -> Result<Self> {
        match self.question {
            Some(question) => {
                Err(Error::invalid("file", format!("cannot be imported yet: {}", question.text)))
            }
            None => Ok(self),
        }
    }
}

#[derive(Serialize)]
pub struct Problem {
    pub line: u64,
    pub outcome: Outcome,
    pub reason: String,
    /// Where there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    /// The user was imported, but not whole.
    Warning,
    /// The user exists already, or the row is not a user.
    Skipped,
    Failed,
}

impl Outcome {
    pub fn word(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Skipped => "skipped",
            Self::Failed => "failed",
        }
    }
}
