//! Clients that register themselves (RFC 7591), and the bounds on how many there are.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, Select, sea_query::Expr};
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::{
    Client, ClientType, Column, Entity, GrantType, Settings, Source, management,
    settings::MAX_NAME_LENGTH, uris,
};
use crate::{
    auth::{
        Error, Result, Tenant,
        events::audit::Event,
        instance::{identity, tenant::Tx, text},
        oauth::{Code, Failure, Outcome},
    },
    clock::Timestamp,
    crypto::Algorithm,
    json,
};

const MAX_BYTES: usize = 10 * 1024;
const MAX_REDIRECT_URIS: usize = 20;
const MAX_PER_APPLICATION: u64 = 10_000;
const MAX_UNUSED: u64 = 1000;
const UNUSED_LIFETIME: TimeDelta = TimeDelta::days(1);
/// For this long an unused client gives way to no other, so that its user can sign in.
const UNUSED_PROTECTED: TimeDelta = TimeDelta::minutes(15);
const IDLE_LIFETIME: TimeDelta = TimeDelta::days(90);
/// The expiry of a client in use is written at most this often.
const RENEWED_EVERY: TimeDelta = TimeDelta::days(1);

pub const AUTH_METHODS: [&str; 4] =
    ["client_secret_basic", "client_secret_post", "private_key_jwt", "none"];

/// What a client says of itself. Members that we do not know are ignored.
#[derive(Deserialize)]
pub(super) struct Metadata {
    pub client_id: Option<String>,
    pub client_name: Option<String>,
    pub token_endpoint_auth_method: Option<String>,
    pub token_endpoint_auth_methods_supported: Option<Vec<String>>,
    redirect_uris: Option<Vec<String>>,
    post_logout_redirect_uris: Option<Vec<String>>,
    backchannel_logout_uri: Option<String>,
    grant_types: Option<Vec<String>>,
    response_types: Option<Vec<String>>,
    id_token_signed_response_alg: Option<Algorithm>,
    jwks: Option<Value>,
    jwks_uri: Option<String>,
    scope: Option<String>,
}

/// The name is shown for consent, so it must not reorder or hide the words around it.
fn plain_name(given: &str) -> String {
    let visible = given.chars().filter(|c| !identity::is_invisible(c));
    text::one_line(&visible.take(MAX_NAME_LENGTH).collect::<String>())
}

impl Metadata {
    pub fn read(members: Map<String, Value>) -> Result<Self> {
        Ok(json::read(members.into())?)
    }

    /// Grant types that it may not have are dropped. Nobody has vouched for it, so it gets no token
    /// without a user.
    fn grant_types(&self) -> Vec<GrantType> {
        let Some(asked) = &self.grant_types else {
            return Settings::default().grant_types;
        };
        let known = asked.iter().filter_map(|name| GrantType::named(name));
        known.filter(|grant_type| *grant_type != GrantType::ClientCredentials).collect()
    }

    pub fn settings(&self, kind: ClientType, has_keys: bool) -> Result<Settings> {
        let redirect_uris = self.redirect_uris.clone().unwrap_or_default();
        let name = self.client_name.as_deref().map(plain_name).filter(|name| !name.is_empty());
        let host = || redirect_uris.first().map(|uri| plain_name(&uris::shown_host(uri)));
        let settings = Settings {
            name: name
                .or_else(host)
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| "Unnamed app".into()),
            kind,
            post_logout_redirect_uris: self.post_logout_redirect_uris.clone().unwrap_or_default(),
            backchannel_logout_uri: self.backchannel_logout_uri.clone(),
            grant_types: self.grant_types(),
            id_token_signed_response_alg: self
                .id_token_signed_response_alg
                .unwrap_or(Algorithm::Rs256),
            jwks: self.jwks.clone().filter(|_| has_keys),
            jwks_uri: self.jwks_uri.clone().filter(|_| has_keys),
            redirect_uris,
            ..Settings::default()
        };
        let settings = settings.checked()?;
        let uses_codes = settings.grant_types.contains(&GrantType::AuthorizationCode);
        let lacks_code = |types: &Vec<String>| types.iter().all(|name| name != "code");
        if !settings.signs_users_in() {
            Err(Error::invalid("grant_types", "must hold authorization_code or the device grant"))
        } else if uses_codes && !(1..=MAX_REDIRECT_URIS).contains(&settings.redirect_uris.len()) {
            Err(Error::invalid("redirect_uris", "must have from 1 to 20 entries"))
        } else if uses_codes && self.response_types.as_ref().is_some_and(lacks_code) {
            Err(Error::invalid("response_types", "must hold code"))
        } else if has_keys && !settings.has_keys() {
            Err(Error::invalid("jwks_uri", "or jwks is needed for private_key_jwt"))
        } else {
            Ok(settings)
        }
    }
}

fn self_registered() -> Select<Entity> {
    Entity::find()
        .filter(Column::Kind.is_in([Source::Registration.name(), Source::Document.name()]))
}

