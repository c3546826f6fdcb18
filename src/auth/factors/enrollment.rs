//! What happens when any factor is added.

use serde_json::json;
use uuid::Uuid;

use super::{
    Authority, Proof, Proven,
    authority::Locked,
    backup_code::{self, CodeStyle},
};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        assurance::{self, may},
        events::{
            audit::Event,
            mail::{self, Notice},
        },
        instance::{
            tenant::Tx,
            tickets::{self, UNFINISHED_CHANGES},
        },
        sessions::{self, Access, Caller, TokenKind, devices, ending, refresh},
        users,
    },
    crypto::Secret,
    method::{Factor, Method},
};

/// What a front end gives a user who has enrolled.
#[derive(Clone, Copy)]
pub struct Handout {
    pub tokens: TokenKind,
    /// `None` for a front end that cannot show backup codes.
    pub codes: Option<CodeStyle>,
}

/// Who is enrolling.
pub struct Enrollee {
    authority: Authority<may::AddFactor>,
    handout: Handout,
}

pub struct Enrolled {
    pub user: User,
    /// Set when the user had none to use.
    pub backup_codes: Option<Vec<Secret>>,
    /// The caller's, if their session was credited with the factor.
    pub access: Option<Access>,
    /// The session was restricted, and its earlier tokens are of no more use.
    pub is_upgraded: bool,
}

/// A locked user who may add `factor`.
pub(super) struct Enrolling {
    pub user: User,
    pub codes: Option<CodeStyle>,
    access: Option<Access>,
    is_restricted: bool,
    factor: Factor,
    tokens: TokenKind,
}

/// Whether a factor that the user has may give way to a new one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum IfHeld {
    Refuse,
    ReplaceWithProof,
    Allow,
}

impl Enrollee {
    pub fn own(tenant: &Tenant, caller: Caller, handout: Handout) -> Result<Self> {
        Ok(Self { authority: Authority::of_user(tenant, caller, None)?, handout })
    }

    /// The backend is trusted. If it passes the user's token along, that session gains the factor,
    /// but only if it could have added one itself.
    pub fn by_backend(
        tenant: &Tenant,
        user_id: Uuid,
        caller: Option<Caller>,
        handout: Handout,
    ) -> Result<Self> {
        let mut authority = Authority::of_backend(tenant, user_id, None)?;
        if let Some(caller) = caller {
            if caller.clone().authorize::<may::Identify>(tenant)?.user().id != user_id {
                return Err(Refusal::AnotherUsersToken.into());
            }
            authority.permit = match caller.authorize(tenant) {
                Ok(permit) => Some(permit),
                Err(Error::StepUpRequired) => None,
                Err(refusal) => return Err(refusal),
            };
        }
        Ok(Self { authority, handout })
    }

    /// The proof is checked when the enrollment starts.
    pub fn with_proof(mut self, proof: Option<Proof>) -> Self {
        self.authority.proof = proof;
        self
    }

    pub(super) async fn lock(
        mut self,
        tenant: &Tenant,
        factor: Factor,
        if_held: IfHeld,
    ) -> Result<(Tx<'_>, Enrolling)> {
        let locked = self.authority.lock(tenant).await?;
        let user = &locked.user;
        if user.is_anonymous() {
            return Err(Refusal::ByAnonymousUser.into());
        }
        let may_hold = match if_held {
            IfHeld::Refuse => false,
            IfHeld::ReplaceWithProof => locked.has_proof() || has_spent_last_code(&locked).await?,
            IfHeld::Allow => true,
        };
        // TOTP that is turned off still works for some, who must be able to replace a lost phone.
        let is_replacing =
            may_hold && factor == Factor::Totp && super::usable(tenant, user).contains(&factor);
        if !is_replacing {
            super::ensure_offered(tenant, user, factor)?;
        }
        if user.has(factor) && !may_hold {
            return Err(Error::FactorAlreadyEnabled(factor));
        }
        if assurance::must_verify_address(user, tenant.settings()) {
            return Err(Error::EmailNotVerified);
        }
        let mut is_restricted = false;
        if let Some((permit, access)) = self.authority.permit().zip(locked.access()) {
            is_restricted = permit.is_restricted(tenant, access);
            if is_restricted && !access.session.methods.are_completed_by(factor.method()) {
                return Err(Refusal::of_repeating(factor.method()).into());
            }
        }
        let Proven { tx, user, mut access, method } = locked.prove().await?;
        // The session has just passed a factor, which gives it time to confirm.
        if let Some(access) = access.as_mut().filter(|_| method.is_some()) {
            access.session.factor_passed_at = Some(tx.now);
            tx.put(access.session.clone()).await?;
        }
        let Handout { tokens, codes } = self.handout;
        Ok((tx, Enrolling { user, codes, access, is_restricted, factor, tokens }))
    }
}

