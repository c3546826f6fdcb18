//! An application's settings. The comments on the fields are their descriptions in the contract.

mod claims;
mod passkeys;
mod phones;
pub(super) mod values;

use std::collections::BTreeMap;

use chrono::TimeDelta;
pub(in crate::auth) use claims::MAX_CUSTOM_BYTES;
use poem_openapi::{Enum, Object};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
pub use values::hostname;

use self::values::{
    canonical_list, domain, optional, origin, redirect_uri, web_url, webauthn_origin, within,
};
use super::{brand::Color, identity::Email, roles};
use crate::{
    auth::{Error, PublicUrl, Result},
    json,
    language::Language,
    method::Factor,
};

/// Whether users must have a second factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Enum)]
#[serde(rename_all = "snake_case")]
#[oai(rename_all = "snake_case")]
pub enum MfaPolicy {
    Optional,
    Required,
}

/// Another system whose authentication API the application serves as well.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Enum)]
#[serde(rename_all = "snake_case")]
#[oai(rename_all = "snake_case")]
pub enum Compatibility {
    None,
    Zou,
    Zipline,
}

/// Where organizations can be made: only by the `backend` and operators; by users too, through the `api`; or on the hosted `pages` as well.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Enum)]
#[serde(rename_all = "snake_case")]
#[oai(rename_all = "snake_case")]
pub enum OrganizationCreation {
    Backend,
    Api,
    Pages,
}

