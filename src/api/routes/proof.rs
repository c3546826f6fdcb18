//! Requests and replies that all factors share.

use chrono::TimeDelta;
use poem_openapi::Object;
use serde::Deserialize;
use uuid::Uuid;

use crate::{
    api::{
        credentials::BackendEnrolling,
        reply::{Answer, Reply},
        scalars::{AnyObject, Id},
        views::Tokens,
    },
    auth::{
        Error, Tenant, User,
        assurance::Act,
        factors::{Authority, Courier, Enrolled, Enrollee, Handout, Proof, backup_code::CodeStyle},
        sessions::TokenKind,
        sign_in::challenge,
    },
    crypto::Secret,
};

pub const CODE_STYLE: CodeStyle = CodeStyle::Plain;

const HANDOUT: Handout = Handout { tokens: TokenKind::Refresh, codes: Some(CODE_STYLE) };

impl BackendEnrolling {
    pub fn enrollee(&self, user_id: Uuid) -> Result<Enrollee, Error> {
        Enrollee::by_backend(&self.0, user_id, self.1.clone(), HANDOUT)
    }

    /// For the request that starts an enrollment.
    pub fn starting(&self, mut request: UserIdRequest) -> Result<Enrollee, Error> {
        Ok(self.enrollee(request.user_id.0)?.with_proof(request.take_proof()?))
    }
}

/// A passkey's answer to options that were asked for with a `user_id`.
#[derive(Deserialize, Object)]
pub struct PasskeyProof {
    /// From `passkeys/authentication-options`.
    challenge_id: Id,
    /// The credential in JSON, as `toJSON()` or the SDK gives it.
    response: AnyObject,
}

