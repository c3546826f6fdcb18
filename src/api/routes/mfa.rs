use poem_openapi::{Enum, Object, OpenApi, param::Path};
use serde::Deserialize;

use super::{
    Tag,
    proof::{self, FactorEnabled, FactorRemoved, StepUpRequest, UserIdRequest, UserProofRequest},
};
use crate::{
    api::{
        body::Body,
        credentials::{Backend, BackendEnrolling, BackendFor},
        reply::{Answer, Reply},
        scalars::Id,
        views::{SignedIn, TokensResult},
    },
    auth::{
        self, Tenant,
        assurance::may,
        factors::{self, Proof, backup_code, totp},
        sessions::TokenKind,
        sign_in::{challenge, step_up},
        users,
    },
    clock::Timestamp,
    crypto::Secret,
    method::Factor,
};

/// What the user needs to set up an authenticator app. It is shown only here.
#[derive(Object)]
struct TotpEnrollment {
    /// The secret in base32, for typing by hand.
    secret: Secret,
    /// A PNG of the QR code, as a `data:` URL for an `<img>`.
    qr_code: Secret,
    /// What the QR code holds; as a link it opens an app on the same phone.
    otpauth_uri: Secret,
    /// Eight codes that work once this is confirmed. Empty if the user has another factor, whose
    /// codes stay in force.
    backup_codes: Vec<Secret>,
}

/// The first code from a new authenticator app.
#[derive(Deserialize, Object)]
struct ConfirmTotpRequest {
    /// The user's id.
    user_id: Id,
    /// The code that the app shows. Spaces and dashes are ignored.
    totp_code: Secret,
}

/// A TOTP code for an open challenge.
#[derive(Deserialize, Object)]
struct VerifyTotpRequest {
    /// The `mfa_challenge.token` of a sign-in result.
    challenge_token: Secret,
    /// The code that the app shows. Spaces and dashes are ignored.
    totp_code: Secret,
    /// Whether to return a `device_token`.
    remember_device: Option<bool>,
}

/// A backup code for an open challenge.
#[derive(Deserialize, Object)]
struct VerifyBackupCodeRequest {
    /// The `mfa_challenge.token` of a sign-in result.
    challenge_token: Secret,
    /// Spaces, dashes and letter case are ignored.
    backup_code: Secret,
    /// Whether to return a `device_token`.
    remember_device: Option<bool>,
}

/// `verified` once any factor is confirmed; `pending` while the first is not.
#[derive(Enum)]
#[oai(rename_all = "snake_case")]
enum EnrollmentState {
    NotEnrolled,
    Pending,
    Verified,
}

/// A user's second factors.
#[derive(Object)]
pub struct MfaStatus {
    /// Whether the user has any second factor.
    mfa_enabled: bool,
    status: EnrollmentState,
    /// When the first factor was confirmed.
    #[oai(nullable)]
    enabled_at: Option<Timestamp>,
    /// How many backup codes can be used.
    remaining_backup_codes: i64,
    /// The confirmed factors, oldest first.
    methods: Vec<Factor>,
    /// When the wait after wrong passwords or codes ends, if one is running.
    #[oai(nullable)]
    locked_until: Option<Timestamp>,
}

impl MfaStatus {
    pub async fn of(tenant: &Tenant, user: &auth::User) -> Answer<Self> {
        let status = factors::status(tenant, user).await?;
        let state = match (user.has_factor(), status.pending) {
            (true, _) => EnrollmentState::Verified,
            (false, true) => EnrollmentState::Pending,
            (false, false) => EnrollmentState::NotEnrolled,
        };
        Ok(Reply::new(Self {
            mfa_enabled: user.has_factor(),
            status: state,
            enabled_at: user.mfa_enabled_at,
            remaining_backup_codes: status.remaining_backup_codes,
            methods: user.enrolled_factors().collect(),
            locked_until: users::locked_until(tenant, user).await?,
        }))
    }
}

/// A new set of backup codes.
#[derive(Object)]
struct NewBackupCodes {
    /// Eight codes that work once each. They are shown only here.
    backup_codes: Vec<Secret>,
}

