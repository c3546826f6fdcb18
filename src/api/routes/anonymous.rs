use poem_openapi::{Object, OpenApi};
use serde::Deserialize;

use super::Tag;
use crate::{
    api::{
        body::Body,
        credentials::{Backend, BackendFor},
        reply::{Answer, Created, Reply},
        scalars::AnyObject,
        views::{SignInResult, SignedIn},
    },
    auth::{
        Error, Tenant,
        assurance::may,
        connections::{
            Vouched,
            departure::{self, Binding},
            id_token::{self, Presented},
        },
        instance::identity::Email,
        sessions::TokenKind,
        sign_in::{
            anonymous,
            code::{self, Contact},
            outside,
        },
        users::fields::{Account, Profile},
    },
    crypto::Secret,
    json,
};

/// A user who has no credential yet.
#[derive(Deserialize, Object)]
struct AnonymousRequest {
    /// It signs the same user in again, so make it long and random, and keep it like a password. Without one, each call makes a new user.
    device_id: Option<Secret>,
    /// A name to show, if the user is new.
    name: Option<String>,
    /// Free-form data of at most 16 KiB, if the user is new.
    metadata: Option<AnyObject>,
}

/// `password` with `email` or `username`; or `code` with `email`, `phone_number` or `state`; or `connection`, `id_token` and `nonce`.
#[derive(Deserialize, Object)]
struct ConvertRequest {
    /// The user's address.
    email: Option<String>,
    /// The number that `code` went to.
    phone_number: Option<String>,
    /// A name to sign in with.
    username: Option<String>,
    /// Taken as it is, spaces included.
    password: Option<Secret>,
    /// With `password`: a name to show.
    name: Option<String>,
    /// The connection's name.
    connection: Option<String>,
    /// From `email-otp/send`, from `phone/register/send`, or the provider's.
    code: Option<Secret>,
    /// From `oauth/{connection}/authorize`. First check that it is the one that you gave this browser.
    state: Option<Secret>,
    /// The provider's `iss`, if it sent one.
    iss: Option<String>,
    /// From a native app's platform.
    id_token: Option<Secret>,
    /// The one in `id_token`, or what that is the SHA-256 of.
    nonce: Option<String>,
    /// Apple's `user`, as the text that it sent. Only the name is taken from it.
    user: Option<String>,
}

impl ConvertRequest {
    /// Where a code of ours went.
    fn contact(&self, tenant: &Tenant) -> Result<Option<Contact>, Error> {
        Ok(match (&self.state, &self.phone_number, &self.email) {
            (None, Some(number), _) => {
                Some(Contact::Phone(tenant.settings().phone_number(number)?))
            }
            (None, None, Some(email)) => Some(Contact::Email(Email::parse("email", email)?)),
            _ => None,
        })
    }

    async fn vouched(self, tenant: &Tenant) -> Result<Vouched, Error> {
        let missing = |field| Error::invalid(field, json::MISSING);
        let (name, unsigned_user) = (self.connection.as_deref(), self.user.as_deref());
        match (&self.state, &self.id_token) {
            (Some(state), None) => {
                let code = self.code.as_ref().ok_or_else(|| missing("code"))?;
                let returned =
                    departure::come_back(tenant, state, name, &[Binding::Backend]).await?;
                returned
                    .redeem(
                        tenant,
                        departure::Answer { code, issuer: self.iss.as_deref(), unsigned_user },
                    )
                    .await
            }
            (None, Some(id_token)) => {
                let nonce = self.nonce.as_deref().ok_or_else(|| missing("nonce"))?;
                let connection =
                    tenant.application.connection(name.ok_or_else(|| missing("connection"))?)?;
                id_token::of_native_app(
                    tenant,
                    connection,
                    Presented { id_token, nonce, unsigned_user },
                )
                .await
            }
            _ => Err(Error::invalid("password", "or a code or id_token is required")),
        }
    }
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth/users", tag = "Tag::AnonymousUsers")]
impl Routes {
    /// Sign in anonymously
    ///
    /// Needs the setting `anonymous_enabled`. The tokens have the claim `is_anonymous`.
    ///
    /// Errors: forbidden, user_disabled, rate_limit_exceeded
    #[oai(path = "/anonymous", method = "post", operation_id = "signInAnonymously")]
    async fn sign_in(&self, auth: Backend, body: Body<AnonymousRequest>) -> Created<SignInResult> {
        let AnonymousRequest { device_id, name, metadata } = body.0;
        let metadata = Some(metadata.map(|object| object.0));
        let profile = Profile { name: Some(name), metadata, ..Profile::default() };
        let arrived =
            anonymous::sign_in(&auth.0, TokenKind::Refresh, device_id.as_ref(), profile).await?;
        Ok(Reply::new(SignInResult::of_arrival(&auth.0, arrived)?))
    }

    /// Give an anonymous user a credential
    ///
    /// The user keeps their id and data, and gets new tokens; the old ones and the `device_id` stop working. The rules are those of a
    /// registration, so with `require_verified_email` a password converts, mails a link and answers `email_not_verified`.
    ///
    /// Errors: weak_password, invalid_challenge, invalid_code, not_found, email_taken, username_taken, phone_taken, identity_taken,
    /// rate_limit_exceeded, connection_failed
    #[oai(path = "/me/convert", method = "post", operation_id = "convertAnonymousUser")]
    async fn convert(
        &self,
        auth: BackendFor<may::Convert>,
        body: Body<ConvertRequest>,
    ) -> Answer<SignedIn> {
        let (BackendFor(tenant, permit), request) = (auth, body.0);
        anonymous::ensure_convertible(permit.user())?;
        let outcome = if request.password.is_some() {
            let ConvertRequest { email, username, password, name, .. } = request;
            let profile =
                Profile { username: Some(username), name: name.map(Some), ..Profile::default() };
            let account = Account { email: Some(email), password, ..profile.into() };
            anonymous::convert(&tenant, &permit, TokenKind::Refresh, account).await?
        } else if let (Some(code), Some(contact)) = (&request.code, request.contact(&tenant)?) {
            code::convert(&tenant, &permit, TokenKind::Refresh, &contact, code).await?
        } else {
            outside::convert(&tenant, &permit, TokenKind::Refresh, &request.vouched(&tenant).await?)
                .await?
        };
        Ok(Reply::new(SignedIn::new(&tenant, outcome)?))
    }
}
