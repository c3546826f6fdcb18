use std::path::Path;

use sqlx::{AssertSqlSafe, Connection, PgConnection, SqliteConnection};
use tempfile::TempDir;

/// A data folder and, on PostgreSQL, a database that belong to one test.
pub struct Database {
    folder: TempDir,
    pub url: Option<String>,
}

impl Database {
    pub async fn new() -> Self {
        let mut url = None;
        if let Ok(server) = std::env::var("KEYWARD_TEST_POSTGRES_URL") {
            let name = format!("test_{}", uuid::Uuid::new_v4().simple());
            let mut admin = PgConnection::connect(&server).await.unwrap();
            sqlx::raw_sql(AssertSqlSafe(format!("CREATE DATABASE {name}")))
                .execute(&mut admin)
                .await
                .unwrap();
            let mut own = url::Url::parse(&server).unwrap();
            own.set_path(&name);
            url = Some(own.into());
        }
        Self { folder: TempDir::new().unwrap(), url }
    }

    pub fn on_sqlite() -> Self {
        Self { folder: TempDir::new().unwrap(), url: None }
    }

    pub fn data_dir(&self) -> &Path {
        self.folder.path()
    }

    async fn sqlite(&self) -> SqliteConnection {
        SqliteConnection::connect(&format!(
            "sqlite://{}/keyward.db?mode=rwc",
            self.data_dir().display()
        ))
        .await
        .unwrap()
    }

    pub async fn execute(&self, sql: &str) {
        let statement = sqlx::raw_sql(AssertSqlSafe(sql.to_owned()));
        match &self.url {
            Some(url) => drop(
                statement.execute(&mut PgConnection::connect(url).await.unwrap()).await.unwrap(),
            ),
            None => drop(statement.execute(&mut self.sqlite().await).await.unwrap()),
        }
    }

    /// The one text column that `sql` selects.
    pub async fn texts(&self, sql: &str) -> Vec<String> {
        let sql = AssertSqlSafe(sql.to_owned());
        match &self.url {
            Some(url) => {
                sqlx::query_scalar(sql)
                    .fetch_all(&mut PgConnection::connect(url).await.unwrap())
                    .await
            }
            None => sqlx::query_scalar(sql).fetch_all(&mut self.sqlite().await).await,
        }
        .unwrap()
    }

    pub async fn count(&self, table: &str) -> usize {
        self.texts(&format!("SELECT 'row' FROM {table}")).await.len()
    }

    /// All that a thief of the database would get. PostgreSQL shows binary columns in hex.
    pub async fn stolen_copy(&self) -> Vec<u8> {
        if self.url.is_none() {
            let files = ["keyward.db", "keyward.db-wal"]
                .map(|name| std::fs::read(self.data_dir().join(name)));
            return files.into_iter().flatten().flatten().collect();
        }
        let mut rows = Vec::new();
        for table in
            self.texts("SELECT tablename::text FROM pg_tables WHERE schemaname = 'public'").await
        {
            rows.extend(self.texts(&format!("SELECT t::text FROM {table} t")).await);
        }
        rows.join("\n").into_bytes()
    }
}
