//! Using a passkey: alone, as a second factor, or as a proof.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, Select};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use uuid::Uuid;
use webauthn_rs_core::proto::AuthenticationState;

use super::{Ceremony, held_by};
use crate::{
    auth::{
        Error, Passkey, Result, Tenant, User,
        events::audit::Event,
        factors::{
            proof::{self, Occasion},
            relying_party::{Assertion, RelyingParty},
        },
        instance::{
            identity::Login,
            tenant::Tx,
            tickets::{self, Found, Kind, Ticket},
        },
        users,
    },
    crypto::Secret,
    method::{Factor, Method},
    store::entities::passkey::{Column, Entity},
};

/// A page starts a passwordless ceremony when it loads, and the browser waits for as long as it is open.
const AUTOFILL_LIFETIME: TimeDelta = TimeDelta::hours(1);

#[derive(Serialize, Deserialize)]
struct Request {
    state: AuthenticationState,
    options: Value,
    /// The sign-in that this ceremony completes.
    challenge_token: Option<String>,
}

impl Ticket for Request {
    const KIND: Kind = Kind::PasskeyRequest;
    const LIFETIME: TimeDelta = TimeDelta::minutes(5);
}

pub async fn passwordless_options(tenant: &Tenant) -> Result<Ceremony> {
    ensure_passwordless(tenant)?;
    tenant.admit()?;
    open(tenant.begin().await?, None, None).await
}

fn ensure_passwordless(tenant: &Tenant) -> Result<()> {
    RelyingParty::of(tenant)?;
    if super::is_on_offer(tenant) { Ok(()) } else { Err(Error::FactorTurnedOff(Factor::Passkey)) }
}

pub async fn options_for_proof(tenant: &Tenant, user_id: Uuid) -> Result<Ceremony> {
    RelyingParty::of(tenant)?;
    tenant.admit()?;
    let tx = tenant.begin().await?;
    let user = users::lock(&tx, user_id).await?;
    proof::ensure_usable(tenant, &user, Factor::Passkey, Occasion::Backend)?;
    open(tx, Some(&user), None).await
}

/// For a route that anyone may call. An unknown or disabled account looks like one without a key,
/// unless the application's `compat_reveal` lets the former show.
pub async fn options_for_login(tenant: &Tenant, logins: &[Login]) -> Result<Ceremony> {
    tenant.admit()?;
    match users::find(tenant, logins).await? {
        Some(user) if user.has(Factor::Passkey) && !user.disabled => {
            let tx = tenant.begin().await?;
            let user = users::lock(&tx, user.id).await?;
            open(tx, Some(&user), None).await
        }
        None if tenant.settings().compat_reveal => Err(Error::UserNotFound),
        _ => Err(Error::FactorNotEnabled(Some(Factor::Passkey))),
    }
}

/// For a locked user whose sign-in waits under `challenge_token`.
pub(in crate::auth) async fn options_for_challenge(
    tx: Tx<'_>,
    user: &User,
    challenge_token: &Secret,
) -> Result<Ceremony> {
    open(tx, Some(user), Some(challenge_token.expose().to_owned())).await
}

async fn open(
    tx: Tx<'_>,
    user: Option<&User>,
    challenge_token: Option<String>,
) -> Result<Ceremony> {
    let allowed = match user {
        Some(user) => held_by(&tx, user).await?,
        None => Vec::new(),
    };
    let (options, state) = RelyingParty::of(tx.tenant)?.request_options(&allowed)?;
    let challenge_id =
        ceremony_id(options.get("challenge").and_then(Value::as_str).unwrap_or_default());
    let request = Request { state, options: options.clone(), challenge_token };
    let lifetime = if user.is_some() { Request::LIFETIME } else { AUTOFILL_LIFETIME };
    let user_id = user.map(|user| user.id);
    tickets::put_for(&tx, &challenge_id.to_string(), user_id, &request, lifetime).await?;
    tx.commit().await?;
    Ok(Ceremony { challenge_id, options })
}

/// The id is the start of the random challenge, so an answer alone leads back to its ceremony.
fn ceremony_id(challenge: &str) -> Uuid {
    let bytes = BASE64_URL_SAFE_NO_PAD.decode(challenge).unwrap_or_default();
    uuid::Builder::from_random_bytes(bytes.first_chunk().copied().unwrap_or_default()).into_uuid()
}

pub fn ceremony_of(response: &Value) -> Result<Uuid> {
    Assertion::read(response.clone()).map(|assertion| ceremony_id(&assertion.challenge))
}

/// A passwordless ceremony that is still open.
pub async fn resume_passwordless(tenant: &Tenant, challenge_id: Uuid) -> Result<Option<Ceremony>> {
    let found = tickets::find::<Request>(tenant, &tenant.read(), &challenge_id.to_string()).await?;
    Ok(found
        .filter(|open| open.user_id.is_none())
        .map(|open| Ceremony { challenge_id, options: open.state.options }))
}

