//! What an organization's identity provider is given: a connection, and SCIM tokens.

use poem_openapi::{
    Object, OpenApi,
    param::{Path, Query},
    types::MaybeUndefined,
};
use serde::Deserialize;
use uuid::Uuid;

use super::{Managing, Member};
use crate::{
    api::{
        body::Body,
        credentials::{Admin, Viewer},
        reply::{self, Answer, Created, List, Listing, Reply, Success},
        routes::{Tag, connections::ConnectionTest},
        scalars::{Id, change},
    },
    auth::{
        connections::Connection,
        organizations::{
            Manager, connection,
            scim::{self, tokens},
        },
    },
    clock::Timestamp,
    crypto::Secret,
};

/// An organization's own OpenID Connect provider. It signs in only people at the organization's verified domains.
#[derive(Object)]
struct OrganizationConnection {
    /// What paths call it.
    name: String,
    /// What users see on its button.
    display_name: String,
    /// Whether users can sign in through it.
    enabled: bool,
    /// The provider's issuer.
    issuer: String,
    /// From the provider.
    client_id: String,
    /// Whether its `client_secret` is set. That is never read back.
    has_secret: bool,
    /// Asked for in place of the usual ones.
    scopes: Vec<String>,
    /// The redirect URI to give the provider, for the hosted pages and for tests.
    callback_url: String,
    /// When it was created.
    created_at: Timestamp,
    /// When it was last changed.
    updated_at: Timestamp,
}

impl OrganizationConnection {
    fn new(manager: &Manager, own: Connection) -> Self {
        Self {
            has_secret: own.has_secret(),
            name: own.name,
            display_name: own.settings.display_name,
            enabled: own.settings.enabled,
            issuer: own.settings.issuer.unwrap_or_default(),
            client_id: own.settings.client_id.unwrap_or_default(),
            scopes: own.settings.scopes,
            callback_url: connection::callback_url(manager),
            created_at: own.created_at,
            updated_at: own.updated_at,
        }
    }
}

/// What is left out stays as it is. A new connection needs `issuer` and `client_id`.
#[derive(Default, Deserialize, Object)]
#[serde(default, deny_unknown_fields)]
struct OrganizationConnectionRequest {
    /// Its discovery document is below this URL. It cannot change once users have identities.
    issuer: Option<String>,
    /// From the provider.
    client_id: Option<String>,
    /// From the provider. It must be sent again with a new issuer.
    #[oai(nullable)]
    client_secret: MaybeUndefined<Secret>,
    /// Asked for in place of `openid email profile`. Some providers name groups only for the scope `groups`.
    scopes: Option<Vec<String>>,
    /// What users see on its button; the organization's name at first.
    display_name: Option<String>,
    /// Whether users can sign in through it; true at first.
    enabled: Option<bool>,
}

impl From<OrganizationConnectionRequest> for connection::Changes {
    fn from(request: OrganizationConnectionRequest) -> Self {
        let OrganizationConnectionRequest {
            issuer,
            client_id,
            client_secret,
            scopes,
            display_name,
            enabled,
        } = request;
        Self {
            display_name,
            enabled,
            issuer,
            client_id,
            scopes,
            client_secret: change(client_secret),
        }
    }
}

/// Lets an organization's identity provider manage its members.
#[derive(Object)]
struct ScimToken {
    /// The token's id.
    id: Uuid,
    /// The bearer token, only in the reply that creates it.
    #[oai(skip_serializing_if_is_none)]
    token: Option<Secret>,
    /// Where the provider sends its requests.
    base_url: String,
    /// When it was last used, to the hour.
    #[oai(nullable)]
    last_used_at: Option<Timestamp>,
    /// When it was created.
    created_at: Timestamp,
}

impl ScimToken {
    fn new(manager: &Manager, row: tokens::Token, token: Option<Secret>) -> Self {
        let tokens::Token { id, last_used_at, created_at, .. } = row;
        Self { id, token, base_url: scim::base_url(&manager.tenant), last_used_at, created_at }
    }
}

