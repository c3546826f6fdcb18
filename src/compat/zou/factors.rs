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
        Error, User,
        assurance::{Act, may},
        factors::{
            self, Authority, Enrolled, Enrollee, Handout, Proof,
            backup_code::{self, CodeStyle},
            email_code,
            passkey::{self, NewPasskey, Slot},
            totp,
        },
        sessions::{Caller, TokenKind},
    },
    compat::call::{Call, ok},
    crypto::Secret,
    method::Factor,
};

const CODES: CodeStyle = CodeStyle::Grouped;
const HANDOUT: Handout = Handout { tokens: TokenKind::FixedRefresh, codes: Some(CODES) };
const WRONG_PROOF: &str = "OTP verification failed.";

fn success() -> Answer {
    ok(json!({ "success": true }))
}

fn exposed(codes: &[Secret]) -> Value {
    codes.iter().map(Secret::expose).collect()
}

fn enrolled(call: &Call, enrolled: &Enrolled) -> Answer {
    let access = enrolled.access.as_ref().ok_or(Error::SessionEnded)?;
    let codes = enrolled.backup_codes.as_deref().map(exposed);
    tokens::with_tokens(call, access, json!({ "otp_recovery_codes": codes }))
}

async fn enrollee(call: &Call, handout: Handout) -> Result<Enrollee, Refusal> {
    Ok(Enrollee::own(&call.tenant, tokens::caller(call).await?, handout)?)
}

fn user_of(call: &Call, caller: &Caller) -> Result<User, Refusal> {
    Ok(caller.clone().authorize::<may::Identify>(&call.tenant)?.into_user())
}

fn given_proof(call: &Call, user: &User) -> Result<Option<Proof>, Refusal> {
    let usable = factors::usable(&call.tenant, user);
    let fields = Input::of(call)?.read::<ProofFields>()?;
    fields.first_of(|factor| usable.contains(&factor)).map_err(wrong_proof)
}

/// The caller's leave for an action, with the proof that the request holds, if any.
pub fn authority<A: Act>(call: &Call, caller: Caller) -> Result<Authority<A>, Refusal> {
    let proof = given_proof(call, &user_of(call, &caller)?)?;
    Ok(Authority::of_user(&call.tenant, caller, proof)?)
}

/// For a route that changes `factor` or, without one, any; Zou takes none of them without a proof.
async fn authority_with_proof<A: Act>(
    call: &Call,
    factor: Option<Factor>,
) -> Result<Authority<A>, Refusal> {
    let caller = tokens::caller(call).await?;
    let user = caller.clone().authorize::<may::Read>(&call.tenant)?.into_user();
    if !factor.map_or(user.has_factor(), |factor| user.has(factor)) {
        return Err(Error::FactorNotEnabled(factor).into());
    }
    let proof = given_proof(call, &user)?.ok_or_else(|| Refusal::wrong_otp(WRONG_PROOF))?;
    Ok(Authority::of_user(&call.tenant, caller, Some(proof))?)
}

pub fn wrong_proof(error: Error) -> Refusal {
    Refusal::of_proof(error, WRONG_PROOF)
}

#[derive(Deserialize)]
struct StartFields {
    /// Replaces the secret of a lost phone.
    recovery_code: Option<Secret>,
}

pub async fn start_totp(call: Call) -> Answer {
    // Zou shows recovery codes at confirmation, so none are made yet.
    let enrollee = enrollee(&call, Handout { codes: None, ..HANDOUT }).await?;
    let proof = Input::of(&call)?.read::<StartFields>()?.recovery_code.map(Proof::BackupCode);
    let started =
        totp::start(&call.tenant, enrollee.with_proof(proof)).await.map_err(wrong_proof)?;
    ok(
        json!({ "totp_provisionning_uri": started.uri.expose(), "otp_secret": started.secret.expose() }),
    )
}

#[derive(Deserialize)]
struct TotpFields {
    totp: Secret,
}

