use poem_openapi::{
    Object, OpenApi,
    param::{Path, Query},
};
use serde::Deserialize;
use uuid::Uuid;

use super::{
    Tag,
    proof::{self, FactorEnabled, FactorRemoved, UserIdRequest},
};
use crate::{
    api::{
        body::Body,
        credentials::{Admin, Backend, BackendEnrolling, Viewer},
        reply::{self, Answer, List, Listing, Reply},
        scalars::{AnyObject, Id},
        views::SignedIn,
    },
    auth::{
        self,
        factors::{
            Authority,
            passkey::{self, Ceremony, NewPasskey, Slot},
        },
        sessions::TokenKind,
        sign_in::{challenge, passkeys},
        users,
    },
    clock::Timestamp,
    crypto::Secret,
};

/// A registered passkey or security key.
#[derive(Object)]
struct Passkey {
    /// The passkey's id.
    id: Uuid,
    /// The user's id.
    user_id: Uuid,
    /// The name that the user gave it.
    name: String,
    /// The domain that it is bound to. Null for an older or imported one, until it is used.
    #[oai(nullable)]
    rp_id: Option<String>,
    /// Whether it has checked a PIN or biometric, without which it cannot replace the password.
    user_verified: bool,
    /// Whether it is synced to other devices.
    backed_up: bool,
    /// When it was registered.
    created_at: Timestamp,
    /// When it was last used.
    #[oai(nullable)]
    last_used_at: Option<Timestamp>,
}

impl From<auth::Passkey> for Passkey {
    fn from(key: auth::Passkey) -> Self {
        let auth::Passkey {
            id,
            user_id,
            name,
            rp_id,
            user_verified,
            backed_up,
            created_at,
            last_used_at,
            ..
        } = key;
        Self { id, user_id, name, rp_id, user_verified, backed_up, created_at, last_used_at }
    }
}

/// One passkey.
#[derive(Object)]
struct PasskeyResult {
    passkey: Passkey,
}

/// A passkey was added.
#[derive(Object)]
struct PasskeyRegistered {
    passkey: Passkey,
    #[oai(flatten)]
    enabled: FactorEnabled,
}

/// A WebAuthn ceremony. It takes one answer, within 5 minutes; a passwordless one within an hour, for autofill.
#[derive(Object)]
struct PasskeyOptions {
    /// Goes back with the browser's answer.
    challenge_id: Uuid,
    /// Goes unchanged into `PublicKeyCredential.parseCreationOptionsFromJSON` or `parseRequestOptionsFromJSON`.
    options: AnyObject,
}

impl From<Ceremony> for PasskeyOptions {
    fn from(ceremony: Ceremony) -> Self {
        Self {
            challenge_id: ceremony.challenge_id,
            options: AnyObject::from_value(ceremony.options),
        }
    }
}

/// The browser's answer to registration options.
#[derive(Deserialize, Object)]
struct RegisterPasskeyRequest {
    /// From `passkeys/registration-options`.
    challenge_id: Id,
    /// The credential in JSON, as `toJSON()` or the SDK gives it.
    response: AnyObject,
    /// A name of at most 100 characters, for the user to know it by. "Passkey" if left out.
    credential_name: Option<String>,
    /// Whether the page asked with `mediation: "conditional"`, which makes a passkey without a prompt.
    conditional: Option<bool>,
}

/// `challenge_token` for a second factor, `user_id` for a proof, neither for passwordless sign-in.
#[derive(Deserialize, Object)]
struct PasskeyOptionsRequest {
    /// The `mfa_challenge.token` of a sign-in result.
    challenge_token: Option<Secret>,
    /// The user's id.
    user_id: Option<Id>,
}

/// The browser's answer to authentication options.
#[derive(Deserialize, Object)]
struct VerifyPasskeyRequest {
    /// From `passkeys/authentication-options`.
    challenge_id: Id,
    /// The credential in JSON, as `toJSON()` or the SDK gives it.
    response: AnyObject,
    /// As a second factor: whether to return a `device_token`.
    remember_device: Option<bool>,
}

