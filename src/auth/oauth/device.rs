//! Signing in on a device by confirming its code in a browser elsewhere (RFC 8628).

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{
    Code, Outcome, Parameters,
    approval::Fit,
    claims,
    clients::{self, Client, GrantType, authentication::Calling},
    exchange::{self, Earned},
    grants::{self, Terms},
    paths,
    request::Demands,
    scopes::{self, Reach},
};
use crate::{
    auth::{
        Error, Result, Tenant, User,
        instance::{
            tenant::Tx,
            tickets::{self, Kind, Ticket},
        },
        limits::throttle::Counter,
        sessions::{self, lending},
        users,
    },
    clock::Timestamp,
    crypto::{Secret, constant_time_eq, random},
    method::Methods,
    store::entities::session,
};

/// Without vowels, so that no code spells a word.
const ALPHABET: &[u8] = b"BCDFGHJKLMNPQRSTVWXZ";
const CODE_LENGTH: usize = 8;
const LIFETIME: TimeDelta = TimeDelta::minutes(10);
const INTERVAL_SECONDS: i64 = 5;
/// A device that keeps to the interval still arrives early now and then.
const EARLY_BY: TimeDelta = TimeDelta::seconds(1);
const WRONG_CODES: i64 = 10;
const WRONG_CODES_WITHIN: TimeDelta = TimeDelta::minutes(10);

/// Stored under the user's code, with which the device's code begins.
#[derive(Serialize, Deserialize)]
struct Waiting {
    device_code: String,
    client: Uuid,
    reach: Reach,
    two_factors: bool,
    expires_at: Timestamp,
    interval_seconds: i64,
    polled_at: Option<Timestamp>,
    verdict: Option<Verdict>,
}

#[derive(Serialize, Deserialize)]
enum Verdict {
    Denied,
    Approved {
        user_id: Uuid,
        session_id: Uuid,
        proven: Methods,
        #[serde(default)]
        organization_id: Option<Uuid>,
    },
}

impl Ticket for Waiting {
    const KIND: Kind = Kind::DeviceCode;
    /// Longer than the code, so that a late poll is told that it has expired.
    const LIFETIME: TimeDelta = TimeDelta::hours(1);
}

pub struct Started {
    pub device_code: Secret,
    pub user_code: String,
    pub verification_uri: String,
    pub expires_in: i64,
    pub interval: i64,
}

/// As `BCDF-GHJK`.
fn spelled(code: &str) -> String {
    let (first, second) = code.split_at_checked(CODE_LENGTH / 2).unwrap_or((code, ""));
    format!("{first}-{second}")
}

pub async fn start(calling: &Calling, sent: &Parameters) -> Outcome<Started> {
    let Calling { tenant, client, .. } = calling;
    client.ensure_grant_type(GrantType::DeviceCode)?;
    if !tenant.settings().hosted_pages_enabled {
        return Err(Code::UnauthorizedClient
            .because("Signing in needs the application's hosted_pages_enabled"));
    }
    let reach = Reach::asked_for(tenant, client, sent).await?;
    let two_factors = claims::demands_two_factors(&sent.words("acr_values")?);

    let tx = calling.begin().await?;
    let mut code = random::text(ALPHABET, CODE_LENGTH);
    while tickets::find::<Waiting>(tenant, &tx, &code).await?.is_some() {
        code = random::text(ALPHABET, CODE_LENGTH);
    }
    let device_code = random::token(&code);
    let waiting = Waiting {
        device_code: device_code.expose().to_owned(),
        client: client.id(),
        reach,
        two_factors,
        expires_at: tx.now + LIFETIME,
        interval_seconds: INTERVAL_SECONDS,
        polled_at: None,
        verdict: None,
    };
    tickets::put(&tx, &code, None, &waiting).await?;
    tx.commit().await?;
    Ok(Started {
        device_code,
        user_code: spelled(&code),
        verification_uri: format!("{}{}", tenant.base_url(), paths::DEVICE),
        expires_in: LIFETIME.num_seconds(),
        interval: INTERVAL_SECONDS,
    })
}

impl Waiting {
    fn is_open(&self, now: Timestamp) -> bool {
        self.verdict.is_none() && now < self.expires_at
    }
}

/// A code that someone has typed correctly. It travels with the pages.
#[derive(Clone, Serialize, Deserialize)]
pub struct Entered {
    code: String,
    client: Uuid,
    pub reach: Reach,
    pub demands: Demands,
}

/// Wrong codes are counted for the user, or else for the address. A right one clears nothing, since
/// anyone can get one.
pub async fn enter(tenant: &Tenant, user: Option<&User>, typed: &Secret) -> Result<Entered> {
    let code = typed.as_typed_code().expose().to_ascii_uppercase();
    let guesser = match user {
        Some(user) => format!("device code by {}", user.id),
        None => format!("device code from {:?}", tenant.client.network()),
    };
    let tx = tenant.begin().await?;
    let tally = Counter::new(tenant, &guesser, None).lock(&tx).await?;
    tally.ensure_below(WRONG_CODES, "wrong codes", tx.now)?;
    let found = tickets::find::<Waiting>(tenant, &tx, &code).await?;
    let Some(waiting) = found.map(|found| found.state).filter(|one| one.is_open(tx.now)) else {
        tally.add_within(&tx, WRONG_CODES_WITHIN).await?;
        return tx.refuse(Error::InvalidCode).await;
    };
    let demands =
        Demands { two_factors: waiting.two_factors, consent: true, ..Demands::none(tenant) };
    Ok(Entered { code, client: waiting.client, reach: waiting.reach, demands })
}

