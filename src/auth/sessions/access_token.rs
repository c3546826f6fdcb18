//! Access tokens: ES256 JWTs that a backend can check with the JWKS alone.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use uuid::Uuid;

use super::{Access, authenticate, mfa_time};
use crate::{
    auth::{
        Error, Result, Tenant,
        assurance::may,
        instance::settings::Compatibility,
        memberships::{Rights, Seat, policy::Entry},
    },
    clock::Timestamp,
    crypto::Secret,
    method::TWO_FACTORS,
};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Claims {
    pub iss: String,
    pub aud: String,
    pub sub: Uuid,
    pub sid: Uuid,
    /// The grant, unless it is the session's first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gid: Option<Uuid>,
    pub jti: Uuid,
    pub iat: i64,
    pub exp: i64,
    pub amr: Vec<String>,
    pub auth_time: i64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mfa_time: Option<i64>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub requires_2fa_setup: bool,
    /// For the services of an application that serves Zou's API, which look for it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub identity_type: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_anonymous: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub act: Option<Acting>,
    /// It is written with the rights.
    #[serde(default, skip_serializing)]
    pub org_id: Option<Uuid>,
}

/// Who is impersonating the token's user, as in RFC 8693.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Acting {
    pub sub: String,
}

/// A token's own claims, and then what [`Rights`] add.
#[derive(Serialize)]
pub(in crate::auth) struct WithRights<'a, T> {
    #[serde(flatten)]
    pub claims: &'a T,
    #[serde(flatten)]
    pub rights: Map<String, Value>,
}

/// A restricted token has another, so that a check that knows nothing of the claim still refuses it.
fn audience(tenant: &Tenant, is_restricted: bool) -> String {
    let application = tenant.application.id;
    if is_restricted { format!("{application}:mfa-setup") } else { application.to_string() }
}

pub(super) fn sign(tenant: &Tenant, access: &Access) -> Result<Secret> {
    let Access { session, grant, .. } = access;
    let now = tenant.now();
    let is_restricted = access.is_restricted(tenant);
    let claims = Claims {
        iss: tenant.base_url(),
        aud: audience(tenant, is_restricted),
        sub: session.user_id,
        sid: session.id,
        gid: (grant.id != session.id).then_some(grant.id),
        jti: Uuid::new_v4(),
        iat: now.seconds(),
        exp: access.access_token_expiry(tenant, now).seconds(),
        amr: session.methods.amr(),
        auth_time: session.authenticated_at.seconds(),
        mfa_time: mfa_time(session).map(Timestamp::seconds),
        requires_2fa_setup: is_restricted,
        identity_type: (tenant.settings().compatibility == Compatibility::Zou)
            .then(|| "person".to_owned()),
        is_anonymous: access.user.is_anonymous(),
        act: session.impersonator.clone().map(|sub| Acting { sub }),
        org_id: None,
    };
    let rights = match is_restricted {
        true => Map::new(),
        false => Rights::of(tenant, &access.user, access.seat.as_deref()).token_claims(),
    };
    let key =
        tenant.application.signing_keys.first().ok_or_else(|| Error::internal("no signing key"))?;
    Ok(key.sign(&WithRights { claims: &claims, rights })?.into())
}

/// A full token's claims, with its user's rights as they are now. One for an organization is good
/// only while its user is in that.
pub async fn inspect(tenant: &Tenant, token: &Secret) -> Result<(Claims, Rights)> {
    let (caller, claims) = authenticate(tenant, token).await?;
    let permit = caller.authorize::<may::Read>(tenant)?;
    let mut seat = None;
    if let Some(id) = claims.org_id {
        let has_two_factors = claims.amr.iter().any(|name| name == TWO_FACTORS);
        let entry = Entry { has_two_factors, ..Entry::of(permit.session()) };
        let open = Seat::open_to(tenant, &tenant.read(), id, permit.user(), entry).await?;
        seat = Some(open.ok_or(Error::InvalidToken)?);
    }
    let rights = Rights::of(tenant, permit.user(), seat.as_ref());
    Ok((claims, rights))
}

/// Checks type, signature, issuer, audience and time. The type is in the header, which must be
/// the one that we write, letter for letter.
pub(super) fn verify(tenant: &Tenant, token: &Secret) -> Result<Claims> {
    let keys = &tenant.application.signing_keys;
    let signed = keys.iter().find_map(|key| key.verify(&tenant.instance.verifier, token.expose()));
    let claims: Claims = signed.ok_or_else(|| {
        if outlived_its_key(tenant, token) { Error::TokenExpired } else { Error::InvalidToken }
    })?;
    if !is_our_issuer(tenant, &claims.iss)
        || claims.aud != audience(tenant, claims.requires_2fa_setup)
    {
        return Err(Error::InvalidToken);
    }
    if claims.exp <= tenant.now().seconds() {
        return Err(Error::TokenExpired);
    }
    Ok(claims)
}

/// The shared host is left out: the public URL can change while tokens are out, and the key is ours.
fn is_our_issuer(tenant: &Tenant, issuer: &str) -> bool {
    match issuer.rsplit_once("/apps/") {
        Some((_, slug)) => slug == tenant.application.slug,
        None => issuer == tenant.base_url(),
    }
}

/// A rotated key is dropped once its tokens have expired, and an idle client must still be told to
/// refresh. What is read here unverified only chooses between two refusals.
fn outlived_its_key(tenant: &Tenant, token: &Secret) -> bool {
    jsonwebtoken::dangerous::insecure_decode::<Claims>(token.expose()).is_ok_and(|token| {
        let is_published = |id| tenant.application.signing_keys.iter().any(|key| key.id == id);
        token.header.kid.as_deref().is_some_and(|id| !is_published(id))
            && token.claims.iss == tenant.base_url()
            && token.claims.exp <= tenant.now().seconds()
    })
}
