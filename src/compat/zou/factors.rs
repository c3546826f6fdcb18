//! TOTP, mailed codes, FIDO devices and recovery codes.

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::{
    error::{Answer, Refusal, is_wrong_proof},
    input::{Input, ProofFields},
    tokens,
};
use crate::{
    auth::{
        Error,
        factors::{
            self, Enrolled, Enrollee, Factor, Proof,
            backup_code::{self, CodeStyle},
            email_code,
            passkey::{self, NewPasskey, Purpose, Slot},
            totp,
        },
        sessions::Caller,
        users,
    },
    compat::call::{Call, ok},
    crypto::Secret,
};

const CODES: CodeStyle = CodeStyle::Grouped;
const WRONG_PROOF: &str = "OTP verification failed.";

fn success() -> Answer {
    ok(json!({ "success": true }))
}

fn exposed(codes: &[Secret]) -> Value {
    codes.iter().map(Secret::expose).collect()
}

fn enrolled(call: &Call, enrolled: &Enrolled) -> Answer {
    let session = enrolled.session.as_ref().ok_or(Error::SessionEnded)?;
    tokens::with_tokens(
        call,
        session,
        json!({ "otp_recovery_codes": enrolled.backup_codes.as_deref().map(exposed) }),
    )
}

fn given_proof(call: &Call, caller: &Caller) -> Result<Option<Proof>, Refusal> {
    let methods: Vec<_> = factors::usable(&call.tenant, &caller.user).map(Factor::method).collect();
    Input::of(call)?.read::<ProofFields>()?.first_of(&methods).map_err(wrong_proof)
}

/// The caller and their proof, for changing `factor` or, without one, any.
async fn caller_with_proof(
    call: &Call,
    factor: Option<Factor>,
) -> Result<(Caller, Proof), Refusal> {
    let caller = tokens::caller(call).await?;
    if !factor.map_or(caller.user.has_factor(), |factor| caller.user.has(factor)) {
        return Err(Error::FactorNotEnabled(factor).into());
    }
    let proof = given_proof(call, &caller)?.ok_or_else(|| Refusal::wrong_otp(WRONG_PROOF))?;
    Ok((caller, proof))
}

fn wrong_proof(error: Error) -> Refusal {
    Refusal::of_proof(error, WRONG_PROOF)
}

pub async fn start_totp(call: Call) -> Answer {
    // Zou shows recovery codes at confirmation, so none are made yet.
    let started =
        totp::start(&call.tenant, Enrollee::own(&tokens::caller(&call).await?, None)).await?;
    ok(
        json!({ "totp_provisionning_uri": started.uri.expose(), "otp_secret": started.secret.expose() }),
    )
}

#[derive(Deserialize)]
struct TotpFields {
    totp: Secret,
}

pub async fn confirm_totp(call: Call) -> Answer {
    let caller = tokens::caller(&call).await?;
    let code = Input::of(&call)?.read::<TotpFields>()?.totp;
    let confirmed =
        totp::confirm(&call.tenant, Enrollee::own(&caller, Some(CODES)), &code, None).await;
    enrolled(
        &call,
        &confirmed.map_err(|error| Refusal::of_proof(error, "TOTP verification failed."))?,
    )
}

pub async fn remove_totp(call: Call) -> Answer {
    let (caller, proof) = caller_with_proof(&call, Some(Factor::Totp)).await?;
    totp::disable(&call.tenant, caller.user.id, proof).await.map_err(wrong_proof)?;
    success()
}

pub async fn send_email_code(call: Call) -> Answer {
    let outcome =
        email_code::send_to_login(&call.tenant, &Input::of(&call)?.named_account()?).await?;
    if call.tenant.settings().compat_reveal {
        outcome?;
    }
    success()
}

pub async fn start_email(call: Call) -> Answer {
    email_code::start(&call.tenant, Enrollee::own(&tokens::caller(&call).await?, None)).await?;
    success()
}

