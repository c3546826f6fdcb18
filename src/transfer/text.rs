//! Turns a file, however it was saved, into UTF-8 with `\n` line ends.

use std::{
    io::{self, BufRead, BufReader, Read},
    sync::atomic::{AtomicU64, Ordering},
};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{Input, inputs::Opened};

pub(super) const CHUNK: usize = 64 * 1024;

/// Each byte that is read of the file is added to `count`.
pub(super) fn open<'c>(
    input: &Input,
    encoding: &'static Encoding,
    count: &'c AtomicU64,
) -> io::Result<impl BufRead + use<'c>> {
    let counted = Counted { file: input.open()?, count };
    let decoded =
        DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(counted);
    Ok(BufReader::with_capacity(CHUNK, UnixLines { inner: decoded, after_return: false }))
}

/// Enough for telling what it is.
pub(super) fn start(text: impl Read) -> io::Result<String> {
    let mut start = Vec::new();
    text.take(CHUNK as u64).read_to_end(&mut start)?;
    Ok(String::from_utf8_lossy(&start).into_owned())
}

pub(super) fn is_filler(line: &str) -> bool {
    let line = line.trim();
    line.is_empty() || line.starts_with('#') || line.starts_with("//")
}

struct Counted<'c> {
    file: Opened,
    count: &'c AtomicU64,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        self.count.fetch_add(length as u64, Ordering::Relaxed);
        Ok(length)
    }
}

/// Turns CRLF and a lone CR into LF.
struct UnixLines<R> {
    inner: R,
    after_return: bool,
}

impl<R: Read> Read for UnixLines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.inner.read(buffer)?;
            let mut kept = 0;
            for index in 0..length {
                let byte = buffer.get(index).copied().unwrap_or_default();
                let ends_same_line =
                    std::mem::replace(&mut self.after_return, byte == b'\r') && byte == b'\n';
                if let Some(place) = buffer.get_mut(kept).filter(|_| !ends_same_line) {
                    *place = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
            }
            if kept > 0 || length == 0 {
                return Ok(kept);
            }
        }
    }
}
