//! Zou takes its fields from a JSON body, or else from a form and the query string.

use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Map, Value};

use super::error::Refusal;
use crate::{
    auth::{self, factors::Proof, instance::identity::Login},
    compat::call::Call,
    crypto::Secret,
    http, json,
    method::Factor,
};

const OBJECT_FIELDS: [&str; 2] = ["fido_authentication_response", "registration_response"];

pub struct Input(Map<String, Value>);

impl Input {
    pub fn of(call: &Call) -> Result<Self, Refusal> {
        let request = &call.request;
        let query = || http::form_fields(request.uri().query().unwrap_or_default().as_bytes());
        // URLs end up in the logs of proxies.
        if query().any(|(name, _)| name.contains("password")) {
            return Err(Refusal::bad_request("Passwords are not accepted in the query string."));
        }
        let mut fields = match http::body(request) {
            body @ [_, ..] if http::is_json(request) => {
                json::parse_object(body).map_err(Refusal::bad_request)?
            }
            _ if http::header(request, "content-type")
                .is_some_and(|kind| kind.starts_with("multipart/")) =>
            {
                return Err(Refusal::bad_request(
                    "Send JSON or a URL-encoded form, not multipart.",
                ));
            }
            body => query().chain(http::form_fields(body)).map(from_form).collect(),
        };
        // gazu sends null for every field that it does not use.
        fields.retain(|_, value| !value.is_null());
        Ok(Self(fields))
    }

    pub fn read<T: DeserializeOwned>(&self) -> Result<T, Refusal> {
        Ok(json::read(self.0.clone().into())?)
    }

    pub fn ensure_filled(&self, field: &str) -> Result<(), Refusal> {
        if self.0.get(field).is_some_and(|value| value == "") {
            return Err(Refusal::of_field(
                "Validation error.",
                field,
                "String should have at least 1 character",
            ));
        }
        Ok(())
    }

    /// The account that `?email=` names.
    pub fn named_account(&self) -> Result<Vec<Login>, Refusal> {
        let missing =
            || Refusal::of_field("Missing required parameter: email", "email", "Field required");
        let typed = self.0.get("email").and_then(Value::as_str).ok_or_else(missing)?;
        // One front end leaves `+` unescaped, so it arrives as a space, which no address has.
        Ok(Login::either(&if typed.contains('@') {
            typed.trim().replace(' ', "+")
        } else {
            typed.to_owned()
        }))
    }
}

fn from_form((name, text): (String, String)) -> (String, Value) {
    let object = OBJECT_FIELDS
        .contains(&name.as_str())
        .then(|| json::parse_object(text.as_bytes()).ok())
        .flatten();
    (name, object.map_or_else(|| text.into(), Value::Object))
}

#[derive(Deserialize)]
pub struct ProofFields {
    totp: Option<Secret>,
    email_otp: Option<Secret>,
    fido_authentication_response: Option<Map<String, Value>>,
    recovery_code: Option<Secret>,
}

impl ProofFields {
    /// The first field, in Zou's order, that is for a factor the user has. Only that one is tried.
    pub fn first_of(self, has: impl Fn(Factor) -> bool) -> auth::Result<Option<Proof>> {
        Ok(match self {
            Self { totp: Some(code), .. } if has(Factor::Totp) => Some(Proof::Totp(code)),
            Self { email_otp: Some(code), .. } if has(Factor::Email) => {
                Some(Proof::EmailCode(code))
            }
            Self { fido_authentication_response: Some(response), .. } if has(Factor::Passkey) => {
                Some(Proof::from_assertion(response.into())?)
            }
            Self { recovery_code, .. } => recovery_code.map(Proof::BackupCode),
        })
    }
}
