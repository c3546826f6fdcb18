//! Which scopes and resources a client gets of those that it asks for.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::{
    Code, Failure, Outcome, Parameters,
    clients::Client,
    resources::{self, Resource},
};
use crate::{
    auth::{Result, Tenant},
    store::Reader,
};

pub const OPENID: &str = "openid";
pub const PROFILE: &str = "profile";
pub const EMAIL: &str = "email";
pub const OFFLINE_ACCESS: &str = "offline_access";
pub const OF_IDENTITY: [&str; 4] = [OPENID, PROFILE, EMAIL, OFFLINE_ACCESS];
/// Roles and the organization. Unlike those above, a resource may have a scope of this name too.
pub const GROUPS: &str = "groups";

const MAX_RESOURCES: usize = 10;
const MAX_ASKED: usize = 200;

/// What a grant is good for.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Reach {
    pub scopes: Vec<String>,
    pub resources: Vec<String>,
}

/// What one access token is good for.
pub(super) struct Target {
    pub scopes: Vec<String>,
    /// Without one, the token is only for userinfo.
    pub resource: Option<Resource>,
}

pub fn has(scopes: &[String], wanted: &str) -> bool {
    scopes.iter().any(|scope| scope == wanted)
}

pub fn is_about_user(scope: &str) -> bool {
    OF_IDENTITY.contains(&scope) || scope == GROUPS
}

pub fn distinct(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    let mut seen = HashSet::new();
    names.into_iter().map(Into::into).filter(|name: &String| seen.insert(name.clone())).collect()
}

/// The words of the parameter `scope`.
pub(super) fn asked(sent: &Parameters) -> Outcome<Vec<&str>> {
    let asked = sent.words("scope")?;
    if asked.len() > MAX_ASKED {
        return Err(
            Code::InvalidScope.because(format!("scope can have at most {MAX_ASKED} entries"))
        );
    }
    Ok(asked)
}

async fn allowed(rows: &Reader<'_>, client: &Client, uri: &str) -> Outcome<Resource> {
    let problem = match resources::find(rows, uri).await? {
        Some(resource) if client.may_use(&resource) => return Ok(resource),
        Some(_) if client.is_self_registered() => "The resource's allow_self_registered is off",
        Some(_) => "The resource is not among the client's resources",
        None => "The application has no resource with this URI",
    };
    Err(Code::InvalidTarget.because(problem))
}

/// The one resource of the client's that has any of the scopes, if just one has.
async fn implied(tenant: &Tenant, client: &Client, asked: &[&str]) -> Outcome<Vec<Resource>> {
    if asked.iter().all(|scope| OF_IDENTITY.contains(scope)) {
        return Ok(Vec::new());
    }
    let asked: HashSet<_> = asked.iter().copied().collect();
    let mut candidates = resources::all(tenant).await?;
    candidates.retain(|resource| {
        let is_asked = |scope: &String| asked.contains(scope.as_str());
        client.may_use(resource) && resource.settings.scopes.iter().any(is_asked)
    });
    if candidates.len() > 1 {
        return Err(Code::InvalidTarget
            .because("The scopes belong to several resources; say which with resource"));
    }
    Ok(candidates)
}

impl Reach {
    /// Unknown scopes are dropped. A request without any gets all those of its resources.
    pub(super) async fn asked_for(
        tenant: &Tenant,
        client: &Client,
        sent: &Parameters,
    ) -> Outcome<Self> {
        let asked = asked(sent)?;
        if sent.all("resource").count() > MAX_RESOURCES {
            return Err(Code::InvalidTarget.because("A request can name at most 10 resources"));
        }
        let mut named = Vec::new();
        for uri in sent.all("resource") {
            named.push(allowed(&tenant.read(), client, uri).await?);
        }
        let resources =
            if named.is_empty() { implied(tenant, client, &asked).await? } else { named };

        let theirs = || resources.iter().flat_map(|resource| &resource.settings.scopes);
        let is_known = |scope: &&str| is_about_user(scope) || theirs().any(|own| own == scope);
        let scopes = match asked.is_empty() {
            true => distinct(theirs()),
            false => distinct(asked.into_iter().filter(is_known)),
        };
        Ok(Self { scopes, resources: distinct(resources.into_iter().map(|found| found.uri)) })
    }

