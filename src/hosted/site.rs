//! Whose pages a request is for, and the cookies that go with them.

use poem::Request;

use crate::{
    auth::{self, Actor, Tenant, operators},
    http::{self, CookieSpec, Exchange},
    language::Language,
    store::ApplicationRef,
};

pub const OPERATORS_COOKIE: &str = "keyward_session";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// On the server's own host, beside other applications.
    Shared,
    OwnDomain,
    Operators,
}

impl Place {
    pub const ALL: [Self; 3] = [Self::Shared, Self::OwnDomain, Self::Operators];

    pub fn pattern(self) -> &'static str {
        match self {
            Self::Shared => "/apps/:slug",
            Self::OwnDomain => "",
            Self::Operators => "/dashboard",
        }
    }

    /// With the rest of the path.
    pub fn split(path: &str) -> (Self, &str) {
        if let Some(rest) = path.strip_prefix("/apps/") {
            return (Self::Shared, rest.trim_start_matches(|c| c != '/'));
        }
        path.strip_prefix("/dashboard")
            .map_or((Self::OwnDomain, path), |rest| (Self::Operators, rest))
    }
}

/// The host of an application, at which a request came in. The server puts it into the request.
#[derive(Clone)]
pub enum Domain {
    /// Its `custom_domain`.
    OfPages(Box<Tenant>),
    /// One of its `hostnames`, where there are no pages.
    OfApi,
}

impl Domain {
    pub async fn of(request: &Request) -> auth::Result<Option<Self>> {
        let Some(host) = http::host(request) else {
            return Ok(None);
        };
        let Exchange { instance, client } = Exchange::of(request)?;
        let tenant = Tenant::at_host(instance, host.clone(), client.clone()).await?;
        Ok(tenant.map(|tenant| match tenant.settings().custom_domain == Some(host) {
            true => Self::OfPages(tenant.into()),
            false => Self::OfApi,
        }))
    }
}

#[derive(Clone, Copy)]
pub enum Cookie {
    Session,
    /// Random, and what the steps of a sign-in are sealed to.
    Browser,
    Device,
}

pub struct Site {
    pub place: Place,
    /// What comes before the paths of assets.
    pub root: String,
    /// And before those of pages.
    pub base: String,
    is_https: bool,
}

pub fn accepted_language(request: &Request) -> Option<Language> {
    Language::accepted(http::header(request, "accept-language")?)
}

/// `None` if there is no such application, or the host is another's.
pub async fn tenant_of(request: &Request, place: Place) -> auth::Result<Option<Tenant>> {
    let exchange = Exchange::of(request)?;
    let tenant = match (place, request.data::<Domain>()) {
        (Place::OwnDomain, Some(Domain::OfPages(tenant))) => Some(Tenant::clone(tenant)),
        (Place::OwnDomain, None) | (_, Some(_)) => None,
        (Place::Shared, None) => {
            let slug = request.raw_path_param("slug").unwrap_or_default();
            exchange.tenant(ApplicationRef::Slug(slug.to_owned())).await?
        }
        (Place::Operators, None) => {
            Some(operators::home(&exchange.instance, exchange.client.clone(), Actor::User).await?)
        }
    };
    Ok(tenant.map(|mut tenant| {
        tenant.client.is_on_pages = true;
        tenant.client.language = accepted_language(request);
        tenant
    }))
}

impl Site {
    pub fn new(tenant: &Tenant, place: Place) -> Self {
        let is_own = place == Place::OwnDomain;
        let root = if is_own { "" } else { tenant.public_url().path() };
        let base = format!("{root}{}", place.pattern().replace(":slug", &tenant.application.slug));
        Self {
            place,
            root: root.to_owned(),
            base,
            is_https: is_own || tenant.public_url().is_https(),
        }
    }

    pub fn cookie(&self, cookie: Cookie) -> CookieSpec {
        let name = match (cookie, self.place) {
            (Cookie::Session, Place::Operators) => OPERATORS_COOKIE,
            (Cookie::Session, Place::Shared | Place::OwnDomain) => "keyward_account",
            (Cookie::Browser, _) => "keyward_browser",
            (Cookie::Device, _) => "keyward_device",
        };
        match self.place {
            // The prefix keeps the domain's other hosts from setting it.
            Place::OwnDomain => {
                CookieSpec { name: format!("__Host-{name}"), path: "/".to_owned(), secure: true }
            }
            Place::Shared | Place::Operators => {
                CookieSpec { name: name.to_owned(), path: self.base.clone(), secure: self.is_https }
            }
        }
    }
}
