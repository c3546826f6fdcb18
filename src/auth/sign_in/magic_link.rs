//! Signing in, or up, through a mailed link.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Flow, advance, directory, outside::Arrived};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        events::{
            links::{self, Destination},
            mail::{self, Purpose},
        },
        instance::{
            identity::Email,
            tenant::Tx,
            tickets::{self, Kind, Ticket},
        },
        sessions::TokenKind,
        users,
    },
    crypto::{Secret, random},
    method::Method,
};

const PREFIX: &str = "zml_";

#[derive(Serialize, Deserialize)]
struct Link {
    email: Email,
}

impl Ticket for Link {
    const KIND: Kind = Kind::MagicLink;
    const LIFETIME: TimeDelta = Purpose::MagicLink.lifetime();
}

fn ensure_enabled(tenant: &Tenant) -> Result<()> {
    if tenant.settings().magic_link_enabled {
        return Ok(());
    }
    Err(Refusal::MagicLinksOff.into())
}

/// Answers alike whether or not the address has an account.
pub async fn send(tenant: &Tenant, email: Email, redirect_url: Option<&str>) -> Result<()> {
    ensure_enabled(tenant)?;
    send_to(tenant, email, Destination::new(tenant, redirect_url, links::MAGIC_LINK_PAGE)?).await
}

pub async fn send_to(tenant: &Tenant, email: Email, destination: Destination) -> Result<()> {
    ensure_enabled(tenant)?;
    tenant.admit()?;
    mail::in_even_time(mail_link(tenant, email, destination)).await
}

async fn mail_link(tenant: &Tenant, email: Email, destination: Destination) -> Result<()> {
    let tx = tenant.begin().await?;
    let user = users::lock_by_email(&tx, &email).await?;
    let permit = mail::permit(&tx, Purpose::MagicLink, email.as_str()).await?;
    if let Some(user) = user.as_ref().filter(|user| user.is_in_directory() && !user.disabled) {
        directory::refer_to_it(&tx, user).await?;
    } else if user.as_ref().map_or(tenant.settings().registration_enabled, |user| !user.disabled) {
        let token =
            tickets::issue(&tx, PREFIX, user.as_ref().map(|user| user.id), &Link { email }).await?;
        permit.send(&tx, user.as_ref(), destination.link(&token)).await?;
    }
    tx.commit().await
}

/// For a user who is invited to an application without passwords.
pub(in crate::auth) async fn issue_welcome(
    tx: &Tx<'_>,
    user: &User,
    email: Email,
) -> Result<Secret> {
    let token = random::token(PREFIX);
    tickets::put_for(tx, token.expose(), Some(user.id), &Link { email }, mail::INVITATION_LIFETIME)
        .await?;
    Ok(token)
}

/// Whom a link would sign in.
pub struct Reader {
    pub email: Email,
    pub has_account: bool,
}

/// Spends nothing.
pub async fn peek(tenant: &Tenant, token: &Secret) -> Result<Option<Reader>> {
    let link = tickets::find::<Link>(tenant, &tenant.read(), token.expose()).await?;
    Ok(link.map(|link| Reader { email: link.state.email, has_account: link.user_id.is_some() }))
}

pub async fn follow(tenant: &Tenant, purpose: TokenKind, token: &Secret) -> Result<Arrived> {
    ensure_enabled(tenant)?;
    let tx = tenant.begin().await?;
    let link =
        tickets::find::<Link>(tenant, &tx, token.expose()).await?.ok_or(Error::InvalidToken)?;
    let existing = users::lock_by_email(&tx, &link.state.email).await?;
    // A link from before the account was not ended with the account's others.
    let is_outdated =
        link.user_id.is_none() && existing.as_ref().is_some_and(|user| user.email_verified);
    if is_outdated
        || existing.as_ref().is_some_and(User::is_in_directory)
        || !link.spend(&tx).await?
    {
        return Err(Error::InvalidToken);
    }
    let is_new_user = existing.is_none();
    let user = match existing {
        Some(user) => user,
        None if !tenant.settings().registration_enabled => {
            return Err(Refusal::RegistrationOff.into());
        }
        None => {
            let user = User {
                email: Some(link.state.email.into()),
                email_verified: true,
                ..User::signing_up(tenant)
            };
            users::insert(&tx, &user).await?;
            user
        }
    };
    let sign_in = advance(tx, user, Flow::new(purpose, Method::MagicLink)).await?;
    Ok(Arrived { sign_in, is_new_user })
}
