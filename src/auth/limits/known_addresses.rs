//! IP addresses that a user has signed in from. Each has its own count of wrong guesses, so that
//! a stranger's guesses cannot lock the owner out.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{
    auth::{
        Result, Tenant,
        instance::{
            tenant::Tx,
            tickets::{self, Kind, Ticket},
        },
    },
    store::Reader,
};

#[derive(Serialize, Deserialize)]
struct KnownAddress;

impl Ticket for KnownAddress {
    const KIND: Kind = Kind::KnownAddress;
    const LIFETIME: TimeDelta = TimeDelta::days(90);
}

fn subject(tenant: &Tenant, user_id: Uuid) -> Option<String> {
    tenant.client.network().map(|address| format!("password {user_id} {address}"))
}

pub async fn remember(tx: &Tx<'_>, user_id: Uuid) -> Result<()> {
    match subject(tx.tenant, user_id) {
        Some(subject) => tickets::put(tx, &subject, Some(user_id), &KnownAddress).await,
        None => Ok(()),
    }
}

/// The subject of the count for this request's address, if the user is known there.
pub async fn recognize(
    tenant: &Tenant,
    rows: &Reader<'_>,
    user_id: Uuid,
) -> Result<Option<String>> {
    let subject = subject(tenant, user_id).unwrap_or_default();
    let found = tickets::find::<KnownAddress>(tenant, rows, &subject).await?;
    Ok(found.is_some().then_some(subject))
}
