//! Adding a passkey.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use uuid::Uuid;
use webauthn_rs_core::proto::{Credential, RegistrationState};

use super::{Ceremony, MAX_NAME_LENGTH, MAX_PER_USER, held_by};
use crate::{
    auth::{
        Error, Passkey, Result, Tenant, User,
        factors::{
            Enrolled, Enrollee, credential_json,
            enrollment::{Enrolling, IfHeld},
            relying_party::RelyingParty,
        },
        instance::{
            settings::Compatibility,
            text,
            tickets::{self, Kind, Ticket},
        },
    },
    clock::Timestamp,
    crypto::cose,
    method::{Factor, Method},
    store::entities::passkey::{Column, Entity},
};

#[derive(Serialize, Deserialize)]
struct Registration {
    state: RegistrationState,
    user_handle: Vec<u8>,
    options: Value,
    valid_until: Timestamp,
}

/// Where a registration ceremony is kept.
#[derive(Clone, Copy)]
pub enum Slot {
    /// Under a new id.
    Fresh,
    /// Under the user's id, for clients that send no id back. It replaces the one before.
    User,
    /// The same, but asking again within this time gives the same ceremony, which then ends.
    UserFor(TimeDelta),
}

pub struct NewPasskey<'a> {
    pub challenge_id: Uuid,
    pub response: Value,
    pub name: &'a str,
    /// The browser made it without a prompt, and so without a touch.
    pub is_conditional: bool,
}

impl Ticket for Registration {
    const KIND: Kind = Kind::PasskeyRegistration;
    const LIFETIME: TimeDelta = TimeDelta::minutes(5);
}

fn ensure_room(held: &[Passkey]) -> Result<()> {
    if held.len() < MAX_PER_USER {
        return Ok(());
    }
    Err(Error::invalid(
        "user_id",
        format!("has {MAX_PER_USER} passkeys, the most a user can have; remove one first"),
    ))
}

/// Zipline's clients use a passkey only in place of the password, so there one that has no PIN or
/// is not discoverable could never be used, and would lock its user out.
fn replaces_password(tenant: &Tenant) -> bool {
    tenant.settings().compatibility == Compatibility::Zipline && !tenant.actor.is_trusted()
}

/// The handle by which an authenticator tells accounts apart, and the name by which a person does.
fn identity_on_authenticator(tenant: &Tenant, user: &User, held: &[Passkey]) -> (Vec<u8>, String) {
    let name = user.account_name();
    if tenant.settings().shares_rp_id() && !tenant.is_operators_home() {
        // A new passkey replaces one with the same handle, and an import can choose a user's id.
        let handle = tenant.key().digest("user handle", user.id.as_bytes());
        return (handle, format!("{name} ({})", text::one_line(&tenant.application.name)));
    }
    // One that came with an import is kept.
    let imported = held.first().map(|key| key.user_handle.clone());
    (imported.unwrap_or_else(|| user.id.to_string().into_bytes()), name.to_owned())
}

pub async fn registration_options(
    tenant: &Tenant,
    enrollee: Enrollee,
    slot: Slot,
) -> Result<Ceremony> {
    let (tx, Enrolling { user, .. }) =
        enrollee.lock(tenant, Factor::Passkey, IfHeld::Allow).await?;
    let relying_party = RelyingParty::of(tenant)?;
    let (challenge_id, lifetime) = match slot {
        Slot::Fresh => (Uuid::new_v4(), Registration::LIFETIME),
        Slot::User => (user.id, Registration::LIFETIME),
        Slot::UserFor(lifetime) => {
            let open = tickets::find::<Registration>(tenant, &tx, &user.id.to_string()).await?;
            if let Some(open) = open.filter(|open| tx.now < open.state.valid_until) {
                tx.commit().await?;
                return Ok(Ceremony { challenge_id: user.id, options: open.state.options });
            }
            (user.id, lifetime)
        }
    };
    let held = held_by(&tx, &user).await?;
    ensure_room(&held)?;
    let (user_handle, name) = identity_on_authenticator(tenant, &user, &held);
    let (options, state) = relying_party.creation_options(
        &user,
        &name,
        &user_handle,
        &held,
        replaces_password(tenant),
    )?;
    let ceremony = Registration {
        state,
        user_handle,
        options: options.clone(),
        valid_until: tx.now + lifetime,
    };
    tickets::put(&tx, &challenge_id.to_string(), Some(user.id), &ceremony).await?;
    tx.commit().await?;
    Ok(Ceremony { challenge_id, options })
}

