use poem_openapi::{
    Enum, Object, OpenApi,
    param::{Path, Query},
};
use serde::Deserialize;
use uuid::Uuid;

use super::{Tag, application::Application, applications::ApplicationWithSecret};
use crate::{
    api::{
        body::Body,
        credentials::{Admin, AsOperator},
        reply::{self, Answer, Created, List, Listing, Reply, Success},
        scalars::Id,
    },
    auth::{
        applications::test_environment,
        events::captured::{self, Captured, Content},
        operators::Role,
    },
    clock::Timestamp,
};

/// How a test environment starts.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct CreateTestEnvironmentRequest {
    /// Whether to start with the live settings and mail templates; true if left out.
    copy_settings: Option<bool>,
}

/// How a message would have gone.
#[derive(Enum)]
#[oai(rename_all = "snake_case")]
enum MessageChannel {
    Email,
    Sms,
}

/// A mail or text message that was kept in place of being sent.
#[derive(Object)]
struct CapturedMessage {
    /// The id of its entry in the mail or SMS log.
    id: Uuid,
    channel: MessageChannel,
    /// The address or phone number that it is for.
    recipient: String,
    /// As in those logs, such as `password_reset` or `sign_in_code`.
    kind: String,
    /// A mail's subject.
    #[oai(nullable)]
    subject: Option<String>,
    /// Its plain text.
    text: String,
    /// A mail's HTML part.
    #[oai(nullable)]
    html: Option<String>,
    /// The link in it.
    #[oai(nullable)]
    link: Option<String>,
    /// The code in it.
    #[oai(nullable)]
    code: Option<String>,
    /// When it would have been sent.
    created_at: Timestamp,
}

impl From<Captured> for CapturedMessage {
    fn from(Captured { id, recipient, content, created_at }: Captured) -> Self {
        let Content { kind, subject, html, text, link, code } = content;
        let channel = if subject.is_some() { MessageChannel::Email } else { MessageChannel::Sms };
        Self { id, channel, recipient, kind, subject, text, html, link, code, created_at }
    }
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::TestEnvironment")]
impl Routes {
    /// Create an application's test environment
    ///
    /// It is an application with its own keys, issuer and users, and the live one's operators. Its mail and SMS are captured.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(
        path = "/applications/:id/test-environment",
        method = "post",
        operation_id = "createTestEnvironment"
    )]
    async fn create(
        &self,
        auth: AsOperator,
        id: Path<Id>,
        body: Body<CreateTestEnvironmentRequest>,
    ) -> Created<ApplicationWithSecret> {
        let live = auth.enter(id, Role::Admin).await?;
        Ok(Reply::new(test_environment::create(&live, body.0.copy_settings != Some(false)).await?))
    }

    /// Read an application's test environment
    ///
    /// Its `id` works in every route that takes an application's.
    #[oai(
        path = "/applications/:id/test-environment",
        method = "get",
        operation_id = "getTestEnvironment"
    )]
    async fn read(&self, auth: AsOperator, id: Path<Id>) -> Answer<Application> {
        Ok(Reply::new(&test_environment::get(&auth.enter(id, Role::Viewer).await?).await?))
    }

    /// Delete an application's test environment
    ///
    /// Its users and keys go with it. A new one gets another slug.
    ///
    /// Errors: forbidden
    #[oai(
        path = "/applications/:id/test-environment",
        method = "delete",
        operation_id = "deleteTestEnvironment"
    )]
    async fn delete(&self, auth: AsOperator, id: Path<Id>) -> Answer<Success> {
        test_environment::delete(&auth.enter(id, Role::Admin).await?).await?;
        reply::success()
    }

    /// Copy the live settings to the test environment
    ///
    /// Replaces its mail templates, and every setting but `hostnames`, `custom_domain` and `mail_from`.
    ///
    /// Errors: forbidden
    #[oai(
        path = "/applications/:id/test-environment/copy-settings",
        method = "post",
        operation_id = "copySettingsToTestEnvironment"
    )]
    async fn copy_settings(&self, auth: AsOperator, id: Path<Id>) -> Answer<Application> {
        Ok(Reply::new(&test_environment::copy_settings(&auth.enter(id, Role::Admin).await?).await?))
    }

    /// Read a test environment's mail and text messages
    ///
    /// With the test environment's key. Newest first, for 7 days. A message is there as soon as the request that caused it has returned.
    ///
    /// Errors: forbidden
    #[oai(path = "/captured-messages", method = "get", operation_id = "listCapturedMessages")]
    async fn captured(
        &self,
        auth: Admin,
        recipient: Query<Option<String>>,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<CapturedMessage> {
        let page =
            captured::list(&auth.0, recipient.as_deref(), reply::page(limit, cursor)?).await?;
        Ok(List(page.map(Into::into)))
    }
}
