//! Brings users in from a file. Each batch is one transaction and nothing is overwritten, so a
//! run can be repeated or interrupted at any point.

mod batch;
mod candidate;
pub(super) mod organizations;
pub(super) mod roles;
mod settings;

use std::{collections::BTreeSet, fs::File, time::Instant};

use serde::Serialize;
use serde_json::json;
use tokio::sync::mpsc;

use self::{batch::Batches, candidate::Candidate, roles::KnownRoles};
use super::connections::Targets;
use crate::{
    auth::{Error, Result, Tenant, events::audit::Event},
    transfer::{self, FileError, Format, Header, Item, OtherLine, Rejection},
};

const MAX_DOMAINS_NOTED: usize = 10;

#[derive(Clone, Default)]
pub struct Options {
    pub reading: transfer::Options,
    pub dry_run: bool,
    /// Import a user even if none of their second factors can be carried over.
    pub allow_lost_factors: bool,
}

#[derive(Default, Serialize)]
pub struct Report {
    pub format: Option<String>,
    pub dry_run: bool,
    pub imported: u64,
    pub skipped: u64,
    pub failed: u64,
    pub notes: BTreeSet<String>,
}

#[derive(Serialize)]
pub struct Problem {
    pub line: u64,
    pub outcome: Outcome,
    pub reason: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    /// The user was imported, but not whole.
    Warning,
    /// The user exists already, or the row is not a user.
    Skipped,
    Failed,
}

impl Outcome {
    pub fn word(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Skipped => "skipped",
            Self::Failed => "failed",
        }
    }
}

type Row = (u64, Result<Candidate, Rejection>);

enum Message {
    Format(Format),
    Header(Box<Header>),
    Other(u64, Result<OtherLine, String>),
    Rows(Vec<Row>),
    Note(String),
}

/// `on_problem` gets each row that was not imported whole, in the order of the file.
pub async fn run(
    tenant: &Tenant,
    file: File,
    options: Options,
    on_problem: &mut (dyn FnMut(Problem) + Send),
) -> Result<Report> {
    let _place = tenant.instance.imports.wait(tenant.application.id).await?;
    let mut report = Report { dry_run: options.dry_run, ..Report::default() };
    let (sender, mut messages) = mpsc::channel(1);
    let reader = tenant.clone();
    let reading = tokio::task::spawn_blocking(move || read(&reader, file, options, &sender));

    let mut batches = Batches::new(report.dry_run);
    let mut passkey_domains = BTreeSet::new();
    let mut header = None;
    let mut targets = Targets::of(tenant).await?;
    let mut roles = KnownRoles::of(tenant);
    let mut adopted_templates = 0;
    let (mut adopted, mut adopted_connections, mut adopted_organizations) = (0, 0, 0);
    while let Some(message) = messages.recv().await {
        match message {
            Message::Format(format) => report.format = Some(format.name()),
            Message::Note(note) => report.notes.extend([note]),
            Message::Header(first_line) => header = Some(first_line),
            Message::Other(line, entry) => {
                let (count, what) = match entry {
                    Ok(OtherLine::Connection(_)) => (&mut adopted_connections, "a connection"),
                    Ok(OtherLine::Resource(_) | OtherLine::Client(_)) => {
                        (&mut adopted, "a client or resource")
                    }
                    Ok(OtherLine::Organization(_)) => {
                        (&mut adopted_organizations, "an organization")
                    }
                    Ok(OtherLine::MailTemplate(_)) => (&mut adopted_templates, "a mail template"),
                    Ok(OtherLine::Role(_)) => (&mut 0, "a role"),
                    Ok(OtherLine::Part(_)) => (&mut 0, "some of what an organization has"),
                    Err(_) => (&mut 0, "a line that is no user"),
                };
                match adopt(tenant, entry, &mut targets, &mut roles, report.dry_run).await? {
                    Ok(is_new) => *count += u64::from(is_new),
                    Err(reason) => {
                        report.failed += 1;
                        let reason = format!("{what} was not taken: {reason}");
                        on_problem(Problem { line, outcome: Outcome::Failed, reason });
                    }
                }
            }
            Message::Rows(mut rows) => {
                for candidate in rows.iter_mut().flat_map(|(_, row)| row) {
                    candidate.attach_identities(tenant, &targets);
                    roles.provide_for(tenant, candidate, report.dry_run).await?;
                }
                let keys = rows.iter().flat_map(|(_, row)| row).flat_map(|user| &user.passkeys);
                for key in keys {
                    if passkey_domains.len() < MAX_DOMAINS_NOTED {
                        passkey_domains.insert(key.rp_id.clone());
                    }
                }
                let started = Instant::now();
                batches.store(tenant, rows, &mut report, on_problem).await?;
                // SQLite has one writer and no queue for it, so a running server needs gaps to get in.
                if !report.dry_run {
                    tokio::time::sleep(started.elapsed() / 3).await;
                }
            }
        }
    }
    if adopted > 0 {
        report.notes.insert(format!(
            "Clients and resources taken from the export: {adopted}. They keep their ids and secrets, but must be told this application's issuer."
        ));
    }
    if adopted_connections > 0 {
        report.notes.insert(format!(
            "Connections taken from the export: {adopted_connections}. Each is off and has no secret. Enter that, give the provider the new callback URL, and turn it on."
        ));
    }
    if adopted_organizations > 0 {
        report.notes.insert(format!(
            "Organizations taken from the export: {adopted_organizations}. Their connections are off and have no secret. Their SCIM tokens and the links of their invitations stay behind."
        ));
    }
    if adopted_templates > 0 {
        report.notes.insert(format!("Mail templates taken from the export: {adopted_templates}."));
    }
    if roles.made_bare > 0 {
        report.notes.insert(format!(
            "Roles made from the users' roles and groups: {}. They have no permissions yet.",
            roles.made_bare
        ));
    }
    let outcome = reading.await.map_err(Error::internal)?;
    if !report.dry_run && report.imported > 0 {
        let tx = tenant.begin().await?;
        let details = json!({ "format": report.format, "imported": report.imported, "skipped": report.skipped, "failed": report.failed });
        tx.record(Event::ImportFinished, None, details).await?;
        tx.commit().await?;
    }
    let in_force = match (header, &outcome) {
        (Some(header), Ok(())) => settings::adopt(tenant, *header, &mut report).await?,
        _ => tenant.settings().clone(),
    };
    let needs = passkey_domains.iter().map(|id| settings::passkeys_need(&in_force, id.as_deref()));
    report.notes.extend(needs.flatten());
    match (outcome, report.imported) {
        (Ok(()), _) => Ok(report),
        (Err(cause), imported) if imported == 0 || report.dry_run => {
            Err(Error::invalid("file", format!("cannot be imported: {cause}")))
        }
        (Err(cause), imported) => Err(Error::invalid(
            "file",
            format!("was imported only in part, {imported} users: {cause}"),
        )),
    }
}

