//! Turns the rows of one file into items, and notes what it finds on the way.

use std::collections::BTreeSet;

use serde_json::{Map, Value};

use super::{
    Entry, FileError, Footer, Format, Header, Item, Options, Origin, OtherLine, Record, VERSION,
    Who,
    ledger::Ledger,
    row::{Parsed, Row, fail},
    sources::{self, Context},
    unreadable,
};
use crate::json;

const MAX_NAMES_NOTED: usize = 20;

/// What is known of an object that holds users.
pub(super) struct Holder {
    pub format: Option<Format>,
    pub realm: Option<String>,
    pub users: usize,
    /// How many there are on all pages.
    pub total: Option<usize>,
    /// Its other members.
    pub others: Vec<String>,
}

/// Of all files so far.
#[derive(Clone, Default)]
pub(super) struct Findings {
    pub ledger: Ledger,
    pub notes: BTreeSet<String>,
    /// Those that have users.
    pub realms: BTreeSet<String>,
    pub has_realm_without_users: bool,
    pub beside_users: Vec<String>,
    pub on_pages: usize,
    pub on_all_pages: usize,
    pub mapped_columns: BTreeSet<String>,
}

/// Of one file.
#[derive(Clone, Copy, Default)]
pub(super) struct Contents {
    pub format: Option<Format>,
    /// Rows were read as plain before one showed the format.
    pub was_detected_late: bool,
    pub rows: u64,
    pub has_names: bool,
    pub has_passwords: bool,
    pub has_users: bool,
    pub has_supplements: bool,
    /// Our own export's last line is missing, or does not match.
    pub is_cut_short: bool,
}

pub(super) struct Reader<'e> {
    context: Context<'e>,
    emit: &'e mut dyn FnMut(Item) -> bool,
    /// Only in a survey.
    findings: Option<&'e mut Findings>,
    given_format: Option<Format>,
    contents: Contents,
    announced_users: Option<u64>,
}

fn misread(bad: json::BadField) -> String {
    format!("{} {}", bad.field, bad.problem)
}

impl<'e> Reader<'e> {
    pub fn new(
        options: &'e Options,
        format: Option<Format>,
        findings: Option<&'e mut Findings>,
        emit: &'e mut dyn FnMut(Item) -> bool,
    ) -> Self {
        let contents = Contents::default();
        Self {
            context: Context::new(options),
            emit,
            findings,
            given_format: format,
            contents,
            announced_users: None,
        }
    }

    fn send(&mut self, item: Item) -> Result<(), FileError> {
        if (self.emit)(item) { Ok(()) } else { Err(FileError::Stopped) }
    }

    /// Whether an object with a member of this name is a user, whatever lists it has.
    pub fn names_a_user(&self, name: &str) -> bool {
        sources::names_a_user(&self.context.options.mapping.key_for(name))
    }

    /// Whether its users are wanted.
    pub fn enter(&mut self, holder: Holder) -> bool {
        self.contents.format = self.given_format.or(self.contents.format).or(holder.format);
        let chosen = self.context.options.realm.as_ref();
        let is_wanted = chosen.zip(holder.realm.as_ref()).is_none_or(|(chosen, own)| chosen == own);
        let Some(findings) = self.findings.as_deref_mut() else { return is_wanted };
        match holder.realm {
            Some(_) if holder.users == 0 => findings.has_realm_without_users = true,
            Some(realm)
                if findings.realms.len() < MAX_NAMES_NOTED || (chosen.is_some() && is_wanted) =>
            {
                findings.realms.insert(json::shorten(&realm));
            }
            _ => {}
        }
        findings.on_pages += holder.users;
        findings.on_all_pages = findings.on_all_pages.max(holder.total.unwrap_or(0));
        for name in holder.others.iter().filter(|_| is_wanted).map(|name| json::shorten(name)) {
            if findings.beside_users.len() <= MAX_NAMES_NOTED
                && !findings.beside_users.contains(&name)
            {
                findings.beside_users.push(name);
            }
        }
        is_wanted
    }

