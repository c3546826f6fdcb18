//! The endpoints that a client posts a form to, and userinfo.

use base64::{Engine, engine::general_purpose::STANDARD_PAD_INDIFFERENT};
use percent_encoding::percent_decode_str;
use poem::{
    Request, Response,
    http::{HeaderValue, Method, StatusCode, header},
};
use serde_json::{Value, json};

use super::reply;
use crate::{
    auth::{
        Tenant,
        oauth::{
            Code, Outcome, Parameters,
            clients::{
                authentication::{Basic, Calling, authenticate},
                registration,
            },
            device, exchange, inspection,
        },
    },
    crypto::Secret,
    http,
};

/// Only the body counts: a URL ends up in logs.
fn form_of(request: &Request) -> Parameters {
    http::form_fields(http::body(request)).collect()
}

/// Some clients percent-encode both parts, as RFC 6749 says, and some do not.
fn basic_of(request: &Request) -> Outcome<Option<Basic>> {
    let sent = http::header(request, "authorization").and_then(|value| value.split_once(' '));
    let Some((_, encoded)) = sent.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("basic")) else {
        return Ok(None);
    };
    let pair = STANDARD_PAD_INDIFFERENT.decode(encoded.trim()).ok();
    let pair = pair.and_then(|bytes| String::from_utf8(bytes).ok()).map(Secret::from);
    // From the right, since an id that is a URL has a colon and a secret has none.
    let parts = pair.as_ref().and_then(|pair| pair.expose().rsplit_once(':'));
    let (client_id, secret) = parts.ok_or_else(|| {
        Code::InvalidClient.because("The Authorization header is not Basic with an id and a secret")
    })?;
    let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
    Ok(Some(Basic { client_id: decoded(client_id), secret: decoded(secret).into() }))
}

async fn calling(tenant: Tenant, request: &Request) -> Outcome<(Calling, Parameters)> {
    if http::is_json(request) {
        return Err(Code::InvalidRequest
            .because("The Content-Type must be application/x-www-form-urlencoded"));
    }
    let sent = form_of(request);
    Ok((authenticate(tenant, basic_of(request)?, &sent).await?, sent))
}

fn uncached(status: StatusCode, body: &Value) -> Response {
    let mut response = http::json_response(status, body);
    response.headers_mut().insert(header::PRAGMA, HeaderValue::from_static("no-cache"));
    response
}

pub async fn token(tenant: Tenant, request: Request) -> Outcome<Response> {
    let (calling, sent) = calling(tenant, &request).await?;
    let tokens = exchange::tokens(&calling, &sent).await?;
    let members = [
        ("access_token", json!(tokens.access_token.expose())),
        ("token_type", json!("Bearer")),
        ("expires_in", json!(tokens.expires_in)),
        // Even if it is empty: without it, a client takes all that it asked for as granted.
        ("scope", json!(tokens.scope)),
        ("refresh_token", json!(tokens.refresh_token.as_ref().map(Secret::expose))),
        ("id_token", json!(tokens.id_token.as_ref().map(Secret::expose))),
    ];
    let present = members.into_iter().filter(|(_, value)| !value.is_null());
    Ok(uncached(StatusCode::OK, &present.collect()))
}

pub async fn authorize_device(tenant: Tenant, request: Request) -> Outcome<Response> {
    let (calling, sent) = calling(tenant, &request).await?;
    let started = device::start(&calling, &sent).await?;
    let body = json!({
        "device_code": started.device_code.expose(),
        "user_code": started.user_code,
        "verification_uri": started.verification_uri,
        "verification_uri_complete":
            format!("{}?user_code={}", started.verification_uri, started.user_code),
        "expires_in": started.expires_in,
        "interval": started.interval,
    });
    Ok(uncached(StatusCode::OK, &body))
}

pub async fn introspect(tenant: Tenant, request: Request) -> Outcome<Response> {
    let (calling, sent) = calling(tenant, &request).await?;
    Ok(uncached(StatusCode::OK, &inspection::introspect(&calling, sent.required("token")?).await?))
}

pub async fn revoke(tenant: Tenant, request: Request) -> Outcome<Response> {
    let (calling, sent) = calling(tenant, &request).await?;
    inspection::revoke(&calling, sent.required("token")?).await?;
    Ok(uncached(StatusCode::OK, &json!({})))
}

pub async fn register(tenant: Tenant, request: Request) -> Outcome<Response> {
    let information = registration::register(&tenant, http::body(&request)).await?;
    Ok(uncached(StatusCode::CREATED, &information.into()))
}

pub async fn userinfo(tenant: Tenant, request: Request) -> Outcome<Response> {
    let (in_header, form) = (http::bearer_token(&request), form_of(&request));
    let in_body = form.get("access_token")?.filter(|_| request.method() == Method::POST);
    let token = match (in_header.as_ref().map(Secret::expose), in_body) {
        (Some(one), Some(other)) if one != other => {
            return Err(
                Code::InvalidRequest.because("The header and the body hold different tokens")
            );
        }
        (Some(token), _) | (None, Some(token)) => token,
        (None, None) => return Ok(reply::no_token()),
    };
    Ok(uncached(StatusCode::OK, &inspection::userinfo(&tenant, token).await?.into()))
}
