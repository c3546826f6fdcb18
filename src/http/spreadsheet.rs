//! CSV files that people open in a spreadsheet, in which no cell can be a formula.

use std::{fs::File, io::Write};

use unicode_normalization::UnicodeNormalization;

use crate::auth::{self, Error, Tenant};

/// Excel reads a file without it in the system's old encoding.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Puts an apostrophe wherever a formula could begin. A program that expects another separator
/// than the comma ignores our quotes, and begins a cell after any of them.
fn inert(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    let mut may_begin_cell = true;
    for c in text.chars() {
        let plain = c.nfkc().next().unwrap_or(c);
        if may_begin_cell && matches!(plain, '=' | '+' | '-' | '@') {
            safe.push('\'');
        }
        let is_skipped = c.is_whitespace() || c.is_control() || matches!(c, '"' | '\u{feff}');
        may_begin_cell =
            matches!(c, ',' | ';' | '\t' | '\r' | '\n') || (may_begin_cell && is_skipped);
        safe.push(if c.is_control() { ' ' } else { c });
    }
    safe
}

pub struct Spreadsheet(csv::Writer<File>);

impl Spreadsheet {
    /// In a scratch file.
    pub fn new(tenant: &Tenant, columns: &[&str]) -> auth::Result<Self> {
        let mut file = tenant.scratch_file()?;
        file.write_all(BYTE_ORDER_MARK.as_bytes()).map_err(Error::internal)?;
        let mut sheet =
            Self(csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(file));
        sheet.add_row(columns)?;
        Ok(sheet)
    }

    pub fn add_row(&mut self, cells: &[impl AsRef<str>]) -> auth::Result<()> {
        self.0.write_record(cells.iter().map(|cell| inert(cell.as_ref()))).map_err(Error::internal)
    }

    pub fn finish(self) -> auth::Result<File> {
        self.0.into_inner().map_err(Error::internal)
    }
}
