//! What tokens and userinfo say of a user.

use serde_json::{Map, Value, json};
use uuid::Uuid;

use super::scopes::{self, EMAIL, PROFILE};
use crate::{
    auth::{User, memberships::Rights},
    method::Methods,
};

pub const ONE_FACTOR: &str = "urn:keyward:acr:one-factor";
pub const TWO_FACTORS: &str = "urn:keyward:acr:mfa";

pub const SUPPORTED: [&str; 24] = [
    "iss",
    "sub",
    "aud",
    "exp",
    "iat",
    "auth_time",
    "nonce",
    "acr",
    "amr",
    "sid",
    "preferred_username",
    "nickname",
    "name",
    "given_name",
    "family_name",
    "picture",
    "locale",
    "updated_at",
    "email",
    "email_verified",
    "org_id",
    "roles",
    "permissions",
    "groups",
];

pub(super) fn acr(proven: &Methods) -> &'static str {
    if proven.are_two_factors() { TWO_FACTORS } else { ONE_FACTOR }
}

/// Any of `acr_values` will do, so two factors are demanded only if one is not among them.
pub(super) fn demands_two_factors(acr_values: &[&str]) -> bool {
    acr_values.contains(&TWO_FACTORS) && !acr_values.contains(&ONE_FACTOR)
}

pub(super) fn groups(rights: &Rights) -> Option<(String, Value)> {
    (!rights.are_none()).then(|| ("groups".to_owned(), rights.groups().into()))
}

/// Some clients need both parts of a name, and many users have given only the whole.
fn given_and_family_name(user: &User) -> (Option<&str>, Option<&str>) {
    match (user.given_name.as_deref(), user.family_name.as_deref(), user.name.as_deref()) {
        (None, None, Some(name)) => match name.rsplit_once(' ') {
            Some((given, family)) => (Some(given.trim_end()), Some(family)),
            None => (Some(name), None),
        },
        (given, family, _) => (given, family),
    }
}

/// One that looks like an address or an id could be what another user goes by.
fn unmistakable_username(user: &User) -> Option<&String> {
    let key = user.username_key.as_deref()?;
    user.username.as_ref().filter(|_| !key.contains('@') && Uuid::try_parse(key).is_err())
}

/// What is not known is left out.
pub(super) fn about(user: &User, granted: &[String]) -> Map<String, Value> {
    let has_profile = scopes::has(granted, PROFILE);
    let email = user.email.as_ref().filter(|_| scopes::has(granted, EMAIL));
    // Clients name accounts by it, so it is unique: the whole address, and never its first part.
    let handle = unmistakable_username(user).filter(|_| has_profile).or(email);
    let handle = handle.cloned().unwrap_or_else(|| user.id.to_string());

    let mut claims = vec![("sub", json!(user.id)), ("preferred_username", json!(handle))];
    if let Some(email) = email {
        claims.extend([("email", json!(email)), ("email_verified", json!(user.email_verified))]);
    }
    if has_profile {
        let (given, family) = given_and_family_name(user);
        let parts: Vec<_> = given.into_iter().chain(family).collect();
        let name = user.name.clone().or_else(|| (!parts.is_empty()).then(|| parts.join(" ")));
        claims.extend([
            ("nickname", json!(handle)),
            ("name", json!(name)),
            ("given_name", json!(given)),
            ("family_name", json!(family)),
            ("picture", json!(user.avatar_url)),
            ("locale", json!(user.locale)),
            ("updated_at", json!(user.updated_at.seconds())),
        ]);
    }
    let known = claims.into_iter().filter(|(_, value)| !value.is_null());
    known.map(|(name, value)| (name.to_owned(), value)).collect()
}
