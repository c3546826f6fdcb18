use poem_openapi::{Object, OpenApi, types::MaybeUndefined};
use serde::Deserialize;

use super::{Tag, proof::request_with_proof};
use crate::{
    api::{
        body::Body,
        credentials::{Permitted, SignedIn},
        error::ApiError,
        reply::{self, Answer, Reply, Success},
        scalars::{AnyObject, change},
        views::{TokensResult, UserResult},
    },
    auth::{
        Error,
        accounts::{
            self, address,
            password::{self, NewPassword},
            user_changes,
        },
        assurance::may,
        factors::{Authority, Proof},
        instance::identity::Email,
        sessions::TokenKind,
        users::fields::Profile,
    },
    crypto::Secret,
};

/// Fields that are left out stay as they are; null clears one.
#[derive(Default, Deserialize, Object)]
#[serde(default, deny_unknown_fields)]
#[oai(nullable_all)]
struct UpdateProfileRequest {
    /// A name to sign in with, of at most 128 characters.
    username: MaybeUndefined<String>,
    /// A name to show, of at most 256 characters.
    name: MaybeUndefined<String>,
    /// The http or https URL of a picture.
    avatar_url: MaybeUndefined<String>,
    /// Replaces the whole object. At most 16 KiB.
    metadata: MaybeUndefined<AnyObject>,
    /// The first name, of at most 256 characters.
    given_name: MaybeUndefined<String>,
    /// The last name, of at most 256 characters.
    family_name: MaybeUndefined<String>,
    /// A language tag such as `de` or `pt-BR`, for pages and mail.
    locale: MaybeUndefined<String>,
}

request_with_proof! {
    /// The old password and the new. A session that has not passed the user's factor adds a proof.
    ChangePasswordRequest {
        /// A wrong one counts like a failed sign-in.
        current_password: Secret,
        /// Taken as it is, spaces included.
        new_password: Secret,
    }
}

request_with_proof! {
    /// The address to change to. A proof stands in for a recent authentication.
    ChangeEmailRequest {
        /// The new address.
        email: String,
        /// One of the application's `redirect_uris`. Without it the link opens a built-in page.
        redirect_url: Option<String>,
    }
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth/users", tag = "Tag::Account")]
impl Routes {
    /// Read one's own user
    ///
    /// Also the usual check that a session is in force.
    #[oai(path = "/me", method = "get", operation_id = "getMe")]
    async fn read(&self, auth: Permitted<may::Read>) -> Answer<UserResult> {
        Ok(Reply::new(auth.1.into_user()))
    }

    /// Change one's own profile
    ///
    /// The address and the password have routes of their own. To change the username of a user who has
    /// no address, the session must have passed their second factor if there is one.
    ///
    /// Errors: step_up_required, username_taken, rate_limit_exceeded
    #[oai(path = "/me", method = "patch", operation_id = "updateMe")]
    async fn update(
        &self,
        auth: Permitted<may::EditProfile>,
        body: Body<UpdateProfileRequest>,
    ) -> Answer<UserResult> {
        let UpdateProfileRequest {
            username,
            name,
            given_name,
            family_name,
            locale,
            avatar_url,
            metadata,
        } = body.0;
        let profile = Profile {
            username: change(username),
            name: change(name),
            given_name: change(given_name),
            family_name: change(family_name),
            locale: change(locale),
            avatar_url: change(avatar_url),
            metadata: change(metadata.map_value(|object| object.0)),
        };
        Ok(Reply::new(user_changes::update_own(&auth.0, &auth.1, profile).await?))
    }

    /// Delete one's own account
    ///
    /// Needs an authentication within the last 10 minutes, in a session that has passed the user's
    /// second factor if there is one. An organization's last owner is refused.
    ///
    /// Errors: forbidden, step_up_required, rate_limit_exceeded
    #[oai(path = "/me", method = "delete", operation_id = "deleteMe")]
    async fn delete(&self, auth: Permitted<may::DeleteAccount>) -> Answer<Success> {
        accounts::delete_own(&auth.0, &auth.1).await?;
        reply::success()
    }

    /// Change one's own password
    ///
    /// Ends every session, remembered device, challenge and reset link, and returns the tokens of a
    /// new session. If the user has a second factor, the session must have passed it, or send a proof.
    ///
    /// Errors: weak_password, invalid_credentials, step_up_required, rate_limit_exceeded,
    /// mfa_not_enabled, invalid_code, code_already_used, invalid_challenge, forbidden
    #[oai(path = "/me/password", method = "post", operation_id = "changePassword")]
    async fn change_password(
        &self,
        auth: SignedIn,
        body: Body<ChangePasswordRequest>,
    ) -> Answer<TokensResult> {
        let SignedIn(tenant, caller) = auth;
        let mut request = body.0;
        let authority = Authority::of_user(&tenant, caller, request.take_proof()?)?;
        let new = NewPassword::alone(&request.new_password);
        let changed = password::change(
            &tenant,
            authority,
            &request.current_password,
            new,
            TokenKind::Refresh,
        )
        .await;
        let successor = changed.map_err(ApiError::of_new_password)?;
        Ok(Reply::new(successor.tokens(&tenant)?))
    }

    /// Start to change one's own address
    ///
    /// Mails a link to the new address, and a warning to the old; the change happens at
    /// `verify-email/confirm`. Needs a proof, or an authentication within the last 10 minutes in a
    /// session that has passed the user's second factor if there is one.
    ///
    /// Errors: step_up_required, rate_limit_exceeded,
    /// mfa_not_enabled, invalid_code, code_already_used, invalid_challenge, forbidden
    #[oai(path = "/me/email", method = "post", operation_id = "changeEmail")]
    async fn change_email(
        &self,
        auth: SignedIn,
        body: Body<ChangeEmailRequest>,
    ) -> Answer<Success> {
        let SignedIn(tenant, caller) = auth;
        let mut request = body.0;
        let authority = Authority::of_user(&tenant, caller, request.take_proof()?)?;
        let email = Email::parse("email", &request.email)?;
        address::request_change(&tenant, authority, email, request.redirect_url.as_deref()).await?;
        reply::success()
    }
}
