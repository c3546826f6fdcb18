//! Import and export. `tests/samples` holds small made-up exports, and `tests/clients` has more, by real programs.

mod accounting;
mod archives;
mod files;
mod merging;
mod round_trip;
mod runs;
mod samples;

use std::{io::Write, sync::Arc};

use keyward::transfer::{self, Input, Item, Summary};

use crate::support::*;

const OLD_PASSWORD: &str = "Tangerine-kayak-41";
const OLD_HASH: &str = "$2b$04$gXt6qbQ/0i4Iq01vSWdl6e2b2UfFWniTS/NtL8J6boXaQLJLdBvAO";
const INES: &str = "ines@example.com";
const OMAR: &str = "omar@example.com";
const BOUNDARY: &str = "f3a9c1d07b5e";

/// An application and one of its admins.
pub struct Mover {
    pub app: App,
    pub admin: Client,
}

impl Mover {
    async fn new() -> Self {
        Self::of(App::new().await).await
    }

    pub async fn of(app: App) -> Self {
        Self { admin: app.world.operator("owner@example.com").await, app }
    }

    /// A new application on the same server.
    pub async fn sibling(&self) -> Self {
        Self { app: self.app.world.app("Sibling", json!({})).await, admin: self.admin.clone() }
    }

    pub async fn import(&self, file: impl AsRef<[u8]>) -> Reply {
        self.import_with(file, &[]).await
    }

    pub async fn import_with(&self, file: impl AsRef<[u8]>, options: &[(&str, &str)]) -> Reply {
        self.import_all(&[file], options).await
    }

    async fn import_all(&self, files: &[impl AsRef<[u8]>], options: &[(&str, &str)]) -> Reply {
        let options = options.iter().map(|(name, value)| (*name, value.as_bytes()));
        let mut body = Vec::new();
        for (name, content) in options.chain(files.iter().map(|file| ("file", file.as_ref()))) {
            let head =
                format!("--{BOUNDARY}\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n");
            body.extend([head.as_bytes(), content, b"\r\n"].concat());
        }
        body.extend(format!("--{BOUNDARY}--\r\n").bytes());
        let client =
            self.admin.with("content-type", &format!("multipart/form-data; boundary={BOUNDARY}"));
        client.send("POST", &format!("{}/import", self.app.path()), Some(body.into())).await
    }

    pub async fn export(&self) -> String {
        let reply = self.admin.post(&format!("{}/export", self.app.path()), Value::Null).await;
        reply.expect(200);
        reply.text
    }

    /// The exported user with that address or username.
    async fn record(&self, name: &str) -> Value {
        let is_named = |user: &Value| user["email"] == name || user["username"] == name;
        self.records().await.into_iter().find(is_named).expect(name)
    }

    /// With the password of every sample.
    async fn signs_in(&self, name: &str) -> Reply {
        let field = if name.contains('@') { "email" } else { "username" };
        self.app
            .post("/v1/auth/users/login", json!({ field: name, "password": OLD_PASSWORD }))
            .await
    }

    /// The exported users.
    async fn records(&self) -> Vec<Value> {
        let export = self.export().await;
        let lines = export.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        lines.filter(|line| line.get("id").is_some()).collect()
    }
}

/// Imported, skipped and failed.
pub fn counts(report: &Value) -> [u64; 3] {
    ["imported", "skipped", "failed"].map(|count| report[count].as_u64().unwrap())
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn lines(rows: &[Value]) -> String {
    rows.iter().map(|row| format!("{row}\n")).collect()
}

#[track_caller]
fn assert_says(told: &Value, words: &str) {
    assert!(told.to_string().contains(words), "{told} does not say {words}");
}

#[track_caller]
fn assert_has(record: &Value, fields: &Value) {
    assert_eq!(*record, merged(record.clone(), fields.clone()));
}

/// Without a server.
fn read(
    bytes: &[u8],
    options: &transfer::Options,
) -> Result<(Summary, Vec<Item>), transfer::FileError> {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(bytes).unwrap();
    let input = Input::within("file", Arc::new(file), 0..bytes.len() as u64);
    let (survey, summary) = transfer::survey(vec![input], tempfile::tempfile().unwrap(), options)?;
    let mut items = Vec::new();
    survey.read(options, &mut |item| {
        items.push(item);
        true
    })?;
    Ok((summary, items))
}
