//! Imported hashes that are quick to guess at. They are stored sealed, until a sign-in replaces them.

use data_encoding::BASE64_NOPAD;

use crate::{
    auth::{Error, Result, Tenant, User},
    crypto,
};

const TAG: &str = "$sealed:";
const PURPOSE: &str = "weak password hash";

pub fn seal(tenant: &Tenant, user: &mut User) -> Result<()> {
    let is_weak =
        |hash: &&mut String| crypto::check_stored_hash(hash).is_ok_and(|hash| hash.is_weak());
    if let Some(hash) = user.password_hash.as_mut().filter(is_weak) {
        let sealed = tenant.key().seal(PURPOSE, user.id.as_bytes(), hash.as_bytes())?;
        *hash = format!("{TAG}{}", BASE64_NOPAD.encode(&sealed));
    }
    Ok(())
}

/// The user's hash, sealed or not, in the form that can be checked and exported.
pub fn opened(tenant: &Tenant, user: &User) -> Result<Option<String>> {
    let Some(encoded) = user.password_hash.as_deref().and_then(|hash| hash.strip_prefix(TAG))
    else {
        return Ok(user.password_hash.clone());
    };
    let sealed = BASE64_NOPAD.decode(encoded.as_bytes()).map_err(Error::internal)?;
    let hash = tenant.key().open(PURPOSE, user.id.as_bytes(), &sealed)?;
    Ok(Some(String::from_utf8_lossy(&hash).into_owned()))
}