/// For a transaction that has its turn.
pub(super) async fn make_room(tx: &Tx<'_>) -> Result<()> {
    let unused = || self_registered().filter(Column::WasUsed.eq(false));
    if tx.count(unused()).await? < MAX_UNUSED
        && tx.count(self_registered()).await? < MAX_PER_APPLICATION
    {
        return Ok(());
    }
    let oldest = tx.one(unused().order_by_asc(Column::Id)).await?;
    let gives_way_at = oldest.as_ref().map_or(tx.now, |row| row.created_at) + UNUSED_PROTECTED;
    let Some(oldest) = oldest.filter(|_| gives_way_at <= tx.now) else {
        let retry_after = tx.now.seconds_until(gives_way_at);
        return Err(Error::RateLimited { what: "self-registered clients", retry_after });
    };
    let if_still_unused = Entity::delete_many().filter(Column::WasUsed.eq(false));
    tx.delete(if_still_unused.filter(Column::Id.eq(oldest.id))).await?;
    Ok(())
}

/// Later than that of any grant which it holds.
pub(super) fn expiry_after_use(tenant: &Tenant) -> Timestamp {
    tenant.now() + IDLE_LIFETIME.max(tenant.settings().session_lifetime()) + RENEWED_EVERY
}

pub(super) async fn keep_alive(tx: &Tx<'_>, client: &Client) -> Result<()> {
    let expiry = expiry_after_use(tx.tenant);
    if client.expires_at().is_some_and(|end| end + RENEWED_EVERY <= expiry) {
        let renew = Entity::update_many()
            .col_expr(Column::WasUsed, Expr::value(true))
            .col_expr(Column::ExpiresAt, Expr::value(expiry));
        tx.update(renew.filter(Column::Id.eq(client.id()))).await?;
    }
    Ok(())
}

/// For a transaction that has its turn.
pub(super) async fn add(tx: &Tx<'_>, client: &mut Client) -> Result<()> {
    make_room(tx).await?;
    client.row.expires_at = Some(tx.now + UNUSED_LIFETIME);
    client.store(tx).await?;
    management::record(tx, Event::ClientCreated, client).await
}

fn refusal(error: Error) -> Failure {
    match &error {
        Error::Invalid { field, .. } if field.starts_with("redirect_uris") => {
            Code::InvalidRedirectUri.because(error.to_string())
        }
        Error::Invalid { .. } => Code::InvalidClientMetadata.because(error.to_string()),
        _ => error.into(),
    }
}

/// Returns the client's information response. It has no member that is null or empty, since those
/// break some SDKs.
pub async fn register(tenant: &Tenant, body: &[u8]) -> Outcome<Map<String, Value>> {
    if !tenant.settings().dynamic_registration_enabled {
        return Err(Code::AccessDenied.because(
            "Registration is turned off by this application's dynamic_registration_enabled",
        ));
    }
    if body.len() > MAX_BYTES {
        return Err(Code::InvalidClientMetadata.because("The metadata is larger than 10 KiB"));
    }
    let members =
        json::parse_object(body).map_err(|why| Code::InvalidClientMetadata.because(why))?;
    let metadata = Metadata::read(members).map_err(refusal)?;
    let method = metadata.token_endpoint_auth_method.as_deref().unwrap_or("client_secret_basic");
    if !AUTH_METHODS.contains(&method) {
        let known = AUTH_METHODS.join(", ");
        return Err(Code::InvalidClientMetadata
            .because(format!("token_endpoint_auth_method must be one of {known}")));
    }
    let kind = if method == "none" { ClientType::Public } else { ClientType::Confidential };
    let settings = metadata.settings(kind, method == "private_key_jwt").map_err(refusal)?;
    let mut client = Client::new(tenant, Source::Registration, settings);
    let secret = client.needs_secret().then(|| client.give_secret());

    let tx = tenant.begin().await?;
    tx.lock_application().await?;
    add(&tx, &mut client).await?;
    tx.commit().await?;

    let settings = &client.settings;
    let uses_codes = client.has_grant_type(GrantType::AuthorizationCode);
    let members = [
        ("client_id", json!(client.client_id())),
        ("client_id_issued_at", json!(client.created_at().seconds())),
        ("client_secret", json!(secret.as_ref().map(|secret| secret.expose()))),
        ("client_secret_expires_at", json!(secret.as_ref().map(|_| 0))),
        ("client_name", json!(settings.name)),
        ("token_endpoint_auth_method", json!(method)),
        ("redirect_uris", json!(settings.redirect_uris)),
        ("post_logout_redirect_uris", json!(settings.post_logout_redirect_uris)),
        ("backchannel_logout_uri", json!(settings.backchannel_logout_uri)),
        ("grant_types", json!(settings.grant_types)),
        ("response_types", json!(uses_codes.then_some(["code"]))),
        ("id_token_signed_response_alg", json!(settings.id_token_signed_response_alg)),
        ("jwks", json!(settings.jwks)),
        ("jwks_uri", json!(settings.jwks_uri)),
        ("scope", json!(metadata.scope)),
    ];
    let is_filled = |value: &Value| ![json!(null), json!([]), json!("")].contains(value);
    let filled = members.into_iter().filter(|(_, value)| is_filled(value));
    Ok(filled.map(|(name, value)| (name.to_owned(), value)).collect())
}
