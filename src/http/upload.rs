//! Files that are too large to hold in memory, on their way in or out.

use std::{
    fs::File,
    io::{self, Seek},
    pin::pin,
    time::Duration,
};

use futures_util::StreamExt;
use poem::{Body, FromRequest, Request, RequestBody, Response, web::Multipart};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    sync::Mutex,
};

use super::header;
use crate::{
    auth::{self, Error, Tenant, export, import},
    json, transfer,
};

const MAX_UPLOAD_BYTES: usize = 1024 * 1024 * 1024;
const MAX_FIELDS: usize = 16;
const MAX_FIELD_BYTES: u64 = 4096;
const MAX_PROBLEMS_SHOWN: usize = 1000;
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
    is_multipart && request.uri().path().ends_with("/import")
}

impl Upload {
    pub async fn read(request: &Request, body: Body) -> auth::Result<Self> {
        let problem = "must be sent whole, as multipart/form-data, and have at most 1 GiB";
        Self::parse(request, body).await.map_err(|error| match error.kind() {
            io::ErrorKind::StorageFull
            | io::ErrorKind::PermissionDenied
            | io::ErrorKind::NotFound => Error::internal(error),
            _ => Error::invalid("file", problem),
        })
    }

    async fn parse(request: &Request, body: Body) -> io::Result<Self> {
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
                let mut file = tokio::fs::File::from_std(tempfile::tempfile()?);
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

/// Written out first, so that a slow download holds nothing open in the database.
pub async fn export_download(tenant: &Tenant) -> auth::Result<Response> {
    let mut file = tempfile::tempfile().map_err(Error::internal)?;
    export::write(tenant, &mut io::BufWriter::new(&file)).await?;
    let length = file
        .stream_position()
        .and_then(|length| file.rewind().map(|()| length))
        .map_err(Error::internal)?;
    Ok(Response::builder()
        .content_type("application/x-ndjson")
        .header("content-length", length)
        .header(
            "content-disposition",
            format!("attachment; filename=\"{}.keyward.jsonl\"", tenant.application.slug),
        )
        .body(Body::from_async_read(tokio::fs::File::from_std(file))))
}

/// The first problems of an import, and how many more there were.
#[derive(Default)]
pub struct Problems {
    pub shown: Vec<import::Problem>,
    pub omitted: u64,
}

impl Upload {
    fn field(&self, name: &str) -> Option<&str> {
        self.fields
            .iter()
            .find(|(field, value)| field == name && !value.trim().is_empty())
            .map(|(_, value)| value.trim())
    }

    fn flag(&self, name: &str) -> auth::Result<bool> {
        match self.field(name).map(str::to_lowercase).as_deref() {
            Some("true" | "on" | "1") => Ok(true),
            None | Some("false" | "0") => Ok(false),
            Some(_) => Err(Error::invalid(name, "must be true or false")),
        }
    }

    /// Imports the file, with the options that the form's other fields give.
    pub async fn import(self, tenant: &Tenant) -> auth::Result<(import::Report, Problems)> {
        let reading = transfer::Options {
            format: self
                .field("format")
                .map(str::parse)
                .transpose()
                .map_err(|problem: String| Error::invalid("format", problem))?,
            encoding: self.field("encoding").map(str::to_owned),
            firebase_hash_config: self.field("firebase_hash_config").map(str::to_owned),
            ..Default::default()
        };
        let options = import::Options {
            reading,
            dry_run: self.flag("dry_run")?,
            allow_lost_factors: self.flag("allow_lost_factors")?,
        };
        let file = self.file.ok_or_else(|| Error::invalid("file", json::MISSING))?;
        // A JSON document is held in memory whole, so imports take turns.
        static TURN: Mutex<()> = Mutex::const_new(());
        let _turn = TURN.lock().await;
        let mut problems = Problems::default();
        let mut keep = |problem| match problems.shown.len() {
            MAX_PROBLEMS_SHOWN => problems.omitted += 1,
            _ => problems.shown.push(problem),
        };
        Ok((import::run(tenant, file, options, &mut keep).await?, problems))
    }
}
