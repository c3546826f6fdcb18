//! A sign-in under way. It is stored while it waits for its user.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

use super::{new_device, outside::Arrival, password_reset, verification};
use crate::{
    auth::{
        Error, Refusal, Result, User,
        assurance::{self, Admission, Step},
        connections::Connection,
        events::audit::Event,
        factors,
        instance::{
            tenant::Tx,
            tickets::{self, Kind, Ticket},
        },
        memberships::{joining, policy},
        sessions::{self, Access, Origin, TokenKind, devices},
        users,
    },
    crypto::Secret,
    method::{Answer, Factor, Method, Methods},
    store::entities::user,
};

#[derive(Serialize, Deserialize)]
pub(in crate::auth) struct Flow {
    pub(super) proven: Methods,
    /// The kind of token that it is for. Unset in a flow from before this was stored.
    pub(super) purpose: Option<TokenKind>,
    /// The name of the connection that it began at.
    #[serde(default)]
    connection: Option<String>,
    #[serde(default)]
    connection_id: Option<Uuid>,
    /// The one that its first grant is for.
    #[serde(default)]
    organization_id: Option<Uuid>,
    #[serde(default)]
    arrival: Option<Box<Arrival>>,
}

impl Ticket for Flow {
    const KIND: Kind = Kind::Flow;
    const LIFETIME: TimeDelta = TimeDelta::minutes(5);
}

impl Flow {
    pub fn new(purpose: TokenKind, first: Method) -> Self {
        Self {
            proven: Methods::of(first),
            purpose: Some(purpose),
            connection: None,
            connection_id: None,
            organization_id: None,
            arrival: None,
        }
    }

    pub(super) fn through(self, connection: &Connection, arrival: Arrival) -> Self {
        Self {
            connection: Some(connection.name.clone()),
            connection_id: Some(connection.id),
            organization_id: connection.organization_id,
            arrival: Some(arrival.into()),
            ..self
        }
    }

    pub fn into_organization(self, id: Uuid) -> Self {
        Self { organization_id: Some(id), ..self }
    }

    /// A token that is no longer good is ignored.
    pub(super) async fn on_device(
        self,
        tx: &Tx<'_>,
        user: &User,
        token: Option<&Secret>,
    ) -> Result<Self> {
        if let Some(token) = token
            && let Some(id) = devices::find(tx.tenant, tx, user.id, token).await?
            && devices::note_use(tx, id).await?
        {
            return Ok(self.with(Method::RememberedDevice));
        }
        Ok(self)
    }

    pub(super) fn with(mut self, method: Method) -> Self {
        self.proven.add(method);
        self
    }
}

/// The step that a sign-in has come to, for a front end to show or to translate.
pub enum SignIn {
    SecondFactorNeeded(Challenge),
    /// A link is on its way, unless too many were sent lately.
    VerificationNeeded,
    PasswordChangeNeeded {
        reset_token: Secret,
    },
    /// The session is good for nothing but enrolling a factor.
    SetupNeeded(Box<Access>),
    SignedIn(Box<Access>),
}

pub struct Challenge {
    pub token: Secret,
    pub expires_in: i64,
    /// What would complete this sign-in, the user's oldest factor first. Never empty.
    pub answers: Vec<Answer>,
    /// The user has codes by SMS, but has begun with one.
    pub has_spent_phone: bool,
}

impl Challenge {
    pub fn takes(&self, factor: Factor) -> bool {
        self.answers.contains(&Answer::Factor(factor))
    }
}

/// Takes the flow of a locked user to its next step, and commits.
pub(in crate::auth) async fn advance(tx: Tx<'_>, user: User, flow: Flow) -> Result<SignIn> {
    if user.disabled {
        tx.record(Event::LoginFailed, user.id, json!({ "reason": "user_disabled" })).await?;
        return tx.refuse(Error::UserDisabled).await;
    }
    let user_id = user.id;
    let outcome = match take_step(&tx, user, flow).await {
        Err(refusal @ Error::ConnectionRequired { .. }) => {
            let details = json!({ "reason": "connection_required" });
            tx.record(Event::LoginFailed, user_id, details).await?;
            return tx.refuse(refusal).await;
        }
        outcome => outcome?,
    };
    tx.commit().await?;
    Ok(outcome)
}

