//! Finds out which client is calling.

use super::{Client, assertion, named, stored};
use crate::{
    auth::{
        Actor, Result, Tenant,
        instance::tenant::Tx,
        oauth::{Code, Failure, Outcome, Parameters},
    },
    crypto::Secret,
};

/// The user and password of an `Authorization: Basic` header.
pub struct Basic {
    pub client_id: String,
    pub secret: Secret,
}

/// A client that has proven what its type allows, with the application as it reaches it.
pub struct Calling {
    pub(in crate::auth::oauth) tenant: Tenant,
    pub(in crate::auth::oauth) client: Client,
    pub(in crate::auth::oauth) has_signed: bool,
}

impl Calling {
    /// A server that an admin has let in speaks for many people, as an application's backend does,
    /// so the limits for one address do not fit it.
    pub(in crate::auth::oauth) async fn begin(&self) -> Result<Tx<'_>> {
        match self.client.is_public() || self.client.is_self_registered() {
            true => self.tenant.begin().await,
            false => self.tenant.begin_unmetered().await,
        }
    }
}

/// Some clients send a value both in the header and in the body.
fn agreed<'a>(
    name: &str,
    one: Option<&'a str>,
    other: Option<&'a str>,
) -> Outcome<Option<&'a str>> {
    match (one.filter(|value| !value.is_empty()), other) {
        (Some(one), Some(other)) if one != other => Err(Code::InvalidRequest
            .because(format!("{name} differs between the Authorization header and the body"))),
        (one, other) => Ok(one.or(other)),
    }
}

/// While the host of its document is down, a client can still refresh and revoke what it holds.
async fn known_as(tenant: &Tenant, client_id: &str) -> Outcome<Client> {
    match named(tenant, client_id).await {
        Err(outage @ Failure::Refused(Code::TemporarilyUnavailable, _)) => {
            stored(tenant, client_id).await?.ok_or(outage)
        }
        found => found,
    }
}

pub async fn authenticate(
    tenant: Tenant,
    basic: Option<Basic>,
    sent: &Parameters,
) -> Outcome<Calling> {
    let in_header = basic.as_ref().map(|basic| (basic.client_id.as_str(), basic.secret.expose()));
    let (id_in_header, secret_in_header) = in_header.unzip();
    let client_id = agreed("client_id", id_in_header, sent.get("client_id")?)?;
    let secret = agreed("client_secret", secret_in_header, sent.get("client_secret")?)?;
    let signed = sent.get("client_assertion")?;

    let client = match (client_id, signed) {
        (Some(client_id), _) => known_as(&tenant, client_id).await?,
        (None, Some(signed)) => known_as(&tenant, &assertion::subject(signed)?).await?,
        (None, None) => return Err(Code::InvalidClient.because("client_id is missing")),
    };
    let problem = match (secret, signed) {
        (Some(_), Some(_)) => {
            return Err(Code::InvalidRequest
                .because("Send a client_secret or a client_assertion, not both"));
        }
        (None, Some(_)) if sent.get("client_assertion_type")? != Some(assertion::TYPE) => {
            Some(format!("client_assertion_type must be {}", assertion::TYPE))
        }
        (None, Some(signed)) => {
            Box::pin(assertion::check(&tenant, &client, signed)).await?;
            None
        }
        (Some(_), None) if client.is_public() => Some("A public client has no secret".to_owned()),
        (Some(secret), None) if !client.accepts_secret(secret, tenant.now()) => {
            Some("The client_secret is wrong".to_owned())
        }
        (None, None) if client.needs_secret() => Some("client_secret is missing".to_owned()),
        (None, None) if !client.is_public() => Some("client_assertion is missing".to_owned()),
        (Some(_) | None, None) => None,
    };
    match problem {
        Some(problem) => Err(Code::InvalidClient.because(problem)),
        None => Ok(Calling {
            tenant: Tenant { actor: Actor::Client, ..tenant },
            client,
            has_signed: signed.is_some(),
        }),
    }
}
