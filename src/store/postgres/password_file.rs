//! libpq's password file, whose lines are `HOST:PORT:DATABASE:USER:PASSWORD`.

use std::{fs, path::Path};

use super::conninfo::Result;

/// The password of the first line that matches. It is read for every connection, so that a new
/// password needs no restart.
pub fn look_up(path: &Path, wanted: [&str; 4]) -> Result<Option<String>> {
    let failed = |cause| format!("cannot read the password file {}: {cause}", path.display());
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::mode(&fs::metadata(path).map_err(failed)?) & 0o077 != 0 {
        return Err(format!("others can read the password file {}; chmod it 600", path.display()));
    }
    let text = fs::read_to_string(path).map_err(failed)?;
    let mut lines = text.lines().filter(|line| !line.starts_with('#')).map(fields);
    let found = lines.find(|line| {
        line.len() > wanted.len()
            && line.iter().zip(wanted).all(|(field, value)| field == "*" || field == value)
    });
    Ok(found.and_then(|line| line.into_iter().nth(wanted.len())))
}

fn fields(line: &str) -> Vec<String> {
    let mut fields = Vec::new();
    let mut field = String::new();
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => field.extend(characters.next()),
            ':' => fields.push(std::mem::take(&mut field)),
            other => field.push(other),
        }
    }
    fields.push(field);
    fields
}
