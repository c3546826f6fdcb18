//! A grant with its session and user, and the tokens that stand for it.

use uuid::Uuid;

use super::{TokenKind, access_token, capped};
use crate::{
    auth::{
        Error, Grant, Result, Session, Tenant, User,
        assurance::{self, Circumstances, Evidence, Holder},
        memberships::{Seat, policy::Entry},
    },
    clock::Timestamp,
    crypto::Secret,
    method::Method,
    store::Reader,
};

/// A front end gets one only from a rule that means it to hand out tokens.
#[derive(Clone)]
pub struct Access {
    pub user: User,
    pub session: Session,
    pub(in crate::auth) grant: Grant,
    /// In the grant's organization. Only [`Self::seated`] reads it, which a session check is spared.
    pub(super) seat: Option<Box<Seat>>,
}

pub struct Tokens {
    pub access_token: Secret,
    pub refresh_token: Secret,
    pub expires_in: i64,
}

impl Access {
    /// In one read.
    pub(super) async fn load(
        tenant: &Tenant,
        rows: &Reader<'_>,
        session_id: Uuid,
        grant_id: Uuid,
    ) -> Result<Self> {
        let found = rows.grant_with_owners(session_id, grant_id).await?;
        let (grant, mut session, user) = found.ok_or(Error::SessionEnded)?;
        let is_called_off =
            session.impersonator.is_some() && !tenant.settings().impersonation_enabled;
        if user.disabled || is_called_off {
            return Err(Error::SessionEnded);
        }
        session.expires_at = capped(tenant, &session, session.expires_at);
        if session.expires_at <= tenant.now() {
            return Err(Error::TokenExpired);
        }
        Ok(Self { user, session, grant, seat: None })
    }

    /// Ready to sign tokens. They name no organization that the user or the session has lost.
    pub(super) async fn seated(mut self, tenant: &Tenant, rows: &Reader<'_>) -> Result<Self> {
        if let Some(id) = self.grant.organization_id {
            let seat = Seat::open_to(tenant, rows, id, &self.user, Entry::of(&self.session));
            self.seat = Box::pin(seat).await?.map(Box::new);
        }
        Ok(self)
    }

    /// With the generation that the token has.
    pub(super) async fn named_by(
        tenant: &Tenant,
        rows: &Reader<'_>,
        kind: TokenKind,
        token: &Secret,
    ) -> Result<(Self, i64)> {
        let named = kind.read(tenant, token)?;
        let access = Self::load(tenant, rows, named.session_id, named.grant_id).await?;
        if !kind.fits(&access.grant) {
            return Err(Error::InvalidToken);
        }
        Ok((access, named.generation))
    }

    /// For a token that is not replaced at each use. One from before a step-up does not share in it.
    pub(super) async fn currently_named_by(
        tenant: &Tenant,
        rows: &Reader<'_>,
        kind: TokenKind,
        token: &Secret,
    ) -> Result<Self> {
        let (access, generation) = Self::named_by(tenant, rows, kind, token).await?;
        if access.grant.generation == generation { Ok(access) } else { Err(Error::SessionEnded) }
    }

    /// What a token would show that was issued now.
    pub(super) fn evidence(&self) -> Evidence {
        // The command line vouches only for an operator who had a factor at the time.
        let mut proven = self.session.methods.clone();
        if self.user.mfa_enabled_at.is_some_and(|enrolled| self.session.created_at < enrolled) {
            proven.remove(Method::CommandLine);
        }
        let holder = match (&self.session.impersonator, self.session.for_scripts) {
            (Some(_), _) => Holder::Impersonator,
            (None, true) => Holder::Script,
            (None, false) => Holder::Person,
        };
        Evidence {
            holder,
            proven,
            is_setup_only: self.session.setup_only,
            was_issued_restricted: false,
            authenticated_at: self.session.authenticated_at,
            factor_passed_at: self.session.factor_passed_at,
            proof: None,
        }
    }

    pub(super) fn circumstances<'a>(&'a self, tenant: &'a Tenant) -> Circumstances<'a> {
        Circumstances {
            user: &self.user,
            settings: tenant.settings(),
            is_operator: tenant.is_operators_home(),
            now: tenant.now(),
        }
    }

    pub fn is_restricted(&self, tenant: &Tenant) -> bool {
        assurance::is_restricted(&self.evidence(), self.circumstances(tenant))
    }

    /// A backend that checks only the signature must not accept a token beyond `session_max_days`.
    pub(super) fn access_token_expiry(&self, tenant: &Tenant, now: Timestamp) -> Timestamp {
        let usual = capped(tenant, &self.session, now + tenant.settings().access_token_lifetime());
        if self.session.impersonator.is_some() { usual.min(self.session.expires_at) } else { usual }
    }

    pub fn access_token(&self, tenant: &Tenant) -> Result<Secret> {
        access_token::sign(tenant, self)
    }

    pub fn opaque_token(&self, tenant: &Tenant, kind: TokenKind) -> Secret {
        kind.issue(tenant, &self.grant)
    }

    pub fn tokens(&self, tenant: &Tenant) -> Result<Tokens> {
        let now = tenant.now();
        Ok(Tokens {
            access_token: self.access_token(tenant)?,
            refresh_token: self.opaque_token(tenant, TokenKind::Refresh),
            expires_in: self.access_token_expiry(tenant, now).seconds() - now.seconds(),
        })
    }
}
