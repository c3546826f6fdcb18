//! Queues mail in the transaction of its cause, within a limit for each recipient.

pub mod log;
pub mod own_server;
mod parts;
pub mod templates;
mod wording;

use chrono::TimeDelta;
pub use parts::Parts;
use serde_json::json;
pub(in crate::auth) use wording::{NewAddress, Notice, Purpose};

use self::{parts::Reader, wording::Letter};
use crate::{
    auth::{
        Error, Result, Tenant, User,
        events::{audit::Event, captured},
        instance::{
            OPERATORS_HOME_NAME,
            identity::{self, Email},
            tenant::Tx,
            text::one_line,
        },
        limits::throttle::Counter,
    },
    crypto::Secret,
    delivery::{Queue, mail::Mail},
};

/// Of one to the application, or to an organization.
pub(in crate::auth) const INVITATION_LIFETIME: TimeDelta = TimeDelta::days(7);
const WINDOW: TimeDelta = TimeDelta::minutes(15);
const LINKS_PER_WINDOW: i64 = 5;
const CODES_PER_WINDOW: i64 = 10;
const NOTICES_PER_WINDOW: i64 = 20;
const NOTICE_WORTH_SENDING_FOR: TimeDelta = TimeDelta::days(3);
const TEST_WORTH_SENDING_FOR: TimeDelta = TimeDelta::minutes(15);

/// Leave to send one link or code. It is taken for unknown addresses too, so that the limit says
/// nothing about who has an account.
pub(in crate::auth) struct Permit {
    purpose: Purpose,
    to: String,
}

/// Each purpose has its own count, so a stranger's reset requests cannot hold up sign-in codes. So
/// have requests without the secret, which must not use up the backend's.
pub(in crate::auth) async fn permit(tx: &Tx<'_>, purpose: Purpose, to: &str) -> Result<Permit> {
    let budget = if tx.tenant.actor.is_trusted() { "" } else { " without secret" };
    permit_from(tx, budget, purpose, to).await
}

/// Counts against a `budget` that nothing else uses.
pub(in crate::auth) async fn permit_from(
    tx: &Tx<'_>,
    budget: &str,
    purpose: Purpose,
    to: &str,
) -> Result<Permit> {
    let limit = if purpose == Purpose::Code { CODES_PER_WINDOW } else { LINKS_PER_WINDOW };
    count(tx, &format!("{purpose:?}{budget}"), to, limit).await?;
    Ok(Permit { purpose, to: to.to_owned() })
}

/// Hides how long `work` took, which tells whether it found an account to mail.
pub(in crate::auth) async fn in_even_time<T>(work: impl Future<Output = T>) -> T {
    let floor = tokio::time::sleep(std::time::Duration::from_millis(50));
    tokio::join!(work, floor).0
}

impl Permit {
    /// `secret` is the link or the code.
    pub async fn send(self, tx: &Tx<'_>, user: Option<&User>, secret: Secret) -> Result<()> {
        let letter = self.purpose.letter(&tx.tenant.voice(user), secret);
        enqueue(tx, self.to, user, letter, self.purpose.lifetime()).await.map(drop)
    }

    /// In place of a sign-up code.
    pub async fn send_account_exists(self, tx: &Tx<'_>, owner: &User, page: Secret) -> Result<()> {
        let letter = wording::account_exists(&tx.tenant.voice(Some(owner)), page);
        enqueue(tx, self.to, Some(owner), letter, WINDOW).await.map(drop)
    }
}

/// Invites someone to an organization. It is written alike whether or not they have an account.
pub(in crate::auth) async fn invite(
    tx: &Tx<'_>,
    to: &str,
    organization: &str,
    link: Secret,
) -> Result<()> {
    let budget = if tx.tenant.actor.is_trusted() { "Joining" } else { "Joining without secret" };
    count(tx, budget, to, LINKS_PER_WINDOW).await?;
    let letter = wording::joining(&tx.tenant.voice(None), organization, link);
    enqueue(tx, to.to_owned(), None, letter, INVITATION_LIFETIME).await.map(drop)
}

/// Tells a user of a change to their account. Past the limit the notice is dropped, not the change.
pub(in crate::auth) async fn notify(tx: &Tx<'_>, user: &User, notice: Notice<'_>) -> Result<()> {
    let Some(to) = user.email.clone() else {
        return Ok(());
    };
    match count(tx, notice.budget(), &to, NOTICES_PER_WINDOW).await {
        Err(Error::RateLimited { .. }) => return Ok(()),
        counted => counted?,
    }
    let letter = notice.letter(&tx.tenant.voice(Some(user)));
    enqueue(tx, to, Some(user), letter, NOTICE_WORTH_SENDING_FOR).await.map(drop)
}