#[derive(Deserialize)]
struct EmailFields {
    email_otp: Secret,
}

pub async fn confirm_email(call: Call) -> Answer {
    let caller = tokens::caller(&call).await?;
    let code = Input::of(&call)?.read::<EmailFields>()?.email_otp;
    let confirmed =
        email_code::confirm(&call.tenant, Enrollee::own(&caller, Some(CODES)), &code).await;
    enrolled(
        &call,
        &confirmed
            .map_err(|error| Refusal::of_proof(error, "OTP by email verification failed."))?,
    )
}

pub async fn remove_email(call: Call) -> Answer {
    let (caller, proof) = caller_with_proof(&call, Some(Factor::Email)).await?;
    email_code::disable(&call.tenant, caller.user.id, proof).await.map_err(wrong_proof)?;
    success()
}

pub async fn fido_challenge(call: Call) -> Answer {
    let tenant = &call.tenant;
    match users::find(tenant, &Input::of(&call)?.named_account()?).await? {
        Some(user) if user.has(Factor::Passkey) => {
            ok(passkey::authentication_options(tenant, Purpose::Proof { user_id: user.id })
                .await?
                .options)
        }
        None if tenant.settings().compat_reveal => Err(Error::UserNotFound.into()),
        _ => Err(Error::FactorNotEnabled(Some(Factor::Passkey)).into()),
    }
}

pub async fn start_fido(call: Call) -> Answer {
    let caller = tokens::caller(&call).await?;
    ok(passkey::registration_options(&call.tenant, Enrollee::own(&caller, None), Slot::User)
        .await?
        .options)
}

#[derive(Deserialize)]
struct FidoFields {
    registration_response: Map<String, Value>,
    device_name: String,
}

pub async fn confirm_fido(call: Call) -> Answer {
    let (caller, input) = (tokens::caller(&call).await?, Input::of(&call)?);
    input.ensure_filled("device_name")?;
    let FidoFields { registration_response, device_name } = input.read()?;
    let response = registration_response.into();
    let new = NewPasskey {
        challenge_id: caller.user.id,
        response,
        name: &device_name,
        must_verify_user: false,
    };
    match passkey::register(&call.tenant, Some(&caller), Some(CODES), new).await {
        Ok((_, registered)) => enrolled(&call, &registered),
        Err(Error::InvalidChallenge) => Err(Refusal::bad_request("No preregistration before.")),
        Err(other) => Err(other.into()),
    }
}

#[derive(Deserialize)]
struct DeviceFields {
    device_name: String,
}

pub async fn remove_fido(call: Call) -> Answer {
    let (tenant, caller) = (&call.tenant, tokens::caller(&call).await?);
    let name = Input::of(&call)?.read::<DeviceFields>()?.device_name;
    if !caller.user.has(Factor::Passkey) {
        return Err(Error::FactorNotEnabled(Some(Factor::Passkey)).into());
    }
    let wrong = || Refusal::bad_request("Wrong OTP.");
    let proof = given_proof(&call, &caller)?;
    if proof.is_none() && !caller.passed_factor_recently(tenant) {
        return Err(wrong());
    }
    // Names need not be unique, and an unknown one is no error.
    if let Some(key) =
        passkey::all(tenant, &caller.user).await?.into_iter().find(|key| key.name == name.trim())
    {
        let removed = passkey::remove(tenant, key.id, Some(caller.user.id), proof).await;
        removed.map_err(|error| if is_wrong_proof(&error) { wrong() } else { error.into() })?;
    }
    success()
}

pub async fn new_recovery_codes(call: Call) -> Answer {
    let (caller, proof) = caller_with_proof(&call, None).await?;
    let codes = backup_code::regenerate(&call.tenant, caller.user.id, proof, CODES)
        .await
        .map_err(wrong_proof)?;
    ok(json!({ "otp_recovery_codes": exposed(&codes) }))
}
