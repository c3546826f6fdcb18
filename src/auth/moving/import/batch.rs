//! Stores one batch of rows, and reports what became of each.

use std::{
    collections::HashSet,
    hash::{BuildHasher, RandomState},
    time::Instant,
};

use serde_json::json;

use super::{
    Outcome, Problem, Report, Sample,
    candidate::Candidate,
    fill::fill,
    plan::{Plan, Step, plan},
    register::Register,
};
use crate::{
    auth::{
        Error, Result, Tenant,
        events::audit::Event,
        instance::{identity::Email, tenant::Tx},
        users::weak_hashes,
    },
    store,
    transfer::Rejection,
};

/// A user who registers meanwhile can make a batch fail; the next try skips them.
const TRIES: usize = 3;
/// Each takes several statements, for which other writers wait.
const FILLS_AT_ONCE: usize = 200;
const SAMPLES: usize = 5;
const TURNED_AWAY: &str =
    "another file's row for this user was not imported, and may say what guards the account";

pub struct Row {
    pub line: u64,
    pub email: Option<String>,
    pub candidate: Result<Candidate, Rejection>,
}

#[derive(Default)]
pub struct Batches {
    register: Register,
    /// Set where there are several.
    file: Option<String>,
    hasher: RandomState,
    /// The addresses of rows that failed or were no user: in earlier files, and in this one.
    turned_away: [HashSet<u64>; 2],
    has_begun: bool,
}

impl Batches {
    pub fn begin_file(&mut self, name: String) {
        self.file = Some(name);
        let [earlier, last] = &mut self.turned_away;
        earlier.extend(last.drain());
    }

    pub fn problem(&self, line: u64, outcome: Outcome, reason: String) -> Problem {
        Problem { line, outcome, reason, file: self.file.clone() }
    }

    fn key(&self, row: &Row) -> Option<u64> {
        self.file.as_ref()?;
        let stored =
            row.candidate.as_ref().ok().and_then(|candidate| candidate.user.email.as_deref());
        let address = Email::parse("email", stored.or(row.email.as_deref())?).ok()?;
        Some(self.hasher.hash_one(address.as_str()))
    }

    pub async fn store(
        &mut self,
        tenant: &Tenant,
        mut rows: Vec<Row>,
        report: &mut Report,
        on_problem: &mut (dyn FnMut(Problem) + Send),
    ) -> Result<()> {
        for row in &mut rows {
            if row.candidate.is_ok()
                && self.key(row).is_some_and(|key| self.turned_away[0].contains(&key))
            {
                row.candidate = Err(Rejection::Fail(TURNED_AWAY.to_owned()));
            }
        }
        let mut candidates: Vec<_> =
            rows.iter_mut().filter_map(|row| row.candidate.as_mut().ok()).collect();
        let mut tries = 1;
        let plans = loop {
            match self.try_to_store(tenant, &mut candidates, report.dry_run).await {
                Err(Error::Database(store::Error::Duplicate { .. })) if tries < TRIES => tries += 1,
                outcome => break outcome?,
            }
        };
        let mut plans = plans.into_iter();
        for row in rows {
            let key = self.key(&row);
            let (candidate, plan) = match row.candidate {
                Ok(candidate) => (Some(candidate), plans.next()),
                Err(rejection) => (None, Some(rejection.into())),
            };
            let Some(Plan { step, rejection }) = plan else { continue };
            if candidate.is_none() || matches!(rejection, Some(Rejection::Fail(_))) {
                self.turned_away[1].extend(key);
            }
            let (count, outcome, reasons) = match (rejection, candidate) {
                (Some(Rejection::Skip(reason)), _) => {
                    (&mut report.skipped, Outcome::Skipped, vec![reason])
                }
                (Some(Rejection::Fail(reason)), _) => {
                    (&mut report.failed, Outcome::Failed, vec![reason])
                }
                (None, None) => continue,
                (None, Some(candidate)) => {
                    let is_new = matches!(step, Step::Insert);
                    if report.samples.len() < SAMPLES {
                        report.samples.push(Sample { user: candidate.user, is_new });
                    }
                    let count = if is_new { &mut report.imported } else { &mut report.merged };
                    (count, Outcome::Warning, Vec::from_iter(candidate.warnings))
                }
            };
            *count += 1;
            reasons
                .into_iter()
                .for_each(|reason| on_problem(self.problem(row.line, outcome, reason)));
        }
        Ok(())
    }

    async fn try_to_store(
        &mut self,
        tenant: &Tenant,
        candidates: &mut [&mut Candidate],
        is_dry_run: bool,
    ) -> Result<Vec<Plan>> {
        if !is_dry_run {
            self.register = Register::default();
        }
        let started = Instant::now();
        self.register
            .look_up(tenant, &candidates.iter().map(|candidate| &**candidate).collect::<Vec<_>>())
            .await?;
        let plans: Vec<_> = candidates
            .iter_mut()
            .map(|candidate| plan(tenant, candidate, &mut self.register))
            .collect();
        if is_dry_run {
            return Ok(plans);
        }
        let (mut new, mut fills) = (Vec::new(), Vec::new());
        for (candidate, plan) in candidates.iter_mut().zip(&plans) {
            match plan.step {
                Step::Nothing => {}
                Step::Insert => new.push(&**candidate),
                Step::Fill(user_id, gaps) => fills.push((user_id, gaps, candidate)),
            }
        }
        if !new.is_empty() {
            let tx = self.begin(tenant).await?;
            insert(&tx, &new).await?;
            self.commit(tx, started).await?;
        }
        for some in fills.chunks_mut(FILLS_AT_ONCE) {
            let (started, tx) = (Instant::now(), self.begin(tenant).await?);
            for (user_id, gaps, candidate) in some {
                fill(&tx, *user_id, *gaps, candidate).await?;
            }
            self.commit(tx, started).await?;
        }
        Ok(plans)
    }

    /// Users get no event each, and so no webhook: the log has the start and the end of the import.
    async fn begin<'t>(&self, tenant: &'t Tenant) -> Result<Tx<'t>> {
        let tx = tenant.begin_bulk().await?;
        if !self.has_begun {
            tx.record(Event::ImportStarted, None, json!({})).await?;
        }
        Ok(tx)
    }

    /// SQLite has one writer and no queue for it, so a running server needs gaps to get in.
    async fn commit(&mut self, tx: Tx<'_>, started: Instant) -> Result<()> {
        tx.commit().await?;
        self.has_begun = true;
        tokio::time::sleep(started.elapsed() / 3).await;
        Ok(())
    }

    pub fn has_stored(&self) -> bool {
        self.has_begun
    }
}

async fn insert(tx: &Tx<'_>, new: &[&Candidate]) -> Result<()> {
    let mut users: Vec<_> = new.iter().map(|candidate| candidate.user.clone()).collect();
    users.iter_mut().try_for_each(|user| weak_hashes::seal(tx.tenant, user))?;
    tx.insert_all(users).await?;
    tx.insert_all(new.iter().filter_map(|candidate| candidate.totp.clone()).collect()).await?;
    tx.insert_all(new.iter().filter_map(|candidate| candidate.backup_codes.clone()).collect())
        .await?;
    tx.insert_all(new.iter().flat_map(|candidate| candidate.passkeys.clone()).collect()).await?;
    Ok(tx
        .insert_all(new.iter().flat_map(|candidate| candidate.identities.clone()).collect())
        .await?)
}
