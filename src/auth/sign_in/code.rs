//! Signing in, or up, with a code by mail or SMS. Every answer is the same whether or not there is
//! an account.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Flow, SignIn, advance, anonymous, directory, outside::Arrived};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        assurance::may,
        events::{audit::Event, mail, sms},
        instance::{
            identity::Email,
            phone::PhoneNumber,
            tenant::Tx,
            tickets::{self, Kind, Ticket},
        },
        limits::{known_addresses, throttle::Counter},
        sessions::{Permit, TokenKind},
        users::{
            self,
            fields::{Account, Profile},
            phones,
        },
    },
    crypto::{Secret, random},
    method::Method,
};

/// Where a code goes.
#[derive(Clone, Serialize, Deserialize)]
pub enum Contact {
    Email(Email),
    Phone(PhoneNumber),
}

/// What becomes of someone who has no account.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stranger {
    Ignored,
    /// If registration is open.
    Welcome,
}

/// Filed under the contact, so a new one replaces it.
#[derive(Serialize, Deserialize)]
struct Code(String);

impl Ticket for Code {
    const KIND: Kind = Kind::SignInCode;
    const LIFETIME: TimeDelta = mail::Purpose::SignInCode.lifetime();
}

enum Holder {
    Nobody,
    User(Box<User>),
    /// Has the address or number, but does not sign in by it.
    Apart(Box<User>),
}

impl Contact {
    pub fn as_str(&self) -> &str {
        match self {
            Self::Email(email) => email.as_str(),
            Self::Phone(number) => number.as_str(),
        }
    }

    pub fn code_lifetime(&self) -> TimeDelta {
        match self {
            Self::Email(_) => Code::LIFETIME,
            Self::Phone(_) => sms::LIFETIME,
        }
    }

    fn method(&self) -> Method {
        match self {
            Self::Email(_) => Method::EmailOtp,
            Self::Phone(_) => Method::PhoneOtp,
        }
    }

    fn given_to(&self, user: User, profile: Profile) -> Result<User> {
        let proven = Some(self.as_str().to_owned());
        let mut user = match self {
            Self::Email(_) => User { email: proven, email_verified: true, ..user },
            Self::Phone(_) => User { phone_number: proven, phone_verified: true, ..user },
        };
        Account::from(profile).apply(&mut user)?;
        Ok(user)
    }

    fn admit(&self, tenant: &Tenant) -> Result<()> {
        match self {
            Self::Email(_) if !tenant.settings().email_otp_enabled => {
                Err(Refusal::EmailOtpOff.into())
            }
            Self::Phone(_) if !tenant.settings().phone_login_enabled => {
                Err(Refusal::PhoneLoginOff.into())
            }
            Self::Email(_) | Self::Phone(_) => tenant.admit(),
        }
    }

    /// Where its proven owner has signed in before, a stranger's guesses start no wait.
    async fn counter(&self, tx: &Tx<'_>, holder: Option<&User>) -> Result<Counter> {
        let owner = holder.filter(|user| match self {
            Self::Email(_) => user.email_verified,
            Self::Phone(_) => user.phone_verified,
        });
        let owner_id = owner.map(|user| user.id);
        let place = known_addresses::recognize(tx.tenant, tx, owner_id.unwrap_or_default()).await?;
        Ok(match place {
            Some(place) => Counter::new(tx.tenant, &format!("code at {place}"), owner_id),
            None => Counter::sign_in_code(tx.tenant, self.as_str()),
        })
    }

    async fn lock_holder(&self, tx: &Tx<'_>) -> Result<Holder> {
        let (user, signs_in): (_, fn(&User) -> bool) = match self {
            Self::Email(email) => {
                (users::lock_by_email(tx, email).await?, |user| !user.is_in_directory())
            }
            Self::Phone(number) => (
                // One that has stopped signing in must not lead its user into a second account.
                phones::lock_holder(tx, number)
                    .await?
                    .filter(|user| phones::is_held_firmly(user) || user.phone_in_doubt),
                User::signs_in_by_phone,
            ),
        };
        Ok(match user {
            Some(user) if signs_in(&user) => Holder::User(user.into()),
            Some(user) => Holder::Apart(user.into()),
            None => Holder::Nobody,
        })
    }
}

impl Holder {
    fn user(&self) -> Option<&User> {
        match self {
            Self::User(user) => Some(user),
            Self::Nobody | Self::Apart(_) => None,
        }
    }

    fn may_enter(&self, tenant: &Tenant, stranger: Stranger) -> bool {
        match self {
            Self::Nobody => stranger == Stranger::Welcome && tenant.settings().registration_enabled,
            Self::User(_) => true,
            Self::Apart(_) => false,
        }
    }
}

pub async fn send(tenant: &Tenant, contact: &Contact, stranger: Stranger) -> Result<()> {
    contact.admit(tenant)?;
    mail::in_even_time(send_if_wanted(tenant, contact, stranger)).await
}

