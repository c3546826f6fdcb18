//! Apache's and nginx's password files: a name, a colon and a hash on each line.

use std::io::{BufRead, Read};

use super::{
    FileError, MAX_RECORD_BYTES,
    reader::Reader,
    row::{Row, fail},
    text::is_filler,
    too_long,
};

const COLUMNS: [&str; 3] = ["username", "password_hash", "comment"];

pub fn is_htpasswd(start: &str) -> bool {
    let first = start.lines().find(|line| !is_filler(line)).unwrap_or_default();
    let mut parts = first.trim().split(':');
    let (name, hash) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    let is_hash =
        hash.starts_with(['$', '{']) || (hash.len() == 13 && !hash.contains([' ', ',', ';']));
    is_hash && !name.is_empty() && !name.contains([',', ';', '\t'])
}

pub fn read(mut text: impl BufRead, reader: &mut Reader) -> Result<(), FileError> {
    let mut line = String::new();
    for number in 1.. {
        line.clear();
        match text.by_ref().take(MAX_RECORD_BYTES as u64 + 1).read_line(&mut line)? {
            0 => break,
            length if length > MAX_RECORD_BYTES => return Err(too_long(number)),
            _ if is_filler(&line) => {}
            _ if !line.contains(':') => reader.row(number, fail("the line has no colon"))?,
            _ => {
                let values = line.trim().splitn(COLUMNS.len(), ':').map(Into::into);
                reader
                    .row(number, Ok(Row::of(COLUMNS.map(str::to_owned).into_iter().zip(values))))?;
            }
        }
    }
    Ok(())
}
