//! Roles and organizations, as lines of an export.

use std::io::Write;

use sea_orm::{
    ColumnTrait, Condition, EntityTrait, ModelTrait, QueryFilter, QueryOrder, QuerySelect, Select,
};
use uuid::Uuid;

use super::export::write_line;
use crate::{
    auth::{Error, Organization, Result, Tenant, connections::Connection},
    clock::Timestamp,
    store::{
        Reader, TenantRow,
        entities::{
            domain, invitation, membership, organization, removal, role, scim_group,
            scim_group_member, scim_user,
        },
    },
    transfer::{
        OtherLine,
        organization_records::{
            DomainRecord, GroupRecord, InvitationRecord, MemberRecord, OrganizationRecord,
            OwnConnectionRecord, PartRecord, RoleRecord, Rows, ScimUserRecord,
        },
    },
};

type Output<'a> = &'a mut (dyn Write + Send);

/// A line can have 1 MiB, and a SCIM user 16 KiB.
const LARGE_ROWS: u64 = 50;
const SMALL_ROWS: u64 = 500;

/// Reads a table in the order of `key`, some rows at a time.
struct Walk<E: TenantRow> {
    query: Select<E>,
    key: E::Column,
    size: u64,
    after: Option<sea_orm::Value>,
    is_done: bool,
}

impl<E: TenantRow> Walk<E> {
    fn new(query: Select<E>, key: E::Column, size: u64) -> Self {
        Self { query, key, size, after: None, is_done: false }
    }

    fn within(id: Uuid, [owner, key]: [E::Column; 2], size: u64) -> Self {
        Self::new(E::find().filter(owner.eq(id)), key, size)
    }

    async fn next(&mut self, rows: &Reader<'_>) -> Result<Option<Vec<E::Model>>> {
        if self.is_done {
            return Ok(None);
        }
        let further = Condition::all().add_option(self.after.take().map(|last| self.key.gt(last)));
        let query = self.query.clone().filter(further).order_by_asc(self.key).limit(self.size);
        let found = rows.all(query).await?;
        self.after = found.last().map(|last| last.get(self.key));
        self.is_done = (found.len() as u64) < self.size;
        Ok(Some(found).filter(|found| !found.is_empty()))
    }
}

fn every_organization() -> Walk<organization::Entity> {
    Walk::new(organization::Entity::find(), organization::Column::Id, SMALL_ROWS)
}

/// The lines that come before the users.
pub(super) async fn write_heads(
    tenant: &Tenant,
    rows: &Reader<'_>,
    output: Output<'_>,
) -> Result<()> {
    for role in rows.all(role::Entity::find().order_by_asc(role::Column::Id)).await? {
        let role::Model { name, permissions, delegated, .. } = role;
        let record = RoleRecord { name, permissions: permissions.to_vec(), delegated };
        write_line(output, &OtherLine::Role(record))?;
    }
    let mut walk = every_organization();
    while let Some(some) = walk.next(rows).await? {
        for one in some {
            write_line(output, &OtherLine::Organization(head(tenant, rows, one).await?.into()))?;
        }
    }
    Ok(())
}

async fn head(tenant: &Tenant, rows: &Reader<'_>, own: Organization) -> Result<OrganizationRecord> {
    let domains = domain::Entity::find().filter(domain::Column::OrganizationId.eq(own.id));
    let domains = rows.all(domains.order_by_asc(domain::Column::Id)).await?.into_iter();
    let domains = domains.map(|one| DomainRecord {
        domain: one.name,
        challenge: one.challenge,
        auto_join: one.auto_join,
        verified_at: one.verified_at.map(Timestamp::to_datetime),
    });
    let connection = Connection::of_organization(tenant, rows, own.id).await?;
    let connection = connection.map(|Connection { settings, .. }| OwnConnectionRecord {
        display_name: settings.display_name,
        issuer: settings.issuer,
        client_id: settings.client_id,
        scopes: settings.scopes,
    });
    Ok(OrganizationRecord {
        id: own.id,
        metadata: serde_json::from_str(&own.metadata).map_err(Error::internal)?,
        group_roles: own.group_roles(),
        name: own.name,
        slug: own.slug,
        require_mfa: own.requires_mfa,
        require_connection: own.requires_connection,
        always_register: own.always_register,
        domains: domains.collect(),
        connection,
        created_at: own.created_at.to_datetime(),
        updated_at: own.updated_at.to_datetime(),
    })
}

