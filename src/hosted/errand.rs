//! What someone is signing in for. Every link between the pages carries it, mailed ones too, so
//! that tabs do not disturb each other and a sign-in can go on in another browser.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Page, site::Place};
use crate::{
    auth::{
        self, Tenant,
        instance::site::Carried,
        oauth::{
            choice::Wish,
            clients::{self, Client},
            device::Entered,
            forward_auth::Visitor,
            request::Request,
        },
    },
    crypto::Secret,
};

pub const FIELD: &str = "for";

#[derive(Clone, Serialize, Deserialize)]
pub enum Errand {
    Client(Box<Request>),
    Device(Entered),
    Site(Visitor),
    /// An operator wants to see the claims that this client would get.
    Trial(String),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Labelled {
    pub errand: Errand,
    /// Where it leads, in words that an admin chose.
    pub label: Option<String>,
    /// The person's answer, once they were asked for an organization.
    #[serde(default)]
    pub wish: Option<Wish>,
}

impl Carried for Labelled {
    const PURPOSE: &'static str = "errand";
    /// It gives no more than the URL that began it, so an old tab may as well go on.
    const LIFETIME: TimeDelta = TimeDelta::days(30);
}

fn anyone() -> Secret {
    "".into()
}

impl Labelled {
    pub fn new(errand: Errand, client: Option<&Client>) -> Self {
        let label = match (&errand, client) {
            (Errand::Site(visitor), _) => Some(clients::shown_host(visitor.origin())),
            (_, Some(client)) if !client.is_self_registered() => Some(client.settings.name.clone()),
            _ => None,
        };
        Self { errand, label, wish: None }
    }

    pub fn seal(&self, tenant: &Tenant) -> auth::Result<String> {
        tenant.carry(&anyone(), self)
    }

    pub fn open(tenant: &Tenant, sealed: &str) -> Option<Self> {
        tenant.carried(&anyone(), sealed)
    }
}

/// The page at which someone signs in, if they must, and then goes on with `errand`.
pub fn url_for(tenant: &Tenant, errand: Errand, client: Option<&Client>) -> auth::Result<String> {
    let path = Page::Continue.path(Place::Shared).unwrap_or_default();
    let sealed = Labelled::new(errand, client).seal(tenant)?;
    Ok(format!("{}{path}?{FIELD}={sealed}", tenant.base_url()))
}
