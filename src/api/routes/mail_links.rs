use poem_openapi::{Object, OpenApi};
use serde::Deserialize;

use super::Tag;
use crate::{
    api::{
        body::Body,
        credentials::{Backend, Permitted},
        error::ApiError,
        reply::{self, Answer, Reply, Success},
        views::{SignInResult, User},
    },
    auth::{
        accounts::address,
        assurance::may,
        events::links::{self, Destination},
        instance::identity::Email,
        sessions::TokenKind,
        sign_in::{magic_link, password_reset, verification},
    },
    crypto::Secret,
};

/// Where to send a link.
#[derive(Deserialize, Object)]
struct SendLinkRequest {
    /// The recipient.
    email: String,
    /// One of the application's `redirect_uris`; `token` is added to its query. Without it the link
    /// opens a built-in page.
    redirect_url: Option<String>,
}

/// Where a verification link should lead.
#[derive(Deserialize, Object)]
struct SendVerificationRequest {
    /// One of the application's `redirect_uris`; `token` is added to its query. Without it the link
    /// opens a built-in page.
    redirect_url: Option<String>,
}

/// The token of a mailed link.
#[derive(Deserialize, Object)]
struct LinkTokenRequest {
    /// The link's `token` parameter.
    token: Secret,
}

/// A reset token and the password to set.
#[derive(Deserialize, Object)]
struct ResetPasswordRequest {
    /// From the mailed link, or from a `password_change_required` error.
    token: Secret,
    /// Taken as it is, spaces included.
    new_password: Secret,
}

/// The state of a reset token.
#[derive(Object)]
struct ResetTokenStatus {
    /// Whether the token would reset a password now.
    valid: bool,
}

/// An address was confirmed.
#[derive(Object)]
struct ConfirmedEmail {
    /// Always true.
    success: bool,
    user: User,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth", tag = "Tag::MailedLinks")]
impl Routes {
    /// Mail a password reset link
    ///
    /// The link works for 2 hours. The reply is the same whether or not the address has an account.
    ///
    /// Errors: rate_limit_exceeded
    #[oai(path = "/forgot-password", method = "post", operation_id = "forgotPassword")]
    async fn forgot_password(&self, auth: Backend, body: Body<SendLinkRequest>) -> Answer<Success> {
        let email = Email::parse("email", &body.0.email)?;
        let destination =
            Destination::new(&auth.0, body.0.redirect_url.as_deref(), links::RESET_PAGE)?;
        password_reset::request(&auth.0, email, destination).await?;
        reply::success()
    }

    /// Check a reset token
    ///
    /// Does not spend it.
    #[oai(path = "/validate-reset-token", method = "post", operation_id = "validateResetToken")]
    async fn validate_reset_token(
        &self,
        auth: Backend,
        body: Body<LinkTokenRequest>,
    ) -> Answer<ResetTokenStatus> {
        Ok(Reply::new(ResetTokenStatus {
            valid: password_reset::peek(&auth.0, &body.0.token).await?.is_some(),
        }))
    }

    /// Set a new password with a reset token
    ///
    /// Ends every session and signs nobody in, so a second factor is still asked for. A refused
    /// password leaves the token usable. A reset is refused if nothing could answer the next challenge.
    ///
    /// Errors: weak_password, forbidden, invalid_token, rate_limit_exceeded
    #[oai(path = "/reset-password", method = "post", operation_id = "resetPassword")]
    async fn reset_password(
        &self,
        auth: Backend,
        body: Body<ResetPasswordRequest>,
    ) -> Answer<Success> {
        let reset = password_reset::complete(&auth.0, &body.0.token, &body.0.new_password);
        reset.await.map_err(ApiError::of_new_password)?;
        reply::success()
    }

    /// Mail a verification link
    ///
    /// The link works for 24 hours.
    ///
    /// Errors: email_required, already_verified, rate_limit_exceeded
    #[oai(path = "/verify-email/send", method = "post", operation_id = "sendVerificationEmail")]
    async fn send_verification(
        &self,
        auth: Permitted<may::AskForVerification>,
        body: Body<SendVerificationRequest>,
    ) -> Answer<Success> {
        verification::send(&auth.0, &auth.1, body.0.redirect_url.as_deref()).await?;
        reply::success()
    }

    /// Mail another verification link
    ///
    /// The same as `verify-email/send`. Earlier links keep working until one is used.
    ///
    /// Errors: email_required, already_verified, rate_limit_exceeded
    #[oai(path = "/verify-email/resend", method = "post", operation_id = "resendVerificationEmail")]
    async fn resend_verification(
        &self,
        auth: Permitted<may::AskForVerification>,
        body: Body<SendVerificationRequest>,
    ) -> Answer<Success> {
        self.send_verification(auth, body).await
    }

    /// Confirm an address
    ///
    /// Takes the token of a verification link or of an address change.
    ///
    /// Errors: invalid_token, user_disabled, email_taken
    #[oai(path = "/verify-email/confirm", method = "post", operation_id = "confirmEmail")]
    async fn confirm_email(
        &self,
        auth: Backend,
        body: Body<LinkTokenRequest>,
    ) -> Answer<ConfirmedEmail> {
        let user = address::confirm(&auth.0, &body.0.token, None, None).await?.into();
        Ok(Reply::new(ConfirmedEmail { success: true, user }))
    }

    /// Mail a sign-in link
    ///
    /// Needs the setting `magic_link_enabled`. The link works for 15 minutes. The reply is the same
    /// whether or not the address has an account.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(path = "/magic-link/send", method = "post", operation_id = "sendMagicLink")]
    async fn send_magic_link(&self, auth: Backend, body: Body<SendLinkRequest>) -> Answer<Success> {
        let email = Email::parse("email", &body.0.email)?;
        magic_link::send(&auth.0, email, body.0.redirect_url.as_deref()).await?;
        reply::success()
    }

    /// Sign in with a mailed link
    ///
    /// Creates the user if the address is new and registration is open. If the address was not
    /// verified before, the account's password and sessions end, since someone else may have set them.
    ///
    /// Errors: invalid_token, forbidden, user_disabled, password_change_required, email_taken
    #[oai(path = "/magic-link/verify", method = "post", operation_id = "verifyMagicLink")]
    async fn verify_magic_link(
        &self,
        auth: Backend,
        body: Body<LinkTokenRequest>,
    ) -> Answer<SignInResult> {
        let followed = magic_link::follow(&auth.0, TokenKind::Refresh, &body.0.token).await?;
        Ok(Reply::new(SignInResult::of_arrival(&auth.0, followed)?))
    }
}
