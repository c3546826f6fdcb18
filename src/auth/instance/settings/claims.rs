//! Claims that an application adds to its tokens.

use serde_json::{Map, Value};

use super::Settings;
use crate::{
    auth::{Error, Result},
    json,
};

const FIELD: &str = "custom_claims";
/// Users can write every other field that a claim could come from.
const SOURCE: &str = "app_metadata";
const MAX_CLAIMS: usize = 20;
const MAX_NAME_LENGTH: usize = 100;
const MAX_PATH_LENGTH: usize = 200;
/// With the roles and the rest, a token then stays well below the 4 kB of a cookie.
pub const MAX_CUSTOM_BYTES: usize = 1000;

/// What our tokens and answers have, and what JWT and OpenID Connect give a meaning.
const RESERVED: &str = "acr act active address amr at_hash aud auth_time azp birthdate c_hash \
    client_id cnf email email_verified events exp family_name gender gid given_name groups iat \
    identity_type is_anonymous iss jti locale may_act mfa_time middle_name name nbf nickname nonce \
    org_id permissions permissions_omitted phone_number phone_number_verified picture \
    preferred_username profile requires_2fa_setup roles s_hash scope sid sub token_type typ \
    updated_at username website zoneinfo";

pub struct CustomClaims {
    pub claims: Map<String, Value>,
    /// False if some were left out for their size.
    pub are_whole: bool,
}

impl Settings {
    pub(super) fn check_custom_claims(&self) -> Result<()> {
        if self.custom_claims.len() > MAX_CLAIMS {
            return Err(Error::invalid(FIELD, format!("can have at most {MAX_CLAIMS} entries")));
        }
        for (name, path) in &self.custom_claims {
            let mut steps = path.split('.');
            let problem = if !(1..=MAX_NAME_LENGTH).contains(&name.len())
                || !name.chars().all(|c| c.is_ascii_graphic())
            {
                "is no name of up to 100 ASCII characters without spaces"
            } else if RESERVED.split(' ').any(|reserved| reserved.eq_ignore_ascii_case(name)) {
                "is reserved"
            } else if steps.next() != Some(SOURCE)
                || steps.any(str::is_empty)
                || path.len() > MAX_PATH_LENGTH
                || path.contains(|c: char| c.is_whitespace() || c.is_control())
            {
                "needs a path such as app_metadata.plan"
            } else {
                continue;
            };
            let name = json::shorten(name);
            return Err(Error::invalid(FIELD, format!("cannot hold {name}, which {problem}")));
        }
        Ok(())
    }

    /// A path that leads to nothing gives no claim.
    pub(in crate::auth) fn custom_claims_from(&self, app_metadata: &str) -> CustomClaims {
        let mut found = CustomClaims { claims: Map::new(), are_whole: true };
        if self.custom_claims.is_empty() {
            return found;
        }
        let source: Value = serde_json::from_str(app_metadata).unwrap_or_default();
        let mut room = MAX_CUSTOM_BYTES;
        for (name, path) in &self.custom_claims {
            let value = path.split('.').skip(1).try_fold(&source, |value, step| value.get(step));
            let Some(value) = value.filter(|value| !value.is_null()) else { continue };
            match room.checked_sub(format!("{name:?}:{value},").len()) {
                Some(left) => {
                    room = left;
                    found.claims.insert(name.clone(), value.clone());
                }
                None => found.are_whole = false,
            }
        }
        found
    }
}