pub(super) async fn take_step(tx: &Tx<'_>, mut user: User, mut flow: Flow) -> Result<SignIn> {
    if user.disabled {
        return Err(Error::UserDisabled);
    }
    Box::pin(policy::ensure_way_in(tx, &user, flow.connection_id)).await?;
    if !assurance::needs_second_factor(&user, &flow.proven) {
        settle_mailbox(tx, &mut user, &flow.proven).await?;
        if let Some(arrival) = flow.arrival.take() {
            Box::pin(arrival.settle(tx, &mut user)).await?;
        }
    }
    Ok(match assurance::next_step(&user, tx.tenant.settings(), &flow.proven) {
        Step::SecondFactor => SignIn::SecondFactorNeeded(challenge(tx, &user, flow).await?),
        Step::VerifyAddress => {
            tx.record(Event::LoginFailed, user.id, json!({ "reason": "email_not_verified" }))
                .await?;
            verification::remind(tx, &user).await?;
            SignIn::VerificationNeeded
        }
        Step::ChangePassword => SignIn::PasswordChangeNeeded {
            reset_token: password_reset::issue_earned(tx, &user, Some(flow)).await?,
        },
        Step::Enroll(admission) => SignIn::SetupNeeded(admit(tx, user, admission, &flow).await?),
        Step::Done(admission) => SignIn::SignedIn(admit(tx, user, admission, &flow).await?),
    })
}

/// What a proof of the mailbox changes, once every factor has passed too.
async fn settle_mailbox(tx: &Tx<'_>, user: &mut User, proven: &Methods) -> Result<()> {
    if proven.has(Method::MailedPassword) {
        user.password_from_mail = false;
        users::save(tx, user).await?;
    }
    if proven.has(Method::MagicLink) || proven.has(Method::EmailOtp) {
        verification::claim_address(tx, user).await?;
    }
    Ok(())
}

async fn challenge(tx: &Tx<'_>, user: &User, flow: Flow) -> Result<Challenge> {
    let answers = factors::answers(tx.tenant, tx, user, &flow.proven).await?;
    if answers.is_empty() {
        return Err(Refusal::NothingCanAnswer.into());
    }
    let has_spent_phone = flow.proven.has(Method::PhoneOtp) && user.has(Factor::Sms);
    let token = tickets::issue(tx, "mfa_challenge_", Some(user.id), &flow).await?;
    Ok(Challenge { token, expires_in: Flow::LIFETIME.num_seconds(), answers, has_spent_phone })
}

async fn admit(
    tx: &Tx<'_>,
    mut user: User,
    admission: Admission,
    flow: &Flow,
) -> Result<Box<Access>> {
    if user.last_login_at.is_none() {
        joining::reveal(tx, &user).await?;
    }
    Box::pin(joining::by_domain(tx, &user, None)).await?;
    if tx.tenant.settings().new_device_mail_enabled {
        Box::pin(new_device::report(tx, &user)).await?;
    }
    user.last_login_at = Some(tx.now);
    let stamp = user::Entity::update_many()
        .col_expr(user::Column::LastLoginAt, Expr::value(tx.now))
        .filter(user::Column::Id.eq(user.id));
    tx.update(stamp).await?;
    let origin =
        Origin { connection_id: flow.connection_id, organization_id: flow.organization_id };
    let access = sessions::open(tx, user, admission, flow.purpose, origin).await?;
    let methods: Methods = access.session.methods.iter().map(Method::as_audited).collect();
    let session_id = access.session.id;
    let details = match &flow.connection {
        Some(name) => json!({ "session_id": session_id, "methods": methods, "connection": name }),
        None => json!({ "session_id": session_id, "methods": methods }),
    };
    tx.record(Event::Login, access.user.id, details).await?;
    Ok(Box::new(access))
}
