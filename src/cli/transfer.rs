use std::{
    fs,
    io::{self, BufWriter, Write},
    path::PathBuf,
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
    transfer::{self, Format, Input, Mapping},
};

#[derive(Args)]
pub struct Import {
    /// The application's slug
    #[arg(long, env = "KEYWARD_APP", value_name = "SLUG")]
    app: String,
    /// keyward, plain, aspnet, auth0, authjs, better-auth, clerk, django, firebase, htpasswd, keycloak, pocketbase, supabase, wordpress, zipline or zou [default: detected]
    #[arg(long, env = "KEYWARD_FORMAT", value_name = "NAME")]
    format: Option<Format>,
    /// Such as windows-1252 [default: detected]
    #[arg(long, env = "KEYWARD_ENCODING", value_name = "NAME")]
    encoding: Option<String>,

    /// What a column is, such as "E-Post=email"; or "COLUMN=ignore". Repeat it for each
    #[arg(long, env = "KEYWARD_MAP", value_name = "COLUMN=FIELD", value_delimiter = '\n')]
    map: Vec<String>,

    /// Which of several Keycloak realms
    #[arg(long, env = "KEYWARD_REALM", value_name = "NAME")]
    realm: Option<String>,
    /// A file with the password hash parameters as Firebase's console shows them
    #[arg(long, env = "KEYWARD_FIREBASE_HASH_CONFIG", value_name = "FILE")]
    firebase_hash_config: Option<PathBuf>,
    /// Import users even if none of their second factors can be carried over
    #[arg(long, env = "KEYWARD_ALLOW_LOST_FACTORS", value_parser = FalseyValueParser::new())]
    allow_lost_factors: bool,

    /// Import users without a password if its hash is of an unknown kind
    #[arg(long, env = "KEYWARD_ALLOW_LOST_PASSWORDS", value_parser = FalseyValueParser::new())]
    allow_lost_passwords: bool,
    /// Report what would happen and store nothing
    #[arg(long, env = "KEYWARD_DRY_RUN", value_parser = FalseyValueParser::new())]
    dry_run: bool,
    /// Print the report as JSON
    #[arg(long, env = "KEYWARD_JSON", value_parser = FalseyValueParser::new())]
    json: bool,

    /// Files or folders, also packed with gzip or zip
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Export {
    /// The application's slug
    #[arg(long, env = "KEYWARD_APP", value_name = "SLUG")]
    app: String,
    /// Written with mode 0600. It holds password hashes and TOTP secrets
    file: PathBuf,
}

impl Import {
    pub(super) async fn run(self, common: &Common) -> Result {
        let mut inputs = Vec::new();
        for path in &self.files {
            inputs.extend(Input::at(path).map_err(about(path))?);
        }
        let mapping = Mapping::parse(self.map.iter().map(String::as_str));
        let firebase_hash_config = self
            .firebase_hash_config
            .map(|path| fs::read_to_string(&path).map_err(about(&path)))
            .transpose()?;
        let reading = transfer::Options {
            format: self.format,
            encoding: self.encoding,
            mapping: mapping.map_err(|problem| format!("--map {problem}"))?,
            realm: self.realm,
            firebase_hash_config,
            ..Default::default()
        };
        let instance = common.open_existing().await?;
        let tenant = tenant(&instance, self.app).await?;

        let bar = ProgressBar::new(100)
            .with_style(ProgressStyle::with_template("{wide_bar} {percent}%, {eta} left")?);
        let shown = bar.clone();
        let progress = reading.progress.clone();
        let ticker = tokio::spawn(async move {
            loop {
                shown.set_position(progress.percent().unwrap_or(0));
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
                    "{}line {}: {}: {}\n",
                    problem.file.as_ref().map(|name| format!("{name}, ")).unwrap_or_default(),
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
            allow_lost_passwords: self.allow_lost_passwords,
        };
        let outcome = import::run(&tenant, inputs, options, &mut show)
            .await
            .and_then(Report::without_question);
        ticker.abort();
        bar.finish_and_clear();
        instance.close().await?;

        let report = match outcome {
            Err(error) if self.json && printed > 0 => {
                print("]}")?;
                return Err(error.into());
            }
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
    let merged =
        if report.merged > 0 { format!("{} merged, ", report.merged) } else { String::new() };
    let closing = if report.dry_run { " This was a dry run: nothing was stored." } else { "" };
    format!(
        "{notes}Format {format}: {imported} imported, {merged}{skipped} skipped, {failed} failed.{closing}"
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
