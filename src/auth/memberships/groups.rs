//! The roles that members hold through the groups of their organization's identity provider. They
//! are worked out at each reading, so a change of the map or of a group needs no other write.

use std::collections::{BTreeMap, HashMap};

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect};
use uuid::Uuid;

use super::Membership;
use crate::{
    auth::{Organization, Result, instance::identity::fold},
    store::{
        Names, Reader,
        entities::{scim_group, scim_group_member, scim_user},
    },
};

/// From a group's name, in which letter case does not matter, to the names of roles.
pub type GroupRoles = BTreeMap<String, Vec<String>>;

impl Organization {
    pub fn group_roles(&self) -> GroupRoles {
        serde_json::from_str(&self.group_roles).unwrap_or_default()
    }

    fn roles_by_key(&self) -> HashMap<String, Vec<String>> {
        self.group_roles().into_iter().map(|(name, roles)| (fold(&name), roles)).collect()
    }

    /// Those of `named` that are mapped, as a membership stores them.
    pub(in crate::auth) fn mapped_among(&self, named: &[String]) -> String {
        let map = self.roles_by_key();
        let mut keys: Vec<_> = named.iter().map(|name| fold(name)).collect();
        keys.retain(|key| map.contains_key(key));
        keys.sort();
        keys.dedup();
        serde_json::Value::from(keys).to_string()
    }
}

impl Membership {
    pub fn groups(&self) -> Vec<String> {
        serde_json::from_str(&self.groups).unwrap_or_default()
    }
}

/// For each of `members`, in their order.
pub(in crate::auth) async fn roles_of(
    rows: &Reader<'_>,
    organization: &Organization,
    members: &[&Membership],
) -> Result<Vec<Names>> {
    let map = organization.roles_by_key();
    let mut provisioned = Provisioned::default();
    if !map.is_empty() && organization.scim_user_count > 0 {
        provisioned = scim_groups_of(rows, organization, members, &map).await?;
    }
    let roles = |member: &&Membership| {
        let mut keys = member.groups();
        // SCIM hears of a change at once, and a sign-in may be weeks old.
        if let Some(by_scim) = provisioned.by_user.remove(&member.user_id) {
            keys.retain(|key| !provisioned.keys.contains(key));
            keys.extend(by_scim);
        }
        keys.iter().filter_map(|key| map.get(key)).flatten().collect()
    };
    Ok(members.iter().map(roles).collect())
}

/// The keys of the mapped groups that SCIM has: all, and those of each of its users.
#[derive(Default)]
struct Provisioned {
    keys: Vec<String>,
    by_user: HashMap<Uuid, Vec<String>>,
}

async fn scim_groups_of(
    rows: &Reader<'_>,
    organization: &Organization,
    members: &[&Membership],
    map: &HashMap<String, Vec<String>>,
) -> Result<Provisioned> {
    let mapped = scim_group::Entity::find()
        .select_only()
        .columns([scim_group::Column::Id, scim_group::Column::NameKey])
        .filter(scim_group::Column::NameKey.is_in(map.keys()))
        .filter(scim_group::Column::OrganizationId.eq(organization.id));
    let keys: HashMap<Uuid, String> = rows.pairs(mapped).await?.into_iter().collect();
    if keys.is_empty() {
        return Ok(Provisioned::default());
    }
    let linked = scim_user::Entity::find()
        .select_only()
        .columns([scim_user::Column::Id, scim_user::Column::UserId])
        .filter(scim_user::Column::UserId.is_in(members.iter().map(|member| member.user_id)))
        .filter(scim_user::Column::OrganizationId.eq(organization.id))
        .filter(scim_user::Column::Active.eq(true));
    let users: HashMap<Uuid, Uuid> = rows.pairs(linked).await?.into_iter().collect();
    let places = scim_group_member::Entity::find()
        .filter(scim_group_member::Column::GroupId.is_in(keys.keys().copied()))
        .filter(scim_group_member::Column::ScimUserId.is_in(users.keys().copied()));
    let mut by_user: HashMap<_, _> = users.values().map(|id| (*id, Vec::new())).collect();
    for place in rows.all(places).await? {
        if let Some((user_id, key)) = users.get(&place.scim_user_id).zip(keys.get(&place.group_id))
        {
            by_user.entry(*user_id).or_default().push(key.clone());
        }
    }
    Ok(Provisioned { keys: keys.into_values().collect(), by_user })
}
