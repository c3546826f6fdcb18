//! Signing in with a passkey, alone or after a first step.

use serde_json::Value;
use uuid::Uuid;

use super::{
    Flow, SignIn, advance,
    challenge::{self, Answered},
};
use crate::auth::{
    Result, Tenant,
    factors::{
        Proof,
        passkey::{self, Awaited, Identified},
    },
    sessions::TokenKind,
};

/// A ceremony that belongs to a flow keeps that flow's purpose.
pub async fn verify(
    tenant: &Tenant,
    purpose: TokenKind,
    challenge_id: Uuid,
    response: Value,
    remember_device: bool,
) -> Result<Answered> {
    match passkey::awaited(tenant, challenge_id).await? {
        Awaited::SecondFactor { challenge_token } => {
            let proof = Proof::Passkey { challenge_id, response };
            challenge::answer(tenant, &challenge_token, proof, remember_device).await
        }
        Awaited::Passwordless => {
            let sign_in = verify_alone(tenant, purpose, challenge_id, response).await?;
            Ok(Answered { sign_in, device_token: None, remaining_backup_codes: None })
        }
    }
}

/// Takes only a passwordless ceremony.
pub async fn verify_alone(
    tenant: &Tenant,
    purpose: TokenKind,
    challenge_id: Uuid,
    response: Value,
) -> Result<SignIn> {
    let Identified { tx, user, method } = passkey::identify(tenant, challenge_id, response).await?;
    advance(tx, user, Flow::new(purpose, method)).await
}
