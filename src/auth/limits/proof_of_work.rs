//! While an application's pages are asked for more mail than usual, each request costs its sender
//! some computing.
//!
//! The work is PBKDF2, which browsers run as fast as a program made for it would.

use std::num::NonZero;

use aws_lc_rs::pbkdf2;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::throttle::Counter;
use crate::{
    auth::{Error, Result, Tenant, instance::site::Carried},
    crypto::Secret,
};

pub const ROUNDS: NonZero<u32> = NonZero::new(2000).unwrap();
/// A solution's hash begins with this many zero bits, so it takes about a thousand tries.
pub const ZERO_BITS: u32 = 10;

#[derive(Serialize, Deserialize)]
struct Puzzle;

impl Carried for Puzzle {
    const PURPOSE: &'static str = "puzzle";
    const LIFETIME: TimeDelta = TimeDelta::minutes(5);
}

pub struct Solution<'a> {
    pub puzzle: &'a str,
    pub nonce: &'a str,
}

fn anyone() -> Secret {
    "".into()
}

/// One is set from half the threshold on, so that it is solved by the time that it is needed.
pub fn puzzle(tenant: &Tenant) -> Result<Option<String>> {
    let threshold = tenant.settings().proof_of_work_threshold;
    if threshold == 0 || tenant.mail_requests() < threshold.div_ceil(2) {
        return Ok(None);
    }
    tenant.carry(&anyone(), &Puzzle).map(Some)
}

/// Counts a form that sends mail. Past the threshold it needs a solution that is not spent yet.
pub async fn pass(tenant: &Tenant, solution: Solution<'_>) -> Result<()> {
    tenant.admit()?;
    let Some(retry_after) = tenant.count_mail_request() else {
        return Ok(());
    };
    let refusal = Error::UnderPressure { retry_after };
    if tenant.carried::<Puzzle>(&anyone(), solution.puzzle).is_none() || !solution.is_right() {
        return Err(refusal);
    }

    let tx = tenant.begin().await?;
    let uses = Counter::new(tenant, &format!("puzzle {}", solution.puzzle), None).lock(&tx).await?;
    match uses.add_mail(&tx, 1, Puzzle::LIFETIME).await {
        Err(Error::RateLimited { .. }) => return Err(refusal),
        counted => counted?,
    }
    tx.commit().await
}

impl Solution<'_> {
    fn is_right(&self) -> bool {
        let mut hash = [0; 4];
        let (salt, key) = (self.nonce.as_bytes(), self.puzzle.as_bytes());
        pbkdf2::derive(pbkdf2::PBKDF2_HMAC_SHA256, ROUNDS, salt, key, &mut hash);
        u32::from_be_bytes(hash).leading_zeros() >= ZERO_BITS
    }
}
