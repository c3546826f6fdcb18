//! Import and export. `tests/clients` has a sample of each other system's export.

mod files;
mod round_trip;
mod runs;

use crate::support::*;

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
        let options = options.iter().map(|(name, value)| (*name, value.as_bytes()));
        let mut body = Vec::new();
        for (name, content) in options.chain([("file", file.as_ref())]) {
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
