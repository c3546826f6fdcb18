//! Stores the organizations of our own export. They keep their ids, which tokens and identity
//! providers know them by. What exists stays as it is, so a run can be repeated.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use serde_json::{Map, Value};
use uuid::Uuid;

use super::roles::KnownRoles;
use crate::{
    auth::{
        Error, Organization, Result, Tenant,
        connections::Connection,
        instance::{identity::Email, roles, settings::MfaPolicy, tenant::Tx, text},
        memberships::{self, Domain, Membership, joining},
        moving::connections::Targets,
        organizations::{
            connection, domains,
            invitations::Invitation,
            records::{self, Changes},
            scim::{
                groups::{self, Change, Group},
                people::{self, Description, Person},
            },
        },
        users,
    },
    clock::Timestamp,
    crypto::random,
    store::{
        Names,
        entities::{domain, invitation, removal, scim_group, scim_group_member, scim_user},
    },
    transfer::organization_records::{
        DomainRecord, GroupRecord, InvitationRecord, MemberRecord, OrganizationRecord, PartRecord,
        Rows, ScimUserRecord,
    },
};

const MAX_TOKEN_LENGTH: usize = 64;

/// False if the application has it already.
pub(in crate::auth::moving) async fn adopt(
    tenant: &Tenant,
    record: OrganizationRecord,
    targets: &mut Targets,
    roles: &KnownRoles,
    is_dry_run: bool,
) -> Result<bool> {
    let changes = Changes {
        name: Some(record.name),
        slug: Some(record.slug),
        metadata: Some(Some(record.metadata)),
        mfa_policy: record.require_mfa.then_some(MfaPolicy::Required),
        require_connection: Some(record.require_connection),
        always_register: Some(record.always_register),
        group_roles: Some(record.group_roles),
    };
    let (created_at, updated_at) = (record.created_at.into(), record.updated_at.into());
    let blank = Organization { id: record.id, created_at, updated_at, ..records::blank(tenant) };
    let organization = changes.apply(blank, |name| roles.has(name))?;
    // It is off, as the application's own are: a file must not be able to let anyone in.
    let own = record.connection.map(|own| connection::Changes {
        display_name: Some(own.display_name),
        enabled: Some(false),
        issuer: own.issuer,
        client_id: own.client_id,
        scopes: Some(own.scopes),
        client_secret: None,
    });
    let own =
        own.map(|own| connection::blank(tenant, &organization).changed(own.into())).transpose()?;

    let tx = tenant.begin().await?;
    if memberships::organization(&tx, organization.id).await?.is_some() {
        let stored = Connection::of_organization(tenant, &tx, organization.id).await?;
        if let Some((stored, _)) =
            stored.zip(own).filter(|(stored, own)| stored.has_subjects_of(own))
        {
            targets.add(stored);
        }
        return Ok(false);
    }
    tx.insert(organization.clone()).await.map_err(records::slug_conflict)?;
    for one in record.domains {
        tx.insert(domain_of(&tx, organization.id, one).await?).await?;
    }
    if let Some(own) = &own {
        tx.insert(own.to_row(tenant)?).await?;
    }
    if !is_dry_run {
        tx.commit().await?;
    }
    own.into_iter().for_each(|own| targets.add(own));
    Ok(true)
}

/// One that another organization has proven here arrives unproven.
async fn domain_of(tx: &Tx<'_>, organization_id: Uuid, record: DomainRecord) -> Result<Domain> {
    let bare = domains::prepare(tx.tenant, organization_id, &record.domain)?;
    let rival = tx.get::<domain::Entity>(domain::Column::ProvenName, bare.name.as_str()).await?;
    let verified_at = record.verified_at.filter(|_| rival.is_none()).map(Timestamp::from);
    Ok(Domain {
        proven_name: verified_at.map(|_| bare.name.clone()),
        challenge: text::required_text("challenge", &record.challenge, MAX_TOKEN_LENGTH)?,
        auto_join: record.auto_join,
        verified_at,
        ..bare
    })
}

/// The rows that can be stored are. The error then says how many could not.
pub(in crate::auth::moving) async fn adopt_part(
    tenant: &Tenant,
    record: PartRecord,
    roles: &KnownRoles,
) -> Result<bool> {
    let tx = tenant.begin_bulk().await?;
    let organization = memberships::lock_organization(&tx, record.organization_id).await?;
    let organization = organization.ok_or(Error::NotFound("organization"))?;
    let mut part = Part { tx: &tx, organization, roles, orphans: 0 };
    part.store(record.rows).await?;
    let orphans = part.orphans;
    tx.commit().await?;
    if orphans > 0 {
        return Err(Error::invalid(
            format!("{orphans} of its rows"),
            "name a user or group that is not here",
        ));
    }
    Ok(true)
}

struct Part<'a> {
    tx: &'a Tx<'a>,
    organization: Organization,
    roles: &'a KnownRoles,
    orphans: u64,
}

