//! The holder of a token, and the permits that the policy gives them.

use std::marker::PhantomData;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use uuid::Uuid;

use super::{
    Access, TokenKind,
    access_token::{self, Claims},
};
use crate::{
    auth::{
        Error, Result, Session, Tenant, User,
        assurance::{self, Act, Evidence},
        instance::tenant::Tx,
        memberships::policy::Entry,
        users,
    },
    clock::Timestamp,
    crypto::Secret,
    method::{Method, TWO_FACTORS},
    store::entities::session,
};

/// The holder of a live session. Nothing can be learnt or done with it but through a [`Permit`].
#[derive(Clone)]
pub struct Caller {
    access: Access,
    /// Unset for an opaque token, which is good only while it is its grant's latest.
    issued: Option<Issued>,
}

/// What an access token says of its session at the time it was signed.
#[derive(Clone, Copy)]
struct Issued {
    auth_time: i64,
    with_two_factors: bool,
    is_restricted: bool,
}

/// Leave for one kind of action. The rule for that action takes it as an argument.
pub struct Permit<A> {
    caller: Caller,
    proof: Option<Method>,
    action: PhantomData<A>,
}

pub async fn authenticate(tenant: &Tenant, token: &Secret) -> Result<(Caller, Claims)> {
    let claims = access_token::verify(tenant, token)?;
    let grant_id = claims.gid.unwrap_or(claims.sid);
    let access = Access::load(tenant, &tenant.read(), claims.sid, grant_id).await?;
    let issued = Issued {
        auth_time: claims.auth_time,
        with_two_factors: claims.amr.iter().any(|name| name == TWO_FACTORS),
        is_restricted: claims.requires_2fa_setup,
    };
    Ok((Caller { access, issued: Some(issued) }, claims))
}

/// For a cookie or an API token.
pub async fn authenticate_opaque(
    tenant: &Tenant,
    kind: TokenKind,
    token: &Secret,
) -> Result<Caller> {
    let access = Access::currently_named_by(tenant, &tenant.read(), kind, token).await?;
    Ok(Caller { access, issued: None })
}

impl Caller {
    pub fn authorize<A: Act>(self, tenant: &Tenant) -> Result<Permit<A>> {
        self.authorize_with(tenant, None)
    }

    /// For a page that offers only what would work.
    pub fn may<A: Act>(&self, tenant: &Tenant) -> bool {
        self.ask::<A>(tenant, &self.access, None).is_ok()
    }

    /// The permit holds only if `proof` turns out right.
    pub(in crate::auth) fn authorize_with<A: Act>(
        self,
        tenant: &Tenant,
        proof: Option<Method>,
    ) -> Result<Permit<A>> {
        self.ask::<A>(tenant, &self.access, proof)?;
        Ok(Permit { caller: self, proof, action: PhantomData })
    }

    fn ask<A: Act>(&self, tenant: &Tenant, access: &Access, proof: Option<Method>) -> Result<()> {
        let evidence = Evidence { proof, ..self.evidence(access) };
        assurance::authorize(A::ACTION, &evidence, access.circumstances(tenant))
    }

    fn evidence(&self, access: &Access) -> Evidence {
        let mut evidence = access.evidence();
        let Some(issued) = self.issued else {
            return evidence;
        };
        evidence.was_issued_restricted = issued.is_restricted;
        // Whoever copied a token must not share in a step-up that came after it.
        if issued.auth_time < access.session.authenticated_at.seconds() {
            evidence.authenticated_at = Timestamp::from_seconds(issued.auth_time);
            evidence.factor_passed_at = None;
            if !issued.with_two_factors {
                evidence.proven = evidence.proven.iter().take(1).collect();
            }
        }
        evidence
    }
}

impl<A: Act> Permit<A> {
    pub fn user(&self) -> &User {
        &self.caller.access.user
    }

    pub fn into_user(self) -> User {
        self.caller.access.user
    }

    pub fn session(&self) -> &Session {
        &self.caller.access.session
    }

    /// The grant's active one. The user may have lost it since.
    pub fn organization_id(&self) -> Option<Uuid> {
        self.caller.access.grant.organization_id
    }

    /// What an organization's policy judges.
    pub(in crate::auth) fn entry(&self) -> Entry {
        Entry::of(&self.share_in(&self.caller.access))
    }

    /// For a rule that locks another row before any user's.
    pub(in crate::auth) fn also<B: Act>(&self, tenant: &Tenant) -> Result<()> {
        self.ensure_also::<B>(tenant, &self.caller.access)
    }

    /// Proves that a form came from a page of this session.
    pub fn form_token(&self, tenant: &Tenant) -> String {
        let digest = tenant.key().digest("form token", self.session().id.as_bytes());
        BASE64_URL_SAFE_NO_PAD.encode(digest)
    }

    /// The session as far as this token shares in it, for whatever is judged by it or made from it.
    pub(in crate::auth) fn share_in(&self, access: &Access) -> Session {
        let evidence = self.caller.evidence(access);
        Session {
            methods: evidence.proven,
            authenticated_at: evidence.authenticated_at,
            factor_passed_at: evidence.factor_passed_at,
            ..access.session.clone()
        }
    }

    /// For a rule that finds that a request asks for more than its route usually does.
    pub(in crate::auth) fn ensure_also<B: Act>(
        &self,
        tenant: &Tenant,
        access: &Access,
    ) -> Result<()> {
        self.caller.ask::<B>(tenant, access, None)
    }

    pub(in crate::auth) fn is_restricted(&self, tenant: &Tenant, access: &Access) -> bool {
        assurance::is_restricted(&self.caller.evidence(access), access.circumstances(tenant))
    }

    /// The user, session and grant as they are now, held until commit. The policy is asked again,
    /// since the user may have gained a factor meanwhile.
    pub(in crate::auth) async fn lock(&self, tx: &Tx<'_>) -> Result<Access> {
        let Access { user, session, grant, .. } = &self.caller.access;
        users::try_lock(tx, user.id).await?;
        tx.lock::<session::Entity>(session::Column::Id, session.id).await?;
        let access = Access::load(tx.tenant, tx, session.id, grant.id).await?;
        if self.caller.issued.is_none() && access.grant.generation != grant.generation {
            return Err(Error::SessionEnded);
        }
        self.caller.ask::<A>(tx.tenant, &access, self.proof)?;
        Ok(access)
    }
}
