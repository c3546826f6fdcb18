//! Signing in, or up, as someone whom a provider or a directory vouches for.

use serde::{Deserialize, Serialize};

use super::{Flow, SignIn, advance, anonymous, verification};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        assurance::may,
        connections::{Connection, Person, Vouched, identities},
        instance::{
            identity::{Email, Login},
            tenant::Tx,
        },
        memberships::{
            self,
            joining::{self, Through},
            policy,
        },
        sessions::{Permit, TokenKind},
        users::{
            self,
            fields::{Account, Profile},
        },
    },
    crypto::{Secret, random},
};

pub struct Arrived {
    pub sign_in: SignIn,
    pub is_new_user: bool,
}

/// The identity that began a flow. It changes the account only once every factor has passed.
#[derive(Serialize, Deserialize)]
pub(super) struct Arrival {
    person: Person,
    is_to_be_linked: bool,
}

pub async fn arrive(
    tenant: &Tenant,
    purpose: TokenKind,
    vouched: &Vouched,
    device_token: Option<&Secret>,
) -> Result<Arrived> {
    match try_to_arrive(tenant, purpose, vouched, device_token).await {
        // Another request has made the user meanwhile, whom this one now finds.
        Err(Error::EmailTaken | Error::UsernameTaken | Error::IdentityTaken) => {
            try_to_arrive(tenant, purpose, vouched, device_token).await
        }
        outcome => outcome,
    }
}

async fn try_to_arrive(
    tenant: &Tenant,
    purpose: TokenKind,
    vouched: &Vouched,
    device_token: Option<&Secret>,
) -> Result<Arrived> {
    let person = &vouched.person;
    let tx = tenant.begin().await?;
    let connection =
        &working_connection(&tx, person).await?.ok_or(Error::NotFound("connection"))?;
    vouched.spend(&tx).await?;
    // First, so that it learns nothing of accounts elsewhere.
    policy::ensure_within_reach(&tx, connection, person.email.as_ref().map(Email::as_str)).await?;

    let existing = lock_existing(&tx, connection, person).await?;
    let is_new_user = existing.is_none();
    let (user, is_to_be_linked) = match existing {
        Some(found) => found,
        None => (register(&tx, connection, person).await?, false),
    };
    policy::ensure_within_reach(&tx, connection, user.email.as_deref()).await?;
    let arrival = Arrival { person: person.clone(), is_to_be_linked };
    let flow = Flow::new(purpose, connection.method()).through(connection, arrival);
    let flow = flow.on_device(&tx, &user, device_token).await?;
    Ok(Arrived { sign_in: advance(tx, user, flow).await?, is_new_user })
}

/// Gives an anonymous user this identity, where a sign-in would have made a new user of it.
pub async fn convert(
    tenant: &Tenant,
    permit: &Permit<may::Convert>,
    purpose: TokenKind,
    vouched: &Vouched,
) -> Result<SignIn> {
    let person = &vouched.person;
    let tx = tenant.begin().await?;
    let connection =
        &working_connection(&tx, person).await?.ok_or(Error::NotFound("connection"))?;
    vouched.spend(&tx).await?;
    policy::ensure_within_reach(&tx, connection, person.email.as_ref().map(Email::as_str)).await?;
    let user = anonymous::lock(&tx, permit).await?;
    if identities::find(&tx, person).await?.is_some() {
        return Err(Error::IdentityTaken);
    }
    let mut user = made_of(&tx, connection, person, user).await?;
    anonymous::store_converted(&tx, &mut user).await?;
    identities::add(&tx, &mut user, connection, person).await?;
    let arrival = Arrival { person: person.clone(), is_to_be_linked: false };
    anonymous::go_on(tx, user, Flow::new(purpose, connection.method()).through(connection, arrival))
        .await
}

async fn working_connection(tx: &Tx<'_>, person: &Person) -> Result<Option<Connection>> {
    let found = Connection::with_id(tx.tenant, tx, person.connection_id).await?;
    Ok(found.filter(|connection| connection.settings.enabled))
}

/// The user whose identity it is; or else the one whom it may be linked to, and `true`.
async fn lock_existing(
    tx: &Tx<'_>,
    connection: &Connection,
    person: &Person,
) -> Result<Option<(User, bool)>> {
    let holder =
        async || Ok::<_, Error>(identities::find(tx, person).await?.map(|row| row.user_id));
    // Asked again under each lock, since whoever held it may have linked or unlinked.
    if let Some(id) = holder().await?
        && let Some(user) = users::try_lock(tx, id).await?
        && holder().await? == Some(id)
    {
        return Ok(Some((user, false)));
    }
    let Some(email) = &person.email else { return Ok(None) };
    let Some(user) = users::lock_by_email(tx, email).await? else { return Ok(None) };
    if holder().await? == Some(user.id) {
        return Ok(Some((user, false)));
    }
    if !identities::has_room(tx, &user, connection).await? {
        return Err(Error::AccountLinkedToAnother);
    }
    if may_link(tx, connection, person, &user).await? {
        return Ok(Some((user, true)));
    }
    Err(Error::AccountExists { connection: connection.name.clone() })
}