macro_rules! routes {
    (
        $name:ident, $prefix:literal, $tag:literal, $reader:ty, $writer:ty,
        [$set:literal, $read:literal, $test:literal, $delete:literal, $create:literal, $list:literal, $revoke:literal]
    ) => {
        pub struct $name;

        #[OpenApi(prefix_path = $prefix, tag = $tag)]
        impl $name {
            /// Set an organization's connection
            ///
            /// Makes it or changes it. A member needs a recent sign-in.
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded
            #[oai(path = "/:id/connection", method = "put", operation_id = $set)]
            async fn set(
                &self,
                auth: $writer,
                id: Path<Id>,
                body: Body<OrganizationConnectionRequest>,
            ) -> Answer<OrganizationConnection> {
                let manager = auth.enter(id).await?;
                let stored = connection::set(&manager, body.0.into()).await?;
                Ok(Reply::new(OrganizationConnection::new(&manager, stored)))
            }

            /// Read an organization's connection
            ///
            /// Errors: forbidden, step_up_required
            #[oai(path = "/:id/connection", method = "get", operation_id = $read)]
            async fn read(&self, auth: $reader, id: Path<Id>) -> Answer<OrganizationConnection> {
                let manager = auth.enter(id).await?;
                let stored = connection::get(&manager).await?;
                Ok(Reply::new(OrganizationConnection::new(&manager, stored)))
            }

            /// Test an organization's connection
            ///
            /// Asks the provider, and reports what came back. It works while the connection is off.
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded
            #[oai(path = "/:id/connection/test", method = "post", operation_id = $test)]
            async fn test(&self, auth: $writer, id: Path<Id>) -> Answer<ConnectionTest> {
                let manager = auth.enter(id).await?;
                Ok(Reply::new(connection::test(&manager).await?))
            }

            /// Delete an organization's connection
            ///
            /// Its identities go with it, and the roles that its groups gave. Its members stay.
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded
            #[oai(path = "/:id/connection", method = "delete", operation_id = $delete)]
            async fn delete(&self, auth: $writer, id: Path<Id>) -> Answer<Success> {
                let manager = auth.enter(id).await?;
                connection::delete(&manager).await?;
                reply::success()
            }

            /// Create a SCIM token
            ///
            /// An organization can have 5. A member needs a recent sign-in.
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded
            #[oai(path = "/:id/scim-tokens", method = "post", operation_id = $create)]
            async fn create(&self, auth: $writer, id: Path<Id>) -> Created<ScimToken> {
                let manager = auth.enter(id).await?;
                let (row, token) = tokens::create(&manager).await?;
                Ok(Reply::new(ScimToken::new(&manager, row, Some(token))))
            }

            /// List an organization's SCIM tokens
            ///
            /// Errors: forbidden, step_up_required
            #[oai(path = "/:id/scim-tokens", method = "get", operation_id = $list)]
            async fn list(
                &self,
                auth: $reader,
                id: Path<Id>,
                limit: Query<Option<u64>>,
                cursor: Query<Option<String>>,
            ) -> Listing<ScimToken> {
                let manager = auth.enter(id).await?;
                let page = tokens::list(&manager, reply::page(limit, cursor)?).await?;
                Ok(List(page.map(|row| ScimToken::new(&manager, row, None))))
            }

            /// Revoke a SCIM token
            ///
            /// The members that it has added stay.
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded
            #[oai(path = "/:id/scim-tokens/:token_id", method = "delete", operation_id = $revoke)]
            async fn revoke(
                &self,
                auth: $writer,
                id: Path<Id>,
                token_id: Path<Id>,
            ) -> Answer<Success> {
                let manager = auth.enter(id).await?;
                tokens::revoke(&manager, token_id.0.0).await?;
                reply::success()
            }
        }
    };
}

routes! {
    ForApplication, "/v1/organizations", "Tag::Organizations", Viewer, Admin,
    [
        "setOrganizationConnection",
        "getOrganizationConnection",
        "testOrganizationConnection",
        "deleteOrganizationConnection",
        "createOrganizationScimToken",
        "listOrganizationScimTokens",
        "revokeOrganizationScimToken"
    ]
}

routes! {
    ForMembers, "/v1/auth/organizations", "Tag::OwnOrganizations", Member, Member,
    [
        "setOwnOrganizationConnection",
        "getOwnOrganizationConnection",
        "testOwnOrganizationConnection",
        "deleteOwnOrganizationConnection",
        "createOwnOrganizationScimToken",
        "listOwnOrganizationScimTokens",
        "revokeOwnOrganizationScimToken"
    ]
}
