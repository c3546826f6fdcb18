//! Sending someone to a provider, and knowing them again when they come back.

use aws_lc_rs::digest::{SHA256, digest};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use url::Url;
use uuid::Uuid;

use super::{Connection, Provider, Vouched, endpoints::Endpoints, exchange, id_token};
use crate::{
    auth::{
        Error, Result, Tenant,
        assurance::{Act, may},
        instance::tickets::{self, Kind, Ticket},
        sessions::Permit,
    },
    crypto::{Digest, Secret, random},
};

/// Who alone can finish what was started, and so what it is for.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Binding {
    /// A sign-in, for the application's backend, which must bind `state` to its own browser.
    Backend,
    /// A sign-in on the hosted pages.
    Browser(Digest),
    /// A link, for the user of this session.
    Session(Uuid),
    /// An admin's test, which only shows what came back.
    Test,
}

impl Binding {
    pub fn to_browser(tenant: &Tenant, cookie: &Secret) -> Self {
        Self::Browser(tenant.key().digest("departing browser", cookie.expose().as_bytes()))
    }

    pub fn to_session<A: Act>(permit: &Permit<A>) -> Self {
        Self::Session(permit.session().id)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Departure {
    connection_id: Uuid,
    binding: Binding,
    /// Where the hosted pages were headed.
    heading: Vec<(String, String)>,
    pub redirect_uri: String,
    pub verifier: String,
    pub nonce: String,
}

impl Ticket for Departure {
    const KIND: Kind = Kind::Departure;
    const LIFETIME: TimeDelta = TimeDelta::minutes(15);
}

pub struct Started {
    pub authorization_url: String,
    pub state: Secret,
}

/// Where the provider sends the person afterwards.
pub enum Return<'a> {
    ToPages,
    ToApplication(&'a str),
}

impl Return<'_> {
    fn uri(&self, tenant: &Tenant, connection: &Connection) -> Result<String> {
        match self {
            Self::ToPages => Ok(connection.callback_url(tenant)),
            // As it was sent, since the provider compares it letter for letter.
            Self::ToApplication(uri) if tenant.settings().listed_redirect(uri).is_some() => {
                Ok((*uri).to_owned())
            }
            Self::ToApplication(_) => Err(Error::invalid(
                "redirect_uri",
                "must be one of the application's redirect_uris",
            )),
        }
    }
}

pub async fn for_backend(
    tenant: &Tenant,
    connection: &Connection,
    redirect_uri: &str,
) -> Result<Started> {
    start(tenant, connection, Return::ToApplication(redirect_uri), Binding::Backend, None, false)
        .await
}

/// With `ask_again`, a provider that can be told so shows a page even if it knows the visitor.
pub async fn for_browser(
    tenant: &Tenant,
    connection: &Connection,
    cookie: &Secret,
    ask_again: bool,
) -> Result<Started> {
    let binding = Binding::to_browser(tenant, cookie);
    start(tenant, connection, Return::ToPages, binding, None, ask_again).await
}

pub async fn to_link(
    tenant: &Tenant,
    permit: &Permit<may::ChangeIdentities>,
    connection: &Connection,
    back: Return<'_>,
) -> Result<Started> {
    start(tenant, connection, back, Binding::to_session(permit), Some(permit), true).await
}

pub(super) async fn to_test(tenant: &Tenant, connection: &Connection) -> Result<Started> {
    start(tenant, connection, Return::ToPages, Binding::Test, None, true).await
}

async fn start(
    tenant: &Tenant,
    connection: &Connection,
    back: Return<'_>,
    binding: Binding,
    linker: Option<&Permit<may::ChangeIdentities>>,
    ask_again: bool,
) -> Result<Started> {
    if !connection.takes_browsers() {
        let problem = "takes no sign-in in a browser: it is a directory, or has no secret";
        return Err(Error::invalid("connection", problem));
    }
    let redirect_uri = back.uri(tenant, connection)?;
    tenant.admit()?;
    let turn = connection.turn(tenant).await?;
    let endpoints = Endpoints::of(tenant, connection).await?;
    drop(turn);

    let heading = tenant.client.heading.iter();
    let departure = Departure {
        connection_id: connection.id,
        binding,
        heading: heading.map(|(name, value)| ((*name).to_owned(), value.clone())).collect(),
        redirect_uri,
        verifier: random::alphanumeric(64),
        nonce: random::alphanumeric(43),
    };
    let tx = tenant.begin().await?;
    if let Some(permit) = linker {
        permit.lock(&tx).await?;
    }
    let user_id = linker.map(|permit| permit.user().id);
    let state = tickets::issue(&tx, "zos_", user_id, &departure).await?;
    tx.commit().await?;
    let url = request(connection, endpoints.authorization, &departure, &state, ask_again);
    Ok(Started { authorization_url: url.into(), state })
}

fn request(
    connection: &Connection,
    mut url: Url,
    departure: &Departure,
    state: &Secret,
    ask_again: bool,
) -> Url {
    let (own, facts) = (&connection.settings, connection.provider.facts());
    let scopes = if own.scopes.is_empty() { facts.scopes } else { &own.scopes.join(" ") };
    let challenge = BASE64_URL_SAFE_NO_PAD.encode(digest(&SHA256, departure.verifier.as_bytes()));
    let mut parameters = vec![
        ("response_type", "code"),
        ("client_id", own.client_id.as_deref().unwrap_or_default()),
        ("redirect_uri", &departure.redirect_uri),
        ("scope", scopes),
        ("state", state.expose()),
        ("nonce", &departure.nonce),
        ("code_challenge", &challenge),
        ("code_challenge_method", "S256"),
    ];
    parameters.extend(facts.parameters);
    if ask_again {
        parameters.extend(facts.to_ask_again);
    }
    // It narrows Google's list of accounts. The claim is what decides.
    if let [only] = own.hosted_domains.as_slice() {
        parameters.push(("hd", only));
    }
    url.query_pairs_mut().extend_pairs(parameters);
    // Apple does not read a plus as a space.
    let query = url.query().map(|query| query.replace('+', "%20"));
    url.set_query(query.as_deref());
    url
}

/// What a provider has sent back, beside `state`.
pub struct Answer<'a> {
    pub code: &'a Secret,
    pub issuer: Option<&'a str>,
    /// Apple's `user`.
    pub unsigned_user: Option<&'a str>,
}

