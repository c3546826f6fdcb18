//! Answering a flow that waits for its second factor.

use super::{Flow, SignIn, flow};
use crate::{
    auth::{
        Error, Result, Tenant, User,
        factors::{
            self, Courier, Proof, backup_code,
            passkey::{self, Ceremony},
            proof::{self, Occasion},
        },
        instance::{
            tenant::Tx,
            tickets::{self, Found},
        },
        sessions::devices,
        users,
    },
    crypto::Secret,
    method::{Answer, Factor, Method},
};

pub struct Answered {
    pub sign_in: SignIn,
    pub device_token: Option<Secret>,
    /// Set when a backup code was used.
    pub remaining_backup_codes: Option<i64>,
}

async fn resume(tx: &Tx<'_>, token: &Secret) -> Result<(Found<Flow>, User)> {
    users::lock_by_ticket(tx, token.expose()).await?.ok_or(Error::InvalidChallenge)
}

/// The locked user of a flow that `factor` could complete.
async fn user_awaiting(tx: &Tx<'_>, token: &Secret, factor: Factor) -> Result<User> {
    let (waiting, user) = resume(tx, token).await?;
    proof::ensure_usable(tx.tenant, &user, factor, Occasion::SignIn(&waiting.state.proven))?;
    Ok(user)
}

/// What can answer a challenge. Spends nothing.
pub async fn answers(tenant: &Tenant, token: &Secret) -> Result<Vec<Answer>> {
    let rows = tenant.read();
    let found = tickets::find::<Flow>(tenant, &rows, token.expose()).await?;
    let Some(Found { user_id: Some(user_id), state, .. }) = found else {
        return Err(Error::InvalidChallenge);
    };
    factors::answers(tenant, &rows, &users::get(tenant, user_id).await?, &state.proven).await
}

pub async fn send_code(tenant: &Tenant, token: &Secret, courier: Courier) -> Result<()> {
    let tx = tenant.begin().await?;
    let user = user_awaiting(&tx, token, courier.factor()).await?;
    courier.send(tx, &user).await
}

pub async fn passkey_options(tenant: &Tenant, token: &Secret) -> Result<Ceremony> {
    tenant.admit()?;
    let tx = tenant.begin().await?;
    let user = user_awaiting(&tx, token, Factor::Passkey).await?;
    passkey::options_for_challenge(tx, &user, token).await
}

/// A wrong answer is counted and leaves the challenge open.
pub async fn answer(
    tenant: &Tenant,
    token: &Secret,
    proof: Proof,
    remember_device: bool,
) -> Result<Answered> {
    let tx = begin(tenant, token, &proof).await?;
    let (waiting, user) = resume(&tx, token).await?;
    let (tx, method) =
        proof::spend(tx, &user, proof, Occasion::SignIn(&waiting.state.proven)).await?;
    if !waiting.spend(&tx).await? {
        return Err(Error::InvalidChallenge);
    }
    let mut remaining_backup_codes = None;
    if method == Method::BackupCode {
        remaining_backup_codes = Some(backup_code::remaining(&tx, &user).await?);
    }
    let sign_in = flow::take_step(&tx, user, waiting.state.with(method)).await?;
    let mut device_token = None;
    if remember_device && let SignIn::SignedIn(access) = &sign_in {
        device_token = devices::remember(&tx, &access.user).await?;
    }
    tx.commit().await?;
    Ok(Answered { sign_in, device_token, remaining_backup_codes })
}

/// Only a backup code needs its user to be known before the transaction begins.
async fn begin<'t>(tenant: &'t Tenant, token: &Secret, proof: &Proof) -> Result<Tx<'t>> {
    if proof.answer() != Answer::BackupCode {
        return tenant.begin().await;
    }
    let waiting = tickets::find::<Flow>(tenant, &tenant.read(), token.expose()).await?;
    let user_id = waiting.and_then(|waiting| waiting.user_id).ok_or(Error::InvalidChallenge)?;
    proof.begin(tenant, user_id).await
}
