use poem::Request;
use poem_openapi::{
    Object, OpenApi,
    param::Path,
    payload::{Json, Response},
};
use uuid::Uuid;

use super::Tag;
use crate::{
    api::{
        credentials::{Backend, Public},
        error::ApiError,
        reply::{Answer, Reply},
    },
    auth::{Error, Tenant, instance::settings::Settings, users::password_policy},
    clock::Timestamp,
    http::Exchange,
    store::ApplicationRef,
};

/// A tenant, with its own users, keys and settings.
#[derive(Object)]
pub struct Application {
    /// The application's id, which is the `aud` claim of its tokens.
    id: Uuid,
    /// The name that users see in mail and authenticator apps.
    name: String,
    /// The application's name in URLs. It never changes.
    slug: String,
    /// The value of `X-Application-Key`. It may be published.
    public_key: String,
    /// The `iss` claim of its tokens.
    issuer: String,
    /// Where the keys that verify its tokens are.
    jwks_url: String,
    settings: Settings,
    /// The `kid` of the key that signs new tokens.
    signing_key_id: String,
    /// After a rotation: until when the old secret works.
    #[oai(nullable)]
    previous_secret_expires_at: Option<Timestamp>,
    /// When the application was created.
    created_at: Timestamp,
    /// Where its logo is served.
    #[oai(nullable)]
    logo_url: Option<String>,
    /// In a test environment: the id of its live application.
    #[oai(skip_serializing_if_is_none)]
    test_of: Option<Uuid>,
}

impl From<&Tenant> for Application {
    fn from(tenant: &Tenant) -> Self {
        let application = &tenant.application;
        Self {
            id: application.id,
            name: application.name.clone(),
            slug: application.slug.clone(),
            public_key: application.public_key.clone(),
            issuer: tenant.base_url(),
            jwks_url: format!("{}/.well-known/jwks.json", tenant.base_url()),
            settings: application.settings.clone(),
            signing_key_id: application
                .signing_keys
                .first()
                .map(|key| key.id.clone())
                .unwrap_or_default(),
            previous_secret_expires_at: application.grace_ends_at(tenant.now()),
            created_at: application.created_at,
            logo_url: tenant.logo_url(),
            test_of: application.test_of,
        }
    }
}

/// What a new password must be like. Common passwords are refused as well.
#[derive(Object)]
struct PasswordRequirements {
    /// Fewest characters.
    min_length: u32,
    /// Most characters.
    max_length: usize,
    /// Whether a capital letter is needed.
    require_uppercase: bool,
    /// Whether a small letter is needed.
    require_lowercase: bool,
    /// Whether a digit is needed.
    require_numbers: bool,
    /// Whether a character that is neither a letter nor a digit is needed.
    require_special: bool,
}

/// The application's password rules.
#[derive(Object)]
struct PasswordRequirementsResult {
    requirements: PasswordRequirements,
}

/// A public key, as in RFC 7517.
#[derive(Object)]
struct Jwk {
    /// Always `EC`.
    kty: String,
    /// Always `P-256`.
    crv: String,
    /// Always `ES256`.
    alg: String,
    /// Always `sig`.
    r#use: String,
    /// Matches the `kid` in a token's header.
    kid: String,
    /// The x coordinate, in base64url.
    x: String,
    /// The y coordinate, in base64url.
    y: String,
}

/// A JSON Web Key Set.
#[derive(Object)]
struct Jwks {
    /// The key in use, the one that signs after the next rotation, then any whose tokens may not have expired yet.
    keys: Vec<Jwk>,
}

/// WebAuthn's list of related origins.
#[derive(Object)]
struct RelatedOrigins {
    /// Those of `webauthn_origins` that are not on the `webauthn_rp_id` domain.
    origins: Vec<String>,
}

async fn named(request: &Request, slug: Path<String>) -> Result<Tenant, Error> {
    let tenant = Exchange::of(request)?.tenant(ApplicationRef::Slug(slug.0)).await?;
    tenant.ok_or(Error::NotFound("application"))
}

pub struct Routes;

#[OpenApi(tag = "Tag::Application")]
impl Routes {
    /// Read the calling application
    ///
    /// A quick way to check a key pair.
    #[oai(path = "/v1/auth/application", method = "get", operation_id = "getOwnApplication")]
    async fn own(&self, auth: Backend) -> Answer<Application> {
        Ok(Reply::new(&auth.0))
    }

    /// Read the password rules
    ///
    /// For a sign-up form to show before it is submitted.
    #[oai(
        path = "/v1/auth/password-requirements",
        method = "get",
        operation_id = "getPasswordRequirements"
    )]
    async fn password_requirements(&self, auth: Public) -> Answer<PasswordRequirementsResult> {
        let settings = auth.0.settings();
        let requirements = PasswordRequirements {
            min_length: settings.password_min_length,
            max_length: password_policy::MAX_LENGTH,
            require_uppercase: settings.password_require_uppercase,
            require_lowercase: settings.password_require_lowercase,
            require_numbers: settings.password_require_numbers,
            require_special: settings.password_require_special,
        };
        Ok(Reply::new(PasswordRequirementsResult { requirements }))
    }

    /// Read the keys that verify access tokens
    ///
    /// A plain JWKS without the envelope, for any JWT library. It may be cached for a minute.
    ///
    /// Errors: not_found
    #[oai(path = "/apps/:slug/.well-known/jwks.json", method = "get", operation_id = "getJwks")]
    async fn jwks(
        &self,
        request: &Request,
        slug: Path<String>,
    ) -> Result<Response<Json<Jwks>>, ApiError> {
        let tenant = named(request, slug).await?;
        let keys = tenant.application.signing_keys.iter().map(|key| Jwk {
            kty: "EC".into(),
            crv: "P-256".into(),
            alg: "ES256".into(),
            r#use: "sig".into(),
            kid: key.id.clone(),
            x: key.x.clone(),
            y: key.y.clone(),
        });
        Ok(Response::new(Json(Jwks { keys: keys.collect() }))
            .header("access-control-allow-origin", "*")
            .header("cache-control", "public, max-age=60"))
    }

    /// Read the origins on other domains that may use the application's passkeys
    ///
    /// Browsers look for this at `https://{webauthn_rp_id}/.well-known/webauthn`, so serve it there.
    ///
    /// Errors: not_found
    #[oai(
        path = "/apps/:slug/.well-known/webauthn",
        method = "get",
        operation_id = "getRelatedOrigins"
    )]
    async fn related_origins(
        &self,
        request: &Request,
        slug: Path<String>,
    ) -> Result<Json<RelatedOrigins>, ApiError> {
        let tenant = named(request, slug).await?;
        let origins = tenant.settings().related_origins().map(str::to_owned).collect();
        Ok(Json(RelatedOrigins { origins }))
    }
}
