use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    sync::atomic::Ordering,
    time::Duration,
};

use clap::{Args, builder::FalseyValueParser};
use indicatif::{ProgressBar, ProgressStyle};

use super::{
    Common, Result,
    app::tenant,
    files::{Draft, about},
    print,
};
use crate::{
    auth::moving::{
        export::{self, Exporter},
        import::{self, Problem, Report},
    },
    transfer::{self, Format},
};

#[derive(Args)]
pub struct Import {
    /// The application's slug
    #[arg(long, env = "KEYWARD_APP", value_name = "SLUG")]
    app: String,
    /// keyward, plain, auth0, clerk, supabase, firebase, keycloak, zou or zipline [default: detected]
    #[arg(long, env = "KEYWARD_FORMAT", value_name = "NAME")]
    format: Option<Format>,
    /// For a file that is neither UTF-8 nor UTF-16, such as windows-1252
    #[arg(long, env = "KEYWARD_ENCODING", value_name = "NAME")]
    encoding: Option<String>,
    /// A file with the password hash parameters as Firebase's console shows them
    #[arg(long, env = "KEYWARD_FIREBASE_HASH_CONFIG", value_name = "FILE")]
    firebase_hash_config: Option<PathBuf>,
    /// Import users even if none of their second factors can be carried over
    #[arg(long, env = "KEYWARD_ALLOW_LOST_FACTORS", value_parser = FalseyValueParser::new())]
    allow_lost_factors: bool,
    /// Report what would happen and store nothing
    #[arg(long, env = "KEYWARD_DRY_RUN", value_parser = FalseyValueParser::new())]
    dry_run: bool,
    /// Print the report as JSON
    #[arg(long, env = "KEYWARD_JSON", value_parser = FalseyValueParser::new())]
    json: bool,
    file: PathBuf,
}

#[derive(Args)]
pub struct Export {
    /// The application's slug
    #[arg(long, env = "KEYWARD_APP", value_name = "SLUG")]
    app: String,
    /// Written with mode 0600. It holds password hashes and TOTP secrets
    file: PathBuf,
}

/// The file is read twice, so a pipe is copied first.
fn open_to_reread(path: &Path) -> io::Result<File> {
    let mut file = File::open(path)?;
    if file.metadata()?.is_file() {
        return Ok(file);
    }
    let mut copy = tempfile::tempfile()?;
    io::copy(&mut file, &mut copy).map(|_| copy)
}

impl Import {
    pub(super) async fn run(self, common: &Common) -> Result {
        let file = open_to_reread(&self.file).map_err(about(&self.file))?;
        let firebase_hash_config = self
            .firebase_hash_config
            .map(|path| fs::read_to_string(&path).map_err(about(&path)))
            .transpose()?;
        let reading = transfer::Options {
            format: self.format,
            encoding: self.encoding,
            firebase_hash_config,
            ..Default::default()
        };
        let instance = common.open_existing().await?;
        let tenant = tenant(&instance, self.app).await?;

        let bar = ProgressBar::new(file.metadata()?.len())
            .with_style(ProgressStyle::with_template("{wide_bar} {percent}%, {eta} left")?);
        let shown = bar.clone();
        let progress = reading.progress.clone();
        let ticker = tokio::spawn(async move {
            loop {
                shown.set_position(progress.load(Ordering::Relaxed));
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        });
        // Problems are printed as they come, since there may be a million.
        let mut printed = 0;
        let mut show = |problem: Problem| {
            let text = match (self.json, printed) {
                (true, 0) => format!("{{\"problems\":[{}", serde_json::json!(problem)),
                (true, _) => format!(",{}", serde_json::json!(problem)),
                (false, _) => format!(
                    "line {}: {}: {}\n",
                    problem.line,
                    problem.outcome.word(),
                    problem.reason
                ),
            };
            printed += 1;
            // A closed pipe must not stop the import halfway; the report's last line notices it.
            let _ = bar.suspend(|| io::stdout().write_all(text.as_bytes()));
        };
        let options = import::Options {
            reading,
            dry_run: self.dry_run,
            allow_lost_factors: self.allow_lost_factors,
        };
        let outcome = import::run(&tenant, file, options, &mut show).await;
        ticker.abort();
        bar.finish_and_clear();
        instance.close().await?;

        let report = match outcome {
            Err(error) if self.json && printed > 0 => return print("]}").and(Err(error.into())),
            outcome => outcome?,
        };
        if self.json {
            let opening = if printed == 0 { "{\"problems\":[" } else { "" };
            print(format_args!(
                "{opening}],{}",
                serde_json::to_string(&report)?.trim_start_matches('{')
            ))?;
        } else {
            print(summary(&report))?;
        }
        if report.failed > 0 {
            Err(format!("{} of the rows cannot be imported", report.failed).into())
        } else {
            Ok(())
        }
    }
}

fn summary(report: &Report) -> String {
    let Report { imported, skipped, failed, .. } = report;
    let notes: String = report.notes.iter().map(|note| format!("Note: {note}\n")).collect();
    let format = report.format.as_deref().unwrap_or("unknown");
    let closing = if report.dry_run { " This was a dry run: nothing was stored." } else { "" };
    format!(
        "{notes}Format {format}: {imported} imported, {skipped} skipped, {failed} failed.{closing}"
    )
}

impl Export {
    pub(super) async fn run(self, common: &Common) -> Result {
        let instance = common.open_existing().await?;
        let tenant = tenant(&instance, self.app).await?;
        let failed = about(&self.file);
        if self.file.exists() && !self.file.symlink_metadata().map_err(&failed)?.is_file() {
            return Err(format!(
                "{} is not a plain file; name one, so that only you can read the export",
                self.file.display()
            )
            .into());
        }
        let draft = Draft::beside(&self.file)?;
        let users =
            export::write(&tenant, Exporter::CommandLine, &mut BufWriter::new(draft.file()))
                .await?;
        draft.finish()?;
        print(format_args!(
            "Exported {users} users to {}. It holds password hashes and TOTP secrets; guard it.",
            self.file.display()
        ))?;
        Ok(instance.close().await?)
    }
}