    /// All that a client could ask for about a user, and of its first resource.
    pub(super) async fn widest(tenant: &Tenant, client: &Client) -> Result<Target> {
        let resource = resources::all(tenant).await?.into_iter().find(|one| client.may_use(one));
        let mut scopes = distinct([OPENID, PROFILE, EMAIL]);
        scopes.extend(resource.iter().flat_map(|resource| resource.settings.scopes.clone()));
        Ok(Target { scopes, resource })
    }

    /// The part of it that a token request asks for, as far as the client may still have it.
    pub(super) async fn narrowed(
        &self,
        rows: &Reader<'_>,
        client: &Client,
        named_resource: Option<&str>,
        asked: &[&str],
    ) -> Outcome<Target> {
        let resource = match (named_resource, self.resources.as_slice()) {
            (Some(uri), _) => Some(allowed(rows, client, uri).await?),
            (None, []) => None,
            (None, [only]) => match allowed(rows, client, only).await {
                Err(Failure::Refused(..)) => {
                    return Err(Code::InvalidGrant
                        .because("The client may no longer use the grant's resource"));
                }
                found => Some(found?),
            },
            (None, _) => {
                return Err(Code::InvalidTarget
                    .because("The grant has several resources; say which with resource"));
            }
        };
        if resource.as_ref().is_some_and(|resource| !self.resources.contains(&resource.uri)) {
            return Err(
                Code::InvalidTarget.because("The authorization request did not name this resource")
            );
        }
        // Many clients ask for `groups` each time, also with a grant that never had it.
        let is_known = |scope: &str| {
            OF_IDENTITY.contains(&scope)
                || (scope == GROUPS && has(&self.scopes, GROUPS))
                || resource.as_ref().is_some_and(|resource| has(&resource.settings.scopes, scope))
        };
        if asked.iter().any(|scope| is_known(scope) && !has(&self.scopes, scope)) {
            return Err(Code::InvalidScope.because("The scope holds more than was granted"));
        }
        let is_wanted = |scope: &str| asked.is_empty() || asked.contains(&scope);
        let scopes = self.scopes.iter().filter(|scope| is_known(scope) && is_wanted(scope));
        Ok(Target { scopes: scopes.cloned().collect(), resource })
    }
}

/// A token has one audience, so its request names one resource at most.
pub(super) fn named_resource(sent: &Parameters) -> Outcome<Option<&str>> {
    let mut named = sent.all("resource");
    match (named.next(), named.next()) {
        (only, None) => Ok(only),
        _ => Err(Code::InvalidTarget.because("A token is for one resource; ask for each apart")),
    }
}

impl Target {
    /// For a client that acts for no user, and so gets no scope about one.
    pub async fn of_client(tenant: &Tenant, client: &Client, sent: &Parameters) -> Outcome<Self> {
        let asked = asked(sent)?;
        let resource = match (named_resource(sent)?, client.settings.resources.as_slice()) {
            (Some(uri), _) => Some(allowed(&tenant.read(), client, uri).await?),
            (None, []) => None,
            (None, [only]) => Some(allowed(&tenant.read(), client, only).await?),
            (None, _) => Some(implied(tenant, client, &asked).await?.pop().ok_or_else(|| {
                Code::InvalidTarget
                    .because("The client has several resources; say which with resource")
            })?),
        };
        let theirs = resource.iter().flat_map(|resource| &resource.settings.scopes);
        let scopes = theirs.filter(|scope| asked.is_empty() || asked.contains(&scope.as_str()));
        Ok(Self { scopes: scopes.cloned().collect(), resource })
    }
}