impl Part<'_> {
    async fn store(&mut self, rows: Rows) -> Result<()> {
        match rows {
            Rows::Members(all) => {
                for one in all {
                    self.member(one).await?;
                }
            }
            Rows::Removals(all) => {
                let Organization { application_id, id: organization_id, .. } = self.organization;
                for mark in all {
                    let mark = text::required_text("removals", &mark, MAX_TOKEN_LENGTH)?;
                    self.tx
                        .lock_or_insert(removal::Model { application_id, organization_id, mark })
                        .await?;
                }
            }
            Rows::Invitations(all) => {
                for one in all {
                    self.invitation(one).await?;
                }
            }
            Rows::ScimGroups(all) => {
                for one in all {
                    self.group(one).await?;
                }
            }
            Rows::ScimUsers(all) => {
                for one in all {
                    self.person(one).await?;
                }
                self.tx.replace(self.organization.clone()).await?;
            }
            Rows::ScimGroupMembers(all) => {
                for (group_id, scim_user_id) in all {
                    self.place(group_id, scim_user_id).await?;
                }
            }
        }
        Ok(())
    }

    fn known(&self, named: Vec<String>) -> Result<Names> {
        let known = named.into_iter().filter(|name| self.roles.has(name)).collect();
        roles::ensure_few("roles", &known)?;
        Ok(known)
    }

    /// An old file does not bring back someone who was removed since.
    async fn member(&mut self, record: MemberRecord) -> Result<()> {
        let (tx, id) = (self.tx, self.organization.id);
        let Some(user) = users::try_lock(tx, record.user_id).await? else {
            self.orphans += 1;
            return Ok(());
        };
        if memberships::find(tx, id, user.id).await?.is_some()
            || joining::was_removed(tx, id, &user).await?
        {
            return Ok(());
        }
        let membership = Membership {
            groups: self.organization.mapped_among(&record.groups),
            shown_in: record.shown.then_some(id),
            created_at: record.created_at.into(),
            ..joining::blank(tx, id, user.id)
        };
        Ok(tx.insert(membership.with_roles(self.known(record.roles)?)).await?)
    }

    /// No token opens it. Whoever has verified the address finds it among their invitations.
    async fn invitation(&self, record: InvitationRecord) -> Result<()> {
        use invitation::{Column, Entity};
        let email = String::from(Email::parse("email", &record.email)?);
        let same = Entity::find().filter(Column::Email.eq(&email));
        if self
            .tx
            .one(same.filter(Column::OrganizationId.eq(self.organization.id)))
            .await?
            .is_some()
        {
            return Ok(());
        }
        let invitation = Invitation {
            application_id: self.organization.application_id,
            id: self.tx.tenant.new_id(),
            organization_id: self.organization.id,
            email,
            roles: self.known(record.roles)?,
            digest: random::bytes::<32>().to_vec(),
            invited_by: record.invited_by,
            expires_at: record.expires_at.into(),
            created_at: record.created_at.into(),
        };
        Ok(self.tx.insert(invitation).await?)
    }

    async fn group(&self, record: GroupRecord) -> Result<()> {
        let blank = Group {
            id: record.id,
            created_at: record.created_at.into(),
            updated_at: record.updated_at.into(),
            ..groups::blank(self.tx.tenant, self.organization.id)
        };
        let group = groups::described(
            blank,
            &[Change::Name(record.name), Change::ExternalId(record.external_id)],
        )?;
        let same = scim_group::Entity::find()
            .filter(scim_group::Column::NameKey.eq(&group.name_key))
            .filter(scim_group::Column::OrganizationId.eq(self.organization.id));
        if self.tx.get::<scim_group::Entity>(scim_group::Column::Id, group.id).await?.is_none()
            && self.tx.one(same).await?.is_none()
        {
            self.tx.insert(group).await?;
        }
        Ok(())
    }

    async fn person(&mut self, record: ScimUserRecord) -> Result<()> {
        use scim_user::{Column, Entity};
        let text = |attributes: &Map<String, Value>, name: &str| {
            Some(attributes.get(name)?.as_str()?.to_owned())
        };
        let description = Description {
            user_name: text(&record.attributes, "userName").unwrap_or_default(),
            external_id: text(&record.attributes, "externalId"),
            email: record.email.map(|email| Email::parse("email", &email)).transpose()?,
            active: Some(record.active),
            attributes: record.attributes,
            ..Description::default()
        };
        let blank = Person {
            id: record.id,
            user_id: users::try_lock(self.tx, record.user_id.unwrap_or_default())
                .await?
                .map(|user| user.id),
            created_at: record.created_at.into(),
            updated_at: record.updated_at.into(),
            ..people::blank(self.tx.tenant, self.organization.id)
        };
        let (person, _) = description.apply(blank)?;
        let own = Column::OrganizationId.eq(self.organization.id);
        let rivals = [
            Some(Entity::find().filter(Column::Id.eq(person.id))),
            Some(Entity::find().filter(Column::NameKey.eq(&person.name_key)).filter(own.clone())),
            person
                .email
                .as_ref()
                .map(|email| Entity::find().filter(Column::Email.eq(email)).filter(own.clone())),
            person.user_id.map(|id| Entity::find().filter(Column::UserId.eq(id)).filter(own)),
        ];
        for rival in rivals.into_iter().flatten() {
            if self.tx.one(rival).await?.is_some() {
                return Ok(());
            }
        }
        self.organization.scim_user_count += 1;
        Ok(self.tx.insert(person).await?)
    }

    async fn place(&mut self, group_id: Uuid, scim_user_id: Uuid) -> Result<()> {
        let Organization { application_id, id, .. } = self.organization;
        let group = self.tx.get::<scim_group::Entity>(scim_group::Column::Id, group_id).await?;
        let person = self.tx.get::<scim_user::Entity>(scim_user::Column::Id, scim_user_id).await?;
        if group.zip(person).is_some_and(|(group, person)| {
            [group.organization_id, person.organization_id] == [id; 2]
        }) {
            self.tx
                .lock_or_insert(scim_group_member::Model { application_id, group_id, scim_user_id })
                .await?;
        } else {
            self.orphans += 1;
        }
        Ok(())
    }
}
