//! What is registered about a client, and its checks.

use poem_openapi::Enum;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use url::Url;

use super::uris;
use crate::{
    auth::{
        Actor, Error, Result, Tenant,
        instance::{foreign_token::usable_keys, roles, targets, text},
        oauth::scopes::distinct,
        users::fields::Change,
    },
    crypto::Algorithm,
};

pub(super) const MAX_NAME_LENGTH: usize = 100;
const MAX_LIST_LENGTH: usize = 100;
const MAX_JWKS_BYTES: usize = 16 * 1024;

/// A `confidential` client runs on a server and proves who it is. A `public` one runs in a browser or on a device, and must use PKCE.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Enum)]
#[serde(rename_all = "snake_case")]
#[oai(rename_all = "snake_case")]
pub enum ClientType {
    Confidential,
    Public,
}

/// A way to get tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Enum)]
#[serde(rename_all = "snake_case")]
#[oai(rename_all = "snake_case")]
pub enum GrantType {
    AuthorizationCode,
    RefreshToken,
    ClientCredentials,
    #[serde(rename = "urn:ietf:params:oauth:grant-type:device_code", alias = "device_code")]
    #[oai(rename = "urn:ietf:params:oauth:grant-type:device_code")]
    DeviceCode,
}

impl GrantType {
    pub const ALL: [Self; 4] =
        [Self::AuthorizationCode, Self::RefreshToken, Self::ClientCredentials, Self::DeviceCode];

    pub fn name(self) -> &'static str {
        match self {
            Self::AuthorizationCode => "authorization_code",
            Self::RefreshToken => "refresh_token",
            Self::ClientCredentials => "client_credentials",
            Self::DeviceCode => "urn:ietf:params:oauth:grant-type:device_code",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|grant_type| grant_type.name() == name)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub name: String,
    #[serde(rename = "type")]
    pub kind: ClientType,
    pub redirect_uris: Vec<String>,
    pub post_logout_redirect_uris: Vec<String>,
    pub backchannel_logout_uri: Option<String>,
    pub grant_types: Vec<GrantType>,
    pub resources: Vec<String>,
    pub require_mfa: bool,
    pub required_roles: Vec<String>,
    pub id_token_signed_response_alg: Algorithm,
    pub jwks: Option<Value>,
    pub jwks_uri: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            name: String::new(),
            kind: ClientType::Confidential,
            redirect_uris: Vec::new(),
            post_logout_redirect_uris: Vec::new(),
            backchannel_logout_uri: None,
            grant_types: vec![GrantType::AuthorizationCode, GrantType::RefreshToken],
            resources: Vec::new(),
            require_mfa: false,
            required_roles: Vec::new(),
            id_token_signed_response_alg: Algorithm::Rs256,
            jwks: None,
            jwks_uri: None,
        }
    }
}

/// What is unset stays as it is.
#[derive(Clone, Default)]
pub struct Changes {
    pub name: Option<String>,
    pub redirect_uris: Option<Vec<String>>,
    pub post_logout_redirect_uris: Option<Vec<String>>,
    pub backchannel_logout_uri: Change<String>,
    pub grant_types: Option<Vec<GrantType>>,
    pub resources: Option<Vec<String>>,
    pub require_mfa: Option<bool>,
    pub required_roles: Option<Vec<String>>,
    pub id_token_signed_response_alg: Option<Algorithm>,
    pub jwks: Change<Value>,
    pub jwks_uri: Change<String>,
}

fn checked_uris(field: &str, list: Vec<String>) -> Result<Vec<String>> {
    if list.len() > MAX_LIST_LENGTH {
        return Err(Error::invalid(field, format!("can have at most {MAX_LIST_LENGTH} entries")));
    }
    for (index, uri) in list.iter().enumerate() {
        if let Some(flaw) = uris::flaw(uri.trim()) {
            let place = index + 1;
            return Err(Error::invalid(field, format!("cannot hold entry {place}, which {flaw}")));
        }
    }
    Ok(distinct(list.iter().map(|uri| uri.trim())))
}

fn checked_url(field: &str, typed: Option<String>) -> Result<Option<String>> {
    let typed = typed.filter(|text| !text.trim().is_empty());
    Ok(typed.map(|text| targets::target_url(field, &text)).transpose()?.map(Url::into))
}

impl Settings {
    pub fn of_type(kind: ClientType) -> Self {
        Self { kind, ..Self::default() }
    }

