//! A user adding, changing or removing their own phone number.

use crate::{
    auth::{
        Refusal, Result, Tenant, User,
        assurance::{self, Means, may},
        events::sms::Purpose,
        factors::{self, sms_code},
        instance::{phone::PhoneNumber, tenant::Tx},
        sessions::Permit,
        users::phones,
    },
    crypto::Secret,
    method::Factor,
};

/// Where the number is a second factor, changing it replaces that.
async fn lock(tx: &Tx<'_>, permit: &Permit<may::ChangeAddress>) -> Result<User> {
    if !tx.tenant.settings().uses_phones() {
        return Err(Refusal::PhonesOff.into());
    }
    let access = permit.lock(tx).await?;
    if access.user.has(Factor::Sms) {
        permit.ensure_also::<may::AddFactor>(tx.tenant, &access)?;
    }
    Ok(access.user)
}

/// Whether the number is taken shows only at confirmation, to whoever holds the phone.
pub async fn request_change(
    tenant: &Tenant,
    permit: &Permit<may::ChangeAddress>,
    number: PhoneNumber,
) -> Result<()> {
    tenant.admit()?;
    let tx = tenant.begin().await?;
    let user = lock(&tx, permit).await?;
    sms_code::send_to(tx, &user, number, Purpose::NewNumber(user.id)).await
}

pub async fn confirm(
    tenant: &Tenant,
    permit: &Permit<may::ChangeAddress>,
    code: &Secret,
) -> Result<User> {
    let tx = tenant.begin().await?;
    let mut user = lock(&tx, permit).await?;
    let tx = sms_code::adopt_number(tx, &mut user, code, Some(permit.session().id)).await?;
    tx.commit().await?;
    Ok(user)
}

pub async fn remove(tenant: &Tenant, permit: &Permit<may::ChangeAddress>) -> Result<User> {
    let tx = tenant.begin().await?;
    let mut user = permit.lock(&tx).await?.user;
    let mut before = factors::means(&tx, &user).await?;
    // No mail is known to reach an address that is not verified.
    before.has_address &= user.email_verified;
    let is_open = |means: &Means| assurance::ways_in(means, tenant.settings()).is_open();
    let locks_out = is_open(&before) && !is_open(&Means { has_phone: false, ..before });
    if locks_out || user.has(Factor::Sms) || !user.has_login() {
        return Err(Refusal::PhoneStillNeeded.into());
    }
    sms_code::retire_number(&tx, &user, Some(permit.session().id)).await?;
    phones::set(&tx, &mut user, None).await?;
    tx.commit().await?;
    Ok(user)
}
