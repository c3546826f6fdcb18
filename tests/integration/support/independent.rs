//! Checks that share no library with the code they check.

use aws_lc_rs::hmac;
use data_encoding::{BASE32_NOPAD, BASE64, BASE64URL_NOPAD};
use p256::ecdsa::{Signature, VerifyingKey, signature::Verifier};

use super::{Value, text};

/// RFC 6238 with SHA-1, 6 digits and 30 seconds.
pub fn totp(base32_secret: &str, seconds: i64) -> String {
    let key = BASE32_NOPAD.decode(base32_secret.as_bytes()).unwrap();
    let mac = hmac::sign(
        &hmac::Key::new(hmac::HMAC_SHA1_FOR_LEGACY_USE_ONLY, &key),
        &(seconds / 30).to_be_bytes(),
    );
    let offset = usize::from(mac.as_ref()[19] & 0xf);
    let number =
        u32::from_be_bytes(mac.as_ref()[offset..offset + 4].try_into().unwrap()) & 0x7fff_ffff;
    format!("{:06}", number % 1_000_000)
}

pub fn scan_qr_code(data_url: &str) -> String {
    let png =
        BASE64.decode(data_url.strip_prefix("data:image/png;base64,").unwrap().as_bytes()).unwrap();
    let image = image::load_from_memory(&png).unwrap().to_luma8();
    // Readers need a white margin of four modules, here of six pixels each.
    let inside = 24..image.width() - 24;
    let mut dark = image.enumerate_pixels().filter(|(_, _, pixel)| pixel[0] != u8::MAX);
    assert!(dark.all(|(x, y, _)| inside.contains(&x) && inside.contains(&y)));
    let mut image = rqrr::PreparedImage::prepare(image);
    image.detect_grids()[0].decode().unwrap().1
}

pub fn base64url(text: &str) -> Vec<u8> {
    BASE64URL_NOPAD.decode(text.as_bytes()).unwrap()
}

pub fn claims(token: &str) -> Value {
    serde_json::from_slice(&base64url(token.split('.').nth(1).unwrap())).unwrap()
}

/// The claims, if a key in `jwks` signed `token`.
pub fn verify_jwt(token: &str, jwks: &Value) -> Option<Value> {
    let (signed, signature) = token.rsplit_once('.')?;
    let header: Value = serde_json::from_slice(&base64url(signed.split_once('.')?.0)).unwrap();
    assert_eq!(header["alg"], "ES256");
    let jwk = jwks["keys"].as_array()?.iter().find(|key| key["kid"] == header["kid"])?;
    let point = [vec![4], base64url(&text(&jwk["x"])), base64url(&text(&jwk["y"]))].concat();
    let signature = Signature::from_slice(&base64url(signature)).ok()?;
    VerifyingKey::from_sec1_bytes(&point).unwrap().verify(signed.as_bytes(), &signature).ok()?;
    Some(claims(token))
}