/// The sign-in that a ceremony belongs to.
pub(in crate::auth) enum Awaited {
    Passwordless,
    SecondFactor { challenge_token: Secret },
}

pub(in crate::auth) async fn awaited(tenant: &Tenant, challenge_id: Uuid) -> Result<Awaited> {
    let found = tickets::find::<Request>(tenant, &tenant.read(), &challenge_id.to_string()).await?;
    let ceremony = found.ok_or(Error::InvalidChallenge)?;
    match (ceremony.state.challenge_token, ceremony.user_id) {
        (Some(token), _) => Ok(Awaited::SecondFactor { challenge_token: token.into() }),
        (None, None) => Ok(Awaited::Passwordless),
        // A proof needs no user verification, so it must not sign anyone in.
        (None, Some(_)) => Err(Error::InvalidChallenge),
    }
}

/// The locked user of a passkey that has passed alone.
pub(in crate::auth) struct Identified<'t> {
    pub tx: Tx<'t>,
    pub user: User,
    pub method: Method,
}

/// Failures are not counted here: a signature cannot be guessed, and anyone could cause them.
pub(in crate::auth) async fn identify(
    tenant: &Tenant,
    challenge_id: Uuid,
    response: Value,
) -> Result<Identified<'_>> {
    let assertion = Assertion::read(response)?;
    ensure_passwordless(tenant)?;
    let tx = tenant.begin().await?;
    let user = match tx.one(answering(&assertion)).await? {
        Some(key) => users::try_lock(&tx, key.user_id).await?,
        None => None,
    };
    let ceremony = spend_ceremony(&tx, challenge_id, None).await?;
    let Some((key, user)) = tx.one(answering(&assertion)).await?.zip(user) else {
        return refuse(tx, None, Error::UnknownPasskey).await;
    };
    // Whoever finds a key that has no PIN could set one, and would then hold both factors.
    if !key.user_verified {
        let reason = "it was registered without a PIN, so it works only after the password";
        return refuse(tx, Some(user.id), Error::InvalidPasskey(reason.into())).await;
    }
    match check(&tx, &ceremony, &assertion, key, false).await {
        Ok(method) => Ok(Identified { tx, user, method }),
        Err(wrong @ Error::InvalidPasskey(_)) => refuse(tx, Some(user.id), wrong).await,
        Err(other) => Err(other),
    }
}

async fn refuse<T>(tx: Tx<'_>, user_id: Option<Uuid>, error: Error) -> Result<T> {
    tx.record(Event::LoginFailed, user_id, json!({ "reason": "wrong_passkey" })).await?;
    tx.refuse(error).await
}

async fn spend_ceremony(
    tx: &Tx<'_>,
    challenge_id: Uuid,
    user_id: Option<Uuid>,
) -> Result<Found<Request>> {
    let found = tickets::find::<Request>(tx.tenant, tx, &challenge_id.to_string()).await?;
    let ceremony = found.filter(|found| found.user_id == user_id).ok_or(Error::InvalidChallenge)?;
    if ceremony.spend(tx).await? { Ok(ceremony) } else { Err(Error::InvalidChallenge) }
}

pub(in crate::auth::factors) async fn spend(
    tx: &Tx<'_>,
    user: &User,
    challenge_id: Uuid,
    response: Value,
    occasion: Occasion<'_>,
) -> Result<Method> {
    let assertion = Assertion::read(response)?;
    let ceremony = spend_ceremony(tx, challenge_id, Some(user.id)).await?;
    let key = tx.one(answering(&assertion).filter(Column::UserId.eq(user.id))).await?;
    let follows_password = match occasion {
        Occasion::SignIn(proven) => proven.has(Method::Password),
        Occasion::Session(_) | Occasion::Backend => false,
    };
    check(tx, &ceremony, &assertion, key.ok_or(Error::UnknownPasskey)?, follows_password).await
}

fn answering(assertion: &Assertion) -> Select<Entity> {
    Entity::find().filter(Column::CredentialId.eq(assertion.credential_id().to_vec()))
}

/// A PIN that the key did not have before counts only if it `follows_password`.
async fn check(
    tx: &Tx<'_>,
    ceremony: &Found<Request>,
    assertion: &Assertion,
    key: Passkey,
    follows_password: bool,
) -> Result<Method> {
    let result = RelyingParty::of(tx.tenant)?.verify(assertion, &ceremony.state.state, &key)?;
    let has_checked_user = result.user_verified() && (key.user_verified || follows_password);
    let used = Passkey {
        rp_id: tx.tenant.settings().rp_id().map(str::to_owned),
        sign_count: result.counter().into(),
        user_verified: key.user_verified || has_checked_user,
        backed_up: result.backup_state(),
        last_used_at: Some(tx.now),
        ..key
    };
    tx.put(used).await?;
    Ok(Method::of_passkey(has_checked_user, result.backup_eligible()))
}
