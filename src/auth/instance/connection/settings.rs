//! A connection's settings, and their checks. The comments on the fields are their descriptions in
//! the contract.

use poem_openapi::Object;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use url::Url;
use uuid::Uuid;

use super::Provider;
use crate::{
    auth::{
        Error, Result,
        instance::{
            settings::values::{canonical_list, domain, optional},
            text,
        },
    },
    crypto::tls::Roots,
    delivery::outbound::{
        is_loopback,
        ldap::{self, Filter},
    },
    json,
};

/// In Microsoft's URLs, where a tenant's id goes.
pub(in crate::auth) const ANY_TENANT: &str = "{tenantid}";
/// What Microsoft takes in place of one tenant.
pub(in crate::auth) const TENANT_GROUPS: [&str; 3] = ["common", "organizations", "consumers"];
const LOGIN: &str = "{login}";
const USUAL_FILTER: &str =
    "(|(uid={login})(mail={login})(sAMAccountName={login})(userPrincipalName={login}))";
const MAX_TEXT_BYTES: usize = 2000;
const MAX_CERTIFICATE_BYTES: usize = 32 * 1024;

/// How a connection works. What its provider has no use for is null, false or empty.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize, Object)]
#[serde(default)]
#[oai(rename = "ConnectionSettings")]
pub struct Settings {
    /// What users see on its button.
    pub display_name: String,
    /// Whether users can sign in through it.
    pub enabled: bool,
    /// Whether an address that it has verified is enough to sign in to the account that has verified the same.
    pub trust_email: bool,
    /// Whether it makes new users even while `registration_enabled` is off.
    pub always_register: bool,
    /// From the provider. For Apple, the Services ID.
    #[oai(nullable)]
    pub client_id: Option<String>,
    /// The issuer of an `oidc` provider; for any other, one in place of its usual, such as a GitLab of your own.
    #[oai(nullable)]
    pub issuer: Option<String>,
    /// Asked for in place of the usual ones.
    pub scopes: Vec<String>,
    /// In place of the usual or discovered one.
    #[oai(nullable)]
    pub authorization_url: Option<String>,
    /// In place of the usual or discovered one.
    #[oai(nullable)]
    pub token_url: Option<String>,
    /// In place of the usual or discovered one.
    #[oai(nullable)]
    pub userinfo_url: Option<String>,
    /// In place of the usual or discovered one.
    #[oai(nullable)]
    pub jwks_url: Option<String>,
    /// The client ids of native apps whose ID tokens are taken, beside `client_id`.
    pub audiences: Vec<String>,
    /// For Google: the only Workspace domains that may sign in.
    pub hosted_domains: Vec<String>,
    /// For Microsoft: the only tenants that may sign in, as ids, `organizations` or `consumers`.
    pub tenants: Vec<String>,
    /// For Apple: the team that `private_key` belongs to.
    #[oai(nullable)]
    pub team_id: Option<String>,
    /// For Apple: the id of `private_key`.
    #[oai(nullable)]
    pub key_id: Option<String>,
    /// For LDAP: `ldaps://host`; or `ldap://host`, with `start_tls` or on loopback.
    #[oai(nullable)]
    pub url: Option<String>,
    /// For LDAP: whether an `ldap://` connection is upgraded to TLS.
    pub start_tls: bool,
    /// For LDAP: certificates in PEM, trusted in place of the system's.
    #[oai(nullable)]
    pub ca_certificate: Option<String>,
    /// For LDAP: the account that searches. Without one, the search is anonymous.
    #[oai(nullable)]
    pub bind_dn: Option<String>,
    /// For LDAP: where users are searched for.
    #[oai(nullable)]
    pub base_dn: Option<String>,
    /// For LDAP: finds a user, with `{login}` for what they typed.
    #[oai(nullable)]
    pub user_filter: Option<String>,
    /// For LDAP: an attribute that never changes, in place of `entryUUID` and `objectGUID`.
    #[oai(nullable)]
    pub subject_attribute: Option<String>,
    /// For LDAP: the attribute with the address, in place of `mail`.
    #[oai(nullable)]
    pub email_attribute: Option<String>,
}

impl Settings {
    pub const MAX_NAME_LENGTH: usize = 60;

    pub fn usual(provider: Provider) -> Self {
        Self { display_name: provider.facts().label.to_owned(), enabled: true, ..Self::default() }
    }

    pub fn to_map(&self) -> Map<String, Value> {
        serde_json::to_value(self).and_then(serde_json::from_value).unwrap_or_default()
    }

    /// These settings with `changes` laid over them, checked. Null gives one its usual value.
    pub(in crate::auth) fn changed(
        &self,
        provider: Provider,
        changes: Map<String, Value>,
    ) -> Result<Self> {
        let usual = Self::usual(provider).to_map();
        let mut merged = self.to_map();
        for (name, value) in changes {
            let Some(unset) = usual.get(&name) else {
                return Err(Error::invalid(json::shorten(&name), "is not a setting"));
            };
            let is_blank =
                value.is_null() || value.as_str().is_some_and(|text| text.trim().is_empty());
            let value = if is_blank { unset.clone() } else { value };
            if value != *unset && !provider.has_setting(&name) {
                return Err(Error::invalid(name, format!("has no use with {}", provider.name())));
            }
            merged.insert(name, value);
        }
        let mut settings: Self = json::read(merged.into())?;
        let name =
            text::required_text("display_name", &settings.display_name, Self::MAX_NAME_LENGTH)?;
        settings.display_name = text::one_line(&name);
        match provider {
            Provider::Ldap => settings.check_directory()?,
            _ => settings.check_provider(provider)?,
        }
        Ok(settings)
    }