/// How an application behaves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Object)]
#[serde(default)]
#[oai(rename = "ApplicationSettings")]
pub struct Settings {
    /// Lifetime of an access token, from 1 minute to 7 days.
    pub session_duration_minutes: u32,
    /// How long a session lasts after its last refresh, from 1 to 365 days.
    pub refresh_token_duration_days: u32,
    /// Origins whose pages may call the routes that need no secret.
    pub allowed_origins: Vec<String>,
    /// The URLs that a `redirect_url` may be.
    pub redirect_uris: Vec<String>,
    pub mfa_policy: MfaPolicy,
    /// The factors that users may enroll and use.
    pub mfa_methods: Vec<Factor>,
    /// How long a remembered device skips the second factor, up to 365 days. 0 turns it off.
    pub remember_device_days: u32,
    /// The domain that passkeys are bound to. Changing it makes existing passkeys unusable.
    #[oai(nullable)]
    pub webauthn_rp_id: Option<String>,
    /// Web origins and `android:apk-key-hash:…` origins that may use passkeys. Those on another domain than the RP ID must also be in its `/.well-known/webauthn`.
    pub webauthn_origins: Vec<String>,
    /// Whether users may sign in through a mailed link.
    pub magic_link_enabled: bool,
    /// Whether people may create their own accounts.
    pub registration_enabled: bool,
    /// Whether users may register and sign in with a password.
    pub password_login_enabled: bool,
    /// Fewest characters in a new password, from 6 to 128.
    pub password_min_length: u32,
    /// Whether a new password needs a capital letter.
    pub password_require_uppercase: bool,
    /// Whether a new password needs a small letter.
    pub password_require_lowercase: bool,
    /// Whether a new password needs a digit.
    pub password_require_numbers: bool,
    /// Whether a new password needs a character that is neither a letter nor a digit.
    pub password_require_special: bool,
    /// Requests a minute, on each node, that hash a password or start a sign-in; and, counted apart, writes without the secret. 0 is no limit.
    pub rate_limit_per_minute: u32,
    /// The same limit for one end user's IP address.
    pub address_rate_limit_per_minute: u32,
    /// The sender address of this application's mail, in place of the server's. Only an owner can change it.
    #[oai(nullable)]
    pub mail_from: Option<String>,
    /// How long audit events are kept, from 1 to 3650 days.
    pub audit_retention_days: u32,
    pub compatibility: Compatibility,
    /// Whether the compatible API says which accounts exist and shows live TOTP secrets, as its older versions do.
    pub compat_reveal: bool,
    /// Hosts at which the compatible API is served under plain `/api`.
    pub hostnames: Vec<String>,
    /// Whether a user who has an address gets no tokens and no factor until it is verified.
    pub require_verified_email: bool,
    /// How long a session lasts after its sign-in however it is used, up to 3650 days. 0 is no limit.
    pub session_max_days: u32,
    /// Whether Keyward serves pages for signing in, signing up and managing an account, below the issuer.
    pub hosted_pages_enabled: bool,
    /// The colour of buttons and links on pages and in mail, as `#rrggbb`.
    #[oai(nullable)]
    pub brand_color: Option<String>,
    /// The language of pages and mail where neither the user nor the browser names one: `en`, `de`, `fr`, `es`, `pt`, `ja` or `zh`.
    pub default_locale: String,
    /// Terms that the hosted pages link to.
    #[oai(nullable)]
    pub terms_url: Option<String>,
    /// A privacy notice that the hosted pages link to.
    #[oai(nullable)]
    pub privacy_url: Option<String>,
    /// A host of the application's own for its pages. It makes the issuer `https://{custom_domain}`. Only an owner can change it.
    #[oai(nullable)]
    pub custom_domain: Option<String>,
    /// How many sign-ups and mailed links the hosted pages take in a minute, on each node, before they demand a proof of work. 0 is never.
    pub proof_of_work_threshold: u32,
    /// Whether OAuth clients may register themselves, by dynamic registration or a metadata document. Users are always asked before such a client gets anything.
    pub dynamic_registration_enabled: bool,
    /// The sites that forward auth protects, as origins such as `https://wiki.example.com`.
    pub forward_auth_origins: Vec<String>,
    /// From one of `forward_auth_origins` to the roles of which its visitors need one: `editor` if held directly, `acme:admin` in that organization, `*:admin` in any.
    pub forward_auth_roles: BTreeMap<String, Vec<String>>,
    /// From a claim's name to its path in a user, such as `{"plan": "app_metadata.plan"}`. Together they can take 1,000 bytes of a token.
    pub custom_claims: BTreeMap<String, String>,
    pub organization_creation: OrganizationCreation,
    /// Whether users may sign in, and up, with a mailed code.
    pub email_otp_enabled: bool,
    /// Whether users may sign in, and up, with a code by SMS.
    pub phone_login_enabled: bool,
    /// The countries that SMS may go to, such as `DE` or `US`. With exactly one, its numbers need no country code.
    pub sms_countries: Vec<String>,
    /// Text messages in a day, from 1 to 1,000,000. Second-factor codes to enrolled users are counted apart, against the same figure.
    pub sms_daily_limit: u32,
    /// Whether the backend may sign in users who have no credential yet.
    pub anonymous_enabled: bool,
    /// How long an anonymous user without a session is kept after they were last seen, from 1 to 3650 days.
    pub anonymous_retention_days: u32,
    /// Whether a new password is refused if it is known from a breach.
    pub password_disallow_breached: bool,
    /// Whether the backend and admins may get a short-lived token of any user.
    pub impersonation_enabled: bool,
    /// Whether users are mailed after a sign-in from a new browser or network.
    pub new_device_mail_enabled: bool,
    /// No setting, but hosted pages have passkeys by it.
    #[serde(skip)]
    #[oai(skip)]
    pub(in crate::auth) server: Option<PublicUrl>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            session_duration_minutes: 60,
            refresh_token_duration_days: 14,
            session_max_days: 0,
            allowed_origins: Vec::new(),
            redirect_uris: Vec::new(),
            mfa_policy: MfaPolicy::Optional,
            mfa_methods: Factor::BY_DEFAULT.to_vec(),
            remember_device_days: 30,
            webauthn_rp_id: None,
            webauthn_origins: Vec::new(),
            magic_link_enabled: false,
            registration_enabled: true,
            password_login_enabled: true,
            require_verified_email: false,
            password_min_length: 8,
            password_require_uppercase: false,
            password_require_lowercase: false,
            password_require_numbers: false,
            password_require_special: false,
            rate_limit_per_minute: 6000,
            address_rate_limit_per_minute: 300,
            mail_from: None,
            audit_retention_days: 90,
            compatibility: Compatibility::None,
            compat_reveal: false,
            hostnames: Vec::new(),
            hosted_pages_enabled: false,
            brand_color: None,
            default_locale: Language::English.tag().to_owned(),
            terms_url: None,
            privacy_url: None,
            custom_domain: None,
            proof_of_work_threshold: 30,
            dynamic_registration_enabled: false,
            forward_auth_origins: Vec::new(),
            forward_auth_roles: BTreeMap::new(),
            custom_claims: BTreeMap::new(),
            organization_creation: OrganizationCreation::Backend,
            email_otp_enabled: false,
            phone_login_enabled: false,
            sms_countries: Vec::new(),
            sms_daily_limit: 500,
            anonymous_enabled: false,
            anonymous_retention_days: 30,
            password_disallow_breached: false,
            impersonation_enabled: false,
            new_device_mail_enabled: false,
            server: None,
        }
    }
}

