//! SCIM groups. An organization's `group_roles` says what being in one gives.

use std::collections::{BTreeSet, HashMap};

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, Select};
use serde_json::json;
use uuid::Uuid;

use super::{MAX_NAME_LENGTH, Narrowing, Provisioner, Stretch};
use crate::{
    auth::{
        Error, Organization, Refusal, Result, Tenant,
        events::audit::Event,
        instance::{identity::fold, tenant::Tx, text},
        memberships,
    },
    store::{
        Reader,
        entities::{
            scim_group::{Column, Entity, Model},
            scim_group_member::{self as place, Entity as Places},
            scim_user,
        },
    },
};

pub type Group = Model;

const MAX_PER_ORGANIZATION: u64 = 5000;
/// Ids in one statement.
const BATCH: usize = 500;

/// A group's list is never read to change it, so one of any size changes as fast.
pub enum Change {
    Name(String),
    ExternalId(Option<String>),
    Add(Vec<Uuid>),
    Remove(Vec<Uuid>),
    RemoveAll,
}

pub(in crate::auth) fn blank(tenant: &Tenant, organization_id: Uuid) -> Group {
    Group {
        application_id: tenant.application.id,
        id: tenant.new_id(),
        organization_id,
        name: String::new(),
        name_key: String::new(),
        external_id: None,
        created_at: tenant.now(),
        updated_at: tenant.now(),
    }
}

/// With what `changes` say of it, but for its members.
pub(in crate::auth) fn described(mut group: Group, changes: &[Change]) -> Result<Group> {
    for change in changes {
        match change {
            Change::Name(typed) => group.name.clone_from(typed),
            Change::ExternalId(typed) => {
                group.external_id =
                    text::optional_text("externalId", typed.as_deref(), MAX_NAME_LENGTH)?;
            }
            Change::Add(_) | Change::Remove(_) | Change::RemoveAll => {}
        }
    }
    group.name = text::required_text("displayName", &group.name, MAX_NAME_LENGTH)?;
    group.name_key = super::key_of("displayName", &text::one_line(&group.name))?;
    Ok(group)
}

async fn finish(
    tx: Tx<'_>,
    event: Event,
    organization: &Organization,
    group: &Group,
) -> Result<()> {
    let details = json!({ "scim_id": group.id, "name": group.name });
    memberships::record(&tx, event, organization, None, details).await?;
    tx.commit().await
}

impl Provisioner {
    fn groups(&self) -> Select<Entity> {
        self.own(Column::OrganizationId)
    }

    async fn find_group(&self, rows: &Reader<'_>, id: Uuid) -> Result<Group> {
        rows.one(self.groups().filter(Column::Id.eq(id))).await?.ok_or(Error::NotFound("group"))
    }

    pub async fn group(&self, id: Uuid) -> Result<Group> {
        self.find_group(&self.tenant.read(), id).await
    }

    pub async fn count_groups(&self) -> Result<u64> {
        Ok(self.tenant.read().count(self.groups()).await?)
    }

    pub async fn list_groups(&self, narrowing: &Narrowing, part: Stretch) -> Result<Vec<Group>> {
        let query = match narrowing {
            Narrowing::All | Narrowing::Email(_) => self.groups(),
            Narrowing::Id(id) => self.groups().filter(Column::Id.eq(*id)),
            Narrowing::Name(name) => {
                self.groups().filter(Column::NameKey.eq(fold(&text::one_line(name))))
            }
            Narrowing::ExternalId(id) => self.groups().filter(Column::ExternalId.eq(id.trim())),
        };
        Ok(self.tenant.read().all(part.of(query, Column::Id)).await?)
    }

    /// The ids of a group's SCIM users.
    pub async fn members_of(&self, group: &Group) -> Result<Vec<Uuid>> {
        let own = Places::find().filter(place::Column::GroupId.eq(group.id));
        let mut ids: Vec<Uuid> =
            self.tenant.read().values(own.select_only().column(place::Column::ScimUserId)).await?;
        ids.sort();
        Ok(ids)
    }

