//! Changing a user's address once the new one is proven, and the links that confirm an address.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{
    auth::{
        Error, Result, Tenant, User,
        assurance::may,
        connections::identities,
        events::{
            audit::Event,
            links::{self, Destination},
            mail::{self, NewAddress, Notice, Purpose},
        },
        factors::{Authority, Proven},
        instance::{
            identity::{Email, Login},
            tenant::Tx,
            tickets::{self, Found, Kind, Ticket},
        },
        memberships::{joining, policy},
        sign_in::{
            guess::{Guesser, RightPassword, guess},
            verification,
        },
        users,
    },
    crypto::Secret,
};

#[derive(Serialize, Deserialize)]
struct Change {
    email: String,
}

impl Ticket for Change {
    const KIND: Kind = Kind::EmailChange;
    const LIFETIME: TimeDelta = Purpose::EmailChange.lifetime();
}

/// Whether the new address is taken shows only at confirmation, to whoever reads its mail.
pub async fn request_change(
    tenant: &Tenant,
    mut authority: Authority<may::ChangeAddress>,
    email: Email,
    redirect_url: Option<&str>,
) -> Result<()> {
    let destination = Destination::new(tenant, redirect_url, links::VERIFY_PAGE)?;
    tenant.admit()?;
    let locked = authority.lock(tenant).await?;
    if locked.user.email.as_deref() == Some(email.as_str()) {
        return Err(Error::invalid("email", "is already this user's address"));
    }
    policy::ensure_may_move(&locked.tx, &locked.user).await?;
    let Proven { tx, user, .. } = locked.prove().await?;
    let permit = mail::permit(&tx, Purpose::EmailChange, email.as_str()).await?;
    tx.record(Event::EmailChangeRequested, user.id, json!({ "to": email })).await?;
    let notice = Notice::EmailChangeRequested(NewAddress::told_to(&user, email.as_str()));
    mail::notify(&tx, &user, notice).await?;

    tickets::withdraw(&tx, user.id, &[Kind::EmailChange]).await?;
    let change = Change { email: email.into() };
    let token = tickets::issue(&tx, verification::PREFIX, Some(user.id), &change).await?;
    permit.send(&tx, Some(&user), destination.link(&token)).await?;
    tx.commit().await
}

/// What a link would confirm.
pub struct Unconfirmed {
    pub email: String,
    pub question: Option<Question>,
    user: User,
    is_change: bool,
}

/// A stranger may have caused the mail. If the mailbox's owner could confirm with one click, the
/// stranger's account would hold their address; so the link needs something only its holder knows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Password,
    /// For an account without a password: what it signs in with today.
    AccountName,
    /// For one that has nothing else.
    PhoneNumber,
}

/// A backend that confirms is trusted to know whom it serves.
fn question(tenant: &Tenant, user: &User, is_change: bool) -> Option<Question> {
    if !tenant.settings().require_verified_email || tenant.actor.is_trusted() {
        return None;
    }
    if user.has_password() {
        return Some(Question::Password);
    }
    // Under this setting, an account without one is made by a backend or with a verified address.
    let has_only_a_phone = user.phone_number.is_some() && !user.has_login();
    is_change.then_some(if has_only_a_phone {
        Question::PhoneNumber
    } else {
        Question::AccountName
    })
}

/// Takes the token of a verification link or of a change. Spends nothing.
pub async fn peek(tenant: &Tenant, token: &Secret) -> Result<Option<Unconfirmed>> {
    let unconfirmed = |user: User, email, is_change| Unconfirmed {
        email,
        question: question(tenant, &user, is_change),
        user,
        is_change,
    };
    if let Some(user) = verification::peek(tenant, token).await? {
        return Ok(user.email.clone().map(|email| unconfirmed(user, email, false)));
    }
    let found = tickets::find::<Change>(tenant, &tenant.read(), token.expose()).await?;
    let Some(Found { user_id: Some(user_id), state, .. }) = found else {
        return Ok(None);
    };
    Ok(Some(unconfirmed(users::get(tenant, user_id).await?, state.email, true)))
}

/// `answer` is to the link's [`Question`], if it has one. `visitor` is signed in where it was opened.
pub async fn confirm(
    tenant: &Tenant,
    token: &Secret,
    answer: Option<&Secret>,
    visitor: Option<&User>,
) -> Result<User> {
    let link = match peek(tenant, token).await {
        Ok(Some(link)) => link,
        Ok(None) | Err(Error::UserNotFound) => return Err(Error::InvalidToken),
        Err(other) => return Err(other),
    };
    let right_password = check_answer(tenant, &link, answer).await?;
    let tx = tenant.begin().await?;
    let mut user = if link.is_change {
        switch(&tx, token).await?
    } else {
        verification::spend(&tx, token).await?
    };
    if user.disabled {
        return Err(Error::UserDisabled);
    }
    if let Some(right) = right_password {
        right.settle(&tx, &mut user).await?;
    }
    if link.question.is_none() {
        identities::note_new_address(&tx, &user).await?;
        let is_holder = visitor.is_some_and(|visitor| visitor.id == user.id);
        user.phone_in_doubt |= user.phone_verified && !is_holder;
    }
    users::mark_verified(&tx, &mut user).await?;
    joining::by_domain(&tx, &user, None).await?;
    tx.commit().await?;
    Ok(user)
}

async fn check_answer<'t>(
    tenant: &'t Tenant,
    link: &Unconfirmed,
    answer: Option<&Secret>,
) -> Result<Option<RightPassword<'t>>> {
    let Some(question) = link.question else {
        return Ok(None);
    };
    let answer = answer.ok_or(Error::InvalidCredentials)?;
    tenant.admit()?;
    match question {
        Question::Password => {
            let guesser = Guesser::Anyone { typed_name: "" };
            Ok(Some(guess(tenant, Some(&link.user), guesser, answer).await?))
        }
        Question::PhoneNumber => {
            let typed = tenant.settings().phone_number(answer.expose()).ok().map(String::from);
            if typed.is_none() || typed != link.user.phone_number {
                return Err(Error::InvalidCredentials);
            }
            Ok(None)
        }
        Question::AccountName => {
            let named = users::find(tenant, &Login::either(answer.expose())).await?;
            named.filter(|named| named.id == link.user.id).ok_or(Error::InvalidCredentials)?;
            Ok(None)
        }
    }
}

async fn switch(tx: &Tx<'_>, token: &Secret) -> Result<User> {
    let found = users::lock_by_ticket::<Change>(tx, token.expose()).await?;
    let (change, before) = found.ok_or(Error::InvalidToken)?;
    policy::ensure_may_move(tx, &before).await?;
    let mut user =
        User { email: Some(change.state.email), email_verified: false, ..before.clone() };
    users::save(tx, &mut user).await?;
    // This spends the link. Those in the old mailbox must not open the account any more either.
    tickets::withdraw_all_but(tx, user.id, &[Kind::KnownAddress]).await?;
    report_change(tx, &before, &user).await?;
    Ok(user)
}

pub(super) async fn report_change(tx: &Tx<'_>, before: &User, after: &User) -> Result<()> {
    let details = json!({ "from": before.email, "to": after.email });
    tx.record(Event::EmailChanged, after.id, details).await?;
    let notice = match &after.email {
        Some(address) => Notice::EmailChanged(NewAddress::told_to(before, address)),
        None => Notice::EmailRemoved,
    };
    mail::notify(tx, before, notice).await
}