    pub fn changed(self, changes: Changes) -> Self {
        Self {
            name: changes.name.unwrap_or(self.name),
            kind: self.kind,
            redirect_uris: changes.redirect_uris.unwrap_or(self.redirect_uris),
            post_logout_redirect_uris: changes
                .post_logout_redirect_uris
                .unwrap_or(self.post_logout_redirect_uris),
            backchannel_logout_uri: changes
                .backchannel_logout_uri
                .unwrap_or(self.backchannel_logout_uri),
            grant_types: changes.grant_types.unwrap_or(self.grant_types),
            resources: changes.resources.unwrap_or(self.resources),
            require_mfa: changes.require_mfa.unwrap_or(self.require_mfa),
            required_roles: changes.required_roles.unwrap_or(self.required_roles),
            id_token_signed_response_alg: changes
                .id_token_signed_response_alg
                .unwrap_or(self.id_token_signed_response_alg),
            jwks: changes.jwks.unwrap_or(self.jwks),
            jwks_uri: changes.jwks_uri.unwrap_or(self.jwks_uri),
        }
    }

    pub fn seen_in(self, tenant: &Tenant) -> Self {
        let backchannel_logout_uri =
            self.backchannel_logout_uri.map(|url| targets::as_seen_in(tenant, url));
        Self { backchannel_logout_uri, ..self }
    }

    pub fn has_keys(&self) -> bool {
        self.jwks.is_some() || self.jwks_uri.is_some()
    }

    /// Whether it sends people to the hosted pages.
    pub fn signs_users_in(&self) -> bool {
        [GrantType::AuthorizationCode, GrantType::DeviceCode]
            .iter()
            .any(|grant_type| self.grant_types.contains(grant_type))
    }

    /// As far as that can be done without looking anything up.
    pub(super) fn checked(self) -> Result<Self> {
        let name = text::required_text("name", &self.name, MAX_NAME_LENGTH)?;
        let is_listed = |grant_type: &GrantType| self.grant_types.contains(grant_type);
        let checked = Self {
            name: text::one_line(&name),
            grant_types: GrantType::ALL.into_iter().filter(is_listed).collect(),
            redirect_uris: checked_uris("redirect_uris", self.redirect_uris)?,
            post_logout_redirect_uris: checked_uris(
                "post_logout_redirect_uris",
                self.post_logout_redirect_uris,
            )?,
            backchannel_logout_uri: checked_url(
                "backchannel_logout_uri",
                self.backchannel_logout_uri,
            )?,
            required_roles: roles::checked_limit("required_roles", &self.required_roles)?,
            jwks_uri: checked_url("jwks_uri", self.jwks_uri)?,
            ..self
        };
        checked.check_grant_types()?;
        checked.check_keys()?;
        Ok(checked)
    }

    /// Only a metadata document can make an assertion optional.
    pub(super) fn checked_for_admin(self) -> Result<Self> {
        let checked = self.checked()?;
        if checked.kind == ClientType::Public && checked.has_keys() {
            let field = if checked.jwks.is_some() { "jwks" } else { "jwks_uri" };
            return Err(Error::invalid(field, "can be set only for a confidential client"));
        }
        Ok(checked)
    }

    fn check_grant_types(&self) -> Result<()> {
        if self.kind == ClientType::Public
            && self.grant_types.contains(&GrantType::ClientCredentials)
        {
            let problem = "can hold client_credentials only for a confidential client";
            return Err(Error::invalid("grant_types", problem));
        }
        if self.resources.len() > MAX_LIST_LENGTH {
            let problem = format!("can have at most {MAX_LIST_LENGTH} entries");
            return Err(Error::invalid("resources", problem));
        }
        Ok(())
    }

    fn check_keys(&self) -> Result<()> {
        if self.jwks_uri.as_ref().is_some_and(|uri| uris::flaw(uri).is_some()) {
            return Err(Error::invalid("jwks_uri", "must be an https URL without a fragment"));
        }
        let Some(jwks) = &self.jwks else { return Ok(()) };
        let listed = jwks.get("keys").and_then(Value::as_array).into_iter().flatten();
        let problem = if self.jwks_uri.is_some() {
            "cannot be set together with jwks_uri"
        } else if jwks.to_string().len() > MAX_JWKS_BYTES {
            "can have at most 16 KiB"
        } else if listed.into_iter().any(|key| key.get("d").or(key.get("k")).is_some()) {
            "must hold only public keys"
        } else if usable_keys(jwks).is_empty() {
            "must be a key set, {\"keys\": […]}, with an RSA, EC or Ed25519 key for signing"
        } else {
            return Ok(());
        };
        Err(Error::invalid("jwks", problem))
    }

    /// The command line does not know which targets the server allows.
    pub(super) async fn ensure_reachable(&self, tenant: &Tenant) -> Result<()> {
        if matches!(tenant.actor, Actor::CommandLine) {
            return Ok(());
        }
        self.ensure_public(tenant).await
    }

    pub async fn ensure_public(&self, tenant: &Tenant) -> Result<()> {
        let targets = [
            ("backchannel_logout_uri", &self.backchannel_logout_uri),
            ("jwks_uri", &self.jwks_uri),
        ];
        for (field, target) in targets {
            if let Some(url) = target.as_deref().and_then(|text| Url::parse(text).ok()) {
                targets::ensure_public(tenant, field, &url).await?;
            }
        }
        Ok(())
    }
}
