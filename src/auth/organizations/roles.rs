//! Making, changing and deleting the roles of an application's users.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use serde_json::json;
use uuid::Uuid;

use crate::{
    auth::{
        Error, Organization, Refusal, Result, Tenant,
        events::audit::Event,
        instance::{
            roles::{BUILT_IN, is_name},
            tenant::Tx,
        },
    },
    store::{
        self, Names, Page, PageRequest,
        entities::{
            invitation, membership, organization,
            role::{Column, Entity},
            user,
        },
    },
};

pub use crate::auth::instance::roles::Role;

/// Beside the built-in ones.
const MAX_PER_APPLICATION: usize = 200;
pub(in crate::auth) const MAX_WITH_BUILT_IN: usize = MAX_PER_APPLICATION + BUILT_IN.len();
const MAX_PERMISSIONS: usize = 200;
const MAX_PERMISSION_LENGTH: usize = 100;

/// What is unset stays as it is.
#[derive(Default)]
pub struct Changes {
    pub permissions: Option<Vec<String>>,
    pub delegated: Option<bool>,
}

fn changed(mut role: Role, changes: Changes) -> Result<Role> {
    if let Some(typed) = changes.permissions {
        role.permissions = typed.iter().map(|name| name.trim()).collect();
        let is_permission = |name: &String| {
            (1..=MAX_PERMISSION_LENGTH).contains(&name.len())
                && name.chars().all(|c| c.is_ascii_graphic() && !matches!(c, '"' | '\\' | ','))
        };
        if role.permissions.len() > MAX_PERMISSIONS || !role.permissions.iter().all(is_permission) {
            return Err(Error::invalid(
                "permissions",
                "must hold at most 200 names such as invoices:read, of up to 100 ASCII characters without spaces or commas",
            ));
        }
    }
    role.delegated = changes.delegated.unwrap_or(role.delegated);
    if role.is_built_in() && !role.delegated {
        return Err(Refusal::BuiltInRole.into());
    }
    Ok(role)
}

/// Newest first.
pub fn list(tenant: &Tenant, page: PageRequest) -> Page<Role> {
    let mut roles = tenant.application.roles.clone();
    roles.retain(|role| page.cursor.is_none_or(|cursor| role.id < cursor));
    roles.sort_by_key(|role| std::cmp::Reverse(role.id));
    page.finish(roles, Column::Id)
}

/// By its id or its name.
pub fn get<'t>(tenant: &'t Tenant, named: &str) -> Result<&'t Role> {
    let id = named.parse::<Uuid>().ok();
    let by_id = tenant.application.roles.iter().find(|role| Some(role.id) == id);
    by_id.or(tenant.application.role(named)).ok_or(Error::NotFound("role"))
}

/// Checked, and not stored.
pub(in crate::auth) fn prepare(tenant: &Tenant, name: &str, changes: Changes) -> Result<Role> {
    let name = name.trim();
    if !is_name(name) {
        return Err(Error::invalid("name", "must be up to 64 letters, digits and any of - _ . /"));
    }
    let blank = Role {
        application_id: tenant.application.id,
        id: tenant.new_id(),
        name: name.to_owned(),
        permissions: Names::default(),
        delegated: false,
        created_at: tenant.now(),
    };
    if blank.is_built_in() {
        return Err(name_is_taken());
    }
    changed(blank, changes)
}

fn name_is_taken() -> Error {
    Error::invalid("name", "belongs to another role")
}

pub async fn create(tenant: &Tenant, name: &str, changes: Changes) -> Result<Role> {
    let role = prepare(tenant, name, changes)?;
    let tx = tenant.begin().await?;
    tx.lock_application().await?;
    let stored = tx.all(Entity::find()).await?;
    if stored.iter().any(|other| other.name == role.name) {
        return Err(name_is_taken());
    }
    if stored.iter().filter(|other| !other.is_built_in()).count() >= MAX_PER_APPLICATION {
        return Err(Refusal::TooManyRoles.into());
    }
    tx.insert(role.clone()).await?;
    finish(tx, Event::RoleCreated, role).await
}

/// As it is now.
async fn lock(tx: &Tx<'_>, named: &str) -> Result<Role> {
    let known = get(tx.tenant, named)?;
    tx.lock_application().await?;
    let stored = tx.get::<Entity>(Column::Id, known.id).await?;
    stored.or(known.is_built_in().then(|| known.clone())).ok_or(Error::NotFound("role"))
}

async fn finish(tx: Tx<'_>, event: Event, role: Role) -> Result<Role> {
    let tenant = tx.tenant;
    let permissions = role.permissions.to_vec();
    let details =
        json!({ "role": role.name, "permissions": permissions, "delegated": role.delegated });
    tx.record(event, None, details).await?;
    tx.commit().await?;
    tenant.instance.forget(&tenant.application);
    Ok(role)
}

pub async fn update(tenant: &Tenant, named: &str, changes: Changes) -> Result<Role> {
    let tx = tenant.begin().await?;
    let before = lock(&tx, named).await?;
    let role = changed(before.clone(), changes)?;
    if role == before {
        return Ok(role);
    }
    tx.put(role.clone()).await?;
    finish(tx, Event::RoleUpdated, role).await
}

/// It is taken from all who hold it, so that a later role of the same name starts with nobody.
pub async fn delete(tenant: &Tenant, named: &str) -> Result<()> {
    let tx = tenant.begin_bulk().await?;
    let role = lock(&tx, named).await?;
    if role.is_built_in() {
        return Err(Refusal::BuiltInRole.into());
    }
    let name = &role.name;
    let may_map_it = store::containing(organization::Column::GroupRoles, &json!(name).to_string());
    for one in tx.all(organization::Entity::find().filter(may_map_it)).await? {
        unmap(&tx, one, name).await?;
    }
    tx.update(Names::removal::<user::Entity>(user::Column::Roles, name)).await?;
    tx.update(Names::removal::<membership::Entity>(membership::Column::Roles, name)).await?;
    tx.update(Names::removal::<invitation::Entity>(invitation::Column::Roles, name)).await?;
    tx.delete(Entity::delete_many().filter(Column::Id.eq(role.id))).await?;
    finish(tx, Event::RoleDeleted, role).await?;
    Ok(())
}

async fn unmap(tx: &Tx<'_>, organization: Organization, role: &str) -> Result<()> {
    let locked = crate::auth::memberships::lock_organization(tx, organization.id).await?;
    let Some(organization) = locked else { return Ok(()) };
    let mut map = organization.group_roles();
    for roles in map.values_mut() {
        roles.retain(|name| name != role);
    }
    map.retain(|_, roles| !roles.is_empty());
    Ok(tx.replace(Organization { group_roles: json!(map).to_string(), ..organization }).await?)
}
