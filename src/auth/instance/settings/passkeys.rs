//! Where an application's passkeys work: as its settings say, and on its hosted pages.

use super::{Settings, values::is_under};
use crate::{auth::PublicUrl, method::Factor};

impl Settings {
    /// Where the application's pages and issuer are, if not on the server's own host.
    pub fn custom_url(&self) -> Option<PublicUrl> {
        format!("https://{}", self.custom_domain.as_ref()?).parse().ok()
    }

    /// Unset for pages at an IP address, which cannot have passkeys.
    fn pages_domain(&self) -> Option<&str> {
        let shared = || Some(self.server.as_ref()?.domain()?.trim_end_matches('.'));
        self.custom_domain.as_deref().or_else(shared).filter(|_| self.hosted_pages_enabled)
    }

    fn pages_origin(&self) -> Option<String> {
        self.pages_domain()?;
        Some(self.custom_url().as_ref().or(self.server.as_ref())?.origin())
    }

    /// The domain that passkeys are bound to.
    pub fn rp_id(&self) -> Option<&str> {
        self.webauthn_rp_id.as_deref().or_else(|| self.pages_domain())
    }

    fn are_pages_under_rp_id(&self) -> bool {
        self.pages_domain().zip(self.rp_id()).is_some_and(|(host, id)| is_under(host, id))
    }

    pub fn passkey_origins(&self) -> impl Iterator<Item = String> {
        let own = self.pages_origin().filter(|_| self.are_pages_under_rp_id());
        self.webauthn_origins.iter().cloned().chain(own)
    }

    /// False where passkeys are bound to another site, which has not named the pages as related.
    pub fn has_passkeys_on_pages(&self) -> bool {
        self.pages_origin().is_some_and(|own| self.passkey_origins().any(|origin| origin == own))
    }

    /// Whether other applications' passkeys, and the operators', may be bound to the same domain.
    pub fn shares_rp_id(&self) -> bool {
        self.are_pages_under_rp_id() && self.rp_id() != self.custom_domain.as_deref()
    }

    /// Whether a passkey that is bound to `domain` can be relied on. One whose domain is unknown was
    /// made for a `webauthn_rp_id`, here or where it was imported from.
    pub fn suits_passkey_of(&self, domain: Option<&str>) -> bool {
        domain.map_or(self.webauthn_rp_id.is_some(), |domain| self.rp_id() == Some(domain))
    }

    /// Whether the settings that `factor` needs are there.
    pub fn can_check(&self, factor: Factor) -> bool {
        match factor {
            Factor::Totp | Factor::Email | Factor::Sms => true,
            Factor::Passkey => {
                self.are_pages_under_rp_id()
                    || (self.rp_id().is_some() && !self.webauthn_origins.is_empty())
            }
        }
    }

    /// Those of `webauthn_origins` that are on another domain than the RP ID.
    pub fn related_origins(&self) -> impl Iterator<Item = &str> {
        self.webauthn_origins.iter().map(String::as_str).filter(|origin| {
            let url = url::Url::parse(origin).ok();
            let both = url.as_ref().and_then(url::Url::domain).zip(self.rp_id());
            both.is_some_and(|(host, id)| !is_under(host, id))
        })
    }

    pub fn offers(&self, factor: Factor) -> bool {
        self.mfa_methods.contains(&factor) && self.can_check(factor)
    }
}
