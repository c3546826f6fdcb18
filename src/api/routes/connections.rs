use poem_openapi::{
    Object, OpenApi,
    param::{Path, Query},
    types::MaybeUndefined,
};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::Tag;
use crate::{
    api::{
        body::Body,
        credentials::{Admin, AsOperator, Viewer},
        reply::{self, Answer, Created, List, Listing, Reply, Success},
        scalars::{Id, change},
    },
    auth::{
        Error, Tenant,
        connections::{
            self, Provider, Settings, check,
            management::{self, Changes},
        },
    },
    clock::Timestamp,
    crypto::Secret,
    store::PageRequest,
};

/// An outside provider or a directory that users can sign in through. A setting that its provider has no use for is null, false or empty.
#[derive(Object)]
struct Connection {
    /// The connection's id.
    id: Uuid,
    /// What paths call it.
    name: String,
    provider: Provider,
    /// The redirect URI to give the provider, for the hosted pages and for tests. Null for a directory.
    #[oai(nullable)]
    callback_url: Option<String>,
    /// Whether its `client_secret`, `private_key` or `bind_password` is set. That is never read back.
    has_secret: bool,
    #[oai(flatten)]
    settings: Settings,
    /// When it was created.
    created_at: Timestamp,
    /// When it was last changed.
    updated_at: Timestamp,
}

impl Connection {
    fn new(tenant: &Tenant, connection: connections::Connection) -> Self {
        Self {
            callback_url: (!connection.is_directory()).then(|| connection.callback_url(tenant)),
            has_secret: connection.has_secret(),
            id: connection.id,
            name: connection.name,
            provider: connection.provider,
            settings: connection.settings,
            created_at: connection.created_at,
            updated_at: connection.updated_at,
        }
    }
}

