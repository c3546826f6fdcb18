//! Who a provider says that someone is, from each provider's own words for it.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use uuid::Uuid;

use super::{Connection, Provider, microsoft};
use crate::{
    auth::{
        Error, Refusal, Result, User,
        instance::{
            identity::Email,
            tenant::Tx,
            text::one_line,
            tickets::{self, Kind, Ticket},
        },
    },
    json,
};

const MAX_SUBJECT_BYTES: usize = 255;
const MAX_TEXT_LENGTH: usize = 256;
const MAX_GROUPS: usize = 1000;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Person {
    pub connection_id: Uuid,
    pub subject: String,
    pub email: Option<Email>,
    /// The provider says so, and we take its word.
    pub email_verified: bool,
    pub username: Option<String>,
    pub name: Option<String>,
    pub given_name: Option<String>,
    pub family_name: Option<String>,
    pub avatar_url: Option<String>,
    pub locale: Option<String>,
    /// Read only from an organization's connection.
    #[serde(default)]
    pub groups: Vec<String>,
}

/// A person who has just proven to be that. Only this layer and a directory's bind make one.
pub struct Vouched {
    pub(in crate::auth) person: Person,
    /// All that the provider said.
    pub(in crate::auth) claims: Map<String, Value>,
    /// What proved it, if that could be shown again, and for how long.
    pub(super) single_use: Option<(String, TimeDelta)>,
}

#[derive(Serialize, Deserialize)]
struct Spent;

impl Ticket for Spent {
    const KIND: Kind = Kind::SpentIdToken;
    const LIFETIME: TimeDelta = TimeDelta::zero();
}

impl Vouched {
    pub(in crate::auth) fn by_directory(person: Person) -> Self {
        Self { person, claims: Map::new(), single_use: None }
    }

    pub fn person(&self) -> &Person {
        &self.person
    }

    pub fn claims(&self) -> &Map<String, Value> {
        &self.claims
    }

    /// In the transaction that grants what it buys.
    pub(in crate::auth) async fn spend(&self, tx: &Tx<'_>) -> Result<()> {
        match &self.single_use {
            Some((proof, life)) if !tickets::put_once(tx, proof, &Spent, *life).await? => {
                Err(Error::InvalidIdToken("was used before"))
            }
            _ => Ok(()),
        }
    }
}

/// A name that cannot be kept whole is no reason to refuse a sign-in.
pub(in crate::auth) fn tidy_name(text: &str) -> Option<String> {
    Some(one_line(text).chars().take(MAX_TEXT_LENGTH).collect())
        .filter(|text: &String| !text.is_empty())
}

/// Providers also send it as text.
fn is_true(value: Option<&Value>) -> bool {
    value.is_some_and(|value| *value == true || *value == "true" || *value == "1" || *value == 1)
}

impl Person {
    /// `claims` are an ID token's, or a profile.
    pub(super) fn described_by(
        connection: &Connection,
        claims: &Map<String, Value>,
    ) -> Result<Self> {
        let raw =
            |name: &str| claims.get(name).and_then(Value::as_str).filter(|text| !text.is_empty());
        let text = |names: &[&str]| names.iter().find_map(|name| tidy_name(raw(name)?));
        let flag = |name: &str| is_true(claims.get(name));
        let id = |name: &str| match claims.get(name)? {
            Value::Number(number) if number.is_u64() => Some(number.to_string()),
            _ => raw(name).map(str::to_owned),
        };
        let email = raw("email").and_then(|address| Email::parse("email", address).ok());

        let (subject, is_verified, is_admitted) = match connection.provider {
            Provider::Google => {
                let domains = &connection.settings.hosted_domains;
                let is_listed = raw("hd").is_some_and(|own| domains.iter().any(|one| one == own));
                // Any other address was checked once, and may have changed hands since.
                let is_googles = raw("hd").is_some() || email.as_ref().is_some_and(is_gmail);
                (id("sub"), flag("email_verified") && is_googles, domains.is_empty() || is_listed)
            }
            Provider::Microsoft => {
                let tenant_id = raw("tid").unwrap_or_default();
                let subject = id("tid").zip(id("oid")).map(|(tid, oid)| format!("{tid}/{oid}"));
                (subject, flag("xms_edov"), microsoft::admits(connection, tenant_id))
            }
            // The company runs it, and Entra never says that an address is verified. Google also
            // has private accounts with a company's address.
            Provider::Oidc if connection.organization_id.is_some() => {
                let is_denied = claims
                    .get("email_verified")
                    .is_some_and(|said| !said.is_null() && !is_true(Some(said)));
                let is_private =
                    connection.issuer() == Provider::Google.facts().issuer && raw("hd").is_none();
                (id("sub"), true, !is_denied && !is_private)
            }
            Provider::Apple | Provider::Oidc => (id("sub"), flag("email_verified"), true),
            Provider::Github => (id("id"), flag("email_verified"), true),
            Provider::Discord => (id("id"), flag("verified"), true),
            Provider::Gitlab => {
                let is_active = raw("state") == Some("active") && !flag("locked");
                (id("id"), raw("confirmed_at").is_some(), is_active)
            }
            Provider::Facebook => (id("id"), true, true),
            Provider::Ldap => (None, false, false),
        };
        let subject = subject.filter(|subject| is_subject(subject));
        let subject = subject.ok_or_else(|| connection.failed("it did not say who signed in"))?;
        if !is_admitted {
            return Err(Refusal::NotAdmitted.into());
        }
        Ok(Self {
            connection_id: connection.id,
            subject,
            email_verified: is_verified && email.is_some() && connection.can_verify_addresses(),
            email,
            username: text(&["preferred_username", "login", "username"]),
            name: text(&["name", "global_name"]),
            given_name: text(&["given_name", "first_name"]),
            family_name: text(&["family_name", "last_name"]),
            avatar_url: raw("picture").or(raw("avatar_url")).map(str::to_owned),
            locale: text(&["locale"]),
            groups: connection.organization_id.map(|_| groups_in(claims)).unwrap_or_default(),
        })
    }

    pub(in crate::auth) fn vouches_for_address_of(&self, user: &User) -> bool {
        self.email_verified && self.email.as_ref().map(Email::as_str) == user.email.as_deref()
    }

    /// Apple tells the name once, beside its token. Nobody has signed that, so it gives nothing else.
    pub(super) fn named_by(mut self, unsigned_user: Option<&str>) -> Self {
        let user = unsigned_user.and_then(|text| json::parse_object(text.as_bytes()).ok());
        let part = |name| tidy_name(user.as_ref()?.get("name")?.get(name)?.as_str()?);
        self.given_name = self.given_name.or(part("firstName"));
        self.family_name = self.family_name.or(part("lastName"));
        let parts = [&self.given_name, &self.family_name].map(|part| part.as_deref().unwrap_or(""));
        self.name = self.name.or(tidy_name(&parts.join(" ")));
        self
    }
}

/// Some providers send a single one as text.
fn groups_in(claims: &Map<String, Value>) -> Vec<String> {
    let listed = match claims.get("groups") {
        Some(Value::Array(names)) => names.as_slice(),
        other => other.map(std::slice::from_ref).unwrap_or_default(),
    };
    listed.iter().filter_map(|name| tidy_name(name.as_str()?)).take(MAX_GROUPS).collect()
}

pub fn is_subject(text: &str) -> bool {
    (1..=MAX_SUBJECT_BYTES).contains(&text.len()) && !text.contains(char::is_control)
}

fn is_gmail(email: &Email) -> bool {
    ["@gmail.com", "@googlemail.com"].iter().any(|end| email.as_str().ends_with(end))
}
