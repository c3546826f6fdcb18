//! Standard error, with the lines of requests that are answered in a row joined into one write.
//!
//! They wait only while the server has other work, since a thread that runs out of it calls
//! [`flush`]. Any other line is written at once, after those that wait.

use std::{
    io::{self, Write},
    sync::Mutex,
};

use tracing::Metadata;

use crate::{mutex::locked, server::REQUEST_LOG};

/// A pipe takes this much in one piece, so processes that share one do not cut into each other's lines.
const MAX_BYTES: usize = 4096;

static WAITING: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// `line` ends in a line break.
pub(super) fn add(line: &[u8], about: &Metadata<'_>) {
    let mut waiting = locked(&WAITING);
    if waiting.len() + line.len() > MAX_BYTES {
        write_out(&mut waiting);
    }
    waiting.extend_from_slice(line);
    if about.target() != REQUEST_LOG {
        write_out(&mut waiting);
    }
}

pub fn flush() {
    write_out(&mut locked(&WAITING));
}

/// A log that cannot be written must not stop the server.
fn write_out(waiting: &mut Vec<u8>) {
    if !waiting.is_empty() {
        let _ = io::stderr().write_all(waiting);
        waiting.clear();
    }
}
