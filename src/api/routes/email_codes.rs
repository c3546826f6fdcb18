use poem_openapi::{Object, OpenApi};
use serde::Deserialize;

use super::{
    Tag, mfa,
    proof::{self, CodeSent, FactorEnabled, FactorRemoved, UserIdRequest, UserProofRequest},
};
use crate::{
    api::{
        body::Body,
        credentials::{Backend, BackendEnrolling},
        reply::Answer,
        scalars::Id,
        views::SignedIn,
    },
    auth::factors::{self, Courier, Proof, email_code},
    crypto::Secret,
    method::Factor,
};

/// The first mailed code.
#[derive(Deserialize, Object)]
struct ConfirmEmailCodeRequest {
    /// The user's id.
    user_id: Id,
    /// The six digits from the mail.
    code: Secret,
}

/// `challenge_token` during a sign-in, or `user_id` when the code is to serve as a proof.
#[derive(Deserialize, Object)]
struct SendEmailCodeRequest {
    /// The `mfa_challenge.token` of a sign-in result.
    challenge_token: Option<Secret>,
    /// The user's id.
    user_id: Option<Id>,
}

/// A mailed code for an open challenge.
#[derive(Deserialize, Object)]
struct VerifyEmailCodeRequest {
    /// The `mfa_challenge.token` of a sign-in result.
    challenge_token: Secret,
    /// The six digits from the mail.
    code: Secret,
    /// Whether to return a `device_token`.
    remember_device: Option<bool>,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth/mfa/email", tag = "Tag::MailedCodes")]
impl Routes {
    /// Start to enroll mailed codes
    ///
    /// Mails a code to the user's address.
    ///
    /// Errors: email_required, forbidden, user_disabled, user_not_found, mfa_already_enabled, rate_limit_exceeded,
    /// mfa_not_enabled, invalid_code, code_already_used, invalid_challenge
    #[oai(path = "/enroll", method = "post", operation_id = "enrollEmailCodes")]
    async fn enroll(&self, auth: BackendEnrolling, body: Body<UserIdRequest>) -> Answer<CodeSent> {
        email_code::start(&auth.0, auth.starting(body.0)?).await?;
        proof::code_sent(email_code::LIFETIME)
    }

    /// Confirm mailed codes
    ///
    /// This verifies the address as well.
    ///
    /// Errors: invalid_code, forbidden, user_not_found, mfa_already_enabled, rate_limit_exceeded
    #[oai(path = "/verify-enrollment", method = "post", operation_id = "confirmEmailCodes")]
    async fn confirm(
        &self,
        auth: BackendEnrolling,
        body: Body<ConfirmEmailCodeRequest>,
    ) -> Answer<FactorEnabled> {
        let enrollee = auth.enrollee(body.0.user_id.0)?;
        let enrolled = email_code::confirm(&auth.0, enrollee, &body.0.code).await?;
        Ok(proof::enabled(FactorEnabled::new(&auth.0, enrolled)?))
    }

    /// Mail a code
    ///
    /// Refused for a sign-in that began with a magic link, since one mailbox is one factor.
    ///
    /// Errors: mfa_not_enabled, invalid_challenge, forbidden, user_disabled, user_not_found, rate_limit_exceeded
    #[oai(path = "/send", method = "post", operation_id = "sendEmailCode")]
    async fn send(&self, auth: Backend, body: Body<SendEmailCodeRequest>) -> Answer<CodeSent> {
        proof::send_code(&auth.0, Courier::Mail, body.0.challenge_token, body.0.user_id).await?;
        proof::code_sent(email_code::LIFETIME)
    }

    /// Finish a sign-in with a mailed code
    ///
    /// Wrong codes count together with those of every other factor.
    ///
    /// Errors: mfa_not_enabled, invalid_code, invalid_challenge, forbidden, email_not_verified,
    /// password_change_required, rate_limit_exceeded
    #[oai(path = "/verify", method = "post", operation_id = "verifyEmailCode")]
    async fn verify(&self, auth: Backend, body: Body<VerifyEmailCodeRequest>) -> Answer<SignedIn> {
        let VerifyEmailCodeRequest { challenge_token, code, remember_device } = body.0;
        mfa::answer(&auth.0, &challenge_token, Proof::EmailCode(code), remember_device).await
    }

    /// Stop using mailed codes
    ///
    /// Other factors stay. Backup codes go with the last one.
    ///
    /// Errors: mfa_not_enabled, invalid_code, code_already_used, invalid_challenge, forbidden,
    /// user_not_found, rate_limit_exceeded
    #[oai(path = "/disable", method = "post", operation_id = "disableEmailCodes")]
    async fn disable(&self, auth: Backend, body: Body<UserProofRequest>) -> Answer<FactorRemoved> {
        let authority = body.0.authority(&auth.0, "email_code")?;
        Ok(proof::removed(&factors::disable(&auth.0, authority, Factor::Email).await?))
    }
}
