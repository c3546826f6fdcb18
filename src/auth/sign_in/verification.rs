//! Proving that a user reads the mail at their address.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{
    auth::{
        Error, Result, Tenant, User,
        assurance::{self, may},
        connections::identities,
        events::{
            audit::Event,
            links::{self, Destination},
            mail::{self, Notice, Purpose},
        },
        factors,
        instance::{
            tenant::Tx,
            tickets::{self, Found, Kind, Ticket},
        },
        sessions::Permit,
        users::{self, phones},
    },
    crypto::Secret,
};

pub(in crate::auth) const PREFIX: &str = "zev_";

#[derive(Serialize, Deserialize)]
struct Verification {
    email: String,
}

impl Ticket for Verification {
    const KIND: Kind = Kind::Verification;
    const LIFETIME: TimeDelta = Purpose::Verification.lifetime();
}

pub async fn send(
    tenant: &Tenant,
    permit: &Permit<may::AskForVerification>,
    redirect_url: Option<&str>,
) -> Result<()> {
    let destination = Destination::new(tenant, redirect_url, links::VERIFY_PAGE)?;
    let tx = tenant.begin().await?;
    let user = permit.lock(&tx).await?.user;
    mail_link(&tx, &user, destination).await?;
    tx.commit().await
}

/// For a sign-in that cannot go on without. Past the limit on mail, earlier links must do.
pub(super) async fn remind(tx: &Tx<'_>, user: &User) -> Result<()> {
    let destination = Destination::new(tx.tenant, None, links::VERIFY_PAGE)?;
    match mail_link(tx, user, destination).await {
        Err(Error::RateLimited { .. }) => Ok(()),
        outcome => outcome,
    }
}

pub(in crate::auth) async fn mail_link(
    tx: &Tx<'_>,
    user: &User,
    destination: Destination,
) -> Result<()> {
    let email = user.email.clone().ok_or(Error::EmailRequired)?;
    if user.email_verified {
        return Err(Error::AlreadyVerified);
    }
    let permit = mail::permit(tx, Purpose::Verification, &email).await?;
    let token = tickets::issue(tx, PREFIX, Some(user.id), &Verification { email }).await?;
    permit.send(tx, Some(user), destination.link(&token)).await
}

/// The user whose address the token would verify. Spends nothing.
pub(in crate::auth) async fn peek(tenant: &Tenant, token: &Secret) -> Result<Option<User>> {
    let found = tickets::find::<Verification>(tenant, &tenant.read(), token.expose()).await?;
    let Some(Found { user_id: Some(user_id), state, .. }) = found else {
        return Ok(None);
    };
    let user = users::get(tenant, user_id).await?;
    Ok((user.email == Some(state.email)).then_some(user))
}

/// Spends the token, and returns its user, locked.
pub(in crate::auth) async fn spend(tx: &Tx<'_>, token: &Secret) -> Result<User> {
    let found = users::lock_by_ticket::<Verification>(tx, token.expose()).await?;
    let (link, user) = found.ok_or(Error::InvalidToken)?;
    if user.email.as_ref() != Some(&link.state.email) || !link.spend(tx).await? {
        return Err(Error::InvalidToken);
    }
    Ok(user)
}

/// Whoever registered an unverified address may not be its owner. When the owner first signs in
/// by mail, their password, their identities and all that those bought end.
pub(super) async fn claim_address(tx: &Tx<'_>, user: &mut User) -> Result<()> {
    if user.email_verified {
        return Ok(());
    }
    // They stay if the user could not sign in without them. They have just passed a factor.
    let mut without_password = factors::means(tx, user).await?;
    without_password.has_password = false;
    without_password.is_in_directory = false;
    without_password.has_identity = false;
    without_password.has_phone = false;
    if !assurance::ways_in(&without_password, tx.tenant.settings()).is_dead_end() {
        if user.password_hash.is_some() {
            tx.record(Event::PasswordChanged, user.id, json!({ "removed": true })).await?;
            mail::notify(tx, user, Notice::PasswordRemoved).await?;
        }
        user.set_password_hash(None);
        identities::remove_doubtful(tx, user).await?;
        phones::doubt(tx, user).await?;
    }
    factors::revoke_access(tx, user, "address_claimed").await?;
    users::mark_verified(tx, user).await
}
