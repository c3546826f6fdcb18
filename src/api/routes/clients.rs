use poem_openapi::{
    Object, OpenApi,
    param::{Path, Query},
    types::MaybeUndefined,
};
use serde::Deserialize;
use uuid::Uuid;

use super::{Tag, applications::RotateSecretRequest};
use crate::{
    api::{
        body::Body,
        credentials::{Admin, Viewer},
        reply::{self, Answer, Created, List, Listing, Reply, Success},
        scalars::{AnyObject, Id, change},
    },
    auth::{
        Tenant,
        oauth::{
            clients::{self, Changes, ClientType, GrantType, Settings, Source, management},
            connected_apps::{self, ConnectedApp},
        },
        users,
    },
    clock::Timestamp,
    crypto::{Algorithm, Secret},
    store::Page,
};

/// Software that signs users in, or gets tokens of its own, by OpenID Connect or OAuth.
#[derive(Object)]
#[oai(rename = "OauthClient")]
struct Client {
    /// The client's id in this API. Paths take this or its `client_id`.
    id: Uuid,
    /// What it goes by in OAuth requests.
    client_id: String,
    /// What users see.
    name: String,
    r#type: ClientType,
    source: Source,
    /// Where users may be sent with a code.
    redirect_uris: Vec<String>,
    /// Where users may be sent after signing out.
    post_logout_redirect_uris: Vec<String>,
    /// Where a logout token is posted when a session ends.
    #[oai(nullable)]
    backchannel_logout_uri: Option<String>,
    /// Why the last logout token did not arrive.
    #[oai(nullable)]
    backchannel_logout_error: Option<String>,
    /// The ways in which it may get tokens.
    grant_types: Vec<GrantType>,
    /// The URIs of the resources that it may get tokens for, and introspect tokens of.
    resources: Vec<String>,
    /// Whether users must pass two factors.
    require_mfa: bool,
    id_token_signed_response_alg: Algorithm,
    /// Its public keys, for `private_key_jwt`.
    #[oai(nullable)]
    jwks: Option<AnyObject>,
    /// Where its public keys are, for `private_key_jwt`.
    #[oai(nullable)]
    jwks_uri: Option<String>,
    /// After a rotation: until when the old secret works.
    #[oai(nullable)]
    previous_secret_expires_at: Option<Timestamp>,
    /// When a client that registered itself is deleted, unless it is used.
    #[oai(nullable)]
    expires_at: Option<Timestamp>,
    /// When it was created.
    created_at: Timestamp,
    /// Users need one of these: `editor` if held directly, `acme:admin` in that organization, `*:admin` in any. Empty for every user.
    required_roles: Option<Vec<String>>,
}

impl Client {
    fn of(tenant: &Tenant, client: clients::Client) -> Self {
        let settings = client.settings.clone().seen_in(tenant);
        Self {
            id: client.id(),
            client_id: client.client_id().to_owned(),
            name: settings.name,
            r#type: settings.kind,
            source: client.source,
            redirect_uris: settings.redirect_uris,
            post_logout_redirect_uris: settings.post_logout_redirect_uris,
            backchannel_logout_uri: settings.backchannel_logout_uri,
            backchannel_logout_error: client.logout_failure().map(str::to_owned),
            grant_types: settings.grant_types,
            resources: settings.resources,
            require_mfa: settings.require_mfa,
            required_roles: Some(settings.required_roles),
            id_token_signed_response_alg: settings.id_token_signed_response_alg,
            jwks: settings.jwks.map(AnyObject::from_value),
            jwks_uri: settings.jwks_uri,
            previous_secret_expires_at: client.grace_ends_at(tenant.now()),
            expires_at: client.expires_at(),
            created_at: client.created_at(),
        }
    }
}

/// A client with its new secret.
#[derive(Object)]
#[oai(rename = "NewOauthClient")]
struct NewClient {
    #[oai(flatten)]
    client: Client,
    /// It is shown only here. A public client gets none, nor one that has keys.
    #[oai(nullable)]
    client_secret: Option<Secret>,
}

