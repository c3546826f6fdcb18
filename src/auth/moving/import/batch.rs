//! Stores the users of one batch that do not exist yet.

use std::{
    collections::{HashMap, HashSet},
    hash::{BuildHasher, RandomState},
};

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect};
use serde_json::json;
use uuid::Uuid;

use super::{Outcome, Problem, Report, Row, candidate::Candidate};
use crate::{
    auth::{Error, Result, Tenant, events::audit::Event, instance::tenant::Tx},
    store::{
        self, Reader,
        entities::{identity, passkey, user},
    },
    transfer::Rejection,
};

/// A user who registers meanwhile can make a batch fail; the next try skips them.
const TRIES: usize = 3;

/// Something that only one user can have.
#[derive(PartialEq, Eq, Hash)]
enum Claim {
    Id(Uuid),
    ExternalId(String),
    Email(String),
    Username(String),
    Phone(String),
    AnonymousDevice(String),
    Passkey(Vec<u8>),
    /// A connection, and a subject there.
    Identity(Uuid, String),
}

impl Claim {
    fn of(candidate: &Candidate) -> impl Iterator<Item = Self> {
        let user = &candidate.user;
        let names = [
            user.external_id.clone().map(Self::ExternalId),
            user.email.clone().map(Self::Email),
            user.username_key.clone().map(Self::Username),
            user.phone_number.clone().map(Self::Phone),
            user.anonymous_device.clone().map(Self::AnonymousDevice),
        ];
        let passkeys =
            candidate.passkeys.iter().map(|key| Self::Passkey(key.credential_id.clone()));
        let identities = candidate.identities.iter();
        let identities =
            identities.map(|row| Self::Identity(row.connection_id, row.subject.clone()));
        [Self::Id(user.id)]
            .into_iter()
            .chain(names.into_iter().flatten())
            .chain(passkeys)
            .chain(identities)
    }

    fn reason(&self) -> String {
        let what = match self {
            Self::Id(_) | Self::ExternalId(_) => "id",
            Self::Email(_) => "email address",
            Self::Username(_) => "username",
            Self::Phone(_) => "phone number",
            Self::AnonymousDevice(_) => "device id",
            Self::Passkey(_) => "passkey",
            Self::Identity(..) => "identity",
        };
        format!("a user with this {what} exists already")
    }
}

pub struct Batches {
    /// In a dry run, what earlier batches would have stored, as hashes to save memory.
    pretended: Option<(RandomState, HashSet<u64>)>,
}

impl Batches {
    pub fn new(dry_run: bool) -> Self {
        Self { pretended: dry_run.then(Default::default) }
    }

    pub async fn store(
        &mut self,
        tenant: &Tenant,
        rows: Vec<Row>,
        report: &mut Report,
        on_problem: &mut (dyn FnMut(Problem) + Send),
    ) -> Result<()> {
        let candidates: Vec<_> = rows.iter().filter_map(|(_, row)| row.as_ref().ok()).collect();
        let mut tries = 1;
        let conflicts = loop {
            match self.try_to_store(tenant, &candidates, report.imported == 0).await {
                Err(Error::Database(store::Error::Duplicate { .. })) if tries < TRIES => tries += 1,
                outcome => break outcome?,
            }
        };

        let mut conflicts = conflicts.into_iter();
        for (line, row) in rows {
            let row = row.and_then(|candidate| {
                conflicts
                    .next()
                    .flatten()
                    .map_or(Ok(candidate), |reason| Err(Rejection::Skip(reason)))
            });
            let (count, outcome, reasons) = match row {
                Ok(candidate) => {
                    (&mut report.imported, Outcome::Warning, Vec::from_iter(candidate.warnings))
                }
                Err(Rejection::Skip(reason)) => {
                    (&mut report.skipped, Outcome::Skipped, vec![reason])
                }
                Err(Rejection::Fail(reason)) => (&mut report.failed, Outcome::Failed, vec![reason]),
            };
            *count += 1;
            reasons.into_iter().for_each(|reason| on_problem(Problem { line, outcome, reason }));
        }
        Ok(())
    }

