//! Trades a provider's code for its word on who signed in. None of its tokens is kept.

use base64::{Engine, prelude::BASE64_STANDARD};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use reqwest::{
    StatusCode,
    header::{AUTHORIZATION, HeaderMap, HeaderValue},
};
use rustls::pki_types::{PrivatePkcs8KeyDer, pem::PemObject};
use serde_json::{Map, Value, json};
use url::{Url, form_urlencoded};

use super::{
    Connection, Person, Provider, Vouched,
    departure::Departure,
    endpoints::{Endpoints, MAX_REPLY_BYTES},
    id_token::{self, Expected},
};
use crate::{
    auth::{Error, Result, Tenant, instance::foreign_token::ForeignToken},
    crypto::{Secret, SigningKey},
    json,
};

type Object = Map<String, Value>;

/// Some servers do not decode Basic credentials, so nothing is encoded that need not be.
const IN_BASIC: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
const APPLE_SECRET_SECONDS: i64 = 300;

pub async fn redeem(
    tenant: &Tenant,
    connection: &Connection,
    departure: &Departure,
    code: &Secret,
) -> Result<Vouched> {
    let _turn = connection.turn(tenant).await?;
    let endpoints = Endpoints::of(tenant, connection).await?;
    let calls = Calls { tenant, connection, endpoints: &endpoints };
    let tokens = calls.tokens(departure, code).await?;
    let token = |name| {
        let text = tokens.get(name).and_then(Value::as_str);
        text.ok_or_else(|| connection.failed(format!("its token endpoint sent no {name}")))
    };

    let claims = if connection.provider.has_id_tokens() {
        let expected = Expected {
            audiences: Vec::from_iter(connection.settings.client_id.as_deref()),
            nonces: &[&departure.nonce],
        };
        let verified =
            id_token::verify(tenant, connection, &endpoints, token("id_token")?, expected);
        let (ForeignToken { claims, .. }, _) = verified.await?;
        let lacks_address = connection.provider == Provider::Oidc && !tells_address(&claims);
        let lacks_groups = connection.organization_id.is_some() && !claims.contains_key("groups");
        match (lacks_address || lacks_groups) && endpoints.userinfo.is_some() {
            true => calls.with_userinfo(claims, token("access_token")?).await?,
            false => claims,
        }
    } else {
        calls.profile(token("access_token")?).await?
    };
    Ok(Vouched { person: Person::described_by(connection, &claims)?, claims, single_use: None })
}

fn tells_address(claims: &Object) -> bool {
    claims.contains_key("email") && claims.contains_key("email_verified")
}

/// The key in Apple's `.p8` file.
pub fn apple_key(key_id: &str, pem: &Secret) -> Option<SigningKey> {
    let der = PrivatePkcs8KeyDer::from_pem_slice(pem.expose().as_bytes()).ok()?;
    SigningKey::from_pkcs8(key_id.to_owned(), der.secret_pkcs8_der()).ok()
}

struct Calls<'a> {
    tenant: &'a Tenant,
    connection: &'a Connection,
    endpoints: &'a Endpoints,
}