/// The lines that come after the users.
pub(super) async fn write_parts(
    tenant: &Tenant,
    rows: &Reader<'_>,
    output: Output<'_>,
) -> Result<()> {
    let mut walk = every_organization();
    while let Some(some) = walk.next(rows).await? {
        for one in some {
            let mut parts = Parts { organization_id: one.id, rows, output };
            parts.of_members(tenant.now()).await?;
            parts.of_scim().await?;
        }
    }
    Ok(())
}

struct Parts<'a> {
    organization_id: Uuid,
    rows: &'a Reader<'a>,
    output: Output<'a>,
}

impl Parts<'_> {
    async fn write<E: TenantRow, T>(
        &mut self,
        mut walk: Walk<E>,
        kind: fn(Vec<T>) -> Rows,
        mut record: impl FnMut(E::Model) -> T,
    ) -> Result<()> {
        while let Some(some) = walk.next(self.rows).await? {
            let rows = kind(some.into_iter().map(&mut record).collect());
            let part = PartRecord { organization_id: self.organization_id, rows };
            write_line(self.output, &OtherLine::Part(part))?;
        }
        Ok(())
    }

    async fn of_members(&mut self, now: Timestamp) -> Result<()> {
        let id = self.organization_id;
        let columns = [membership::Column::OrganizationId, membership::Column::Id];
        // Each may name 100 groups.
        let members = Walk::<membership::Entity>::within(id, columns, LARGE_ROWS / 2);
        let member = |one: membership::Model| MemberRecord {
            user_id: one.user_id,
            roles: one.roles.to_vec(),
            groups: one.groups(),
            shown: one.shown_in.is_some(),
            created_at: one.created_at.to_datetime(),
        };
        self.write(members, Rows::Members, member).await?;

        let columns = [removal::Column::OrganizationId, removal::Column::Mark];
        let removals = Walk::<removal::Entity>::within(id, columns, SMALL_ROWS);
        self.write(removals, Rows::Removals, |one| one.mark).await?;

        let open = invitation::Entity::find()
            .filter(invitation::Column::OrganizationId.eq(id))
            .filter(invitation::Column::ExpiresAt.gt(now));
        let invitation = |one: invitation::Model| InvitationRecord {
            email: one.email,
            roles: one.roles.to_vec(),
            invited_by: one.invited_by,
            expires_at: one.expires_at.to_datetime(),
            created_at: one.created_at.to_datetime(),
        };
        self.write(
            Walk::new(open, invitation::Column::Id, SMALL_ROWS),
            Rows::Invitations,
            invitation,
        )
        .await
    }

    async fn of_scim(&mut self) -> Result<()> {
        let id = self.organization_id;
        let mut group_ids = Vec::new();
        let columns = [scim_group::Column::OrganizationId, scim_group::Column::Id];
        let group = |one: scim_group::Model| {
            group_ids.push(one.id);
            GroupRecord {
                id: one.id,
                name: one.name,
                external_id: one.external_id,
                created_at: one.created_at.to_datetime(),
                updated_at: one.updated_at.to_datetime(),
            }
        };
        self.write(
            Walk::<scim_group::Entity>::within(id, columns, LARGE_ROWS),
            Rows::ScimGroups,
            group,
        )
        .await?;

        let columns = [scim_user::Column::OrganizationId, scim_user::Column::Id];
        let person = |one: scim_user::Model| ScimUserRecord {
            id: one.id,
            user_id: one.user_id,
            email: one.email,
            active: one.active,
            attributes: serde_json::from_str(&one.attributes).unwrap_or_default(),
            created_at: one.created_at.to_datetime(),
            updated_at: one.updated_at.to_datetime(),
        };
        self.write(
            Walk::<scim_user::Entity>::within(id, columns, LARGE_ROWS),
            Rows::ScimUsers,
            person,
        )
        .await?;

        let columns = [scim_group_member::Column::GroupId, scim_group_member::Column::ScimUserId];
        for group_id in group_ids {
            let places = Walk::<scim_group_member::Entity>::within(group_id, columns, SMALL_ROWS);
            self.write(places, Rows::ScimGroupMembers, |one| (one.group_id, one.scim_user_id))
                .await?;
        }
        Ok(())
    }
}
