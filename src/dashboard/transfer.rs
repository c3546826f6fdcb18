//! Moving users in and out. The page's script sends the files once for the preview and again for the
//! import, so that no node has to keep them meanwhile.

use std::{
    fs::File,
    io::{self, Seek},
    sync::Arc,
    time::Duration,
};

use askama::Template;
use poem::{Body, Response};
use serde_json::{Value, json};
use tokio::io::{AsyncWriteExt, DuplexStream};

use super::{
    form::{Form, unknown_action},
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::{
        self, Error, Tenant,
        moving::import::{self, Outcome, Report},
    },
    http::{self, Problems, Spreadsheet, Upload},
    transfer::{Choice, Fate, FieldAccount, Format, FrontEnd, Mapping, Progress},
};

const BETWEEN_NEWS: Duration = Duration::from_millis(300);
const NEWS_BUFFER_BYTES: usize = 64 * 1024;

#[derive(Template)]
#[template(path = "import.html")]
struct Page<'a> {
    shell: &'a Shell,
    result: Option<Finished>,
}

#[derive(Template)]
#[template(path = "import_result.html")]
struct Finished {
    report: Report,
    problems: Problems,
    mapping: Mapping,
    realm: Option<String>,
}

impl Finished {
    fn choice_for(&self, field: &FieldAccount) -> &str {
        self.mapping.field_for(&field.name).unwrap_or_default()
    }

    fn asks_for(&self, choice: &str) -> bool {
        self.report.question.as_ref().is_some_and(|question| question.choice.field() == choice)
    }
}

/// With the whole report as a spreadsheet.
async fn run(
    tenant: &Tenant,
    upload: Upload,
    progress: Arc<Progress>,
) -> auth::Result<(Finished, File)> {
    let (inputs, mut options) = upload.into_import(FrontEnd::Dashboard)?;
    options.reading.progress = progress;
    let (mapping, realm) = (options.reading.mapping.clone(), options.reading.realm.clone());
    let mut sheet = Spreadsheet::new(tenant, &["file", "line", "outcome", "reason"])?;
    let (mut problems, mut written) = (Problems::default(), Ok(()));
    let mut keep = |problem: import::Problem| {
        let file = problem.file.as_deref().unwrap_or_default();
        if written.is_ok() {
            written = sheet.add_row(&[
                file,
                &problem.line.to_string(),
                problem.outcome.word(),
                &problem.reason,
            ]);
        }
        problems.keep(problem);
    };
    let report = import::run(tenant, inputs, options, &mut keep).await?;
    written?;
    let Report { imported, merged, skipped, failed, .. } = report;
    let total = format!("{imported} imported, {merged} merged, {skipped} skipped, {failed} failed");
    report.notes.iter().try_for_each(|note| sheet.add_row(&["", "", "note", note]))?;
    sheet.add_row(&["", "", if report.dry_run { "preview" } else { "total" }, &total])?;
    Ok((Finished { report, problems, mapping, realm }, sheet.finish()?))
}

async fn tell(news: &mut DuplexStream, line: Value) -> io::Result<()> {
    news.write_all(format!("{line}\n").as_bytes()).await
}

/// Lines of JSON with `percent`, then one with `problem` or `html`, and after that the spreadsheet.
/// The import goes on if the browser goes away.
async fn run_with_news(tenant: Tenant, upload: Upload, mut news: DuplexStream) -> io::Result<()> {
    let progress = Arc::<Progress>::default();
    let watched = progress.clone();
    let mut running = tokio::spawn(async move { run(&tenant, upload, progress).await });
    let outcome = loop {
        match tokio::time::timeout(BETWEEN_NEWS, &mut running).await {
            Ok(ended) => break ended.map_err(Error::internal).flatten(),
            Err(_) => tell(&mut news, json!({ "percent": watched.percent() })).await?,
        }
    };
    match outcome
        .and_then(|(finished, sheet)| Ok((finished.render().map_err(Error::internal)?, sheet)))
    {
        Ok((html, mut sheet)) => {
            tell(&mut news, json!({ "html": html })).await?;
            sheet.rewind()?;
            tokio::io::copy(&mut tokio::fs::File::from_std(sheet), &mut news).await.map(drop)
        }
        Err(error) => tell(&mut news, json!({ "problem": in_words(error) })).await,
    }
}

fn in_words(error: Error) -> String {
    let mut form = Form::default();
    if let Err(fault) = form.reject(error) {
        tracing::error!(%fault, "an import failed");
    }
    let unless_told =
        "The server could not finish. What was imported stays, so send the files again.";
    form.problem().unwrap_or(unless_told).to_owned()
}

pub async fn page(AppVisit { mut shell, tenant, operator, upload, .. }: AppVisit) -> Shown {
    let mut result = None;
    match (upload, shell.form.action()) {
        (Some(upload), Some("import_with_news")) => {
            let (news, read_end) = tokio::io::duplex(NEWS_BUFFER_BYTES);
            tokio::spawn(run_with_news(tenant, upload, news));
            let response = Response::builder().content_type("text/plain; charset=utf-8");
            // Or nginx would hold the lines back.
            return Ok(response
                .header("x-accel-buffering", "no")
                .body(Body::from_async_read(read_end)));
        }
        (Some(upload), _) => match run(&tenant, upload, Arc::default()).await {
            Ok((finished, _)) => result = Some(finished),
            Err(error) => shell.form.reject(error)?,
        },
        (None, Some("export")) => {
            return http::export_download(&tenant, operator.exporter()?).await;
        }
        (None, Some(_)) => return Err(unknown_action()),
        (None, None) => {}
    }
    shell.show(&Page { shell: &shell, result })
}
