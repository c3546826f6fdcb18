//! Where a provider is: as an admin has set it, else as it says of itself, else as usual.

use chrono::TimeDelta;
use serde_json::Value;
use url::Url;

use super::{Connection, Provider, microsoft};
use crate::{
    auth::{
        Result, Tenant,
        instance::{connection::is_safe_to_call, provider::Discovered},
    },
    json,
};

pub const MAX_REPLY_BYTES: usize = 256 * 1024;
const DISCOVERY_KEPT: TimeDelta = TimeDelta::minutes(10);

pub struct Endpoints {
    pub authorization: Url,
    pub token: Url,
    pub userinfo: Option<Url>,
    pub jwks: Option<Url>,
    pub takes_secret_in_header: bool,
}

impl Endpoints {
    pub async fn of(tenant: &Tenant, connection: &Connection) -> Result<Self> {
        Self::no_older_than(DISCOVERY_KEPT, tenant, connection).await
    }

    pub async fn no_older_than(
        max_age: TimeDelta,
        tenant: &Tenant,
        connection: &Connection,
    ) -> Result<Self> {
        let own = &connection.settings;
        let is_all_set =
            own.authorization_url.is_some() && own.token_url.is_some() && own.jwks_url.is_some();
        let known = match connection.provider.has_id_tokens() && own.issuer.is_some() {
            true if !is_all_set => discover(tenant, connection, max_age).await?,
            _ => usual(tenant, connection),
        };
        let choose = |set: &Option<String>, known: Option<Url>| match set {
            Some(url) => Url::parse(&microsoft::at_authority(connection, url)).ok(),
            None => known,
        };
        let lacks = |what| connection.failed(format!("its discovery document has no https {what}"));
        let jwks = choose(&own.jwks_url, known.jwks_url);
        if connection.provider.has_id_tokens() && jwks.is_none() {
            return Err(lacks("jwks_uri"));
        }
        Ok(Self {
            authorization: choose(&own.authorization_url, known.authorization_url)
                .ok_or_else(|| lacks("authorization_endpoint"))?,
            token: choose(&own.token_url, known.token_url)
                .ok_or_else(|| lacks("token_endpoint"))?,
            userinfo: choose(&own.userinfo_url, known.userinfo_url),
            jwks,
            takes_secret_in_header: connection.provider == Provider::Oidc
                && known.takes_secret_in_header,
        })
    }
}

fn below_issuer(connection: &Connection, path: &str) -> String {
    format!("{}{path}", connection.issuer().trim_end_matches('/'))
}

fn usual(tenant: &Tenant, connection: &Connection) -> Discovered {
    let facts = connection.provider.facts();
    let whole = |url: &str| {
        let url = if url.starts_with('/') { &below_issuer(connection, url) } else { url };
        Url::parse(&microsoft::at_authority(connection, url)).ok()
    };
    let mut userinfo_url = whole(facts.userinfo_url);
    // A GitHub of one's own has its API on the same host, and its tokens must not go to another.
    if connection.provider == Provider::Github && connection.issuer() != facts.issuer {
        userinfo_url = whole("/").and_then(|issuer| issuer.join("/api/v3/user").ok());
    }
    Discovered {
        at: tenant.now(),
        authorization_url: whole(facts.authorization_url),
        token_url: whole(facts.token_url),
        userinfo_url,
        jwks_url: whole(facts.jwks_url),
        takes_secret_in_header: true,
    }
}

async fn discover(
    tenant: &Tenant,
    connection: &Connection,
    max_age: TimeDelta,
) -> Result<Discovered> {
    let location = below_issuer(connection, "/.well-known/openid-configuration");
    let location = microsoft::at_authority(connection, &location);
    let kept = &tenant.instance.provider.discovered;
    let name = (connection.id, format!("{} {location}", connection.issuer()));
    if let Some(copy) = kept.get(&name).filter(|copy| tenant.now() < copy.at + max_age) {
        return Ok(copy);
    }

    let unusable = |reason: &str| connection.failed(format!("its discovery document: {reason}"));
    let url = Url::parse(&location).map_err(|_| unusable("it has no URL"))?;
    let fetched = tenant.instance.outbox.outbound.fetch(url, MAX_REPLY_BYTES).await;
    let (_, body) = fetched.map_err(|failure| unusable(&failure.reason))?;
    let document = json::parse_object(&body).map_err(|_| unusable("it is not a JSON object"))?;
    let text = |name| document.get(name).and_then(Value::as_str);
    let issuer = text("issuer").ok_or_else(|| unusable("it names no issuer"))?;
    // Microsoft's differs by tenant, and is checked in each token.
    if issuer != connection.issuer() && connection.provider != Provider::Microsoft {
        let is_near = issuer.trim_end_matches('/') == connection.issuer().trim_end_matches('/');
        let hint = if is_near { ", which differs by a closing slash" } else { "" };
        return Err(unusable(&format!("it names another issuer, {issuer}{hint}")));
    }

    let url = |name| Url::parse(text(name)?).ok().filter(is_safe_to_call);
    let methods = document.get("token_endpoint_auth_methods_supported").and_then(Value::as_array);
    let lists = |method: &str| methods.is_some_and(|listed| listed.iter().any(|one| one == method));
    let discovered = Discovered {
        at: tenant.now(),
        authorization_url: url("authorization_endpoint"),
        token_url: url("token_endpoint"),
        userinfo_url: url("userinfo_endpoint"),
        jwks_url: url("jwks_uri"),
        takes_secret_in_header: lists("client_secret_basic") || !lists("client_secret_post"),
    };
    kept.insert(name, discovered.clone());
    Ok(discovered)
}
