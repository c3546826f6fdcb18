//! Imports and exports as the API and the dashboard both offer them.

use std::{
    fs::File,
    io::{self, Seek},
};

use poem::{Body, Response};

use super::Upload;
use crate::{
    auth::{
        self, Error, Tenant,
        moving::{
            export::{self, Exporter},
            import,
        },
    },
    json, transfer,
};

const MAX_PROBLEMS_SHOWN: usize = 1000;

/// Written out first, so that a slow download holds nothing open in the database.
pub async fn export_download(tenant: &Tenant, exporter: Exporter) -> auth::Result<Response> {
    let file = tenant.scratch_file()?;
    export::write(tenant, exporter, &mut io::BufWriter::new(&file)).await?;
    attachment(file, "application/x-ndjson", &format!("{}.keyward.jsonl", tenant.application.slug))
}

/// For a file that has just been written.
pub(super) fn attachment(mut file: File, media_type: &str, name: &str) -> auth::Result<Response> {
    let length = file.stream_position().map_err(Error::internal)?;
    file.rewind().map_err(Error::internal)?;
    Ok(Response::builder()
        .content_type(media_type)
        .header("content-length", length)
        .header("content-disposition", format!("attachment; filename=\"{name}\""))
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
        let mut problems = Problems::default();
        let mut keep = |problem| match problems.shown.len() {
            MAX_PROBLEMS_SHOWN => problems.omitted += 1,
            _ => problems.shown.push(problem),
        };
        Ok((import::run(tenant, file, options, &mut keep).await?, problems))
    }
}