impl Calls<'_> {
    async fn call(
        &self,
        what: &str,
        url: Url,
        authorization: Option<String>,
        form: Option<String>,
    ) -> Result<(StatusCode, Value)> {
        let failed = |reason: &str| self.connection.failed(format!("its {what}: {reason}"));
        let mut headers = HeaderMap::new();
        if let Some(credentials) = authorization {
            let value = HeaderValue::try_from(credentials);
            headers.insert(AUTHORIZATION, value.map_err(|_| failed("its token is malformed"))?);
        }
        let outbound = &self.tenant.instance.outbox.outbound;
        let answered = outbound.call(url, headers, form, MAX_REPLY_BYTES).await;
        let (status, body) = answered.map_err(|failure| failed(&failure.reason))?;
        match json::parse(&body) {
            Ok(value) => Ok((status, value)),
            Err(_) => {
                Err(failed(&format!("it answered with HTTP {}, and no JSON", status.as_u16())))
            }
        }
    }

    /// Apple's is a JWT that we sign.
    fn secret(&self) -> Result<Option<Secret>> {
        let Connection { settings, secret, .. } = self.connection;
        let (Some(team), Some(key_id), Some(pem)) = (&settings.team_id, &settings.key_id, secret)
        else {
            return Ok(secret.clone());
        };
        let key = apple_key(key_id, pem).ok_or_else(|| Error::internal("a key is unreadable"))?;
        let now = self.tenant.now().seconds();
        let claims = json!({
            "iss": team,
            "sub": settings.client_id,
            "aud": self.connection.issuer(),
            "iat": now,
            "exp": now + APPLE_SECRET_SECONDS,
        });
        Ok(Some(key.sign(&claims)?.into()))
    }

    async fn tokens(&self, departure: &Departure, code: &Secret) -> Result<Object> {
        let client_id = self.connection.settings.client_id.as_deref().unwrap_or_default();
        let secret = self.secret()?;
        let mut fields = vec![
            ("grant_type", "authorization_code"),
            ("code", code.expose()),
            ("redirect_uri", &departure.redirect_uri),
            ("code_verifier", &departure.verifier),
        ];
        let mut basic = None;
        match &secret {
            Some(secret) if self.endpoints.takes_secret_in_header => {
                let [id, secret] =
                    [client_id, secret.expose()].map(|part| utf8_percent_encode(part, IN_BASIC));
                basic = Some(format!("Basic {}", BASE64_STANDARD.encode(format!("{id}:{secret}"))));
            }
            Some(secret) => {
                fields.extend([("client_id", client_id), ("client_secret", secret.expose())])
            }
            None => fields.push(("client_id", client_id)),
        }
        let form = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        let url = self.endpoints.token.clone();
        let (status, reply) = self.call("token endpoint", url, basic, Some(form)).await?;

        // GitHub refuses with 200, and Facebook with an object.
        let text = |pointer| reply.pointer(pointer).and_then(Value::as_str);
        let error = text("/error").or(text("/error/message"));
        match (error, &reply) {
            (Some("invalid_grant" | "bad_verification_code"), _) => Err(Error::CodeRefused),
            (None, Value::Object(tokens)) if status == StatusCode::OK => Ok(tokens.clone()),
            _ => {
                let words = [error, text("/error_description")].into_iter().flatten();
                let words: String = words.map(|text| format!(": {text}")).collect();
                let status = status.as_u16();
                Err(self.connection.failed(format!("its token endpoint answered {status}{words}")))
            }
        }
    }

    async fn get(&self, path: Option<&str>, access_token: &str) -> Result<Value> {
        let failed =
            |reason: &str| self.connection.failed(format!("its userinfo endpoint{reason}"));
        let mut url = self.endpoints.userinfo.clone().ok_or_else(|| failed(" is not known"))?;
        if let Some(path) = path {
            url.set_path(&format!("{}{path}", url.path().trim_end_matches('/')));
        }
        let bearer = Some(format!("Bearer {access_token}"));
        match self.call("userinfo endpoint", url, bearer, None).await? {
            (StatusCode::OK, value) => Ok(value),
            (status, _) => Err(failed(&format!(" answered {}", status.as_u16()))),
        }
    }

    async fn profile(&self, access_token: &str) -> Result<Object> {
        let Value::Object(mut profile) = self.get(None, access_token).await? else {
            return Err(self.connection.failed("its userinfo endpoint sent no JSON object"));
        };
        if self.connection.provider == Provider::Github {
            // The profile's address is whichever the user likes to show, or none.
            let listed = self.get(Some("/emails"), access_token).await?;
            let is_primary = |entry: &&Value| entry.get("primary") == Some(&Value::Bool(true));
            let primary = listed.as_array().and_then(|entries| entries.iter().find(is_primary));
            for (claim, field) in [("email", "email"), ("email_verified", "verified")] {
                let value = primary.and_then(|entry| entry.get(field));
                profile.insert(claim.to_owned(), value.cloned().unwrap_or_default());
            }
        }
        Ok(profile)
    }

    async fn with_userinfo(&self, mut claims: Object, access_token: &str) -> Result<Object> {
        let userinfo = self.profile(access_token).await?;
        if userinfo.get("sub") != claims.get("sub") {
            return Err(self
                .connection
                .failed("its userinfo is of another user than its ID token"));
        }
        // An address and the word on it must come from one place.
        let source = if userinfo.contains_key("email") && !tells_address(&claims) {
            &userinfo
        } else {
            &claims
        };
        let of_address = ["email", "email_verified"]
            .map(|name| (name.to_owned(), source.get(name).cloned().unwrap_or_default()));
        claims.extend(of_address);
        for (name, value) in userinfo {
            claims.entry(name).or_insert(value);
        }
        Ok(claims)
    }
}
