use poem_openapi::{
    Object, OpenApi,
    param::{Path, Query},
};
use serde::Deserialize;
use uuid::Uuid;

use super::{Tag, application::Application};
use crate::{
    api::{
        body::Body,
        credentials::AsOperator,
        reply::{self, Answer, Created, List, Listing, Reply, Success},
        scalars::{Id, SettingChanges},
    },
    auth::{
        Tenant,
        applications::{Summary, changes, signing_keys},
        instance::{application::DEFAULT_GRACE_SECONDS, settings::Settings},
        operators::Role,
    },
    clock::Timestamp,
    crypto::Secret,
    store::ApplicationRef,
};

/// An application in a list.
#[derive(Object)]
struct ApplicationSummary {
    /// The application's id.
    id: Uuid,
    /// The name that users see in mail and authenticator apps.
    name: String,
    /// The application's name in URLs.
    slug: String,
    /// The value of `X-Application-Key`.
    public_key: String,
    /// When the application was created.
    created_at: Timestamp,
}

impl From<Summary> for ApplicationSummary {
    fn from(Summary { id, name, slug, public_key, created_at, .. }: Summary) -> Self {
        Self { id, name, slug, public_key, created_at }
    }
}

/// An application and its new secret.
#[derive(Object)]
pub struct ApplicationWithSecret {
    #[oai(flatten)]
    application: Application,
    /// The value of `X-Application-Secret`. It is shown only here.
    secret_key: Secret,
}

impl From<(Tenant, Secret)> for ApplicationWithSecret {
    fn from((tenant, secret_key): (Tenant, Secret)) -> Self {
        Self { application: (&tenant).into(), secret_key }
    }
}

/// A new application.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct CreateApplicationRequest {
    /// The name that users see, of at most 100 characters. The slug is made from it.
    name: String,
    settings: Option<SettingChanges>,
}

/// What is left out stays as it is.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct UpdateApplicationRequest {
    /// The name that users see. The slug does not follow it.
    name: Option<String>,
    settings: Option<SettingChanges>,
}

/// How long the old secret lasts.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
pub struct RotateSecretRequest {
    /// Seconds for which the old secret still works, up to 30 days; a day if left out. Send 0 after a leak.
    grace_seconds: Option<u32>,
}

impl RotateSecretRequest {
    pub fn grace_seconds(&self) -> u32 {
        self.grace_seconds.unwrap_or(DEFAULT_GRACE_SECONDS)
    }
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::Applications")]
impl Routes {
    /// Create an application
    ///
    /// For owners.
    ///
    /// Errors: forbidden
    #[oai(path = "/applications", method = "post", operation_id = "createApplication")]
    async fn create(
        &self,
        auth: AsOperator,
        body: Body<CreateApplicationRequest>,
    ) -> Created<ApplicationWithSecret> {
        let settings = Settings::default().changed(body.0.settings.unwrap_or_default().0)?;
        Ok(Reply::new(auth.0.create_application(&body.0.name, settings).await?))
    }

    /// List and search applications
    ///
    /// Newest first: all for an owner, and for others those they are a member of. Test environments are left out. `q` is looked for in names and slugs.
    #[oai(path = "/applications", method = "get", operation_id = "listApplications")]
    async fn list(
        &self,
        auth: AsOperator,
        q: Query<Option<String>>,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<ApplicationSummary> {
        let page = auth
            .0
            .applications(q.as_deref().unwrap_or_default(), reply::page(limit, cursor)?)
            .await?;
        Ok(List(page.map(Into::into)))
    }

    /// Read an application
    #[oai(path = "/applications/:id", method = "get", operation_id = "getApplication")]
    async fn read(&self, auth: AsOperator, id: Path<Id>) -> Answer<Application> {
        Ok(Reply::new(&auth.enter(id, Role::Viewer).await?))
    }

    /// Change an application's name or settings
    ///
    /// Other nodes follow within a second.
    ///
    /// Errors: forbidden
    #[oai(path = "/applications/:id", method = "patch", operation_id = "updateApplication")]
    async fn update(
        &self,
        auth: AsOperator,
        id: Path<Id>,
        body: Body<UpdateApplicationRequest>,
    ) -> Answer<Application> {
        let tenant = auth.enter(id, Role::Admin).await?;
        let UpdateApplicationRequest { name, settings } = body.0;
        let changed =
            changes::update(&tenant, name.as_deref(), settings.unwrap_or_default().0).await?;
        Ok(Reply::new(&changed))
    }

    /// Delete an application
    ///
    /// For owners. Its users, keys, webhooks, audit log and test environment go with it. Its slug is never used again.
    ///
    /// Errors: forbidden
    #[oai(path = "/applications/:id", method = "delete", operation_id = "deleteApplication")]
    async fn delete(&self, auth: AsOperator, id: Path<Id>) -> Answer<Success> {
        auth.0.delete_application(ApplicationRef::Id(id.0.0)).await?;
        reply::success()
    }

    /// Replace an application's secret
    ///
    /// A secret that was still in the grace of an earlier rotation ends now.
    ///
    /// Errors: forbidden
    #[oai(path = "/applications/:id/rotate-secret", method = "post", operation_id = "rotateSecret")]
    async fn rotate_secret(
        &self,
        auth: AsOperator,
        id: Path<Id>,
        body: Body<RotateSecretRequest>,
    ) -> Answer<ApplicationWithSecret> {
        let grace_seconds = body.0.grace_seconds();
        Ok(Reply::new(
            changes::rotate_secret(&auth.enter(id, Role::Admin).await?, grace_seconds, None)
                .await?,
        ))
    }

    /// Replace the key that signs access tokens
    ///
    /// The next key, which the JWKS already holds, starts to sign. The old key stays there until its tokens have expired, so nobody is signed out.
    ///
    /// Errors: forbidden
    #[oai(
        path = "/applications/:id/rotate-signing-key",
        method = "post",
        operation_id = "rotateSigningKey"
    )]
    async fn rotate_signing_key(&self, auth: AsOperator, id: Path<Id>) -> Answer<Application> {
        Ok(Reply::new(&signing_keys::rotate(&auth.enter(id, Role::Admin).await?).await?))
    }
}
