//! A sign-in for sites that have none: their proxy asks us about every request.
//!
//! Our cookie does not reach another host, so a signed-in visitor takes a one-time code to the
//! site, and there it becomes a cookie that is good for that site alone.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::json;
use url::Url;
use uuid::Uuid;

use super::approval::Fit;
use crate::{
    auth::{
        Error, Result, Tenant, User,
        events::audit::Event,
        instance::{
            site::Carried,
            tickets::{self, Kind, Ticket},
        },
        memberships::Rights,
        sessions::lending,
    },
    crypto::{Secret, constant_time_eq},
    method::Methods,
};

/// On the site. It needs no route there, since the proxy asks us about this path like any other.
pub const CALLBACK: &str = "/.keyward/callback";
/// Sealed into a URL, it still fits the 8 kB that proxies allow by default.
const MAX_TARGET_BYTES: usize = 4000;

/// One of the application's `forward_auth_origins`.
pub struct Site(String);

/// Someone on their way to a site. It travels with the pages.
#[derive(Clone, Serialize, Deserialize)]
pub struct Visitor {
    origin: String,
    /// The path and query that they asked for.
    target: String,
    /// Stands for a cookie that their browser has on the site.
    browser: String,
}

#[derive(Serialize, Deserialize)]
struct Pass {
    session_id: Uuid,
    proven: Methods,
    #[serde(default)]
    organization_id: Option<Uuid>,
}

impl Carried for Pass {
    const PURPOSE: &'static str = "site cookie";
    /// The session ends it sooner.
    const LIFETIME: TimeDelta = TimeDelta::days(365);
}

#[derive(Serialize, Deserialize)]
struct Handover {
    visitor: Visitor,
    pass: Pass,
}

impl Ticket for Handover {
    const KIND: Kind = Kind::SiteCode;
    const LIFETIME: TimeDelta = TimeDelta::seconds(60);
}

pub struct Arrival {
    pub onward: String,
    /// Unset if the code was no good. The visitor then starts again, which mostly needs no page.
    pub cookie: Option<Secret>,
}

fn mark_of(tenant: &Tenant, purpose: &str, value: &str, length: usize) -> String {
    let mut digest = tenant.key().digest(purpose, value.as_bytes());
    digest.truncate(length);
    data_encoding::HEXLOWER.encode(&digest)
}

fn mark_of_browser(tenant: &Tenant, browser: &Secret) -> String {
    mark_of(tenant, "site browser", browser.expose(), 16)
}

impl Site {
    pub fn listed(tenant: &Tenant, origin: &str) -> Option<Self> {
        let url = Url::parse(origin).ok().filter(|url| url.username().is_empty())?;
        let origin = url.origin().ascii_serialization();
        tenant.settings().forward_auth_origins.contains(&origin).then_some(Self(origin))
    }

    pub fn is_https(&self) -> bool {
        self.0.starts_with("https:")
    }

    /// For the names of its cookies, which a browser shares among the ports of a host.
    pub fn mark(&self, tenant: &Tenant) -> String {
        mark_of(tenant, "site name", &self.0, 4)
    }

    /// Whose `cookie` it is, while their session lasts and they hold a role that the site demands.
    pub async fn user(&self, tenant: &Tenant, cookie: &Secret) -> Result<Option<(User, Rights)>> {
        let Some(pass) = tenant.carried::<Pass>(&self.0.as_str().into(), cookie.expose()) else {
            return Ok(None);
        };
        let Pass { session_id, proven, organization_id } = pass;
        let found =
            lending::standing(tenant, &tenant.read(), session_id, &proven, organization_id).await?;
        let Some(standing) = found else { return Ok(None) };
        let rights = standing.rights(tenant);
        let is_let_in = rights.meet(tenant.settings().roles_for_site(&self.0));
        Ok(is_let_in.then_some((standing.user, rights)))
    }

    pub fn visitor(&self, tenant: &Tenant, target: &str, browser: &Secret) -> Visitor {
        let is_usable = |target: &&str| {
            target.starts_with('/')
                && target.len() <= MAX_TARGET_BYTES
                && target.chars().all(|c| c.is_ascii_graphic())
        };
        let path = target.split_once('?').map_or(target, |(path, _)| path);
        Visitor {
            origin: self.0.clone(),
            target: [target, path].into_iter().find(is_usable).unwrap_or("/").to_owned(),
            browser: mark_of_browser(tenant, browser),
        }
    }

    /// Spends the code. It buys a cookie only in the browser that set out from this site, or a
    /// link could sign someone in as another.
    pub async fn arrive(
        &self,
        tenant: &Tenant,
        code: &str,
        browser: Option<&Secret>,
    ) -> Result<Arrival> {
        let lost = Arrival { onward: format!("{}/", self.0), cookie: None };
        let Some(found) = tickets::find::<Handover>(tenant, &tenant.read(), code).await? else {
            return Ok(lost);
        };
        // Making the code was metered, and here every visitor may have the proxy's address.
        let tx = tenant.begin_unmetered().await?;
        let is_first = found.spend(&tx).await?;
        tx.commit().await?;
        let Handover { visitor, pass } = found.state;
        if visitor.origin != self.0 {
            return Ok(lost);
        }
        let is_same_browser = browser.is_some_and(|browser| {
            constant_time_eq(
                mark_of_browser(tenant, browser).as_bytes(),
                visitor.browser.as_bytes(),
            )
        });
        let mut cookie = None;
        if is_first && is_same_browser {
            cookie = Some(tenant.carry(&self.0.as_str().into(), &pass)?.into());
        }
        Ok(Arrival { onward: format!("{}{}", self.0, visitor.target), cookie })
    }
}

impl Visitor {
    pub fn origin(&self) -> &str {
        &self.origin
    }

    /// Returns the URL on the site that takes the code.
    pub async fn send_on(&self, tenant: &Tenant, fit: &Fit) -> Result<String> {
        let Site(origin) = Site::listed(tenant, &self.origin).ok_or(Error::NotFound("site"))?;
        let tx = tenant.begin().await?;
        let session = fit.hold(&tx).await?;
        let details = json!({ "site": origin, "session_id": session.id });
        tx.record(Event::Authorized, session.user_id, details).await?;
        let pass = Pass {
            session_id: session.id,
            proven: session.methods,
            organization_id: fit.organization_id(),
        };
        let handover = Handover { visitor: self.clone(), pass };
        let code = tickets::issue(&tx, "", Some(session.user_id), &handover).await?;
        tx.commit().await?;
        Ok(format!("{origin}{CALLBACK}?code={}", code.expose()))
    }
}
