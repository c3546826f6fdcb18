//! Users who have no credential yet, and giving them one without changing their id.

use aws_lc_rs::digest::{SHA256, digest};

use super::{Flow, SignIn, advance, outside::Arrived, passwords};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        assurance::may,
        events::audit::Event,
        factors,
        instance::{tenant::Tx, text},
        sessions::{Permit, TokenKind},
        users::{
            self,
            fields::{Account, Profile},
        },
    },
    crypto::Secret,
    method::Method,
    store::entities::user::{Column, Entity},
};

const MAX_DEVICE_ID_LENGTH: usize = 256;
/// What programs send for a value that they lack. All their guests would share one account.
const PLACEHOLDERS: [&str; 7] = [
    "undefined",
    "null",
    "none",
    "nil",
    "unknown",
    "[object object]",
    "00000000-0000-0000-0000-000000000000",
];

/// The same `device_id` comes back to the same user until that is converted or swept. `profile` is
/// for a new one.
pub async fn sign_in(
    tenant: &Tenant,
    purpose: TokenKind,
    device_id: Option<&Secret>,
    profile: Profile,
) -> Result<Arrived> {
    if !tenant.settings().anonymous_enabled {
        return Err(Refusal::AnonymousOff.into());
    }
    let is_placeholder =
        |id: &Secret| PLACEHOLDERS.contains(&id.expose().trim().to_lowercase().as_str());
    if device_id.is_some_and(is_placeholder) {
        return Err(Error::invalid("device_id", "is a placeholder; send a random one, or none"));
    }
    let device =
        device_id.map(|id| text::required_text("device_id", id.expose(), MAX_DEVICE_ID_LENGTH));
    // Without the application's key, so that an export can carry it.
    let device = device
        .transpose()?
        .map(|id| data_encoding::HEXLOWER.encode(digest(&SHA256, id.as_bytes()).as_ref()));
    tenant.admit()?;
    let account = Account::from(profile);
    match enter(tenant, purpose, device.as_deref(), &account).await {
        // Another request has made the user meanwhile, whom this one now finds.
        Err(Error::Database(error)) if error.is_duplicate_in(Column::AnonymousDevice) => {
            enter(tenant, purpose, device.as_deref(), &account).await
        }
        outcome => outcome,
    }
}

async fn enter(
    tenant: &Tenant,
    purpose: TokenKind,
    device: Option<&str>,
    account: &Account,
) -> Result<Arrived> {
    let tx = tenant.begin().await?;
    let existing = match device {
        Some(device) => tx.lock::<Entity>(Column::AnonymousDevice, device).await?,
        None => None,
    };
    let is_new_user = existing.is_none();
    let mut user = existing.unwrap_or_else(|| User::signing_up(tenant));
    user.anonymous_device = device.map(str::to_owned);
    user.anonymous_seen_at = Some(tx.now);
    if is_new_user {
        account.apply(&mut user)?;
        users::insert(&tx, &user).await?;
    } else {
        tx.put(user.clone()).await?;
    }
    let sign_in = advance(tx, user, Flow::new(purpose, Method::Anonymous)).await?;
    Ok(Arrived { sign_in, is_new_user })
}

pub fn ensure_convertible(user: &User) -> Result<()> {
    if user.is_anonymous() { Ok(()) } else { Err(Refusal::NotAnonymous.into()) }
}

pub(super) async fn lock(tx: &Tx<'_>, permit: &Permit<may::Convert>) -> Result<User> {
    let user = permit.lock(tx).await?.user;
    ensure_convertible(&user)?;
    Ok(user)
}

/// Sessions that proved nothing must not go on in an account that has a credential.
pub(in crate::auth) async fn store_converted(tx: &Tx<'_>, user: &mut User) -> Result<()> {
    users::save(tx, user).await?;
    factors::revoke_access(tx, user, "converted").await?;
    tx.record(Event::Converted, user.id, users::names(user)).await
}

/// It is the account's first real sign-in, so its device is no news to mail about.
pub(super) async fn go_on(tx: Tx<'_>, user: User, flow: Flow) -> Result<SignIn> {
    advance(tx, User { last_login_at: None, ..user }, flow).await
}

/// By the rules of a registration.
pub async fn convert(
    tenant: &Tenant,
    permit: &Permit<may::Convert>,
    purpose: TokenKind,
    account: Account,
) -> Result<SignIn> {
    ensure_convertible(permit.user())?;
    passwords::admit_registrant(tenant, &account)?;
    let hash = account.password_hash(tenant).await?;
    let tx = tenant.begin().await?;
    let mut user = lock(&tx, permit).await?;
    account.apply(&mut user)?;
    user.set_password_hash(hash);
    store_converted(&tx, &mut user).await?;
    go_on(tx, user, Flow::new(purpose, Method::Password)).await
}
