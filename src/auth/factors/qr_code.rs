//! The `otpauth://` URI that authenticator apps scan, and its QR code.

use base64::{Engine, prelude::BASE64_STANDARD};
use image::{
    Luma,
    codecs::png::{CompressionType, FilterType, PngEncoder},
};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use qrcode::{EcLevel, QrCode};

use crate::{
    auth::{Error, Result, instance::text::one_line},
    crypto::Secret,
};

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
/// Names are cut so that the URI fits a QR code even when every byte is escaped.
const MAX_ISSUER_BYTES: usize = 120;
const MAX_ACCOUNT_BYTES: usize = 254;
const PIXELS_PER_MODULE: u32 = 6;

pub(super) fn otpauth_uri(issuer: &str, account: &str, secret: &Secret) -> Secret {
    let escaped = |text: &str, max_bytes| {
        let mut line = one_line(text);
        line.truncate(line.floor_char_boundary(max_bytes));
        utf8_percent_encode(&line, RESERVED).to_string()
    };
    // Apps split the label at its first colon, escaped or not. The issuer is in the query as well.
    let account = escaped(&account.replace(':', " "), MAX_ACCOUNT_BYTES);
    let has_colon = issuer.contains(':');
    let issuer = escaped(issuer, MAX_ISSUER_BYTES);
    let label = if has_colon { account } else { format!("{issuer}:{account}") };
    let secret = secret.expose();
    format!(
        "otpauth://totp/{label}?secret={secret}&issuer={issuer}&algorithm=SHA1&digits=6&period=30"
    )
    .into()
}

/// The library scores all eight masks and adds the quiet zone, as ISO/IEC 18004 says.
pub(super) fn png_data_url(text: &Secret) -> Result<Secret> {
    let code =
        QrCode::with_error_correction_level(text.expose(), EcLevel::M).map_err(Error::internal)?;
    let picture =
        code.render::<Luma<u8>>().module_dimensions(PIXELS_PER_MODULE, PIXELS_PER_MODULE).build();
    let mut png = Vec::new();
    // Most rows repeat the one above, which this filter turns into zeros.
    let encoder = PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::Up);
    picture.write_with_encoder(encoder).map_err(Error::internal)?;
    Ok(format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png)).into())
}
