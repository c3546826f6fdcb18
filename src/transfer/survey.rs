//! Goes through the files of an import before anything is stored, and then again for their users.

use std::{
    collections::BTreeSet,
    fs::File,
    sync::atomic::{AtomicU64, Ordering},
};

use encoding_rs::Encoding;

use super::{
    Choice, Fate, FieldAccount, FileError, Format, FrontEnd, Input, Item, Options, Origin,
    csv_rows, encoding, htpasswd,
    inputs::Unpacker,
    json_rows,
    reader::{Contents, Findings, Reader},
    text, unreadable,
};

pub struct Survey {
    /// In the order in which they are read.
    files: Vec<Surveyed>,
}

#[derive(Default)]
pub struct Summary {
    /// With commas between them, where files differ.
    pub format: Option<String>,
    pub encoding: Option<String>,
    pub fields: Vec<FieldAccount>,
    pub notes: BTreeSet<String>,
    /// Keycloak's, that have users.
    pub realms: Vec<String>,
    pub question: Option<Question>,
}

/// What a person must decide before the import can run.
pub struct Question {
    pub choice: Choice,
    pub text: String,
}

enum Layout {
    Json(json_rows::Layout),
    Table(csv_rows::Layout),
    Htpasswd,
}

struct Surveyed {
    input: Input,
    encoding: &'static Encoding,
    layout: Layout,
    contents: Contents,
}

impl Surveyed {
    fn new(input: Input, options: &Options, findings: &mut Findings) -> Result<Self, FileError> {
        let encoding::Found { encoding, note } = encoding::find(&input, options)?;
        findings.notes.extend(note);
        let unwatched = AtomicU64::default();
        let start = text::start(text::open(&input, encoding, &unwatched)?)?;
        if start.lines().take(200).any(|line| {
            ["INSERT INTO ", "CREATE TABLE "].iter().any(|words| line.starts_with(words))
        }) {
            return unreadable(
                "the file is an SQL dump; load it into a database, and save the table of users as CSV or JSON",
            );
        }
        let (layout, format) = if json_rows::is_json(&start) {
            (
                Layout::Json(json_rows::find_layout(
                    &start,
                    text::open(&input, encoding, &unwatched)?,
                )?),
                options.format,
            )
        } else if options
            .format
            .map_or_else(|| htpasswd::is_htpasswd(&start), |format| format == Format::Htpasswd)
        {
            (Layout::Htpasswd, Some(Format::Htpasswd))
        } else {
            (Layout::Table(csv_rows::find_layout(&start, &options.mapping)?), options.format)
        };
        let mut file = Self { input, encoding, layout, contents: Contents::default() };
        let before = findings.clone();
        file.contents =
            file.read(Reader::new(options, format, Some(findings), &mut |_| true), &unwatched)?;
        if file.contents.was_detected_late {
            *findings = before;
            let format = file.contents.format;
            file.contents =
                file.read(Reader::new(options, format, Some(findings), &mut |_| true), &unwatched)?;
        }
        Ok(file)
    }

    fn read(&self, mut reader: Reader, count: &AtomicU64) -> Result<Contents, FileError> {
        let text = text::open(&self.input, self.encoding, count)?;
        match &self.layout {
            Layout::Json(layout) => json_rows::read(*layout, text, &mut reader)?,
            Layout::Table(layout) => csv_rows::read(layout, text, &mut reader)?,
            Layout::Htpasswd => htpasswd::read(text, &mut reader)?,
        }
        Ok(reader.finish())
    }
}

/// Archives are unpacked into `scratch`. This blocks.
pub fn survey(
    inputs: Vec<Input>,
    scratch: File,
    options: &Options,
) -> Result<(Survey, Summary), FileError> {
    let named = |name: &str, among: usize, error: FileError| {
        if among > 1 { error.in_file(name) } else { error }
    };
    let (mut unpacker, given) = (Unpacker::new(scratch, options.max_unpacked_bytes), inputs.len());
    for input in inputs {
        let name = input.name.clone();
        unpacker.add(input, 0).map_err(|error| named(&name, given, error))?;
    }
    let (mut files, mut findings, unpacked) =
        (Vec::new(), Findings::default(), unpacker.plain.len());
    for input in unpacker.plain {
        let name = input.name.clone();
        files.push(
            Surveyed::new(input, options, &mut findings)
                .map_err(|error| named(&name, unpacked, error))?,
        );
    }
    let is_own = files.iter().any(|file| file.contents.format == Some(Format::Keyward));
    if is_own && files.len() > 1 {
        return unreadable("an export of Keyward must be imported by itself");
    }
    let dumps = || {
        files.iter().map(|file| &file.contents).filter(|dump| dump.format == Some(Format::Django))
    };
    if dumps().filter(|dump| dump.has_users).count() > 1 && dumps().any(|dump| dump.has_supplements)
    {
        return unreadable(
            "several Django dumps have users, so it is not clear whose each device is; import each dump by itself",
        );
    }
    if !is_own && findings.realms.is_empty() && files.iter().all(|file| file.contents.rows == 0) {
        return unreadable(match findings.has_realm_without_users {
            true => {
                "the file is a Keycloak realm without users; those are in the -users-N.json files beside it, so import them or the whole folder"
            }
            false => "the file holds no users",
        });
    }
    // Passwords come last, so that no account is open before its block or factor is stored.
    files.sort_by_key(|file| file.contents.has_passwords);
    let summary = summarize(&files, findings, options);
    Ok((Survey { files }, summary))
}

fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let names: Vec<_> = BTreeSet::from_iter(names).into_iter().collect();
    (!names.is_empty()).then(|| names.join(", "))
}

