//! Changing an application's settings and secret.

use sea_orm::EntityTrait;
use serde_json::{Map, Value, json};

use super::{MAX_NAME_LENGTH, SECRET_KEY_PREFIX, TEST_SECRET_KEY_PREFIX, stranded};
use crate::{
    auth::{
        Error, PublicUrl, Rank, Refusal, Result, Tenant,
        events::audit::Event,
        instance::{
            application::{grace_period, secret_digest, secret_version},
            identity,
            settings::Settings,
            tenant::Tx,
            text,
        },
        sessions::ending,
    },
    crypto::{Secret, random},
    store::{
        self, Transaction,
        entities::{allowed_origin, application, hostname, sms_sender, smtp_server, webhook},
    },
};

/// Stores the row, commits, and returns the tenant as it now is.
pub(super) async fn save(
    tx: Tx<'_>,
    row: application::Model,
    event: Event,
    details: Value,
) -> Result<Tenant> {
    let tenant = tx.tenant;
    tx.replace(application::Model { updated_at: tx.now, ..row }).await?;
    tx.record(event, None, details).await?;
    tx.commit().await?;
    tenant.reloaded().await
}

/// An admin could otherwise claim a host or a sender that is meant for another application.
fn ensure_within_rank(tenant: &Tenant, before: &Settings, after: &Settings) -> Result<()> {
    if tenant.actor.is_at_least(Rank::Owner) {
        return Ok(());
    }
    if after.hostnames.iter().any(|host| !before.hostnames.contains(host)) {
        return Err(Error::invalid(
            "hostnames",
            "can be added to only by an owner of this instance",
        ));
    }
    let changes = [
        ("mail_from", after.mail_from != before.mail_from),
        ("custom_domain", after.custom_domain != before.custom_domain),
    ];
    if let Some((setting, _)) = changes.into_iter().find(|(_, has_changed)| *has_changed) {
        return Err(Error::invalid(setting, "can be changed only by an owner of this instance"));
    }
    Ok(())
}

pub(super) fn ensure_domain_is_not_ours(settings: &Settings, public_url: &PublicUrl) -> Result<()> {
    if settings.custom_domain == Some(public_url.host().to_string()) {
        return Err(Error::invalid("custom_domain", "cannot be the server's own host"));
    }
    Ok(())
}

pub async fn update(
    tenant: &Tenant,
    name: Option<&str>,
    changes: Map<String, Value>,
) -> Result<Tenant> {
    // Before the transaction, since these may read many rows.
    if let Ok(wanted) = tenant.settings().changed(changes.clone()) {
        stranded::ensure_nobody_is(tenant, &tenant.read(), tenant.settings(), &wanted).await?;
        if wanted.session_max_days != tenant.settings().session_max_days {
            ending::delete_overaged(tenant).await?;
        }
    }
    let tx = tenant.begin().await?;
    let mut row = tx.lock_application().await?;
    let before = Settings::from_stored(&row.settings)?.on(tenant.public_url());
    let settings = before.changed(changes)?;
    ensure_within_rank(tenant, &before, &settings)?;
    if settings.custom_domain != before.custom_domain {
        ensure_domain_is_not_ours(&settings, tenant.public_url())?;
    }
    if before != *tenant.settings() {
        stranded::ensure_nobody_is(tenant, &tx, &before, &settings).await?;
    }
    let mut changed = settings.differences_from(&before);
    if let Some(name) = name {
        let name = text::required_text("name", name, MAX_NAME_LENGTH)?;
        if name != row.name {
            changed.insert("name".to_owned(), name.as_str().into());
        }
        row.name_key = identity::fold(&name);
        row.name = name;
    }
    if changed.is_empty() {
        tx.commit().await?;
        return Ok(tenant.clone());
    }
    row.longer_tokens_expire_at =
        row.longer_tokens_expire_at.max(tx.now + before.access_token_lifetime());
    row.settings = settings.to_json()?;
    index_settings(&tx, &settings).await?;
    save(tx, row, Event::ApplicationUpdated, json!({ "changes": changed })).await
}

/// The current secret keeps working for `grace_seconds`; any before it ends now. With
/// `from_version`, a form that is sent twice does not rotate twice.
pub async fn rotate_secret(
    tenant: &Tenant,
    grace_seconds: u32,
    from_version: Option<&str>,
) -> Result<(Tenant, Secret)> {
    let grace = grace_period(grace_seconds)?;
    let tx = tenant.begin().await?;
    let mut row = tx.lock_application().await?;
    if from_version
        .is_some_and(|version| version != secret_version(tenant.key(), &row.secret_digest))
    {
        return Err(Refusal::SecretAlreadyReplaced.into());
    }
    let prefix =
        if tenant.is_test_environment() { TEST_SECRET_KEY_PREFIX } else { SECRET_KEY_PREFIX };
    let secret = random::token(prefix);
    row.previous_secret_digest = grace.map(|_| row.secret_digest);
    row.previous_secret_expires_at = grace.map(|grace| tx.now + grace);
    row.secret_digest = secret_digest(tenant.key(), &secret);
    let details = json!({ "grace_seconds": grace_seconds });
    let tenant = save(tx, row, Event::SecretRotated, details).await?;
    Ok((tenant, secret))
}

/// Puts the application out of reach, stops its webhooks and frees its hosts. Its slug is part of
/// its tokens' issuer, and is never given out again. The sweep removes the rest: one cascade over
/// all its rows would hold up, or deadlock with, requests under way.
pub(in crate::auth) async fn retire(tx: &Tx<'_>) -> Result<()> {
    let row = tx.lock_application().await?;
    index_settings(tx, &Settings::default()).await?;
    tx.delete(webhook::Entity::delete_many()).await?;
    tx.delete(smtp_server::Entity::delete_many()).await?;
    tx.delete(sms_sender::Entity::delete_many()).await?;
    if row.deleted {
        return Err(Error::NotFound("application"));
    }
    tx.retire_slug(&row.slug).await?;
    let unused = format!("_{}", row.id);
    let retired = application::Model {
        slug: unused.clone(),
        public_key: unused,
        deleted: true,
        test_of: None,
        ..row
    };
    Ok(tx.replace(retired).await?)
}

/// Copies the settings by which a request finds its application into tables of their own.
pub(super) async fn index_settings(tx: &Transaction, settings: &Settings) -> Result<()> {
    let application_id = tx.application_id();
    tx.delete(allowed_origin::Entity::delete_many()).await?;
    for origin in settings.allowed_origins.iter().cloned() {
        tx.insert(allowed_origin::Model { application_id, origin }).await?;
    }
    tx.delete(hostname::Entity::delete_many()).await?;
    for hostname in settings.hosts().cloned() {
        let is_domain = settings.custom_domain.as_ref() == Some(&hostname);
        tx.insert(hostname::Model { application_id, hostname }).await.map_err(
            |error| match error {
                store::Error::Duplicate { .. } if is_domain => {
                    Error::invalid("custom_domain", "is already in use")
                }
                store::Error::Duplicate { .. } => {
                    Error::invalid("hostnames", "holds a host that is already in use")
                }
                store::Error::Failed(_) => error.into(),
            },
        )?;
    }
    Ok(())
}
