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
        scalars::Id,
    },
    auth::oauth::resources::{self, Changes, Settings},
    clock::Timestamp,
    crypto::Algorithm,
};

/// An API, such as an MCP server, that access tokens can be for.
#[derive(Object)]
struct Resource {
    /// The resource's id.
    id: Uuid,
    /// What clients send as `resource`, and the `aud` of its tokens.
    uri: String,
    /// The scopes that its tokens can have.
    scopes: Vec<String>,
    signing_algorithm: Algorithm,
    /// Whether clients that registered themselves may ask users for it.
    allow_self_registered: bool,
    /// When it was created.
    created_at: Timestamp,
}

impl From<resources::Resource> for Resource {
    fn from(resources::Resource { id, uri, settings, created_at }: resources::Resource) -> Self {
        let Settings { scopes, signing_algorithm, allow_self_registered } = settings;
        Self { id, uri, scopes, signing_algorithm, allow_self_registered, created_at }
    }
}

/// A resource to create.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct CreateResourceRequest {
    /// An absolute URI without a fragment. It cannot be changed.
    uri: String,
    /// The scopes that its tokens can have.
    scopes: Option<Vec<String>>,
    /// For its access tokens; `ES256` if left out.
    signing_algorithm: Option<Algorithm>,
    /// Whether clients that registered themselves may ask users for it; true if left out.
    allow_self_registered: Option<bool>,
}

/// What is left out stays as it is.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct UpdateResourceRequest {
    /// The scopes that its tokens can have.
    scopes: Option<Vec<String>>,
    /// For its access tokens.
    signing_algorithm: Option<Algorithm>,
    /// Whether clients that registered themselves may ask users for it.
    allow_self_registered: Option<bool>,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::Resources")]
impl Routes {
    /// Create a resource
    ///
    /// An application can have 100.
    ///
    /// Errors: forbidden
    #[oai(path = "/resources", method = "post", operation_id = "createResource")]
    async fn create(&self, auth: Admin, body: Body<CreateResourceRequest>) -> Created<Resource> {
        let CreateResourceRequest { uri, scopes, signing_algorithm, allow_self_registered } =
            body.0;
        let settings = Settings::default().changed(Changes {
            scopes,
            signing_algorithm,
            allow_self_registered,
        });
        Ok(Reply::new(resources::create(&auth.0, &uri, settings).await?))
    }

    /// List the resources
    #[oai(path = "/resources", method = "get", operation_id = "listResources")]
    async fn list(
        &self,
        auth: Viewer,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<Resource> {
        Ok(List(resources::list(&auth.0, reply::page(limit, cursor)?).await?.map(Into::into)))
    }

    /// Read a resource
    #[oai(path = "/resources/:id", method = "get", operation_id = "getResource")]
    async fn read(&self, auth: Viewer, id: Path<Id>) -> Answer<Resource> {
        Ok(Reply::new(resources::get(&auth.0, id.0.0).await?))
    }

    /// Change a resource
    ///
    /// A scope that is taken away is missing from the next token of every grant.
    ///
    /// Errors: forbidden
    #[oai(path = "/resources/:id", method = "patch", operation_id = "updateResource")]
    async fn update(
        &self,
        auth: Admin,
        id: Path<Id>,
        body: Body<UpdateResourceRequest>,
    ) -> Answer<Resource> {
        let UpdateResourceRequest { scopes, signing_algorithm, allow_self_registered } = body.0;
        let changes = Changes { scopes, signing_algorithm, allow_self_registered };
        Ok(Reply::new(resources::update(&auth.0, id.0.0, changes).await?))
    }

    /// Delete a resource
    ///
    /// It is taken off every client, and no more tokens are made for it.
    ///
    /// Errors: forbidden
    #[oai(path = "/resources/:id", method = "delete", operation_id = "deleteResource")]
    async fn delete(&self, auth: Admin, id: Path<Id>) -> Answer<Success> {
        resources::delete(&auth.0, id.0.0).await?;
        reply::success()
    }
}
