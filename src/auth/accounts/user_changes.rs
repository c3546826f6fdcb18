//! Setting a user's fields, by the user or by whoever manages them.

use serde_json::json;
use uuid::Uuid;

use super::address;
use crate::auth::{
    Result, Tenant, User,
    assurance::may,
    events::audit::Event,
    factors,
    instance::tenant::Tx,
    sessions::Permit,
    sign_in::{anonymous, passwords},
    users::{
        self,
        fields::{self, Account, Profile},
        phones,
    },
};

/// Creates a user without signing them in, whether or not registration is open.
pub async fn create(tenant: &Tenant, account: Account) -> Result<User> {
    let user = fields::prepare(tenant, &account).await?;
    let tx = tenant.begin().await?;
    users::insert(&tx, &user).await?;
    tx.commit().await?;
    Ok(user)
}

pub async fn update_own(
    tenant: &Tenant,
    permit: &Permit<may::EditProfile>,
    profile: Profile,
) -> Result<User> {
    tenant.admit()?;
    let tx = tenant.begin().await?;
    let access = permit.lock(&tx).await?;
    let user = apply(&tx, access.user.clone(), &profile.into(), None).await?;
    if user.email.is_none() && user.username_key != access.user.username_key {
        permit.ensure_also::<may::Rename>(tenant, &access)?;
    }
    tx.commit().await?;
    Ok(user)
}

pub async fn update(tenant: &Tenant, id: Uuid, account: Account) -> Result<User> {
    let password_hash = account.password_hash(tenant).await?;
    let tx = tenant.begin().await?;
    let before = users::lock(&tx, id).await?;
    let user = apply(&tx, before, &account, password_hash).await?;
    tx.commit().await?;
    Ok(user)
}

pub(in crate::auth) async fn apply(
    tx: &Tx<'_>,
    before: User,
    account: &Account,
    password_hash: Option<String>,
) -> Result<User> {
    let mut user = before.clone();
    if let Some(hash) = password_hash {
        passwords::replace(tx, &mut user, hash).await?;
    }
    account.apply_in(tx.tenant, &mut user)?;
    if user == before {
        return Ok(user);
    }
    users::save(tx, &mut user).await?;

    if user.email != before.email {
        // Sessions and links that rest on the old mailbox must not outlive it.
        factors::revoke_access(tx, &user, "email_changed").await?;
        address::report_change(tx, &before, &user).await?;
    }
    if user.phone_number != before.phone_number {
        if before.phone_number.is_some() {
            factors::revoke_access(tx, &user, "phone_changed").await?;
        }
        phones::report_change(tx, &before, &user).await?;
    }
    if before.is_anonymous() && !user.is_anonymous() {
        anonymous::store_converted(tx, &mut user).await?;
    }
    if user.disabled && !before.disabled {
        factors::revoke_access(tx, &user, "user_disabled").await?;
    }
    let event = match (before.disabled, user.disabled) {
        (false, true) => Event::UserDisabled,
        (true, false) => Event::UserEnabled,
        _ => Event::UserUpdated,
    };
    tx.record(event, user.id, json!({ "fields": changed_fields(&before, &user) })).await?;
    Ok(user)
}

fn changed_fields(before: &User, after: &User) -> Vec<&'static str> {
    [
        ("email", before.email != after.email),
        ("email_verified", before.email_verified != after.email_verified),
        ("phone_number", before.phone_number != after.phone_number),
        ("phone_verified", before.phone_verified != after.phone_verified),
        ("username", before.username != after.username),
        ("name", before.name != after.name),
        ("given_name", before.given_name != after.given_name),
        ("family_name", before.family_name != after.family_name),
        ("locale", before.locale != after.locale),
        ("avatar_url", before.avatar_url != after.avatar_url),
        ("metadata", before.metadata != after.metadata),
        ("app_metadata", before.app_metadata != after.app_metadata),
        ("roles", before.roles != after.roles),
        ("external_id", before.external_id != after.external_id),
        ("password", before.password_version != after.password_version),
        ("must_change_password", before.must_change_password != after.must_change_password),
        ("status", before.disabled != after.disabled),
        ("mfa_exempt", before.mfa_exempt != after.mfa_exempt),
    ]
    .into_iter()
    .filter_map(|(name, changed)| changed.then_some(name))
    .collect()
}
