//! Making, finding, changing and deleting organizations.

use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter};
use serde_json::{Map, Value, json};
use uuid::Uuid;

use super::{Level, Manager};
use crate::{
    auth::{
        Error, Organization, Refusal, Result, Tenant, User,
        assurance::may,
        events::audit::Event,
        instance::{
            identity::{self, fold},
            roles::OWNER,
            settings::{MfaPolicy, OrganizationCreation},
            tenant::Tx,
            text,
        },
        memberships::{
            self,
            groups::GroupRoles,
            joining::{self, Way},
        },
        oauth::grants,
        sessions::Permit,
        users::{self, fields},
    },
    crypto::random,
    store::{
        self, Names, Page, PageRequest,
        entities::{
            connection,
            organization::{Column, Entity},
        },
    },
};

const MAX_NAME_LENGTH: usize = 100;
const MAX_SLUG_LENGTH: usize = 48;
const MAX_MAPPED_GROUPS: usize = 100;
const MAX_GROUP_NAME_LENGTH: usize = 256;
/// For a user who makes one more.
const MAX_OWNED: usize = 10;

/// What is unset stays as it is.
#[derive(Default)]
pub struct Changes {
    pub name: Option<String>,
    pub slug: Option<String>,
    pub metadata: fields::Change<Map<String, Value>>,
    pub mfa_policy: Option<MfaPolicy>,
    pub require_connection: Option<bool>,
    pub always_register: Option<bool>,
    pub group_roles: Option<GroupRoles>,
}

impl Organization {
    pub fn mfa_policy(&self) -> MfaPolicy {
        if self.requires_mfa { MfaPolicy::Required } else { MfaPolicy::Optional }
    }
}

fn checked_slug(typed: &str) -> Result<String> {
    let slug = typed.trim().to_lowercase();
    let is_plain = slug.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    if !is_plain || !(1..=MAX_SLUG_LENGTH).contains(&slug.len()) || slug.parse::<Uuid>().is_ok() {
        return Err(Error::invalid(
            "slug",
            "must be up to 48 letters, digits and hyphens, and no id",
        ));
    }
    Ok(slug)
}

/// `is_role` says whether the application has one.
fn checked_map(typed: GroupRoles, is_role: impl Fn(&str) -> bool) -> Result<String> {
    let refuse = |problem| Err(Error::invalid("group_roles", problem));
    if typed.len() > MAX_MAPPED_GROUPS {
        return refuse("can have at most 100 groups");
    }
    let mut map = GroupRoles::new();
    for (group, roles) in typed {
        let group = text::required_text("group_roles", &group, MAX_GROUP_NAME_LENGTH)?;
        let group = text::one_line(&group);
        let roles: Names = roles.iter().map(|name| name.trim()).collect();
        if roles.is_empty() || !roles.iter().all(|name| is_role(name)) {
            return refuse("must give each group at least one role, and only roles that exist");
        }
        // A change at the provider could otherwise leave the organization without one.
        if roles.contains(OWNER) {
            return refuse("cannot make owners");
        }
        if map.keys().any(|known| fold(known) == fold(&group)) {
            return refuse("names a group twice");
        }
        map.insert(group, roles.to_vec());
    }
    crate::auth::instance::roles::ensure_few("group_roles", &map.values().flatten().collect())?;
    Ok(json!(map).to_string())
}

impl Changes {
    pub(in crate::auth) fn apply(
        self,
        mut organization: Organization,
        is_role: impl Fn(&str) -> bool,
    ) -> Result<Organization> {
        if let Some(typed) = self.name {
            let name = text::required_text("name", &typed, MAX_NAME_LENGTH)?;
            organization.name =
                text::required_text("name", &text::one_line(&name), MAX_NAME_LENGTH)?;
        }
        if let Some(typed) = self.slug {
            organization.slug = checked_slug(&typed)?;
        }
        if let Some(members) = self.metadata {
            organization.metadata = fields::metadata_text("metadata", members.unwrap_or_default())?;
        }
        if let Some(policy) = self.mfa_policy {
            organization.requires_mfa = policy == MfaPolicy::Required;
        }
        if let Some(map) = self.group_roles {
            organization.group_roles = checked_map(map, is_role)?;
        }
        Ok(Organization {
            requires_connection: self
                .require_connection
                .unwrap_or(organization.requires_connection),
            always_register: self.always_register.unwrap_or(organization.always_register),
            ..organization
        })
    }

    fn apply_in(self, tenant: &Tenant, organization: Organization) -> Result<Organization> {
        if self.mfa_policy == Some(MfaPolicy::Required) && tenant.settings().mfa_methods.is_empty()
        {
            let problem = "cannot be required while the application offers no second factor";
            return Err(Error::invalid("mfa_policy", problem));
        }
        self.apply(organization, |name| tenant.application.role(name).is_some())
    }
}

pub(in crate::auth) fn blank(tenant: &Tenant) -> Organization {
    Organization {
        application_id: tenant.application.id,
        id: tenant.new_id(),
        name: String::new(),
        slug: String::new(),
        metadata: "{}".to_owned(),
        requires_mfa: false,
        requires_connection: false,
        always_register: true,
        group_roles: "{}".to_owned(),
        scim_user_count: 0,
        created_at: tenant.now(),
        updated_at: tenant.now(),
    }
}

pub(in crate::auth) fn slug_conflict(error: store::Error) -> Error {
    match error.is_duplicate_in(Column::Slug) {
        true => Error::invalid("slug", "belongs to another organization"),
        false => error.into(),
    }
}

