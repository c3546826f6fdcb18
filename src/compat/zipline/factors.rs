//! TOTP and passkeys. Zipline has no backup codes, so enrolling here makes none.

use chrono::TimeDelta;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::{
    body,
    error::{Answer, Refusal},
    objects, sessions,
};
use crate::{
    auth::{
        User,
        assurance::may,
        factors::{
            self, Authority, Enrollee, Handout, Proof,
            passkey::{self, NewPasskey, Slot},
            totp,
        },
        sessions::{Caller, TokenKind},
    },
    compat::call::{Call, ok},
    crypto::Secret,
    method::Factor,
};

const OPTIONS_LIFETIME: TimeDelta = TimeDelta::minutes(3);
const HANDOUT: Handout = Handout { tokens: TokenKind::Cookie, codes: None };

async fn caller_and_user(call: &Call) -> Result<(Caller, User), Refusal> {
    let caller = sessions::caller(call).await?;
    let user = caller.clone().authorize::<may::Identify>(&call.tenant)?.into_user();
    Ok((caller, user))
}

async fn totp_caller(call: &Call) -> Result<(Caller, User), Refusal> {
    let (caller, user) = caller_and_user(call).await?;
    factors::ensure_offered(&call.tenant, &user, Factor::Totp)?;
    Ok((caller, user))
}

pub async fn totp_status(call: Call) -> Answer {
    let tenant = &call.tenant;
    let (caller, user) = totp_caller(&call).await?;
    if !user.has(Factor::Totp) {
        let started = totp::start(tenant, Enrollee::own(tenant, caller, HANDOUT)?).await?;
        return ok(
            json!({ "secret": started.secret.expose(), "qrcode": started.qr_code()?.expose() }),
        );
    }
    if let Ok(permit) = caller.authorize(tenant)
        && let Some(secret) = totp::reveal(tenant, &permit).await?
    {
        return ok(json!({ "secret": secret.expose() }));
    }
    ok(json!({ "enabled": true }))
}

#[derive(Deserialize)]
struct ConfirmFields {
    code: Secret,
    secret: Secret,
}

pub async fn confirm_totp(call: Call) -> Answer {
    let (caller, _) = totp_caller(&call).await?;
    let enrollee = Enrollee::own(&call.tenant, caller, HANDOUT)?;
    let ConfirmFields { code, secret } = body(&call)?;
    let enrolled = totp::confirm(&call.tenant, enrollee, &code, Some(&secret)).await?;
    sessions::enrolled(&call, &enrolled).await
}

#[derive(Deserialize)]
struct CodeFields {
    code: Secret,
}

pub async fn remove_totp(call: Call) -> Answer {
    let tenant = &call.tenant;
    let (caller, _) = totp_caller(&call).await?;
    let proof = Proof::totp_or_backup(body::<CodeFields>(&call)?.code);
    let authority = Authority::of_user(tenant, caller, Some(proof))?;
    let user = factors::disable(tenant, authority, Factor::Totp).await?;
    ok(objects::user(tenant, &user, true).await?)
}

pub fn ensure_passkeys(call: &Call) -> Result<(), Refusal> {
    if passkey::is_on_offer(&call.tenant) { Ok(()) } else { Err(Refusal::not_found()) }
}

async fn passkey_caller(call: &Call) -> Result<(Caller, User), Refusal> {
    let found = caller_and_user(call).await?;
    ensure_passkeys(call)?;
    Ok(found)
}

pub async fn list_passkeys(call: Call) -> Answer {
    let (caller, user) = passkey_caller(&call).await?;
    // The page on which a setup-only session enrolls asks for this list first.
    if !user.has_factor() {
        return ok(json!([]));
    }
    let permit = caller.authorize::<may::Read>(&call.tenant)?;
    let keys = passkey::all(&call.tenant, permit.user()).await?;
    ok(keys.iter().map(objects::passkey).collect())
}

pub async fn passkey_options(call: Call) -> Answer {
    let tenant = &call.tenant;
    let (caller, user) = passkey_caller(&call).await?;
    let enrollee = Enrollee::own(tenant, caller, HANDOUT)?;
    tenant.once_a_second(&user, "passkey options")?;
    let ceremony =
        passkey::registration_options(tenant, enrollee, Slot::UserFor(OPTIONS_LIFETIME)).await?;
    ok(ceremony.options)
}

#[derive(Deserialize)]
struct PasskeyFields {
    response: Map<String, Value>,
    name: String,
}

pub async fn add_passkey(call: Call) -> Answer {
    let tenant = &call.tenant;
    let (caller, user) = passkey_caller(&call).await?;
    let enrollee = Enrollee::own(tenant, caller, HANDOUT)?;
    tenant.once_a_second(&user, "passkey registration")?;
    let PasskeyFields { response, name } = body(&call)?;
    if name.trim().is_empty() {
        return Err(Refusal::invalid("name", "name must not be empty"));
    }
    let new = NewPasskey {
        challenge_id: user.id,
        response: response.into(),
        name: &name,
        is_conditional: false,
    };
    let registered = passkey::register(tenant, enrollee, new).await;
    let (_, enrolled) =
        registered.map_err(|error| Refusal::of_ceremony(error, 1049, "registration"))?;
    sessions::enrolled(&call, &enrolled).await
}

#[derive(Deserialize)]
struct IdFields {
    id: String,
}

pub async fn remove_passkey(call: Call) -> Answer {
    let tenant = &call.tenant;
    let (caller, _) = passkey_caller(&call).await?;
    let authority = Authority::of_user(tenant, caller, None)?;
    let id = body::<IdFields>(&call)?.id.parse().unwrap_or_default();
    let user = passkey::remove(tenant, authority, id).await?;
    ok(objects::user(tenant, &user, true).await?)
}
