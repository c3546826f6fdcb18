use poem_openapi::{Object, OpenApi};
use serde::Deserialize;

use super::{
    Tag, mfa,
    proof::{self, CodeSent, EnrollSmsRequest, FactorEnabled, FactorRemoved, UserProofRequest},
};
use crate::{
    api::{
        body::Body,
        credentials::{Backend, BackendEnrolling},
        reply::Answer,
        scalars::Id,
        views::SignedIn,
    },
    auth::{
        events::sms,
        factors::{self, Courier, Proof, sms_code},
    },
    crypto::Secret,
    method::Factor,
};

/// The first code by SMS.
#[derive(Deserialize, Object)]
struct ConfirmSmsCodeRequest {
    /// The user's id.
    user_id: Id,
    /// The six digits from the message.
    code: Secret,
}

/// `challenge_token` during a sign-in, or `user_id` when the code is to serve as a proof.
#[derive(Deserialize, Object)]
struct SendSmsCodeRequest {
    /// The `mfa_challenge.token` of a sign-in result.
    challenge_token: Option<Secret>,
    /// The user's id.
    user_id: Option<Id>,
}

/// A code by SMS for an open challenge.
#[derive(Deserialize, Object)]
struct VerifySmsCodeRequest {
    /// The `mfa_challenge.token` of a sign-in result.
    challenge_token: Secret,
    /// The six digits from the message.
    code: Secret,
    /// Whether to return a `device_token`.
    remember_device: Option<bool>,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth/mfa/sms", tag = "Tag::SmsCodes")]
impl Routes {
    /// Start to enroll codes by SMS
    ///
    /// Needs `sms` in the setting `mfa_methods`, and the number's country in `sms_countries`.
    ///
    /// Errors: forbidden, user_disabled, user_not_found, mfa_already_enabled, rate_limit_exceeded,
    /// mfa_not_enabled, invalid_code, code_already_used, invalid_challenge
    #[oai(path = "/enroll", method = "post", operation_id = "enrollSmsCodes")]
    async fn enroll(
        &self,
        auth: BackendEnrolling,
        body: Body<EnrollSmsRequest>,
    ) -> Answer<CodeSent> {
        let mut request = body.0;
        let enrollee = auth.enrollee(request.user_id.0)?.with_proof(request.take_proof()?);
        sms_code::start(&auth.0, enrollee, request.phone_number.as_deref()).await?;
        proof::code_sent(sms::LIFETIME)
    }

    /// Confirm codes by SMS
    ///
    /// The number becomes the user's verified `phone_number`.
    ///
    /// Errors: invalid_code, forbidden, user_not_found, mfa_already_enabled, phone_taken, rate_limit_exceeded
    #[oai(path = "/verify-enrollment", method = "post", operation_id = "confirmSmsCodes")]
    async fn confirm(
        &self,
        auth: BackendEnrolling,
        body: Body<ConfirmSmsCodeRequest>,
    ) -> Answer<FactorEnabled> {
        let enrollee = auth.enrollee(body.0.user_id.0)?;
        let enrolled = sms_code::confirm(&auth.0, enrollee, &body.0.code).await?;
        Ok(proof::enabled(FactorEnabled::new(&auth.0, enrolled)?))
    }

    /// Send a code by SMS
    ///
    /// Refused for a sign-in that began with such a code, since one phone is one factor.
    ///
    /// Errors: mfa_not_enabled, invalid_challenge, forbidden, user_disabled, user_not_found, rate_limit_exceeded
    #[oai(path = "/send", method = "post", operation_id = "sendSmsCode")]
    async fn send(&self, auth: Backend, body: Body<SendSmsCodeRequest>) -> Answer<CodeSent> {
        proof::send_code(&auth.0, Courier::Sms, body.0.challenge_token, body.0.user_id).await?;
        proof::code_sent(sms::LIFETIME)
    }

    /// Finish a sign-in with a code by SMS
    ///
    /// Wrong codes count together with those of every other factor.
    ///
    /// Errors: mfa_not_enabled, invalid_code, invalid_challenge, forbidden, email_not_verified,
    /// password_change_required, rate_limit_exceeded
    #[oai(path = "/verify", method = "post", operation_id = "verifySmsCode")]
    async fn verify(&self, auth: Backend, body: Body<VerifySmsCodeRequest>) -> Answer<SignedIn> {
        let VerifySmsCodeRequest { challenge_token, code, remember_device } = body.0;
        mfa::answer(&auth.0, &challenge_token, Proof::SmsCode(code), remember_device).await
    }

    /// Stop using codes by SMS
    ///
    /// The user keeps the number. Other factors stay; backup codes go with the last one.
    ///
    /// Errors: mfa_not_enabled, invalid_code, code_already_used, invalid_challenge, forbidden,
    /// user_not_found, rate_limit_exceeded
    #[oai(path = "/disable", method = "post", operation_id = "disableSmsCodes")]
    async fn disable(&self, auth: Backend, body: Body<UserProofRequest>) -> Answer<FactorRemoved> {
        let authority = body.0.authority(&auth.0, "sms_code")?;
        Ok(proof::removed(&factors::disable(&auth.0, authority, Factor::Sms).await?))
    }
}