/// Declares a request that holds a proof. serde's `flatten` would lose the names of bad fields.
macro_rules! request_with_proof {
    ($(#[doc = $about:literal])* $name:ident { $($fields:tt)* }) => {
        $(#[doc = $about])*
        #[derive(serde::Deserialize, poem_openapi::Object)]
        pub struct $name {
            $($fields)*
            /// A proof: a TOTP code or a backup code.
            verification_code: Option<Secret>,
            /// A proof: the code that the authenticator app shows.
            totp_code: Option<Secret>,
            /// A proof: a code from `email/send`.
            email_code: Option<Secret>,
            /// A proof: a code from `sms/send`.
            sms_code: Option<Secret>,
            /// A proof: a backup code, which is spent.
            backup_code: Option<Secret>,
            passkey: Option<super::proof::PasskeyProof>,
        }

        impl $name {
            pub fn take_proof(&mut self) -> Result<Option<Proof>, Error> {
                let typed = |code: &mut Option<Secret>| code.take().filter(|code| !code.expose().is_empty());
                super::proof::at_most_one([
                    ("verification_code", typed(&mut self.verification_code).map(Proof::totp_or_backup)),
                    ("totp_code", typed(&mut self.totp_code).map(Proof::Totp)),
                    ("email_code", typed(&mut self.email_code).map(Proof::EmailCode)),
                    ("sms_code", typed(&mut self.sms_code).map(Proof::SmsCode)),
                    ("backup_code", typed(&mut self.backup_code).map(Proof::BackupCode)),
                    ("passkey", self.passkey.take().map(Proof::from)),
                ])
            }
        }
    };
}
pub(super) use request_with_proof;

request_with_proof! {
    /// Names a user. One proof may come with it; it must then be right.
    UserIdRequest {
        /// The user's id.
        user_id: Id,
    }
}

request_with_proof! {
    /// A user and their phone. One proof may come with it; it must then be right.
    EnrollSmsRequest {
        /// The user's id.
        pub user_id: Id,
        /// The number that the user has, if left out.
        pub phone_number: Option<String>,
    }
}

request_with_proof! {
    /// A user, and exactly one proof that the request comes from them.
    UserProofRequest {
        /// The user's id.
        user_id: Id,
    }
}

request_with_proof! {
    /// Exactly one proof, or the password of a user who has no second factor.
    StepUpRequest {
        /// Only for a user without a second factor.
        pub password: Option<Secret>,
    }
}

impl From<PasskeyProof> for Proof {
    fn from(answer: PasskeyProof) -> Self {
        Self::Passkey { challenge_id: answer.challenge_id.0, response: answer.response.0.into() }
    }
}

impl UserProofRequest {
    /// `usual_field` is the one to name when there is no proof.
    pub fn authority<A: Act>(
        mut self,
        tenant: &Tenant,
        usual_field: &str,
    ) -> Result<Authority<A>, Error> {
        let proof = self.take_proof()?.ok_or_else(|| missing_proof(usual_field))?;
        Authority::of_backend(tenant, self.user_id.0, Some(proof))
    }
}

/// Two are refused: one request is one guess.
pub fn at_most_one(fields: [(&str, Option<Proof>); 6]) -> Result<Option<Proof>, Error> {
    let mut given = fields.into_iter().filter_map(|(field, proof)| Some((field, proof?)));
    match (given.next(), given.next()) {
        (Some((first, _)), Some((second, _))) => {
            Err(Error::invalid(second, format!("cannot be sent with {first}")))
        }
        (only, _) => Ok(only.map(|(_, proof)| proof)),
    }
}

pub fn missing_proof(usual_field: &str) -> Error {
    Error::invalid(
        usual_field,
        "or another proof (totp_code, email_code, sms_code, backup_code, passkey) is required",
    )
}

/// A code is on its way. It replaces any earlier one.
#[derive(Object)]
pub struct CodeSent {
    /// Always true.
    success: bool,
    /// Seconds until the code expires.
    expires_in: i64,
}

pub fn code_sent(lifetime: TimeDelta) -> Answer<CodeSent> {
    Ok(Reply::new(CodeSent { success: true, expires_in: lifetime.num_seconds() }))
}

/// For a challenge, or else for a user.
pub async fn send_code(
    tenant: &Tenant,
    courier: Courier,
    challenge_token: Option<Secret>,
    user_id: Option<Id>,
) -> Result<(), Error> {
    match (challenge_token, user_id) {
        (Some(token), _) => challenge::send_code(tenant, &token, courier).await,
        (None, Some(user_id)) => courier.send_to_user(tenant, user_id.0).await,
        (None, None) => Err(Error::invalid("challenge_token", "or user_id is required")),
    }
}

/// A factor was turned on.
#[derive(Object)]
#[oai(skip_serializing_if_is_none)]
pub struct FactorEnabled {
    /// Always true.
    mfa_enabled: bool,
    /// New backup codes, when the user had none. They are shown only here.
    backup_codes: Option<Vec<Secret>>,
    /// Full tokens, when the request carried a setup-only access token.
    tokens: Option<Tokens>,
}

impl FactorEnabled {
    pub fn new(tenant: &Tenant, enrolled: Enrolled) -> Result<Self, Error> {
        let upgraded = enrolled.access.filter(|_| enrolled.is_upgraded);
        let tokens = upgraded.map(|access| access.tokens(tenant)).transpose()?;
        Ok(Self {
            mfa_enabled: true,
            backup_codes: enrolled.backup_codes,
            tokens: tokens.map(Into::into),
        })
    }
}

pub fn enabled<T>(factor: impl Into<T>) -> Reply<T> {
    Reply::new(factor).message("MFA has been enabled successfully")
}

/// A factor was removed.
#[derive(Object)]
pub struct FactorRemoved {
    /// Always true.
    success: bool,
    /// Whether the user still has another factor.
    mfa_enabled: bool,
}

pub fn removed(user: &User) -> Reply<FactorRemoved> {
    let message =
        if user.has_factor() { "The factor has been removed" } else { "MFA has been disabled" };
    Reply::new(FactorRemoved { success: true, mfa_enabled: user.has_factor() }).message(message)
}
