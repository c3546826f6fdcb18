//! Writes Auth0's `custom_password_hash` as one text.

use data_encoding::{BASE64_NOPAD, HEXLOWER_PERMISSIVE};

use crate::{
    crypto::decode_base64,
    transfer::row::{Parsed, Row},
};

const DAMAGED: &str =
    "custom_password_hash lacks a value, or it is not in the encoding that it names";
const UNKNOWN: &str = "custom_password_hash names an algorithm that Auth0 does not have";

/// Of an object with a `value` and its `encoding`, in base64. Empty if it has no value.
fn bytes(part: &Row) -> Parsed<Option<String>> {
    let value = part.value("value").and_then(|value| value.as_str()).unwrap_or_default();
    let decoded = match part.text("encoding")?.as_deref() {
        None | Some("utf8") => Some(value.into()),
        Some("hex") => HEXLOWER_PERMISSIVE.decode(value.as_bytes()).ok(),
        Some("base64") => decode_base64(value),
        Some(_) => None,
    };
    Ok(decoded.map(|bytes| BASE64_NOPAD.encode(&bytes)))
}

/// Or why the password is lost.
pub fn portable(custom: &Row) -> Parsed<Result<String, &'static str>> {
    let (hash, salt) = (custom.object("hash")?, custom.object("salt")?);
    let (Some(digest), Some(mut salt_text), Some(key)) =
        (bytes(&hash)?, bytes(&salt)?, bytes(&hash.object("key")?)?)
    else {
        return Ok(Err(DAMAGED));
    };
    let text = match custom.text("algorithm")?.unwrap_or_default().as_str() {
        "bcrypt" | "argon2" | "pbkdf2" | "ldap" => hash.text("value")?.unwrap_or_default(),
        name @ ("md4" | "md5" | "sha1" | "sha256" | "sha512") => format!("{{{name}}}{digest}"),
        "hmac" => format!("$hmac-{}${key}${digest}", hash.text("digest")?.unwrap_or_default()),
        "scrypt" => {
            let cost = custom.number::<u64>("cost")?.unwrap_or(16_384);
            let (blocks, lanes) = (
                custom.number("block_size")?.unwrap_or(8_u32),
                custom.number("parallelization")?.unwrap_or(1_u32),
            );
            custom.pass_over("keylen");
            if !cost.is_power_of_two() {
                return Ok(Err(DAMAGED));
            }
            format!(
                "$scrypt$ln={},r={blocks},p={lanes}${}${digest}",
                cost.ilog2(),
                std::mem::take(&mut salt_text)
            )
        }
        _ => return Ok(Err(UNKNOWN)),
    };
    let side = if salt.text("position")?.as_deref() == Some("suffix") { "after" } else { "before" };
    let encoding =
        custom.object("password")?.text("encoding")?.unwrap_or_else(|| "utf8".to_owned());
    Ok(Ok(match (salt_text.as_str(), encoding.as_str()) {
        ("", "utf8") => text,
        _ => format!("$salted${side}={salt_text},encoding={encoding}${text}"),
    }))
}
