//! An application as an OpenID Connect and OAuth 2.1 provider.
//!
//! A [`request`] that a user [approves](approval) becomes a [grant](grants) of their session, and
//! the client [exchanges](exchange) its code for [tokens]. Rows are locked in the order client,
//! user, session, grant.

pub mod approval;
pub mod choice;
pub mod claims;
pub mod clients;
pub mod connected_apps;
pub mod device;
mod error;
pub mod exchange;
pub mod forward_auth;
pub mod grants;
pub mod inspection;
pub mod keys;
pub mod logout;
mod parameters;
pub mod request;
pub mod resources;
pub mod scopes;
mod tokens;

use aws_lc_rs::digest::{SHA256, digest};
pub use error::{Code, Failure, Outcome};
pub use parameters::Parameters;

/// Paths below the issuer.
pub mod paths {
    pub const AUTHORIZE: &str = "/oauth/authorize";
    pub const TOKEN: &str = "/oauth/token";
    pub const USERINFO: &str = "/oauth/userinfo";
    pub const JWKS: &str = "/oauth/jwks";
    pub const INTROSPECT: &str = "/oauth/introspect";
    pub const REVOKE: &str = "/oauth/revoke";
    pub const REGISTER: &str = "/oauth/register";
    pub const DEVICE_AUTHORIZATION: &str = "/oauth/device-authorization";
    pub const DEVICE: &str = "/device";
    pub const LOGOUT: &str = "/oauth/logout";
    pub const DISCOVERY: &str = "/.well-known/openid-configuration";
}

fn sha256(text: &str) -> Vec<u8> {
    digest(&SHA256, text.as_bytes()).as_ref().to_vec()
}

/// `uri` with more in its query. The rest stays letter for letter as it was registered.
fn with_query(uri: &str, fields: &[(&str, String)]) -> String {
    if fields.is_empty() {
        return uri.to_owned();
    }
    let joint = if uri.contains('?') { '&' } else { '?' };
    format!("{uri}{joint}{}", encoded(fields))
}

/// A space is `%20`, which every parser reads; some leave a `+` as it is.
fn encoded(fields: &[(&str, String)]) -> String {
    let mut query = url::form_urlencoded::Serializer::new(String::new());
    query.extend_pairs(fields).finish().replace('+', "%20")
}
