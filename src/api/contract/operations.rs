//! Finishes an operation: its security requirements, parameters and errors.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::{Glossary, Object, objects_in, take_object, unwrap_lines};
use crate::api::{credentials, error::ErrorCode};

/// Failures that have a single code are put in `shared`, for operations to refer to.
pub fn finish(operation: &mut Object, glossary: &Glossary, shared: &mut Object) {
    if let Some(id) = operation.shift_remove("operationId") {
        operation.shift_insert(0, "operationId".into(), id);
    }
    let text = operation.get("description").and_then(Value::as_str).unwrap_or_default().to_owned();
    let (description, listed) = text.split_once("Errors:").unwrap_or((&text, ""));
    let description = match description.trim() {
        "" => format!("{}.", operation.get("summary").and_then(Value::as_str).unwrap_or_default()),
        description => unwrap_lines(description),
    };
    operation.insert("description".into(), description.into());

    let requirements = requirements(operation);
    let security = requirements
        .iter()
        .map(|schemes| schemes.iter().map(|name| (name.clone(), json!([]))).collect());
    operation.insert("security".into(), security.map(Value::Object).collect());
    finish_parameters(
        operation,
        glossary,
        requirements.iter().flatten().any(|name| name == credentials::SECRET),
    );

    let mut codes = implied_codes(operation, &requirements);
    let listed: Vec<_> = listed.split(',').map(str::trim).collect();
    codes.extend(ErrorCode::ALL.iter().filter(|code| listed.contains(&code.parts().1)));
    let mut responses = take_object(operation, "responses");
    responses.shift_remove("default");
    for success in objects_in(&mut responses) {
        finish_success(success, codes.contains(&ErrorCode::RateLimitExceeded));
    }
    responses.extend(failures(&codes, shared));
    operation.insert("responses".into(), responses.into());
}

/// The alternatives, each a list of schemes that must all be present.
fn requirements(operation: &Object) -> Vec<Vec<String>> {
    let alternatives = operation.get("security").and_then(Value::as_array).into_iter().flatten();
    let joined = alternatives.filter_map(Value::as_object).flat_map(Object::keys);
    joined.map(|names| names.split('+').map(str::to_owned).collect()).collect()
}

fn finish_parameters(operation: &mut Object, glossary: &Glossary, is_for_backends: bool) {
    let mut parameters = match operation.shift_remove("parameters") {
        Some(Value::Array(parameters)) => parameters,
        _ => Vec::new(),
    };
    for parameter in parameters.iter_mut().filter_map(Value::as_object_mut) {
        parameter.retain(|name, _| !matches!(name.as_str(), "deprecated" | "explode"));
        let name = parameter.get("name").and_then(Value::as_str).unwrap_or_default();
        if let Some(description) = glossary.parameters.get(name) {
            parameter.entry("description").or_insert_with(|| description.clone());
        }
        if let Some(Value::Object(schema)) = parameter.get_mut("schema") {
            super::schemas::use_standard_format(schema);
        }
    }
    if is_for_backends {
        parameters.extend(
            ["EndUserIp", "EndUserAgent"]
                .map(|name| json!({ "$ref": format!("#/components/parameters/{name}") })),
        );
    }
    if !parameters.is_empty() {
        operation.insert("parameters".into(), parameters.into());
    }
}

/// The errors that come with an operation's credentials, parameters and body.
fn implied_codes(operation: &Object, requirements: &[Vec<String>]) -> Vec<ErrorCode> {
    let has = |schemes: &Vec<String>, name: &str| schemes.iter().any(|scheme| scheme == name);
    let mut codes =
        vec![ErrorCode::PayloadTooLarge, ErrorCode::InternalError, ErrorCode::Unavailable];
    if operation
        .get("requestBody")
        .is_some_and(|body| body.pointer("/content/application~1json").is_some())
    {
        codes.push(ErrorCode::InvalidJson);
    }
    let parameters = operation.get("parameters").and_then(Value::as_array);
    let takes = |place: &str| parameters.into_iter().flatten().any(|given| given["in"] == place);
    if takes("path") {
        codes.push(ErrorCode::NotFound);
    }
    if takes("query") {
        codes.push(ErrorCode::ValidationError);
    }
    if !requirements.is_empty() {
        codes.extend([ErrorCode::ValidationError, ErrorCode::Unauthorized]);
    }
    if requirements.iter().any(|schemes| has(schemes, "AccessToken")) {
        codes.extend([
            ErrorCode::InvalidToken,
            ErrorCode::TokenExpired,
            ErrorCode::Forbidden,
            ErrorCode::EmailNotVerified,
        ]);
    }
    if requirements.iter().any(|schemes| has(schemes, "OperatorToken")) {
        codes.push(ErrorCode::MfaSetupRequired);
    }
    if !requirements.is_empty() && requirements.iter().all(|schemes| has(schemes, "AccessToken")) {
        codes.push(ErrorCode::MfaSetupRequired);
    }
    codes
}

fn header(name: &str) -> Value {
    json!({ "$ref": format!("#/components/headers/{name}") })
}

fn finish_success(response: &mut Object, may_be_rate_limited: bool) {
    if response.get("description").is_some_and(|text| text == "") {
        response.insert("description".into(), "Success.".into());
    }
    let content = take_object(response, "content").into_iter();
    let content: Object = content
        .map(|(media_type, schema)| (media_type.replace("; charset=utf-8", ""), schema))
        .collect();
    response.insert("content".into(), content.into());
    if may_be_rate_limited {
        let headers = ["Limit", "Remaining", "Reset"]
            .map(|part| (format!("X-RateLimit-{part}"), header(&format!("RateLimit{part}"))));
        response.insert("headers".into(), Value::Object(headers.into_iter().collect()));
    }
}

fn failures(codes: &[ErrorCode], shared: &mut Object) -> impl Iterator<Item = (String, Value)> {
    let mut by_status = BTreeMap::<u16, Vec<(&str, &str)>>::new();
    for (status, name, meaning) in
        ErrorCode::ALL.iter().filter(|code| codes.contains(code)).map(|code| code.parts())
    {
        by_status.entry(status).or_default().push((name, meaning));
    }
    by_status.into_iter().map(|(status, codes)| {
        let lines: Vec<_> =
            codes.iter().map(|(name, meaning)| format!("- `{name}`: {meaning}")).collect();
        let mut response = Object::new();
        response.insert("description".into(), lines.join("\n").into());
        response.insert("x-error-codes".into(), codes.iter().map(|(name, _)| *name).collect());
        if status == 429 {
            response.insert("headers".into(), json!({ "Retry-After": header("RetryAfter") }));
        }
        let schema = json!({ "$ref": "#/components/schemas/ErrorResponse" });
        response.insert("content".into(), json!({ "application/json": { "schema": schema } }));
        let [(only, _)] = codes.as_slice() else {
            return (status.to_string(), response.into());
        };
        shared.insert((*only).to_owned(), response.into());
        (status.to_string(), json!({ "$ref": format!("#/components/responses/{only}") }))
    })
}
