//! Brings users in from files. Each batch is one transaction and nothing is overwritten, so a
//! run can be repeated or interrupted at any point.

mod account;
mod batch;
mod candidate;
mod fill;
mod guards;
mod marks;
pub(super) mod organizations;
mod plan;
mod register;
mod report;
pub(super) mod roles;
mod settings;

use std::collections::BTreeSet;

pub use report::{Outcome, Problem, Report};
use serde_json::json;
use tokio::sync::mpsc;

use self::{
    batch::{Batches, Row},
    candidate::Candidate,
    guards::Guards,
    roles::KnownRoles,
};
use super::connections::Targets;
use crate::{
    auth::{Error, Result, Tenant, events::audit::Event},
    transfer::{self, FileError, Header, Input, Item, OtherLine, Survey},
};

const MAX_DOMAINS_NOTED: usize = 10;

#[derive(Clone, Default)]
pub struct Options {
    pub reading: transfer::Options,
    pub dry_run: bool,
    /// Import a user even if none of their second factors can be carried over.
    pub allow_lost_factors: bool,
    /// Import a user even if their password cannot be.
    pub allow_lost_passwords: bool,
}

enum Message {
    File(Option<String>),
    Header(Box<Header>),
    Other(u64, Result<OtherLine, String>),
    Rows(Vec<Row>),
}

/// `on_problem` gets each row that was not imported whole, in the order of its file.
pub async fn run(
    tenant: &Tenant,
    inputs: Vec<Input>,
    mut options: Options,
    on_problem: &mut (dyn FnMut(Problem) + Send),
) -> Result<Report> {
    let _place = tenant.instance.imports.wait(tenant.application.id).await?;
    options.reading.now = tenant.now().to_datetime();
    let (scratch, how) = (tenant.scratch_file()?, options.reading.clone());
    let surveyed = tokio::task::spawn_blocking(move || transfer::survey(inputs, scratch, &how));
    let (survey, summary) = surveyed.await.map_err(Error::internal)?.map_err(unreadable)?;
    let mut report = Report::new(summary, options.dry_run);
    if report.question.is_some() {
        return Ok(report);
    }
    let (sender, mut messages) = mpsc::channel(1);
    let reader = tenant.clone();
    let reading = tokio::task::spawn_blocking(move || read(&reader, &survey, &options, &sender));

    let mut batches = Batches::default();
    let mut passkey_domains = BTreeSet::new();
    let mut header = None;
    let mut targets = Targets::of(tenant).await?;
    let mut roles = KnownRoles::of(tenant);
    let mut adopted_templates = 0;
    let (mut adopted, mut adopted_connections, mut adopted_organizations) = (0, 0, 0);
    while let Some(message) = messages.recv().await {
        match message {
            Message::File(name) => batches.file = name,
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
                        on_problem(batches.problem(line, Outcome::Failed, reason));
                    }
                }
            }
            Message::Rows(mut rows) => {
                for candidate in rows.iter_mut().map(|row| &mut row.candidate) {
                    candidate.attach_identities(tenant, &targets);
                    if !candidate.is_refused() {
                        roles.provide_for(tenant, candidate, report.dry_run).await?;
                    }
                }
                let keys = rows.iter().flat_map(|row| &row.candidate.passkeys);
                for key in keys {
                    if passkey_domains.len() < MAX_DOMAINS_NOTED {
                        passkey_domains.insert(key.rp_id.clone());
                    }
                }

                batches.store(tenant, rows, &mut report, on_problem).await?;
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
            "New roles, from the users' roles and groups: {}. They have no permissions yet.",
            roles.made_bare
        ));
    }
    let outcome = reading.await.map_err(Error::internal)?;
    if batches.has_stored() {
        let tx = tenant.begin().await?;
        let details = json!({ "format": report.format, "imported": report.imported, "merged": report.merged, "skipped": report.skipped, "failed": report.failed });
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
        (Err(cause), imported) if imported == 0 || report.dry_run => Err(unreadable(cause)),
        (Err(cause), imported) => Err(Error::invalid(
            "file",
            format!("was imported only in part, {imported} users: {cause}"),
        )),
    }
}

fn unreadable(cause: FileError) -> Error {
    Error::invalid("file", format!("cannot be imported: {cause}"))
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

/// The larger the indexes, the larger a batch must be for its rows to share pages. A larger one takes
/// more memory, and makes a running server's writes wait longer.
fn batch_size(all_rows: u64) -> usize {
    (all_rows / 200).clamp(500, 4000) as usize
}

/// Goes through all rows once more, where one may be about another's user.
fn gather_guards(tenant: &Tenant, survey: &Survey, options: &Options) -> Result<Guards, FileError> {
    let mut guards = Guards::default();
    if !survey.has_rows_to_join() {
        return Ok(guards);
    }
    let mut unseen = Options { dry_run: true, ..options.clone() };
    unseen.reading.progress = Default::default();
    let (mut file, mut its_format) = (0, None);
    survey.read(&unseen.reading, &mut |item| {
        match item {
            Item::File { number, format, .. } => (file, its_format) = (number, format),
            Item::User { entry, who, .. } => {
                guards.note(file, &Candidate::new(tenant, entry, &who, its_format, &unseen))
            }
            Item::Header(_) | Item::Other { .. } => {}
        }
        true
    })?;
    Ok(guards)
}

/// Reads, checks and encrypts on a thread of its own, while the batch before is being stored.
fn read(
    tenant: &Tenant,
    survey: &Survey,
    options: &Options,
    sender: &mpsc::Sender<Message>,
) -> Result<(), FileError> {
    let guards = gather_guards(tenant, survey, options)?;
    let (mut file, mut its_format) = (0, None);
    let mut rows = Vec::new();
    let mut bytes = 0;
    let batch_size = batch_size(survey.rows());
    let send = |message| sender.blocking_send(message).is_ok();
    let flush = |rows: &mut Vec<Row>| rows.is_empty() || send(Message::Rows(std::mem::take(rows)));
    let outcome = survey.read(&options.reading, &mut |item| match item {
        Item::File { number, name, format } => {
            file = number;
            its_format = format;
            flush(&mut rows) && send(Message::File(name))
        }
        Item::Header(header) => send(Message::Header(header)),
        // It may name the users before it.
        Item::Other { line, entry } => flush(&mut rows) && send(Message::Other(line, entry)),
        Item::User { line, entry, who } => {
            let mut candidate = Candidate::new(tenant, entry, &who, its_format, options);
            guards.apply(file, &mut candidate);
            bytes += candidate.user.metadata.len()
                + candidate.user.app_metadata.len()
                + 1024 * candidate.passkeys.len()
                + candidate
                    .identity_records
                    .iter()
                    .map(|record| 1024 + record.subject.len())
                    .sum::<usize>();
            rows.push(Row { line, candidate });
            if rows.len() < batch_size && bytes < 1024 * 1024 {
                return true;
            }
            bytes = 0;
            flush(&mut rows)
        }
    });
    flush(&mut rows);
    outcome
}