/// The user whom a ceremony was started for.
pub async fn registrant(tenant: &Tenant, challenge_id: Uuid) -> Result<Uuid> {
    RelyingParty::of(tenant)?;
    let id = challenge_id.to_string();
    let found = tickets::find::<Registration>(tenant, &tenant.read(), &id).await?;
    found.and_then(|ceremony| ceremony.user_id).ok_or(Error::InvalidChallenge)
}

/// Why a key could not replace the password. Browsers that do not say whether it is discoverable
/// have still heeded the options.
fn unfit_for_passwordless(
    credential: &Credential,
    is_discoverable: Option<bool>,
) -> Option<&'static str> {
    if !credential.user_verified {
        return Some("it did not check a PIN or biometric");
    }
    (is_discoverable == Some(false)).then_some("it is not discoverable, so it could never sign in")
}

pub async fn register(
    tenant: &Tenant,
    enrollee: Enrollee,
    new: NewPasskey<'_>,
) -> Result<(Passkey, Enrolled)> {
    let NewPasskey { challenge_id, response, name, is_conditional } = new;
    let name = text::required_text("credential_name", name, MAX_NAME_LENGTH)?;
    let relying_party = RelyingParty::of(tenant)?;
    let (tx, enrolling) = match enrollee.lock(tenant, Factor::Passkey, IfHeld::Allow).await {
        // The ceremony went with its user.
        Err(Error::UserNotFound) => return Err(Error::InvalidChallenge),
        locked => locked?,
    };
    let user = &enrolling.user;
    let found = tickets::find::<Registration>(tenant, &tx, &challenge_id.to_string()).await?;
    let found =
        found.filter(|open| open.user_id == Some(user.id) && tx.now < open.state.valid_until);
    let ceremony = found.ok_or(Error::InvalidChallenge)?;
    ensure_room(&held_by(&tx, user).await?)?;
    if !ceremony.spend(&tx).await? {
        return Err(Error::InvalidChallenge);
    }
    let is_discoverable =
        response.pointer("/clientExtensionResults/credProps/rk").and_then(Value::as_bool);
    let transports = credential_json::transports(&response);
    let credential =
        match relying_party.finish_registration(response, &ceremony.state.state, is_conditional) {
            Ok(credential) => credential,
            Err(error) => return tx.refuse(error).await,
        };
    if replaces_password(tenant)
        && let Some(flaw) = unfit_for_passwordless(&credential, is_discoverable)
    {
        return tx.refuse(Error::InvalidPasskey(flaw.into())).await;
    }
    if tx.get::<Entity>(Column::CredentialId, credential.cred_id.clone()).await?.is_some() {
        return tx.refuse(Error::InvalidPasskey("it is already registered".into())).await;
    }

    let Some(public_key) = cose::write(&credential.cred).filter(|key| cose::read(key).is_some())
    else {
        return tx.refuse(Error::InvalidPasskey("its public key is unusable".into())).await;
    };
    let key = Passkey {
        application_id: tx.application_id(),
        id: tenant.new_id(),
        user_id: user.id,
        name,
        credential_id: credential.cred_id,
        user_handle: ceremony.state.user_handle,
        rp_id: tenant.settings().rp_id().map(str::to_owned),
        public_key,
        sign_count: credential.counter.into(),
        transports: serde_json::to_string(&transports).map_err(Error::internal)?,
        user_verified: credential.user_verified,
        backed_up: credential.backup_state,
        created_at: tx.now,
        last_used_at: None,
    };
    tx.insert(key.clone()).await?;
    let method = Method::of_passkey(key.user_verified, credential.backup_eligible);
    let enrolled = enrolling.activate(tx, method).await?;
    Ok((key, enrolled))
}