    /// For each candidate, why it was not stored.
    async fn try_to_store(
        &mut self,
        tenant: &Tenant,
        candidates: &[&Candidate],
        is_first: bool,
    ) -> Result<Vec<Option<String>>> {
        let mut taken = existing_claims(&tenant.read(), candidates).await?;
        let mut conflicts = Vec::new();
        let mut new = Vec::new();
        for &candidate in candidates {
            let is_pretended = |claim: &Claim| {
                self.pretended
                    .as_ref()
                    .is_some_and(|(state, seen)| seen.contains(&state.hash_one(claim)))
            };
            let conflict =
                Claim::of(candidate).find(|claim| taken.contains(claim) || is_pretended(claim));
            if conflict.is_none() {
                taken.extend(Claim::of(candidate));
                new.push(candidate);
            }
            conflicts.push(conflict.as_ref().map(Claim::reason));
        }
        match &mut self.pretended {
            Some((state, seen)) => seen.extend(
                new.iter()
                    .flat_map(|candidate| Claim::of(candidate).skip(1))
                    .map(|claim| state.hash_one(claim)),
            ),
            None if new.is_empty() => {}
            None => insert(tenant.begin_bulk().await?, &new, is_first).await?,
        }
        Ok(conflicts)
    }
}

async fn existing_claims(rows: &Reader<'_>, candidates: &[&Candidate]) -> Result<HashSet<Claim>> {
    use user::Column;
    let users = || candidates.iter().map(|candidate| &candidate.user);
    let select = |column| user::Entity::find().select_only().column(column);
    let ids = rows
        .values(select(Column::Id).filter(Column::Id.is_in(users().map(|user| user.id))))
        .await?;
    let mut taken: HashSet<_> = ids.into_iter().map(Claim::Id).collect();

    type Name = (Column, Vec<String>, fn(String) -> Claim);
    let names: [Name; 5] = [
        (
            Column::PhoneNumber,
            users().filter_map(|user| user.phone_number.clone()).collect(),
            Claim::Phone,
        ),
        (
            Column::AnonymousDevice,
            users().filter_map(|user| user.anonymous_device.clone()).collect(),
            Claim::AnonymousDevice,
        ),
        (
            Column::ExternalId,
            users().filter_map(|user| user.external_id.clone()).collect(),
            Claim::ExternalId,
        ),
        (Column::Email, users().filter_map(|user| user.email.clone()).collect(), Claim::Email),
        (
            Column::UsernameKey,
            users().filter_map(|user| user.username_key.clone()).collect(),
            Claim::Username,
        ),
    ];
    for (column, wanted, claim) in names.into_iter().filter(|(_, wanted, _)| !wanted.is_empty()) {
        taken.extend(
            rows.values(select(column).filter(column.is_in(wanted))).await?.into_iter().map(claim),
        );
    }
    let wanted: Vec<_> = candidates
        .iter()
        .flat_map(|candidate| &candidate.passkeys)
        .map(|key| key.credential_id.clone())
        .collect();
    if !wanted.is_empty() {
        let column = passkey::Column::CredentialId;
        taken.extend(
            rows.values(
                passkey::Entity::find().select_only().column(column).filter(column.is_in(wanted)),
            )
            .await?
            .into_iter()
            .map(Claim::Passkey),
        );
    }
    taken.extend(existing_identities(rows, candidates).await?);
    Ok(taken)
}

async fn existing_identities(rows: &Reader<'_>, candidates: &[&Candidate]) -> Result<Vec<Claim>> {
    use identity::Column;
    let mut wanted = HashMap::<_, Vec<_>>::new();
    for row in candidates.iter().flat_map(|candidate| &candidate.identities) {
        wanted.entry(row.connection_id).or_default().push(row.subject.as_str());
    }
    let mut taken = Vec::new();
    for (connection_id, subjects) in wanted {
        let stored = identity::Entity::find()
            .select_only()
            .column(Column::Subject)
            .filter(Column::ConnectionId.eq(connection_id))
            .filter(Column::Subject.is_in(subjects));
        let stored = rows.values(stored).await?.into_iter();
        taken.extend(stored.map(|subject| Claim::Identity(connection_id, subject)));
    }
    Ok(taken)
}

/// Users get no event each, and so no webhook: the log has the start and the end of the import.
async fn insert(tx: Tx<'_>, new: &[&Candidate], is_first: bool) -> Result<()> {
    if is_first {
        tx.record(Event::ImportStarted, None, json!({})).await?;
    }
    tx.insert_all(new.iter().map(|candidate| candidate.user.clone()).collect()).await?;
    tx.insert_all(new.iter().filter_map(|candidate| candidate.totp.clone()).collect()).await?;
    tx.insert_all(new.iter().filter_map(|candidate| candidate.backup_codes.clone()).collect())
        .await?;
    tx.insert_all(new.iter().flat_map(|candidate| candidate.passkeys.clone()).collect()).await?;
    tx.insert_all(new.iter().flat_map(|candidate| candidate.identities.clone()).collect()).await?;
    tx.commit().await
}
