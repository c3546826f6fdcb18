//! A user changing their own password. It ends every session, theirs too.

use super::user_changes;
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        assurance::may,
        factors::{Authority, Proven},
        instance::tenant::Tx,
        sessions::{self, Access, Permit, TokenKind},
        sign_in::{
            guess::{Guesser, guess},
            passwords,
        },
        users::{fields::Profile, password_policy},
    },
    crypto::Secret,
};

pub struct NewPassword<'a> {
    pub password: &'a Secret,
    /// Changed in the same step, so that a refusal of either leaves both as they were.
    pub profile: Profile,
}

impl<'a> NewPassword<'a> {
    pub fn alone(password: &'a Secret) -> Self {
        Self { password, profile: Profile::default() }
    }
}

/// Returns a session to carry on in, with a grant of the kind `purpose`.
pub async fn change(
    tenant: &Tenant,
    authority: Authority<may::ChangePassword>,
    current: &Secret,
    new: NewPassword<'_>,
    purpose: TokenKind,
) -> Result<Access> {
    let (tx, ended) = check_and_store(tenant, authority, current, new).await?;
    carry_on(tx, ended, purpose).await
}

pub async fn change_and_sign_out(
    tenant: &Tenant,
    authority: Authority<may::ChangePassword>,
    current: &Secret,
    new: NewPassword<'_>,
) -> Result<()> {
    let (tx, _) = check_and_store(tenant, authority, current, new).await?;
    tx.commit().await
}

async fn check_and_store<'t>(
    tenant: &'t Tenant,
    mut authority: Authority<may::ChangePassword>,
    current: &Secret,
    new: NewPassword<'_>,
) -> Result<(Tx<'t>, Access)> {
    tenant.admit()?;
    password_policy::check_fully(tenant, new.password).await?;
    let permit = authority.permit().ok_or(Error::SessionEnded)?;
    passwords::ensure_is_ours(permit.user())?;
    // Taken first: once the guess is counted, a full queue must not leave it counted as wrong.
    let slot = tenant.hash_slot()?;
    let right =
        guess(tenant, Some(permit.user()), Guesser::Session(permit.session().id), current).await?;
    let hash = slot.hash(new.password).await?;

    let mut locked = authority.lock(tenant).await?;
    right.settle(&locked.tx, &mut locked.user).await?;
    let Proven { tx, user, access, method } = locked.prove().await?;
    let (permit, mut access) = authority.permit().zip(access).ok_or(Error::SessionEnded)?;
    access.session = permit.share_in(&access);
    if let Some(method) = method {
        access.session.methods.add(method);
    }
    access.user = store(&tx, user, hash, new.profile).await?;
    Ok((tx, access))
}

/// For a front end that does not ask for the current password: a recent sign-in stands in for it.
pub async fn set(
    tenant: &Tenant,
    permit: &Permit<may::SetPassword>,
    new: NewPassword<'_>,
    purpose: TokenKind,
) -> Result<Access> {
    tenant.admit()?;
    let hash = password_policy::check_and_hash(tenant, new.password).await?;
    let tx = tenant.begin().await?;
    let mut access = permit.lock(&tx).await?;
    access.session = permit.share_in(&access);
    access.user = store(&tx, access.user, hash, new.profile).await?;
    carry_on(tx, access, purpose).await
}

async fn store(tx: &Tx<'_>, user: User, hash: String, profile: Profile) -> Result<User> {
    let mut user = user_changes::apply(tx, user, &profile.into(), None).await?;
    if !user.has_login() {
        return Err(Refusal::PasswordNeedsName.into());
    }
    passwords::replace(tx, &mut user, hash).await?;
    Ok(user)
}

async fn carry_on(tx: Tx<'_>, ended: Access, purpose: TokenKind) -> Result<Access> {
    let successor = sessions::succeed(&tx, ended, purpose).await?;
    tx.commit().await?;
    Ok(successor)
}
