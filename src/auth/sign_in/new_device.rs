//! Tells a user of a sign-in from a kind of browser, or a network, that they have not used lately.

use std::net::IpAddr;

use chrono::TimeDelta;
use ipnet::IpNet;
use serde::{Deserialize, Serialize};

use crate::auth::{
    Result, User, describe_user_agent,
    events::mail::{self, Notice},
    instance::{
        tenant::Tx,
        tickets::{self, Kind, Ticket},
    },
    sessions,
};

#[derive(Serialize, Deserialize)]
struct KnownDevice;

impl Ticket for KnownDevice {
    const KIND: Kind = Kind::KnownDevice;
    const LIFETIME: TimeDelta = TimeDelta::days(180);
}

/// It stays the same when a browser is updated, and when a provider gives out a neighbouring address.
fn likeness(user_agent: Option<&str>, address: Option<IpAddr>) -> String {
    let user_agent = user_agent.unwrap_or_default();
    let program = match describe_user_agent(user_agent) {
        (Some(browser), system) => format!("{browser} {}", system.unwrap_or_default()),
        (None, _) => user_agent.chars().filter(|c| c.is_alphabetic()).collect(),
    };
    let network = address
        .map(|address| address.to_canonical())
        .and_then(|address| IpNet::new(address, if address.is_ipv4() { 24 } else { 48 }).ok());
    format!("{program} at {:?}", network.map(|network| network.trunc()))
}

/// Before the session is opened.
pub(super) async fn report(tx: &Tx<'_>, user: &User) -> Result<()> {
    if user.email.is_none() {
        return Ok(());
    }
    let client = &tx.tenant.client;
    let if_own = |address: Option<IpAddr>| address.filter(|_| !client.is_backend);
    let this = likeness(client.user_agent.as_deref(), if_own(client.address));
    let token = format!("{} {this}", user.id);
    let was_noted = tickets::find::<KnownDevice>(tx.tenant, tx, &token).await?.is_some();
    tickets::put(tx, &token, Some(user.id), &KnownDevice).await?;
    if was_noted || user.last_login_at.is_none() {
        return Ok(());
    }
    // Sessions tell of the time before the setting was turned on.
    let is_in_use = sessions::unexpired(tx, user.id).await?.iter().any(|session| {
        let address = session.ip_address.as_deref().and_then(|text| text.parse().ok());
        session.impersonator.is_none()
            && likeness(session.user_agent.as_deref(), if_own(address)) == this
    });
    if is_in_use {
        return Ok(());
    }
    let (browser, system) = describe_user_agent(client.user_agent.as_deref().unwrap_or_default());
    let address = client.address_text().filter(|_| !client.is_backend);
    mail::notify(tx, user, Notice::NewDevice { browser, system, address }).await
}