async fn insert(
    tx: &Tx<'_>,
    mut new: Organization,
    owner: Option<&User>,
    way: Way,
) -> Result<Organization> {
    if new.name.is_empty() {
        return Err(Error::invalid("name", crate::json::MISSING));
    }
    if new.slug.is_empty() {
        new.slug = text::slug_for(&new.name, "org");
        let is_taken = tx.get::<Entity>(Column::Slug, new.slug.as_str()).await?.is_some();
        if is_taken || checked_slug(&new.slug).is_err() {
            new.slug = format!("{}-{}", new.slug, random::alphanumeric(6).to_lowercase());
        }
    }
    tx.insert(new.clone()).await.map_err(slug_conflict)?;
    let details = json!({ "name": new.name });
    memberships::record(tx, Event::OrganizationCreated, &new, None, details).await?;
    if let Some(owner) = owner {
        joining::add(tx, &new, owner, Names::from_iter([OWNER]), way).await?;
    }
    Ok(new)
}

pub async fn create(
    tenant: &Tenant,
    changes: Changes,
    owner_id: Option<Uuid>,
) -> Result<Organization> {
    let new = changes.apply_in(tenant, blank(tenant))?;
    let tx = tenant.begin().await?;
    let owner = match owner_id {
        Some(id) => Some(users::lock(&tx, id).await?),
        None => None,
    };
    let made = insert(&tx, new, owner.as_ref(), Way::Application).await?;
    tx.commit().await?;
    Ok(made)
}

pub fn may_users_create(tenant: &Tenant) -> bool {
    match tenant.settings().organization_creation {
        OrganizationCreation::Backend => false,
        OrganizationCreation::Api => !tenant.client.is_on_pages,
        OrganizationCreation::Pages => true,
    }
}

/// Its maker is its owner. It must not be a way round a registration that is closed.
pub async fn create_own(
    tenant: &Tenant,
    permit: &Permit<may::UseOrganizations>,
    name: String,
    slug: Option<String>,
) -> Result<Organization> {
    if !may_users_create(tenant) {
        return Err(Refusal::OrganizationCreationOff.into());
    }
    let changes =
        Changes { name: Some(name), slug, always_register: Some(false), ..Changes::default() };
    let new = changes.apply_in(tenant, blank(tenant))?;
    let tx = tenant.begin().await?;
    let user = permit.lock(&tx).await?.user;
    let held = memberships::held_by(&tx, user.id).await?;
    if held.iter().filter(|one| one.is_owner()).count() >= MAX_OWNED {
        return Err(Refusal::TooManyMemberships.into());
    }
    let made = insert(&tx, new, Some(&user), Way::Creation).await?;
    tx.commit().await?;
    Ok(made)
}

/// Newest first. `typed` finds an id, or the start of a slug, which a name is turned into.
pub async fn search(tenant: &Tenant, typed: &str, page: PageRequest) -> Result<Page<Organization>> {
    let mut wanted = Condition::all();
    if let Some(key) = identity::search_key(typed)? {
        wanted = match key.parse::<Uuid>() {
            Ok(id) => wanted.add(Column::Id.eq(id)),
            Err(_) => wanted.add(Column::Slug.starts_with(text::slug_for(&key, "org"))),
        };
    }
    Ok(tenant.read().page(Entity::find().filter(wanted), Column::Id, page).await?)
}

pub async fn update(manager: &Manager, changes: Changes) -> Result<Organization> {
    let mut held = manager.hold(Level::Admin).await?;
    let before = held.organization.clone();
    let after = changes.apply_in(&manager.tenant, before.clone())?;
    // Clients' limits go by the slug, and the application trusts the other two.
    let differences = [
        ("name", Level::Admin, before.name != after.name),
        ("slug", Level::Application, before.slug != after.slug),
        ("metadata", Level::Application, before.metadata != after.metadata),
        ("always_register", Level::Application, before.always_register != after.always_register),
        ("mfa_policy", Level::Admin, before.requires_mfa != after.requires_mfa),
        (
            "require_connection",
            Level::Admin,
            before.requires_connection != after.requires_connection,
        ),
        ("group_roles", Level::Admin, before.group_roles != after.group_roles),
    ];
    let mut fields = Vec::new();
    for (name, needed, _) in differences.into_iter().filter(|(.., differs)| *differs) {
        held.ensure(needed)?;
        fields.push(name);
    }
    if fields.is_empty() {
        return Ok(before);
    }
    if fields != ["name"] {
        manager.ensure_present()?;
    }
    if fields.contains(&"group_roles") {
        held.ensure_may_name_groups()?;
        held.ensure_may_give(after.group_roles().values().flatten())?;
    }
    let after = Organization { updated_at: held.tx.now, ..after };
    held.tx.replace(after.clone()).await.map_err(slug_conflict)?;
    held.organization = after.clone();
    held.finish(Event::OrganizationUpdated, json!({ "fields": fields })).await?;
    Ok(after)
}

/// All that it has goes with it. Its members keep their accounts.
pub async fn delete(manager: &Manager) -> Result<()> {
    manager.ensure(Level::Owner)?;
    manager.ensure_present()?;
    manager.tenant.admit()?;
    let held = manager.hold_in(manager.tenant.begin_bulk().await?, Level::Owner).await?;
    let (tx, id) = (&held.tx, held.organization.id);
    grants::end_within(tx, id, None).await?;
    let its_own = connection::Column::OrganizationId.eq(id);
    tx.delete(connection::Entity::delete_many().filter(its_own)).await?;
    tx.delete(Entity::delete_many().filter(Column::Id.eq(id))).await?;
    let details = json!({ "name": held.organization.name });
    held.finish(Event::OrganizationDeleted, details).await
}
