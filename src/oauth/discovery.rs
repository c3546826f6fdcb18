//! What a client learns from the issuer's URL alone. Only what works is listed.

use poem::{
    Request, Response,
    http::{HeaderValue, StatusCode, header},
};
use serde_json::{Value, json};

use crate::{
    auth::{
        Tenant,
        instance::foreign_token::ALGORITHMS as ASSERTION_ALGORITHMS,
        oauth::{
            Outcome, claims,
            clients::{GrantType, registration::AUTH_METHODS},
            keys, paths,
            request::{PROMPTS, RESPONSE_MODES},
            resources, scopes,
        },
    },
    crypto::Algorithm,
    http,
    language::Language,
};

fn cacheable(document: &Value) -> Response {
    let mut response = http::json_response(StatusCode::OK, document);
    let for_a_minute = HeaderValue::from_static("public, max-age=60");
    response.headers_mut().insert(header::CACHE_CONTROL, for_a_minute);
    response
}

pub async fn jwks(tenant: Tenant, _: Request) -> Outcome<Response> {
    Ok(cacheable(&json!({ "keys": keys::published(&tenant).await? })))
}

/// One document serves both OpenID Connect and RFC 8414.
pub async fn metadata(tenant: Tenant, _: Request) -> Outcome<Response> {
    let issuer = tenant.base_url();
    let at = |path| json!(format!("{issuer}{path}"));
    let resources = resources::all(&tenant).await?.into_iter();
    let of_resources = resources.flat_map(|resource| resource.settings.scopes);
    let scopes = scopes::distinct(
        scopes::OF_IDENTITY
            .into_iter()
            .chain([scopes::GROUPS])
            .map(String::from)
            .chain(of_resources),
    );
    let with_proof: Vec<_> = AUTH_METHODS.into_iter().filter(|method| *method != "none").collect();

    let mut members = vec![
        ("issuer", json!(issuer)),
        ("authorization_endpoint", at(paths::AUTHORIZE)),
        ("token_endpoint", at(paths::TOKEN)),
        ("userinfo_endpoint", at(paths::USERINFO)),
        ("jwks_uri", at(paths::JWKS)),
        ("introspection_endpoint", at(paths::INTROSPECT)),
        ("revocation_endpoint", at(paths::REVOKE)),
        ("device_authorization_endpoint", at(paths::DEVICE_AUTHORIZATION)),
        ("end_session_endpoint", at(paths::LOGOUT)),
        ("scopes_supported", json!(scopes)),
        ("claims_supported", json!(claims::SUPPORTED)),
        ("response_types_supported", json!(["code"])),
        ("response_modes_supported", json!(RESPONSE_MODES)),
        ("grant_types_supported", json!(GrantType::ALL)),
        ("code_challenge_methods_supported", json!(["S256"])),
        ("subject_types_supported", json!(["public"])),
        ("acr_values_supported", json!([claims::ONE_FACTOR, claims::TWO_FACTORS])),
        ("prompt_values_supported", json!(PROMPTS)),
        ("ui_locales_supported", json!(Language::ALL.map(Language::tag))),
        ("id_token_signing_alg_values_supported", json!(Algorithm::ALL)),
        ("token_endpoint_auth_methods_supported", json!(AUTH_METHODS)),
        ("token_endpoint_auth_signing_alg_values_supported", json!(ASSERTION_ALGORITHMS)),
        ("revocation_endpoint_auth_methods_supported", json!(AUTH_METHODS)),
        ("revocation_endpoint_auth_signing_alg_values_supported", json!(ASSERTION_ALGORITHMS)),
        ("introspection_endpoint_auth_methods_supported", json!(with_proof)),
        ("introspection_endpoint_auth_signing_alg_values_supported", json!(ASSERTION_ALGORITHMS)),
        ("authorization_response_iss_parameter_supported", json!(true)),
        ("backchannel_logout_supported", json!(true)),
        ("backchannel_logout_session_supported", json!(true)),
        ("claims_parameter_supported", json!(false)),
        ("request_parameter_supported", json!(false)),
        ("request_uri_parameter_supported", json!(false)),
    ];
    if tenant.settings().dynamic_registration_enabled {
        members.push(("registration_endpoint", at(paths::REGISTER)));
        members.push(("client_id_metadata_document_supported", json!(true)));
    }
    Ok(cacheable(&members.into_iter().collect()))
}