/// Whether it is new; or why it cannot be taken, which does not stop the import.
type Adoption = Result<bool, String>;

async fn adopt(
    tenant: &Tenant,
    entry: Result<OtherLine, String>,
    targets: &mut Targets,
    roles: &mut KnownRoles,
    is_dry_run: bool,
) -> Result<Adoption> {
    let line = match entry {
        Ok(line) => line,
        Err(reason) => return Ok(Err(reason)),
    };
    match super::provider::adopt(tenant, line, targets, roles, is_dry_run).await {
        Ok(is_new) => Ok(Ok(is_new)),
        Err(fault @ (Error::Database(_) | Error::Internal(_))) => Err(fault),
        Err(refusal) => Ok(Err(refusal.to_string())),
    }
}

/// As indexes grow, a batch must too for its rows to share pages. A larger one makes a running
/// server's writes wait longer.
fn batch_size(rows_so_far: usize) -> usize {
    500 << (rows_so_far / 50_000).clamp(1, 8).ilog2()
}

/// Reads, checks and encrypts on a thread of its own, while the batch before is being stored.
fn read(
    tenant: &Tenant,
    file: File,
    mut options: Options,
    sender: &mpsc::Sender<Message>,
) -> Result<(), FileError> {
    options.reading.now = tenant.now().to_datetime();
    let mut rows = Vec::new();
    let mut bytes = 0;
    let mut total = 0;
    let send = |message| sender.blocking_send(message).is_ok();
    let outcome = transfer::read(file, &options.reading, &mut |item| match item {
        Item::Format(format) => send(Message::Format(format)),
        Item::Header(header) => send(Message::Header(header)),
        // It may name the users before it.
        Item::Other { line, entry } => {
            (rows.is_empty() || send(Message::Rows(std::mem::take(&mut rows))))
                && send(Message::Other(line, entry))
        }
        Item::Note(note) => send(Message::Note(note)),
        Item::User { line, entry } => {
            let candidate =
                entry.and_then(|entry| Candidate::new(tenant, *entry, options.allow_lost_factors));
            bytes += candidate.as_ref().map_or(0, |candidate| {
                candidate.user.metadata.len()
                    + candidate.user.app_metadata.len()
                    + 1024 * (candidate.passkeys.len() + candidate.identity_records.len())
            });
            rows.push((line, candidate));
            if rows.len() < batch_size(total) && bytes < 1024 * 1024 {
                return true;
            }
            bytes = 0;
            total += rows.len();
            send(Message::Rows(std::mem::take(&mut rows)))
        }
    });
    send(Message::Rows(rows));
    outcome
}
