//! Acting as a user, to see what they see.

use chrono::TimeDelta;
use serde_json::json;
use uuid::Uuid;

use super::{opening, switching};
use crate::{
    auth::{
        Error, Rank, Refusal, Result, Tenant, User, events::audit::Event, instance::text, users,
    },
    crypto::Secret,
};

const LIFETIME: TimeDelta = TimeDelta::minutes(15);
const MAX_REASON_LENGTH: usize = 500;

pub struct Impersonation {
    pub user: User,
    pub session_id: Uuid,
    pub access_token: Secret,
    pub expires_in: i64,
}

pub async fn begin(
    tenant: &Tenant,
    user_id: Uuid,
    reason: &str,
    organization_id: Option<Uuid>,
) -> Result<Impersonation> {
    if !tenant.actor.is_at_least(Rank::Admin) {
        return Err(Refusal::AdminsOnly.into());
    }
    if !tenant.settings().impersonation_enabled {
        return Err(Refusal::ImpersonationOff.into());
    }
    let reason = text::required_text("reason", reason, MAX_REASON_LENGTH)?;
    tenant.admit()?;
    let tx = tenant.begin().await?;
    let user = users::lock(&tx, user_id).await?;
    if user.disabled {
        return Err(Error::UserDisabled);
    }
    let access = opening::open_for_impersonator(&tx, user, tenant.actor.label(), LIFETIME).await?;
    let session_id = access.session.id;
    tx.record(Event::Impersonated, user_id, json!({ "reason": reason, "session_id": session_id }))
        .await?;
    let access = switching::activate(&tx, access, organization_id).await?;
    tx.commit().await?;
    let now = tenant.now();
    Ok(Impersonation {
        session_id,
        access_token: access.access_token(tenant)?,
        expires_in: access.access_token_expiry(tenant, now).seconds() - now.seconds(),
        user: access.user,
    })
}
