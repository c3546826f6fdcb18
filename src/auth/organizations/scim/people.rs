//! SCIM users.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use serde_json::{Map, Value, json};
use uuid::Uuid;

use super::{MAX_NAME_LENGTH, Narrowing, Provisioner, Stretch, link::Link};
use crate::{
    auth::{
        Error, Organization, Result, Tenant, connections,
        events::audit::Event,
        instance::{
            identity::{Email, fold},
            tenant::Tx,
            text,
        },
        memberships,
        users::fields::{self, Profile},
    },
    store::{
        Reader,
        entities::scim_user::{Column, Entity, Model},
    },
};

pub type Person = Model;

/// What a provider has sent, and what the front end reads in it.
#[derive(Default)]
pub struct Description {
    pub user_name: String,
    pub external_id: Option<String>,
    pub email: Option<Email>,
    /// Unset, it stays as it is, or starts out true.
    pub active: Option<bool>,
    pub name: Option<String>,
    pub given_name: Option<String>,
    pub family_name: Option<String>,
    pub attributes: Map<String, Value>,
}

impl Description {
    /// The row, and what its account may be given.
    pub(in crate::auth) fn apply(self, person: Person) -> Result<(Person, Profile)> {
        let user_name = text::required_text("userName", &self.user_name, MAX_NAME_LENGTH)?;
        let external_id = self.external_id.as_deref();
        let person = Person {
            name_key: super::key_of("userName", &user_name)?,
            external_id: text::optional_text("externalId", external_id, MAX_NAME_LENGTH)?,
            email: self.email.map(String::from),
            active: self.active.unwrap_or(person.active),
            attributes: fields::metadata_text("the user", self.attributes)?,
            ..person
        };
        // A name is never refused, which would happen only where it reaches an account.
        let kept = |name: Option<String>| name.as_deref().map(connections::tidy_name);
        let profile = Profile {
            name: kept(self.name),
            given_name: kept(self.given_name),
            family_name: kept(self.family_name),
            ..Profile::default()
        };
        Ok((person, profile))
    }
}

pub(in crate::auth) fn blank(tenant: &Tenant, organization_id: Uuid) -> Person {
    Person {
        application_id: tenant.application.id,
        id: tenant.new_id(),
        organization_id,
        user_id: None,
        name_key: String::new(),
        external_id: None,
        email: None,
        active: true,
        attributes: "{}".to_owned(),
        created_at: tenant.now(),
        updated_at: tenant.now(),
    }
}

async fn record(
    tx: &Tx<'_>,
    event: Event,
    organization: &Organization,
    one: &Person,
) -> Result<()> {
    let details = json!({ "scim_id": one.id, "email": one.email, "active": one.active });
    memberships::record(tx, event, organization, one.user_id, details).await
}

impl Provisioner {
    fn people(&self) -> sea_orm::Select<Entity> {
        self.own(Column::OrganizationId)
    }

    async fn find_person(&self, rows: &Reader<'_>, id: Uuid) -> Result<Person> {
        rows.one(self.people().filter(Column::Id.eq(id))).await?.ok_or(Error::NotFound("user"))
    }

    pub async fn person(&self, id: Uuid) -> Result<Person> {
        self.find_person(&self.tenant.read(), id).await
    }

    pub async fn count_people(&self) -> Result<u64> {
        let own = memberships::organization(&self.tenant.read(), self.organization_id).await?;
        Ok(own.and_then(|own| own.scim_user_count.try_into().ok()).unwrap_or_default())
    }

    pub async fn list_people(&self, narrowing: &Narrowing, part: Stretch) -> Result<Vec<Person>> {
        let query = match narrowing {
            Narrowing::All => self.people(),
            Narrowing::Id(id) => self.people().filter(Column::Id.eq(*id)),
            Narrowing::Name(name) => self.people().filter(Column::NameKey.eq(fold(name))),
            Narrowing::ExternalId(id) => self.people().filter(Column::ExternalId.eq(id.trim())),
            Narrowing::Email(email) => self.people().filter(Column::Email.eq(email)),
        };
        Ok(self.tenant.read().all(part.of(query, Column::Id)).await?)
    }

    /// Only the organization's own records are compared, so the answer says nothing of accounts.
    async fn ensure_unique(&self, tx: &Tx<'_>, person: &Person) -> Result<()> {
        let others = || self.people().filter(Column::Id.ne(person.id));
        if tx.one(others().filter(Column::NameKey.eq(&person.name_key))).await?.is_some() {
            return Err(Error::TakenInOrganization("userName"));
        }
        if let Some(email) = &person.email
            && tx.one(others().filter(Column::Email.eq(email))).await?.is_some()
        {
            return Err(Error::TakenInOrganization("email address"));
        }
        Ok(())
    }

    pub async fn create_person(&self, description: Description) -> Result<Person> {
        let (mut person, profile) = description.apply(blank(&self.tenant, self.organization_id))?;
        let (tx, mut organization) = self.hold(self.tenant.begin().await?).await?;
        self.ensure_unique(&tx, &person).await?;
        Link::new(self, &tx, &organization).follow(None, &mut person, profile).await?;
        tx.insert(person.clone()).await?;
        organization.scim_user_count += 1;
        record(&tx, Event::ScimUserCreated, &organization, &person).await?;
        tx.replace(organization).await?;
        tx.commit().await?;
        Ok(person)
    }

    /// `change` sees the person as stored, and nothing else changes them meanwhile.
    pub async fn update_person<E: From<Error>>(
        &self,
        id: Uuid,
        change: impl FnOnce(&Person) -> Result<Description, E>,
    ) -> Result<Person, E> {
        let (tx, organization) = self.hold(self.tenant.begin().await?).await?;
        let before = self.lock_person(&tx, id).await?;
        let description = change(&before)?;
        Ok(self.store_person(tx, organization, before, description).await?)
    }

    /// A sign-in links an account without the organization's lock, but with the account's.
    async fn lock_person(&self, tx: &Tx<'_>, id: Uuid) -> Result<Person> {
        let seen = self.find_person(tx, id).await?;
        if seen.user_id.is_some() {
            return Ok(seen);
        }
        super::link::lock_account_at(tx, seen.email.as_deref()).await?;
        self.find_person(tx, id).await
    }

    async fn store_person(
        &self,
        tx: Tx<'_>,
        organization: Organization,
        before: Person,
        description: Description,
    ) -> Result<Person> {
        let (mut person, profile) = description.apply(before.clone())?;
        if person == before {
            return Ok(person);
        }
        self.ensure_unique(&tx, &person).await?;
        Link::new(self, &tx, &organization).follow(Some(&before), &mut person, profile).await?;
        person.updated_at = tx.now;
        tx.replace(person.clone()).await?;
        record(&tx, Event::ScimUserUpdated, &organization, &person).await?;
        tx.commit().await?;
        Ok(person)
    }

    /// The membership ends, and the account stays.
    pub async fn delete_person(&self, id: Uuid) -> Result<()> {
        let (tx, mut organization) = self.hold(self.tenant.begin().await?).await?;
        let before = self.lock_person(&tx, id).await?;
        let mut gone = Person { active: false, ..before.clone() };
        let link = Link::new(self, &tx, &organization);
        link.follow(Some(&before), &mut gone, Profile::default()).await?;
        tx.delete(Entity::delete_many().filter(Column::Id.eq(id))).await?;
        organization.scim_user_count -= 1;
        record(&tx, Event::ScimUserDeleted, &organization, &gone).await?;
        tx.replace(organization).await?;
        tx.commit().await
    }
}