/// A `state` that has just been spent.
pub struct Returned {
    pub connection: Connection,
    departure: Departure,
}

/// Spends `state` if it is for one of `bindings`, and for the connection `name` if that is known.
pub async fn come_back(
    tenant: &Tenant,
    state: &Secret,
    name: Option<&str>,
    bindings: &[Binding],
) -> Result<Returned> {
    let found = tickets::find::<Departure>(tenant, &tenant.read(), state.expose()).await?;
    let found = found.filter(|found| bindings.contains(&found.state.binding));
    let found = found.ok_or(Error::InvalidState)?;
    let is_meant = |connection: &Connection| {
        name.is_none_or(|name| name == connection.name)
            && (connection.settings.enabled || found.state.binding == Binding::Test)
    };
    let connection = Connection::with_id(tenant, &tenant.read(), found.state.connection_id).await?;
    let connection = connection.filter(is_meant).ok_or(Error::InvalidState)?;

    tenant.admit()?;
    let tx = tenant.begin().await?;
    if !found.spend(&tx).await? {
        return Err(Error::InvalidState);
    }
    tx.commit().await?;
    Ok(Returned { connection, departure: found.state })
}

impl Returned {
    pub fn binding(&self) -> &Binding {
        &self.departure.binding
    }

    pub fn heading(&self) -> &[(String, String)] {
        &self.departure.heading
    }

    pub async fn redeem(&self, tenant: &Tenant, answer: Answer<'_>) -> Result<Vouched> {
        let connection = &self.connection;
        // Microsoft's depends on a tenant that only the token names.
        let is_foreign = |issuer: &str| {
            connection.provider != Provider::Microsoft
                && !id_token::is_issuer(connection, issuer, "")
        };
        if answer.issuer.is_some_and(is_foreign) {
            return Err(Error::invalid("iss", "is not the issuer that the sign-in was started at"));
        }
        let mut vouched =
            exchange::redeem(tenant, connection, &self.departure, answer.code).await?;
        vouched.person = vouched.person.named_by(answer.unsigned_user);
        Ok(vouched)
    }
}