pub async fn confirm_totp(call: Call) -> Answer {
    let enrollee = enrollee(&call, HANDOUT).await?;
    let code = Input::of(&call)?.read::<TotpFields>()?.totp;
    let confirmed = totp::confirm(&call.tenant, enrollee, &code, None).await;
    enrolled(
        &call,
        &confirmed.map_err(|error| Refusal::of_proof(error, "TOTP verification failed."))?,
    )
}

pub async fn remove_totp(call: Call) -> Answer {
    let authority = authority_with_proof(&call, Some(Factor::Totp)).await?;
    factors::disable(&call.tenant, authority, Factor::Totp).await.map_err(wrong_proof)?;
    success()
}

pub async fn send_email_code(call: Call) -> Answer {
    email_code::send_to_login(&call.tenant, &Input::of(&call)?.named_account()?).await?;
    success()
}

pub async fn start_email(call: Call) -> Answer {
    email_code::start(&call.tenant, enrollee(&call, HANDOUT).await?).await?;
    success()
}

#[derive(Deserialize)]
struct EmailFields {
    email_otp: Secret,
}

pub async fn confirm_email(call: Call) -> Answer {
    let enrollee = enrollee(&call, HANDOUT).await?;
    let code = Input::of(&call)?.read::<EmailFields>()?.email_otp;
    let confirmed = email_code::confirm(&call.tenant, enrollee, &code).await;
    enrolled(
        &call,
        &confirmed
            .map_err(|error| Refusal::of_proof(error, "OTP by email verification failed."))?,
    )
}

pub async fn remove_email(call: Call) -> Answer {
    let authority = authority_with_proof(&call, Some(Factor::Email)).await?;
    factors::disable(&call.tenant, authority, Factor::Email).await.map_err(wrong_proof)?;
    success()
}

pub async fn fido_challenge(call: Call) -> Answer {
    let logins = Input::of(&call)?.named_account()?;
    ok(passkey::options_for_login(&call.tenant, &logins).await?.options)
}

pub async fn start_fido(call: Call) -> Answer {
    let enrollee = enrollee(&call, HANDOUT).await?;
    ok(passkey::registration_options(&call.tenant, enrollee, Slot::User).await?.options)
}

#[derive(Deserialize)]
struct FidoFields {
    registration_response: Map<String, Value>,
    device_name: String,
}

pub async fn confirm_fido(call: Call) -> Answer {
    let caller = tokens::caller(&call).await?;
    let challenge_id = user_of(&call, &caller)?.id;
    let enrollee = Enrollee::own(&call.tenant, caller, HANDOUT)?;
    let input = Input::of(&call)?;
    input.ensure_filled("device_name")?;
    let FidoFields { registration_response, device_name } = input.read()?;
    let response = registration_response.into();
    let new = NewPasskey { challenge_id, response, name: &device_name, is_conditional: false };
    match passkey::register(&call.tenant, enrollee, new).await {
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
    let tenant = &call.tenant;
    let caller = tokens::caller(&call).await?;
    let user = caller.clone().authorize::<may::Read>(tenant)?.into_user();
    let name = Input::of(&call)?.read::<DeviceFields>()?.device_name;
    if !user.has(Factor::Passkey) {
        return Err(Error::FactorNotEnabled(Some(Factor::Passkey)).into());
    }
    let refusal = |error| match error {
        error if is_wrong_proof(&error) || matches!(error, Error::StepUpRequired) => {
            Refusal::bad_request("Wrong OTP.")
        }
        other => other.into(),
    };
    let authority =
        Authority::of_user(tenant, caller, given_proof(&call, &user)?).map_err(refusal)?;
    // Names need not be unique, and an unknown one is no error.
    let keys = passkey::all(tenant, &user).await?;
    if let Some(key) = keys.iter().find(|key| key.name == name.trim()) {
        passkey::remove(tenant, authority, key.id).await.map_err(refusal)?;
    }
    success()
}

pub async fn new_recovery_codes(call: Call) -> Answer {
    let authority = authority_with_proof(&call, None).await?;
    let codes =
        backup_code::regenerate(&call.tenant, authority, CODES).await.map_err(wrong_proof)?;
    ok(json!({ "otp_recovery_codes": exposed(&codes) }))
}
