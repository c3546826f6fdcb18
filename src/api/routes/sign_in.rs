use poem_openapi::{Object, OpenApi};
use serde::Deserialize;

use super::Tag;
use crate::{
    api::{
        body::Body,
        credentials::Backend,
        reply::{Answer, Created, Reply},
        scalars::AnyObject,
        views::{SignInResult, SignedIn},
    },
    auth::{
        Error,
        instance::identity::{Email, Login, Username},
        sessions::TokenKind,
        sign_in::passwords,
        users::fields::{Account, Profile},
    },
    crypto::Secret,
};

/// A new account. It needs `email`, `username` or both.
#[derive(Deserialize, Object)]
struct RegisterRequest {
    /// The user's address.
    email: Option<String>,
    /// A name to sign in with, of at most 128 characters.
    username: Option<String>,
    /// Taken as it is, spaces included.
    password: Secret,
    /// A name to show, of at most 256 characters.
    name: Option<String>,
    /// Free-form data, at most 16 KiB.
    metadata: Option<AnyObject>,
    /// The first name, of at most 256 characters.
    given_name: Option<String>,
    /// The last name, of at most 256 characters.
    family_name: Option<String>,
    /// A language tag such as `de` or `pt-BR`, for pages and mail.
    locale: Option<String>,
}

/// A password, with `email` or `username`.
#[derive(Deserialize, Object)]
struct LoginRequest {
    /// The user's address. It decides when both are sent.
    email: Option<String>,
    /// The user's username.
    username: Option<String>,
    /// The user's password.
    password: Secret,
    /// From an earlier `remember_device`. One that is no longer good is ignored.
    device_token: Option<Secret>,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth/users", tag = "Tag::SignIn")]
impl Routes {
    /// Register a user
    ///
    /// Creates the account and signs it in. With `require_verified_email` it creates the account,
    /// mails a link and answers `email_not_verified`.
    ///
    /// Errors: weak_password, forbidden, email_not_verified, email_taken, username_taken, rate_limit_exceeded
    #[oai(path = "/register", method = "post", operation_id = "register")]
    async fn register(&self, auth: Backend, body: Body<RegisterRequest>) -> Created<SignedIn> {
        let RegisterRequest {
            email,
            username,
            password,
            name,
            metadata,
            given_name,
            family_name,
            locale,
        } = body.0;
        let metadata = Some(metadata.map(|object| object.0));
        let profile = Profile {
            username: Some(username),
            name: Some(name),
            given_name: Some(given_name),
            family_name: Some(family_name),
            locale: Some(locale),
            metadata,
            avatar_url: None,
        };
        let account =
            Account { profile, email: Some(email), password: Some(password), ..Account::default() };
        let outcome = passwords::register(&auth.0, TokenKind::Refresh, account).await?;
        Ok(Reply::new(SignedIn::new(&auth.0, outcome)?))
    }

    /// Sign in with a password
    ///
    /// A user with a second factor gets a challenge in place of tokens. Five wrong passwords start
    /// a wait that grows from 60 seconds; unknown accounts answer in the same way. A user of an LDAP
    /// connection signs in here too.
    ///
    /// Errors: invalid_credentials, forbidden, user_disabled, email_not_verified,
    /// password_change_required, account_exists, rate_limit_exceeded, connection_failed
    #[oai(path = "/login", method = "post", operation_id = "login")]
    async fn login(&self, auth: Backend, body: Body<LoginRequest>) -> Answer<SignInResult> {
        let LoginRequest { email, username, password, device_token } = body.0;
        let login = match (email, username) {
            (Some(email), _) => Login::Email(Email::parse("email", &email)?),
            (None, Some(username)) => Login::Username(Username::parse(&username)?),
            (None, None) => return Err(Error::invalid("email", "or username is required").into()),
        };
        let outcome = passwords::log_in(
            &auth.0,
            TokenKind::Refresh,
            &[login],
            &password,
            device_token.as_ref(),
        )
        .await?;
        Ok(Reply::new(SignInResult::new(&auth.0, outcome)?))
    }
}
