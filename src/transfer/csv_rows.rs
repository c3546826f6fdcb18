//! Finds the header and the delimiter of a CSV file, and reads its rows.

use std::{
    cell::Cell,
    collections::HashSet,
    io::{self, BufRead, Read},
    rc::Rc,
};

use csv::{ReaderBuilder, StringRecord};

use super::{
    FileError, MAX_RECORD_BYTES, Mapping,
    reader::Reader,
    row::{self, Parsed, Row, fail},
    sources, too_long, unreadable,
};

const DELIMITERS: [u8; 4] = *b",;\t|";
const MAX_LINES_ABOVE_HEADER: usize = 50;

pub struct Layout {
    delimiter: u8,
    /// How many lines come before the first user.
    lines_above: usize,
    columns: Vec<String>,
    has_header: bool,
}

fn reader<R: Read>(delimiter: u8, text: R) -> csv::Reader<R> {
    ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text)
}

fn split(line: &str, delimiter: u8) -> StringRecord {
    reader(delimiter, line.as_bytes()).records().next().and_then(Result::ok).unwrap_or_default()
}

/// A header's names are shown in messages, so a user's row must not be taken for one.
fn could_be_header(cells: &StringRecord) -> bool {
    cells
        .iter()
        .all(|cell| cell.len() < 60 && !cell.contains(['@', '$']) && cell.parse::<f64>().is_err())
}

/// The header is the line, and the way of splitting it, that gives the most names we know. With
/// none, it is the first of those that give the most columns.
pub fn find_layout(start: &str, mapping: &Mapping) -> Result<Layout, FileError> {
    let mut best: Option<((usize, usize), Layout)> = None;
    let lines = start
        .lines()
        .enumerate()
        .take(MAX_LINES_ABOVE_HEADER)
        .filter(|(_, line)| !is_comment(line));
    let mut may_follow_data = false;
    for (index, line) in lines {
        for delimiter in DELIMITERS {
            let cells = split(line, delimiter);
            let has_no_header = best.as_ref().is_none_or(|((known, _), _)| *known == 0);
            if let Some(columns) = sources::columns_without_header(&cells).filter(|_| has_no_header)
            {
                return Ok(Layout { delimiter, lines_above: index, columns, has_header: false });
            }
            let keys: Vec<_> = cells.iter().map(|name| mapping.key_for(name)).collect();
            let score = match sources::header_score(&keys) {
                0 if may_follow_data || cells.len() < 2 || !could_be_header(&cells) => continue,
                0 => (0, cells.len()),
                known => (known, 0),
            };
            if best.as_ref().is_none_or(|(most, _)| score > *most) {
                let columns = cells.iter().map(|name| name.trim().to_owned()).collect();
                best = Some((
                    score,
                    Layout { delimiter, lines_above: index + 1, columns, has_header: true },
                ));
            }
        }
        may_follow_data |= line.contains(['@', '$']);
    }
    let Some((_, layout)) = best else {
        return unreadable(
            "the file is not JSON, and none of its first 50 lines is a header with an email or username column",
        );
    };
    let mut keys = HashSet::new();
    let is_repeated = |name: &String| !row::key(name).is_empty() && !keys.insert(row::key(name));
    match layout.columns.iter().position(is_repeated) {
        Some(index) => unreadable(format!(
            "column {} of the header on line {} repeats an earlier one",
            index + 1,
            layout.lines_above
        )),
        None => Ok(layout),
    }
}

fn is_comment(line: &str) -> bool {
    ["#", "//"].iter().any(|mark| line.trim_start().starts_with(mark))
        && !matches!(line.as_bytes(), [b'#', b',' | b';' | b'\t', ..])
}

pub fn read(layout: &Layout, mut text: impl BufRead, users: &mut Reader) -> Result<(), FileError> {
    for _ in 0..layout.lines_above {
        text.skip_until(b'\n')?;
    }
    let budget = Rc::new(Cell::new(0));
    // With a last line end, the position after any row says on which line that row ended.
    let mut rows =
        reader(layout.delimiter, Metered { inner: text.chain(&b"\n"[..]), budget: budget.clone() });
    let mut cells = StringRecord::new();
    loop {
        budget.set(MAX_RECORD_BYTES);
        let next_line = rows.position().line() + layout.lines_above as u64;
        match rows.read_record(&mut cells) {
            Ok(true) => {}
            Ok(false) => return Ok(()),
            Err(_) if budget.get() == 0 => return Err(too_long(next_line)),
            Err(error) => return Err(io::Error::from(error).into()),
        }
        let breaks = cells.as_slice().matches('\n').count() as u64;
        let line = (rows.position().line() + layout.lines_above as u64)
            .saturating_sub(breaks + 1)
            .max(next_line);
        let is_header_again = || {
            layout.has_header
                && cells.iter().map(row::key).eq(layout.columns.iter().map(|name| row::key(name)))
        };
        if cells.as_slice().trim().is_empty()
            || (cells.len() != layout.columns.len() && is_comment(cells.as_slice()))
        {
            continue;
        }
        if cells.as_slice().contains('@') || !is_header_again() {
            users.row(line, layout.row(&cells))?;
        }
    }
}

impl Layout {
    fn row(&self, cells: &StringRecord) -> Parsed<Row> {
        let expected = self.columns.len();
        let spills_over = cells.iter().skip(expected).any(|cell| !cell.trim().is_empty());
        // A row that was cut short could have lost just its second factor.
        if self.has_header && (cells.len() < expected || spills_over) {
            return fail(format!(
                "the row has {} values, but the header has {expected}",
                cells.len()
            ));
        }
        let swallowed_rows = |cell: &str| {
            cell.contains('\n')
                && cell.contains(char::from(self.delimiter))
                && !cell.starts_with(['{', '['])
        };
        if cells.iter().any(swallowed_rows) {
            return fail(
                "a quotation mark is not closed, so the lines up to the next one were read as one value",
            );
        }
        // Auth0 puts an apostrophe before each text, so that no spreadsheet runs it.
        let is_marked = |(name, cell): (&String, &str)| {
            cell.starts_with('\'') && row::is_spelling("email|user_id|id", &row::key(name))
        };
        let mark = if self.columns.iter().zip(cells).any(is_marked) { "'" } else { "" };
        let values =
            cells.iter().map(|cell| unwrapped(cell.strip_prefix(mark).unwrap_or(cell)).into());
        let names =
            self.columns.iter().enumerate().map(|(index, name)| match row::key(name).is_empty() {
                true => format!("column {}", index + 1),
                false => name.clone(),
            });
        Ok(Row::of(names.zip(values)))
    }
}

/// Takes off the quotes of `a, "b"` and of the `="007"` with which spreadsheets keep text as it is.
fn unwrapped(cell: &str) -> &str {
    let inner = cell
        .strip_prefix('=')
        .or_else(|| cell.strip_prefix(' '))
        .and_then(|rest| rest.trim().strip_prefix('"')?.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(cell)
}

/// Fails once a row has used up its budget, so that an endless one is not read into memory.
struct Metered<R> {
    inner: R,
    budget: Rc<Cell<usize>>,
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.budget.get() == 0 {
            return Err(io::ErrorKind::InvalidData.into());
        }
        let length = self.inner.read(buffer)?;
        self.budget.set(self.budget.get().saturating_sub(length));
        Ok(length)
    }
}
