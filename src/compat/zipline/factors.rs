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
        factors::{
            self, Enrollee, Factor, Proof,
            passkey::{self, NewPasskey, Slot},
            totp,
        },
        sessions::Caller,
    },
    compat::call::{Call, ok},
    crypto::Secret,
};

const OPTIONS_LIFETIME: TimeDelta = TimeDelta::minutes(3);

async fn totp_caller(call: &Call) -> Result<Caller, Refusal> {
    let caller = sessions::caller(call).await?;
    factors::ensure_offered(&call.tenant, Factor::Totp)?;
    Ok(caller)
}

pub async fn totp_status(call: Call) -> Answer {
    let (tenant, caller) = (&call.tenant, totp_caller(&call).await?);
    if !caller.user.has(Factor::Totp) {
        let started = totp::start(tenant, Enrollee::own(&caller, None)).await?;
        return ok(
            json!({ "secret": started.secret.expose(), "qrcode": started.qr_code()?.expose() }),
        );
    }
    ok(match totp::reveal(tenant, &caller).await? {
        Some(secret) => json!({ "secret": secret.expose() }),
        None => json!({ "enabled": true }),
    })
}

#[derive(Deserialize)]
struct ConfirmFields {
    code: Secret,
    secret: Secret,
}

pub async fn confirm_totp(call: Call) -> Answer {
    let caller = totp_caller(&call).await?;
    let ConfirmFields { code, secret } = body(&call)?;
    let enrolled =
        totp::confirm(&call.tenant, Enrollee::own(&caller, None), &code, Some(&secret)).await?;
    sessions::enrolled(&call, &enrolled).await
}

#[derive(Deserialize)]
struct CodeFields {
    code: Secret,
}

pub async fn remove_totp(call: Call) -> Answer {
    let caller = totp_caller(&call).await?;
    let proof = Proof::totp_or_backup(body::<CodeFields>(&call)?.code);
    ok(objects::user(&call.tenant, &totp::disable(&call.tenant, caller.user.id, proof).await?)
        .await?)
}

pub fn ensure_passkeys(call: &Call) -> Result<(), Refusal> {
    if passkey::is_on_offer(&call.tenant) { Ok(()) } else { Err(Refusal::not_found()) }
}

async fn passkey_caller(call: &Call) -> Result<Caller, Refusal> {
    let caller = sessions::caller(call).await?;
    ensure_passkeys(call).map(|()| caller)
}

pub async fn list_passkeys(call: Call) -> Answer {
    let keys = passkey::all(&call.tenant, &passkey_caller(&call).await?.user).await?;
    ok(keys.iter().map(objects::passkey).collect())
}

pub async fn passkey_options(call: Call) -> Answer {
    let (tenant, caller) = (&call.tenant, passkey_caller(&call).await?);
    tenant.once_a_second(&caller.user, "passkey options")?;
    ok(passkey::registration_options(
        tenant,
        Enrollee::own(&caller, None),
        Slot::UserFor(OPTIONS_LIFETIME),
    )
    .await?
    .options)
}

#[derive(Deserialize)]
struct PasskeyFields {
    response: Map<String, Value>,
    name: String,
}

pub async fn add_passkey(call: Call) -> Answer {
    let (tenant, caller) = (&call.tenant, passkey_caller(&call).await?);
    tenant.once_a_second(&caller.user, "passkey registration")?;
    let PasskeyFields { response, name } = body(&call)?;
    if name.trim().is_empty() {
        return Err(Refusal::invalid("name", "name must not be empty"));
    }
    let new = NewPasskey {
        challenge_id: caller.user.id,
        response: response.into(),
        name: &name,
        must_verify_user: true,
    };
    let registered = passkey::register(tenant, Some(&caller), None, new).await;
    let (_, enrolled) =
        registered.map_err(|error| Refusal::of_ceremony(error, 1049, "registration"))?;
    sessions::enrolled(&call, &enrolled).await
}

#[derive(Deserialize)]
struct IdFields {
    id: String,
}

pub async fn remove_passkey(call: Call) -> Answer {
    let caller = passkey_caller(&call).await?.full()?;
    let id = body::<IdFields>(&call)?.id.parse().unwrap_or_default();
    ok(objects::user(
        &call.tenant,
        &passkey::remove(&call.tenant, id, Some(caller.user.id), None).await?,
    )
    .await?)
}
