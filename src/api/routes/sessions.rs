use poem_openapi::{
    Object, OpenApi,
    param::{Path, Query},
};
use serde::Deserialize;
use uuid::Uuid;

use super::Tag;
use crate::{
    api::{
        body::Body,
        credentials::{Backend, Permitted},
        reply::{self, Answer, List, Listing, Reply, Success},
        scalars::{AnyObject, Id},
        views::{RevokedSessions, Session, TokensResult},
    },
    auth::{
        Error,
        assurance::may,
        memberships::Rights,
        sessions::{
            self,
            access_token::{self, Claims},
            ending, refresh,
        },
    },
    crypto::Secret,
};

/// Names a session by its refresh token.
#[derive(Deserialize, Object)]
struct RefreshTokenRequest {
    /// The session's refresh token.
    refresh_token: Secret,
}

/// A token to check.
#[derive(Deserialize, Object)]
struct IntrospectRequest {
    /// An access token.
    token: Secret,
}

/// Who is impersonating the user.
#[derive(Object)]
struct Impersonator {
    /// `application`, or `operator:` and an address.
    sub: String,
}

/// Whether a token gives access and, if so, its claims.
#[derive(Object, Default)]
#[oai(skip_serializing_if_is_none)]
struct Introspection {
    /// True only for a full, unexpired token whose session is in force.
    active: bool,
    /// Present and true when the token is inactive because it lacks a factor that the application requires.
    requires_2fa_setup: Option<bool>,
    /// The issuer.
    iss: Option<String>,
    /// The application's id.
    aud: Option<String>,
    /// The user's id.
    sub: Option<Uuid>,
    /// The session's id.
    sid: Option<Uuid>,
    /// The token's id.
    jti: Option<Uuid>,
    /// When the token was issued, in seconds since 1970.
    iat: Option<i64>,
    /// When the token expires, in seconds since 1970.
    exp: Option<i64>,
    /// How the user has authenticated.
    amr: Option<Vec<String>>,
    /// When the user last authenticated, in seconds since 1970.
    auth_time: Option<i64>,
    /// The organization that the token is for.
    org_id: Option<Uuid>,
    /// The user's roles as they are now, with those in that organization.
    roles: Option<Vec<String>>,
    /// What those roles allow.
    permissions: Option<Vec<String>>,
    /// The application's `custom_claims`, as they are now.
    custom_claims: Option<AnyObject>,
    /// Present and true for an anonymous user.
    is_anonymous: Option<bool>,
    act: Option<Impersonator>,
}

impl From<(Claims, Rights)> for Introspection {
    fn from((claims, rights): (Claims, Rights)) -> Self {
        Self {
            org_id: rights.organization_id(),
            roles: (!rights.are_none()).then(|| rights.roles().to_vec()),
            permissions: (!rights.are_none()).then(|| rights.permissions.to_vec()),
            custom_claims: (!rights.custom.is_empty()).then_some(AnyObject(rights.custom)),
            active: true,
            is_anonymous: claims.is_anonymous.then_some(true),
            act: claims.act.map(|act| Impersonator { sub: act.sub }),
            requires_2fa_setup: None,
            iss: Some(claims.iss),
            aud: Some(claims.aud),
            sub: Some(claims.sub),
            sid: Some(claims.sid),
            jti: Some(claims.jti),
            iat: Some(claims.iat),
            exp: Some(claims.exp),
            amr: Some(claims.amr),
            auth_time: Some(claims.auth_time),
        }
    }
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth", tag = "Tag::Sessions")]
impl Routes {
    /// Exchange a refresh token for new tokens
    ///
    /// The token is spent. Presenting it again within 10 seconds gives the same successor;
    /// presenting it later ends the session.
    ///
    /// Errors: invalid_token, token_expired, email_not_verified
    #[oai(path = "/refresh", method = "post", operation_id = "refreshTokens")]
    async fn refresh(
        &self,
        auth: Backend,
        body: Body<RefreshTokenRequest>,
    ) -> Answer<TokensResult> {
        Ok(Reply::new(refresh::refresh(&auth.0, &body.0.refresh_token).await?))
    }

    /// Sign out
    ///
    /// Ends the session of a refresh token. Doing so twice is no error.
    ///
    /// Errors: invalid_token
    #[oai(path = "/sessions/revoke", method = "post", operation_id = "revokeSession")]
    async fn revoke(&self, auth: Backend, body: Body<RefreshTokenRequest>) -> Answer<Success> {
        refresh::revoke(&auth.0, &body.0.refresh_token).await?;
        reply::success()
    }

    /// Check an access token
    ///
    /// Unlike a check against the JWKS, this sees a sign-out or a change of roles at once. A token for an
    /// organization that its user has lost is not active.
    #[oai(path = "/sessions/introspect", method = "post", operation_id = "introspectToken")]
    async fn introspect(
        &self,
        auth: Backend,
        body: Body<IntrospectRequest>,
    ) -> Answer<Introspection> {
        Ok(Reply::new(match access_token::inspect(&auth.0, &body.0.token).await {
            Ok(claims) => claims.into(),
            Err(Error::SetupRequired | Error::SecondFactorRequired) => {
                Introspection { requires_2fa_setup: Some(true), ..Default::default() }
            }
            Err(
                Error::InvalidToken
                | Error::TokenExpired
                | Error::SessionEnded
                | Error::EmailNotVerified,
            ) => Introspection::default(),
            Err(other) => return Err(other.into()),
        }))
    }

    /// List one's own sessions
    ///
    /// Newest first.
    #[oai(path = "/sessions", method = "get", operation_id = "listOwnSessions")]
    async fn list(
        &self,
        auth: Permitted<may::Read>,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<Session> {
        let Permitted(tenant, permit) = auth;
        let page = sessions::list(&tenant, permit.user(), reply::page(limit, cursor)?).await?;
        Ok(List(page.map(|session| Session::new(session, Some(permit.session().id)))))
    }

    /// End one's other sessions
    ///
    /// The session of the request stays.
    ///
    /// Errors: rate_limit_exceeded
    #[oai(path = "/sessions", method = "delete", operation_id = "revokeOtherSessions")]
    async fn revoke_others(&self, auth: Permitted<may::EndSessions>) -> Answer<RevokedSessions> {
        let Permitted(tenant, permit) = auth;
        Ok(Reply::new(ending::revoke_others(&tenant, &permit).await?))
    }

    /// End one of one's own sessions
    ///
    /// It may be the session of the request.
    ///
    /// Errors: not_found, rate_limit_exceeded
    #[oai(path = "/sessions/:id", method = "delete", operation_id = "revokeOwnSession")]
    async fn revoke_one(&self, auth: Permitted<may::EndSessions>, id: Path<Id>) -> Answer<Success> {
        let Permitted(tenant, permit) = auth;
        ending::revoke_own(&tenant, &permit, id.0.0).await?;
        reply::success()
    }
}
