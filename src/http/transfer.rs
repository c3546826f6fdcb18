//! Imports and exports as the API and the dashboard both offer them.

use std::{
    fs::File,
    io::{self, Seek},
    sync::Arc,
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
    json,
    transfer::{self, FrontEnd, Input, Mapping},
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

impl Problems {
    pub fn keep(&mut self, problem: import::Problem) {
        match self.shown.len() {
            MAX_PROBLEMS_SHOWN => self.omitted += 1,
            _ => self.shown.push(problem),
        }
    }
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

    /// The files, with the options that the form's other fields give.
    pub fn into_import(self, front_end: FrontEnd) -> auth::Result<(Vec<Input>, import::Options)> {
        let rules =
            self.fields.iter().filter(|(name, _)| name == "map").flat_map(|(_, text)| text.lines());
        let format = self.field("format").map(str::parse).transpose();
        let reading = transfer::Options {
            format: format.map_err(|problem: String| Error::invalid("format", problem))?,
            encoding: self.field("encoding").map(str::to_owned),
            mapping: Mapping::parse(rules).map_err(|problem| Error::invalid("map", problem))?,
            realm: self.field("realm").map(str::to_owned),
            firebase_hash_config: self.field("firebase_hash_config").map(str::to_owned),
            front_end,
            ..Default::default()
        };
        let options = import::Options {
            reading,
            dry_run: self.flag("dry_run")?,
            allow_lost_factors: self.flag("allow_lost_factors")?,
            allow_lost_passwords: self.flag("allow_lost_passwords")?,
        };
        if self.files.is_empty() {
            return Err(Error::invalid("file", json::MISSING));
        }
        let content = Arc::new(self.content);
        let inputs = self
            .files
            .into_iter()
            .map(|(name, range)| Input::within(&name, content.clone(), range));
        Ok((inputs.collect(), options))
    }
}
