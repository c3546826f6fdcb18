//! Checks a second factor. Every route that takes a code comes through [`Attempt`].

use serde_json::{Value, json};
use uuid::Uuid;

use super::{backup_code, email_code, passkey, relying_party::RelyingParty, sms_code, totp};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User, assurance,
        events::audit::Event,
        instance::tenant::Tx,
        limits::throttle::{Counter, Tally},
    },
    crypto::Secret,
    method::{Answer, Factor, Method, Methods},
};

pub enum Proof {
    Totp(Secret),
    EmailCode(Secret),
    SmsCode(Secret),
    BackupCode(Secret),
    Passkey { challenge_id: Uuid, response: Value },
}

impl Proof {
    /// For a field that takes either: a TOTP code is at most 8 digits, and a backup code is longer.
    pub fn totp_or_backup(code: Secret) -> Self {
        let typed = code.as_typed_code();
        if typed.expose().len() <= 8 && typed.expose().bytes().all(|byte| byte.is_ascii_digit()) {
            Self::Totp(code)
        } else {
            Self::BackupCode(code)
        }
    }

    /// For a browser's answer that comes without the id of its ceremony.
    pub fn from_assertion(response: Value) -> Result<Self> {
        Ok(Self::Passkey { challenge_id: passkey::ceremony_of(&response)?, response })
    }

    /// Opens the transaction in which this proof of `user_id` will be spent.
    pub(in crate::auth) async fn begin<'t>(
        &self,
        tenant: &'t Tenant,
        user_id: Uuid,
    ) -> Result<Tx<'t>> {
        if let Self::BackupCode(code) = self {
            backup_code::convert_imported(tenant, user_id, code).await?;
        }
        tenant.begin().await
    }

    pub fn answer(&self) -> Answer {
        match self {
            Self::Totp(_) => Answer::Factor(Factor::Totp),
            Self::EmailCode(_) => Answer::Factor(Factor::Email),
            Self::SmsCode(_) => Answer::Factor(Factor::Sms),
            Self::BackupCode(_) => Answer::BackupCode,
            Self::Passkey { .. } => Answer::Factor(Factor::Passkey),
        }
    }

    pub fn method(&self) -> Method {
        self.answer().method()
    }
}

/// When a proof is shown, with what was proven before it.
#[derive(Clone, Copy)]
pub(in crate::auth) enum Occasion<'a> {
    SignIn(&'a Methods),
    Session(&'a Methods),
    /// The backend has its own knowledge of who is there.
    Backend,
}

pub(in crate::auth) fn ensure_usable(
    tenant: &Tenant,
    user: &User,
    factor: Factor,
    occasion: Occasion,
) -> Result<()> {
    let usable = match occasion {
        Occasion::SignIn(proven) | Occasion::Session(proven) => {
            if !proven.are_completed_by(factor.method()) {
                return Err(Refusal::of_repeating(factor.method()).into());
            }
            assurance::usable_factors(&user.factors, tenant.settings(), proven)
        }
        Occasion::Backend => super::usable(tenant, user),
    };
    if !user.has(factor) {
        return Err(Error::FactorNotEnabled(Some(factor)));
    }
    if factor == Factor::Passkey {
        RelyingParty::of(tenant)?;
    }
    if usable.contains(&factor) { Ok(()) } else { Err(Error::FactorTurnedOff(factor)) }
}

/// Spends a right proof of a locked user and hands the transaction back to grant what it buys.
/// A wrong one commits its count instead, so call this before writing anything else.
pub(in crate::auth) async fn spend<'t>(
    tx: Tx<'t>,
    user: &User,
    proof: Proof,
    occasion: Occasion<'_>,
) -> Result<(Tx<'t>, Method)> {
    match proof.answer() {
        Answer::Factor(factor) => ensure_usable(tx.tenant, user, factor, occasion)?,
        Answer::BackupCode if !user.has_factor() => return Err(Error::FactorNotEnabled(None)),
        Answer::BackupCode => ensure_code_is_spare(&tx, user, occasion).await?,
    }
    let attempt = Attempt::begin(&tx, user, proof.method()).await?;
    let verdict = match proof {
        Proof::Totp(code) => totp::spend(&tx, user, &code).await,
        Proof::EmailCode(code) => email_code::spend(&tx, user, &code).await,
        Proof::SmsCode(code) => sms_code::spend(&tx, user, &code).await,
        Proof::BackupCode(code) => backup_code::spend(&tx, user, &code).await,
        Proof::Passkey { challenge_id, response } => {
            passkey::spend(&tx, user, challenge_id, response, occasion).await
        }
    };
    attempt.finish(tx, verdict).await
}

async fn ensure_code_is_spare(tx: &Tx<'_>, user: &User, occasion: Occasion<'_>) -> Result<()> {
    let first_steps = match occasion {
        Occasion::SignIn(proven) => proven,
        Occasion::Session(_) | Occasion::Backend => &Methods::default(),
    };
    if assurance::must_keep_last_code(user, tx.tenant.settings(), first_steps)
        && backup_code::remaining(tx, user).await? == 1
    {
        return Err(Refusal::LastCodeKept.into());
    }
    Ok(())
}

/// One try at a code. The user is locked before the count is read, and no verdict leaves
/// before the commit, so parallel tries are counted like consecutive ones.
pub(super) struct Attempt {
    user_id: Uuid,
    method: Method,
    counter: Counter,
    tally: Tally,
}

impl Attempt {
    pub async fn begin(tx: &Tx<'_>, user: &User, method: Method) -> Result<Self> {
        let counter = Counter::second_factor(tx.tenant, user.id);
        let tally = counter.read(tx).await?;
        tally.ensure_open(tx.now)?;
        Ok(Self { user_id: user.id, method, counter, tally })
    }

    pub async fn finish(self, tx: Tx<'_>, verdict: Result<Method>) -> Result<(Tx<'_>, Method)> {
        let (error, reason, starts_wait) = match verdict {
            Ok(method) => {
                if self.tally.has_failures() {
                    self.counter.clear(&tx).await?;
                }
                return Ok((tx, method));
            }
            // A replay is no guess: it can never succeed, and a double click should cost nothing.
            Err(error @ Error::CodeAlreadyUsed) => (error, "already_used", false),
            Err(
                error @ (Error::InvalidCode | Error::InvalidPasskey(_) | Error::UnknownPasskey),
            ) => (error, "wrong", self.tally.add_failure(&tx).await?),
            Err(other) => return Err(other),
        };
        tx.record(
            Event::MfaFailed,
            self.user_id,
            json!({ "method": self.method, "reason": reason }),
        )
        .await?;
        if starts_wait {
            tx.record(Event::LockedOut, self.user_id, json!({ "method": self.method })).await?;
        }
        tx.refuse(error).await
    }
}
