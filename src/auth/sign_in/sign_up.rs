//! Signing up with a mailed code. The account exists only once its address is proven, and nobody
//! but the reader of that mailbox learns whether it had one before.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{Flow, SignIn, advance};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        events::{
            links::Destination,
            mail::{self, Purpose},
        },
        instance::{
            identity::Email,
            settings::Settings,
            tenant::Tx,
            tickets::{self, Kind, Ticket},
        },
        limits::throttle::Counter,
        sessions::TokenKind,
        users::{
            self,
            fields::{self, Account, Profile},
        },
    },
    crypto::{Secret, random},
    method::Method,
};

/// The code works only with the token, so one that a stranger caused is of no use to its reader,
/// and cannot give them the stranger's password.
#[derive(Serialize, Deserialize)]
struct SignUp {
    email: Email,
    name: Option<String>,
    password_hash: Option<String>,
    code: String,
}

impl Ticket for SignUp {
    const KIND: Kind = Kind::SignUp;
    const LIFETIME: TimeDelta = Purpose::SignUp.lifetime();
}

pub struct Applicant {
    pub email: Email,
    pub name: Option<String>,
    /// Left aside if the application has no passwords.
    pub password: Secret,
}

/// A new user must have a way to come back.
pub fn is_open(settings: &Settings) -> bool {
    settings.registration_enabled && settings.takes_addresses()
}

fn ensure_open(tenant: &Tenant) -> Result<()> {
    if is_open(tenant.settings()) { Ok(()) } else { Err(Refusal::RegistrationOff.into()) }
}

fn account(email: &Email, name: Option<String>) -> Account {
    Account {
        profile: Profile { name: Some(name), ..Profile::default() },
        email: Some(Some(email.as_str().to_owned())),
        email_verified: Some(true),
        ..Account::default()
    }
}

/// Returns the token that the code goes with. An address that has an account is mailed
/// `sign_in_page` in place of a code.
pub async fn start(
    tenant: &Tenant,
    applicant: Applicant,
    sign_in_page: Destination,
) -> Result<Secret> {
    ensure_open(tenant)?;
    tenant.admit()?;
    let Applicant { email, name, password } = applicant;
    let password = tenant.settings().password_login_enabled.then_some(password);
    let checked = fields::prepare(tenant, &Account { password, ..account(&email, name) }).await?;
    let code = random::code().expose().to_owned();
    let waiting = SignUp { email, name: checked.name, password_hash: checked.password_hash, code };

    mail::in_even_time(async {
        let tx = tenant.begin().await?;
        let token = tickets::issue(&tx, "zsg_", None, &waiting).await?;
        mail_and_commit(tx, &waiting, sign_in_page).await?;
        Ok(token)
    })
    .await
}

/// Sends the same mail again, and gives the code its full time anew.
pub async fn repeat(tenant: &Tenant, token: &Secret, sign_in_page: Destination) -> Result<()> {
    ensure_open(tenant)?;
    mail::in_even_time(async {
        let tx = tenant.begin().await?;
        let found = tickets::find::<SignUp>(tenant, &tx, token.expose()).await?;
        let waiting = found.ok_or(Error::InvalidChallenge)?;
        // Spent first, or a sign-up that finishes meanwhile would come back.
        if !waiting.spend(&tx).await? {
            return Err(Error::InvalidChallenge);
        }
        tickets::put(&tx, token.expose(), None, &waiting.state).await?;
        mail_and_commit(tx, &waiting.state, sign_in_page).await
    })
    .await
}

async fn mail_and_commit(tx: Tx<'_>, waiting: &SignUp, sign_in_page: Destination) -> Result<()> {
    let owner = users::lock_by_email(&tx, &waiting.email).await?;
    let permit = mail::permit(&tx, Purpose::SignUp, waiting.email.as_str()).await?;
    match owner {
        Some(owner) => permit.send_account_exists(&tx, &owner, sign_in_page.url()).await?,
        None => permit.send(&tx, None, waiting.code.as_str().into()).await?,
    }
    tx.commit().await
}

pub async fn is_waiting(tenant: &Tenant, token: &Secret) -> Result<bool> {
    Ok(tickets::find::<SignUp>(tenant, &tenant.read(), token.expose()).await?.is_some())
}

/// Wrong codes are counted for the address, so starting again buys no guesses.
pub async fn finish(
    tenant: &Tenant,
    purpose: TokenKind,
    token: &Secret,
    code: &Secret,
) -> Result<SignIn> {
    ensure_open(tenant)?;
    let tx = tenant.begin().await?;
    let found = tickets::find::<SignUp>(tenant, &tx, token.expose()).await?;
    let waiting = found.ok_or(Error::InvalidChallenge)?;

    let counter = Counter::new(tenant, &format!("sign up {}", waiting.state.email.as_str()), None);
    let tally = counter.lock(&tx).await?;
    tally.ensure_open(tx.now)?;
    if !code.is_code(&waiting.state.code) {
        tally.add_failure(&tx).await?;
        return tx.refuse(Error::InvalidCode).await;
    }
    if !waiting.spend(&tx).await? {
        return Err(Error::InvalidChallenge);
    }
    counter.clear(&tx).await?;

    let SignUp { email, name, password_hash, .. } = waiting.state;
    let first = if password_hash.is_some() { Method::Password } else { Method::MagicLink };
    let mut user = User { password_hash, ..User::signing_up(tenant) };
    account(&email, name).apply(&mut user)?;
    users::insert(&tx, &user).await?;
    advance(tx, user, Flow::new(purpose, first)).await
}
