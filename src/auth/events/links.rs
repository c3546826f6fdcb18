//! Where mailed links lead: an address from the application's settings, or a built-in page.

use url::Url;

use crate::{
    auth::{Error, Result, Tenant},
    crypto::Secret,
};

pub const RESET_PAGE: &str = "reset-password";
pub const VERIFY_PAGE: &str = "verify-email";
pub const INVITATION_PAGE: &str = "invitation";
pub const MAGIC_LINK_PAGE: &str = "magic-link";
pub const SIGN_IN_PAGE: &str = "sign-in";
pub const SIGN_IN_LINK_PAGE: &str = "sign-in/link";

pub struct Destination(Url);

impl Destination {
    pub fn new(tenant: &Tenant, redirect_url: Option<&str>, built_in_page: &str) -> Result<Self> {
        let url = match redirect_url {
            None => format!("{}/{built_in_page}", tenant.base_url()),
            Some(wanted) => tenant.settings().listed_redirect(wanted).ok_or_else(|| {
                Error::invalid("redirect_url", "must be one of the application's redirect_uris")
            })?,
        };
        let bare = Url::parse(&url).map(Self).map_err(Error::internal)?;
        Ok(tenant.client.heading.iter().fold(bare, |link, (name, value)| link.with(name, value)))
    }

    pub(in crate::auth) fn on_server(tenant: &Tenant, path: &str) -> Result<Self> {
        Url::parse(&format!("{}{path}", tenant.public_url())).map(Self).map_err(Error::internal)
    }

    pub fn with(mut self, name: &str, value: &str) -> Self {
        self.0.query_pairs_mut().append_pair(name, value);
        self
    }

    /// For a page that needs no token.
    pub(in crate::auth) fn url(self) -> Secret {
        String::from(self.0).into()
    }

    pub(in crate::auth) fn link(mut self, token: &Secret) -> Secret {
        self.0.query_pairs_mut().append_pair("token", token.expose());
        self.url()
    }
}