impl Settings {
    /// These settings with `changes` laid over them, checked and put in canonical form.
    pub fn changed(&self, changes: Map<String, Value>) -> Result<Self> {
        let mut merged = self.to_map();
        for (name, value) in changes {
            match merged.get_mut(&name) {
                Some(current) => *current = value,
                None => return Err(Error::invalid(json::shorten(&name), "is not a setting")),
            }
        }
        let settings: Self = json::read(merged.into())?;
        let settings = Self { server: self.server.clone(), ..settings }.checked()?;
        // Stored settings that have this flaw must still take other changes.
        if settings.demands_the_impossible() && !self.demands_the_impossible() {
            return Err(Error::invalid(
                "mfa_methods",
                "cannot be only passkeys while mfa_policy is required, until webauthn_rp_id and webauthn_origins are set",
            ));
        }
        Ok(settings)
    }

    fn demands_the_impossible(&self) -> bool {
        self.mfa_policy == MfaPolicy::Required
            && !self.mfa_methods.iter().any(|factor| self.can_check(*factor))
    }

    /// These settings as they work on the server at `public_url`.
    pub fn on(self, public_url: &PublicUrl) -> Self {
        Self { server: Some(public_url.clone()), ..self }
    }

    /// Every host that is this application's alone.
    pub fn hosts(&self) -> impl Iterator<Item = &String> {
        let domain = self.custom_domain.iter().filter(|domain| !self.hostnames.contains(domain));
        self.hostnames.iter().chain(domain)
    }

    /// `wanted` in canonical form, if it is one of the `redirect_uris`.
    pub fn listed_redirect(&self, wanted: &str) -> Option<String> {
        redirect_uri(wanted).filter(|wanted| self.redirect_uris.contains(wanted))
    }

    /// Empty for a site that is open to every user.
    pub(in crate::auth) fn roles_for_site(&self, origin: &str) -> &[String] {
        self.forward_auth_roles.get(origin).map_or(&[], Vec::as_slice)
    }

    /// Whether someone who has only an address can come back.
    pub fn takes_addresses(&self) -> bool {
        self.password_login_enabled || self.magic_link_enabled || self.email_otp_enabled
    }

    pub fn color(&self) -> Color {
        self.brand_color.as_deref().and_then(Color::parse).unwrap_or(Color::DEFAULT)
    }

    pub(in crate::auth) fn for_demo(public_url: &PublicUrl) -> Self {
        let settings =
            Self { magic_link_enabled: true, hosted_pages_enabled: true, ..Self::default() };
        settings.with_passkeys_at(public_url)
    }

    pub(in crate::auth) fn for_operators(public_url: &PublicUrl, requires_mfa: bool) -> Self {
        let settings = Self {
            mfa_policy: if requires_mfa { MfaPolicy::Required } else { MfaPolicy::Optional },
            refresh_token_duration_days: 1,
            registration_enabled: false,
            mfa_methods: vec![Factor::Totp, Factor::Passkey],
            remember_device_days: 0,
            audit_retention_days: 365,
            hosted_pages_enabled: true,
            ..Self::default()
        };
        settings.with_passkeys_at(public_url).on(public_url)
    }

    /// Unchanged if the URL's host is an IP address, which cannot have passkeys.
    fn with_passkeys_at(self, public_url: &PublicUrl) -> Self {
        let webauthn_rp_id = public_url.domain().map(str::to_owned);
        let webauthn_origins = vec![public_url.origin()];
        Self { webauthn_rp_id, webauthn_origins, ..self.clone() }.checked().unwrap_or(self)
    }

    pub fn to_map(&self) -> Map<String, Value> {
        serde_json::to_value(self).and_then(serde_json::from_value).unwrap_or_default()
    }

    pub(in crate::auth) fn differences_from(&self, before: &Self) -> Map<String, Value> {
        let before = before.to_map();
        self.to_map().into_iter().filter(|(name, value)| before.get(name) != Some(value)).collect()
    }

    pub fn from_stored(json: &str) -> Result<Self> {
        serde_json::from_str(json).map_err(Error::internal)
    }

    pub(in crate::auth) fn to_json(&self) -> Result<String> {
        serde_json::to_string(self).map_err(Error::internal)
    }

    pub(in crate::auth) fn access_token_lifetime(&self) -> TimeDelta {
        TimeDelta::minutes(self.session_duration_minutes.into())
    }