async fn send_if_wanted(tenant: &Tenant, contact: &Contact, stranger: Stranger) -> Result<()> {
    let tx = tenant.begin().await?;
    let holder = contact.lock_holder(&tx).await?;
    let user = holder.user();
    let is_wanted = holder.may_enter(tenant, stranger) && user.is_none_or(|user| !user.disabled);
    let code = random::code();
    match contact {
        Contact::Email(email) => {
            let permit = mail::permit(&tx, mail::Purpose::SignInCode, email.as_str()).await?;
            match &holder {
                Holder::Apart(user) if !user.disabled => directory::refer_to_it(&tx, user).await?,
                _ if is_wanted => permit.send(&tx, user, code.clone()).await?,
                _ => {}
            }
        }
        Contact::Phone(number) => {
            let permit = sms::permit(&tx, sms::Purpose::SignIn, number).await?;
            match &holder {
                Holder::Apart(user) if !user.disabled => permit.refer_elsewhere(&tx, user).await?,
                _ if is_wanted => permit.send_code(&tx, user, &code).await?,
                _ => {}
            }
        }
    }
    if is_wanted {
        let (user_id, stored) = (user.map(|user| user.id), Code(code.expose().to_owned()));
        tickets::put_for(&tx, contact.as_str(), user_id, &stored, contact.code_lifetime()).await?;
    }
    tx.commit().await
}

/// What comes with a code.
pub struct Claim<'a> {
    pub contact: &'a Contact,
    pub code: &'a Secret,
    pub stranger: Stranger,
    /// For a new user.
    pub name: Option<String>,
    pub device_token: Option<&'a Secret>,
}

pub async fn verify(tenant: &Tenant, purpose: TokenKind, claim: Claim<'_>) -> Result<Arrived> {
    let Claim { contact, code, stranger, name, device_token } = claim;
    contact.admit(tenant)?;
    // Before the code is checked, so that a bad name tells nothing about the account.
    let profile = Profile { name: Some(name), ..Profile::default() };
    let newcomer = contact.given_to(User::signing_up(tenant), profile)?;
    let (tx, holder) = spend(tenant, contact, code, stranger).await?;
    let is_new_user = holder.is_none();
    let user = match holder {
        Some(user) => with_proven_number(&tx, user, contact).await?,
        None => {
            make_room_for(&tx, contact).await?;
            users::insert(&tx, &newcomer).await?;
            newcomer
        }
    };
    let flow = Flow::new(purpose, contact.method()).on_device(&tx, &user, device_token).await?;
    Ok(Arrived { sign_in: advance(tx, user, flow).await?, is_new_user })
}

/// Gives an anonymous user the contact, where a sign-in would have made a new user of it. If another
/// has it, the code stays good for signing in there.
pub async fn convert(
    tenant: &Tenant,
    permit: &Permit<may::Convert>,
    purpose: TokenKind,
    contact: &Contact,
    code: &Secret,
) -> Result<SignIn> {
    contact.admit(tenant)?;
    let (tx, holder) = spend(tenant, contact, code, Stranger::Welcome).await?;
    if holder.is_some() {
        return Err(match contact {
            Contact::Email(_) => Error::EmailTaken,
            Contact::Phone(_) => Error::PhoneTaken,
        });
    }
    let mut user = contact.given_to(anonymous::lock(&tx, permit).await?, Profile::default())?;
    make_room_for(&tx, contact).await?;
    anonymous::store_converted(&tx, &mut user).await?;
    anonymous::go_on(tx, user, Flow::new(purpose, contact.method())).await
}

/// With the contact's user, locked. Wrong codes are counted for the contact, so asking for another
/// buys no guesses.
async fn spend<'t>(
    tenant: &'t Tenant,
    contact: &Contact,
    code: &Secret,
    stranger: Stranger,
) -> Result<(Tx<'t>, Option<User>)> {
    let tx = tenant.begin().await?;
    let holder = contact.lock_holder(&tx).await?;
    let user_id = holder.user().map(|user| user.id);
    let counter = contact.counter(&tx, holder.user()).await?;
    let tally = counter.lock(&tx).await?;
    tally.ensure_open(tx.now)?;

    // A code from before the account, or for another, was not ended with this account's.
    let live = tickets::find::<Code>(tenant, &tx, contact.as_str()).await?;
    let live = live.filter(|live| live.user_id == user_id && holder.may_enter(tenant, stranger));
    let is_right = match live {
        Some(live) => code.is_code(&live.state.0) && live.spend(&tx).await?,
        None => false,
    };
    if !is_right {
        let method = contact.method();
        tx.record(Event::LoginFailed, user_id, json!({ "reason": "wrong_code", "method": method }))
            .await?;
        if tally.add_failure(&tx).await? {
            tx.record(Event::LockedOut, user_id, json!({ "method": method })).await?;
        }
        return tx.refuse(Error::InvalidCode).await;
    }
    counter.clear(&tx).await?;

    Ok((tx, holder.user().cloned()))
}

async fn make_room_for(tx: &Tx<'_>, contact: &Contact) -> Result<()> {
    if let Contact::Phone(number) = contact
        && let Some(loose_holder) = phones::lock_holder(tx, number).await?
    {
        phones::release(tx, loose_holder).await?;
    }
    Ok(())
}

/// An address is claimed only once every factor has passed, which the flow sees to.
async fn with_proven_number(tx: &Tx<'_>, mut user: User, contact: &Contact) -> Result<User> {
    if let Contact::Phone(number) = contact
        && !user.phone_verified
    {
        phones::set(tx, &mut user, Some(number.clone())).await?;
    }
    Ok(user)
}
