//! Answering an invitation. Only the account that has its address can, with proof of that mailbox.
//!
//! A SCIM user who names an account outside the organization's domains is an invitation too, though
//! no mail is sent for it.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, Select};
use serde_json::json;
use uuid::Uuid;

use super::{
    invitations::{self, Invitation},
    manager::may_give,
};
use crate::{
    auth::{
        Error, Organization, Refusal, Result, Tenant, User,
        assurance::may,
        events::audit::Event,
        instance::{
            identity::{Email, Login},
            roles,
            tenant::Tx,
        },
        memberships::{
            self, Seat,
            joining::{self, Way},
        },
        sessions::{Permit, TokenKind},
        sign_in::{Flow, SignIn, advance},
        users::{
            self,
            fields::{self, Account, Profile},
        },
    },
    clock::Timestamp,
    crypto::Secret,
    method::Method,
    store::{
        Names, PageRequest, Reader,
        entities::{
            invitation::{Column, Entity},
            scim_user,
        },
    },
};

const MAX_LISTED: u64 = PageRequest::MAX_LIMIT / 2;

pub struct Offer {
    pub id: Uuid,
    pub organization: Organization,
    pub email: String,
    pub roles: Names,
    pub created_at: Timestamp,
    /// Unset for one from SCIM.
    pub invitation: Option<Invitation>,
}

/// How a user names one.
#[derive(Clone, Copy)]
pub enum Named<'a> {
    /// The one from the mail, which proves the mailbox.
    Token(&'a Secret),
    /// From the list, which only a verified address has.
    Id(Uuid),
}

fn unexpired(tenant: &Tenant) -> Select<Entity> {
    Entity::find().filter(Column::ExpiresAt.gt(tenant.now()))
}

async fn offer_of(rows: &Reader<'_>, invitation: Invitation) -> Result<Option<Offer>> {
    let organization = memberships::organization(rows, invitation.organization_id).await?;
    Ok(organization.map(|organization| Offer {
        id: invitation.id,
        organization,
        email: invitation.email.clone(),
        roles: invitation.roles.clone(),
        created_at: invitation.created_at,
        invitation: Some(invitation),
    }))
}

async fn offers_to(tenant: &Tenant, rows: &Reader<'_>, user: &User) -> Result<Vec<Offer>> {
    let Some(email) = user.email.as_ref().filter(|_| user.email_verified) else {
        return Ok(Vec::new());
    };
    let mut offers = Vec::new();
    for one in rows.all(unexpired(tenant).filter(Column::Email.eq(email)).limit(MAX_LISTED)).await?
    {
        offers.extend(offer_of(rows, one).await?);
    }
    let waiting = scim_user::Entity::find()
        .filter(scim_user::Column::Email.eq(email))
        .filter(scim_user::Column::UserId.is_null())
        .filter(scim_user::Column::Active.eq(true));
    for person in rows.all(waiting.limit(MAX_LISTED)).await? {
        let id = person.organization_id;
        if memberships::find(rows, id, user.id).await?.is_none()
            && !joining::was_removed(rows, id, user).await?
            && let Some(organization) = memberships::organization(rows, id).await?
        {
            offers.push(Offer {
                id: person.id,
                organization,
                email: email.clone(),
                roles: joining::usual_roles(),
                created_at: person.created_at,
                invitation: None,
            });
        }
    }
    let mut listed = Vec::new();
    for offer in offers {
        if !needs_its_link(tenant, rows, &offer).await? {
            listed.push(offer);
        }
    }
    listed.sort_by_key(|offer| std::cmp::Reverse(offer.id));
    Ok(listed)
}

/// Through SCIM or the connection, an admin can have any address at a proven domain verified.
async fn needs_its_link(tenant: &Tenant, rows: &Reader<'_>, offer: &Offer) -> Result<bool> {
    let (application, admin) = (&tenant.application, Names::from_iter([roles::ADMIN]));
    let mut given = offer.roles.iter().filter_map(|name| application.role(name));
    Ok(given.any(|role| !may_give(application, &admin, role))
        && memberships::is_at_home(rows, offer.organization.id, Some(&offer.email)).await?)
}

/// Newest first. An unverified address has none, since it may be another person's.
pub async fn list(tenant: &Tenant, user: &User) -> Result<Vec<Offer>> {
    offers_to(tenant, &tenant.read(), user).await
}

async fn by_token(tenant: &Tenant, rows: &Reader<'_>, token: &Secret) -> Result<Offer> {
    let named = unexpired(tenant).filter(Column::Digest.eq(invitations::digest(tenant, token)));
    let invitation = rows.one(named).await?.ok_or(Error::InvalidToken)?;
    offer_of(rows, invitation).await?.ok_or(Error::InvalidToken)
}

/// For the reader of the mail: the offer, and whether its address has an account. Spends nothing.
pub async fn peek(tenant: &Tenant, token: &Secret) -> Result<(Offer, bool)> {
    let offer = by_token(tenant, &tenant.read(), token).await?;
    let account =
        users::find(tenant, &[Login::Email(Email::parse("email", &offer.email)?)]).await?;
    Ok((offer, account.is_some()))
}

async fn find(tx: &Tx<'_>, user: &User, named: Named<'_>) -> Result<Offer> {
    match named {
        Named::Token(token) => {
            let offer = by_token(tx.tenant, tx, token).await?;
            let is_theirs = user.email.as_ref() == Some(&offer.email);
            if is_theirs { Ok(offer) } else { Err(Refusal::InvitedAnother.into()) }
        }
        Named::Id(_) if !user.email_verified => Err(Refusal::MailboxNotProven.into()),
        Named::Id(id) => {
            let mut offers = offers_to(tx.tenant, tx, user).await?.into_iter();
            offers.find(|offer| offer.id == id).ok_or(Error::NotFound("invitation"))
        }
    }
}

