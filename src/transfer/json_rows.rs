//! Cuts JSON into its outermost objects, whatever its line breaks, without holding it all.

use std::io::{self, BufRead, BufReader, Read};

use serde::de::IgnoredAny;
use serde_json::{Map, Value};

use super::{
    FileError, MAX_RECORD_BYTES, json_lists, reader::Reader, text::is_filler, too_long, unreadable,
};
use crate::json;

/// An object that holds a list of users is in memory whole.
const MAX_OBJECT_BYTES: usize = 256 * 1024 * 1024;

#[derive(Clone, Copy)]
pub enum Layout {
    /// Valid JSON, one value after the other, below this many lines of comments.
    Values { lines_above: usize },
    /// JSON Lines with comments, or with lines that are damaged and fail alone.
    Lines,
}

pub fn is_json(start: &str) -> bool {
    let first = start.lines().find(|line| !is_filler(line)).unwrap_or_default().trim_start();
    first.starts_with('{')
        || first.strip_prefix('[').is_some_and(|rest| {
            rest.trim_start().chars().next().is_none_or(|c| "{[]\"".contains(c))
        })
}

pub fn find_layout(start: &str, mut text: impl BufRead) -> Result<Layout, FileError> {
    let lines_above = start.lines().take_while(|line| is_filler(line)).count();
    for _ in 0..lines_above {
        text.skip_until(b'\n')?;
    }
    let mut values = serde_json::Deserializer::from_reader(BufReader::new(Shallow {
        text,
        place: Place::default(),
    }))
    .into_iter::<IgnoredAny>();
    let Some(error) = values.find_map(Result::err) else {
        return Ok(Layout::Values { lines_above });
    };
    if error.is_io() {
        return Err(io::Error::from(error).into());
    }
    let mut lines = start.lines().filter(|line| !is_filler(line)).map(str::trim);
    let (first, second) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    let is_whole =
        |line: &str| line.starts_with('{') && serde_json::from_str::<IgnoredAny>(line).is_ok();
    if is_whole(first)
        || (first.starts_with('{') && !first.ends_with(['[', ':']) && is_whole(second))
    {
        return Ok(Layout::Lines);
    }
    let line = error.line() + lines_above;
    match error.is_eof() {
        true => unreadable(format!("the JSON is not valid: it is cut short at line {line}")),
        false => {
            unreadable(format!("the JSON is not valid at line {line}, column {}", error.column()))
        }
    }
}

pub fn read(layout: Layout, mut text: impl BufRead, reader: &mut Reader) -> Result<(), FileError> {
    let Layout::Values { lines_above } = layout else {
        return read_lines(text, reader);
    };
    for _ in 0..lines_above {
        text.skip_until(b'\n')?;
    }
    let mut cutter = Cutter { line: lines_above as u64 + 1, ..Cutter::default() };
    loop {
        let chunk = text.fill_buf()?;
        let length = chunk.len();
        if length == 0 {
            return cutter.hand_over(reader);
        }
        chunk.iter().try_for_each(|byte| cutter.take(*byte, reader))?;
        text.consume(length);
        if cutter.value.len() > MAX_OBJECT_BYTES {
            return unreadable(
                "a JSON object can have at most 256 MiB; take its list of users out of it",
            );
        }
    }
}

fn read_lines(mut text: impl BufRead, reader: &mut Reader) -> Result<(), FileError> {
    let mut line = Vec::new();
    for number in 1.. {
        line.clear();
        if text.by_ref().take(MAX_RECORD_BYTES as u64 + 1).read_until(b'\n', &mut line)? == 0 {
            break;
        }
        let content = String::from_utf8_lossy(&line);
        if content.trim_end_matches('\n').len() > MAX_RECORD_BYTES {
            return Err(too_long(number));
        }
        if !is_filler(&content) {
            json_lists::read(number, &content, reader)?;
        }
    }
    Ok(())
}

/// The JSON is known to be valid, so outside an object a list's brackets and commas are as spaces.
#[derive(Default)]
struct Cutter {
    value: Vec<u8>,
    first_line: u64,
    line: u64,
    place: Place,
}

/// How far inside brackets, and whether inside a string.
#[derive(Default)]
struct Place {
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
}

impl Place {
    fn pass(&mut self, byte: u8) {
        match byte {
            _ if self.is_escaped => self.is_escaped = false,
            b'\\' => self.is_escaped = true,
            b'"' => self.is_in_string = !self.is_in_string,
            b'{' | b'[' if !self.is_in_string => self.depth += 1,
            b'}' | b']' if !self.is_in_string => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
    }
}

/// Checking JSON takes a byte of memory for each open bracket.
struct Shallow<R> {
    text: R,
    place: Place,
}

impl<R: Read> Read for Shallow<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.text.read(buffer)?;
        buffer.iter().take(length).for_each(|byte| self.place.pass(*byte));
        if self.place.depth > MAX_RECORD_BYTES {
            return Err(io::Error::other("the JSON is nested too deeply"));
        }
        Ok(length)
    }
}

impl Cutter {
    fn take(&mut self, byte: u8, reader: &mut Reader) -> Result<(), FileError> {
        self.line += u64::from(byte == b'\n');
        if self.place.depth == 0 && !self.place.is_in_string {
            let is_between = byte.is_ascii_whitespace() || b"[],".contains(&byte);
            if is_between || byte == b'{' {
                self.hand_over(reader)?;
            }
            if is_between {
                return Ok(());
            }
            self.first_line = self.line;
        }
        self.value.push(byte);
        self.place.pass(byte);
        Ok(())
    }

    fn hand_over(&mut self, reader: &mut Reader) -> Result<(), FileError> {
        if !self.value.is_empty() {
            json_lists::read(self.first_line, &String::from_utf8_lossy(&self.value), reader)?;
            self.value.clear();
        }
        Ok(())
    }
}

/// Integers too long for 64 bits become strings first, or they would be rounded.
pub fn parse_object(text: &str) -> Result<Map<String, Value>, String> {
    let mut exact = String::with_capacity(text.len());
    let mut in_string = false;
    let mut is_escaped = false;
    let mut number = String::new();
    for c in text.chars().chain([' ']) {
        if !in_string
            && (c.is_ascii_digit() || c == '-' || (!number.is_empty() && "+.eE".contains(c)))
        {
            number.push(c);
            continue;
        }
        let is_huge = number.len() > 19
            && number.bytes().all(|byte| byte.is_ascii_digit())
            && number.parse::<u64>().is_err();
        let quote = if is_huge { "\"" } else { "" };
        exact.extend([quote, &number, quote]);
        number.clear();
        exact.push(c);
        in_string ^= c == '"' && !is_escaped;
        is_escaped = in_string && c == '\\' && !is_escaped;
    }
    // The position that serde_json gives is within the row, not the file.
    json::parse_object(exact.as_bytes()).map_err(|cause| {
        cause.split(" at line ").next().unwrap_or_default().replacen("The", "the", 1)
    })
}