pub async fn answer(
    tenant: &Tenant,
    token: &Secret,
    proof: Proof,
    remember_device: Option<bool>,
) -> Answer<SignedIn> {
    let answered = challenge::answer(tenant, token, proof, remember_device == Some(true)).await?;
    let signed_in = SignedIn::after_answer(tenant, answered)?;
    let is_low = signed_in.remaining_backup_codes.is_some_and(|left| left <= backup_code::LOW);
    Ok(Reply::new(signed_in)
        .warning(is_low.then_some("Low backup codes remaining. Consider regenerating.")))
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth/mfa", tag = "Tag::Mfa")]
impl Routes {
    /// Start to enroll an authenticator app
    ///
    /// Nothing changes for the user until `verify-enrollment`. Calling this again replaces the
    /// secret and the codes. For a user who has TOTP, send a proof to replace it: the old secret works
    /// until the new one is confirmed, within 10 minutes. The user needs an address or a phone number, unless the
    /// application requires MFA.
    ///
    /// Errors: email_required, forbidden, user_not_found, mfa_already_enabled, rate_limit_exceeded,
    /// mfa_not_enabled, invalid_code, code_already_used, invalid_challenge
    #[oai(path = "/enroll", method = "post", operation_id = "enrollTotp")]
    async fn enroll(
        &self,
        auth: BackendEnrolling,
        body: Body<UserIdRequest>,
    ) -> Answer<TotpEnrollment> {
        let started = totp::start(&auth.0, auth.starting(body.0)?).await?;
        let enrollment = TotpEnrollment {
            qr_code: started.qr_code()?,
            secret: started.secret,
            otpauth_uri: started.uri,
            backup_codes: started.backup_codes,
        };
        Ok(Reply::new(enrollment)
            .message("Scan the QR code with your authenticator app, then verify with a code"))
    }

    /// Confirm an authenticator app
    ///
    /// The code is spent, so the next sign-in needs a later one.
    ///
    /// Errors: mfa_not_enabled, invalid_code, forbidden, user_not_found, mfa_already_enabled, rate_limit_exceeded
    #[oai(path = "/verify-enrollment", method = "post", operation_id = "confirmTotp")]
    async fn confirm(
        &self,
        auth: BackendEnrolling,
        body: Body<ConfirmTotpRequest>,
    ) -> Answer<FactorEnabled> {
        let enrollee = auth.enrollee(body.0.user_id.0)?;
        let enrolled = totp::confirm(&auth.0, enrollee, &body.0.totp_code, None).await?;
        Ok(proof::enabled(FactorEnabled::new(&auth.0, enrolled)?))
    }

    /// Finish a sign-in with a TOTP code
    ///
    /// Five wrong codes of any kind start a wait that grows from 60 seconds. A new challenge does
    /// not end it.
    ///
    /// Errors: mfa_not_enabled, invalid_code, code_already_used, invalid_challenge, forbidden,
    /// email_not_verified, password_change_required, rate_limit_exceeded
    #[oai(path = "/verify", method = "post", operation_id = "verifyTotp")]
    async fn verify(&self, auth: Backend, body: Body<VerifyTotpRequest>) -> Answer<SignedIn> {
        let VerifyTotpRequest { challenge_token, totp_code, remember_device } = body.0;
        answer(&auth.0, &challenge_token, Proof::Totp(totp_code), remember_device).await
    }

    /// Finish a sign-in with a backup code
    ///
    /// With two codes left or fewer, `meta.warning` is set.
    ///
    /// Errors: mfa_not_enabled, invalid_code, code_already_used, invalid_challenge, forbidden,
    /// email_not_verified, password_change_required, rate_limit_exceeded
    #[oai(path = "/verify-backup", method = "post", operation_id = "verifyBackupCode")]
    async fn verify_backup(
        &self,
        auth: Backend,
        body: Body<VerifyBackupCodeRequest>,
    ) -> Answer<SignedIn> {
        let VerifyBackupCodeRequest { challenge_token, backup_code, remember_device } = body.0;
        answer(&auth.0, &challenge_token, Proof::BackupCode(backup_code), remember_device).await
    }

    /// Read a user's MFA status
    ///
    /// Covers every kind of factor.
    ///
    /// Errors: user_not_found
    #[oai(path = "/status/:user_id", method = "get", operation_id = "getMfaStatus")]
    async fn status(&self, auth: Backend, user_id: Path<Id>) -> Answer<MfaStatus> {
        MfaStatus::of(&auth.0, &users::get(&auth.0, user_id.0.0).await?).await
    }

    /// Remove the authenticator app
    ///
    /// Other factors stay. Backup codes go with the last one.
    ///
    /// Errors: mfa_not_enabled, invalid_code, code_already_used, invalid_challenge, forbidden,
    /// user_not_found, rate_limit_exceeded
    #[oai(path = "/disable", method = "post", operation_id = "disableTotp")]
    async fn disable(&self, auth: Backend, body: Body<UserProofRequest>) -> Answer<FactorRemoved> {
        let authority = body.0.authority(&auth.0, "verification_code")?;
        Ok(proof::removed(&factors::disable(&auth.0, authority, Factor::Totp).await?))
    }

    /// Replace the backup codes
    ///
    /// The earlier codes stop working.
    ///
    /// Errors: mfa_not_enabled, invalid_code, code_already_used, invalid_challenge, forbidden,
    /// user_not_found, rate_limit_exceeded
    #[oai(
        path = "/regenerate-backup-codes",
        method = "post",
        operation_id = "regenerateBackupCodes"
    )]
    async fn regenerate(
        &self,
        auth: Backend,
        body: Body<UserProofRequest>,
    ) -> Answer<NewBackupCodes> {
        let authority = body.0.authority(&auth.0, "totp_code")?;
        let backup_codes = backup_code::regenerate(&auth.0, authority, proof::CODE_STYLE).await?;
        Ok(Reply::new(NewBackupCodes { backup_codes })
            .message("New backup codes generated. Previous codes are now invalid."))
    }

    /// Authenticate again within a session
    ///
    /// Returns tokens with a new `auth_time`, which replace the session's earlier ones.
    ///
    /// Errors: mfa_not_enabled, invalid_credentials, invalid_code, code_already_used,
    /// invalid_challenge, mfa_setup_required, forbidden, rate_limit_exceeded, connection_failed
    #[oai(path = "/step-up", method = "post", operation_id = "stepUp")]
    async fn step_up(
        &self,
        auth: BackendFor<may::StepUp>,
        body: Body<StepUpRequest>,
    ) -> Answer<TokensResult> {
        let BackendFor(tenant, permit) = auth;
        let mut request = body.0;
        let purpose = TokenKind::Refresh;
        let access = match (request.take_proof()?, request.password) {
            (Some(given), _) => step_up::with_factor(&tenant, &permit, purpose, given).await?,
            (None, Some(password)) => {
                step_up::with_password(&tenant, &permit, purpose, &password).await?
            }
            (None, None) => return Err(proof::missing_proof("password").into()),
        };
        Ok(Reply::new(access.tokens(&tenant)?))
    }
}