    /// By SCIM user, for a page of them.
    pub async fn groups_of(&self, people: &[Uuid]) -> Result<HashMap<Uuid, Vec<Group>>> {
        let rows = self.tenant.read();
        let theirs = place::Column::ScimUserId.is_in(people.iter().copied());
        let mut places = rows.all(Places::find().filter(theirs)).await?;
        places.sort_by_key(|one| one.group_id);
        let named: BTreeSet<_> = places.iter().map(|one| one.group_id).collect();
        let groups = rows.all(self.groups().filter(Column::Id.is_in(named))).await?;
        let groups: HashMap<_, _> = groups.into_iter().map(|group| (group.id, group)).collect();
        let mut by_person = HashMap::<_, Vec<_>>::new();
        for one in places {
            by_person
                .entry(one.scim_user_id)
                .or_default()
                .extend(groups.get(&one.group_id).cloned());
        }
        Ok(by_person)
    }

    pub async fn create_group(&self, changes: Vec<Change>) -> Result<Group> {
        let (tx, organization) = self.hold(self.tenant.begin_bulk().await?).await?;
        if tx.count(self.groups()).await? >= MAX_PER_ORGANIZATION {
            return Err(Refusal::TooManyGroups.into());
        }
        let group = self.store_group(&tx, blank(&self.tenant, organization.id), changes).await?;
        finish(tx, Event::ScimGroupCreated, &organization, &group).await?;
        Ok(group)
    }

    /// All of `changes` in their order, or none.
    pub async fn update_group(&self, id: Uuid, changes: Vec<Change>) -> Result<Group> {
        let (tx, organization) = self.hold(self.tenant.begin_bulk().await?).await?;
        let group = self.store_group(&tx, self.find_group(&tx, id).await?, changes).await?;
        finish(tx, Event::ScimGroupUpdated, &organization, &group).await?;
        Ok(group)
    }

    async fn store_group(&self, tx: &Tx<'_>, before: Group, changes: Vec<Change>) -> Result<Group> {
        let group = Group { updated_at: tx.now, ..described(before, &changes)? };
        let others = self.groups().filter(Column::Id.ne(group.id));
        if tx.one(others.filter(Column::NameKey.eq(&group.name_key))).await?.is_some() {
            return Err(Error::TakenInOrganization("displayName"));
        }
        tx.put(group.clone()).await?;
        for change in changes {
            match change {
                Change::Add(ids) => self.add_to(tx, &group, ids).await?,
                Change::Remove(ids) => take_out(tx, &group, &ids).await?,
                Change::RemoveAll => {
                    tx.delete(Places::delete_many().filter(place::Column::GroupId.eq(group.id)))
                        .await?;
                }
                Change::Name(_) | Change::ExternalId(_) => {}
            }
        }
        Ok(group)
    }

    async fn add_to(&self, tx: &Tx<'_>, group: &Group, mut ids: Vec<Uuid>) -> Result<()> {
        ids.sort();
        ids.dedup();
        for some in ids.chunks(BATCH) {
            let own = self.own::<scim_user::Entity>(scim_user::Column::OrganizationId);
            let known = tx.count(own.filter(scim_user::Column::Id.is_in(some.iter().copied())));
            if usize::try_from(known.await?) != Ok(some.len()) {
                return Err(Error::invalid(
                    "members",
                    "must hold only ids of this organization's users",
                ));
            }
            take_out(tx, group, some).await?;
            let (application_id, group_id) = (group.application_id, group.id);
            let row = |&scim_user_id| place::Model { application_id, group_id, scim_user_id };
            tx.insert_all(some.iter().map(row).collect()).await?;
        }
        Ok(())
    }

    pub async fn delete_group(&self, id: Uuid) -> Result<()> {
        let (tx, organization) = self.hold(self.tenant.begin_bulk().await?).await?;
        let group = self.find_group(&tx, id).await?;
        tx.delete(Entity::delete_many().filter(Column::Id.eq(id))).await?;
        finish(tx, Event::ScimGroupDeleted, &organization, &group).await
    }
}

async fn take_out(tx: &Tx<'_>, group: &Group, ids: &[Uuid]) -> Result<()> {
    for some in ids.chunks(BATCH) {
        let own = Places::delete_many().filter(place::Column::GroupId.eq(group.id));
        tx.delete(own.filter(place::Column::ScimUserId.is_in(some.iter().copied()))).await?;
    }
    Ok(())
}
