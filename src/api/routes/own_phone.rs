use poem_openapi::{Object, OpenApi};
use serde::Deserialize;

use super::{
    Tag,
    code_sign_in::PhoneNumberRequest,
    proof::{self, CodeSent},
};
use crate::{
    api::{
        body::Body,
        credentials::Permitted,
        reply::{Answer, Reply},
        views::UserResult,
    },
    auth::{accounts::phone, assurance::may, events::sms},
    crypto::Secret,
};

/// The code that went to the new number.
#[derive(Deserialize, Object)]
struct ConfirmPhoneRequest {
    /// The six digits from the message.
    code: Secret,
}

type Own = Permitted<may::ChangeAddress>;

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth/users/me", tag = "Tag::Account")]
impl Routes {
    /// Start to add or change one's own phone number
    ///
    /// Sends a code there. Needs an authentication within the last 10 minutes, in a session that has passed
    /// the user's second factor if there is one.
    ///
    /// Errors: step_up_required, rate_limit_exceeded
    #[oai(path = "/phone", method = "post", operation_id = "changePhone")]
    async fn change(&self, auth: Own, body: Body<PhoneNumberRequest>) -> Answer<CodeSent> {
        let number = auth.0.settings().phone_number(&body.0.phone_number)?;
        phone::request_change(&auth.0, &auth.1, number).await?;
        proof::code_sent(sms::LIFETIME)
    }

    /// Confirm one's own new phone number
    ///
    /// Needs the same recent authentication. The user is told by mail.
    ///
    /// Errors: invalid_code, step_up_required, phone_taken, rate_limit_exceeded
    #[oai(path = "/phone/verify", method = "post", operation_id = "confirmPhone")]
    async fn confirm(&self, auth: Own, body: Body<ConfirmPhoneRequest>) -> Answer<UserResult> {
        Ok(Reply::new(phone::confirm(&auth.0, &auth.1, &body.0.code).await?))
    }

    /// Remove one's own phone number
    ///
    /// Needs the same recent authentication. It is refused while the number is a second factor or the only way in.
    ///
    /// Errors: step_up_required, rate_limit_exceeded
    #[oai(path = "/phone", method = "delete", operation_id = "removePhone")]
    async fn remove(&self, auth: Own) -> Answer<UserResult> {
        Ok(Reply::new(phone::remove(&auth.0, &auth.1).await?))
    }
}
