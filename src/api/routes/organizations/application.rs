use poem_openapi::{
    Object, OpenApi,
    param::{Path, Query},
};
use serde::Deserialize;

use super::{
    Managing,
    views::{Organization, OwnOrganization, UpdateOrganizationRequest},
};
use crate::{
    api::{
        body::Body,
        credentials::{Admin, Viewer},
        reply::{self, Answer, Created, List, Listing, Reply, Success},
        routes::Tag,
        scalars::{AnyObject, Id},
    },
    auth::{
        instance::settings::MfaPolicy,
        memberships,
        organizations::records::{self, Changes},
        users,
    },
    store::Page,
};

/// An organization to create.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct CreateOrganizationRequest {
    /// A name to show, of at most 100 characters.
    name: String,
    /// Up to 48 letters, digits and hyphens; made from the name if left out.
    slug: Option<String>,
    /// Free-form data that its members can read. At most 16 KiB.
    metadata: Option<AnyObject>,
    mfa_policy: Option<MfaPolicy>,
    /// Whether its invitations, connection and SCIM tokens make users even while `registration_enabled` is off; true if left out.
    always_register: Option<bool>,
    /// A user who becomes its first owner.
    owner_id: Option<Id>,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::Organizations")]
impl Routes {
    /// Create an organization
    ///
    /// Errors: forbidden, user_not_found
    #[oai(path = "/organizations", method = "post", operation_id = "createOrganization")]
    async fn create(
        &self,
        auth: Admin,
        body: Body<CreateOrganizationRequest>,
    ) -> Created<Organization> {
        let CreateOrganizationRequest {
            name,
            slug,
            metadata,
            mfa_policy,
            always_register,
            owner_id,
        } = body.0;
        let metadata = metadata.map(|object| Some(object.0));
        let changes = Changes {
            name: Some(name),
            slug,
            metadata,
            mfa_policy,
            always_register,
            ..Changes::default()
        };
        Ok(Reply::new(records::create(&auth.0, changes, owner_id.map(|id| id.0)).await?))
    }

    /// List and search organizations
    ///
    /// Newest first. `q` finds an id, or the start of a slug.
    #[oai(path = "/organizations", method = "get", operation_id = "listOrganizations")]
    async fn list(
        &self,
        auth: Viewer,
        q: Query<Option<String>>,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<Organization> {
        let (typed, page) = (q.as_deref().unwrap_or_default(), reply::page(limit, cursor)?);
        Ok(List(records::search(&auth.0, typed, page).await?.map(Into::into)))
    }

    /// Read an organization
    #[oai(path = "/organizations/:id", method = "get", operation_id = "getOrganization")]
    async fn read(&self, auth: Viewer, id: Path<Id>) -> Answer<Organization> {
        Ok(Reply::new(auth.enter(id).await?.organization))
    }

    /// Change an organization
    ///
    /// Errors: forbidden
    #[oai(path = "/organizations/:id", method = "patch", operation_id = "updateOrganization")]
    async fn update(
        &self,
        auth: Admin,
        id: Path<Id>,
        body: Body<UpdateOrganizationRequest>,
    ) -> Answer<Organization> {
        Ok(Reply::new(records::update(&auth.enter(id).await?, body.0.into()).await?))
    }

    /// Delete an organization
    ///
    /// Its invitations, domains, connection and SCIM data go too. Its members keep their accounts.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(path = "/organizations/:id", method = "delete", operation_id = "deleteOrganization")]
    async fn delete(&self, auth: Admin, id: Path<Id>) -> Answer<Success> {
        records::delete(&auth.enter(id).await?).await?;
        reply::success()
    }

    /// List a user's organizations
    ///
    /// All of them, oldest first.
    ///
    /// Errors: user_not_found
    #[oai(
        path = "/users/:id/organizations",
        method = "get",
        operation_id = "listUserOrganizations"
    )]
    async fn of_user(&self, auth: Viewer, id: Path<Id>) -> Listing<OwnOrganization> {
        let user = users::get(&auth.0, id.0.0).await?;
        Ok(List(Page::whole(memberships::seats_of(&auth.0, &user).await?).map(Into::into)))
    }
}