async fn may_link(
    tx: &Tx<'_>,
    connection: &Connection,
    person: &Person,
    user: &User,
) -> Result<bool> {
    if !connection.settings.trust_email || !person.vouches_for_address_of(user) {
        return Ok(false);
    }
    let Some(organization_id) = connection.organization_id else { return Ok(user.email_verified) };
    // An admin chooses the connection, and must not become an owner by it. An unverified account
    // is claimed, as by a magic link.
    let membership = memberships::find(tx, organization_id, user.id).await?;
    Ok(!membership.is_some_and(|membership| membership.is_owner()))
}

async fn makes_users(tx: &Tx<'_>, connection: &Connection) -> Result<bool> {
    let Some(id) = connection.organization_id else { return Ok(connection.makes_users(tx.tenant)) };
    let organization = memberships::organization(tx, id).await?;
    Ok(organization.is_some_and(|organization| organization.makes_users(tx.tenant)))
}

async fn register(tx: &Tx<'_>, connection: &Connection, person: &Person) -> Result<User> {
    let mut user = made_of(tx, connection, person, User::signing_up(tx.tenant)).await?;
    users::insert(tx, &user).await?;
    identities::add(tx, &mut user, connection, person).await?;
    Ok(user)
}

/// `user`, who has no credential yet, with what is known of `person`.
async fn made_of(
    tx: &Tx<'_>,
    connection: &Connection,
    person: &Person,
    mut user: User,
) -> Result<User> {
    if !makes_users(tx, connection).await? {
        return Err(Refusal::RegistrationOff.into());
    }
    // A mailed link could not tell such an account's holder from the mailbox's owner.
    if tx.tenant.settings().require_verified_email && !person.email_verified {
        return Err(Error::AddressNotVouchedFor);
    }
    let account = Account {
        profile: Profile {
            username: Some(username(tx, connection, person).await?),
            name: person.name.clone().map(Some),
            given_name: person.given_name.clone().map(Some),
            family_name: person.family_name.clone().map(Some),
            ..Profile::default()
        },
        email: Some(person.email.clone().map(String::from)),
        email_verified: Some(person.email_verified),
        ..Account::default()
    };
    account.apply(&mut user)?;
    // What we would not take from a user is left out.
    let avatar = Profile { avatar_url: person.avatar_url.clone().map(Some), ..Profile::default() };
    let locale = Profile { locale: person.locale.clone().map(Some), ..Profile::default() };
    for extra in [avatar, locale] {
        let mut with_it = user.clone();
        if Account::from(extra).apply(&mut with_it).is_ok() {
            user = with_it;
        }
    }
    Ok(user)
}

/// An account without an address needs one. A directory's user keeps the login that they know.
async fn username(tx: &Tx<'_>, connection: &Connection, person: &Person) -> Result<Option<String>> {
    if person.email.is_some() && !connection.is_directory() {
        return Ok(None);
    }
    let wanted = person.username.as_deref().filter(|name| !name.contains('@'));
    if let Some(login @ Login::Username(name)) =
        wanted.map(Login::either).unwrap_or_default().first()
        && users::find_in(tx, login).await?.is_none()
    {
        return Ok(Some(name.spelling.clone()));
    }
    let invented = format!("{}-{}", connection.name, random::alphanumeric(8).to_lowercase());
    Ok(person.email.is_none().then_some(invented))
}

impl Arrival {
    /// The connection may have been turned off, or the identity unlinked, while the flow waited.
    pub(super) async fn settle(self, tx: &Tx<'_>, user: &mut User) -> Result<()> {
        let person = &self.person;
        let connection = &working_connection(tx, person).await?.ok_or(Error::InvalidChallenge)?;
        policy::ensure_within_reach(tx, connection, user.email.as_deref()).await?;
        let row = match identities::find(tx, person).await? {
            Some(row) if row.user_id == user.id => row,
            None if self.is_to_be_linked
                && may_link(tx, connection, person, user).await?
                && identities::has_room(tx, user, connection).await? =>
            {
                verification::claim_address(tx, user).await?;
                identities::link(tx, user, connection, person).await?
            }
            _ => return Err(Error::InvalidChallenge),
        };
        identities::note_use(tx, user, row, person).await?;
        if person.vouches_for_address_of(user) {
            users::mark_verified(tx, user).await?;
        }
        if let Some(organization_id) = connection.organization_id {
            let through = Through { organization_id, groups: &person.groups };
            joining::by_domain(tx, user, Some(through)).await?;
        }
        Ok(())
    }
}
