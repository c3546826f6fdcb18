//! Reads a form with a file that may be too large to hold in memory.

use std::{fs::File, io, pin::pin, time::Duration};

use futures_util::StreamExt;
use poem::{Body, FromRequest, Request, RequestBody, web::Multipart};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use super::{Exchange, header};
use crate::auth::{self, Error};

const MAX_UPLOAD_BYTES: usize = 1024 * 1024 * 1024;
const MAX_FIELDS: usize = 16;
const MAX_FIELD_BYTES: u64 = 4096;
const STALL: Duration = Duration::from_secs(30);

/// A form with a `file`, which is kept in a temporary file that has no name.
pub struct Upload {
    pub fields: Vec<(String, String)>,
    pub file: Option<File>,
}

/// The one kind of request whose body is not read before its handler has checked who sends it.
pub fn is_upload(request: &Request) -> bool {
    let is_multipart =
        header(request, "content-type").is_some_and(|kind| kind.starts_with("multipart/form-data"));
    is_multipart && ["/import", "/branding"].iter().any(|page| request.uri().path().ends_with(page))
}

impl Upload {
    pub async fn read(request: &Request, body: Body) -> auth::Result<Self> {
        let problem = "must be sent once and whole, as multipart/form-data, and have at most 1 GiB";
        let scratch = Exchange::of(request)?.instance.scratch_file()?;
        Self::parse(request, body, scratch).await.map_err(|error| match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Error::internal(error),
            _ => Error::invalid("file", problem),
        })
    }

    async fn parse(request: &Request, body: Body, scratch: File) -> io::Result<Self> {
        let mut scratch = Some(scratch);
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
        let mut upload = Self { fields: Vec::new(), file: None };
        while let Some(part) = parts.next_field().await.map_err(io::Error::other)? {
            let name = part.name().unwrap_or_default().to_owned();
            let mut content = pin!(part.into_async_read());
            if name == "file" {
                // A second file would be lost.
                let mut file =
                    tokio::fs::File::from_std(scratch.take().ok_or(io::ErrorKind::InvalidData)?);
                tokio::io::copy(&mut content, &mut file).await?;
                file.flush().await?;
                upload.file = Some(file.into_std().await);
            } else if upload.fields.len() < MAX_FIELDS {
                let mut text = String::new();
                content.take(MAX_FIELD_BYTES).read_to_string(&mut text).await?;
                upload.fields.push((name, text));
            }
        }
        Ok(upload)
    }
}
