//! The mail that whoever manages an application can have sent to a user.

use serde_json::json;
use uuid::Uuid;

use crate::{
    auth::{
        Error, Result, Tenant, User,
        events::{
            audit::Event,
            links::{self, Destination},
            mail::{self, Purpose},
        },
        instance::{identity::Email, tenant::Tx},
        sign_in::{magic_link, password_reset, passwords, verification},
        users::{
            self,
            fields::{Account, Profile},
        },
    },
    crypto::Secret,
};

/// Makes the user, and mails a link to the application's first way in. Until they have taken it,
/// inviting them again sends another.
pub async fn invite(
    tenant: &Tenant,
    email: Email,
    profile: Profile,
    redirect_url: Option<&str>,
) -> Result<User> {
    let mut new = User { email: Some(email.as_str().to_owned()), ..User::blank(tenant) };
    Account::from(profile).apply(&mut new)?;
    tenant.admit()?;
    let tx = tenant.begin().await?;
    let user = match users::lock_by_email(&tx, &email).await? {
        Some(user) if !awaits_invitation(&user) => return Err(Error::EmailTaken),
        Some(user) if user.disabled => return Err(Error::UserDisabled),
        Some(user) => user,
        None => {
            users::insert(&tx, &new).await?;
            new
        }
    };
    let permit = mail::permit(&tx, Purpose::Invitation, email.as_str()).await?;
    let link = first_link(&tx, &user, email, redirect_url).await?;
    permit.send(&tx, Some(&user), link).await?;
    tx.record(Event::Invited, user.id, json!({ "email": user.email })).await?;
    tx.commit().await?;
    Ok(user)
}

pub fn awaits_invitation(user: &User) -> bool {
    user.email.is_some() && user.last_login_at.is_none() && !user.has_password()
}

async fn first_link(
    tx: &Tx<'_>,
    user: &User,
    email: Email,
    redirect_url: Option<&str>,
) -> Result<Secret> {
    let settings = tx.tenant.settings();
    let to = |page| Destination::new(tx.tenant, redirect_url, page);
    if settings.password_login_enabled {
        return Ok(to(links::RESET_PAGE)?.link(&password_reset::issue_welcome(tx, user).await?));
    }
    let has_pages = settings.hosted_pages_enabled;
    if settings.magic_link_enabled {
        let page = if has_pages { links::SIGN_IN_LINK_PAGE } else { links::MAGIC_LINK_PAGE };
        return Ok(to(page)?.link(&magic_link::issue_welcome(tx, user, email).await?));
    }
    if redirect_url.is_none() && !has_pages {
        let problem =
            "is required in an application without passwords, magic links or hosted pages";
        return Err(Error::invalid("redirect_url", problem));
    }
    Ok(to(links::SIGN_IN_PAGE)?.url())
}

/// Unlike a user's own request, it says why nothing would be sent.
pub async fn send_reset(tenant: &Tenant, id: Uuid, redirect_url: Option<&str>) -> Result<()> {
    let user = users::get(tenant, id).await?;
    let destination = Destination::new(tenant, redirect_url, links::RESET_PAGE)?;
    passwords::ensure_enabled(tenant)?;
    passwords::ensure_is_ours(&user)?;
    if user.disabled {
        return Err(Error::UserDisabled);
    }
    let email = Email::parse("email", user.email.as_deref().ok_or(Error::EmailRequired)?)?;
    password_reset::request(tenant, email, destination).await
}

pub async fn send_verification(
    tenant: &Tenant,
    id: Uuid,
    redirect_url: Option<&str>,
) -> Result<()> {
    let tx = tenant.begin().await?;
    let user = users::lock(&tx, id).await?;
    let destination = Destination::new(tenant, redirect_url, links::VERIFY_PAGE)?;
    if user.disabled {
        return Err(Error::UserDisabled);
    }
    verification::mail_link(&tx, &user, destination).await?;
    tx.record(Event::VerificationSent, id, json!({ "email": user.email })).await?;
    tx.commit().await
}
