use poem_openapi::{Object, OpenApi, param::Path};
use serde::Deserialize;
use uuid::Uuid;

use super::{Tag, mfa::MfaStatus};
use crate::{
    api::{
        body::Body,
        credentials::Admin,
        reply::{self, Answer, Created, Reply, Success},
        scalars::Id,
        views::{User, UserResult},
    },
    auth::{
        accounts::support,
        factors::{self, Authority},
        instance::identity::Email,
        sessions::impersonation,
        users::fields::Profile,
    },
    crypto::Secret,
    method::Factor,
};

/// Whom to invite.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct InviteUserRequest {
    /// The user's address.
    email: String,
    /// A name to show, of at most 256 characters.
    name: Option<String>,
    /// A language tag such as `de` or `pt-BR`, for pages and mail.
    locale: Option<String>,
    /// One of the application's `redirect_uris`; `token` is added to its query. Without it the link opens a built-in page.
    redirect_url: Option<String>,
}

/// Where a mailed link should lead.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct MailUserRequest {
    /// One of the application's `redirect_uris`; `token` is added to its query. Without it the link opens a built-in page.
    redirect_url: Option<String>,
}

/// Why someone needs to act as a user.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct ImpersonateRequest {
    /// For the audit log, in at most 500 characters. A backend should name who asks.
    reason: String,
    /// One of the user's organizations, for the token to be in.
    organization_id: Option<Id>,
}

/// An access token that cannot be refreshed.
#[derive(Object)]
struct ImpersonationTokens {
    /// An ES256 JWT whose `act` claim names who impersonates.
    access_token: Secret,
    /// Seconds until it expires, at most 900.
    expires_in: i64,
    /// Always `Bearer`.
    token_type: String,
}

/// A short session as another user.
#[derive(Object)]
struct Impersonation {
    user: User,
    /// End that session of the user's to stop early.
    session_id: Uuid,
    tokens: ImpersonationTokens,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/users", tag = "Tag::Users")]
impl Routes {
    /// Invite a user
    ///
    /// Creates the user, also while registration is closed, and mails a link that works for 7 days. Its token is for `reset-password`;
    /// or, where there are no passwords, for `magic-link/verify`. Until the user has taken it, inviting again sends another.
    ///
    /// Errors: forbidden, user_disabled, email_taken, rate_limit_exceeded
    #[oai(path = "/invite", method = "post", operation_id = "inviteUser")]
    async fn invite(&self, auth: Admin, body: Body<InviteUserRequest>) -> Created<UserResult> {
        let InviteUserRequest { email, name, locale, redirect_url } = body.0;
        let email = Email::parse("email", &email)?;
        let profile = Profile { name: Some(name), locale: Some(locale), ..Profile::default() };
        Ok(Reply::new(support::invite(&auth.0, email, profile, redirect_url.as_deref()).await?))
    }

    /// Impersonate a user
    ///
    /// Needs the setting `impersonation_enabled`. At Keyward the token can only read. The user sees it among their sessions.
    ///
    /// Errors: forbidden, user_disabled, mfa_setup_required, user_not_found, rate_limit_exceeded
    #[oai(path = "/:id/impersonate", method = "post", operation_id = "impersonateUser")]
    async fn impersonate(
        &self,
        auth: Admin,
        id: Path<Id>,
        body: Body<ImpersonateRequest>,
    ) -> Answer<Impersonation> {
        let organization_id = body.0.organization_id.map(|id| id.0);
        let impersonation::Impersonation { user, session_id, access_token, expires_in } =
            impersonation::begin(&auth.0, id.0.0, &body.0.reason, organization_id).await?;
        let tokens = ImpersonationTokens { access_token, expires_in, token_type: "Bearer".into() };
        Ok(Reply::new(Impersonation { user: user.into(), session_id, tokens }))
    }

    /// Mail a user a password reset link
    ///
    /// Errors: email_required, forbidden, user_disabled, user_not_found, rate_limit_exceeded
    #[oai(path = "/:id/password-reset", method = "post", operation_id = "sendUserPasswordReset")]
    async fn send_reset(
        &self,
        auth: Admin,
        id: Path<Id>,
        body: Body<MailUserRequest>,
    ) -> Answer<Success> {
        support::send_reset(&auth.0, id.0.0, body.0.redirect_url.as_deref()).await?;
        reply::success()
    }

    /// Mail a user a verification link
    ///
    /// Errors: email_required, already_verified, forbidden, user_disabled, user_not_found, rate_limit_exceeded
    #[oai(path = "/:id/verification-email", method = "post", operation_id = "sendUserVerification")]
    async fn send_verification(
        &self,
        auth: Admin,
        id: Path<Id>,
        body: Body<MailUserRequest>,
    ) -> Answer<Success> {
        support::send_verification(&auth.0, id.0.0, body.0.redirect_url.as_deref()).await?;
        reply::success()
    }

    /// Remove one kind of second factor
    ///
    /// Without a proof; `passkey` removes them all. The user stays signed in and is told by mail. It is refused if it would leave
    /// them without a required factor or a way in.
    ///
    /// Errors: validation_error, mfa_not_enabled, forbidden, user_not_found
    #[oai(path = "/:id/mfa/:factor", method = "delete", operation_id = "removeUserFactor")]
    async fn remove_factor(
        &self,
        auth: Admin,
        id: Path<Id>,
        factor: Path<Factor>,
    ) -> Answer<MfaStatus> {
        let authority = Authority::of_backend(&auth.0, id.0.0, None)?;
        MfaStatus::of(&auth.0, &factors::disable(&auth.0, authority, factor.0).await?).await
    }
}
