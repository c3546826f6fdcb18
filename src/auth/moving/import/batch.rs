//! Stores one batch of rows, and reports what became of each.

use std::time::Instant;

use serde_json::json;

use super::{
    Outcome, Problem, Report,
    candidate::Candidate,
    fill::{copy_fields, fill},
    plan::{Plan, Step, TurnedAway, plan},
    register::Register,
};
use crate::{
    auth::{
        Error, Result, Tenant, User,
        events::audit::Event,
        instance::tenant::Tx,
        users::{gaps::Gap, weak_hashes},
    },
    store,
    transfer::Rejection,
};

/// A user who registers meanwhile can make a batch fail; the next try skips them.
const TRIES: usize = 3;
/// Each takes several statements, for which other writers wait.
const FILLS_AT_ONCE: usize = 200;
const SAMPLES: usize = 5;

pub struct Row {
    pub line: u64,
    pub candidate: Candidate,
}

#[derive(Default)]
pub struct Batches {
    register: Register,
    turned_away: TurnedAway,
    /// The name of the one in hand, where there are several.
    pub file: Option<String>,
    has_begun: bool,
}

/// The first new users, with what later rows add to them.
fn note_sample(samples: &mut Vec<User>, step: Step, given: User) {
    match step {
        Step::Insert if samples.len() < SAMPLES => samples.push(given),
        Step::Fill(id, gaps) => {
            for user in samples.iter_mut().filter(|user| user.id == id) {
                copy_fields(user, &given, gaps);
                user.password_hash = user.password_hash.take().or(given.password_hash.clone());
                if gaps.has(Gap::Factors) {
                    user.factors = given.factors.clone();
                }
            }
        }
        Step::Insert | Step::Nothing => {}
    }
}

impl Batches {
    pub fn problem(&self, line: u64, outcome: Outcome, reason: String) -> Problem {
        Problem { line, outcome, reason, file: self.file.clone() }
    }

    pub async fn store(
        &mut self,
        tenant: &Tenant,
        mut rows: Vec<Row>,
        report: &mut Report,
        on_problem: &mut (dyn FnMut(Problem) + Send),
    ) -> Result<()> {
        let mut candidates: Vec<_> = rows.iter_mut().map(|row| &mut row.candidate).collect();
        let mut tries = 1;
        let plans = loop {
            match self.try_to_store(tenant, &mut candidates, report.dry_run).await {
                Err(Error::Database(store::Error::Duplicate { .. })) if tries < TRIES => tries += 1,
                outcome => break outcome?,
            }
        };
        for (Row { line, candidate }, Plan { step, rejection }) in rows.into_iter().zip(plans) {
            note_sample(&mut report.samples, step, candidate.user);
            let warnings = || Vec::from_iter(candidate.warnings);
            let (count, outcome, reasons) = match (rejection, step) {
                (Some(Rejection::Skip(reason)), _) => {
                    (&mut report.skipped, Outcome::Skipped, vec![reason])
                }
                (Some(Rejection::Fail(reason)), _) => {
                    (&mut report.failed, Outcome::Failed, vec![reason])
                }
                (None, Step::Insert) => (&mut report.imported, Outcome::Warning, warnings()),
                (None, _) => (&mut report.merged, Outcome::Warning, warnings()),
            };
            *count += 1;
            reasons.into_iter().for_each(|reason| on_problem(self.problem(line, outcome, reason)));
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
            .map(|candidate| plan(candidate, &mut self.register, &mut self.turned_away))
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
