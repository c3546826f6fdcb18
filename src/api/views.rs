//! Objects that several routes return.

use poem_openapi::{Enum, Object};
use serde::Deserialize;
use uuid::Uuid;

use super::{error::ApiError, scalars::AnyObject};
use crate::{
    auth::{
        self, Error, Tenant, sessions,
        sign_in::{SignIn, challenge::Answered, outside::Arrived},
    },
    clock::Timestamp,
    crypto::Secret,
    method::{Answer, Factor},
};

/// A disabled user cannot sign in.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Enum)]
#[serde(rename_all = "snake_case")]
#[oai(rename_all = "snake_case")]
pub enum UserStatus {
    Active,
    Disabled,
}

/// An account in one application.
#[derive(Object)]
pub struct User {
    /// The user's id.
    id: Uuid,
    /// The address, in lower case.
    #[oai(nullable)]
    email: Option<String>,
    /// Whether the user has shown that they read mail at this address.
    email_verified: bool,
    /// A name to sign in with. Letter case does not tell two apart.
    #[oai(nullable)]
    username: Option<String>,
    /// A name to show.
    #[oai(nullable)]
    name: Option<String>,
    /// The URL of a picture.
    #[oai(nullable)]
    avatar_url: Option<String>,
    /// Whether the user has any second factor.
    mfa_enabled: bool,
    /// Whether `mfa_policy: required` passes over this user.
    mfa_exempt: bool,
    /// Whether the next sign-in asks for a new password.
    must_change_password: bool,
    status: UserStatus,
    /// Free-form data. The user can change it, so keep rights in `roles` or `app_metadata`.
    metadata: AnyObject,
    /// The user's id in another system.
    #[oai(nullable)]
    external_id: Option<String>,
    /// When the user last signed in.
    #[oai(nullable)]
    last_login_at: Option<Timestamp>,
    /// When the user was created.
    created_at: Timestamp,
    /// When the user was last changed.
    updated_at: Timestamp,
    /// The first name.
    #[oai(nullable)]
    given_name: Option<String>,
    /// The last name.
    #[oai(nullable)]
    family_name: Option<String>,
    /// A language tag such as `de` or `pt-BR`, for pages and mail.
    #[oai(nullable)]
    locale: Option<String>,
    /// The roles that the user holds outside any organization.
    roles: Option<Vec<String>>,
    /// Free-form data that the user can read, but not change.
    app_metadata: Option<AnyObject>,
    /// In E.164, such as `+4915112345678`.
    #[oai(nullable)]
    phone_number: Option<String>,
    /// Whether the user has shown a code that went to this number.
    phone_verified: Option<bool>,
    /// Whether the user has no credential yet.
    is_anonymous: Option<bool>,
}

impl From<auth::User> for User {
    fn from(user: auth::User) -> Self {
        Self {
            id: user.id,
            mfa_enabled: user.has_factor(),
            is_anonymous: Some(user.is_anonymous()),
            phone_number: user.phone_number,
            phone_verified: Some(user.phone_verified),
            email: user.email,
            email_verified: user.email_verified,
            username: user.username,
            name: user.name,
            given_name: user.given_name,
            family_name: user.family_name,
            locale: user.locale,
            avatar_url: user.avatar_url,
            roles: Some(user.roles.to_vec()),
            app_metadata: Some(AnyObject::from_stored(&user.app_metadata)),
            mfa_exempt: user.mfa_exempt,
            must_change_password: user.must_change_password,
            status: if user.disabled { UserStatus::Disabled } else { UserStatus::Active },
            metadata: AnyObject::from_stored(&user.metadata),
            external_id: user.external_id,
            last_login_at: user.last_login_at,
            created_at: user.created_at,
            updated_at: user.updated_at,
        }
    }
}

/// One user.
#[derive(Object)]
pub struct UserResult {
    user: User,
}

impl From<auth::User> for UserResult {
    fn from(user: auth::User) -> Self {
        Self { user: user.into() }
    }
}

/// The credentials of a session. They replace any that the session had before.
#[derive(Object)]
pub struct Tokens {
    /// An ES256 JWT for `Authorization: Bearer`.
    access_token: Secret,
    /// Buys the next pair, once.
    refresh_token: Secret,
    /// Seconds until the access token expires.
    expires_in: i64,
    /// Always `Bearer`.
    token_type: String,
}

impl From<sessions::Tokens> for Tokens {
    fn from(tokens: sessions::Tokens) -> Self {
        let sessions::Tokens { access_token, refresh_token, expires_in } = tokens;
        Self { access_token, refresh_token, expires_in, token_type: "Bearer".into() }
    }
}

/// New tokens.
#[derive(Object)]
pub struct TokensResult {
    tokens: Tokens,
}

impl From<sessions::Tokens> for TokensResult {
    fn from(tokens: sessions::Tokens) -> Self {
        Self { tokens: tokens.into() }
    }
}

/// A sign-in that is still in force.
#[derive(Object)]
pub struct Session {
    /// The session's id, which is the `sid` claim of its tokens.
    id: Uuid,
    /// Whether this request was made in this session.
    current: bool,
    /// How the user has authenticated, as in the `amr` claim.
    amr: Vec<String>,
    /// The client's IP address at sign-in.
    #[oai(nullable)]
    ip_address: Option<String>,
    /// The client's user agent at sign-in.
    #[oai(nullable)]
    user_agent: Option<String>,
    /// When the user signed in.
    created_at: Timestamp,
    /// When the tokens were last renewed.
    last_used_at: Timestamp,
    /// When the session ends unless it is refreshed.
    expires_at: Timestamp,
}

