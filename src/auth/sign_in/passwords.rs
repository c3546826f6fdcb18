//! Registering and signing in with a password, and storing a new one.

use serde_json::json;

use super::{
    Flow, SignIn, advance,
    directory::Listed,
    guess::{Guesser, guess_stored},
    outside, verification,
};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User, assurance,
        connections::directory::could_be_password,
        events::{
            audit::Event,
            mail::{self, Notice},
        },
        factors,
        instance::{identity::Login, settings::Compatibility, tenant::Tx},
        limits::throttle,
        sessions::{TokenKind, devices},
        users::{
            self,
            fields::{self, Account},
        },
    },
    crypto::Secret,
    method::Method,
};

/// What Zou gives a new person, who must replace it. Only an import can bring it here.
const ZOU_DEFAULT_PASSWORD: &str = "default";

pub async fn register(tenant: &Tenant, purpose: TokenKind, account: Account) -> Result<SignIn> {
    let (tx, user) = insert_registrant(tenant, account).await?;
    advance(tx, user, Flow::new(purpose, Method::Password)).await
}

pub async fn register_without_session(tenant: &Tenant, account: Account) -> Result<()> {
    let (tx, user) = insert_registrant(tenant, account).await?;
    if assurance::must_verify_address(&user, tenant.settings()) {
        verification::remind(&tx, &user).await?;
    }
    tx.commit().await
}

pub(super) fn admit_registrant(tenant: &Tenant, account: &Account) -> Result<()> {
    if !tenant.settings().registration_enabled {
        return Err(Refusal::RegistrationOff.into());
    }
    ensure_enabled(tenant)?;
    tenant.admit()?;
    if account.password.is_none() {
        return Err(Error::invalid("password", crate::json::MISSING));
    }
    if tenant.settings().require_verified_email && !matches!(account.email, Some(Some(_))) {
        return Err(Error::invalid(
            "email",
            "is required by this application's require_verified_email",
        ));
    }
    Ok(())
}

async fn insert_registrant(tenant: &Tenant, account: Account) -> Result<(Tx<'_>, User)> {
    admit_registrant(tenant, &account)?;
    let user = fields::prepare(tenant, &account).await?;
    let tx = tenant.begin().await?;
    users::insert(&tx, &user).await?;
    Ok((tx, user))
}

/// `logins` are the ways to read what the person typed; the first that has an account counts.
pub async fn log_in(
    tenant: &Tenant,
    purpose: TokenKind,
    logins: &[Login],
    password: &Secret,
    device_token: Option<&Secret>,
) -> Result<SignIn> {
    ensure_enabled(tenant)?;
    tenant.admit()?;
    let user = users::find(tenant, logins).await?;
    let with_stored =
        || log_in_here(tenant, purpose, user.as_ref(), logins, password, device_token);
    let has_directory = tenant.application.directories().next().is_some();
    let Some(login) = logins.first().filter(|_| has_directory && could_be_password(password))
    else {
        return with_stored().await;
    };

    // A password that is right here waits for no directory, and is shown to none.
    let mut refusal = None;
    if user.as_ref().is_some_and(|user| user.password_hash.is_some()) {
        match with_stored().await {
            Err(wrong @ (Error::InvalidCredentials | Error::TooManyFailures { .. })) => {
                refusal = Some(wrong);
            }
            outcome => return outcome,
        }
    }
    match (Box::pin(Listed::anywhere(tenant, login.text(), user.as_ref())).await?, refusal) {
        (Some(listed), _) => {
            let vouched = Box::pin(listed.prove(tenant, password, device_token)).await?;
            Ok(Box::pin(outside::arrive(tenant, purpose, &vouched, device_token)).await?.sign_in)
        }
        (None, Some(wrong)) => Err(wrong),
        (None, None) => with_stored().await,
    }
}

async fn log_in_here(
    tenant: &Tenant,
    purpose: TokenKind,
    user: Option<&User>,
    logins: &[Login],
    password: &Secret,
    device_token: Option<&Secret>,
) -> Result<SignIn> {
    let mut device = None;
    if let Some(token) = device_token {
        let user_id = user.map(|user| user.id).unwrap_or_default();
        device = devices::find(tenant, &tenant.read(), user_id, token).await?;
    }
    let typed_name = logins.first().map(Login::canonical).unwrap_or_default();
    let guesser = device.map_or(Guesser::Anyone { typed_name: &typed_name }, Guesser::Device);
    let right = guess_stored(tenant, user, guesser, password).await?;

    let tx = tenant.begin().await?;
    let mut user = users::try_lock(&tx, right.user_id).await?.ok_or(Error::InvalidCredentials)?;
    right.settle(&tx, &mut user).await?;
    if tenant.settings().compatibility == Compatibility::Zou
        && password.expose() == ZOU_DEFAULT_PASSWORD
    {
        user.must_change_password = true;
        users::save(&tx, &mut user).await?;
    }
    let rests_on_mail = user.password_from_mail && user.has_factor();
    let mut flow =
        Flow::new(purpose, if rests_on_mail { Method::MailedPassword } else { Method::Password });
    if let Some(id) = device
        && devices::note_use(&tx, id).await?
    {
        flow = flow.with(Method::RememberedDevice);
    }
    advance(tx, user, flow).await
}

/// The same as [`store`], and tells the user.
pub(in crate::auth) async fn replace(tx: &Tx<'_>, user: &mut User, hash: String) -> Result<()> {
    store(tx, user, hash).await?;
    mail::notify(tx, user, Notice::PasswordChanged).await
}

/// Stores a new password and ends whatever the old one could reach.
pub(super) async fn store(tx: &Tx<'_>, user: &mut User, hash: String) -> Result<()> {
    ensure_is_ours(user)?;
    user.set_password_hash(Some(hash));
    users::save(tx, user).await?;
    factors::revoke_access(tx, user, "password_changed").await?;
    throttle::clear_passwords(tx, user.id).await?;
    tx.record(Event::PasswordChanged, user.id, json!({})).await
}

pub fn ensure_is_ours(user: &User) -> Result<()> {
    if user.is_in_directory() { Err(Refusal::PasswordInDirectory.into()) } else { Ok(()) }
}

pub(in crate::auth) fn ensure_enabled(tenant: &Tenant) -> Result<()> {
    if tenant.settings().password_login_enabled {
        Ok(())
    } else {
        Err(Refusal::PasswordLoginOff.into())
    }
}
