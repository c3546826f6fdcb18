//! Proving again, inside a session, that its holder is the user.

use serde_json::json;

use super::guess::{Guesser, guess};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant,
        assurance::may,
        events::audit::Event,
        factors::{
            self, Proof,
            proof::{self, Occasion},
        },
        instance::tenant::Tx,
        sessions::{Access, Permit, TokenKind, refresh},
    },
    crypto::Secret,
    method::{Answer, Method},
};

/// The proofs that would count in this session.
pub async fn answers(tenant: &Tenant, permit: &Permit<may::StepUp>) -> Result<Vec<Answer>> {
    factors::answers(tenant, &tenant.read(), permit.user(), &permit.session().methods).await
}

pub async fn with_factor(
    tenant: &Tenant,
    permit: &Permit<may::StepUp>,
    purpose: TokenKind,
    proof: Proof,
) -> Result<Access> {
    let tx = proof.begin(tenant, permit.user().id).await?;
    let access = permit.lock(&tx).await?;
    let shown = permit.share_in(&access);
    let occasion = Occasion::Session(&shown.methods);
    let (tx, method) = proof::spend(tx, &access.user, proof, occasion).await?;
    freshen(tx, access, method, purpose).await
}

/// Only for users without a second factor, who have nothing better to show.
pub async fn with_password(
    tenant: &Tenant,
    permit: &Permit<may::StepUp>,
    purpose: TokenKind,
    password: &Secret,
) -> Result<Access> {
    if permit.user().has_factor() {
        return Err(Refusal::StepUpWithFactor.into());
    }
    tenant.admit()?;
    let guesser = Guesser::Session(permit.session().id);
    let right = guess(tenant, Some(permit.user()), guesser, password).await?;
    let tx = tenant.begin().await?;
    let mut access = permit.lock(&tx).await?;
    right.settle(&tx, &mut access.user).await?;
    if access.user.has_factor() {
        return tx.refuse(Error::Forbidden(Refusal::StepUpWithFactor)).await;
    }
    freshen(tx, access, Method::Password, purpose).await
}

async fn freshen(
    tx: Tx<'_>,
    mut access: Access,
    method: Method,
    purpose: TokenKind,
) -> Result<Access> {
    access.session.methods.add(method);
    if method.answer().is_some() {
        access.session.factor_passed_at = Some(tx.now);
    }
    let details = json!({ "session_id": access.session.id, "method": method.as_audited() });
    tx.record(Event::SteppedUp, access.user.id, details).await?;
    let access = refresh::elevate(&tx, access, purpose).await?;
    tx.commit().await?;
    Ok(access)
}