fn summarize(files: &[Surveyed], findings: Findings, options: &Options) -> Summary {
    let question = question(files, &findings, options);
    let Findings { ledger, mut notes, realms, beside_users, on_pages, on_all_pages, .. } = findings;
    let fields = ledger.finish();
    let left_out = fields.iter().filter(|field| field.fate == Fate::LeftOut && field.rows > 0);
    let left_out: Vec<_> =
        left_out.map(|field| format!("{} ({})", field.name, field.rows)).collect();
    if !left_out.is_empty() {
        notes.insert(format!(
            "Left out, with the number of rows that have a value: {}.",
            left_out.join(", ")
        ));
    }
    if !beside_users.is_empty() {
        notes.insert(format!(
            "Only the list of users is imported, and not what else the files hold, such as: {}.",
            beside_users.join(", ")
        ));
    }
    if on_all_pages > on_pages {
        notes.insert(format!(
            "These are only {on_pages} of {on_all_pages} users. Import the other pages too."
        ));
    }
    let other_realms =
        realms.iter().filter(|realm| options.realm.as_ref().is_some_and(|chosen| chosen != *realm));
    notes.extend(
        listed(other_realms.map(String::as_str))
            .map(|names| format!("The users of these realms were left out: {names}.")),
    );
    Summary {
        format: listed(files.iter().filter_map(|file| Some(file.contents.format?.name()))),
        encoding: listed(files.iter().map(|file| file.encoding.name())),
        fields,
        notes,
        realms: realms.into_iter().collect(),
        question,
    }
}

fn question(files: &[Surveyed], findings: &Findings, options: &Options) -> Option<Question> {
    let ask = |choice, text| Some(Question { choice, text });
    let map_to = |column: &str, field| match options.front_end {
        FrontEnd::CommandLine => format!("pass --map '{column}={field}'"),
        FrontEnd::Api => {
            format!("put '{column}={field}' in {}", options.front_end.calls(Choice::Map))
        }
        FrontEnd::Dashboard => {
            format!("choose {field} for it under {}", options.front_end.calls(Choice::Map))
        }
    };
    let realms = listed(findings.realms.iter().map(String::as_str));
    let choose = format!("choose one with {}", options.front_end.calls(Choice::Realm));
    match (&options.realm, realms) {
        (None, Some(realms)) if findings.realms.len() > 1 => {
            return ask(
                Choice::Realm,
                format!("there are users of several realms ({realms}); {choose}"),
            );
        }
        (Some(chosen), Some(realms))
            if !findings.realms.contains(&crate::json::shorten(chosen)) =>
        {
            return ask(
                Choice::Realm,
                format!("that realm has no users here, but others do ({realms}); {choose}"),
            );
        }
        _ => {}
    }
    if let Some(missing) =
        options.mapping.columns().find(|column| !findings.mapped_columns.contains(*column))
    {
        return ask(Choice::Map, format!("there is no column {missing} to map"));
    }
    // It names no column, since what was taken for the header may be a user's row.
    if files.iter().any(|file| file.contents.rows > 0)
        && !files.iter().any(|file| file.contents.has_names)
    {
        return ask(
            Choice::Map,
            format!(
                "there is no email or username column. If the file has a header, {}",
                map_to("COLUMN", "email")
            ),
        );
    }
    let doubtful = || {
        findings
            .ledger
            .accounts
            .iter()
            .filter(|field| field.is_doubtful)
            .map(|field| field.name.as_str())
    };
    let (first, all) = (doubtful().next()?, listed(doubtful())?);
    ask(
        Choice::Map,
        format!(
            "we do not know these columns, which may mean that a user is blocked, deleted or has a second factor: {all}. Map each to a field such as disabled, deleted or mfa_enabled. To leave one out, {}",
            map_to(first, "ignore")
        ),
    )
}

impl Survey {
    pub fn rows(&self) -> u64 {
        self.files.iter().map(|file| file.contents.rows).sum()
    }

    /// Whether one row may say something about the user of another.
    pub fn has_rows_to_join(&self) -> bool {
        self.files.len() > 1 || self.files.iter().any(|file| file.contents.has_supplements)
    }

    /// Hands each item to `emit`, which returns false to stop. Supplements come after all users. This blocks.
    pub fn read(
        &self,
        options: &Options,
        emit: &mut dyn FnMut(Item) -> bool,
    ) -> Result<(), FileError> {
        let numbered = || self.files.iter().enumerate();
        let again = numbered().filter(|(_, file)| file.contents.has_supplements);
        let passes: Vec<_> =
            numbered().map(|file| (file, false)).chain(again.map(|file| (file, true))).collect();
        let lengths = passes.iter().map(|((_, file), _)| Ok(file.input.open()?.length()));
        options.progress.total.store(lengths.sum::<std::io::Result<_>>()?, Ordering::Relaxed);
        for ((number, file), is_for_supplements) in passes {
            let name = (self.files.len() > 1).then(|| file.input.name.clone());
            if !emit(Item::File { number, name, format: file.contents.format }) {
                return Err(FileError::Stopped);
            }
            let mut emit_if_due = |item: Item| {
                let is_supplement =
                    matches!(&item, Item::User { who, .. } if who.origin == Origin::Supplement);
                is_supplement != is_for_supplements || emit(item)
            };
            let reader = Reader::new(options, file.contents.format, None, &mut emit_if_due);
            // Its users are still taken, since it may be all that is left of a backup.
            if file.read(reader, &options.progress.done)?.is_cut_short {
                return unreadable(
                    "the export is not whole: its last line, with the number of users, is missing or does not match",
                );
            }
        }
        Ok(())
    }
}
