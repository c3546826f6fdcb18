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
        reply::{self, Answer, List, Listing, Reply, Success},
        scalars::Id,
    },
    auth::{
        Error,
        events::{
            mail::log::State,
            sms::{
                self,
                sender::{self, Provider, Shown, Wanted},
            },
        },
    },
    clock::Timestamp,
    crypto::Secret,
};

/// What became of one text message. Its code is never shown.
#[derive(Object)]
struct SmsEntry {
    /// Also the `webhook-id` that a webhook sender gets.
    id: Uuid,
    /// The number that it is for.
    recipient: String,
    /// The user that it is about, if there is one.
    #[oai(nullable)]
    user_id: Option<Uuid>,
    /// `sign_in_code`, `code`, `phone_verification` or `test`. Later versions may add kinds.
    kind: String,
    state: State,
    /// How often it was tried.
    attempts: i64,
    /// What the gateway last answered, or why it did not.
    #[oai(nullable)]
    answer: Option<String>,
    /// When it was queued.
    created_at: Timestamp,
}

impl From<sms::Entry> for SmsEntry {
    fn from(entry: sms::Entry) -> Self {
        let state = entry.state();
        let sms::Entry { id, recipient, user_id, kind, attempts, answer, created_at, .. } = entry;
        Self { id, recipient, user_id, kind, state, attempts, answer, created_at }
    }
}

/// Where a test message goes.
#[derive(Deserialize, Object)]
struct TestSmsRequest {
    /// A phone number in one of the `sms_countries`.
    recipient: String,
}

/// The gateway that takes an application's text messages.
#[derive(Object)]
struct SmsSender {
    provider: Provider,
    /// Where messages are posted. A viewer sees only its host.
    url: String,
    /// The account at Twilio.
    #[oai(nullable)]
    account_sid: Option<String>,
    /// Whom Twilio's messages are from.
    #[oai(nullable)]
    sender: Option<String>,
    /// For checking a webhook's signatures. It is shown only when the sender is set.
    #[oai(skip_serializing_if_is_none)]
    secret: Option<Secret>,
}

impl From<(Shown, Option<Secret>)> for SmsSender {
    fn from(
        (Shown { provider, url, account_sid, sender }, secret): (Shown, Option<Secret>),
    ) -> Self {
        Self { provider, url, account_sid, sender, secret }
    }
}

/// For `twilio`: `account_sid`, `auth_token` and `sender`. For `webhook`: `url`.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct SetSmsSenderRequest {
    provider: Provider,
    /// A webhook gets a signed POST there, with `to` and `text`. For Twilio, only to use another host than `https://api.twilio.com`.
    url: Option<String>,
    /// The account at Twilio.
    account_sid: Option<String>,
    /// Its token, which is never shown again.
    auth_token: Option<Secret>,
    /// A number of that account, a name, or the SID of a messaging service.
    sender: Option<String>,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::Sms")]
impl Routes {
    /// Read the SMS log
    ///
    /// Newest first, for up to 30 days. `sent` means that the gateway took it.
    #[oai(path = "/sms", method = "get", operation_id = "listSms")]
    async fn list(
        &self,
        auth: Viewer,
        recipient: Query<Option<String>>,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<SmsEntry> {
        let page = sms::list(&auth.0, recipient.as_deref(), reply::page(limit, cursor)?).await?;
        Ok(List(page.map(Into::into)))
    }

    /// Read what became of a text message
    #[oai(path = "/sms/:id", method = "get", operation_id = "getSms")]
    async fn read(&self, auth: Viewer, id: Path<Id>) -> Answer<SmsEntry> {
        Ok(Reply::new(sms::get(&auth.0, id.0.0).await?))
    }

    /// Send a test message
    ///
    /// It counts against the limits like any other, and is tried once. Read its entry for the outcome.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(path = "/sms/test", method = "post", operation_id = "testSms")]
    async fn test(&self, auth: Admin, body: Body<TestSmsRequest>) -> Answer<SmsEntry> {
        Ok(Reply::new(sms::send_test(&auth.0, &body.0.recipient).await?))
    }

    /// Read the SMS sender
    ///
    /// Errors: not_found
    #[oai(path = "/sms-sender", method = "get", operation_id = "getSmsSender")]
    async fn sender(&self, auth: Viewer) -> Answer<SmsSender> {
        Ok(Reply::new((sender::get(&auth.0).await?.ok_or(Error::NotFound("SMS sender"))?, None)))
    }

    /// Set the SMS sender
    ///
    /// It replaces the one before. A webhook gets a new `secret` each time.
    ///
    /// Errors: forbidden
    #[oai(path = "/sms-sender", method = "put", operation_id = "setSmsSender")]
    async fn set_sender(&self, auth: Admin, body: Body<SetSmsSenderRequest>) -> Answer<SmsSender> {
        let SetSmsSenderRequest { provider, url, account_sid, auth_token, sender } = body.0;
        Ok(Reply::new(
            sender::set(&auth.0, Wanted { provider, url, account_sid, auth_token, sender }).await?,
        ))
    }

    /// Remove the SMS sender
    ///
    /// Whatever would send a text message is then refused.
    ///
    /// Errors: forbidden, not_found
    #[oai(path = "/sms-sender", method = "delete", operation_id = "deleteSmsSender")]
    async fn delete_sender(&self, auth: Admin) -> Answer<Success> {
        sender::remove(&auth.0).await?;
        reply::success()
    }
}