/// Queues a mail that goes the way of all the application's, to show whether that works.
pub async fn send_test(tenant: &Tenant, to: &str) -> Result<log::Entry> {
    let voice = &tenant.voice(None);
    let (letter, greeting) = (wording::test(voice), voice.say("mail-hello"));
    send_as_test(tenant, to, Parts::built_in(tenant, voice, &letter, &greeting, tenant.logo_url())?)
        .await
}

pub async fn send_as_test(tenant: &Tenant, to: &str, parts: Parts) -> Result<log::Entry> {
    let to = Email::parse("recipient", to)?;
    tenant.admit()?;
    let tx = tenant.begin().await?;
    count(&tx, "Test", to.as_str(), NOTICES_PER_WINDOW).await?;
    let letter = wording::test(&tenant.voice(None));
    let entry = store(&tx, to.into(), None, &letter, parts, TEST_WORTH_SENDING_FOR).await?;
    tx.record(Event::MailTested, None, json!({ "recipient": entry.recipient })).await?;
    tx.commit().await?;
    Ok(entry)
}

async fn count(tx: &Tx<'_>, kind: &str, to: &str, limit: i64) -> Result<()> {
    let tally = Counter::new(tx.tenant, &format!("mail {kind} {to}"), None).lock(tx).await?;
    tally.add_mail(tx, limit, WINDOW).await
}

async fn enqueue(
    tx: &Tx<'_>,
    to: String,
    user: Option<&User>,
    letter: Letter,
    lifetime: TimeDelta,
) -> Result<log::Entry> {
    let reader = Reader::new(&to, user);
    let voice = &tx.tenant.voice(user);
    let parts = match Box::pin(templates::apply(tx, voice.language, &letter, &reader)).await? {
        Some(own) => own,
        None => Parts::built_in(
            tx.tenant,
            voice,
            &letter,
            &reader.greeting(voice),
            tx.tenant.logo_url(),
        )?,
    };
    store(tx, to, user, &letter, parts, lifetime).await
}

async fn store(
    tx: &Tx<'_>,
    to: String,
    user: Option<&User>,
    letter: &Letter,
    parts: Parts,
    lifetime: TimeDelta,
) -> Result<log::Entry> {
    let tenant = tx.tenant;
    let Parts { subject, html, text } = parts;
    let mut entry = log::Entry {
        application_id: tx.application_id(),
        id: tenant.new_id(),
        user_id: user.map(|user| user.id),
        recipient: to.clone(),
        kind: letter.kind.to_owned(),
        state: log::State::Pending.name().to_owned(),
        attempts: 0,
        answer: None,
        last_attempt_at: None,
        created_at: tx.now,
    };
    if tenant.is_test_environment() {
        let content = captured::Content {
            kind: entry.kind.clone(),
            subject: Some(subject),
            html: Some(html),
            text,
            link: letter.link.as_ref().map(|(_, link)| link.expose().to_owned()),
            code: letter.code.as_ref().map(|code| code.expose().to_owned()),
        };
        captured::keep(tx, entry.id, entry.user_id, &to, &content).await?;
        entry.state = log::State::Sent.name().to_owned();
        entry.answer = Some(captured::ANSWER.to_owned());
    } else {
        let mail = Mail {
            secret: letter.secret().map(str::to_owned),
            is_test: letter.kind == wording::TEST,
            from_name: sender_name(tenant),
            from: tenant.settings().mail_from.clone(),
            to,
            text,
            html,
            subject,
            date: tx.now,
        };
        let expires_at = tx.now + lifetime;
        let queued = mail.into_row(
            tenant.key(),
            entry.application_id,
            entry.id,
            letter.priority,
            expires_at,
        )?;
        tx.insert(queued).await?;
        tx.wake(Queue::Mail);
    }
    tx.insert(entry.clone()).await?;
    Ok(entry)
}

/// An application's mail must not pass for the operators', with which it may share an address.
fn sender_name(tenant: &Tenant) -> String {
    let name = one_line(&tenant.application.name);
    if looks_like_ours(&name) && !tenant.is_operators_home() {
        return format!("An application named {name}");
    }
    name
}

/// A letter of another script may look like any of ours.
fn looks_like_ours(name: &str) -> bool {
    let ours = OPERATORS_HOME_NAME.to_lowercase();
    let letters: Vec<_> = identity::fold(name).chars().filter(|c| c.is_alphanumeric()).collect();
    letters.len() == ours.len()
        && letters.iter().any(char::is_ascii)
        && letters
            .iter()
            .zip(ours.chars())
            .all(|(theirs, ours)| *theirs == ours || !theirs.is_ascii())
}
