//! Reads a form with files that may be too large to hold in memory.

use std::{fs::File, io, ops::Range, pin::pin, time::Duration};

use futures_util::StreamExt;
use poem::{Body, FromRequest, Request, RequestBody, web::Multipart};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use super::{Exchange, header};
use crate::auth::{self, Error};

const MAX_UPLOAD_BYTES: usize = 1024 * 1024 * 1024;
/// The import form has one for each column.
const MAX_FIELDS: usize = 300;
const MAX_FILES: usize = 2000;
const MAX_FIELD_BYTES: u64 = 16 * 1024;
const STALL: Duration = Duration::from_secs(30);

/// A form with any number of `file`s, which are kept one after the other in a temporary file that has no name.
pub struct Upload {
    pub fields: Vec<(String, String)>,
    pub content: File,
    /// Each one's name, and its place in that.
    pub files: Vec<(String, Range<u64>)>,
}

/// The one kind of request whose body is not read before its handler has checked who sends it.
pub fn is_upload(request: &Request) -> bool {
    let is_multipart =
        header(request, "content-type").is_some_and(|kind| kind.starts_with("multipart/form-data"));
    is_multipart && ["/import", "/branding"].iter().any(|page| request.uri().path().ends_with(page))
}

impl Upload {
    pub async fn read(request: &Request, body: Body) -> auth::Result<Self> {
        let problem = "must be sent whole, as multipart/form-data, with at most 1 GiB in 2,000 files and 300 other fields";
        let scratch = Exchange::of(request)?.instance.scratch_file()?;
        Self::parse(request, body, scratch).await.map_err(|error| match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Error::internal(error),
            _ => Error::invalid("file", problem),
        })
    }

    async fn parse(request: &Request, body: Body, scratch: File) -> io::Result<Self> {
        let mut scratch = tokio::fs::File::from_std(scratch);
        let bounded = futures_util::stream::try_unfold(
            (Box::pin(body.into_bytes_stream()), 0),
            async |(mut chunks, total)| match tokio::time::timeout(STALL, chunks.next())
                .await?
                .transpose()?
            {
                Some(chunk) if total + chunk.len() > MAX_UPLOAD_BYTES => {
                    Err(io::Error::from(io::ErrorKind::FileTooLarge))
                }
                Some(chunk) => Ok(Some((chunk.clone(), (chunks, total + chunk.len())))),
                None => Ok(None),
            },
        );
        let parts = Multipart::from_request(
            request,
            &mut RequestBody::new(Body::from_bytes_stream(bounded)),
        )
        .await;
        let mut parts = parts.map_err(|_| io::ErrorKind::InvalidData)?;
        let (mut fields, mut files, mut end) = (Vec::new(), Vec::new(), 0);
        while let Some(part) = parts.next_field().await.map_err(io::Error::other)? {
            let name = part.name().unwrap_or_default().to_owned();
            let file_name =
                part.file_name().map_or_else(|| format!("file {}", files.len() + 1), str::to_owned);
            let mut content = pin!(part.into_async_read());
            if name == "file" {
                let start = end;
                end += tokio::io::copy(&mut content, &mut scratch).await?;
                files.push((file_name, start..end));
            } else {
                let mut text = String::new();
                content.take(MAX_FIELD_BYTES + 1).read_to_string(&mut text).await?;
                if text.len() as u64 > MAX_FIELD_BYTES {
                    return Err(io::ErrorKind::InvalidData.into());
                }
                fields.push((name, text));
            }
            if fields.len() > MAX_FIELDS || files.len() > MAX_FILES {
                return Err(io::ErrorKind::InvalidData.into());
            }
        }
        scratch.flush().await?;
        Ok(Self { fields, content: scratch.into_std().await, files })
    }

    /// For a form that takes one.
    pub fn only_file(self) -> auth::Result<Option<File>> {
        match self.files.len() {
            0 => Ok(None),
            1 => Ok(Some(self.content)),
            _ => Err(Error::invalid("file", "must be sent once")),
        }
    }
}
