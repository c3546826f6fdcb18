//! An authorization request: reading it, and the way back to its client.

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{
    Code, Failure, Outcome, Parameters,
    choice::{ORGANIZATION, Wish},
    claims,
    clients::{self, Client, GrantType},
    encoded,
    grants::Binding,
    scopes::{OPENID, Reach},
    tokens::Hint,
    with_query,
};
use crate::{auth::Tenant, clock::Timestamp, language::Language};

const MAX_STATE_BYTES: usize = 4096;
const MAX_NONCE_BYTES: usize = 1024;
const MAX_LOGIN_HINT_BYTES: usize = 320;
const CHALLENGE_LENGTH: usize = 43;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum Mode {
    Query,
    Fragment,
    FormPost,
}

pub const RESPONSE_MODES: [&str; 3] = ["query", "fragment", "form_post"];
pub const PROMPTS: [&str; 4] = ["none", "login", "consent", "select_account"];

/// Where and how the client gets its answer. Only a URI that the client has listed gets in here.
#[derive(Clone, Serialize, Deserialize)]
pub struct WayBack {
    uri: String,
    mode: Mode,
    state: Option<String>,
}

/// What the browser takes to the client.
pub enum Answer {
    Redirect(String),
    Form { action: String, fields: Vec<(&'static str, String)> },
}

impl WayBack {
    pub fn uri(&self) -> &str {
        &self.uri
    }

    pub(super) fn with(&self, tenant: &Tenant, mut fields: Vec<(&'static str, String)>) -> Answer {
        fields.extend(self.state.clone().map(|state| ("state", state)));
        fields.push(("iss", tenant.base_url()));
        match self.mode {
            Mode::Query => Answer::Redirect(with_query(&self.uri, &fields)),
            Mode::Fragment => Answer::Redirect(format!("{}#{}", self.uri, encoded(&fields))),
            Mode::FormPost => Answer::Form { action: self.uri.clone(), fields },
        }
    }

    pub fn with_error(&self, tenant: &Tenant, code: Code, description: &str) -> Answer {
        let error = ("error", code.name().to_owned());
        self.with(tenant, vec![error, ("error_description", description.to_owned())])
    }
}

/// What a client demands of the sign-in.
#[derive(Clone, Serialize, Deserialize)]
pub struct Demands {
    pub(super) asked_at: Timestamp,
    /// In seconds. `prompt=login` is 0.
    pub(super) max_age: Option<u32>,
    pub(super) two_factors: bool,
    /// The user whom an `id_token_hint` names.
    pub(super) subject: Option<Uuid>,
    pub(super) consent: bool,
    pub(super) choice_of_account: bool,
    #[serde(default)]
    pub(super) organization: Wish,
}

impl Demands {
    /// If so, whoever is signed in is most likely the one to sign in again.
    pub fn is_only_for_freshness(&self) -> bool {
        self.limits_age() && self.subject.is_none()
    }

    pub fn limits_age(&self) -> bool {
        self.max_age.is_some()
    }

    /// Two factors, proven for this very request.
    pub fn wants_a_factor_now(&self) -> bool {
        self.two_factors && self.max_age == Some(0)
    }

    pub fn none(tenant: &Tenant) -> Self {
        Self {
            asked_at: tenant.now(),
            max_age: None,
            two_factors: false,
            subject: None,
            consent: false,
            choice_of_account: false,
            organization: Wish::Usual,
        }
    }

    /// Whether a question to the person need only be which account to use.
    pub fn is_only_about_account(&self) -> bool {
        !self.consent
    }

    async fn read(tenant: &Tenant, client: &Client, sent: &Parameters) -> Outcome<Self> {
        let prompts = sent.words("prompt")?;
        let max_age = sent.get("max_age")?.map(|text| match text.parse::<u64>() {
            Ok(seconds) => Ok(u32::try_from(seconds).unwrap_or(u32::MAX)),
            Err(_) => Err(Code::InvalidRequest.because("max_age must be a number of seconds")),
        });
        let max_age = max_age.transpose()?;
        let mut subject = None;
        if let Some(token) = sent.get("id_token_hint")? {
            let hint =
                Hint::read(tenant, token).await?.filter(|hint| hint.aud == client.client_id());
            let problem = "id_token_hint is no ID token that this issuer gave to this client";
            subject = Some(hint.ok_or_else(|| Code::InvalidRequest.because(problem))?.sub);
        }
        let choice_of_account = prompts.contains(&"select_account");
        let organization = match sent.at_most(ORGANIZATION, MAX_LOGIN_HINT_BYTES)? {
            Some(name) => Wish::Named(name.to_owned()),
            None if choice_of_account => Wish::Ask,
            None => Wish::Usual,
        };
        Ok(Self {
            organization,
            asked_at: tenant.now(),
            max_age: if prompts.contains(&"login") { Some(0) } else { max_age },
            two_factors: claims::demands_two_factors(&sent.words("acr_values")?),
            subject,
            consent: prompts.contains(&"consent"),
            choice_of_account,
        })
    }
}

/// A request that was found good. It travels with the pages, so its client is looked up again.
#[derive(Clone, Serialize, Deserialize)]
pub struct Request {
    pub(super) client_id: String,
    pub way_back: WayBack,
    was_uri_sent: bool,
    code_challenge: Option<String>,
    nonce: Option<String>,
    pub reach: Reach,
    pub demands: Demands,
    /// No page may be shown.
    pub is_silent: bool,
    pub login_hint: Option<String>,
    /// The first of `ui_locales` that we speak.
    pub language: Option<String>,
}

/// The part of a request without which its client cannot even be told of an error.
pub struct Envelope {
    pub client: Client,
    pub way_back: WayBack,
    pub is_silent: bool,
}

fn unlisted_uri() -> Failure {
    Code::InvalidRequest
        .because("The redirect_uri is not one of the client's redirect_uris, letter for letter")
}

impl Envelope {
    /// Its errors are for a page, never for a redirect.
    pub async fn read(tenant: &Tenant, sent: &Parameters) -> Outcome<Self> {
        let client = clients::named(tenant, sent.required("client_id")?).await?;
        let is_openid = sent.words("scope").unwrap_or_default().contains(&OPENID);
        let uri = match (sent.get("redirect_uri")?, client.settings.redirect_uris.as_slice()) {
            (Some(uri), _) if client.has_redirect_uri(uri) => uri,
            (Some(_), _) => return Err(unlisted_uri()),
            // OAuth allows this, and OpenID Connect does not.
            (None, [only]) if !is_openid => only,
            (None, _) => return Err(Code::InvalidRequest.because("redirect_uri is missing")),
        };
        let way_back = WayBack {
            mode: mode_of(sent, uri).unwrap_or(Mode::Query),
            state: sent.at_most("state", MAX_STATE_BYTES).ok().flatten().map(str::to_owned),
            uri: uri.to_owned(),
        };
        let is_silent = sent.words("prompt").unwrap_or_default().contains(&"none");
        Ok(Self { client, way_back, is_silent })
    }

    /// Its errors go back to the client.
    pub async fn open(&self, tenant: &Tenant, sent: &Parameters) -> Outcome<Request> {
        refuse_what_is_not_offered(sent)?;
        self.client.ensure_grant_type(GrantType::AuthorizationCode)?;
        mode_of(sent, &self.way_back.uri)?;
        sent.at_most("state", MAX_STATE_BYTES)?;
        if self.is_silent && sent.words("prompt")?.len() > 1 {
            return Err(Code::InvalidRequest.because("prompt=none goes with no other value"));
        }
        let language = sent.words("ui_locales")?.into_iter().find_map(Language::of);
        let login_hint = sent.get("login_hint")?.filter(|hint| hint.len() <= MAX_LOGIN_HINT_BYTES);
        Ok(Request {
            client_id: self.client.client_id().to_owned(),
            way_back: self.way_back.clone(),
            was_uri_sent: sent.get("redirect_uri")?.is_some(),
            code_challenge: challenge_of(&self.client, sent)?,
            nonce: sent.at_most("nonce", MAX_NONCE_BYTES)?.map(str::to_owned),
            reach: Reach::asked_for(tenant, &self.client, sent).await?,
            demands: Demands::read(tenant, &self.client, sent).await?,
            is_silent: self.is_silent,
            login_hint: login_hint.map(str::to_owned),
            language: language.map(|language| language.tag().to_owned()),
        })
    }
}

fn mode_of(sent: &Parameters, uri: &str) -> Outcome<Mode> {
    let is_web = ["http://", "https://"].iter().any(|scheme| uri.starts_with(scheme));
    match sent.get("response_mode")? {
        None | Some("query") => Ok(Mode::Query),
        Some("fragment") => Ok(Mode::Fragment),
        Some("form_post") if is_web => Ok(Mode::FormPost),
        Some(_) => Err(Code::InvalidRequest
            .because("response_mode must be query, fragment or, for a web site, form_post")),
    }
}

fn refuse_what_is_not_offered(sent: &Parameters) -> Outcome<()> {
    let unsupported = [
        ("request", Code::RequestNotSupported),
        ("request_uri", Code::RequestUriNotSupported),
        ("registration", Code::RegistrationNotSupported),
    ];
    for (name, code) in unsupported {
        if sent.all(name).next().is_some() {
            return Err(code.because(format!("The parameter {name} is not supported")));
        }
    }
    if sent.required("response_type")? != "code" {
        return Err(Code::UnsupportedResponseType.because("response_type must be code"));
    }
    Ok(())
}

fn challenge_of(client: &Client, sent: &Parameters) -> Outcome<Option<String>> {
    let is_hash = |text: &str| {
        text.len() == CHALLENGE_LENGTH
            && text.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'))
    };
    let problem = match (sent.get("code_challenge")?, sent.get("code_challenge_method")?) {
        (Some(challenge), Some("S256")) if is_hash(challenge) => return Ok(Some(challenge.into())),
        (Some(_), Some("S256")) => "code_challenge must be a SHA-256 hash in base64url, unpadded",
        (Some(_), _) => "code_challenge_method must be S256",
        (None, _) if client.is_public() => "A public client must send a code_challenge (PKCE)",
        (None, Some(_)) => "code_challenge is missing",
        (None, None) => return Ok(None),
    };
    Err(Code::InvalidRequest.because(problem))
}

impl Request {
    /// As it is now. Its errors are for a page, never for a redirect.
    pub async fn client(&self, tenant: &Tenant) -> Outcome<Client> {
        let client = clients::named(tenant, &self.client_id).await?;
        if !client.has_redirect_uri(&self.way_back.uri) {
            return Err(unlisted_uri());
        }
        client.ensure_grant_type(GrantType::AuthorizationCode)?;
        Ok(client)
    }

    pub(super) fn binding(&self) -> Binding {
        Binding {
            redirect_uri: self.way_back.uri.clone(),
            was_uri_sent: self.was_uri_sent,
            code_challenge: self.code_challenge.clone(),
            nonce: self.nonce.clone(),
        }
    }
}
