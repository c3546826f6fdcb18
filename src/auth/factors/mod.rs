//! Second factors, one module each, and the rules they share.

mod authority;
pub mod backup_code;
mod credential_json;
pub mod email_code;
mod enrollment;
pub mod passkey;
pub(in crate::auth) mod proof;
mod qr_code;
mod relying_party;
mod removal;
pub mod totp;

pub use authority::Authority;
pub(in crate::auth) use authority::Proven;
pub use enrollment::{Enrolled, Enrollee, Handout};
pub use proof::Proof;
pub(in crate::auth) use removal::revoke_access;
pub use removal::{disable, reset};

use crate::{
    auth::{
        Error, Result, Tenant, User,
        assurance::{self, Means},
        instance::tenant::Tx,
    },
    method::{Answer, Factor, Method, Methods},
    store::Reader,
};

/// Whether the application's `mfa_methods` let this user enroll `factor`.
pub fn ensure_offered(tenant: &Tenant, user: &User, factor: Factor) -> Result<()> {
    if assurance::may_enroll(user, tenant.settings(), factor) {
        return Ok(());
    }
    Err(Error::FactorTurnedOff(factor))
}

/// Whether starting to enroll `factor` could work, for a page that offers only what would.
pub fn can_add(tenant: &Tenant, user: &User, factor: Factor) -> bool {
    let is_offered = ensure_offered(tenant, user, factor).is_ok();
    match factor {
        Factor::Totp => is_offered || usable(tenant, user).contains(&factor),
        Factor::Email => {
            is_offered
                && user.email.is_some()
                && !user.has(factor)
                && email_code::ensure_keeps_a_way_in(tenant, user).is_ok()
        }
        Factor::Passkey => is_offered && tenant.settings().has_passkeys_on_pages(),
    }
}

/// The user's factors that the application accepts as a proof.
pub fn usable(tenant: &Tenant, user: &User) -> Vec<Factor> {
    assurance::usable_factors(&user.factors, tenant.settings(), &Methods::of(Method::Password))
}

/// What can answer the challenge that follows `proven`.
pub(in crate::auth) async fn answers(
    tenant: &Tenant,
    rows: &Reader<'_>,
    user: &User,
    proven: &Methods,
) -> Result<Vec<Answer>> {
    let backup_codes = backup_code::remaining(rows, user).await?;
    let mut answers = assurance::answers(user, tenant.settings(), proven, backup_codes);
    let passkey = Answer::Factor(Factor::Passkey);
    if answers.contains(&passkey) {
        let keys = passkey::held_by(rows, user).await?;
        if keys.iter().all(|key| passkey::is_left_behind(tenant, key)) {
            answers.retain(|answer| *answer != passkey);
        }
    }
    Ok(answers)
}

pub(in crate::auth) async fn means(tx: &Tx<'_>, user: &User) -> Result<Means> {
    let keys = passkey::held_by(tx, user).await?;
    Ok(Means::of(user).with_keys(&keys, tx.tenant.settings()))
}

pub struct Status {
    /// An enrollment was started and not confirmed.
    pub pending: bool,
    pub remaining_backup_codes: i64,
}

pub async fn status(tenant: &Tenant, user: &User) -> Result<Status> {
    let rows = tenant.read();
    Ok(Status {
        pending: totp::is_pending(&rows, user).await?
            || email_code::is_pending(tenant, user).await?,
        remaining_backup_codes: backup_code::remaining(&rows, user).await?,
    })
}
