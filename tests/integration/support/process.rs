//! The real binary.

use std::process::{ExitStatus, Stdio};

use tokio::{
    io::{AsyncBufReadExt, BufReader, Lines},
    process::{Child, ChildStdout, Command},
    sync::watch,
    time::timeout,
};

use super::{Client, PATIENCE, Value, database::Database, text};

pub fn keyward(database: &Database, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_keyward"));
    command
        .env_clear()
        .env("KEYWARD_DATA_DIR", database.data_dir())
        .env("KEYWARD_BCRYPT_COST", "4");
    command.envs(database.url.as_ref().map(|url| ("KEYWARD_DATABASE_URL", url)));
    command
        .env("KEYWARD_LISTEN", "127.0.0.1:0")
        .args(arguments)
        .stdin(Stdio::null())
        .kill_on_drop(true);
    command
}

/// The standard output of a command that must succeed.
pub async fn output(command: &mut Command) -> String {
    let output = timeout(PATIENCE, command.output()).await.unwrap().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The one line with which a command must fail.
pub async fn complaint(command: &mut Command) -> String {
    let output = timeout(PATIENCE, command.output()).await.unwrap().unwrap();
    let complaint = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), complaint.lines().count()), (Some(1), 1), "{complaint}");
    complaint
}

pub async fn create_app(database: &Database, settings: &Value) -> Value {
    let arguments = ["app", "create", "Acme", "--json", "--settings", &settings.to_string()];
    serde_json::from_str(&output(&mut keyward(database, &arguments)).await).unwrap()
}

/// A running `keyward serve`, killed when dropped.
pub struct Process {
    pub url: String,
    child: Child,
    stdout: Lines<BufReader<ChildStdout>>,
    log: watch::Receiver<String>,
}

impl Process {
    pub async fn start(command: &mut Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut stderr = BufReader::new(child.stderr.take().unwrap()).lines();
        let (writer, log) = watch::channel(String::new());
        tokio::spawn(async move {
            while let Ok(Some(line)) = stderr.next_line().await {
                writer.send_modify(|log| *log += &format!("{line}\n"));
            }
        });
        let stdout = BufReader::new(child.stdout.take().unwrap()).lines();
        let mut process = Self { url: String::new(), child, stdout, log };
        process.url = format!("http://{}", text(&process.logged("listening").await["address"]));
        process
    }

    pub fn backend(&self, keys: &Value) -> Client {
        Client::new(&self.url).backend(&text(&keys["public_key"]), &text(&keys["secret_key"]))
    }

    /// Waits for the next line of standard output that contains `words`.
    pub async fn printed(&mut self, words: &str) -> String {
        loop {
            let line = timeout(PATIENCE, self.stdout.next_line())
                .await
                .unwrap()
                .unwrap()
                .expect("more output");
            if line.contains(words) {
                return line;
            }
        }
    }

    /// Waits for the first log line that contains `words`.
    pub async fn logged(&mut self, words: &str) -> Value {
        let waited = timeout(PATIENCE, self.log.wait_for(|log| log.contains(words)))
            .await
            .map(|found| found.is_ok());
        let log = self.log.borrow();
        assert_eq!(waited, Ok(true), "no {words:?} in {}", *log);
        serde_json::from_str(log.lines().find(|line| line.contains(words)).unwrap()).unwrap()
    }

    pub async fn terminate(&self) {
        self.signal("TERM").await;
    }

    pub async fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.child.id().unwrap());
        output(Command::new("sh").args(["-c", &kill])).await;
    }

    /// Waits for the end, and returns the whole log.
    pub async fn finish(mut self) -> (ExitStatus, String) {
        let status = timeout(PATIENCE, self.child.wait()).await.unwrap().unwrap();
        while self.log.changed().await.is_ok() {}
        (status, self.log.borrow().clone())
    }
}
