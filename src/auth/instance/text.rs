//! Free text that people type: its bounds, and its forms for a single line and for a URL.

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use crate::auth::{Error, Result};

const MAX_SLUG_LENGTH: usize = 40;

pub(in crate::auth) fn required_text(
    field: &str,
    typed: &str,
    max_length: usize,
) -> Result<String> {
    optional_text(field, Some(typed), max_length)?
        .ok_or_else(|| Error::invalid(field, "must not be empty"))
}

/// Trimmed; blank text counts as absent.
pub(in crate::auth) fn optional_text(
    field: &str,
    typed: Option<&str>,
    max_length: usize,
) -> Result<Option<String>> {
    match typed.map(str::trim) {
        None | Some("") => Ok(None),
        Some(text) if text.contains('\0') => {
            Err(Error::invalid(field, "must not contain the NUL character"))
        }
        Some(text) if text.chars().count() > max_length => {
            Err(Error::invalid(field, format!("can have at most {max_length} characters")))
        }
        Some(text) => Ok(Some(text.to_owned())),
    }
}

/// For places where a line break would start something new: a mail header, a label, a terminal.
pub fn one_line(text: &str) -> String {
    let is_break = |c: char| c.is_control() || c.is_whitespace();
    text.split(is_break).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// `otherwise` is for a name without Latin letters or digits.
pub(in crate::auth) fn slug_for(name: &str, otherwise: &str) -> String {
    let unaccented: String = name.nfkd().filter(|c| !is_combining_mark(*c)).collect();
    let words =
        unaccented.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut slug = words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
    slug.truncate(MAX_SLUG_LENGTH);
    match slug.trim_end_matches('-') {
        "" => otherwise.to_owned(),
        slug => slug.to_owned(),
    }
}