/// A client to create.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct CreateClientRequest {
    /// What users see.
    name: String,
    /// `confidential` if left out. It cannot be changed.
    r#type: Option<ClientType>,
    /// Each is an https URL, an http one on loopback, or a URI of an app's own scheme.
    redirect_uris: Option<Vec<String>>,
    /// Where users may be sent after signing out.
    post_logout_redirect_uris: Option<Vec<String>>,
    /// An http or https URL at a public address.
    #[oai(nullable)]
    backchannel_logout_uri: Option<String>,
    /// `authorization_code` and `refresh_token` if left out.
    grant_types: Option<Vec<GrantType>>,
    /// URIs of resources that exist.
    resources: Option<Vec<String>>,
    /// Whether users must pass two factors. One who has none is asked to add one.
    require_mfa: Option<bool>,
    /// For ID and logout tokens; `RS256` if left out.
    id_token_signed_response_alg: Option<Algorithm>,
    /// A set of public keys, for `private_key_jwt`.
    #[oai(nullable)]
    jwks: Option<AnyObject>,
    /// An https URL of such a set.
    #[oai(nullable)]
    jwks_uri: Option<String>,
    /// Users need one of these: `editor` if held directly, `acme:admin` in that organization, `*:admin` in any. Empty for every user.
    required_roles: Option<Vec<String>>,
}

/// What is left out stays as it is.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct UpdateClientRequest {
    /// What users see.
    name: Option<String>,
    /// Each is an https URL, an http one on loopback, or a URI of an app's own scheme.
    redirect_uris: Option<Vec<String>>,
    /// Where users may be sent after signing out.
    post_logout_redirect_uris: Option<Vec<String>>,
    /// An http or https URL at a public address.
    #[serde(default)]
    #[oai(nullable)]
    backchannel_logout_uri: MaybeUndefined<String>,
    /// The ways in which it may get tokens.
    grant_types: Option<Vec<GrantType>>,
    /// URIs of resources that exist.
    resources: Option<Vec<String>>,
    /// Whether users must pass two factors. Grants made with one stop working.
    require_mfa: Option<bool>,
    /// For ID and logout tokens.
    id_token_signed_response_alg: Option<Algorithm>,
    /// A set of public keys, for `private_key_jwt`.
    #[serde(default)]
    #[oai(nullable)]
    jwks: MaybeUndefined<AnyObject>,
    /// An https URL of such a set.
    #[serde(default)]
    #[oai(nullable)]
    jwks_uri: MaybeUndefined<String>,
    /// Users need one of these: `editor` if held directly, `acme:admin` in that organization, `*:admin` in any. Empty for every user.
    required_roles: Option<Vec<String>>,
}

impl From<CreateClientRequest> for Settings {
    fn from(request: CreateClientRequest) -> Self {
        Self::of_type(request.r#type.unwrap_or(ClientType::Confidential)).changed(Changes {
            name: Some(request.name),
            redirect_uris: request.redirect_uris,
            post_logout_redirect_uris: request.post_logout_redirect_uris,
            backchannel_logout_uri: Some(request.backchannel_logout_uri),
            grant_types: request.grant_types,
            resources: request.resources,
            require_mfa: request.require_mfa,
            required_roles: request.required_roles,
            id_token_signed_response_alg: request.id_token_signed_response_alg,
            jwks: Some(request.jwks.map(|set| set.0.into())),
            jwks_uri: Some(request.jwks_uri),
        })
    }
}

impl From<UpdateClientRequest> for Changes {
    fn from(request: UpdateClientRequest) -> Self {
        Self {
            name: request.name,
            redirect_uris: request.redirect_uris,
            post_logout_redirect_uris: request.post_logout_redirect_uris,
            backchannel_logout_uri: change(request.backchannel_logout_uri),
            grant_types: request.grant_types,
            resources: request.resources,
            require_mfa: request.require_mfa,
            required_roles: request.required_roles,
            id_token_signed_response_alg: request.id_token_signed_response_alg,
            jwks: change(request.jwks.map_value(|set| set.0.into())),
            jwks_uri: change(request.jwks_uri),
        }
    }
}

/// What one client holds of a user's account.
#[derive(Object)]
#[oai(rename = "OauthGrant")]
struct Grant {
    /// The client's `id`.
    id: Uuid,
    /// What the client goes by in OAuth requests.
    client_id: String,
    /// The client's name.
    name: String,
    /// The scopes that it was granted.
    scopes: Vec<String>,
    /// The URIs of the resources that it was granted.
    resources: Vec<String>,
    /// When the user let it in.
    created_at: Timestamp,
    /// When it last got tokens.
    last_used_at: Timestamp,
}

