//! An application's own SMTP server, which takes all its mail in place of the operator's.

use sea_orm::EntityTrait;
use serde_json::json;

pub use crate::delivery::mail::{OwnServer, Security};
use crate::{
    auth::{
        Error, Rank, Result, Tenant,
        events::audit::Event,
        instance::{identity::Email, targets::PRIVATE_TARGET, text},
    },
    crypto::Secret,
    delivery::{
        Queue,
        mail::{SmtpServer, retry_now},
        outbound,
    },
    store::{
        Reader,
        entities::{application, smtp_server},
    },
};

const MAX_HOST_LENGTH: usize = 253;
const MAX_USERNAME_LENGTH: usize = 256;
const MAX_PASSWORD_BYTES: usize = 2048;

pub struct Wanted<'a> {
    pub host: &'a str,
    pub port: Option<i64>,
    pub security: Security,
    pub username: Option<&'a str>,
    /// Left out to keep the stored one.
    pub password: Option<Secret>,
    pub from: &'a str,
}

pub async fn get(tenant: &Tenant) -> Result<Option<OwnServer>> {
    read(tenant, &tenant.read()).await
}

async fn read(tenant: &Tenant, rows: &Reader<'_>) -> Result<Option<OwnServer>> {
    let row = rows.one(smtp_server::Entity::find()).await?;
    Ok(row.map(|row| OwnServer::open(tenant.key(), &row)).transpose()?)
}

/// All but the login.
async fn checked(tenant: &Tenant, wanted: &Wanted<'_>) -> Result<OwnServer> {
    let host = outbound::parse_host(&text::required_text("host", wanted.host, MAX_HOST_LENGTH)?);
    let host = host.ok_or_else(|| {
        Error::invalid("host", "must be a name such as smtp.example.com, without a scheme or port")
    })?;
    let port = match wanted.port {
        Some(port) => u16::try_from(port).ok().filter(|port| *port > 0),
        None => Some(wanted.security.usual_port()),
    };
    let port = port.ok_or_else(|| Error::invalid("port", "must be from 1 to 65535"))?;
    let from = Email::parse("sender", wanted.from)?.into();
    let outbound = &tenant.instance.outbox.outbound;
    // Without a login, mail passes on this machine's address alone, and from any sender.
    let is_trusted = tenant.actor.is_at_least(Rank::Owner) || outbound.trusts_tenants();
    if !is_trusted && wanted.username.is_none_or(|name| name.trim().is_empty()) {
        return Err(Error::invalid(
            "username",
            "can be left out only by an owner of this instance",
        ));
    }
    if outbound.refuses(&host).await {
        return Err(Error::invalid("host", PRIVATE_TARGET));
    }
    let security = wanted.security;
    Ok(OwnServer {
        server: SmtpServer { host, port, security, login: None, client_name: None },
        from,
    })
}

/// The stored password goes only where it went before, or any admin could have it sent to them.
fn login(
    wanted: Wanted<'_>,
    new: &SmtpServer,
    old: Option<SmtpServer>,
) -> Result<Option<(String, Secret)>> {
    let password = wanted.password.filter(|password| !password.expose().is_empty());
    let Some(username) = wanted.username.filter(|name| !name.trim().is_empty()) else {
        return match password {
            Some(_) => Err(Error::invalid("username", "is required with a password")),
            None => Ok(None),
        };
    };
    let username = text::required_text("username", username, MAX_USERNAME_LENGTH)?;
    if new.security == Security::None {
        return Err(Error::invalid("security", "must be tls or starttls to send a password"));
    }
    let same_server = old.filter(|old| (&old.host, old.port) == (&new.host, new.port));
    let kept = same_server.and_then(|old| old.login).filter(|(name, _)| *name == username);
    let password = password.or(kept.map(|(_, password)| password)).ok_or_else(|| {
        Error::invalid("password", "is required with a new host, port or username")
    })?;
    if password.expose().len() > MAX_PASSWORD_BYTES || password.expose().contains('\0') {
        return Err(Error::invalid("password", "is too long, or holds a NUL"));
    }
    Ok(Some((username, password)))
}

pub async fn set(tenant: &Tenant, wanted: Wanted<'_>) -> Result<OwnServer> {
    let mut new = checked(tenant, &wanted).await?;
    let tx = tenant.begin().await?;
    tx.lock_for_change(application::Entity::find()).await?;
    let old = read(tenant, &tx).await?;
    new.server.login = login(wanted, &new.server, old.map(|old| old.server))?;
    let row = smtp_server::Model {
        application_id: tx.application_id(),
        sealed_settings: new.seal(tenant.key())?,
        updated_at: tx.now,
    };
    tx.put(row).await?;
    let details = json!({ "host": new.server.host.to_string(), "sender": new.from });
    tx.record(Event::SmtpServerSet, None, details).await?;
    retry_now(&tx, tx.now).await?;
    tx.wake(Queue::Mail);
    tx.commit().await?;
    Ok(new)
}

pub async fn remove(tenant: &Tenant) -> Result<()> {
    let tx = tenant.begin().await?;
    if tx.delete(smtp_server::Entity::delete_many()).await? == 0 {
        return Err(Error::NotFound("SMTP server"));
    }
    tx.record(Event::SmtpServerRemoved, None, json!({})).await?;
    retry_now(&tx, tx.now).await?;
    tx.wake(Queue::Mail);
    tx.commit().await
}