impl Entered {
    pub fn user_code(&self) -> String {
        spelled(&self.code)
    }

    /// Fails once the code has expired or was answered.
    pub async fn client(&self, tenant: &Tenant) -> Result<Client> {
        let rows = tenant.read();
        let found = tickets::find::<Waiting>(tenant, &rows, &self.code).await?;
        found.filter(|found| found.state.is_open(tenant.now())).ok_or(Error::InvalidCode)?;
        clients::by_id(&rows, self.client).await?.ok_or(Error::InvalidCode)
    }

    /// Without a `fit`, the device is denied.
    pub async fn answer(&self, tenant: &Tenant, client: &Client, fit: Option<&Fit>) -> Result<()> {
        let tx = tenant.begin().await?;
        let found = tickets::lock::<Waiting>(&tx, &self.code).await?.map(|found| found.state);
        let is_it = |waiting: &Waiting| waiting.is_open(tx.now) && waiting.client == self.client;
        let mut waiting = found.filter(is_it).ok_or(Error::InvalidCode)?;
        waiting.verdict = Some(match fit {
            None => Verdict::Denied,
            Some(fit) => {
                let session = fit.lend(&tx, client, &waiting.reach).await?;
                Verdict::Approved {
                    user_id: session.user_id,
                    session_id: session.id,
                    proven: session.methods,
                    organization_id: fit.organization_id(),
                }
            }
        });
        tickets::put(&tx, &self.code, None, &waiting).await?;
        tx.commit().await
    }
}

async fn keep_waiting(tx: Tx<'_>, code: &str, mut waiting: Waiting) -> Result<super::Failure> {
    let interval = TimeDelta::seconds(waiting.interval_seconds) - EARLY_BY;
    let is_early = waiting.polled_at.is_some_and(|last| tx.now < last + interval);
    waiting.polled_at = Some(tx.now);
    if is_early {
        waiting.interval_seconds += INTERVAL_SECONDS;
    }
    tickets::put(&tx, code, None, &waiting).await?;
    tx.commit().await?;
    let seconds = waiting.interval_seconds;
    Ok(match is_early {
        true => Code::SlowDown.because(format!("Ask only every {seconds} seconds")),
        false => Code::AuthorizationPending.because("The user has not answered yet"),
    })
}

pub(super) async fn poll<'t>(calling: &'t Calling, sent: &Parameters) -> Outcome<(Tx<'t>, Earned)> {
    let Calling { tenant, client, .. } = calling;
    let device_code = sent.required("device_code")?;
    let code = device_code.get(..CODE_LENGTH).unwrap_or_default();
    let tx = calling.begin().await?;
    let found = tickets::lock::<Waiting>(&tx, code).await?.filter(|found| {
        constant_time_eq(found.state.device_code.as_bytes(), device_code.as_bytes())
            && found.state.client == client.id()
    });
    let mut found = found.ok_or_else(|| {
        Code::InvalidGrant.because("The device_code is unknown, used, or another client's")
    })?;
    if found.state.expires_at <= tx.now {
        return Err(Code::ExpiredToken.because("The device_code has expired"));
    }
    let (user_id, session_id, proven, organization_id) = match found.state.verdict.take() {
        None => return Err(keep_waiting(tx, code, found.state).await?),
        Some(Verdict::Denied) => return Err(Code::AccessDenied.because("The user has declined")),
        Some(Verdict::Approved { user_id, session_id, proven, organization_id }) => {
            (user_id, session_id, proven, organization_id)
        }
    };
    found.spend(&tx).await?;
    client.hold(&tx).await?;
    users::try_lock(&tx, user_id).await?;
    tx.lock::<session::Entity>(session::Column::Id, session_id).await?;
    let approver = lending::standing(tenant, &tx, session_id, &proven, organization_id).await?;
    let is_enough = |approver: &lending::Standing| {
        client.is_content_with(&proven)
            && approver.rights(tenant).meet(&client.settings.required_roles)
    };
    let mut standing = approver.filter(is_enough).ok_or_else(exchange::ended)?;

    // A session of its own, so that the device stays signed in when the browser signs out.
    standing.session.methods = proven;
    standing.session = sessions::open_for_device(&tx, &standing, &client.settings.name).await?;
    let mut terms = Terms::new(&standing.session, found.state.reach, None);
    terms.needs_assertion = client.is_public() && calling.has_signed;
    let target = terms.reach.narrowed(&tx, client, scopes::named_resource(sent)?, &[]).await?;
    let grant = grants::open(&tx, client, &standing.session, organization_id, &terms).await?;
    Ok((tx, Earned { grant, terms, standing, target, nonce: None }))
}
