use poem_openapi::{Object, OpenApi};
use serde::Deserialize;

use super::{
    Tag,
    proof::{self, CodeSent},
};
use crate::{
    api::{
        body::Body,
        credentials::Backend,
        reply::{Answer, Reply},
        views::SignInResult,
    },
    auth::{
        Error, Refusal, Tenant,
        instance::identity::Email,
        sessions::TokenKind,
        sign_in::code::{self, Claim, Contact, Stranger},
    },
    crypto::Secret,
};

/// Where to mail a code.
#[derive(Deserialize, Object)]
struct SendEmailOtpRequest {
    /// The recipient.
    email: String,
}

/// A mailed code in place of a password.
#[derive(Deserialize, Object)]
struct VerifyEmailOtpRequest {
    /// The address that the code went to.
    email: String,
    /// The six digits from the mail.
    code: Secret,
    /// A name to show, if the user is new.
    name: Option<String>,
    /// From an earlier `remember_device`. One that is no longer good is ignored.
    device_token: Option<Secret>,
}

/// Where to send a code by SMS.
#[derive(Deserialize, Object)]
pub struct PhoneNumberRequest {
    /// With its country code, unless `sms_countries` has exactly one entry. Spaces, dashes and brackets are ignored.
    pub phone_number: String,
}

/// A code by SMS in place of a password.
#[derive(Deserialize, Object)]
struct VerifyPhoneOtpRequest {
    /// The number that the code went to.
    phone_number: String,
    /// The six digits from the message.
    code: Secret,
    /// A name to show, if the user is new.
    name: Option<String>,
    /// From an earlier `remember_device`. One that is no longer good is ignored.
    device_token: Option<Secret>,
}

async fn send(tenant: &Tenant, contact: Contact, stranger: Stranger) -> Answer<CodeSent> {
    code::send(tenant, &contact, stranger).await?;
    proof::code_sent(contact.code_lifetime())
}

async fn verify(tenant: &Tenant, claim: Claim<'_>) -> Answer<SignInResult> {
    let arrived = code::verify(tenant, TokenKind::Refresh, claim).await?;
    Ok(Reply::new(SignInResult::of_arrival(tenant, arrived)?))
}

fn phone(tenant: &Tenant, typed: &str) -> Result<Contact, Error> {
    Ok(Contact::Phone(tenant.settings().phone_number(typed)?))
}

async fn verify_phone(
    tenant: &Tenant,
    request: VerifyPhoneOtpRequest,
    stranger: Stranger,
) -> Answer<SignInResult> {
    let VerifyPhoneOtpRequest { phone_number, code, name, device_token } = request;
    let contact = &phone(tenant, &phone_number)?;
    verify(
        tenant,
        Claim { contact, code: &code, stranger, name, device_token: device_token.as_ref() },
    )
    .await
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth", tag = "Tag::CodeSignIn")]
impl Routes {
    /// Mail a sign-in code
    ///
    /// Needs the setting `email_otp_enabled`. The reply is the same whether or not the address has an account.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(path = "/email-otp/send", method = "post", operation_id = "sendEmailOtp")]
    async fn send_email(&self, auth: Backend, body: Body<SendEmailOtpRequest>) -> Answer<CodeSent> {
        send(&auth.0, Contact::Email(Email::parse("email", &body.0.email)?), Stranger::Welcome)
            .await
    }

    /// Sign in with a mailed code
    ///
    /// Creates the user if the address is new and registration is open. It counts as a magic link does, so
    /// another mailed code is no second factor. Five wrong codes start a wait for that address.
    ///
    /// Errors: invalid_code, forbidden, user_disabled, email_not_verified, password_change_required,
    /// email_taken, rate_limit_exceeded
    #[oai(path = "/email-otp/verify", method = "post", operation_id = "verifyEmailOtp")]
    async fn verify_email(
        &self,
        auth: Backend,
        body: Body<VerifyEmailOtpRequest>,
    ) -> Answer<SignInResult> {
        let VerifyEmailOtpRequest { email, code, name, device_token } = body.0;
        let contact = &Contact::Email(Email::parse("email", &email)?);
        let device_token = device_token.as_ref();
        verify(
            &auth.0,
            Claim { contact, code: &code, stranger: Stranger::Welcome, name, device_token },
        )
        .await
    }

    /// Send a code by SMS to sign up or in
    ///
    /// Needs the settings `phone_login_enabled` and `registration_enabled`. A number that has an account gets a code
    /// too, so one form can serve both.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(
        path = "/phone/register/send",
        method = "post",
        operation_id = "sendPhoneRegistrationCode"
    )]
    async fn send_to_register(
        &self,
        auth: Backend,
        body: Body<PhoneNumberRequest>,
    ) -> Answer<CodeSent> {
        if !auth.0.settings().registration_enabled {
            return Err(Error::from(Refusal::RegistrationOff).into());
        }
        send(&auth.0, phone(&auth.0, &body.0.phone_number)?, Stranger::Welcome).await
    }

    /// Sign up or in with a code by SMS
    ///
    /// Creates the user if the number is new. Five wrong codes start a wait for that number.
    ///
    /// Errors: invalid_code, forbidden, user_disabled, email_not_verified, password_change_required,
    /// phone_taken, rate_limit_exceeded
    #[oai(path = "/phone/register/verify", method = "post", operation_id = "registerWithPhone")]
    async fn register(
        &self,
        auth: Backend,
        body: Body<VerifyPhoneOtpRequest>,
    ) -> Answer<SignInResult> {
        verify_phone(&auth.0, body.0, Stranger::Welcome).await
    }

    /// Send a code by SMS to sign in
    ///
    /// Needs the setting `phone_login_enabled`. A number without an account gets nothing, and the reply is the same.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(path = "/phone/login/send", method = "post", operation_id = "sendPhoneLoginCode")]
    async fn send_to_log_in(
        &self,
        auth: Backend,
        body: Body<PhoneNumberRequest>,
    ) -> Answer<CodeSent> {
        send(&auth.0, phone(&auth.0, &body.0.phone_number)?, Stranger::Ignored).await
    }

    /// Sign in with a code by SMS
    ///
    /// Never creates a user. Five wrong codes start a wait for that number.
    ///
    /// Errors: invalid_code, forbidden, user_disabled, email_not_verified, password_change_required,
    /// rate_limit_exceeded
    #[oai(path = "/phone/login/verify", method = "post", operation_id = "loginWithPhone")]
    async fn log_in(
        &self,
        auth: Backend,
        body: Body<VerifyPhoneOtpRequest>,
    ) -> Answer<SignInResult> {
        verify_phone(&auth.0, body.0, Stranger::Ignored).await
    }
}
