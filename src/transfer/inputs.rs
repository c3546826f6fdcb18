//! The files of one import: as they were given, in folders, or packed with gzip or zip.

use std::{
    fs::{self, File},
    io::{self, BufReader, Read, Seek, SeekFrom, Write},
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::{FileError, unreadable};
use crate::json;

/// Keycloak puts 50 users in each.
const MAX_FILES: usize = 50_000;
const TOO_MANY: &str = "an import can have at most 50,000 files";
/// A zip of files that are gzipped.
const MAX_NESTING: usize = 2;
const WORKBOOK: &str = "the file is a workbook; save it as CSV";

pub struct Input {
    pub(super) name: String,
    content: Content,
}

/// Neither holds a descriptor for each file, of which there may be very many.
enum Content {
    At(PathBuf),
    Within(Arc<File>, Range<u64>),
}

pub(super) struct Opened {
    file: Arc<File>,
    range: Range<u64>,
    position: u64,
}

/// What systems leave in folders and archives.
fn is_litter(name: &str) -> bool {
    name.starts_with('.') || matches!(name, "__MACOSX" | "Thumbs.db" | "desktop.ini")
}

impl Input {
    pub fn within(name: &str, file: Arc<File>, range: Range<u64>) -> Self {
        Self { name: json::shorten(name), content: Content::Within(file, range) }
    }

    /// A file, or those in a folder and below it. They are read several times, so a pipe is copied.
    pub fn at(path: &Path) -> io::Result<Vec<Self>> {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        if path.is_dir() {
            let mut entries = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
            entries.retain(|entry| !is_litter(&entry.file_name().to_string_lossy()));
            entries.sort_by_key(fs::DirEntry::file_name);
            let inside = entries.iter().map(|entry| {
                match entry.file_type()?.is_symlink() && entry.path().is_dir() {
                    true => Err(io::Error::other(
                        "it holds a link to another folder; name that one too",
                    )),
                    false => Self::at(&entry.path()),
                }
            });
            return Ok(inside.collect::<io::Result<Vec<_>>>()?.into_iter().flatten().collect());
        }
        let mut file = File::open(path)?;
        if file.metadata()?.is_file() {
            return Ok(vec![Self {
                name: json::shorten(&name),
                content: Content::At(path.to_owned()),
            }]);
        }
        let mut copy = tempfile::tempfile()?;
        let length = io::copy(&mut file, &mut copy)?;
        Ok(vec![Self::within(&name, copy.into(), 0..length)])
    }

    pub(super) fn open(&self) -> io::Result<Opened> {
        let (file, range) = match &self.content {
            Content::Within(file, range) => (file.clone(), range.clone()),
            Content::At(path) => {
                let file = File::open(path)?;
                let length = file.metadata()?.len();
                (file.into(), 0..length)
            }
        };
        Ok(Opened { position: range.start, file, range })
    }

    pub(super) fn start(&self) -> io::Result<Vec<u8>> {
        let mut start = Vec::new();
        self.open()?.take(512).read_to_end(&mut start)?;
        Ok(start)
    }
}

impl Opened {
    pub fn length(&self) -> u64 {
        self.range.end - self.range.start
    }
}

impl Read for Opened {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = &*self.file;
        file.seek(SeekFrom::Start(self.position))?;
        let length = file.take(self.range.end.saturating_sub(self.position)).read(buffer)?;
        self.position += length as u64;
        Ok(length)
    }
}

impl Seek for Opened {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => self.range.start.checked_add(offset),
            SeekFrom::End(offset) => self.range.end.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position =
            position.filter(|at| *at >= self.range.start).ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position - self.range.start)
    }
}

/// Puts what archives hold one after the other into a scratch file. No name in one becomes a path.
pub(super) struct Unpacker {
    scratch: Arc<File>,
    written: u64,
    most: u64,
    pub plain: Vec<Input>,
}

fn damaged(cause: impl std::fmt::Display) -> FileError {
    FileError::Unreadable(format!("the archive cannot be unpacked ({cause})"))
}

impl Unpacker {
    pub fn new(scratch: File, most: u64) -> Self {
        Self { scratch: scratch.into(), written: 0, most, plain: Vec::new() }
    }

    pub fn add(&mut self, input: Input, nesting: usize) -> Result<(), FileError> {
        let start = input.start()?;
        match start[..] {
            [0x1f, 0x8b, ..] | [b'P', b'K', 3 | 5, 4 | 6, ..] if nesting >= MAX_NESTING => {
                unreadable("the archive holds archives of archives; unpack it first")
            }
            [0x1f, 0x8b, ..] => {
                let name = input.name.strip_suffix(".gz").unwrap_or(&input.name);
                let unpacked = self.append(name, MultiGzDecoder::new(input.open()?))?;
                self.add(unpacked, nesting + 1)
            }
            [b'P', b'K', 3 | 5, 4 | 6, ..] => self.add_zip(&input, nesting),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => unreadable(WORKBOOK),
            _ if start.get(257..262) == Some(b"ustar") => {
                unreadable("the file is a tar archive; unpack it, or pack it with zip")
            }
            _ if self.plain.len() >= MAX_FILES => unreadable(TOO_MANY),
            _ => {
                self.plain.push(input);
                Ok(())
            }
        }
    }

    fn add_zip(&mut self, input: &Input, nesting: usize) -> Result<(), FileError> {
        let mut archive = ZipArchive::new(BufReader::new(input.open()?)).map_err(damaged)?;
        if archive.len() > MAX_FILES {
            return unreadable(TOO_MANY);
        }
        if ["[Content_Types].xml", "mimetype"]
            .iter()
            .any(|name| archive.index_for_name(name).is_some())
        {
            return unreadable(WORKBOOK);
        }
        for index in 0..archive.len() {
            let entry = archive.by_index(index).map_err(damaged)?;
            let path = entry.name().map_err(damaged)?.into_owned();
            if entry.is_file() && !path.split('/').any(|part| part != "." && is_litter(part)) {
                let unpacked = self.append(path.rsplit('/').next().unwrap_or_default(), entry)?;
                self.add(unpacked, nesting + 1)?;
            }
        }
        Ok(())
    }

    /// It counts what comes out, and does not believe what an archive says of its size.
    fn append(&mut self, name: &str, mut packed: impl Read) -> Result<Input, FileError> {
        let start = self.written;
        let mut buffer = vec![0; 64 * 1024];
        loop {
            let length = packed.read(&mut buffer).map_err(damaged)?;
            if length == 0 {
                return Ok(Input::within(name, self.scratch.clone(), start..self.written));
            }
            if self.written + length as u64 > self.most {
                return unreadable(format!(
                    "archives can hold at most {} MiB; unpack it first, and import it on the command line",
                    self.most >> 20
                ));
            }
            let mut scratch = &*self.scratch;
            scratch.seek(SeekFrom::Start(self.written))?;
            scratch.write_all(buffer.get(..length).unwrap_or_default())?;
            self.written += length as u64;
        }
    }
}