/// Declares a request with every setting, each of which may be left out or null.
macro_rules! request_with_settings {
    ($(#[doc = $about:literal])* $name:ident { $($own:tt)* }) => {
        request_with_settings! { @ $(#[doc = $about])* $name { $($own)* }
            /// What users see on its button.
            display_name: String,
            /// Whether users can sign in through it; true at first.
            enabled: bool,
            /// Whether an address that it has verified is enough to sign in to the account that has verified the same. For `oidc`, `ldap`, `gitlab` and `facebook`, no address counts as verified without it.
            trust_email: bool,
            /// Whether it makes new users even while `registration_enabled` is off.
            always_register: bool,
            /// From the provider. For Apple, the Services ID.
            client_id: String,
            /// The issuer of an `oidc` provider; for any other, one in place of its usual. It cannot change once users have identities.
            issuer: String,
            /// Asked for in place of the usual ones.
            scopes: Vec<String>,
            /// In place of the usual or discovered one.
            authorization_url: String,
            /// In place of the usual or discovered one.
            token_url: String,
            /// In place of the usual or discovered one.
            userinfo_url: String,
            /// In place of the usual or discovered one.
            jwks_url: String,
            /// The client ids of native apps whose ID tokens are taken, beside `client_id`.
            audiences: Vec<String>,
            /// For Google: the only Workspace domains that may sign in.
            hosted_domains: Vec<String>,
            /// For Microsoft: the only tenants that may sign in, as ids, `organizations` or `consumers`.
            tenants: Vec<String>,
            /// For Apple: the team that `private_key` belongs to.
            team_id: String,
            /// For Apple: the id of `private_key`.
            key_id: String,
            /// For LDAP: `ldaps://host`; or `ldap://host`, with `start_tls` or on loopback.
            url: String,
            /// For LDAP: whether an `ldap://` connection is upgraded to TLS.
            start_tls: bool,
            /// For LDAP: certificates in PEM, trusted in place of the system's.
            ca_certificate: String,
            /// For LDAP: the account that searches. Without one, the search is anonymous.
            bind_dn: String,
            /// For LDAP: where users are searched for.
            base_dn: String,
            /// For LDAP: finds a user, with `{login}` for what they typed.
            user_filter: String,
            /// For LDAP: an attribute that never changes, in place of `entryUUID` and `objectGUID`.
            subject_attribute: String,
            /// For LDAP: the attribute with the address, in place of `mail`.
            email_attribute: String,
        }
    };
    (@ $(#[doc = $about:literal])* $name:ident { $($own:tt)* }
        $($(#[doc = $meaning:literal])* $setting:ident: $type:ty,)*
    ) => {
        $(#[doc = $about])*
        #[derive(Deserialize, Serialize, Object)]
        #[serde(deny_unknown_fields)]
        struct $name {
            $($own)*
            /// From the provider.
            #[serde(default, skip_serializing)]
            #[oai(nullable)]
            client_secret: MaybeUndefined<Secret>,
            /// For Apple: the text of its `.p8` file, in place of a `client_secret`.
            #[serde(default, skip_serializing)]
            #[oai(nullable)]
            private_key: MaybeUndefined<Secret>,
            /// For LDAP: the password of `bind_dn`.
            #[serde(default, skip_serializing)]
            #[oai(nullable)]
            bind_password: MaybeUndefined<Secret>,
            $(
                $(#[doc = $meaning])*
                #[serde(default, skip_serializing_if = "MaybeUndefined::is_undefined")]
                #[oai(nullable)]
                $setting: MaybeUndefined<$type>,
            )*
        }

        impl $name {
            fn into_changes(self) -> Result<Changes, Error> {
                let settings = serde_json::to_value(&self).and_then(serde_json::from_value);
                Ok(Changes {
                    settings: settings.map_err(Error::internal)?,
                    secrets: [self.client_secret, self.private_key, self.bind_password].map(change),
                })
            }
        }
    };
}

request_with_settings! {
    /// A connection to create. A directory needs `url` and `base_dn`, `oidc` needs `issuer` and `client_id`, and the others `client_id` and a secret.
    CreateConnectionRequest {
        #[serde(skip_serializing)]
        provider: Provider,
        /// What paths call it, in up to 40 letters, digits and hyphens; the provider if left out. It cannot be changed.
        #[serde(skip_serializing)]
        name: Option<String>,
    }
}

request_with_settings! {
    /// What is left out stays as it is; null gives a setting its usual value. The secret must be sent again with a change of where it goes.
    UpdateConnectionRequest {}
}

/// What to try.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct TestConnectionRequest {
    /// For a directory: a login to search for.
    username: Option<String>,
}

/// What came back.
#[derive(Object)]
pub(super) struct ConnectionTest {
    /// Whether every step worked.
    success: bool,
    /// What worked, in order and in words.
    findings: Vec<String>,
    /// Why it went no further.
    #[oai(nullable)]
    failure: Option<String>,
    /// Open it within 15 minutes to try the client id and secret too. It leads through the provider to a page that shows its claims, and signs nobody in.
    #[oai(nullable)]
    authorization_url: Option<String>,
}

impl From<check::Report> for ConnectionTest {
    fn from(check::Report { findings, failure, authorization_url }: check::Report) -> Self {
        Self { success: failure.is_none(), findings, failure, authorization_url }
    }
}

async fn create(tenant: &Tenant, request: CreateConnectionRequest) -> Created<Connection> {
    let (provider, name) = (request.provider, request.name.clone());
    let made =
        management::create(tenant, provider, name.as_deref(), request.into_changes()?).await?;
    Ok(Reply::new(Connection::new(tenant, made)))
}

async fn list(tenant: &Tenant, page: PageRequest) -> Listing<Connection> {
    Ok(List(management::list(tenant, page).await?.map(|one| Connection::new(tenant, one))))
}

async fn read(tenant: &Tenant, id: Path<Id>) -> Answer<Connection> {
    Ok(Reply::new(Connection::new(tenant, management::get(tenant, id.0.0).await?)))
}

async fn update(
    tenant: &Tenant,
    id: Path<Id>,
    request: UpdateConnectionRequest,
) -> Answer<Connection> {
    let changed = management::update(tenant, id.0.0, request.into_changes()?).await?;
    Ok(Reply::new(Connection::new(tenant, changed)))
}

async fn delete(tenant: &Tenant, id: Path<Id>) -> Answer<Success> {
    management::delete(tenant, id.0.0).await?;
    reply::success()
}

async fn test(
    tenant: &Tenant,
    id: Path<Id>,
    request: TestConnectionRequest,
) -> Answer<ConnectionTest> {
    let connection = management::get(tenant, id.0.0).await?;
    Ok(Reply::new(check::run(tenant, &connection, request.username.as_deref()).await?))
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::Connections")]
impl Routes {
    /// Create a connection
    ///
    /// An application can have 50.
    ///
    /// Errors: forbidden
    #[oai(path = "/connections", method = "post", operation_id = "createConnection")]
    async fn create(
        &self,
        auth: Admin,
        body: Body<CreateConnectionRequest>,
    ) -> Created<Connection> {
        create(&auth.0, body.0).await
    }

    /// List the connections
    #[oai(path = "/connections", method = "get", operation_id = "listConnections")]
    async fn list(
        &self,
        auth: Viewer,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<Connection> {
        list(&auth.0, reply::page(limit, cursor)?).await
    }

    /// Read a connection
    #[oai(path = "/connections/:id", method = "get", operation_id = "getConnection")]
    async fn read(&self, auth: Viewer, id: Path<Id>) -> Answer<Connection> {
        read(&auth.0, id).await
    }

    /// Change a connection
    ///
    /// Errors: forbidden
    #[oai(path = "/connections/:id", method = "patch", operation_id = "updateConnection")]
    async fn update(
        &self,
        auth: Admin,
        id: Path<Id>,
        body: Body<UpdateConnectionRequest>,
    ) -> Answer<Connection> {
        update(&auth.0, id, body.0).await
    }

    /// Delete a connection
    ///
    /// Its identities go with it. Their users and sessions stay. To keep the identities, set `enabled` to false.
    ///
    /// Errors: forbidden
    #[oai(path = "/connections/:id", method = "delete", operation_id = "deleteConnection")]
    async fn delete(&self, auth: Admin, id: Path<Id>) -> Answer<Success> {
        delete(&auth.0, id).await
    }

    /// Test a connection
    ///
    /// Asks the provider or directory, and reports what came back. It works while the connection is off.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(path = "/connections/:id/test", method = "post", operation_id = "testConnection")]
    async fn test(
        &self,
        auth: Admin,
        id: Path<Id>,
        body: Body<TestConnectionRequest>,
    ) -> Answer<ConnectionTest> {
        test(&auth.0, id, body.0).await
    }

    /// Create a connection for operators
    ///
    /// For owners. It signs in operators who exist, and makes none.
    ///
    /// Errors: forbidden
    #[oai(
        path = "/instance/connections",
        method = "post",
        operation_id = "createInstanceConnection"
    )]
    async fn create_for_operators(
        &self,
        auth: AsOperator,
        body: Body<CreateConnectionRequest>,
    ) -> Created<Connection> {
        create(auth.0.as_owner()?, body.0).await
    }

    /// List the operators' connections
    ///
    /// For owners.
    ///
    /// Errors: forbidden
    #[oai(path = "/instance/connections", method = "get", operation_id = "listInstanceConnections")]
    async fn list_for_operators(
        &self,
        auth: AsOperator,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<Connection> {
        list(auth.0.as_owner()?, reply::page(limit, cursor)?).await
    }

    /// Read one of the operators' connections
    ///
    /// For owners.
    ///
    /// Errors: forbidden
    #[oai(
        path = "/instance/connections/:id",
        method = "get",
        operation_id = "getInstanceConnection"
    )]
    async fn read_for_operators(&self, auth: AsOperator, id: Path<Id>) -> Answer<Connection> {
        read(auth.0.as_owner()?, id).await
    }

    /// Change one of the operators' connections
    ///
    /// For owners.
    ///
    /// Errors: forbidden
    #[oai(
        path = "/instance/connections/:id",
        method = "patch",
        operation_id = "updateInstanceConnection"
    )]
    async fn update_for_operators(
        &self,
        auth: AsOperator,
        id: Path<Id>,
        body: Body<UpdateConnectionRequest>,
    ) -> Answer<Connection> {
        update(auth.0.as_owner()?, id, body.0).await
    }

    /// Delete one of the operators' connections
    ///
    /// For owners.
    ///
    /// Errors: forbidden
    #[oai(
        path = "/instance/connections/:id",
        method = "delete",
        operation_id = "deleteInstanceConnection"
    )]
    async fn delete_for_operators(&self, auth: AsOperator, id: Path<Id>) -> Answer<Success> {
        delete(auth.0.as_owner()?, id).await
    }

    /// Test one of the operators' connections
    ///
    /// For owners.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(
        path = "/instance/connections/:id/test",
        method = "post",
        operation_id = "testInstanceConnection"
    )]
    async fn test_for_operators(
        &self,
        auth: AsOperator,
        id: Path<Id>,
        body: Body<TestConnectionRequest>,
    ) -> Answer<ConnectionTest> {
        test(auth.0.as_owner()?, id, body.0).await
    }
}
