//! Where an application is on the web, and what its pages need of its key.

use std::sync::Arc;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use chrono::TimeDelta;
use serde::{Serialize, de::DeserializeOwned};
use url::Host;

use crate::{
    auth::{Client, Instance, PublicUrl, Result, Tenant, User},
    clock::Timestamp,
    crypto::Secret,
    language::{Language, Voice},
    store::ApplicationRef,
};

/// Something that one page hands to the next, in a URL that works only in the same browser.
pub trait Carried: Serialize + DeserializeOwned {
    /// Keeps one kind from passing for another.
    const PURPOSE: &'static str;
    const LIFETIME: TimeDelta;
}

impl Tenant {
    /// The application that has `host` as its `custom_domain` or among its `hostnames`. A proxy that
    /// does not pass on `Host` sends a local name or an address, which is then the server's too.
    pub async fn at_host(
        instance: &Arc<Instance>,
        host: String,
        client: Client,
    ) -> Result<Option<Self>> {
        if host == instance.public_url.host().to_string() {
            return Ok(None);
        }
        let is_plumbing = host == "localhost" || !matches!(Host::parse(&host), Ok(Host::Domain(_)));
        let tenant = Self::public(instance, ApplicationRef::Hostname(host.clone()), client).await?;
        Ok(tenant.filter(|tenant| !is_plumbing || tenant.settings().custom_domain == Some(host)))
    }

    /// The public URL, or the application's own domain.
    pub fn site_url(&self) -> PublicUrl {
        self.settings().custom_url().unwrap_or_else(|| self.public_url().clone())
    }

    /// The issuer of tokens and the root of pages.
    pub fn base_url(&self) -> String {
        match &self.settings().custom_domain {
            Some(domain) => format!("https://{domain}"),
            None if self.is_operators_home() => format!("{}/dashboard", self.public_url()),
            None => format!("{}/apps/{}", self.public_url(), self.application.slug),
        }
    }

    /// Changes with the logo.
    pub fn logo_url(&self) -> Option<String> {
        let version = self.application.logo_version.as_ref()?;
        Some(format!("{}/logo.png?v={version}", self.base_url()))
    }

    /// In the user's language, else the browser's, else the application's.
    pub fn voice(&self, user: Option<&User>) -> Voice {
        let chosen = user.and_then(|user| Language::of(user.locale.as_ref()?));
        let language =
            chosen.or(self.client.language).or(Language::of(&self.settings().default_locale));
        let app = super::text::one_line(&self.application.name);
        Voice { language: language.unwrap_or_default(), app }
    }

    /// `holder` is something that only the browser has.
    pub fn carry<T: Carried>(&self, holder: &Secret, state: &T) -> Result<String> {
        let dated = (self.now() + T::LIFETIME, state);
        let sealed = self.key().seal_json(T::PURPOSE, holder.expose().as_bytes(), &dated)?;
        Ok(BASE64_URL_SAFE_NO_PAD.encode(sealed))
    }

    /// `None` if it has expired, or was made for another holder or application.
    pub fn carried<T: Carried>(&self, holder: &Secret, text: &str) -> Option<T> {
        let sealed = BASE64_URL_SAFE_NO_PAD.decode(text).ok()?;
        let (ends_at, state): (Timestamp, T) =
            self.key().open_json(T::PURPOSE, holder.expose().as_bytes(), &sealed).ok()?;
        (self.now() < ends_at).then_some(state)
    }
}
