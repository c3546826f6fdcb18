//! Finds the header and the delimiter of a CSV file, and reads its rows.

use std::{
    cell::Cell,
    io::{self, BufRead, Read},
    rc::Rc,
};

use csv::{ReaderBuilder, StringRecord};

use super::{
    FileError, MAX_RECORD_BYTES,
    row::{self, Parsed, Row, fail},
    sources::{self, Source},
    too_long,
};

const DELIMITERS: [u8; 4] = *b",;\t|";
const MAX_LINES_ABOVE_HEADER: usize = 50;

struct Layout {
    delimiter: u8,
    /// How many lines come before the first user.
    lines_above: usize,
    columns: Vec<String>,
    has_header: bool,
}

fn reader<R: Read>(delimiter: u8, text: R) -> csv::Reader<R> {
    ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text)
}

/// The header is the line, and the way of splitting it, that gives the most names we know.
fn find_layout(start: &str) -> Result<Layout, FileError> {
    let mut best: Option<(usize, Layout)> = None;
    for (index, line) in
        start.lines().enumerate().take(MAX_LINES_ABOVE_HEADER).filter(|(_, line)| !is_comment(line))
    {
        for delimiter in DELIMITERS {
            let cells = reader(delimiter, line.as_bytes())
                .records()
                .next()
                .and_then(Result::ok)
                .unwrap_or_default();
            if let Some(columns) =
                sources::columns_without_header(&cells).filter(|_| best.is_none())
            {
                return Ok(Layout { delimiter, lines_above: index, columns, has_header: false });
            }
            let columns: Vec<_> = cells.iter().map(row::key).collect();
            let score = sources::header_score(&columns);
            if score > best.as_ref().map_or(0, |(score, _)| *score) {
                best = Some((
                    score,
                    Layout { delimiter, lines_above: index + 1, columns, has_header: true },
                ));
            }
        }
    }
    let missing = "the file is not JSON, and none of its first 50 lines is a header with an email or username column";
    let (_, layout) = best.ok_or_else(|| FileError::Unreadable(missing.to_owned()))?;
    for (index, name) in layout.columns.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
        if layout.columns.iter().take(index).any(|earlier| earlier == name) {
            return Err(FileError::Unreadable(format!(
                "column {} of the header on line {} repeats an earlier one",
                index + 1,
                layout.lines_above
            )));
        }
    }
    Ok(layout)
}

fn is_comment(line: &str) -> bool {
    ["#", "//"].iter().any(|mark| line.trim_start().starts_with(mark))
        && !matches!(line.as_bytes(), [b'#', b',' | b';' | b'\t', ..])
}

pub fn read(start: &str, mut text: impl BufRead, source: &mut Source) -> Result<(), FileError> {
    let layout = find_layout(start)?;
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
        let is_header_again =
            || layout.has_header && cells.iter().map(row::key).eq(layout.columns.iter().cloned());
        if cells.as_slice().trim().is_empty()
            || (cells.len() != layout.columns.len() && is_comment(cells.as_slice()))
        {
            continue;
        }
        if cells.as_slice().contains('@') || !is_header_again() {
            source.row(line, layout.row(&cells))?;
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
        Ok(Row(self
            .columns
            .iter()
            .cloned()
            .zip(cells.iter().map(|cell| unwrapped(cell).into()))
            .collect()))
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
