//! Queues text messages in the transaction of their cause. Each costs money, some of which a
//! number's owner may get, so every one passes the limits here.

pub mod sender;

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter};
use serde_json::json;
use uuid::Uuid;

use super::{audit::Event, captured, mail::log::State};
pub use crate::store::entities::sms_message::Model as Entry;
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        instance::{phone::PhoneNumber, tenant::Tx},
        limits::throttle::{Counter, Tally},
    },
    crypto::Secret,
    delivery::{Queue, sms::Text},
    store::{
        Page, PageRequest,
        entities::{
            sms_message::{Column, Entity},
            sms_sender,
        },
    },
};

pub const LIFETIME: TimeDelta = TimeDelta::minutes(5);
const DAY: TimeDelta = TimeDelta::days(1);

/// How many, and within what time.
type Limit = (i64, TimeDelta);

const TO_A_NUMBER: [Limit; 2] = [(5, TimeDelta::minutes(15)), (20, DAY)];
const FROM_A_CLIENT: Limit = (20, TimeDelta::hours(1));
const TO_NEW_NUMBERS_OF_A_USER: Limit = (10, DAY);
const SECOND_FACTORS_OF_A_USER: Limit = (20, DAY);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::auth) enum Purpose {
    SignIn,
    SecondFactor(Uuid),
    /// To a number that this user wants to add.
    NewNumber(Uuid),
    Test,
}

impl Purpose {
    fn name(self) -> &'static str {
        match self {
            Self::SignIn => "sign_in_code",
            Self::SecondFactor(_) => "code",
            Self::NewNumber(_) => "phone_verification",
            Self::Test => "test",
        }
    }
}

/// Leave to send one message. It is taken for unknown numbers too, so that no refusal says who has
/// an account. Only a message that is sent counts against the day.
pub(in crate::auth) struct Permit {
    purpose: Purpose,
    to: PhoneNumber,
    of_the_day: Tally,
}

async fn ensure_sender(tx: &Tx<'_>) -> Result<()> {
    let tenant = tx.tenant;
    let needs_none = tenant.is_test_environment() || tenant.instance.sms_folder.is_some();
    if needs_none || tx.one(sms_sender::Entity::find()).await?.is_some() {
        return Ok(());
    }
    Err(Refusal::NoSmsSender.into())
}

/// Second factors have counts of their own, which a stranger's requests cannot use up.
pub(in crate::auth) async fn permit(
    tx: &Tx<'_>,
    purpose: Purpose,
    to: &PhoneNumber,
) -> Result<Permit> {
    let tenant = tx.tenant;
    tenant.settings().ensure_sms_may_reach(to)?;
    ensure_sender(tx).await?;
    let is_factor = matches!(purpose, Purpose::SecondFactor(_));
    let budget = if is_factor { "sms factor" } else { "sms" };
    // Nor can a stranger use up what the backend may send to a number.
    let asker = if is_factor || tenant.actor.is_trusted() { "" } else { " without secret" };
    let open = async |subject: &str, most, what| {
        let tally = Counter::new(tenant, &format!("{budget} {subject}"), None).lock(tx).await?;
        tally.ensure_below(most, what, tx.now)?;
        Ok::<_, Error>(tally)
    };

    let mut counts = Vec::new();
    for limit in TO_A_NUMBER {
        let subject = format!("to {} in {}{asker}", to.as_str(), limit.1.num_seconds());
        counts.push((subject, limit, "text messages to this number"));
    }
    // A whole office may sign in from one address, and its numbers are proven.
    let client = tenant.client.network().filter(|_| !tenant.client.is_backend);
    if let Some(address) = client.filter(|_| !is_factor) {
        counts.push((format!("from {address}"), FROM_A_CLIENT, "text messages for this client"));
    }
    let of_user = match purpose {
        Purpose::NewNumber(user_id) => Some((user_id, TO_NEW_NUMBERS_OF_A_USER)),
        Purpose::SecondFactor(user_id) => Some((user_id, SECOND_FACTORS_OF_A_USER)),
        Purpose::SignIn | Purpose::Test => None,
    };
    if let Some((user_id, limit)) = of_user {
        counts.push((format!("by {user_id}"), limit, "text messages for this user"));
    }
    for (subject, (most, window), what) in counts {
        open(&subject, most, what).await?.add_within(tx, window).await?;
    }
    let daily_limit = tenant.settings().sms_daily_limit.into();
    let of_the_day = open("day", daily_limit, "text messages today (sms_daily_limit)").await?;
    Ok(Permit { purpose, to: to.clone(), of_the_day })
}

