//! Forgotten passwords. A reset signs nobody in, so the second factor is still asked for.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

use super::{Flow, SignIn, advance, directory, passwords};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User, assurance,
        connections::identities,
        events::{
            audit::Event,
            links::Destination,
            mail::{self, INVITATION_LIFETIME, Notice, Purpose},
        },
        factors::backup_code,
        instance::{
            OPERATORS_HOME,
            identity::{Email, Login},
            tenant::Tx,
            tickets::{self, Kind, Ticket},
        },
        limits::known_addresses,
        sessions::TokenKind,
        users::{self, password_policy, phones},
    },
    clock::Timestamp,
    crypto::{Secret, random},
    method::{Method, Methods},
    store::{ApplicationRef, entities::member},
};

const PREFIX: &str = "zpr_";

#[derive(Serialize, Deserialize)]
struct Reset {
    /// Whether using the token proves the mailbox.
    mailed: bool,
    invitation: Option<Invitation>,
    /// It sets the first password of a user who was invited.
    #[serde(default)]
    is_welcome: bool,
}

impl Ticket for Reset {
    const KIND: Kind = Kind::PasswordReset;
    const LIFETIME: TimeDelta = Purpose::PasswordReset.lifetime();
}

/// For a user who has passed every step of a sign-in but must choose a new password.
#[derive(Serialize, Deserialize)]
struct Earned(Option<Interrupted>);

/// The sign-in that waits for the password.
#[derive(Serialize, Deserialize)]
struct Interrupted {
    flow: Flow,
    at: Timestamp,
}

/// After this, its proofs are too old to open a session with.
const RESUMABLE_FOR: TimeDelta = TimeDelta::minutes(10);

impl Ticket for Earned {
    const KIND: Kind = Kind::PasswordChange;
    const LIFETIME: TimeDelta = Reset::LIFETIME;
}

/// Why an operator was asked to choose a password. The link lasts only while this holds.
#[derive(Serialize, Deserialize)]
pub(in crate::auth) struct Invitation {
    pub application_id: Uuid,
    pub member_id: Uuid,
    pub inviter_id: Uuid,
    /// The inviter was an owner and saw the link, so must stay one.
    pub was_shown: bool,
}

impl Invitation {
    async fn holds(&self, home: &Tenant) -> Result<bool> {
        use member::{Column, Entity};
        let store = &home.instance.store;
        let application =
            home.instance.application(ApplicationRef::Id(self.application_id)).await?;
        let members = store.read(self.application_id);
        let membership = members.get::<Entity>(Column::Id, self.member_id).await?;
        let inviter_here = members.get::<Entity>(Column::OperatorId, self.inviter_id).await?;
        let inviter_as_owner =
            store.read(OPERATORS_HOME).get::<Entity>(Column::OperatorId, self.inviter_id).await?;
        let is_admin = inviter_here.is_some_and(|member| member.role == member::ADMIN);
        let may_invite = inviter_as_owner.is_some() || (is_admin && !self.was_shown);
        Ok(application.is_some() && membership.is_some() && may_invite)
    }
}

/// Answers alike whether or not the address has an account.
pub async fn request(tenant: &Tenant, email: Email, destination: Destination) -> Result<()> {
    tenant.admit()?;
    mail::in_even_time(mail_link(tenant, email, destination)).await
}

/// The same, but for an unknown or disabled account if the application's `compat_reveal` is on.
pub async fn request_revealing(
    tenant: &Tenant,
    email: Email,
    destination: Destination,
) -> Result<()> {
    request(tenant, email.clone(), destination).await?;
    if !tenant.settings().compat_reveal {
        return Ok(());
    }
    let user = users::find(tenant, &[Login::Email(email)]).await?.ok_or(Error::UserNotFound)?;
    if user.disabled { Err(Error::UserDisabled) } else { Ok(()) }
}

async fn mail_link(tenant: &Tenant, email: Email, destination: Destination) -> Result<()> {
    let tx = tenant.begin().await?;
    let user = users::lock_by_email(&tx, &email).await?;
    let permit = mail::permit(&tx, Purpose::PasswordReset, email.as_str()).await?;
    let user = user.filter(|user| !user.disabled);
    if let Some(user) = user.as_ref().filter(|user| user.is_in_directory()) {
        directory::refer_to_it(&tx, user).await?;
    } else if let Some(user) = user {
        let reset = Reset { mailed: true, invitation: None, is_welcome: false };
        let token = tickets::issue(&tx, PREFIX, Some(user.id), &reset).await?;
        permit.send(&tx, Some(&user), destination.link(&token)).await?;
        tx.record(Event::PasswordResetRequested, user.id, json!({})).await?;
    }
    tx.commit().await
}

pub(in crate::auth) async fn issue_earned(
    tx: &Tx<'_>,
    user: &User,
    flow: Option<Flow>,
) -> Result<Secret> {
    let earned = Earned(flow.map(|flow| Interrupted { flow, at: tx.now }));
    tickets::issue(tx, PREFIX, Some(user.id), &earned).await
}

/// For an operator who has no password yet.
pub(in crate::auth) async fn issue_invitation(
    tx: &Tx<'_>,
    user: &User,
    invitation: Invitation,
) -> Result<Secret> {
    issue_lasting(
        tx,
        user,
        Reset { mailed: false, invitation: Some(invitation), is_welcome: false },
    )
    .await
}

