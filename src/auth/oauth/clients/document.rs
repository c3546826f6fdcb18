//! Clients whose id is the URL of a document that describes them.

use chrono::TimeDelta;
use reqwest::header::{AGE, CACHE_CONTROL, HeaderMap};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use url::Url;

use super::{
    Client, ClientType, Column, Entity, Settings, Source,
    registration::{self, Metadata},
};
use crate::{
    auth::{
        Error, Result, Tenant,
        oauth::{Code, Outcome},
    },
    delivery::outbound::Unfetched,
    json,
};

const MAX_BYTES: usize = 5 * 1024;
const MAX_URL_LENGTH: usize = 500;
const USUALLY_KEPT: TimeDelta = TimeDelta::hours(1);
const LONGEST_KEPT: TimeDelta = TimeDelta::days(1);

/// Only in the spelling that a parser gives it, which rules out `..` and look-alikes.
fn url_of(client_id: &str) -> Option<Url> {
    Url::parse(client_id).ok().filter(|url| {
        url.as_str() == client_id
            && client_id.len() <= MAX_URL_LENGTH
            && url.path() != "/"
            && url.username().is_empty()
            && url.password().or(url.fragment()).is_none()
    })
}

fn time_to_keep(headers: &HeaderMap) -> TimeDelta {
    let seconds = |text: &str| text.trim().trim_matches('"').parse::<u32>().ok();
    let lines = headers.get_all(CACHE_CONTROL).iter().filter_map(|line| line.to_str().ok());
    let mut kept = USUALLY_KEPT;
    for directive in lines.flat_map(|line| line.split(',')) {
        let directive = directive.trim().to_ascii_lowercase();
        if matches!(directive.as_str(), "no-store" | "no-cache") {
            return TimeDelta::zero();
        }
        if let Some(max_age) = directive.strip_prefix("max-age=").and_then(seconds) {
            kept = TimeDelta::seconds(max_age.into());
        }
    }
    let age = headers.get(AGE).and_then(|age| seconds(age.to_str().ok()?)).unwrap_or(0);
    (kept - TimeDelta::seconds(age.into())).min(LONGEST_KEPT)
}

fn settings_in(client_id: &str, body: &[u8]) -> Result<Settings> {
    let members =
        json::parse_object(body).map_err(|_| Error::invalid("it", "is no JSON object"))?;
    if members.get("client_secret").is_some_and(|secret| !secret.is_null()) {
        return Err(Error::invalid("client_secret", "must not be in a public document"));
    }
    let metadata = Metadata::read(members)?;
    if metadata.client_id.as_deref() != Some(client_id) {
        return Err(Error::invalid("client_id", "must be the document's own URL"));
    }
    if metadata.client_name.as_deref().is_none_or(|name| name.trim().is_empty()) {
        return Err(Error::invalid("client_name", "is missing"));
    }
    let others = metadata.token_endpoint_auth_methods_supported.as_deref().unwrap_or_default();
    match metadata.token_endpoint_auth_method.as_deref().unwrap_or("none") {
        "none" => metadata.settings(ClientType::Public, false),
        // Such a client may use either, so an assertion is checked but not demanded.
        "private_key_jwt" if others.iter().any(|method| method == "none") => {
            metadata.settings(ClientType::Public, true)
        }
        "private_key_jwt" => metadata.settings(ClientType::Confidential, true),
        _ => Err(Error::invalid("token_endpoint_auth_method", "must be none or private_key_jwt")),
    }
}

/// A failure is not kept. For a client that `is_known`, an outage is no verdict on the client,
/// which might otherwise throw its tokens away.
pub(super) async fn fetch(tenant: &Tenant, client_id: &str, is_known: bool) -> Outcome<Client> {
    let url = url_of(client_id).ok_or_else(|| {
        Code::InvalidClient
            .because("A client_id that is a URL must have a path, no user and no fragment, and be in its plain spelling")
    })?;
    tenant.admit()?;
    let fetched = tenant.instance.outbox.outbound.fetch(url, MAX_BYTES).await;
    let (headers, body) = fetched.map_err(|Unfetched { reason, may_pass }| {
        let code =
            if is_known && may_pass { Code::TemporarilyUnavailable } else { Code::InvalidClient };
        code.because(format!("The client's metadata document cannot be fetched: {reason}"))
    })?;
    let settings = settings_in(client_id, &body).map_err(|error| {
        Code::InvalidClient.because(format!("The client's metadata document is refused: {error}"))
    })?;
    Ok(keep(tenant, client_id, settings, time_to_keep(&headers)).await?)
}

async fn keep(
    tenant: &Tenant,
    client_id: &str,
    settings: Settings,
    time: TimeDelta,
) -> Result<Client> {
    let tx = tenant.begin().await?;
    tx.lock_application().await?;
    let same_id = || Column::ClientId.eq(client_id);
    tx.delete(Entity::delete_many().filter(same_id()).filter(Column::ExpiresAt.lte(tx.now)))
        .await?;
    let client = match tx.lock_for_change(Entity::find().filter(same_id())).await? {
        Some(row) => {
            let mut client = Client::of(row)?;
            client.settings = settings;
            client.row.refetch_at = Some(tx.now + time);
            client.store(&tx).await?;
            client
        }
        None => {
            let mut client = Client::new(tenant, Source::Document, settings);
            client.row.client_id = client_id.to_owned();
            client.row.refetch_at = Some(tx.now + time);
            registration::add(&tx, &mut client).await?;
            client
        }
    };
    tx.commit().await?;
    Ok(client)
}