/// A passkey's new name.
#[derive(Deserialize, Object)]
struct RenamePasskeyRequest {
    /// At most 100 characters.
    #[serde(alias = "credential_name")]
    name: String,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth/mfa", tag = "Tag::Passkeys")]
impl Routes {
    /// Start to register a passkey
    ///
    /// Needs the settings `webauthn_rp_id` and `webauthn_origins`. A user can have 20 passkeys.
    ///
    /// Errors: forbidden, user_not_found, rate_limit_exceeded,
    /// mfa_not_enabled, invalid_code, code_already_used, invalid_challenge
    #[oai(
        path = "/passkeys/registration-options",
        method = "post",
        operation_id = "getPasskeyRegistrationOptions"
    )]
    async fn registration_options(
        &self,
        auth: BackendEnrolling,
        body: Body<UserIdRequest>,
    ) -> Answer<PasskeyOptions> {
        let enrollee = auth.starting(body.0)?;
        Ok(Reply::new(passkey::registration_options(&auth.0, enrollee, Slot::Fresh).await?))
    }

    /// Register a passkey
    ///
    /// From now on the user is asked for a second factor after the password.
    ///
    /// Errors: invalid_code, invalid_challenge, forbidden
    #[oai(path = "/passkeys/register", method = "post", operation_id = "registerPasskey")]
    async fn register(
        &self,
        auth: BackendEnrolling,
        body: Body<RegisterPasskeyRequest>,
    ) -> Answer<PasskeyRegistered> {
        let RegisterPasskeyRequest { challenge_id, response, credential_name, conditional } =
            body.0;
        let name = credential_name.as_deref().unwrap_or("Passkey");
        let new = NewPasskey {
            challenge_id: challenge_id.0,
            response: response.0.into(),
            name,
            is_conditional: conditional == Some(true),
        };
        let enrollee = auth.enrollee(passkey::registrant(&auth.0, challenge_id.0).await?)?;
        let (key, enrolled) = passkey::register(&auth.0, enrollee, new).await?;
        let enabled = FactorEnabled::new(&auth.0, enrolled)?;
        Ok(proof::enabled(PasskeyRegistered { passkey: key.into(), enabled }))
    }

    /// Start to use a passkey
    ///
    /// Passwordless sign-in needs a discoverable passkey that verifies the user.
    ///
    /// Errors: mfa_not_enabled, invalid_challenge, forbidden, user_not_found, rate_limit_exceeded
    #[oai(
        path = "/passkeys/authentication-options",
        method = "post",
        operation_id = "getPasskeyAuthenticationOptions"
    )]
    async fn authentication_options(
        &self,
        auth: Backend,
        body: Body<PasskeyOptionsRequest>,
    ) -> Answer<PasskeyOptions> {
        let ceremony = match (&body.0.challenge_token, body.0.user_id) {
            (Some(token), _) => challenge::passkey_options(&auth.0, token).await?,
            (None, Some(user_id)) => passkey::options_for_proof(&auth.0, user_id.0).await?,
            (None, None) => passkey::passwordless_options(&auth.0).await?,
        };
        Ok(Reply::new(ceremony))
    }

    /// Sign in with a passkey
    ///
    /// Finishes a second-factor or passwordless ceremony.
    ///
    /// Errors: mfa_not_enabled, invalid_code, invalid_challenge, forbidden, user_disabled,
    /// email_not_verified, password_change_required, rate_limit_exceeded
    #[oai(path = "/passkeys/verify", method = "post", operation_id = "verifyPasskey")]
    async fn verify(&self, auth: Backend, body: Body<VerifyPasskeyRequest>) -> Answer<SignedIn> {
        let VerifyPasskeyRequest { challenge_id, response, remember_device } = body.0;
        let remember = remember_device == Some(true);
        let answered = passkeys::verify(
            &auth.0,
            TokenKind::Refresh,
            challenge_id.0,
            response.0.into(),
            remember,
        )
        .await?;
        Ok(Reply::new(SignedIn::after_answer(&auth.0, answered)?))
    }

    /// List a user's passkeys
    ///
    /// Newest first.
    ///
    /// Errors: user_not_found
    #[oai(path = "/passkeys", method = "get", operation_id = "listPasskeys")]
    async fn list(
        &self,
        auth: Viewer,
        user_id: Query<Id>,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<Passkey> {
        let user = users::get(&auth.0, user_id.0.0).await?;
        Ok(List(passkey::list(&auth.0, &user, reply::page(limit, cursor)?).await?.map(Into::into)))
    }

    /// Rename a passkey
    ///
    /// With `user_id`, another user's passkey is not found; send it whenever the id comes from a client.
    ///
    /// Errors: not_found
    #[oai(path = "/passkeys/:id", method = "patch", operation_id = "renamePasskey")]
    async fn rename(
        &self,
        auth: Backend,
        id: Path<Id>,
        user_id: Query<Option<Id>>,
        body: Body<RenamePasskeyRequest>,
    ) -> Answer<PasskeyResult> {
        let key = passkey::rename(&auth.0, id.0.0, user_id.map(|id| id.0), &body.0.name).await?;
        Ok(Reply::new(PasskeyResult { passkey: key.into() }))
    }

    /// Remove a passkey
    ///
    /// Takes no proof, so have the user step up first. With `user_id`, another user's passkey is not found.
    ///
    /// Errors: forbidden, not_found
    #[oai(path = "/passkeys/:id", method = "delete", operation_id = "removePasskey")]
    async fn remove(
        &self,
        auth: Admin,
        id: Path<Id>,
        user_id: Query<Option<Id>>,
    ) -> Answer<FactorRemoved> {
        let holder = passkey::holder(&auth.0, id.0.0, user_id.map(|id| id.0)).await?;
        let authority = Authority::of_backend(&auth.0, holder, None)?;
        Ok(proof::removed(&passkey::remove(&auth.0, authority, id.0.0).await?))
    }
}