    pub fn object(
        &mut self,
        line: u64,
        object: Parsed<Map<String, Value>>,
    ) -> Result<(), FileError> {
        match object {
            Ok(object) if self.contents.format == Some(Format::Keyward) => {
                self.own_line(line, object)
            }
            Ok(object) if object.contains_key("keyward_export") && self.contents.rows == 0 => {
                self.own_header(object)
            }
            object => self.row(line, object.map(sources::flattened)),
        }
    }

    fn own_header(&mut self, object: Map<String, Value>) -> Result<(), FileError> {
        if object
            .get("keyward_export")
            .and_then(Value::as_u64)
            .is_none_or(|version| version > VERSION)
        {
            return unreadable(
                "the file was exported by a newer version of Keyward; upgrade this one",
            );
        }
        let header: Header = json::read(object.into())
            .or_else(|bad| unreadable(format!("in the first line, {}", misread(bad))))?;
        self.contents.format = Some(Format::Keyward);
        self.send(Item::Header(header.into()))
    }

    fn own_line(&mut self, line: u64, object: Map<String, Value>) -> Result<(), FileError> {
        if object.contains_key("exported_users") {
            self.announced_users =
                json::read::<Footer>(object.into()).ok().map(|footer| footer.exported_users);
            return Ok(());
        }
        if object.len() == 1 && OtherLine::KEYS.iter().any(|key| object.contains_key(*key)) {
            return self
                .send(Item::Other { line, entry: json::read(object.into()).map_err(misread) });
        }
        let mut record: Parsed<Record> =
            json::read(object.into()).or_else(|bad| fail(misread(bad)));
        let mut unknown =
            Row::of(record.iter_mut().flat_map(|record| std::mem::take(&mut record.unknown)));
        self.map(&mut unknown);
        let entry =
            record.map(|record| Entry { record, origin: Origin::OwnExport, ..Entry::default() });
        self.user(line, &unknown, entry, Who::default())
    }

    fn map(&mut self, row: &mut Row) {
        let mapping = &self.context.options.mapping;
        if let Some(findings) = self.findings.as_deref_mut() {
            let present = mapping.columns().filter(|column| row.has_column_named(column));
            findings.mapped_columns.extend(present.map(str::to_owned));
        }
        mapping.apply(row);
    }

    pub fn row(&mut self, line: u64, row: Parsed<Row>) -> Result<(), FileError> {
        let mut row = match row {
            Ok(row) => row,
            Err(rejection) => {
                return self.user(line, &Row::default(), Err(rejection), Who::default());
            }
        };
        // JSON leaves out what a user does not have, so a later row may be the first with a telltale.
        let known =
            self.given_format.or(self.contents.format.filter(|format| *format != Format::Plain));
        let format = known.unwrap_or_else(|| sources::detect(&row));
        self.contents.was_detected_late |=
            self.contents.format.replace(format).is_some_and(|before| before != format);
        self.map(&mut row);

        match sources::read(format, &mut row, &mut self.context)? {
            Some((entry, who)) => self.user(line, &row, entry, who),
            None => {
                self.findings.iter_mut().for_each(|findings| findings.ledger.enter(&row, true));
                Ok(())
            }
        }
    }

    fn user(
        &mut self,
        line: u64,
        row: &Row,
        entry: Parsed<Entry>,
        who: Who,
    ) -> Result<(), FileError> {
        self.findings.iter_mut().for_each(|findings| findings.ledger.enter(row, entry.is_ok()));
        let contents = &mut self.contents;
        contents.rows += 1;
        contents.has_users |= who.origin != Origin::Supplement;
        contents.has_supplements |= who.origin == Origin::Supplement;
        // A row that fails says why itself.
        contents.has_names |= entry.as_ref().map_or(true, |entry| entry.names_someone());
        if let Ok(entry) = &entry {
            contents.has_passwords |=
                entry.record.password_hash.is_some() || entry.password.is_some();
        }
        self.send(Item::User { line, entry: entry.map(Box::new), who })
    }

    pub fn finish(self) -> Contents {
        if let Some(findings) = self.findings {
            findings.notes.extend(self.context.notes.into_iter().map(str::to_owned));
        }
        let is_own = self.contents.format == Some(Format::Keyward);
        Contents {
            is_cut_short: is_own && self.announced_users != Some(self.contents.rows),
            ..self.contents
        }
    }
}
