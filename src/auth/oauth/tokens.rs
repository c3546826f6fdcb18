//! The tokens that clients get: how each is written, and read again.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use uuid::Uuid;

use super::{
    claims,
    clients::Client,
    grants::Terms,
    keys::Keys,
    scopes::{self, Target},
    sha256,
};
use crate::{
    auth::{
        Result, Tenant,
        sessions::{access_token::WithRights, lending::Standing},
    },
    clock::Timestamp,
    crypto::{Algorithm, Secret, constant_time_eq},
};

/// The `typ` of each kind, by which none passes for another.
pub(super) const ACCESS: &str = "at+jwt";
pub(super) const ID: &str = "JWT";
pub(super) const LOGOUT: &str = "logout+jwt";

const SIGNATURE_BYTES: usize = 32;

/// A grant's id and generation, with an HMAC under the application's key. The database holds no
/// token to steal, and a spent one is known for as long as its grant lives.
#[derive(Clone, Copy)]
pub(super) enum Opaque {
    Code,
    Refresh,
}

impl Opaque {
    fn prefix(self) -> &'static str {
        match self {
            Self::Code => "zoc_",
            Self::Refresh => "zor_",
        }
    }

    pub fn issue(self, tenant: &Tenant, grant_id: Uuid, generation: i64) -> Secret {
        let mut bytes = [grant_id.as_bytes().as_slice(), &generation.to_be_bytes()].concat();
        bytes.extend(tenant.key().digest(self.prefix(), &bytes));
        format!("{}{}", self.prefix(), BASE64_URL_SAFE_NO_PAD.encode(bytes)).into()
    }

    pub fn read(self, tenant: &Tenant, token: &str) -> Option<(Uuid, i64)> {
        let bytes = BASE64_URL_SAFE_NO_PAD.decode(token.strip_prefix(self.prefix())?).ok()?;
        let (body, signature) = bytes.split_last_chunk::<SIGNATURE_BYTES>()?;
        if !constant_time_eq(signature, &tenant.key().digest(self.prefix(), body)) {
            return None;
        }
        let (grant_id, generation) = body.split_first_chunk()?;
        Some((Uuid::from_bytes(*grant_id), i64::from_be_bytes(generation.try_into().ok()?)))
    }
}

/// As RFC 9068 has them.
#[derive(Serialize, Deserialize)]
pub(super) struct AccessClaims {
    pub iss: String,
    pub aud: String,
    /// The user's id, or else the client's.
    pub sub: String,
    pub client_id: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub scope: String,
    pub jti: Uuid,
    pub iat: i64,
    pub exp: i64,
    /// The grant. Unset, like the rest, where there is no user.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gid: Option<Uuid>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sid: Option<Uuid>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub auth_time: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mfa_time: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub acr: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub amr: Option<Vec<String>>,
    /// It is written with the rights.
    #[serde(default, skip_serializing)]
    pub org_id: Option<Uuid>,
}

impl AccessClaims {
    pub fn of_client(tenant: &Tenant, client: &Client, target: &Target, now: Timestamp) -> Self {
        let issuer = tenant.base_url();
        Self {
            aud: target.resource.as_ref().map_or(&issuer, |resource| &resource.uri).clone(),
            iss: issuer,
            sub: client.client_id().to_owned(),
            client_id: client.client_id().to_owned(),
            scope: target.scopes.join(" "),
            jti: Uuid::new_v4(),
            iat: now.seconds(),
            exp: (now + tenant.settings().access_token_lifetime()).seconds(),
            gid: None,
            sid: None,
            auth_time: None,
            mfa_time: None,
            acr: None,
            amr: None,
            org_id: None,
        }
    }

    /// An API needs them. A client that nobody has checked gets them otherwise only by consent.
    pub fn shows_rights(&self, client: &Client) -> bool {
        self.aud != self.iss || client.may_see_rights(&scopes::distinct(self.scope.split(' ')))
    }

    /// Checks type, signature, issuer and time. The audience is the caller's to judge.
    pub async fn read(tenant: &Tenant, token: &str) -> Result<Option<Self>> {
        let claims: Option<Self> = Keys::of(tenant).await?.verify(ACCESS, token);
        let now = tenant.now().seconds();
        Ok(claims.filter(|claims| claims.iss == tenant.base_url() && now < claims.exp))
    }
}

pub(super) fn sign_access(keys: &Keys, target: &Target, claims: &impl Serialize) -> Result<Secret> {
    let resource = target.resource.as_ref();
    let algorithm = resource.map_or(Algorithm::Es256, |one| one.settings.signing_algorithm);
    keys.sign(algorithm, ACCESS, claims)
}

/// What a user's tokens are made of.
pub(super) struct Basis<'a> {
    pub client: &'a Client,
    pub standing: &'a Standing,
    pub grant_id: Uuid,
    pub terms: &'a Terms,
    pub target: &'a Target,
}

impl Basis<'_> {
    pub fn access_claims(&self, tenant: &Tenant) -> AccessClaims {
        let (now, terms) = (tenant.now(), self.terms);
        AccessClaims {
            sub: self.standing.user.id.to_string(),
            exp: self.standing.token_expiry(tenant, now).seconds(),
            gid: Some(self.grant_id),
            sid: Some(terms.sid),
            auth_time: Some(terms.signed_in_at.seconds()),
            mfa_time: terms.mfa_time.map(Timestamp::seconds),
            acr: Some(claims::acr(&terms.proven).to_owned()),
            amr: Some(terms.proven.amr()),
            ..AccessClaims::of_client(tenant, self.client, self.target, now)
        }
    }

    pub fn with_rights<'c>(
        &self,
        tenant: &Tenant,
        claims: &'c AccessClaims,
    ) -> WithRights<'c, AccessClaims> {
        let rights = self.standing.rights(tenant);
        let rights = match claims.shows_rights(self.client) {
            true => rights.token_claims(),
            false => rights.organization_claim(),
        };
        WithRights { claims, rights }
    }

    pub fn id_claims(&self, tenant: &Tenant, access: &AccessClaims) -> Map<String, Value> {
        let of_sign_in = [
            ("iss", json!(access.iss)),
            ("aud", json!(access.client_id)),
            ("iat", json!(access.iat)),
            ("exp", json!(access.exp)),
            ("auth_time", json!(access.auth_time)),
            ("acr", json!(access.acr)),
            ("amr", json!(access.amr)),
            ("sid", json!(access.sid)),
        ];
        let mut all = claims::about(&self.standing.user, &self.target.scopes);
        if self.client.may_see_rights(&self.target.scopes) {
            let rights = self.standing.rights(tenant);
            all.extend(rights.token_claims());
            all.extend(claims::groups(&rights));
        }
        all.extend(of_sign_in.map(|(name, value)| (name.to_owned(), value)));
        all
    }
}

/// The `at_hash` claim. Both algorithms use SHA-256.
pub(super) fn half_hash(access_token: &Secret) -> String {
    let mut hash = sha256(access_token.expose());
    hash.truncate(hash.len() / 2);
    BASE64_URL_SAFE_NO_PAD.encode(hash)
}

/// An ID token that a client shows again. It may have expired long ago.
#[derive(Deserialize)]
pub(super) struct Hint {
    pub sub: Uuid,
    pub aud: String,
    pub sid: Uuid,
}

impl Hint {
    pub async fn read(tenant: &Tenant, token: &str) -> Result<Option<Self>> {
        Ok(Keys::of(tenant).await?.recognize(ID, token))
    }
}
