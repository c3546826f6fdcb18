//! The mail and text messages that a test environment keeps in place of sending them.

use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{
    auth::{
        Rank, Refusal, Result, Tenant,
        instance::{identity::Email, tenant::Tx},
    },
    clock::Timestamp,
    store::{
        Page, PageRequest,
        entities::captured_message::{Column, Entity, Model},
    },
};

const PURPOSE: &str = "captured message";
/// What the logs say of such a message.
pub(super) const ANSWER: &str = "captured by the test environment, and not sent";

#[derive(Serialize, Deserialize)]
pub struct Content {
    pub kind: String,
    /// These two are unset in a text message.
    pub subject: Option<String>,
    pub html: Option<String>,
    pub text: String,
    pub link: Option<String>,
    pub code: Option<String>,
}

pub struct Captured {
    pub id: Uuid,
    pub recipient: String,
    pub content: Content,
    pub created_at: Timestamp,
}

/// `id` is that of its entry in the log.
pub(super) async fn keep(
    tx: &Tx<'_>,
    id: Uuid,
    user_id: Option<Uuid>,
    recipient: &str,
    content: &Content,
) -> Result<()> {
    let row = Model {
        application_id: tx.application_id(),
        id,
        user_id,
        recipient: recipient.to_owned(),
        sealed_content: tx.tenant.key().seal_json(PURPOSE, id.as_bytes(), content)?,
        created_at: tx.now,
    };
    Ok(tx.insert(row).await?)
}

/// Newest first. Their links and codes open accounts, so a viewer gets none.
pub async fn list(
    tenant: &Tenant,
    recipient: Option<&str>,
    page: PageRequest,
) -> Result<Page<Captured>> {
    if !tenant.is_test_environment() {
        return Err(Refusal::NoTestEnvironment.into());
    }
    if !tenant.actor.is_at_least(Rank::Admin) {
        return Err(Refusal::AdminsOnly.into());
    }
    let recipient: Option<String> = match recipient.filter(|typed| !typed.trim().is_empty()) {
        Some(typed) if typed.contains('@') => Some(Email::parse("recipient", typed)?.into()),
        Some(typed) => Some(super::sms::recipient(tenant, typed)?.into()),
        None => None,
    };
    let condition = Condition::all().add_option(recipient.map(|to| Column::Recipient.eq(to)));
    let rows = tenant.read().page(Entity::find().filter(condition), Column::Id, page).await?;
    rows.try_map(|Model { id, recipient, sealed_content, created_at, .. }| {
        let content = tenant.key().open_json(PURPOSE, id.as_bytes(), &sealed_content)?;
        Ok(Captured { id, recipient, content, created_at })
    })
}