    /// Every URL that an admin has set, with its setting.
    pub(in crate::auth) fn urls(&self) -> impl Iterator<Item = (&'static str, Url)> {
        let named = [
            ("issuer", &self.issuer),
            ("authorization_url", &self.authorization_url),
            ("token_url", &self.token_url),
            ("userinfo_url", &self.userinfo_url),
            ("jwks_url", &self.jwks_url),
            ("url", &self.url),
        ];
        named.into_iter().filter_map(|(name, url)| Some((name, Url::parse(url.as_ref()?).ok()?)))
    }

    fn check_provider(&mut self, provider: Provider) -> Result<()> {
        required("client_id", &self.client_id)?;
        if provider == Provider::Oidc {
            required("issuer", &self.issuer)?;
        }
        let expected = "an https URL without a query, as the provider's tokens have it in iss";
        optional("issuer", &mut self.issuer, expected, |text| {
            let text = text.trim_end_matches("/.well-known/openid-configuration");
            web_url(text).filter(|text| !text.contains('?'))
        })?;
        for (name, url) in [
            ("authorization_url", &mut self.authorization_url),
            ("token_url", &mut self.token_url),
            ("userinfo_url", &mut self.userinfo_url),
            ("jwks_url", &mut self.jwks_url),
        ] {
            optional(name, url, "an https URL, or an http one on loopback", web_url)?;
        }
        for (name, id) in [
            ("client_id", &mut self.client_id),
            ("team_id", &mut self.team_id),
            ("key_id", &mut self.key_id),
        ] {
            optional(name, id, "one word, as the provider shows it", word)?;
        }
        if self.team_id.is_some() || self.key_id.is_some() {
            required("team_id", &self.team_id)?;
            required("key_id", &self.key_id)?;
        }

        canonical_list("scopes", &mut self.scopes, "names without spaces", word)?;
        let needs_openid = provider.facts().scopes.starts_with("openid");
        if needs_openid && !self.scopes.is_empty() && !self.scopes.iter().any(|one| one == "openid")
        {
            return Err(Error::invalid("scopes", "must hold openid"));
        }
        canonical_list("audiences", &mut self.audiences, "client ids without spaces", word)?;
        let expected = "domains such as example.com";
        canonical_list("hosted_domains", &mut self.hosted_domains, expected, domain)?;
        let expected = "tenant ids, organizations or consumers";
        canonical_list("tenants", &mut self.tenants, expected, |text| {
            let id = text.parse::<Uuid>().ok().map(|id| id.to_string());
            id.or(TENANT_GROUPS.contains(&text).then(|| text.to_owned()))
        })
    }

    fn check_directory(&mut self) -> Result<()> {
        let url = required("url", &self.url)?;
        let target = ldap::Target::new(url.trim(), self.start_tls)
            .map_err(|problem| Error::invalid("url", problem))?;
        self.url = Some(target.to_string());
        required("base_dn", &self.base_dn)?;
        let line = |text: &str| {
            (text.len() <= MAX_TEXT_BYTES && !text.contains(char::is_control))
                .then(|| text.to_owned())
        };
        optional("bind_dn", &mut self.bind_dn, "a name on one line", line)?;
        optional("base_dn", &mut self.base_dn, "a name such as dc=example,dc=com", |text| {
            line(text).filter(|text| text.contains('='))
        })?;

        self.user_filter.get_or_insert_with(|| USUAL_FILTER.to_owned());
        let expected = "an LDAP filter that holds {login}, such as (uid={login})";
        optional("user_filter", &mut self.user_filter, expected, |text| {
            line(text).filter(|text| text.contains(LOGIN) && search_filter(text, "name").is_some())
        })?;
        let attribute = |text: &str| {
            word(text).filter(|text| text.chars().all(|c| c.is_ascii_alphanumeric() || c == '-'))
        };
        let expected = "the name of an attribute";
        optional("subject_attribute", &mut self.subject_attribute, expected, attribute)?;
        optional("email_attribute", &mut self.email_attribute, expected, attribute)?;
        optional("ca_certificate", &mut self.ca_certificate, "certificates in PEM", |text| {
            let is_pem =
                text.len() <= MAX_CERTIFICATE_BYTES && Roots::from_pem(text.as_bytes()).is_some();
            is_pem.then(|| text.replace("\r\n", "\n"))
        })
    }
}

/// `login` is only ever a value in it, whatever characters it has.
pub(in crate::auth) fn search_filter(pattern: &str, login: &str) -> Option<Filter> {
    Filter::parse(&pattern.replace(LOGIN, &ldap::escape(login)))
}

/// Secrets and keys cross it, so it must be encrypted or not leave the machine.
pub(in crate::auth) fn is_safe_to_call(url: &Url) -> bool {
    let is_private = url.scheme() == "https" || (url.scheme() == "http" && is_loopback(url));
    is_private && url.username().is_empty() && url.password().or(url.fragment()).is_none()
}

/// As it was typed, since issuers are compared letter for letter.
fn web_url(text: &str) -> Option<String> {
    word(text).filter(|text| Url::parse(text).is_ok_and(|url| is_safe_to_call(&url)))
}

fn word(text: &str) -> Option<String> {
    let is_word =
        (1..=MAX_TEXT_BYTES).contains(&text.len()) && text.chars().all(|c| c.is_ascii_graphic());
    is_word.then(|| text.to_owned())
}

fn required<'a>(field: &str, value: &'a Option<String>) -> Result<&'a str> {
    value.as_deref().ok_or_else(|| Error::invalid(field, json::MISSING))
}
