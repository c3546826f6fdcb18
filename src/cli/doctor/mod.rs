//! Checks an installation, and says how to fix what is wrong.

mod database;
mod network;
mod passkeys;

use super::{Common, Result, print, serve::Serve};

enum Verdict {
    Ok(String),
    /// It may be meant so.
    Warn(String),
    Fail(String),
}

impl From<Result<Verdict>> for Verdict {
    fn from(checked: Result<Self>) -> Self {
        checked.unwrap_or_else(|error| Self::Fail(error.to_string()))
    }
}

/// Prints each verdict as it comes, since some checks wait for a time-out.
#[derive(Default)]
struct Report {
    checks: usize,
    failed: usize,
}

impl Report {
    fn add(&mut self, subject: &str, verdict: impl Into<Verdict>) -> Result {
        let verdict = verdict.into();
        self.checks += 1;
        self.failed += usize::from(matches!(verdict, Verdict::Fail(_)));
        match verdict {
            Verdict::Ok(finding) => print(format_args!("ok    {subject}: {finding}")),
            Verdict::Warn(finding) => print(format_args!("warn  {subject}: {finding}")),
            Verdict::Fail(problem) => print(format_args!("FAIL  {subject}: {problem}")),
        }
    }

    /// For checks that have nothing to say when all is well.
    fn add_any(&mut self, subject: &str, verdicts: impl IntoIterator<Item = Verdict>) -> Result {
        verdicts.into_iter().try_for_each(|verdict| self.add(subject, verdict))
    }
}

pub(super) async fn run(common: &Common, serve: &Serve) -> Result {
    const DATABASE: &str = "Database and master key";
    let config = serve.config(common, None)?;
    let mut report = Report::default();
    report.add_any("Variables", serve.unread_variables()?.into_iter().map(Verdict::Warn))?;
    let instance = match database::check(common, serve).await {
        Ok(database::Findings { verdict, connections, instance }) => {
            report.add(DATABASE, verdict)?;
            report.add_any("Database connections", connections)?;
            instance
        }
        Err(error) => {
            report.add(DATABASE, Err(error))?;
            None
        }
    };
    report.add("Mail", network::mail(&serve.mail, &config).await)?;
    let reached = network::reach(&config.public_url).await;
    let forwarding = reached.as_ref().ok().copied();
    let url = &config.public_url;
    let is_ready = |_| Verdict::Ok(format!("{url} leads to a server that is ready"));
    report.add("Public URL", reached.map(is_ready))?;
    report.add_any("Proxy in front", network::proxy_in_front(serve, url, forwarding))?;
    report.add_any("Outbound proxy", network::outbound_proxy(&config.outbound).await)?;
    report.add_any("Open files", network::open_files())?;
    if let Some(instance) = instance {
        report.add("Passkeys", passkeys::check(&instance).await)?;
        instance.close().await?;
    }
    match report.failed {
        0 => Ok(()),
        failed => Err(format!("{failed} of {} checks failed", report.checks).into()),
    }
}
