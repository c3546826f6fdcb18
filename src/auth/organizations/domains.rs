//! The mail domains that an organization claims, and proves by a DNS record.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use serde_json::{Value, json};
use uuid::Uuid;

use super::{Level, Manager, manager::Held};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant,
        events::audit::Event,
        instance::identity::{self, Email},
    },
    crypto::random,
    store::{
        Page, PageRequest, Reader,
        entities::domain::{Column, Entity},
    },
};

pub use crate::auth::memberships::Domain;

const MAX_PER_ORGANIZATION: u64 = 20;
/// With the record's own label in front, it must still be a name.
const MAX_NAME_BYTES: usize = 230;

/// What is unset stays as it is.
#[derive(Default)]
pub struct Changes {
    pub auto_join: Option<bool>,
    /// The application's word, in place of a record.
    pub verified: Option<bool>,
}

impl Domain {
    pub fn is_proven(&self) -> bool {
        self.proven_name.is_some()
    }

    /// Where its TXT record goes.
    pub fn record_name(&self) -> String {
        format!("_keyward-challenge.{}", idna::domain_to_ascii(&self.name).unwrap_or_default())
    }

    pub fn record_value(&self) -> String {
        format!("keyward-verification={}", self.challenge)
    }

    fn details(&self) -> Value {
        json!({ "domain": self.name, "verified": self.is_proven(), "auto_join": self.auto_join })
    }
}

/// Unproven. Its name is spelt as in a stored address, so that the two can be compared.
pub(in crate::auth) fn prepare(
    tenant: &Tenant,
    organization_id: Uuid,
    typed: &str,
) -> Result<Domain> {
    let address = Email::parse("domain", &format!("a@{}", typed.trim().trim_start_matches('@')));
    let name = address.ok().map(|address| identity::domain_of(address.as_str()).to_owned());
    let is_name = |name: &String| {
        let ascii = idna::domain_to_ascii(name).unwrap_or_default();
        let ends_in_word =
            |(_, last): (&str, &str)| last.contains(|c: char| c.is_ascii_alphabetic());
        ascii.len() <= MAX_NAME_BYTES && ascii.rsplit_once('.').is_some_and(ends_in_word)
    };
    Ok(Domain {
        application_id: tenant.application.id,
        id: tenant.new_id(),
        organization_id,
        name: name
            .filter(is_name)
            .ok_or(Error::invalid("domain", "must be a name such as example.com"))?,
        proven_name: None,
        challenge: random::alphanumeric(32),
        auto_join: false,
        verified_at: None,
        created_at: tenant.now(),
    })
}

fn changed(held: &Held<'_>, mut domain: Domain, changes: Changes) -> Result<Domain> {
    if let Some(is_proven) = changes.verified.filter(|wanted| *wanted != domain.is_proven()) {
        held.ensure(Level::Application)?;
        domain = with_proof(held, domain, is_proven);
    }
    Ok(Domain { auto_join: changes.auto_join.unwrap_or(domain.auto_join), ..domain })
}

fn with_proof(held: &Held<'_>, domain: Domain, is_proven: bool) -> Domain {
    Domain {
        proven_name: is_proven.then(|| domain.name.clone()),
        verified_at: is_proven.then_some(held.tx.now),
        ..domain
    }
}

/// The unique index decides who has proven a domain, since a look beforehand would race.
async fn store(held: Held<'_>, domain: Domain, event: Event) -> Result<Domain> {
    held.tx.put(domain.clone()).await.map_err(|error| {
        match error.is_duplicate_in(Column::ProvenName) {
            true => Error::from(Refusal::DomainTaken),
            false => error.into(),
        }
    })?;
    held.finish(event, domain.details()).await?;
    Ok(domain)
}

pub async fn add(manager: &Manager, typed: &str, changes: Changes) -> Result<Domain> {
    let held = manager.hold(Level::Admin).await?;
    let domain = changed(&held, prepare(&manager.tenant, held.organization.id, typed)?, changes)?;
    let own = manager.own::<Entity>(Column::OrganizationId)?;
    if held.tx.one(own.clone().filter(Column::Name.eq(&domain.name))).await?.is_some() {
        return Err(Error::invalid("domain", "is one of this organization's already"));
    }
    if held.tx.count(own).await? >= MAX_PER_ORGANIZATION {
        return Err(Refusal::TooManyDomains.into());
    }
    store(held, domain, Event::DomainAdded).await
}

/// Newest first.
pub async fn list(manager: &Manager, page: PageRequest) -> Result<Page<Domain>> {
    let own = manager.own::<Entity>(Column::OrganizationId)?;
    Ok(manager.tenant.read().page(own, Column::Id, page).await?)
}

async fn find(manager: &Manager, rows: &Reader<'_>, id: Uuid) -> Result<Domain> {
    let own = manager.own::<Entity>(Column::OrganizationId)?;
    rows.one(own.filter(Column::Id.eq(id))).await?.ok_or(Error::NotFound("domain"))
}

pub async fn get(manager: &Manager, id: Uuid) -> Result<Domain> {
    find(manager, &manager.tenant.read(), id).await
}

pub async fn update(manager: &Manager, id: Uuid, changes: Changes) -> Result<Domain> {
    let held = manager.hold(Level::Admin).await?;
    let before = find(manager, &held.tx, id).await?;
    let after = changed(&held, before.clone(), changes)?;
    match (before.is_proven(), after.is_proven()) {
        _ if after == before => Ok(before),
        (false, true) => store(held, after, Event::DomainVerified).await,
        _ => store(held, after, Event::DomainUpdated).await,
    }
}

/// Looks for its record. Only with that in place does anyone learn that another has the domain.
pub async fn verify(manager: &Manager, id: Uuid) -> Result<Domain> {
    let (tenant, domain) = (&manager.tenant, get(manager, id).await?);
    if domain.is_proven() {
        return Ok(domain);
    }
    tenant.admit()?;
    let records = tenant.instance.outbox.outbound.text_records(&domain.record_name()).await;
    let records = records.map_err(Error::LookupFailed)?;
    if !records.iter().any(|text| text.trim_ascii() == domain.record_value().as_bytes()) {
        return Err(Refusal::DomainNotProven.into());
    }
    let held = manager.hold(Level::Admin).await?;
    let proven = with_proof(&held, find(manager, &held.tx, id).await?, true);
    store(held, proven, Event::DomainVerified).await
}

/// Those who came in by it stay.
pub async fn remove(manager: &Manager, id: Uuid) -> Result<()> {
    let held = manager.hold(Level::Admin).await?;
    let domain = find(manager, &held.tx, id).await?;
    held.tx.delete(Entity::delete_many().filter(Column::Id.eq(id))).await?;
    held.finish(Event::DomainRemoved, domain.details()).await
}