impl Session {
    pub fn new(session: auth::Session, current: Option<Uuid>) -> Self {
        Self {
            id: session.id,
            current: current == Some(session.id),
            amr: session.methods.amr(),
            ip_address: session.ip_address,
            user_agent: session.user_agent,
            created_at: session.created_at,
            last_used_at: session.last_used_at,
            expires_at: session.expires_at,
        }
    }
}

/// Sessions were ended.
#[derive(Object)]
pub struct RevokedSessions {
    /// Always true.
    success: bool,
    /// How many.
    revoked: u64,
}

impl From<u64> for RevokedSessions {
    fn from(revoked: u64) -> Self {
        Self { success: true, revoked }
    }
}

/// A way to answer an MFA challenge. `sms` comes only in an application that has had it in `mfa_methods`.
#[derive(Enum)]
#[oai(rename_all = "snake_case")]
enum ChallengeMethod {
    Totp,
    Email,
    Passkey,
    BackupCode,
    Sms,
}

/// A sign-in that waits for a second factor. A wrong code leaves it open.
#[derive(Object)]
struct MfaChallenge {
    /// The `challenge_token` for the route that checks the factor.
    token: Secret,
    /// Seconds until the challenge expires.
    expires_in: i64,
    /// What the user can answer with, their oldest factor first.
    methods: Vec<ChallengeMethod>,
}

/// Either `user` and `tokens`, or `mfa_required` and `mfa_challenge`.
#[derive(Object, Default)]
#[oai(skip_serializing_if_is_none)]
pub struct SignInResult {
    user: Option<User>,
    tokens: Option<Tokens>,
    /// Present and true when the tokens are only good for enrolling a factor.
    mfa_setup_required: Option<bool>,
    /// Present and true when a second factor is needed.
    mfa_required: Option<bool>,
    mfa_challenge: Option<MfaChallenge>,
    /// After a magic link, a code or an outside provider, and for an anonymous user: whether it created the user.
    is_new_user: Option<bool>,
}

impl From<Answer> for ChallengeMethod {
    fn from(answer: Answer) -> Self {
        match answer {
            Answer::Factor(Factor::Totp) => Self::Totp,
            Answer::Factor(Factor::Email) => Self::Email,
            Answer::Factor(Factor::Passkey) => Self::Passkey,
            Answer::Factor(Factor::Sms) => Self::Sms,
            Answer::BackupCode => Self::BackupCode,
        }
    }
}

impl SignInResult {
    pub fn of_arrival(tenant: &Tenant, arrived: Arrived) -> Result<Self, ApiError> {
        Ok(Self { is_new_user: Some(arrived.is_new_user), ..Self::new(tenant, arrived.sign_in)? })
    }

    pub fn new(tenant: &Tenant, outcome: SignIn) -> Result<Self, ApiError> {
        let SignIn::SecondFactorNeeded(challenge) = outcome else {
            let SignedIn { user, tokens, mfa_setup_required, .. } = SignedIn::new(tenant, outcome)?;
            return Ok(Self {
                user: Some(user),
                tokens: Some(tokens),
                mfa_setup_required,
                ..Self::default()
            });
        };
        let challenge = MfaChallenge {
            token: challenge.token,
            expires_in: challenge.expires_in,
            methods: challenge.answers.into_iter().map(Into::into).collect(),
        };
        Ok(Self { mfa_required: Some(true), mfa_challenge: Some(challenge), ..Self::default() })
    }
}

/// A finished sign-in.
#[derive(Object)]
#[oai(skip_serializing_if_is_none)]
pub struct SignedIn {
    user: User,
    tokens: Tokens,
    /// Present and true when the tokens are only good for enrolling a factor.
    mfa_setup_required: Option<bool>,
    /// With `remember_device`: send it with later logins to skip the second factor.
    device_token: Option<Secret>,
    /// After a backup code: how many are left.
    pub remaining_backup_codes: Option<i64>,
}

impl SignedIn {
    pub fn new(tenant: &Tenant, outcome: SignIn) -> Result<Self, ApiError> {
        let (access, mfa_setup_required) = match outcome {
            SignIn::SignedIn(access) => (access, None),
            SignIn::SetupNeeded(access) => (access, Some(true)),
            SignIn::VerificationNeeded => return Err(Error::EmailNotVerified.into()),
            SignIn::PasswordChangeNeeded { reset_token } => {
                return Err(ApiError::password_change_required(reset_token));
            }
            SignIn::SecondFactorNeeded(_) => {
                return Err(Error::internal("a finished sign-in asked for a factor").into());
            }
        };
        Ok(Self {
            tokens: access.tokens(tenant)?.into(),
            user: access.user.into(),
            mfa_setup_required,
            device_token: None,
            remaining_backup_codes: None,
        })
    }

    pub fn after_answer(tenant: &Tenant, answered: Answered) -> Result<Self, ApiError> {
        let Answered { sign_in, device_token, remaining_backup_codes } = answered;
        Ok(Self { device_token, remaining_backup_codes, ..Self::new(tenant, sign_in)? })
    }
}
