//! Whose a phone number is. Every change is made while its user is locked.

use serde_json::json;

use crate::{
    auth::{
        Error, Result, User,
        events::{
            audit::Event,
            mail::{self, Notice},
        },
        instance::{
            phone::PhoneNumber,
            tenant::Tx,
            tickets::{self, Kind},
        },
    },
    method::Factor,
    store::entities::user::{Column, Entity},
};

pub async fn lock_holder(tx: &Tx<'_>, number: &PhoneNumber) -> Result<Option<User>> {
    Ok(tx.lock::<Entity>(Column::PhoneNumber, number.as_str()).await?)
}

/// A number that was only noted down gives way to whoever proves it.
pub fn is_held_firmly(holder: &User) -> bool {
    holder.phone_verified || !holder.has_login() || holder.has(Factor::Sms)
}

/// Frees a number that someone else has just proven.
pub async fn release(tx: &Tx<'_>, mut holder: User) -> Result<()> {
    if is_held_firmly(&holder) {
        return Err(Error::PhoneTaken);
    }
    set(tx, &mut holder, None).await
}

/// For a user who has just shown a code that went to `number`.
pub async fn claim(tx: &Tx<'_>, user: &mut User, number: PhoneNumber) -> Result<()> {
    // Without a lock, or two users who claim each other's numbers would wait for each other.
    let holder = tx.get::<Entity>(Column::PhoneNumber, number.as_str()).await?;
    if holder.is_some_and(|holder| holder.id != user.id && is_held_firmly(&holder)) {
        return Err(Error::PhoneTaken);
    }
    if let Some(other) = lock_holder(tx, &number).await?.filter(|holder| holder.id != user.id) {
        release(tx, other).await?;
    }
    set(tx, user, Some(number)).await
}

/// A new number is a proven one.
pub async fn set(tx: &Tx<'_>, user: &mut User, number: Option<PhoneNumber>) -> Result<()> {
    let before = user.clone();
    user.phone_verified = number.is_some();
    user.phone_number = number.map(String::from);
    // Proving the same number again says nothing about the address, and tells nobody by mail.
    user.phone_in_doubt &= before.phone_verified && before.phone_number == user.phone_number;
    if *user == before {
        return Ok(());
    }
    super::save(tx, user).await?;
    report_change(tx, &before, user).await
}

pub async fn report_change(tx: &Tx<'_>, before: &User, after: &User) -> Result<()> {
    if before.phone_number == after.phone_number {
        return tx
            .record(Event::UserUpdated, after.id, json!({ "fields": ["phone_verified"] }))
            .await;
    }
    tickets::withdraw(tx, after.id, &[Kind::SmsCode, Kind::SignInCode]).await?;
    let details = json!({ "from": before.phone_number, "to": after.phone_number });
    tx.record(Event::PhoneChanged, after.id, details).await?;
    let notice =
        if after.phone_number.is_some() { Notice::PhoneChanged } else { Notice::PhoneRemoved };
    mail::notify(tx, after, notice).await
}

/// The number stops signing in, until it is confirmed again.
pub async fn unverify(tx: &Tx<'_>, user: &mut User, reason: &str) -> Result<()> {
    if !user.phone_verified {
        return Ok(());
    }
    user.phone_verified = false;
    user.phone_in_doubt = true;
    super::save(tx, user).await?;
    let details = json!({ "fields": ["phone_verified"], "reason": reason });
    tx.record(Event::UserUpdated, user.id, details).await
}

/// For the mailbox's owner: the number may be of someone who only typed the address.
pub async fn doubt(tx: &Tx<'_>, user: &mut User) -> Result<()> {
    if user.phone_verified && (user.phone_in_doubt || !user.email_verified) {
        unverify(tx, user, "address_claimed").await?;
        mail::notify(tx, user, Notice::PhoneDoubted).await?;
    }
    Ok(())
}