/// The offer as it is once its organization and its user are locked.
async fn lock(
    tx: &Tx<'_>,
    permit: &Permit<may::UseOrganizations>,
    named: Named<'_>,
) -> Result<(Offer, User)> {
    let seen = find(tx, permit.user(), named).await?;
    memberships::lock_organization(tx, seen.organization.id).await?;
    let user = permit.lock(tx).await?.user;
    Ok((find(tx, &user, named).await?, user))
}

pub async fn accept(
    tenant: &Tenant,
    permit: &Permit<may::UseOrganizations>,
    named: Named<'_>,
) -> Result<Seat> {
    let tx = tenant.begin().await?;
    let (offer, mut user) = lock(&tx, permit, named).await?;
    users::mark_verified(&tx, &mut user).await?;
    take_up(&tx, &offer, &user).await?;
    let seat = Seat::of(&tx, offer.organization.id, user.id).await?;
    tx.commit().await?;
    seat.ok_or(Error::NotFound("organization"))
}

/// Someone who is on their way out must not leave themselves a way back in.
async fn ensure_inviter_stands(tx: &Tx<'_>, invitation: &Invitation) -> Result<()> {
    let Some(inviter) = invitation.invited_by else { return Ok(()) };
    let application = &tx.tenant.application;
    let seat = Seat::of(tx, invitation.organization_id, inviter).await?;
    let own = seat.map(|seat| seat.roles).unwrap_or_default();
    let mut given = invitation.roles.iter().map(String::as_str).chain([roles::MEMBER]);
    match given
        .all(|name| application.role(name).is_none_or(|role| may_give(application, &own, role)))
    {
        true => Ok(()),
        false => Err(Refusal::InviterLostRights.into()),
    }
}

async fn take_up(tx: &Tx<'_>, offer: &Offer, user: &User) -> Result<()> {
    let organization = &offer.organization;
    let Some(invitation) = &offer.invitation else {
        joining::add(tx, organization, user, offer.roles.clone(), Way::Scim).await?;
        return Ok(());
    };
    ensure_inviter_stands(tx, invitation).await?;
    spend(tx, organization, invitation, user, Event::InvitationAccepted).await?;
    // Their domain may have let them in meanwhile.
    let Some(before) = memberships::find(tx, organization.id, user.id).await? else {
        joining::add(tx, organization, user, offer.roles.clone(), Way::Invitation).await?;
        return Ok(());
    };
    let together: Names = before.roles.union(&offer.roles).collect();
    roles::ensure_few("roles", &together)?;
    let details = json!({ "roles": together.to_vec() });
    tx.replace(before.with_roles(together)).await?;
    memberships::record(tx, Event::MembershipUpdated, organization, Some(user.id), details).await
}

async fn spend(
    tx: &Tx<'_>,
    organization: &Organization,
    invitation: &Invitation,
    user: &User,
    event: Event,
) -> Result<()> {
    if tx.delete(Entity::delete_many().filter(Column::Id.eq(invitation.id))).await? != 1 {
        return Err(Error::InvalidToken);
    }
    let details = invitations::details(invitation);
    memberships::record(tx, event, organization, Some(user.id), details).await
}

pub async fn decline(
    tenant: &Tenant,
    permit: &Permit<may::UseOrganizations>,
    named: Named<'_>,
) -> Result<()> {
    let tx = tenant.begin().await?;
    let (Offer { organization, invitation, .. }, user) = lock(&tx, permit, named).await?;
    match invitation {
        Some(one) => spend(&tx, &organization, &one, &user, Event::InvitationDeclined).await?,
        // The provider is not told, since it would learn that the address has an account.
        None => joining::remember_removal(&tx, &organization, &user).await?,
    }
    tx.commit().await
}

impl Offer {
    /// Whether its token can make an account that has a way back in.
    pub fn can_sign_up(&self, tenant: &Tenant) -> bool {
        let settings = tenant.settings();
        self.organization.makes_users(tenant) && settings.takes_addresses()
    }
}

/// Makes the account of the invited address, and accepts. `password` is left aside if the
/// application has none.
pub async fn sign_up(
    tenant: &Tenant,
    purpose: TokenKind,
    token: &Secret,
    name: Option<String>,
    password: Option<Secret>,
) -> Result<SignIn> {
    tenant.admit()?;
    let seen = by_token(tenant, &tenant.read(), token).await?;
    if !seen.can_sign_up(tenant) {
        return Err(Refusal::RegistrationOff.into());
    }
    let has_passwords = tenant.settings().password_login_enabled;
    if has_passwords && password.is_none() {
        return Err(Error::invalid("password", crate::json::MISSING));
    }
    let account = Account {
        profile: Profile { name: Some(name), ..Profile::default() },
        email: Some(Some(seen.email)),
        email_verified: Some(true),
        password: password.filter(|_| has_passwords),
        ..Account::default()
    };
    let checked = fields::prepare(tenant, &account).await?;
    let user = User { locale: User::signing_up(tenant).locale, ..checked };

    let tx = tenant.begin().await?;
    memberships::lock_organization(&tx, seen.organization.id).await?;
    let offer = by_token(tenant, &tx, token).await?;
    users::insert(&tx, &user).await?;
    take_up(&tx, &offer, &user).await?;
    let first = if has_passwords { Method::Password } else { Method::MagicLink };
    advance(tx, user, Flow::new(purpose, first).into_organization(offer.organization.id)).await
}
