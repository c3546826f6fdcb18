//! Whether a session is enough for what a client demands, and the code that it then buys.

use chrono::TimeDelta;
use serde_json::{Map, Value, json};
use uuid::Uuid;

use super::{
    Outcome,
    choice::{self, Choices, Wish},
    clients::Client,
    grants::{self, Terms},
    request::{Answer, Demands, Request},
    scopes::Reach,
    tokens::{Basis, Opaque},
};
use crate::{
    auth::{
        Error, Result, Session, Tenant,
        assurance::may,
        events::audit::Event,
        factors,
        instance::tenant::Tx,
        memberships::Seat,
        sessions::{Caller, Permit, lending::Standing, switching},
    },
    method::Factor,
};

/// The age of a sign-in is judged as of the request, so that `max_age=0` can be met at all. That
/// allowance ends after this long, or an old page would stand for a fresh sign-in for ever.
const TIME_TO_FINISH: TimeDelta = TimeDelta::minutes(15);

/// What must happen before a request can be granted.
pub enum Lack {
    SignIn,
    /// Although there is a session.
    FreshSignIn,
    /// Whatever the policy names: a step-up, an enrollment or a verified address.
    Assurance(Error),
    Factor,
    /// The user has signed in for this request, but is not the one whom the client named.
    AnotherUser,
    /// Two factors are demanded, and the user can add none.
    Impossible,
    /// The person must say which of their organizations it is for.
    Choice(Choices),
    /// The user has none of the roles that are demanded, or is not in the organization that is named.
    Role,
    /// It could not be found out.
    Fault(Error),
}

impl From<Error> for Lack {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}

/// A session that meets a request's demands. Only [`judge`] makes one.
pub struct Fit {
    pub(super) permit: Permit<may::Authorize>,
    pub seat: Option<Seat>,
    /// Whether the person must be asked first.
    pub needs_consent: bool,
}

pub async fn judge(
    tenant: &Tenant,
    caller: Option<Caller>,
    client: &Client,
    demands: &Demands,
    answered: Option<&Wish>,
) -> Result<Fit, Lack> {
    let caller = caller.ok_or(Lack::SignIn)?;
    let identity = caller.clone().authorize::<may::Identify>(tenant).map_err(Lack::Assurance)?;
    let (user, session) = (identity.user(), identity.session());
    // Not its last step-up, which anyone at an open browser can pass with a factor that they add.
    let signed_in_at = session.created_at;
    let has_just_signed_in = signed_in_at > demands.asked_at;

    if demands.subject.is_some_and(|named| named != user.id) {
        return Err(if has_just_signed_in { Lack::AnotherUser } else { Lack::FreshSignIn });
    }
    let judged_at = demands.asked_at.max(tenant.now() - TIME_TO_FINISH);
    let is_too_old = |max_age: u32| signed_in_at <= judged_at - TimeDelta::seconds(max_age.into());
    if demands.max_age.is_some_and(is_too_old) {
        return Err(Lack::FreshSignIn);
    }
    let permit = caller.authorize::<may::Authorize>(tenant).map_err(Lack::Assurance)?;
    if (demands.two_factors || client.settings.require_mfa) && !session.methods.are_two_factors() {
        let can_add = Factor::ALL.into_iter().any(|factor| {
            factors::can_add(tenant, user, factor)
                && session.methods.are_completed_by(factor.method())
        });
        return Err(if can_add { Lack::Factor } else { Lack::Impossible });
    }
    let wish = match (&demands.organization, answered) {
        (named @ Wish::Named(_), _) => named,
        (asked, answered) => answered.unwrap_or(asked),
    };
    let seat = choice::choose(tenant, &permit, wish, &client.settings.required_roles).await?;
    let needs_consent = client.is_self_registered()
        || demands.consent
        || (demands.choice_of_account && !has_just_signed_in);
    Ok(Fit { permit, seat, needs_consent })
}

/// For a site behind forward auth, which demands nothing but roles.
pub async fn judge_for_site(
    tenant: &Tenant,
    permit: Permit<may::Authorize>,
    origin: &str,
    answered: Option<&Wish>,
) -> Result<Fit, Lack> {
    let limit = tenant.settings().roles_for_site(origin);
    let seat = choice::choose(tenant, &permit, answered.unwrap_or(&Wish::Usual), limit).await?;
    Ok(Fit { permit, seat, needs_consent: false })
}

impl Fit {
    pub(super) fn organization_id(&self) -> Option<Uuid> {
        self.seat.as_ref().map(|seat| seat.organization.id)
    }

    /// The session as it is now, held until commit. The browser keeps a chosen organization.
    pub(super) async fn hold(&self, tx: &Tx<'_>) -> Result<Session> {
        let mut access = self.permit.lock(tx).await?;
        if let Some(id) =
            self.organization_id().filter(|id| Some(*id) != self.permit.organization_id())
        {
            access = switching::activate(tx, access, Some(id)).await?;
        }
        Ok(access.session)
    }

    /// The same, with the audit event of its lending.
    pub(super) async fn lend(
        &self,
        tx: &Tx<'_>,
        client: &Client,
        reach: &Reach,
    ) -> Result<Session> {
        let session = self.hold(tx).await?;
        let details = json!({
            "client_id": client.client_id(),
            "name": client.settings.name,
            "scope": reach.scopes.join(" "),
            "resources": reach.resources,
            "session_id": session.id,
        });
        tx.record(Event::Authorized, session.user_id, details).await?;
        Ok(session)
    }
}

pub async fn grant(
    tenant: &Tenant,
    fit: &Fit,
    client: &Client,
    request: &Request,
) -> Outcome<Answer> {
    let tx = tenant.begin().await?;
    client.hold(&tx).await?;
    let session = fit.lend(&tx, client, &request.reach).await?;
    let terms = Terms::new(&session, request.reach.clone(), Some(request.binding()));
    let grant = grants::open(&tx, client, &session, fit.organization_id(), &terms).await?;
    tx.commit().await?;
    let code = Opaque::Code.issue(tenant, grant.id, grant.generation);
    Ok(request.way_back.with(tenant, vec![("code", code.expose().to_owned())]))
}

/// The claims that a client would get. No token is made.
pub struct Sample {
    pub id_token: Map<String, Value>,
    pub access_token: Value,
}

pub async fn sample(tenant: &Tenant, fit: &Fit, client: &Client) -> Result<Sample> {
    let standing = Standing {
        session: fit.permit.session().clone(),
        user: fit.permit.user().clone(),
        seat: fit.seat.clone(),
    };
    let basis = Basis {
        client,
        grant_id: Uuid::nil(),
        terms: &Terms::new(&standing.session, Reach::default(), None),
        standing: &standing,
        target: &Reach::widest(tenant, client).await?,
    };
    let access = basis.access_claims(tenant);
    Ok(Sample {
        id_token: basis.id_claims(tenant, &access),
        access_token: json!(basis.with_rights(tenant, &access)),
    })
}
