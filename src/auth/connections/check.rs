//! Tries a connection for its admin, and says what came back. It signs nobody in.

use chrono::TimeDelta;

use super::{
    Connection, departure,
    directory::{self, Found},
    endpoints::{Endpoints, MAX_REPLY_BYTES},
};
use crate::auth::{
    Error, Result, Tenant,
    instance::foreign_token::{self, NoKeys},
};

#[derive(Default)]
pub struct Report {
    /// What worked, in order.
    pub findings: Vec<String>,
    /// Why it went no further.
    pub failure: Option<String>,
    /// Leads through a sign-in at the provider to a page that shows its claims.
    pub authorization_url: Option<String>,
}

/// A directory is searched for `login`.
pub async fn run(tenant: &Tenant, connection: &Connection, login: Option<&str>) -> Result<Report> {
    tenant.admit()?;
    let mut report = Report::default();
    let outcome = match connection.is_directory() {
        true => try_directory(tenant, connection, login, &mut report).await,
        false => try_provider(tenant, connection, &mut report).await,
    };
    match outcome {
        Err(Error::ConnectionFailed { cause, .. }) => report.failure = Some(cause),
        other => other?,
    }
    Ok(report)
}

async fn try_provider(tenant: &Tenant, connection: &Connection, report: &mut Report) -> Result<()> {
    let turn = connection.turn(tenant).await?;
    let endpoints = Endpoints::no_older_than(TimeDelta::zero(), tenant, connection).await?;
    report.findings.push(format!("Users are sent to {}", endpoints.authorization));
    report.findings.push(format!("Codes are redeemed at {}", endpoints.token));
    if let Some(url) = &endpoints.jwks {
        let failed = |reason: &str| connection.failed(format!("its keys: {reason}"));
        let count =
            match foreign_token::keys_at(tenant, url, MAX_REPLY_BYTES, TimeDelta::zero()).await {
                Ok(keys) if keys.is_empty() => return Err(failed("none of them can be used")),
                Ok(keys) => keys.len(),
                Err(NoKeys::Limited(error)) => return Err(error),
                Err(NoKeys::Unfetched(failure)) => return Err(failed(&failure.reason)),
            };
        report.findings.push(format!("Signing keys at {url}: {count}"));
    }
    drop(turn);
    if connection.takes_browsers() {
        report.authorization_url =
            Some(departure::to_test(tenant, connection).await?.authorization_url);
    }
    Ok(())
}

async fn try_directory(
    tenant: &Tenant,
    connection: &Connection,
    login: Option<&str>,
    report: &mut Report,
) -> Result<()> {
    let _turn = connection.turn(tenant).await?;
    let mut ldap = directory::connect(tenant, connection).await?;
    report
        .findings
        .push(format!("Connected to {}", connection.settings.url.as_deref().unwrap_or("")));
    directory::bind_to_search(&mut ldap, connection).await?;
    report.findings.extend(connection.settings.bind_dn.iter().map(|dn| format!("Bound as {dn}")));

    let login = login.map(str::trim).filter(|login| !login.is_empty());
    // Even a search for nobody shows that base_dn exists.
    let found = directory::search(&mut ldap, connection, login.unwrap_or("keyward-test")).await?;
    ldap.close().await;
    report.findings.push("Searched below base_dn".to_owned());
    let entry = match found {
        _ if login.is_none() => return Ok(()),
        Found::Nobody => return Err(connection.failed("no entry matches that login")),
        Found::Several => return Err(connection.failed("several entries match that login")),
        Found::One(entry) => entry,
    };
    let person = entry.person;
    let facts = [
        ("Found", Some(crate::delivery::tidy(&entry.dn))),
        ("Subject:", Some(person.subject)),
        ("Address:", person.email.map(String::from)),
        ("Name:", person.name),
    ];
    let told =
        facts.map(|(label, value)| format!("{label} {}", value.as_deref().unwrap_or("none")));
    report.findings.extend(told);
    Ok(())
}