impl Permit {
    pub async fn send_code(self, tx: &Tx<'_>, user: Option<&User>, code: &Secret) -> Result<()> {
        let words = tx.tenant.voice(user).say_text("sms-code", code.expose());
        let text = Text { words, code: Some(code.expose().to_owned()) };
        self.enqueue(tx, user.map(|user| user.id), text).await?;
        Ok(())
    }

    /// In place of a code, to a number that is a user's but does not sign in.
    pub async fn refer_elsewhere(self, tx: &Tx<'_>, user: &User) -> Result<()> {
        let text = Text { words: tx.tenant.voice(Some(user)).say("sms-elsewhere"), code: None };
        self.enqueue(tx, Some(user.id), text).await?;
        Ok(())
    }

    async fn enqueue(self, tx: &Tx<'_>, user_id: Option<Uuid>, text: Text) -> Result<Entry> {
        self.of_the_day.add_within(tx, DAY).await?;
        let mut entry = Entry {
            application_id: tx.application_id(),
            id: tx.tenant.new_id(),
            user_id,
            recipient: self.to.into(),
            kind: self.purpose.name().to_owned(),
            state: State::Pending.name().to_owned(),
            sealed_text: None,
            attempts: 0,
            answer: None,
            next_attempt_at: None,
            expires_at: tx.now + LIFETIME,
            created_at: tx.now,
        };
        if tx.tenant.is_test_environment() {
            let content = captured::Content {
                kind: entry.kind.clone(),
                subject: None,
                html: None,
                text: text.words,
                link: None,
                code: text.code,
            };
            captured::keep(tx, entry.id, user_id, &entry.recipient, &content).await?;
            entry.state = State::Sent.name().to_owned();
            entry.answer = Some(captured::ANSWER.to_owned());
        } else {
            entry.sealed_text = Some(text.seal(tx.tenant.key(), entry.id)?);
            entry.next_attempt_at = Some(tx.now);
            tx.wake(Queue::Sms);
        }
        tx.insert(entry.clone()).await?;
        Ok(entry)
    }
}

/// A number in a field called `recipient`. In a query, an unescaped plus arrives as a space.
pub(super) fn recipient(tenant: &Tenant, typed: &str) -> Result<PhoneNumber> {
    let with_plus = typed.strip_prefix(' ').map(|rest| format!("+{rest}"));
    let number = with_plus.and_then(|text| tenant.settings().phone_number(&text).ok());
    number.map_or_else(|| tenant.settings().phone_number(typed), Ok).map_err(|error| match error {
        Error::Invalid { problem, .. } => Error::invalid("recipient", problem),
        other => other,
    })
}

/// Queues a message that goes the way of all the application's, to show whether that works.
pub async fn send_test(tenant: &Tenant, to: &str) -> Result<Entry> {
    let to = recipient(tenant, to)?;
    tenant.admit()?;
    let tx = tenant.begin().await?;
    let text = Text { words: tenant.voice(None).say("sms-test"), code: None };
    let entry = permit(&tx, Purpose::Test, &to).await?.enqueue(&tx, None, text).await?;
    tx.record(Event::SmsTested, None, json!({ "recipient": to })).await?;
    tx.commit().await?;
    Ok(entry)
}

/// Newest first.
pub async fn list(tenant: &Tenant, to: Option<&str>, page: PageRequest) -> Result<Page<Entry>> {
    let to = to.filter(|typed| !typed.trim().is_empty());
    let to = to.map(|typed| recipient(tenant, typed)).transpose()?;
    let condition = Condition::all().add_option(to.map(|to| Column::Recipient.eq(to.as_str())));
    Ok(tenant.read().page(Entity::find().filter(condition), Column::Id, page).await?)
}

pub(in crate::auth) async fn of_user(
    tenant: &Tenant,
    user: &User,
    page: PageRequest,
) -> Result<Page<Entry>> {
    let own = Entity::find().filter(Column::UserId.eq(user.id));
    Ok(tenant.read().page(own, Column::Id, page).await?)
}

pub async fn get(tenant: &Tenant, id: Uuid) -> Result<Entry> {
    tenant.read().get::<Entity>(Column::Id, id).await?.ok_or(Error::NotFound("text message"))
}
