use poem_openapi::{
    Object, OpenApi,
    param::{Path, Query},
};
use serde::Deserialize;
use uuid::Uuid;

use super::Tag;
use crate::{
    api::{
        body::Body,
        credentials::{Admin, Viewer},
        reply::{self, Answer, Created, List, Listing, Reply, Success},
    },
    auth::organizations::roles::{self, Changes},
    clock::Timestamp,
};

/// A named set of permissions, which a user holds directly or in an organization.
#[derive(Object)]
struct UserRole {
    /// The role's id.
    id: Uuid,
    /// What tokens, users and members call it.
    name: String,
    /// What it allows, in the application's own words.
    permissions: Vec<String>,
    /// Whether organizations may give it to their members.
    delegated: bool,
    /// True for `owner`, `admin` and `member`, which cannot be deleted.
    built_in: bool,
    /// When it was created.
    created_at: Timestamp,
}

impl From<roles::Role> for UserRole {
    fn from(role: roles::Role) -> Self {
        Self {
            id: role.id,
            built_in: role.is_built_in(),
            permissions: role.permissions.to_vec(),
            name: role.name,
            delegated: role.delegated,
            created_at: role.created_at,
        }
    }
}

/// A role to create.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct CreateRoleRequest {
    /// Up to 64 letters, digits and any of `-_./`. It cannot be changed.
    name: String,
    /// Up to 200 names such as `invoices:read`.
    permissions: Option<Vec<String>>,
    /// Whether organizations may give it to their members; false if left out.
    delegated: Option<bool>,
}

/// What is left out stays as it is.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct UpdateRoleRequest {
    /// Up to 200 names such as `invoices:read`.
    permissions: Option<Vec<String>>,
    /// Whether organizations may give it to their members.
    delegated: Option<bool>,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::Roles")]
impl Routes {
    /// Create a role
    ///
    /// An application can have 200, beside the built-in ones.
    ///
    /// Errors: forbidden
    #[oai(path = "/roles", method = "post", operation_id = "createRole")]
    async fn create(&self, auth: Admin, body: Body<CreateRoleRequest>) -> Created<UserRole> {
        let CreateRoleRequest { name, permissions, delegated } = body.0;
        Ok(Reply::new(roles::create(&auth.0, &name, Changes { permissions, delegated }).await?))
    }

    /// List the roles
    #[oai(path = "/roles", method = "get", operation_id = "listRoles")]
    async fn list(
        &self,
        auth: Viewer,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<UserRole> {
        Ok(List(roles::list(&auth.0, reply::page(limit, cursor)?).map(Into::into)))
    }

    /// Read a role
    ///
    /// The path takes its id or its name.
    #[oai(path = "/roles/:id", method = "get", operation_id = "getRole")]
    async fn read(&self, auth: Viewer, id: Path<String>) -> Answer<UserRole> {
        Ok(Reply::new(roles::get(&auth.0, &id)?.clone()))
    }

    /// Change a role
    ///
    /// Tokens show it from their next refresh, and introspection at once.
    ///
    /// Errors: forbidden
    #[oai(path = "/roles/:id", method = "patch", operation_id = "updateRole")]
    async fn update(
        &self,
        auth: Admin,
        id: Path<String>,
        body: Body<UpdateRoleRequest>,
    ) -> Answer<UserRole> {
        let UpdateRoleRequest { permissions, delegated } = body.0;
        Ok(Reply::new(roles::update(&auth.0, &id, Changes { permissions, delegated }).await?))
    }

    /// Delete a role
    ///
    /// It is taken from all who hold it. A client or site that is limited to it stays so.
    ///
    /// Errors: forbidden
    #[oai(path = "/roles/:id", method = "delete", operation_id = "deleteRole")]
    async fn delete(&self, auth: Admin, id: Path<String>) -> Answer<Success> {
        roles::delete(&auth.0, &id).await?;
        reply::success()
    }
}
