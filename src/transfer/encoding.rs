//! Tells which encoding a file is in. A guess is always reported, and an unlikely one is refused.

use std::io::{self, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Choice, FileError, Input, Options, text::CHUNK, unreadable};

pub(super) struct Found {
    pub encoding: &'static Encoding,
    pub note: Option<String>,
}

/// What reading a whole file in one encoding gives.
#[derive(Default)]
struct Trial {
    line_ends: usize,
    first_bad_line: Option<usize>,
    bad_sequences: usize,
    beyond_ascii: usize,
    /// With a character that no word would have there.
    first_odd_line: Option<usize>,
    last_two: [char; 2],
}

fn for_each_chunk(input: &Input, mut take: impl FnMut(&[u8])) -> io::Result<()> {
    let (mut file, mut bytes) = (input.open()?, vec![0; CHUNK]);
    loop {
        let length = file.read(&mut bytes)?;
        take(bytes.get(..length).unwrap_or_default());
        if length == 0 {
            return Ok(());
        }
    }
}

impl Trial {
    fn of(input: &Input, encoding: &'static Encoding) -> io::Result<Self> {
        let (mut trial, mut decoder) = (Self::default(), encoding.new_decoder());
        let mut text = String::with_capacity(4 * CHUNK);
        for_each_chunk(input, |mut bytes| {
            let is_last = bytes.is_empty();
            loop {
                text.clear();
                let (result, read) =
                    decoder.decode_to_string_without_replacement(bytes, &mut text, is_last);
                trial.note(&text);
                bytes = bytes.get(read..).unwrap_or_default();
                if let DecoderResult::Malformed(..) = result {
                    trial.bad_sequences += 1;
                    trial.first_bad_line.get_or_insert(trial.line_ends + 1);
                }
                if result == DecoderResult::InputEmpty || is_last {
                    return;
                }
            }
        })?;
        Ok(trial)
    }

    fn note(&mut self, text: &str) {
        if text.is_ascii() {
            self.line_ends += text.matches('\n').count();
            self.last_two = Default::default();
            return;
        }
        for next in text.chars() {
            let [before, middle] = self.last_two;
            let is_in_word = before.is_lowercase() && next.is_lowercase()
                || before.is_ascii_uppercase() && next.is_lowercase() && !middle.is_alphabetic();
            let belongs = middle.is_lowercase()
                || "’‘´·–\u{a0}".contains(middle)
                || (middle.is_alphabetic() && !middle.is_uppercase());
            if !middle.is_ascii() && (middle.is_control() || (is_in_word && !belongs)) {
                self.first_odd_line.get_or_insert(self.line_ends + 1);
            }
            self.line_ends += usize::from(next == '\n');
            self.beyond_ascii += usize::from(!next.is_ascii());
            self.last_two = [middle, next];
        }
    }
}

pub(super) fn find(input: &Input, options: &Options) -> Result<Found, FileError> {
    let start = input.start()?;
    let zeros_from = |offset| {
        start.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count() * 4 > start.len()
    };
    let named = options.encoding.as_ref().map(|label| {
        let known = Encoding::for_label_no_replacement(label.as_bytes());
        known.map_or_else(
            || unreadable("the encoding is not one that we know, such as windows-1252"),
            Ok,
        )
    });
    let encoding = match (Encoding::for_bom(&start), named.transpose()?) {
        _ if start.is_empty() => return unreadable("the file is empty"),
        _ if start.starts_with(b"-----BEGIN PGP") => {
            return unreadable("the file is encrypted with PGP; decrypt it first");
        }
        _ if start.starts_with(b"SQLite format") => {
            return unreadable(
                "the file is a database; export its users with the query in the manual",
            );
        }
        _ if zeros_from(0) && zeros_from(1) => {
            return unreadable("the file is UTF-32 or not text; save it as UTF-8");
        }
        (Some((marked, _)), _) => marked,
        (None, Some(named))
            if named != UTF_8 && named.is_ascii_compatible() && is_utf8_beyond_ascii(input)? =>
        {
            let note = format!("A file is in UTF-8, so it was not read as {}.", named.name());
            return Ok(Found { encoding: UTF_8, note: Some(note) });
        }
        (None, Some(named)) => named,
        _ if zeros_from(0) => UTF_16BE,
        _ if zeros_from(1) => UTF_16LE,
        _ => return utf8_or_guess(input, options),
    };
    match Trial::of(input, encoding)?.first_bad_line {
        Some(line) => {
            unreadable(format!("line {line} is not {}; {}", encoding.name(), advice(options)))
        }
        None => Ok(Found { encoding, note: None }),
    }
}

/// Text in another encoding is next to never valid as that.
fn is_utf8_beyond_ascii(input: &Input) -> io::Result<bool> {
    let trial = Trial::of(input, UTF_8)?;
    Ok(trial.bad_sequences == 0 && trial.beyond_ascii > 0)
}

fn advice(options: &Options) -> String {
    format!(
        "name its encoding with {}, or save it as UTF-8",
        options.front_end.calls(Choice::Encoding)
    )
}

fn utf8_or_guess(input: &Input, options: &Options) -> Result<Found, FileError> {
    let as_utf8 = Trial::of(input, UTF_8)?;
    let Some(line) = as_utf8.first_bad_line else {
        return Ok(Found { encoding: UTF_8, note: None });
    };
    if as_utf8.beyond_ascii >= as_utf8.bad_sequences {
        return unreadable(format!(
            "line {line} is not UTF-8, though other parts are; correct that line, or {}",
            advice(options)
        ));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for_each_chunk(input, |bytes| _ = detector.feed(bytes, bytes.is_empty()))?;
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let guessed = Trial::of(input, encoding)?;
    if let Some(line) = guessed.first_bad_line.or(guessed.first_odd_line) {
        return unreadable(format!(
            "the file is not UTF-8, and line {line} makes no sense as {}; {}",
            encoding.name(),
            advice(options)
        ));
    }
    let note = format!(
        "A file is not UTF-8, and was read as {}. If names look wrong, name its encoding with {}.",
        encoding.name(),
        options.front_end.calls(Choice::Encoding)
    );
    Ok(Found { encoding, note: Some(note) })
}