/// Whoever just signed in with their last backup code has no proof left to give.
async fn has_spent_last_code(locked: &Locked<'_>) -> Result<bool> {
    let used_a_code =
        locked.access().is_some_and(|access| access.session.methods.has(Method::BackupCode));
    Ok(used_a_code && backup_code::remaining(&locked.tx, &locked.user).await? == 0)
}

impl Enrolling {
    pub fn session_id(&self) -> Option<Uuid> {
        self.access.as_ref().map(|access| access.session.id)
    }

    /// Turns the factor on, now that the user has shown `method`, and commits.
    pub async fn activate(self, tx: Tx<'_>, method: Method) -> Result<Enrolled> {
        let Self { mut user, codes, access, is_restricted, factor, tokens } = self;
        let is_replacement = factor == Factor::Totp && user.has(factor);
        // Codes left from an unfinished TOTP enrollment were shown for that factor only.
        if !user.has_factor() && factor != Factor::Totp {
            backup_code::remove(&tx, user.id).await?;
        }
        if assurance::must_enroll(&user, tx.tenant.settings()) {
            ending::restrict_all(&tx, user.id).await?;
        }
        tickets::withdraw(&tx, user.id, UNFINISHED_CHANGES).await?;
        user.factors.add(factor.method());
        user.mfa_enabled_at.get_or_insert(tx.now);
        users::save(&tx, &mut user).await?;

        let backup_codes = match codes {
            Some(style) if backup_code::remaining(&tx, &user).await? == 0 => {
                Some(backup_code::issue(&tx, user.id, style).await?)
            }
            _ => None,
        };
        let access = match access {
            Some(mut access) => {
                access.user = user.clone();
                Some(credit(&tx, access, method, is_restricted, tokens).await?)
            }
            None => None,
        };
        if is_replacement {
            // The old phone may be lost, and with it a device that it vouched for.
            devices::forget_all(&tx, user.id).await?;
            tx.record(Event::MfaEnabled, user.id, json!({ "method": factor, "replaced": true }))
                .await?;
            mail::notify(&tx, &user, Notice::TotpReplaced).await?;
        } else {
            tx.record(Event::MfaEnabled, user.id, json!({ "method": factor })).await?;
            mail::notify(&tx, &user, Notice::FactorAdded(factor)).await?;
        }
        tx.commit().await?;
        Ok(Enrolled { user, backup_codes, access, is_upgraded: is_restricted })
    }
}

async fn credit(
    tx: &Tx<'_>,
    mut access: Access,
    method: Method,
    is_restricted: bool,
    kind: TokenKind,
) -> Result<Access> {
    access.session.methods.add(method);
    access.session.factor_passed_at = Some(tx.now);
    if is_restricted {
        access.session.setup_only = false;
        return refresh::elevate(tx, access, kind).await;
    }
    // No new tokens need go out, so those that the client holds have to stay current.
    tx.put(access.session.clone()).await?;
    sessions::hand_out(tx, access, kind).await
}