    /// Never shorter than an access token, which would otherwise die before its `exp`.
    pub(in crate::auth) fn session_lifetime(&self) -> TimeDelta {
        TimeDelta::days(self.refresh_token_duration_days.into()).max(self.access_token_lifetime())
    }

    pub(in crate::auth) fn longest_session(&self) -> Option<TimeDelta> {
        (self.session_max_days > 0).then(|| TimeDelta::days(self.session_max_days.into()))
    }

    fn checked(mut self) -> Result<Self> {
        within("session_duration_minutes", self.session_duration_minutes, 1..=7 * 24 * 60)?;
        within("refresh_token_duration_days", self.refresh_token_duration_days, 1..=365)?;
        within("session_max_days", self.session_max_days, 0..=3650)?;
        within("remember_device_days", self.remember_device_days, 0..=365)?;
        within("password_min_length", self.password_min_length, 6..=128)?;
        within("audit_retention_days", self.audit_retention_days, 1..=3650)?;
        within("anonymous_retention_days", self.anonymous_retention_days, 1..=3650)?;

        self.mfa_methods =
            Factor::ALL.into_iter().filter(|f| self.mfa_methods.contains(f)).collect();
        if self.mfa_policy == MfaPolicy::Required && self.mfa_methods.is_empty() {
            return Err(Error::invalid(
                "mfa_methods",
                "cannot be empty while mfa_policy is required",
            ));
        }
        if let Some(address) = &self.mail_from {
            self.mail_from = Some(Email::parse("mail_from", address)?.into());
        }
        if let Some(id) = &self.webauthn_rp_id {
            let problem = "must be a domain name such as example.com or localhost, not a URL or an IP address";
            self.webauthn_rp_id =
                Some(domain(id).ok_or(Error::invalid("webauthn_rp_id", problem))?);
        }

        self.check_pages()?;
        self.check_phones()?;
        let expected = "host names such as auth.example.com, without a scheme or port";
        canonical_list("hostnames", &mut self.hostnames, expected, hostname)?;
        let expected = "origins such as https://app.example.com";
        canonical_list("allowed_origins", &mut self.allowed_origins, expected, origin)?;
        canonical_list("forward_auth_origins", &mut self.forward_auth_origins, expected, |text| {
            web_url(text).and(origin(text))
        })?;
        self.check_site_roles()?;
        self.check_custom_claims()?;
        let expected = "absolute URLs such as https://app.example.com/reset";
        canonical_list("redirect_uris", &mut self.redirect_uris, expected, redirect_uri)?;
        let expected = "https origins, http ones on the webauthn_rp_id domain, or android:apk-key-hash:… origins";
        let rp_id = self.webauthn_rp_id.as_deref();
        canonical_list("webauthn_origins", &mut self.webauthn_origins, expected, |text| {
            webauthn_origin(text, rp_id)
        })?;
        Ok(self)
    }

    /// A misspelt site would otherwise be open to everyone.
    fn check_site_roles(&mut self) -> Result<()> {
        let field = "forward_auth_roles";
        for (site, limit) in std::mem::take(&mut self.forward_auth_roles) {
            let site = origin(site.trim()).filter(|site| self.forward_auth_origins.contains(site));
            let Some(site) = site.filter(|site| !self.forward_auth_roles.contains_key(site)) else {
                let problem = "can name only sites among forward_auth_origins, and each once";
                return Err(Error::invalid(field, problem));
            };
            if limit.is_empty() {
                return Err(Error::invalid(field, "must give each site at least one role"));
            }
            self.forward_auth_roles.insert(site, roles::checked_limit(field, &limit)?);
        }
        Ok(())
    }

    fn check_pages(&mut self) -> Result<()> {
        optional("brand_color", &mut self.brand_color, "a colour such as #3b4cca", |text| {
            Color::parse(text).map(|color| color.to_string())
        })?;
        optional("terms_url", &mut self.terms_url, "an http or https URL", web_url)?;
        optional("privacy_url", &mut self.privacy_url, "an http or https URL", web_url)?;
        let expected = "a domain name such as login.example.com, without a scheme or port";
        optional("custom_domain", &mut self.custom_domain, expected, |text| {
            domain(text).filter(|name| values::is_plain_name(name))
        })?;

        let Some(language) = Language::of(&self.default_locale) else {
            let tags = Language::ALL.map(Language::tag).join(", ");
            return Err(Error::invalid("default_locale", format!("must be one of {tags}")));
        };
        self.default_locale = language.tag().to_owned();
        Ok(())
    }
}