/// For a user who is invited to the application.
pub(in crate::auth) async fn issue_welcome(tx: &Tx<'_>, user: &User) -> Result<Secret> {
    issue_lasting(tx, user, Reset { mailed: true, invitation: None, is_welcome: true }).await
}

async fn issue_lasting(tx: &Tx<'_>, user: &User, reset: Reset) -> Result<Secret> {
    let token = random::token(PREFIX);
    tickets::put_for(tx, token.expose(), Some(user.id), &reset, INVITATION_LIFETIME).await?;
    Ok(token)
}

/// The user whom the token would reset. Spends nothing.
pub async fn peek(tenant: &Tenant, token: &Secret) -> Result<Option<User>> {
    let rows = tenant.read();
    let user_id = match tickets::find::<Reset>(tenant, &rows, token.expose()).await? {
        Some(reset) => match &reset.state.invitation {
            Some(invitation) if !invitation.holds(tenant).await? => None,
            _ => reset.user_id,
        },
        None => {
            let earned = tickets::find::<Earned>(tenant, &rows, token.expose()).await?;
            earned.and_then(|earned| earned.user_id)
        }
    };
    match user_id {
        Some(id) => Ok(Some(users::get(tenant, id).await?)),
        None => Ok(None),
    }
}

/// A refusal leaves the token usable.
pub async fn complete(tenant: &Tenant, token: &Secret, new_password: &Secret) -> Result<()> {
    let (tx, ..) = store(tenant, token, new_password).await?;
    tx.commit().await
}

/// The same, and then goes on with the sign-in that the change has just interrupted, if there is
/// one and it is for `purpose`.
pub async fn complete_and_resume(
    tenant: &Tenant,
    purpose: TokenKind,
    token: &Secret,
    new_password: &Secret,
) -> Result<Option<SignIn>> {
    let (tx, user, origin) = store(tenant, token, new_password).await?;
    if let Origin::SignIn(Interrupted { flow, at }) = origin
        && flow.purpose == Some(purpose)
        && tx.now < at + RESUMABLE_FOR
    {
        return advance(tx, user, flow).await.map(Some);
    }
    tx.commit().await?;
    Ok(None)
}

async fn store<'t>(
    tenant: &'t Tenant,
    token: &Secret,
    new_password: &Secret,
) -> Result<(Tx<'t>, User, Origin)> {
    // The token comes first, so that strangers cannot use up the application's rate limit.
    let holder = peek(tenant, token).await?.ok_or(Error::InvalidToken)?;
    tenant.admit()?;
    // The API has always taken it, and its clients may rely on that.
    if holder.must_change_password && tenant.client.is_on_pages {
        password_policy::ensure_is_another(tenant, &holder, new_password).await?;
    }
    let hash = password_policy::check_and_hash(tenant, new_password).await?;

    let tx = tenant.begin().await?;
    let (mut user, origin) = lock_holder(&tx, token).await?;
    let is_mailed = matches!(origin, Origin::Mail | Origin::Welcome);
    let rests_on_mail = is_mailed && user.has_factor();
    if is_mailed {
        identities::remove_doubtful(&tx, &mut user).await?;
        phones::doubt(&tx, &mut user).await?;
    }
    if rests_on_mail {
        ensure_answerable(&tx, &user).await?;
    } else if is_mailed {
        // Only without a factor, which may be a squatter's, who must not gain a verified address.
        users::mark_verified(&tx, &mut user).await?;
    }
    // This spends the token, along with the user's other links.
    passwords::store(&tx, &mut user, hash).await?;
    if !matches!(origin, Origin::Welcome) {
        mail::notify(&tx, &user, Notice::PasswordChanged).await?;
    }
    // Whatever the factor is, since mailed codes may be added before this password is first used.
    if rests_on_mail {
        user.password_from_mail = true;
        users::save(&tx, &mut user).await?;
    }
    known_addresses::remember(&tx, user.id).await?;
    Ok((tx, user, origin))
}

/// How its holder came by a token.
enum Origin {
    Mail,
    Welcome,
    SignIn(Interrupted),
    Administrator,
}

async fn lock_holder(tx: &Tx<'_>, token: &Secret) -> Result<(User, Origin)> {
    if let Some((reset, user)) = users::lock_by_ticket::<Reset>(tx, token.expose()).await? {
        let origin = match reset.state {
            Reset { is_welcome: true, .. } => Origin::Welcome,
            Reset { mailed: true, .. } => Origin::Mail,
            Reset { .. } => Origin::Administrator,
        };
        return Ok((user, origin));
    }
    let earned = users::lock_by_ticket::<Earned>(tx, token.expose()).await?;
    let (earned, user) = earned.ok_or(Error::InvalidToken)?;
    Ok((user, earned.state.0.map_or(Origin::Administrator, Origin::SignIn)))
}

/// Refuses to trade a password that works for one whose challenge nothing could answer.
async fn ensure_answerable(tx: &Tx<'_>, user: &User) -> Result<()> {
    let backup_codes = backup_code::remaining(tx, user).await?;
    let has_answer_after = |first| {
        !assurance::answers(user, tx.tenant.settings(), &Methods::of(first), backup_codes)
            .is_empty()
    };
    if has_answer_after(Method::Password) && !has_answer_after(Method::MailedPassword) {
        return Err(Refusal::ResetLocksOut.into());
    }
    Ok(())
}
