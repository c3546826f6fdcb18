//! Second factors, one module each, and the rules they share.

mod authority;
pub mod backup_code;
mod courier;
mod credential_json;
pub mod email_code;
mod enrollment;
pub mod passkey;
pub(in crate::auth) mod proof;
mod qr_code;
mod relying_party;
mod removal;
pub mod sms_code;
pub mod totp;

pub use authority::Authority;
pub(in crate::auth) use authority::Proven;
pub use courier::Courier;
pub use enrollment::{Enrolled, Enrollee, Handout};
pub use proof::Proof;
pub(in crate::auth) use removal::revoke_access;
pub use removal::{disable, reset};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};

use crate::{
    auth::{
        Error, Result, Tenant, User,
        assurance::{self, Means},
        instance::tenant::Tx,
    },
    method::{Answer, Factor, Method, Methods},
    store::{Reader, entities::identity},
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
        Factor::Sms => {
            is_offered
                && !user.has(factor)
                && !tenant.settings().sms_countries.is_empty()
                && sms_code::may_keep_a_way_in(tenant, user)
        }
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
    let application = &tx.tenant.application;
    let mut means = Means::of(user).with_keys(&keys, &application.settings);
    if let Some(id) = user.directory_id {
        means.has_password = application.connection_with_id(id).is_some();
    }
    let providers: Vec<_> = application.providers().map(|connection| connection.id).collect();
    if !providers.is_empty() {
        let own = identity::Entity::find()
            .filter(identity::Column::UserId.eq(user.id))
            .filter(identity::Column::ConnectionId.is_in(providers));
        means.has_identity = tx.one(own).await?.is_some();
    }
    Ok(means)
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
            || email_code::is_pending(tenant, user).await?
            || sms_code::is_pending(tenant, user).await?,
        remaining_backup_codes: backup_code::remaining(&rows, user).await?,
    })
}
