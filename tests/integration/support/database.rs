use std::path::Path;

use tempfile::TempDir;

/// A data folder and, on PostgreSQL, a database that belong to one test.
pub struct Database {
    folder: TempDir,
    pub url: Option<String>,
}

async fn postgres(url: &str) -> tokio_postgres::Client {
    let (client, driver) = tokio_postgres::connect(url, tokio_postgres::NoTls).await.unwrap();
    tokio::spawn(driver);
    client
}

impl Database {
    pub async fn new() -> Self {
        let mut url = None;
        if let Ok(server) = std::env::var("KEYWARD_TEST_POSTGRES_URL") {
            let name = format!("test_{}", uuid::Uuid::new_v4().simple());
            postgres(&server)
                .await
                .batch_execute(&format!("CREATE DATABASE {name}"))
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

    /// On a thread of its own, since it may wait for a server that runs on the test's.
    async fn with_sqlite<T: Send + 'static>(
        &self,
        sql: &str,
        run: fn(&rusqlite::Connection, &str) -> rusqlite::Result<T>,
    ) -> T {
        let (path, sql) = (self.data_dir().join("keyward.db"), sql.to_owned());
        let work = move || {
            let connection = rusqlite::Connection::open(path)?;
            connection.execute_batch("PRAGMA foreign_keys = on")?;
            run(&connection, &sql)
        };
        tokio::task::spawn_blocking(work).await.unwrap().unwrap()
    }

    pub async fn execute(&self, sql: &str) {
        match &self.url {
            Some(url) => postgres(url).await.batch_execute(sql).await.unwrap(),
            None => self.with_sqlite(sql, rusqlite::Connection::execute_batch).await,
        }
    }

    /// The one text column that `sql` selects.
    pub async fn texts(&self, sql: &str) -> Vec<String> {
        match &self.url {
            Some(url) => postgres(url).await.query_scalar(sql, &[]).await.unwrap(),
            None => {
                let select = |connection: &rusqlite::Connection, sql: &str| {
                    connection.prepare(sql)?.query_map([], |row| row.get(0))?.collect()
                };
                self.with_sqlite(sql, select).await
            }
        }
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