impl From<ConnectedApp> for Grant {
    fn from(ConnectedApp { client, reach, created_at, last_used_at }: ConnectedApp) -> Self {
        Self {
            id: client.id(),
            client_id: client.client_id().to_owned(),
            name: client.settings.name,
            scopes: reach.scopes,
            resources: reach.resources,
            created_at,
            last_used_at,
        }
    }
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::Clients")]
impl Routes {
    /// Create a client
    ///
    /// An application's admins can make 500. The client finds the rest at
    /// `{issuer}/.well-known/openid-configuration`.
    ///
    /// Errors: forbidden
    #[oai(path = "/clients", method = "post", operation_id = "createClient")]
    async fn create(&self, auth: Admin, body: Body<CreateClientRequest>) -> Created<NewClient> {
        let (client, client_secret) = management::create(&auth.0, body.0.into()).await?;
        let warning = client.warning(&auth.0);
        let created = NewClient { client: Client::of(&auth.0, client), client_secret };
        Ok(Reply::new(created).warning(warning))
    }

    /// List the clients
    ///
    /// Newest first.
    #[oai(path = "/clients", method = "get", operation_id = "listClients")]
    async fn list(
        &self,
        auth: Viewer,
        source: Query<Option<Source>>,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<Client> {
        let page =
            management::list(&auth.0, source.as_slice(), reply::page(limit, cursor)?).await?;
        Ok(List(page.map(|client| Client::of(&auth.0, client))))
    }

    /// Read a client
    #[oai(path = "/clients/:id", method = "get", operation_id = "getClient")]
    async fn read(&self, auth: Viewer, id: Path<String>) -> Answer<Client> {
        Ok(Reply::new(Client::of(&auth.0, management::get(&auth.0, &id).await?)))
    }

    /// Change a client
    ///
    /// One that registered itself cannot be changed.
    ///
    /// Errors: forbidden
    #[oai(path = "/clients/:id", method = "patch", operation_id = "updateClient")]
    async fn update(
        &self,
        auth: Admin,
        id: Path<String>,
        body: Body<UpdateClientRequest>,
    ) -> Answer<Client> {
        let client = management::update(&auth.0, &id, body.0.into()).await?;
        let warning = client.warning(&auth.0);
        Ok(Reply::new(Client::of(&auth.0, client)).warning(warning))
    }

    /// Replace a client's secret
    ///
    /// Errors: forbidden
    #[oai(
        path = "/clients/:id/rotate-secret",
        method = "post",
        operation_id = "rotateClientSecret"
    )]
    async fn rotate_secret(
        &self,
        auth: Admin,
        id: Path<String>,
        body: Body<RotateSecretRequest>,
    ) -> Answer<NewClient> {
        let (client, secret) =
            management::rotate_secret(&auth.0, &id, body.0.grace_seconds(), None).await?;
        Ok(Reply::new(NewClient {
            client: Client::of(&auth.0, client),
            client_secret: Some(secret),
        }))
    }

    /// Delete a client
    ///
    /// Its grants end. A check against the JWKS alone sees this only when a token expires.
    ///
    /// Errors: forbidden
    #[oai(path = "/clients/:id", method = "delete", operation_id = "deleteClient")]
    async fn delete(&self, auth: Admin, id: Path<String>) -> Answer<Success> {
        management::delete(&auth.0, &id).await?;
        reply::success()
    }

    /// List the clients that a user is signed in to
    ///
    /// All on one page, the one that was used last first.
    ///
    /// Errors: user_not_found
    #[oai(path = "/users/:id/grants", method = "get", operation_id = "listUserGrants")]
    async fn grants(&self, auth: Viewer, id: Path<Id>) -> Listing<Grant> {
        let items = connected_apps::of(&auth.0, &users::get(&auth.0, id.0.0).await?).await?;
        Ok(List(Page { items, next_cursor: None }.map(Grant::from)))
    }

    /// End a user's grants to a client
    ///
    /// The client's tokens for this user stop working, and it gets a logout token.
    ///
    /// Errors: forbidden, not_found, user_not_found
    #[oai(path = "/users/:id/grants/:client", method = "delete", operation_id = "revokeUserGrant")]
    async fn revoke_grant(
        &self,
        auth: Admin,
        id: Path<Id>,
        client: Path<String>,
    ) -> Answer<Success> {
        connected_apps::disconnect(&auth.0, id.0.0, &client).await?;
        reply::success()
    }
}
