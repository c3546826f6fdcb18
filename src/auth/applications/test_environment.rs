//! An application's test environment. It is an application too, so nothing of its users can reach
//! the live one's. It has the live one's operators, and captures its mail and text messages.

use serde_json::{Map, Value, json};

use super::changes;
use crate::{
    auth::{
        Error, Refusal, Result, Tenant,
        events::{audit::Event, mail::templates},
        instance::settings::Settings,
    },
    crypto::Secret,
    store::{self, ApplicationRef},
};

/// Each of these names something that is one application's alone.
const NOT_COPIED: [&str; 3] = ["hostnames", "custom_domain", "mail_from"];

/// With the same actor.
async fn beside(tenant: &Tenant, reference: ApplicationRef) -> Result<Option<Tenant>> {
    let application = tenant.instance.application(reference).await?;
    Ok(application.map(|application| Tenant { application, ..tenant.clone() }))
}

pub async fn of(live: &Tenant) -> Result<Option<Tenant>> {
    beside(live, ApplicationRef::TestOf(live.application.id)).await
}

pub async fn get(live: &Tenant) -> Result<Tenant> {
    of(live).await?.ok_or(Error::NotFound("test environment"))
}

/// `None` for an application that is live itself.
pub async fn live_of(test: &Tenant) -> Result<Option<Tenant>> {
    match test.application.test_of {
        Some(id) => beside(test, ApplicationRef::Id(id)).await,
        None => Ok(None),
    }
}

fn copyable(live: &Tenant) -> Map<String, Value> {
    let mut settings = live.settings().to_map();
    settings.retain(|name, _| !NOT_COPIED.contains(&name.as_str()));
    settings
}

pub async fn create(live: &Tenant, with_settings: bool) -> Result<(Tenant, Secret)> {
    if live.is_test_environment() {
        return Err(Refusal::InTestEnvironment.into());
    }
    live.admit()?;
    let wanted = if with_settings { copyable(live) } else { Map::new() };
    let settings = Settings::default().on(live.public_url()).changed(wanted)?;
    let created = match live.instance.create_test_of(live, settings).await {
        Err(Error::Database(store::Error::Duplicate { .. })) => {
            return Err(Refusal::TestEnvironmentExists.into());
        }
        created => created?,
    };
    let test = Tenant { application: created.application, ..live.clone() };
    if with_settings {
        copy_templates(live, &test).await?;
    }
    let tx = live.begin().await?;
    tx.record(Event::TestEnvironmentCreated, None, json!({ "slug": test.application.slug }))
        .await?;
    tx.commit().await?;
    Ok((test, created.secret_key))
}

/// Replaces the test environment's settings and mail templates with the live ones.
pub async fn copy_settings(live: &Tenant) -> Result<Tenant> {
    let test = changes::update(&get(live).await?, None, copyable(live)).await?;
    copy_templates(live, &test).await?;
    Ok(test)
}

async fn copy_templates(live: &Tenant, test: &Tenant) -> Result<()> {
    let wanted = templates::stored(&live.read()).await?;
    for slot in templates::slots(test).await? {
        if wanted.iter().all(|(own, _)| *own != slot) {
            templates::remove(test, slot).await?;
        }
    }
    for (slot, source) in wanted {
        templates::set(test, slot, source).await?;
    }
    Ok(())
}

pub async fn delete(live: &Tenant) -> Result<()> {
    let test = get(live).await?;
    let tx = test.begin().await?;
    changes::retire(&tx).await?;
    let tx = tx.continue_as(live);
    tx.record(Event::TestEnvironmentDeleted, None, json!({ "slug": test.application.slug }))
        .await?;
    tx.commit().await?;
    live.instance.forget(&test.application);
    Ok(())
}
